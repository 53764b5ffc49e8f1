//! The rows of each index.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::collate::Alphabet;
use super::listing::{InSet, Listing, song_anchor};
use super::scripture::Reference;
use crate::pages::lists::{Emphasis, Entry, Row};
use crate::style::{Index, Pointer, Style};

/// No further number joins so long a list of them.
const LONGEST_POINTER: usize = 9;

/// A song as it was placed: its index among the listings, and its first page from 1.
pub type Placed<'a> = (usize, &'a Listing, usize);

/// With the song's number before it and its page after it.
pub fn entry<'a>((index, listing, page): Placed<'a>, text: &'a str) -> Entry<'a> {
    Entry { lead: listing.number.as_deref(), ..Entry::new(text, page, song_anchor(index)) }
}

struct Line<'a> {
    /// What it stands under, if not its letter.
    group: Option<&'a str>,
    reference: Option<&'a Reference>,
    filed: &'a str,
    entry: Entry<'a>,
}

fn lines<'a>(index: Index, song: Placed<'a>, alphabet: &Alphabet, style: &Style) -> Vec<Line<'a>> {
    let listing = song.1;
    let by_text = |text: &'a str| Line {
        group: None,
        reference: None,
        filed: alphabet.filed(text),
        entry: pointing(song, text, style),
    };
    let by_title = || Line {
        filed: alphabet.filed(listing.sort_title.as_ref().unwrap_or(&listing.title)),
        ..by_text(&listing.title)
    };
    let under = |group: &'a String| Line { group: Some(group), ..by_title() };
    let remarked = |mut line: Line<'a>, remark: String| {
        line.entry.remark = remark;
        line
    };
    match index {
        Index::Titles => {
            let mut lines: Vec<Line> = listing.other_titles.iter().map(|title| by_text(title)).collect();
            for line in &mut lines {
                line.entry.emphasis = Emphasis::Alternative;
            }
            if let InSet::First { title, tunes } = &listing.in_set {
                lines.extend((!tunes.is_empty()).then(|| by_text(title)));
            }
            [by_title()].into_iter().chain(lines).collect()
        }
        Index::FirstLines => listing.first_line.iter().map(|line| by_text(line)).collect(),
        Index::Authors => {
            let roles = |roles: &[&'static str]| {
                roles.iter().map(|role| style.label(&style.book.language, role)).collect::<Vec<_>>().join(", ")
            };
            listing.people.iter().map(|person| remarked(under(&person.name), roles(&person.roles))).collect()
        }
        Index::Themes => listing.themes.iter().map(under).collect(),
        Index::Keys => listing.key.iter().map(under).collect(),
        Index::Rhythms => listing.rhythms.iter().map(under).collect(),
        Index::Tunes => listing.tunes.iter().map(|tune| Line { filed: tune, ..by_text(tune) }).collect(),
        Index::Metres => {
            let named = || listing.tunes.first().map_or_else(by_title, |tune| Line { filed: tune, ..by_text(tune) });
            listing.metres.iter().map(|metre| Line { group: Some(metre), ..named() }).collect()
        }
        Index::Scripture => {
            let line = |reference: &'a Reference| {
                let mut line = Line { reference: Some(reference), ..under(&reference.book) };
                line.entry.lead = Some(&reference.passage);
                if style.book.index_by == Pointer::Both {
                    line.entry.remark = listing.number.clone().unwrap_or_default();
                }
                line
            };
            listing.scripture.iter().map(line).collect()
        }
        Index::Incipits | Index::Crib => {
            let mut line = by_title();
            line.entry.incipit = listing.incipit.as_ref();
            line.entry.incipit.map(|_| line).into_iter().collect()
        }
    }
}

fn pointing<'a>(song: Placed<'a>, text: &'a str, style: &Style) -> Entry<'a> {
    let both = entry(song, text);
    match (style.book.index_by, both.lead) {
        (Pointer::Both, _) => both,
        (Pointer::Page, _) => Entry { lead: None, ..both },
        (Pointer::Number, Some(number)) => Entry { lead: None, pointer: number.into(), ..both },
        (Pointer::Number, None) => {
            Entry { pointer: format!("{} {}", style.label(&style.book.language, "page"), both.pointer), ..both }
        }
    }
}

/// `Jig` and `jig` are one group; `A` and `a` minor are spelled apart by then.
fn heading(line: &Line, alphabet: &Alphabet) -> String {
    match line.group {
        Some(group) => group.chars().take(1).flat_map(char::to_uppercase).chain(group.chars().skip(1)).collect(),
        None => alphabet.letter(line.filed),
    }
}

/// Whether `Wood, Ann B.` may stand for `Wood, Ann Beth`.
fn is_short_for(short: &str, full: &str) -> bool {
    let agrees = |(own, other): (&str, &str)| {
        own == other || own.strip_suffix('.').is_some_and(|initial| other.starts_with(initial))
    };
    short.len() < full.len()
        && short.split(' ').count() == full.split(' ').count()
        && short.split(' ').zip(full.split(' ')).all(agrees)
}

/// For each name with initials, the one name in the book that spells them out.
fn full_names<'a>(songs: &[Placed<'a>]) -> FxHashMap<&'a str, &'a str> {
    const MOST_NAMESAKES: usize = 50;
    let mut names: Vec<&str> = songs.iter().flat_map(|song| &song.1.people).map(|person| &*person.name).collect();
    names.sort_unstable();
    names.dedup();
    let mut found = FxHashMap::default();
    let families = names.chunk_by(|a, b| a.split(',').next() == b.split(',').next());
    for family in families.filter(|family| family.len() <= MOST_NAMESAKES) {
        for short in family {
            if let [full] = family.iter().filter(|full| is_short_for(short, full)).collect::<Vec<_>>()[..] {
                found.insert(*short, *full);
            }
        }
    }
    found
}

/// The opening bars of each tune, set by set in the order of the book.
fn crib<'a>(songs: &[Placed<'a>]) -> Vec<Row<'a>> {
    let mut rows = Vec::new();
    for &song in songs {
        let listing = song.1;
        let name =
            |title: &str| listing.number.iter().map(String::as_str).chain([title]).collect::<Vec<_>>().join("  ");
        match &listing.in_set {
            InSet::First { title, .. } => rows.push(Row::Group(name(title))),
            InSet::No if listing.incipit.is_none() => continue,
            InSet::No => rows.push(Row::Group(name(listing.rhythms.first().unwrap_or(&listing.title)))),
            InSet::Later => {}
        }
        let is_named_above = listing.in_set == InSet::No && listing.rhythms.is_empty();
        rows.push(Row::Entry(Entry {
            lead: None,
            incipit: listing.incipit.as_ref(),
            goes_on: listing.in_set == InSet::Later,
            ..entry(song, if is_named_above { "" } else { &listing.title })
        }));
    }
    rows
}

pub fn rows<'a>(index: Index, songs: &[Placed<'a>], style: &Style) -> Vec<Row<'a>> {
    if index == Index::Crib {
        return crib(songs);
    }
    let alphabet = Alphabet::new(style);
    let filed_group = |line: &Line| {
        line.group.map(|group| if index == Index::Authors { alphabet.filed(group) } else { group }.to_lowercase())
    };
    let full_names = if index == Index::Authors { full_names(songs) } else { FxHashMap::default() };
    let with_full_name =
        |line: Line<'a>| Line { group: line.group.map(|name| *full_names.get(name).unwrap_or(&name)), ..line };
    let all = songs.iter().flat_map(|&song| lines(index, song, &alphabet, style)).map(with_full_name);
    let mut lines: Vec<(Option<String>, Line)> = all.map(|line| (filed_group(&line), line)).collect();
    lines.sort_by(|(a_group, a), (b_group, b)| {
        let by_group =
            || a_group.as_ref().zip(b_group.as_ref()).map_or(Ordering::Equal, |(a, b)| alphabet.compare(a, b));
        a.reference.cmp(&b.reference).then_with(by_group).then_with(|| alphabet.compare(a.filed, b.filed))
    });
    lines.dedup_by(|(a_group, a), (b_group, b)| {
        (a_group, a.reference, a.entry.target, a.entry.text) == (b_group, b.reference, b.entry.target, b.entry.text)
    });

    let mut rows = Vec::new();
    let mut current = None;
    for (_, line) in lines {
        let heading = heading(&line, &alphabet);
        if current.replace(heading.to_lowercase()) != Some(heading.to_lowercase()) {
            rows.push(Row::Group(heading));
        }
        // A tune that serves several hymns is listed once.
        let joins = matches!(index, Index::Tunes | Index::Metres) && line.entry.lead.is_none();
        match rows.last_mut() {
            Some(Row::Entry(last)) if joins && last.text == line.entry.text && last.pointer.len() < LONGEST_POINTER => {
                last.pointer += &format!(", {}", line.entry.pointer)
            }
            _ => rows.push(Row::Entry(line.entry)),
        }
    }
    rows
}
