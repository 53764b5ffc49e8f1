//! Tablature in fixed width: shrunk, then wrapped at bar lines, never cut off.

use std::sync::Arc;

use super::block::Join;
use super::flow::Flow;
use super::text::baseline_in;
use crate::frame::{Content, Frame};
use crate::song::{Line, Look, Text};
use crate::style::Role;
use crate::theory::chord::typed_signs;

/// A character in its column, and whether it belongs to a chord.
type Row = Vec<(char, bool)>;

/// Writes the chords into the spaces that were left for them.
fn columns(line: &Line) -> Row {
    let (mut row, mut from, mut owed) = (Row::new(), 0, 0);
    let copy = |row: &mut Row, text: &str, owed: &mut usize| {
        // One space stays, so that a chord that grew cannot run into what follows.
        let spaces = (text.len() - text.trim_start_matches(' ').len()).saturating_sub(1).min(*owed);
        *owed -= spaces;
        row.extend(text[spaces..].chars().map(|c| (c, false)));
    };
    for mark in &line.marks {
        copy(&mut row, &line.text.plain[from..mark.at], &mut owed);
        let name = typed_signs(&mark.text.plain);
        row.extend(name.chars().map(|c| (c, true)));
        (from, owed) = (mark.at, owed + name.chars().count());
    }
    copy(&mut row, &line.text.plain[from..], &mut owed);
    while row.pop_if(|(c, _)| *c == ' ').is_some() {}
    row
}

fn is_string(row: &Row) -> bool {
    row.iter().take(200).filter(|(c, _)| *c == '-').count() >= 4
}

impl Flow<'_> {
    pub(super) fn tab(&mut self, lines: &[Line]) {
        self.come_to(lines.first().map(|line| line.place).unwrap_or_default());
        let rows: Vec<Row> = lines.iter().map(columns).collect();
        let (style, size) = (self.style().tab.clone(), self.style().size(Role::Tab));
        let character = self.pen().plain("0", Role::Tab).width();
        let longest = rows.iter().map(Vec::len).max().unwrap_or(0);
        let scale = (self.width() / (character * longest as f32)).clamp((style.least_size / size).min(1.0), 1.0);
        self.line_widths.extend(rows.iter().map(|row| 0.85 * character * row.len() as f32));
        let fitting = ((self.width() / (character * scale) + 0.01) as usize).max(4);
        self.space(self.style().comment.gap);
        for (index, staff) in rows.split(Vec::is_empty).filter(|staff| !staff.is_empty()).enumerate() {
            let strings: Vec<&Row> = staff.iter().filter(|row| is_string(row)).take(12).collect();
            let is_bar = |column: usize| {
                !strings.is_empty() && strings.iter().all(|row| row.get(column).is_some_and(|(c, _)| *c == '|'))
            };
            // The names of the strings, up to the first bar line, are repeated on every piece.
            let names = (0..6.min(fitting / 3)).find(|&column| is_bar(column)).map_or(0, |column| column + 1);
            let (mut start, mut rest): (usize, Vec<&Row>) = (0, staff.iter().collect());
            while !rest.is_empty() {
                let (prefix, end) =
                    (if start == 0 { 0 } else { names }, rest.iter().map(|row| row.len()).max().unwrap_or(0));
                let limit = start + fitting - prefix;
                let is_gap =
                    |column: usize| rest.iter().all(|row| row.get(column).is_none_or(|(c, _)| matches!(c, '-' | ' ')));
                let after = |found: Option<usize>| found.map(|column| column + 1);
                let stop = if end <= limit {
                    end
                } else {
                    after((start + names..limit).rfind(|&c| is_bar(c)))
                        .or(after((start + fitting / 2..limit).rfind(|&c| is_gap(c))))
                        .unwrap_or(limit)
                };
                if index > 0 || start > 0 {
                    self.space(size * scale * 0.8);
                    self.join(Join::Tolerable);
                }
                for row in &rest {
                    let lead = (0..prefix).map(|column| {
                        if is_string(row) { row.get(column).copied().unwrap_or((' ', false)) } else { (' ', false) }
                    });
                    self.tab_row(
                        &lead.chain(row[start..stop.min(row.len())].iter().copied()).collect::<Row>(),
                        scale,
                        style.line_spacing,
                    );
                }
                rest.retain(|row| row.len() > stop);
                start = stop;
            }
        }
        self.space(self.style().comment.gap);
    }

    fn tab_row(&mut self, row: &Row, scale: f32, spacing: f32) {
        let chord =
            Arc::new(Look { bold: Some(true), colour: Some(self.style().colour(Role::Chord)), ..Look::default() });
        let mut text = Text::default();
        for run in row.chunk_by(|a, b| a.1 == b.1) {
            text.push(&run.iter().map(|(c, _)| c).collect::<String>(), run[0].1.then_some(&chord));
        }
        let (shaped, mut frame) =
            (self.pen().scaled(scale).shape(&text, Role::Tab).within(self.width() + 0.1), Frame::default());
        let height = self.style().size(Role::Tab) * scale * spacing;
        let baseline = baseline_in(height, shaped.size);
        shaped.draw(&mut frame, 0.0, baseline);
        self.push_as(Content::Text(Role::Tab), frame, height, baseline);
    }
}
