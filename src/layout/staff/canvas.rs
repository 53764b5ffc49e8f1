//! Draws on one staff and keeps its skyline.

use super::Sp;
use super::skyline::Skyline;
use crate::colour::Colour;
use crate::fonts::smufl::Symbol;
use crate::frame::{Frame, Point, point};
use crate::layout::text::{CAP_HEIGHT, DESCENT, Shaped};

pub struct Canvas<'a> {
    pub frame: &'a mut Frame,
    pub sky: Skyline,
    pub colour: Colour,
    /// Where the music of the line starts, after its signatures, and where it ends.
    pub start: Sp,
    pub end: Sp,
    /// The right edge that text must stay within.
    pub limit: Sp,
    /// The positions of the lowest and highest staff lines, in half spaces above the middle.
    pub lines: (i16, i16),
}

impl Canvas<'_> {
    pub fn glyph(&mut self, symbol: &Symbol, x: Sp, y: Sp, scale: f32) {
        self.frame.symbol(symbol, point(x, y), scale, self.colour);
        let ink = symbol.ink;
        self.sky.add(x + ink.left * scale, x + ink.right * scale, y + ink.top * scale, y + ink.bottom * scale);
    }

    /// Centres a glyph on `x`, with the edge of its ink at `edge`: its foot if `above`, else its top. Returns its other edge.
    pub fn perch(&mut self, symbol: &Symbol, x: Sp, edge: Sp, above: bool, scale: f32) -> Sp {
        let ink = symbol.ink;
        let y = edge - scale * if above { ink.bottom } else { ink.top };
        self.glyph(symbol, x - scale * (ink.left + ink.right) / 2.0, y, scale);
        y + scale * if above { ink.top } else { ink.bottom }
    }

    /// Where something `width` wide at `x` comes to lie, `gap` clear of all that is there.
    pub fn clear_of(&self, x: Sp, width: Sp, above: bool, gap: Sp) -> Sp {
        self.sky.edge(x - width / 2.0, x + width / 2.0, above) + if above { -gap } else { gap }
    }

    pub fn line(&mut self, from: Point, to: Point, width: Sp) {
        self.frame.line(from, to, width, self.colour);
        self.occupy(from, to, if from.x == to.x { 0.0 } else { width / 2.0 });
    }

    pub fn polyline(&mut self, points: &[Point], width: Sp) {
        self.frame.polyline(points, width, self.colour);
        points.windows(2).for_each(|pair| self.occupy(pair[0], pair[1], width / 2.0));
    }

    /// Marks a straight stretch, and `reach` to either side of it, as taken.
    pub fn occupy(&mut self, from: Point, to: Point, reach: Sp) {
        let pieces = if from.y == to.y { 1 } else { ((to.x - from.x).abs() / 1.5) as usize + 1 }.min(200);
        let at = |piece: usize| {
            point(
                from.x + (to.x - from.x) * piece as f32 / pieces as f32,
                from.y + (to.y - from.y) * piece as f32 / pieces as f32,
            )
        };
        for (a, b) in (0..pieces).map(|piece| (at(piece), at(piece + 1))) {
            self.sky.add(a.x, b.x, a.y.min(b.y) - reach, a.y.max(b.y) + reach);
        }
    }

    pub fn text(&mut self, text: &Shaped, x: Sp, baseline: Sp) {
        text.draw(self.frame, x, baseline);
        self.sky.add(x, x + text.width(), baseline - (CAP_HEIGHT + 0.05) * text.size, baseline + DESCENT * text.size);
    }

    /// Moves a text that would leave the line back into it.
    pub fn keep_inside(&self, x: Sp, width: Sp) -> Sp {
        x.min(self.limit - width).max(0.0)
    }

    /// Puts text from `x` on, over or under all that is there.
    pub fn stack_text(&mut self, text: &Shaped, x: Sp, above: bool, gap: Sp) -> (Sp, Sp) {
        let (width, x) = (text.width(), self.keep_inside(x, text.width()));
        let edge = self.clear_of(x + width / 2.0, width + 0.4, above, gap);
        let baseline = edge + text.size * if above { -DESCENT } else { CAP_HEIGHT + 0.05 };
        self.text(text, x, baseline);
        (x, baseline)
    }
}

/// The `y` of a position, counted in half spaces above the middle line.
pub fn level(position: i16) -> Sp {
    f32::from(position) * -0.5
}

/// -1 for upwards, 1 for downwards.
pub fn sign(up: bool) -> f32 {
    if up { -1.0 } else { 1.0 }
}
