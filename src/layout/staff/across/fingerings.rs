//! The room that frets and fingerings need.

use crate::layout::staff::distances::{tab as distance, text};
use crate::layout::staff::lettering::Letterer;
use crate::layout::staff::music::Music;
use crate::layout::staff::tab;
use crate::theory::tab::Fingering;

pub fn make_room(music: &mut Music, letterer: &Letterer) {
    let staves = &music.score.staves;
    for element in music.elements.iter_mut().filter(|_| staves.iter().any(|staff| staff.tab.is_some())) {
        let staff = &staves[element.staff];
        let Some(kind) = staff.tab else { continue };
        for head in element.event.heads() {
            let Some(figure) = tab::lettering(head, kind, staff.strings().is_some(), false, letterer) else { continue };
            let frame = text::BOX_PADDING.0 * f32::from(head.fingering == Some(Fingering::Unplayable));
            let reach = figure.width().half() + frame + distance::BETWEEN_FIGURES;
            element.left = element.left.max(reach - element.stack.centre());
            element.right = element.right.max(reach + element.stack.centre());
        }
    }
}
