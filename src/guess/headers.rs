//! Whether a line such as `Key: D` is about the song or is sung in it.

use crate::song::field_name;
use crate::theory::key::Key;
use crate::theory::notation::Notation;

/// Fields that say how the song is played. They show in the heading, or where they stand.
const FACTS: [&str; 5] = ["key", "capo", "time", "tempo", "tuning"];
/// Fields that are kept for indexes and selecting, and are not printed with the song.
const UNPRINTED: [&str; 10] = [
    "sorttitle",
    "sortartist",
    "original_key",
    "duration",
    "theme",
    "keywords",
    "book",
    "number",
    "language",
    "rhythm",
];
const CAPO: [&str; 6] = ["capo", "kapo", "capodastre", "capotasto", "capotraste", "cejilla"];
const LONGEST_NAME: usize = 30;
const MOST_NAME_WORDS: usize = 3;

/// What is known about the lines around a possible header.
#[derive(Debug, Clone, Copy)]
pub struct Surroundings {
    /// The song gives its title or other metadata in braces.
    pub has_directives: bool,
    /// No words or section have come yet.
    pub is_opening: bool,
    /// A title or header stands in the same stanza.
    pub is_among_headers: bool,
    /// Words follow at once, without an empty line or a label.
    pub runs_into_words: bool,
}

#[derive(Debug, PartialEq)]
pub enum Header<'a> {
    Field(&'static str, &'a str),
    /// A name without a value.
    Empty,
    /// Not understood, and so printed as it stands.
    Remark,
}

/// The name and the value of a line that is shaped like a header.
pub fn name_and_value(line: &str) -> Option<(&str, &str)> {
    let (name, value) = line.split_once(':')?;
    let is_name = name.starts_with(char::is_alphabetic)
        && name.len() <= LONGEST_NAME
        && name.split_whitespace().count() <= MOST_NAME_WORDS
        && !name.contains(['[', '{', '|']);
    is_name.then_some((name.trim(), value.trim()))
}

fn field(name: &str) -> Option<&'static str> {
    // `Tag:` starts a section, and an order of sections is for the players to see.
    field_name(&name.to_lowercase().replace(' ', "_")).filter(|field| !matches!(*field, "tag" | "flow"))
}

pub fn is_known_header(line: &str) -> bool {
    name_and_value(line).is_some_and(|(name, value)| field(name).is_some() && !is_phrase(value))
}

/// Whether a value reads like words that are sung, rather than like a name or a list.
fn is_phrase(value: &str) -> bool {
    let small = value.split_whitespace().filter(|word| word.starts_with(char::is_lowercase)).count();
    let is_list = value.contains(',') && value.split(',').all(|item| item.split_whitespace().count() == 1);
    small > 1 && 2 * small > value.split_whitespace().count() && !is_list && !value.contains(char::is_numeric)
}

pub fn is_key(text: &str) -> bool {
    let text = text.trim_matches(['[', ']']);
    // A mode is known by its first three letters, which many a word shares.
    let is_short = text.split_whitespace().count() <= 2;
    let parses = |notation: Notation| Key::parse(text, notation).is_some();
    is_short && [Notation::English, Notation::German, Notation::Neolatin].into_iter().any(parses)
}

/// The fret in `2`, `2nd fret`, `on fret 2`, `II` or `none`.
pub fn capo_fret(text: &str) -> Option<u8> {
    const NUMERALS: [&str; 12] = ["i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii"];
    const ORDINALS: [&str; 7] = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh"];
    const AROUND: [&str; 18] = [
        "on", "at", "the", "fret", "fr", "capo", "position", "im", "bund", "en", "el", "traste", "la", "case", "na",
        "casa", "al", "tasto",
    ];
    const HIGHEST: u8 = 24;
    let text = text.to_lowercase();
    let mut words =
        text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty() && !AROUND.contains(word));
    let word = words.next().filter(|_| words.next().is_none())?;
    let counted = |names: &[&str]| names.iter().position(|name| *name == word).map(|index| index as u8 + 1);
    let number = ["st", "nd", "rd", "th", "ª", "º"].iter().find_map(|ending| word.strip_suffix(ending)).unwrap_or(word);
    let fret = number.parse().ok().or_else(|| counted(&NUMERALS)).or_else(|| counted(&ORDINALS));
    fret.or(matches!(word, "no" | "none").then_some(0)).filter(|fret| *fret <= HIGHEST)
}

/// Whether a remark speaks of a capo on some fret.
pub fn mentions_capo(text: &str) -> bool {
    let text = text.to_lowercase();
    let mut after = text.split(|c: char| !c.is_alphanumeric()).skip_while(|word| !CAPO.contains(word)).skip(1);
    after.any(|word| word.starts_with(|c: char| matches!(c, '1'..='9')))
}

/// Whether a value can only be what the field takes.
fn is_plainly(field: &str, value: &str) -> bool {
    let is_number = |text: &str| text.trim().parse::<u16>().is_ok();
    let first = value.split_whitespace().next().unwrap_or_default();
    match field {
        "key" | "original_key" => is_key(value),
        "capo" => capo_fret(value).is_some(),
        "time" => value.split_once('/').is_some_and(|(beats, unit)| is_number(beats) && is_number(unit)),
        "tempo" => is_number(first.trim_end_matches(char::is_alphabetic)) && value.split_whitespace().count() <= 2,
        _ => false,
    }
}

/// `Capo 2`, `(Key of G)` or `Time: 3/4`, which mean the same wherever they stand.
pub fn fact(line: &str) -> Option<(&'static str, &str)> {
    const LONGEST: usize = 30;
    let line = Some(line).filter(|line| line.len() <= LONGEST)?;
    let line = line.strip_prefix(['(', '[']).and_then(|inner| inner.strip_suffix([')', ']'])).unwrap_or(line);
    let (name, value) = line.split_at(line.find(|c: char| !c.is_alphabetic())?);
    let value = value.trim_start_matches([':', '=', '-', ' ', '\t']);
    let field = match &*name.to_lowercase() {
        name if CAPO.contains(&name) => "capo",
        "tonart" | "tono" | "tom" if line.contains(':') => "key",
        name => field(name).filter(|field| FACTS.contains(field))?,
    };
    let value = value.strip_prefix("of ").filter(|_| field == "key").unwrap_or(value);
    is_plainly(field, value).then_some((field, value))
}

/// Several facts on one line, as in `Key - G | Tempo - 72` or `Key: G  Capo: 2`.
pub fn facts(line: &str) -> Option<Vec<(&'static str, &str)>> {
    let parts = line.split(['|', ',', ';', '\t']).flat_map(|part| part.split("  "));
    parts
        .map(str::trim)
        .filter(|part| !part.is_empty())
        .map(fact)
        .collect::<Option<Vec<_>>>()
        .filter(|all| !all.is_empty())
}

/// `Words and Music by …`, and its kin.
pub fn credit(line: &str) -> Option<(&'static str, &str)> {
    const CREDITS: [(&str, &str); 5] = [
        ("words and music", "author"),
        ("words & music", "author"),
        ("words", "lyricist"),
        ("lyrics", "lyricist"),
        ("music", "composer"),
    ];
    let (part, name) = line.split_once(" by ").filter(|(_, name)| name.starts_with(char::is_uppercase))?;
    let (_, field) = CREDITS.iter().find(|(known, _)| known.eq_ignore_ascii_case(part))?;
    (!name.contains('[')).then_some((field, name))
}

pub fn header(line: &str, around: Surroundings) -> Option<Header<'_>> {
    if let Some((field, name)) = credit(line).filter(|_| around.is_opening && !around.has_directives) {
        return Some(Header::Field(field, name));
    }
    let (name, value) = name_and_value(line).filter(|_| around.is_opening)?;
    let field = field(name);
    if let Some(field) = field.filter(|field| is_plainly(field, value)) {
        return Some(Header::Field(field, value));
    }
    let is_header_block = around.is_among_headers && !around.has_directives;
    let is_sung = is_phrase(value) || value.contains('[');
    let is_note = matches!(&*name.to_lowercase(), "notes" | "note" | "flow") && !around.has_directives;
    let is_field = match field {
        _ if value.is_empty() => {
            let is_skipped = !around.has_directives && !around.runs_into_words && (field.is_some() || is_note);
            return is_skipped.then_some(Header::Empty);
        }
        None => false,
        Some("title") => !around.has_directives && !value.contains('['),
        Some(field) if UNPRINTED.contains(&field) => !around.has_directives && !is_sung && !around.runs_into_words,
        Some(field) if FACTS.contains(&field) => !is_sung && (!around.has_directives || field == "tuning"),
        Some(_) => !is_sung || is_header_block && !value.contains('['),
    };
    match field {
        Some(field) if is_field => Some(Header::Field(field, value)),
        _ => (is_note || is_header_block && !value.contains('[')).then_some(Header::Remark),
    }
}

/// The title and the artist in the first line of a page from a chord site: `Title Chords by Artist`.
pub fn title_and_artist(line: &str) -> Option<(&str, &str)> {
    let separators = [" Chords by ", " chords by ", " Tab by ", " tab by ", " Ukulele by "];
    separators.iter().find_map(|separator| line.split_once(separator))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_capo_is_read_in_the_ways_that_players_write_it() {
        for line in [
            "Capo 3",
            "capo: 3rd fret",
            "(Capo III)",
            "Capo on the third fret",
            "CAPO - 3",
            "Capo3",
            "Capotraste na 3ª casa",
            "Capotasto al 3° tasto",
        ] {
            assert_eq!(fact(line).map(|(field, value)| (field, capo_fret(value))), Some(("capo", Some(3))), "{line}");
        }
        for line in ["Capo 3 for the record", "Capo di tutti", "Time after time", "Key to my heart"] {
            assert_eq!(fact(line), None, "{line}");
        }
    }
}
