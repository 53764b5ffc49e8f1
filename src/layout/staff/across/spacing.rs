//! The space between slots: springs that grow with duration, and rods that keep ink and words apart.

use super::rods::{Rods, Row};
use super::words;
use crate::layout::staff::distances::spacing;
use crate::layout::staff::joints::{Form, JointLayout};
use crate::layout::staff::music::{Element, Gap, Music};
use crate::song::decoration::{Sign, Spanner};
use crate::song::score::Kind;
use crate::units::Sp;

pub fn measure(music: &mut Music) {
    let mut rods = Rods::new(music);
    let quarter = quarter_width(music);
    // For each staff, how far its ink reaches to the left and right of the slot at hand.
    let mut extents = vec![None; music.score.staves.len()];
    for slot in 0..music.slots.len() {
        if music.joint(slot).is_some() {
            measure_joint(music, slot, &mut rods);
        } else {
            words::measure(music, slot, &mut rods);
            measure_ink(music, slot, &mut extents, &mut rods);
            music.slots[slot].gap.ideal = ideal(music, slot, quarter);
        }
    }
    rods.apply(music);
}

fn measure_joint(music: &mut Music, slot: usize, rods: &mut Rods) {
    let layout = JointLayout::new(music, slot, Form::Middle);
    let width = layout.width;
    let (before, least) = match layout.ends_in_signature() {
        _ if width == Sp::ZERO => (Sp::ZERO, Sp::ZERO),
        true => (spacing::BEFORE_BAR - spacing::BETWEEN_NOTES, spacing::AFTER_SIGNATURE),
        false => (spacing::BEFORE_BAR - spacing::BETWEEN_NOTES, spacing::AFTER_BAR),
    };
    music.slots[slot].gap = Gap { fixed: width, least, ideal: least * spacing::AFTER_JOINT_IDEAL };
    for staff in 0..music.score.staves.len() {
        rods.add(Row::Ink { staff }, slot, before, width + least * spacing::AFTER_JOINT_INK);
    }
    words::keep_off_bar_line(music, slot, rods);
}

fn measure_ink(music: &mut Music, slot: usize, extents: &mut [Option<(Sp, Sp)>], rods: &mut Rods) {
    for element in music.elements_at(slot) {
        let glides =
            element.marks().is_some_and(|marks| marks.signs().any(|sign| sign == Sign::Start(Spanner::Glissando)));
        let is_joined = glides || element.stack.strokes > 0 && !element.joins_beam;
        let after = spacing::BETWEEN_NOTES
            + (spacing::TIED * f32::from(element.stack.tied)).max(spacing::JOINED * f32::from(is_joined));
        let (left, right) = extents[element.staff].unwrap_or_default();
        extents[element.staff] = Some((left.max(element.left), right.max(element.right + after)));
    }
    for (staff, extent) in extents.iter_mut().enumerate() {
        if let Some((left, right)) = extent.take() {
            let [left, right] = [left, right].map(|reach| reach * music.scales[staff]);
            rods.add(Row::Ink { staff }, slot, left, right);
            music.slots[slot].ink_left = music.slots[slot].ink_left.max(left);
        }
    }
}

/// Less in music that has hardly anything shorter than a quarter note.
fn quarter_width(music: &Music) -> Sp {
    const UNDER_A_QUARTER: f32 = 0.24;
    const ONE_IN: usize = 10;
    let short = music.elements.iter().filter(|element| element.event.length.wholes() < UNDER_A_QUARTER).count();
    Sp(music.style.staff.spacing) * if short * ONE_IN < music.elements.len() { spacing::SLOW_MUSIC } else { 1.0 }
}

/// The space for a note of so many whole notes grows by √2 for each doubling, up to a breve.
fn natural_width(wholes: f32, quarter: Sp) -> Sp {
    const LONGEST: f32 = 2.0;
    quarter * (4.0 * wholes.min(LONGEST)).sqrt()
}

/// A note's share of the space that the shortest note starting with it would get alone.
fn ideal(music: &Music, slot: usize, quarter: Sp) -> Sp {
    const SHORTEST: f32 = 1e-4;
    /// Where a voice has a gap, the next slot may come later than the note's end.
    const MOST_SHARE: f32 = 1.5;
    let elements = music.elements_at(slot);
    let following = music.elements_at(slot + 1);
    if elements.clone().any(|element| matches!(element.event.kind, Kind::Spacer(_))) {
        return if elements.clone().any(|element| element.right > Sp::ZERO) { spacing::SPACER } else { Sp::ZERO };
    }
    let shortest = elements.clone().map(|element| element.event.length.wholes()).fold(f32::MAX, f32::min).max(SHORTEST);
    let elapsed = (music.slots[slot + 1].time - music.slots[slot].time).wholes();
    let share = natural_width(shortest, quarter) * (elapsed / shortest).clamp(0.0, MOST_SHARE);
    // Grace notes get some room of their own, rather than all of it from the note before.
    let graced = following.filter(|element| !element.grace.is_empty());
    let grace = graced.map(|element| element.left.half()).fold(Sp::ZERO, Sp::max);
    let optical = match (&music.slots[slot].elements[..], &music.slots[slot + 1].elements[..]) {
        (&[first], &[second]) => stem_correction(&music.elements[first as usize], &music.elements[second as usize]),
        _ => Sp::ZERO,
    };
    (share + grace + optical).max(Sp::ZERO)
}

fn stem_correction(first: &Element, second: &Element) -> Sp {
    let is_turn = first.stack.has_stem() && second.stack.has_stem_on(-first.stack.stem);
    if is_turn { second.stack.stem * spacing::STEM_CORRECTION } else { Sp::ZERO }
}
