//! The signs that touch a note, which slurs then go round.

use crate::fonts::smufl::{Symbol, THIN_BAR, symbol};
use crate::layout::staff::distances::{sign, staff};
use crate::layout::staff::figure::{Arch, Figure, Glyph, Line, edge};
use crate::layout::staff::music::Element;
use crate::layout::staff::plan::StaffPlan;
use crate::layout::staff::stack::Stack;
use crate::song::decoration::Sign;
use crate::song::score::Direction;
use crate::units::{Sp, spot};

const BREATH: char = '\u{e4ce}';

/// By the head, unless another voice is on that side.
pub fn side(element: &Element) -> Direction {
    element.side.unwrap_or(if element.is_note() { -element.stack.stem } else { Direction::Up })
}

/// Within the staff it sits in a space.
fn articulation(symbol: &'static Symbol, element: &Element, side: Direction) -> Glyph {
    let stack = &element.stack;
    let mut y = element.reach.edge(side) + side * staff::HALF_SPACE;
    if y.abs() < staff::AMONG_LINES && (y - y.round()).abs() < sign::NEAR_LINE {
        y = y.round() + side * staff::HALF_SPACE;
    }
    let x = if stack.has_stem_on(side) { stack.stem_x() } else { stack.centre() };
    Glyph::perched(symbol, spot(x, y - side * symbol.ink.height().half()), side, 1.0)
}

fn arpeggio(stack: &Stack) -> Figure {
    let top = stack.outer(Direction::Up) - sign::ARPEGGIO_OVERRUN;
    let bottom = stack.outer(Direction::Down) + sign::ARPEGGIO_OVERRUN;
    Figure::Waves(spot(stack.extent().start - sign::TO_ARPEGGIO, top), (bottom - top).round().0 as usize)
}

fn slide(stack: &Stack) -> Figure {
    let [from, to] =
        sign::SLIDE.map(|(left, below)| spot(stack.extent().start - left, stack.outer(Direction::Down) + below));
    Figure::Arch(Arch::new(from, to, Direction::Down, sign::SLIDE_HEIGHT))
}

fn tremolo(strokes: char, stack: &Stack) -> Glyph {
    match stack.has_stem() {
        true => Glyph::new(symbol(strokes), stack.stem_x(), stack.tip.midpoint(stack.outer(stack.stem)), 1.0),
        false => {
            Glyph::new(symbol(strokes), stack.centre(), stack.outer(Direction::Up) - sign::TO_STEMLESS_TREMOLO, 1.0)
        }
    }
}

/// A breath mark or the line that ends a phrase.
pub fn add_pause(which: Sign, x: Sp, plan: &mut StaffPlan) {
    if let Sign::Phrase(half_spaces) = which {
        let bottom = f32::from(half_spaces) * staff::HALF_SPACE - staff::HALF_HEIGHT;
        return plan.add(Figure::Line(Line::upright(x, -staff::HALF_HEIGHT - staff::HALF_SPACE, bottom, THIN_BAR)));
    }
    let foot = plan.sky.clear_of(x, sign::BREATH_WIDTH, Direction::Up, sign::UNDER_BREATH);
    plan.add_glyph(Glyph::perched(symbol(BREATH), spot(x, foot), Direction::Up, 1.0));
}

pub fn place(element: &mut Element, plan: &mut StaffPlan) {
    let Some(marks) = element.marks() else { return };
    let side = side(element);
    for which in marks.signs() {
        match which {
            Sign::Articulation(over, under) => {
                let glyph = articulation(symbol(side.choose(over, under)), element, side);
                element.reach.include(edge(&glyph.ink(), side));
                plan.add_glyph(glyph);
            }
            Sign::Arpeggio => plan.add(arpeggio(&element.stack)),
            Sign::Slide => plan.add(slide(&element.stack)),
            Sign::Tremolo(strokes) => plan.add_glyph(tremolo(strokes, &element.stack)),
            Sign::Breath | Sign::Phrase(_) => add_pause(which, element.stack.extent().end + sign::NOTE_TO_PAUSE, plan),
            _ => {}
        }
    }
}
