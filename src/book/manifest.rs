//! `book.toml` as it is written.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde::de::{self, Deserializer, MapAccess, Visitor};
use toml::{Spanned, Table, Value};

use crate::diagnostic::{Code, Diagnostic, Place, nearest};
use crate::style::sheet::{Assignment, assignments, check_format, toml_error};

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Manifest {
    format: Option<Value>,
    title: Option<Value>,
    subtitle: Option<Value>,
    author: Option<Value>,
    language: Option<Value>,
    numbering: Option<Value>,
    first_number: Option<Value>,
    sort: Option<Value>,
    contents: Option<Value>,
    indexes: Option<Value>,
    contents_columns: Option<Value>,
    set_list: Option<Value>,
    index_by: Option<Value>,
    licence: Option<Value>,
    license: Option<Value>,
    acknowledgements: Option<Value>,
    two_sided: Option<Value>,
    song_formatting: Option<Value>,
    pub style: Option<Spanned<String>>,
    settings: Table,
    pub cover: Option<Cover>,
    pub prose: Vec<Prose>,
    pub songs: Vec<Spanned<SongEntry>>,
    pub section: Vec<Section>,
    pub edition: BTreeMap<String, Edition>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Cover {
    pub text: String,
    pub image: Option<Spanned<String>>,
}

#[derive(Debug, Default, Deserialize, PartialEq, Eq)]
#[serde(rename_all = "lowercase")]
pub enum Position {
    #[default]
    Front,
    Back,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Prose {
    pub title: String,
    pub text: String,
    pub file: Option<Spanned<String>>,
    pub position: Position,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Section {
    pub title: String,
    pub text: String,
    pub first_number: Option<u32>,
    pub songs: Vec<Spanned<SongEntry>>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default)]
pub struct Edition {
    pub style: Option<Spanned<String>>,
    subtitle: Option<Value>,
    select: Option<Value>,
    lyrics_only: Option<Value>,
    melody_only: Option<Value>,
    diagrams: Option<Value>,
    chords_only: Option<Value>,
    clef: Option<Value>,
    pitched_in: Option<Value>,
    voice: Option<Value>,
    tab: Option<Value>,
    tab_only: Option<Value>,
    set_list: Option<Value>,
    instrument: Option<Value>,
    transpose: Option<Value>,
    capo: Option<Value>,
    notation: Option<Value>,
    lang: Option<Value>,
    settings: Table,
}

#[derive(Debug, Default, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SongTable {
    /// A file, a folder or a glob. An entry without one is prose.
    pub file: Option<String>,
    pub text: Option<String>,
    pub text_file: Option<String>,
    pub title: Option<String>,
    authors: Option<Value>,
    credits: Option<Value>,
    tempo: Option<Value>,
    duration: Option<Value>,
    #[serde(default)]
    meta: Table,
    /// A number or a title within the file.
    pub tune: Option<Value>,
    /// Those of a set.
    #[serde(default)]
    pub tunes: Vec<SongEntry>,
    /// It is only a name, which in a set may be that of a tune.
    #[serde(skip)]
    pub is_bare: bool,
    pub number: Option<Value>,
    pub note: Option<String>,
    pub style: Option<String>,
    key: Option<Value>,
    transpose: Option<Value>,
    capo: Option<Value>,
    lang: Option<Value>,
    verses: Option<Value>,
    lyrics_only: Option<Value>,
    melody_only: Option<Value>,
    diagrams: Option<Value>,
    chords_only: Option<Value>,
    clef: Option<Value>,
    pitched_in: Option<Value>,
    voice: Option<Value>,
    tab: Option<Value>,
    tab_only: Option<Value>,
    #[serde(default)]
    settings: Table,
}

/// A name alone, or a table.
#[derive(Debug)]
pub struct SongEntry(pub SongTable);

impl<'de> Deserialize<'de> for SongEntry {
    // Not `untagged`, which would hide what is wrong in a table.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<SongEntry, D::Error> {
        struct Either;
        impl<'de> Visitor<'de> for Either {
            type Value = SongTable;
            fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.write_str("a file name in quotes, or a table such as { file = \"song.cho\", key = \"G\" }")
            }
            fn visit_str<E: de::Error>(self, file: &str) -> Result<SongTable, E> {
                Ok(SongTable { file: Some(file.into()), is_bare: true, ..SongTable::default() })
            }
            fn visit_i64<E: de::Error>(self, tune: i64) -> Result<SongTable, E> {
                Ok(SongTable { tune: Some(tune.into()), ..SongTable::default() })
            }
            fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<SongTable, A::Error> {
                SongTable::deserialize(de::value::MapAccessDeserializer::new(map))
            }
        }
        deserializer.deserialize_any(Either).map(SongEntry)
    }
}

pub fn as_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(values) => values.iter().map(as_text).collect::<Vec<_>>().join(","),
        other => other.to_string(),
    }
}

/// The short keys, then the `settings` table. `from` is where in `text` to look for their lines.
fn settings(short: &[(&str, &str, &Option<Value>)], table: &Table, text: &str, from: usize) -> Vec<Assignment> {
    let place = |key: &str| {
        let is_key =
            |(at, _): &(usize, &str)| text[from + at + key.len()..].trim_start_matches([' ', '"']).starts_with('=');
        Place::of_offset(text, from + text[from..].match_indices(key).find(is_key).map_or(0, |(at, _)| at))
    };
    let short = short.iter().filter_map(|(name, key, value)| {
        Some(Assignment { key: (*key).into(), value: as_text(value.as_ref()?), place: place(name) })
    });
    let written = if table.is_empty() { Vec::new() } else { assignments(&table.to_string()).unwrap_or_default() };
    short
        .chain(
            written.into_iter().map(|setting| Assignment {
                place: place(setting.key.rsplit('.').next().unwrap_or_default()),
                ..setting
            }),
        )
        .collect()
}

impl Manifest {
    fn has_known_format(&self) -> bool {
        self.format.as_ref().is_none_or(|format| format.as_integer().is_some_and(|number| check_format(number).is_ok()))
    }

    pub fn parse(text: &str) -> Result<Manifest, Diagnostic> {
        let parsed: Result<Manifest, _> = toml::from_str(text);
        // A newer format may have keys that are unknown here, so its number goes before other mistakes.
        if !parsed.as_ref().is_ok_and(Manifest::has_known_format)
            && let Some(format) = assignments(text)?.into_iter().find(|setting| setting.key == "format")
        {
            check_format(format.value.parse().unwrap_or(0)).map_err(|problem| problem.at(format.place))?;
        }
        parsed.map_err(|error| {
            let problem = toml_error(text, &error);
            let names: Vec<&str> = error.message().split('`').skip(1).step_by(2).collect();
            match names.split_first().filter(|_| error.message().starts_with("unknown")) {
                Some((unknown, known)) => {
                    let remedy = nearest(unknown, known).map_or_else(
                        || format!("use one of {}", known.join(", ")),
                        |near| format!("did you mean `{near}`?"),
                    );
                    Diagnostic::error(Code::UnknownSetting, format!("`{unknown}` has no meaning here"), remedy)
                        .at(problem.place)
                }
                None => problem,
            }
        })
    }

    pub fn settings(&self, text: &str) -> Vec<Assignment> {
        let short = [
            ("title", "book.title", &self.title),
            ("subtitle", "book.subtitle", &self.subtitle),
            ("author", "book.author", &self.author),
            ("language", "book.language", &self.language),
            ("numbering", "book.numbering", &self.numbering),
            ("first_number", "book.first_number", &self.first_number),
            ("sort", "book.sort", &self.sort),
            ("contents", "book.contents", &self.contents),
            ("indexes", "book.indexes", &self.indexes),
            ("contents_columns", "book.contents_columns", &self.contents_columns),
            ("set_list", "book.set_list", &self.set_list),
            ("index_by", "book.index_by", &self.index_by),
            ("licence", "book.licence", &self.licence),
            ("license", "book.licence", &self.license),
            ("acknowledgements", "book.acknowledgements", &self.acknowledgements),
            ("two_sided", "page.two_sided", &self.two_sided),
            ("song_formatting", "song.formatting", &self.song_formatting),
        ];
        settings(&short, &self.settings, text, 0)
    }
}

impl Edition {
    pub fn settings(&self, name: &str, text: &str) -> Vec<Assignment> {
        let short = [
            ("subtitle", "book.subtitle", &self.subtitle),
            ("select", "book.select", &self.select),
            ("lyrics_only", "arrange.lyrics_only", &self.lyrics_only),
            ("tab", "arrange.tab", &self.tab),
            ("tab_only", "arrange.tab_only", &self.tab_only),
            ("voice", "arrange.voices", &self.voice),
            ("pitched_in", "arrange.pitched_in", &self.pitched_in),
            ("clef", "arrange.clef", &self.clef),
            ("chords_only", "arrange.chords_only", &self.chords_only),
            ("diagrams", "diagrams.position", &self.diagrams),
            ("melody_only", "arrange.melody_only", &self.melody_only),
            ("set_list", "book.set_list", &self.set_list),
            ("instrument", "arrange.instrument", &self.instrument),
            ("transpose", "arrange.transpose", &self.transpose),
            ("capo", "arrange.capo", &self.capo),
            ("notation", "arrange.notation", &self.notation),
            ("lang", "arrange.lang", &self.lang),
        ];
        settings(&short, &self.settings, text, text.find(&format!("edition.{name}")).unwrap_or(0))
    }
}

impl SongTable {
    /// The metadata that replaces the song's own. A list gives a name several values.
    pub fn overrides(&self) -> Vec<(String, Vec<String>)> {
        let named = [
            ("authors", &self.authors),
            ("credits", &self.credits),
            ("tempo", &self.tempo),
            ("duration", &self.duration),
        ];
        let named = named.into_iter().filter_map(|(name, value)| Some((name, value.as_ref()?)));
        let values =
            |value: &Value| value.as_array().map_or(vec![as_text(value)], |list| list.iter().map(as_text).collect());
        let all = named.chain(self.meta.iter().map(|(name, value)| (name.as_str(), value)));
        all.map(|(name, value)| (name.to_lowercase(), values(value))).collect()
    }

    pub fn settings(&self, place: Place) -> Vec<Assignment> {
        let short = [
            ("", "arrange.key", &self.key),
            ("", "arrange.transpose", &self.transpose),
            ("", "arrange.capo", &self.capo),
            ("", "arrange.lang", &self.lang),
            ("", "arrange.lyrics_only", &self.lyrics_only),
            ("", "arrange.melody_only", &self.melody_only),
            ("", "arrange.tab", &self.tab),
            ("", "arrange.tab_only", &self.tab_only),
            ("", "arrange.voices", &self.voice),
            ("", "arrange.pitched_in", &self.pitched_in),
            ("", "arrange.clef", &self.clef),
            ("", "arrange.chords_only", &self.chords_only),
            ("", "diagrams.position", &self.diagrams),
            ("", "arrange.verses", &self.verses),
        ];
        settings(&short, &self.settings, "", 0).into_iter().map(|setting| Assignment { place, ..setting }).collect()
    }
}
