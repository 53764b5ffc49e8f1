//! The heads on one stem, with their accidentals and dots; or a rest.

use std::ops::Range;

use smallvec::SmallVec;

use super::distances::head;
use super::figure::level;
use crate::fonts::smufl::{STEM, Symbol, nth, symbol};
use crate::song::score::{self, Direction, Note};
use crate::theory::duration::NoteValue;
use crate::units::{Bounds, Sp};

const BREVE_HEAD: char = '\u{e0a0}';
const WHOLE_HEAD: char = '\u{e0a2}';
const HALF_HEAD: char = '\u{e0a3}';
const BLACK_HEAD: char = '\u{e0a4}';
/// The shorter rests follow it.
const LONGA_REST: char = '\u{e4e1}';
/// The position of the first ledger line of a five-line staff.
pub const FIRST_LEDGER: i16 = 6;

/// For so many quarter tones. The odd ones are Stein and Zimmermann's signs.
pub fn accidental_symbol(quarters: i8) -> &'static Symbol {
    symbol(match quarters {
        ..=-4 => '\u{e264}',
        -3 => '\u{e281}',
        -2 => '\u{e260}',
        -1 => '\u{e280}',
        0 => '\u{e261}',
        1 => '\u{e282}',
        2 => '\u{e262}',
        3 => '\u{e283}',
        4 => '\u{e263}',
        5.. => '\u{e276}',
    })
}

#[derive(Debug, Clone, Copy)]
pub struct Head {
    /// Half spaces above the middle line.
    pub position: i16,
    /// Its alteration in quarter tones.
    pub alter: i8,
    /// From the stack's `x`; not 0 on the far side of the stem.
    pub dx: Sp,
    /// Where its accidental starts, from the stack's `x`.
    pub accidental: Option<Sp>,
    /// The position of its dots.
    pub dot: Option<i16>,
    /// Another voice draws it.
    pub shared: bool,
}

impl Head {
    pub fn y(&self) -> Sp {
        level(self.position)
    }

    /// From where its accidental starts.
    pub fn accidental_ink(&self) -> Bounds {
        accidental_symbol(self.alter).ink
    }
}

#[derive(Debug, Clone)]
pub struct Stack {
    /// From the lowest to the highest; none for a rest.
    pub heads: SmallVec<[Head; 1]>,
    pub symbol: &'static Symbol,
    pub value: NoteValue,
    pub scale: f32,
    pub stem: Direction,
    pub beamed: bool,
    /// The left edge of the heads: from the slot at first, along the line once that is justified.
    pub x: Sp,
    /// From `x`.
    pub dots_x: Sp,
    /// The `y` of the stem's free end.
    pub tip: Sp,
}

impl Stack {
    /// `middle` is the step of the note on the middle line.
    pub fn of_note(note: &Note, middle: i16, scale: f32) -> Stack {
        let head = |head: &score::Head| Head {
            position: head.pitch.step - middle,
            alter: head.pitch.quarters(),
            dx: Sp::ZERO,
            accidental: head.explicit.then_some(Sp::ZERO),
            dot: None,
            shared: false,
        };
        let code = match note.value.halvings {
            ..=-1 => BREVE_HEAD,
            0 => WHOLE_HEAD,
            1 => HALF_HEAD,
            _ => BLACK_HEAD,
        };
        Stack { heads: note.heads.iter().map(head).collect(), scale, ..Stack::new(symbol(code), note.value) }
    }

    pub fn of_rest(value: NoteValue) -> Stack {
        Stack::new(nth(LONGA_REST, (value.halvings + 2) as u32), value)
    }

    fn new(symbol: &'static Symbol, value: NoteValue) -> Stack {
        Stack {
            heads: SmallVec::new(),
            symbol,
            value,
            scale: 1.0,
            stem: Direction::Up,
            beamed: false,
            x: Sp::ZERO,
            dots_x: Sp::ZERO,
            tip: Sp::ZERO,
        }
    }

    pub fn is_note(&self) -> bool {
        !self.heads.is_empty()
    }

    pub fn is_grace(&self) -> bool {
        self.scale < 1.0
    }

    pub fn has_stem(&self) -> bool {
        self.is_note() && self.value.has_stem()
    }

    pub fn has_stem_on(&self, side: Direction) -> bool {
        self.has_stem() && self.stem == side
    }

    pub fn has_flag(&self) -> bool {
        self.has_stem() && !self.beamed && self.value.flags() > 0
    }

    pub fn width(&self) -> Sp {
        self.symbol.ink.right * self.scale
    }

    pub fn centre(&self) -> Sp {
        self.x + self.width().half()
    }

    pub fn lowest(&self) -> i16 {
        self.heads.first().map_or(0, |head| head.position)
    }

    pub fn highest(&self) -> i16 {
        self.heads.last().map_or(0, |head| head.position)
    }

    /// The `y` of the highest head, or of the lowest.
    pub fn outer(&self, side: Direction) -> Sp {
        level(side.choose(self.highest(), self.lowest()))
    }

    pub fn stem_x(&self) -> Sp {
        let inset = (STEM * self.scale).half();
        self.x + self.stem.choose(self.width() - inset, inset)
    }

    /// From the left edge of the heads to the right one.
    pub fn edges(&self) -> Range<Sp> {
        let offsets = self.heads.iter().map(|head| head.dx);
        self.x + offsets.clone().fold(Sp::ZERO, Sp::min)..self.x + offsets.fold(Sp::ZERO, Sp::max) + self.width()
    }

    /// Of two heads a second apart, the lower goes to the left of the stem.
    pub fn offset_seconds(&mut self) {
        let count = self.heads.len();
        let offset = -(self.stem * (self.width() - STEM * self.scale));
        for step in 1..count {
            let [previous, index] = [step - 1, step].map(|step| self.stem.choose(step, count - 1 - step));
            let previous = self.heads[previous];
            if previous.dx == Sp::ZERO && (previous.position - self.heads[index].position).abs() <= 1 {
                self.heads[index].dx = offset;
            }
        }
    }

    /// Puts each dot in a space that none of `taken` is in. A head on a line has it on the side `wanted`.
    pub fn place_dots(&mut self, wanted: Direction, taken: &mut SmallVec<[i16; 4]>) {
        let step = wanted.choose(1, -1);
        for head in self.heads.iter_mut().rev().filter(|head| self.value.dots > 0 && !head.shared) {
            let choices = if head.position % 2 == 0 { [step, -step, 3 * step] } else { [0, -2, 2] };
            head.dot =
                choices.into_iter().map(|offset| head.position + offset).find(|position| !taken.contains(position));
            taken.extend(head.dot);
        }
    }

    /// Where dots may start: after the heads, and after a flag that hangs in their way.
    pub fn dots_start(&self) -> Sp {
        let hangs_low = self.value.flags() > u8::from(self.highest() % 2 != 0);
        let flag_in_way = self.has_flag() && self.stem == Direction::Up && hangs_low;
        self.edges().end + self.scale * if flag_in_way { head::TO_DOT_PAST_FLAG } else { head::TO_DOT }
    }

    /// From the left of its ink to the right.
    pub fn extent(&self) -> Range<Sp> {
        let has_ledger = self.lowest() <= -FIRST_LEDGER || self.highest() >= FIRST_LEDGER;
        let ledger = if has_ledger { head::LEDGER_ROOM * self.scale } else { Sp::ZERO };
        let edges = self.edges();
        let accidentals = self.heads.iter().filter_map(|head| Some(self.x + head.accidental?));
        let left = accidentals.fold(edges.start - ledger, Sp::min);
        let mut right = edges.end + ledger;
        if self.has_flag() && self.stem == Direction::Up {
            right = right.max(self.x + self.width() + head::FLAG_WIDTH * self.scale);
        }
        if self.value.dots > 0 {
            let dots = f32::from(self.value.dots) * head::DOT_STEP - head::BETWEEN_DOTS;
            right = right.max(self.x + self.dots_x + dots * self.scale);
        }
        left..right
    }
}
