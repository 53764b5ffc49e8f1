//! Gathers blocks one under another, and keeps the style and margins that are in force.

use std::sync::Arc;

use super::block::{Block, Join, Parts, SideBar};
use super::font_log::FontLog;
use super::memo::Memo;
use super::text::{Pen, Setup};
use crate::compact::compact;
use crate::diagnostic::{Place, Report};
use crate::frame::{Content, Frame, Pt, Transform};
use crate::style::{Cascade, Change, Role, Style};

pub struct Flow<'a> {
    cascade: Cascade,
    pub(super) report: &'a mut Report,
    pub(super) setup: Setup<'a>,
    pub(super) font_log: FontLog,
    pub(super) memo: Memo,
    /// The lines give up some of their leading.
    pub(super) is_tight: bool,
    /// The last place in the source that is known, for warnings.
    pub(super) place: Place,
    /// Where the song starts, which stands for whatever has no place of its own.
    pub(super) start: Place,
    /// Of the last directive that changed the style.
    restyled_at: Option<Place>,
    /// Of the words that are added to the song.
    pub(super) language: Arc<str>,
    blocks: Vec<Block>,
    /// On the page, in points. All other lengths are before scaling.
    full_width: Pt,
    full_height: Pt,
    zoom: f32,
    pub(super) left: Pt,
    pub(super) right: Pt,
    gap: Pt,
    flex: Option<Pt>,
    join: Join,
    pub(super) bar: Option<SideBar>,
    pub(super) sections: usize,
    pub(super) lyric_role: Role,
    /// The part of `left` that labels hang in.
    pub(super) label_margin: Pt,
    /// The song has verse numbers, so all its sections keep clear of their margin.
    pub(super) numbers_hang: bool,
    /// The song starts in a script that does, so its cues stand on the right.
    pub(super) runs_from_right: bool,
    /// A verse number that waits for the first line of words, and whether it hangs on the right.
    pub(super) number: Option<(String, bool)>,
    /// How far the last system's ink reaches below its staff, if nothing has come since.
    pub(super) under_staff: Option<Pt>,
    /// The height of the last block if it is blank on the left, where a tempo mark can then rise beside the composer.
    pub(super) blank_on_left: Pt,
    pub(super) wrapped: usize,
    pub(super) line_widths: Vec<Pt>,
}

/// Indents and scales never leave less than this to write in.
const LEAST_WIDTH: Pt = 24.0;

impl<'a> Flow<'a> {
    pub fn new(
        setup: Setup<'a>,
        cascade: Cascade,
        width: Pt,
        height: Pt,
        zoom: f32,
        report: &'a mut Report,
    ) -> Flow<'a> {
        Flow {
            language: cascade.style.book.language.clone(),
            cascade,
            report,
            setup,
            font_log: FontLog::default(),
            memo: Memo::default(),
            is_tight: false,
            place: Place::default(),
            start: Place::default(),
            restyled_at: None,
            blocks: Vec::new(),
            full_width: width,
            full_height: height,
            zoom,
            left: 0.0,
            right: 0.0,
            gap: 0.0,
            flex: None,
            join: Join::Free,
            bar: None,
            sections: 0,
            lyric_role: Role::Lyrics,
            label_margin: 0.0,
            numbers_hang: false,
            runs_from_right: false,
            number: None,
            under_staff: None,
            blank_on_left: 0.0,
            wrapped: 0,
            line_widths: Vec::new(),
        }
    }

    pub fn style(&self) -> &Style {
        &self.cascade.style
    }

    pub fn pen(&self) -> Pen<'_> {
        Pen::new(self.style(), self.setup, &self.report.file, &self.font_log)
    }

    pub(super) fn scale(&self) -> f32 {
        (self.zoom * self.style().song.scale).min(self.full_width / (2.0 * LEAST_WIDTH))
    }

    /// What a song's own wider margins take from each side, in points on the page.
    fn margins(&self) -> (Pt, Pt) {
        let (song, page) = (&self.style().song, &self.style().page);
        let (left, right) =
            ((song.left_margin - page.margin_left).max(0.0), (song.right_margin - page.margin_right).max(0.0));
        if left + right < 0.7 * self.full_width { (left, right) } else { (0.0, 0.0) }
    }

    pub fn width(&self) -> Pt {
        let (left, right) = self.margins();
        ((self.full_width - left - right) / self.scale() - self.left - self.right).max(LEAST_WIDTH)
    }

    /// Of a whole page.
    pub fn height(&self) -> Pt {
        self.full_height / self.scale()
    }

    pub fn resize(&mut self, width: Pt, zoom: f32) {
        if (self.full_width, self.zoom) != (width, zoom) {
            (self.full_width, self.zoom, self.blank_on_left) = (width, zoom, 0.0);
        }
    }

    /// Asks for at least this much space before the next block.
    pub fn space(&mut self, gap: Pt) {
        self.gap = self.gap.max(gap);
    }

    pub(super) fn space_with_flex(&mut self, gap: Pt, flex: Pt) {
        if gap >= self.gap {
            (self.gap, self.flex) = (gap, Some(flex));
        }
    }

    pub fn join(&mut self, join: Join) {
        self.join = self.join.max(join);
    }

    /// Whether a break was asked for that no block has followed. It is forgotten, with any hold of a label.
    pub(super) fn take_break(&mut self) -> bool {
        matches!(std::mem::take(&mut self.join), Join::Forced(_))
    }

    /// Goes on to what stands at `place`, if that is known.
    pub(super) fn come_to(&mut self, place: Place) {
        if place.line > 0 {
            self.place = place;
        }
    }

    /// Adds a block that is one group, from the place that the flow has come to.
    pub fn push_as(&mut self, content: Content, frame: Frame, height: Pt, baseline: Pt) {
        self.push_shared(self.finished(content, frame), height, baseline);
    }

    pub(super) fn finished(&self, content: Content, mut frame: Frame) -> Arc<Frame> {
        if self.setup.keeps_groups {
            frame.enclose(0, self.pen().group(content, self.place));
        }
        self.frozen(frame)
    }

    fn frozen(&self, mut frame: Frame) -> Arc<Frame> {
        match self.setup.store.is_some() {
            true => frame.pack(),
            false => compact(&mut frame.items),
        }
        Arc::new(frame)
    }

    pub fn push(&mut self, frame: Frame, height: Pt, baseline: Pt) {
        self.push_shared(self.frozen(frame), height, baseline);
    }

    pub(super) fn push_shared(&mut self, frame: Arc<Frame>, height: Pt, baseline: Pt) {
        self.push_parts(Parts::from_buf([(Transform::NONE, frame)]), height, baseline);
    }

    pub(super) fn push_parts(&mut self, mut parts: Parts, height: Pt, baseline: Pt) {
        let scale = self.scale();
        let margin = self.margins().0;
        let by = Transform::new(scale, margin + self.left * scale, 0.0);
        for (own, _) in &mut parts {
            *own = own.then(by);
        }
        let bar = self.bar.map(|bar| SideBar { x: margin + bar.x * scale, width: bar.width * scale, ..bar });
        self.push_block(Block { parts, height: height * scale, baseline: baseline * scale, bar, ..Block::default() });
    }

    /// Adds a block that is already scaled and placed.
    pub(super) fn push_block(&mut self, mut block: Block) {
        let (gap, flex) = (std::mem::take(&mut self.gap), self.flex.take());
        (block.gap, block.flex) = (
            block.gap.max(gap * self.scale()),
            block.flex.max(flex.unwrap_or(gap * self.style().page.flex) * self.scale()),
        );
        block.join = std::mem::take(&mut self.join).max(block.join);
        block.limit_height(self.full_height);
        self.blocks.push(block);
        (self.under_staff, self.blank_on_left) = (None, 0.0);
        self.report_shortfalls();
    }

    pub(super) fn block_count(&self) -> usize {
        self.blocks.len()
    }

    pub(super) fn blocks_from(&mut self, first: usize) -> &mut [Block] {
        &mut self.blocks[first..]
    }

    /// The blocks so far. Space that was asked for goes on to the next block, and so does a page break.
    pub fn take_blocks(&mut self) -> Vec<Block> {
        std::mem::take(&mut self.blocks)
    }

    /// Lays out in a narrower column whose blocks are returned rather than added.
    pub(super) fn aside(&mut self, width: Pt, lay_out: impl FnOnce(&mut Self)) -> Vec<Block> {
        let (blocks, outer) =
            (self.take_blocks(), (self.full_width, self.left, self.right, self.gap, self.flex, self.join, self.bar));
        (self.full_width, self.left, self.right, self.gap, self.join, self.bar) =
            (width * self.scale(), 0.0, 0.0, 0.0, Join::Avoid, None);
        let label_margin = std::mem::take(&mut self.label_margin);
        self.scoped(lay_out);
        self.label_margin = label_margin;
        (self.full_width, self.left, self.right, self.gap, self.flex, self.join, self.bar) = outer;
        std::mem::replace(&mut self.blocks, blocks)
    }

    /// Undoes any change of style afterwards.
    pub fn scoped(&mut self, lay_out: impl FnOnce(&mut Self)) {
        let style = self.cascade.style.clone();
        lay_out(self);
        self.cascade.style = style;
    }

    /// Takes the share `page.flex` from the space between the lines.
    pub(super) fn tighten(&mut self) {
        self.is_tight = true;
        let style = Arc::make_mut(&mut self.cascade.style);
        for spacing in [&mut style.lyrics.line_spacing, &mut style.chord.line_spacing] {
            *spacing -= style.page.flex * (*spacing - 1.0).max(0.0);
        }
    }

    pub fn scale_text(&mut self, role: Role, factor: f32) {
        Arc::make_mut(&mut self.cascade.style).scale_text(role, factor);
    }

    /// Keeps the engraver from setting a staff under `staff.least_size`.
    pub(super) fn limit_squeeze(&mut self) {
        let staff = &self.style().staff;
        let most = (1.0 - staff.least_size / (staff.size * self.scale())).max(0.0);
        if most < staff.squeeze {
            Arc::make_mut(&mut self.cascade.style).staff.squeeze = most;
        }
    }

    pub(super) fn change_style(&mut self, change: &Change) {
        self.restyled_at = Some(change.place);
        if !change.is_for_paper() {
            self.cascade.apply(change, self.report);
        }
    }

    fn report_shortfalls(&mut self) {
        self.font_log.report(self.place, self.restyled_at.unwrap_or(self.place), self.report);
    }

    pub fn finish(mut self) {
        self.report_shortfalls();
    }
}
