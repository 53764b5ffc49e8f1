//! How high and low the ink of a staff reaches along its length.

use std::ops::RangeInclusive;

use super::distances::{curve, sign, staff};
use super::figure::{Arch, Figure, Line};
use crate::fonts::smufl::CURVE_MIDDLE;
use crate::song::score::Direction;
use crate::units::{Bounds, Sp, Spot};

/// No page is wider, and no slanting line needs more pieces.
const WIDEST: Sp = Sp(1e5);
const MOST_PIECES: usize = 200;

/// From a top to a bottom.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Reach {
    pub top: Sp,
    pub bottom: Sp,
}

impl Reach {
    pub fn edge(self, side: Direction) -> Sp {
        side.choose(self.top, self.bottom)
    }

    pub fn include(&mut self, y: Sp) {
        self.unite(Reach { top: y, bottom: y });
    }

    pub fn unite(&mut self, other: Reach) {
        self.top = self.top.min(other.top);
        self.bottom = self.bottom.max(other.bottom);
    }
}

#[derive(Debug, Clone, Default)]
pub struct Skyline {
    strips: Vec<Reach>,
    /// The first and last staff lines.
    pub staff: Reach,
}

impl Skyline {
    /// Leaves nothing but the staff.
    pub fn reset(&mut self, width: Sp, lines: Reach) {
        self.staff = lines;
        self.strips.clear();
        self.strips.resize((width.clamp(Sp::ZERO, WIDEST) / staff::SKYLINE_STEP) as usize + 2, lines);
    }

    fn range(&self, left: Sp, right: Sp) -> RangeInclusive<usize> {
        let index = |x: Sp| ((x / staff::SKYLINE_STEP) as u32 as usize).min(self.strips.len() - 1);
        index(left.min(right))..=index(right.max(left))
    }

    pub fn add(&mut self, Bounds { left, top, right, bottom }: Bounds) {
        if top < self.staff.top || bottom > self.staff.bottom {
            let range = self.range(left, right);
            for strip in &mut self.strips[range] {
                strip.unite(Reach { top, bottom });
            }
        }
    }

    /// A straight stretch, and `reach` to either side of it.
    fn add_stretch(&mut self, from: Spot, to: Spot, reach: Sp) {
        if from.y.min(to.y) - reach >= self.staff.top && from.y.max(to.y) + reach <= self.staff.bottom {
            return;
        }
        let pieces = if from.y == to.y { 1 } else { ((to.x - from.x).abs() / staff::SLANT_PIECE) as usize + 1 };
        let pieces = pieces.min(MOST_PIECES);
        let mut start = from;
        for piece in 1..=pieces {
            let end = from.towards(to, piece as f32 / pieces as f32);
            let top = start.y.min(end.y) - reach;
            let bottom = start.y.max(end.y) + reach;
            self.add(Bounds { left: start.x, top, right: end.x, bottom });
            start = end;
        }
    }

    fn add_arch(&mut self, arch: &Arch) {
        let pieces = (arch.from.distance(arch.to) / curve::PIECE) as usize + 2;
        let mut start = arch.from;
        for end in arch.points(pieces).skip(1) {
            self.add_stretch(start, end, CURVE_MIDDLE);
            start = end;
        }
    }

    pub fn add_figure(&mut self, figure: &Figure) {
        match figure {
            Figure::Glyph(glyph) | Figure::TextGlyph(glyph, _) => self.add(glyph.ink()),
            Figure::Stem(Line { from, to, .. }) => {
                self.add(Bounds { left: from.x, top: from.y.min(to.y), right: to.x, bottom: from.y.max(to.y) })
            }
            Figure::Line(line) | Figure::TextLine(line, _) => {
                let reach = if line.from.x == line.to.x { Sp::ZERO } else { line.width.half() };
                self.add_stretch(line.from, line.to, reach);
            }
            Figure::Beam(band) => {
                let reach = band.thickness.half();
                self.add_stretch(band.from.lowered(reach), band.to.lowered(reach), reach);
            }
            Figure::Tie(arch) | Figure::Slur(arch) | Figure::Arch(arch) => self.add_arch(arch),
            Figure::Polyline(corners, width) => {
                for pair in corners.windows(2) {
                    self.add_stretch(pair[0], pair[1], width.half());
                }
            }
            Figure::Waves(start, count) => {
                let bottom = start.y + Sp(*count as f32) + staff::HALF_SPACE;
                self.add(Bounds {
                    left: start.x - sign::WAVE_REACH,
                    top: start.y,
                    right: start.x + sign::WAVE_REACH,
                    bottom,
                });
            }
            Figure::Block(bounds) | Figure::Outline(bounds) | Figure::Brace(bounds) => self.add(*bounds),
            Figure::Text(text, at) => self.add(text.bounds(*at)),
            Figure::Open(..) | Figure::Close => {}
        }
    }

    pub fn top(&self, left: Sp, right: Sp) -> Sp {
        self.strips[self.range(left, right)].iter().fold(self.staff.top, |top, strip| top.min(strip.top))
    }

    pub fn bottom(&self, left: Sp, right: Sp) -> Sp {
        self.strips[self.range(left, right)].iter().fold(self.staff.bottom, |bottom, strip| bottom.max(strip.bottom))
    }

    pub fn edge(&self, left: Sp, right: Sp, side: Direction) -> Sp {
        match side {
            Direction::Up => self.top(left, right),
            Direction::Down => self.bottom(left, right),
        }
    }

    /// Where something `width` wide around `x` comes to lie, `gap` clear of all that is there.
    pub fn clear_of(&self, x: Sp, width: Sp, side: Direction, gap: Sp) -> Sp {
        self.edge(x - width.half(), x + width.half(), side) + side * gap
    }

    /// How far `lower` must be moved down for its ink just to touch this. Its spaces are `ratio` times as large.
    pub fn distance_to(&self, lower: &Skyline, ratio: f32) -> Sp {
        let overlap = |(index, strip): (usize, &Reach)| {
            let x = index as f32 * staff::SKYLINE_STEP / ratio;
            strip.bottom - lower.top(x - staff::FACING, x + staff::FACING) * ratio
        };
        self.strips.iter().enumerate().map(overlap).fold(Sp::ZERO, Sp::max)
    }
}
