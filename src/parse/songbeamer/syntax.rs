//! The grammar, and what SongBeamer keeps in Base64.

use std::collections::BTreeMap;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

#[derive(pest_derive::Parser)]
#[grammar = "parse/songbeamer/grammar.pest"]
struct Grammar;

pub fn tokens(rule: Rule, text: &str) -> impl Iterator<Item = pest::iterators::Pair<'_, Rule>> {
    crate::parse::tokens::<Grammar, _>(rule, text)
}

pub fn decode(encoded: &str) -> Option<String> {
    let config = GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent);
    let bytes = GeneralPurpose::new(&base64::alphabet::STANDARD, config).decode(encoded.trim()).ok()?;
    Some(String::from_utf8(bytes).unwrap_or_else(|error| encoding_rs::WINDOWS_1252.decode(error.as_bytes()).0.into()))
}

/// `<` is a flat, and `B=` the B natural that Germans call H.
pub fn note_names(stored: &str) -> String {
    stored.replace('<', "b").replace('=', "")
}

/// By line, counted from the first slide: each chord with the letter it stands over.
pub type Chords = BTreeMap<i64, Vec<(f32, String)>>;

/// `None` if they are damaged.
pub fn chords(encoded: &str) -> Option<Chords> {
    let mut chords = Chords::new();
    for entry in decode(encoded)?.split(['\r', '\n']).filter(|entry| !entry.is_empty()) {
        let [column, row, name] = tokens(Rule::chord, entry).map(|part| part.as_str()).collect::<Vec<_>>()[..] else {
            return None;
        };
        chords.entry(row.parse().ok()?).or_default().push((column.parse().ok()?, note_names(name)));
    }
    for row in chords.values_mut() {
        row.sort_by(|a, b| a.0.total_cmp(&b.0));
    }
    Some(chords)
}
