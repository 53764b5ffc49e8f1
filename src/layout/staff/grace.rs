//! Grace notes.

use super::canvas::{Canvas, sign};
use super::heads::Stack;
use super::music::Element;
use super::{Sp, accidentals, beams, curves, stems};
use crate::frame::point;
use crate::song::score::{Direction, Grace};

const SCALE: f32 = 0.62;
const BETWEEN: Sp = 0.24;
const TO_NOTE: Sp = 0.42;

pub fn stacks(grace: &Grace, middle: i16) -> Vec<Stack> {
    grace.notes.iter().map(|note| Stack::new(note, middle, SCALE)).collect()
}

fn has_flags(stack: &Stack) -> bool {
    stack.value.flags() > 0
}

/// Sets the grace notes out so that they end at `right`, and returns where they begin.
pub fn place(element: &mut Element, mut right: Sp) -> Sp {
    let up = element.side != Some(Direction::Down);
    for group in element.grace.chunk_by_mut(|a, b| has_flags(a) && has_flags(b)) {
        let beamed = group.len() > 1;
        group.iter_mut().for_each(|stack| (stack.up, stack.beamed) = (up, beamed));
    }
    right -= TO_NOTE - BETWEEN;
    for stack in element.grace.iter_mut().rev() {
        stack.offset_seconds();
        stack.place_dots(false, &mut Default::default());
        stack.dots_x = stack.dots_start();
        accidentals::place(&mut [&mut *stack]);
        let (left, own_right) = stack.extent();
        stack.x = right - BETWEEN - own_right;
        right = stack.x + left;
    }
    right
}

pub fn draw(element: &mut Element, slurred: bool, pipes: bool, canvas: &mut Canvas) {
    let Some((marks, grace)) = element.marks().and_then(|marks| Some((marks, marks.grace.as_deref()?))) else { return };
    let has_own_slur = grace.slur.is_some() || marks.slur_starts.iter().any(|(id, _)| marks.slur_ends.contains(id));
    element.grace.iter().for_each(|stack| stack.draw_heads(canvas));
    for group in element.grace.chunk_by_mut(|a, b| a.beamed && b.beamed) {
        match group {
            [alone] => stems::draw_alone(alone, canvas),
            _ => beams::draw(&mut group.iter_mut().collect::<Vec<_>>(), pipes, canvas),
        }
    }
    let (first, main) = (&element.grace[0], &element.stack);
    if grace.slashed {
        let (x, towards) = (first.stem_x(), sign(first.up));
        canvas.line(point(x - 0.45, first.tip - towards * 1.5), point(x + 0.85, first.tip - towards * 0.4), 0.11);
    }
    // Pipers' gracings and long runs are read without a slur.
    if element.is_note() && slurred && !has_own_slur && !pipes && element.grace.len() <= 3 {
        let (above, away) = (!first.up, sign(!first.up));
        let start = point(first.centre(), first.outer(above) + away * 0.55);
        let meets_stem = main.up == above && main.value.has_stem() && !main.up;
        let accidental = main.heads.iter().filter_map(|head| head.accidental).fold(0.0, f32::min);
        let is_higher = away * (main.outer(above) - first.outer(above)) > 0.2;
        let end = match (meets_stem || is_higher, accidental < 0.0) {
            (true, true) => return,
            (true, false) => point(main.x - 0.18, main.outer(above) + away * 0.4),
            (false, _) => point(main.centre() - 0.15, main.outer(above) + away * 0.72),
        };
        let dips = element
            .grace
            .iter()
            .map(|stack| away * (stack.outer(above) + away * 0.6 - (start.y + end.y) / 2.0))
            .skip(1)
            .fold(0.0, f32::max);
        curves::arc(canvas, start, end, above, 0.3 + 0.04 * (end.x - start.x) + dips, false, 0.75);
    }
}
