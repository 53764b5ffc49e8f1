//! What is known about a song besides its words and music.

use super::text::{Line, Text};
use crate::diagnostic::Place;

/// The ABC fields that hold text, and the names they have in every format.
pub const ABC_FIELDS: [(char, &str); 14] = [
    ('X', "number"),
    ('C', "composer"),
    ('O', "origin"),
    ('A', "area"),
    ('R', "rhythm"),
    ('P', "parts"),
    ('B', "book"),
    ('S', "source"),
    ('D', "discography"),
    ('F', "file"),
    ('G', "group"),
    ('N', "notes"),
    ('H', "history"),
    ('Z', "transcription"),
];

/// Metadata that has a directive or header line of its own.
pub const FIELDS: [&str; 32] = [
    "title",
    "subtitle",
    "sorttitle",
    "artist",
    "sortartist",
    "author",
    "composer",
    "lyricist",
    "arranger",
    "translator",
    "copyright",
    "album",
    "year",
    "key",
    "original_key",
    "time",
    "tempo",
    "duration",
    "capo",
    "tag",
    "theme",
    "keywords",
    "book",
    "number",
    "ccli",
    "ccli_license",
    "footer",
    "flow",
    "publisher",
    "language",
    "rhythm",
    "tuning",
];
/// Those that a chord sheet shows, over or under the song.
pub const PRINTED_FIELDS: [&str; 21] = [
    "artist",
    "author",
    "composer",
    "lyricist",
    "arranger",
    "translator",
    "copyright",
    "album",
    "year",
    "publisher",
    "songbook",
    "variant",
    "footer",
    "ccli",
    "ccli_license",
    "key",
    "capo",
    "time",
    "tempo",
    "tuning",
    "flow",
];
pub const AUTHOR_FIELDS: [&str; 6] = ["artist", "author", "lyricist", "composer", "translator", "arranger"];
const OTHER_NAMES: [(&str, &str); 13] = [
    ("translation", "translator"),
    ("translated", "translator"),
    ("arrangement", "arranger"),
    ("text", "lyricist"),
    ("words", "lyricist"),
    ("music", "composer"),
    ("topic", "theme"),
    ("topics", "theme"),
    ("lang", "language"),
    ("bpm", "tempo"),
    ("metronome", "tempo"),
    ("time_signature", "time"),
    ("ccli_number", "ccli"),
];

pub fn field_name(name: &str) -> Option<&'static str> {
    FIELDS
        .into_iter()
        .find(|known| *known == name)
        .or_else(|| OTHER_NAMES.iter().find(|row| row.0 == name).map(|row| row.1))
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Title {
    pub place: Place,
    pub text: Text,
    pub language: Option<String>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Meta {
    /// The names of fields that also stand in the song as remarks.
    pub printed_as_remarks: Vec<String>,
    /// The main title, then the others.
    pub titles: Vec<Title>,
    /// Stands in for a missing title in contents and bookmarks.
    pub file_stem: String,
    pub subtitles: Vec<Line>,
    /// Lower-case names with their values; a name may repeat.
    pub fields: Vec<(String, Text)>,
    pub language: Option<String>,
    /// Its own number is part of its heading, where the book gives it none.
    pub shows_number: bool,
}

impl Meta {
    pub fn title(&self) -> &str {
        self.titles.first().map_or(&self.file_stem, |title| &title.text.plain)
    }

    pub fn add_title(&mut self, text: Text, place: Place) {
        if !text.is_blank() {
            self.titles.push(Title { place, text, language: None });
        }
    }

    pub fn add(&mut self, name: &str, value: impl Into<Text>) {
        let value = value.into();
        if !value.is_blank() {
            self.fields.push((name.to_owned(), value));
        }
    }

    pub fn set(&mut self, name: &str, value: impl Into<Text>) {
        self.fields.retain(|(known, _)| known != name);
        self.add(name, value);
    }

    pub fn texts<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Text> {
        self.fields.iter().filter(move |(known, _)| known == name).map(|(_, value)| value)
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.texts(name).map(|text| text.plain.as_str())
    }

    pub fn get<'a>(&'a self, name: &'a str) -> Option<&'a str> {
        self.all(name).next()
    }

    /// Themes and tags, which may also be listed with commas.
    pub fn themes(&self) -> impl Iterator<Item = &str> {
        self.all("theme")
            .chain(self.all("tag"))
            .flat_map(|list| list.split([',', ';']))
            .map(str::trim)
            .filter(|theme| !theme.is_empty())
    }

    /// Everyone who is credited, in any role.
    pub fn authors(&self) -> impl Iterator<Item = &str> {
        AUTHOR_FIELDS.into_iter().flat_map(|name| self.all(name))
    }
}

/// A change of key, capo, time or tempo within a song.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Facts {
    pub place: Place,
    values: Vec<(&'static str, String)>,
}

impl Facts {
    pub fn at(place: Place) -> Facts {
        Facts { place, values: Vec::new() }
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.values.iter().find(|(known, _)| *known == name).map(|(_, value)| value.as_str())
    }

    /// An empty value removes it.
    pub fn set(&mut self, name: &'static str, value: String) {
        self.values.retain(|(known, _)| *known != name);
        if !value.is_empty() {
            self.values.push((name, value));
        }
    }
}
