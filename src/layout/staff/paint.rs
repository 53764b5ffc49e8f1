//! Turns a system's figures into a frame. Nothing is decided here.

use super::distances::{curve, margin, sign, text};
use super::figure::{Arch, Figure, Glyph, Line};
use super::plan::SystemPlan;
use crate::colour::Colour;
use crate::diagnostic::Place;
use crate::fonts::smufl::CURVE_MIDDLE;
use crate::frame::{Frame, Item, Paint, Point, Rect, Segment, Transform, point, rect};
use crate::layout::text::Pen;
use crate::units::{Bounds, Pt, Sp, Spot, spot};

/// In points, with its ink starting at `y` = 0.
pub struct System {
    pub frame: Frame,
    /// Of its first note.
    pub place: Place,
    pub height: Pt,
    /// How far the ink reaches over the first staff line, and under the last.
    pub above: Pt,
    pub below: Pt,
    /// How much lower the ink starts over the right three fifths than over the whole.
    pub free_on_right: Pt,
}

pub fn paint(plan: &SystemPlan, pen: &Pen) -> System {
    let space = plan.space;
    let figures = || plan.staves.iter().flat_map(|staff| &staff.figures).chain(&plan.joining);
    let items = figures().map(|figure| if let Figure::Text(text, _) = figure { text.glyph_count() } else { 1 }).sum();
    let frame = Frame { items: Vec::with_capacity(items) };
    let mut painter = Painter { frame, pen, colour: pen.style.staff.colour, space, top: 0.0 };
    for staff in &plan.staves {
        painter.figures(&staff.figures, staff.y.in_points(space), space * staff.scale);
    }
    painter.figures(&plan.joining, 0.0, space);
    System {
        frame: painter.frame,
        place: plan.place,
        height: plan.height.in_points(space),
        above: plan.staves[0].top().in_points(space),
        below: (plan.height - plan.staves[plan.staves.len() - 1].bottom()).in_points(space),
        free_on_right: plan.free_on_right.in_points(space),
    }
}

struct Painter<'a> {
    frame: Frame,
    pen: &'a Pen<'a>,
    colour: Colour,
    space: Pt,
    /// Where `y` = 0 lies in the frame.
    top: Pt,
}

impl Painter<'_> {
    fn length(&self, length: Sp) -> Pt {
        length.in_points(self.space)
    }

    fn point(&self, at: Spot) -> Point {
        point(self.length(at.x), self.length(at.y) + self.top)
    }

    fn rect(&self, bounds: &Bounds) -> Rect {
        let corner = self.point(spot(bounds.left, bounds.top));
        rect(corner.x, corner.y, self.length(bounds.width()), self.length(bounds.height()))
    }

    fn curve(&self, [first, second, to]: [Spot; 3]) -> Segment {
        Segment::Curve(self.point(first), self.point(second), self.point(to))
    }

    fn stroke(&mut self, segments: Vec<Segment>, width: Sp, dash: Sp) {
        self.frame.path(segments, Paint::Stroke { width: self.length(width), dash: self.length(dash) }, self.colour);
    }

    fn figures(&mut self, figures: &[Figure], top: Pt, space: Pt) {
        self.top = top;
        self.space = space;
        for figure in figures {
            self.figure(figure);
        }
    }

    fn figure(&mut self, figure: &Figure) {
        let colour = self.colour;
        match figure {
            Figure::Glyph(glyph) => self.glyph(glyph, colour),
            Figure::TextGlyph(glyph, role) => self.glyph(glyph, self.pen.style.colour(*role)),
            Figure::Line(line) | Figure::Stem(line) => self.line(line, colour),
            Figure::TextLine(line, role) => self.line(line, self.pen.style.colour(*role)),
            Figure::Beam(band) => {
                let thickness = self.length(band.thickness);
                self.frame.items.push(Item::Band {
                    from: self.point(band.from),
                    to: self.point(band.to),
                    thickness,
                    colour,
                });
            }
            Figure::Tie(arch) | Figure::Slur(arch) | Figure::Arch(arch) => self.arch(arch),
            Figure::Polyline(corners, width) => {
                let corners: Vec<Point> = corners.iter().map(|corner| self.point(*corner)).collect();
                self.frame.polyline(&corners, self.length(*width), colour);
            }
            Figure::Waves(start, count) => self.waves(*start, *count),
            Figure::Block(bounds) => self.frame.fill_rect(self.rect(bounds), colour),
            Figure::Outline(bounds) => self.frame.outline(self.rect(bounds), self.length(text::BOX_LINE), colour),
            Figure::Brace(bounds) => self.brace(bounds),
            Figure::Text(text, at) => {
                let first = self.frame.items.len();
                text.shaped().draw(&mut self.frame, at.x.0, at.y.0);
                self.frame.transform_from(first, Transform::new(self.space, 0.0, self.top));
            }
            Figure::Open(content, place) => {
                self.frame.items.extend(self.pen.group(*content, *place).map(|group| Item::Open(Box::new(group))))
            }
            Figure::Close => self.frame.items.push(Item::Close),
        }
    }

    fn glyph(&mut self, glyph: &Glyph, colour: Colour) {
        self.frame.symbol(glyph.symbol, self.point(glyph.at), glyph.scale * self.space, colour);
    }

    fn line(&mut self, line: &Line, colour: Colour) {
        self.frame.line(self.point(line.from), self.point(line.to), self.length(line.width), colour);
    }

    fn arch(&mut self, arch: &Arch) {
        let Arch { from, to, side, height, weight, .. } = *arch;
        let [near, far] = arch.controls(height);
        if arch.dotted {
            let segments = vec![Segment::Move(self.point(from)), self.curve([near, far, to])];
            return self.stroke(segments, curve::DOTTED_LINE, curve::DASH);
        }
        let (thinnest, growth) = curve::THINNEST;
        let thickness = (CURVE_MIDDLE * weight).min(thinnest + growth * from.distance(to));
        let [outer_near, outer_far] = arch.controls(height + thickness);
        let blunt = side * curve::END_THICKNESS * weight;
        let segments = vec![
            Segment::Move(self.point(from.lowered(blunt))),
            self.curve([outer_near, outer_far, to.lowered(blunt)]),
            Segment::Line(self.point(to)),
            self.curve([far, near, from]),
        ];
        self.frame.path(segments, Paint::Fill, self.colour);
    }

    fn waves(&mut self, start: Spot, count: usize) {
        let mut segments = vec![Segment::Move(self.point(start))];
        for wave in 0..count {
            let top = start.lowered(Sp(wave as f32));
            let [first, second] = sign::WAVE.map(|(aside, along)| spot(top.x + aside, top.y + along));
            segments.push(self.curve([first, second, top.lowered(Sp::ONE)]));
        }
        self.stroke(segments, sign::WAVE_LINE, Sp::ZERO);
    }

    fn brace(&mut self, bounds: &Bounds) {
        let Bounds { left, right, .. } = *bounds;
        let middle = bounds.top.midpoint(bounds.bottom);
        for end in [bounds.top, bounds.bottom] {
            let at = |edge: Sp, (aside, share): (Sp, f32)| spot(edge + aside, middle + (end - middle) * share);
            let segments = vec![
                Segment::Move(self.point(spot(left, middle))),
                self.curve([at(right, margin::BRACE_OUT[0]), at(left, margin::BRACE_OUT[1]), spot(right, end)]),
                self.curve([at(left, margin::BRACE_BACK[0]), at(right, margin::BRACE_BACK[1]), spot(left, middle)]),
            ];
            self.frame.path(segments, Paint::Fill, self.colour);
        }
    }
}
