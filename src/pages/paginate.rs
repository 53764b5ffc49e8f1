//! Divides a laid-out song into the chunks that each fill a page, or a column of the book.

use super::Chunk;
use super::split::{Space, balance, split};
use crate::frame::{Frame, Pt, Transform};
use crate::layout::{Block, Join, Sheet, flex_of, height_of, merge, squeeze_for};
use crate::song::Break;

/// `harm` is not 0 if a stanza had to be divided.
pub struct Paginated {
    pub chunks: Vec<Chunk>,
    pub harm: f32,
}

fn forced(block: &Block) -> Option<Break> {
    if let Join::Forced(kind) = block.join { Some(kind) } else { None }
}

/// The first chorus, which can be printed again after a turn.
fn chorus(body: &[Block]) -> &[Block] {
    body.chunk_by(|a, b| a.bar == b.bar).find(|run| run[0].bar.is_some() && run.len() > 1).unwrap_or_default()
}

pub fn paginate(sheet: &Sheet, with_preface: bool, height: Pt, repeat_chorus: bool) -> Paginated {
    let mut blocks: Vec<Block> = sheet.preface.iter().filter(|_| with_preface).chain(&sheet.heading).cloned().collect();
    let continued = sheet.continued.as_ref().map_or(0.0, |line| line.height);
    let again = Some(chorus(&sheet.body))
        .filter(|chorus| repeat_chorus && height_of(chorus) < 0.4 * height)
        .unwrap_or_default();
    let reserve = again.first().map_or(0.0, |first| height_of(again) + 2.0 * first.gap.max(8.0));
    let mut harm = 0.0;
    if sheet.columns > 1 || sheet.side.is_some() {
        let first_page =
            height - (height_of(&blocks) + sheet.body.first().map_or(0.0, |first| first.gap)).min(0.6 * height);
        harm = set_columns(
            sheet,
            Space { columns: sheet.columns, first_page, later_pages: height - continued - reserve },
            &mut blocks,
        );
    } else {
        blocks.extend_from_slice(&sheet.body);
    }
    blocks.extend_from_slice(&sheet.foot);
    let starts = blocks.first().and_then(forced);
    if height_of(&blocks) - flex_of(&blocks) <= height && blocks.iter().skip(1).all(|block| forced(block).is_none()) {
        return Paginated { chunks: vec![Chunk { blocks, starts }], harm };
    }
    let later_pages = height - continued - reserve;
    blocks
        .iter_mut()
        .filter(|block| block.join != Join::Never || block.height > height / 2.0)
        .for_each(|block| block.limit_height(if sheet.columns > 1 { height } else { later_pages }));
    let division = split(&blocks, Space { columns: 1, first_page: height, later_pages });
    let chorus_end = blocks
        .iter()
        .position(|block| again.last().is_some_and(|last| std::sync::Arc::ptr_eq(&last.frame, &block.frame)));
    let chunks = division.pages.into_iter().flatten().map(|range| {
        let (own, mut chunk) =
            (&blocks[range.clone()], Chunk { blocks: Vec::new(), starts: forced(&blocks[range.start]) });
        let has_chorus = own.iter().filter(|block| block.bar.is_some()).count() > 1;
        chunk.blocks.extend(sheet.continued.clone().filter(|_| range.start > 0));
        let top = chunk.blocks.len();
        if range.start > 0 && !has_chorus && !own[0].sinks && chorus_end.is_none_or(|end| end < range.start) {
            chunk.blocks.extend_from_slice(again);
        }
        let first_own = chunk.blocks.len();
        chunk.blocks.extend_from_slice(own);
        chunk.blocks[first_own].gap = chunk.blocks[first_own].gap.max(8.0);
        (chunk.blocks[top].gap, chunk.blocks[top].flex) = (0.0, 0.0);
        chunk
    });
    Paginated { chunks: chunks.collect(), harm: harm + division.harm }
}

/// Adds one block for each page of columns. Returns the harm done.
fn set_columns(sheet: &Sheet, space: Space, blocks: &mut Vec<Block>) -> f32 {
    let Some(first) = sheet.body.first() else { return 0.0 };
    let (division, foot) =
        (split(&sheet.body, space), height_of(&sheet.foot) + sheet.foot.first().map_or(0.0, |first| first.gap));
    let count = division.pages.len();
    for (index, mut columns) in division.pages.into_iter().enumerate() {
        let (mut room, start) = (if index == 0 { space.first_page } else { space.later_pages }, columns[0].start);
        if index + 1 == count {
            let balanced = balance(&sheet.body[start..], space.columns, room);
            columns = if balanced.len() <= space.columns {
                balanced.into_iter().map(|range| start + range.start..start + range.end).collect()
            } else {
                columns
            };
            room -= foot;
        }
        let mut frame = Frame::default();
        let heights = columns.into_iter().enumerate().map(|(column, range)| {
            let own = &sheet.body[range];
            merge(own, squeeze_for(own, room), Transform::shift(column as f32 * sheet.column_step, 0.0), &mut frame)
        });
        let mut height = heights.fold(0.0, f32::max);
        if let Some((side, x)) = sheet.side.as_ref().filter(|_| index == 0) {
            height = height.max(merge(std::slice::from_ref(side), 0.0, Transform::shift(*x, 0.0), &mut frame));
        }
        let join =
            if index == 0 { first.join } else { Join::Forced(forced(&sheet.body[start]).unwrap_or(Break::Column)) };
        blocks.push(Block {
            frame: frame.into(),
            height,
            gap: if index == 0 { first.gap } else { 0.0 },
            join,
            ..Block::default()
        });
    }
    division.harm
}
