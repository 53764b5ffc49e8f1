//! Chooses where a run of blocks breaks into columns and pages, by dynamic programming.

use std::ops::Range;

use crate::frame::Pt;
use crate::layout::{Block, Join};
use crate::song::Break;

const PAGE_COST: f32 = 100.0;
/// A whole column left empty costs this; it makes early columns fill first.
const SLACK_COST: f32 = 30.0;
/// A page with more than this share empty looks like the end of the song, which is worse than a divided stanza.
const HOLE: f32 = 0.45;
const HOLE_COST: f32 = 6.0 * PAGE_COST;
/// For a single line of a stanza at the foot or the top of a column.
const WIDOW_COST: f32 = 1.5 * PAGE_COST;
const MOST_BLOCKS_IN_COLUMN: usize = 1000;

/// Keeping a stanza whole is worth more than a page, and keeping a label with it more still.
fn break_cost(join: Join) -> f32 {
    match join {
        Join::Forced(_) | Join::Free => 0.0,
        Join::Tolerable => 4.0,
        Join::Avoid => 3.0 * PAGE_COST,
        Join::Never => 30.0 * PAGE_COST,
    }
}

/// Whether a break before this block would part one line from the rest of its stanza.
fn leaves_widow(blocks: &[Block], index: usize) -> bool {
    let is_within_stanza = |index: usize| blocks.get(index).is_some_and(|block| block.join == Join::Avoid);
    is_within_stanza(index) && !(is_within_stanza(index - 1) && is_within_stanza(index + 1))
}

#[derive(Debug, Clone, Copy)]
pub struct Space {
    pub columns: usize,
    pub first_page: Pt,
    pub later_pages: Pt,
}

pub struct Division {
    /// For each page, the blocks of each column that is used.
    pub pages: Vec<Vec<Range<usize>>>,
    /// What the breaks within stanzas and after labels cost.
    pub harm: f32,
}

#[derive(Clone, Copy)]
struct Step {
    cost: f64,
    /// The block and the state that the column before started with.
    from: (usize, usize),
}

/// A state is the column that a block starts: those of the first page, then those of any later one.
pub fn split(blocks: &[Block], space: Space) -> Division {
    let (count, columns) = (blocks.len(), space.columns);
    let break_before = |index: usize| {
        let join = blocks.get(index).map_or(Join::Free, |next| next.join);
        (join, break_cost(join) + WIDOW_COST * f32::from(leaves_widow(blocks, index)))
    };
    let breaks: Vec<(Join, f32)> = (1..=count).map(break_before).collect();
    let mut best = vec![None::<Step>; (count + 1) * 2 * columns];
    best[0] = Some(Step { cost: 0.0, from: (0, 0) });
    for (start, state) in (0..count).flat_map(|start| (0..2 * columns).map(move |state| (start, state))) {
        let Some(Step { cost, .. }) = best[start * 2 * columns + state] else { continue };
        // No cost is negative, so a way that is already dearer than a finished one cannot win.
        if best[count * 2 * columns..].iter().flatten().any(|finished| finished.cost < cost) {
            continue;
        }
        let room = if state < columns { space.first_page } else { space.later_pages };
        let (mut height, mut flex) = (-blocks[start].gap, -blocks[start].flex);
        for end in (start + 1..=count).take(MOST_BLOCKS_IN_COLUMN) {
            (height, flex) = (height + blocks[end - 1].gap + blocks[end - 1].height, flex + blocks[end - 1].flex);
            let overfull = height - flex > room + 0.01;
            if overfull && end > start + 1 {
                break;
            }
            let (join, harm) = breaks[end - 1];
            let turns = state % columns + 1 == columns || matches!(join, Join::Forced(Break::Page | Break::Sheet));
            let slack = if end == count { 0.0 } else { (1.0 - height / room).max(0.0) };
            let leaves_hole = turns && slack > HOLE && !matches!(join, Join::Forced(_));
            let own = harm
                + HOLE_COST * f32::from(leaves_hole) * (1.0 + slack - HOLE)
                + SLACK_COST * slack * slack
                + PAGE_COST * (f32::from(turns && end < count) + 50.0 * f32::from(overfull))
                + f32::from(height > room);
            let next = &mut best[end * 2 * columns + if turns { columns } else { state + 1 }];
            if next.is_none_or(|known| cost + f64::from(own) < known.cost) {
                *next = Some(Step { cost: cost + f64::from(own), from: (start, state) });
            }
            if matches!(join, Join::Forced(_)) {
                break;
            }
        }
    }
    let last = best[count * 2 * columns..].iter().flatten().min_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut starts: Vec<_> = std::iter::successors(last.map(|step| step.from), |&(start, state)| {
        best[start * 2 * columns + state].filter(|_| start > 0).map(|step| step.from)
    })
    .collect();
    starts.reverse();
    let mut division = Division { pages: Vec::new(), harm: 0.0 };
    for (index, &(start, state)) in starts.iter().enumerate() {
        if state % columns == 0 {
            division.pages.push(Vec::new());
        }
        division
            .pages
            .last_mut()
            .into_iter()
            .for_each(|page| page.push(start..starts.get(index + 1).map_or(count, |next| next.0)));
        division.harm +=
            blocks.get(start).filter(|_| start > 0).map_or(0.0, |block| break_cost(block.join)).max(PAGE_COST)
                - PAGE_COST;
    }
    division
}

/// The columns of one page, made as nearly of one height as their stanzas allow.
pub fn balance(blocks: &[Block], columns: usize, room: Pt) -> Vec<Range<usize>> {
    let divide = |room: Pt| split(blocks, Space { columns, first_page: room, later_pages: room });
    let (mut best, mut low, mut high) =
        (divide(room), blocks.iter().map(|block| block.height).fold(0.0, f32::max), room);
    let is_authored = blocks.iter().skip(1).any(|block| matches!(block.join, Join::Forced(_)));
    for _ in (0..7).filter(|_| !is_authored && columns > 1) {
        let (middle, attempt) = ((low + high) / 2.0, divide((low + high) / 2.0));
        if attempt.pages.len() == 1 && attempt.harm <= best.harm {
            (best, high) = (attempt, middle)
        } else {
            low = middle
        }
    }
    best.pages.into_iter().flatten().collect()
}
