//! The fingerings of a six-hole whistle.

use super::OCTAVE;
use crate::theory::notation::Notation;

/// Two octaves.
pub const RANGE: i32 = 2 * OCTAVE;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Hole {
    Closed,
    Half,
    Open,
}

/// From the mouthpiece down, for each semitone of the first octave.
const FIRST_OCTAVE: [&str; 12] = [
    "XXXXXX", "XXXXXH", "XXXXXO", "XXXXHO", "XXXXOO", "XXXOOO", "XXHOOO", "XXOOOO", "XHOOOO", "XOOOOO", "OXXOOO",
    "OOOOOO",
];
/// The octave speaks better with the top hole open, and the high flat seventh has no reliable cross fingering.
const OVERBLOWN: [(u8, &str); 3] = [(12, "OXXXXX"), (22, "HOOOOO"), (24, "OXXXXX")];

/// As it is written: between the G under middle C and the F sharp over it.
pub fn lowest_note(key: &str) -> Option<u8> {
    const G3: u8 = 43;
    let mut letters = key.chars();
    let key: String = letters.next()?.to_uppercase().chain(letters).collect();
    let key = key.replace("-flat", "b").replace("-sharp", "#");
    let (note, _) = Notation::English.read_note(&key).filter(|(_, length)| *length == key.len())?;
    Some(G3 + (note.pitch_class() + 12 - G3 % 12) % 12)
}

/// The holes for so many semitones over the lowest note, and by how many octaves it is overblown.
pub fn holes(semitones: u8) -> (impl Iterator<Item = Hole>, u8) {
    let special = OVERBLOWN.iter().find(|row| row.0 == semitones).map(|row| row.1);
    let holes = special.unwrap_or(FIRST_OCTAVE[usize::from(semitones % 12)]).chars().map(|hole| match hole {
        'X' => Hole::Closed,
        'H' => Hole::Half,
        _ => Hole::Open,
    });
    (holes, semitones / 12)
}
