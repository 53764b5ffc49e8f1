//! Rows of chords that are typed in fixed columns over their words.

use crate::diagnostic::Place;
use crate::guess::{CellKind, Row};
use crate::song::{Line, MarkKind};

const TAB_STOP: usize = 8;

pub fn expand_tabs(line: &str) -> String {
    let mut expanded = String::with_capacity(line.len());
    let mut column = 0;
    for c in line.chars() {
        let width = if c == '\t' { TAB_STOP - column % TAB_STOP } else { 1 };
        expanded.extend(std::iter::repeat_n(if c == '\t' { ' ' } else { c }, width));
        column += width;
    }
    expanded
}

fn mark_kind(cell: CellKind) -> MarkKind {
    if cell == CellKind::Chords { MarkKind::Chord } else { MarkKind::Annotation }
}

/// A row that has no words under it: its bar lines and beats are the line's text.
pub fn row_alone(source: &str, row: &Row, place: Place) -> Line {
    let mut line = Line { place, ..Line::default() };
    let mut columns = super::Columns::new(source, place);
    for (index, cell) in row.cells.iter().enumerate() {
        let text = &source[cell.range.clone()];
        line.text.push_plain(if index == 0 { "" } else { " " });
        if matches!(cell.kind, CellKind::BarLine | CellKind::Signs) && text != "x" && text != "X" {
            line.text.push_plain(text);
        } else {
            line.mark(text.into(), mark_kind(cell.kind), columns.over(cell.range.clone()));
        }
    }
    line
}

/// Puts each cell of a row over the letter in its column.
pub fn row_over_words(source: &str, row: &Row, words: &str, place: Place) -> Line {
    let mut line = Line { place: Place::line(place.line + 1), ..Line::default() };
    let mut columns = super::Columns::new(source, place);
    let mut rest = words;
    let mut column = place.column;
    // A bar line that touches a chord goes over the same syllable.
    for cells in row.cells.chunk_by(|a, b| a.range.end == b.range.start) {
        let place = columns.over(cells[0].range.start..cells[cells.len() - 1].range.end);
        // Combining accents take no column of their own.
        let mut letters = rest.char_indices().filter(|(_, c)| !unicode_normalization::char::is_combining_mark(*c));
        let end = letters.nth((place.column - column) as usize).map_or(rest.len(), |(at, _)| at);
        line.text.push_plain(&rest[..end]);
        rest = &rest[end..];
        column = place.column;
        if rest.is_empty() && !line.text.plain.ends_with(' ') && !line.is_blank() {
            line.text.push_plain(" ");
        }
        let kind = cells.iter().map(|cell| cell.kind).find(|kind| *kind == CellKind::Chords).unwrap_or(cells[0].kind);
        line.mark(source[cells[0].range.start..cells[cells.len() - 1].range.end].into(), mark_kind(kind), place);
    }
    line.text.push_plain(rest);
    line
}
