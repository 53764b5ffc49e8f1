//! Chord grids: bars and beats without words.

use super::text::{Mark, Text};
use crate::diagnostic::Place;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Grid {
    /// The cells a row is meant to have; 0 if the song does not say.
    pub cells: usize,
    pub rows: Vec<Row>,
    /// Otherwise its cells are only as wide as its chords need.
    pub fills_width: bool,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Row {
    pub place: Place,
    pub left: Text,
    pub tokens: Vec<Token>,
    pub right: Text,
    /// A row of strums that is drawn without its bar lines.
    pub bare: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Token {
    Bar(Bar),
    /// What shares one beat.
    Cell(Vec<Beat>),
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Bar {
    pub ends_repeat: bool,
    pub starts_repeat: bool,
    pub double: bool,
    pub last: bool,
    pub ending: Option<String>,
    /// The ending goes under the first ending of the row above.
    pub aligned: bool,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Beat {
    Empty,
    Chord(Mark),
    /// Play the chord again.
    Slash,
    /// Repeat the last one or two bars.
    Repeat(u8),
    Strum(Strum),
    /// Damp the strings without strumming.
    Damp,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Strum {
    pub up: bool,
    pub accent: bool,
    pub touch: Touch,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Touch {
    Plain,
    Arpeggio,
    Muted,
    Staccato,
}

impl Grid {
    pub fn marks(&self) -> impl Iterator<Item = &Mark> {
        let cells = self
            .rows
            .iter()
            .flat_map(|row| &row.tokens)
            .filter_map(|token| if let Token::Cell(beats) = token { Some(beats) } else { None });
        cells.flatten().filter_map(|beat| if let Beat::Chord(mark) = beat { Some(mark) } else { None })
    }

    pub fn marks_mut(&mut self) -> impl Iterator<Item = &mut Mark> {
        let tokens = self.rows.iter_mut().flat_map(|row| &mut row.tokens);
        let cells = tokens.filter_map(|token| if let Token::Cell(beats) = token { Some(beats) } else { None });
        cells.flatten().filter_map(|beat| if let Beat::Chord(mark) = beat { Some(mark) } else { None })
    }
}
