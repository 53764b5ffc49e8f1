//! The systems of naming notes.

use super::pitch::{NoteName, Pitch};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Notation {
    #[default]
    English,
    /// English, but with H for B and B for B♭.
    EnglishB,
    German,
    Dutch,
    Hungarian,
    Neolatin,
    Nashville,
    Roman,
}

const SOLFEGE: [&str; 7] = ["Do", "Re", "Mi", "Fa", "Sol", "La", "Si"];
const NUMERALS: [&str; 7] = ["I", "II", "III", "IV", "V", "VI", "VII"];
const SIGNS: [(&str, i8); 8] = [("##", 2), ("𝄪", 2), ("𝄫", -2), ("bb", -2), ("#", 1), ("♯", 1), ("b", -1), ("♭", -1)];

impl Notation {
    pub const NAMES: [(&str, Notation); 8] = [
        ("english", Notation::English),
        ("english-b", Notation::EnglishB),
        ("german", Notation::German),
        ("dutch", Notation::Dutch),
        ("hungarian", Notation::Hungarian),
        ("neolatin", Notation::Neolatin),
        ("nashville", Notation::Nashville),
        ("roman", Notation::Roman),
    ];

    pub fn parse(name: &str) -> Option<Notation> {
        Notation::NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|row| row.1)
    }

    pub fn name(self) -> &'static str {
        Notation::NAMES[self as usize].0
    }

    pub fn uses_h(self) -> bool {
        matches!(self, Notation::EnglishB | Notation::German | Notation::Hungarian)
    }

    /// Whether notes are named by their degree in the key.
    pub fn is_relative(self) -> bool {
        matches!(self, Notation::Nashville | Notation::Roman)
    }

    /// The notation for what cannot be a degree: the key itself, and the names over diagrams.
    pub fn absolute(self) -> Notation {
        if self.is_relative() { Notation::English } else { self }
    }

    /// The note at the start of `text` and its length in bytes. Degrees are read as if in C.
    pub fn read_note(self, text: &str) -> Option<(NoteName, usize)> {
        if self.is_relative() {
            return self.read_degree(text);
        }
        let first = text.chars().next()?;
        let (mut name, mut length) = if self == Notation::Neolatin {
            let starts = |word: &&str| {
                first.is_uppercase() && text.get(..word.len()).is_some_and(|t| t.eq_ignore_ascii_case(word))
            };
            match SOLFEGE.iter().position(starts) {
                Some(letter) => (NoteName { letter: letter as u8, alter: 0 }, SOLFEGE[letter].len()),
                None => (text.starts_with("Ré").then_some(NoteName { letter: 1, alter: 0 })?, "Ré".len()),
            }
        } else if self.uses_h() && first.eq_ignore_ascii_case(&'H') {
            (NoteName { letter: 6, alter: 0 }, 1)
        } else {
            (NoteName::natural(first).filter(|_| first.is_uppercase() || self.uses_h())?, 1)
        };
        let (alter, signs) = self.read_accidental(name, &text[length..]);
        name.alter = if self.uses_h() && first.eq_ignore_ascii_case(&'B') && signs == 0 { -1 } else { alter };
        length += signs;
        Some((name, length))
    }

    fn read_accidental(self, name: NoteName, text: &str) -> (i8, usize) {
        if let Some((sign, alter)) = SIGNS.iter().find(|(sign, _)| text.starts_with(sign)) {
            return (*alter, sign.len());
        }
        if !self.uses_h() && self != Notation::Dutch {
            return (0, 0);
        }
        let syllables = [("iszisz", 2), ("isis", 2), ("eses", -2), ("isz", 1), ("esz", -1), ("is", 1), ("es", -1)];
        let after_vowel = [("sz", -1), ("s", -1)];
        let contracts = matches!(name.letter_char(), 'A' | 'E') && !text.starts_with("sus");
        let candidates = syllables.iter().chain(after_vowel.iter().filter(|_| contracts));
        candidates
            .into_iter()
            .find(|(word, _)| text.starts_with(word))
            .map_or((0, 0), |(word, alter)| (*alter, word.len()))
    }

    fn read_degree(self, text: &str) -> Option<(NoteName, usize)> {
        let (sign, alter) = SIGNS.iter().find(|(sign, _)| text.starts_with(sign)).copied().unwrap_or(("", 0));
        let rest = &text[sign.len()..];
        let (letter, length) = if self == Notation::Nashville {
            (rest.chars().next()?.to_digit(10).filter(|digit| (1..=7).contains(digit))? as usize - 1, 1)
        } else {
            let length = rest.bytes().take_while(|b| b"IViv".contains(b)).count();
            (NUMERALS.iter().position(|numeral| numeral.eq_ignore_ascii_case(&rest[..length]))?, length)
        };
        Some((NoteName { letter: letter as u8, alter }, sign.len() + length))
    }

    /// The name with real signs. For a degree, `note` is taken to be in C.
    /// Without its octave; an arrow stands for a quarter tone.
    pub fn pitch_name(self, pitch: Pitch) -> String {
        let name = self.note_name(NoteName { letter: pitch.letter() as u8, alter: pitch.alter });
        format!("{name}{}", if pitch.quarter_up { "↑" } else { "" })
    }

    pub fn note_name(self, note: NoteName) -> String {
        let sign = match note.alter {
            0 => "",
            1 => "♯",
            -1 => "♭",
            2.. => "𝄪",
            _ => "𝄫",
        };
        let is_b = note.letter == 6;
        if self.uses_h() && is_b && note.alter == -1 {
            return "B".into();
        }
        let letter = if self.uses_h() && is_b { 'H' } else { note.letter_char() };
        let index = usize::from(note.letter);
        match self {
            Notation::English | Notation::EnglishB => format!("{letter}{sign}"),
            Notation::Neolatin => format!("{}{sign}", SOLFEGE[index]),
            Notation::Nashville => format!("{sign}{}", index + 1),
            Notation::Roman => format!("{sign}{}", NUMERALS[index]),
            Notation::German | Notation::Dutch | Notation::Hungarian => {
                let syllable = format!(
                    "{}{}",
                    if note.alter > 0 { "is" } else { "es" },
                    if self == Notation::Hungarian { "z" } else { "" }
                );
                let ending = syllable.repeat(usize::from(note.alter.unsigned_abs()));
                let contracted = note.alter < 0 && matches!(letter, 'A' | 'E');
                format!("{letter}{}", &ending[usize::from(contracted)..])
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_follow_the_openlyrics_table() {
        for row in [
            "E♭ E♭ Es Es Esz Mi♭",
            "B♭ B B Bes B Si♭",
            "B H H B H Si",
            "F♯ F♯ Fis Fis Fisz Fa♯",
            "B♯ H♯ His Bis Hisz Si♯",
        ] {
            let names: Vec<_> = row.split(' ').collect();
            let note = Notation::English.read_note(names[0]).unwrap().0;
            for (name, (_, notation)) in names.iter().zip(Notation::NAMES) {
                assert_eq!(notation.note_name(note), *name);
                assert_eq!(notation.read_note(name), Some((note, name.len())));
            }
        }
    }
}
