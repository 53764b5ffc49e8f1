//! Text that is laid out in fixed columns: chords typed over their words, and tablature.

use super::Reader;
use crate::diagnostic::Place;
use crate::song::{Item, Line, MarkKind};
use crate::theory::chord::Chord;
use crate::theory::notation::Notation;

pub fn is_chord(word: &str) -> bool {
    let word = word.trim_end_matches('*');
    let word = word.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(word);
    word.starts_with(char::is_uppercase)
        && [Notation::English, Notation::German].iter().any(|&notation| Chord::parse(word, notation).is_some())
}

/// What may stand among chords: bar lines, beats, `N.C.`, `x2`, a remark in brackets.
fn is_filler(word: &str) -> bool {
    let counts = word.chars().all(|c| !c.is_alphabetic() || matches!(c, 'x' | 'X'));
    counts || matches!(word, "N.C." | "N.C" | "NC") || word.starts_with('(') && word.ends_with(')')
}

fn is_tablature(line: &str) -> bool {
    let dashes = line.matches('-').count();
    dashes >= 8 && dashes * 3 >= line.trim().len() && line.contains('|') && !line.contains('[')
}

fn expand_tabs(line: &str) -> String {
    let (mut expanded, mut column) = (String::with_capacity(line.len()), 0);
    for c in line.chars() {
        let width = if c == '\t' { 8 - column % 8 } else { 1 };
        expanded.extend(std::iter::repeat_n(if c == '\t' { ' ' } else { c }, width));
        column += width;
    }
    expanded
}

/// The words of a line, each with the column it starts in.
fn words(line: &str) -> impl Iterator<Item = (usize, &str)> {
    let placed =
        line.split(' ').scan(0, |next, word| Some((std::mem::replace(next, *next + word.chars().count() + 1), word)));
    placed.filter(|(_, word)| !word.is_empty())
}

impl Reader<'_> {
    fn is_chord_row(&self, line: &str) -> bool {
        let notation = self.context.style.arrange.source_notation;
        let is_chord =
            |word: &str| is_chord(word) || notation.is_some_and(|notation| Chord::parse(word, notation).is_some());
        let all_fit = !line.contains('[') && line.split_whitespace().all(|word| is_chord(word) || is_filler(word));
        // Among bracketed chords, a lone `A` or `Am` is more likely a word.
        all_fit
            && line.split_whitespace().filter(|word| is_chord(word)).count()
                > usize::from(self.habits.has_bracketed_chords && !line.contains('|'))
    }

    pub(super) fn read_plain(&mut self, line: &str) -> bool {
        if !is_tablature(line) {
            return self.read_chord_row(line, true);
        }
        let line = self.tab_line(line);
        match self.items().last_mut() {
            Some(Item::Tab(lines)) => lines.push(line),
            _ => self.push(Item::Tab(vec![line])),
        }
        true
    }

    /// With `over_words`, the chords go into the next line if that holds words.
    pub(super) fn read_chord_row(&mut self, row: &str, over_words: bool) -> bool {
        if !self.is_chord_row(row) {
            return false;
        }
        let (row, place) = (expand_tabs(row), self.place());
        let next = self.lines.get(self.next).copied().filter(|_| over_words).unwrap_or_default();
        if is_tablature(next) {
            let line = self.tab_line(&row);
            self.push(Item::Tab(vec![line]));
            return true;
        }
        let is_label = super::dialect::section_kind(next).is_some();
        let takes_chords = next.contains(char::is_alphabetic)
            && !next.starts_with('#')
            && !next.contains(['[', '{'])
            && !is_label
            && !self.is_chord_row(next);
        let mut line = Line { place, ..Line::default() };
        let lyric = if takes_chords { expand_tabs(next) } else { String::new() };
        let mut rest = lyric.as_str();
        let mut column = 0;
        for (start, word) in words(&row) {
            // Combining accents take no column of their own.
            let letters = rest.char_indices().filter(|(_, c)| !unicode_normalization::char::is_combining_mark(*c));
            let (before, after) = rest.split_at(letters.map(|(at, _)| at).nth(start - column).unwrap_or(rest.len()));
            line.text.push_plain(before);
            if after.is_empty() && !line.text.plain.ends_with(' ') && !line.is_blank() {
                line.text.push_plain(" ");
            }
            line.mark(word.into(), MarkKind::Chord, Place { column: start as u32 + 1, ..place });
            (rest, column) = (after, start);
        }
        line.text.push_plain(rest);
        self.next += usize::from(takes_chords);
        self.push(Item::Lyric(line));
        true
    }

    /// Chords in a tab keep their columns: brackets around them become spaces, and they are still transposed.
    pub(super) fn tab_line(&mut self, source: &str) -> Line {
        let (source, place) = (expand_tabs(source), self.place());
        let mut line = Line { place, ..Line::default() };
        let bare = self.is_chord_row(&source);
        for piece in source.split_inclusive(' ') {
            let word = piece.trim_end();
            let inner = word
                .strip_prefix('[')
                .and_then(|inner| inner.strip_suffix(']'))
                .filter(|inner| is_chord(inner) || is_filler(inner));
            match inner.or(bare.then_some(word)).filter(|chord| is_chord(chord) || chord.starts_with('N')) {
                Some(chord) => {
                    let padding = " ".repeat((word.len() - chord.len()) / 2);
                    line.text.push_plain(&padding);
                    line.mark(chord.into(), MarkKind::Chord, place);
                    line.text.push_plain(&" ".repeat(piece.chars().count() - padding.len()));
                }
                None => line.text.push_plain(piece),
            }
        }
        line
    }
}
