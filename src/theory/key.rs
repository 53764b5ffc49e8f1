//! Keys and modes.

use super::notation::Notation;
use super::pitch::{Interval, NoteName};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Mode {
    #[default]
    Major,
    Minor,
    Dorian,
    Phrygian,
    Lydian,
    Mixolydian,
    Locrian,
}

/// Each mode's names, and how many fifths its signature lies from that of the major key on the same note.
const MODES: [(Mode, &str, i32); 9] = [
    (Mode::Major, "major", 0),
    (Mode::Minor, "minor", -3),
    (Mode::Dorian, "dorian", -2),
    (Mode::Phrygian, "phrygian", -4),
    (Mode::Lydian, "lydian", 1),
    (Mode::Mixolydian, "mixolydian", -1),
    (Mode::Locrian, "locrian", -5),
    (Mode::Major, "ionian", 0),
    (Mode::Minor, "aeolian", -3),
];

impl Mode {
    /// Only the first three letters count, in any case; `m` alone is minor.
    pub fn parse(word: &str) -> Option<Mode> {
        match word {
            "" | "M" => Some(Mode::Major),
            "m" | "-" | "mi" | "moll" => Some(Mode::Minor),
            "dur" | "Dur" => Some(Mode::Major),
            _ => MODES
                .iter()
                .find(|row| word.get(..3).is_some_and(|w| row.1[..3].eq_ignore_ascii_case(w)))
                .map(|row| row.0),
        }
    }

    fn row(self) -> (Mode, &'static str, i32) {
        MODES[self as usize]
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Key {
    pub tonic: NoteName,
    pub mode: Mode,
}

impl Key {
    /// Reads `G`, `F#m`, `Bb minor` or `A dorian`.
    pub fn parse(text: &str, notation: Notation) -> Option<Key> {
        let text = text.trim();
        let first = text.chars().next()?;
        let capitalised = format!("{}{}", first.to_ascii_uppercase(), &text[first.len_utf8()..]);
        let (tonic, length) = notation.read_note(&capitalised)?;
        let word = capitalised[length..].trim();
        let small_minor = word.is_empty() && first.is_lowercase() && notation.uses_h();
        Some(Key { tonic, mode: if small_minor { Mode::Minor } else { Mode::parse(word)? } })
    }

    /// Sharps in the signature; negative for flats.
    pub fn fifths(self) -> i32 {
        self.tonic.fifths() + self.mode.row().2
    }

    /// The alteration of each letter, from C.
    pub fn alters(self) -> [i8; 7] {
        let mut alters = [0; 7];
        for name in (-1..6).map(|offset| NoteName::from_fifths(self.fifths() + offset)) {
            alters[usize::from(name.letter)] = name.alter;
        }
        alters
    }

    /// The spelling of a move by `semitones` that leads to the simplest signature.
    pub fn interval(self, semitones: i32) -> Interval {
        if semitones % 12 == 0 {
            return Interval { semitones, fifths: 0 };
        }
        // With six accidentals either way, players expect F♯ major but E♭ minor.
        let lowest = if self.mode == Mode::Minor { -6 } else { -5 };
        let target = (self.fifths() + 7 * semitones - lowest).rem_euclid(12) + lowest;
        Interval { semitones, fifths: target - self.fifths() }
    }

    pub fn shifted(self, by: Interval) -> Key {
        Key { tonic: self.tonic.shifted(by), ..self }
    }

    /// The way to `target`. A major song asked for in a minor key goes to its relative major, as the mode cannot change.
    pub fn interval_to(self, target: Key) -> Interval {
        let relative = matches!((self.mode, target.mode), (Mode::Major, Mode::Minor));
        let tonic = if relative { NoteName::from_fifths(target.fifths()) } else { target.tonic };
        Interval::between(self.tonic, tonic)
    }

    pub fn name(self, notation: Notation) -> String {
        let tonic = notation.note_name(self.tonic);
        match self.mode {
            Mode::Major => tonic,
            Mode::Minor => tonic + "m",
            mode => format!("{tonic} {}", mode.row().1),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn key(text: &str) -> Key {
        Key::parse(text, Notation::English).unwrap()
    }

    #[test]
    fn modes_share_signatures_as_in_the_abc_table() {
        for name in ["E", "C#m", "BMix", "F#Dor", "G#Phr", "ALyd", "D#Loc", "E ionian", "C# aeolian"] {
            assert_eq!(key(name).fifths(), 4, "{name}");
        }
        assert_eq!(key("Bb").alters(), [0, 0, -1, 0, 0, 0, -1]);
    }

    #[test]
    fn transposed_keys_take_the_simplest_signature() {
        for (from, by, to) in [("C", 1, "D♭"), ("G", 3, "B♭"), ("C", 6, "F♯"), ("Am", 6, "E♭m"), ("Am", 4, "C♯m")]
        {
            assert_eq!(key(from).shifted(key(from).interval(by)).name(Notation::English), to);
        }
    }
}
