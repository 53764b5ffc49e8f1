//! Sections with their labels and bars, and things set side by side.

use super::block::{Block, Holds, Join, Parts, SideBar, height_of, stack};
use super::flow::Flow;
use super::text::is_rtl;
use crate::fonts::Language;
use crate::frame::{Frame, Pt, Transform, rect};
use crate::song::{Item, Section, SectionKind, Text};
use crate::style::Role;

/// Narrower than this, columns are set one under another instead.
const LEAST_COLUMN: Pt = 110.0;
/// The share of the gap between verses that stands over a cue.
const CUE_GAP: f32 = 0.6;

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
        let outer = self.setup.language;
        self.setup.language = section.language.as_deref().map_or(outer, Language::new);
        self.indented(section.kind, section.number.is_some(), rtl, |flow| {
            flow.number = section.number.clone().filter(|number| !number.is_empty()).map(|number| (number, rtl));
            flow.labelled(section, rtl);
        });
        self.setup.language = outer;
        // A label alone heads whatever follows it.
        if !section.items.is_empty() {
            self.end_stanza();
        }
    }

    /// The name of a section that is sung again; it stays with the stanza before it.
    pub(super) fn cue(&mut self, kind: SectionKind, label: &Text) {
        self.end_stanza();
        let first = self.block_count();
        let rtl = self.runs_from_right;
        self.indented(kind, false, rtl, |flow| flow.label(label, rtl));
        for block in self.blocks_from(first) {
            block.holds = Holds::Cue;
            if block.join == Join::Free {
                block.join = Join::Avoid;
                block.gap *= CUE_GAP;
                block.flex *= CUE_GAP;
            }
        }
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
        self.space(self.style().text.gap);
        self.side_by_side(laid, step);
    }

    /// Columns too long for a page follow one another instead.
    pub(super) fn side_by_side(&mut self, columns: Vec<Vec<Block>>, step: Pt) {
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
}
