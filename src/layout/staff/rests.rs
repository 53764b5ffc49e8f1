//! Rests: ordinary ones, those that fill a bar, and those of several bars.

use super::Sp;
use super::canvas::Canvas;
use super::heads::Stack;
use super::music::{Element, Music};
use crate::fonts::smufl::{REST_BAR, THIN_BAR, nth};
use crate::frame::{point, rect};
use crate::song::score::{Event, Kind};
use crate::theory::duration::NoteValue;

const WHOLE: NoteValue = NoteValue { halvings: 0, dots: 0 };

fn with_value(value: NoteValue) -> Stack {
    let symbol = nth('\u{e4e1}', (value.halvings + 2) as u32);
    Stack {
        heads: Default::default(),
        symbol,
        value,
        scale: 1.0,
        up: true,
        beamed: false,
        x: 0.0,
        dots_x: 0.0,
        tip: 0.0,
    }
}

/// A spacer is given the measures of a whole rest, for its decorations to stand over.
pub fn stack(event: &Event) -> Stack {
    with_value(if let Kind::Rest { value, .. } = event.kind { value } else { WHOLE })
}

pub fn bars(element: &Element) -> u32 {
    if let Kind::BarsRest { bars, .. } = element.event.kind { bars } else { 0 }
}

/// A rest alone in a full bar is a whole rest in any meter up to 4/2.
pub fn find_whole_bars(music: &mut Music) {
    for index in 0..music.elements.len() {
        let Element { event, slot, staff, .. } = music.elements[index];
        let fills_bar = || {
            let starts_bar = slot == 0 || music.joint(slot - 1).is_some();
            let ends_bar = || {
                music.slots[slot..]
                    .iter()
                    .find(|later| later.time >= event.end())
                    .is_some_and(|later| later.joint.is_some())
            };
            starts_bar && music.states_after(slot)[staff].meter.bar_length() == Some(event.length) && ends_bar()
        };
        if matches!(event.kind, Kind::BarsRest { .. }) || matches!(event.kind, Kind::Rest { .. }) && fills_bar() {
            let is_long = event.length.wholes() >= 2.0 && bars(&music.elements[index]) <= 1;
            let element = &mut music.elements[index];
            (element.centred, element.stack) = (true, with_value(NoteValue { halvings: -i8::from(is_long), dots: 0 }));
        }
    }
}

/// The `y` of the rest's origin when it is not moved: a whole rest hangs from the fourth line.
pub fn home(element: &Element) -> Sp {
    if element.stack.value.halvings == 0 && bars(element) <= 1 { -1.0 } else { 0.0 }
}

/// `bar` is the room between the bar lines on either side.
pub fn draw(element: &mut Element, bar: (Sp, Sp), canvas: &mut Canvas) {
    let single_line = canvas.lines.0 == canvas.lines.1;
    let (y, middle) = (element.rest_y + if single_line { 0.0 } else { home(element) }, (bar.0 + bar.1) / 2.0);
    if element.centred {
        element.stack.x = middle - element.stack.width() / 2.0;
    }
    (element.top, element.bottom) = (y + element.stack.symbol.ink.top, y + element.stack.symbol.ink.bottom);
    if element.hidden {
        return;
    }
    if bars(element) > 1 {
        let (left, right) = (bar.0 + 1.2, bar.1 - 1.2);
        canvas.frame.fill_rect(rect(left, y - 0.4 * REST_BAR, right - left, 0.8 * REST_BAR), canvas.colour);
        [left, right].into_iter().for_each(|x| canvas.line(point(x, y - 1.0), point(x, y + 1.0), THIN_BAR));
        let digits = super::signs::meter_digits(bars(element));
        let (mut x, baseline) =
            (middle - digits.iter().map(|digit| digit.advance).sum::<Sp>() / 2.0, canvas.sky.staff().0 - 1.5);
        for digit in digits {
            canvas.glyph(digit, x, baseline, 1.0);
            x += digit.advance;
        }
        return;
    }
    let stack = &element.stack;
    canvas.glyph(stack.symbol, stack.x, y, 1.0);
    stack.draw_dots(canvas, element.rest_y - 0.5);
    if matches!(stack.value.halvings, 0 | 1) && y.abs() > 2.5 {
        canvas.line(point(stack.x - 0.4, y), point(stack.x + stack.width() + 0.4, y), crate::fonts::smufl::LEDGER_LINE);
    }
}
