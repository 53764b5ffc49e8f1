//! Lengths to a hundredth, which is finer than any screen or printer.

use std::fmt::{self, Display};
use std::ops::Sub;

use crate::frame::Point;

/// Whole numbers are quick to print, and relative moves cannot drift.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Hundredths(i32);

pub fn rounded(value: f32) -> Hundredths {
    Hundredths((value * 100.0).round() as i32)
}

impl Hundredths {
    pub fn value(self) -> f32 {
        self.0 as f32 / 100.0
    }

    fn push_to(self, text: &mut String) {
        let size = self.0.unsigned_abs();
        if self.0 < 0 {
            text.push('-');
        }
        push_digits(size / 100, text);
        match size % 100 {
            0 => {}
            fraction if fraction % 10 == 0 => text.extend(['.', last_digit(fraction / 10)]),
            fraction => text.extend(['.', last_digit(fraction / 10), last_digit(fraction)]),
        }
    }
}

fn last_digit(number: u32) -> char {
    char::from(b'0' + (number % 10) as u8)
}

fn push_digits(number: u32, text: &mut String) {
    if number >= 10 {
        push_digits(number / 10, text);
    }
    text.push(last_digit(number));
}

impl Display for Hundredths {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.push_to(&mut text);
        f.write_str(&text)
    }
}

#[derive(Clone, Copy, Default)]
pub struct Pair([Hundredths; 2]);

pub fn pair(at: Point) -> Pair {
    Pair([at.x, at.y].map(rounded))
}

/// One step of a path. A page has some ten thousand, for which `format!` is too slow.
pub fn push_step(steps: &mut String, command: char, points: impl IntoIterator<Item = Pair>) {
    steps.push(command);
    push_points(steps, points);
}

fn push_points(text: &mut String, points: impl IntoIterator<Item = Pair>) {
    for (index, number) in points.into_iter().flat_map(|point| point.0).enumerate() {
        if index > 0 {
            text.push(' ');
        }
        number.push_to(text);
    }
}

impl Sub for Pair {
    type Output = Pair;

    fn sub(self, other: Pair) -> Pair {
        Pair([0, 1].map(|axis| Hundredths(self.0[axis].0.saturating_sub(other.0[axis].0))))
    }
}

impl Display for Pair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        push_points(&mut text, [*self]);
        f.write_str(&text)
    }
}

#[test]
fn numbers_have_no_needless_digits() {
    let written = [3.0, 3.5, 3.05, -0.5, -0.004, 119.996].map(|value| rounded(value).to_string());
    assert_eq!(written, ["3", "3.5", "3.05", "-0.5", "0", "120"]);
}
