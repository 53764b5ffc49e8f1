//! How long stems are.

use smallvec::SmallVec;

use super::beams::{self, Beams, Slope};
use crate::fonts::smufl::FLAG_ANCHORS;
use crate::layout::staff::distances::{head, stem};
use crate::layout::staff::music::Element;
use crate::layout::staff::plan::StaffLines;
use crate::layout::staff::skyline::Reach;
use crate::layout::staff::stack::Stack;
use crate::song::score::Direction;
use crate::units::Sp;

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
    if !stack.is_grace() && !lines.is_single() && stack.stem * tip < Sp::ZERO {
        tip = Sp::ZERO;
    }
    if stack.has_flag() { tip + past_flag(stack) } else { tip }
}

/// Gives stacks that belong under one beam their tips.
pub fn place_stacks(stacks: &mut [&mut Stack], slope: Slope, lines: StaffLines) -> Beams {
    match stacks {
        [] => Beams::new(),
        [alone] => {
            alone.beamed = false;
            alone.tip = lone_tip(alone, lines);
            Beams::new()
        }
        several => beams::place(several, slope),
    }
}

/// For one note, or those of one beam. Notes how far each then reaches.
pub fn place(group: &mut [Element], lines: StaffLines) -> Beams {
    let shown = group.iter_mut().filter(|element| element.is_shown_note());
    let mut stacks: SmallVec<[&mut Stack; 8]> = shown.map(|element| &mut element.stack).collect();
    let beams = place_stacks(&mut stacks, Slope::WithNotes, lines);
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
