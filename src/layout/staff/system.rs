//! Draws each system: its notes along the line, and its staves one under another.

use std::ops::Range;

use super::bars::{BarLine, Form, Laid, Stroke};
use super::breaking::{Line, lead, tail};
use super::canvas::{Canvas, level};
use super::endings::{self, Ending};
use super::music::Music;
use super::skyline::Skyline;
use super::spacing::stretch_for;
use super::spans::Spans;
use super::{Sp, System, brackets, lyrics};
use crate::fonts::smufl::STAFF_LINE;
use crate::frame::{Frame, Pt, Transform, point};
use crate::layout::text::Pen;

/// Where the slots of one line stand.
pub struct Course {
    pub line: Line,
    /// For each slot of the line and the one after it. A joint at the start stands where its signs do.
    xs: Vec<Sp>,
    pub indent: Sp,
    pub end: Sp,
    stretch: f32,
}

impl Course {
    /// `before` is the stretch of the line above, which a short last line keeps.
    fn new(music: &Music, line: Line, width: Sp, before: f32) -> Course {
        let (notes, style) = (music.first_notes(line.start).min(line.end), &music.style.staff);
        let (start, (signs, overhang)) = (lead(music, line.start), tail(music, line.end));
        let gaps = (notes..line.end).map(|slot| {
            let gap = music.slots[slot].gap;
            super::music::Gap { least: gap.least + if slot + 1 == line.end { overhang } else { 0.0 }, ..gap }
        });
        let width_at = |stretch: f32| start + gaps.clone().map(|gap| gap.at(stretch)).sum::<Sp>() + signs;
        let (full, is_last) = (
            stretch_for(gaps.clone(), width - start - signs),
            line.end + 1 == music.slots.len() && !music.score.continues,
        );
        let is_short = !style.stretch || is_last && width_at(before.max(1.0)) < (1.0 - style.stretch_last) * width;
        let stretch = if is_short { full.min(if style.stretch { before.max(1.0) } else { 1.0 }) } else { full };
        let indent = music.indents[usize::from(line.start > 0 || music.score.resumes)];
        let mut xs = vec![indent; notes - line.start];
        xs.extend(
            [start]
                .into_iter()
                .chain(gaps.clone().scan(start, |x, gap| Some(*x + gap.at(stretch)).inspect(|next| *x = *next))),
        );
        Course { end: width_at(stretch), line, xs, indent, stretch }
    }

    pub fn x(&self, slot: usize) -> Sp {
        self.xs[slot - self.line.start]
    }

    pub fn form(&self, slot: usize) -> Form {
        match slot {
            _ if slot == self.line.start => Form::Start,
            _ if slot == self.line.end => Form::End,
            _ => Form::Middle,
        }
    }
}

/// What is carried from one system to the next.
pub struct Progress {
    /// For each voice, its elements in the system at hand.
    pub elements: Vec<Range<usize>>,
    pub spans: Vec<Spans>,
    pub verses: Vec<Vec<lyrics::Verse>>,
    pub endings: Vec<Ending>,
}

pub fn draw_all(music: &mut Music, lines: &[Line], pen: &Pen, width: Pt, space: Pt) -> Vec<System> {
    let spans = music
        .score
        .voices
        .iter()
        .zip(&music.voices)
        .map(|(voice, range)| Spans::find(voice, &music.elements, range.clone(), music.score.resumes));
    let mut progress = Progress {
        elements: music.voices.iter().map(|voice| voice.start..voice.start).collect(),
        spans: spans.collect(),
        verses: music.score.voices.iter().map(lyrics::opening_verses).collect(),
        endings: endings::find(music),
    };
    let mut stretch = 1.15;
    let systems = lines.iter().map(|line| {
        let course = Course::new(music, line.clone(), width / space, stretch);
        stretch = course.stretch.min(1.6);
        for (voice, range) in progress.elements.iter_mut().enumerate() {
            let rest = &mut music.elements[range.end..music.voices[voice].end];
            *range = range.end..range.end + rest.partition_point(|element| element.slot < line.end);
            for element in &mut rest[..range.len()] {
                let x = course.x(element.slot);
                element.grace.iter_mut().chain([&mut element.stack]).for_each(|stack| stack.x += x);
            }
            progress.spans[voice].advance(range);
        }
        // What cannot be broken and does not fit is made smaller.
        draw(music, &course, &mut progress, pen, (width / space).max(course.end), space.min(width / course.end))
    });
    systems.collect()
}

/// The positions of the lowest and highest lines of a staff with so many.
fn line_range(count: u8) -> (i16, i16) {
    let lowest = match count {
        ..=2 => 0,
        3 | 4 => -2,
        _ => -4,
    };
    if count == 0 { (-40, 40) } else { (lowest, lowest + 2 * (i16::from(count) - 1)) }
}

fn draw(music: &mut Music, course: &Course, progress: &mut Progress, pen: &Pen, limit: Sp, space: Pt) -> System {
    let (style, count) = (&music.style.staff, music.score.staves.len());
    let mut frame = Frame { items: Vec::with_capacity(3 * course.line.len() * music.voices.len() + 16) };
    let (mut bar_lines, mut staves, mut above) = (Vec::new(), Vec::<(Sp, Sp)>::new(), None::<(Skyline, Sp)>);
    // A bracket's tips reach beyond its staves.
    let (mut bottom, tips) = (0.0f32, if music.score.groups.iter().any(|group| !group.brace) { 1.5 } else { 0.0 });
    let mut free_on_right = 0.0;
    for staff in 0..count {
        let (first_item, lines) = (frame.items.len(), music.states_after(course.line.start)[staff].clef.staff_lines);
        let range = line_range(lines);
        let (upper, lower) = if lines == 0 { (-2.0, 2.0) } else { (level(range.1).min(-1.0), level(range.0).max(1.0)) };
        let start = course.indent + Laid::new(music, course.line.start, Form::Start).width;
        let mut canvas = Canvas {
            frame: &mut frame,
            sky: Skyline::new(limit, upper, lower),
            colour: style.colour,
            start,
            end: course.end,
            limit,
            lines: range,
        };
        for y in (0..i16::from(lines)).map(|line| level(range.0 + 2 * line)) {
            canvas.frame.line(point(course.indent, y), point(course.end, y), STAFF_LINE, style.colour);
        }
        super::layers::draw(music, course, progress, staff, pen, &mut canvas, &mut bar_lines);
        let sky = canvas.sky;
        let y = match &above {
            None => {
                let top = sky.top(0.0, limit).min(upper - tips);
                free_on_right = (sky.top(0.4 * limit, limit).min(upper - 1.0) - top).max(0.0) * space;
                -top
            }
            Some((previous, y)) => {
                y + (previous.staff().1 - upper + style.inner_gap / music.space)
                    .max(previous.distance_to(&sky) + style.clearance / music.space)
            }
        };
        bottom = bottom.max(y + sky.bottom(0.0, limit).max(lower + tips));
        frame.transform_from(first_item, Transform::new(space, 0.0, y * space));
        staves.push((y + upper, y + lower));
        above = Some((sky, y));
    }
    let first_item = frame.items.len();
    bar_lines.iter().for_each(|line| draw_bar_line(music, line, &staves, &mut frame));
    brackets::draw(music, &staves, course.indent, course.line.start == 0 && !music.score.resumes, pen, &mut frame);
    frame.transform_from(first_item, Transform::new(space, 0.0, 0.0));
    let notes = progress.elements.iter().find(|range| !range.is_empty());
    System {
        place: notes.map(|range| music.elements[range.start].event.place).unwrap_or_default(),
        frame,
        free_on_right,
        height: bottom * space,
        above: staves[0].0 * space,
        below: (bottom - staves[count - 1].1) * space,
    }
}

fn draw_bar_line(music: &Music, line: &BarLine, staves: &[(Sp, Sp)], frame: &mut Frame) {
    let (top, own_bottom) = staves[line.staff];
    let bottom =
        staves.get(line.staff + 1).filter(|_| music.score.staves[line.staff].joined).map_or(own_bottom, |next| next.0);
    let mut stroke = |from: Sp, to: Sp| {
        frame.line(point(line.x, from), point(line.x, to), line.stroke.width(), music.style.staff.colour)
    };
    match line.stroke {
        Stroke::Dashed => (0..(bottom - top).round() as usize)
            .for_each(|dash| stroke(top + dash as f32 + 0.25, top + dash as f32 + 0.75)),
        _ => stroke(top - STAFF_LINE / 2.0, bottom + STAFF_LINE / 2.0),
    }
}
