//! One staff of one system, drawn from the inside out: each layer is stacked clear of those before it.

use std::ops::Range;

use smallvec::SmallVec;

use super::bars::{BarLine, Form, Laid};
use super::canvas::Canvas;
use super::music::{Element, Music};
use super::spans::{Span, What};
use super::system::{Course, Progress};
use super::{Sp, beams, curves, decorations, endings, grace, lyrics, rests, stems, texts, tuplets};
use crate::layout::text::Pen;
use crate::song::decoration::Spanner;
use crate::song::score::Marks;
use crate::style::Side;

/// A joint as it stands in the line.
struct Standing {
    slot: usize,
    left: Sp,
    bar: Sp,
    right: Sp,
}

pub fn draw<'a>(
    music: &mut Music<'a>,
    course: &Course,
    progress: &mut Progress,
    staff: usize,
    pen: &Pen,
    canvas: &mut Canvas,
    bar_lines: &mut Vec<BarLine>,
) {
    let joints = draw_joints(music, course, staff, canvas, bar_lines);
    // A floating voice comes and goes, so a voice may have several runs of elements here.
    let mut runs: SmallVec<[(usize, Range<usize>); 4]> = SmallVec::new();
    for (voice, range) in progress.elements.iter().enumerate() {
        let mut start = range.start;
        for run in music.elements[range.clone()].chunk_by(|a, b| a.staff == b.staff) {
            runs.extend((run[0].staff == staff).then_some((voice, start..start + run.len())));
            start += run.len();
        }
    }
    runs.iter().for_each(|(_, run)| draw_notes(music, run.clone(), &joints, canvas));
    runs.iter()
        .for_each(|(voice, run)| curves::draw_ties(&mut music.elements, &music.voices[*voice], run.clone(), canvas));
    let spans: Vec<Span> = runs
        .iter()
        .flat_map(|(voice, run)| progress.spans[*voice].active.iter().filter_map(|span| span.within(run)))
        .collect();
    for span in &spans {
        if let What::Slur { curve, from_grace } = span.what {
            curves::draw_slur(&mut music.elements, *span, curve, from_grace, canvas);
        }
    }
    let is_sung = music.has_lyrics
        && runs
            .iter()
            .flat_map(|(_, run)| &music.elements[run.clone()])
            .any(|element| !element.event.syllables().is_empty());
    let words_below = is_sung && !music.style.staff.lyrics_above;
    for span in &spans {
        match span.what {
            What::Tuplet(number) => tuplets::draw(&music.elements, *span, number, words_below, canvas),
            What::Sign(Spanner::Trill) => decorations::draw_trill(&music.elements, *span, canvas),
            _ => {}
        }
    }

    let mut chords = Vec::new();
    for index in runs.iter().flat_map(|(_, run)| run.clone()) {
        let element = &mut music.elements[index];
        chords.extend(
            element
                .words
                .as_mut()
                .filter(|words| !words.chords.is_empty())
                .map(|words| (element.stack.centre(), std::mem::take(&mut words.chords))),
        );
    }
    let music = &*music;
    let marked = marked(music, course, staff, &runs, &joints);
    marked.iter().for_each(|(marks, element, x)| decorations::draw_outside(marks, *element, *x, canvas));
    let hairpin = |span: &Span| {
        if let What::Sign(spanner @ (Spanner::Crescendo | Spanner::Diminuendo)) = span.what {
            Some((*span, spanner))
        } else {
            None
        }
    };
    let above = music.style.staff.dynamics == Side::Above || music.style.staff.dynamics == Side::Auto && words_below;
    let places: Vec<_> =
        marked.iter().filter(|(marks, ..)| !marks.decorations.is_empty()).map(|(marks, _, x)| (*marks, *x)).collect();
    decorations::draw_dynamics(
        &places,
        &spans.iter().filter_map(hairpin).collect::<Vec<_>>(),
        &music.elements,
        above,
        canvas,
    );
    marked
        .iter()
        .filter(|(marks, ..)| !marks.texts.is_empty())
        .for_each(|(marks, element, x)| texts::draw_annotations(marks, *element, *x, pen, canvas));
    for (voice, run) in runs.iter().filter(|_| is_sung) {
        lyrics::draw(music, run.clone(), &mut progress.verses[*voice], course.indent, pen, canvas);
    }
    let at_bars = marked
        .iter()
        .filter(|(_, element, _)| element.is_none())
        .map(|(marks, _, x)| (*x, texts::shape_chords(Some(marks), pen)));
    chords.extend(at_bars.filter(|(_, rows)| !rows.is_empty()));
    texts::draw_chords(chords, music.style.staff.chord_box, canvas);
    if staff == 0 {
        draw_bar_numbers(music, course, &joints, pen, canvas);
        draw_endings(course, progress, &joints, pen, canvas);
    }
    marked
        .iter()
        .for_each(|(marks, element, x)| decorations::draw_directions(marks, *x, element.is_none(), pen, canvas));
    if staff == 0 {
        draw_headings(music, course, pen, canvas);
    }
}

fn draw_joints(
    music: &Music,
    course: &Course,
    staff: usize,
    canvas: &mut Canvas,
    bar_lines: &mut Vec<BarLine>,
) -> Vec<Standing> {
    let line = &course.line;
    let slots =
        (line.start..=line.end).filter(|&slot| slot == line.start || slot == line.end || music.joint(slot).is_some());
    let standing = slots.map(|slot| {
        let (laid, left) = (
            Laid::new(music, slot, course.form(slot)),
            if slot == line.start { course.indent } else { course.x(slot) },
        );
        laid.draw(staff, left, canvas, bar_lines);
        Standing { slot, left, bar: left + laid.bar_x(), right: left + laid.width }
    });
    standing.collect()
}

fn draw_notes(music: &mut Music, run: Range<usize>, joints: &[Standing], canvas: &mut Canvas) {
    for index in run.clone() {
        let Element { event, slot, staff, .. } = music.elements[index];
        if !music.elements[index].grace.is_empty() {
            let pipes = music.states_after(slot)[staff].key.pipes;
            grace::draw(&mut music.elements[index], music.style.staff.grace_slurs, pipes, canvas);
        }
        if event.note().is_none() {
            let after = joints.partition_point(|joint| joint.slot <= slot);
            let end = joints[after..]
                .iter()
                .find(|joint| music.slots[joint.slot].time >= event.end())
                .map_or(canvas.end, |joint| joint.left);
            rests::draw(&mut music.elements[index], (joints[after - 1].right, end), canvas);
        }
    }
    for group in music.elements[run].chunk_by_mut(|_, next| next.joins_beam) {
        let mut stacks: SmallVec<[_; 8]> = group
            .iter_mut()
            .filter(|element| element.is_note() && !element.hidden)
            .map(|element| &mut element.stack)
            .collect();
        stacks.iter().for_each(|stack| stack.draw_heads(canvas));
        match &mut stacks[..] {
            [] => {}
            [alone] => stems::draw_alone(alone, canvas),
            several => beams::draw(several, false, canvas),
        }
        drop(stacks);
        for element in group {
            if element.is_note() {
                let stack = &element.stack;
                (element.top, element.bottom) =
                    ((stack.outer(true) - 0.5).min(stack.tip), (stack.outer(false) + 0.5).max(stack.tip));
            }
            if element.event.marks.is_some() {
                decorations::draw_near(element, canvas);
            }
        }
    }
}

type Marked<'m, 'a> = Vec<(&'a Marks, Option<&'m Element<'a>>, Sp)>;

/// The marks on this staff from left to right, each with its note, or `None` for a bar line, and its middle.
fn marked<'m, 'a>(
    music: &'m Music<'a>,
    course: &Course,
    staff: usize,
    runs: &[(usize, Range<usize>)],
    joints: &[Standing],
) -> Marked<'m, 'a> {
    let elements = runs.iter().flat_map(|(_, run)| &music.elements[run.clone()]);
    let mut marked: Marked =
        elements.filter_map(|element| Some((element.marks()?, Some(element), element.stack.centre()))).collect();
    marked.retain(|(marks, ..)| !marks.decorations.is_empty() || !marks.texts.is_empty());
    for standing in joints {
        let (form, is_last) = (course.form(standing.slot), standing.slot + 1 == music.slots.len());
        let belongs = |after_break: bool| match form {
            Form::Start => after_break || standing.slot == 0,
            Form::Middle => true,
            Form::End => !after_break || is_last,
        };
        let mut own: Vec<&Marks> = music
            .joint(standing.slot)
            .into_iter()
            .flat_map(|joint| &joint.staves[staff].marks)
            .filter(|(_, after)| belongs(*after))
            .map(|(marks, _)| *marks)
            .collect();
        own.dedup_by(|a, b| a.decorations == b.decorations && a.texts == b.texts);
        marked.extend(own.into_iter().map(|marks| (marks, None, standing.bar)));
    }
    marked.sort_by(|a, b| a.2.total_cmp(&b.2));
    marked
}

fn draw_bar_numbers(music: &Music, course: &Course, joints: &[Standing], pen: &Pen, canvas: &mut Canvas) {
    let every = music.style.staff.bar_numbers;
    for standing in joints.iter().filter(|joint| every >= 0 && joint.slot < course.line.end) {
        let starts_line = standing.slot == course.line.start;
        let number = music.joint(standing.slot).and_then(|joint| joint.bar()?.number);
        if let Some(number) =
            number.filter(|number| *number > 1 && if every == 0 { starts_line } else { number % every == 0 })
        {
            texts::draw_bar_number(number, if starts_line { course.indent + 0.6 } else { standing.bar }, pen, canvas);
        }
    }
}

fn draw_endings(course: &Course, progress: &Progress, joints: &[Standing], pen: &Pen, canvas: &mut Canvas) {
    let (line, all) = (&course.line, &progress.endings);
    let bar = |slot: usize| {
        joints
            .iter()
            .find(|joint| joint.slot == slot)
            .map(|joint| if slot == line.end && joint.right - joint.bar < 1.0 { joint.right + 0.1 } else { joint.bar })
    };
    let touching = all[all.partition_point(|ending| ending.last <= line.start)..]
        .iter()
        .take_while(|ending| ending.first < line.end);
    let placed: Vec<_> = touching.map(|ending| (ending, bar(ending.first), bar(ending.last))).collect();
    if !placed.is_empty() {
        endings::draw(&placed, pen, canvas);
    }
}

/// Parts and tempo marks go over the top staff, whichever voice has them.
fn draw_headings(music: &Music, course: &Course, pen: &Pen, canvas: &mut Canvas) {
    for index in course.line.start + usize::from(course.line.start > 0 && music.joint(course.line.start).is_some())
        ..=course.line.end
    {
        let slot = &music.slots[index];
        let at_notes = slot
            .elements
            .iter()
            .filter(|_| index < course.line.end)
            .filter_map(|&element| music.elements[element as usize].marks());
        let marks = at_notes.chain(
            slot.joint.iter().flat_map(|joint| &joint.staves).flat_map(|staff| &staff.marks).map(|(marks, _)| *marks),
        );
        let (part, tempo) = marks.fold((None, None), |(part, tempo), marks| {
            (part.or(marks.part.as_deref()), tempo.or(marks.tempo.as_deref()))
        });
        if part.is_some() || tempo.is_some() {
            let x = if index <= music.first_notes(course.line.start) {
                // About over the time signature.
                (course.indent + 3.6).max(canvas.start - 2.6).min(canvas.start)
            } else {
                course.x(index) - 1.0
            };
            texts::draw_heading(part, tempo, x, music.style.staff.part_gap / music.space, pen, canvas);
        }
    }
}
