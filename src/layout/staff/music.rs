//! A score prepared for engraving: its events in slots that line up across the voices.

use std::ops::Range;

use smallvec::SmallVec;

use super::distances::lyric;
use super::lettering::Lettering;
use super::skyline::Reach;
use super::stack::Stack;
use crate::song::decoration::Sign;
use crate::song::score::{Bar, Clef, Direction, Event, Kind, Marks, Meter, Score, Signature};
use crate::style::Style;
use crate::theory::duration::Duration;
use crate::units::Sp;

pub struct Music<'a> {
    pub score: &'a Score,
    pub style: &'a Style,
    /// Voice after voice, each in order of time.
    pub elements: Vec<Element<'a>>,
    /// For each voice of the score, its elements.
    pub voices: Vec<Range<usize>>,
    pub slots: Vec<Slot<'a>>,
    /// What holds on each staff after a slot, wherever that changes.
    pub changes: Vec<(usize, Vec<State<'a>>)>,
    pub opening: Vec<State<'a>>,
    /// For each staff, its size beside the usual one.
    pub scales: Vec<f32>,
    pub has_lyrics: bool,
    pub syllable_size: Sp,
    /// Room for the names of voices and for brackets.
    pub first_indent: Sp,
    pub later_indent: Sp,
}

#[derive(Clone, Copy)]
pub struct State<'a> {
    pub clef: Clef,
    pub key: &'a Signature,
    pub meter: &'a Meter,
    /// The open strings, on a staff of tablature.
    pub strings: Option<&'a [u8]>,
}

/// A note, chord, rest or spacer.
pub struct Element<'a> {
    pub event: &'a Event,
    pub slot: usize,
    pub staff: usize,
    pub voice: usize,
    pub stack: Stack,
    /// The side that is the voice's own, where it shares its staff.
    pub side: Option<Direction>,
    pub joins_beam: bool,
    /// Its beam has notes on more than one staff.
    pub beam_crosses: bool,
    pub grace: Vec<Stack>,
    /// How far a rest is moved from its usual height.
    pub rest_shift: Sp,
    pub hidden: bool,
    /// A rest that fills its bar, and stands in the middle of it.
    pub centred: bool,
    /// The room that such a rest has, once its line is justified.
    pub bar_width: Sp,
    /// How far its ink reaches from the slot.
    pub left: Sp,
    pub right: Sp,
    /// How high and low it reaches with what has been placed around it so far.
    pub reach: Reach,
    pub words: Option<Box<Words>>,
}

/// Text that takes part in the spacing, shaped once.
#[derive(Default)]
pub struct Words {
    pub chords: Vec<Lettering>,
    /// For each verse, the syllable and where it starts, from the head's left edge.
    pub syllables: Vec<Option<(Lettering, Sp)>>,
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
    /// Each with whether it came after a line break.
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

impl Slot<'_> {
    pub fn has_bar(&self) -> bool {
        self.joint.as_ref().is_some_and(|joint| joint.bar().is_some())
    }
}

impl Joint<'_> {
    pub fn bar(&self) -> Option<&Bar> {
        self.staves.iter().find_map(|staff| staff.bar.as_ref())
    }

    pub fn has_clef(&self) -> bool {
        self.staves.iter().any(|staff| staff.clef.is_some())
    }

    pub fn has_signature(&self) -> bool {
        self.staves.iter().any(|staff| staff.key.is_some() || staff.meter.is_some())
    }
}

impl<'a> Element<'a> {
    pub fn marks(&self) -> Option<&'a Marks> {
        self.event.marks.as_deref()
    }

    pub fn is_note(&self) -> bool {
        self.stack.is_note()
    }

    /// It is no note, but the place of the grace notes that close the note before.
    pub fn holds_after_graces(&self) -> bool {
        self.marks().and_then(|marks| marks.grace.as_ref()).is_some_and(|grace| grace.follows)
    }

    pub fn is_shown_note(&self) -> bool {
        self.is_note() && !self.hidden
    }

    /// The bars that it says to play again; 0 for a beat.
    pub fn simile(&self) -> Option<u8> {
        self.marks()?.signs().find_map(|sign| if let Sign::Simile(bars) = sign { Some(bars) } else { None })
    }

    /// How many bars it rests for, if it is such a rest.
    pub fn rested_bars(&self) -> u32 {
        if let Kind::BarsRest { bars, .. } = self.event.kind { bars } else { 0 }
    }

    /// The `y` of a rest's origin when it is not moved: a whole rest hangs from the fourth line.
    pub fn rest_home(&self) -> Sp {
        if self.stack.value.halvings == 0 && self.rested_bars() <= 1 { -Sp::ONE } else { Sp::ZERO }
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

    pub fn elements_at(&self, slot: usize) -> impl Iterator<Item = &Element<'a>> + Clone {
        self.slots[slot].elements.iter().map(|&index| &self.elements[index as usize])
    }

    /// The first slot with notes of a line that starts at `slot`.
    pub fn first_notes(&self, slot: usize) -> usize {
        slot + usize::from(self.joint(slot).is_some())
    }

    pub fn starts_tune(&self, slot: usize) -> bool {
        slot == 0 && !self.score.resumes
    }

    pub fn is_last(&self, slot: usize) -> bool {
        slot + 1 == self.slots.len()
    }

    /// Of a line that starts at `slot`.
    pub fn indent(&self, slot: usize) -> Sp {
        if self.starts_tune(slot) { self.first_indent } else { self.later_indent }
    }

    /// The width of the column of verse numbers.
    pub fn number_column(&self) -> Sp {
        lyric::NUMBER_COLUMN * self.syllable_size
    }
}
