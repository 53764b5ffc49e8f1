//! The engraver: a score as systems of staves.
//!
//! All lengths here are in staff spaces, with `y` growing downwards from the middle line of the staff at hand.

mod accidentals;
mod bars;
mod beams;
mod brackets;
mod breaking;
mod canvas;
mod collect;
mod curves;
mod decorations;
mod endings;
mod grace;
mod heads;
mod layers;
mod lyrics;
mod music;
mod rests;
mod signs;
mod skyline;
mod spacing;
mod spans;
mod stems;
mod system;
mod texts;
mod tuplets;
mod voices;

use super::text::Pen;
use crate::frame::{Frame, Pt};
use crate::song::score::Score;

/// A length in staff spaces.
type Sp = f32;

/// In points, with its ink starting at `y` = 0.
pub struct System {
    pub frame: Frame,
    /// Of its first note.
    pub place: crate::diagnostic::Place,
    pub height: Pt,
    /// How far the ink reaches over the first staff line, and under the last.
    pub above: Pt,
    pub below: Pt,
    /// How much lower the ink starts over the right three fifths than over the whole.
    pub free_on_right: Pt,
}

pub fn engrave(score: &Score, pen: &Pen, width: Pt) -> Vec<System> {
    let mut space = pen.style.staff.size / 4.0;
    let pen = pen.scaled(1.0 / space);
    let mut music = collect::collect(score, &pen, space);
    stems::choose_directions(&mut music);
    voices::arrange_slots(&mut music);
    spacing::measure(&mut music, &pen);
    space *= breaking::squeeze(&music, width / space);
    let lines = breaking::lines(&music, width / space);
    system::draw_all(&mut music, &lines, &pen, width, space)
}
