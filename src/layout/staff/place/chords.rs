//! The chord symbols of a staff, on one baseline.

use super::marked::Marked;
use crate::diagnostic::Place;
use crate::frame::Content;
use crate::layout::staff::across::{chord_overhang, shape_chords};
use crate::layout::staff::distances::chord;
use crate::layout::staff::figure::Figure;
use crate::layout::staff::lettering::{Letterer, Lettering, widest};
use crate::layout::staff::plan::StaffPlan;
use crate::song::score::Direction;
use crate::units::{Sp, spot};

/// The symbols at one note, from the top down.
struct Pile {
    left: Sp,
    width: Sp,
    rows: Vec<Lettering>,
    /// Of its note.
    place: Option<Place>,
}

fn pile(marked: &Marked, letterer: &Letterer) -> Option<Pile> {
    let rows = match marked.element {
        Some(element) => element.words.as_ref()?.chords.clone(),
        None => shape_chords(marked.marks, letterer),
    };
    let width = widest(&rows);
    (!rows.is_empty()).then(|| Pile {
        left: marked.beat - chord_overhang(width),
        width,
        rows,
        place: marked.element.map(|element| element.event.place),
    })
}

/// Symbols at bar lines took no part in the spacing, so any that touch are nudged apart.
fn nudge_apart(piles: &mut [Pile], mut limit: Sp) {
    let mut free = Sp::MIN;
    for pile in piles.iter_mut() {
        pile.left = pile.left.max(free);
        free = pile.left + pile.width + chord::BETWEEN.half();
    }
    for pile in piles.iter_mut().rev() {
        pile.left = pile.left.min(limit - pile.width);
        limit = pile.left - chord::BETWEEN.half();
    }
}

pub fn place(marked: &[Marked], letterer: &Letterer, plan: &mut StaffPlan) {
    let mut piles: Vec<Pile> = marked.iter().filter_map(|marked| pile(marked, letterer)).collect();
    nudge_apart(&mut piles, plan.limit);
    let side = Direction::up_if(!letterer.style.staff.chords_below);
    let heights = piles.iter().map(|pile| side * plan.sky.edge(pile.left, pile.left + pile.width, side));
    let near = side * (heights.fold(side * plan.sky.staff.edge(side) + chord::OVER_STAFF, Sp::max) + chord::OVER_INK);
    for pile in piles {
        let depth = pile.rows.len();
        let group = pile.place.filter(|_| letterer.keeps_groups());
        plan.figures.extend(group.map(|place| Figure::Open(Content::Chord, place)));
        for (row, name) in pile.rows.into_iter().enumerate() {
            let step = chord::ROW_SPACING * name.size();
            let at = spot(
                pile.left,
                near + side.choose(-((depth - 1 - row) as f32 * step), name.ascent() + row as f32 * step),
            );
            plan.add_text(name, at, letterer.style.staff.chord_box);
        }
        plan.figures.extend(group.map(|_| Figure::Close));
    }
}
