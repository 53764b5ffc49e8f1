//! The key that a song's chords are in.

use crate::theory::chord::Chord;
use crate::theory::key::{Key, Mode};
use crate::theory::pitch::NoteName;

/// How much at home a major and a minor chord are on each semitone above the tonic, from 0 to 10.
/// The major chord on the lowered seventh counts for something, as rock and folk are full of it.
const IN_MAJOR: [[u8; 12]; 2] = [[10, 0, 3, 1, 3, 8, 0, 8, 1, 2, 4, 0], [0, 0, 6, 0, 5, 2, 0, 2, 0, 6, 0, 1]];
const IN_MINOR: [[u8; 12]; 2] = [[1, 1, 1, 6, 0, 3, 0, 7, 7, 0, 7, 0], [10, 0, 2, 0, 0, 7, 0, 6, 0, 0, 0, 0]];
/// The same for a dominant seventh, which leads to another chord rather than being at home itself.
const SEVENTH_IN_MAJOR: [u8; 12] = [6, 0, 5, 1, 5, 4, 0, 10, 1, 4, 2, 1];
const SEVENTH_IN_MINOR: [u8; 12] = [2, 1, 3, 3, 0, 3, 0, 10, 4, 0, 6, 0];
/// Diminished chords pass between the others in any key.
const DIMINISHED: u8 = 3;
/// What it adds to a key's fit that the song starts on its tonic, and that it ends there.
const FIRST_CHORD: f32 = 0.75;
const LAST_CHORD: f32 = 0.25;

fn is_minor(key: Key) -> bool {
    matches!(key.mode, Mode::Minor | Mode::Dorian | Mode::Phrygian | Mode::Locrian)
}

fn degree(chord: &Chord, key: Key) -> usize {
    usize::from((chord.root.pitch_class() + 12 - key.tonic.pitch_class()) % 12)
}

fn is_dominant_seventh(chord: &Chord) -> bool {
    ["7", "9", "13"].iter().any(|number| chord.suffix.starts_with(number)) && !chord.small
}

/// How many chords of each kind there are on each pitch class.
#[derive(Default)]
struct Tally {
    /// Major and minor.
    triads: [[u32; 12]; 2],
    /// Dominant sevenths, by their triads.
    sevenths: [[u32; 12]; 2],
    diminished: u32,
    total: usize,
}

impl Tally {
    fn of(chords: &[Chord]) -> Tally {
        let mut tally = Tally { total: chords.len(), ..Tally::default() };
        for chord in chords {
            let kinds = if is_dominant_seventh(chord) { &mut tally.sevenths } else { &mut tally.triads };
            match chord.quality.is_diminished() {
                true => tally.diminished += 1,
                false => kinds[usize::from(chord.quality.is_minor())][usize::from(chord.root.pitch_class())] += 1,
            }
        }
        tally
    }

    /// In a blues, the tonic and the subdominant are sevenths too.
    fn is_blues(&self, key: Key) -> bool {
        const SUBDOMINANT: u8 = 5;
        let has_seventh_on = |step: u8| {
            self.sevenths.iter().any(|counts| counts[usize::from((key.tonic.pitch_class() + step) % 12)] > 0)
        };
        has_seventh_on(0) && has_seventh_on(SUBDOMINANT)
    }

    /// How much at home the chords are in `key`, on average.
    fn at_home(&self, key: Key) -> f32 {
        let (triads, seventh) = if is_minor(key) { (IN_MINOR, SEVENTH_IN_MINOR) } else { (IN_MAJOR, SEVENTH_IN_MAJOR) };
        let sevenths = if self.is_blues(key) { triads } else { [seventh; 2] };
        let weigh = |(counts, weights): (&[u32; 12], [u8; 12])| -> u32 {
            let (below, from_tonic) = counts.split_at(key.tonic.pitch_class().into());
            from_tonic.iter().chain(below).zip(weights).map(|(count, weight)| count * u32::from(weight)).sum()
        };
        let sum: u32 = self.triads.iter().zip(triads).chain(self.sevenths.iter().zip(sevenths)).map(weigh).sum();
        (sum + self.diminished * u32::from(DIMINISHED)) as f32 / self.total.max(1) as f32
    }

    /// `chords` are those that were counted.
    fn fit(&self, chords: &[Chord], key: Key) -> f32 {
        /// In a song of few chords, the first and the last say more.
        const FEW: f32 = 4.0;
        let rests = |chord: &Chord| !is_dominant_seventh(chord) || self.is_blues(key);
        let is_tonic =
            |chord: &Chord| degree(chord, key) == 0 && chord.quality.is_minor() == is_minor(key) && rests(chord);
        let starts = f32::from(chords.first().is_some_and(is_tonic));
        let ends = f32::from(chords.last().is_some_and(is_tonic));
        self.at_home(key) + (FIRST_CHORD * starts + LAST_CHORD * ends) * (1.0 + FEW / self.total.max(1) as f32)
    }
}

fn at_home(chords: &[Chord], key: Key) -> f32 {
    Tally::of(chords).at_home(key)
}

/// How well the chords suit `key`; higher is better.
pub fn fit(chords: &[Chord], key: Key) -> f32 {
    Tally::of(chords).fit(chords, key)
}

/// The major or minor key that the chords most likely stand in.
pub fn infer_key(chords: &[Chord]) -> Key {
    let keys = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6].into_iter().flat_map(|fifths| {
        [(fifths, Mode::Major), (fifths + 3, Mode::Minor)]
            .map(|(tonic, mode)| Key { tonic: NoteName::from_fifths(tonic), mode })
    });
    let tally = Tally::of(chords);
    let best =
        keys.map(|key| (tally.fit(chords, key), key)).reduce(|best, next| if next.0 > best.0 { next } else { best });
    let key = best.map(|(_, key)| key).unwrap_or_default();
    // Keep the song's own spelling of the tonic, G♭ or F♯.
    let typed = chords.iter().map(|chord| chord.root).find(|root| root.pitch_class() == key.tonic.pitch_class());
    typed.map(|tonic| Key { tonic, ..key }).filter(|typed| typed.fifths().abs() <= 7).unwrap_or(key)
}

/// The key that the chords are in, if it is plainly not the stated one: the song was transposed and its header was not.
pub fn contradicting_key(chords: &[Chord], stated: Key) -> Option<Key> {
    /// A song may move to another key and stay there, so its opening must disagree too.
    const OPENING: usize = 16;
    const CLEAR_LEAD: f32 = 2.0;
    const FOREIGN: f32 = 4.5;
    const AT_HOME: f32 = 6.0;
    const LEAST_ROOTS: usize = 3;
    let own = at_home(chords, stated);
    let lacks_tonic = 10 * chords.iter().filter(|chord| degree(chord, stated) == 0).count() < chords.len();
    let roots = (0..12).filter(|&root| chords.iter().any(|chord| chord.root.pitch_class() == root));
    if own >= FOREIGN && !lacks_tonic || roots.count() < LEAST_ROOTS {
        return None;
    }
    let likely = infer_key(chords);
    let leads = |chords: &[Chord]| at_home(chords, likely) - at_home(chords, stated) >= CLEAR_LEAD;
    let is_clear = at_home(chords, likely) >= AT_HOME && leads(chords) && leads(&chords[..chords.len().min(OPENING)]);
    // A key stated without its `m` still leads to the right notes.
    (is_clear && likely.tonic.pitch_class() != stated.tonic.pitch_class()).then_some(likely)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::theory::notation::Notation::English;

    fn chords(names: &str) -> Vec<Chord> {
        names.split(' ').map(|name| Chord::parse(name, English).unwrap()).collect()
    }

    #[test]
    fn keys_are_inferred() {
        let songs = [
            ("G C G D G", "G"),
            ("Am Dm E7 Am", "Am"),
            ("C F G7 C", "C"),
            ("Eb Ab Bb Cm Eb", "E♭"),
            ("A G D A A G D A", "A"),
            ("D7 G C G E7 A7 D7 G", "G"),
            ("A7 D7 A7 E7 D7 A7 E7", "A"),
            ("C E7 A7 D7 G7 C", "C"),
        ];
        for (names, key) in songs {
            assert_eq!(infer_key(&chords(names)).name(English), key);
        }
    }

    #[test]
    fn only_a_plain_mismatch_contradicts_the_stated_key() {
        let found = |names, key| {
            contradicting_key(&chords(names), Key::parse(key, English).unwrap()).map(|key| key.name(English))
        };
        assert_eq!(found("Eb Ab Bb7 Eb", "G"), Some("E♭".into()));
        assert_eq!(found("Em C G D", "G"), None);
        assert_eq!(found("C Bb F C", "C"), None);
    }
}
