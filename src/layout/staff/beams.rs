//! The slope and height of a beam, and its further and partial beams.

use super::Sp;
use super::canvas::{Canvas, sign};
use super::heads::Stack;
use super::stems::{draw_stem, natural_length};
use crate::fonts::smufl::{BEAM, BEAM_GAP, STEM};
use crate::frame::{Item, point};
use crate::theory::duration::Duration;

const PITCH: Sp = BEAM + BEAM_GAP;
const QUARTER: Sp = 0.25;
const SHORTEST_STEM: Sp = 2.75;

/// How far a stack's nearest head lies towards the beam from the middle line. With it, both directions are one case.
fn reach(stack: &Stack) -> Sp {
    sign(stack.up) * stack.outer(stack.up)
}

/// The rise from the first stem to the last: gentle, and none over a group that dips towards the beam.
fn ideal_rise(stacks: &[&mut Stack], span: Sp) -> Sp {
    let (first, last) = (reach(stacks[0]), reach(stacks[stacks.len() - 1]));
    let inner = stacks[1..stacks.len() - 1].iter().map(|stack| reach(stack)).fold(f32::MIN, f32::max);
    if inner > first.max(last) || inner == first.max(last) && (first - last).abs() <= 0.5 {
        return 0.0;
    }
    let most = (0.19 * span / QUARTER).round().clamp(1.0, 6.0) * QUARTER;
    let rise = ((last - first).abs() / 2.0
        + if (last - first).abs() >= 1.0 { QUARTER * f32::from(span > 5.0) } else { 0.0 })
    .min(most);
    (if inner == first.max(last) { rise.min(0.5) } else { rise }).copysign(last - first)
}

/// What it costs for the outer edge of `count` beams to end at `edge` quarter spaces: each beam within the staff
/// should sit on, straddle or hang from a line.
fn misplacement(edge: i32, count: u8) -> f32 {
    let floats = |edge: i32| (-8..=10).contains(&edge) && edge.rem_euclid(4) == 3;
    f32::from(u8::from(floats(edge)) + u8::from(count > 1 && floats(edge - (PITCH / QUARTER) as i32)))
}

/// The outer edge of the beam at the first and last stems, in the terms of `reach`.
fn position(stacks: &[&mut Stack], flat: bool) -> (Sp, Sp) {
    let (left, scale) = (stacks[0].stem_x(), stacks[0].scale);
    let span = (stacks[stacks.len() - 1].stem_x() - left).max(0.01);
    let ideal = if flat { 0.0 } else { ideal_rise(stacks, span) };
    let beams = stacks.iter().map(|stack| stack.value.flags()).max().unwrap_or(1);
    // Where the beam must start for every stem to have the length that `length` gives it.
    let start_for = |rise: Sp, length: &dyn Fn(&Stack) -> Sp| {
        stacks
            .iter()
            .map(|stack| reach(stack) + length(stack) * scale - rise * (stack.stem_x() - left) / span)
            .fold(f32::MIN, f32::max)
    };
    let further = |stack: &Stack, free: u8| f32::from(stack.value.flags().saturating_sub(free)) * PITCH;
    if scale < 1.0 {
        let start = start_for(ideal, &|stack| 3.3 + further(stack, 2));
        return (start, start + ideal);
    }
    let mut best = (f32::MAX, 0.0, 0.0);
    for rise in
        [ideal, ideal - QUARTER, ideal + QUARTER].into_iter().filter(|rise| *rise == ideal || rise * ideal > 0.0)
    {
        let (middle_line, steps) = (-rise.min(0.0), (rise / QUARTER) as i32);
        let least = start_for(rise, &|stack| SHORTEST_STEM + 0.7 * further(stack, 1)).max(middle_line);
        let wanted = start_for(rise, &|stack| {
            natural_length(stack) - 0.15 + further(stack, 2) + 0.2 * f32::from(stack.value.flags() > 1)
        })
        .max(middle_line);
        let lowest = (least.max(wanted - 0.6) / QUARTER - 0.01).ceil().min(1e6) as i32;
        for quarters in lowest..lowest + 6 {
            let start = quarters as f32 * QUARTER;
            let cost = (start - wanted).abs()
                + 1.6 * (rise - ideal).abs()
                + 2.0 * (misplacement(quarters, beams) + misplacement(quarters + steps, beams));
            if cost < best.0 {
                best = (cost, start, start + rise);
            }
        }
    }
    (best.1, best.2)
}

/// A lone short note points to the dotted note it belongs with, or else into its beat.
fn points_right(stacks: &[&mut Stack], index: usize, beam: u8) -> bool {
    if index == 0 || index + 1 == stacks.len() {
        return index == 0;
    }
    let elapsed = stacks[..index].iter().rev().take(64).fold(Duration::ZERO, |sum, stack| sum + stack.value.duration());
    elapsed.is_multiple_of(Duration::new(1, 2 << beam))
        && (stacks[index - 1].value.dots == 0 || stacks[index + 1].value.dots > 0)
}

/// Draws the stems and beams of two or more stacks that point the same way.
pub fn draw(stacks: &mut [&mut Stack], flat: bool, canvas: &mut Canvas) {
    let (start, end) = position(stacks, flat);
    let (left, right, towards, scale) =
        (stacks[0].stem_x(), stacks[stacks.len() - 1].stem_x(), sign(stacks[0].up), stacks[0].scale);
    let edge = |x: Sp| towards * (start + (end - start) * (x - left) / (right - left).max(0.01));
    for stack in stacks.iter_mut() {
        // The stem ends inside the beam, or its corner would show on a slope.
        stack.tip = edge(stack.stem_x()) - towards * 0.1 * scale;
        draw_stem(stack, canvas);
        stack.tip += towards * 0.1 * scale;
    }
    let mut band = |beam: u8, from: Sp, to: Sp| {
        let top = |x: Sp| {
            point(
                x,
                edge(x)
                    - towards * scale * f32::from(beam - 1) * PITCH
                    - if towards > 0.0 { BEAM * scale } else { 0.0 },
            )
        };
        let (from, to) = (top(from - STEM * scale / 2.0), top(to + STEM * scale / 2.0));
        canvas.frame.items.push(Item::Band { from, to, thickness: BEAM * scale, colour: canvas.colour });
        if beam == 1 {
            canvas.occupy(
                point(from.x, from.y + BEAM * scale / 2.0),
                point(to.x, to.y + BEAM * scale / 2.0),
                BEAM * scale / 2.0,
            );
        }
    };
    for beam in 1..=stacks.iter().map(|stack| stack.value.flags()).max().unwrap_or(1) {
        let mut index = 0;
        for run in stacks.chunk_by(|a, b| (a.value.flags() >= beam) == (b.value.flags() >= beam)) {
            let x = run[0].stem_x();
            match run.len() {
                _ if run[0].value.flags() < beam => {}
                1 => {
                    let neighbour =
                        stacks[if points_right(stacks, index, beam) { index + 1 } else { index - 1 }].stem_x();
                    let other = x + ((neighbour - x).abs() * 0.5).min(1.1 * scale).copysign(neighbour - x);
                    band(beam, x.min(other), x.max(other));
                }
                count => band(beam, x, run[count - 1].stem_x()),
            }
            index += run.len();
        }
    }
}
