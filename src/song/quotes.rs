//! Typewriter quotes as a typesetter sets them.

use super::Text;

/// Words that start with an apostrophe even at the start of a sentence.
const ELISIONS: [&str; 12] =
    ["tis", "twas", "twere", "twill", "twould", "twixt", "neath", "mid", "gainst", "til", "s", "t"];

/// Whether a single quote before `after` opens a quotation, rather than standing for lost letters.
fn opens_quotation(after: &str) -> bool {
    let word = after.split(|c: char| !c.is_alphanumeric()).next().unwrap_or_default();
    let closes = |(at, _): (usize, &str)| !after[at + 1..].starts_with(char::is_alphanumeric);
    let is_elision = ELISIONS.iter().any(|elision| elision.eq_ignore_ascii_case(word));
    let is_closed = word.chars().count() > 1 && after.match_indices('\'').any(closes);
    !is_elision && (word.starts_with(char::is_uppercase) || is_closed)
}

fn curled(plain: &str, at: usize, c: char) -> char {
    let starts_word = || plain[..at].chars().next_back().is_none_or(|c| c.is_whitespace() || "([\"—–/".contains(c));
    match c {
        '"' if starts_word() && !plain[at + 1..].starts_with(' ') => '“',
        '"' => '”',
        '\'' if starts_word() && opens_quotation(&plain[at + 1..]) => '‘',
        '\'' => '’',
        _ => c,
    }
}

/// `None` if it has no straight quotes.
fn curl(text: &Text) -> Option<Text> {
    text.plain.find(['"', '\''])?;
    let mut result = Text::default();
    for (start, run, look) in text.runs() {
        let run: String = run.char_indices().map(|(at, c)| curled(&text.plain, start + at, c)).collect();
        result.push(&run, look);
    }
    Some(result)
}

impl Text {
    /// With curly quotes; `None` if it has no straight ones.
    pub fn curled(&self) -> Option<Text> {
        curl(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quotes_open_and_close_and_lost_letters_get_an_apostrophe() {
        for (typed, set) in [
            ("O'Neill's \"Fancy\"", "O’Neill’s “Fancy”"),
            ("'Tis the 'last rose' o' summer", "’Tis the ‘last rose’ o’ summer"),
            ("'nly", "’nly"),
            ("rock 'n' roll of '98", "rock ’n’ roll of ’98"),
            ("\"'Come", "“‘Come"),
            ("me!\"", "me!”"),
        ] {
            assert_eq!(curl(&typed.into()).unwrap().plain, set);
        }
    }
}
