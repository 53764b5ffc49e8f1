//! Clefs, key signatures and meters, as rows of symbols.

use smallvec::SmallVec;

use super::distances::joint;
use super::figure::{Glyph, level};
use super::stack::accidental_symbol;
use crate::fonts::smufl::{Symbol, digits, symbol};
use crate::song::score::{Clef, ClefSign, Meter, Signature};
use crate::units::Sp;

const CLEF_EIGHT: char = '\u{e07d}';
const METER_ZERO: char = '\u{e080}';
const COMMON_TIME: char = '\u{e08a}';
const CUT_TIME: char = '\u{e08b}';
const METER_PLUS: char = '\u{e08c}';

#[derive(Default)]
pub struct SymbolRow {
    /// From the row's left edge.
    pub glyphs: Vec<Glyph>,
    pub width: Sp,
}

impl SymbolRow {
    fn add(&mut self, symbol: &'static Symbol, y: Sp, gap: Sp) {
        if !self.glyphs.is_empty() {
            self.width += gap;
        }
        self.glyphs.push(Glyph::new(symbol, self.width, y, 1.0));
        self.width += symbol.advance;
    }

    fn add_plus(&mut self, y: Sp) {
        let plus = symbol(METER_PLUS);
        self.glyphs.push(Glyph::new(plus, self.width + joint::AROUND_PLUS, y, joint::PLUS_SCALE));
        self.width += plus.advance * joint::PLUS_SCALE + 2.0 * joint::AROUND_PLUS;
    }

    /// A sum of numbers.
    fn of_terms(terms: &[u32], y: Sp) -> SymbolRow {
        let mut row = SymbolRow::default();
        for (index, term) in terms.iter().enumerate() {
            if index > 0 {
                row.add_plus(y);
            }
            for digit in meter_digits(*term) {
                row.add(digit, y, Sp::ZERO);
            }
        }
        row
    }
}

pub fn clef(clef: Clef, scale: f32) -> SymbolRow {
    let sign = symbol(match (clef.sign, clef.octave) {
        (ClefSign::None, _) => return SymbolRow::default(),
        (ClefSign::Percussion, _) => '\u{e069}',
        (ClefSign::G, 0) => '\u{e050}',
        (ClefSign::G, ..0) => '\u{e052}',
        (ClefSign::G, _) => '\u{e053}',
        (ClefSign::F, 0) => '\u{e062}',
        (ClefSign::F, ..0) => '\u{e064}',
        (ClefSign::F, _) => '\u{e065}',
        (ClefSign::C, ..0) => '\u{e05d}',
        (ClefSign::C, _) => '\u{e05c}',
    });
    let y = Sp(f32::from(3 - clef.line));
    let mut row = SymbolRow { glyphs: vec![Glyph::new(sign, Sp::ZERO, y, scale)], width: sign.advance * scale };
    // The font has no C clef with an 8 above.
    if clef.sign == ClefSign::C && clef.octave > 0 {
        let (left, up) = joint::CLEF_EIGHT;
        row.glyphs.push(Glyph::new(symbol(CLEF_EIGHT), row.width.half() - left * scale, y - up * scale, scale));
    }
    row
}

/// Where the signature has the accidental for a letter: in the seven positions up from a lowest one that each clef has.
fn usual_position(letter: usize, flat: bool, clef: Clef) -> i16 {
    // By the letter on the middle line, from C: the lowest position of sharps, and of flats.
    const LOWEST: [(i16, i16); 7] = [(-2, -4), (-3, -5), (-3, -2), (-3, -3), (-4, -1), (-2, -2), (-1, -3)];
    let (sharps, flats) = LOWEST[clef.middle().rem_euclid(7) as usize];
    let lowest = if flat { flats } else { sharps };
    lowest + (letter as i16 - clef.middle() - lowest).rem_euclid(7)
}

struct KeyAccidental {
    letter: usize,
    /// In quarter tones.
    alter: i8,
    position: i16,
}

/// The accidentals in their order.
fn key_accidentals(signature: &Signature, clef: Clef) -> SmallVec<[KeyAccidental; 8]> {
    /// By letter, from C.
    const SHARPS: [usize; 7] = [3, 0, 4, 1, 5, 2, 6];
    const FLATS: [usize; 7] = [6, 2, 5, 1, 4, 0, 3];
    /// No accidental stands further out than just over or under the staff.
    const OUTERMOST: i16 = 5;
    let mut accidentals = SmallVec::new();
    if signature.hidden || clef.sign == ClefSign::Percussion {
        return accidentals;
    }
    let key = signature.key.filter(|_| !signature.explicit).unwrap_or_default();
    let alters = key.alters();
    let flat = key.fifths() < 0;
    for letter in if flat { FLATS } else { SHARPS } {
        if alters[letter] != 0 && signature.extra.iter().all(|pitch| pitch.letter() != letter) {
            accidentals.push(KeyAccidental {
                letter,
                alter: 2 * alters[letter],
                position: usual_position(letter, flat, clef),
            });
        }
    }
    // An added accidental keeps its octave, moved with the clef as the usual ones are.
    let treble = Clef::default();
    let moved = usual_position(SHARPS[0], false, clef) - usual_position(SHARPS[0], false, treble);
    for pitch in &signature.extra {
        let position = pitch.step - treble.middle() + moved;
        let is_for_one_octave = signature.extra.iter().any(|other| other != pitch && other.letter() == pitch.letter());
        let octaves =
            if is_for_one_octave { 0 } else { i16::from(position < -OUTERMOST) - i16::from(position > OUTERMOST) };
        accidentals.push(KeyAccidental {
            letter: pitch.letter(),
            alter: pitch.quarters(),
            position: position + 7 * octaves,
        });
    }
    accidentals
}

/// With `old`, naturals first cancel what the new key does not keep.
pub fn key(signature: &Signature, old: Option<&Signature>, clef: Clef) -> SymbolRow {
    let mut row = SymbolRow::default();
    let new = key_accidentals(signature, clef);
    for earlier in old.map(|old| key_accidentals(old, clef)).unwrap_or_default() {
        if earlier.alter != 0 && new.iter().all(|kept| kept.letter != earlier.letter) {
            row.add(accidental_symbol(0), level(earlier.position), joint::BETWEEN_NATURALS);
        }
    }
    for (index, accidental) in new.iter().enumerate() {
        let gap = match (index, accidental.alter) {
            (0, _) => joint::AFTER_CANCELLING,
            (_, 0) => joint::BETWEEN_NATURALS,
            _ => joint::BETWEEN_ACCIDENTALS,
        };
        row.add(accidental_symbol(accidental.alter), level(accidental.position), gap);
    }
    row
}

pub fn meter_digits(number: u32) -> Vec<&'static Symbol> {
    digits(METER_ZERO, number)
}

/// A `unit` of 0 leaves the upper figures alone, in the middle of the staff.
fn add_fraction(row: &mut SymbolRow, terms: &[u32], unit: u32) {
    let tiers = match unit {
        0 => vec![SymbolRow::of_terms(terms, Sp::ZERO)],
        _ => vec![SymbolRow::of_terms(terms, -Sp::ONE), SymbolRow::of_terms(&[unit], Sp::ONE)],
    };
    let width = tiers.iter().map(|tier| tier.width).fold(Sp::ZERO, Sp::max);
    for tier in tiers {
        for mut glyph in tier.glyphs {
            glyph.at.x += row.width + (width - tier.width).half();
            row.glyphs.push(glyph);
        }
    }
    row.width += width;
}

pub fn meter(meter: &Meter) -> SymbolRow {
    let mut row = SymbolRow::default();
    match meter {
        Meter::Free => {}
        Meter::Common => row.add(symbol(COMMON_TIME), Sp::ZERO, Sp::ZERO),
        Meter::Cut => row.add(symbol(CUT_TIME), Sp::ZERO, Sp::ZERO),
        Meter::Fractions(fractions) => {
            for (index, (terms, unit)) in fractions.iter().enumerate() {
                if index > 0 {
                    row.add_plus(Sp::ZERO);
                }
                add_fraction(&mut row, terms, *unit);
            }
        }
    }
    row
}
