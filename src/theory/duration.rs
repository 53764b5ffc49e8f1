//! Exact note lengths and points in time.

use std::ops::{Add, AddAssign, Sub};

/// A length of time in ticks. A whole note divides evenly by 1024, 27, 5, 7, 11 and 13, so tuplets stay exact.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Duration(i64);

/// How a duration is written: a head, flags and dots.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct NoteValue {
    /// -2 longa, -1 breve, 0 whole, 1 half, 2 quarter, … 7 for a 128th.
    pub halvings: i8,
    pub dots: u8,
}

impl NoteValue {
    pub fn flags(self) -> u8 {
        (self.halvings - 2).max(0) as u8
    }

    pub fn has_stem(self) -> bool {
        self.halvings >= 1 || self.halvings == -2
    }

    pub fn duration(self) -> Duration {
        let plain = (4 * Duration::WHOLE.0) >> (self.halvings + 2);
        Duration(2 * plain - (plain >> self.dots))
    }
}

impl Duration {
    pub const ZERO: Duration = Duration(0);
    pub const WHOLE: Duration = Duration(1024 * 27 * 5 * 7 * 11 * 13);
    /// A 128th.
    pub const SHORTEST: Duration = Duration(Duration::WHOLE.0 / 128);
    /// Longer than any tune within the limits, and far from overflowing when such lengths are added up.
    const LONGEST: i128 = Duration::WHOLE.0 as i128 * 50_000;

    pub fn new(numerator: u32, denominator: u32) -> Duration {
        Duration::WHOLE.scaled(numerator, denominator)
    }

    /// Never shrinks a length to nothing, so that every note moves time on.
    pub fn scaled(self, numerator: u32, denominator: u32) -> Duration {
        if numerator == denominator {
            return self;
        }
        let exact = i128::from(self.0) * i128::from(numerator) / i128::from(denominator.max(1));
        Duration(exact.clamp(i128::from(self.0.min(1)), Duration::LONGEST) as i64)
    }

    pub fn wholes(self) -> f32 {
        self.0 as f32 / Duration::WHOLE.0 as f32
    }

    pub fn is_multiple_of(self, unit: Duration) -> bool {
        unit.0 != 0 && self.0 % unit.0 == 0
    }

    /// What is left over after whole units.
    pub fn remainder(self, unit: Duration) -> Duration {
        Duration(self.0.checked_rem(unit.0).unwrap_or(self.0))
    }

    /// The longest written value that is not longer than this, or else a 128th.
    pub fn value(self) -> NoteValue {
        let plain = |halvings: i8| NoteValue { halvings, dots: 0 };
        let mut value = (-2..7).map(plain).find(|value| value.duration() <= self).unwrap_or(plain(7));
        while value.dots < 3 && (NoteValue { dots: value.dots + 1, ..value }).duration() <= self {
            value.dots += 1;
        }
        value
    }

    /// As a fraction of a whole note in lowest terms.
    pub fn fraction(self) -> (i64, i64) {
        let (mut a, mut b) = (self.0.abs(), Duration::WHOLE.0);
        while b != 0 {
            (a, b) = (b, a % b);
        }
        (self.0 / a, Duration::WHOLE.0 / a)
    }
}

impl std::fmt::Display for Duration {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let (numerator, denominator) = self.fraction();
        write!(f, "{numerator}/{denominator}")
    }
}

impl Add for Duration {
    type Output = Duration;
    fn add(self, other: Duration) -> Duration {
        Duration(self.0 + other.0)
    }
}

impl AddAssign for Duration {
    fn add_assign(&mut self, other: Duration) {
        self.0 += other.0;
    }
}

impl Sub for Duration {
    type Output = Duration;
    fn sub(self, other: Duration) -> Duration {
        Duration(self.0 - other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_get_their_heads_and_dots() {
        for (n, d, halvings, dots) in [(2, 1, -1, 0), (3, 16, 3, 1), (7, 16, 2, 2), (15, 16, 1, 3), (1, 128, 7, 0)] {
            assert_eq!(Duration::new(n, d).value(), NoteValue { halvings, dots });
            assert_eq!(Duration::new(n, d).value().duration(), Duration::new(n, d));
        }
    }

    #[test]
    fn tuplets_add_up_exactly() {
        let seventh = Duration::new(1, 16).scaled(4, 7);
        assert_eq!((0..7).fold(Duration::ZERO, |sum, _| sum + seventh), Duration::new(1, 4));
    }
}
