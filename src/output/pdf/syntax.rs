//! Numbers, strings and colours as a content stream spells them.

use crate::colour::Colour;

/// Hundredths of a point. Whole numbers are quick to print, and relative moves cannot drift.
pub type Fixed = i32;

pub fn fixed(value: f32) -> Fixed {
    // Far off any paper, and small enough for differences not to overflow.
    let hundredths = (value * 100.0).clamp(-1e8, 1e8);
    (hundredths + 0.5f32.copysign(hundredths)) as Fixed
}

/// The last decimal digit, in ASCII.
fn digit(value: u32) -> u64 {
    u64::from(value % 10) + u64::from(b'0')
}

#[derive(Default)]
pub struct Bytes(pub Vec<u8>);

impl Bytes {
    pub fn put(&mut self, text: &str) -> &mut Self {
        self.0.extend_from_slice(text.as_bytes());
        self
    }

    /// Adds the first `length` bytes of `packed`, lowest first. One store of a fixed size beats a push for each.
    fn put_packed(&mut self, packed: u64, length: usize) {
        let end = self.0.len() + length;
        self.0.extend_from_slice(&packed.to_le_bytes());
        self.0.truncate(end);
    }

    /// At most eight digits.
    fn digits(&mut self, is_negative: bool, mut value: u32) {
        if is_negative {
            self.0.push(b'-');
        }
        let (mut packed, mut length) = (0, 0);
        while length == 0 || value > 0 && length < 8 {
            (packed, length, value) = (packed << 8 | digit(value), length + 1, value / 10);
        }
        self.put_packed(packed, length);
    }

    pub fn whole(&mut self, value: i32) -> &mut Self {
        self.digits(value < 0, value.unsigned_abs());
        self
    }

    pub fn number(&mut self, value: Fixed) -> &mut Self {
        let (whole, fraction) = (value.unsigned_abs() / 100, value.unsigned_abs() % 100);
        self.digits(value < 0, whole);
        let length = usize::from(fraction != 0) * 2 + usize::from(fraction % 10 != 0);
        self.put_packed(u64::from(b'.') | digit(fraction / 10) << 8 | digit(fraction) << 16, length);
        self.put(" ")
    }

    pub fn pair(&mut self, (x, y): (Fixed, Fixed)) -> &mut Self {
        self.number(x).number(y)
    }

    pub fn hex(&mut self, value: u16) {
        self.0.extend_from_slice(&[12, 8, 4, 0].map(|shift| b"0123456789ABCDEF"[usize::from(value >> shift & 15)]));
    }

    /// Within a literal string, which is half as long as a hexadecimal one.
    pub fn glyph(&mut self, id: u16) {
        for byte in id.to_be_bytes() {
            match byte {
                b'(' | b')' | b'\\' => self.0.extend_from_slice(&[b'\\', byte]),
                b'\r' => _ = self.put("\\r"),
                _ => self.0.push(byte),
            }
        }
    }

    pub fn colour(&mut self, colour: Colour, operator: &str) {
        for part in colour.0 {
            match (u32::from(part) * 1000 + 127) / 255 {
                0 => self.put_packed(digit(0), 1),
                1000 => self.put_packed(digit(1), 1),
                mille => self.put_packed(
                    u64::from(b'.') | digit(mille / 100) << 8 | digit(mille / 10) << 16 | digit(mille) << 24,
                    4,
                ),
            }
            self.put(" ");
        }
        self.put(operator).put("\n");
    }
}
