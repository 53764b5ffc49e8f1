//! Keeps the notes of one moment on one staff clear of each other: seconds, unisons, rests, dots and accidentals.

use smallvec::SmallVec;

use super::rests::Sounding;
use super::{accidentals, graces};
use crate::fonts::smufl::STEM;
use crate::layout::staff::distances::{head, rest, sign, voices};
use crate::layout::staff::music::{Element, Music};
use crate::layout::staff::stack::Stack;
use crate::song::decoration::Sign;
use crate::song::score::{Direction, Kind, Marks};
use crate::units::Sp;

pub fn resolve(music: &mut Music) {
    let mut by_place: Vec<&mut Element> = music.elements.iter_mut().collect();
    if music.score.voices.len() > 1 {
        by_place.sort_by_key(|element| (element.staff, element.slot));
    }
    for on_staff in by_place.chunk_by_mut(|a, b| a.staff == b.staff) {
        let mut sounding = Sounding::default();
        for together in on_staff.chunk_by_mut(|a, b| a.slot == b.slot) {
            sounding.move_rests(together);
            let dots = separate_notes(together);
            place_dots(together, dots);
            measure(together);
        }
    }
}

/// Whether the lowest head of `upper` and the highest of `lower` can be one head.
fn can_share(upper: &Stack, lower: &Stack) -> bool {
    let same_note =
        upper.lowest() == lower.highest() && upper.heads[0].alter == lower.heads[lower.heads.len() - 1].alter;
    // A dotted note beside a tied one would seem to own the tie. Its beam shows whose the dot is.
    let is_told_apart = upper.beamed && !lower.beamed && lower.tied && lower.value.dots == 0;
    let same_dots = upper.value.dots == lower.value.dots || is_told_apart;
    let same_look = upper.symbol.code == lower.symbol.code && same_dots && upper.has_stem();
    let is_straight = |stack: &Stack| stack.heads.iter().all(|head| head.dx == Sp::ZERO);
    same_note && same_look && upper.x == lower.x && is_straight(upper) && is_straight(lower)
}

/// Moves `stack` to the right of `other`.
fn move_past(stack: &mut Stack, other: &Stack, gap: Sp) {
    stack.x += other.edges().end - stack.edges().start + gap;
}

/// Moves one of two stacks aside if they would touch.
fn separate(first: &mut Stack, second: &mut Stack) {
    if first.edges().end < second.edges().start || second.edges().end < first.edges().start {
        return;
    }
    let touch = first.heads.iter().any(|a| second.heads.iter().any(|b| (a.position - b.position).abs() <= 1));
    if first.stem == second.stem {
        let crossed_by_stem = first.value != second.value && (first.has_stem() || second.has_stem());
        if touch || crossed_by_stem {
            move_past(second, first, voices::SAME_DIRECTION);
        }
        return;
    }
    let (upper, lower) = if first.stem == Direction::Up { (first, second) } else { (second, first) };
    let stemmed = upper.has_stem() && lower.has_stem();
    match upper.lowest() - lower.highest() {
        2.. => {}
        0 if can_share(upper, lower) => {
            let last = lower.heads.len() - 1;
            upper.heads[0].accidental = upper.heads[0].accidental.or(lower.heads[last].accidental.take());
            lower.heads[last].shared = true;
        }
        // At a second the stems line up, with the lower note on the right.
        1 => move_past(lower, upper, if stemmed { -STEM } else { Sp::ZERO }),
        0 if upper.value.dots <= lower.value.dots => {
            move_past(lower, upper, if stemmed { voices::UNISON } else { voices::UNISON_WITHOUT_STEMS })
        }
        _ if touch => move_past(upper, lower, voices::CROSSED_AND_TOUCHING),
        _ if stemmed => upper.x = upper.x.max(lower.x + voices::CROSSED),
        _ if upper.has_stem() != lower.has_stem() => upper.x += (lower.edges().end - upper.edges().start).half(),
        _ => {}
    }
}

/// Returns where the dots of all of them start.
fn separate_notes(together: &mut [&mut Element]) -> Sp {
    let mut stacks: SmallVec<[&mut Stack; 4]> =
        together.iter_mut().filter(|element| element.is_shown_note()).map(|element| &mut element.stack).collect();
    for second in 1..stacks.len() {
        let (earlier, later) = stacks.split_at_mut(second);
        for first in earlier {
            separate(first, later[0]);
        }
    }
    accidentals::place(&mut stacks);
    let dots =
        |stack: &&mut Stack| if stack.value.dots > 0 { stack.dots_start() } else { stack.edges().end + head::TO_DOT };
    stacks.iter().map(dots).fold(Sp::ZERO, Sp::max)
}

fn place_dots(together: &mut [&mut Element], column: Sp) {
    let mut taken = SmallVec::new();
    for element in together.iter_mut().filter(|element| element.stack.value.dots > 0) {
        element.stack.place_dots(element.side.unwrap_or(Direction::Up), &mut taken);
        element.stack.dots_x = if element.is_note() { column } else { element.stack.dots_start() } - element.stack.x;
    }
}

/// The room that a sign takes to the left of its note, and to the right.
fn side_room(which: Sign) -> (Sp, Sp) {
    match which {
        Sign::Arpeggio => (sign::ARPEGGIO_ROOM, Sp::ZERO),
        Sign::Slide => (sign::SLIDE_ROOM, Sp::ZERO),
        Sign::Breath | Sign::Phrase(_) => (Sp::ZERO, sign::PAUSE_ROOM),
        _ => (Sp::ZERO, Sp::ZERO),
    }
}

/// Finds how far each element reaches to the left and right of the slot.
fn measure(together: &mut [&mut Element]) {
    let mut common_left = Sp::ZERO;
    for element in together.iter_mut() {
        let extent = match element.event.kind {
            Kind::Spacer(width) => Sp::ZERO..width,
            Kind::BarsRest { bars: 2.., visible: true } => Sp::ZERO..rest::BARS_WIDTH,
            _ if element.hidden => Sp::ZERO..head::HIDDEN_WIDTH,
            _ => element.stack.extent(),
        };
        common_left = common_left.min(extent.start);
        element.right = extent.end;
    }
    for element in together {
        let mut left = common_left;
        for (before, after) in element.marks().into_iter().flat_map(Marks::signs).map(side_room) {
            left -= before;
            element.right += after;
        }
        element.left = -if element.grace.is_empty() { left } else { graces::set_out(element, left) };
    }
}
