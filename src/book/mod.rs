//! Finds, selects, orders and numbers the songs, and drives the steps from files to pages.

mod assemble;
mod collate;
mod details;
mod gather;
mod indexes;
#[cfg(feature = "cli")]
pub mod init;
mod interludes;
mod lint;
mod listing;
mod manifest;
mod order;
mod overrides;
#[cfg(feature = "cli")]
mod page_list;
mod programme;
#[cfg(feature = "cli")]
pub mod publish;
mod running;
mod scripture;
mod select;
mod single;
mod styles;
mod wishes;

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use self::gather::Pick;
use self::interludes::SetSong;
pub use self::listing::Placement;
use self::listing::{InSet, Listing};
use self::programme::Programme;
use self::styles::Styles;
use crate::arrange::{arrange, becomes_sheet};
use crate::diagnostic::{Diagnostic, Report, Severity};
use crate::fonts::{Fonts, Language};
use crate::frame::Document;
use crate::layout::{Numbered, Setup};
use crate::pages::matter::Setter;
use crate::pages::{Caption, Geometry, Trial, set_song};
use crate::song::Item;
use crate::source::{Files, Origin};
use crate::style::Cascade;
use crate::style::Style;
use crate::world::{Disk, Memory, World};

#[derive(Debug, Clone, Default)]
pub struct Request {
    /// `None` for the disk.
    pub memory: Option<Arc<Memory>>,
    pub inputs: Vec<Origin>,
    pub style: Option<String>,
    /// Keys and values that win over all else.
    pub settings: Vec<(String, String)>,
    pub edition: Option<String>,
    pub root: Option<PathBuf>,
    pub strict: bool,
    pub keep_going: bool,
    /// Report also what is only worth a second look.
    pub proofread: bool,
    /// Record what each part of a page is and where it comes from.
    pub keeps_groups: bool,
    /// Also make a document of each song.
    pub makes_singles: bool,
}

impl Request {
    fn world(&self) -> Arc<dyn World> {
        match &self.memory {
            Some(memory) => memory.clone(),
            None => Arc::new(Disk),
        }
    }
}

pub struct Book {
    pub document: Document,
    pub fonts: Fonts,
    pub songs: Vec<Placement>,
    /// In the order of the entries, if they were asked for.
    pub singles: Vec<Document>,
    pub resolution: f32,
}

#[derive(Default)]
pub struct Outcome {
    /// `None` after an error.
    pub book: Option<Book>,
    pub diagnostics: Vec<Diagnostic>,
    /// Every file that was read or looked for.
    pub opened: Vec<PathBuf>,
    /// The editions that the `book.toml` defines.
    pub editions: Vec<String>,
}

/// Is told how many songs are done, and how many there are.
pub type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

pub fn build(request: &Request, progress: Progress) -> Outcome {
    let files = Files::new(request.world());
    let mut outcome = Outcome::default();
    match make(request, &files, progress, &mut outcome) {
        Ok(book) => outcome.book = book,
        Err(error) => outcome.diagnostics.push(error),
    }
    outcome.diagnostics.extend(files.notes());
    tidy(&mut outcome.diagnostics, request);
    files.quote(&mut outcome.diagnostics);
    if has_errors(&outcome.diagnostics) {
        outcome.book = None;
    }
    Outcome { opened: files.opened(), ..outcome }
}

/// Proofreads the book and, unless one is asked for, each of its editions.
pub fn check(request: &Request, progress: Progress) -> Outcome {
    let request = Request { proofread: true, ..request.clone() };
    let mut outcome = build(&request, progress);
    for edition in outcome.editions.iter().filter(|_| request.edition.is_none()) {
        let own = build(&Request { edition: Some(edition.clone()), ..request.clone() }, progress);
        add_new(&mut outcome.diagnostics, own.diagnostics);
        if own.book.is_none() {
            outcome.book = None;
        }
    }
    outcome
}

/// Editions have most of their problems in common.
fn add_new(known: &mut Vec<Diagnostic>, mut found: Vec<Diagnostic>) {
    let seen: rustc_hash::FxHashSet<&Diagnostic> = known.iter().collect();
    found.retain(|found| !seen.contains(found));
    known.append(&mut found);
}

fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error)
}

/// In the order of files and lines, each once.
fn tidy(diagnostics: &mut Vec<Diagnostic>, request: &Request) {
    let (mut seen, mut files) = (rustc_hash::FxHashSet::default(), rustc_hash::FxHashMap::default());
    diagnostics.retain(|found| {
        (request.proofread || !found.advisory) && seen.insert((found.file.clone(), found.place, found.message.clone()))
    });
    diagnostics.sort_by_cached_key(|found| {
        let count = files.len();
        (*files.entry(found.file.clone()).or_insert(count), found.place)
    });
    diagnostics
        .iter_mut()
        .filter(|found| request.strict && found.severity == Severity::Warning)
        .for_each(|found| found.severity = Severity::Error);
}

fn make(
    request: &Request,
    files: &Files,
    progress: Progress,
    outcome: &mut Outcome,
) -> Result<Option<Book>, Diagnostic> {
    let programme = Programme::new(request, files, &mut outcome.diagnostics)?;
    outcome.editions = programme.editions.clone();
    let mut styles = Styles::new(request, &programme, files)?;
    outcome.diagnostics.extend(styles::overruled_sizes(&programme, files));
    let picks = gather::gather(&programme, &styles, request, files, &mut outcome.diagnostics);
    if has_errors(&outcome.diagnostics) && !request.proofread || picks.is_empty() && has_errors(&outcome.diagnostics) {
        return Ok(None);
    }
    let picks = order::arrange(picks, &programme, &styles)?;
    if programme.is_single_file {
        styles.take_paper_from(&picks, &mut outcome.diagnostics);
    }
    lint::duplicate_numbers(&picks, &programme, &styles.book, &mut outcome.diagnostics);
    if request.proofread {
        lint::duplicate_titles(&picks, &mut outcome.diagnostics);
    }

    let style = styles.book.clone();
    outcome.diagnostics.extend(style.print.booklet.then(|| style.booklet_note()));
    let all_share = picks.iter().all(|pick| pick.song.form.shares_page(&style));
    let geometry =
        Geometry::new(&style, if all_share && picks.len() > 1 && !style.song.fit { style.page.columns } else { 1 });
    let unknown_names = running::unknown_names(&style, &picks, &mut outcome.diagnostics);
    let fonts = Fonts::new(request.world());
    let setup = Setup { fonts: &fonts, keeps_groups: request.keeps_groups, language: language_of(&picks, &style) };
    let common = Common { programme: &programme, styles: &styles, setup, geometry, unknown_names, request };
    let (done, total) = (AtomicUsize::new(0), picks.len());
    let set = |(index, pick): (usize, Pick)| {
        let result = set_pick(index, pick, &common);
        progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
        result
    };
    let mut songs = Vec::new();
    let mut listings = Vec::new();
    for (own, listing, found) in picks.into_par_iter().with_max_len(4).enumerate().map(set).collect::<Vec<_>>() {
        songs.push(own);
        listings.push(listing);
        outcome.diagnostics.extend(found);
    }
    let singles = songs.iter_mut().filter_map(|song: &mut SetSong| song.single.take()).collect();
    let (document, songs) =
        assemble::assemble(songs, &listings, &programme, &style, geometry, setup, &mut outcome.diagnostics);
    Ok(Some(Book { document, fonts, songs, singles, resolution: style.print.resolution }))
}

/// What all the songs of a book are set with.
struct Common<'a> {
    programme: &'a Programme,
    styles: &'a Styles,
    setup: Setup<'a>,
    geometry: Geometry,
    /// What running heads name and no song has.
    unknown_names: Vec<String>,
    request: &'a Request,
}

/// All that is done to one song, independently of the others.
fn set_pick(index: usize, pick: Pick, common: &Common) -> (SetSong, Listing, Vec<Diagnostic>) {
    let Common { programme, styles, setup, geometry, ref unknown_names, request } = *common;
    let proofread = request.proofread;
    let Pick { mut song, section, opens_section, in_set, number, style, wishes } = pick;
    let mut report = Report::new(&song.file).with_proofreading(proofread);
    let mut cascade = Cascade::new(style.unwrap_or_else(|| styles.book.clone()));
    if becomes_sheet(&song, &cascade.style) {
        song.settings.clear();
        song.preface.retain(|item| !matches!(item, Item::Style(_)));
    }
    song.settings.iter().filter(|change| !change.is_for_paper()).for_each(|change| cascade.apply(change, &mut report));
    if proofread {
        lint::bar_lengths(&song, &mut report);
        lint::unprinted_fields(&song, &mut report);
    }
    song.index = index;
    arrange(&mut song, &cascade.style, &mut report);
    let (listing, about) = (
        Listing {
            in_set: in_set.clone(),
            ..Listing::new(&song, number.clone(), section, wishes.note.as_deref(), &styles.book)
        },
        &programme.sections[section],
    );
    lint::unknown_books(&listing.scripture, song.place, &mut report);
    let file = std::path::Path::new(&*song.file).file_name().unwrap_or_default().to_string_lossy().into();
    let caption = Caption {
        style: Arc::clone(&cascade.style),
        title: listing.title.clone(),
        number: number.clone().unwrap_or_default(),
        section: about.title.clone(),
        file,
        fields: running::fields(&song, &cascade.style, unknown_names),
        song: Some(index),
    };
    let is_later = in_set == InSet::Later;
    let set = if let InSet::First { title, .. } = in_set { Some(title) } else { None };
    let numbered = Numbered { number: number.filter(|_| !is_later), set, anchor: Some(listing::song_anchor(index)) };
    let caption = Arc::new(caption);
    let single = request.makes_singles.then(|| {
        // The book's own setting of the song reports its problems.
        let mut report = Report::new(&song.file);
        let geometry = Geometry::new(&styles.book, 1);
        let galleys = set_song(&Trial::new(setup, &song, &numbered, &cascade), geometry, caption.clone(), &mut report);
        single::document(
            galleys,
            &listing.title,
            &mut Setter { setup, style: styles.book.clone(), geometry, report: &mut report },
        )
    });
    if opens_section {
        song.preface.splice(0..0, about.heading(&styles.book));
    }
    let trial = Trial::new(setup, &song, &numbered, &cascade);
    let mut galleys = set_song(&trial, geometry, caption, &mut report);
    if let Some(first) = galleys.first_mut().filter(|_| opens_section) {
        first.fixed |= programme.sections.len() > 1;
        first.mark_start(listing::section_anchor(section));
    }
    (SetSong { galleys, single, section, part: wishes.part, is_later }, listing, report.found)
}

/// The language that all songs are in, or else the book's.
fn language_of(picks: &[Pick], style: &Style) -> Language {
    let mut languages = picks.iter().map(|pick| Language::new(pick.song.language().unwrap_or(&style.book.language)));
    let first = languages.next();
    first.filter(|first| languages.all(|other| other == *first)).unwrap_or_else(|| Language::new(&style.book.language))
}
