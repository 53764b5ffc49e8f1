//! The space between slots: springs that grow with duration, and rods that keep ink and words apart.

use super::bars::{Form, Laid};
use super::music::{Element, Gap, Music};
use super::{Sp, lyrics, texts};
use crate::layout::text::Pen;
use crate::song::score::Kind;

const BETWEEN_NOTES: Sp = 0.36;
const BEFORE_BAR: Sp = 0.7;
const AFTER_BAR: Sp = 0.95;
/// Leaves a tie long enough to be seen.
const TIED: Sp = 0.85;

/// The stretch at which the gaps add up to `width`.
pub fn stretch_for(gaps: impl Iterator<Item = Gap> + Clone, width: Sp) -> f32 {
    let mut stretch = f32::MAX;
    // Each round finds more gaps that are held at their least, so the stretch only falls.
    for _ in 0..32 {
        let (rigid, springy) = gaps.clone().fold((0.0, 0.0), |(rigid, springy), gap| {
            match gap.ideal > 0.0 && gap.ideal * stretch >= gap.least {
                true => (rigid + gap.fixed, springy + gap.ideal),
                false => (rigid + gap.fixed + gap.least, springy),
            }
        });
        let next = if springy > 0.0 { ((width - rigid) / springy).max(0.0) } else { 0.0 };
        if next >= stretch {
            break;
        }
        stretch = next;
    }
    stretch
}

/// Least distances between things that stand in the same row.
#[derive(Default)]
pub struct Rods {
    /// For each row, the last slot that has something in it, and how far right that reaches.
    rows: Vec<Option<(usize, Sp)>>,
    found: Vec<(usize, usize, Sp)>,
}

impl Rods {
    pub fn add(&mut self, row: usize, slot: usize, left: Sp, right: Sp) {
        if self.rows.len() <= row {
            self.rows.resize(row + 1, None);
        }
        let earlier = self.rows[row].replace((slot, right));
        self.found
            .extend(earlier.filter(|(before, _)| *before < slot).map(|(before, reach)| (before, slot, reach + left)));
    }
}

pub fn measure(music: &mut Music, pen: &Pen) {
    let staves = music.score.staves.len();
    let (mut rods, natural) = (Rods::default(), natural_width(music));
    let mut extents = vec![None::<(Sp, Sp)>; staves];
    lyrics::shape(music, pen);
    for index in 0..music.slots.len() {
        if music.joint(index).is_some() {
            let laid = Laid::new(music, index, Form::Middle);
            let (width, after) = (laid.width, if laid.ends_in_sign() { 1.5 } else { AFTER_BAR });
            let (before, least) = if width > 0.0 { (BEFORE_BAR - BETWEEN_NOTES, after) } else { (0.0, 0.0) };
            music.slots[index].gap = Gap { fixed: width, least, ideal: least * 1.15 };
            (0..staves).for_each(|staff| rods.add(staff, index, before, width + least * 0.6));
            lyrics::keep_off_bar_lines(music, index, &mut rods);
            continue;
        }
        for element in music.slots[index].elements.clone().into_iter().map(|element| element as usize) {
            texts::measure(music, element, pen, &mut rods);
            let element = &music.elements[element];
            let tie = if element.event.note().is_some_and(|note| note.heads.iter().any(|head| head.tie.is_some())) {
                TIED
            } else {
                0.0
            };
            let (left, right) = extents[element.staff].unwrap_or_default();
            extents[element.staff] = Some((left.max(element.left), right.max(element.right + BETWEEN_NOTES + tie)));
        }
        lyrics::measure(music, index, &mut rods);
        for (staff, (left, right)) in
            extents.iter_mut().enumerate().filter_map(|(staff, extent)| Some((staff, extent.take()?)))
        {
            rods.add(staff, index, left, right);
            music.slots[index].ink_left = music.slots[index].ink_left.max(left);
        }
        music.slots[index].gap.ideal = ideal(music, index, natural);
    }
    apply(music, rods.found);
}

/// The width of a quarter note; less in music that has hardly anything shorter.
fn natural_width(music: &Music) -> Sp {
    let short = music.elements.iter().filter(|element| element.event.length.wholes() < 0.24).count();
    music.style.staff.spacing * if short * 10 < music.elements.len() { 0.86 } else { 1.0 }
}

/// A note's share of the space that the shortest note starting with it would get alone.
fn ideal(music: &Music, index: usize, quarter: Sp) -> Sp {
    let (slot, next) = (&music.slots[index], &music.slots[index + 1]);
    let elements = || slot.elements.iter().map(|&element| &music.elements[element as usize]);
    let elapsed = (next.time - slot.time).wholes();
    if let Some(Kind::Spacer(_)) = elements().next().map(|element| &element.event.kind) {
        return if elements().any(|element| element.right > 0.0) { 1.0 } else { 0.0 };
    }
    let shortest = elements().map(|element| element.event.length.wholes()).fold(f32::MAX, f32::min).max(1e-4);
    let space = quarter * (4.0 * shortest.min(2.0)).sqrt() * (elapsed / shortest).clamp(0.0, 1.5);
    let following = next.elements.iter().map(|&element| &music.elements[element as usize]);
    // Grace notes get some room of their own, rather than all of it from the note before.
    let grace = following
        .clone()
        .filter(|element| !element.grace.is_empty())
        .map(|element| 0.5 * element.left)
        .fold(0.0, f32::max);
    let optical = match (elements().next(), following.clone().next()) {
        (Some(a), Some(b)) if slot.elements.len() == 1 && next.elements.len() == 1 => stem_correction(a, b),
        _ => 0.0,
    };
    (space + grace + optical).max(0.0)
}

/// An up stem before a down stem looks closer than it is, and the reverse looks wider.
fn stem_correction(first: &Element, second: &Element) -> Sp {
    let has_stem = |element: &Element| element.is_note() && element.stack.value.has_stem();
    if has_stem(first) && has_stem(second) {
        0.25 * (f32::from(first.stack.up) - f32::from(second.stack.up))
    } else {
        0.0
    }
}

/// Short rods first; a long one that still does not fit widens its gaps in proportion.
fn apply(music: &mut Music, mut rods: Vec<(usize, usize, Sp)>) {
    for (from, _, distance) in rods.extract_if(.., |rod| rod.1 == rod.0 + 1) {
        let gap = &mut music.slots[from].gap;
        gap.least = gap.least.max(distance - gap.fixed);
    }
    rods.sort_by_key(|rod| rod.1 - rod.0);
    for (from, to, distance) in rods {
        let (slots, mut sum) = (&mut music.slots[from..to], 0.0);
        let is_enough = slots.iter().any(|slot| {
            sum += slot.gap.at(0.0);
            sum >= distance
        });
        let crosses_break = || {
            !music.style.staff.reflow
                && slots[1..].iter().any(|slot| slot.joint.as_ref().is_some_and(|joint| joint.breaks))
        };
        if !is_enough && !crosses_break() {
            let stretch = stretch_for(slots.iter().map(|slot| slot.gap), distance);
            slots.iter_mut().for_each(|slot| slot.gap.least = slot.gap.least.max(stretch * slot.gap.ideal));
            slots[0].gap.least += (distance - slots.iter().map(|slot| slot.gap.at(0.0)).sum::<Sp>()).max(0.0);
        }
    }
}
