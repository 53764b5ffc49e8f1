//! A row under the staff: a whistle's holes, a fiddle's fingers, or the names of the notes.

use super::struck::Struck;
use crate::fonts::smufl::symbol;
use crate::layout::staff::distances::tab as distance;
use crate::layout::staff::figure::Glyph;
use crate::layout::staff::lettering::{Letterer, Lettering};
use crate::layout::staff::plan::StaffPlan;
use crate::layout::staff::tab;
use crate::layout::text::CAP_HEIGHT;
use crate::song::score::Direction;
use crate::theory::tab::whistle::{self, Hole};
use crate::theory::tab::{Fingering, Tab};
use crate::units::{Bounds, Sp, Spot, spot};

const HOLES_OF_A_HAND: usize = 3;

fn hole_symbol(hole: Hole) -> char {
    match hole {
        Hole::Closed => '\u{e5f4}',
        Hole::Half => '\u{e5f6}',
        Hole::Open => '\u{e5f9}',
    }
}

/// Centred under `top`.
fn add_text(text: Lettering, top: Spot, is_boxed: bool, plan: &mut StaffPlan) {
    let at = spot(top.x - text.width().half(), top.y + CAP_HEIGHT * text.size());
    plan.add_text(text, at, is_boxed);
}

/// A plus under the holes stands for each octave that is overblown.
fn add_holes(semitones: u8, mut top: Spot, is_grace: bool, letterer: &Letterer, plan: &mut StaffPlan) {
    let size = if is_grace { distance::GRACE_SCALE } else { 1.0 };
    let (holes, octaves) = whistle::holes(semitones);
    for (index, hole) in holes.enumerate() {
        let hole = symbol(hole_symbol(hole));
        plan.add_glyph(Glyph::perched(hole, top, Direction::Down, size * (distance::HOLE / hole.ink.width())));
        top.y += size * (distance::HOLE_STEP + distance::BETWEEN_HANDS * f32::from(index + 1 == HOLES_OF_A_HAND));
    }
    for _ in 0..octaves {
        add_text(letterer.fingering("+".into(), is_grace), top, false, plan);
        top.y += size * distance::HOLE_STEP;
    }
}

pub fn place(struck: &[Struck], kind: Tab, letterer: &Letterer, plan: &mut StaffPlan) {
    let top = (plan.sky.bottom(plan.start, plan.limit) + distance::ROW_UNDER_INK)
        .max(plan.sky.staff.bottom + distance::ROW_UNDER_STAFF);
    for notes in struck {
        let is_grace = notes.is_grace;
        let mut at = spot(notes.x, top);
        for head in &notes.heads {
            if let Some(Fingering::Holes(semitones)) = head.fingering.filter(|_| !head.tied_from_before) {
                add_holes(semitones, at, is_grace, letterer, plan);
            } else if let Some(text) = tab::lettering(head, kind, false, is_grace, letterer) {
                let step = distance::ROW_SPACING * text.size();
                add_text(text, at, head.fingering == Some(Fingering::Unplayable), plan);
                at.y += step;
            }
        }
    }
    let bottom = plan.sky.bottom(plan.start, plan.limit) + distance::ROW_BELOW;
    plan.sky.add(Bounds { left: Sp::ZERO, top, right: plan.limit, bottom });
}
