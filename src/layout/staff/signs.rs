//! Clefs, key signatures and meters, as rows of symbols.

use smallvec::SmallVec;

use super::Sp;
use super::accidentals::symbol_for;
use super::canvas::{Canvas, level};
use crate::fonts::smufl::{Symbol, digits, symbol};
use crate::song::score::{Clef, ClefSign, Meter, Signature};

/// The size of a clef that changes within a line.
const CHANGE_SCALE: f32 = 0.72;

#[derive(Default)]
pub struct Sign {
    /// Each symbol with its `x` and `y`.
    pieces: Vec<(&'static Symbol, Sp, Sp)>,
    scale: f32,
    pub width: Sp,
}

impl Sign {
    fn add(&mut self, symbol: &'static Symbol, y: Sp, gap: Sp) {
        self.width += if self.pieces.is_empty() { 0.0 } else { gap };
        self.pieces.push((symbol, self.width, y));
        self.width += symbol.advance * self.scale;
    }

    pub fn draw(&self, canvas: &mut Canvas, x: Sp) {
        self.pieces.iter().for_each(|(symbol, dx, y)| canvas.glyph(symbol, x + dx, *y, self.scale));
    }
}

fn full_size() -> Sign {
    Sign { scale: 1.0, ..Sign::default() }
}

pub fn clef(clef: Clef, is_change: bool) -> Sign {
    let mut sign = Sign { scale: if is_change { CHANGE_SCALE } else { 1.0 }, ..Sign::default() };
    let code = match (clef.sign, clef.octave) {
        (ClefSign::None, _) => return sign,
        (ClefSign::Percussion, _) => '\u{e069}',
        (ClefSign::G, 0) => '\u{e050}',
        (ClefSign::G, ..0) => '\u{e052}',
        (ClefSign::G, _) => '\u{e053}',
        (ClefSign::F, 0) => '\u{e062}',
        (ClefSign::F, ..0) => '\u{e064}',
        (ClefSign::F, _) => '\u{e065}',
        (ClefSign::C, ..0) => '\u{e05d}',
        (ClefSign::C, _) => '\u{e05c}',
    };
    let y = f32::from(3 - clef.line);
    sign.add(symbol(code), y, 0.0);
    // The font has no C clef with an 8 above.
    if clef.sign == ClefSign::C && clef.octave > 0 {
        sign.pieces.push((symbol('\u{e07d}'), sign.width / 2.0 - 0.4 * sign.scale, y - 2.15 * sign.scale));
    }
    sign
}

/// Where the signature has the accidental for a letter: in the seven positions up from a lowest one that each clef has.
fn usual_position(letter: usize, flat: bool, clef: Clef) -> i16 {
    // By the letter on the middle line, from C: the lowest position of sharps, and of flats.
    const LOWEST: [(i16, i16); 7] = [(-2, -4), (-3, -5), (-3, -2), (-3, -3), (-4, -1), (-2, -2), (-1, -3)];
    let (sharps, flats) = LOWEST[clef.middle().rem_euclid(7) as usize];
    let lowest = if flat { flats } else { sharps };
    lowest + (letter as i16 - clef.middle() - lowest).rem_euclid(7)
}

/// The accidentals in their order, each with its letter and position.
fn key_accidentals(signature: &Signature, clef: Clef) -> SmallVec<[(usize, i8, i16); 8]> {
    if signature.hidden || clef.sign == ClefSign::Percussion {
        return SmallVec::new();
    }
    let key = signature.key.filter(|_| !signature.explicit).unwrap_or_default();
    let (alters, flat) = (key.alters(), key.fifths() < 0);
    let order = if flat { [6, 2, 5, 1, 4, 0, 3] } else { [3, 0, 4, 1, 5, 2, 6] };
    let unchanged = order
        .into_iter()
        .filter(|&letter| alters[letter] != 0 && signature.extra.iter().all(|pitch| pitch.letter() != letter));
    let own = unchanged.map(|letter| (letter, alters[letter], usual_position(letter, flat, clef)));
    // An added accidental keeps its octave, moved with the clef as the usual ones are.
    let moved = usual_position(3, false, clef) - 4;
    let extra = signature.extra.iter().map(|pitch| (pitch.letter(), pitch.alter, pitch.step - 34 + moved)).map(
        |(letter, alter, position)| {
            (letter, alter, position + 7 * (i16::from(position < -5) - i16::from(position > 5)))
        },
    );
    own.chain(extra).collect()
}

/// With `old`, naturals first cancel what the new key does not keep.
pub fn key(signature: &Signature, old: Option<&Signature>, clef: Clef) -> Sign {
    let (mut sign, new) = (full_size(), key_accidentals(signature, clef));
    let earlier = old.map(|old| key_accidentals(old, clef)).unwrap_or_default();
    for (.., position) in
        earlier.iter().filter(|(letter, alter, _)| *alter != 0 && new.iter().all(|kept| kept.0 != *letter))
    {
        sign.add(symbol_for(0), level(*position), 0.25);
    }
    for (index, (_, alter, position)) in new.into_iter().enumerate() {
        sign.add(
            symbol_for(alter),
            level(position),
            if index == 0 {
                0.5
            } else if alter == 0 {
                0.25
            } else {
                0.1
            },
        );
    }
    sign
}

pub fn meter_digits(number: u32) -> Vec<&'static Symbol> {
    digits('\u{e080}', number)
}

pub fn meter(meter: &Meter) -> Sign {
    let mut sign = full_size();
    match meter {
        Meter::Free => {}
        Meter::Common => sign.add(symbol('\u{e08a}'), 0.0, 0.0),
        Meter::Cut => sign.add(symbol('\u{e08b}'), 0.0, 0.0),
        Meter::Fractions(fractions) => {
            for (index, (terms, unit)) in fractions.iter().enumerate() {
                if index > 0 {
                    sign.add(symbol('\u{e08d}'), 0.0, 0.2);
                    sign.width += 0.2;
                }
                let upper = terms.iter().map(|term| meter_digits(*term)).collect::<Vec<_>>().join(&symbol('\u{e08d}'));
                let rows =
                    if *unit == 0 { vec![(upper, 0.0)] } else { vec![(upper, -1.0), (meter_digits(*unit), 1.0)] };
                let width_of = |row: &[&Symbol]| row.iter().map(|symbol| symbol.advance).sum::<Sp>();
                let (left, width) = (sign.width, rows.iter().map(|(row, _)| width_of(row)).fold(0.0, f32::max));
                for (row, y) in rows {
                    sign.width = left + (width - width_of(&row)) / 2.0;
                    row.into_iter().for_each(|symbol| sign.add(symbol, y, 0.0));
                }
                sign.width = left + width;
            }
        }
    }
    sign
}
