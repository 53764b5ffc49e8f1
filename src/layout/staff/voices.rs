//! Keeps the notes of one moment on one staff clear of each other: seconds, unisons, rests, dots and accidentals.

use smallvec::SmallVec;

use super::canvas::level;
use super::heads::Stack;
use super::music::{Element, Music};
use super::{Sp, accidentals, decorations, grace, rests};
use crate::fonts::smufl::STEM;
use crate::song::score::{Direction, Kind};
use crate::theory::duration::Duration;

pub fn arrange_slots(music: &mut Music) {
    let mut by_place: Vec<&mut Element> = music.elements.iter_mut().collect();
    if music.score.voices.len() > 1 {
        by_place.sort_by_key(|element| (element.staff, element.slot));
    }
    // The notes that are still sounding on the staff: when each ends, and its highest and lowest head.
    let (mut sounding, mut staff) = (SmallVec::<[(Duration, i16, i16); 4]>::new(), 0);
    for together in by_place.chunk_by_mut(|a, b| (a.staff, a.slot) == (b.staff, b.slot)) {
        let (now, same_staff) =
            (together[0].event.time, std::mem::replace(&mut staff, together[0].staff) == together[0].staff);
        sounding.retain(|(end, ..)| same_staff && *end > now);
        sounding.extend(
            together
                .iter()
                .filter(|element| element.is_note() && element.side.is_some())
                .map(|e| (e.event.end(), e.stack.highest(), e.stack.lowest())),
        );
        if together.iter().any(|element| !element.is_note() && element.side.is_some()) {
            let heads = sounding
                .iter()
                .map(|&(_, high, low)| (level(high), level(low)))
                .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
            move_rests(together, heads);
        }
        arrange(together);
    }
}

/// Equal rests in all voices are drawn once; otherwise each moves to its own side, clear of `heads`.
fn move_rests(together: &mut [&mut Element], heads: Option<(Sp, Sp)>) {
    let mut rests: SmallVec<[&mut &mut Element; 4]> =
        together.iter_mut().filter(|element| !element.is_note() && !element.hidden).collect();
    if heads.is_none() && rests.len() > 1 && rests.iter().all(|rest| rest.event.length == rests[0].event.length) {
        return rests.iter_mut().skip(1).for_each(|rest| rest.hidden = true);
    }
    let mut taken = heads;
    for rest in rests {
        let (ink, home) = (rest.stack.symbol.ink, rests::home(rest));
        rest.rest_y = match rest.side {
            Some(Direction::Up) => taken
                .map_or(-1.0, |(top, _)| (top - 0.9 - home - ink.bottom).floor())
                .min(if heads.is_some() { -1.0 } else { -2.0 - home }),
            Some(Direction::Down) => {
                taken.map_or(1.0, |(_, bottom)| (bottom + 0.9 - home - ink.top).ceil()).max(1.0 - home)
            }
            None => 0.0,
        };
        let (top, bottom) = (rest.rest_y + home + ink.top + 0.5, rest.rest_y + home + ink.bottom - 0.5);
        taken = Some(taken.map_or((top, bottom), |taken| (taken.0.min(top), taken.1.max(bottom))));
    }
}

/// Whether the lowest head of `upper` and the highest of `lower` can be one head.
fn can_share(upper: &Stack, lower: &Stack) -> bool {
    let (a, b) = (upper.heads[0], lower.heads[lower.heads.len() - 1]);
    let same_look =
        upper.symbol.code == lower.symbol.code && upper.value.dots == lower.value.dots && upper.value.has_stem();
    let alone = |stack: &Stack| stack.heads.iter().all(|head| head.dx == 0.0);
    a.position == b.position && a.alter == b.alter && same_look && upper.x == lower.x && alone(upper) && alone(lower)
}

/// Moves one of two stacks aside if they would touch.
fn separate(first: &mut Stack, second: &mut Stack) {
    let near = |distance: i16| {
        first.heads.iter().any(|a| second.heads.iter().any(|b| (a.position - b.position).abs() <= distance))
    };
    let (touch, apart) = (near(1), first.edges().1 < second.edges().0 || second.edges().1 < first.edges().0);
    if apart {
        return;
    }
    if first.up == second.up {
        let crossed_by_stem = first.value != second.value && (first.value.has_stem() || second.value.has_stem());
        if touch || crossed_by_stem {
            second.x += first.edges().1 - second.edges().0 + 0.3;
        }
        return;
    }
    let (upper, lower) = if first.up { (first, second) } else { (second, first) };
    let (distance, stemmed) = (upper.lowest() - lower.highest(), upper.value.has_stem() && lower.value.has_stem());
    match distance {
        2.. => {}
        0 if can_share(upper, lower) => {
            let last = lower.heads.len() - 1;
            upper.heads[0].accidental = upper.heads[0].accidental.or(lower.heads[last].accidental.take());
            lower.heads[last].shared = true;
        }
        // At a second the stems line up, with the lower note on the right.
        1 => lower.x += upper.edges().1 - lower.edges().0 - if stemmed { STEM } else { 0.0 },
        0 if upper.value.dots <= lower.value.dots => {
            lower.x += upper.edges().1 - lower.edges().0 + if stemmed { 0.22 } else { 0.05 }
        }
        _ if touch => upper.x += lower.edges().1 - upper.edges().0 + 0.12,
        _ if stemmed => upper.x = upper.x.max(lower.x + 0.4),
        _ => {
            upper.x += (lower.edges().1 - upper.edges().0)
                * if upper.value.has_stem() == lower.value.has_stem() { 0.0 } else { 0.5 }
        }
    }
}

fn arrange(together: &mut [&mut Element]) {
    let is_shown_note = |element: &&mut &mut Element| element.is_note() && !element.hidden;
    let mut stacks: SmallVec<[&mut Stack; 4]> =
        together.iter_mut().filter(is_shown_note).map(|element| &mut element.stack).collect();
    for second in 1..stacks.len() {
        let (earlier, later) = stacks.split_at_mut(second);
        earlier.iter_mut().for_each(|first| separate(first, later[0]));
    }
    accidentals::place(&mut stacks);
    let dots = stacks
        .iter()
        .map(|stack| if stack.value.dots > 0 { stack.dots_start() } else { stack.edges().1 + 0.38 })
        .fold(0.0, f32::max);
    drop(stacks);

    let mut taken = SmallVec::new();
    for element in together.iter_mut().filter(|element| element.stack.value.dots > 0) {
        element.stack.place_dots(element.side == Some(Direction::Down), &mut taken);
        element.stack.dots_x = if element.is_note() { dots } else { element.stack.dots_start() } - element.stack.x;
    }
    let mut left = 0.0f32;
    for element in together.iter_mut() {
        let (own_left, right) = match element.event.kind {
            Kind::Spacer(width) => (0.0, width),
            Kind::BarsRest { bars: 2.., visible: true } => (0.0, 9.0),
            _ if element.hidden => (0.0, 0.8),
            _ => element.stack.extent(),
        };
        (left, element.right) = (left.min(own_left), right);
    }
    for element in together {
        let (before, after) = decorations::side_room(element);
        element.left = if element.grace.is_empty() { before - left } else { -grace::place(element, left - before) };
        element.right += after;
    }
}
