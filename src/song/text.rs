//! Text with looks, and lines of it with chords.

use std::ops::Range;
use std::sync::Arc;

use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::colour::Colour;
use crate::diagnostic::Place;
use crate::picture::Picture;
use crate::style::Role;

/// How a stretch of text differs from its surroundings.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Look {
    /// Another kind of text to take font, size and colour from.
    pub role: Option<Role>,
    pub font: Option<String>,
    pub bold: Option<bool>,
    pub italic: Option<bool>,
    /// In points.
    pub size: Option<f32>,
    pub scale: Option<f32>,
    /// Above the baseline, as a share of the size.
    pub rise: f32,
    pub colour: Option<Colour>,
    pub background: Option<Colour>,
    pub underlines: u8,
    pub overline: bool,
    pub strike: bool,
    /// OpenLyrics formatting tags, outermost first, whose looks the stylesheet gives.
    pub tags: Vec<String>,
    /// The address that it leads to.
    pub link: Option<Arc<str>>,
    /// Drawn in place of each character.
    pub inset: Option<Inset>,
}

/// An image within a line. It stands on the baseline.
#[derive(Debug, Clone, PartialEq)]
pub struct Inset {
    pub picture: Arc<Picture>,
    /// In points.
    pub width: f32,
}

impl Inset {
    /// Unicode's stand-in for an object in a text.
    pub const SIGN: &str = "\u{fffc}";
}

/// Composed Unicode, free of control characters but for tabs.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Text {
    pub plain: String,
    /// Each look holds from its byte offset up to the next.
    pub looks: Vec<(usize, Option<Arc<Look>>)>,
}

impl Text {
    pub fn push(&mut self, text: &str, look: Option<&Arc<Look>>) {
        if text.is_empty() {
            return;
        }
        if self.looks.last().and_then(|last| last.1.as_ref()) != look {
            self.looks.push((self.plain.len(), look.cloned()));
        }
        let visible = |c: &char| !c.is_control() && !matches!(c, '\u{feff}' | '\u{ad}') || *c == '\t';
        match text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            true => self.plain.push_str(text),
            false if is_nfc(text) => self.plain.extend(text.chars().filter(visible)),
            false => self.plain.extend(text.nfc().filter(visible)),
        }
    }

    pub fn push_plain(&mut self, text: &str) {
        self.push(text, None);
    }

    pub fn append(&mut self, other: &Text) {
        other.runs().for_each(|(_, run, look)| self.push(run, look));
    }

    pub fn styled(text: &str, look: Look) -> Text {
        let mut styled = Text::default();
        styled.push(text, Some(&Arc::new(look)));
        styled
    }

    pub fn in_role(text: &str, role: Role) -> Text {
        Text::styled(text, Look { role: Some(role), ..Look::default() })
    }

    pub fn join<'a>(parts: impl IntoIterator<Item = &'a Text>, separator: &str) -> Text {
        let mut joined = Text::default();
        for part in parts.into_iter().filter(|part| !part.is_blank()) {
            joined.push_plain(if joined.plain.is_empty() { "" } else { separator });
            joined.append(part);
        }
        joined
    }

    /// The stretches of one look, each with its offset.
    pub fn runs(&self) -> impl Iterator<Item = (usize, &str, Option<&Arc<Look>>)> {
        let starts = [(0, None)].into_iter().chain(self.looks.iter().map(|(start, look)| (*start, look.as_ref())));
        let ends = self.looks.iter().map(|(start, _)| *start).chain([self.plain.len()]);
        starts
            .zip(ends)
            .filter(|((start, _), end)| start < end)
            .map(|((start, look), end)| (start, &self.plain[start..end], look))
    }

    pub fn slice(&self, range: Range<usize>) -> Text {
        let mut part = Text::default();
        let first = self.looks.partition_point(|(start, _)| *start <= range.start);
        let (mut at, mut look) = (range.start, first.checked_sub(1).and_then(|index| self.looks[index].1.as_ref()));
        for (start, next) in self.looks[first..].iter().take_while(|(start, _)| *start < range.end) {
            part.push(&self.plain[at..*start], look);
            (at, look) = (*start, next.as_ref());
        }
        part.push(&self.plain[at..range.end], look);
        part
    }

    /// The same text as another kind, keeping its own looks on top.
    pub fn with_role(&self, role: Role) -> Text {
        let mut text = Text::default();
        for (_, run, look) in self.runs() {
            let look = look.map(|look| Look::clone(look)).unwrap_or_default();
            text.push(run, Some(&Arc::new(Look { role: look.role.or(Some(role)), ..look })));
        }
        text
    }

    /// Other words in the look that this text starts with.
    pub fn reworded(&self, words: &str) -> Text {
        let mut text = Text::default();
        text.push(words, self.runs().next().and_then(|(_, _, look)| look));
        text
    }

    /// Puts other texts in the place of byte ranges, which are in order and apart.
    pub fn replace(&mut self, edits: &[(Range<usize>, Text)]) {
        if !edits.is_empty() {
            let mut line = Line::from(std::mem::take(self));
            line.replace(edits);
            *self = line.text;
        }
    }

    pub fn is_plain(&self) -> bool {
        self.looks.is_empty()
    }

    pub fn trim_end(&mut self) {
        self.plain.truncate(self.plain.trim_end().len());
        let length = self.plain.len();
        while self.looks.pop_if(|(start, _)| *start >= length).is_some() {}
    }

    pub fn is_blank(&self) -> bool {
        self.plain.trim().is_empty()
    }
}

impl<S: AsRef<str>> From<S> for Text {
    fn from(plain: S) -> Text {
        let mut text = Text::default();
        text.push_plain(plain.as_ref());
        text
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MarkKind {
    /// As parsed, anything that may hold chords; once arranged, only what does.
    Chord,
    Annotation,
}

/// A chord or remark that belongs to a place in a line.
#[derive(Debug, Clone, PartialEq)]
pub struct Mark {
    /// A byte offset into the line's text.
    pub at: usize,
    pub text: Text,
    pub kind: MarkKind,
    /// What a capo makes the chord sound as, where both are printed.
    pub sounding: Option<Box<Text>>,
    pub place: Place,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Line {
    pub text: Text,
    /// In order of `at`.
    pub marks: Vec<Mark>,
    pub place: Place,
}

impl Line {
    pub fn mark(&mut self, text: Text, kind: MarkKind, place: Place) {
        self.marks.push(Mark { at: self.text.plain.len(), text, kind, sounding: None, place });
    }

    /// False for a line of only chords, bar lines and counts such as `(x2)`.
    pub fn has_words(&self) -> bool {
        let counts = self.text.plain.contains(|c: char| c.is_ascii_digit());
        self.text.plain.contains(|c: char| c.is_alphabetic() && !(counts && matches!(c, 'x' | 'X')))
    }

    pub fn is_blank(&self) -> bool {
        self.marks.is_empty() && self.text.is_blank()
    }

    pub fn trim_end(&mut self) {
        self.text.trim_end();
        let length = self.text.plain.len();
        self.marks.iter_mut().for_each(|mark| mark.at = mark.at.min(length));
    }

    /// Removes the byte ranges, which are in order and apart.
    pub fn remove(&mut self, ranges: &[Range<usize>]) {
        self.replace(&ranges.iter().map(|range| (range.clone(), Text::default())).collect::<Vec<_>>());
    }

    /// Puts other texts in the place of byte ranges, which are in order and apart. Marks keep their places.
    pub fn replace(&mut self, edits: &[(Range<usize>, Text)]) {
        if edits.is_empty() {
            return;
        }
        let mut kept = Text::default();
        let mut from = 0;
        let mut marks = self.marks.iter_mut().peekable();
        let end = self.text.plain.len();
        let tail = (end..end + 1, Text::default());
        for (range, replacement) in edits.iter().chain([&tail]) {
            while let Some(mark) = marks.next_if(|mark| mark.at < range.end) {
                mark.at = kept.plain.len() + mark.at.min(range.start) - from;
            }
            kept.append(&self.text.slice(from..range.start));
            kept.append(replacement);
            from = range.end;
        }
        // Joining pieces can compose a letter with an accent, which moves what follows.
        for mark in &mut self.marks {
            mark.at = kept.plain.floor_char_boundary(mark.at);
        }
        self.text = kept;
    }
}

impl From<Text> for Line {
    fn from(text: Text) -> Line {
        Line { text, ..Line::default() }
    }
}
