//! What a job makes.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::failure::Failure;
use crate::book::{self, Placement};
use crate::diagnostic::{Code, Diagnostic};
use crate::fonts::Fonts;
use crate::frame::{Document, Page};
use crate::output::{pdf, png, svg};

/// Pages that are laid out. They are counted from 1, whatever is printed on them.
#[derive(Debug, Clone)]
pub struct Book {
    document: Document,
    fonts: Arc<Fonts>,
    songs: Vec<Song>,
    editions: Vec<String>,
    diagnostics: Vec<Diagnostic>,
}

impl Book {
    pub(super) fn build(
        request: &book::Request,
        cache: Option<&mut book::Cache>,
        progress: book::Progress,
    ) -> Result<Book, Failure> {
        let book::Outcome { book, diagnostics, editions, .. } = book::build(request, cache, progress);
        let Some(book) = book else { return Err(Failure(diagnostics)) };
        let songs = book.songs.into_iter().map(Song).collect();
        Ok(Book { document: book.document, fonts: book.fonts, songs, editions, diagnostics })
    }

    /// How many pages it has.
    pub fn pages(&self) -> usize {
        self.document.pages.len()
    }

    /// Its songs, in the order they are printed.
    pub fn songs(&self) -> &[Song] {
        &self.songs
    }

    /// The editions that its `book.toml` defines, for [`Job::edition`](crate::Job::edition).
    pub fn editions(&self) -> &[String] {
        &self.editions
    }

    /// Warnings and notes.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    fn page(&self, number: usize) -> Result<&Page, Failure> {
        number.checked_sub(1).and_then(|index| self.document.pages.get(index)).ok_or_else(|| {
            let remedy = format!("give a page from 1 to {}", self.pages());
            Failure(vec![Diagnostic::error(Code::MissingPage, format!("there is no page {number}"), remedy)])
        })
    }

    /// One page as an SVG that needs no other file. Each group in it has a `data-role`, and `data-file`, `data-line`
    /// and `data-column` for its source.
    pub fn svg(&self, page: usize) -> Result<String, Failure> {
        self.svg_in(svg::Form::File, page)
    }

    pub(crate) fn svg_in(&self, form: svg::Form, page: usize) -> Result<String, Failure> {
        Ok(svg::render(self.page(page)?, &self.fonts, &self.document.moves, form))
    }

    /// One page as a PNG file.
    pub fn png(&self, page: usize, dots_per_inch: f32) -> Result<Vec<u8>, Failure> {
        png::render(self.page(page)?, &self.fonts, dots_per_inch).map_err(|error| Failure(vec![error]))
    }

    /// The whole book, as [`Job::pdf`](crate::Job::pdf) makes it.
    pub fn pdf(&self) -> Result<Pdf, Failure> {
        self.clone().into_pdf()
    }

    /// Frees each page as it is written.
    pub(super) fn into_pdf(self) -> Result<Pdf, Failure> {
        let pages = self.pages();
        let Book { document, fonts, songs, mut diagnostics, .. } = self;
        match pdf::write(document, &fonts, None).and_then(pdf::join) {
            Ok(bytes) => Ok(Pdf { bytes, songs: songs.len(), pages, diagnostics }),
            Err(error) => {
                diagnostics.push(error);
                Err(Failure(diagnostics))
            }
        }
    }
}

/// Where one song of a [`Book`] is.
#[derive(Debug, Clone)]
pub struct Song(Placement);

impl Song {
    /// Its first title, or else the name of its file.
    pub fn title(&self) -> &str {
        &self.0.title
    }

    /// The number that is printed beside its title.
    pub fn number(&self) -> Option<&str> {
        self.0.number.as_deref()
    }

    /// The key that it is printed in, where it states one.
    pub fn key(&self) -> Option<&str> {
        self.0.key.as_deref()
    }

    /// Which entry of the `book.toml` it comes from: the list, where `songs` is 0 and the sections follow, and the place
    /// in that list, from 0.
    pub fn entry(&self) -> (usize, usize) {
        self.0.entry
    }

    /// The pages that it stands on.
    pub fn pages(&self) -> RangeInclusive<usize> {
        self.0.first_page..=self.0.last_page
    }

    /// Its file, named as in diagnostics.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// The line of that file where it starts, counted from 1.
    pub fn line(&self) -> u32 {
        self.0.line
    }
}

/// A finished PDF.
#[derive(Debug, Clone)]
pub struct Pdf {
    bytes: Vec<u8>,
    songs: usize,
    pages: usize,
    diagnostics: Vec<Diagnostic>,
}

impl Pdf {
    /// The file's content.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// How many songs it holds.
    pub fn songs(&self) -> usize {
        self.songs
    }

    /// How many pages it has.
    pub fn pages(&self) -> usize {
        self.pages
    }

    /// Warnings and notes.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}
