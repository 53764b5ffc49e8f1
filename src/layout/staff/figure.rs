//! What the passes leave for the painter: plain geometry, with nothing left to decide.

use super::distances::curve;
use super::lettering::Lettering;
use crate::diagnostic::Place;
use crate::fonts::smufl::Symbol;
use crate::frame::Content;
use crate::song::score::Direction;
use crate::style::Role;
use crate::units::{Bounds, Sp, Spot, spot};

/// The `y` of a position, counted in half spaces above the middle line.
pub fn level(position: i16) -> Sp {
    Sp(f32::from(position) * -0.5)
}

#[derive(Debug, Clone, Copy)]
pub struct Glyph {
    pub symbol: &'static Symbol,
    pub at: Spot,
    pub scale: f32,
}

impl Glyph {
    pub fn new(symbol: &'static Symbol, x: Sp, y: Sp, scale: f32) -> Glyph {
        Glyph { symbol, at: spot(x, y), scale }
    }

    /// Centred on `near`, and wholly to one side of it.
    pub fn perched(symbol: &'static Symbol, near: Spot, side: Direction, scale: f32) -> Glyph {
        let ink = symbol.ink;
        Glyph::new(symbol, near.x - scale * ink.left.midpoint(ink.right), near.y - scale * edge(&ink, -side), scale)
    }

    pub fn ink(&self) -> Bounds {
        self.symbol.ink.placed(self.at, self.scale)
    }
}

/// The top or the bottom.
pub fn edge(bounds: &Bounds, side: Direction) -> Sp {
    side.choose(bounds.top, bounds.bottom)
}

/// Symbols side by side, centred on `middle`.
pub fn centred_row(symbols: Vec<&'static Symbol>, middle: Spot, scale: f32) -> impl Iterator<Item = Glyph> {
    let mut x = middle.x - row_width(&symbols, scale).half();
    symbols.into_iter().map(move |symbol| {
        let glyph = Glyph::new(symbol, x, middle.y, scale);
        x += symbol.advance * scale;
        glyph
    })
}

pub fn row_width(symbols: &[&Symbol], scale: f32) -> Sp {
    symbols.iter().map(|symbol| symbol.advance * scale).sum()
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Line {
    pub from: Spot,
    pub to: Spot,
    pub width: Sp,
}

impl Line {
    pub fn level(from: Sp, to: Sp, y: Sp, width: Sp) -> Line {
        Line { from: spot(from, y), to: spot(to, y), width }
    }

    pub fn upright(x: Sp, from: Sp, to: Sp, width: Sp) -> Line {
        Line { from: spot(x, from), to: spot(x, to), width }
    }
}

/// A band with upright ends, whose upper edge runs between the two spots.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Band {
    pub from: Spot,
    pub to: Spot,
    pub thickness: Sp,
}

/// A tapered curve whose inner edge rises `height` from the line between its ends.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Arch {
    pub from: Spot,
    pub to: Spot,
    pub side: Direction,
    pub height: Sp,
    pub dotted: bool,
    /// Of the usual thickness.
    pub weight: f32,
}

/// About the share of its height that an arch has reached at `along`, from 0 to 1.
pub fn bulge(along: f32) -> f32 {
    // A parabola to the power of 13/16, which is a little fuller. Roots are quick, and the same on every system.
    let root = (4.0 * along * (1.0 - along)).max(0.0).sqrt();
    let fourth_root = root.sqrt();
    root * fourth_root * fourth_root.sqrt().sqrt()
}

impl Arch {
    pub fn new(from: Spot, to: Spot, side: Direction, height: Sp) -> Arch {
        Arch { from, to, side, height, dotted: false, weight: 1.0 }
    }

    /// The control points of the cubic curve that rises `height` between its ends.
    pub fn controls(&self, height: Sp) -> [Spot; 2] {
        /// A cubic curve rises three quarters as high as its control points.
        const REACHED: f32 = 0.75;
        let length = self.from.distance(self.to).max(curve::SHORTEST);
        let lean = if length < curve::LEANING { -(self.side * (self.to.y - self.from.y)) / length } else { 0.0 };
        let (widest, flattening, narrowest) = curve::SHOULDER;
        let shoulder = (widest - flattening * length.0).max(narrowest);
        let lift = height / REACHED;
        [shoulder, 1.0 - shoulder].map(|along| {
            let base = self.from.towards(self.to, along);
            spot(base.x + lean * lift, base.y + self.side * lift * (1.0 - lean * lean).sqrt())
        })
    }

    /// Its inner edge in so many pieces, from end to end.
    pub fn points(&self, pieces: usize) -> impl Iterator<Item = Spot> + Clone + use<> {
        let Arch { from, to, .. } = *self;
        let [near, far] = self.controls(self.height);
        (0..=pieces).map(move |piece| {
            let along = piece as f32 / pieces as f32;
            let middle = near.towards(far, along);
            from.towards(near, along)
                .towards(middle, along)
                .towards(middle.towards(far.towards(to, along), along), along)
        })
    }
}

#[derive(Debug, Clone)]
pub enum Figure {
    Glyph(Glyph),
    Line(Line),
    Stem(Line),
    Beam(Band),
    Tie(Arch),
    Slur(Arch),
    /// A roll or a slide.
    Arch(Arch),
    /// With round joins.
    Polyline(Vec<Spot>, Sp),
    /// So many waves, each a space long, downwards from a spot.
    Waves(Spot, usize),
    Block(Bounds),
    Outline(Bounds),
    Brace(Bounds),
    /// From the start of its baseline.
    Text(Lettering, Spot),
    /// In the colour of the text that they go with.
    TextGlyph(Glyph, Role),
    TextLine(Line, Role),
    /// What follows, up to `Close`, comes from this place in the source.
    Open(Content, Place),
    Close,
}
