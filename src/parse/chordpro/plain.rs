//! Text that is laid out in fixed columns: chords typed over their words, and tablature.

use super::Reader;
use super::markup::without_tags;
use crate::guess::{self, CellKind, Guess, Row, is_count};
use crate::parse::rows::{expand_tabs, row_alone, row_over_words};
use crate::song::{Item, Line, MarkKind, SectionKind};

impl Reader<'_> {
    /// Whether the line so many after the one being read is tablature.
    fn is_tablature(&self, ahead: usize) -> bool {
        let line = |index: Option<usize>| index.and_then(|index| self.lines.get(index)).copied().unwrap_or_default();
        let index = self.next - 1 + ahead;
        guess::is_tablature(line(Some(index)), [line(index.checked_sub(1)), line(Some(index + 1))])
    }

    pub(super) fn read_plain(&mut self, line: &str) -> bool {
        if !self.is_tablature(0) || self.lines[self.next - 1] != line {
            return self.read_chord_row(line, true);
        }
        let string = self.tab_line(line);
        if let Some(Item::Tab(lines)) = self.items().last_mut() {
            lines.push(string);
        } else {
            self.guessed(Guess::Tablature, line);
            self.push(Item::Tab(vec![string]));
        }
        true
    }

    /// Whether the line so many after the next is words without chords of their own.
    fn is_bare_words(&self, ahead: usize) -> bool {
        let line = self.line_ahead(ahead);
        let has_chord = || line.split('[').skip(1).any(|after| !is_count(after.split(']').next().unwrap_or_default()));
        let is_label =
            || guess::label(line.trim(), false, self.habits.notation).is_some() || guess::section_kind(line).is_some();
        Line::from(crate::song::Text::from(line)).has_words()
            && !line.starts_with('#')
            && !line.contains('{')
            && !line.ends_with("_BREAK")
            && !has_chord()
            && !is_label()
            && !self.is_tablature(ahead + 1)
            && guess::fact(line.trim()).is_none()
            && guess::chord_row(line, self.habits.notation).is_none_or(|row| row.could_be_sung)
    }

    /// How many lines after the next the words for a row of chords are. Pasted pages may have an empty line between.
    fn words_for(&self, row: &Row, source: &str) -> Option<usize> {
        if self.is_bare_words(0) {
            let is_second_row = !row.is_spaced && guess::chord_row(self.line_ahead(0), self.habits.notation).is_some();
            return (!is_second_row).then_some(0);
        }
        let kind = self.section.as_ref().map_or(SectionKind::Verse, |open| open.section.kind);
        let is_sung =
            matches!(kind, SectionKind::Verse | SectionKind::Chorus | SectionKind::PreChorus | SectionKind::Bridge);
        let is_within_words = row.cells.last()?.range.start < self.line_ahead(1).len() && source.len() > 1;
        let is_double_spaced = is_sung && row.is_spaced && !row.has_bars() && !self.habits.has_bracketed_chords;
        (is_double_spaced && is_within_words && self.line_ahead(0).is_empty() && self.is_bare_words(1)).then_some(1)
    }

    /// With `over_words`, the chords go into the next line if that holds words.
    pub(super) fn read_chord_row(&mut self, source: &str, over_words: bool) -> bool {
        if source.contains('[') {
            return self.read_mixed_row(source);
        }
        let source = expand_tabs(&without_tags(source));
        let Some(row) = guess::chord_row(&source, self.habits.notation) else { return false };
        if self.next > 1 && guess::is_strum_pattern(&source, self.lines[self.next - 2]) {
            return false;
        }
        let words = self.words_for(&row, &source).filter(|_| over_words);
        let is_over_tablature = over_words && self.is_tablature(1);
        // Among bracketed chords, a lone `A` or `B` is more likely a word or the name of a part.
        let is_placed = is_over_tablature || words.is_some() && row.is_spaced || !over_words;
        if row.is_one_letter && self.habits.has_bracketed_chords && !is_placed {
            return false;
        }
        self.guessed(Guess::ChordRow, &source);
        let item = match words {
            _ if is_over_tablature => Item::Tab(vec![self.tab_line(&source)]),
            Some(ahead) => {
                let line = row_over_words(&source, &row, &expand_tabs(self.line_ahead(ahead)), self.place());
                self.next += ahead + 1;
                Item::Lyric(line)
            }
            None => Item::Lyric(row_alone(&source, &row, self.place())),
        };
        self.push(item);
        true
    }

    /// A row in which only some of the chords are in brackets, as in `| G . | [D/E] . |`, or only a count is.
    fn read_mixed_row(&mut self, source: &str) -> bool {
        let is_counted = source.split(['[', ']']).skip(1).step_by(2).all(is_count);
        if !is_counted && !source.contains('|') {
            return false;
        }
        let outside: String = source.split(['[', ']']).step_by(2).collect();
        let is_row = |row: Row| {
            is_counted
                || row.has_bars() && !source.split(']').skip(1).any(|after| after.starts_with(char::is_alphabetic))
        };
        if source.contains("[*") || !guess::chord_row(&outside, self.habits.notation).is_some_and(is_row) {
            return false;
        }
        self.read_chord_row(&source.replace(['[', ']'], " "), is_counted)
    }

    /// Chords in a tab keep their columns. Those of a row become marks here; arranging finds any among words.
    pub(super) fn tab_line(&mut self, source: &str) -> Line {
        let source = expand_tabs(source);
        let mut line = Line { place: self.place(), ..Line::default() };
        let row = guess::chord_row(&source, self.habits.notation)
            .filter(|_| !guess::is_string(&source) && !source.contains('['));
        let mut from = 0;
        for cell in row.iter().flat_map(|row| &row.cells).filter(|cell| cell.kind == CellKind::Chords) {
            let name = &source[cell.range.clone()];
            line.text.push_plain(&source[from..cell.range.start]);
            line.mark(name.into(), MarkKind::Chord, line.place);
            line.text.push_plain(&" ".repeat(name.chars().count()));
            from = cell.range.end;
        }
        line.text.push_plain(&source[from..]);
        line
    }
}
