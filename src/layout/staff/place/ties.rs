//! Ties.

use std::ops::Range;

use crate::fonts::smufl::CURVE_MIDDLE;
use crate::layout::staff::distances::{staff, tie};
use crate::layout::staff::figure::Arch;
use crate::layout::staff::music::Element;
use crate::layout::staff::skyline::Reach;
use crate::layout::staff::stack::Stack;
use crate::song::score::{Curve, Direction, Head};
use crate::theory::duration::Duration;
use crate::units::{Sp, Spot, spot};

/// Where a tie meets a head: over or under it if that side is free, else beside it.
fn end(stack: &Stack, index: usize, side: Direction, leaves: bool) -> Spot {
    let inwards = if leaves { 1.0 } else { -1.0 };
    let head = stack.heads[index];
    let centre = stack.centre() + head.dx;
    let is_outer = index == side.choose(stack.heads.len() - 1, 0);
    let stem_in_way = stack.has_stem_on(side) && (side == Direction::Up) == leaves;
    let (x, off) = match (is_outer, stem_in_way) {
        (true, false) => (centre + inwards * tie::OVER_HEAD.0, tie::OVER_HEAD.1),
        (true, true) if leaves && stack.value.dots > 0 => (stack.extent().end + tie::AFTER_DOT, tie::BESIDE_STEM.1),
        (true, true) => (centre + inwards * (stack.width().half() + tie::BESIDE_STEM.0), tie::BESIDE_STEM.1),
        (false, _) if leaves => (stack.extent().end + tie::BESIDE_HEAD.0, tie::BESIDE_HEAD.1),
        (false, _) => (stack.extent().start - tie::BESIDE_HEAD.0, tie::BESIDE_HEAD.1),
    };
    spot(x, head.y() + side * off)
}

/// Away from the stem; in a chord, away from its middle; on a shared staff, on the voice's own side.
fn side(element: &Element, index: usize, curve: Curve, next: Option<&Element>) -> Direction {
    let count = element.stack.heads.len();
    let by_place = (2 * index + 1 != count).then_some(Direction::up_if(2 * index + 1 > count));
    let has_down_stem = [element].into_iter().chain(next).any(|end| end.stack.stem == Direction::Down);
    curve.side.or(element.side).or(by_place).unwrap_or(Direction::up_if(has_down_stem))
}

fn arch(from: Spot, to: Spot, side: Direction) -> Arch {
    let length = to.x - from.x;
    let (growth, least, most) = tie::HEIGHT;
    let (long, further_growth, most_further) = tie::LONG;
    let mut height =
        (growth * length).clamp(least, most) + (further_growth * (length - long)).clamp(Sp::ZERO, most_further);
    // The crown must not run along a staff line.
    let (middle, near, clear) = tie::CROWN;
    let crown = from.y + side * (height + middle);
    if crown.abs() < staff::AMONG_LINES && (crown - crown.round()).abs() < near {
        height += clear - side * (crown - crown.round());
    }
    Arch::new(from, spot(to.x.max(from.x + tie::SHORTEST), to.y), side, height)
}

/// The head of `other` that is at the far end of a tie from or to `head`.
fn partner(other: &Element, head: &Head, is_tied: fn(&Head) -> bool) -> Option<usize> {
    other.event.note()?.heads.iter().position(|own| own.pitch.step == head.pitch.step && is_tied(own))
}

/// `voice` holds all the voice's elements, `run` those on this staff of this system, which ends at `line_end`.
pub fn place(elements: &mut [Element], voice: &Range<usize>, run: &Range<usize>, line_end: Sp) -> Vec<Arch> {
    let mut ties = Vec::new();
    for index in run.clone() {
        let element = &elements[index];
        let Some(note) = element.event.note() else { continue };
        let is_timed = |index: &usize| elements[*index].event.length > Duration::ZERO;
        let mut reach = element.reach;
        for (which, head) in note.heads.iter().enumerate() {
            let previous = || (run.start..index).rev().find(is_timed);
            if head.tied_from_before
                && previous()
                    .and_then(|previous| partner(&elements[previous], head, |head| head.tie.is_some()))
                    .is_none()
            {
                let side = side(element, which, Curve::default(), None);
                let to = end(&element.stack, which, side, false);
                ties.push(arch(spot(to.x - tie::FROM_BEFORE, to.y), to, side));
            }
            let Some(curve) = head.tie else { continue };
            let next = (index + 1..voice.end).find(is_timed);
            let target =
                next.and_then(|next| Some((next, partner(&elements[next], head, |head| head.tied_from_before)?)));
            let side = side(element, which, curve, target.map(|(next, _)| &elements[next]));
            let mut from = end(&element.stack, which, side, true);
            let ends_line = elements[run.end - 1].slot == element.slot && line_end - from.x < tie::LONGEST_TO_BAR;
            let mut to = match target {
                Some((next, head)) if run.contains(&next) => end(&elements[next].stack, head, side, false),
                Some(_) if ends_line => spot(line_end - tie::SHORT_OF_BAR, from.y),
                _ => spot((from.x + tie::LOOSE).min(line_end), from.y),
            };
            if (from.y - to.y).abs() < tie::LEVELLED {
                from.y = side.outer(from.y, to.y);
                to.y = from.y;
            }
            let tie = Arch { dotted: curve.dotted, ..arch(from, to, side) };
            // A slur that starts on a tied note, or passes over it, clears the tie.
            let crown = from.y + side * (tie.height + CURVE_MIDDLE);
            reach.unite(Reach { top: crown + tie::UNDER_SLUR, bottom: crown - tie::UNDER_SLUR });
            ties.push(tie);
        }
        elements[index].reach = reach;
    }
    ties
}
