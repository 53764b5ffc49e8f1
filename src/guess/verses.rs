//! Verse numbers as they are typed, and lines of text as stanzas.

use super::labels::section_kind;
use crate::song::{SectionKind, Text};

/// The zeros of the digits that songs are numbered in: Arabic, Persian, the Indic scripts, Thai, Lao, Burmese, Khmer
/// and full width.
const ZEROS: [u32; 17] = [
    0x30, 0x660, 0x6f0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66, 0xe50, 0xed0, 0x1040, 0x17e0,
    0xff10,
];
const MOST_DIGITS: usize = 5;

fn digit(c: char) -> Option<u32> {
    ZEROS.iter().find_map(|zero| u32::from(c).checked_sub(*zero).filter(|value| *value < 10))
}

/// The number that a text starts with, in any script, and the rest.
pub fn number(text: &str) -> Option<(u32, &str)> {
    let (digits, rest) = text.split_at(text.find(|c: char| digit(c).is_none()).unwrap_or(text.len()));
    let value = || digits.chars().filter_map(digit).fold(0, |sum, digit| 10 * sum + digit);
    (1..=MOST_DIGITS).contains(&digits.chars().count()).then(|| (value(), rest))
}

/// The number in `2. Trim`, `2) Trim`, `(2) Trim`, `2/5 Trim` or `2` alone, and where the words start.
pub fn verse_number(line: &str) -> Option<(u32, usize)> {
    const HIGHEST: u32 = 200;
    let text = line.trim_start();
    let (value, rest) = number(text.strip_prefix('(').unwrap_or(text))?;
    let of_all = rest.strip_prefix('/').and_then(number).filter(|(all, _)| *all >= value);
    let words = of_all.map_or(rest, |(_, after)| after).trim_start_matches(['.', ')', ':', '।']);
    let is_marked = words.len() < rest.len() || rest.trim().is_empty() || rest.starts_with('\t');
    let is_number = is_marked && number(words).is_none() && (1..=HIGHEST).contains(&value);
    is_number.then(|| (value, line.len() - words.trim_start().len()))
}

/// The number in a label such as `Verse 2`; `None` if it says more.
pub fn verse_label(label: &str) -> Option<Option<u32>> {
    let label = label.trim().trim_end_matches([':', '.']);
    let name = label.trim_end_matches(|c: char| digit(c).is_some());
    let is_bare = name.trim().chars().all(char::is_alphabetic) && section_kind(name) == Some(SectionKind::Verse);
    (is_bare || name.is_empty()).then(|| number(&label[name.len()..]).map(|(value, _)| value))
}

/// A verse or refrain of the words under a tune.
#[derive(Debug, Clone, Default)]
pub struct Stanza {
    pub number: Option<u32>,
    /// `Refrain`, as it is typed. Without lines it is a cue.
    pub refrain: Option<Text>,
    pub lines: Vec<Text>,
}

/// The label, and where any words after it start.
fn refrain_label(line: &str) -> Option<(&str, usize)> {
    let label = line.split_inclusive(':').next()?;
    let is_refrain = label.split_whitespace().count() <= 2 && section_kind(label) == Some(SectionKind::Chorus);
    is_refrain.then(|| (label.trim(), line.len() - line[label.len()..].trim_start().len()))
}

/// A stanza ends at an empty line, and before a number or a label.
pub fn stanzas(lines: &[Text]) -> Vec<Stanza> {
    let mut stanzas: Vec<Stanza> = Vec::new();
    let mut is_open = false;
    for line in lines {
        let mut start = line.plain.len() - line.plain.trim_start().len();
        if line.is_blank() {
            is_open &= stanzas.last().is_some_and(|last| last.lines.is_empty() && last.number.is_some());
            continue;
        } else if let Some((number, words)) = verse_number(&line.plain) {
            stanzas.push(Stanza { number: Some(number), ..Stanza::default() });
            start = words;
        } else if let Some(Some(number)) = verse_label(&line.plain) {
            stanzas.push(Stanza { number: Some(number), ..Stanza::default() });
            start = line.plain.len();
        } else if let Some((label, words)) = refrain_label(&line.plain) {
            stanzas.push(Stanza { refrain: Some(line.reworded(label)), ..Stanza::default() });
            start = words;
        } else if !is_open {
            stanzas.push(Stanza::default());
        }
        is_open = true;
        if let Some(last) = stanzas.last_mut().filter(|_| start < line.plain.len()) {
            last.lines.push(line.slice(start..line.plain.len()));
        }
    }
    stanzas
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn verse_numbers_come_in_many_spellings_and_digits() {
        for typed in ["2. Trim", "2) Trim", "(2) Trim", " 2.\tTrim", "२. Trim", "2.Trim", "2/5 Trim"] {
            assert_eq!(verse_number(typed).map(|(number, at)| (number, &typed[at..])), Some((2, "Trim")), "{typed}");
        }
        for words in ["10,000 reasons", "3:16 says", "1999. A year", "2 by 2"] {
            assert_eq!(verse_number(words), None, "{words}");
        }
    }
}
