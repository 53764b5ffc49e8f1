//! Sets grace notes out beside their note.

use super::accidentals;
use crate::layout::staff::distances::grace;
use crate::layout::staff::music::Element;
use crate::song::score::Direction;
use crate::units::Sp;

/// Makes them end at `right`, and returns where they begin.
pub fn set_out(element: &mut Element, mut right: Sp) -> Sp {
    let stated = element.marks().and_then(|marks| marks.grace.as_ref()?.notes[0].stem);
    let stem = stated.or(element.side).unwrap_or(Direction::Up);
    for group in element.grace.chunk_by_mut(|a, b| a.value.flags() > 0 && b.value.flags() > 0) {
        let beamed = group.len() > 1;
        for stack in group {
            stack.stem = stem;
            stack.beamed = beamed;
        }
    }
    right -= grace::TO_NOTE - grace::BETWEEN;
    for stack in element.grace.iter_mut().rev() {
        stack.offset_seconds();
        stack.place_dots(Direction::Up, &mut Default::default());
        stack.dots_x = stack.dots_start();
        accidentals::place(&mut [&mut *stack]);
        let extent = stack.extent();
        stack.x = right - grace::BETWEEN - extent.end;
        right = stack.x + extent.start;
    }
    right - grace::BEFORE
}
