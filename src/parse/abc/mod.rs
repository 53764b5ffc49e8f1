//! ABC 2.1, read loosely unless a file asks otherwise. This file finds the tunes; each is then read on its own.

mod alignment;
mod assemble;
mod bars;
mod body;
mod directives;
mod effects;
mod fields;
mod header;
mod hymn;
mod lines;
mod lyrics;
mod macros;
mod manner;
mod marks;
mod memo;
mod music;
mod notes;
mod open;
mod read;
mod shared_ties;
mod similes;
mod staves;
#[cfg(test)]
mod sung;
mod syntax;
#[cfg(test)]
mod tests;
mod text;
mod tune;
mod voice;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use self::effects::{Effect, Insert, fold_columns};
use self::header::Header;
use self::lines::{Content, Line, looks_like_music};
pub use self::memo::{TuneMemo, Tunes};
use self::read::Read;
use super::Context;
use crate::diagnostic::{Code, Place, Report, Severity};
use crate::limits;
use crate::song::{Form, Item, Prose, Song};
use crate::style::{Align, Role};

/// A tune's lines, with what the file has set before it.
struct Found<'a> {
    lines: &'a [Line<'a>],
    header: Arc<Header>,
    preface: Vec<Item>,
}

pub fn parse(text: &str, first_line: u32, context: Context, report: &mut Report) -> Vec<Song> {
    let lines = lines::read(text, first_line);
    let (found, trailing) = find_tunes(&lines, context, report);
    let (events, problems) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let read = |Found { lines, header, preface }: Found| {
        if events.load(Ordering::Relaxed) > limits::FILE_EVENTS {
            return (None, Vec::new());
        }
        let read = || read::read(lines, Header::clone(&header), context, &report.file);
        let Read { song, events: count, problems: mut own } =
            context.tunes.map_or_else(read, |tunes| tunes.recall(lines, &header, read));
        events.fetch_add(count, Ordering::Relaxed);
        if problems.fetch_add(own.len(), Ordering::Relaxed) > limits::FILE_DIAGNOSTICS {
            own.retain(|problem| problem.severity == Severity::Error);
        }
        (Some(Song { preface, ..song }), own)
    };
    let (songs, problems): (Vec<_>, Vec<_>) = found.into_par_iter().with_max_len(16).map(read).unzip();
    report.found.extend(problems.into_iter().flatten());
    let mut noted = false;
    report.found.retain(|problem| problem.code != Code::Postscript || !std::mem::replace(&mut noted, true));
    if events.into_inner() > limits::FILE_EVENTS {
        report.error(
            Code::OverLimit,
            Place::default(),
            format!("the file has more than the limit of {} notes and signs", limits::FILE_EVENTS),
            "divide it into several files",
        );
    }
    let mut songs: Vec<Song> = songs.into_iter().flatten().collect();
    match songs.last_mut() {
        Some(last) => last.items.extend(trailing),
        None if trailing.iter().any(|item| matches!(item, Item::Prose(_))) => {
            songs.push(Song { form: Form::Tune, items: trailing, ..Song::default() })
        }
        None => {}
    }
    songs
}

/// The music of a `{start_of_abc}` block, with its titles and its own settings.
pub fn parse_embedded(text: &str, first_line: u32, context: Context, report: &mut Report) -> Vec<Item> {
    let mut items = Vec::new();
    for song in parse(text, first_line, context, report) {
        items.extend(song.settings.into_iter().map(Item::Style));
        items.extend(song.preface);
        let titles: Vec<_> = song.meta.titles.into_iter().map(|title| title.text).collect();
        items.extend((!titles.is_empty()).then(|| Item::Prose(Prose::new(titles, Role::TuneSubtitle, Align::Centre))));
        items.extend(song.items);
    }
    items
}

/// Whether lines that follow an empty line are the rest of the tune before it.
fn continues_tune(paragraph: &[Line]) -> bool {
    let music = |line: &Line| {
        matches!(line.content, Content::Other(text) if looks_like_music(text))
            || line.is_field('W')
            || line.is_field('w')
    };
    let new_tune = paragraph.iter().any(|line| line.is_field('T')) && paragraph.iter().any(|line| line.is_field('K'));
    !paragraph[0].is_field('X') && !new_tune && paragraph.iter().any(music)
}

/// The tunes of a file, and the text after the last.
fn find_tunes<'a>(lines: &'a [Line<'a>], context: Context, report: &mut Report) -> (Vec<Found<'a>>, Vec<Item>) {
    let has_numbers = lines.iter().any(|line| line.is_field('X'));
    let (mut found, mut header, mut inserts) = (Vec::<Found>::new(), Arc::new(Header::new(context.style)), Vec::new());
    // The start of the last tune, while nothing but empty lines has followed it.
    let (mut start, mut open_tune) = (0, None);
    let is_blank = |line: &Line| matches!(line.content, Content::Blank);
    for paragraph in lines.chunk_by(|a, b| !is_blank(a) && !is_blank(b) && !b.is_field('X')) {
        let end = start + paragraph.len();
        let has_music = paragraph.iter().any(|line| matches!(line.content, Content::Other(_)));
        let is_fragment = has_music
            && (paragraph.iter().any(|line| line.is_field('K'))
                || !has_numbers && found.is_empty() && (end == lines.len() || continues_tune(paragraph)));
        if let (Some(tune_start), Some(last), true) = (open_tune, found.last_mut(), continues_tune(paragraph)) {
            report.warn(
                Code::BlankLineInTune,
                lines[start - 1].place,
                "an empty line ends a tune, but this one goes on and is printed whole",
                "remove the empty line, or put % on it",
            );
            last.lines = &lines[tune_start..end];
        } else if paragraph[0].is_field('X') || is_fragment {
            found.push(Found {
                lines: paragraph,
                header: header.clone(),
                preface: fold_columns(std::mem::take(&mut inserts), report),
            });
            open_tune = Some(start);
        } else if !is_blank(&paragraph[0]) {
            read_between(paragraph, found.is_empty(), Arc::make_mut(&mut header), &mut inserts, context, report);
            open_tune = None;
        }
        start = end;
        if found.len() > limits::FILE_SONGS {
            break;
        }
    }
    (found, fold_columns(inserts, report))
}

/// The file header, or what stands between tunes.
fn read_between(
    lines: &[Line],
    first: bool,
    header: &mut Header,
    inserts: &mut Vec<Insert>,
    context: Context,
    report: &mut Report,
) {
    for line in lines {
        if matches!(line.content, Content::Other(text) if looks_like_music(text)) {
            report.warn(
                Code::MusicOutsideTune,
                line.place,
                "this looks like music, but it is outside any tune and is not printed",
                "put X: and K: lines before it",
            );
        } else if let (Content::Other(text), true) = (&line.content, context.style.tune.free_text) {
            let prose = Prose::new(vec![text::decode(text)], Role::Text, Align::Left);
            inserts.push(Insert::Item(Item::Prose(Prose { first_line: Some(line.place.line), ..prose })));
        }
        // Free text may hold anything; after the first tune only the instructions count.
        if matches!(line.content, Content::Field(letter, _) if !first && !"MLUm".contains(letter) || "XTKWwVP".contains(letter))
        {
            continue;
        }
        for effect in header.read(line, context, report) {
            match effect {
                Effect::Change(change) => {
                    let in_columns = inserts.iter().rev().take(200).find_map(Insert::opens_columns).unwrap_or(false);
                    if !in_columns {
                        header.keep(change.clone());
                    }
                    inserts.extend((!change.is_for_paper()).then_some(Insert::Item(Item::Style(change))));
                }
                Effect::Insert(insert) => inserts.push(insert),
                Effect::Staves(plan) => header.plan = Some(plan),
                Effect::BarNumber(number) => header.first_bar = number,
                Effect::Habit(habit) => header.manner.take(habit),
                Effect::Repeat(_) | Effect::StaffBreak(..) | Effect::Properties(..) => {
                    report.warn(
                        Code::BadDirective,
                        line.place,
                        "this directive is outside any tune, and is ignored",
                        "put it in the tune",
                    );
                }
            }
        }
    }
}
