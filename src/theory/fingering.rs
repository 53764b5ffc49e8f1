//! Which finger holds which string, and how much that strains the hand.

use super::voicing::{Barre, FINGERS, index_barre};

/// The strain of laying the first finger across more than `SHORT_BARRE` strings.
const BARRE: u32 = 2;
const SHORT_BARRE: usize = 3;
/// The strain of using the little finger.
const LITTLE_FINGER: u32 = 1;
/// The strain of each fret that a finger lies further from the finger before than it falls by itself, from the
/// second finger on. The middle and ring fingers part least.
const STRETCH: [u32; 3] = [4, 12, 7];
/// The strain of each finger that is left idle between two others with no fret for it.
const CRAMP: u32 = 2;
/// The strain of each string, beyond `EASY_CROSSING`, that the little finger reaches across towards the bass.
const CROSSING: u32 = 3;
const EASY_CROSSING: usize = 2;
/// The strain of two fingers in one fret with more than `EASY_CROSSING` strings from one to the other.
const SPREAD: u32 = 2;
/// The strain of each finger, beyond two, in one fret.
const CROWDING: u32 = 2;

pub struct Fingering {
    /// For each string its finger, from 1 for the first.
    fingers: Vec<Option<u8>>,
    pub strain: u32,
}

/// Where one finger presses; for a barre, its string nearest the bass.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Stop {
    fret: u8,
    string: usize,
}

impl Fingering {
    /// The fingering of least strain, or `None` if the fingers run out.
    pub fn easiest(frets: &[Option<u8>], frets_per_finger: u8) -> Option<Fingering> {
        let plain = Fingering::with(frets, None, frets_per_finger);
        let barred = index_barre(frets).and_then(|barre| Fingering::with(frets, Some(barre), frets_per_finger));
        plain.into_iter().chain(barred).min_by_key(|fingering| fingering.strain)
    }

    pub fn labels(&self) -> Vec<Option<char>> {
        self.fingers.iter().map(|finger| char::from_digit(u32::from((*finger)?), 10)).collect()
    }

    /// Fingers go in order of fret, and within a fret from the bass, so the only choice is which of them stay idle.
    fn with(frets: &[Option<u8>], barre: Option<Barre>, frets_per_finger: u8) -> Option<Fingering> {
        let is_barred = |fret: u8| barre.is_some_and(|barre| barre.fret == fret);
        let pressed = frets.iter().zip(0..).filter_map(|(&fret, string)| Some(Stop { fret: fret?, string }));
        let mut stops: Vec<Stop> = pressed.filter(|stop| stop.fret > 0 && !is_barred(stop.fret)).collect();
        stops.extend(barre.map(|barre| Stop { fret: barre.fret, string: barre.first }));
        stops.sort_unstable();
        let (strain, hand) = hands(stops.len()).map(|hand| (strain(&stops, hand, frets_per_finger), hand)).min()?;
        let mut fingers: Vec<_> = frets.iter().map(|fret| fret.is_some_and(is_barred).then_some(1)).collect();
        for (stop, &finger) in stops.iter().zip(hand) {
            fingers[stop.string] = Some(finger);
        }
        let is_long_barre = barre.is_some_and(|barre| frets.len() - barre.first > SHORT_BARRE);
        Some(Fingering { fingers, strain: strain + BARRE * u32::from(is_long_barre) })
    }
}

/// The ways to choose so many fingers, the first among them.
fn hands(count: usize) -> impl Iterator<Item = &'static [u8]> {
    const HANDS: [&[u8]; 9] = [&[], &[1], &[1, 2], &[1, 3], &[1, 4], &[1, 2, 3], &[1, 2, 4], &[1, 3, 4], &[1, 2, 3, 4]];
    HANDS.into_iter().filter(move |hand| hand.len() == count)
}

fn strain(stops: &[Stop], hand: &[u8], frets_per_finger: u8) -> u32 {
    let mut strain = 0;
    for next in 1..stops.len() {
        let frets = stops[next].fret - stops[next - 1].fret;
        let fingers = hand[next] - hand[next - 1];
        let stretch = frets.saturating_sub(fingers * frets_per_finger);
        strain += u32::from(stretch).pow(2) * STRETCH[usize::from(hand[next]) - 2];
        strain += CRAMP * u32::from(fingers.saturating_sub(frets.div_ceil(frets_per_finger).max(1)));
        if frets == 0 && stops[next].string - stops[next - 1].string > EASY_CROSSING {
            strain += SPREAD;
        }
        if next >= 2 && stops[next - 2].fret == stops[next].fret {
            strain += CROWDING;
        }
        if usize::from(hand[next]) == FINGERS {
            let crossed = stops[next - 1].string.saturating_sub(stops[next].string);
            strain += LITTLE_FINGER + CROSSING * crossed.saturating_sub(EASY_CROSSING) as u32;
        }
    }
    strain
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fingers(frets: &str) -> Option<String> {
        let frets: Vec<_> = frets.chars().map(|c| c.to_digit(10).map(|fret| fret as u8)).collect();
        Some(Fingering::easiest(&frets, 1)?.labels().into_iter().map(|finger| finger.unwrap_or('0')).collect())
    }

    #[test]
    fn known_shapes_get_their_usual_fingers() {
        let cases = [
            ("x32010", "032010"),
            ("xx0232", "000132"),
            ("133211", "134211"),
            ("x13131", "013141"),
            ("xx1212", "001324"),
            ("4x554x", "103420"),
            ("xx1111", "001111"),
            ("xx1321", "001321"),
            ("x02211", "002311"),
            ("4232", "3121"),
            ("3211", "3211"),
            ("2223", "1112"),
            ("0000", "0000"),
        ];
        for (frets, expected) in cases {
            assert_eq!(fingers(frets).as_deref(), Some(expected), "{frets}");
        }
    }

    #[test]
    fn no_barre_lies_across_an_open_string() {
        assert_eq!(fingers("113031"), None);
    }
}
