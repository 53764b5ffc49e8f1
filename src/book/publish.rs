//! A book and each of its editions as named files: PDFs or pictures, and page lists.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::{Book, Cache, Progress, Request, add_new, build, page_list};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::frame::{Document, Page};
use crate::limits::cost;
use crate::output::{Pieces, pdf, png, svg};
use crate::source::{Budget, Files, has_extension};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Pdf,
    Png,
    Svg,
}

/// Whoever gives one of these expects something other than a PDF under that name.
const OTHER_FORMATS: [&str; 24] = [
    "apng", "avif", "bmp", "doc", "docx", "emf", "eps", "epub", "gif", "heic", "htm", "html", "ico", "jpeg", "jpg",
    "jxl", "odt", "pgm", "ppm", "ps", "svgz", "tif", "tiff", "webp",
];

impl Format {
    /// `None` for the name of a format that is not written. Any other name, such as `book.tmp`, is a PDF's.
    pub fn of(path: &Path) -> Option<Format> {
        if has_extension(path, "png") {
            Some(Format::Png)
        } else if has_extension(path, "svg") {
            Some(Format::Svg)
        } else {
            (!OTHER_FORMATS.iter().any(|other| has_extension(path, other))).then_some(Format::Pdf)
        }
    }
}

/// The names that the user gave.
pub struct Names<'a> {
    /// With one, a single book is made; without, the book and all its editions.
    pub output: Option<&'a Path>,
    pub page_list: Option<&'a Path>,
    /// The folder for a PDF of each song.
    pub per_song: Option<&'a Path>,
}

pub struct Summary {
    pub output: PathBuf,
    pub songs: usize,
    pub pages: usize,
    pub warnings: usize,
}

#[derive(Default)]
pub struct Publication {
    pub files: Vec<(PathBuf, Pieces)>,
    pub summaries: Vec<Summary>,
    /// Each once, though several editions have it.
    pub diagnostics: Vec<Diagnostic>,
    pub opened: Vec<PathBuf>,
}

/// `book.pdf` becomes `book-words.pdf`.
fn with_suffix(path: &Path, suffix: Option<&str>) -> PathBuf {
    let Some(suffix) = suffix else { return path.into() };
    let extension = path.extension().map_or(String::new(), |extension| format!(".{}", extension.to_string_lossy()));
    path.with_file_name(format!("{}-{suffix}{extension}", path.file_stem().unwrap_or_default().to_string_lossy()))
}

/// By edition.
pub type Caches = BTreeMap<Option<String>, (Cache, pdf::Memo)>;

pub fn publish(request: &Request, names: &Names, mut caches: Option<&mut Caches>, progress: Progress) -> Publication {
    let usual = || format!("{}.pdf", Files::new(request.world()).name_of(&request.inputs[0].path)).into();
    let output = names.output.map_or_else(usual, Path::to_owned);
    let format = Format::of(&output).unwrap_or(Format::Pdf);
    let budget = Budget::new(request.world());
    let mut publication = Publication::default();
    let mut editions = vec![request.edition.clone()];
    while let Some(edition) = editions.pop() {
        let own = Request {
            edition: edition.clone(),
            keeps_groups: format == Format::Svg,
            makes_singles: names.per_song.is_some(),
            ..request.clone()
        };
        let earlier = caches.as_mut().map(|caches| caches.entry(edition.clone()).or_default());
        let (cache, memo) = earlier.map(|(cache, memo)| (cache, memo)).unzip();
        let outcome = build(&own, cache, progress);
        if edition.is_none() && names.output.is_none() {
            editions.extend(outcome.editions.into_iter().rev().map(Some));
        }
        let warnings = outcome.diagnostics.iter().filter(|found| found.severity == Severity::Warning).count();
        add_new(&mut publication.diagnostics, outcome.diagnostics);
        publication.opened.extend(outcome.opened);
        let Some(mut book) = outcome.book else { break };
        let output = with_suffix(&output, edition.as_deref().filter(|_| names.output.is_none()));
        if let Some(list) = names.page_list {
            publication
                .add_page_list(&book, with_suffix(list, edition.as_deref().filter(|_| request.edition.is_none())));
        }
        if let Some(folder) = names.per_song {
            publication.add_singles(
                &mut book,
                edition.as_deref().filter(|_| request.edition.is_none()),
                folder,
                &budget,
            );
        }
        let summary = Summary { output, songs: book.songs.len(), pages: book.document.pages.len(), warnings };
        match files_of(book, &summary.output, format, memo, &budget) {
            Ok(files) => publication.files.extend(files),
            Err(error) => publication.diagnostics.push(error),
        }
        publication.summaries.push(summary);
    }
    publication
}

/// A title as part of a file's name on any system.
fn file_stem(title: &str) -> String {
    const LONGEST: usize = 60;
    let is_safe = |c: char| !c.is_control() && !"<>:\"/\\|?*.".contains(c);
    let safe: String = title.chars().map(|c| if is_safe(c) { c } else { ' ' }).take(LONGEST).collect();
    safe.split_whitespace().collect::<Vec<_>>().join(" ")
}

impl Publication {
    /// The files are numbered, so that they sort as the book does.
    fn add_singles(&mut self, book: &mut Book, edition: Option<&str>, folder: &Path, budget: &Budget) {
        let digits = book.singles.len().to_string().len().max(2);
        let write = |(index, single): (usize, Document)| {
            let name = format!("{:0digits$} {}", index + 1, file_stem(&single.title));
            Ok((
                with_suffix(&folder.join(format!("{}.pdf", name.trim_end())), edition),
                budget.spend(cost::OUTPUT_FILE, || pdf::write(single, &book.fonts, None))??,
            ))
        };
        match std::mem::take(&mut book.singles).into_par_iter().enumerate().map(write).collect::<Result<Vec<_>, _>>() {
            Ok(files) => self.files.extend(files),
            Err(error) => self.diagnostics.push(error),
        }
    }

    fn add_page_list(&mut self, book: &Book, path: PathBuf) {
        match page_list::to_csv(&book.songs) {
            Ok(bytes) => self.files.push((path, vec![bytes])),
            Err(error) => {
                let message = format!("the page list could not be made: {error}");
                self.diagnostics.push(Diagnostic::error(Code::CannotWrite, message, "run without --page-list"));
            }
        }
    }
}

fn files_of(
    book: Book,
    output: &Path,
    format: Format,
    memo: Option<&mut pdf::Memo>,
    budget: &Budget,
) -> Result<Vec<(PathBuf, Pieces)>, Diagnostic> {
    let pages = &book.document.pages;
    match format {
        Format::Pdf => Ok(vec![(output.into(), pdf::write(book.document, &book.fonts, memo)?)]),
        Format::Png => page_files(pages, output, budget, |page| png::render(page, &book.fonts, book.resolution)),
        Format::Svg => page_files(pages, output, budget, |page| {
            Ok(svg::render(page, &book.fonts, &book.document.moves, svg::Form::File).into_bytes())
        }),
    }
}

/// One file a page, numbered if there are several.
fn page_files(
    pages: &[Page],
    output: &Path,
    budget: &Budget,
    render: impl Fn(&Page) -> Result<Vec<u8>, Diagnostic> + Sync,
) -> Result<Vec<(PathBuf, Pieces)>, Diagnostic> {
    let digits = pages.len().to_string().len();
    let file = |(index, page): (usize, &Page)| {
        let number = (pages.len() > 1).then(|| format!("{:0digits$}", index + 1));
        Ok((with_suffix(output, number.as_deref()), vec![budget.spend(cost::OUTPUT_FILE, || render(page))??]))
    };
    pages.par_iter().enumerate().map(file).collect()
}
