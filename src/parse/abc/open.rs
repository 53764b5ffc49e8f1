//! The brackets that are open while music is read.

use smallvec::SmallVec;

use crate::diagnostic::Place;
use crate::song::decoration::{Decoration, HeadSign};
use crate::song::score::Head;
use crate::theory::duration::Duration;

/// So many unit lengths, as numerator and denominator.
pub type Length = (u32, u32);

/// What has been begun in the music, and not ended.
#[derive(Default)]
pub struct Open {
    /// Where `(&` stood.
    pub overlay: Option<Duration>,
    /// How many slurs the tune has begun, which numbers them.
    pub slur_count: u32,
    /// What has been said about the next head.
    pub head_signs: Vec<HeadSign>,
    pub chord: Option<OpenChord>,
    pub grace: Option<OpenGrace>,
}

pub struct OpenChord {
    /// What was said before its bracket, for all its heads.
    pub head_signs: Vec<HeadSign>,
    pub heads: SmallVec<[Head; 1]>,
    /// The first note's, which is the chord's.
    pub length: Length,
    pub slur_ends: usize,
    pub place: Place,
}

#[derive(Default)]
pub struct OpenGrace {
    pub notes: Vec<(SmallVec<[Head; 1]>, Length)>,
    pub decorations: Vec<(usize, &'static Decoration)>,
    pub slashed: bool,
    pub broken: Option<u32>,
    pub slur: Option<u32>,
}
