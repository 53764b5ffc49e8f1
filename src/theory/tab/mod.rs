//! Ways to show how a note is played: frets, a fiddle's fingers, a whistle's holes, or its name.

pub mod fiddle;
pub mod frets;
pub mod whistle;

use super::instrument::{Instrument, MANDOLIN};
use super::notation::Notation;

pub const MOST_STRINGS: usize = 8;
pub const OCTAVE: i32 = 12;

/// The open strings as they are written, in semitones above C0, from the bottom line of the tablature up.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Tuning {
    open: [u8; MOST_STRINGS],
    count: u8,
    /// It sounds an octave lower than a treble staff says.
    pub is_low: bool,
}

impl Tuning {
    /// An instrument that goes below the fiddle is written an octave higher than it sounds, as the guitar is.
    pub fn sounding(strings: &[u8]) -> Tuning {
        let is_low = strings.iter().any(|string| *string < MANDOLIN[0]);
        let mut open = [0; MOST_STRINGS];
        for (written, sounding) in open.iter_mut().zip(strings) {
            *written = sounding + if is_low { OCTAVE as u8 } else { 0 };
        }
        Tuning { open, count: strings.len().min(MOST_STRINGS) as u8, is_low }
    }

    pub fn strings(&self) -> &[u8] {
        &self.open[..usize::from(self.count)]
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Frets(Tuning),
    Fiddle,
    /// With its lowest note, as written.
    Whistle(u8),
    Names(Notation),
}

/// How one note is played.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fingering {
    /// On a fiddle, `fret` counts semitones.
    Stop {
        string: u8,
        fret: u8,
    },
    /// So many semitones over the whistle's lowest note.
    Holes(u8),
    Name,
    /// The instrument does not have it, or not together with the other notes.
    Unplayable,
}

impl Tab {
    pub const NAMES: [&str; 11] = [
        "none",
        "whistle",
        "whistle-c",
        "mandolin",
        "tenor-banjo",
        "guitar",
        "ukulele",
        "baritone-ukulele",
        "banjo",
        "fiddle",
        "names",
    ];

    /// Those that are no instrument of chord diagrams.
    pub fn named(name: &str) -> Option<Tab> {
        let name = name.trim().to_lowercase();
        Some(match name.as_str() {
            "whistle" | "tin-whistle" => Tab::Whistle(whistle::lowest_note("d")?),
            "fiddle" | "violin" => Tab::Fiddle,
            "names" => Tab::Names(Notation::English),
            "tenor-banjo" => Tab::Frets(Tuning::sounding(&MANDOLIN.map(|string| string - OCTAVE as u8))),
            _ => Tab::Whistle(whistle::lowest_note(name.strip_prefix("whistle-")?)?),
        })
    }

    pub fn of_instrument(instrument: &Instrument) -> Option<Tab> {
        match instrument {
            Instrument::Fretted(strings) => Some(Tab::Frets(Tuning::sounding(strings))),
            Instrument::Keyboard => None,
        }
    }
}
