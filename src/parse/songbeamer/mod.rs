//! SongBeamer's `.sng`: properties, then slides whose lines may take turns in several languages.

mod slides;
mod syntax;

use self::syntax::{Chords, Rule, tokens};
use super::sections;
use crate::diagnostic::{Code, Place, Report, excerpt};
use crate::song::{Item, Song, Title};
use crate::theory::notation::Notation;

const MOST_LANGUAGES: usize = 4;
/// Properties whose text is a field, with the field's name.
const FIELDS: [(&str, &str); 11] = [
    ("melody", "composer"),
    ("translation", "translator"),
    ("(c)", "copyright"),
    ("natcopyright", "publisher"),
    ("rights", "footer"),
    ("addcopyrightinfo", "footer"),
    ("bible", "scripture"),
    ("categories", "theme"),
    ("churchsongid", "number"),
    ("speed", "tempo"),
    ("comment", "notes"),
];

#[derive(Default)]
struct Header {
    song: Song,
    languages: usize,
    chords: Chords,
    chords_place: Place,
}

impl Header {
    fn read(&mut self, name: &str, value: &str, place: Place, report: &mut Report) {
        let song = &mut self.song;
        let mut refuse = |remedy: &str| {
            report.warn(
                Code::BadField,
                place,
                format!("#{name}={} is not understood, and is ignored", excerpt(value)),
                remedy,
            );
        };
        let title = |language: Option<&str>| Title { place, text: value.into(), language: language.map(String::from) };
        match &*name.to_lowercase() {
            _ if value.is_empty() => {}
            "title" => song.meta.titles.insert(0, title(Some("1"))),
            "otitle" => song.meta.titles.push(title(None)),
            key if let Some(number) = key.strip_prefix("titlelang") => song.meta.titles.push(title(Some(number))),
            "langcount" => match value.parse() {
                Ok(count @ 1..=MOST_LANGUAGES) => self.languages = count,
                _ => refuse("give a number from 1 to 4"),
            },
            "verseorder" => {
                let names = value.split(',').map(str::trim).filter(|name| !name.is_empty() && *name != "STOP");
                song.order = names.map(|name| sections::name_of(name.trim_start_matches("$$M="))).collect();
            }
            "chords" => match syntax::chords(value) {
                Some(chords) => (self.chords, self.chords_place) = (chords, place),
                None => refuse("save the song again in SongBeamer"),
            },
            "transpose" => match value.parse::<i32>() {
                Ok(semitones @ -48..=48) => song.items.push(Item::Transpose(Some(semitones.into()))),
                _ => refuse("give semitones, from -11 to 11"),
            },
            "key" => song.meta.add("key", syntax::note_names(value)),
            "comments" => song.meta.add("notes", syntax::decode(value).unwrap_or_default().replace(['\r', '\n'], " ")),
            "songbook" => {
                song.meta.add("songbook", value);
                let entry =
                    value.rsplit([' ', '/']).next().filter(|entry| entry.starts_with(|c: char| c.is_ascii_digit()));
                song.meta.add("number", entry.unwrap_or_default());
            }
            "editor" | "version" => {}
            key => song
                .meta
                .add(FIELDS.iter().find(|row| row.0 == key).map_or(key, |row| row.1), value.replace("<br>", " ")),
        }
    }
}

pub fn parse(text: &str, report: &mut Report) -> Song {
    let mut header = Header { languages: 1, ..Header::default() };
    let mut lines =
        text.lines().map(str::trim_end).zip(1..).map(|(line, number)| (line, Place::line(number))).peekable();
    while let Some((line, place)) =
        lines.next_if(|(line, _)| line.is_empty() || tokens(Rule::property, line).next().is_some())
    {
        if let [name, value] = tokens(Rule::property, line).map(|part| part.as_str().trim()).collect::<Vec<_>>()[..] {
            header.read(name, value, place, report);
        }
    }
    lines.next_if(|(line, _)| line.starts_with("---"));
    let Header { mut song, languages, mut chords, chords_place } = header;
    song.place = Place::line(1);
    song.stored_notation = Some(Notation::English);
    // The one who is named beside a composer wrote the words.
    if song.meta.get("composer").is_some() {
        for (name, _) in song.meta.fields.iter_mut().filter(|(name, _)| name == "author") {
            *name = "lyricist".into();
        }
    }
    for title in song.meta.titles.iter_mut().filter(|_| languages == 1) {
        title.language = None;
    }
    let sections = slides::read(lines, languages, &mut chords);
    if !chords.is_empty() {
        let message = "some chords belong to lines that the song does not have, and are not printed";
        report.warn(Code::BadField, chords_place, message, "set the chords again in SongBeamer");
    }
    if sections.items.is_empty() {
        report.warn(
            Code::NoWords,
            song.place,
            "the song has no words; only its heading is printed",
            "add them after a line of ---",
        );
    }
    song.items.extend(sections.items);
    if song.order.is_empty() {
        song.order = sections.order;
    }
    song
}
