//! Stretches one line to the width of the page.

use std::borrow::Cow;

use super::breaking::{Line, lead, natural_width, tail};
use super::rods::stretch_for;
use crate::layout::staff::joints::Form;
use crate::layout::staff::music::{Gap, Music};
use crate::units::Sp;

/// A short line keeps the stretch of the line above it, up to a limit; or this, if it is alone.
const USUAL_STRETCH: f32 = 1.15;
const MOST_KEPT_STRETCH: f32 = 1.6;

/// A line within a tune counts as short with less than these shares of the page's width and of the fullest line.
const SHORT_OF_PAGE: f32 = 0.4;
const SHORT_OF_FULLEST: f32 = 0.45;

/// The natural width under which a line is short. Where many would be, the source's lines are phrases, and none is.
pub fn short_width(music: &Music, lines: &[Line]) -> Sp {
    const ONE_IN: usize = 4;
    let widths = lines.iter().map(|line| natural_width(music, line));
    let limit = SHORT_OF_FULLEST * widths.clone().fold(Sp::ZERO, Sp::max);
    let short = widths.rev().skip(1).filter(|width| *width < limit).count();
    if short > 1 && short * ONE_IN > lines.len() { Sp::ZERO } else { limit }
}

/// Where the slots of one line stand.
#[derive(Clone)]
pub struct Justified {
    pub line: Line,
    /// For each slot of the line and the one after it. A joint at the start stands where its signs do.
    xs: Vec<Sp>,
    pub indent: Sp,
    pub end: Sp,
    stretch: f32,
}

impl Justified {
    pub fn new(music: &Music, line: Line, width: Sp, short: Sp, above: Option<&Justified>) -> Justified {
        let style = &music.style.staff;
        let notes = music.first_notes(line.start).min(line.end);
        let start = lead(music, line.start);
        let tail = tail(music, line.end);
        let gaps = (notes..line.end).map(|slot| {
            let gap = music.slots[slot].gap;
            if slot + 1 == line.end { Gap { least: gap.least + tail.overhang, ..gap } } else { gap }
        });
        let width_at = |stretch: f32| start + gaps.clone().map(|gap| gap.at(stretch)).sum() + tail.signs;
        let full = stretch_for(gaps.clone(), width - start - tail.signs);
        let kept = above.map_or(USUAL_STRETCH, |above| above.stretch.clamp(1.0, MOST_KEPT_STRETCH));
        let is_last = music.is_last(line.end) && !music.score.continues;
        let is_short = width_at(1.0) < SHORT_OF_PAGE * width && natural_width(music, &line) < short;
        let ends_bar = music.slots[line.end].has_bar();
        let stretch = match style.stretch {
            false => full.min(1.0),
            true if is_last && width_at(kept) < (1.0 - style.stretch_last) * width => full.min(kept),
            true if !is_last && is_short && ends_bar => full.min(kept),
            true => full,
        };
        let indent = music.indent(line.start);
        let mut xs = Vec::with_capacity(line.len() + 1);
        xs.resize(notes - line.start, indent);
        let mut x = start;
        xs.push(x);
        for gap in gaps.clone() {
            x += gap.at(stretch);
            xs.push(x);
        }
        Justified { end: width_at(stretch), line, xs, indent, stretch }
    }

    /// In the spaces of a staff of another size.
    pub fn on_staff(&self, scale: f32) -> Cow<'_, Justified> {
        if scale == 1.0 {
            return Cow::Borrowed(self);
        }
        let xs = self.xs.iter().map(|x| *x / scale).collect();
        Cow::Owned(Justified {
            xs,
            indent: self.indent / scale,
            end: self.end / scale,
            line: self.line.clone(),
            ..*self
        })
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
