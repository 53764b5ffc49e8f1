//! The slope and height of a beam, and its further and partial beams.
//!
//! Heights are measured from the middle line towards the beam, so that both directions are one case.

use std::ops::RangeInclusive;

use smallvec::SmallVec;

use crate::fonts::smufl::{BEAM, STEM};
use crate::layout::staff::distances::{beam, grace, staff, stem};
use crate::layout::staff::figure::Band;
use crate::layout::staff::stack::Stack;
use crate::song::score::Direction;
use crate::theory::duration::Duration;
use crate::units::{Sp, Spot, spot};

pub type Beams = SmallVec<[Band; 2]>;

#[derive(Clone, Copy, PartialEq)]
pub enum Slope {
    WithNotes,
    Flat,
}

/// Beside 1 for each space that the stems are off their best length: for each space off the best rise, and for each
/// end that floats between two lines.
const RISE_COST: f32 = 1.6;
const FLOATING_COST: f32 = 2.0;
/// So many heights are tried, from the lowest that is allowed.
const HEIGHTS: i32 = 6;

/// The height of the head that is nearest the beam.
fn height(stack: &Stack) -> Sp {
    stack.stem * stack.outer(stack.stem)
}

/// The usual length of a stem from the head nearest its tip: shorter where it points away from the staff.
pub fn natural_stem(stack: &Stack) -> Sp {
    stem::LENGTH - (stem::SHORTENING * (height(stack) + staff::HALF_SPACE)).clamp(Sp::ZERO, stem::MOST_SHORTENING)
}

/// The room for the beams of a stack beyond the first `free` ones.
fn further_beams(stack: &Stack, free: u8) -> Sp {
    f32::from(stack.beam_count().saturating_sub(free)) * beam::PITCH
}

/// The outer edge of the outermost beam.
#[derive(Clone, Copy)]
struct Edge {
    left: Sp,
    span: Sp,
    start: Sp,
    rise: Sp,
}

impl Edge {
    fn at(&self, x: Sp) -> Sp {
        self.start + self.rise * ((x - self.left) / self.span)
    }

    /// The least start at which every stem is as long as `length` says.
    fn start_for(&self, stacks: &[&mut Stack], length: impl Fn(&Stack) -> Sp) -> Sp {
        let level = Edge { start: Sp::ZERO, ..*self };
        let needed = |stack: &&mut Stack| height(stack) + length(stack) * stack.scale - level.at(stack.stem_x());
        stacks.iter().map(needed).fold(Sp::MIN, Sp::max)
    }
}

/// The rise from the first stem to the last: gentle, and none over a group that dips towards the beam.
fn ideal_rise(stacks: &[&mut Stack], span: Sp) -> Sp {
    let [first, inner @ .., last] = stacks else { return Sp::ZERO };
    let interval = height(last) - height(first);
    let outer = height(first).max(height(last));
    let inner = inner.iter().map(|stack| height(stack)).fold(Sp::MIN, Sp::max);
    if inner > outer || inner == outer && interval.abs() <= staff::HALF_SPACE {
        return Sp::ZERO;
    }
    let most = ((beam::STEEPEST * span / beam::STEP).round() * beam::STEP).clamp(beam::STEP, beam::MOST_RISE);
    let most = if inner == outer { most.min(staff::HALF_SPACE) } else { most };
    let is_long_leap = interval.abs() >= Sp::ONE && span > beam::LONG;
    (interval.abs().half() + beam::STEP * f32::from(is_long_leap)).min(most).copysign(interval)
}

/// How many of the first two beams neither sit on, straddle nor hang from a line, with the outer edge at so many steps.
fn floating_ends(steps: i32, beams: u8) -> f32 {
    const WITHIN_STAFF: RangeInclusive<i32> = -8..=10;
    const STEPS_PER_SPACE: i32 = 4;
    let floats = |steps: i32| WITHIN_STAFF.contains(&steps) && (steps + 1).rem_euclid(STEPS_PER_SPACE) == 0;
    let second = steps - (beam::PITCH / beam::STEP) as i32;
    f32::from(floats(steps)) + f32::from(beams > 1 && floats(second))
}

fn most_beams(stacks: &[&mut Stack]) -> u8 {
    stacks.iter().map(|stack| stack.beam_count()).max().unwrap_or(1)
}

fn shortest_stem(stack: &Stack) -> Sp {
    beam::SHORTEST_STEM + beam::FURTHER_SHARE * further_beams(stack, 1)
}

fn best_stem(stack: &Stack) -> Sp {
    natural_stem(stack) - beam::STEM_SAVING
        + further_beams(stack, 2)
        + beam::SECOND_BEAM * f32::from(stack.beam_count() > 1)
}

/// Tries rises and heights near the ideal ones.
fn best_edge(stacks: &[&mut Stack], obstacles: &[Spot], ideal: Edge) -> Edge {
    /// Keeps a height that is on a step from being rounded up to the next.
    const ROUNDING: f32 = 0.01;
    let beams = most_beams(stacks);
    let mut best = (f32::MAX, ideal);
    for rise in [ideal.rise, ideal.rise - beam::STEP, ideal.rise + beam::STEP] {
        let rise_cost = RISE_COST * (rise - ideal.rise).abs().0;
        if rise != ideal.rise && rise.0 * ideal.rise.0 <= 0.0 || rise_cost >= best.0 {
            continue;
        }
        let edge = Edge { rise, ..ideal };
        // It reaches the middle line, and its inner edge clears what lies under it.
        let depth = f32::from(beams - 1) * beam::PITCH + BEAM + beam::OVER_INK;
        let clearing = obstacles.iter().map(|obstacle| obstacle.y + depth - edge.at(obstacle.x));
        let lowest_start = clearing.fold(-rise.min(Sp::ZERO), Sp::max);
        let wanted = edge.start_for(stacks, best_stem).max(lowest_start);
        let least = edge.start_for(stacks, shortest_stem).max(lowest_start).max(wanted - beam::GIVE);
        let lowest = i32::from((least / beam::STEP - ROUNDING).ceil() as i16);
        for steps in lowest..lowest + HEIGHTS {
            let start = steps as f32 * beam::STEP;
            let floating = floating_ends(steps, beams) + floating_ends(steps + (rise / beam::STEP) as i32, beams);
            let cost = (start - wanted).abs().0 + rise_cost + FLOATING_COST * floating;
            if cost < best.0 {
                best = (cost, Edge { start, ..edge });
            }
        }
    }
    best.1
}

fn find_edge(stacks: &[&mut Stack], obstacles: &[Spot], slope: Slope) -> Edge {
    const LEAST_SPAN: Sp = Sp(0.01);
    let left = stacks[0].stem_x();
    let span = (stacks[stacks.len() - 1].stem_x() - left).max(LEAST_SPAN);
    let rise = if slope == Slope::Flat { Sp::ZERO } else { ideal_rise(stacks, span) };
    let ideal = Edge { left, span, start: Sp::ZERO, rise };
    if stacks[0].is_grace {
        return Edge { start: ideal.start_for(stacks, |stack| grace::BEAMED_STEM + further_beams(stack, 2)), ..ideal };
    }
    best_edge(stacks, obstacles, ideal)
}

/// A lone short note points to the dotted note it belongs with, or else into its beat.
fn points_right(stacks: &[&Stack], index: usize, level: u8) -> bool {
    const MOST_COUNTED: usize = 64;
    if index == 0 || index + 1 == stacks.len() {
        return index == 0;
    }
    let before = stacks[..index].iter().rev().take(MOST_COUNTED);
    let elapsed = before.fold(Duration::ZERO, |sum, stack| sum + stack.value.duration());
    let starts_pair = elapsed.is_multiple_of(Duration::new(1, 2 << level));
    starts_pair && (stacks[index - 1].value.dots == 0 || stacks[index + 1].value.dots > 0)
}

/// Gives two or more stacks that point the same way their tips, and returns their beams. The `y` of an obstacle is its
/// height.
pub fn place(stacks: &mut [&mut Stack], obstacles: &[Spot], slope: Slope) -> Beams {
    let edge = find_edge(stacks, obstacles, slope);
    let side = stacks[0].stem;
    for stack in stacks.iter_mut() {
        stack.tip = side * edge.at(stack.stem_x());
    }
    let stacks: SmallVec<[&Stack; 8]> = stacks.iter().map(|stack| &**stack).collect();
    bands(&stacks, side, |x| side * edge.at(x))
}

/// All the beams of some stacks, whose outermost edge lies to the `side` and has the `y` that `outer` gives.
pub fn bands(stacks: &[&Stack], side: Direction, outer: impl Fn(Sp) -> Sp) -> Beams {
    let scale = stacks[0].scale;
    let band = |level: u8, from: Sp, to: Sp, overhang: Sp| {
        let thickness = BEAM * scale;
        let inwards = scale * f32::from(level - 1) * beam::PITCH + side.choose(Sp::ZERO, thickness);
        let top = |x: Sp| spot(x, outer(x) - side * inwards);
        Band { from: top(from.min(to) - overhang), to: top(from.max(to) + overhang), thickness }
    };
    let flush = (STEM * scale).half();
    let mut beams = Beams::new();
    for level in 1..=stacks.iter().map(|stack| stack.beam_count()).max().unwrap_or(0) {
        let mut index = 0;
        let are_joined = |a: &&Stack, b: &&Stack| a.beam_count().min(b.beam_count()).min(b.most_joining) >= level;
        for run in stacks.chunk_by(are_joined) {
            let x = run[0].stem_x();
            match run {
                _ if run[0].beam_count() < level => {}
                // The strokes of a tremolo stand free of the stems, lest they be read as beams.
                [first, .., last] if level > first.value.flags() => {
                    beams.push(band(level, x, last.stem_x(), -beam::TREMOLO_INSET))
                }
                [_, .., last] => beams.push(band(level, x, last.stem_x(), flush)),
                _ => {
                    let neighbour = if points_right(stacks, index, level) { index + 1 } else { index - 1 };
                    let way = stacks[neighbour].stem_x() - x;
                    beams.push(band(level, x, x + way.abs().half().min(beam::PARTIAL * scale).copysign(way), flush));
                }
            }
            index += run.len();
        }
    }
    beams
}
