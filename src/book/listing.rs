//! What contents, indexes and bookmarks need to know of a song once the song itself is laid out and gone.

use std::sync::Arc;

use crate::diagnostic::excerpt;
use crate::frame::Anchor;
use crate::song::Song;
use crate::song::score::{Event, Kind, Marks, Score, Staff, Voice};
use crate::style::{Index, Style};
use crate::theory::duration::Duration;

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
}

pub struct Listing {
    pub file: Arc<str>,
    pub line: u32,
    pub title: String,
    /// What it is filed under, where the song says so.
    pub sort_title: Option<String>,
    pub other_titles: Vec<String>,
    pub number: Option<String>,
    pub section: usize,
    pub key: Option<String>,
    pub first_line: Option<String>,
    pub authors: Vec<String>,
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
    pub fn new(song: &Song, number: Option<String>, section: usize, style: &Style) -> Listing {
        let (meta, wants) = (&song.meta, |index: Index| style.book.indexes.contains(&index));
        let some = |values: &mut dyn Iterator<Item = &str>| values.take(50).map(bounded).collect();
        Listing {
            file: song.file.clone(),
            line: song.place.line.max(1),
            title: bounded(meta.title()),
            sort_title: meta.get("sorttitle").map(bounded),
            other_titles: some(&mut meta.titles.iter().skip(1).map(|title| &*title.text.plain)),
            number,
            section,
            key: meta.get("key").map(bounded),
            first_line: wants(Index::FirstLines).then(|| song.first_line()).flatten().as_deref().map(bounded),
            authors: some(&mut meta.authors()),
            themes: some(&mut meta.themes()),
            rhythms: some(&mut meta.all("rhythm")),
            incipit: song.first_score().filter(|_| wants(Index::Incipits)).map(incipit),
        }
    }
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
    let voice =
        Voice { events, clef: voice.clef, key: voice.key.clone(), meter: voice.meter.clone(), ..Voice::default() };
    Score {
        voices: vec![voice],
        staves: vec![Staff { voices: vec![0], ..Staff::default() }],
        continues: true,
        ..Score::default()
    }
}
