//! The line of source that a diagnostic is about.

use std::ops::Range;

use super::place::Place;
use super::wording::printable;

/// A line may be a whole file long, so only so many characters are kept before the span, and of the span and after it.
const BEFORE: usize = 50;
const LONGEST: usize = 120;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Snippet {
    /// Safe for a terminal.
    pub text: String,
    /// The bytes of `text` to underline.
    pub marked: Range<usize>,
    /// The same as columns of the whole line.
    pub columns: Range<u32>,
}

/// The bytes of the line that a place covers. Of a whole line, that is the part which the message quotes.
fn span(line: &str, place: Place, message: &str) -> Range<usize> {
    let after = |from: usize, characters: usize| {
        line[from..].char_indices().nth(characters).map_or(line.len(), |(at, _)| from + at)
    };
    let start = after(0, place.column.saturating_sub(1) as usize);
    if place.length > 0 {
        return start..after(start, place.length as usize);
    }
    let rest = &line[start..];
    let quoted = message.split('`').nth(1).filter(|quoted| !quoted.is_empty());
    let stands_alone = |&(at, found): &(usize, &str)| {
        !rest[..at].ends_with(char::is_alphanumeric) && !rest[at + found.len()..].starts_with(char::is_alphanumeric)
    };
    let found = quoted.and_then(|quoted| rest.match_indices(quoted).find(stands_alone));
    let (at, text) = found.unwrap_or((rest.len() - rest.trim_start().len(), rest.trim()));
    start + at..start + at + text.len()
}

impl Snippet {
    pub fn new(line: &str, place: Place, message: &str) -> Snippet {
        let span = span(line, place, message);
        let first_column = line[..span.start].chars().count() as u32 + 1;
        let from = line[..span.start].char_indices().nth_back(BEFORE).map_or(0, |(at, _)| at);
        let to = line[span.start..].char_indices().nth(LONGEST).map_or(line.len(), |(at, _)| span.start + at);
        let shown = |bytes: Range<usize>| printable(&line[bytes].replace('\t', " "));
        let mut text = if from > 0 { "…".to_owned() } else { String::new() };
        text += &shown(from..span.start);
        let start = text.len();
        text += &shown(span.start..span.end.min(to));
        let marked = start..text.len();
        text += &shown(span.end.min(to)..to);
        text.extend((to < line.len()).then_some('…'));
        Snippet { text, marked, columns: first_column..first_column + line[span].chars().count() as u32 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marked(line: &str, place: Place, message: &str) -> (String, Range<u32>) {
        let snippet = Snippet::new(line, place, message);
        (snippet.text[snippet.marked].into(), snippet.columns)
    }

    #[test]
    fn columns_count_characters() {
        assert_eq!(marked("éé [Hx] b", Place { line: 1, column: 4, length: 4 }, ""), ("[Hx]".into(), 4..8));
    }

    #[test]
    fn of_a_whole_line_the_quoted_word_is_marked() {
        assert_eq!(marked("Good G", Place::line(1), "`G` looks like a chord"), ("G".into(), 6..7));
        assert_eq!(marked("  {soc} ", Place::line(1), "it is not closed"), ("{soc}".into(), 3..8));
    }

    #[test]
    fn a_long_line_is_cut_around_the_span_and_made_safe() {
        let line = format!("{}\x1b{}", "a".repeat(5000), "b".repeat(5000));
        let snippet = Snippet::new(&line, Place { line: 1, column: 5001, length: 1 }, "");
        assert_eq!(&snippet.text[snippet.marked], "\\u{1b}");
        assert!(snippet.text.len() < 200 && snippet.text.starts_with('…') && snippet.text.ends_with('…'));
    }
}
