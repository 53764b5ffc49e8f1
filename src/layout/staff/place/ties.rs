//! Ties. Several heights and depths are tried for each, and scored against the notes at its ends and the staff lines.

use std::ops::Range;

use super::ink::{self, Boxes};
use crate::fonts::smufl::CURVE_MIDDLE;
use crate::layout::staff::distances::{curve, head, tie};
use crate::layout::staff::figure::Arch;
use crate::layout::staff::music::{Element, Music};
use crate::layout::staff::stack::Stack;
use crate::song::score::{Curve, Direction, Head};
use crate::theory::duration::Duration;
use crate::units::{Bounds, Sp, Spot, spot};

/// Each is for a space of difference, or for the fault at its worst.
mod cost {
    pub const OFFSET: f32 = 1.5;
    pub const DEPTH: f32 = 2.0;
    pub const END_ON_LINE: f32 = 0.3;
    pub const CROWN_ON_LINE: f32 = 2.0;
    pub const SHORT: f32 = 1.5;
    /// For an end that had to start further from its head, past a dot, a flag or another head.
    pub const DETACHED: f32 = 0.35;
    pub const COLLISION: f32 = 3.0;
    pub const NEAR_TIE: f32 = 4.0;
}

/// The curve is tested for collisions at so many points.
const SAMPLES: usize = 10;

enum End {
    /// The head itself, and all the ink of its note.
    Note { head: Bounds, ink: Boxes },
    /// At a bar line, a signature or nothing.
    Free(Sp),
}

impl End {
    fn at(stack: &Stack, index: usize) -> End {
        End::Note { head: ink::heads(stack).nth(index).unwrap_or_default(), ink: ink::all(stack) }
    }

    /// Where a tie at height `y` ends, and how much further from the head than it might. `inwards` is 1 at the left end.
    fn x(&self, y: Sp, inwards: f32) -> (Sp, Sp) {
        let (head, ink) = match self {
            End::Note { head, ink } => (head, ink),
            End::Free(x) => return (*x, Sp::ZERO),
        };
        let inner_edge = |bounds: &Bounds| inwards * if inwards > 0.0 { bounds.right } else { bounds.left };
        let is_level = |bounds: &&Bounds| bounds.top - tie::GAP.half() < y && y < bounds.bottom + tie::GAP.half();
        let passed = ink.iter().filter(is_level).map(|bounds| inner_edge(bounds) + tie::GAP);
        let x = passed.fold(inner_edge(head) - tie::TUCK, Sp::max);
        (inwards * x, (x - inner_edge(head) - tie::GAP).max(Sp::ZERO))
    }

    fn holds(&self, at: Spot) -> bool {
        let End::Note { ink, .. } = self else { return false };
        ink.iter()
            .any(|bounds| (bounds.left..bounds.right).contains(&at.x) && (bounds.top..bounds.bottom).contains(&at.y))
    }
}

/// From 1 on a staff line to 0 clear of it.
fn on_line(y: Sp) -> f32 {
    ink::off_line(y).map_or(0.0, |off| (1.0 - off / curve::NEAR_LINE).max(0.0))
}

/// The middle of its thickest part.
fn crown(arch: &Arch) -> Sp {
    arch.from.y + arch.side * (arch.height + CURVE_MIDDLE.half())
}

/// The best tie between two ends, for heads at height `y`. `others` are the ties of the same chord.
fn best(left: &End, right: &End, y: Sp, side: Direction, others: &[Arch]) -> Arch {
    let mut best: Option<(f32, Arch)> = None;
    for offset in tie::OFFSETS {
        let y = y + side * offset;
        let (from, left_detached) = left.x(y, 1.0);
        let (to, right_detached) = right.x(y, -1.0);
        let length = (to - from).max(curve::SHORTEST);
        let (start, growth, most) = tie::HEIGHT;
        let ends_cost = cost::OFFSET * (offset - tie::OFFSETS[0]).abs().0
            + cost::END_ON_LINE * on_line(y)
            + cost::SHORT * (tie::SHORT - (to - from)).max(Sp::ZERO).0
            + cost::DETACHED * (left_detached + right_detached).0;
        for deeper in tie::DEEPER {
            let arch =
                Arch::new(spot(from, y), spot(from + length, y), side, (start + growth * length).min(most) + deeper);
            let nearness = |other: &Arch| {
                let apart = (crown(other) - crown(&arch)).abs().min((other.from.y - y).abs() + head::DOT_RADIUS);
                (1.0 - apart / tie::APART).max(0.0)
            };
            let cost = ends_cost
                + cost::DEPTH * deeper.abs().0
                + cost::CROWN_ON_LINE * on_line(crown(&arch))
                + cost::NEAR_TIE * others.iter().map(nearness).sum::<f32>();
            if best.is_some_and(|(least, _)| least <= cost) {
                continue;
            }
            let collides = arch.points(SAMPLES).any(|at| left.holds(at) || right.holds(at));
            let cost = cost + cost::COLLISION * f32::from(collides);
            best = best.filter(|(least, _)| *least <= cost).or(Some((cost, arch)));
        }
    }
    best.map_or_else(|| Arch::new(Spot::default(), Spot::default(), side, Sp::ZERO), |(_, arch)| arch)
}

/// Away from the stem; in a chord, away from its middle; on a shared staff, on the voice's own side.
fn side(element: &Element, index: usize, curve: Curve, next: Option<&Element>) -> Direction {
    let count = element.stack.heads.len();
    let by_place = (2 * index + 1 != count).then_some(Direction::up_if(2 * index + 1 > count));
    let has_down_stem = [element].into_iter().chain(next).any(|end| end.stack.stem == Direction::Down);
    curve.side.or(element.side).or(by_place).unwrap_or(Direction::up_if(has_down_stem))
}

/// The head of `other` that is at the far end of a tie from or to `head`.
fn partner(other: &Element, head: &Head, is_tied: fn(&Head) -> bool) -> Option<usize> {
    other.event.note()?.heads.iter().position(|own| own.pitch.step == head.pitch.step && is_tied(own))
}

/// One voice's elements on one staff of one system.
pub struct Tied<'t, 'a> {
    pub music: &'t Music<'a>,
    /// The slots of the system.
    pub line: Range<usize>,
    /// All the voice's elements, and those at hand.
    pub voice: Range<usize>,
    pub run: Range<usize>,
    /// The room between the joints on either side of an element.
    pub bar_of: &'t dyn Fn(&Element) -> Range<Sp>,
}

impl Tied<'_, '_> {
    fn is_timed(&self, index: &usize) -> bool {
        self.music.elements[*index].event.length > Duration::ZERO
    }

    /// The other voices' notes on the staff of `element`, at these slots.
    fn neighbours(&self, element: &Element, slots: impl Iterator<Item = usize>) -> impl Iterator<Item = usize> {
        let indexes = slots.flat_map(|slot| &self.music.slots[slot].elements).map(|&index| index as usize);
        indexes.filter(|&index| {
            let other = &self.music.elements[index];
            other.staff == element.staff && other.voice != element.voice
        })
    }

    /// The element and the head that a tie leads to, in its own voice or else in another.
    fn target(&self, index: usize, head: &Head) -> Option<(usize, usize)> {
        let element = &self.music.elements[index];
        let end = element.event.end();
        let later = (element.slot + 1..self.music.slots.len()).take_while(|&slot| self.music.slots[slot].time <= end);
        let others = self.neighbours(element, later).filter(|&other| self.music.elements[other].event.time == end);
        let next = (index + 1..self.voice.end).find(|index| self.is_timed(index));
        let meets =
            |next: usize| Some((next, partner(&self.music.elements[next], head, |head| head.tied_from_before)?));
        next.into_iter().chain(others).find_map(meets)
    }

    fn starts_in_system(&self, index: usize, head: &Head) -> bool {
        let element = &self.music.elements[index];
        let previous = (self.run.start..index).rev().find(|index| self.is_timed(index));
        let others = self
            .neighbours(element, self.line.start..element.slot)
            .filter(|&other| self.music.elements[other].event.end() == element.event.time);
        let is_tied = |other: usize| partner(&self.music.elements[other], head, |head| head.tie.is_some()).is_some();
        previous.into_iter().chain(others).any(is_tied)
    }

    /// The second halves of ties that began on another line, or before another ending.
    fn add_arriving(&self, index: usize, heads: &[Head], ties: &mut Vec<Arch>) {
        let element = &self.music.elements[index];
        let first = ties.len();
        for (which, head) in heads.iter().enumerate().filter(|(_, head)| head.tied_from_before) {
            if self.starts_in_system(index, head) {
                continue;
            }
            let left = element.stack.extent().start;
            let start =
                ((self.bar_of)(element).start + tie::AFTER_SIGNATURE).clamp(left - tie::LOOSE, left - tie::SHORT);
            let side = side(element, which, Curve::default(), None);
            ties.push(best(
                &End::Free(start),
                &End::at(&element.stack, which),
                element.stack.heads[which].y(),
                side,
                &ties[first..],
            ));
        }
    }

    fn add_leaving(&self, index: usize, heads: &[Head], ties: &mut Vec<Arch>) {
        let element = &self.music.elements[index];
        let first = ties.len();
        for (which, head) in heads.iter().enumerate() {
            let Some(curve) = head.tie else { continue };
            let target = self.target(index, head);
            let is_here = |next: &Element| next.staff == element.staff && self.line.contains(&next.slot);
            let bar = (self.bar_of)(element).end - tie::SHORT_OF_BAR;
            let end = match target {
                Some((next, head)) if is_here(&self.music.elements[next]) => {
                    End::at(&self.music.elements[next].stack, head)
                }
                Some((next, _)) if self.music.elements[next].staff == element.staff => End::Free(bar),
                _ => End::Free(bar.min(element.stack.extent().end + tie::LOOSE)),
            };
            let side = side(element, which, curve, target.map(|(next, _)| &self.music.elements[next]));
            let tie = best(&End::at(&element.stack, which), &end, element.stack.heads[which].y(), side, &ties[first..]);
            ties.push(Arch { dotted: curve.dotted, ..tie });
        }
    }

    pub fn add_to(&self, ties: &mut Vec<Arch>) {
        for index in self.run.clone() {
            if let Some(note) = self.music.elements[index].event.note() {
                self.add_arriving(index, &note.heads, ties);
                self.add_leaving(index, &note.heads, ties);
            }
        }
    }
}
