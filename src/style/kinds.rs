//! How each kind of setting is read from text.

use std::sync::Arc;

use super::values::{Capo, Fields, Paper, Words};
use crate::colour::Colour;
use crate::theory::chord::{Chord, Sound};
use crate::theory::key::Key;
use crate::theory::notation::Notation;

/// A value as it was written, which may go by the one that it replaces.
#[derive(Debug, Clone, PartialEq)]
pub enum Value<T> {
    Exactly(T),
    /// A percentage, as a factor.
    Share(f32),
    /// Members to put into a set, or to take out of it.
    With(T),
    Without(T),
}

impl<T> Value<T> {
    pub fn exact(&self) -> Option<&T> {
        if let Value::Exactly(value) = self { Some(value) } else { None }
    }
}

pub trait Kind<T: Clone> {
    fn read(&self, text: &str) -> Option<Value<T>>;

    /// What the value comes to in place of `current`; `None` if that is out of bounds.
    fn resolve(&self, value: &Value<T>, _current: &T) -> Option<T> {
        value.exact().cloned()
    }

    /// Completes "expected …".
    fn expected(&self) -> String;
}

const UNITS: [(&str, f32); 5] = [("mm", 72.0 / 25.4), ("cm", 72.0 / 2.54), ("in", 72.0), ("pt", 1.0), ("px", 0.75)];

/// In points, which a bare number is taken to be.
pub fn parse_length(text: &str) -> Option<f32> {
    let text = text.trim().to_ascii_lowercase();
    let (number, unit) =
        UNITS.iter().find_map(|(name, unit)| Some((text.strip_suffix(name)?, *unit))).unwrap_or((&text, 1.0));
    number.trim().parse::<f32>().ok().map(|number| number * unit).filter(|length| length.is_finite())
}

fn percentage(text: &str) -> Option<f32> {
    text.strip_suffix('%')?.trim().parse::<f32>().ok().map(|percent| percent / 100.0)
}

/// A length between two bounds in points, or a percentage of the current one.
pub struct Length(pub f32, pub f32);
pub const GAP: Length = Length(0.0, 720.0);
pub const RULE: Length = Length(0.0, 20.0);
pub const SIZE: Length = Length(2.0, 200.0);

impl Length {
    fn bounded(&self, length: f32) -> Option<f32> {
        (self.0..=self.1).contains(&length).then_some(length)
    }
}

impl Kind<f32> for Length {
    fn read(&self, text: &str) -> Option<Value<f32>> {
        percentage(text).map(Value::Share).or_else(|| self.bounded(parse_length(text)?).map(Value::Exactly))
    }
    fn resolve(&self, value: &Value<f32>, current: &f32) -> Option<f32> {
        if let Value::Share(share) = value { self.bounded(share * current) } else { value.exact().copied() }
    }
    fn expected(&self) -> String {
        format!("a length, {}pt to {}pt", self.0, self.1)
    }
}

pub struct Factor(pub f32, pub f32);

impl Kind<f32> for Factor {
    fn read(&self, text: &str) -> Option<Value<f32>> {
        percentage(text)
            .or_else(|| text.parse().ok())
            .filter(|value| (self.0..=self.1).contains(value))
            .map(Value::Exactly)
    }
    fn expected(&self) -> String {
        format!("a number, {} to {}", self.0, self.1)
    }
}

pub struct Whole(pub i32, pub i32);

impl<T: TryFrom<i32> + Clone> Kind<T> for Whole {
    fn read(&self, text: &str) -> Option<Value<T>> {
        text.parse()
            .ok()
            .filter(|value| (self.0..=self.1).contains(value))
            .and_then(|value| T::try_from(value).ok())
            .map(Value::Exactly)
    }
    fn expected(&self) -> String {
        format!("a whole number, {} to {}", self.0, self.1)
    }
}

/// A kind that needs no bounds: its reader and its description.
pub struct Plain<T>(fn(&str) -> Option<T>, &'static str);

impl<T: Clone> Kind<T> for Plain<T> {
    fn read(&self, text: &str) -> Option<Value<T>> {
        self.0(text).map(Value::Exactly)
    }
    fn expected(&self) -> String {
        self.1.into()
    }
}

pub const SWITCH: Plain<bool> = Plain(parse_switch, "true or false");
pub const TEXT: Plain<Arc<str>> = Plain(|text| Some(text.into()), "text");
pub const COLOUR: Plain<Colour> = Plain(Colour::parse, "a colour name or #rrggbb");
pub const PAPER: Plain<Paper> =
    Plain(parse_paper, "a3, a4, a5, a6, b5, letter, legal, half-letter, or WxH as in 6x9in");
pub const PER_SHEET: Plain<usize> = Plain(|text| text.parse().ok().filter(|n| matches!(n, 1 | 2 | 4)), "1, 2 or 4");
pub const SIGNATURE: Plain<usize> =
    Plain(|text| text.parse().ok().filter(|n| n % 4 == 0 && *n <= 400), "a multiple of 4, up to 400");
pub const CAPO: Plain<Capo> = Plain(parse_capo, "a fret from 0 to 11, auto or as-written");
pub const KEY: Plain<Arc<str>> = Plain(|text| is_key(text).then(|| text.into()), "a key such as G, Bb or F#m");
pub const CHORDS: Plain<Vec<Sound>> = Plain(parse_chords, "a list of chords, such as C, G7, F#m");
pub const ENCODING: Plain<Option<&encoding_rs::Encoding>> = Plain(
    |text| {
        if text == "auto" {
            Some(None)
        } else {
            encoding_rs::Encoding::for_label_no_replacement(text.as_bytes()).map(Some)
        }
    },
    "auto, or an encoding such as windows-1250",
);
pub const NOTATION: Plain<Option<Notation>> = Plain(
    |text| if text == "auto" { Some(None) } else { Notation::parse(text).map(Some) },
    "auto, english, english-b, german, dutch, hungarian, neolatin, nashville or roman",
);

pub fn parse_switch(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "true" | "yes" | "on" | "1" => Some(true),
        "false" | "no" | "off" | "0" => Some(false),
        _ => None,
    }
}

fn is_key(text: &str) -> bool {
    text.is_empty()
        || [Notation::English, Notation::German, Notation::Neolatin].iter().any(|&n| Key::parse(text, n).is_some())
}

fn parse_chords(text: &str) -> Option<Vec<Sound>> {
    let names = text.split([' ', ',']).filter(|name| !name.is_empty());
    names.map(|name| Some(Chord::parse(name, Notation::English)?.sound())).collect()
}

fn parse_capo(text: &str) -> Option<Capo> {
    match text {
        "as-written" => Some(Capo::AsWritten),
        "auto" => Some(Capo::Easiest),
        fret => fret.parse().ok().filter(|&fret| fret < 12).map(Capo::Fret),
    }
}

pub struct FieldLetters;

impl Kind<Fields> for FieldLetters {
    fn read(&self, text: &str) -> Option<Value<Fields>> {
        let fields = Fields::of(text.trim_start_matches(['+', '-']))?;
        Some(match text.chars().next() {
            Some('+') => Value::With(fields),
            Some('-') => Value::Without(fields),
            _ => Value::Exactly(fields),
        })
    }
    fn resolve(&self, value: &Value<Fields>, current: &Fields) -> Option<Fields> {
        match *value {
            Value::With(more) => Some(current.with(more)),
            Value::Without(fewer) => Some(current.without(fewer)),
            _ => value.exact().copied(),
        }
    }
    fn expected(&self) -> String {
        "ABC field letters; +X adds and -X removes".into()
    }
}

pub const PAPER_SIDE: Length = Length(144.0, 7200.0);

fn parse_paper(text: &str) -> Option<Paper> {
    let text = text.to_ascii_lowercase();
    let size = match text.as_str() {
        "a3" => "297x420mm",
        "a4" => "210x297mm",
        "a5" => "148x210mm",
        "a6" => "105x148mm",
        "b5" => "176x250mm",
        "letter" => "8.5x11in",
        "legal" => "8.5x14in",
        "half-letter" => "5.5x8.5in",
        other => other,
    };
    let (width, height) = size.split_once(['x', '×'])?;
    // One unit serves both sides; with none, the sides are in millimetres as paper sizes usually are.
    let unit =
        Some(height.trim_start_matches(|c: char| !c.is_alphabetic())).filter(|unit| !unit.is_empty()).unwrap_or("mm");
    let side = |side: &str| {
        PAPER_SIDE
            .bounded(parse_length(&format!("{side}{}", if side.ends_with(char::is_alphabetic) { "" } else { unit }))?)
    };
    Some(Paper { width: side(width)?, height: side(height)? })
}

/// One of the words of `T`.
pub struct Choice<T>(std::marker::PhantomData<T>);
/// Any number of them, separated by commas.
pub struct Choices<T>(std::marker::PhantomData<T>);

pub const fn choice<T>() -> Choice<T> {
    Choice(std::marker::PhantomData)
}

pub const fn choices<T>() -> Choices<T> {
    Choices(std::marker::PhantomData)
}

impl<T: Words> Kind<T> for Choice<T> {
    fn read(&self, text: &str) -> Option<Value<T>> {
        T::from_word(text).map(Value::Exactly)
    }
    fn expected(&self) -> String {
        format!("one of {}", T::WORDS.iter().map(|row| row.0).collect::<Vec<_>>().join(", "))
    }
}

impl<T: Words> Kind<Vec<T>> for Choices<T> {
    fn read(&self, text: &str) -> Option<Value<Vec<T>>> {
        text.split(',')
            .filter(|word| !word.trim().is_empty())
            .map(T::from_word)
            .collect::<Option<_>>()
            .map(Value::Exactly)
    }
    fn expected(&self) -> String {
        choice::<T>().expected().replacen("one", "a list", 1)
    }
}

/// An error says what was expected.
pub fn read<T: Clone>(kind: &impl Kind<T>, text: &str) -> Result<Value<T>, String> {
    kind.read(text).ok_or_else(|| kind.expected())
}

pub fn assign<T: Clone>(target: &mut T, kind: &impl Kind<T>, value: &Value<T>) -> Result<(), String> {
    *target = kind.resolve(value, target).ok_or_else(|| kind.expected())?;
    Ok(())
}
