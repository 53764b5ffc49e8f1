//! Stacks the accidentals of the notes that sound together on a staff.

use smallvec::SmallVec;

use super::Sp;
use super::canvas::level;
use super::heads::Stack;
use crate::fonts::Ink;
use crate::fonts::smufl::{Symbol, symbol};

const TO_HEAD: Sp = 0.24;
const BETWEEN: Sp = 0.16;

pub fn symbol_for(alter: i8) -> &'static Symbol {
    symbol(match alter {
        ..=-2 => '\u{e264}',
        -1 => '\u{e260}',
        0 => '\u{e261}',
        1 => '\u{e262}',
        2.. => '\u{e263}',
    })
}

/// The highest goes nearest the heads, then the lowest, then the rest from the outside in; each as far right as it can.
pub fn place(stacks: &mut [&mut Stack]) {
    let mut wanted: SmallVec<[(i16, usize, usize); 4]> = SmallVec::new();
    for (which, stack) in stacks.iter().enumerate() {
        wanted.extend(
            stack
                .heads
                .iter()
                .enumerate()
                .filter(|(_, head)| head.accidental.is_some() && !head.shared)
                .map(|(index, head)| (head.position, which, index)),
        );
    }
    if wanted.is_empty() {
        return;
    }
    wanted.sort_unstable();
    let edge = stacks.iter().map(|stack| stack.edges().0).fold(f32::MAX, f32::min);
    let mut placed: SmallVec<[Ink; 4]> = SmallVec::new();
    for turn in 0..wanted.len() {
        let (position, which, index) = wanted[if turn % 2 == 0 { wanted.len() - 1 - turn / 2 } else { turn / 2 }];
        let (stack, y) = (&mut stacks[which], level(position));
        let (ink, scale) = (symbol_for(stack.heads[index].alter).ink, stack.scale);
        let (top, bottom, width) = (y + ink.top * scale, y + ink.bottom * scale, ink.right * scale);
        let mut right = edge - scale * (TO_HEAD + if position.abs() >= 6 { 0.18 } else { 0.0 });
        let touches = |other: &&Ink, right: Sp| {
            other.top < bottom - 0.05
                && top < other.bottom - 0.05
                && other.left < right + BETWEEN * 0.9
                && right - width - BETWEEN < other.right
        };
        while let Some(other) = placed.iter().find(|other| touches(other, right)) {
            right = other.left - BETWEEN;
        }
        placed.push(Ink { left: right - width, top, right, bottom });
        stack.heads[index].accidental = Some(right - width - stack.x);
    }
}
