//! Decides for the whole book which pieces share a column and where a page stays blank, by dynamic programming.

use super::{Geometry, Piece};
use crate::frame::Pt;
use crate::layout::{flex_of, height_of};
use crate::song::Break;

/// Pieces that follow one another without a break. The last chunk of the first shares its column with the others.
pub struct Run {
    /// The column it starts in, counted through the book.
    pub column: usize,
    pub pieces: std::ops::Range<usize>,
}

/// What the planner needs to know of a piece.
#[derive(Debug, Clone, Copy)]
pub struct Bulk {
    /// Of its last chunk, at natural gaps and at the tightest.
    pub height: Pt,
    pub least: Pt,
    pub gap: Pt,
    pub least_gap: Pt,
    /// It can go under another piece.
    pub follows: bool,
    /// Another piece can go under it.
    pub leads: bool,
}

impl Bulk {
    pub fn of(piece: &Piece) -> Bulk {
        let blocks = piece.chunks.last().map_or(&[][..], |last| &last.blocks);
        let follows = piece.shares && piece.chunks.len() == 1 && piece.chunks[0].starts.is_none();
        let height = height_of(blocks);
        Bulk {
            height,
            least: height - flex_of(blocks),
            gap: piece.gap,
            least_gap: piece.gap - piece.flex,
            follows,
            leads: piece.shares && !piece.closes_page,
        }
    }
}

/// The column of each chunk of a piece that starts in `column`.
pub fn columns_of(piece: &Piece, mut column: usize, geometry: Geometry) -> impl Iterator<Item = usize> {
    piece.chunks.iter().enumerate().map(move |(index, chunk)| {
        column += usize::from(index > 0);
        if index > 0 && chunk.starts >= Some(Break::Page) {
            column = column.next_multiple_of(geometry.columns);
        }
        column
    })
}

/// The column after a piece that starts in `column`; `None` if it would need a page turn there that it can avoid elsewhere.
pub fn end_of(piece: &Piece, column: usize, geometry: Geometry) -> Option<usize> {
    let across = geometry.columns;
    let last = |start: usize| columns_of(piece, start, geometry).last().unwrap_or(start);
    let (end, pages) = (last(column), last(0) / across + 1);
    let needs_page = !piece.shares || piece.chunks.first().is_some_and(|first| first.starts >= Some(Break::Page));
    // The first page is a right-hand one, so a spread starts on an odd index.
    let turns = geometry.two_sided && pages == 2 && piece.caption.song.is_some() && (column / across).is_multiple_of(2);
    let is_good = end / across - column / across < pages && !turns && (column.is_multiple_of(across) || !needs_page);
    is_good.then_some(if piece.shares && !piece.closes_page { end + 1 } else { (end + 1).next_multiple_of(across) })
}

pub fn plan(pieces: &[Piece], geometry: Geometry) -> Vec<Run> {
    #[derive(Clone, Copy)]
    struct Step {
        cost: f64,
        /// The column that is free next, counted through the book.
        column: usize,
        /// The run that leads here: its first piece, the phase it came from, and its column.
        from: (usize, usize, usize),
    }
    // Only the place within a spread matters for what can follow.
    let (period, count) = (2 * geometry.columns, pieces.len());
    let bulks: Vec<Bulk> = pieces.iter().map(Bulk::of).collect();
    let mut best = vec![None::<Step>; (count + 1) * period];
    best[0] = Some(Step { cost: 0.0, column: 0, from: (0, 0, 0) });
    for (first, phase) in (0..count).flat_map(|first| (0..period).map(move |phase| (first, phase))) {
        let Some(Step { cost, column: free, .. }) = best[first * period + phase] else { continue };
        let Some((column, end)) =
            (free..=free + period).find_map(|column| Some((column, end_of(&pieces[first], column, geometry)?)))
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
        runs.push(Run { column, pieces: first..end });
        (end, step) = (first, best[first * period + phase]);
    }
    runs.reverse();
    runs
}
