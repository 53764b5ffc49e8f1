//! The boxes that a note's parts fill, for curves and beams to keep clear of.

use smallvec::SmallVec;

use crate::fonts::smufl::STEM;
use crate::layout::staff::distances::{head, staff};
use crate::layout::staff::figure::level;
use crate::layout::staff::stack::Stack;
use crate::song::score::Direction;
use crate::units::{Bounds, Sp, spot};

pub type Boxes = SmallVec<[Bounds; 4]>;

fn between(left: Sp, right: Sp, one: Sp, other: Sp) -> Bounds {
    Bounds { left, top: one.min(other), right, bottom: one.max(other) }
}

pub fn heads(stack: &Stack) -> impl Iterator<Item = Bounds> {
    let half = head::HALF_HEIGHT * stack.scale;
    stack.heads.iter().map(move |head| {
        between(stack.x + head.dx, stack.x + head.dx + stack.width(), head.y() - half, head.y() + half)
    })
}

pub fn accidentals(stack: &Stack) -> impl Iterator<Item = Bounds> {
    stack
        .heads
        .iter()
        .filter_map(|head| Some(head.accidental_ink().placed(spot(stack.x + head.accidental?, head.y()), stack.scale)))
}

pub fn dots(stack: &Stack) -> impl Iterator<Item = Bounds> {
    let left = stack.x + stack.dots_x;
    let right = left + (f32::from(stack.value.dots) * head::DOT_STEP - head::BETWEEN_DOTS) * stack.scale;
    let rows = stack.heads.iter().filter_map(|head| head.dot).map(level);
    rows.map(move |y| between(left, right, y - head::DOT_RADIUS, y + head::DOT_RADIUS))
}

/// The stem, and its flag.
pub fn stem(stack: &Stack) -> impl Iterator<Item = Bounds> {
    let x = stack.stem_x();
    let stem = between(x - STEM.half(), x + STEM.half(), stack.outer(-stack.stem), stack.tip);
    let tail = stack.outer(stack.stem) + stack.stem * staff::HALF_SPACE * stack.scale;
    let flag = between(x, x + head::FLAG_WIDTH * stack.scale, tail, stack.tip);
    [stack.has_stem().then_some(stem), stack.has_flag().then_some(flag)].into_iter().flatten()
}

pub fn all(stack: &Stack) -> Boxes {
    heads(stack).chain(stem(stack)).chain(dots(stack)).chain(accidentals(stack)).collect()
}

/// How far a `y` is from the nearest staff line; `None` outside the staff.
pub fn off_line(y: Sp) -> Option<Sp> {
    (y.abs() < staff::AMONG_LINES).then(|| (y - y.round()).abs())
}

/// The two corners of a box on one side.
pub fn corners(bounds: Bounds, side: Direction) -> [crate::units::Spot; 2] {
    [bounds.left, bounds.right].map(|x| spot(x, side.choose(bounds.top, bounds.bottom)))
}
