//! Reading chord names, moving them and naming them.

use super::key::Key;
use super::notation::Notation;
use super::pitch::{Interval, NoteName};
use super::quality::{Quality, Tones};

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Chord {
    pub root: NoteName,
    /// As typed.
    pub suffix: String,
    pub quality: Quality,
    pub bass: Option<NoteName>,
    /// Minor by its small letter alone, as German `a` or Roman `vi`.
    pub small: bool,
    /// Only a change of bass, as in `/F#`.
    pub bass_only: bool,
}

/// What a chord sounds, whatever it is called.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sound {
    pub root: u8,
    pub quality: Quality,
    pub bass: Option<u8>,
}

impl Sound {
    /// Whether one shape serves for both.
    pub fn is_like(self, other: Sound) -> bool {
        (self.root, self.quality.tones, self.bass) == (other.root, other.quality.tones, other.bass)
    }

    /// Every pitch class that may sound.
    pub fn tones(self) -> Tones {
        self.quality.tones.above(self.root).with(self.bass.unwrap_or(self.root))
    }
}

impl Chord {
    /// The chord at the start of `text`, and its length in bytes.
    pub fn read(text: &str, notation: Notation) -> Option<(Chord, usize)> {
        let (root, start) = notation.read_note(text)?;
        let (mut quality, suffix_length) = Quality::read(&text[start..]);
        let suffix = &text[start..start + suffix_length];
        let lower_case = text.trim_start_matches(['b', '#', '♭', '♯']).starts_with(['i', 'v']);
        let small = if notation == Notation::Roman {
            lower_case
        } else {
            notation.uses_h() && text.starts_with(char::is_lowercase)
        };
        let small = small && !quality.is_minor();
        if small {
            quality = Quality::read(&format!("m{suffix}")).0;
        }
        let mut length = start + suffix_length;
        let bass = text[length..].strip_prefix('/').and_then(|rest| read_bass(rest, notation));
        length += bass.map_or(0, |(_, bass_length)| 1 + bass_length);
        Some((Chord { root, suffix: suffix.into(), quality, bass: bass.map(|b| b.0), small, bass_only: false }, length))
    }

    /// Reads a text that is one chord and nothing else.
    pub fn parse(text: &str, notation: Notation) -> Option<Chord> {
        Chord::read(text, notation).filter(|(_, length)| *length == text.len()).map(|(chord, _)| chord)
    }

    /// Reads a text that is only a change of bass, such as `/F#`.
    pub fn parse_bass(text: &str, notation: Notation) -> Option<Chord> {
        let note = text.strip_prefix('/')?;
        let (root, _) = read_bass(note, notation).filter(|(_, length)| *length == note.len())?;
        let quality = Quality::read("").0;
        Some(Chord { root, suffix: String::new(), quality, bass: None, small: false, bass_only: true })
    }

    pub fn sound(&self) -> Sound {
        let root = self.root.pitch_class();
        Sound { root, quality: self.quality, bass: self.bass.map(NoteName::pitch_class).filter(|&bass| bass != root) }
    }

    /// Moved by an interval, and spelled as a player in `key` expects.
    pub fn shifted(&self, by: Interval, key: Key) -> Chord {
        if by.fifths == 0 {
            return self.clone();
        }
        let spell = |note: NoteName, leading: bool| {
            let (home, mut fifths) = (key.fifths(), note.fifths() + by.fifths);
            // Raised notes are usual in the bass and under diminished chords, lowered ones elsewhere.
            let sharpest = if leading { 9 } else { 7 };
            while fifths - home > sharpest {
                fifths -= 12;
            }
            while fifths - home < -6 {
                fifths += 12;
            }
            let in_key = (-1..=5).contains(&(fifths - home)) && NoteName::from_fifths(fifths).alter.abs() < 2;
            // Outside the key, C♭, F♭, E♯, B♯ and double signs only puzzle.
            while !in_key && !(-6..=10).contains(&fifths) {
                fifths -= 12 * fifths.signum();
            }
            NoteName::from_fifths(fifths)
        };
        let root = spell(self.root, self.quality.is_diminished() || self.bass_only);
        Chord { root, bass: self.bass.map(|bass| spell(bass, true)), ..self.clone() }
    }

    /// The printed name, with real sharps and flats. Degrees are counted from the tonic of `key`.
    pub fn name(&self, notation: Notation, key: Key) -> String {
        let from = if notation.is_relative() { key.tonic.fifths() } else { 0 };
        let note = |note: NoteName| notation.note_name(NoteName::from_fifths(note.fifths() - from));
        let (mut root, mut suffix) = (note(self.root), real_signs(&self.suffix));
        if notation == Notation::Roman && self.quality.is_minor() {
            root = root.to_lowercase();
            if let Some(rest) = ["min", "mi", "m", "-"].iter().find_map(|minor| suffix.strip_prefix(minor)) {
                suffix = rest.into();
            }
        } else if self.small && notation.uses_h() {
            root = root.to_lowercase();
        } else if self.small {
            suffix.insert(0, 'm');
        }
        // `57` would be unreadable as the seventh chord on the fifth degree.
        if notation == Notation::Nashville && suffix.starts_with(|c: char| c.is_ascii_digit()) {
            suffix = format!("({suffix})");
        }
        let slash = if self.bass_only { "/" } else { "" };
        match self.bass {
            Some(bass) => format!("{slash}{root}{suffix}/{}", note(bass)),
            None => format!("{slash}{root}{suffix}"),
        }
    }
}

/// ABC allows a small letter in the bass.
fn read_bass(text: &str, notation: Notation) -> Option<(NoteName, usize)> {
    notation.read_note(text).or_else(|| {
        let name = NoteName::natural(text.chars().next()?).filter(|_| notation == Notation::English)?;
        let alter = i8::from(text[1..].starts_with(['#', '+'])) - i8::from(text[1..].starts_with(['b', '-']));
        Some((NoteName { alter, ..name }, 1 + usize::from(alter != 0)))
    })
}

/// With `#` and `b`, where real sharps and flats are not wanted.
pub fn typed_signs(name: &str) -> String {
    name.replace('♯', "#").replace('♭', "b")
}

pub fn real_signs(suffix: &str) -> String {
    let signs = suffix.chars().map(|c| match c {
        '#' => '♯',
        'b' => '♭',
        // OpenLyrics borrows two Tifinagh letters that look like these.
        'ⵁ' | '∅' => 'ø',
        'ⵔ' => '°',
        '△' | '∆' => 'Δ',
        other => other,
    });
    signs.collect()
}
