//! The signs that stand outside the staff and its slurs: accents, ornaments, fingerings, fermatas and trills.

use super::articulations;
use super::marked::Marked;
use super::spans::Span;
use crate::fonts::smufl::{STEM, symbol};
use crate::layout::staff::distances::sign;
use crate::layout::staff::figure::{Arch, Figure, Glyph, Line};
use crate::layout::staff::music::Element;
use crate::layout::staff::plan::StaffPlan;
use crate::layout::staff::stack::accidental_symbol;
use crate::song::decoration::{AccidentalLook, Sign};
use crate::song::score::Direction;
use crate::style::Side;
use crate::units::{Sp, spot};

const TRILL: char = '\u{e566}';
const TRILL_WAVE: char = '\u{eaa4}';

/// Over or under all that is at `x`.
pub fn stacked(code: char, x: Sp, side: Direction, scale: f32, plan: &StaffPlan) -> Glyph {
    let width = symbol(code).ink.width() * scale;
    let x = plan.keep_inside(x - width.half(), width) + width.half();
    let near = plan.sky.clear_of(x, width.max(sign::LEAST_WIDTH), side, sign::GAP);
    Glyph::perched(symbol(code), spot(x, near), side, scale)
}

fn roll(x: Sp, side: Direction, plan: &StaffPlan) -> Figure {
    let y = plan.sky.clear_of(x, sign::ROLL_ROOM, side, sign::UNDER_ROLL);
    let half = sign::ROLL_WIDTH.half();
    Figure::Arch(Arch {
        weight: sign::ROLL_WEIGHT,
        ..Arch::new(spot(x - half, y), spot(x + half, y), side, sign::ROLL_HEIGHT)
    })
}

fn add_struck(code: char, x: Sp, side: Direction, plan: &mut StaffPlan) {
    let glyph = stacked(code, x, side, sign::ORNAMENT_SCALE, plan);
    let ink = glyph.ink();
    plan.add_glyph(glyph);
    plan.add(Figure::Line(Line::upright(x, ink.bottom + sign::STRIKE_OVERRUN, ink.top - sign::STRIKE_OVERRUN, STEM)));
}

pub fn place(marked: &[Marked], wanted: Side, plan: &mut StaffPlan) {
    for together in marked.chunk_by(|a, b| (b.x - a.x).abs() < sign::SAME_PLACE) {
        // Voices that share a staff often both have the same fermata. Each is kept with the voice that has it.
        let mut placed: Vec<(char, Direction, usize)> = Vec::new();
        for (voice, &Marked { marks, element, x, .. }) in together.iter().enumerate() {
            let mut add_once = |code: char, side: Direction, plan: &mut StaffPlan| {
                if placed.iter().all(|other| (other.0, other.1) != (code, side) || other.2 == voice) {
                    placed.push((code, side, voice));
                    plan.add_glyph(stacked(code, x, side, sign::ORNAMENT_SCALE, plan));
                }
            };
            let side = match wanted {
                Side::Auto => element.and_then(|element| element.side).unwrap_or(Direction::Up),
                _ => Direction::up_if(wanted == Side::Above),
            };
            for head in element.iter().flat_map(|element| &element.stack.heads) {
                if head.look.accidental == AccidentalLook::Editorial {
                    plan.add_glyph(stacked(accidental_symbol(head.alter).code, x, side, sign::EDITORIAL_SCALE, plan));
                }
            }
            let by_head = element.map_or(Direction::Up, articulations::side);
            for which in marks.signs() {
                match which {
                    Sign::Accent(over, under) => {
                        plan.add_glyph(stacked(by_head.choose(over, under), x, by_head, 1.0, plan))
                    }
                    Sign::Articulation(over, _) if element.is_none() => {
                        plan.add_glyph(stacked(over, x, side, 1.0, plan))
                    }
                    Sign::Breath | Sign::Phrase(_) if element.is_none() => {
                        articulations::add_pause(which, x - sign::PAUSE_TO_BAR, plan)
                    }
                    Sign::Ornament(over, under) => add_once(side.choose(over, under), side, plan),
                    Sign::Below(code) => add_once(code, Direction::Down, plan),
                    Sign::Struck(code) => add_struck(code, x, side, plan),
                    Sign::Roll => plan.add(roll(x, side, plan)),
                    _ => {}
                }
            }
        }
    }
}

pub fn place_trill(members: &[Element], span: &Span, plan: &mut StaffPlan) {
    let mut x = if span.open_start { plan.start } else { members[0].stack.x - sign::TRILL_LEAD };
    let end =
        if span.open_end { plan.end } else { members[members.len() - 1].stack.extent().end + sign::TRILL_OVERRUN };
    let y = plan.sky.top(x, end.max(x + sign::SHORTEST_TRILL)) - sign::GAP;
    if !span.open_start {
        plan.add_glyph(Glyph::new(symbol(TRILL), x, y, sign::ORNAMENT_SCALE));
        x += symbol(TRILL).advance;
    }
    let wave = symbol(TRILL_WAVE);
    for step in 0..((end - x) / wave.advance).max(1.0) as usize {
        plan.add_glyph(Glyph::new(wave, x + step as f32 * wave.advance, y, 1.0));
    }
}
