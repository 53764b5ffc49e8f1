//! The types that settings have, beyond numbers and text.

use crate::theory::pitch::NoteName;

/// An enum whose values a stylesheet names by a word.
pub trait Words: Copy + Sized + 'static {
    const WORDS: &'static [(&'static str, Self)];

    fn from_word(word: &str) -> Option<Self> {
        let word = word.trim().to_ascii_lowercase().replace("center", "centre").replace('_', "-");
        let word = word.replace("-flat", "b").replace('♭', "b");
        Self::WORDS.iter().find(|row| row.0 == word).map(|row| row.1)
    }
}

macro_rules! words {
    ($($name:ident { $first:ident = $first_word:literal $(, $variant:ident = $word:literal)* })*) => {$(
        #[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
        pub enum $name { #[default] $first, $($variant),* }

        impl Words for $name {
            const WORDS: &'static [(&'static str, Self)] = &[($first_word, Self::$first), $(($word, Self::$variant)),*];
        }
    )*};
}

words! {
    Align { Left = "left", Centre = "centre", Right = "right" }
    Sharing { Never = "never", Tunes = "tunes", Always = "always" }
    DiagramPlace { Auto = "auto", Bottom = "bottom", Top = "top", Side = "side", End = "end", None = "none" }
    ChordPlace { Above = "above", Inline = "inline" }
    LabelPlace { Above = "above", Margin = "margin" }
    MinorTonic { One = "1", Six = "6" }
    Recall { Cue = "cue", Full = "full" }
    VerseOrder { Cues = "cues", Full = "full", Stored = "stored" }
    Translations { SideBySide = "side-by-side", Interlinear = "interlinear" }
    Strictness { Auto = "auto", Strict = "strict", Loose = "loose" }
    Side { Auto = "auto", Above = "above", Below = "below" }
    Sort { None = "none", Title = "title", Number = "number" }
    Numbering { Auto = "auto", None = "none", Running = "running", Fixed = "fixed", Song = "song" }
    CreditPlace { Heading = "heading", Foot = "foot" }
    Pointer { Both = "both", Number = "number", Page = "page" }
    NumberPlace { Left = "left", Outer = "outer" }
    SetList { None = "false", First = "true", Only = "only" }
    Detail { Key = "key", Capo = "capo", Tempo = "tempo", Note = "note", Time = "time" }
    PitchedIn { C = "c", BFlat = "bb", EFlat = "eb", F = "f", A = "a", LowBFlat = "bb-tenor" }
    ClefChoice { AsWritten = "as-written", Treble = "treble", LowTreble = "treble-8", Alto = "alto", Tenor = "tenor", Bass = "bass" }
    Toggle { Auto = "auto", On = "true", Off = "false" }
    Index {
        Titles = "titles", FirstLines = "first-lines", Authors = "authors", Themes = "themes",
        Keys = "keys", Rhythms = "rhythms", Incipits = "incipits",
        Scripture = "scripture", Tunes = "tunes", Metres = "metres", Crib = "crib"
    }
}

impl PitchedIn {
    /// The note that sounds for a written C.
    pub fn note(self) -> Option<NoteName> {
        (self != PitchedIn::C).then(|| NoteName::of_pitch_class(-self.semitones()))
    }

    /// How much higher the instrument's notes are written than they sound.
    pub fn semitones(self) -> i32 {
        match self {
            PitchedIn::C => 0,
            PitchedIn::BFlat => 2,
            PitchedIn::A => 3,
            PitchedIn::F => 7,
            PitchedIn::EFlat => 9,
            PitchedIn::LowBFlat => 14,
        }
    }
}

impl Align {
    /// The share of the spare width that goes to the left.
    pub fn share(self) -> f32 {
        self as u8 as f32 / 2.0
    }
}

/// In points, upright.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Paper {
    pub width: f32,
    pub height: f32,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Capo {
    #[default]
    AsWritten,
    Easiest,
    Fret(u8),
}

/// A set of ABC field letters.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Fields(u64);

impl Fields {
    fn bit(letter: char) -> u64 {
        if letter.is_ascii_alphabetic() { 1 << (letter as u8 - b'A') } else { 0 }
    }

    pub fn has(self, letter: char) -> bool {
        self.0 & Fields::bit(letter) != 0
    }

    /// `None` unless all are letters.
    pub fn of(letters: &str) -> Option<Fields> {
        let add =
            |fields: Fields, letter: char| letter.is_ascii_alphabetic().then(|| Fields(fields.0 | Fields::bit(letter)));
        letters.chars().try_fold(Fields::default(), add)
    }

    pub fn with(self, more: Fields) -> Fields {
        Fields(self.0 | more.0)
    }

    pub fn without(self, fewer: Fields) -> Fields {
        Fields(self.0 & !fewer.0)
    }
}
