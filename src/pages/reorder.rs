//! Moves songs a few places, so that they fill the gaps and blank pages that their order would leave.

use std::collections::VecDeque;

use super::plan::{Bulk, end_of, plan};
use super::{Galley, Geometry};
use crate::frame::Pt;

/// Songs that are tried for the rest of a column.
const CANDIDATES: usize = 12;
/// A column this full is left as it comes.
const FULL_ENOUGH: f32 = 0.93;

struct Mover<'a> {
    galleys: &'a [Galley],
    bulks: Vec<Bulk>,
    geometry: Geometry,
    reach: usize,
    waiting: VecDeque<usize>,
    order: Vec<usize>,
}

pub fn reorder(galleys: Vec<Galley>, geometry: Geometry, reach: usize) -> Vec<Galley> {
    if reach == 0 {
        return galleys;
    }
    let mut mover = Mover {
        galleys: &galleys,
        bulks: galleys.iter().map(Bulk::of).collect(),
        geometry,
        reach,
        waiting: (0..galleys.len()).collect(),
        order: Vec::new(),
    };
    let mut column = 0;
    while !mover.waiting.is_empty() {
        column = match mover.opener(column) {
            Some((place, end)) => {
                let opener = mover.take(place);
                mover.fill(mover.bulks[opener]);
                end
            }
            None => column + 1,
        };
    }
    let moved: Vec<Galley> = mover.order.into_iter().map(|index| galleys[index].clone()).collect();
    // The order is only disturbed where that saves paper.
    if page_count(&moved, geometry) < page_count(&galleys, geometry) { moved } else { galleys }
}

fn page_count(galleys: &[Galley], geometry: Geometry) -> usize {
    let last = plan(galleys, geometry).pop().and_then(|run| end_of(&galleys[run.galleys.start], run.column, geometry));
    last.unwrap_or(0).div_ceil(geometry.columns)
}

impl Mover<'_> {
    fn take(&mut self, place: usize) -> usize {
        let index = self.waiting.remove(place).unwrap_or_default();
        self.order.push(index);
        index
    }

    /// The places in the queue that may go next. Nothing passes a fixed galley, or a page break that the source asks for.
    fn window(&self) -> impl Iterator<Item = usize> {
        let is_fixed = |place: usize| {
            Some(&self.galleys[self.waiting[place]])
                .is_some_and(|galley| galley.fixed || galley.closes_page || galley.chunks[0].starts.is_some())
        };
        let free = (0..self.waiting.len())
            .take_while(move |&place| !is_fixed(place) && self.waiting[place] <= self.order.len() + self.reach);
        0..free.count().max(1).min(self.waiting.len())
    }

    /// Whether the galley at `place` can wait while `more` others go first.
    fn can_wait(&self, place: usize, more: usize) -> bool {
        self.order.len() + more <= self.waiting[place] + self.reach
    }

    /// The galley to start `column` with, and the column after it.
    fn opener(&self, column: usize) -> Option<(usize, usize)> {
        let fitting = |place: usize| Some((place, end_of(&self.galleys[self.waiting[place]], column, self.geometry)?));
        let mut able = self.window().take(if self.can_wait(0, 1) { usize::MAX } else { 1 }).filter_map(fitting);
        let first = able.next()?;
        // A single page would leave the next spread on a right-hand page. If no second one is near, the spread goes first.
        let strands = |end: usize| {
            self.window().skip(1).all(|place| end_of(&self.galleys[self.waiting[place]], end, self.geometry).is_none())
        };
        Some(if first.0 == 0 && strands(first.1) { able.next().unwrap_or(first) } else { first })
    }

    fn fill(&mut self, opener: Bulk) {
        let candidates: Vec<usize> = self.window().filter(|_| opener.leads).take(CANDIDATES).collect();
        let mut best = (self.geometry.height, Vec::new());
        self.search(&candidates, self.geometry.height - opener.least, &mut Vec::new(), &mut best);
        best.1.into_iter().enumerate().for_each(|(taken, place)| _ = self.take(place - taken));
    }

    /// Tries the candidates in their order, so that of two good fillings the one that moves least wins.
    fn search(&self, candidates: &[usize], room: Pt, chosen: &mut Vec<usize>, best: &mut (Pt, Vec<usize>)) {
        if room < best.0 - 1.0 {
            *best = (room, chosen.clone());
        }
        for (offset, &place) in candidates.iter().enumerate() {
            let bulk = self.bulks[self.waiting[place]];
            let passed = (0..place).find(|earlier| !chosen.contains(earlier));
            if best.0 < (1.0 - FULL_ENOUGH) * self.geometry.height
                || passed.is_some_and(|passed| !self.can_wait(passed, chosen.len() + 1))
            {
                return;
            }
            if bulk.follows && bulk.least_gap + bulk.least <= room {
                chosen.push(place);
                self.search(
                    if bulk.leads { &candidates[offset + 1..] } else { &[] },
                    room - bulk.least_gap - bulk.least,
                    chosen,
                    best,
                );
                chosen.pop();
            }
        }
    }
}
