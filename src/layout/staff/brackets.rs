//! What stands to the left of a system: braces, brackets and the names of voices.

use super::Sp;
use super::music::Music;
use crate::colour::Colour;
use crate::fonts::smufl::{BRACKET, THIN_BAR, symbol};
use crate::frame::{Frame, Paint, Segment, point, rect};
use crate::layout::text::{CAP_HEIGHT, Pen, Shaped};
use crate::song::score::{Group, Score, Staff};
use crate::style::Role;

const BRACE_WIDTH: Sp = 1.5;
const BRACKET_WIDTH: Sp = 1.0;
const LONGEST_NAME: Sp = 22.0;

/// How far left of the staves a group's sign starts: braces stand outside brackets.
fn offset(score: &Score, group: &Group) -> Sp {
    let overlaps = |other: &&Group| !other.brace && other.first <= group.last && group.first <= other.last;
    let outer = score
        .groups
        .iter()
        .filter(overlaps)
        .filter(|other| group.brace || other.last - other.first > group.last - group.first);
    outer.count() as f32 * BRACKET_WIDTH
}

fn signs_width(score: &Score) -> Sp {
    score
        .groups
        .iter()
        .map(|group| offset(score, group) + if group.brace { BRACE_WIDTH } else { BRACKET_WIDTH })
        .fold(0.0, f32::max)
}

fn names(score: &Score, staff: &Staff, in_full: bool, pen: &Pen) -> Vec<Shaped> {
    let voices = staff.voices.iter().map(|&voice| &score.voices[voice]);
    voices
        .flat_map(|voice| if in_full { &voice.name } else { &voice.short_name })
        .map(|line| pen.shape(line, Role::VoiceName).within(LONGEST_NAME))
        .collect()
}

/// For the first system of a tune, and for the others.
pub fn indents(score: &Score, pen: &Pen, space: f32) -> [Sp; 2] {
    [true, false].map(|first| {
        let widest = score
            .staves
            .iter()
            .flat_map(|staff| names(score, staff, first, pen))
            .map(|name| name.width() + 1.0)
            .fold(0.0, f32::max);
        (signs_width(score) + widest).max(if first {
            (pen.style.staff.indent / space).min(2.0 * LONGEST_NAME)
        } else {
            0.0
        })
    })
}

fn brace(frame: &mut Frame, right: Sp, top: Sp, bottom: Sp, colour: Colour) {
    let (middle, half, tip) = ((top + bottom) / 2.0, (bottom - top) / 2.0, right - BRACE_WIDTH + 0.3);
    for side in [-1.0, 1.0] {
        let at = |x: Sp, share: f32| point(x, middle + side * half * share);
        let out = Segment::Curve(at(right + 0.55, 0.22), at(tip - 0.05, 0.72), at(right, 1.0));
        let back = Segment::Curve(at(tip - 0.85, 0.72), at(right - 0.2, 0.2), at(tip, 0.0));
        frame.path(vec![Segment::Move(at(tip, 0.0)), out, back], Paint::Fill, colour);
    }
}

/// `staves` holds the top and bottom line of each staff; they start at `x`.
pub fn draw(music: &Music, staves: &[(Sp, Sp)], x: Sp, is_first: bool, pen: &Pen, frame: &mut Frame) {
    let (score, colour) = (music.score, music.style.staff.colour);
    if let [(top, _), .., (_, bottom)] = staves {
        frame.line(point(x + THIN_BAR / 2.0, *top), point(x + THIN_BAR / 2.0, *bottom), THIN_BAR, colour);
    }
    for group in &score.groups {
        let (top, bottom, right) = (staves[group.first].0, staves[group.last].1, x - offset(score, group) - 0.3);
        if group.brace {
            brace(frame, right, top, bottom, colour);
            continue;
        }
        let left = right - BRACKET - 0.1;
        frame.fill_rect(rect(left, top - 0.3, BRACKET, bottom - top + 0.6), colour);
        for (tip, y) in [(symbol('\u{e003}'), top - 0.25), (symbol('\u{e004}'), bottom + 0.25)] {
            frame.symbol(tip, point(left, y), 1.0, colour);
        }
    }
    for (staff, (top, bottom)) in score.staves.iter().zip(staves) {
        let (lines, step) = (names(score, staff, is_first, pen), 1.15 * pen.size(Role::VoiceName));
        for (index, line) in lines.iter().enumerate() {
            let baseline = (top + bottom) / 2.0
                + CAP_HEIGHT * line.size / 2.0
                + step * (index as f32 - (lines.len() - 1) as f32 / 2.0);
            line.draw(frame, x - signs_width(score) - 1.0 - line.width(), baseline);
        }
    }
}
