//! The figures of a stack whose stem is settled: accidentals, heads, dots, ledger lines, flag and stem.

use super::stems::past_flag;
use crate::fonts::smufl::{LEDGER_LINE, STEM, nth, symbol};
use crate::layout::staff::distances::{head, stem};
use crate::layout::staff::figure::{Figure, Glyph, Line, level};
use crate::layout::staff::plan::StaffPlan;
use crate::layout::staff::stack::Stack;
use crate::units::Sp;

const DOT: char = '\u{e1e7}';
/// Then comes its form for a down stem, then both for each shorter note.
const EIGHTH_FLAG: char = '\u{e240}';

pub fn add_dots(stack: &Stack, y: Sp, plan: &mut StaffPlan) {
    for dot in 0..stack.value.dots {
        let x = stack.x + stack.dots_x + f32::from(dot) * head::DOT_STEP * stack.scale;
        plan.add_glyph(Glyph::new(symbol(DOT), x, y, stack.scale));
    }
}

/// It runs under all the heads that lie on it or beyond it.
fn ledger_line(stack: &Stack, position: i16, is_above: bool) -> Line {
    let beyond =
        stack.heads.iter().filter(|head| if is_above { head.position >= position } else { head.position <= position });
    let least = beyond.clone().map(|head| head.dx).fold(Sp::MAX, Sp::min);
    let most = beyond.map(|head| head.dx).fold(Sp::MIN, Sp::max);
    let reach = head::LEDGER_REACH * stack.scale;
    Line::level(
        stack.x + least - reach,
        stack.x + most + stack.width() + reach,
        level(position),
        LEDGER_LINE * stack.scale.sqrt(),
    )
}

pub fn add_stem(stack: &Stack, plan: &mut StaffPlan) {
    let x = stack.stem_x();
    if stack.has_flag() {
        let flag = nth(EIGHTH_FLAG, 2 * u32::from(stack.value.flags() - 1) + stack.stem.choose(0, 1));
        plan.add_glyph(Glyph::new(flag, x - (STEM * stack.scale).half(), stack.tip - past_flag(stack), stack.scale));
    }
    let root = stack.stem_root();
    let tip = if stack.beamed { stack.tip - stack.stem * stem::INSIDE_BEAM * stack.scale } else { stack.tip };
    plan.add(Figure::Stem(Line::upright(x, root, tip, STEM * stack.scale.sqrt())));
}

pub fn add_heads(stack: &Stack, plan: &mut StaffPlan) {
    for head in stack.heads.iter().filter(|head| !head.shared) {
        if let Some(offset) = head.accidental {
            let mut x = stack.x + offset;
            for symbol in head.accidental_symbols() {
                plan.add_glyph(Glyph::new(symbol, x, head.y(), stack.scale));
                x += symbol.advance * stack.scale;
            }
        }
        plan.add_glyph(stack.head_glyph(head));
        if let Some(position) = head.dot {
            add_dots(stack, level(position), plan);
        }
    }
    for position in plan.lines.ledgers(stack.lowest()..=stack.highest()) {
        plan.add(Figure::Line(ledger_line(stack, position, position > plan.lines.highest)));
    }
}

pub fn add(stack: &Stack, plan: &mut StaffPlan) {
    add_heads(stack, plan);
    if stack.has_stem() {
        add_stem(stack, plan);
    }
}
