//! Chords with no words under them: set on one row, well apart, and wrapped at bar lines.

use std::ops::Range;
use std::sync::Arc;

use super::flow::Flow;
use super::lyric::inline;
use super::paragraph::Paragraph;
use super::text::Shaped;
use crate::frame::{Content, Pt};
use crate::song::{Line, Look, Text};
use crate::style::Role;

/// What each gap between chords grows by, as a share of the size.
const GAP: f32 = 0.45;

/// The cells of each bar line with its repeat dots, but for one that opens the row.
fn bar_lines(shaped: &Shaped) -> Vec<Range<usize>> {
    let is_part = |code: char| matches!(code, '|' | ':');
    let mut lines = Vec::new();
    let mut start = 0;
    for run in shaped.cells.chunk_by(|a, b| is_part(a.code) && is_part(b.code)) {
        if start > 0 && run.iter().any(|cell| cell.code == '|') {
            lines.push(start..start + run.len());
        }
        start += run.len();
    }
    lines
}

/// Rows of at most `most` whole bars each, or `None` if a bar is too wide. A bar line at a break ends the one row and
/// starts the next.
fn rows_of_bars(shaped: &Shaped, lines: &[Range<usize>], most: usize, width: Pt) -> Option<Vec<Range<usize>>> {
    let is_stroke = |index: &usize| shaped.cells[*index].code == '|';
    let mut rows = Vec::new();
    let mut start = 0;
    let mut rest = lines;
    while rest.len() >= most || shaped.width_of(start..shaped.cells.len()) > width {
        let fitting = rest.iter().take(most).take_while(|line| shaped.width_of(start..line.end) <= width).count();
        let line = rest.get(fitting.checked_sub(1)?)?.clone();
        let last_stroke = line.clone().rfind(is_stroke)?;
        rows.push(start..last_stroke + 1);
        start = if last_stroke + 1 < line.end { line.clone().find(is_stroke)? } else { last_stroke };
        rest = &rest[fitting..];
    }
    rows.push(start..shaped.cells.len());
    Some(rows)
}

/// As few rows as the width allows, with the bars shared out evenly among them.
fn wrap_at_bars(shaped: &Shaped, width: Pt) -> Option<Vec<Range<usize>>> {
    /// Longer rows are wrapped like words, in linear time.
    const MOST_CELLS: usize = 2000;
    if shaped.cells.len() > MOST_CELLS {
        return None;
    }
    let mut lines = bar_lines(shaped);
    // What follows the closing bar line, such as `x2`, stays with it.
    let starts_bar =
        |line: &Range<usize>| shaped.cells[line.end..].iter().any(|cell| cell.code.is_uppercase() || cell.code == '%');
    lines.pop_if(|last| !starts_bar(last));
    let bars = lines.len() + 1;
    let fullest = rows_of_bars(shaped, &lines, bars, width)?;
    let even = rows_of_bars(shaped, &lines, bars.div_ceil(fullest.len()), width);
    Some(even.filter(|even| even.len() == fullest.len()).unwrap_or(fullest))
}

impl Flow<'_> {
    pub(super) fn chord_row(&mut self, line: &Line, plain: Paragraph) {
        let upright = Arc::new(Look { role: Some(Role::Annotation), italic: Some(false), ..Look::default() });
        let mut text = Text::default();
        for (_, run, look) in inline(line).runs() {
            text.push(run, look.or(Some(&upright)));
        }
        let mut shaped = self.pen().shape(&text, Role::Annotation);
        let mut after_space = true;
        for cell in &mut shaped.cells {
            let follows_space = std::mem::replace(&mut after_space, cell.is_space());
            cell.stretch = if cell.is_space() && !follows_space { GAP * shaped.size } else { 0.0 };
        }
        let wraps = shaped.width() > self.width();
        self.line_widths.push((self.left + shaped.width()) * self.scale());
        self.wrapped += usize::from(wraps);
        let (rows, height, baseline) = match wraps.then(|| wrap_at_bars(&shaped, self.width())).flatten() {
            Some(rows) => Paragraph { indent: 0.0, ..plain }.set_rows(shaped, rows, self.width()),
            None => plain.set(shaped, self.width()),
        };
        for mut row in rows {
            self.hang_number(&mut row, baseline);
            self.push_as(Content::LyricLine, row, height, baseline);
        }
    }
}
