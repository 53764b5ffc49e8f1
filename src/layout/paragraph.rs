//! Breaking shaped text into rows.

use std::ops::Range;

use super::block::Join;
use super::flow::Flow;
use super::text::{Drawn, Shaped, baseline_in};
use crate::frame::{Content, Frame, Pt};
use crate::song::Text;
use crate::style::{Align, Role};

#[derive(Default)]
pub struct Wrapping<'a> {
    pub width: Pt,
    /// Taken from the width of every row but the first.
    pub indent: Pt,
    /// Prefer to break between phrases, as in a line of verse.
    pub at_phrases: bool,
    /// For each cell, how far the chord over it reaches; empty if there are none.
    pub overhangs: &'a [Pt],
    /// The cells that have a bar line over them, in order.
    pub bars: &'a [usize],
}

/// A break before a bar line is worth a row that is this much shorter.
const BAR_BONUS: f32 = 0.7;

/// The offsets where a row may start.
fn breaks(text: &str) -> Vec<usize> {
    // Thai, Lao, Burmese and Khmer have no spaces between words, which takes a model; dictionaries are six times its size.
    match text
        .contains(|c: char| matches!(c, '\u{e00}'..='\u{eff}' | '\u{1000}'..='\u{109f}' | '\u{1780}'..='\u{17ff}'))
    {
        true => icu_segmenter::LineSegmenter::new_lstm(Default::default()).segment_str(text).collect(),
        false => unicode_linebreak::linebreaks(text).map(|(at, _)| at).collect(),
    }
}

/// For each cell, whether a row may start there.
fn opportunities(shaped: &Shaped) -> Box<[bool]> {
    let mut allowed = breaks(&shaped.text).into_iter().map(|at| at as u32).peekable();
    let at_end = |at: u32| at as usize == shaped.text.len();
    let cells = shaped.cells.iter().map(|cell| {
        while allowed.next_if(|&at| at < cell.at).is_some() {}
        cell.starts_cluster && allowed.peek() == Some(&cell.at) && !cell.is_space()
    });
    let mut starts: Box<[bool]> = cells.collect();
    // Chords after the last word stay with it if they can.
    if let Some(first) = shaped.cells.iter().position(|cell| at_end(cell.at)) {
        starts[first] = false;
    }
    starts
}

/// The cells of each row, without the spaces that end it.
pub fn rows(shaped: &Shaped, wrapping: &Wrapping) -> Vec<Range<usize>> {
    let (cells, mut rows, mut start) = (&shaped.cells, Vec::new(), 0);
    let overhang = |index: usize| wrapping.overhangs.get(index).copied().unwrap_or(0.0);
    let mut remaining = shaped.width();
    loop {
        let width = if rows.is_empty() { wrapping.width } else { wrapping.width - wrapping.indent };
        let (mut x, mut best, mut last_cluster, mut overflow) = (0.0, None::<(f32, usize)>, start + 1, None);
        for (index, cell) in cells.iter().enumerate().skip(start) {
            if x + overhang(index).max(if cell.is_space() { 0.0 } else { cell.advance }) > width + 0.01
                && index > start
                && cell.starts_cluster
            {
                (overflow, last_cluster) = (Some(index), index);
                break;
            }
            x += cell.width();
        }
        let Some(overflow) = overflow else {
            rows.push(start..cells.len());
            return rows;
        };
        let starts = shaped.starts.get_or_init(|| opportunities(shaped));
        x = 0.0;
        for index in start + 1..=overflow {
            x += cells[index - 1].width();
            if starts[index] {
                let starts_bar = cells[index].code == '|' || wrapping.bars.binary_search(&index).is_ok();
                let score = x / width
                    + BAR_BONUS * f32::from(starts_bar)
                    + if wrapping.at_phrases {
                        phrase_bonus(shaped, index, (remaining - x) / (wrapping.width - wrapping.indent), x / width)
                    } else {
                        0.0
                    };
                best = best.filter(|best| best.0 > score).or(Some((score, index)));
            }
        }
        let next = best.map_or(last_cluster, |(_, index)| index);
        let spaces = (start..next).rev().take_while(|&index| cells[index].is_space() && overhang(index) == 0.0).count();
        rows.push(start..next - spaces);
        remaining -= shaped.width_of(start..next);
        start = next;
    }
}

/// `rest` is how many rows the text after the break would fill, `filled` how much of this one the text before it does.
fn phrase_bonus(shaped: &Shaped, index: usize, rest: f32, filled: f32) -> f32 {
    let before = shaped.cells[..index]
        .iter()
        .rev()
        .take(8)
        .find(|cell| !cell.is_space() && cell.drawn != Drawn::Nothing)
        .map_or(' ', |cell| cell.code);
    let ends_phrase = ",;:.!?)—–、。，；！？،".contains(before);
    let starts_phrase = shaped.cells[index].code.is_uppercase() || shaped.cells[index].code == '(';
    let spills = rest > 1.0 && rest + filled < 1.9;
    0.45 * f32::from(ends_phrase) + 0.12 * f32::from(starts_phrase)
        - 0.3 * f32::from(rest < 0.2)
        - 0.2 * f32::from(before == '-')
        - f32::from(spills)
}

/// How a paragraph is set.
#[derive(Debug, Clone, Copy)]
pub struct Paragraph {
    pub role: Role,
    pub align: Align,
    pub line_spacing: f32,
    pub justify: bool,
    /// Of every row but the first.
    pub indent: Pt,
    /// Between its rows.
    pub join: Join,
}

impl Paragraph {
    pub fn new(role: Role, align: Align, line_spacing: f32) -> Paragraph {
        Paragraph { role, align, line_spacing, justify: false, indent: 0.0, join: Join::Avoid }
    }

    /// Each row's frame, with the height and baseline of all of them.
    pub fn set(&self, shaped: Shaped, width: Pt) -> (Vec<Frame>, Pt, Pt) {
        let indent = self.indent.min(width / 3.0);
        let at_phrases = indent > 0.0 || self.align == Align::Centre;
        let rows = rows(&shaped, &Wrapping { width, indent, at_phrases, ..Wrapping::default() });
        Paragraph { indent, ..*self }.set_rows(shaped, rows, width)
    }

    /// The same, where the rows have been chosen.
    pub fn set_rows(&self, mut shaped: Shaped, rows: Vec<Range<usize>>, width: Pt) -> (Vec<Frame>, Pt, Pt) {
        let height = shaped.size * self.line_spacing;
        let (baseline, count) = (baseline_in(height, shaped.size), rows.len());
        let frames = rows.into_iter().enumerate().map(|(index, row)| {
            let indent = if index == 0 { 0.0 } else { self.indent };
            let spare = |shaped: &Shaped| width - indent - shaped.width_of(row.clone());
            if self.justify && index + 1 < count {
                let each = spare(&shaped)
                    / shaped.cells[row.clone()].iter().filter(|cell| cell.is_space()).count().max(1) as f32;
                shaped.cells[row.clone()]
                    .iter_mut()
                    .filter(|cell| cell.is_space())
                    .for_each(|cell| cell.stretch = each.min(cell.size));
            }
            // Left is where a line starts, which in Hebrew or Arabic is the right.
            let x = if shaped.rtl && self.align == Align::Left {
                spare(&shaped)
            } else {
                indent + spare(&shaped) * self.align.share()
            };
            let mut frame = Frame::default();
            shaped.draw_row(row, &mut frame, x, baseline);
            frame
        });
        (frames.collect(), height, baseline)
    }
}

impl Flow<'_> {
    pub fn paragraph(&mut self, text: &Text, paragraph: Paragraph) {
        let (rows, height, baseline) = paragraph.set(self.pen().shape(text, paragraph.role), self.width());
        let count = rows.len();
        for (index, row) in rows.into_iter().enumerate() {
            if index > 0 {
                // No single row is left alone at either end.
                self.join(if index == 1 || index + 1 == count { Join::Avoid } else { paragraph.join });
            }
            self.push_as(Content::Text(paragraph.role), row, height, baseline);
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn thai_lao_and_khmer_break_between_words() {
        for words in [["ร้อง", "เพลง"], ["ພາສາ", "ລາວ"], ["ខ្ញុំ", "ស្រឡាញ់"]]
        {
            let text = words.concat();
            assert_eq!(super::breaks(&text), [0, words[0].len(), text.len()]);
        }
    }
}
