//! A system as it is placed: the figures of each staff, and those that join the staves.

use std::ops::RangeInclusive;

use super::distances::text;
use super::figure::{Figure, Glyph};
use super::lettering::Lettering;
use super::skyline::Skyline;
use crate::diagnostic::Place;
use crate::layout::text::CAP_HEIGHT;
use crate::song::score::Direction;
use crate::units::{Bounds, Pt, Sp, Spot, spot};

/// The positions of the lowest and highest staff lines, in half spaces above the middle.
#[derive(Debug, Clone, Copy, Default)]
pub struct StaffLines {
    pub lowest: i16,
    pub highest: i16,
}

impl StaffLines {
    pub fn new(count: u8) -> StaffLines {
        /// Without lines, no note is far enough out for a ledger line.
        const ENDLESS: i16 = 40;
        let lowest = match count {
            0 => return StaffLines { lowest: -ENDLESS, highest: ENDLESS },
            1 | 2 => 0,
            3 | 4 => -2,
            _ => -4,
        };
        StaffLines { lowest, highest: lowest + 2 * (i16::from(count) - 1) }
    }

    pub fn is_single(self) -> bool {
        self.lowest == self.highest
    }

    /// The positions of the ledger lines for notes that span `positions`.
    pub fn ledgers(self, positions: RangeInclusive<i16>) -> impl Iterator<Item = i16> {
        let outside = (*positions.start()..self.lowest).chain(self.highest + 1..=*positions.end());
        outside.filter(|position| position % 2 == 0)
    }
}

#[derive(Debug, Default)]
pub struct StaffPlan {
    /// Which of the score's staves it is.
    pub staff: usize,
    /// The size of its spaces, beside the system's. Its lengths are in its own, all but `y`.
    pub scale: f32,
    pub figures: Vec<Figure>,
    pub sky: Skyline,
    pub lines: StaffLines,
    /// Where the music of the line starts, after its signatures, and where it ends.
    pub start: Sp,
    pub end: Sp,
    /// The right edge that text must stay within.
    pub limit: Sp,
    /// Of its middle line, from the top of the system.
    pub y: Sp,
}

impl StaffPlan {
    /// What is added later keeps clear of it.
    pub fn add(&mut self, figure: Figure) {
        self.sky.add_figure(&figure);
        self.figures.push(figure);
    }

    pub fn add_glyph(&mut self, glyph: Glyph) {
        self.sky.add(glyph.ink());
        self.figures.push(Figure::Glyph(glyph));
    }

    /// Moves something that would leave the line back into it.
    pub fn keep_inside(&self, left: Sp, width: Sp) -> Sp {
        left.min(self.limit - width).max(Sp::ZERO)
    }

    /// Where text from `left` on goes, over or under all that is there.
    pub fn room_for(&self, lettering: &Lettering, left: Sp, side: Direction, gap: Sp) -> Spot {
        let width = lettering.width();
        let left = self.keep_inside(left, width);
        let near = self.sky.clear_of(left + width.half(), width + 2.0 * text::SIDE_CLEARANCE, side, gap);
        spot(left, near + side.choose(-lettering.descent(), lettering.ascent()))
    }

    pub fn add_text(&mut self, lettering: Lettering, at: Spot, is_boxed: bool) {
        let (beside, around) = text::BOX_PADDING;
        let outline = Bounds {
            left: at.x - beside,
            top: at.y - CAP_HEIGHT * lettering.size() - around,
            right: at.x + lettering.width() + beside,
            bottom: at.y + around,
        };
        self.add(Figure::Text(lettering, at));
        if is_boxed {
            self.add(Figure::Outline(outline));
        }
    }

    /// A spot of its own as one of the system.
    pub fn in_system(&self, at: Spot) -> Spot {
        spot(at.x * self.scale, self.y + at.y * self.scale)
    }

    /// Of its outer lines, from the top of the system.
    pub fn top(&self) -> Sp {
        self.y + self.sky.staff.top * self.scale
    }

    pub fn bottom(&self) -> Sp {
        self.y + self.sky.staff.bottom * self.scale
    }
}

#[derive(Debug, Default)]
pub struct SystemPlan {
    pub staves: Vec<StaffPlan>,
    /// Bar lines, brackets and names, with `y` from the top of the system.
    pub joining: Vec<Figure>,
    pub height: Sp,
    /// How much lower the ink starts over the right of the system than over the whole.
    pub free_on_right: Sp,
    /// The size of a staff space.
    pub space: Pt,
    /// Of its first note.
    pub place: Place,
}
