//! Reading files: their encoding, their format, and which other files a song may open.

mod budget;
mod code_page;
mod decode;
mod files;
mod foreign;
mod format;
mod spaces;

use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use budget::Budget;
pub use decode::{Hints, decode};
pub use files::{Files, Pictures, Reach, has_extension, has_song_extension, is_backup};
pub use format::Format;

use self::foreign::Foreign;
use crate::diagnostic::{Code, Diagnostic, Place, Report};
use crate::limits;

/// A song file as clean text: Unicode, with `\n` line ends.
#[derive(Clone)]
pub struct Source {
    pub name: Arc<str>,
    /// The file's name without folder and extension.
    pub stem: String,
    pub text: Arc<str>,
    pub format: Format,
}

/// Why a file gives no [`Source`].
pub enum Unread {
    /// It is something else, which may lie in a folder of songs without harm.
    NotASong(Diagnostic),
    Failed(Diagnostic),
}

/// A file to read, or bytes that stand for one.
#[derive(Debug, Clone)]
pub struct Origin {
    pub path: PathBuf,
    pub bytes: Option<Arc<[u8]>>,
}

impl Origin {
    pub fn load(&self, files: &Files) -> Result<Arc<[u8]>, Diagnostic> {
        match &self.bytes {
            Some(bytes) if bytes.len() as u64 > limits::FILE_BYTES => Err(files::too_large(limits::FILE_BYTES)),
            Some(bytes) => Ok(bytes.clone()),
            None => files.read(&self.path, limits::FILE_BYTES).map(Arc::from),
        }
    }
}

impl Source {
    pub fn read(origin: &Origin, hints: Hints, files: &Files, report: &mut Report) -> Result<Source, Unread> {
        let name = report.file.clone();
        let shared = origin.load(files).map_err(|problem| Unread::Failed(problem.in_file(&name)))?;
        let bytes: &[u8] = &shared;
        let not_a_song = |problem: Diagnostic| Unread::NotASong(problem.in_file(&name));
        if let Some(foreign) = Foreign::of(&origin.path, bytes) {
            return Err(not_a_song(foreign.refusal()));
        }
        let text = spaces::only_meant(decode(bytes, hints, report));
        let format = Format::recognise(&origin.path, &text).map_err(not_a_song)?;
        let text: Arc<str> = if format == Format::Abc { spaces::all_plain(text) } else { text }.into();
        files.keep_text(&name, &text);
        check_lines(&text).map_err(|problem| Unread::Failed(problem.in_file(&name)))?;
        let stem = if has_song_extension(&origin.path) || format != Format::OpenSong {
            origin.path.file_stem()
        } else {
            origin.path.file_name()
        };
        let stem = stem.map(|stem| crate::diagnostic::printable(&stem.to_string_lossy())).unwrap_or_default();
        Ok(Source { name, stem, text, format })
    }
}

fn check_lines(text: &str) -> Result<(), Diagnostic> {
    for (line, number) in text.lines().zip(1..) {
        if number as usize > limits::FILE_LINES {
            return Err(Diagnostic::error(
                Code::OverLimit,
                format!("the file has more than the limit of {} lines", limits::FILE_LINES),
                "divide it into several files",
            ));
        }
        if line.len() > limits::LINE_BYTES {
            let message = format!("the line is longer than the limit of {} MB", limits::LINE_BYTES >> 20);
            return Err(
                Diagnostic::error(Code::OverLimit, message, "divide it into several lines").at(Place::line(number))
            );
        }
    }
    Ok(())
}

impl Files {
    /// A stylesheet, book or included file, decoded as songs are.
    pub fn read_text(&self, path: &Path) -> Result<Arc<str>, Diagnostic> {
        self.read_text_within(path, limits::FILE_BYTES)
    }

    pub fn read_text_within(&self, path: &Path, limit: u64) -> Result<Arc<str>, Diagnostic> {
        let bytes = self.read(path, limit)?;
        if let Some(foreign) = Foreign::of(path, &bytes) {
            return Err(foreign.refusal().in_file(path.display()));
        }
        let mut report = Report::new(&crate::diagnostic::printable(&path.display().to_string()).into());
        let text: Arc<str> = spaces::all_plain(decode(&bytes, Hints::default(), &mut report)).into();
        self.keep_text(&report.file, &text);
        let notes = report
            .found
            .into_iter()
            .map(|note| Diagnostic { remedy: "if accents come out wrong, save the file as UTF-8".into(), ..note });
        if let Ok(mut all) = self.notes.lock() {
            all.extend(notes);
        }
        Ok(text)
    }
}
