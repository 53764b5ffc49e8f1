//! OpenSong's lyrics: headings, rows of chords, and lines that may belong to several verses.

use std::ops::Range;

use crate::diagnostic::Place;
use crate::guess;
use crate::parse::rows::{expand_tabs, row_alone, row_over_words};
use crate::parse::sections::{self, Sections};
use crate::parse::tokens;
use crate::song::{CommentLook, Item, Line, Mark, Section, SectionKind, Song, Text};
use crate::theory::notation::Notation;

#[derive(pest_derive::Parser)]
#[grammar = "parse/opensong/grammar.pest"]
struct Grammar;

const LETTERS: [(char, &str); 8] = [
    ('v', "Verse"),
    ('c', "Chorus"),
    ('r', "Chorus"),
    ('b', "Bridge"),
    ('p', "Pre-Chorus"),
    ('t', "Tag"),
    ('i', "Intro"),
    ('e', "Ending"),
];

/// `Chorus 2` for `C2`.
fn spelled_out(heading: &str) -> String {
    let mut letters = heading.trim().chars();
    let word = letters.next().and_then(|first| LETTERS.iter().find(|row| row.0 == first.to_ascii_lowercase()));
    let count = letters.as_str().trim();
    match word.filter(|_| count.is_empty() || count.starts_with(|c: char| c.is_ascii_digit())) {
        Some((_, word)) => format!("{word} {count}").trim().to_owned(),
        None => heading.trim().to_owned(),
    }
}

pub fn name_of(heading: &str) -> String {
    sections::name_of(&spelled_out(heading))
}

struct Reader {
    sections: Sections,
    /// `None` before the first heading, where each stanza is a verse.
    heading: Option<(String, Place)>,
    /// The items under it, each with its verse if it is only for one.
    items: Vec<(Option<char>, Item)>,
    /// A row of chords, and the verses that have stood under it.
    chords: Option<(String, Place, String)>,
}

fn part(line: &Line, range: Range<usize>) -> Line {
    let is_last = range.end == line.text.plain.len();
    let marks = line.marks.iter().filter(|mark| mark.at >= range.start && (mark.at <= range.end || is_last));
    let marks = marks.map(|mark| Mark { at: mark.at.min(range.end) - range.start, ..mark.clone() }).collect();
    Line { text: line.text.slice(range), marks, place: line.place }
}

/// Takes out the underscores and spaces that only make room for chords.
fn close_up(line: &mut Line) {
    let mut after_space = true;
    let mut spare = Vec::new();
    for (at, byte) in line.text.plain.bytes().enumerate() {
        let follows_chord = || line.marks.binary_search_by_key(&at, |mark| mark.at).is_ok();
        if byte == b'_' || byte == b' ' && after_space && !follows_chord() {
            spare.push(at..at + 1);
        } else {
            after_space = byte == b' ';
        }
    }
    line.remove(&spare);
    line.trim_end();
}

/// `|` starts a line, and `||` a slide, where a page may then end too.
fn split(mut line: Line) -> Vec<Item> {
    const MOST_PARTS: usize = 64;
    // A chord past the end of the words stays with them.
    let end = line.text.plain.trim_end().len();
    line.remove(std::slice::from_ref(&(line.text.plain[..end].trim_end_matches('|').len()..end)));
    let mut items = Vec::new();
    let mut start = 0;
    for (index, text) in line.text.plain.splitn(MOST_PARTS, '|').enumerate() {
        let mut own = part(&line, start..start + text.len());
        let is_double = index > 0 && text.is_empty() && start < line.text.plain.len();
        start += text.len() + 1;
        close_up(&mut own);
        items.extend(is_double.then_some(Item::MaySplit));
        items.extend((!own.is_blank()).then_some(Item::Lyric(own)));
    }
    items
}

/// German names take in the English ones; which are meant shows later, from all the chords.
fn row(typed: &str) -> Option<guess::Row> {
    guess::chord_row(typed, Notation::German).or_else(|| guess::declared_row(typed, Notation::German))
}

impl Reader {
    fn end_chords(&mut self) {
        if let Some((typed, place, _)) = self.chords.take().filter(|(_, _, sung)| sung.is_empty()) {
            self.items.extend(row(&typed).map(|row| (None, Item::Lyric(row_alone(&typed, &row, place)))));
        }
    }

    fn add_chords(&mut self, line: &str, place: Place) {
        self.end_chords();
        let typed = expand_tabs(&line.replacen('.', " ", 1));
        match row(&typed) {
            Some(_) => self.chords = Some((typed, place, String::new())),
            None => self.add_comment(&typed, place),
        }
    }

    fn add_comment(&mut self, text: &str, place: Place) {
        let line = Line { place, ..Text::from(text.trim()).into() };
        self.items.extend((!line.is_blank()).then_some((None, Item::Comment(CommentLook::Italic, line))));
    }

    /// The lines of all verses under one row share its chords.
    fn add_words(&mut self, verse: Option<char>, words: &str, place: Place) {
        let words = expand_tabs(words);
        // A verse that has had its line under the row starts another, which has no chords.
        let under = self
            .chords
            .as_ref()
            .filter(|(_, _, sung)| sung.is_empty() || verse.is_some_and(|verse| !sung.contains(verse)));
        let line = under.and_then(|(typed, at, _)| Some(row_over_words(typed, &row(typed)?, &words, *at)));
        self.chords = self
            .chords
            .take()
            .zip(verse)
            .filter(|_| line.is_some())
            .map(|((typed, at, sung), verse)| (typed, at, format!("{sung}{verse}")));
        let line = Line { place, ..line.unwrap_or_else(|| Text::from(&words).into()) };
        self.items.extend(split(line).into_iter().map(|item| (verse, item)));
    }

    fn end_stanza(&mut self, song: &mut Song) {
        self.end_chords();
        match self.heading {
            Some(_) => self.items.push((None, Item::Blank)),
            None => self.end_section(song),
        }
    }

    fn end_section(&mut self, song: &mut Song) {
        self.end_chords();
        let items = std::mem::take(&mut self.items);
        let first_sung = items.iter().find_map(|(_, item)| {
            if let Item::Lyric(line) = item { line.has_words().then_some(line.place) } else { None }
        });
        let section = match (&self.heading, first_sung) {
            (Some((heading, place)), _) => sections::headed(heading, *place),
            (None, Some(place)) => Section { name: self.sections.next_name("v"), place, ..Section::default() },
            (None, None) => return song.items.extend(items.into_iter().map(|(_, item)| item)),
        };
        let mut verses: Vec<char> = items.iter().filter_map(|(verse, _)| *verse).collect();
        verses.sort_unstable();
        verses.dedup();
        if verses.is_empty() {
            return self
                .sections
                .add(vec![Section { items: items.into_iter().map(|(_, item)| item).collect(), ..section }]);
        }
        for verse in verses {
            let own =
                items.iter().filter(|(only, _)| only.is_none_or(|only| only == verse)).map(|(_, item)| item.clone());
            let name = format!("{}{verse}", section.name.trim_end_matches(|c: char| c.is_ascii_digit()));
            let label = section
                .label
                .as_ref()
                .filter(|_| section.kind != SectionKind::Verse)
                .map(|label| format!("{} {verse}", label.plain).into());
            self.sections.add(vec![Section { name, label, items: own.collect(), ..section.clone() }]);
        }
    }
}

/// `first_line` is where the text starts in its file.
pub fn read(text: &str, first_line: u32, song: &mut Song) {
    let mut reader = Reader { sections: Sections::default(), heading: None, items: Vec::new(), chords: None };
    for (line, number) in text.lines().map(str::trim_end).zip(first_line..) {
        let place = Place::line(number);
        let Some(token) = tokens::<Grammar, _>(Rule::line, line).next() else { continue };
        match token.as_rule() {
            Rule::heading => {
                reader.end_section(song);
                let parts: Vec<&str> = token.into_inner().map(|part| part.as_str()).collect();
                reader.heading = Some((spelled_out(parts[0]), place));
                reader.add_comment(parts[1].trim_start_matches(['.', ':']), place);
            }
            Rule::chords => reader.add_chords(line, place),
            Rule::comment => match guess::fact(line[1..].trim()) {
                Some(("capo", fret)) if song.meta.get("capo").is_none() && reader.sections.items.is_empty() => {
                    song.meta.add("capo", guess::capo_fret(fret).unwrap_or(0).to_string());
                }
                _ => reader.add_comment(&line[1..], place),
            },
            Rule::verse => {
                reader.heading.get_or_insert_with(|| ("Verse".into(), place));
                reader.add_words(line.chars().next(), &format!(" {}", &line[1..]), place);
            }
            Rule::words if !line.is_empty() => reader.add_words(None, line, place),
            _ => reader.end_stanza(song),
        }
    }
    reader.end_section(song);
    song.items.append(&mut reader.sections.items);
    if song.order.is_empty() {
        song.order = reader.sections.order;
    }
}
