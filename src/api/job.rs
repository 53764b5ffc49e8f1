//! What to print, and how.

use std::path::PathBuf;

use super::book::{Book, Pdf};
use super::failure::Failure;
use crate::diagnostic::Diagnostic;
use crate::{book, source, world};

/// Songs, and how to print them.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Job(book::Request);

/// What [`Job::typeset_again`] remembers.
#[derive(Default)]
pub struct Cache(book::Cache);

impl std::fmt::Debug for Cache {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Cache").finish_non_exhaustive()
    }
}

impl Job {
    /// A job with no songs yet, in the default style.
    pub fn new() -> Job {
        Job::default()
    }

    /// A job that never touches the disk: these files, each a name and its content, are all there is. They may be a
    /// `book.toml`, songs, stylesheets, images and fonts. [`file`](Job::file) then says which to print.
    pub fn in_memory<N: AsRef<std::path::Path>, C: Into<Vec<u8>>>(files: impl IntoIterator<Item = (N, C)>) -> Job {
        let mut memory = world::Memory::default();
        for (name, content) in files {
            memory.insert(name.as_ref(), content.into());
        }
        Job(book::Request { memory: Some(memory.into()), ..book::Request::default() })
    }

    /// Adds a song file or a folder of them. A `book.toml` must be the only input.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Job {
        self.0.inputs.push(source::Origin { path: path.into(), bytes: None });
        self
    }

    /// Adds songs from memory. `name` shows in diagnostics, and its extension gives the format.
    /// They can open no files unless there is a [`root`](Job::root).
    pub fn text(mut self, name: impl Into<PathBuf>, content: impl AsRef<[u8]>) -> Job {
        self.0.inputs.push(source::Origin { path: name.into(), bytes: Some(content.as_ref().into()) });
        self
    }

    /// Uses a built-in stylesheet, or a TOML file.
    pub fn style(mut self, name_or_file: impl Into<String>) -> Job {
        self.0.style = Some(name_or_file.into());
        self
    }

    /// Sets one key of the stylesheet, such as `page.paper`, over whatever the songs say.
    pub fn set(mut self, key: impl Into<String>, value: impl Into<String>) -> Job {
        self.0.settings.push((key.into(), value.into()));
        self
    }

    /// Prints one edition of a `book.toml`.
    pub fn edition(mut self, name: impl Into<String>) -> Job {
        self.0.edition = Some(name.into());
        self
    }

    /// Lets songs open images, includes and fonts below this folder, instead of below that of their input.
    pub fn root(mut self, folder: impl Into<PathBuf>) -> Job {
        self.0.root = Some(folder.into());
        self
    }

    /// Turns warnings into errors.
    pub fn strict(mut self, strict: bool) -> Job {
        self.0.strict = strict;
        self
    }

    /// Leaves out files that cannot be read, with a warning, instead of failing.
    pub fn keep_going(mut self, keep_going: bool) -> Job {
        self.0.keep_going = keep_going;
        self
    }

    /// Typesets the songs. The same input always gives the same bytes.
    pub fn pdf(&self) -> Result<Pdf, Failure> {
        Book::build(&self.0, None, &|_, _| {})?.into_pdf()
    }

    /// Typesets the songs for showing page by page.
    pub fn typeset(&self) -> Result<Book, Failure> {
        Book::build(&book::Request { keeps_groups: true, ..self.0.clone() }, None, &|_, _| {})
    }

    /// The same book as [`typeset`](Job::typeset) gives, sooner: songs that have not changed since the last job with
    /// this `cache` are not set again. `progress` is told how many songs are done, and how many there are.
    pub fn typeset_again(&self, cache: &mut Cache, progress: impl Fn(usize, usize) + Sync) -> Result<Book, Failure> {
        Book::build(&book::Request { keeps_groups: true, ..self.0.clone() }, Some(&mut cache.0), &progress)
    }

    /// All that [`pdf`](Job::pdf) would report, and likely mistakes such as bars of the wrong length.
    pub fn check(&self) -> Vec<Diagnostic> {
        book::check(&self.0, &|_, _| {}).diagnostics
    }
}
