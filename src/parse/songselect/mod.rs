//! The lyrics that SongSelect gives out: `.txt` with its credits at the end, and the older `.usr`.

use super::sections::{self, Sections};
use super::tokens;
use crate::diagnostic::{Code, Place, Report};
use crate::guess;
use crate::song::{Item, Line, Section, Song, Text};

#[derive(pest_derive::Parser)]
#[grammar = "parse/songselect/grammar.pest"]
struct Grammar;

fn lyric(text: &str, place: Place) -> Item {
    Item::Lyric(Line { place, ..Text::from(text.trim()).into() })
}

/// `Misc 1` says nothing. What it is stands in parentheses on the next line.
fn section<'a>(heading: &str, lines: impl Iterator<Item = (&'a str, Place)>, place: Place) -> Section {
    let mut lines = lines.peekable();
    let enclosed = |line: &'a str| line.trim().strip_prefix('(')?.strip_suffix(')');
    let is_misc = heading.to_lowercase().starts_with("misc");
    let named = lines.next_if(|(line, _)| is_misc && enclosed(line).is_some()).and_then(|(line, _)| enclosed(line));
    let in_capitals = |name: &str| name.chars().take(1).chain(name.to_lowercase().chars().skip(1)).collect::<String>();
    let items = lines.map(|(line, place)| if line.trim().is_empty() { Item::Blank } else { lyric(line, place) });
    Section { items: items.collect(), ..sections::headed(&named.map_or(heading.into(), in_capitals), place) }
}

fn add_each(song: &mut Song, name: &str, list: &str) {
    for value in list.split('|').flat_map(|part| part.split("/t")) {
        song.meta.add(name, value.trim());
    }
}

fn add_credit(song: &mut Song, line: &str) {
    let token = tokens::<Grammar, _>(Rule::credit, line).next();
    let number = token.iter().flat_map(|token| token.clone().into_inner()).next().map_or("", |number| number.as_str());
    match token.map(|token| token.as_rule()) {
        Some(Rule::terms) => song.meta.add("terms", line),
        Some(Rule::licence) => song.meta.add("ccli_license", number),
        Some(Rule::song_number) => song.meta.add("ccli", number),
        Some(_) => song.meta.add("copyright", line.replace(" | ", ", ")),
        None if song.meta.get("author").is_none() => add_each(song, "author", line),
        None => song.meta.add("publisher", line),
    }
}

/// A heading is a section's name, or one word and a number.
fn is_heading(line: &str) -> bool {
    let words: Vec<&str> = line.split_whitespace().collect();
    let is_counted =
        matches!(words[..], [_, count] if count.starts_with(|c: char| c.is_ascii_digit()) && count.len() <= 3);
    is_counted || words.len() <= 2 && guess::section_kind(line).is_some()
}

fn finish(mut song: Song, sections: Sections) -> Song {
    song.items = sections.items;
    song.order = sections.order;
    song
}

pub fn parse_text(text: &str) -> Song {
    let lines: Vec<(&str, Place)> =
        text.lines().zip(1..).map(|(line, number)| (line.trim(), Place::line(number))).collect();
    let paragraphs: Vec<&[(&str, Place)]> =
        lines.split(|line| line.0.is_empty()).filter(|lines| !lines.is_empty()).collect();
    let credits = paragraphs.iter().skip(1).position(|lines| lines.iter().any(|line| line.0.contains("CCLI")));
    let (body, credits) = paragraphs.split_at(credits.map_or(paragraphs.len(), |index| index + 1));
    let mut song = Song { place: Place::line(1), ..Song::default() };
    for (line, _) in credits.iter().copied().flatten() {
        add_credit(&mut song, line);
    }
    let mut all: Vec<Section> = Vec::new();
    for (index, mut lines) in body.iter().copied().enumerate() {
        if index == 0 && !is_heading(lines[0].0) {
            song.meta.add_title(lines[0].0.into(), lines[0].1);
            lines = &lines[1..];
        }
        match (lines.split_first(), all.last_mut()) {
            (None, _) => {}
            (Some(((heading, place), rest)), _) if is_heading(heading) => {
                all.push(section(heading, rest.iter().copied(), *place))
            }
            (Some(_), Some(last)) => last
                .items
                .extend([Item::Blank].into_iter().chain(lines.iter().map(|(line, place)| lyric(line, *place)))),
            (Some((first, _)), None) => all.push(section("Verse", lines.iter().copied(), first.1)),
        }
    }
    let mut sections = Sections::default();
    for section in all {
        sections.add(vec![section]);
    }
    finish(song, sections)
}

/// `Fields` names the sections whose lines are in `Words`.
fn add_words(mut song: Song, report: &mut Report) -> Song {
    let [fields, words] = ["fields", "words"].map(|name| song.meta.get(name).unwrap_or_default().to_owned());
    song.meta.fields.retain(|(name, _)| name != "fields" && name != "words");
    let mut headings =
        fields.split("/t").flat_map(|part| part.split(" | ")).filter(|heading| !heading.trim().is_empty());
    let mut sections = Sections::default();
    for words in words.split("/t").filter(|words| !words.trim().is_empty()) {
        let lines = words.split("/n").flat_map(|line| line.split(" | ")).map(|line| (line, song.place));
        sections.add(vec![section(headings.next().unwrap_or("Verse"), lines, song.place)]);
    }
    if sections.items.is_empty() {
        report.warn(
            Code::NoWords,
            song.place,
            "the song has no words; only its heading is printed",
            "download it again",
        );
    }
    finish(song, sections)
}

pub fn parse_usr(text: &str, report: &mut Report) -> Vec<Song> {
    let mut songs: Vec<Song> = Vec::new();
    for (line, number) in text.lines().map(str::trim).zip(1..) {
        let place = Place::line(number);
        let token = tokens::<Grammar, _>(Rule::usr_line, line).next();
        let parts: Vec<&str> =
            token.iter().flat_map(|token| token.clone().into_inner()).map(|part| part.as_str().trim()).collect();
        match (token.map(|token| token.as_rule()), songs.last_mut()) {
            (Some(Rule::song), _) => {
                let mut song = Song { place, ..Song::default() };
                song.meta.add("ccli", parts.concat());
                songs.push(song);
            }
            (Some(_), Some(song)) => match &*parts[0].to_lowercase() {
                "title" => song.meta.add_title(parts[1].into(), place),
                "author" => add_each(song, "author", &parts[1].replace('/', "|")),
                "copyright" => {
                    song.meta.add("copyright", parts[1].split('|').map(str::trim).collect::<Vec<_>>().join(", "))
                }
                "admin" => add_each(song, "publisher", parts[1]),
                "themes" => add_each(song, "theme", parts[1]),
                "keys" => song.meta.add("key", parts[1].split(['/', '|', ',']).next().unwrap_or_default().trim()),
                name => song.meta.add(name, parts[1]),
            },
            (None, Some(_)) if !line.is_empty() => {
                report.warn(
                    Code::UnknownField,
                    place,
                    "this line is no field, and is not printed",
                    "join it to the line before with /n",
                );
            }
            _ => {}
        }
    }
    songs.into_iter().map(|song| add_words(song, report)).collect()
}
