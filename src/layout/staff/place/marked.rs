//! The notes and bar lines of a staff that have signs or text.

use super::joints::PlacedJoint;
use crate::layout::staff::across::Justified;
use crate::layout::staff::joints::Form;
use crate::layout::staff::music::{Element, Music};
use crate::song::score::Marks;
use crate::units::Sp;

pub struct Marked<'m, 'a> {
    pub marks: &'a Marks,
    /// `None` at a bar line.
    pub element: Option<&'m Element<'a>>,
    /// The middle of the note or bar line.
    pub x: Sp,
    /// The same, but on the first beat for a rest that stands in the middle of its bar.
    pub beat: Sp,
}

/// From left to right.
pub fn find<'m, 'a>(
    music: &'m Music<'a>,
    elements: impl Iterator<Item = &'m Element<'a>>,
    justified: &Justified,
    staff: usize,
    joints: &[PlacedJoint],
) -> Vec<Marked<'m, 'a>> {
    let mut found = Vec::new();
    for element in elements {
        if let Some(marks) = element.marks().filter(|marks| !marks.decorations.is_empty() || !marks.texts.is_empty()) {
            let x = element.stack.centre();
            let beat = if element.centred { justified.x(element.slot) + element.stack.width().half() } else { x };
            found.push(Marked { marks, element: Some(element), x, beat });
        }
    }
    for placed in joints {
        let Some(joint) = music.joint(placed.slot) else { continue };
        // A joint at a line break shows on both lines, and its marks on one.
        let belongs = |after_break: bool| match justified.form(placed.slot) {
            Form::Start => after_break || placed.slot == 0,
            Form::Middle => true,
            Form::End => !after_break || music.is_last(placed.slot),
        };
        let own = joint.staves[staff].marks.iter().filter(|(_, after_break)| belongs(*after_break));
        let mut own: Vec<&Marks> = own.map(|(marks, _)| *marks).collect();
        own.dedup_by(|a, b| a.decorations == b.decorations && a.texts == b.texts);
        found.extend(own.into_iter().map(|marks| Marked { marks, element: None, x: placed.bar, beat: placed.bar }));
    }
    found.sort_by(|a, b| a.beat.total_cmp(&b.beat));
    found
}
