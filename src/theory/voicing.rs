//! Where the fingers go: the familiar shape of a chord, or the easiest one that a search finds.

use std::sync::{LazyLock, Mutex};

use rustc_hash::FxHashMap;

use super::chord::Sound;
use super::instrument::{Instrument, MANDOLIN};
use super::quality::Tones;
use super::search::search;
use super::shapes::familiar;

// Intervals, in semitones.
pub(super) const MINOR_THIRD: u8 = 3;
pub(super) const MAJOR_THIRD: u8 = 4;
pub(super) const FOURTH: u8 = 5;
const FIFTH: u8 = 7;
pub(super) const OCTAVE: u8 = 12;

/// The fingers of the fretting hand, without the thumb.
pub(super) const FINGERS: usize = 4;
/// The most strings of an instrument that is played as a ukulele is, rather than as a guitar.
pub(super) const SMALL_NECK: usize = 4;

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

    /// What the strings that are not muted sound.
    pub(super) fn pitches(&self, tuning: &[u8]) -> impl Iterator<Item = u8> {
        self.frets.iter().zip(tuning).filter_map(|(fret, open)| Some((*fret)? + open))
    }

    pub fn barres(&self) -> Vec<Barre> {
        if self.fingers.iter().all(Option::is_none) {
            return index_barre(&self.frets).filter(|_| self.pressed().count() > FINGERS).into_iter().collect();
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
        const NO_OPEN_STRING: u32 = 6;
        let open = self.frets.contains(&Some(0));
        let low = self.pressed().min().unwrap_or(0);
        let high = self.pressed().max().unwrap_or(0);
        self.pressed().count() as u32 + u32::from(low / 2 + high - low) + if open { 0 } else { NO_OPEN_STRING }
    }
}

/// The barre that the first finger can lay across the lowest fret, if any.
pub(super) fn index_barre(frets: &[Option<u8>]) -> Option<Barre> {
    let fret = frets.iter().flatten().copied().filter(|&fret| fret > 0).min()?;
    let first = frets.iter().position(|&f| f == Some(fret))?;
    let last = frets.iter().rposition(|&f| f == Some(fret))?;
    let covers = frets[first..].iter().all(|f| f.is_none_or(|f| f >= fret)) && !frets[first..last].contains(&None);
    (last > first && covers).then_some(Barre { fret, first, last })
}

/// The pitch classes that a voicing on so many strings must sound.
pub fn essential_tones(sound: Sound, strings: usize) -> Tones {
    /// What a player gives up first when the strings run out: fifth, root, then the tones of least colour.
    const DISPENSABLE: [u8; 9] = [FIFTH, 0, 2, FOURTH, 9, 8, 6, 1, MINOR_THIRD];
    const MOST_TONES: usize = 5;
    // On four strings a ninth chord is taught without its root: D9 is held as F♯m7♭5.
    if strings == SMALL_NECK && is_ninth_chord(sound) {
        return sound.tones().without(sound.root);
    }
    let named = sound.quality.tones.iter().filter(|&tone| !sound.quality.optional.has(tone));
    let mut tones = Tones::of(named).above(sound.root).with(sound.bass.unwrap_or(sound.root));
    for tone in DISPENSABLE.map(|tone| (sound.root + tone) % OCTAVE) {
        if tones.count() > strings.min(MOST_TONES) && Some(tone) != sound.bass {
            tones = tones.without(tone);
        }
    }
    tones
}

/// Whether `sound` is a 9, m9, maj9, 6/9 or 7♭9 with no foreign bass.
fn is_ninth_chord(sound: Sound) -> bool {
    const SIXTH: u8 = 9;
    const MINOR_SEVENTH: u8 = 10;
    const MAJOR_SEVENTH: u8 = 11;
    const MINOR_NINTH: u8 = 13;
    const NINTH: u8 = 14;
    let kinds = [
        [MAJOR_THIRD, MINOR_SEVENTH, NINTH],
        [MINOR_THIRD, MINOR_SEVENTH, NINTH],
        [MAJOR_THIRD, MAJOR_SEVENTH, NINTH],
        [MAJOR_THIRD, SIXTH, NINTH],
        [MAJOR_THIRD, MINOR_SEVENTH, MINOR_NINTH],
    ];
    let chords = kinds.map(|kind| Tones::of(kind).with(0).with(FIFTH));
    chords.contains(&sound.quality.tones) && sound.tones() == sound.quality.tones.above(sound.root)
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

/// The most frets between the lowest and the highest finger.
pub fn reach(tuning: &[u8]) -> u8 {
    const ON_MANDOLIN: u8 = 5;
    const ON_SMALL_NECK: u8 = 4;
    const ON_GUITAR: u8 = 3;
    if tuning == MANDOLIN {
        ON_MANDOLIN
    } else if tuning.len() <= SMALL_NECK {
        ON_SMALL_NECK
    } else {
        ON_GUITAR
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::super::chord::Chord;
    use super::super::notation::Notation;
    use super::*;

    const QUALITIES: &str = "maj m 5 6 m6 6/9 m6/9 7 m7 maj7 mmaj7 dim dim7 m7b5 aug aug7 maj7#5 sus2 sus4 7sus4 7sus2 9sus4 2 4 \
        add9 madd9 add4 9 m9 maj9 mmaj9 11 m11 maj11 13 m13 maj13 7b5 7b9 7#9 7#11 7b13 9#5 9b5 13b9 7alt m9b5 mb6 maj7#11";

    pub const ROOTS: [&str; 12] = ["C", "Db", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"];

    pub fn sound(name: &str) -> Sound {
        Chord::parse(name, Notation::English).unwrap_or_else(|| panic!("{name}")).sound()
    }

    pub fn shape(name: &str, instrument: &str) -> Shape {
        match voicing(sound(name), &Instrument::parse(instrument).unwrap()) {
            Some(Voicing::Frets(shape)) => shape,
            other => panic!("{name} on {instrument}: {other:?}"),
        }
    }

    /// Every quality on every root, and major, minor and seventh chords over every bass.
    pub fn names() -> Vec<String> {
        let qualities = QUALITIES.split_whitespace().map(String::from);
        let slashes = ROOTS.iter().flat_map(|bass| [format!("/{bass}"), format!("m/{bass}"), format!("7/{bass}")]);
        qualities.chain(slashes).flat_map(|suffix| ROOTS.map(|root| format!("{root}{suffix}"))).collect()
    }

    /// As in the tables, with letters from the tenth fret on.
    pub fn written(shape: &Shape) -> String {
        shape.frets.iter().map(|fret| fret.and_then(|fret| char::from_digit(fret.into(), 24)).unwrap_or('x')).collect()
    }

    pub fn assert_fingers_fit(shape: &Shape, name: &str) {
        assert_eq!(shape.fingers.len(), shape.frets.len(), "{name}");
        let mut held = Vec::new();
        for (&fret, &finger) in shape.frets.iter().zip(&shape.fingers) {
            assert_eq!(fret > Some(0), finger.is_some(), "{name}: {shape:?}");
            held.extend(finger.zip(fret));
        }
        held.sort_unstable();
        held.dedup();
        assert!(held.iter().all(|(finger, _)| ('1'..='4').contains(finger)), "{name}: {shape:?}");
        assert!(held.is_sorted_by(|a, b| a.0 < b.0), "{name} has a finger on two frets: {shape:?}");
        assert!(held.is_sorted_by_key(|&(_, fret)| fret), "{name} crosses fingers: {shape:?}");
        for barre in shape.barres() {
            let under = &shape.frets[barre.first..=barre.last];
            assert!(under.iter().all(|&fret| fret >= Some(barre.fret)), "{name} bars a lower string: {shape:?}");
        }
    }

    #[test]
    fn every_chord_on_every_instrument_sounds_right_and_fits_a_hand() {
        for name in names() {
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
                assert!(sounding.covers(essential_tones(sound(&name), strings)), "{name} on {instrument} lacks a tone");
            }
        }
    }

    #[test]
    fn common_chords_get_the_shapes_in_every_tutor() {
        let frets = |name, instrument| written(&shape(name, instrument));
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
