//! The easiest shape for a chord that no table has.

use super::chord::Sound;
use super::fingering::Fingering;
use super::instrument::MANDOLIN;
use super::quality::Tones;
use super::voicing::{FOURTH, MAJOR_THIRD, MINOR_THIRD, OCTAVE, SMALL_NECK, Shape, essential_tones, reach};

// What each drawback of a shape costs. They matter only beside each other and the strain of a fingering.
/// For each fret up to the highest finger.
const HEIGHT: u32 = 3;
const FINGER: u32 = 1;
/// For each fret beyond `FIRST_POSITION` that a finger lies while a string rings open.
const OPEN_WHILE_HIGH: u32 = 5;
/// A muted inner string that the finger on the bass note leans on.
const DAMPED: u32 = 3;
/// Any other muted inner string: only where there is no other way.
const UNDAMPED: u32 = 150;
/// Muted treble strings with no finger beside them to damp them.
const UNDAMPED_TREBLE: u32 = 8;
/// For each string short of `FULL_CHORD`.
const THIN: u32 = 20;
/// Two lowest notes that are both deep and less than a third apart.
const MUDDY: u32 = 6;

/// The last fret that the hand covers at the nut.
const FIRST_POSITION: u8 = 4;
const LAST_POSITION: u8 = 12;
/// The fewest strings that sound full when strummed.
const FULL_CHORD: usize = 4;
/// The pitch, C3, under which a second is muddy.
const DEEP: u8 = 36;

/// The costs that depend on the instrument.
struct Costs {
    /// For each muted string on the bass side. On the treble side it counts double, as a strum can't just start later.
    muted: u32,
    /// For each tone left out although a string is free for it.
    dropped: u32,
    /// For having another note lowest than the bass.
    inverted: u32,
}

impl Costs {
    const GUITAR: Costs = Costs { muted: 3, dropped: 3, inverted: 80 };
    /// With no bass to name the chord, one that lacks a tone is heard as another: F6 without its C is Dm.
    const UKULELE: Costs = Costs { muted: 14, dropped: 40, inverted: 14 };
    /// Tuned in fifths, a whole chord is often out of reach, and players do without its fifth.
    const MANDOLIN: Costs = Costs { muted: 14, dropped: 2, inverted: 14 };

    fn of(sound: Sound, tuning: &[u8]) -> Costs {
        if tuning.len() > SMALL_NECK {
            return Costs::GUITAR;
        }
        let costs = if tuning == MANDOLIN { Costs::MANDOLIN } else { Costs::UKULELE };
        let wants_bass = sound.bass.is_some() && tuning.is_sorted();
        if wants_bass { costs } else { Costs { inverted: 0, ..costs } }
    }
}

struct Search<'a> {
    tuning: &'a [u8],
    allowed: Tones,
    essential: Tones,
    bass: u8,
    costs: Costs,
    best_cost: u32,
    best: Option<Shape>,
}

pub fn search(sound: Sound, tuning: &[u8]) -> Option<Shape> {
    let mut search = Search {
        tuning,
        allowed: wanted_tones(sound),
        essential: Tones::default(),
        bass: sound.bass.unwrap_or(sound.root),
        costs: Costs::of(sound, tuning),
        best_cost: u32::MAX,
        best: None,
    };
    // A tuning of the user's may have no shape with every tone; one tone fewer is better than no diagram.
    for strings in (2..=tuning.len()).rev() {
        search.essential = essential_tones(sound, strings);
        for position in 1..=LAST_POSITION {
            if search.best_cost <= HEIGHT * u32::from(position) {
                break;
            }
            search.extend(&mut Vec::with_capacity(tuning.len()), position, Tones::default());
        }
        if search.best.is_some() {
            break;
        }
    }
    search.best
}

/// A major third and an eleventh clash, so whichever of them the name only implies is left out.
fn wanted_tones(sound: Sound) -> Tones {
    let mut tones = sound.quality.tones;
    for (implied, other) in [(MAJOR_THIRD, FOURTH), (FOURTH, MAJOR_THIRD)] {
        if sound.quality.optional.has(implied) && tones.has(other) {
            tones = tones.without(implied);
        }
    }
    tones.above(sound.root).with(sound.bass.unwrap_or(sound.root))
}

impl Search<'_> {
    /// Tries every way to go on from the strings in `frets`, with the hand at `position`.
    fn extend(&mut self, frets: &mut Vec<Option<u8>>, position: u8, sounding: Tones) {
        let missing = sounding.lacking(self.essential).count();
        if missing > self.tuning.len() - frets.len() {
            return;
        }
        let Some(&open) = self.tuning.get(frets.len()) else {
            return self.consider(frets, position, sounding);
        };
        let choices = [0].into_iter().chain(position..=position + reach(self.tuning)).map(Some).chain([None]);
        for fret in choices {
            if fret.is_none_or(|fret| self.allowed.has(open + fret)) {
                frets.push(fret);
                self.extend(frets, position, fret.map_or(sounding, |fret| sounding.with(open + fret)));
                frets.pop();
            }
        }
    }

    fn consider(&mut self, frets: &[Option<u8>], position: u8, sounding: Tones) {
        // Any other shape has its turn at the position of its own lowest finger.
        if pressed(frets).min().is_some_and(|lowest| lowest != position) {
            return;
        }
        let cost = neck_cost(frets) + self.mute_cost(frets) + self.sound_cost(frets, sounding);
        if cost >= self.best_cost {
            return;
        }
        let frets_per_finger = if self.tuning == MANDOLIN { 2 } else { 1 };
        let Some(fingering) = Fingering::easiest(frets, frets_per_finger) else { return };
        if cost + fingering.strain < self.best_cost {
            self.best_cost = cost + fingering.strain;
            self.best = Some(Shape { frets: frets.to_vec(), fingers: fingering.labels(), base: None });
        }
    }

    fn mute_cost(&self, frets: &[Option<u8>]) -> u32 {
        let first = frets.iter().position(Option::is_some).unwrap_or(0);
        let last = frets.iter().rposition(Option::is_some).unwrap_or(0);
        let above = frets.len() - 1 - last;
        let mut cost = self.costs.muted * (first + 2 * above) as u32;
        if above > 0 && frets[last] == Some(0) {
            cost += UNDAMPED_TREBLE;
        }
        for string in (first..last).filter(|&string| frets[string].is_none()) {
            let is_damped = frets.len() > SMALL_NECK && string == first + 1 && frets[first] != Some(0);
            cost += if is_damped { DAMPED } else { UNDAMPED };
        }
        let strummed = frets.iter().flatten().count();
        cost + THIN * FULL_CHORD.min(frets.len()).saturating_sub(strummed) as u32
    }

    fn sound_cost(&self, frets: &[Option<u8>], sounding: Tones) -> u32 {
        let pitches = || frets.iter().zip(self.tuning).filter_map(|(fret, open)| Some((*fret)? + open));
        let lowest = pitches().min().unwrap_or(0);
        let is_muddy = lowest < DEEP && pitches().any(|pitch| pitch > lowest && pitch < lowest + MINOR_THIRD);
        // Players look for the bass on the first string that they strike.
        let has_bass = lowest % OCTAVE == self.bass && (!self.tuning.is_sorted() || pitches().next() == Some(lowest));
        let dropped = self.allowed.count().min(frets.len()) - sounding.count();
        self.costs.dropped * dropped as u32 + self.costs.inverted * u32::from(!has_bass) + MUDDY * u32::from(is_muddy)
    }
}

fn pressed(frets: &[Option<u8>]) -> impl Iterator<Item = u8> + '_ {
    frets.iter().flatten().copied().filter(|&fret| fret > 0)
}

fn neck_cost(frets: &[Option<u8>]) -> u32 {
    let lowest = pressed(frets).min().unwrap_or(0);
    let highest = pressed(frets).max().unwrap_or(0);
    let beyond_open = if frets.contains(&Some(0)) { highest.saturating_sub(FIRST_POSITION) } else { 0 };
    HEIGHT * u32::from(highest)
        + u32::from(highest - lowest).pow(2)
        + FINGER * pressed(frets).count() as u32
        + OPEN_WHILE_HIGH * u32::from(beyond_open)
}

#[cfg(test)]
mod tests {
    use super::super::instrument::{GUITAR, UKULELE};
    use super::super::voicing::tests::{assert_fingers_fit, names, shape, sound, written};
    use super::*;

    /// The tones of every ukulele shape that lies within four frets, no higher than the seventh.
    fn handy_ukulele_chords() -> Vec<Tones> {
        const CHOICES: u32 = 8;
        let mut chords = Vec::new();
        for number in 0..CHOICES.pow(4) {
            let frets = [0, 1, 2, 3].map(|string| Some((number / CHOICES.pow(string) % CHOICES) as u8));
            let shape = Shape { frets: frets.to_vec(), ..Shape::default() };
            if shape.pressed().max().unwrap_or(0) - shape.pressed().min().unwrap_or(0) <= 3 {
                chords.push(Tones::of(shape.pitches(&UKULELE)));
            }
        }
        chords
    }

    #[test]
    fn the_ukulele_drops_no_tone_while_a_string_is_free_for_it() {
        let handy = handy_ukulele_chords();
        for name in names() {
            let sound = sound(&name);
            let essential = essential_tones(sound, UKULELE.len());
            let wanted = wanted_tones(sound);
            let suitable = handy.iter().filter(|&&tones| wanted.covers(tones) && tones.covers(essential));
            let fullest = suitable.map(|tones| tones.count()).max().unwrap_or(0);
            for shape in [shape(&name, "ukulele"), search(sound, &UKULELE).unwrap()] {
                assert!(Tones::of(shape.pitches(&UKULELE)).count() >= fullest, "{name} {}", written(&shape));
            }
        }
    }

    #[test]
    fn the_search_alone_finds_the_taught_ukulele_shapes() {
        for (name, frets) in [("F6", "2213"), ("A6", "2424"), ("G7sus", "0213"), ("D9", "2423")] {
            assert_eq!(written(&search(sound(name), &UKULELE).unwrap()), frets, "{name}");
        }
    }

    #[test]
    fn guitar_shapes_are_full_and_can_be_strummed() {
        for name in names() {
            let shape = shape(&name, "guitar");
            let frets = written(&shape);
            let least = sound(&name).tones().count() + 1;
            assert!(shape.pitches(&GUITAR).count() >= least.min(FULL_CHORD), "{name} {frets} is thin");
            // Only the finger on the bass note can damp an inner string, the one beside it.
            let strummed = frets.trim_matches('x');
            assert!(!strummed[2..].contains('x') && !strummed.starts_with("0x"), "{name} {frets} cannot be damped");
        }
    }

    #[test]
    fn every_shape_can_be_fingered_as_printed() {
        for name in names() {
            for instrument in ["guitar", "ukulele", "baritone-ukulele", "mandolin", "banjo"] {
                assert_fingers_fit(&shape(&name, instrument), &format!("{name} on {instrument}"));
            }
        }
    }

    #[test]
    fn an_implied_tone_that_clashes_is_left_out() {
        assert!(!wanted_tones(sound("C11")).has(MAJOR_THIRD));
        assert!(!wanted_tones(sound("C13")).has(FOURTH));
        assert!(wanted_tones(sound("Cm13")).has(FOURTH));
    }
}
