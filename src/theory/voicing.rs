//! Where the fingers go: the familiar shape of a chord, or the easiest one that a search finds.

use std::cell::RefCell;
use std::sync::{LazyLock, Mutex};

use rustc_hash::FxHashMap;

use super::chord::{Chord, Sound};
use super::instrument::{Instrument, MANDOLIN};
use super::notation::Notation;
use super::quality::Tones;
use super::shapes;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Voicing {
    Frets(Shape),
    /// Semitones above the C at the left of the keyboard.
    Keys(Vec<u8>),
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Shape {
    /// For each string its fret, counted from the nut; `None` if it is muted.
    pub frets: Vec<Option<u8>>,
    pub fingers: Vec<Option<char>>,
    /// The fret that the diagram starts at, where the song says so.
    pub base: Option<u8>,
}

/// One finger across several strings.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Barre {
    pub fret: u8,
    pub first: usize,
    pub last: usize,
}

impl Shape {
    pub fn pressed(&self) -> impl Iterator<Item = u8> + '_ {
        self.frets.iter().flatten().copied().filter(|&fret| fret > 0)
    }

    pub fn barres(&self) -> Vec<Barre> {
        if self.fingers.iter().all(Option::is_none) {
            return index_barre(&self.frets).filter(|_| self.pressed().count() > 4).into_iter().collect();
        }
        let held =
            |string: usize| Some((self.fingers.get(string).copied()??, self.frets[string].filter(|&fret| fret > 0)?));
        let starts = (0..self.frets.len()).filter(|&string| (0..string).all(|before| held(before) != held(string)));
        let spans = starts.filter_map(|first| {
            let last = (first + 1..self.frets.len()).rfind(|&string| held(string) == held(first))?;
            Some(Barre { fret: held(first)?.1, first, last })
        });
        spans.collect()
    }

    /// How hard the shape is to play, from 0 for open strings.
    pub fn effort(&self) -> u32 {
        let open = self.frets.contains(&Some(0));
        let (low, high) = (self.pressed().min().unwrap_or(0), self.pressed().max().unwrap_or(0));
        self.pressed().count() as u32 + u32::from(low / 2 + high - low) + if open { 0 } else { 6 }
    }
}

/// The barre that the first finger can lay across the lowest fret, if any.
fn index_barre(frets: &[Option<u8>]) -> Option<Barre> {
    let fret = frets.iter().flatten().copied().filter(|&fret| fret > 0).min()?;
    let first = frets.iter().position(|&f| f == Some(fret))?;
    let last = frets.iter().rposition(|&f| f == Some(fret))?;
    let covers = frets[first..].iter().all(|f| f.is_none_or(|f| f >= fret)) && !frets[first..last].contains(&None);
    (last > first && covers).then_some(Barre { fret, first, last })
}

/// The pitch classes that a voicing on so many strings must sound.
pub fn essential_tones(sound: Sound, strings: usize) -> Tones {
    let named = sound.quality.tones.iter().filter(|&tone| !sound.quality.optional.has(tone));
    let mut tones = Tones::of(named).above(sound.root).with(sound.bass.unwrap_or(sound.root));
    // What a player gives up first when the strings run out: fifth, root, then the tones of least colour.
    for tone in [7, 0, 2, 5, 9, 8, 6, 1, 3].map(|tone| (sound.root + tone) % 12) {
        if tones.count() > strings.min(5) && Some(tone) != sound.bass {
            tones = tones.without(tone);
        }
    }
    tones
}

pub fn voicing(sound: Sound, instrument: &Instrument) -> Option<Voicing> {
    type Known = FxHashMap<(Sound, Instrument), Option<Voicing>>;
    static KNOWN: LazyLock<Mutex<Known>> = LazyLock::new(Mutex::default);
    let Instrument::Fretted(tuning) = instrument else { return Some(Voicing::Keys(keys(sound))) };
    let key = (sound, instrument.clone());
    if let Some(known) = KNOWN.lock().ok()?.get(&key) {
        return known.clone();
    }
    let found = familiar(sound, tuning).or_else(|| search(sound, tuning)).map(Voicing::Frets);
    KNOWN.lock().ok()?.insert(key, found.clone());
    found
}

/// The keys that lie so many semitones above `root`, folded into the two octaves of a diagram.
pub fn keys_above(root: u8, offsets: &[u8]) -> Voicing {
    let drop = offsets.iter().min().map_or(0, |lowest| (root + lowest) / 12 * 12);
    Voicing::Keys(
        offsets
            .iter()
            .map(|offset| root + offset - drop)
            .map(|key| if key < 24 { key } else { 12 + key % 12 })
            .collect(),
    )
}

/// Root position, or the bass with the chord closely above it.
fn keys(sound: Sound) -> Vec<u8> {
    let lowest = sound.bass.unwrap_or(sound.root);
    let has_third = sound.quality.tones.has(3) || sound.quality.tones.has(4);
    let clashes = |tone: u8| tone == 5 && sound.quality.tones.has(4) && sound.quality.optional.has(5);
    let upper = sound.quality.tones.iter().filter(|&tone| !clashes(tone)).map(|tone| {
        let key = lowest + (sound.root + tone + 12 - lowest) % 12;
        let is_ninth = sound.bass.is_none() && has_third && matches!(tone, 1 | 2);
        if is_ninth && key + 12 < 24 { key + 12 } else { key }
    });
    let mut keys: Vec<u8> = upper.chain([lowest]).collect();
    keys.sort_unstable();
    keys.dedup();
    keys
}

fn familiar(sound: Sound, tuning: &[u8]) -> Option<Shape> {
    thread_local!(static SOUNDS: RefCell<FxHashMap<&'static str, Option<Sound>>> = RefCell::default());
    let candidates = shapes::rows(tuning).filter_map(|row| {
        let parse = || Chord::parse(row.name, Notation::English).map(|chord| chord.sound());
        let known = SOUNDS.with_borrow_mut(|sounds| *sounds.entry(row.name).or_insert_with(parse))?;
        let shift = (sound.root + 24 - known.root - row.offset) % 12;
        let same = known.quality.tones == sound.quality.tones && known.bass == sound.bass;
        if !same || shift != 0 && !row.movable {
            return None;
        }
        let frets = row.frets.chars().map(|c| c.to_digit(10).map(|fret| fret as u8 + shift)).collect();
        let shape =
            Shape { frets, fingers: row.fingers.chars().map(|c| (c != '0').then_some(c)).collect(), base: None };
        Some((shift + u8::from(row.movable), shape))
    });
    // High on a small neck, a search finds something handier.
    let highest = if tuning.len() > 4 { 8 } else { 4 };
    candidates
        .min_by_key(|(position, _)| *position)
        .filter(|(position, _)| *position <= highest)
        .map(|(_, shape)| shape)
}

/// The most frets between the lowest and the highest finger.
pub fn reach(tuning: &[u8]) -> u8 {
    if tuning == MANDOLIN {
        5
    } else if tuning.len() <= 4 {
        4
    } else {
        3
    }
}

struct Search<'a> {
    tuning: &'a [u8],
    allowed: Tones,
    essential: Tones,
    bass: u8,
    /// What it costs to have another note lowest.
    inversion_cost: u32,
    best: Option<(u32, Vec<Option<u8>>)>,
}

fn search(sound: Sound, tuning: &[u8]) -> Option<Shape> {
    let rising = tuning.is_sorted();
    let inversion_cost = match (sound.bass, tuning.len() > 4) {
        (_, true) => 60,
        (Some(_), false) if rising => 14,
        _ => 0,
    };
    let essential = essential_tones(sound, tuning.len());
    let bass = sound.bass.unwrap_or(sound.root);
    let mut search = Search { tuning, allowed: sound.tones(), essential, bass, inversion_cost, best: None };
    // A tuning of the user's may have no shape with every tone; one tone fewer is better than no diagram.
    for strings in (2..=tuning.len()).rev() {
        search.essential = essential_tones(sound, strings);
        for position in 1..=12 {
            if search.best.as_ref().is_some_and(|(cost, _)| *cost <= 3 * u32::from(position)) {
                break;
            }
            search.extend(&mut Vec::with_capacity(tuning.len()), position, Tones::default());
        }
        if let Some((_, frets)) = search.best.take() {
            return Some(Shape { fingers: fingering(&frets), frets, base: None });
        }
    }
    None
}

impl Search<'_> {
    fn extend(&mut self, frets: &mut Vec<Option<u8>>, position: u8, sounding: Tones) {
        let missing = sounding.lacking(self.essential).count();
        if missing > self.tuning.len() - frets.len() {
            return;
        }
        let Some(&open) = self.tuning.get(frets.len()) else {
            if let Some(cost) =
                self.cost(frets, sounding).filter(|cost| self.best.as_ref().is_none_or(|best| *cost < best.0))
            {
                self.best = Some((cost, frets.clone()));
            }
            return;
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

    fn cost(&self, frets: &[Option<u8>], sounding: Tones) -> Option<u32> {
        let pressed = || frets.iter().flatten().copied().filter(|&fret| fret > 0);
        let (low, high) = (u32::from(pressed().min().unwrap_or(0)), u32::from(pressed().max().unwrap_or(0)));
        let fingers = match index_barre(frets) {
            Some(barre) if pressed().count() > 4 => 1 + pressed().filter(|&fret| fret != barre.fret).count(),
            _ => pressed().count(),
        };
        let (first, last) = (frets.iter().position(Option::is_some)?, frets.iter().rposition(Option::is_some)?);
        let muted_inside = frets[first..last].iter().filter(|fret| fret.is_none()).count() as u32;
        let muted_above = (frets.len() - 1 - last) as u32;
        let lowest = frets.iter().zip(self.tuning).filter_map(|(fret, open)| fret.map(|fret| open + fret)).min()?;
        let mute_cost = if frets.len() > 4 { 3 } else { 14 };
        let cost = 3 * high
            + (high - low).pow(2)
            + 2 * fingers as u32
            + mute_cost * (first as u32 + 2 * muted_above + muted_inside)
            + 9 * muted_inside
            + 2 * (self.allowed.count() - sounding.count()) as u32
            + if frets.contains(&Some(0)) && high > 4 { 6 } else { 0 }
            + if lowest % 12 == self.bass { 0 } else { self.inversion_cost };
        (fingers <= 4 && sounding.covers(self.essential)).then_some(cost)
    }
}

/// Fingers in order of fret and string, about one to a fret.
fn fingering(frets: &[Option<u8>]) -> Vec<Option<char>> {
    let mut pressed: Vec<(u8, usize)> =
        frets.iter().zip(0..).filter_map(|(fret, string)| Some((fret.filter(|&f| f > 0)?, string))).collect();
    pressed.sort_unstable();
    let mut fingers = vec![None; frets.len()];
    let lowest = pressed.first().map_or(0, |first| first.0);
    let mut next = 1;
    if let Some(barre) = index_barre(frets).filter(|_| pressed.len() > 3) {
        pressed.extract_if(.., |(fret, _)| *fret == barre.fret).for_each(|(_, string)| fingers[string] = Some('1'));
        next = 2;
    }
    for (index, &(fret, string)) in pressed.iter().enumerate() {
        let last_free = 5 - (pressed.len() - index).min(4) as u32;
        let finger = u32::from(fret - lowest + 1).min(last_free).max(next);
        fingers[string] = char::from_digit(finger, 10);
        next = finger + 1;
    }
    fingers
}

#[cfg(test)]
mod tests {
    use super::*;

    const QUALITIES: &str = "maj m 5 6 m6 6/9 m6/9 7 m7 maj7 mmaj7 dim dim7 m7b5 aug aug7 maj7#5 sus2 sus4 7sus4 7sus2 9sus4 2 4 \
        add9 madd9 add4 9 m9 maj9 mmaj9 11 m11 maj11 13 m13 maj13 7b5 7b9 7#9 7#11 7b13 9#5 9b5 13b9 7alt m9b5 mb6 maj7#11";

    fn sound(name: &str) -> Sound {
        Chord::parse(name, Notation::English).unwrap_or_else(|| panic!("{name}")).sound()
    }

    fn shape(name: &str, instrument: &str) -> Shape {
        match voicing(sound(name), &Instrument::parse(instrument).unwrap()) {
            Some(Voicing::Frets(shape)) => shape,
            other => panic!("{name} on {instrument}: {other:?}"),
        }
    }

    #[test]
    fn every_chord_on_every_instrument_sounds_right_and_fits_a_hand() {
        let roots = ["C", "Db", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"];
        let suffixes = QUALITIES.split_whitespace().map(String::from);
        let slashes = roots.iter().flat_map(|bass| [format!("/{bass}"), format!("m/{bass}"), format!("7/{bass}")]);
        for suffix in suffixes.chain(slashes) {
            for name in roots.map(|root| format!("{root}{suffix}")) {
                // Not every chord of five tones can be held in an open tuning.
                let open_tuning = (sound(&name).tones().count() < 5).then_some("D A D G A D");
                for instrument in Instrument::NAMES.into_iter().chain(open_tuning) {
                    let (sounding, strings) = match Instrument::parse(instrument).unwrap() {
                        Instrument::Keyboard => (Tones::of(keys(sound(&name))), 10),
                        Instrument::Fretted(tuning) => {
                            let shape = shape(&name, instrument);
                            let span = shape.pressed().max().unwrap_or(0) - shape.pressed().min().unwrap_or(0);
                            assert!(span <= reach(&tuning), "{name} on {instrument}: {shape:?}");
                            for (fret, finger) in shape.frets.iter().zip(&shape.fingers) {
                                assert_eq!(
                                    fret.is_some_and(|f| f > 0),
                                    matches!(finger, Some('1'..='4')),
                                    "{name} {shape:?}"
                                );
                            }
                            (
                                Tones::of(shape.frets.iter().zip(&tuning).filter_map(|(f, open)| Some((*f)? + open))),
                                tuning.len(),
                            )
                        }
                    };
                    assert!(sound(&name).tones().covers(sounding), "{name} on {instrument} has a foreign tone");
                    assert!(
                        sounding.covers(essential_tones(sound(&name), strings)),
                        "{name} on {instrument} lacks a tone"
                    );
                }
            }
        }
    }

    #[test]
    fn common_chords_get_the_shapes_in_every_tutor() {
        let frets = |name, instrument| -> String {
            shape(name, instrument).frets.iter().map(|f| f.map_or('x', |f| (b'0' + f) as char)).collect()
        };
        assert_eq!(frets("C", "guitar"), "x32010");
        assert_eq!(frets("Bm", "guitar"), "x24432");
        assert_eq!(frets("F#m", "guitar"), "244222");
        assert_eq!(frets("G7", "ukulele"), "0212");
        assert_eq!(frets("G", "baritone-ukulele"), "0003");
        assert_eq!(shape("F", "guitar").barres(), [Barre { fret: 1, first: 0, last: 5 }]);
    }

    #[test]
    fn a_slash_chord_has_its_bass_lowest_on_the_guitar() {
        for name in ["E/G#", "Bb/D", "F/G", "Dm/C", "Am7/D"] {
            let shape = shape(name, "guitar");
            let lowest =
                shape.frets.iter().zip(super::super::instrument::GUITAR).filter_map(|(f, o)| Some((*f)? + o)).min();
            assert_eq!(lowest.map(|pitch| pitch % 12), sound(name).bass, "{name}");
        }
    }
}
