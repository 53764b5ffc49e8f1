//! Instruments and their tunings.

use super::notation::Notation;
use super::pitch::{NoteName, Signs};

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Instrument {
    /// The open strings in semitones above C0, from left to right in a diagram.
    Fretted(Vec<u8>),
    Keyboard,
}

pub const GUITAR: [u8; 6] = [28, 33, 38, 43, 47, 52];
pub const UKULELE: [u8; 4] = [55, 48, 52, 57];
pub const BARITONE: [u8; 4] = [38, 43, 47, 52];
pub const MANDOLIN: [u8; 4] = [43, 50, 57, 64];
/// Open G; the short fifth string is not fretted in chords.
pub const BANJO: [u8; 4] = [38, 43, 47, 50];

impl Instrument {
    pub const NAMES: [&str; 6] = ["guitar", "ukulele", "baritone-ukulele", "mandolin", "banjo", "keyboard"];

    /// A name, or a tuning such as `D2 A2 D3 G3 A3 D4` or `D A D G A D`.
    pub fn parse(text: &str) -> Option<Instrument> {
        let strings: &[u8] = match text.to_ascii_lowercase().as_str() {
            "keyboard" | "piano" => return Some(Instrument::Keyboard),
            "guitar" => &GUITAR,
            "ukulele" | "uke" => &UKULELE,
            "baritone-ukulele" => &BARITONE,
            "mandolin" => &MANDOLIN,
            "banjo" => &BANJO,
            _ => return tuning(text).map(Instrument::Fretted),
        };
        Some(Instrument::Fretted(strings.to_vec()))
    }

    /// Such as `E2 A2 D3 G3 B3 E4`; empty for a keyboard.
    pub fn tuning_name(&self) -> String {
        let Instrument::Fretted(strings) = self else { return String::new() };
        let name = |string: &u8| format!("{}{}", string_name(*string), string / 12);
        strings.iter().map(name).collect::<Vec<_>>().join(" ")
    }
}

/// The note of an open string, without its octave.
pub fn string_name(semitones: u8) -> String {
    Notation::English.note_name(NoteName::of_pitch_class(semitones.into()).spelled_with(Signs::Sharps))
}

fn tuning(text: &str) -> Option<Vec<u8>> {
    let mut strings: Vec<u8> = Vec::new();
    for word in text.split([' ', ',']).filter(|word| !word.is_empty()) {
        let (note, length) = Notation::English.read_note(word)?;
        let class = note.pitch_class();
        strings.push(match (&word[length..], strings.last()) {
            ("", None) => 24 + class,
            ("", Some(&below)) => below + 1 + (class + 11 - below % 12) % 12,
            (octave, _) => 12 * octave.parse::<u8>().ok().filter(|&octave| octave < 9)? + class,
        });
        if strings.len() > 8 {
            return None;
        }
    }
    (strings.len() >= 3).then_some(strings)
}
