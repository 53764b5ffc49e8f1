//! Lengths in staff spaces, as a type of their own so that they cannot be mixed up with points.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

/// A length in points (1/72 inch).
pub type Pt = f32;

/// A length in staff spaces: 1 is from one staff line to the next.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd)]
pub struct Sp(pub f32);

impl Sp {
    pub const ZERO: Sp = Sp(0.0);
    pub const ONE: Sp = Sp(1.0);
    pub const MIN: Sp = Sp(f32::MIN);
    pub const MAX: Sp = Sp(f32::MAX);

    /// `space` is the size of a staff space.
    pub fn of_points(length: Pt, space: Pt) -> Sp {
        Sp(length / space)
    }

    pub fn in_points(self, space: Pt) -> Pt {
        self.0 * space
    }

    pub fn min(self, other: Sp) -> Sp {
        Sp(self.0.min(other.0))
    }

    pub fn max(self, other: Sp) -> Sp {
        Sp(self.0.max(other.0))
    }

    pub fn clamp(self, least: Sp, most: Sp) -> Sp {
        self.min(most).max(least)
    }

    pub fn abs(self) -> Sp {
        Sp(self.0.abs())
    }

    pub fn half(self) -> Sp {
        self / 2.0
    }

    pub fn midpoint(self, other: Sp) -> Sp {
        (self + other).half()
    }

    pub fn floor(self) -> Sp {
        Sp(self.0.floor())
    }

    pub fn ceil(self) -> Sp {
        Sp(self.0.ceil())
    }

    pub fn round(self) -> Sp {
        Sp(self.0.round())
    }

    pub fn copysign(self, sign: Sp) -> Sp {
        Sp(self.0.copysign(sign.0))
    }

    pub fn total_cmp(&self, other: &Sp) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl Add for Sp {
    type Output = Sp;
    fn add(self, other: Sp) -> Sp {
        Sp(self.0 + other.0)
    }
}

impl AddAssign for Sp {
    fn add_assign(&mut self, other: Sp) {
        self.0 += other.0;
    }
}

impl Sub for Sp {
    type Output = Sp;
    fn sub(self, other: Sp) -> Sp {
        Sp(self.0 - other.0)
    }
}

impl SubAssign for Sp {
    fn sub_assign(&mut self, other: Sp) {
        self.0 -= other.0;
    }
}

impl Neg for Sp {
    type Output = Sp;
    fn neg(self) -> Sp {
        Sp(-self.0)
    }
}

impl Mul<f32> for Sp {
    type Output = Sp;
    fn mul(self, factor: f32) -> Sp {
        Sp(self.0 * factor)
    }
}

impl Mul<Sp> for f32 {
    type Output = Sp;
    fn mul(self, length: Sp) -> Sp {
        Sp(self * length.0)
    }
}

impl Div<f32> for Sp {
    type Output = Sp;
    fn div(self, divisor: f32) -> Sp {
        Sp(self.0 / divisor)
    }
}

impl Div for Sp {
    type Output = f32;
    fn div(self, other: Sp) -> f32 {
        self.0 / other.0
    }
}

impl Sum for Sp {
    fn sum<I: Iterator<Item = Sp>>(lengths: I) -> Sp {
        lengths.fold(Sp::ZERO, Add::add)
    }
}

/// A point on a staff. `y` grows downwards from the middle line.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Spot {
    pub x: Sp,
    pub y: Sp,
}

pub const fn spot(x: Sp, y: Sp) -> Spot {
    Spot { x, y }
}

impl Spot {
    /// The share `along` of the way to `other`.
    pub fn towards(self, other: Spot, along: f32) -> Spot {
        spot(self.x + (other.x - self.x) * along, self.y + (other.y - self.y) * along)
    }

    pub fn distance(self, other: Spot) -> Sp {
        let [across, down] = [other.x - self.x, other.y - self.y].map(|length| length.0);
        Sp((across * across + down * down).sqrt())
    }

    pub fn lowered(self, by: Sp) -> Spot {
        spot(self.x, self.y + by)
    }
}

/// The box around some ink.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Bounds {
    pub left: Sp,
    pub top: Sp,
    pub right: Sp,
    pub bottom: Sp,
}

impl Bounds {
    pub fn width(&self) -> Sp {
        self.right - self.left
    }

    pub fn height(&self) -> Sp {
        self.bottom - self.top
    }

    /// Scaled about its origin, which is then put at `origin`.
    pub fn placed(&self, origin: Spot, scale: f32) -> Bounds {
        Bounds {
            left: origin.x + self.left * scale,
            top: origin.y + self.top * scale,
            right: origin.x + self.right * scale,
            bottom: origin.y + self.bottom * scale,
        }
    }
}
