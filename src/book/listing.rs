//! What contents, indexes and bookmarks need to know of a song once the song itself is laid out and gone.

use std::sync::Arc;

use super::details::Details;
use super::scripture::{Reference, references};
use crate::arrange;
use crate::compact::compact;
use crate::diagnostic::excerpt;
use crate::frame::Anchor;
use crate::guess::{self, Credit};
use crate::layout::credits;
use crate::song::score::{Event, Kind, Marks, Score, Staff, Voice};
use crate::song::{Item, Song, Text};
use crate::style::{Index, SetList, Style};
use crate::theory::duration::Duration;

/// Of one song in one index.
const MOST: usize = 50;

const SCRIPTURE: &[&str] = &["scripture", "scriptures", "scripture reference", "scripture references", "bible"];
const TUNE: &[&str] = &["tune", "tune name", "hymn tune"];
const METRE: &[&str] = &["metre", "meter", "hymn metre", "hymn meter"];

/// Where a song has come to stand.
#[derive(Debug, Clone)]
pub struct Placement {
    pub title: String,
    pub file: Arc<str>,
    pub line: u32,
    /// Counted from 1 in the PDF, whatever is printed on the pages.
    pub first_page: usize,
    pub last_page: usize,
    pub number: Option<String>,
    pub key: Option<String>,
    /// Its section and its entry there.
    pub entry: (usize, usize),
}

/// Where a song stands in a set of tunes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum InSet {
    No,
    /// `tunes` names them, unless the title already does.
    First {
        title: String,
        tunes: String,
    },
    Later,
}

#[derive(Clone)]
pub struct Listing {
    /// Counted within its section, from 0.
    pub entry: usize,
    pub in_set: InSet,
    pub file: Arc<str>,
    pub line: u32,
    pub title: String,
    /// What it is filed under, where the song says so.
    pub sort_title: Option<String>,
    pub other_titles: Vec<String>,
    pub number: Option<String>,
    pub section: usize,
    pub key: Option<String>,
    pub details: Details,
    pub first_line: Option<String>,
    pub authors: Vec<String>,
    /// Each named by surname.
    pub people: Vec<Credit>,
    pub tunes: Vec<String>,
    pub metres: Vec<String>,
    pub scripture: Vec<Reference>,
    /// Its credits and rights, for the acknowledgements.
    pub small_print: Text,
    pub themes: Vec<String>,
    pub rhythms: Vec<String>,
    pub incipit: Option<Score>,
}

pub fn song_anchor(index: usize) -> Anchor {
    Anchor(3 * index as u32)
}

pub fn section_anchor(index: usize) -> Anchor {
    Anchor(3 * index as u32 + 1)
}

pub fn matter_anchor(index: usize) -> Anchor {
    Anchor(3 * index as u32 + 2)
}

/// Far longer than any title, and short enough for a line in a list.
fn bounded(text: &str) -> String {
    if text.len() > 400 { excerpt(text) } else { text.to_owned() }
}

impl Listing {
    pub fn placed_at(&self, first_page: usize, last_page: usize) -> Placement {
        Placement {
            file: self.file.clone(),
            line: self.line,
            title: self.title.clone(),
            first_page,
            last_page,
            number: self.number.clone(),
            key: self.key.clone(),
            entry: (self.section, self.entry),
        }
    }

    pub fn new(song: &Song, number: Option<String>, section: usize, note: Option<&str>, style: &Style) -> Listing {
        let (meta, wants) = (&song.meta, |index: Index| style.book.indexes.contains(&index));
        let some = |values: &mut dyn Iterator<Item = &str>| values.take(MOST).map(bounded).collect();
        let credited = if wants(Index::Authors) || wants(Index::Tunes) || wants(Index::Metres) {
            credited(song)
        } else {
            Default::default()
        };
        let stated = |index: Index, names: &[&str]| if wants(index) { stated(song, names) } else { Vec::new() };
        let named_in_themes = meta
            .all("theme")
            .chain(meta.all("notes"))
            .filter(|theme| wants(Index::Scripture) && theme.contains(char::is_numeric));
        let in_themes = named_in_themes.flat_map(references).filter(|own| own.is_known() && !own.passage.is_empty());
        let scripture = stated(Index::Scripture, SCRIPTURE)
            .iter()
            .flat_map(|text| references(text))
            .chain(in_themes)
            .take(MOST)
            .collect();
        let small_print =
            style.book.acknowledgements.then(|| [credits::authors(song, style), credits::rights(song, style)]);
        Listing {
            in_set: InSet::No,
            entry: 0,
            details: if style.book.set_list == SetList::None && style.book.contents_columns.is_empty() {
                Details::default()
            } else {
                Details::new(song, note.map(bounded).as_deref())
            },
            people: credited.0,
            tunes: [stated(Index::Tunes, TUNE), stated(Index::Metres, TUNE), credited.1].concat(),
            metres: stated(Index::Metres, METRE).iter().map(|typed| credits::metre(typed)).collect(),
            scripture,
            small_print: Text::join(small_print.iter().flatten(), "  ·  "),
            file: song.file.clone(),
            line: song.place.line.max(1),
            title: bounded(meta.title()),
            sort_title: meta.get("sorttitle").map(bounded),
            other_titles: some(&mut meta.titles.iter().skip(1).map(|title| &*title.text.plain)),
            number,
            section,
            key: meta.get("key").map(bounded),
            first_line: wants(Index::FirstLines).then(|| arrange::first_line(song)).flatten().as_deref().map(bounded),
            authors: some(&mut meta.authors()),
            themes: some(&mut meta.themes()),
            rhythms: some(&mut meta.all("rhythm")),
            incipit: song
                .first_score()
                .or(song.charted.as_deref())
                .filter(|_| wants(Index::Incipits) || wants(Index::Crib))
                .map(incipit),
        }
    }
}

/// What a song says under one of these names: as metadata, or in a note or remark such as `Metre: 8.7.8.7`.
fn stated(song: &Song, names: &[&str]) -> Vec<String> {
    let is_named = |name: &str| names.contains(&name.to_lowercase().replace('_', " ").as_str());
    let remarks = song
        .items
        .iter()
        .filter_map(|item| if let Item::Comment(_, line) = item { Some(&*line.text.plain) } else { None });
    let notes = song.meta.all("notes").chain(remarks).filter_map(guess::name_and_value);
    let fields = song.meta.fields.iter().map(|(name, value)| (name.as_str(), value.plain.as_str()));
    fields
        .chain(notes)
        .filter(|(name, value)| is_named(name) && !value.is_empty())
        .take(MOST)
        .map(|(_, value)| bounded(value))
        .collect()
}

/// The people in a song's credits, and the names that these give its tune.
fn credited(song: &Song) -> (Vec<Credit>, Vec<String>) {
    // A tune's `C:` is also used for the poet.
    let composer = Some("music").filter(|_| !song.form.chooses_fields());
    let fields = [
        ("artist", None),
        ("author", None),
        ("lyricist", Some("words")),
        ("composer", composer),
        ("translator", Some("translation")),
        ("arranger", Some("arrangement")),
    ];
    let mut people: Vec<Credit> = Vec::new();
    let mut tunes = Vec::new();
    for (field, role) in fields {
        let mut lines: Vec<String> = song.meta.all(field).take(MOST).map(bounded).collect();
        if let Some(filed) = song.meta.get("sortartist").filter(|_| field == "artist") {
            people.push(Credit { name: bounded(filed), roles: Vec::new() });
            continue;
        }
        if lines.iter().any(|line| guess::names_role(line)) {
            lines = vec![lines.join(" ")];
        }
        for credits in lines.iter().map(|line| guess::credits(line, role)) {
            tunes.extend(credits.tunes);
            for Credit { name, roles } in credits.people {
                let name = guess::by_surname(&name);
                match people.iter_mut().find(|known| known.name == name) {
                    Some(known) => known
                        .roles
                        .extend(roles.into_iter().filter(|role| !known.roles.contains(role)).collect::<Vec<_>>()),
                    None => people.push(Credit { name, roles }),
                }
            }
        }
    }
    (people, tunes)
}

/// The upbeat and first two bars of the top voice, with nothing but notes, ties and tuplets.
fn incipit(score: &Score) -> Score {
    let voice = &score.voices[score.staves[0].voices[0]];
    let length = voice.meter.bar_length().unwrap_or(Duration::WHOLE).scaled(2, 1).max(Duration::WHOLE);
    let mut events = Vec::new();
    for event in voice.events.iter().filter(|event| !matches!(event.kind, Kind::LineBreak | Kind::Spacer(_))).take(32) {
        let tuplets = event
            .marks
            .as_ref()
            .filter(|marks| !marks.tuplets.is_empty())
            .map(|marks| Box::new(Marks { tuplets: marks.tuplets.clone(), ..Marks::default() }));
        let is_bar = matches!(event.kind, Kind::Bar(_));
        if !is_bar || event.time > Duration::ZERO {
            events.push(Event {
                kind: if is_bar { Kind::Bar(Default::default()) } else { event.kind.clone() },
                marks: tuplets,
                // The index is no part of the tune's file.
                place: Default::default(),
                ..*event
            });
        }
        if is_bar && event.time >= length {
            break;
        }
    }
    compact(&mut events);
    let voice =
        Voice { events, clef: voice.clef, key: voice.key.clone(), meter: voice.meter.clone(), ..Voice::default() };
    Score {
        voices: vec![voice],
        staves: vec![Staff { voices: vec![0], ..Staff::default() }],
        continues: true,
        ..Score::default()
    }
}
