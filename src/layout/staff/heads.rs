//! The heads on one stem, with their dots and ledger lines.

use smallvec::SmallVec;

use super::Sp;
use super::accidentals;
use super::canvas::{Canvas, level};
use crate::fonts::smufl::{LEDGER_EXTENSION, LEDGER_LINE, STEM, Symbol, symbol};
use crate::frame::point;
use crate::song::score::Note;
use crate::theory::duration::NoteValue;

const DOT: char = '\u{e1e7}';
pub const DOT_STEP: Sp = 0.62;

#[derive(Debug, Clone, Copy)]
pub struct Head {
    /// Half spaces above the middle line.
    pub position: i16,
    pub alter: i8,
    /// From the stack's `x`; not 0 on the far side of the stem.
    pub dx: Sp,
    /// Where its accidental starts, from the stack's `x`.
    pub accidental: Option<Sp>,
    pub dot: Option<i16>,
    /// Another voice draws it.
    pub shared: bool,
}

#[derive(Debug, Clone)]
pub struct Stack {
    /// From the lowest to the highest.
    pub heads: SmallVec<[Head; 1]>,
    pub symbol: &'static Symbol,
    pub value: NoteValue,
    pub scale: f32,
    pub up: bool,
    pub beamed: bool,
    /// The left edge of the heads: from the slot at first, along the line once that is laid out.
    pub x: Sp,
    /// From `x`.
    pub dots_x: Sp,
    /// The `y` of the stem's free end.
    pub tip: Sp,
}

impl Stack {
    pub fn new(note: &Note, middle: i16, scale: f32) -> Stack {
        let head = |head: &crate::song::score::Head| Head {
            position: head.pitch.step - middle,
            alter: head.pitch.alter,
            dx: 0.0,
            accidental: head.explicit.then_some(0.0),
            dot: None,
            shared: false,
        };
        let code = match note.value.halvings {
            ..=-1 => '\u{e0a0}',
            0 => '\u{e0a2}',
            1 => '\u{e0a3}',
            _ => '\u{e0a4}',
        };
        Stack {
            heads: note.heads.iter().map(head).collect(),
            symbol: symbol(code),
            value: note.value,
            scale,
            up: true,
            beamed: false,
            x: 0.0,
            dots_x: 0.0,
            tip: 0.0,
        }
    }

    pub fn width(&self) -> Sp {
        self.symbol.ink.right * self.scale
    }

    pub fn centre(&self) -> Sp {
        self.x + self.width() / 2.0
    }

    pub fn lowest(&self) -> i16 {
        self.heads.first().map_or(0, |head| head.position)
    }

    pub fn highest(&self) -> i16 {
        self.heads.last().map_or(0, |head| head.position)
    }

    /// The `y` of the highest head, or of the lowest.
    pub fn outer(&self, above: bool) -> Sp {
        level(if above { self.highest() } else { self.lowest() })
    }

    pub fn stem_x(&self) -> Sp {
        self.x + if self.up { self.width() - STEM * self.scale / 2.0 } else { STEM * self.scale / 2.0 }
    }

    /// The edges of the heads, in the terms of `x`.
    pub fn edges(&self) -> (Sp, Sp) {
        let (least, most) =
            self.heads.iter().fold((0.0f32, 0.0f32), |(least, most), head| (least.min(head.dx), most.max(head.dx)));
        (self.x + least, self.x + most + self.width())
    }

    pub fn needs_ledger(&self) -> bool {
        self.lowest() <= -6 || self.highest() >= 6
    }

    /// Of two heads a second apart, the lower goes to the left of the stem.
    pub fn offset_seconds(&mut self) {
        let (count, up, offset) = (self.heads.len(), self.up, self.width() - STEM * self.scale);
        let mut previous: Option<Head> = None;
        for index in (0..count).map(|index| if up { index } else { count - 1 - index }) {
            let head = &mut self.heads[index];
            if previous.is_some_and(|previous| previous.dx == 0.0 && (previous.position - head.position).abs() <= 1) {
                head.dx = if up { offset } else { -offset };
            }
            previous = Some(*head);
        }
    }

    /// Puts each dot in a space that none of `taken` is in; a head on a line has it above, or below for a lower voice.
    pub fn place_dots(&mut self, downwards: bool, taken: &mut SmallVec<[i16; 4]>) {
        for head in self.heads.iter_mut().rev().filter(|head| self.value.dots > 0 && !head.shared) {
            let step = if downwards { -1 } else { 1 };
            let choices = if head.position % 2 == 0 { [step, -step, 3 * step] } else { [0, -2, 2] };
            head.dot =
                choices.into_iter().map(|offset| head.position + offset).find(|position| !taken.contains(position));
            taken.extend(head.dot);
        }
    }

    /// Where dots may start, in the terms of `x`: after the heads, and after a flag that hangs in their way.
    pub fn dots_start(&self) -> Sp {
        let flag_in_way = self.up && !self.beamed && self.value.flags() > u8::from(self.highest() % 2 != 0);
        self.edges().1 + self.scale * if flag_in_way && !self.heads.is_empty() { 1.1 } else { 0.38 }
    }

    /// How far its ink reaches, in the terms of `x`.
    pub fn extent(&self) -> (Sp, Sp) {
        let ledger = if self.needs_ledger() { 0.6 * LEDGER_EXTENSION * self.scale } else { 0.0 };
        let (left, mut right) = self.edges();
        let left =
            self.heads.iter().filter_map(|head| head.accidental).fold(left - ledger, |left, dx| left.min(self.x + dx));
        right += ledger;
        if self.up && !self.beamed && self.value.flags() > 0 && !self.heads.is_empty() {
            right = right.max(self.x + self.width() + 0.95 * self.scale);
        }
        if self.value.dots > 0 {
            right = right.max(self.x + self.dots_x + (f32::from(self.value.dots) * DOT_STEP - 0.2) * self.scale);
        }
        (left, right)
    }

    pub fn draw_dots(&self, canvas: &mut Canvas, y: Sp) {
        for dot in 0..self.value.dots {
            canvas.glyph(symbol(DOT), self.x + self.dots_x + f32::from(dot) * DOT_STEP * self.scale, y, self.scale);
        }
    }

    pub fn draw_heads(&self, canvas: &mut Canvas) {
        for head in self.heads.iter().filter(|head| !head.shared) {
            let y = level(head.position);
            if let Some(dx) = head.accidental {
                canvas.glyph(accidentals::symbol_for(head.alter), self.x + dx, y, self.scale);
            }
            canvas.glyph(self.symbol, self.x + head.dx, y, self.scale);
            head.dot.into_iter().for_each(|position| self.draw_dots(canvas, level(position)));
        }
        let (bottom, top) = canvas.lines;
        if self.lowest() < bottom - 1 || self.highest() > top + 1 {
            (self.lowest()..bottom)
                .chain(top + 1..=self.highest())
                .filter(|position| position % 2 == 0)
                .for_each(|position| self.draw_ledger(canvas, position));
        }
    }

    fn draw_ledger(&self, canvas: &mut Canvas, position: i16) {
        let beyond = self.heads.iter().filter(|head| {
            if position > canvas.lines.1 { head.position >= position } else { head.position <= position }
        });
        let (least, most) =
            beyond.fold((f32::MAX, f32::MIN), |(least, most), head| (least.min(head.dx), most.max(head.dx)));
        // A little shorter than the font's own measure, so that close notes keep their ledger lines apart.
        let (extension, y) = (0.8 * LEDGER_EXTENSION * self.scale, level(position));
        canvas.line(
            point(self.x + least - extension, y),
            point(self.x + most + self.width() + extension, y),
            LEDGER_LINE * self.scale.sqrt(),
        );
    }
}
