//! The numbers and brackets of tuplets.

use super::spans::Span;
use crate::fonts::smufl::{digits, symbol};
use crate::layout::staff::distances::{staff, tuplet};
use crate::layout::staff::figure::{Arch, Figure, centred_row, row_width};
use crate::layout::staff::music::Element;
use crate::layout::staff::plan::StaffPlan;
use crate::layout::staff::skyline::Skyline;
use crate::song::score::{Direction, Tuplet, TupletLabel};
use crate::units::{Sp, Spot, spot};

const TUPLET_ZERO: char = '\u{e880}';
const TUPLET_COLON: char = '\u{e88a}';

/// On the side of the stems, or above where words stand below.
fn side(members: &[Element], has_words_below: bool) -> Direction {
    let notes = members.iter().filter(|element| element.is_note());
    let ups: i32 = notes.map(|element| element.stack.stem.choose(1, -1)).sum();
    members[0].side.unwrap_or(Direction::up_if(has_words_below || ups >= 0))
}

/// Notes under one beam need no bracket, unless another tuplet lies within theirs.
fn needs_bracket(members: &[Element]) -> bool {
    let mut tuplets = members.iter().filter_map(Element::marks).flat_map(|marks| &marks.tuplets);
    let is_beamed = members[0].stack.beamed && members[1..].iter().all(|element| element.joins_beam);
    !is_beamed || tuplets.any(|tuplet| (tuplet.count as usize) < members.len())
}

/// The ends of a line from `left` to `right` that slopes gently with the notes and clears them all.
fn bracket_line(left: Sp, right: Sp, side: Direction, sky: &Skyline) -> (Spot, Spot) {
    const MOST_SAMPLES: usize = 400;
    let reach = staff::HALF_SPACE;
    let height = |x: Sp| side * sky.edge(x - reach, x + reach, side);
    let slope = (height(right - reach) - height(left + reach)) / (right - left).max(Sp::ONE);
    let slope = slope.clamp(-tuplet::STEEPEST, tuplet::STEEPEST);
    let samples = (0..=((right - left).0 as usize).min(MOST_SAMPLES)).map(|step| left + Sp(step as f32)).chain([right]);
    let needed = |x: Sp| height(x.clamp(left + tuplet::END_MARGIN, right - tuplet::END_MARGIN)) - slope * (x - left);
    let start = samples.map(needed).fold(Sp::MIN, Sp::max) + tuplet::TO_BRACKET;
    (spot(left, side * start), spot(right, side * (start + slope * (right - left))))
}

/// Returns the middle of the gap that it leaves for a number `width` wide.
fn add_bracket(from: Spot, to: Spot, width: Sp, span: &Span, side: Direction, plan: &mut StaffPlan) -> Sp {
    let arm = (to.x - from.x - width).half() - tuplet::AROUND_NUMBER * f32::from(width > Sp::ZERO);
    if arm > tuplet::LEAST_ARM {
        let share = arm / (to.x - from.x);
        let hook = |end: Spot, is_open: bool| if is_open { end } else { end.lowered(-side * tuplet::HOOK) };
        plan.add(Figure::Polyline(vec![hook(from, span.open_start), from, from.towards(to, share)], tuplet::LINE));
        plan.add(Figure::Polyline(vec![to.towards(from, share), to, hook(to, span.open_end)], tuplet::LINE));
    }
    from.y.midpoint(to.y)
}

pub fn place(members: &[Element], span: &Span, tuplet: Tuplet, has_words_below: bool, plan: &mut StaffPlan) {
    let look = tuplet.look;
    if look.hidden {
        return;
    }
    let first = &members[0].stack;
    let last = &members[members.len() - 1].stack;
    let side = look.side.unwrap_or_else(|| side(members, has_words_below));
    let has_bracket = look.bracket.unwrap_or_else(|| needs_bracket(members));
    let at_beam = !has_bracket && first.stem == side;
    let left = if at_beam { first.stem_x() } else { first.x - tuplet::OVERHANG };
    let right = if at_beam { last.stem_x() } else { last.x + last.width() + tuplet::OVERHANG };
    let middle = left.midpoint(right);
    let digits = match look.label {
        TupletLabel::Number => digits(TUPLET_ZERO, tuplet.number),
        TupletLabel::None => Vec::new(),
        TupletLabel::Ratio => {
            [digits(TUPLET_ZERO, tuplet.number), digits(TUPLET_ZERO, tuplet.in_time_of)].join(&symbol(TUPLET_COLON))
        }
    };
    let width = row_width(&digits, tuplet::SCALE);
    if has_bracket && look.slur {
        let (from, to) = bracket_line(left, right, side, &plan.sky);
        let [from, to] = [from, to].map(|end| end.lowered(-side * tuplet::HOOK));
        plan.add(Figure::Slur(Arch::new(from, to, side, tuplet::HOOK)));
    }
    let centre = if has_bracket && !look.slur {
        let (from, to) = bracket_line(left, right, side, &plan.sky);
        add_bracket(from, to, width, span, side, plan)
    } else {
        plan.sky.clear_of(middle, width, side, tuplet::TO_BEAM + tuplet::NUMBER_HEIGHT.half())
    };
    for digit in centred_row(digits, spot(middle, centre + tuplet::NUMBER_HEIGHT.half()), tuplet::SCALE) {
        plan.add_glyph(digit);
    }
}
