//! The grammar, and the values of its smallest tokens.

use pest::iterators::Pair;

use crate::limits;

#[derive(pest_derive::Parser)]
#[grammar = "parse/abc/grammar.pest"]
struct Grammar;

pub fn tokens(rule: Rule, text: &str) -> impl Iterator<Item = Pair<'_, Rule>> {
    crate::parse::tokens::<Grammar, Rule>(rule, text)
}

pub fn unquote(text: &str) -> &str {
    text.strip_prefix('"').map_or(text, |inner| inner.strip_suffix('"').unwrap_or(inner))
}

pub struct WrittenNote<'a> {
    /// In quarter tones.
    pub accidental: Option<i8>,
    /// Its fraction of a semitone was none that has a sign, and was rounded.
    pub is_rounded: bool,
    /// Letters above C0.
    pub step: i16,
    pub length: &'a str,
}

/// Reads an accidental, a letter and octave marks.
pub fn written_note(text: &str) -> Option<WrittenNote<'_>> {
    let signs = text.bytes().take_while(|byte| matches!(byte, b'^' | b'_' | b'=')).count();
    let accidental = text.as_bytes()[..signs]
        .iter()
        .take(2)
        .map(|&sign| i8::from(sign == b'^') - i8::from(sign == b'_'))
        .reduce(|a, b| a + b);
    let fraction =
        text[signs..].split(|c: char| !matches!(c, '/'..='9')).next().filter(|_| signs > 0).unwrap_or_default();
    let (numerator, denominator) = ratio(fraction).unwrap_or((1, 1));
    let quarters = ((4 * numerator + denominator) / (2 * denominator)).clamp(1, 4);
    let accidental = accidental.map(|semitones| (semitones * quarters as i8).clamp(-4, 4));
    let is_rounded = quarters * denominator != 2 * numerator;
    let signs = signs + fraction.len();
    let mut step = match *text.as_bytes().get(signs)? {
        letter @ b'A'..=b'G' => 28 + i16::from((letter - b'A' + 5) % 7),
        letter @ b'a'..=b'g' => 35 + i16::from((letter - b'a' + 5) % 7),
        _ => return None,
    };
    let mut end = signs + 1;
    while let Some(mark @ (b',' | b'\'')) = text.as_bytes().get(end) {
        step = (step + if *mark == b',' { -7 } else { 7 }).clamp(-700, 700);
        end += 1;
    }
    Some(WrittenNote { accidental, is_rounded, step, length: &text[end..] })
}

/// A length such as `3`, `/`, `//` or `3/2` as numerator and denominator; `None` for zero or beyond the limit.
pub fn ratio(text: &str) -> Option<(u32, u32)> {
    if text.is_empty() {
        return Some((1, 1));
    }
    let mut parts = text.split('/');
    let number = |part: &str, default: u32| if part.is_empty() { Some(default) } else { part.parse().ok() };
    let numerator = number(parts.next()?, 1)?;
    let denominator = parts.try_fold(1u32, |product, part| product.checked_mul(number(part, 2)?))?;
    [numerator, denominator].iter().all(|part| (1..=limits::RATIO).contains(part)).then_some((numerator, denominator))
}
