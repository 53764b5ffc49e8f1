//! Places in a text that only arranging can fill. Each is one of Unicode's noncharacters, which no song holds.

use super::Text;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Blank {
    /// The key of the chords as they are printed.
    PrintedKey,
    SoundingKey,
    /// The song's place in the book, from 1.
    SongIndex,
    Tuning,
    /// Of a chord whose name has a format.
    Root,
    Bass,
}

const ALL: [Blank; 6] =
    [Blank::PrintedKey, Blank::SoundingKey, Blank::SongIndex, Blank::Tuning, Blank::Root, Blank::Bass];
const SIGNS: [char; 6] = ['\u{fdd0}', '\u{fdd1}', '\u{fdd2}', '\u{fdd3}', '\u{fdd4}', '\u{fdd5}'];

impl Blank {
    pub fn sign(self) -> char {
        SIGNS[self as usize]
    }

    /// What to put in the place of each blank in a text.
    pub fn edits(text: &Text, value: impl Fn(Blank) -> String) -> Vec<(std::ops::Range<usize>, Text)> {
        if text.plain.is_ascii() {
            return Vec::new();
        }
        let edits = text.plain.char_indices().filter_map(|(at, c)| {
            let blank = ALL[SIGNS.iter().position(|&sign| sign == c)?];
            let range = at..at + c.len_utf8();
            Some((range.clone(), text.slice(range).reworded(&value(blank))))
        });
        edits.collect()
    }
}
