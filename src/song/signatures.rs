//! Clefs, key signatures and meters.

use crate::theory::duration::Duration;
use crate::theory::key::Key;
use crate::theory::pitch::{Interval, Pitch};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ClefSign {
    G,
    C,
    F,
    Percussion,
    None,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Clef {
    pub sign: ClefSign,
    /// Counted from the bottom, from 1.
    pub line: i8,
    /// 1 for an 8 above, -1 for one below.
    pub octave: i8,
    pub staff_lines: u8,
}

impl Default for Clef {
    fn default() -> Clef {
        Clef { sign: ClefSign::G, line: 2, octave: 0, staff_lines: 5 }
    }
}

impl Clef {
    /// The step of the note on the middle line.
    pub fn middle(self) -> i16 {
        let named = match self.sign {
            ClefSign::G => 32,
            ClefSign::C => 28,
            ClefSign::F => 24,
            ClefSign::Percussion | ClefSign::None => return 34,
        };
        named + 2 * (3 - i16::from(self.line))
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Signature {
    /// `None` for `K:none` and the pipes.
    pub key: Option<Key>,
    /// The accidentals that change the key's own, at the treble-clef pitch they were written at.
    pub extra: Vec<Pitch>,
    /// Only `extra` counts.
    pub explicit: bool,
    /// It is not printed, though it holds.
    pub hidden: bool,
    pub pipes: bool,
    /// From here on the voice is to be printed at this distance, as for a transposing instrument.
    pub shift: Interval,
}

impl Signature {
    /// F major and D minor do.
    pub fn looks_like(&self, other: &Signature) -> bool {
        self.quarters() == other.quarters() && self.extra == other.extra && self.hidden == other.hidden
    }

    /// The alteration of each letter in quarter tones, from C.
    pub fn quarters(&self) -> [i8; 7] {
        let mut quarters = self.key.filter(|_| !self.explicit).map_or([0; 7], Key::alters).map(|alter| 2 * alter);
        for pitch in &self.extra {
            quarters[pitch.letter()] = pitch.quarters();
        }
        quarters
    }
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub enum Meter {
    #[default]
    Free,
    Common,
    Cut,
    /// Fractions side by side, each with the terms of its numerator; a denominator of 0 is not printed.
    Fractions(Vec<(Vec<u32>, u32)>),
}

impl Meter {
    pub fn bar_length(&self) -> Option<Duration> {
        match self {
            Meter::Free => None,
            Meter::Common | Meter::Cut => Some(Duration::WHOLE),
            Meter::Fractions(parts) => {
                let lengths = parts
                    .iter()
                    .map(|(terms, unit)| Duration::new(terms.iter().sum(), if *unit == 0 { 4 } else { *unit }));
                Some(lengths.fold(Duration::ZERO, |sum, length| sum + length))
            }
        }
    }

    pub fn is_compound(&self) -> bool {
        let beats = |(terms, _): &(Vec<u32>, u32)| terms.iter().sum::<u32>();
        matches!(self, Meter::Fractions(parts) if parts.first().map(beats).is_some_and(|beats| beats > 3 && beats % 3 == 0))
    }
}
