//! Puts the book together: cover, prose, contents, songs and indexes, with their bookmarks.

use rayon::prelude::*;

use super::details::{Columns, RunningTime};
use super::indexes::{self, Placed};
use super::interludes::{SetSong, interleave};
use super::list_memo::{List, ListMemo};
use super::listing::{InSet, Listing, Placement, matter_anchor, section_anchor, song_anchor};
use super::programme::Programme;
use super::songs::Common;
use crate::diagnostic::{Code, Diagnostic, Place, Report, Severity};
use crate::frame::{Anchor, Bookmark, Document};
use crate::layout::credits;
use crate::pages::black::blacken;
use crate::pages::impose::impose;
use crate::pages::lists::{Emphasis, Entry, Row};
use crate::pages::matter::Setter;
use crate::pages::{Composed, Galley, Geometry, compose};
use crate::song::{Item, Look, Prose, Text};
use crate::style::{Align, Index, Role, SetList, Style, Toggle, Words};

/// The book's own pages at one end, each with its bookmark.
#[derive(Default)]
struct Matter {
    galleys: Vec<Galley>,
    bookmarks: Vec<Bookmark>,
}

impl Matter {
    fn add(&mut self, title: &str, count: &mut usize, make: impl FnOnce(Anchor) -> Galley) {
        let target = matter_anchor(std::mem::replace(count, *count + 1));
        self.galleys.push(make(target));
        self.bookmarks.extend((!title.is_empty()).then(|| Bookmark {
            title: title.into(),
            target,
            children: Vec::new(),
        }));
    }
}

pub fn assemble(
    songs: Vec<SetSong>,
    listings: &[Listing],
    common: &Common,
    lists: Option<&ListMemo>,
    diagnostics: &mut Vec<Diagnostic>,
) -> (Document, Vec<Placement>) {
    let Common { programme, styles, setup, geometry, .. } = *common;
    let style = &styles.book;
    let file = programme.manifest.as_ref().map_or("the book".into(), |path| path.display().to_string().into());
    let mut report = Report::new(&file);
    let moves = songs.iter().map(|song| song.moved).collect();
    let galleys =
        interleave(songs, programme, &mut Setter { setup, style: style.clone(), geometry, report: &mut report });
    let has_cover = !style.book.title.is_empty() || programme.cover.is_some();
    let has_contents =
        style.book.contents == Toggle::On || style.book.contents == Toggle::Auto && !style.book.title.is_empty();
    let has_only_cover =
        has_cover && !has_contents && programme.front.is_empty() && style.book.set_list == SetList::None;
    let starts_on_left = geometry.two_sided && has_only_cover && !style.book.blank_after_cover;
    let mut body = compose(galleys, Geometry { starts_on_left, ..geometry }, style);
    let placed: Vec<Placed> = body
        .songs
        .iter()
        .map(|&(song, first, _)| (song, &listings[song], body.anchors.get(&song_anchor(song)).unwrap_or(&first) + 1))
        .collect();
    let whole_pages = Geometry::new(style, 1);
    let mut setter = Setter { setup, style: style.clone(), geometry: whole_pages, report: &mut report };
    let (mut front, mut back, mut count) = (Matter::default(), Matter::default(), 0);
    let word = |word: &'static str| style.label(&style.book.language, word);

    programme
        .back
        .iter()
        .for_each(|(title, items)| back.add(title, &mut count, |anchor| setter.prose(title, anchor, items)));
    if style.book.acknowledgements {
        let title = word("acknowledgements");
        let items = acknowledgements(&placed, style);
        back.add(title, &mut count, |anchor| setter.prose(title, anchor, &items));
    }
    let set_index = |(position, &index): (usize, &Index)| {
        let (rows, title) = (indexes::rows(index, &placed, style), word(Index::WORDS[index as usize].0));
        let (mut report, anchor) = (Report::new(&file), matter_anchor(count + position));
        let mut setter = Setter { setup, style: style.clone(), geometry: whole_pages, report: &mut report };
        setter
            .report
            .found
            .extend(rows.is_empty().then(|| programme.blame(empty_index(index, style), Place::default())));
        let list = List { title, anchor, rows: &rows, prefers_one_column: false };
        let galley = (!rows.is_empty()).then(|| list.set(lists, &mut setter));
        (title, galley, report.found)
    };
    for (title, galley, found) in style.book.indexes.par_iter().enumerate().map(set_index).collect::<Vec<_>>() {
        match galley {
            Some(galley) => back.add(title, &mut count, |_| Galley { shares: true, closes_page: false, ..galley }),
            None => count += 1,
        }
        setter.report.found.extend(found);
    }
    body.add(back.galleys, whole_pages, style);

    let (image, text) = programme.cover.clone().unwrap_or_default();
    front.galleys.extend(has_cover.then(|| setter.cover(image, &text)));
    programme
        .front
        .iter()
        .for_each(|(title, items)| front.add(title, &mut count, |anchor| setter.prose(title, anchor, items)));
    if style.book.set_list != SetList::None {
        let title = if style.book.title.is_empty() { word("set-list") } else { &style.book.title };
        let rows = set_list(&placed, programme, style);
        if style.book.set_list == SetList::Only {
            front = Matter::default();
        }
        front.add(word("set-list"), &mut count, |anchor| setter.set_list(title, anchor, &rows));
    }
    if style.book.set_list == SetList::Only {
        let document = super::single::document(front.galleys, &programme.name, &mut setter);
        diagnostics.append(&mut report.found);
        return (document, placed.iter().map(|song| song.1.placed_at(1, 1)).collect());
    }
    if has_contents {
        let rows = contents(&placed, programme, &back.bookmarks, &body, style);
        let title = word("contents");
        let list = |anchor: Anchor| List { title, anchor, rows: &rows, prefers_one_column: true };
        front.add(title, &mut count, |anchor| list(anchor).set(lists, &mut setter));
    }
    let mut opening = compose(front.galleys, whole_pages, style);
    // Page 1 is a right-hand page. If it is blank and a blank page would have to face it, both are left out.
    let ends_on_right = geometry.two_sided && opening.pages.len() % 2 == 1;
    let skipped = usize::from(ends_on_right && body.pages[0].parts.is_empty());
    opening.extend_to(opening.pages.len() + usize::from(ends_on_right) - skipped, style);
    opening.number(true, usize::from(has_cover), &mut setter);
    body.number(false, 0, &mut setter);
    diagnostics.append(&mut report.found);

    let offset = opening.pages.len() - skipped;
    let sheet_starts: Vec<usize> = body.sheet_starts.iter().map(|page| page + offset).collect();
    let (mut pages, sheets) =
        impose(opening.pages.into_iter().chain(body.pages.into_iter().skip(skipped)).collect(), &sheet_starts, style);
    if style.print.black_only {
        pages.par_iter_mut().for_each(blacken);
    }
    let row = |(&(_, listing, first), &(.., last)): (&Placed, &(usize, usize, usize))| {
        let on = &sheets[offset + first - 1..=offset + last];
        listing.placed_at(on.iter().min().map_or(0, |sheet| sheet + 1), on.iter().max().map_or(0, |sheet| sheet + 1))
    };
    let title = match listings {
        _ if !style.book.title.is_empty() => style.book.title.to_string(),
        [only] => only.title.clone(),
        _ => programme.name.clone(),
    };
    let author = match listings {
        [only] if style.book.author.is_empty() => only.authors.join(", "),
        _ => style.book.author.to_string(),
    };
    let bookmarks =
        front.bookmarks.into_iter().chain(song_bookmarks(&placed, programme)).chain(back.bookmarks).collect();
    let document = Document { title, author, language: setup.language.tag().into(), pages, bookmarks, moves };
    (document, placed.iter().zip(&body.songs).map(row).collect())
}

/// Each section that is printed, with its songs.
fn by_section<'p, 'a>(
    placed: &'p [Placed<'a>],
    programme: &'p Programme,
) -> impl Iterator<Item = (usize, &'p [Placed<'a>])> {
    programme.sections.iter().enumerate().filter_map(|(index, section)| {
        let songs = &placed[placed.partition_point(|song| song.1.section < index)
            ..placed.partition_point(|song| song.1.section <= index)];
        (!songs.is_empty() || section.entries.is_empty()).then_some((index, songs))
    })
}

fn contents<'a>(
    placed: &[Placed<'a>],
    programme: &'a Programme,
    back: &'a [Bookmark],
    body: &Composed,
    style: &Style,
) -> Vec<Row<'a>> {
    let columns = Columns::new(&style.book.contents_columns, placed);
    let division = |text: &'a str, target: Anchor| {
        let page = body.anchors.get(&target).filter(|_| !text.is_empty())? + 1;
        Some(Row::Entry(Entry { emphasis: Emphasis::Division, ..Entry::new(text, page, target) }))
    };
    let sections = by_section(placed, programme).flat_map(|(index, songs)| {
        let heading = division(&programme.sections[index].title, section_anchor(index));
        let entry = |&song: &Placed<'a>| match &song.1.in_set {
            InSet::No => Some(columns.entry(song)),
            InSet::First { title, tunes } => Some(Entry { text: title, remark: tunes.clone(), ..columns.entry(song) }),
            InSet::Later => None,
        };
        heading.into_iter().chain(songs.iter().filter_map(entry).map(Row::Entry)).collect::<Vec<_>>()
    });
    let back = back.iter().filter_map(|bookmark| division(&bookmark.title, bookmark.target));
    columns.head("", style).into_iter().chain(sections).chain(back).collect()
}

/// Each section's time runs from its own start.
fn set_list<'a>(placed: &[Placed<'a>], programme: &Programme, style: &Style) -> Vec<Row<'a>> {
    let columns = Columns::of_set_list(placed);
    let mut rows = Vec::new();
    let mut has_times = false;
    for (index, songs) in by_section(placed, programme) {
        let title = &programme.sections[index].title;
        rows.extend((!title.is_empty()).then(|| Row::Group(title.clone())));
        let mut time = RunningTime::default();
        for &song in songs {
            let pointer = time.add(&song.1.details);
            has_times |= !pointer.is_empty();
            rows.push(Row::Entry(Entry { pointer, ..columns.entry(song) }));
        }
    }
    let total = if has_times { style.label(&style.book.language, "total") } else { "" };
    columns.head(total, style).into_iter().chain(rows).collect()
}

/// A selection may well have nothing for an index that the whole book fills.
fn empty_index(index: Index, style: &Style) -> Diagnostic {
    let severity = if style.book.select.is_empty() { Severity::Warning } else { Severity::Note };
    let message = format!("the index of {} would be empty, and is left out", Index::WORDS[index as usize].0);
    Diagnostic::new(severity, Code::EmptyIndex, message, "docs/books.md says where each index takes its entries from")
}

/// The book's licences, then the credits and rights of each song that has any.
fn acknowledgements(placed: &[Placed], style: &Style) -> Vec<Item> {
    let ccli = credits::licence(&style.copyright.ccli_licence, &style.book.language, style);
    let licences = style.book.licence.lines().map(Text::from).chain(ccli.map(Text::from));
    let songs = placed.iter().filter(|song| !song.1.small_print.is_blank()).map(|(_, listing, _)| {
        let name = listing.number.iter().chain([&listing.title]).map(String::as_str).collect::<Vec<_>>().join(" ");
        Text::join([&Text::styled(&name, Look { bold: Some(true), ..Look::default() }), &listing.small_print], "  ")
    });
    let paragraphs = licences.chain(songs).flat_map(|paragraph| [paragraph, Text::default()]);
    vec![Item::Prose(Prose::new(paragraphs.collect(), Role::Contents, Align::Left))]
}

/// Of a song, or of a set with its tunes under it.
fn bookmarks_of(songs: &[Placed]) -> Vec<Bookmark> {
    let own = |&(index, listing, _): &Placed| Bookmark {
        title: listing.title.clone(),
        target: song_anchor(index),
        children: Vec::new(),
    };
    let children = songs.iter().map(own).collect();
    match &songs[0].1.in_set {
        InSet::First { title, .. } => {
            vec![Bookmark { title: title.clone(), target: song_anchor(songs[0].0), children }]
        }
        _ => children,
    }
}

fn song_bookmarks(placed: &[Placed], programme: &Programme) -> Vec<Bookmark> {
    let sections = by_section(placed, programme).flat_map(|(section, songs)| {
        let children = songs.chunk_by(|_, next| next.1.in_set == InSet::Later).flat_map(bookmarks_of).collect();
        match &programme.sections[section].title {
            title if title.is_empty() => children,
            title => vec![Bookmark { title: title.clone(), target: section_anchor(section), children }],
        }
    });
    sections.collect()
}
