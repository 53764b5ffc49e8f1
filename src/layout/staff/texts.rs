//! Chord symbols, annotations, parts, tempo marks and bar numbers.

use super::Sp;
use super::canvas::{Canvas, level};
use super::music::{Element, Music};
use super::spacing::Rods;
use crate::fonts::smufl::{nth, symbol};
use crate::frame::{Frame, Transform, point, rect};
use crate::layout::text::{CAP_HEIGHT, DESCENT, Pen, Shaped};
use crate::song::Text;
use crate::song::score::{Marks, Tempo, TextPlace};
use crate::style::Role;
use crate::theory::duration::NoteValue;

const BETWEEN_CHORDS: Sp = 0.75;
const BESIDE: Sp = 0.25;

fn texts(marks: Option<&Marks>, wanted: TextPlace) -> impl DoubleEndedIterator<Item = &Text> {
    marks.into_iter().flat_map(|marks| &marks.texts).filter(move |(place, _)| *place == wanted).map(|(_, text)| text)
}

pub fn shape_chords(marks: Option<&Marks>, pen: &Pen) -> Vec<Shaped> {
    texts(marks, TextPlace::Chord).map(|text| pen.shape(text, Role::StaffChord)).collect()
}

/// How far left of the middle of its note a chord symbol starts: its root stands over the head.
fn overhang(width: Sp) -> Sp {
    (width / 2.0).min(0.75)
}

fn widest(texts: &[Shaped]) -> Sp {
    texts.iter().map(Shaped::width).fold(0.0, f32::max)
}

/// Makes room for an element's chord symbols, and for annotations beside it.
pub fn measure(music: &mut Music, index: usize, pen: &Pen, rods: &mut Rods) {
    let (element, staves) = (&mut music.elements[index], music.score.staves.len());
    let Some(marks) = element.marks().filter(|marks| !marks.texts.is_empty()) else { return };
    let beside = |place: TextPlace| {
        texts(Some(marks), place).map(|text| pen.shape(text, Role::StaffText).width() + BESIDE).sum::<Sp>()
    };
    element.left += beside(TextPlace::Left);
    element.right += beside(TextPlace::Right);
    let chords = shape_chords(Some(marks), pen);
    if !chords.is_empty() {
        let (width, slot) =
            (widest(&chords) + if music.style.staff.chord_box { 0.6 } else { 0.0 }, &mut music.slots[element.slot]);
        let start = element.stack.centre() - overhang(width);
        rods.add(staves + element.staff, element.slot, -start, start + width + BETWEEN_CHORDS);
        slot.text_right = slot.text_right.max(start + width);
        element.words.get_or_insert_default().chords = chords;
    }
}

/// `element` is `None` at a bar line.
pub fn draw_annotations(marks: &Marks, element: Option<&Element>, x: Sp, pen: &Pen, canvas: &mut Canvas) {
    let shape = |text: &Text, canvas: &Canvas| pen.shape(text, Role::StaffText).within(canvas.limit);
    let y = element
        .filter(|element| element.is_note())
        .map_or(0.0, |element| level(element.stack.highest() + element.stack.lowest()) / 2.0);
    let (mut left, mut right) = element.map_or((x - 0.3, x + 0.3), |element| element.stack.extent());
    left = element.and_then(|element| element.grace.first()).map_or(left, |grace| grace.extent().0);
    for (place, text) in marks
        .texts
        .iter()
        .filter(|(place, _)| matches!(place, TextPlace::Left | TextPlace::Right | TextPlace::Offset(..)))
    {
        let text = shape(text, canvas);
        let (width, baseline) = (text.width(), y + 0.3 * text.size);
        match *place {
            TextPlace::Left => {
                left -= width + BESIDE;
                canvas.text(&text, left, baseline);
            }
            TextPlace::Offset(dx, dy) => canvas.text(&text, canvas.keep_inside(x + dx, width), y - dy),
            _ => {
                canvas.text(&text, canvas.keep_inside(right + BESIDE, width), baseline);
                right += width + BESIDE;
            }
        }
    }
    // The first listed is at the top, on either side.
    for (text, above) in texts(Some(marks), TextPlace::Above)
        .rev()
        .map(|text| (text, true))
        .chain(texts(Some(marks), TextPlace::Below).map(|text| (text, false)))
    {
        let text = shape(text, canvas);
        let left = x - if text.cells.len() <= 2 { text.width() / 2.0 } else { 0.6 };
        canvas.stack_text(&text, left, above, 0.35);
    }
}

fn boxed(canvas: &mut Canvas, text: &Shaped, x: Sp, baseline: Sp) {
    let area =
        rect(x - 0.3, baseline - CAP_HEIGHT * text.size - 0.35, text.width() + 0.6, CAP_HEIGHT * text.size + 0.7);
    canvas.frame.outline(area, 0.1, canvas.colour);
    canvas.sky.add(area.x, area.x + area.width, area.y, area.y + area.height);
}

/// All the chord symbols of a staff, on one baseline. Each comes with the middle of its note.
pub fn draw_chords(mut chords: Vec<(Sp, Vec<Shaped>)>, in_boxes: bool, canvas: &mut Canvas) {
    chords.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Symbols at bar lines took no part in the spacing, so any that touch are nudged apart.
    let mut free = f32::MIN;
    for (x, rows) in &mut chords {
        *x = (*x - overhang(widest(rows))).max(free);
        free = *x + widest(rows) + 0.5 * BETWEEN_CHORDS;
    }
    let mut limit = canvas.limit;
    for (x, rows) in chords.iter_mut().rev() {
        *x = x.min(limit - widest(rows));
        limit = *x - 0.5 * BETWEEN_CHORDS;
    }
    let clear =
        chords.iter().map(|(x, rows)| canvas.sky.top(*x, x + widest(rows))).fold(canvas.sky.staff().0 - 0.6, f32::min);
    let depth = chords.iter().map(|(_, rows)| rows.len()).max().unwrap_or(0);
    for (x, rows) in &chords {
        for (row, text) in rows.iter().enumerate() {
            let baseline = clear - 0.75 - (depth - 1 - row) as f32 * 1.05 * text.size;
            canvas.text(text, *x, baseline);
            if in_boxes {
                boxed(canvas, text, *x, baseline);
            }
        }
    }
}

/// Draws at the origin and returns the width.
fn tempo_mark(tempo: &Tempo, pen: &Pen, frame: &mut Frame) -> Sp {
    let (size, colour, mut x) = (pen.size(Role::Tempo), pen.style.colour(Role::Tempo), 0.0);
    let words = |text: &Text, x: &mut Sp, frame: &mut Frame| {
        let text = pen.shape(text, Role::Tempo);
        text.draw(frame, *x, 0.0);
        *x += text.width() + if text.cells.is_empty() { 0.0 } else { 0.4 * size };
    };
    let note = |value: NoteValue, x: &mut Sp, frame: &mut Frame| {
        // SMuFL has the breve, its square form and the whole, then each shorter note with its stem up and down.
        let offset = if value.halvings < 0 { 0 } else { (2 * value.halvings + 1).max(2) as u32 };
        let scale = 0.3 * size;
        for (index, glyph) in
            [nth('\u{eca0}', offset)].into_iter().chain((0..value.dots).map(|_| symbol('\u{ecb7}'))).enumerate()
        {
            *x += if index > 0 { 0.3 * scale } else { 0.0 };
            frame.symbol(glyph, point(*x, -0.5 * scale), scale, colour);
            *x += glyph.advance * scale;
        }
        *x += 0.25 * size;
    };
    words(&tempo.before, &mut x, frame);
    tempo.beats.iter().for_each(|beat| note(*beat, &mut x, frame));
    if !tempo.rate.is_empty() || tempo.equal_beat.is_some() {
        words(&format!("= {}", tempo.rate).trim().into(), &mut x, frame);
    }
    tempo.equal_beat.into_iter().for_each(|beat| note(beat, &mut x, frame));
    words(&tempo.after, &mut x, frame);
    x
}

/// A part's name and a tempo mark, side by side from `x` on.
pub fn draw_heading(part: Option<&Text>, tempo: Option<&Tempo>, x: Sp, gap: Sp, pen: &Pen, canvas: &mut Canvas) {
    let (mut frame, mut width, mut size) = (Frame::default(), 0.0, 0.0);
    if let Some(part) = part.filter(|_| pen.style.tune.fields.has('P')).map(|part| pen.shape(part, Role::Part)) {
        part.draw(&mut frame, 0.0, 0.0);
        (width, size) = (part.width() + 1.0, part.size);
    }
    if let Some(tempo) = tempo.filter(|_| pen.style.tune.fields.has('Q')) {
        let mut mark = Frame::default();
        let own = tempo_mark(tempo, pen, &mut mark);
        frame.append(mark, Transform::shift(width, 0.0));
        (width, size) = (width + own, size.max(1.3 * pen.size(Role::Tempo)));
    }
    if !frame.items.is_empty() {
        let scale = (canvas.limit / width).min(1.0);
        let (x, width) = (canvas.keep_inside(x, width * scale), width * scale - 0.8);
        let baseline = canvas.sky.top(x, x + width) - gap - 0.5 * DESCENT * size;
        canvas.frame.append(frame, Transform::new(scale, x, baseline));
        canvas.sky.add(x, x + width, baseline - (CAP_HEIGHT + 0.05) * size, baseline);
    }
}

pub fn draw_bar_number(number: i32, x: Sp, pen: &Pen, canvas: &mut Canvas) {
    let text = pen.plain(&number.to_string(), Role::BarNumber);
    let (x, baseline) =
        canvas.stack_text(&text, x - text.width() / 2.0, true, if pen.style.staff.bar_number_box { 0.5 } else { 0.2 });
    if pen.style.staff.bar_number_box {
        boxed(canvas, &text, x, baseline);
    }
}
