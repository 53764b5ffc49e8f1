//! Divides a laid-out song into the chunks that each fill a page, or a column of the book.

use std::ops::Range;

use super::Chunk;
use super::split::{Space, balance, split};
use crate::frame::{Pt, Transform};
use crate::layout::{Block, Holds, Join, Parts, Passage, Sheet, height_of, least_height, squeeze_for, stack};
use crate::song::Break;

/// Diagrams that would take more of the first page, or a chorus more of each later one, do not go there.
const MOST_RESERVED: f32 = 0.4;
/// A heading is never reckoned to take more of the page.
const MOST_HEADING: f32 = 0.6;
/// Columns do not start in less than this share of a page.
const LEAST_FOR_COLUMNS: f32 = 0.12;
/// Around a chorus that is printed again.
const CHORUS_GAP: Pt = 8.0;

/// `harm` is not 0 if a stanza had to be divided.
pub struct Paginated {
    pub chunks: Vec<Chunk>,
    pub harm: f32,
}

fn forced(block: &Block) -> Option<Break> {
    if let Join::Forced(kind) = block.join { Some(kind) } else { None }
}

/// With the gap over them.
pub fn room_for(blocks: &[Block]) -> Pt {
    height_of(blocks) + blocks.first().map_or(0.0, |first| first.gap)
}

/// The first chorus, which can be printed again after a turn.
fn chorus(sheet: &Sheet) -> &[Block] {
    let mut runs = sheet.body.iter().flat_map(|passage| passage.blocks.chunk_by(|a, b| a.bar == b.bar));
    runs.find(|run| run[0].bar.is_some() && run[0].holds != Holds::Cue).unwrap_or_default()
}

pub fn paginate(sheet: &Sheet, with_preface: bool, height: Pt, repeat_chorus: bool) -> Paginated {
    let continued = sheet.continued.as_ref().map_or(0.0, |line| line.height);
    let again = Some(chorus(sheet)).filter(|chorus| repeat_chorus && height_of(chorus) < MOST_RESERVED * height);
    let again = again.unwrap_or_default();
    let reserve = again.first().map_or(0.0, |first| height_of(again) + 2.0 * first.gap.max(CHORUS_GAP));
    let mut space = Space { columns: 1, first_page: height, later_pages: height - continued - reserve };
    let mut strip = Strip::new(sheet, with_preface, space, &sheet.diagrams);
    let is_unbroken = strip.blocks.iter().skip(1).all(|block| forced(block).is_none());
    if is_unbroken && least_height(&strip.blocks) <= height {
        let starts = strip.blocks.first().and_then(forced);
        return Paginated { chunks: vec![Chunk { blocks: strip.blocks, starts }], harm: strip.harm };
    }
    let diagrams = Some(&sheet.diagrams[..]).filter(|rows| room_for(rows) < MOST_RESERVED * height).unwrap_or_default();
    if !diagrams.is_empty() {
        space.first_page -= room_for(diagrams);
        strip = Strip::new(sheet, with_preface, space, &[]);
    }
    let has_columns = sheet.body.iter().any(|passage| passage.columns > 1);
    for block in strip.blocks.iter_mut().filter(|block| block.join != Join::Never || block.height > height / 2.0) {
        block.limit_height(if has_columns { height } else { space.later_pages });
    }
    let division = split(&strip.blocks, space);
    let is_chorus_end = |block: &Block| again.last().is_some_and(|last| last.is_same(block));
    let chorus_end = strip.blocks.iter().position(is_chorus_end);
    let chunk = |range: Range<usize>| match range.start {
        0 => first_chunk(&strip.blocks[range], diagrams),
        start => {
            let is_after_chorus = chorus_end.is_none_or(|end| end < start);
            later_chunk(&strip.blocks[range], sheet, if is_after_chorus { again } else { &[] })
        }
    };
    Paginated { chunks: division.pages.into_iter().flatten().map(chunk).collect(), harm: strip.harm + division.harm }
}

fn first_chunk(own: &[Block], diagrams: &[Block]) -> Chunk {
    let (body, small_print) = own.split_at(own.iter().position(|block| block.sinks).unwrap_or(own.len()));
    let mut blocks = [body, diagrams, small_print].concat();
    blocks[0].gap = 0.0;
    blocks[0].flex = 0.0;
    Chunk { blocks, starts: forced(&own[0]) }
}

fn later_chunk(own: &[Block], sheet: &Sheet, chorus: &[Block]) -> Chunk {
    let mut blocks: Vec<Block> = sheet.continued.iter().cloned().collect();
    let top = blocks.len();
    let has_chorus = own.iter().any(|block| block.bar.is_some() && block.holds != Holds::Cue);
    let chorus = if has_chorus || own[0].sinks { &[] } else { chorus };
    // It takes the place of its first cue, or else heads the page.
    let cue = own.iter().position(|block| block.bar.is_some()).filter(|_| !chorus.is_empty());
    let (before, after) = cue.map_or((&[][..], own), |cue| (&own[..cue], &own[cue + 1..]));
    for run in [before, chorus, after].into_iter().filter(|run| !run.is_empty()) {
        let first = blocks.len();
        blocks.extend_from_slice(run);
        blocks[first].gap = blocks[first].gap.max(CHORUS_GAP);
    }
    blocks[top].gap = 0.0;
    blocks[top].flex = 0.0;
    Chunk { blocks, starts: forced(&own[0]) }
}

/// A song as one run of blocks of the full width, in which each page of columns is one block.
struct Strip {
    blocks: Vec<Block>,
    harm: f32,
    space: Space,
    /// The first block on the page that the next one would go on, as far as that is settled.
    page_start: usize,
}

impl Strip {
    fn new(sheet: &Sheet, with_preface: bool, space: Space, diagrams: &[Block]) -> Strip {
        // The book keeps this list, so it is made no longer than it may get.
        let body = sheet.body.iter().map(|passage| if passage.columns == 1 { passage.blocks.len() } else { 1 });
        let trim = sheet.preface.len() + sheet.heading.len() + diagrams.len() + sheet.foot.len();
        let mut blocks = Vec::with_capacity(trim + body.sum::<usize>());
        blocks.extend(sheet.preface.iter().filter(|_| with_preface).chain(&sheet.heading).cloned());
        let mut strip = Strip { blocks, harm: 0.0, space, page_start: 0 };
        for (index, passage) in sheet.body.iter().enumerate() {
            let side = sheet.side.as_ref().filter(|_| index == 0);
            if passage.columns == 1 && side.is_none() {
                strip.blocks.extend_from_slice(&passage.blocks);
                continue;
            }
            let room = if index == 0 { strip.room_under_heading() } else { strip.room_left() };
            let foot = if index + 1 == sheet.body.len() { room_for(diagrams) + room_for(&sheet.foot) } else { 0.0 };
            strip.add_columns(passage, room.map(|room| room - passage.blocks[0].gap), side, foot);
        }
        strip.blocks.extend_from_slice(diagrams);
        strip.blocks.extend_from_slice(&sheet.foot);
        strip
    }

    fn room_under_heading(&self) -> Option<Pt> {
        Some(self.space.first_page - height_of(&self.blocks).min(MOST_HEADING * self.space.first_page))
    }

    /// Settles the page breaks so far. `None` if too little of the last page is left to start columns in.
    fn room_left(&mut self) -> Option<Pt> {
        let page = |start: usize| if start == 0 { self.space.first_page } else { self.space.later_pages };
        let space = Space { first_page: page(self.page_start), ..self.space };
        let last = split(&self.blocks[self.page_start..], space).pages.concat().pop()?;
        if last.start > 0 {
            self.page_start += last.start;
            let first = &mut self.blocks[self.page_start];
            first.join = first.join.max(Join::Forced(Break::Column));
        }
        let room = page(self.page_start) - height_of(&self.blocks[self.page_start..]);
        (room >= LEAST_FOR_COLUMNS * self.space.later_pages).then_some(room)
    }

    /// Adds one block for each page of columns. `room` is what is left of the present page, and `foot` what must
    /// go under the last.
    fn add_columns(&mut self, passage: &Passage, room: Option<Pt>, side: Option<&(Block, Pt)>, foot: Pt) {
        let blocks = &passage.blocks;
        let room = room.filter(|_| forced(&blocks[0]).is_none());
        let space =
            Space { columns: passage.columns, first_page: room.unwrap_or(self.space.later_pages), ..self.space };
        let division = split(blocks, space);
        let count = division.pages.len();
        self.harm += division.harm;
        for (index, mut columns) in division.pages.into_iter().enumerate() {
            let mut height = if index == 0 { space.first_page } else { space.later_pages };
            let start = columns[0].start;
            if index + 1 == count {
                let balanced = balance(&blocks[start..], space.columns, height);
                if balanced.len() <= space.columns {
                    columns = balanced.into_iter().map(|range| start + range.start..start + range.end).collect();
                }
                height -= foot;
            }
            let mut page = side_by_side(passage, columns, height, side.filter(|_| index == 0));
            if index == 0 && room.is_some() {
                page.gap = blocks[0].gap;
                page.join = blocks[0].join;
            } else {
                page.join = Join::Forced(forced(&blocks[start]).unwrap_or(Break::Column));
                self.page_start = self.blocks.len();
            }
            self.blocks.push(page);
        }
    }
}

fn side_by_side(passage: &Passage, columns: Vec<Range<usize>>, room: Pt, side: Option<&(Block, Pt)>) -> Block {
    let mut parts = Parts::new();
    let mut height: Pt = 0.0;
    for (column, range) in columns.into_iter().enumerate() {
        let own = &passage.blocks[range];
        let origin = Transform::shift(column as f32 * passage.column_step, 0.0);
        height = height.max(stack(own, squeeze_for(own, room), origin, &mut parts));
    }
    if let Some((diagrams, x)) = side {
        height = height.max(stack(std::slice::from_ref(diagrams), 0.0, Transform::shift(*x, 0.0), &mut parts));
    }
    Block { parts, height, ..Block::default() }
}
