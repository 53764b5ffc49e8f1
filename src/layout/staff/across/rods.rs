//! Springs and rods: gaps that stretch alike, and least distances between things that stand in the same row.

use crate::layout::staff::music::{Gap, Music};
use crate::limits;
use crate::units::Sp;

/// The stretch at which the gaps add up to `width`.
pub fn stretch_for(gaps: impl Iterator<Item = Gap> + Clone, width: Sp) -> f32 {
    const MOST_ROUNDS: usize = 32;
    let mut stretch = f32::MAX;
    // Each round finds more gaps that are held at their least, so the stretch only falls.
    for _ in 0..MOST_ROUNDS {
        let mut rigid = Sp::ZERO;
        let mut springy = Sp::ZERO;
        for gap in gaps.clone() {
            rigid += gap.fixed;
            if gap.ideal > Sp::ZERO && gap.ideal * stretch >= gap.least {
                springy += gap.ideal;
            } else {
                rigid += gap.least;
            }
        }
        let next = if springy > Sp::ZERO { ((width - rigid) / springy).max(0.0) } else { 0.0 };
        if next >= stretch {
            break;
        }
        stretch = next;
    }
    stretch
}

#[derive(Clone, Copy)]
pub enum Row {
    Ink { staff: usize },
    Chords { staff: usize },
    Verse { voice: usize, verse: usize },
}

struct Rod {
    from: usize,
    to: usize,
    length: Sp,
}

pub struct Rods {
    staves: usize,
    /// For each row, the last slot that has something in it, and how far right that reaches.
    rows: Vec<Option<(usize, Sp)>>,
    found: Vec<Rod>,
}

impl Rods {
    pub fn new(music: &Music) -> Rods {
        Rods { staves: music.score.staves.len(), rows: Vec::new(), found: Vec::with_capacity(music.slots.len()) }
    }

    /// Something reaches so far to the left and right of `slot`.
    pub fn add(&mut self, row: Row, slot: usize, left: Sp, right: Sp) {
        let index = match row {
            Row::Ink { staff } => staff,
            Row::Chords { staff } => self.staves + staff,
            Row::Verse { voice, verse } => 2 * self.staves + voice * (limits::VERSES + 1) + verse,
        };
        if self.rows.len() <= index {
            self.rows.resize(index + 1, None);
        }
        if let Some((from, reach)) = self.rows[index].replace((slot, right)).filter(|(from, _)| *from < slot) {
            self.found.push(Rod { from, to: slot, length: reach + left });
        }
    }

    /// Short rods first; a long one that still does not fit widens its gaps in proportion.
    pub fn apply(mut self, music: &mut Music) {
        for rod in self.found.extract_if(.., |rod| rod.to == rod.from + 1) {
            let gap = &mut music.slots[rod.from].gap;
            gap.least = gap.least.max(rod.length - gap.fixed);
        }
        self.found.sort_by_key(|rod| rod.to - rod.from);
        for Rod { from, to, length } in self.found {
            let slots = &mut music.slots[from..to];
            let mut sum = Sp::ZERO;
            let is_enough = slots.iter().any(|slot| {
                sum += slot.gap.at(0.0);
                sum >= length
            });
            let crosses_break = || slots[1..].iter().filter_map(|slot| slot.joint.as_ref()).any(|joint| joint.breaks);
            if is_enough || !music.style.staff.reflow && crosses_break() {
                continue;
            }
            let stretch = stretch_for(slots.iter().map(|slot| slot.gap), length);
            for slot in slots.iter_mut() {
                slot.gap.least = slot.gap.least.max(stretch * slot.gap.ideal);
            }
            let lack = length - slots.iter().map(|slot| slot.gap.at(0.0)).sum();
            slots[0].gap.least += lack.max(Sp::ZERO);
        }
    }
}
