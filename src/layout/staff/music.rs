//! A score prepared for engraving: its events in slots that line up across the voices.

use std::ops::Range;

use smallvec::SmallVec;

use super::Sp;
use super::heads::Stack;
use crate::layout::text::Shaped;
use crate::song::score::{Bar, Clef, Direction, Event, Marks, Meter, Score, Signature};
use crate::style::Style;
use crate::theory::duration::Duration;

pub struct Music<'a> {
    pub score: &'a Score,
    pub style: &'a Style,
    /// Points in a staff space, before any squeezing.
    pub space: f32,
    /// Voice after voice, each in order of time.
    pub elements: Vec<Element<'a>>,
    /// For each voice of the score, its elements.
    pub voices: Vec<Range<usize>>,
    pub slots: Vec<Slot<'a>>,
    /// What holds on each staff after a slot, wherever that changes.
    pub changes: Vec<(usize, Vec<State<'a>>)>,
    pub opening: Vec<State<'a>>,
    pub has_lyrics: bool,
    /// Room for the names of voices and for brackets, on the first system and on the others.
    pub indents: [Sp; 2],
}

#[derive(Clone, Copy)]
pub struct State<'a> {
    pub clef: Clef,
    pub key: &'a Signature,
    pub meter: &'a Meter,
}

/// A note, chord, rest or spacer.
pub struct Element<'a> {
    pub event: &'a Event,
    pub slot: usize,
    pub staff: usize,
    pub voice: usize,
    /// For a rest it has no heads, and its symbol is the rest's.
    pub stack: Stack,
    /// The side that is the voice's own, where it shares its staff.
    pub side: Option<Direction>,
    pub joins_beam: bool,
    pub grace: Vec<Stack>,
    pub rest_y: Sp,
    pub hidden: bool,
    /// A rest that fills its bar, and stands in the middle of it.
    pub centred: bool,
    /// How far its ink reaches from the slot.
    pub left: Sp,
    pub right: Sp,
    /// Once drawn, how high and low it reaches with what belongs to it.
    pub top: Sp,
    pub bottom: Sp,
    pub words: Option<Box<Words>>,
}

/// Text that takes part in the spacing, shaped once.
#[derive(Default)]
pub struct Words {
    pub chords: Vec<Shaped>,
    /// For each verse, the syllable and where it starts, from the head's left edge.
    pub syllables: Vec<Option<(Shaped, Sp)>>,
}

/// Either the notes that start together, or a joint between them.
#[derive(Default)]
pub struct Slot<'a> {
    pub time: Duration,
    pub elements: SmallVec<[u32; 4]>,
    pub joint: Option<Box<Joint<'a>>>,
    /// The space up to the next slot.
    pub gap: Gap,
    /// How far ink and text reach to the left and right, which counts at the ends of a line.
    pub ink_left: Sp,
    pub text_left: Sp,
    pub text_right: Sp,
}

/// The bar line and the changes of clef, key and meter at one moment.
#[derive(Default)]
pub struct Joint<'a> {
    pub staves: SmallVec<[StaffJoint<'a>; 1]>,
    pub breaks: bool,
}

#[derive(Default, Clone)]
pub struct StaffJoint<'a> {
    pub bar: Option<Bar>,
    pub clef: Option<Clef>,
    /// The old key and the new.
    pub key: Option<(&'a Signature, &'a Signature)>,
    pub meter: Option<&'a Meter>,
    /// Those that came before a line break, then those after it.
    pub marks: Vec<(&'a Marks, bool)>,
}

/// A spring with a least length: it is `fixed + max(least, stretch × ideal)` long.
#[derive(Debug, Clone, Copy, Default)]
pub struct Gap {
    pub fixed: Sp,
    pub least: Sp,
    pub ideal: Sp,
}

impl Gap {
    pub fn at(self, stretch: f32) -> Sp {
        self.fixed + self.least.max(stretch * self.ideal)
    }
}

impl Joint<'_> {
    pub fn bar(&self) -> Option<&Bar> {
        self.staves.iter().find_map(|staff| staff.bar.as_ref())
    }
}

impl<'a> Element<'a> {
    pub fn marks(&self) -> Option<&'a Marks> {
        self.event.marks.as_deref()
    }

    pub fn is_note(&self) -> bool {
        !self.stack.heads.is_empty()
    }
}

impl<'a> Music<'a> {
    /// What holds once `slot` is past.
    pub fn states_after(&self, slot: usize) -> &[State<'a>] {
        let count = self.changes.partition_point(|(changed_at, _)| *changed_at <= slot);
        count.checked_sub(1).map_or(&self.opening, |index| &self.changes[index].1)
    }

    pub fn joint(&self, slot: usize) -> Option<&Joint<'a>> {
        self.slots.get(slot)?.joint.as_deref()
    }

    /// The first slot with notes of a line that starts at `slot`.
    pub fn first_notes(&self, slot: usize) -> usize {
        slot + usize::from(self.joint(slot).is_some())
    }
}
