//! Beams and slurs whose notes lie on two staves. They are placed once the staves are spaced, in the system's terms.

use std::ops::Range;

use super::spans::{Span, What};
use super::{arching, beams};
use crate::fonts::smufl::{BEAM, STEM};
use crate::layout::staff::distances::{beam, slur};
use crate::layout::staff::figure::{Arch, Figure, Line};
use crate::layout::staff::music::Element;
use crate::layout::staff::plan::StaffPlan;
use crate::layout::staff::stack::Stack;
use crate::song::score::Direction;
use crate::units::{Sp, Spot, spot};

fn in_system(element: &Element, x: Sp, y: Sp, staves: &[StaffPlan]) -> Spot {
    staves[staves.partition_point(|plan| plan.staff < element.staff).min(staves.len() - 1)].in_system(spot(x, y))
}

/// A level beam, midway between the heads over it and those under it.
fn add_beam(group: &[Element], staves: &[StaffPlan], figures: &mut Vec<Figure>) {
    let notes = || group.iter().filter(|element| element.is_shown_note());
    let tips = |stem: Direction| {
        notes()
            .filter(move |note| note.stack.stem == stem)
            .map(|note| in_system(note, Sp::ZERO, note.stack.tip, staves).y)
    };
    let (highest, lowest) = (tips(Direction::Down).reduce(Sp::max), tips(Direction::Up).reduce(Sp::min));
    let Some(middle) = highest.zip(lowest).map(|(a, b)| a.midpoint(b)).or(highest).or(lowest) else { return };
    let depth = |beams: u8| f32::from(beams.saturating_sub(1)) * beam::PITCH + BEAM;
    let top = middle - depth(notes().map(|note| note.stack.beam_count()).max().unwrap_or(1)).half();
    let mut stacks: Vec<Stack> = Vec::new();
    for note in notes() {
        let root = in_system(note, note.stack.stem_x(), note.stack.stem_root(), staves);
        let tip = note.stack.stem.choose(top, top + depth(note.stack.beam_count()));
        figures.push(Figure::Stem(Line::upright(root.x, root.y, tip, STEM)));
        stacks.push(Stack { x: note.stack.x + root.x - note.stack.stem_x(), ..note.stack.clone() });
    }
    if stacks.len() > 1 {
        figures.extend(
            beams::bands(&stacks.iter().collect::<Vec<_>>(), Direction::Up, |_| top).into_iter().map(Figure::Beam),
        );
    }
}

/// `elements` are one voice's in this system.
pub fn add_beams(elements: &[Element], staves: &[StaffPlan], figures: &mut Vec<Figure>) {
    for group in elements.chunk_by(|_, next| next.joins_beam).filter(|group| group[0].beam_crosses) {
        add_beam(group, staves, figures);
    }
}

pub fn crosses(span: &Span, elements: &[Element]) -> bool {
    elements[span.first..=span.last].iter().any(|element| element.staff != elements[span.first].staff)
}

/// Over the notes.
fn slur_over(members: &[Element], staves: &[StaffPlan]) -> Arch {
    let height = |element: &Element| {
        let stack = &element.stack;
        let x = if stack.has_stem_on(Direction::Up) { stack.stem_x() } else { stack.centre() };
        let at = in_system(element, x, element.reach.top - slur::OVER_NOTE, staves);
        spot(at.x, -at.y)
    };
    let heights: Vec<Spot> = members.iter().map(height).collect();
    arching::over(heights[0], heights[heights.len() - 1], &heights[1..heights.len() - 1], Direction::Up)
}

/// `system` holds the voice's elements in this system.
pub fn add_slurs(
    elements: &[Element],
    spans: &[Span],
    system: &Range<usize>,
    staves: &[StaffPlan],
    figures: &mut Vec<Figure>,
) {
    for span in spans.iter().filter_map(|span| span.within(system)) {
        if let (What::Slur(slur), true) = (span.what, crosses(&span, elements)) {
            figures.push(Figure::Slur(Arch {
                dotted: slur.dotted,
                ..slur_over(&elements[span.first..=span.last], staves)
            }));
        }
    }
}
