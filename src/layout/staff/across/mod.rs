//! The passes that decide where things stand along the line.

mod accidentals;
mod breaking;
mod collect;
mod collisions;
mod directions;
mod fingerings;
mod graces;
mod justify;
mod rests;
mod rods;
mod spacing;
mod words;

pub use breaking::{Line, break_into_lines, squeeze};
pub use justify::{Justified, short_width};
pub use words::{chord_overhang, shape_chords};

use super::lettering::Letterer;
use super::music::Music;
use crate::song::score::Score;

/// The score in slots, each with the least and the ideal space after it.
pub fn measure<'a>(score: &'a Score, letterer: &Letterer<'a>) -> Music<'a> {
    let mut music = collect::collect(score, letterer);
    directions::choose(&mut music);
    collisions::resolve(&mut music);
    fingerings::make_room(&mut music, letterer);
    words::shape(&mut music, letterer);
    spacing::measure(&mut music);
    music
}
