//! The verses under a tune: a centred block, or two where they fit.

use super::block::Join;
use super::flow::Flow;
use super::paragraph::Paragraph;
use crate::frame::{Content, Frame, Pt};
use crate::guess;
use crate::song::Text;
use crate::style::{Align, Role};

/// The margin for numbers, and the least room between two columns, in sizes of the type.
const HANG: f32 = 1.6;
const LEAST_BETWEEN: f32 = 0.6;
/// More lines than this would make columns higher than a page.
const MOST_IN_COLUMNS: usize = 80;

/// Where a line's words start, after its number.
fn after_number(line: &Text) -> Option<usize> {
    guess::verse_number(&line.plain).map(|(_, words)| words)
}

#[derive(Clone, Copy)]
struct Measure {
    hang: Pt,
    widest: Pt,
}

impl Flow<'_> {
    pub(super) fn verses(&mut self, lines: &[Text]) {
        let verses: Vec<&[Text]> = lines
            .split(Text::is_blank)
            .flat_map(|lines| lines.chunk_by(|_, next| after_number(next).is_none()))
            .collect();
        let has_numbers = verses.iter().any(|verse| after_number(&verse[0]).is_some());
        let hang = if has_numbers { HANG * self.style().size(Role::Words) } else { 0.0 };
        let all = self.measure_verses(&verses, hang);
        self.space(self.style().tune.words_gap);
        // Verses in pairs can go on over the page.
        let is_paired = self.style().page.run_on || lines.len() > MOST_IN_COLUMNS;
        let fit = self.width() / 2.0 / (all.widest + LEAST_BETWEEN * self.style().size(Role::Words));
        let least = if self.style().page.run_on { 1.0 - self.style().song.tighten } else { 1.0 };
        if fit < least || verses.len() < 2 {
            return self.verse_column(&verses, all);
        }
        let factor = fit.min(1.0);
        self.scoped(|flow| {
            flow.scale_text(Role::Words, factor);
            flow.verse_columns(&verses, Measure { hang: hang * factor, widest: all.widest * factor }, is_paired);
        });
    }

    fn verse_columns(&mut self, verses: &[&[Text]], all: Measure, is_paired: bool) {
        let width = self.width() / 2.0;
        for group in verses.chunks(if is_paired { 2 } else { verses.len() }) {
            if let [last] = group {
                return self.verse_column(&[last], all);
            }
            let halves = group.chunks(group.len().div_ceil(2));
            let columns = halves.map(|half| self.aside(width, |flow| flow.verse_column(half, all))).collect();
            self.side_by_side(columns, width);
            self.space(if is_paired { self.verse_gap() } else { 0.0 });
        }
    }

    fn measure_verses(&self, verses: &[&[Text]], hang: Pt) -> Measure {
        let width_of = |line: &Text| {
            self.pen().shape(&line.slice(after_number(line).unwrap_or(0)..line.plain.len()), Role::Words).width()
        };
        Measure { hang, widest: hang + verses.iter().copied().flatten().map(width_of).fold(0.0, f32::max) + 1.0 }
    }

    fn verse_gap(&self) -> Pt {
        let text = &self.style().text;
        text.paragraph_gap * text.line_spacing * self.style().size(Role::Words)
    }

    fn verse_column(&mut self, verses: &[&[Text]], measure: Measure) {
        let left = self.left;
        self.left += (self.width() - measure.widest).max(0.0) / 2.0 + measure.hang;
        for (index, verse) in verses.iter().enumerate() {
            self.space(if index == 0 { 0.0 } else { self.verse_gap() });
            self.join(Join::Free);
            for line in *verse {
                self.verse_line(line, measure.hang);
            }
        }
        self.left = left;
    }

    /// A number that the line starts with goes `hang` into the margin.
    fn verse_line(&mut self, line: &Text, hang: Pt) {
        let start = after_number(line).unwrap_or(line.plain.len() - line.plain.trim_start().len());
        let spacing = self.style().text.line_spacing;
        let paragraph =
            Paragraph { indent: self.style().lyrics.wrap_indent, ..Paragraph::new(Role::Words, Align::Left, spacing) };
        let words = self.pen().shape(&line.slice(start..line.plain.len()), Role::Words);
        let (mut rows, height, baseline) = paragraph.set(words, self.width());
        let mut number = Frame::default();
        let typed = line.slice(0..line.plain[..start].trim_end().len());
        self.pen().shape(&typed, Role::Words).within(hang).draw(&mut number, -hang, baseline);
        rows[0].items.splice(0..0, number.items);
        for row in rows {
            self.push_as(Content::Text(Role::Words), row, height, baseline);
        }
    }
}
