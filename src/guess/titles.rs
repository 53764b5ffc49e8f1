//! Numbers that are typed into titles.

use std::ops::Range;

use super::verses::number;

/// What a song is called before its number.
const SERIES: [&str; 16] = [
    "hymn",
    "song",
    "chorus",
    "bhajan",
    "भजन",
    "कोरस",
    "lied",
    "gezang",
    "himno",
    "hino",
    "cantique",
    "chant",
    "ének",
    "pieśń",
    "no",
    "nr",
];

#[derive(Debug, PartialEq)]
pub struct NumberedTitle<'a> {
    /// In Arabic digits, without leading zeros.
    pub number: String,
    /// `Hymn` in `Hymn 12: Lamp`.
    pub series: Option<&'a str>,
    pub title: Range<usize>,
    /// Nothing sets the number off, so it may be a word of the title, as in `500 Miles`.
    pub is_bare: bool,
}

/// `013a. Lamp`, `13 - Lamp`, `#13 Lamp` or `Hymn 13 (Lamp)`.
pub fn numbered_title(typed: &str) -> Option<NumberedTitle<'_>> {
    let (lead, digits) = typed.split_at(typed.find(char::is_numeric)?);
    let word = lead.trim_end_matches([' ', '.', '#']);
    if !word.is_empty() && !SERIES.contains(&&*word.to_lowercase()) {
        return None;
    }
    let (value, rest) = number(digits)?;
    let after = rest.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let letter = Some(&rest[..rest.len() - after.len()]).filter(|letter| letter.len() <= 1)?;
    let words = after.trim_start_matches([' ', '.', ')', ':', '-', '–', '—', '_', '।']);
    let gap = &after[..after.len() - words.len()];
    // `05.04 Florian` is a date, and `7-Up` a word.
    let is_joined = words.starts_with(char::is_numeric) && !gap.contains(' ') || gap == "-";
    let enclosed = words.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).filter(|_| !word.is_empty());
    if is_joined || gap.is_empty() && enclosed.is_none() || !words.contains(char::is_alphabetic) {
        return None;
    }
    let margin = usize::from(enclosed.is_some());
    Some(NumberedTitle {
        number: format!("{value}{letter}"),
        series: Some(word).filter(|word| word.chars().count() > "no".len()),
        title: typed.len() - words.len() + margin..typed.len() - margin,
        is_bare: lead.is_empty() && gap.trim().is_empty() && !digits.starts_with('0'),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_parted_from_titles() {
        for typed in
            ["013. Lamp", "13) Lamp", "13 - Lamp", "#13 Lamp", "013 Lamp", "१३. Lamp", "Hymn 13(Lamp)", "No. 13 Lamp"]
        {
            let found = numbered_title(typed).unwrap();
            assert_eq!((&*found.number, &typed[found.title], found.is_bare), ("13", "Lamp", false), "{typed}");
        }
        assert!(numbered_title("500 Miles").unwrap().is_bare);
        for typed in
            ["10,000 Reasons", "Psalm 23 (The Lord)", "05.04 Florian", "4th of July", "1999", "3:16 Love", "Song 2"]
        {
            assert_eq!(numbered_title(typed), None, "{typed}");
        }
    }
}
