//! How high and low the ink of a staff reaches along its length.

use super::Sp;

const STEP: Sp = 0.5;

#[derive(Debug, Clone, Default)]
pub struct Skyline {
    /// The top and bottom in each strip.
    strips: Vec<(Sp, Sp)>,
    staff: (Sp, Sp),
}

impl Skyline {
    pub fn new(width: Sp, top: Sp, bottom: Sp) -> Skyline {
        Skyline { strips: vec![(top, bottom); (width.clamp(0.0, 1e5) / STEP) as usize + 2], staff: (top, bottom) }
    }

    fn range(&self, left: Sp, right: Sp) -> std::ops::RangeInclusive<usize> {
        let index = |x: Sp| ((x / STEP) as usize).min(self.strips.len() - 1);
        index(left.min(right))..=index(right.max(left))
    }

    pub fn add(&mut self, left: Sp, right: Sp, top: Sp, bottom: Sp) {
        if top < self.staff.0 || bottom > self.staff.1 {
            let range = self.range(left, right);
            self.strips[range].iter_mut().for_each(|strip| *strip = (strip.0.min(top), strip.1.max(bottom)));
        }
    }

    pub fn top(&self, left: Sp, right: Sp) -> Sp {
        self.strips[self.range(left, right)].iter().fold(self.staff.0, |top, strip| top.min(strip.0))
    }

    pub fn bottom(&self, left: Sp, right: Sp) -> Sp {
        self.strips[self.range(left, right)].iter().fold(self.staff.1, |bottom, strip| bottom.max(strip.1))
    }

    /// The top if `above`, else the bottom.
    pub fn edge(&self, left: Sp, right: Sp, above: bool) -> Sp {
        if above { self.top(left, right) } else { self.bottom(left, right) }
    }

    /// The first and last staff lines.
    pub fn staff(&self) -> (Sp, Sp) {
        self.staff
    }

    /// How far `lower` must be moved down for its ink just to touch this, or come within a strip or two of it sideways.
    pub fn distance_to(&self, lower: &Skyline) -> Sp {
        let reach = |(index, strip): (usize, &(Sp, Sp))| {
            strip.1 - lower.top(index as Sp * STEP - 1.0, index as Sp * STEP + 1.0)
        };
        self.strips.iter().enumerate().map(reach).fold(0.0, f32::max)
    }
}
