//! Articulations, ornaments, dynamics and the other signs at notes and bar lines.

use super::canvas::{Canvas, level, sign};
use super::music::Element;
use super::spans::Span;
use super::{Sp, curves};
use crate::fonts::smufl::{THIN_BAR, THIN_LINE, symbol};
use crate::frame::{Item, Paint, Segment, point};
use crate::layout::text::Pen;
use crate::song::decoration::{Sign, Spanner};
use crate::song::score::{Direction, Marks};
use crate::style::Role;

const GAP: Sp = 0.42;
const ORNAMENT_SCALE: f32 = 0.92;

fn signs(marks: Option<&Marks>) -> impl Iterator<Item = Sign> {
    marks.into_iter().flat_map(|marks| &marks.decorations).map(|decoration| decoration.sign)
}

/// The room that an element's signs take to its left and right.
pub fn side_room(element: &Element) -> (Sp, Sp) {
    signs(element.marks()).fold((0.0, 0.0), |(left, right), sign| match sign {
        Sign::Arpeggio => (left + 1.2, right),
        Sign::Slide => (left + 1.6, right),
        Sign::Breath | Sign::Phrase(_) => (left, right + 1.0),
        _ => (left, right),
    })
}

/// Whether articulations go over the note: by the head, unless another voice is on that side.
fn articulates_above(element: &Element) -> bool {
    element.side.map_or(!element.stack.up || !element.is_note(), |side| side == Direction::Up)
}

/// The signs that touch the note, which slurs then go round.
pub fn draw_near(element: &mut Element, canvas: &mut Canvas) {
    let above = articulates_above(element);
    for which in signs(element.marks()) {
        let (stack, away) = (&element.stack, sign(above));
        let (left, right) = stack.extent();
        match which {
            Sign::Articulation(over, under) => {
                let glyph = symbol(if above { over } else { under });
                let mut y = (if above { element.top } else { element.bottom }) + away * 0.5;
                // Within the staff it sits in a space.
                if y.abs() < 2.3 && (y - y.round()).abs() < 0.35 {
                    y = y.round() + away * 0.5;
                }
                let x = if stack.up == above && element.is_note() && stack.value.has_stem() {
                    stack.stem_x()
                } else {
                    stack.centre()
                };
                let edge = canvas.perch(glyph, x, y - away * glyph.height() / 2.0, above, 1.0);
                (element.top, element.bottom) = (element.top.min(edge), element.bottom.max(edge));
            }
            Sign::Arpeggio => arpeggio(canvas, left - 0.7, level(stack.highest()) - 0.6, level(stack.lowest()) + 0.6),
            Sign::Slide => {
                let y = level(stack.lowest());
                curves::arc(canvas, point(left - 1.7, y + 1.1), point(left - 0.2, y + 0.2), false, 0.25, false, 1.0);
            }
            Sign::Tremolo(glyph) => {
                let (x, y) = if stack.value.has_stem() {
                    (stack.stem_x(), (stack.tip + stack.outer(stack.up)) / 2.0)
                } else {
                    (stack.centre(), stack.outer(true) - 1.8)
                };
                canvas.glyph(symbol(glyph), x, y, 1.0);
            }
            Sign::Breath | Sign::Phrase(_) => draw_pause(which, right + 0.7, canvas),
            _ => {}
        }
    }
}

fn draw_pause(which: Sign, x: Sp, canvas: &mut Canvas) {
    match which {
        Sign::Breath => _ = canvas.perch(symbol('\u{e4ce}'), x, canvas.clear_of(x, 0.6, true, 0.3), true, 1.0),
        Sign::Phrase(length) => canvas.line(point(x, -2.5), point(x, -2.0 + f32::from(length) / 2.0), THIN_BAR),
        _ => {}
    }
}

fn arpeggio(canvas: &mut Canvas, x: Sp, top: Sp, bottom: Sp) {
    let waves = (0..(bottom - top).round() as usize).map(|wave| top + wave as f32);
    let curves = waves.map(|y| Segment::Curve(point(x + 0.75, y + 0.45), point(x - 0.75, y + 0.55), point(x, y + 1.0)));
    canvas.frame.path(
        [Segment::Move(point(x, top))].into_iter().chain(curves).collect(),
        Paint::Stroke { width: 0.17, dash: 0.0 },
        canvas.colour,
    );
    canvas.sky.add(x - 0.3, x + 0.3, top, bottom + 0.5);
}

fn stack_glyph(canvas: &mut Canvas, code: char, x: Sp, above: bool, scale: f32) -> (Sp, Sp) {
    let glyph = symbol(code);
    let x = canvas.keep_inside(x - glyph.width() * scale / 2.0, glyph.width() * scale) + glyph.width() * scale / 2.0;
    let edge = canvas.clear_of(x, (glyph.width() * scale).max(1.3), above, GAP);
    (edge, canvas.perch(glyph, x, edge, above, scale))
}

/// Voices that share a staff often both have the same fermata.
fn draw_once(canvas: &mut Canvas, glyph: char, x: Sp, above: bool) {
    let middle = (symbol(glyph).ink.left + symbol(glyph).ink.right) / 2.0 * ORNAMENT_SCALE;
    let is_same = |item: &Item| matches!(item, Item::Glyph { code, at, .. } if *code == glyph && (at.x + middle - x).abs() < 0.5 && (at.y < 0.0) == above);
    if !canvas.frame.items.iter().rev().take(50).any(is_same) {
        stack_glyph(canvas, glyph, x, above, ORNAMENT_SCALE);
    }
}

/// The signs outside the staff and its slurs. `element` is `None` at a bar line.
pub fn draw_outside(marks: &Marks, element: Option<&Element>, x: Sp, canvas: &mut Canvas) {
    let above = element.is_none_or(|element| element.side != Some(Direction::Down));
    let by_head = element.is_none_or(articulates_above);
    for which in signs(Some(marks)) {
        match which {
            Sign::Accent(over, under) => _ = stack_glyph(canvas, if by_head { over } else { under }, x, by_head, 1.0),
            Sign::Articulation(over, _) if element.is_none() => _ = stack_glyph(canvas, over, x, true, 1.0),
            Sign::Breath | Sign::Phrase(_) if element.is_none() => draw_pause(which, x - 0.6, canvas),
            Sign::Ornament(over, under) => draw_once(canvas, if above { over } else { under }, x, above),
            Sign::Below(glyph) => draw_once(canvas, glyph, x, false),
            Sign::Struck(glyph) => {
                let (near, far) = stack_glyph(canvas, glyph, x, above, ORNAMENT_SCALE);
                canvas.line(point(x, near.max(far) + 0.3), point(x, near.min(far) - 0.3), 0.12);
            }
            Sign::Roll => {
                let y = canvas.clear_of(x, 1.7, above, 0.5);
                curves::arc(canvas, point(x - 0.8, y), point(x + 0.8, y), above, 0.55, false, 1.4);
            }
            _ => {}
        }
    }
}

/// Segno, coda and directions in words, over all that belongs to the notes. At a bar line, words end there.
pub fn draw_directions(marks: &Marks, x: Sp, at_bar: bool, pen: &Pen, canvas: &mut Canvas) {
    for which in signs(Some(marks)) {
        let (words, coda) = match which {
            Sign::Navigation(glyph) => {
                stack_glyph(canvas, glyph, x, true, 0.8);
                continue;
            }
            Sign::Words(words) => (words, 0.0),
            Sign::DaCoda => ("Da", 2.6),
            _ => continue,
        };
        let text = pen.shape(
            &crate::song::Text::styled(words, crate::song::Look { bold: Some(true), ..Default::default() }),
            Role::StaffText,
        );
        let width = text.width() + coda;
        let left = canvas.keep_inside(x - if at_bar { width } else { width / 2.0 }, width);
        let baseline = canvas.clear_of(left + width / 2.0, width, true, GAP + 0.4);
        canvas.text(&text, left, baseline);
        if coda > 0.0 {
            canvas.perch(symbol('\u{e048}'), left + width - 1.1, baseline + 0.5, true, 0.55);
        }
    }
}

pub fn draw_trill(elements: &[Element], span: Span, canvas: &mut Canvas) {
    let (first, last) = (&elements[span.first], &elements[span.last]);
    let (mut x, end) = (
        if span.open_start { canvas.start } else { first.stack.x - 0.3 },
        if span.open_end { canvas.end } else { last.stack.extent().1 + 1.0 },
    );
    let (trill, wave, y) = (symbol('\u{e566}'), symbol('\u{eaa4}'), canvas.sky.top(x, end.max(x + 2.0)) - GAP);
    if !span.open_start {
        canvas.glyph(trill, x, y, ORNAMENT_SCALE);
        x += trill.advance;
    }
    (0..((end - x) / wave.advance).max(1.0) as usize)
        .for_each(|step| canvas.glyph(wave, x + step as f32 * wave.advance, y, 1.0));
}

/// Dynamics and hairpins that follow each other closely share a line.
pub fn draw_dynamics(
    marked: &[(&Marks, Sp)],
    hairpins: &[(Span, Spanner)],
    elements: &[Element],
    above: bool,
    canvas: &mut Canvas,
) {
    enum Piece {
        Letters(char),
        /// How far it is open at each end.
        Hairpin(Sp, Sp),
    }
    let letters = |marks: &Marks| {
        signs(Some(marks)).find_map(|which| if let Sign::Dynamic(glyph) = which { Some(symbol(glyph)) } else { None })
    };
    let mut pieces: Vec<(Sp, Sp, Piece)> = Vec::new();
    for (marks, x) in marked {
        let mut left = x - letters(marks).map_or(0.0, |glyph| glyph.advance / 2.0);
        for glyph in
            signs(Some(marks)).filter_map(|which| if let Sign::Dynamic(glyph) = which { Some(glyph) } else { None })
        {
            left = pieces.last().filter(|last| last.0 <= left + 3.0).map_or(left, |last| left.max(last.1 + 0.5));
            pieces.push((left, left + symbol(glyph).advance, Piece::Letters(glyph)));
        }
    }
    for (span, spanner) in hairpins {
        let (first, last) = (&elements[span.first], &elements[span.last]);
        let room = |element: &Element| element.marks().and_then(letters).map(|glyph| glyph.advance / 2.0 + 0.6);
        let left = if span.open_start { canvas.start } else { first.stack.centre() + room(first).unwrap_or(-0.6) };
        let right = if span.open_end {
            canvas.end - 0.4
        } else {
            last.stack.centre() - room(last).filter(|_| span.last > span.first).unwrap_or(-0.9)
        };
        let grows = *spanner == Spanner::Crescendo;
        let (narrow, wide) = (if (grows && span.open_start) || (!grows && span.open_end) { 0.22 } else { 0.0 }, 0.58);
        pieces.push((
            left,
            right.max(left + 1.8),
            if grows { Piece::Hairpin(narrow, wide) } else { Piece::Hairpin(wide, narrow) },
        ));
    }
    pieces.sort_by(|a, b| a.0.total_cmp(&b.0));
    for group in pieces.chunk_by(|a, b| b.0 - a.1 < 8.0) {
        let right = group.iter().map(|piece| piece.1).fold(0.0, f32::max);
        let middle = canvas.sky.edge(group[0].0, right, above) + sign(above) * 1.65;
        for (left, right, piece) in group {
            match *piece {
                Piece::Letters(glyph) => canvas.glyph(symbol(glyph), *left, middle + 0.5, 1.0),
                Piece::Hairpin(start, end) => [-1.0, 1.0].into_iter().for_each(|side| {
                    canvas.line(
                        point(*left, middle + side * start),
                        point(*right, middle + side * end),
                        0.8 * THIN_LINE,
                    )
                }),
            }
        }
    }
}
