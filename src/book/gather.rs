//! Reads and parses the programme's files, in parallel, and picks the songs that its entries name.

use std::sync::{Arc, Mutex};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::cache::Cache;
use super::choice::Choices;
use super::listing::InSet;
use super::programme::{Entry, Programme, leave_out};
use super::read::{Memo, read_file};
use super::styles::Styles;
use super::wishes::Wishes;
use super::{Request, overrides};
use crate::diagnostic::Diagnostic;
use crate::limits::cost;
use crate::song::{Song, weight};
use crate::source::Files;
use crate::style::Style;

pub struct Pick {
    pub song: Arc<Song>,
    pub section: usize,
    pub wishes: Arc<Wishes>,
    pub opens_section: bool,
    pub in_set: InSet,
    /// At first the one that the entry gives, then the one that is printed.
    pub number: Option<String>,
    /// Where the entry has one of its own.
    pub style: Option<Arc<Style>>,
}

pub fn gather(
    programme: &Programme,
    styles: &Styles,
    request: &Request,
    files: &Files,
    cache: Option<&mut Cache>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<Pick> {
    let mut entries = Vec::new();
    for (section, entry) in programme
        .sections
        .iter()
        .enumerate()
        .flat_map(|(index, section)| section.entries.iter().map(move |entry| (index, entry)))
    {
        match styles.for_entry(&entry.wishes.layer, programme, files) {
            Ok(style) => entries.push((section, entry, style)),
            Err(problem) => diagnostics.push(programme.blame(problem, entry.wishes.place)),
        }
    }
    // A book may take many tunes from one file, which is then read once for each way of reading it.
    let (mut first_reader, mut uses) = (FxHashMap::default(), vec![0; entries.len()]);
    let books_way = way_of_reading(&styles.book);
    let readers = entries.iter().enumerate().map(|(index, (_, entry, style))| {
        let way = entry.origin.bytes.is_none().then(|| style.as_deref().map_or(books_way.clone(), way_of_reading));
        way.map_or(index, |way| *first_reader.entry((&entry.origin.path, way)).or_insert(index))
    });
    let readers: Vec<usize> = readers.inspect(|&reader| uses[reader] += 1).collect();
    let memo = cache.as_deref().map(|earlier| Memo { earlier, kept: Mutex::default() });
    let read = |(index, (_, entry, style)): (usize, &(usize, &Entry, Option<Arc<Style>>))| match readers[index] == index
    {
        true => read_file(entry, style.as_ref().unwrap_or(&styles.book), request, files, memo.as_ref()),
        false => Default::default(),
    };
    let (mut songs, found): (Vec<Vec<Arc<Song>>>, Vec<Vec<Diagnostic>>) =
        entries.par_iter().with_max_len(4).enumerate().map(read).unzip();
    let kept = memo.and_then(|memo| memo.kept.into_inner().ok());
    if let Some((cache, kept)) = cache.zip(kept) {
        cache.parsed = kept;
    }

    let mut picks = Vec::new();
    let mut choices = FxHashMap::default();
    let mut find_tune = |reader: usize, songs: &[Arc<Song>], wanted: &str| {
        choices.entry(reader).or_insert_with(|| Choices::among(songs)).find(wanted, songs)
    };
    let mut wanted_lines: FxHashMap<usize, Vec<std::ops::Range<u32>>> = FxHashMap::default();
    for ((section, entry, style), &reader) in entries.into_iter().zip(&readers) {
        uses[reader] -= 1;
        let chosen = match &entry.wishes.tune {
            Some(wanted) if !songs[reader].is_empty() => match find_tune(reader, &songs[reader], wanted) {
                Ok(index) => {
                    let next = songs[reader].get(index + 1).map_or(u32::MAX, |next| next.place.line);
                    wanted_lines
                        .entry(reader)
                        .or_default()
                        .extend([0..songs[reader][0].place.line, songs[reader][index].place.line..next]);
                    vec![without_preface(&songs[reader][index])]
                }
                Err(problem) if !entry.found => {
                    diagnostics.push(leave_out(programme.blame(problem, entry.wishes.place), request));
                    continue;
                }
                Err(_) => continue,
            },
            _ => {
                wanted_lines.entry(reader).or_default().push(0..u32::MAX);
                if uses[reader] == 0 { std::mem::take(&mut songs[reader]) } else { songs[reader].clone() }
            }
        };
        for (index, mut song) in chosen.into_iter().enumerate() {
            let copy = if overrides::are_in(&entry.wishes) { cost::of_song(weight(&song.items)) } else { 0 };
            // Each time that the list grows, its songs must still be able to get their pages.
            let cost = copy + if picks.len() == picks.capacity() { cost::of_assembling(picks.len(), 0) } else { 0 };
            if files.budget.spend(cost, || overrides::apply(&mut song, &entry.wishes)).is_err() {
                return Vec::new();
            }
            picks.push(Pick {
                song,
                section,
                wishes: entry.wishes.clone(),
                opens_section: false,
                in_set: InSet::No,
                number: entry.wishes.number.clone().filter(|_| index == 0),
                style: style.clone(),
            });
        }
    }
    // Slips in the tunes that are not taken from a file are nobody's concern here.
    for (reader, found) in found.into_iter().enumerate() {
        let is_wanted = |problem: &Diagnostic| {
            wanted_lines.get(&reader).is_some_and(|lines| lines.iter().any(|lines| lines.contains(&problem.place.line)))
        };
        diagnostics.extend(found.into_iter().filter(is_wanted));
    }
    picks
}

/// The settings that a parser sees.
fn way_of_reading(style: &Style) -> Arc<str> {
    let Style { source, book, arrange, comment, .. } = style;
    let seen =
        (source, &book.language, &arrange.instrument, &arrange.selectors, arrange.source_notation, comment.labels);
    format!("{seen:?}").into()
}

fn without_preface(song: &Arc<Song>) -> Arc<Song> {
    if song.preface.is_empty() { song.clone() } else { Arc::new(Song { preface: Vec::new(), ..Song::clone(song) }) }
}
