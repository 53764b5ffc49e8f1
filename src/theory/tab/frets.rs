//! Chooses strings and frets for a whole tune, so that the hand moves as little as it can.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Fingering, MOST_STRINGS};

/// What a player would rather avoid.
mod cost {
    /// For each note and each fret that the hand is up the neck; and for each fret of the note itself.
    pub const HIGH_HAND: f32 = 0.15;
    pub const FRET: f32 = 0.1;
    pub const STRETCH: f32 = 1.2;
    /// For a stopped note on a string that is higher than its neighbour, where nobody looks for a melody.
    pub const RE_ENTRANT: f32 = 3.0;
    /// Of moving the hand at all, and for each fret.
    pub const SHIFT: f32 = 2.5;
    pub const SHIFT_FRET: f32 = 0.4;
    /// For the top note of a chord; each lower one is missed less.
    pub const LEFT_OUT: f32 = 1000.0;
}

/// The strings, over a capo if there is one.
pub struct Neck {
    pub open: SmallVec<[i32; MOST_STRINGS]>,
    pub frets: i32,
}

/// Notes that start together, in semitones above C0, from the highest down.
pub type Pitches = SmallVec<[i32; 4]>;

pub struct Moment {
    pub pitches: Pitches,
    /// A note is held into it, so the hand cannot move.
    pub is_tied: bool,
}

type Stops = SmallVec<[Fingering; 4]>;

#[derive(Clone)]
struct Grip {
    stops: Stops,
    cost: f32,
}

impl Neck {
    pub fn has(&self, pitch: i32, highest_fret: i32) -> bool {
        self.open.iter().any(|open| (0..=self.frets.min(highest_fret)).contains(&(pitch - open)))
    }

    fn is_re_entrant(&self, string: usize) -> bool {
        self.open.get(string + 1).is_some_and(|next| *next < self.open[string])
    }

    /// How many frets the little finger lies from the first: a finger to a fret, or to two where strings are a fifth
    /// apart. A ukulele's neck is short.
    fn span(&self) -> i32 {
        const FIFTH: i32 = 7;
        match self.open.windows(2).all(|pair| pair[1] - pair[0] == FIFTH) {
            true => FIFTH - 1,
            false => 3 + i32::from(self.is_re_entrant(0)),
        }
    }

    /// `hand` is the fret of the first finger.
    fn fret_cost(&self, fret: i32, hand: i32) -> Option<f32> {
        let outside = if fret == 0 { 0 } else { (hand - fret).max(fret - hand - self.span()).max(0) };
        let is_within_reach = (0..=self.frets).contains(&fret) && outside <= 1;
        is_within_reach.then_some(cost::FRET * fret as f32 + cost::STRETCH * outside as f32)
    }

    /// `taken` has a bit for each string that a higher note is on.
    fn best_grip(&self, pitches: &[i32], hand: i32, taken: u8) -> Grip {
        let Some((pitch, lower)) = pitches.split_first() else { return Grip { stops: Stops::new(), cost: 0.0 } };
        let with = |stop: Fingering, own: f32, taken: u8| {
            let mut grip = self.best_grip(lower, hand, taken);
            grip.stops.insert(0, stop);
            grip.cost += own;
            grip
        };
        let mut best =
            with(Fingering::Unplayable, cost::LEFT_OUT * (1.0 + lower.len() as f32 / MOST_STRINGS as f32), taken);
        for (string, open) in self.open.iter().enumerate().filter(|(string, _)| taken & 1 << string == 0) {
            let Some(own) = self.fret_cost(pitch - open, hand) else { continue };
            let own = own + if pitch > open && self.is_re_entrant(string) { cost::RE_ENTRANT } else { 0.0 };
            let grip =
                with(Fingering::Stop { string: string as u8, fret: (pitch - open) as u8 }, own, taken | 1 << string);
            if grip.cost < best.cost {
                best = grip;
            }
        }
        best
    }

    /// For each place of the hand. No more notes than there are strings are tried.
    fn grips(&self, pitches: &[i32]) -> Vec<Grip> {
        let grip = |hand: i32| {
            let mut grip = self.best_grip(&pitches[..pitches.len().min(self.open.len())], hand, 0);
            grip.stops.resize(pitches.len(), Fingering::Unplayable);
            grip.cost += cost::HIGH_HAND * (hand - 1) as f32;
            grip
        };
        (1..=(self.frets - self.span()).max(1)).map(grip).collect()
    }

    /// The fingering of each pitch of each moment.
    pub fn choose(&self, moments: &[Moment]) -> Vec<Stops> {
        let mut grips: FxHashMap<&[i32], Vec<Grip>> = FxHashMap::default();
        let hands = self.grips(&[]).len();
        let mut totals = vec![0.0; hands];
        // For each moment and hand, where the hand was before.
        let mut came_from: Vec<u8> = Vec::with_capacity(hands * moments.len());
        for moment in moments {
            let own = grips.entry(&moment.pitches).or_insert_with(|| self.grips(&moment.pitches));
            let least = totals.iter().copied().fold(f32::MAX, f32::min);
            let before: SmallVec<[f32; 24]> = totals.iter().map(|total| total - least).collect();
            for (hand, total) in totals.iter_mut().enumerate() {
                let mut best = (before[hand], hand);
                for (from, so_far) in before.iter().enumerate().filter(|_| !moment.is_tied) {
                    let moved = so_far + cost::SHIFT + cost::SHIFT_FRET * hand.abs_diff(from) as f32;
                    if moved < best.0 {
                        best = (moved, from);
                    }
                }
                *total = best.0 + own[hand].cost;
                came_from.push(best.1 as u8);
            }
        }
        let mut hand = (0..hands).min_by(|a, b| totals[*a].total_cmp(&totals[*b])).unwrap_or(0);
        let mut chosen = Vec::with_capacity(moments.len());
        for (moment, came_from) in moments.iter().zip(came_from.chunks(hands)).rev() {
            chosen.push(grips[&moment.pitches[..]][hand].stops.clone());
            hand = usize::from(came_from[hand]);
        }
        chosen.reverse();
        chosen
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Strings are counted from the lowest, from 0.
    fn guitar(notes: &[&[i32]]) -> Vec<(u8, u8)> {
        let neck = Neck { open: [0, 5, 10, 15, 19, 24][..].into(), frets: 19 };
        let moments: Vec<Moment> =
            notes.iter().map(|&pitches| Moment { pitches: pitches.into(), is_tied: false }).collect();
        let stop = |stop: Fingering| if let Fingering::Stop { string, fret } = stop { (string, fret) } else { (9, 9) };
        neck.choose(&moments).into_iter().flatten().map(stop).collect()
    }

    #[test]
    fn open_strings_and_first_position_come_first() {
        assert_eq!(guitar(&[&[15], &[17], &[19], &[20]]), [(3, 0), (3, 2), (4, 0), (4, 1)]);
    }

    #[test]
    fn the_hand_stays_up_the_neck_between_high_notes() {
        assert_eq!(guitar(&[&[34], &[27], &[34], &[26], &[34]]), [(5, 10), (4, 8), (5, 10), (4, 7), (5, 10)]);
    }

    #[test]
    fn the_notes_of_a_chord_have_a_string_each() {
        assert_eq!(guitar(&[&[27, 24]]), [(5, 3), (4, 5)]);
        assert_eq!(guitar(&[&[3, 0]]), [(0, 3), (9, 9)]);
    }
}
