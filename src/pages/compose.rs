//! Puts planned galleys on their pages.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::matter::Setter;
use super::plan::{columns_of, plan};
use super::reorder::reorder;
use super::{Caption, Column, Galley, Geometry, run_on, running};
use crate::frame::{Anchor, Page, PageLabel, Pt, Transform};
use crate::layout::{Block, height_of, squeeze_for, stack};
use crate::song::Break;
use crate::style::Style;

/// Pages as they are read, before any imposition.
#[derive(Default)]
pub struct Composed {
    pub pages: Vec<Page>,
    /// For each page, the first galley on it.
    captions: Vec<Option<Arc<Caption>>>,
    /// The pages that must start a sheet of paper.
    pub sheet_starts: Vec<usize>,
    pub anchors: FxHashMap<Anchor, usize>,
    /// Each song in printed order, with its first and last page.
    pub songs: Vec<(usize, usize, usize)>,
}

pub fn compose(galleys: Vec<Galley>, geometry: Geometry, style: &Style) -> Composed {
    let mut composed = Composed::default();
    composed.add(galleys, geometry, style);
    composed
}

impl Composed {
    /// Adds galleys from a new page on. Only the first call keeps songs on facing pages.
    pub fn add(&mut self, galleys: Vec<Galley>, geometry: Geometry, style: &Style) {
        let mut galleys = reorder(galleys, geometry, style.page.move_songs);
        let first_page = self.pages.len();
        let runs_on = geometry.runs_on && galleys.iter().any(|galley| !galley.ways.is_empty());
        let columns = if runs_on { run_on::plan(&mut galleys, geometry) } else { whole_galleys(&galleys, geometry) };
        for Column { index, mut blocks, galleys: own, starts_sheet, squeeze } in columns {
            let page = first_page + index / geometry.columns;
            self.extend_to(page + 1, style);
            self.captions[page].get_or_insert_with(|| galleys[own.start].caption.clone());
            self.sheet_starts.extend(starts_sheet.then_some(page));
            for galley in &galleys[own] {
                self.note_songs(galley, page);
            }
            self.anchors.extend(blocks.iter().filter_map(|block| Some((block.anchor?, page))));
            if page.is_multiple_of(2) {
                blocks.iter_mut().for_each(Block::move_to_right_page);
            }
            let x = running::left_edge(style, page)
                + (index % geometry.columns) as f32 * (geometry.column_width + style.page.column_gap);
            stack(&blocks, squeeze, Transform::shift(x, geometry.top), &mut self.pages[page].parts);
        }
    }

    fn note_songs(&mut self, galley: &Galley, page: usize) {
        let Some(first) = galley.caption.song else { return };
        let last = first + galley.later_songs;
        if self.songs.last().is_none_or(|known| known.0 != last) {
            self.songs.extend((first..=last).map(|song| (song, page, page)));
        }
        for song in self.songs.iter_mut().rev().take(1 + galley.later_songs) {
            song.2 = page;
        }
    }

    pub fn extend_to(&mut self, count: usize, style: &Style) {
        let (width, height) = style.page_size();
        self.pages.resize(count.max(self.pages.len()), Page { width, height, ..Page::default() });
        self.captions.resize(self.pages.len(), None);
    }

    /// Numbers the pages from 1 and adds their running heads, but for the first `bare` pages.
    pub fn number(&mut self, roman: bool, bare: usize, setter: &mut Setter) {
        let is_alone = self.pages.len() == 1 && setter.style.book.title.is_empty();
        for (index, (page, caption)) in self.pages.iter_mut().zip(&self.captions).enumerate() {
            let label = PageLabel { roman, number: index + 1 };
            page.label = Some(label);
            if let Some(caption) = caption.as_ref().filter(|_| index >= bare) {
                running::add(page, (!is_alone).then_some(label), caption, setter);
            }
        }
    }
}

/// The columns where each galley is divided into its chunks, and nowhere else.
fn whole_galleys(galleys: &[Galley], geometry: Geometry) -> Vec<Column> {
    let mut columns = Vec::new();
    for run in plan(galleys, geometry) {
        let start = run.galleys.start;
        let first = &galleys[start];
        for (number, (index, chunk)) in columns_of(first, run.column, geometry).zip(&first.chunks).enumerate() {
            let end = if number + 1 == first.chunks.len() { run.galleys.end } else { start + 1 };
            let blocks = join_up(&chunk.blocks, &galleys[start + 1..end], first.shares, geometry.height);
            let squeeze = squeeze_for(&blocks, geometry.height);
            columns.push(Column {
                index,
                blocks,
                galleys: start..end,
                starts_sheet: chunk.starts == Some(Break::Sheet),
                squeeze,
            });
        }
    }
    columns
}

/// The blocks of one column. Spare room goes over what sinks, or in part between the songs.
fn join_up(first: &[Block], others: &[Galley], shares: bool, room: Pt) -> Vec<Block> {
    let (mut blocks, mut starts) = (first.to_vec(), Vec::new());
    for galley in others {
        starts.push(blocks.len());
        blocks.extend(galley.chunks[0].blocks.iter().enumerate().map(|(index, block)| {
            if index == 0 { Block { gap: galley.gap, flex: galley.flex, ..block.clone() } } else { block.clone() }
        }));
    }
    let spare = (room - height_of(&blocks)).max(0.0);
    for (&start, galley) in starts.iter().zip(others).filter(|(_, galley)| !galley.fixed) {
        blocks[start].gap += (spare / starts.len() as f32).min(0.8 * galley.gap);
    }
    let has_body = blocks.iter().filter(|block| !block.sinks).count() > 1;
    if let Some(sinking) = blocks.iter_mut().find(|block| block.sinks).filter(|_| !shares && has_body) {
        sinking.gap += spare;
    }
    blocks
}
