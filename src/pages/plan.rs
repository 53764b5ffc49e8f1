//! Decides for the whole book which galleys share a column and where a page stays blank, by dynamic programming.

use super::{Galley, Geometry};
use crate::frame::Pt;
use crate::layout::{flex_of, height_of};
use crate::song::Break;

/// Pieces that follow one another without a break. The last chunk of the first shares its column with the others.
pub struct Run {
    /// The column it starts in, counted through the book.
    pub column: usize,
    pub galleys: std::ops::Range<usize>,
}

/// What the planner needs to know of a galley.
#[derive(Debug, Clone, Copy)]
pub struct Bulk {
    /// Of its last chunk, at natural gaps and at the tightest.
    pub height: Pt,
    pub least: Pt,
    pub gap: Pt,
    pub least_gap: Pt,
    /// It can go under another galley.
    pub follows: bool,
    /// Another galley can go under it.
    pub leads: bool,
}

impl Bulk {
    pub fn of(galley: &Galley) -> Bulk {
        let blocks = galley.chunks.last().map_or(&[][..], |last| &last.blocks);
        let follows = galley.shares && galley.chunks.len() == 1 && galley.chunks[0].starts.is_none();
        let height = height_of(blocks);
        Bulk {
            height,
            least: height - flex_of(blocks),
            gap: galley.gap,
            least_gap: galley.gap - galley.flex,
            follows,
            leads: galley.shares && !galley.closes_page,
        }
    }
}

/// The column of each chunk of a galley that starts in `column`.
pub fn columns_of(galley: &Galley, mut column: usize, geometry: Geometry) -> impl Iterator<Item = usize> {
    galley.chunks.iter().enumerate().map(move |(index, chunk)| {
        column += usize::from(index > 0);
        if index > 0 && chunk.starts >= Some(Break::Page) {
            column = column.next_multiple_of(geometry.columns);
        }
        column
    })
}

/// The column after a galley that starts in `column`; `None` if it would need a page turn there that it can avoid elsewhere.
pub fn end_of(galley: &Galley, column: usize, geometry: Geometry) -> Option<usize> {
    let across = geometry.columns;
    let last = |start: usize| columns_of(galley, start, geometry).last().unwrap_or(start);
    let (end, pages) = (last(column), last(0) / across + 1);
    let needs_page = !galley.shares || galley.chunks.first().is_some_and(|first| first.starts >= Some(Break::Page));
    // The first page is a right-hand one, so a spread starts on an odd index.
    let turns =
        geometry.two_sided && pages == 2 && galley.caption.song.is_some() && (column / across).is_multiple_of(2);
    let is_good = end / across - column / across < pages && !turns && (column.is_multiple_of(across) || !needs_page);
    is_good.then_some(if galley.shares && !galley.closes_page { end + 1 } else { (end + 1).next_multiple_of(across) })
}

pub fn plan(galleys: &[Galley], geometry: Geometry) -> Vec<Run> {
    #[derive(Clone, Copy)]
    struct Step {
        cost: f64,
        /// The column that is free next, counted through the book.
        column: usize,
        /// The run that leads here: its first galley, the phase it came from, and its column.
        from: (usize, usize, usize),
    }
    // Only the place within a spread matters for what can follow.
    let (period, count) = (2 * geometry.columns, galleys.len());
    let bulks: Vec<Bulk> = galleys.iter().map(Bulk::of).collect();
    let mut best = vec![None::<Step>; (count + 1) * period];
    best[geometry.first_column()] = Some(Step { cost: 0.0, column: geometry.first_column(), from: (0, 0, 0) });
    for (first, phase) in (0..count).flat_map(|first| (0..period).map(move |phase| (first, phase))) {
        let Some(Step { cost, column: free, .. }) = best[first * period + phase] else { continue };
        let Some((column, end)) =
            (free..=free + period).find_map(|column| Some((column, end_of(&galleys[first], column, geometry)?)))
        else {
            continue;
        };
        let (mut height, mut least) = (bulks[first].height, bulks[first].least);
        for next in first + 1..=count {
            let slack = if next == count { 0.0 } else { f64::from(1.0 - height / geometry.height) };
            let cost = cost
                + (end - free) as f64
                + 0.2 * (column - free) as f64
                + if slack < 0.0 { 0.02 } else { 0.0 }
                + 0.3 * slack * slack;
            let end = if bulks[next - 1].leads { end } else { end.next_multiple_of(geometry.columns) };
            let known = &mut best[next * period + end % period];
            if known.is_none_or(|known| cost < known.cost) {
                *known = Some(Step { cost, column: end, from: (first, phase, column) });
            }
            let Some(bulk) = bulks.get(next).filter(|bulk| bulk.follows && bulks[next - 1].leads && next - first < 200)
            else {
                break;
            };
            (height, least) = (height + bulk.gap + bulk.height, least + bulk.least_gap + bulk.least);
            if least > geometry.height {
                break;
            }
        }
    }
    let (mut runs, mut end) = (Vec::new(), count);
    let mut step = best[count * period..].iter().flatten().min_by(|a, b| a.cost.total_cmp(&b.cost)).copied();
    while let Some(Step { from: (first, phase, column), .. }) = step.filter(|_| end > 0) {
        runs.push(Run { column, galleys: first..end });
        (end, step) = (first, best[first * period + phase]);
    }
    runs.reverse();
    runs
}
