//! A problem with its file, place and remedy.

mod code;
mod place;
mod report;
mod snippet;
mod wording;

use std::fmt;
use std::sync::Arc;

pub(crate) use code::Code;
pub(crate) use place::Place;
pub(crate) use report::Report;
pub(crate) use snippet::Snippet;
pub(crate) use wording::{excerpt, nearest, printable, suggest};

/// Ends the message about a song that the book goes on without.
pub(crate) const LEFT_OUT: &str = "; it is left out";

/// How serious a [`Diagnostic`] is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// Worth knowing; never stops a run.
    Note,
    /// A slip that was worked around; the song is still printed.
    Warning,
    /// Nothing is written.
    Error,
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Severity::Note => "note",
            Severity::Warning => "warning",
            Severity::Error => "error",
        })
    }
}

/// One problem in the input. `Display` gives `file:line:column: severity: message`, then the remedy.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) code: Code,
    pub(crate) file: Option<Arc<str>>,
    pub(crate) place: Place,
    pub(crate) message: String,
    pub(crate) remedy: String,
    pub(crate) snippet: Option<Box<Snippet>>,
    /// Proof-reading advice, which only `check` shows.
    pub(crate) advisory: bool,
    /// A whole file or song is not printed, so this is never summed up with others.
    pub(crate) drops_file: bool,
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, code: Code, message: impl AsRef<str>, remedy: impl AsRef<str>) -> Diagnostic {
        Diagnostic {
            severity,
            file: None,
            place: Place::default(),
            code,
            message: printable(message.as_ref()),
            remedy: printable(remedy.as_ref()),
            snippet: None,
            advisory: false,
            drops_file: false,
        }
    }

    pub(crate) fn error(code: Code, message: impl AsRef<str>, remedy: impl AsRef<str>) -> Diagnostic {
        Diagnostic::new(Severity::Error, code, message, remedy)
    }

    pub(crate) fn in_file(self, file: impl fmt::Display) -> Diagnostic {
        Diagnostic { file: Some(printable(&file.to_string()).into()), ..self }
    }

    pub(crate) fn at(self, place: Place) -> Diagnostic {
        Diagnostic { place, ..self }
    }

    /// How serious the problem is.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The kind of problem, such as `unknown-chord`. Unlike the message, it is the same in every release.
    pub fn code(&self) -> &'static str {
        self.code.name()
    }

    /// The file, as it was named, if the problem lies in one.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<u32> {
        Some(self.place.line).filter(|&line| line > 0)
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> Option<u32> {
        Some(self.place.column).filter(|&column| column > 0)
    }

    /// The columns of the line to underline, counted as [`column`](Diagnostic::column) is.
    pub fn span(&self) -> Option<std::ops::Range<u32>> {
        self.snippet.as_ref().map(|snippet| snippet.columns.clone())
    }

    /// What is wrong, and what was done instead.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// What the user can do about it.
    pub fn remedy(&self) -> &str {
        &self.remedy
    }

    /// `file:line:column: `, or as much of it as is known.
    pub(crate) fn location(&self) -> String {
        match (&self.file, self.line()) {
            (Some(file), Some(line)) => format!("{file}:{line}:{}: ", self.place.column.max(1)),
            (Some(file), None) => format!("{file}: "),
            (None, _) => String::new(),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}: {}\n  help: {}", self.location(), self.severity, self.message, self.remedy)
    }
}
