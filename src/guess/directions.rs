//! Words that tell the players how fast to go, where to go on, and how often.

use super::vocabulary::{PACE, is_one_of};

/// Such as `poco rit.`
pub fn changes_pace(text: &str) -> bool {
    text.split(|c: char| !c.is_alphabetic()).any(|word| is_one_of(word, PACE))
}

/// Such as `Fine` or `D.C. al Coda`.
pub fn is_navigation(text: &str) -> bool {
    let letters = text.to_lowercase().replace(['.', ' '], "");
    let has_fine = text.split(|c: char| !c.is_alphabetic()).any(|word| word.eq_ignore_ascii_case("fine"));
    has_fine || ["dc", "ds", "dacapo", "dalsegno", "tocoda"].iter().any(|start| letters.starts_with(start))
}

/// Such as `x2` or `3x`.
pub fn is_count(text: &str) -> bool {
    let number = text.trim_matches(['x', 'X', '×', ' ']);
    number.len() < text.len() && number.parse::<u8>().is_ok()
}

/// A count, or one in parentheses, at the end of a line.
pub fn repeat_count(words: &str) -> Option<&str> {
    words.split_whitespace().next_back().filter(|last| is_count(last.trim_matches(['(', ')'])))
}
