//! Ties and slurs.

use std::ops::Range;

use super::Sp;
use super::canvas::{Canvas, level, sign};
use super::music::Element;
use super::spans::Span;
use crate::fonts::smufl::{CURVE_END, CURVE_MIDDLE};
use crate::frame::{Paint, Point, Segment, point};
use crate::song::score::{Curve, Direction};

/// How far along a curve its control points lie; the nearer the ends, the flatter its middle.
fn shoulder(length: Sp) -> f32 {
    (0.3 - 0.006 * length).max(0.17)
}

/// The share of its height that a curve has reached at `along`, from 0 to 1.
fn bulge(along: f32) -> f32 {
    (4.0 * along * (1.0 - along)).max(0.0).powf(0.8)
}

/// A tapered arc that rises `height` from the line between its ends.
pub fn arc(canvas: &mut Canvas, from: Point, to: Point, above: bool, height: Sp, dotted: bool, weight: f32) {
    let (dx, dy, away) = (to.x - from.x, to.y - from.y, sign(above));
    let length = dx.hypot(dy).max(0.01);
    // A short steep slur bulges square to its line; a long one straight up, where its clearance was worked out.
    let lean = if length < 6.0 { -dy / length * away } else { 0.0 };
    let control = |along: f32, height: Sp| {
        point(
            from.x + dx * along + lean * height / 0.75,
            from.y + dy * along + away * height / 0.75 * (1.0 - lean * lean).sqrt(),
        )
    };
    let (near, far) = (shoulder(length), 1.0 - shoulder(length));
    if dotted {
        let segments = vec![Segment::Move(from), Segment::Curve(control(near, height), control(far, height), to)];
        canvas.frame.path(segments, Paint::Stroke { width: 0.13, dash: 0.42 }, canvas.colour);
    } else {
        let end = |p: Point| point(p.x, p.y + away * CURVE_END * 0.7 * weight);
        let outer = height + (CURVE_MIDDLE * weight).min(0.1 + 0.06 * length);
        let out = Segment::Curve(control(near, outer), control(far, outer), end(to));
        let back = Segment::Curve(control(far, height), control(near, height), from);
        canvas.frame.path(vec![Segment::Move(end(from)), out, Segment::Line(to), back], Paint::Fill, canvas.colour);
    }
    let pieces = (length / 1.2) as usize + 2;
    let at = |piece: usize| {
        Some(piece as f32 / pieces as f32)
            .map_or(from, |along| point(from.x + dx * along, from.y + dy * along + away * height * bulge(along)))
    };
    (0..pieces).for_each(|piece| canvas.occupy(at(piece), at(piece + 1), CURVE_MIDDLE));
}

fn is_above(side: Option<Direction>) -> Option<bool> {
    side.map(|side| side == Direction::Up)
}

/// Where a tie meets a head: over or under it if that side is free, else beside it.
fn tie_point(element: &Element, index: usize, above: bool, leaves: bool) -> Point {
    let (stack, towards) = (&element.stack, if leaves { 1.0 } else { -1.0 });
    let (head, is_outer) = (stack.heads[index], if above { index + 1 == stack.heads.len() } else { index == 0 });
    let stem_in_way = stack.value.has_stem() && stack.up == above && stack.up == leaves;
    let (centre, y) = (stack.centre() + head.dx, level(head.position));
    match (is_outer, stem_in_way) {
        (true, false) => point(centre + towards * 0.22, y + sign(above) * 0.68),
        (true, true) if leaves && stack.value.dots > 0 => point(stack.extent().1 + 0.25, y + sign(above) * 0.55),
        (true, true) => point(centre + towards * (stack.width() / 2.0 + 0.2), y + sign(above) * 0.55),
        (false, _) => {
            let (left, right) = stack.extent();
            point(if leaves { right + 0.2 } else { left - 0.2 }, y + sign(above) * 0.2)
        }
    }
}

/// Away from the stem; in a chord, away from its middle; on a shared staff, on the voice's own side.
fn tie_is_above(element: &Element, index: usize, curve: Curve, next: Option<&Element>) -> bool {
    let (count, stack) = (element.stack.heads.len(), &element.stack);
    let by_place = (2 * index + 1 != count).then_some(2 * index + 1 > count);
    is_above(curve.side)
        .or(is_above(element.side))
        .or(by_place)
        .unwrap_or(!stack.up || next.is_some_and(|next| !next.stack.up))
}

fn tie(canvas: &mut Canvas, from: Point, to: Point, above: bool, dotted: bool) -> Sp {
    let mut height = (0.16 * (to.x - from.x)).clamp(0.3, 0.8) + (0.03 * (to.x - from.x - 6.0)).clamp(0.0, 0.5);
    // The crown must not run along a staff line.
    let crown = from.y + sign(above) * (height + 0.1);
    if crown.abs() < 2.3 && (crown - crown.round()).abs() < 0.2 {
        height += 0.3 - sign(above) * (crown - crown.round());
    }
    arc(canvas, from, point(to.x.max(from.x + 0.5), to.y), above, height, dotted, 1.0);
    from.y + sign(above) * (height + CURVE_MIDDLE)
}

/// `voice` holds all the voice's elements, `run` those on this staff of this system.
pub fn draw_ties(elements: &mut [Element], voice: &Range<usize>, run: Range<usize>, canvas: &mut Canvas) {
    let is_timed = |index: &usize| elements[*index].event.length > Default::default();
    let mut crowns = Vec::new();
    for index in run.clone() {
        let element = &elements[index];
        let Some(note) = element
            .event
            .note()
            .filter(|note| note.heads.iter().any(|head| head.tie.is_some() || head.tied_from_before))
        else {
            continue;
        };
        let (previous, next) = ((run.start..index).rev().find(is_timed), (index + 1..voice.end).find(is_timed));
        for (which, head) in note.heads.iter().enumerate() {
            let partner = |other: Option<usize>, is_tied: fn(&crate::song::score::Head) -> bool| {
                let other = other?;
                Some((
                    other,
                    elements[other]
                        .event
                        .note()?
                        .heads
                        .iter()
                        .position(|h| h.pitch.step == head.pitch.step && is_tied(h))?,
                ))
            };
            if head.tied_from_before && partner(previous, |head| head.tie.is_some()).is_none() {
                let above = tie_is_above(element, which, Curve::default(), None);
                let to = tie_point(element, which, above, false);
                tie(canvas, point(to.x - 1.9, to.y), to, above, false);
            }
            let Some(curve) = head.tie else { continue };
            let target = partner(next, |head| head.tied_from_before);
            let above = tie_is_above(element, which, curve, target.map(|(next, _)| &elements[next]));
            let from = tie_point(element, which, above, true);
            let to = match target {
                Some((next, head)) if run.contains(&next) => tie_point(&elements[next], head, above, false),
                Some(_) if elements[run.end - 1].slot == element.slot && canvas.end - from.x < 12.0 => {
                    point(canvas.end - 0.3, from.y)
                }
                _ => point((from.x + 2.0).min(canvas.end), from.y),
            };
            let level = if above { from.y.min(to.y) } else { from.y.max(to.y) };
            let (from, to) =
                if (from.y - to.y).abs() < 0.3 { (point(from.x, level), point(to.x, level)) } else { (from, to) };
            crowns.push((index, tie(canvas, from, to, above, curve.dotted)));
        }
    }
    // A slur that starts on a tied note, or passes over it, clears the tie.
    for (index, crown) in crowns {
        let element = &mut elements[index];
        (element.top, element.bottom) = (element.top.min(crown + 0.4), element.bottom.max(crown - 0.4));
    }
}

fn outer_edge(element: &Element, above: bool) -> Sp {
    if above { element.top } else { element.bottom }
}

/// Where a slur leaves or meets a note; `other` is the height of the note at its other end.
fn slur_point(element: &Element, above: bool, leaves: bool, other: Sp) -> Point {
    let (stack, away) = (&element.stack, sign(above));
    let edge = outer_edge(element, above);
    if !element.is_note() || stack.up != above || !stack.value.has_stem() {
        return point(stack.centre() + if leaves { 0.08 } else { -0.08 }, edge + away * 0.38);
    }
    let has_flag = stack.value.flags() > 0 && !stack.beamed;
    if stack.beamed || edge != stack.tip || has_flag && leaves {
        return point(stack.stem_x(), edge + away * 0.45);
    }
    // Beside a bare stem, as far down it as the other end allows.
    let (near_head, near_tip) = (away * stack.outer(above) + 0.95, away * stack.tip - 0.4);
    let passes_head = stack.up != leaves;
    let y = away * (away * other).min(near_tip).max(near_head);
    point(stack.stem_x() + if leaves { 0.35 } else { -0.35 } * if passes_head { 1.3 } else { 1.0 }, y)
}

/// How far from its note's middle a slur must keep to clear an accidental.
fn accidental_reach(alter: i8, above: bool) -> Sp {
    let ink = super::accidentals::symbol_for(alter).ink;
    0.2 + if above { -ink.top.max(-1.5) } else { ink.bottom }
}

pub fn draw_slur(elements: &mut [Element], span: Span, curve: Curve, from_grace: bool, canvas: &mut Canvas) {
    let members = &mut elements[span.first..=span.last];
    let (first, last) = (&members[0], &members[members.len() - 1]);
    let grace = first.grace.first().filter(|_| from_grace && !span.open_start);
    let above = curve.side == Some(Direction::Up);
    let away = sign(above);
    let height_of = |element: &Element| {
        if element.stack.up == above && !element.stack.beamed {
            element.stack.outer(above) + away * 0.95
        } else {
            outer_edge(element, above)
        }
    };
    // Over stems, the ends rise with them, so that the arch stays flat.
    let inner = members.iter().skip(1).take(members.len().saturating_sub(2));
    let over_stems = inner
        .filter(|inner| inner.is_note() && inner.stack.up == above)
        .map(|inner| away * inner.stack.tip)
        .fold(f32::MIN, f32::max);
    let facing = |other: &Element| away * (away * height_of(other)).max(over_stems);
    let (mut from, mut to) =
        (slur_point(first, above, true, facing(last)), slur_point(last, above, false, facing(first)));
    if let Some(grace) = grace {
        from = point(
            grace.centre(),
            if grace.up == above { grace.tip + away * 0.4 } else { grace.outer(above) + away * 0.6 },
        );
    } else if members.len() == 1 && !span.open_start && !span.open_end {
        (from.x, to.x) = (from.x - 0.8, to.x + 0.8);
    }
    if span.open_start {
        from = point(
            canvas.start.min(to.x - 2.0),
            away * (away * (outer_edge(first, above) + away * 0.5)).max(away * to.y),
        );
    }
    if span.open_end {
        to = point(
            canvas.end.max(from.x + 1.5) - 0.2,
            away * (away * (outer_edge(last, above) + away * 0.5)).max(away * from.y),
        );
    }
    let length = (to.x - from.x).max(0.5);
    // Too steep a slur lifts its lower end.
    let (start, end) = (away * from.y, away * to.y);
    let (mut start, mut end) = (start.max(end - 0.55 * length - 0.4), end.max(start - 0.55 * length - 0.4));

    let mut obstacles: Vec<(f32, Sp)> = Vec::new();
    for (index, element) in members.iter().enumerate() {
        let is_end = index == 0 && !span.open_start && grace.is_none() || index + 1 == members.len() && !span.open_end;
        let stack = &element.stack;
        let x = if element.is_note() && stack.up == above { stack.stem_x() } else { stack.centre() };
        obstacles.extend((!is_end && !element.hidden).then_some((x, away * outer_edge(element, above) + 0.42)));
        let accidentals = stack.heads.iter().filter_map(|head| {
            Some((stack.x + head.accidental? + 0.6, away * level(head.position) + accidental_reach(head.alter, above)))
        });
        let graces = element
            .grace
            .iter()
            .map(|grace| (grace.stem_x(), away * if grace.up == above { grace.tip } else { grace.outer(above) } + 0.5));
        obstacles.extend(accidentals.chain(graces).filter(|_| index > 0 || span.open_start));
    }
    let obstacles: Vec<(f32, Sp)> =
        obstacles.into_iter().map(|(x, reach)| (((x - from.x) / length).clamp(0.06, 0.94), reach)).collect();
    let lack = |start: Sp, end: Sp, height: Sp, (along, reach): (f32, Sp)| {
        reach - start - (end - start) * along - height * bulge(along)
    };
    let (usual, most) = ((0.28 + 0.085 * length).min(1.5), (0.6 + 0.13 * length).min(3.0));
    let height = obstacles
        .iter()
        .map(|&obstacle| lack(start, end, 0.0, obstacle) / bulge(obstacle.0))
        .fold(usual, f32::max)
        .min(most);
    // What the arch cannot clear lifts the ends, the nearer one more.
    for &(along, reach) in &obstacles {
        let lift = lack(start, end, height, (along, reach)).max(0.0) / (along * along + (1.0 - along) * (1.0 - along));
        (start, end) = (start + lift * (1.0 - along), end + lift * along);
    }
    (from.y, to.y) = (away * start, away * end);
    arc(canvas, from, to, above, height, curve.dotted, 1.0);
    for element in members {
        let along = ((element.stack.centre() - from.x) / length).clamp(0.0, 1.0);
        let y = away * (start + (end - start) * along + height * bulge(along) + 0.15);
        (element.top, element.bottom) = (element.top.min(y), element.bottom.max(y));
    }
}
