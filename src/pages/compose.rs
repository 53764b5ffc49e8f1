//! Puts planned galleys on their pages.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::matter::Setter;
use super::plan::{columns_of, plan};
use super::reorder::reorder;
use super::{Caption, Galley, Geometry, running};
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
        let (galleys, first_page) = (reorder(galleys, geometry, style.page.move_songs), self.pages.len());
        for run in plan(&galleys, geometry) {
            let (first, followers) = (&galleys[run.galleys.start], &galleys[run.galleys.start + 1..run.galleys.end]);
            for (index, column) in columns_of(first, run.column, geometry).enumerate() {
                let (chunk, page) = (&first.chunks[index], first_page + column / geometry.columns);
                let sharers = if index + 1 == first.chunks.len() { followers } else { &[] };
                self.extend_to(page + 1, style);
                self.captions[page].get_or_insert_with(|| first.caption.clone());
                self.sheet_starts.extend((chunk.starts == Some(Break::Sheet)).then_some(page));
                [first]
                    .into_iter()
                    .chain(sharers)
                    .filter_map(|galley| galley.caption.song)
                    .for_each(|song| self.note_song(song, page));
                let blocks = join_up(&chunk.blocks, sharers, first.shares, geometry.height);
                self.anchors.extend(blocks.iter().filter_map(|block| Some((block.anchor?, page))));
                let x = running::left_edge(style, page)
                    + (column % geometry.columns) as f32 * (geometry.column_width + style.page.column_gap);
                stack(
                    &blocks,
                    squeeze_for(&blocks, geometry.height),
                    Transform::shift(x, geometry.top),
                    &mut self.pages[page].parts,
                );
            }
        }
    }

    fn note_song(&mut self, song: usize, page: usize) {
        match self.songs.last_mut().filter(|last| last.0 == song) {
            Some(last) => last.2 = page,
            None => self.songs.push((song, page, page)),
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
