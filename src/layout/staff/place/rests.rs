//! Rests: ordinary ones, those that fill a bar, and those of several bars.

use std::ops::Range;

use super::notes::add_dots;
use crate::fonts::smufl::{LEDGER_EXTENSION, LEDGER_LINE, THIN_BAR};
use crate::layout::staff::distances::{rest, staff};
use crate::layout::staff::figure::{Figure, Glyph, Line, centred_row};
use crate::layout::staff::music::Element;
use crate::layout::staff::plan::{StaffLines, StaffPlan};
use crate::layout::staff::signs::meter_digits;
use crate::layout::staff::skyline::Reach;
use crate::units::{Bounds, Sp, spot};

fn origin(element: &Element, lines: StaffLines) -> Sp {
    element.rest_shift + if lines.is_single() { Sp::ZERO } else { element.rest_home() }
}

/// `bar` is the room between the bar lines on either side.
pub fn place(element: &mut Element, bar: Range<Sp>, lines: StaffLines) {
    if element.centred {
        // The sign for two bars stands on the line between them.
        let middle = if element.simile() == Some(2) { bar.end } else { bar.start.midpoint(bar.end) };
        element.stack.x = middle - element.stack.width().half();
        element.bar_width = bar.end - bar.start;
    }
    let y = origin(element, lines);
    let ink = element.stack.symbol.ink;
    element.reach = Reach { top: y + ink.top, bottom: y + ink.bottom };
}

fn add_bars_rest(element: &Element, y: Sp, plan: &mut StaffPlan) {
    let middle = element.stack.centre();
    let left = middle - element.bar_width.half() + rest::BARS_INSET;
    let right = middle + element.bar_width.half() - rest::BARS_INSET;
    let half = rest::BARS_THICKNESS.half();
    plan.add(Figure::Block(Bounds { left, top: y - half, right, bottom: y + half }));
    for x in [left, right] {
        plan.add(Figure::Line(Line::upright(x, y - rest::BARS_SERIF, y + rest::BARS_SERIF, THIN_BAR)));
    }
    let over = spot(middle, plan.sky.staff.top - rest::TO_BARS_NUMBER);
    for digit in centred_row(meter_digits(element.rested_bars()), over, 1.0) {
        plan.add_glyph(digit);
    }
}

pub fn add(element: &Element, plan: &mut StaffPlan) {
    let y = origin(element, plan.lines);
    if element.rested_bars() > 1 {
        return add_bars_rest(element, y, plan);
    }
    let stack = &element.stack;
    plan.add_glyph(Glyph::new(stack.symbol, stack.x, y, 1.0));
    add_dots(stack, element.rest_shift - staff::HALF_SPACE, plan);
    // Whole and half rests are told apart by their line.
    if matches!(stack.value.halvings, 0 | 1) && y.abs() > staff::HALF_HEIGHT + staff::HALF_SPACE {
        let right = stack.x + stack.width() + LEDGER_EXTENSION;
        plan.add(Figure::Line(Line::level(stack.x - LEDGER_EXTENSION, right, y, LEDGER_LINE)));
    }
}
