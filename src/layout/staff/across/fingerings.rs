//! The room that frets and fingerings need.

use crate::layout::staff::distances::{tab as distance, text};
use crate::layout::staff::lettering::Letterer;
use crate::layout::staff::music::{Element, Music};
use crate::layout::staff::tab;
use crate::song::score::{Head, Staff};
use crate::theory::tab::Fingering;
use crate::units::Sp;

/// How far the figures of a note reach from its middle.
fn reach(heads: &[Head], staff: &Staff, is_grace: bool, letterer: &Letterer) -> Sp {
    let own = |head: &Head| {
        let figure = tab::lettering(head, staff.tab?, staff.strings().is_some(), is_grace, letterer)?;
        let frame = text::BOX_PADDING.0 * f32::from(head.fingering == Some(Fingering::Unplayable));
        Some(figure.width().half() + frame + distance::BETWEEN_FIGURES)
    };
    heads.iter().filter_map(own).fold(Sp::ZERO, Sp::max)
}

fn widen(element: &mut Element, staff: &Staff, letterer: &Letterer) {
    let own = reach(element.event.heads(), staff, false, letterer);
    let mut left = element.stack.centre() - own;
    let mut moved = Sp::ZERO;
    let graces = element.marks().and_then(|marks| marks.grace.as_ref()).map_or(&[][..], |grace| &grace.notes);
    for (stack, note) in element.grace.iter_mut().zip(graces).rev() {
        let own = reach(&note.heads, staff, true, letterer);
        moved = moved.max(stack.centre() + own - left);
        stack.x -= moved;
        left = stack.centre() - own;
    }
    element.left = (element.left + moved).max(-left);
    element.right = element.right.max(element.stack.centre() + own);
}

pub fn make_room(music: &mut Music, letterer: &Letterer) {
    let staves = &music.score.staves;
    if staves.iter().any(|staff| staff.tab.is_some()) {
        for element in &mut music.elements {
            widen(element, &staves[element.staff], letterer);
        }
    }
}
