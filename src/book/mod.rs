//! Finds, selects, orders and numbers the songs, and drives the steps from files to pages.

mod assemble;
mod cache;
mod choice;
mod collate;
mod details;
mod gather;
mod indexes;
#[cfg(feature = "cli")]
pub mod init;
mod interludes;
mod lint;
mod list_memo;
mod listing;
mod manifest;
mod order;
mod overrides;
#[cfg(feature = "cli")]
mod page_list;
mod programme;
#[cfg(feature = "cli")]
pub mod publish;
mod read;
mod running;
mod scripture;
mod select;
mod single;
mod songs;
mod styles;
mod wishes;

use std::path::PathBuf;
use std::sync::Arc;

pub use self::cache::Cache;
use self::gather::Pick;
use self::interludes::SetSong;
pub use self::listing::Placement;
use self::programme::Programme;
use self::songs::{Common, set_picks};
use self::styles::Styles;
use crate::diagnostic::{Diagnostic, Severity};
use crate::fonts::{Fonts, Language};
use crate::frame::Document;
use crate::layout::{Setup, Store};
use crate::limits::cost;
use crate::pages::Geometry;
use crate::source::{Files, Origin};
use crate::style::Style;
use crate::world::{Disk, Memory, World};

/// With more songs, memory matters more than a tenth of the time.
const LARGE_BOOK: usize = 4000;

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
    pub fonts: Arc<Fonts>,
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

pub fn build(request: &Request, mut cache: Option<&mut Cache>, progress: Progress) -> Outcome {
    let earlier = cache.as_mut().map(|cache| std::mem::take(&mut cache.pictures));
    let files = Files::new(request.world()).knowing(earlier.unwrap_or_default());
    let mut outcome = Outcome::default();
    match make(request, &files, cache.as_deref_mut(), progress, &mut outcome) {
        Ok(book) => outcome.book = book,
        Err(error) => outcome.diagnostics.push(error),
    }
    // All else that went wrong may have followed from it.
    if let Err(refusal) = files.budget.verdict() {
        outcome.diagnostics = vec![refusal];
    }
    if let Some(cache) = cache {
        cache.pictures = files.pictures();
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
    let mut outcome = build(&request, None, progress);
    for edition in outcome.editions.iter().filter(|_| request.edition.is_none()) {
        let own = build(&Request { edition: Some(edition.clone()), ..request.clone() }, None, progress);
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
    mut cache: Option<&mut Cache>,
    progress: Progress,
    outcome: &mut Outcome,
) -> Result<Option<Book>, Diagnostic> {
    let programme = Programme::new(request, files, &mut outcome.diagnostics)?;
    outcome.editions = programme.editions.clone();
    let mut styles = Styles::new(request, &programme, files)?;
    outcome.diagnostics.extend(styles::overruled_sizes(&programme, files));
    let picks = gather::gather(&programme, &styles, request, files, cache.as_deref_mut(), &mut outcome.diagnostics);
    files.budget.verdict()?;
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
    let earlier =
        cache.as_ref().and_then(|cache| cache.fonts.clone()).filter(|fonts| fonts.are_those_of(&*request.world()));
    let fonts = earlier.unwrap_or_else(|| Arc::new(Fonts::new(request.world())));
    let store = (picks.len() > LARGE_BOOK).then(Store::default);
    let setup = Setup {
        fonts: &fonts,
        keeps_groups: request.keeps_groups,
        store: store.as_ref(),
        language: language_of(&picks, &style),
        song: None,
    };
    let budget = &files.budget;
    let common = Common { programme: &programme, styles: &styles, setup, geometry, unknown_names, request, budget };
    let mut songs = Vec::new();
    let mut listings = Vec::new();
    if let Some(cache) = cache.as_deref_mut() {
        cache.enter(common.surroundings(), &fonts, picks.len());
    }
    for (own, listing, found) in set_picks(picks, &common, cache.as_deref_mut(), progress)? {
        songs.push(own);
        listings.push(listing);
        outcome.diagnostics.extend(found);
    }
    let singles = songs.iter_mut().filter_map(|song: &mut SetSong| song.single.take()).collect();
    let lists = cache.as_deref().map(|cache| &cache.lists);
    let assemble = || assemble::assemble(songs, &listings, &common, lists, &mut outcome.diagnostics);
    let (document, songs) = budget.spend(cost::of_assembling(listings.len(), style.book.indexes.len()), assemble)?;
    budget.spend(cost_of_images(files), || ())?;
    Ok(Some(Book { document, fonts, songs, singles, resolution: style.print.resolution }))
}

fn cost_of_images(files: &Files) -> u64 {
    let pictures: Vec<_> = files.pictures().into_values().flatten().collect();
    let packed = pictures.iter().filter(|picture| picture.format != image::ImageFormat::Jpeg);
    let mut pixels: Vec<u64> = packed.map(|picture| u64::from(picture.width) * u64::from(picture.height)).collect();
    pixels.sort_unstable();
    let at_one_time = pixels.iter().rev().take(rayon::current_num_threads()).sum();
    cost::of_embedding(pictures.iter().map(|picture| picture.bytes.len()).sum(), at_one_time)
}

/// The language that all songs are in, or else the book's.
fn language_of(picks: &[Pick], style: &Style) -> Language {
    let mut languages = picks.iter().map(|pick| Language::new(pick.song.language().unwrap_or(&style.book.language)));
    let first = languages.next();
    first.filter(|first| languages.all(|other| other == *first)).unwrap_or_else(|| Language::new(&style.book.language))
}
