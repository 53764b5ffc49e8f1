//! `--select`: conditions on a song's fields.

use std::collections::BTreeSet;

use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::song::Song;
use crate::theory::key::Key;
use crate::theory::notation::Notation;

/// Holds if any value of the field matches any of the alternatives.
struct Condition {
    field: String,
    alternatives: Vec<String>,
    negated: bool,
}

impl Condition {
    fn values<'a>(&'a self, song: &'a Song, number: &'a str) -> Vec<&'a str> {
        let meta = &song.meta;
        match &*self.field {
            "number" => vec![number],
            "title" => meta.titles.iter().map(|title| &*title.text.plain).collect(),
            "author" => meta.authors().collect(),
            "theme" => meta.themes().collect(),
            "language" => meta.language.as_deref().into_iter().collect(),
            field => meta.all(field).collect(),
        }
    }

    fn holds(&self, song: &Song, number: &str) -> bool {
        let is_wanted = |value: &str| self.alternatives.iter().any(|wanted| matches(&self.field, value, wanted));
        self.values(song, number).into_iter().any(is_wanted) != self.negated
    }
}

pub struct Selection(Vec<Condition>);

impl Selection {
    /// Conditions such as `rhythm=jig,reel` or `theme!=Easter`, separated by `;`.
    pub fn parse(text: &str) -> Result<Selection, Diagnostic> {
        let conditions = text.split(';').filter(|condition| !condition.trim().is_empty()).map(|condition| {
            let malformed = || {
                Diagnostic::error(
                    Code::BadSetting,
                    format!("`{}` is no condition", excerpt(condition)),
                    "write it like rhythm=jig, theme=Advent or number=1-50",
                )
            };
            let (field, values) = condition.split_once('=').ok_or_else(malformed)?;
            let alternatives = values.split([',', '|']).map(|value| value.trim().to_lowercase()).collect();
            Ok(Condition {
                field: field.trim_end_matches('!').trim().to_lowercase(),
                alternatives,
                negated: field.ends_with('!'),
            })
        });
        conditions.collect::<Result<_, _>>().map(Selection)
    }

    pub fn admits(&self, song: &Song, number: &str) -> bool {
        self.0.iter().all(|condition| condition.holds(song, number))
    }

    /// What to do when it admits none of these songs, each with its number.
    pub fn remedy(&self, songs: &[(&Song, String)]) -> String {
        const MOST_NAMED: usize = 8;
        let is_unmet = |condition: &&Condition| !songs.iter().any(|(song, number)| condition.holds(song, number));
        let Some(unmet) = self.0.iter().find(is_unmet) else {
            return "each condition fits some song, but none fits all; leave one out".into();
        };
        let field = excerpt(&unmet.field);
        let values: BTreeSet<&str> = songs.iter().flat_map(|(song, number)| unmet.values(song, number)).collect();
        if values.is_empty() {
            return format!("no song has the field `{field}`; docs/books.md lists the fields");
        }
        let named: Vec<String> = values.iter().take(MOST_NAMED).map(|value| excerpt(value)).collect();
        let more = if values.len() > MOST_NAMED { " and others" } else { "" };
        format!("as `{field}` the songs have {}{more}", named.join(", "))
    }
}

/// Keys match as keys, numbers and ranges as numbers, and anything else as whole words within the value.
fn matches(field: &str, value: &str, wanted: &str) -> bool {
    if let (Some(key), Some(wanted), "key") =
        (Key::parse(value, Notation::English), Key::parse(wanted, Notation::English), field)
    {
        return key == wanted;
    }
    let (low, high) = wanted.split_once('-').unwrap_or((wanted, wanted));
    if let (Ok(low), Ok(high), Some(number)) =
        (low.parse::<u64>(), if high.is_empty() { Ok(u64::MAX) } else { high.parse() }, leading_number(value))
    {
        return (low..=high).contains(&number);
    }
    let value = value.to_lowercase();
    let is_whole = |(at, _): (usize, &str)| {
        !value[..at].ends_with(char::is_alphanumeric) && !value[at + wanted.len()..].starts_with(char::is_alphanumeric)
    };
    value.match_indices(wanted).any(is_whole)
}

/// 153 for `153c`.
pub fn leading_number(text: &str) -> Option<u64> {
    text.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}
