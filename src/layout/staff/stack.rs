//! The heads on one stem, with their accidentals and dots; or a rest.

use std::ops::Range;

use smallvec::SmallVec;

use super::distances::{grace, head};
use super::figure::{Glyph, level};
use crate::fonts::smufl::{STEM, STEM_ANCHOR, Symbol, nth, symbol};
use crate::song::decoration::{AccidentalLook, HeadShape};
use crate::song::score::{self, Direction, HeadLook, Note};
use crate::theory::duration::NoteValue;
use crate::units::{Bounds, Sp};

/// The shorter rests follow it.
const LONGA_REST: char = '\u{e4e1}';
/// The position of the first ledger line of a five-line staff.
pub const FIRST_LEDGER: i16 = 6;

const PARENTHESES: [char; 2] = ['\u{e26a}', '\u{e26b}'];

fn head_symbol(shape: HeadShape, value: NoteValue) -> &'static Symbol {
    const SQUARE: char = '\u{e0a1}';
    // A longa would differ from a round breve only by its stem.
    if shape == HeadShape::Round && value.halvings < -1 {
        return symbol(SQUARE);
    }
    // For a breve, a whole note, a half note and any shorter one.
    let codes = match shape {
        HeadShape::Round => ['\u{e0a0}', '\u{e0a2}', '\u{e0a3}', '\u{e0a4}'],
        HeadShape::Cross => ['\u{e0a6}', '\u{e0a7}', '\u{e0a8}', '\u{e0a9}'],
        HeadShape::CircledCross => ['\u{e0b0}', '\u{e0b1}', '\u{e0b2}', '\u{e0b3}'],
        HeadShape::Slash => ['\u{e10a}', '\u{e102}', '\u{e103}', '\u{e101}'],
        HeadShape::Diamond => ['\u{e0d7}', '\u{e0d8}', '\u{e0d9}', '\u{e0db}'],
        HeadShape::Triangle => ['\u{e0ba}', '\u{e0bb}', '\u{e0bc}', '\u{e0be}'],
    };
    symbol(codes[(value.halvings + 1).clamp(0, 3) as usize])
}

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
    pub look: HeadLook,
    /// Another voice draws it.
    pub shared: bool,
}

impl Head {
    pub fn y(&self) -> Sp {
        level(self.position)
    }

    /// Its accidental from left to right, with any parentheses.
    pub fn accidental_symbols(&self) -> impl Iterator<Item = &'static Symbol> + use<> {
        let [open, close] =
            PARENTHESES.map(|code| (self.look.accidental == AccidentalLook::Courtesy).then(|| symbol(code)));
        [open, Some(accidental_symbol(self.alter)), close].into_iter().flatten()
    }

    /// From where its accidental starts.
    pub fn accidental_ink(&self) -> Bounds {
        let ink = accidental_symbol(self.alter).ink;
        match self.look.accidental {
            AccidentalLook::Courtesy => {
                Bounds { right: self.accidental_symbols().map(|symbol| symbol.advance).sum(), ..ink }
            }
            _ => ink,
        }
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
    /// A tie leaves it.
    pub tied: bool,
    pub stemless: bool,
    pub is_grace: bool,
    /// The strokes of a tremolo between it and its partner, which count as further beams.
    pub strokes: u8,
    /// No more beams than this join it to the note before.
    pub most_joining: u8,
    /// The left edge of the heads: from the slot at first, along the line once that is justified.
    pub x: Sp,
    /// From `x`.
    pub dots_x: Sp,
    /// The `y` of the stem's free end.
    pub tip: Sp,
}

impl Stack {
    /// `middle` is the step of the note on the middle line.
    pub fn of_note(note: &Note, middle: i16) -> Stack {
        let head = |head: &score::Head| Head {
            position: head.pitch.step - middle,
            alter: head.pitch.quarters(),
            dx: Sp::ZERO,
            accidental: (head.explicit && head.look.accidental != AccidentalLook::Editorial).then_some(Sp::ZERO),
            look: head.look,
            dot: None,
            shared: false,
        };
        let scale = if note.heads.iter().all(|head| head.look.small) { head::SMALL_SCALE } else { 1.0 };
        let plain = Stack::new(head_symbol(note.heads[0].look.shape, note.value), note.value);
        let tied = note.heads.iter().any(|head| head.tie.is_some());
        Stack { heads: note.heads.iter().map(head).collect(), scale, tied, stemless: note.stemless, ..plain }
    }

    pub fn of_grace(note: &Note, middle: i16) -> Stack {
        Stack {
            scale: grace::SCALE,
            is_grace: true,
            stem: note.stem.unwrap_or(Direction::Up),
            ..Stack::of_note(note, middle)
        }
    }

    /// Each note of a tremolo is written with the length of both.
    pub fn join_tremolo(&mut self, strokes: u8) {
        self.value.halvings = (self.value.halvings - 1).max(-1);
        self.symbol = head_symbol(self.heads[0].look.shape, self.value);
        self.strokes = strokes;
    }

    pub fn beam_count(&self) -> u8 {
        self.value.flags() + self.strokes
    }

    /// A head of another shape or size than the rest still touches the stem.
    pub fn head_glyph(&self, head: &Head) -> Glyph {
        if head.look == self.heads[0].look && !head.look.small {
            return Glyph::new(self.symbol, self.x + head.dx, head.y(), self.scale);
        }
        let symbol = head_symbol(head.look.shape, self.value);
        let scale = if head.look.small { self.scale.min(head::SMALL_SCALE) } else { self.scale };
        let is_left_of_stem = (self.stem == Direction::Up) == (head.dx == Sp::ZERO);
        let spare = if is_left_of_stem { self.width() - symbol.ink.right * scale } else { Sp::ZERO };
        Glyph::new(symbol, self.x + head.dx + spare, head.y(), scale)
    }

    /// Where the stem leaves the head that is furthest from its tip.
    pub fn stem_root(&self) -> Sp {
        let root = self.stem.choose(self.heads.first(), self.heads.last());
        let anchor = match root.map(|head| head.look.shape).unwrap_or_default() {
            HeadShape::Round => STEM_ANCHOR,
            HeadShape::Cross => head::CROSS_ANCHOR,
            HeadShape::Slash => head::SLASH_ANCHOR,
            HeadShape::Triangle if self.stem == Direction::Up => -head::HALF_HEIGHT,
            HeadShape::Triangle => head::HALF_HEIGHT,
            HeadShape::CircledCross | HeadShape::Diamond => Sp::ZERO,
        };
        self.outer(-self.stem) + self.stem * anchor * self.scale
    }

    pub fn of_rest(value: NoteValue) -> Stack {
        Stack::new(nth(LONGA_REST, (value.halvings + 2) as u32), value)
    }

    /// One that stands in for a rest, on the middle line.
    pub fn of_sign(symbol: &'static Symbol) -> Stack {
        Stack::new(symbol, NoteValue { halvings: 2, dots: 0 })
    }

    fn new(symbol: &'static Symbol, value: NoteValue) -> Stack {
        Stack {
            heads: SmallVec::new(),
            symbol,
            value,
            scale: 1.0,
            stem: Direction::Up,
            beamed: false,
            tied: false,
            stemless: false,
            is_grace: false,
            strokes: 0,
            most_joining: u8::MAX,
            x: Sp::ZERO,
            dots_x: Sp::ZERO,
            tip: Sp::ZERO,
        }
    }

    pub fn is_note(&self) -> bool {
        !self.heads.is_empty()
    }

    pub fn has_stem(&self) -> bool {
        self.is_note() && self.value.has_stem() && !self.stemless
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
