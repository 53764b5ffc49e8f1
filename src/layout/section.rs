//! Sections with their labels and bars, and things set side by side.

use super::block::{Block, Join, Parts, SideBar, height_of, stack};
use super::flow::Flow;
use super::paragraph::Paragraph;
use super::text::is_rtl;
use crate::frame::{Content, Frame, Pt, Transform, rect};
use crate::song::{Item, Section, SectionKind, Text};
use crate::style::{Align, Role};

/// Narrower than this, columns are set one under another instead.
const LEAST_COLUMN: Pt = 110.0;

impl Flow<'_> {
    pub(super) fn end_stanza(&mut self) {
        self.space(self.style().lyrics.verse_gap);
        self.join(Join::Free);
    }

    pub(super) fn section(&mut self, section: &Section) {
        self.come_to(section.place);
        let first_line = section.items.iter().find_map(|item| {
            if let Item::Lyric(line) = item { Some(line).filter(|line| line.has_words()) } else { None }
        });
        let rtl = first_line.is_some_and(|line| is_rtl(&line.text.plain));
        self.indented(section.kind, section.number.is_some(), rtl, |flow| {
            flow.number = section.number.clone().filter(|number| !number.is_empty()).map(|number| (number, rtl));
            flow.labelled(section, rtl);
        });
        // A label alone heads whatever follows it.
        if !section.items.is_empty() {
            self.end_stanza();
        }
    }

    /// The name of a section that is sung again; it stays with the stanza before it.
    pub(super) fn cue(&mut self, kind: SectionKind, label: &Text) {
        self.end_stanza();
        let first = self.block_count();
        self.indented(kind, false, false, |flow| flow.label(label, false));
        self.blocks_from(first)
            .iter_mut()
            .filter(|block| block.join == Join::Free)
            .for_each(|block| (block.join, block.gap, block.flex) = (Join::Avoid, block.gap * 0.6, block.flex * 0.6));
        self.end_stanza();
    }

    fn indented(&mut self, kind: SectionKind, numbered: bool, rtl: bool, lay_out: impl FnOnce(&mut Self)) {
        let (outer, chorus) = ((self.left, self.right, self.bar, self.lyric_role), self.style().chorus.clone());
        let indent = match kind {
            SectionKind::Chorus => {
                self.sections += 1;
                self.lyric_role = Role::Chorus;
                let x = if rtl { self.left + self.width() - chorus.bar } else { self.left };
                self.bar = Some(SideBar { x, width: chorus.bar, colour: chorus.bar_colour, section: self.sections });
                chorus.indent
                    + if self.numbers_hang {
                        self.style().lyrics.number_indent
                            - chorus.indent.min(self.style().lyrics.number_indent) * f32::from(chorus.bar > 0.0)
                    } else {
                        0.0
                    }
            }
            _ if numbered || self.numbers_hang => self.style().lyrics.number_indent,
            _ => 0.0,
        };
        *(if rtl { &mut self.right } else { &mut self.left }) += indent.min(self.width() / 3.0);
        lay_out(self);
        (self.left, self.right, self.bar, self.lyric_role) = outer;
    }

    /// The width of each of `count` columns and the step from one to the next, if they fit.
    fn share_width(&self, count: usize) -> Option<(Pt, Pt)> {
        let gap = self.style().page.column_gap * 0.7;
        let width = (self.width() - gap * (count - 1) as f32) / count as f32;
        (count > 1 && width >= LEAST_COLUMN).then_some((width, width + gap))
    }

    /// Side by side, with each line level with its translations.
    pub(super) fn translations(&mut self, sections: &[Section]) {
        // Languages side by side need the whole width.
        self.line_widths.extend([f32::MAX; 4]);
        let across = (2..=sections.len()).rfind(|&count| self.share_width(count).is_some()).unwrap_or(1);
        for sections in sections.chunks(across) {
            let Some((width, step)) = self.share_width(across) else {
                self.end_stanza();
                self.section(&sections[0]);
                continue;
            };
            let columns: Vec<Vec<Block>> =
                sections.iter().map(|section| self.aside(width, |flow| flow.section(section))).collect();
            self.end_stanza();
            for row in 0..columns.iter().map(Vec::len).max().unwrap_or(0) {
                let blocks =
                    || columns.iter().enumerate().filter_map(|(index, column)| Some((index, column.get(row)?)));
                let baseline = blocks().map(|(_, block)| block.baseline).fold(0.0, f32::max);
                let height = blocks().map(|(_, block)| baseline - block.baseline + block.height).fold(0.0, f32::max);
                let mut bars = Frame::default();
                let mut joined = Block { height, baseline, ..Block::default() };
                for (index, block) in blocks() {
                    let x = (self.left + step * index as f32) * self.scale();
                    joined.parts.extend(block.parts_at(Transform::shift(x, baseline - block.baseline)));
                    if let Some(bar) = block.bar {
                        bars.fill_rect(rect(x + bar.x, 0.0, bar.width, height + 0.2), bar.colour);
                    }
                    (joined.gap, joined.join) = (joined.gap.max(block.gap), joined.join.max(block.join));
                }
                joined.parts.push((Transform::NONE, bars.into()));
                self.push_block(joined);
            }
            self.end_stanza();
        }
    }

    pub(super) fn columns(&mut self, columns: &[Vec<Item>]) {
        let Some((width, step)) = self.share_width(columns.len().max(1)) else {
            return columns.iter().for_each(|column| self.scoped(|flow| flow.items(column)));
        };
        let laid: Vec<Vec<Block>> = columns.iter().map(|column| self.aside(width, |flow| flow.items(column))).collect();
        self.side_by_side(laid, step);
    }

    /// Columns too long for a page follow one another instead.
    pub(super) fn side_by_side(&mut self, columns: Vec<Vec<Block>>, step: Pt) {
        self.space(self.style().text.gap);
        self.join(Join::Tolerable);
        if columns.iter().any(|column| height_of(column) > 0.9 * self.height() * self.scale()) {
            return columns.into_iter().flatten().for_each(|block| self.push_block(block));
        }
        let mut parts = Parts::new();
        let heights = columns.iter().enumerate().map(|(index, column)| {
            stack(column, 0.0, Transform::shift((self.left + step * index as f32) * self.scale(), 0.0), &mut parts)
        });
        let height = heights.fold(0.0, f32::max);
        self.push_block(Block { parts, height, ..Block::default() });
    }

    /// `W:` verses as a centred block, or as two where they fit.
    pub(super) fn verses(&mut self, lines: &[Text]) {
        let starts_verse =
            |line: &Text| line.plain.split_once('.').is_some_and(|(number, _)| number.trim().parse::<u8>().is_ok());
        let verses: Vec<&[Text]> =
            lines.split(Text::is_blank).flat_map(|lines| lines.chunk_by(|_, next| !starts_verse(next))).collect();
        let hang =
            if verses.iter().any(|verse| starts_verse(&verse[0])) { 1.6 * self.style().size(Role::Words) } else { 0.0 };
        let widest =
            hang + lines.iter().map(|line| self.pen().shape(line, Role::Words).width()).fold(0.0, f32::max) + 1.0;
        let set = |flow: &mut Self, verses: &[&[Text]]| {
            let (left, spacing) = (flow.left, flow.style().text.line_spacing);
            flow.left += (flow.width() - widest).max(0.0) / 2.0 + hang;
            for (index, verse) in verses.iter().enumerate() {
                flow.space(if index == 0 {
                    0.0
                } else {
                    flow.style().text.paragraph_gap * spacing * flow.style().size(Role::Words)
                });
                flow.join(Join::Free);
                verse
                    .iter()
                    .for_each(|line| flow.verse_line(line, if starts_verse(line) { hang } else { 0.0 }, spacing));
            }
            flow.left = left;
        };
        self.space(self.style().tune.words_gap);
        match self.share_width(2).filter(|(width, _)| *width >= widest && verses.len() > 1 && lines.len() <= 80) {
            Some((width, step)) => {
                let columns = verses
                    .chunks(verses.len().div_ceil(2))
                    .map(|half| self.aside(width, |flow| set(flow, half)))
                    .collect();
                self.side_by_side(columns, step);
            }
            None => set(self, &verses),
        }
    }

    /// With `hang`, the line starts with a number, which goes that far into the margin.
    fn verse_line(&mut self, line: &Text, hang: Pt, spacing: f32) {
        let split = if hang > 0.0 { line.plain.find('.').map_or(0, |dot| dot + 1) } else { 0 };
        let words = line.slice(line.plain.len() - line.plain[split..].trim_start().len()..line.plain.len());
        let paragraph =
            Paragraph { indent: self.style().lyrics.wrap_indent, ..Paragraph::new(Role::Words, Align::Left, spacing) };
        let (mut rows, height, baseline) = paragraph.set(self.pen().shape(&words, Role::Words), self.width());
        let mut first = Frame::default();
        self.pen().shape(&line.slice(0..split), Role::Words).within(hang).draw(&mut first, -hang, baseline);
        rows[0].items.splice(0..0, first.items);
        rows.into_iter().for_each(|row| self.push_as(Content::Text(Role::Words), row, height, baseline));
    }
}
