//! Spelled notes and the intervals between them.

const SEMITONES: [i32; 7] = [0, 2, 4, 5, 7, 9, 11];
const LETTERS: [char; 7] = ['C', 'D', 'E', 'F', 'G', 'A', 'B'];

pub const LETTERS_IN_OCTAVE: i16 = 7;

/// For one or two of them.
pub fn octaves_in_words(octaves: i16) -> String {
    let distance = if octaves.abs() == 1 { "an octave" } else { "two octaves" };
    format!("{distance} {}", if octaves > 0 { "higher" } else { "lower" })
}

/// A note name without an octave.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct NoteName {
    /// 0 for C up to 6 for B.
    pub letter: u8,
    /// Semitones of sharpening; negative for flats.
    pub alter: i8,
}

/// Which of its two names a black key gets.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Signs {
    Sharps,
    Flats,
}

impl NoteName {
    /// So many semitones above C, with a flat where it needs a sign.
    pub fn of_pitch_class(semitones: i32) -> NoteName {
        // Seven semitones are a fifth, and seven fifths a semitone.
        NoteName::from_fifths(7 * semitones.rem_euclid(12)).spelled_with(Signs::Flats)
    }

    /// The same note as a white key if it is one, and else with the sign that is asked for.
    pub fn spelled_with(self, signs: Signs) -> NoteName {
        // Twelve fifths from F up to A♯, or from G♭ up to B.
        let lowest = if signs == Signs::Sharps { -1 } else { -6 };
        NoteName::from_fifths((self.fifths() - lowest).rem_euclid(12) + lowest)
    }

    pub fn natural(letter: char) -> Option<NoteName> {
        let letter = LETTERS.iter().position(|&known| known == letter.to_ascii_uppercase())?;
        Some(NoteName { letter: letter as u8, alter: 0 })
    }

    pub fn letter_char(self) -> char {
        LETTERS[usize::from(self.letter)]
    }

    /// 0 for C up to 11 for B.
    pub fn pitch_class(self) -> u8 {
        (SEMITONES[usize::from(self.letter)] + i32::from(self.alter)).rem_euclid(12) as u8
    }

    /// The place on the line of fifths: F is -1, C 0, G 1, F♯ 6.
    pub fn fifths(self) -> i32 {
        (i32::from(self.letter) * 2 + 1) % 7 - 1 + 7 * i32::from(self.alter)
    }

    pub fn from_fifths(fifths: i32) -> NoteName {
        NoteName { letter: (fifths * 4).rem_euclid(7) as u8, alter: (fifths + 1).div_euclid(7) as i8 }
    }

    pub fn shifted(self, by: Interval) -> NoteName {
        NoteName::from_fifths(self.fifths() + by.fifths)
    }
}

/// A spelled note in an octave.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pitch {
    /// Letters above C0: middle C is 28.
    pub step: i16,
    pub alter: i8,
    /// It lies a quarter tone over that: a half flat is a flat with this.
    pub quarter_up: bool,
}

impl Pitch {
    pub const fn new(step: i16, alter: i8) -> Pitch {
        Pitch { step, alter, quarter_up: false }
    }

    /// Altered by so many quarter tones.
    pub fn in_quarters(step: i16, quarters: i8) -> Pitch {
        Pitch { step, alter: quarters.div_euclid(2), quarter_up: quarters % 2 != 0 }
    }

    pub fn quarters(self) -> i8 {
        2 * self.alter + i8::from(self.quarter_up)
    }

    pub fn letter(self) -> usize {
        self.step.rem_euclid(7) as usize
    }

    /// Semitones above C0.
    pub fn semitones(self) -> i32 {
        12 * i32::from(self.step.div_euclid(7)) + SEMITONES[self.letter()] + i32::from(self.alter)
    }

    /// Moves by exactly the interval's semitones, on a neighbouring letter where a triple accidental would result.
    pub fn shifted(self, by: Interval) -> Pitch {
        let target = self.semitones() + by.semitones;
        let mut step = self.step + by.steps() as i16;
        loop {
            let alter = target - Pitch::new(step, 0).semitones();
            if alter.abs() <= 2 {
                return Pitch { step, alter: alter as i8, ..self };
            }
            step += alter.signum() as i16;
        }
    }
}

/// A distance in sound and in spelling.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Interval {
    pub semitones: i32,
    pub fifths: i32,
}

impl Interval {
    /// The distance in letters.
    pub fn steps(self) -> i32 {
        let octaves = (self.semitones - 7 * self.fifths) / 12;
        4 * self.fifths + 7 * octaves
    }

    /// The nearest way from one name to the other: at most six semitones up or five down.
    pub fn between(from: NoteName, to: NoteName) -> Interval {
        let fifths = to.fifths() - from.fifths();
        Interval { semitones: (7 * fifths + 5).rem_euclid(12) - 5, fifths }
    }
}
