//! What stands to the left of a system: braces, brackets and the names of voices.

use std::ops::RangeInclusive;

use super::distances::margin;
use super::figure::{Figure, Glyph, Line};
use super::lettering::{Letterer, Lettering};
use super::plan::StaffPlan;
use crate::fonts::smufl::{BRACKET, THIN_BAR, symbol};
use crate::layout::text::CAP_HEIGHT;
use crate::song::score::{Group, Score, Staff};
use crate::style::Role;
use crate::units::{Bounds, Sp, spot};

const BRACKET_TOP: char = '\u{e003}';
const BRACKET_BOTTOM: char = '\u{e004}';

/// How far left of the staves a group's sign starts: braces stand outside brackets.
fn offset(score: &Score, group: &Group) -> Sp {
    let overlaps = |other: &&Group| !other.brace && other.first <= group.last && group.first <= other.last;
    let is_nearer = |other: &&Group| group.brace || other.last - other.first > group.last - group.first;
    score.groups.iter().filter(overlaps).filter(is_nearer).count() as f32 * margin::BRACKET_WIDTH
}

fn signs_width(score: &Score) -> Sp {
    let reach =
        |group: &Group| offset(score, group) + if group.brace { margin::BRACE_WIDTH } else { margin::BRACKET_WIDTH };
    score.groups.iter().map(reach).fold(Sp::ZERO, Sp::max)
}

fn names(score: &Score, staff: &Staff, is_first: bool, letterer: &Letterer) -> Vec<Lettering> {
    let voices = staff.voices.iter().map(|&voice| &score.voices[voice]);
    let lines = voices.flat_map(|voice| if is_first { &voice.name } else { &voice.short_name });
    lines.map(|line| letterer.shape(line, Role::VoiceName).within(margin::LONGEST_NAME)).collect()
}

/// The room that all of it takes, on the first system of a tune or on the others.
pub fn indent(score: &Score, is_first: bool, letterer: &Letterer) -> Sp {
    let names = score.staves.iter().flat_map(|staff| names(score, staff, is_first, letterer));
    let needed = signs_width(score) + names.map(|name| name.width() + margin::TO_NAME).fold(Sp::ZERO, Sp::max);
    let asked_for = letterer.length(letterer.style.staff.indent).min(2.0 * margin::LONGEST_NAME);
    if is_first { needed.max(asked_for) } else { needed }
}

/// How far the tips of brackets reach beyond their staves.
pub fn tips(score: &Score) -> Sp {
    if score.groups.iter().any(|group| !group.brace) { margin::BRACKET_REACH } else { Sp::ZERO }
}

fn bracket(right: Sp, top: Sp, bottom: Sp) -> [Figure; 3] {
    let left = right - BRACKET;
    [
        Figure::Block(Bounds {
            left,
            top: top - margin::BRACKET_OVERRUN,
            right,
            bottom: bottom + margin::BRACKET_OVERRUN,
        }),
        Figure::Glyph(Glyph::new(symbol(BRACKET_TOP), left, top - margin::BRACKET_TIP, 1.0)),
        Figure::Glyph(Glyph::new(symbol(BRACKET_BOTTOM), left, bottom + margin::BRACKET_TIP, 1.0)),
    ]
}

/// The top and bottom of those of some staves that the system shows.
fn reach(staves: &[StaffPlan], wanted: RangeInclusive<usize>) -> Option<(Sp, Sp)> {
    let mut shown = staves.iter().filter(|plan| wanted.contains(&plan.staff));
    Some((shown.clone().next()?.top(), shown.next_back()?.bottom()))
}

/// The staves that a staff's name is for: all of its brace, as with a piano, if no other there has one.
fn named_together(score: &Score, staff: usize) -> RangeInclusive<usize> {
    let is_named = |other: usize| score.staves[other].voices.iter().any(|&voice| !score.voices[voice].name.is_empty());
    let braces = score.groups.iter().filter(|group| group.brace).map(|group| group.first..=group.last);
    let mut own = braces.filter(|brace| brace.contains(&staff));
    own.find(|brace| brace.clone().all(|other| other == staff || !is_named(other))).unwrap_or(staff..=staff)
}

/// For staves that start at `x`.
pub fn figures(score: &Score, staves: &[StaffPlan], x: Sp, is_first: bool, letterer: &Letterer) -> Vec<Figure> {
    let mut figures = Vec::new();
    if let [first, .., last] = staves {
        figures.push(Figure::Line(Line::upright(x + THIN_BAR.half(), first.top(), last.bottom(), THIN_BAR)));
    }
    for group in &score.groups {
        let Some((top, bottom)) = reach(staves, group.first..=group.last) else { continue };
        let edge = x - offset(score, group);
        if group.brace {
            let right = edge - margin::TO_BRACE;
            figures.push(Figure::Brace(Bounds { left: edge - margin::BRACE_WIDTH, top, right, bottom }));
        } else {
            figures.extend(bracket(edge - margin::TO_BRACKET, top, bottom));
        }
    }
    let right = x - signs_width(score) - margin::TO_NAME;
    let step = margin::NAME_SPACING * letterer.size(Role::VoiceName);
    for plan in staves {
        let lines = names(score, &score.staves[plan.staff], is_first, letterer);
        let (top, bottom) = reach(staves, named_together(score, plan.staff)).unwrap_or_default();
        let mut middle = top.midpoint(bottom) - (step * (lines.len() as f32 - 1.0)).half();
        for line in lines {
            let at = spot(right - line.width(), middle + (CAP_HEIGHT * line.size()).half());
            figures.push(Figure::Text(line, at));
            middle += step;
        }
    }
    figures
}
