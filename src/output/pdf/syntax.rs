//! Numbers, strings and colours as a content stream spells them.

use crate::colour::Colour;

/// Hundredths of a point. Whole numbers are quick to print, and relative moves cannot drift.
pub type Fixed = i32;

pub fn fixed(value: f32) -> Fixed {
    /// Far off any paper.
    const MOST: f32 = 4e6;
    /// A sum with this has no fraction, so its last bits are the rounded number. That is quicker than a cast.
    const ROUNDER: f32 = 1.5 * (1 << 23) as f32;
    let hundredths = if value.abs() * 100.0 < MOST { value * 100.0 } else { MOST.copysign(value) };
    (hundredths + ROUNDER).to_bits() as Fixed - ROUNDER.to_bits() as Fixed
}

/// The last decimal digit, in ASCII.
fn digit(value: u32) -> u8 {
    b'0' + (value % 10) as u8
}

/// The digits of each number under 1,000, and how many it has.
static DIGITS: [([u8; 3], u8); 1000] = {
    let mut table = [([0; 3], 0); 1000];
    let mut number = 0;
    while number < table.len() {
        let count = if number == 0 { 1 } else { number.ilog10() as usize + 1 };
        let mut place = 0;
        while place < count {
            table[number].0[place] = b'0' + (number / 10usize.pow((count - 1 - place) as u32) % 10) as u8;
            place += 1;
        }
        table[number].1 = count as u8;
        number += 1;
    }
    table
};

#[derive(Default)]
pub struct Bytes(pub Vec<u8>);

impl Bytes {
    pub fn put(&mut self, text: &str) -> &mut Self {
        self.0.extend_from_slice(text.as_bytes());
        self
    }

    /// One copy of a fixed size, cut back, is quicker than a push for each byte.
    #[inline]
    fn put_first<const SIZE: usize>(&mut self, bytes: [u8; SIZE], length: usize) {
        let end = self.0.len() + length;
        self.0.extend_from_slice(&bytes);
        self.0.truncate(end);
    }

    #[inline]
    fn digits(&mut self, is_negative: bool, value: u32) {
        self.put_first([b'-'], is_negative.into());
        match DIGITS.get(value as usize) {
            Some(&(digits, count)) => self.put_first(digits, count.into()),
            None => self.many_digits(value),
        }
    }

    #[cold]
    fn many_digits(&mut self, value: u32) {
        self.digits(false, value / 1000);
        self.0.extend([value / 100, value / 10, value].map(digit));
    }

    pub fn whole(&mut self, value: i32) -> &mut Self {
        self.digits(value < 0, value.unsigned_abs());
        self
    }

    /// In hundredths, as it is.
    #[inline(always)]
    pub fn operand(&mut self, value: Fixed) -> &mut Self {
        // Nearly all lie on the paper, and so have from three to five digits.
        let Some(&(hundreds, count)) = DIGITS.get(value as usize / 100).filter(|_| value >= 100) else {
            return self.whole(value).put(" ");
        };
        let [_, tens, ones] = DIGITS[100 + value as usize % 100].0;
        let [first, second, third] = hundreds;
        let head = u32::from_le_bytes([first, second, third, 0]);
        let tail = u32::from_le_bytes([tens, ones, b' ', 0]);
        self.put_first((u64::from(head) | u64::from(tail) << (8 * count)).to_le_bytes(), usize::from(count) + 3);
        self
    }

    #[inline(always)]
    pub fn point(&mut self, (x, y): (Fixed, Fixed)) -> &mut Self {
        self.operand(x).operand(y)
    }

    /// In points, with its decimals.
    pub fn points(&mut self, value: Fixed) -> &mut Self {
        let hundredths = value.unsigned_abs() % 100;
        self.digits(value < 0, value.unsigned_abs() / 100);
        self.put_first([b'.', digit(hundredths / 10), digit(hundredths)], if hundredths == 0 { 0 } else { 3 });
        self.put(" ")
    }

    pub fn hex(&mut self, value: u16) {
        self.0.extend_from_slice(&[12, 8, 4, 0].map(|shift| b"0123456789ABCDEF"[usize::from(value >> shift & 15)]));
    }

    fn in_string(&mut self, byte: u8) {
        match byte {
            b'(' | b')' | b'\\' => self.0.extend_from_slice(&[b'\\', byte]),
            b'\r' => _ = self.put("\\r"),
            _ => self.0.push(byte),
        }
    }

    pub fn string(&mut self, text: &str) {
        self.put("(");
        for byte in text.bytes() {
            self.in_string(byte);
        }
        self.put(")");
    }

    /// Within a literal string, which is half as long as a hexadecimal one.
    pub fn glyph(&mut self, id: u16) {
        let bytes = id.to_be_bytes();
        if bytes.iter().any(|byte| matches!(byte, b'(' | b')' | b'\\' | b'\r')) {
            bytes.into_iter().for_each(|byte| self.in_string(byte));
        } else {
            self.0.extend_from_slice(&bytes);
        }
    }

    pub fn colour(&mut self, colour: Colour, operator: &str) {
        for part in colour.0 {
            match (u32::from(part) * 1000 + 127) / 255 {
                0 => self.0.push(b'0'),
                1000 => self.0.push(b'1'),
                mille => self.0.extend([b'.', digit(mille / 100), digit(mille / 10), digit(mille)]),
            }
            self.put(" ");
        }
        self.put(operator).put("\n");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_rounded_to_hundredths_and_kept_in_bounds() {
        assert_eq!([0.0, 0.016, -0.016, 841.89, -1e20].map(fixed), [0, 2, -2, 84_189, -4_000_000]);
    }

    #[test]
    fn numbers_are_spelt_in_hundredths_or_in_points() {
        let mut bytes = Bytes::default();
        for value in [0, -7, 100, 59_528, -12_000_305] {
            bytes.operand(value).points(value);
        }
        assert_eq!(bytes.0, b"0 0 -7 -0.07 100 1 59528 595.28 -12000305 -120003.05 ");
    }
}
