//! The engraver: a score as systems of staves.
//!
//! The passes in `across` decide where everything stands along the line, and those in `place` how high. They leave
//! plain figures, which `paint` turns into a frame. Lengths are in staff spaces, with `y` growing downwards from the
//! middle line of the staff at hand.

mod across;
mod bar_lines;
mod distances;
mod figure;
mod joints;
mod lettering;
mod margin;
mod music;
mod paint;
mod place;
mod plan;
mod signs;
mod skyline;
mod stack;
mod tab;
#[cfg(test)]
mod tests;

pub use paint::System;

use self::lettering::Letterer;
use self::plan::SystemPlan;
use super::text::Pen;
use crate::song::score::Score;
use crate::units::{Pt, Sp};

pub fn engrave(score: &Score, pen: &Pen, width: Pt) -> Vec<System> {
    let mut systems = Vec::new();
    plan(score, pen, width, |plan| systems.push(paint::paint(plan, pen)));
    systems
}

/// Hands over each system as soon as it is placed, so that a long score is never held as figures.
fn plan(score: &Score, pen: &Pen, width: Pt, mut finish: impl FnMut(&SystemPlan)) {
    let letterer = Letterer::new(pen);
    let mut music = across::measure(score, &letterer);
    let space = letterer.space * across::squeeze(&music, letterer.length(width));
    let lines = across::break_into_lines(&music, Sp::of_points(width, space));
    let mut placer = place::Placer::new(&music, &lines, &letterer, width, space);
    for line in &lines {
        finish(placer.system(&mut music, line));
    }
}
