//! Lays a song out in one way after another: other sizes, columns and places for its diagrams.

use std::cell::RefCell;

use super::paginate::{Paginated, paginate, room_for};
use crate::diagnostic::Report;
use crate::frame::Pt;
use crate::layout::{Join, Memo, Numbered, Passage, Room, Setup, Sheet, lay_out, least_height};
use crate::song::{Break, Item, Song};
use crate::style::{Cascade, Change, DiagramPlace};

/// A song spills by a few lines if it would need no more than this share of a page to save one.
const FEW_LINES: f32 = 0.17;
/// About what tighter lines save, at most.
const TIGHT_SAVING: f32 = 0.07;
/// Two columns are tried if no more than one line in so many would wrap.
const LINES_PER_WRAP: usize = 12;

/// A song that is laid out, and not yet divided into pages.
pub struct Draft {
    sheet: Sheet,
    report: Report,
    room: Room,
}

impl Draft {
    pub fn paginated(self) -> Attempt {
        let Draft { sheet, report, room } = self;
        Attempt { pages: paginate(&sheet, true, room.height, false), sheet, report, room }
    }

    /// How many times as high its body could be on one page, were it to fill its columns evenly.
    pub fn headroom(&self) -> f32 {
        let of_passage = |passage: &Passage| {
            let widest_gap = passage.blocks.iter().skip(1).map(|block| block.gap - block.flex).fold(0.0, f32::max);
            let columns = passage.columns as f32;
            (least_height(&passage.blocks) - (columns - 1.0) * widest_gap).max(0.0) / columns
        };
        let sheet = &self.sheet;
        let trim: Pt = [&sheet.preface, &sheet.heading, &sheet.diagrams, &sheet.foot]
            .into_iter()
            .map(|blocks| least_height(blocks))
            .sum();
        (self.room.height - trim) / sheet.body.iter().map(of_passage).sum::<Pt>().max(1.0)
    }
}

pub struct Attempt {
    pub sheet: Sheet,
    pub pages: Paginated,
    pub report: Report,
    pub room: Room,
}

impl Attempt {
    pub fn page_count(&self) -> usize {
        self.pages.chunks.len()
    }

    fn block_count(&self) -> usize {
        self.sheet.body.iter().map(|passage| passage.blocks.len()).sum()
    }

    fn has_page_break(&self) -> bool {
        let blocks = self.sheet.body.iter().flat_map(|passage| &passage.blocks);
        blocks.into_iter().any(|block| matches!(block.join, Join::Forced(_)))
    }

    /// How much too high it is to end a page earlier.
    fn excess(&self) -> Pt {
        let least = self.pages.chunks.iter().map(|chunk| least_height(&chunk.blocks));
        let repeated_title = self.sheet.continued.as_ref().map_or(0.0, |line| line.height);
        least.sum::<Pt>() - repeated_title - (self.page_count() - 1) as f32 * self.room.height
    }
}

pub struct Trial<'a> {
    pub setup: Setup<'a>,
    pub song: &'a Song,
    pub numbered: &'a Numbered,
    pub cascade: &'a Cascade,
    memo: RefCell<Memo>,
}

impl<'a> Trial<'a> {
    pub fn new(setup: Setup<'a>, song: &'a Song, numbered: &'a Numbered, cascade: &'a Cascade) -> Trial<'a> {
        Trial { setup, song, numbered, cascade, memo: RefCell::default() }
    }

    /// `unbroken` overrules the song's page breaks.
    pub fn attempt(&self, room: Room, unbroken: bool) -> Attempt {
        self.draft(room, unbroken).paginated()
    }

    pub fn draft(&self, room: Room, unbroken: bool) -> Draft {
        let mut report = Report::new(&self.song.file);
        let mut sheet =
            lay_out(self.setup, self.song, self.numbered, self.cascade, room, &mut self.memo.borrow_mut(), &mut report);
        let are_own_columns = room.obeys_columns && room.columns == self.cascade.style.page.columns;
        for passage in sheet.body.iter_mut().filter(|_| unbroken) {
            let kept = (are_own_columns && passage.columns > 1).then_some(Join::Forced(Break::Column));
            for block in &mut passage.blocks {
                if matches!(block.join, Join::Forced(_)) && Some(block.join) != kept {
                    block.join = Join::Free;
                }
            }
        }
        Draft { sheet, report, room }
    }

    pub fn diagram_places(&self) -> Vec<DiagramPlace> {
        match self.cascade.style.diagrams.position {
            DiagramPlace::Auto if self.song.diagrams.is_empty() => vec![DiagramPlace::Bottom],
            DiagramPlace::Auto => vec![DiagramPlace::Bottom, DiagramPlace::Side],
            place => vec![place],
        }
    }

    /// Whether the number of columns is open: the user has not given it, and the song is not a tune.
    pub fn may_choose_columns(&self) -> bool {
        !self.cascade.style.is_pinned("page.columns") && self.song.form.may_be_reset()
    }

    /// Whether the song and its stylesheet leave it open too.
    pub fn may_add_columns(&self, room: Room) -> bool {
        let is_said =
            self.song.settings.iter().any(Change::sets_columns) || self.song.items.iter().any(Item::sets_columns);
        room.columns == 1 && !is_said && self.may_choose_columns()
    }

    /// At the stylesheet's size, unless a small change saves a page: the least that does.
    pub fn as_it_comes(&self, room: Room) -> Attempt {
        let first = self.attempt(Room { diagrams: self.diagram_places()[0], ..room }, false);
        if first.page_count() == 1 {
            return first;
        }
        // A score whose systems were joined by the smaller size would be cramped.
        let keeps_systems =
            |other: &Attempt| self.song.form.may_be_reset() || other.block_count() == first.block_count();
        let saves_page = |other: &Attempt| {
            other.page_count() < first.page_count() && other.pages.harm <= first.pages.harm && keeps_systems(other)
        };
        let try_all = |rooms: Vec<Room>| rooms.into_iter().map(|room| self.attempt(room, false)).find(saves_page);
        let (at_full_size, smaller): (Vec<Room>, Vec<Room>) =
            self.tighter_rooms(&first).into_iter().partition(|room| room.zoom == 1.0);
        if let Some(tight) = try_all(at_full_size) {
            return tight;
        }
        let in_columns = self.suits_columns(&first).then(|| self.attempt(Room { columns: 2, ..first.room }, false));
        let better = match in_columns {
            Some(in_columns) if saves_page(&in_columns) => Some(in_columns),
            _ => try_all(smaller).or_else(|| try_all(self.tighter_rooms(&in_columns?))),
        };
        better.unwrap_or(first)
    }

    /// Lines that would have to wrap, and breaks that the author placed, speak against columns.
    fn suits_columns(&self, attempt: &Attempt) -> bool {
        let style = &self.cascade.style;
        let half = style.column_width(attempt.room.width, 2);
        let widths = &attempt.sheet.line_widths;
        let is_narrow = widths.iter().filter(|&&width| width > half).count() * LINES_PER_WRAP <= widths.len();
        style.song.spill_to_columns && self.may_add_columns(attempt.room) && is_narrow && !attempt.has_page_break()
    }

    /// The share by which the song may be set smaller. A size that was asked for by name is kept.
    pub fn most_shrink(&self) -> f32 {
        let style = &self.cascade.style;
        let is_sized = ["lyrics.size", "song.scale", "staff.size"].into_iter().any(|name| style.is_pinned(name));
        let to_least = 1.0 - style.staff.least_size / (style.staff.size * style.song.scale);
        match self.song.first_score() {
            _ if is_sized => 0.0,
            Some(_) => style.song.tighten.min(to_least.max(0.0)),
            None => style.song.tighten,
        }
    }

    /// The ways to draw back a few lines or the diagrams that may be enough, from the gentlest on.
    fn tighter_rooms(&self, attempt: &Attempt) -> Vec<Room> {
        let room = attempt.room;
        let diagrams = room_for(&attempt.sheet.diagrams);
        let ends_as_asked = attempt.pages.chunks.last().is_some_and(|last| last.starts > Some(Break::Column));
        let has_tall_systems =
            || self.song.items.iter().any(|item| matches!(item, Item::Score(score) if score.staves.len() > 1));
        if attempt.page_count() < 2
            || ends_as_asked
            || !(self.song.form.may_be_reset() || has_tall_systems())
            || attempt.excess() - diagrams > FEW_LINES * room.height
        {
            return Vec::new();
        }
        let most = self.most_shrink();
        let mut steps = vec![(false, 0.0), (true, 0.0), (true, most / 3.0), (true, 2.0 * most / 3.0), (true, most)];
        steps.dedup();
        let mut rooms = Vec::new();
        for (is_tight, shrink) in steps {
            for place in self.diagram_places() {
                let freed = if place == DiagramPlace::Side && room.diagrams != place { diagrams } else { 0.0 };
                let share = shrink + TIGHT_SAVING * f32::from(is_tight);
                let saving = freed + share * (attempt.page_count() - 1) as f32 * (room.height + attempt.excess());
                // Smaller type also wraps less, which no sum of heights shows.
                let may_do = saving >= attempt.excess() || shrink == most && is_tight && attempt.sheet.wrapped > 0;
                if saving > 0.0 && may_do {
                    rooms.push(Room { is_tight, zoom: 1.0 - shrink, diagrams: place, ..room });
                }
            }
        }
        rooms
    }
}
