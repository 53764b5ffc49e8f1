//! Dynamics and hairpins. Those that follow each other closely share a line.

use super::marked::Marked;
use super::spans::{Span, What};
use crate::fonts::smufl::{Symbol, symbol};
use crate::layout::staff::distances::dynamic;
use crate::layout::staff::figure::{Figure, Glyph, Line};
use crate::layout::staff::music::Element;
use crate::layout::staff::plan::StaffPlan;
use crate::song::decoration::{Sign, Spanner};
use crate::song::score::{Direction, Marks};
use crate::units::{Sp, spot};

enum Shape {
    Letters(&'static Symbol),
    /// Half its opening at each end.
    Hairpin(Sp, Sp),
}

struct Dynamic {
    left: Sp,
    right: Sp,
    shape: Shape,
}

fn letters(marks: &Marks) -> impl Iterator<Item = &'static Symbol> {
    marks.signs().filter_map(|sign| if let Sign::Dynamic(code) = sign { Some(symbol(code)) } else { None })
}

/// Each is centred on its note, or moved on past the one before.
fn set_out_letters(marked: &[Marked]) -> Vec<Dynamic> {
    let mut dynamics: Vec<Dynamic> = Vec::new();
    for Marked { marks, x, .. } in marked {
        let Some(first) = letters(marks).next() else { continue };
        let mut left = *x - first.advance.half();
        for symbol in letters(marks) {
            if let Some(last) = dynamics.last().filter(|last| last.left <= left + dynamic::OVERLAP) {
                left = left.max(last.right + dynamic::BETWEEN);
            }
            dynamics.push(Dynamic { left, right: left + symbol.advance, shape: Shape::Letters(symbol) });
        }
    }
    dynamics
}

fn hairpin(span: &Span, elements: &[Element], plan: &StaffPlan) -> Option<Dynamic> {
    let ajar = |is_broken: bool| if is_broken { dynamic::AJAR } else { Sp::ZERO };
    let shape = match span.what {
        What::Sign(Spanner::Crescendo) => Shape::Hairpin(ajar(span.open_start), dynamic::OPEN),
        What::Sign(Spanner::Diminuendo) => Shape::Hairpin(dynamic::OPEN, ajar(span.open_end)),
        _ => return None,
    };
    let first = &elements[span.first];
    let last = &elements[span.last];
    let room = |element: &Element| Some(letters(element.marks()?).next()?.advance.half() + dynamic::TO_HAIRPIN);
    let (before, after) = dynamic::HAIRPIN_OVERHANG;
    let left = if span.open_start { plan.start } else { first.stack.centre() + room(first).unwrap_or(-before) };
    let right = match span.open_end {
        true => plan.end - dynamic::SHORT_OF_END,
        // Under one note it lasts as long as the note, or it would be read as an accent.
        false if span.first == span.last => {
            let next =
                elements.get(span.last + 1).filter(|next| next.voice == last.voice && next.stack.x > last.stack.x);
            next.map_or(plan.end - dynamic::SHORT_OF_END, |next| next.stack.x - dynamic::SHORT_OF_NEXT)
        }
        false => last.stack.centre() - room(last).unwrap_or(-after),
    };
    Some(Dynamic { left, right: right.max(left + dynamic::SHORTEST_HAIRPIN), shape })
}

pub fn place(marked: &[Marked], spans: &[Span], elements: &[Element], side: Direction, plan: &mut StaffPlan) {
    let mut dynamics = set_out_letters(marked);
    dynamics.extend(spans.iter().filter_map(|span| hairpin(span, elements, plan)));
    dynamics.sort_by(|a, b| a.left.total_cmp(&b.left));
    for group in dynamics.chunk_by(|a, b| b.left - a.right < dynamic::SAME_LINE) {
        let end = group.iter().map(|dynamic| dynamic.right).fold(Sp::ZERO, Sp::max);
        let middle = plan.sky.edge(group[0].left, end, side) + side * dynamic::TO_LINE;
        for &Dynamic { left, right, ref shape } in group {
            match *shape {
                Shape::Letters(symbol) => plan.add_glyph(Glyph::new(symbol, left, middle + dynamic::BASELINE, 1.0)),
                Shape::Hairpin(start, end) => {
                    for arm in [Direction::Up, Direction::Down] {
                        let from = spot(left, middle + arm * start);
                        plan.add(Figure::Line(Line {
                            from,
                            to: spot(right, middle + arm * end),
                            width: dynamic::LINE,
                        }));
                    }
                }
            }
        }
    }
}
