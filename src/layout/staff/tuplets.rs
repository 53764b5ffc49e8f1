//! The numbers and brackets of tuplets.

use super::Sp;
use super::canvas::{Canvas, sign};
use super::music::Element;
use super::spans::Span;
use crate::fonts::smufl::{THIN_LINE, digits};
use crate::frame::point;
use crate::song::score::Direction;

const SCALE: f32 = 0.8;
const HEIGHT: Sp = 1.5 * SCALE;

/// On the side of the stems, or above where words stand below. Notes under one beam need no bracket.
pub fn draw(elements: &[Element], span: Span, number: u32, has_lyrics: bool, canvas: &mut Canvas) {
    let members = &elements[span.first..=span.last];
    let (first, last) = (&members[0], &members[members.len() - 1]);
    let ups = members
        .iter()
        .filter(|element| element.is_note())
        .map(|element| if element.stack.up { 1 } else { -1 })
        .sum::<i32>();
    let above = first.side.map_or(has_lyrics || ups >= 0, |side| side == Direction::Up);
    let inner = members
        .iter()
        .filter_map(Element::marks)
        .flat_map(|marks| &marks.tuplets)
        .any(|tuplet| (tuplet.count as usize) < members.len());
    let under_beam = !inner && first.stack.beamed && members[1..].iter().all(|element| element.joins_beam);
    let digits = digits('\u{e880}', number);
    let (width, away) = (digits.iter().map(|digit| digit.advance * SCALE).sum::<Sp>(), sign(above));
    let at_stem = |element: &Element| under_beam && element.stack.up == above;
    let left = if at_stem(first) { first.stack.stem_x() } else { first.stack.x - 0.15 };
    let right = if at_stem(last) { last.stack.stem_x() } else { last.stack.x + last.stack.width() + 0.15 };
    let middle = (left + right) / 2.0;

    let centre = if under_beam {
        canvas.clear_of(middle, width, above, 0.35) + away * HEIGHT / 2.0
    } else {
        let edge = |x: Sp| away * canvas.sky.edge(x - 0.5, x + 0.5, above);
        let slope = ((edge(right - 0.5) - edge(left + 0.5)) / (right - left).max(1.0)).clamp(-0.15, 0.15);
        let samples = (0..=((right - left) as usize).min(400)).map(|step| left + step as f32).chain([right]);
        let clear =
            samples.map(|x| edge(x.min(right - 0.4).max(left + 0.4)) - slope * (x - middle)).fold(f32::MIN, f32::max)
                + 0.95;
        let at = |x: Sp, drop: Sp| point(x, away * (clear + slope * (x - middle) - drop));
        let gap = width / 2.0 + 0.3;
        if right - left > 2.0 * gap + 0.4 {
            canvas.polyline(
                &[at(left, if span.open_start { 0.0 } else { 0.6 }), at(left, 0.0), at(middle - gap, 0.0)],
                0.75 * THIN_LINE,
            );
            canvas.polyline(
                &[at(middle + gap, 0.0), at(right, 0.0), at(right, if span.open_end { 0.0 } else { 0.6 })],
                0.75 * THIN_LINE,
            );
        }
        away * clear
    };
    let mut x = middle - width / 2.0;
    for digit in digits {
        canvas.glyph(digit, x, centre + HEIGHT / 2.0, SCALE);
        x += digit.advance * SCALE;
    }
}
