//! How long stems are.

use smallvec::SmallVec;

use super::beams::{self, Beams, Slope};
use super::ink;
use crate::fonts::smufl::FLAG_ANCHORS;
use crate::layout::staff::distances::{beam, head, stem};
use crate::layout::staff::music::Element;
use crate::layout::staff::plan::StaffLines;
use crate::layout::staff::skyline::Reach;
use crate::layout::staff::stack::Stack;
use crate::song::score::Direction;
use crate::units::{Sp, Spot, spot};

/// How far past its flag's origin a stem runs.
pub fn past_flag(stack: &Stack) -> Sp {
    let anchors = stack.stem.choose(FLAG_ANCHORS[0], FLAG_ANCHORS[1]);
    stack.stem * Sp(anchors[usize::from(stack.value.flags() - 1)]) * stack.scale
}

/// Where the stem of a note that is not beamed ends.
fn lone_tip(stack: &Stack, lines: StaffLines) -> Sp {
    let head = stack.outer(stack.stem);
    if !stack.has_stem() {
        return head;
    }
    let length = if stack.has_flag() { stem::LENGTH } else { beams::natural_stem(stack) };
    let mut tip = head + stack.stem * length * stack.scale;
    // From a note on ledger lines the stem reaches the middle line.
    if !stack.is_grace && !lines.is_single() && stack.stem * tip < Sp::ZERO {
        tip = Sp::ZERO;
    }
    if stack.has_flag() { tip + past_flag(stack) } else { tip }
}

/// Gives stacks that belong under one beam their tips.
pub fn place_stacks(stacks: &mut [&mut Stack], obstacles: &[Spot], slope: Slope, lines: StaffLines) -> Beams {
    match stacks {
        [] => Beams::new(),
        [alone] => {
            alone.beamed = false;
            alone.tip = lone_tip(alone, lines);
            Beams::new()
        }
        several => beams::place(several, obstacles, slope),
    }
}

/// The rests and grace notes within a beam, with their heights towards it.
fn obstacles(group: &[Element]) -> Vec<Spot> {
    let side = group[0].stack.stem;
    let mut found = Vec::new();
    for element in &group[1..] {
        let graces = element.grace.iter().flat_map(ink::all).flat_map(|part| ink::corners(part, side));
        let rest =
            (!element.is_note() && !element.hidden).then(|| spot(element.stack.centre(), element.reach.edge(side)));
        found.extend(graces.chain(rest).map(|at| spot(at.x, side * at.y)));
    }
    found
}

/// For one note, or those of one beam. Notes how far each then reaches.
pub fn place(group: &mut [Element], slope: Slope, lines: StaffLines) -> Beams {
    let obstacles = obstacles(group);
    let crosses = group[0].beam_crosses;
    let shown = group.iter_mut().filter(|element| element.is_shown_note());
    let mut stacks: SmallVec<[&mut Stack; 8]> = shown.map(|element| &mut element.stack).collect();
    let beams = if crosses { Beams::new() } else { place_stacks(&mut stacks, &obstacles, slope, lines) };
    // A beam between two staves waits until they are spaced. Until then its stems only keep room.
    for stack in stacks.iter_mut().filter(|_| crosses) {
        stack.tip = stack.outer(stack.stem) + stack.stem * beam::CROSSING_STEM;
    }
    drop(stacks);
    for Element { stack, reach, .. } in group.iter_mut().filter(|element| element.is_note()) {
        *reach = Reach {
            top: stack.outer(Direction::Up) - head::HALF_HEIGHT,
            bottom: stack.outer(Direction::Down) + head::HALF_HEIGHT,
        };
        reach.include(stack.tip);
    }
    beams
}
