//! Slurs. Heights are measured from the middle line towards the slur, so that both sides are one case.

use std::ops::Range;

use super::spans::{Slur, Span};
use crate::layout::staff::distances::slur;
use crate::layout::staff::figure::{Arch, bulge, edge};
use crate::layout::staff::music::Element;
use crate::layout::staff::stack::{Stack, accidental_symbol};
use crate::song::score::Direction;
use crate::units::{Sp, Spot, spot};

/// Nearer the ends than this share of the length, an obstacle counts as lying there.
const END_SHARE: f32 = 0.06;

/// The notes under one slur.
struct Slurred<'s, 'a> {
    members: &'s [Element<'a>],
    span: &'s Span,
    side: Direction,
    /// The grace note that it starts on.
    grace: Option<&'s Stack>,
}

/// Something that the slur must pass over.
#[derive(Clone, Copy)]
struct Obstacle {
    along: f32,
    height: Sp,
}

impl Slurred<'_, '_> {
    fn height(&self, element: &Element) -> Sp {
        self.side * element.reach.edge(self.side)
    }

    /// How high the slur would end at a note, if the other end did not count.
    fn lowest_end(&self, element: &Element) -> Sp {
        let stack = &element.stack;
        if stack.stem == self.side && !stack.beamed {
            self.side * stack.outer(self.side) + slur::NEAR_HEAD
        } else {
            self.height(element)
        }
    }

    /// Where the slur leaves or meets a note; `facing` is the height of what it passes on its way.
    fn end_at(&self, element: &Element, leaves: bool, facing: Sp) -> Spot {
        let stack = &element.stack;
        let inwards = if leaves { 1.0 } else { -1.0 };
        let height = self.height(element);
        if !stack.has_stem_on(self.side) {
            let (along, off) = slur::AT_HEAD;
            return spot(stack.centre() + inwards * along, height + off);
        }
        if stack.beamed || height != self.side * stack.tip || stack.has_flag() && leaves {
            return spot(stack.stem_x(), height + slur::OFF_TIP);
        }
        // Beside a bare stem, as far down it as the other end allows.
        let passes_head = (self.side == Direction::Up) != leaves;
        let beside = if passes_head { slur::BESIDE_STEM_PAST_HEAD } else { slur::BESIDE_STEM };
        spot(stack.stem_x() + inwards * beside, facing.clamp(self.lowest_end(element), height - slur::NEAR_TIP))
    }

    fn grace_height(&self, grace: &Stack) -> Sp {
        self.side * if grace.stem == self.side { grace.tip } else { grace.outer(self.side) }
    }

    /// The two ends, as if nothing lay between them. `line` is the room for music in the system.
    fn ends(&self, line: Range<Sp>) -> (Spot, Spot) {
        let first = &self.members[0];
        let last = &self.members[self.members.len() - 1];
        // Over stems, the ends rise with them, so that the arch stays flat.
        let inner = self.members.iter().skip(1).take(self.members.len().saturating_sub(2));
        let stemmed = inner.filter(|inner| inner.is_note() && inner.stack.stem == self.side);
        let tips = stemmed.map(|inner| self.side * inner.stack.tip).fold(Sp::MIN, Sp::max);
        let mut from = self.end_at(first, true, self.lowest_end(last).max(tips));
        let mut to = self.end_at(last, false, self.lowest_end(first).max(tips));
        if let Some(grace) = self.grace {
            let off = if grace.stem == self.side { slur::OFF_GRACE_TIP } else { slur::OFF_GRACE_HEAD };
            from = spot(grace.centre(), self.grace_height(grace) + off);
        } else if self.members.len() == 1 && !self.span.open_start && !self.span.open_end {
            from.x -= slur::LONE;
            to.x += slur::LONE;
        }
        if self.span.open_start {
            from = spot(line.start.min(to.x - slur::AFTER_BREAK), (self.height(first) + slur::OPEN_END).max(to.y));
        }
        if self.span.open_end {
            let x = line.end.max(from.x + slur::BEFORE_BREAK) - slur::SHORT_OF_END;
            to = spot(x, (self.height(last) + slur::OPEN_END).max(from.y));
        }
        (from, to)
    }

    /// The notes between the ends, and the accidentals and grace notes of all but the first.
    fn obstacles(&self) -> Vec<Spot> {
        let mut found = Vec::new();
        for (index, element) in self.members.iter().enumerate() {
            let stack = &element.stack;
            let starts = index == 0 && !self.span.open_start;
            let ends = index + 1 == self.members.len() && !self.span.open_end;
            if !(starts && self.grace.is_none() || ends || element.hidden) {
                let x = if element.is_note() && stack.stem == self.side { stack.stem_x() } else { stack.centre() };
                found.push(spot(x, self.height(element) + slur::OVER_NOTE));
            }
            if starts {
                continue;
            }
            for head in &stack.heads {
                let Some(offset) = head.accidental else { continue };
                let reach =
                    (self.side * edge(&accidental_symbol(head.alter).ink, self.side)).min(slur::ACCIDENTAL_HEIGHT);
                found.push(spot(
                    stack.x + offset + slur::ACCIDENTAL_MIDDLE,
                    self.side * head.y() + reach + slur::OVER_ACCIDENTAL,
                ));
            }
            found.extend(
                element.grace.iter().map(|grace| spot(grace.stem_x(), self.grace_height(grace) + slur::OVER_GRACE)),
            );
        }
        found
    }
}

fn height_for(length: Sp, (start, share, most): (Sp, f32, Sp)) -> Sp {
    (start + share * length).min(most)
}

/// A slur that rises with its heights, whichever side it will be on.
struct Shape {
    start: Sp,
    end: Sp,
    arch: Sp,
}

impl Shape {
    fn at(&self, along: f32) -> Sp {
        self.start + (self.end - self.start) * along + self.arch * bulge(along)
    }

    fn over(start: Sp, end: Sp, length: Sp, obstacles: &[Obstacle]) -> Shape {
        // Too steep a slur lifts its lower end.
        let most_rise = slur::STEEPEST.0 * length + slur::STEEPEST.1;
        let mut shape = Shape { start: start.max(end - most_rise), end: end.max(start - most_rise), arch: Sp::ZERO };
        let needed =
            obstacles.iter().map(|obstacle| (obstacle.height - shape.at(obstacle.along)) / bulge(obstacle.along));
        shape.arch =
            needed.fold(height_for(length, slur::USUAL_HEIGHT), Sp::max).min(height_for(length, slur::MOST_HEIGHT));
        // What the arch cannot clear lifts the ends, the nearer one more.
        for &Obstacle { along, height } in obstacles {
            let lift = (height - shape.at(along)).max(Sp::ZERO) / (along * along + (1.0 - along) * (1.0 - along));
            shape.start += lift * (1.0 - along);
            shape.end += lift * along;
        }
        shape
    }
}

/// The members then reach as far as the slur, for longer slurs to clear it.
pub fn place(members: &mut [Element], span: &Span, slur: Slur, line: Range<Sp>) -> Arch {
    let side = slur.side;
    let grace = members[0].grace.first().filter(|_| slur.from_grace && !span.open_start);
    let slurred = Slurred { members, span, side, grace };
    let (from, to) = slurred.ends(line);
    let length = (to.x - from.x).max(slur::SHORTEST);
    let along = |x: Sp, margin: f32| ((x - from.x) / length).clamp(margin, 1.0 - margin);
    let obstacle = |at: Spot| Obstacle { along: along(at.x, END_SHARE), height: at.y };
    let obstacles: Vec<Obstacle> = slurred.obstacles().into_iter().map(obstacle).collect();
    let shape = Shape::over(from.y, to.y, length, &obstacles);
    for element in members {
        element.reach.include(side * (shape.at(along(element.stack.centre(), 0.0)) + slur::THICKNESS));
    }
    Arch {
        dotted: slur.dotted,
        ..Arch::new(spot(from.x, side * shape.start), spot(to.x, side * shape.end), side, shape.arch)
    }
}
