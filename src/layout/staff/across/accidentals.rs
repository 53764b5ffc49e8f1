//! Stacks the accidentals of the notes that sound together on a staff.

use smallvec::SmallVec;

use crate::layout::staff::distances::accidental;
use crate::layout::staff::figure::level;
use crate::layout::staff::stack::{FIRST_LEDGER, Stack};
use crate::units::{Bounds, Sp};

fn touches(new: &Bounds, other: &Bounds) -> bool {
    /// Of the gap, so that one which has just been moved clear does not count as touching.
    const NEARLY: f32 = 0.9;
    let is_level = other.top < new.bottom - accidental::TIP && new.top < other.bottom - accidental::TIP;
    is_level && other.left < new.right + accidental::BETWEEN * NEARLY && new.left - accidental::BETWEEN < other.right
}

/// The highest goes nearest the heads, then the lowest, then the rest from the outside in; each as far right as it can.
pub fn place(stacks: &mut [&mut Stack]) {
    // Each by its position, its stack and its head there.
    let mut wanted: SmallVec<[(i16, usize, usize); 4]> = SmallVec::new();
    for (which, stack) in stacks.iter().enumerate() {
        for (index, head) in stack.heads.iter().enumerate() {
            if head.accidental.is_some() && !head.shared {
                wanted.push((head.position, which, index));
            }
        }
    }
    if wanted.is_empty() {
        return;
    }
    wanted.sort_unstable();
    let heads_left = stacks.iter().map(|stack| stack.edges().start).fold(Sp::MAX, Sp::min);
    let mut placed: SmallVec<[Bounds; 4]> = SmallVec::new();
    for turn in 0..wanted.len() {
        let (position, which, index) = wanted[if turn % 2 == 0 { wanted.len() - 1 - turn / 2 } else { turn / 2 }];
        let stack = &mut stacks[which];
        let scale = stack.scale;
        let ink = stack.heads[index].accidental_ink();
        let y = level(position);
        let ending_at = |right: Sp| Bounds {
            left: right - ink.right * scale,
            top: y + ink.top * scale,
            right,
            bottom: y + ink.bottom * scale,
        };
        let ledger = if position.abs() >= FIRST_LEDGER { accidental::PAST_LEDGER } else { Sp::ZERO };
        let mut bounds = ending_at(heads_left - scale * (accidental::TO_HEAD + ledger));
        while let Some(other) = placed.iter().find(|other| touches(&bounds, other)) {
            bounds = ending_at(other.left - accidental::BETWEEN);
        }
        placed.push(bounds);
        stack.heads[index].accidental = Some(bounds.left - stack.x);
    }
}
