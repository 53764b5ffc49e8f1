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
const ROUNDING: Pt = 0.01;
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

#[derive(Default)]
pub struct Division {
    /// For each page, the blocks of each column that is used.
    pub pages: Vec<Vec<Range<usize>>>,
    /// What the breaks within stanzas and after labels cost.
    pub harm: f32,
    cost: f64,
}

#[derive(Clone, Copy)]
struct Step {
    cost: f64,
    /// The block and the state that the column before started with.
    from: (usize, usize),
}

pub fn split(blocks: &[Block], space: Space) -> Division {
    // No second page costs less than this, so a cheaper single page needs no comparing.
    let single = (space.columns > 1).then(|| divide(blocks, space, false)).flatten();
    let cheap = single.filter(|division| division.cost < f64::from(PAGE_COST));
    cheap.or_else(|| divide(blocks, space, true)).unwrap_or_default()
}

/// For each block, the least height of a column that starts with it and takes all the rest.
fn least_rests(blocks: &[Block]) -> Vec<Pt> {
    let mut rests = vec![0.0; blocks.len()];
    let mut below = 0.0;
    for (rest, block) in rests.iter_mut().zip(blocks).rev() {
        *rest = below + block.height;
        below = *rest + block.gap - block.flex;
    }
    rests
}

/// A state is the column that a block starts: those of the first page, then those of any later one.
fn divide(blocks: &[Block], space: Space, may_turn: bool) -> Option<Division> {
    let (count, columns) = (blocks.len(), space.columns);
    let rests = least_rests(blocks);
    let widest_gap = blocks.iter().map(|block| block.gap).fold(0.0, f32::max);
    let fits_first_page = |start: usize, column: usize| {
        let left = (columns - column) as f32;
        rests[start] <= left * (space.first_page + ROUNDING) + (left - 1.0) * widest_gap
    };
    if !may_turn && count > 0 && !fits_first_page(0, 0) {
        return None;
    }
    let break_before = |index: usize| {
        let join = blocks.get(index).map_or(Join::Free, |next| next.join);
        (join, break_cost(join) + WIDOW_COST * f32::from(leaves_widow(blocks, index)))
    };
    let breaks: Vec<(Join, f32)> = (1..=count).map(break_before).collect();
    let mut best = vec![None::<Step>; (count + 1) * 2 * columns];
    best[0] = Some(Step { cost: 0.0, from: (0, 0) });
    let mut cheapest = f64::MAX;
    let states = if may_turn { 2 * columns } else { columns };
    for (start, state) in (0..count).flat_map(|start| (0..states).map(move |state| (start, state))) {
        // No cost is negative, so a way that is already dearer than a finished one cannot win.
        let Some(Step { cost, .. }) = best[start * 2 * columns + state].filter(|step| step.cost <= cheapest) else {
            continue;
        };
        let room = if state < columns { space.first_page } else { space.later_pages };
        let is_last_column = state % columns + 1 == columns;
        let (mut height, mut flex) = (-blocks[start].gap, -blocks[start].flex);
        for end in (start + 1..=count).take(MOST_BLOCKS_IN_COLUMN) {
            (height, flex) = (height + blocks[end - 1].gap + blocks[end - 1].height, flex + blocks[end - 1].flex);
            let overfull = height - flex > room + ROUNDING;
            if overfull && end > start + 1 {
                break;
            }
            let (join, harm) = breaks[end - 1];
            let turns = is_last_column || matches!(join, Join::Forced(Break::Page | Break::Sheet));
            if may_turn || end == count || !turns && fits_first_page(end, state + 1) {
                let slack = if end == count { 0.0 } else { (1.0 - height / room).max(0.0) };
                let leaves_hole = turns && slack > HOLE && !matches!(join, Join::Forced(_));
                let own = harm
                    + HOLE_COST * f32::from(leaves_hole) * (1.0 + slack - HOLE)
                    + SLACK_COST * slack * slack
                    + PAGE_COST * (f32::from(turns && end < count) + 50.0 * f32::from(overfull))
                    + f32::from(height > room);
                let total = cost + f64::from(own);
                let next = &mut best[end * 2 * columns + if turns { columns } else { state + 1 }];
                if next.is_none_or(|known| total < known.cost) {
                    *next = Some(Step { cost: total, from: (start, state) });
                }
                if end == count {
                    cheapest = cheapest.min(total);
                }
            }
            if matches!(join, Join::Forced(_)) {
                break;
            }
        }
    }
    trace(blocks, &best, columns)
}

/// The cheapest way through `best`, if any reaches the end.
fn trace(blocks: &[Block], best: &[Option<Step>], columns: usize) -> Option<Division> {
    let count = blocks.len();
    let last = best[count * 2 * columns..].iter().flatten().min_by(|a, b| a.cost.total_cmp(&b.cost))?;
    let mut starts: Vec<_> = std::iter::successors(Some(last.from), |&(start, state)| {
        best[start * 2 * columns + state].filter(|_| start > 0).map(|step| step.from)
    })
    .collect();
    starts.reverse();
    let mut division = Division { pages: Vec::new(), harm: 0.0, cost: last.cost };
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
    Some(division)
}

/// The columns of one page, made as nearly of one height as their stanzas allow.
pub fn balance(blocks: &[Block], columns: usize, room: Pt) -> Vec<Range<usize>> {
    const HALVINGS: usize = 7;
    let space = |room: Pt| Space { columns, first_page: room, later_pages: room };
    let mut best = split(blocks, space(room));
    let mut low = blocks.iter().map(|block| block.height).fold(0.0, f32::max);
    let mut high = room;
    let is_authored = blocks.iter().skip(1).any(|block| matches!(block.join, Join::Forced(_)));
    for _ in (0..HALVINGS).filter(|_| !is_authored && columns > 1) {
        let middle = (low + high) / 2.0;
        match divide(blocks, space(middle), false).filter(|attempt| attempt.harm <= best.harm) {
            Some(attempt) => (best, high) = (attempt, middle),
            None => low = middle,
        }
    }
    best.pages.into_iter().flatten().collect()
}
