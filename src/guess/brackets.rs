//! Chords that have lost one of their brackets.

use std::ops::Range;

use super::rows::is_chord;
use super::vocabulary::{WORDS_FIRST, is_one_of};

const LONGEST_CHORD: usize = 16;

fn is_plain_chord(name: &str) -> bool {
    name.len() <= LONGEST_CHORD && is_chord(name) && !is_one_of(name, WORDS_FIRST)
}

fn ends_in_brace(text: &str) -> bool {
    text.split_once('}').is_some_and(|(name, _)| is_plain_chord(name))
}

/// Each `[C `, `[C}`, `{C]` or ` C]` in a line, with the chord in it.
pub fn half_bracketed_chords(line: &str) -> Vec<(Range<usize>, &str)> {
    let mut found = Vec::new();
    let mut brackets = line.match_indices(['[', ']']).peekable();
    // Where the text after the last bracket starts.
    let mut from = 0;
    while let Some((at, bracket)) = brackets.next() {
        if bracket == "]" {
            let before = &line[from..at];
            let name = before.rsplit([' ', '\t', '-', '{']).next().unwrap_or_default();
            let start = at - name.len();
            if is_plain_chord(name) {
                found.push((start - usize::from(line[from..start].ends_with('{'))..at + 1, name));
            }
            from = at + 1;
        } else if let Some((close, _)) =
            brackets.next_if(|(close, next)| *next == "]" && !ends_in_brace(&line[at + 1..*close]))
        {
            from = close + 1;
        } else {
            let after = &line[at + 1..brackets.peek().map_or(line.len(), |(next, _)| *next)];
            let name = after.split([' ', '\t', '}']).next().unwrap_or_default();
            let end = at + 1 + name.len();
            if is_plain_chord(name) {
                found.push((at..end + usize::from(line[end..].starts_with('}')), name));
            }
            from = found.last().map_or(0, |(range, _)| range.end).max(at + 1);
        }
    }
    found
}
