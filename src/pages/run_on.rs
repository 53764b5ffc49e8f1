//! `page.run_on`: songs follow one another without holes. Where each column ends, and which songs are set a little
//! smaller, is chosen for the whole book by dynamic programming.

use std::ops::Range;

use super::{Column, Galley, Geometry, Way};
use crate::frame::Pt;
use crate::layout::{Block, Holds, Join, height_of, squeeze_for};
use crate::song::Break;

/// Beside 1 for each column that is used.
mod cost {
    /// For a column left wholly empty, and further for one that is under half full.
    pub const SLACK: f32 = 1.5;
    pub const HOLE: f32 = 1.3;
    /// For going on in another column of the same opening.
    pub const DIVIDED_WORDS: f32 = 0.08;
    /// Further, for a short song.
    pub const DIVIDED_SHORT: f32 = 0.2;
    pub const DIVIDED_MUSIC: f32 = 0.12;
    /// For a turn between verses, between a tune and its verses, and within the music.
    pub const TURN_IN_WORDS: f32 = 0.45;
    pub const TURN_AFTER_MUSIC: f32 = 1.0;
    pub const TURN_IN_MUSIC: f32 = 3.0;
    /// For a break within a stanza, before a tune's last system, and after a heading.
    pub const IN_STANZA: f32 = 4.0;
    pub const LAST_SYSTEM: f32 = 0.15;
    pub const AFTER_HEADING: f32 = 30.0;
    /// Times the square of the steps that a song is set smaller, and for gaps at their tightest.
    pub const SMALLER: f32 = 0.02;
    pub const SQUEEZED: f32 = 0.05;
    /// Fewer systems mean that the lines of the source were kept.
    pub const SYSTEM: f32 = 0.3;
}

/// A column with more than this share empty is a hole.
const HOLE: f32 = 0.47;
/// A song under this share of a column is short.
const SHORT: f32 = 0.7;
/// Gaps grow by no more than this to fill a column.
const MOST_GROWTH: Pt = 8.0;
const MOST_BLOCKS_IN_COLUMN: usize = 1000;

/// The place before a block. At a galley's start the way is still open, and is 0.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
struct Place {
    galley: usize,
    way: usize,
    block: usize,
}

#[derive(Clone, Copy)]
struct Step {
    cost: f64,
    /// The column that starts here, counted through the book.
    column: usize,
    /// Where the column before started, which column that was, and the way of the galleys that began in it.
    from: (Place, usize, usize),
}

struct Planner<'a> {
    galleys: &'a [Galley],
    ways: Vec<Vec<Way>>,
    /// For each way of each galley, the index of its first place.
    offsets: Vec<Vec<usize>>,
    are_short: Vec<bool>,
    geometry: Geometry,
    /// Only the column's place within an opening matters for what can follow.
    period: usize,
    best: Vec<Option<Step>>,
}

/// A galley that cannot run on is divided as it came.
fn as_divided(galley: &Galley) -> Way {
    let mut blocks = Vec::new();
    for (index, chunk) in galley.chunks.iter().enumerate() {
        let start = blocks.len();
        blocks.extend(chunk.blocks.iter().map(|block| Block { join: Join::Never, ..block.clone() }));
        if let Some(kind) = chunk.starts.or((index > 0).then_some(Break::Column)) {
            blocks[start].join = Join::Forced(kind);
        }
    }
    Way { blocks, continued: None }
}

impl Planner<'_> {
    fn slot(&self, place: Place, column: usize) -> usize {
        (self.offsets[place.galley][place.way] + place.block) * self.period + column % self.period
    }

    fn way(&self, place: Place) -> &Way {
        &self.ways[place.galley][place.way]
    }

    /// The place with its way settled.
    fn choose(&self, place: Place, way: usize) -> Place {
        if place.block == 0 { Place { way: way.min(self.ways[place.galley].len() - 1), ..place } } else { place }
    }

    fn after(&self, place: Place) -> Place {
        match place.block + 1 < self.way(place).blocks.len() {
            true => Place { block: place.block + 1, ..place },
            false => Place { galley: place.galley + 1, way: 0, block: 0 },
        }
    }

    /// The gap over a block, and how much of it may go.
    fn gap(&self, place: Place) -> (Pt, Pt) {
        let galley = &self.galleys[place.galley];
        let block = &self.way(place).blocks[place.block];
        if place.block == 0 { (galley.gap, galley.flex) } else { (block.gap, block.flex) }
    }

    fn join(&self, place: Place) -> Join {
        let Some(galley) = self.galleys.get(place.galley) else { return Join::Forced(Break::Column) };
        let own = self.way(place).blocks[place.block].join;
        let before = place.galley.checked_sub(1).map(|before| &self.galleys[before]);
        match own {
            _ if place.block > 0 => own,
            _ if before.is_some_and(|before| before.closes_page || !before.shares || !galley.shares) => {
                own.max(Join::Forced(Break::Page))
            }
            Join::Forced(_) => own,
            _ => Join::Free,
        }
    }

    fn continuation(&self, place: Place, column: usize) -> Option<&Block> {
        self.way(place).continued.as_ref().filter(|_| place.block > 0 && column.is_multiple_of(self.geometry.columns))
    }

    /// What it costs that `column` starts at `place`.
    fn break_cost(&self, place: Place, column: usize) -> f32 {
        if place.block == 0 {
            return 0.0;
        }
        let blocks = &self.way(place).blocks;
        let is_music = |block: &Block| block.holds == Holds::Music;
        let is_in_music = is_music(&blocks[place.block]);
        let has_music = self.ways[place.galley].len() > 1 || is_music(&blocks[place.block - 1]);
        // The first page is a right-hand one, so an opening starts on an odd page.
        let page = column / self.geometry.columns;
        let turns = column.is_multiple_of(self.geometry.columns) && (page % 2 == 1 || !self.geometry.two_sided);
        let for_place = match (turns, is_in_music) {
            (true, true) => cost::TURN_IN_MUSIC,
            (true, false) if has_music => cost::TURN_AFTER_MUSIC,
            (true, false) => cost::TURN_IN_WORDS,
            (false, true) => cost::DIVIDED_MUSIC,
            (false, false) => cost::DIVIDED_WORDS,
        };
        let is_short = self.are_short[place.galley];
        for_place
            + cost::DIVIDED_SHORT * f32::from(is_short)
            + match blocks[place.block].join {
                Join::Never => cost::AFTER_HEADING,
                Join::Avoid if is_in_music => cost::LAST_SYSTEM,
                Join::Avoid => cost::IN_STANZA,
                _ => 0.0,
            }
    }

    /// Tries every end of a column that starts at `start`, with new galleys set in `way`.
    fn fill(&mut self, start: Place, step: Step, way: usize) {
        let room = self.geometry.height;
        let mut height = self.continuation(start, step.column).map_or(0.0, |line| line.height);
        let mut flex = 0.0;
        let mut own = 1.0;
        let mut next = start;
        for count in 0..MOST_BLOCKS_IN_COLUMN {
            let place = self.choose(next, way);
            let (gap, gap_flex) = if count == 0 { (0.0, 0.0) } else { self.gap(place) };
            height += gap + self.way(place).blocks[place.block].height;
            flex += gap_flex;
            if height - flex > room + 0.01 && count > 0 {
                return;
            }
            own += if place.block == 0 { cost::SMALLER * (place.way * place.way) as f32 } else { 0.0 };
            own += cost::SYSTEM * f32::from(self.way(place).blocks[place.block].holds == Holds::Music);
            next = self.after(place);
            let join = self.join(next);
            let is_forced = matches!(join, Join::Forced(_));
            let column = match join {
                Join::Forced(Break::Page | Break::Sheet) => (step.column + 1).next_multiple_of(self.geometry.columns),
                _ => step.column + 1,
            };
            let slack = if is_forced { 0.0 } else { (1.0 - height / room).max(0.0) };
            let total = own
                + (column - step.column - 1) as f32
                + cost::SLACK * slack * slack
                + cost::HOLE * f32::from(slack > HOLE)
                + cost::SQUEEZED * f32::from(height > room)
                + self.break_cost(next, column);
            let reached = Step { cost: step.cost + f64::from(total), column, from: (start, step.column, way) };
            let slot = self.slot(next, column);
            if self.best[slot].is_none_or(|known| reached.cost < known.cost) {
                self.best[slot] = Some(reached);
            }
            if is_forced {
                return;
            }
        }
    }

    fn column(&self, places: Range<Place>, index: usize, way: usize) -> Column {
        let mut blocks: Vec<Block> = self.continuation(places.start, index).into_iter().cloned().collect();
        let mut next = places.start;
        while next != places.end {
            let place = self.choose(next, way);
            let (gap, flex) = if next == places.start { (0.0, 0.0) } else { self.gap(place) };
            blocks.push(Block { gap, flex, ..self.way(place).blocks[place.block].clone() });
            next = self.after(place);
        }
        let spare = self.geometry.height - height_of(&blocks);
        if !matches!(self.join(places.end), Join::Forced(_)) {
            let mut open: Vec<&mut Block> =
                blocks.iter_mut().filter(|block| block.flex > 0.0 && !block.sinks).collect();
            let growth = (spare / open.len() as f32).clamp(0.0, MOST_GROWTH);
            for block in &mut open {
                block.gap += growth.min(block.gap);
            }
        }
        Column {
            index,
            galleys: places.start.galley..places.end.galley + usize::from(places.end.block > 0),
            starts_sheet: self.join(places.start) == Join::Forced(Break::Sheet),
            squeeze: squeeze_for(&blocks, self.geometry.height),
            blocks,
        }
    }
}

pub(super) fn plan(galleys: &mut [Galley], geometry: Geometry) -> Vec<Column> {
    let take = |galley: &mut Galley| {
        if galley.ways.is_empty() { vec![as_divided(galley)] } else { std::mem::take(&mut galley.ways) }
    };
    let ways: Vec<Vec<Way>> = galleys.iter_mut().map(take).collect();
    let mut offsets = Vec::new();
    let mut count = 0;
    for own in &ways {
        let mut starts = Vec::new();
        for way in own {
            starts.push(count);
            count += way.blocks.len();
        }
        offsets.push(starts);
    }
    offsets.push(vec![count]);
    let period = 2 * geometry.columns;
    let most_ways = ways.iter().map(Vec::len).max().unwrap_or(0);
    let are_short = ways.iter().map(|own| height_of(&own[0].blocks) < SHORT * geometry.height).collect();
    let mut planner =
        Planner { galleys, ways, offsets, are_short, geometry, period, best: vec![None; (count + 1) * period] };
    let first = geometry.first_column();
    planner.best[first] = Some(Step { cost: 0.0, column: first, from: Default::default() });
    for galley in 0..galleys.len() {
        let lengths: Vec<usize> = planner.ways[galley].iter().map(|way| way.blocks.len()).collect();
        let places = lengths
            .into_iter()
            .enumerate()
            .flat_map(|(way, length)| (0..length).map(move |block| Place { galley, way, block }));
        for (place, phase) in places.flat_map(|place| (0..period).map(move |phase| (place, phase))) {
            if let Some(step) = planner.best[planner.slot(place, phase)] {
                (0..most_ways).for_each(|way| planner.fill(place, step, way));
            }
        }
    }
    let mut columns = Vec::new();
    let mut end = Place { galley: galleys.len(), way: 0, block: 0 };
    let mut step = planner.best[count * period..].iter().flatten().min_by(|a, b| a.cost.total_cmp(&b.cost)).copied();
    while let Some(Step { from: (start, column, way), .. }) = step.filter(|_| end != Place::default()) {
        columns.push(planner.column(start..end, column, way));
        end = start;
        step = planner.best[planner.slot(start, column)];
    }
    columns.reverse();
    columns
}
