//! Glissandos, the lines that move notes by octaves, and pedal marks.

use super::marked::Marked;
use super::spans::Span;
use crate::fonts::smufl::symbol;
use crate::layout::staff::distances::{line, sign};
use crate::layout::staff::figure::{Figure, Glyph, Line};
use crate::layout::staff::music::Element;
use crate::layout::staff::plan::StaffPlan;
use crate::song::decoration::Sign;
use crate::song::score::Direction;
use crate::units::{Sp, spot};

/// From head to head.
pub fn place_glissando(members: &[Element], span: &Span, plan: &mut StaffPlan) {
    let first = &members[0].stack;
    let last = &members[members.len() - 1].stack;
    let left =
        if span.open_start { last.extent().start - line::BROKEN_GLISSANDO } else { first.extent().end + line::GAP };
    let right = if span.open_end { plan.end } else { last.extent().start } - line::GAP;
    let from = spot(left, first.outer(Direction::Up));
    let to = spot(right.max(left + line::GAP), last.outer(Direction::Up));
    plan.add(Figure::Line(Line { from, to, width: line::THICKNESS }));
}

/// `8va` or its kin, then dashes up to a hook after the last note.
pub fn place_octave(members: &[Element], span: &Span, octaves: i8, plan: &mut StaffPlan) {
    let side = Direction::up_if(octaves > 0);
    let label = symbol(match octaves {
        ..=-2 => '\u{e51d}',
        -1 => '\u{e51c}',
        0 | 1 => '\u{e511}',
        2.. => '\u{e515}',
    });
    let left = if span.open_start { plan.start } else { members[0].stack.x - line::GAP };
    let start = left + label.advance * line::OCTAVE_SCALE + line::GAP;
    let end =
        if span.open_end { plan.end } else { members[members.len() - 1].stack.extent().end + line::GAP }.max(start);
    let near = plan.sky.edge(left, end, side) + side * line::TO_OCTAVE;
    let glyph = Glyph::perched(label, spot(left.midpoint(start - line::GAP), near), side, line::OCTAVE_SCALE);
    let y = near + side * line::HOOK;
    plan.add_glyph(glyph);
    let dashes = ((end - start) / (2.0 * line::DASH)).round().max(1.0);
    let step = (end - start) / (dashes - 0.5);
    for dash in 0..dashes as usize {
        let from = start + dash as f32 * step;
        plan.add(Figure::Line(Line::level(from, from + step.half(), y, line::THICKNESS)));
    }
    if !span.open_end {
        plan.add(Figure::Line(Line::upright(end, y, near, line::THICKNESS)));
    }
}

/// All those of a system share a baseline.
pub fn place_pedals(marked: &[Marked], plan: &mut StaffPlan) {
    let mut glyphs: Vec<Glyph> = Vec::new();
    for Marked { marks, beat, .. } in marked {
        for code in marks.signs().filter_map(|sign| if let Sign::Pedal(code) = sign { Some(code) } else { None }) {
            let free = glyphs.last().map_or(Sp::MIN, |last| last.ink().right + line::GAP);
            glyphs.push(Glyph::new(symbol(code), (*beat - line::PEDAL_LEAD).max(free), Sp::ZERO, line::PEDAL_SCALE));
        }
    }
    let clear = |glyph: &Glyph| plan.sky.bottom(glyph.ink().left, glyph.ink().right) + sign::GAP - glyph.ink().top;
    let baseline = glyphs.iter().map(clear).fold(Sp::ZERO, Sp::max);
    for glyph in glyphs {
        plan.add_glyph(Glyph { at: spot(glyph.at.x, baseline), ..glyph });
    }
}
