//! A problem with its file, place and remedy.

use std::fmt;
use std::sync::Arc;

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

/// A line and column, both counted from 1; 0 where unknown.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    pub line: u32,
    pub column: u32,
}

impl Place {
    pub fn line(line: u32) -> Place {
        Place { line, column: 1 }
    }

    pub fn of_offset(text: &str, offset: usize) -> Place {
        let before = &text[..text.floor_char_boundary(offset)];
        let last_line = before.rsplit('\n').next().unwrap_or_default();
        Place { line: before.matches('\n').count() as u32 + 1, column: last_line.chars().count() as u32 + 1 }
    }
}

/// One problem in the input. `Display` gives `file:line:column: severity: message`, then the remedy.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Diagnostic {
    pub(crate) severity: Severity,
    pub(crate) file: Option<Arc<str>>,
    pub(crate) place: Place,
    pub(crate) message: String,
    pub(crate) remedy: String,
    /// Proof-reading advice, which only `check` shows.
    pub(crate) advisory: bool,
    /// A whole file or song is not printed, so this is never summed up with others.
    pub(crate) drops_file: bool,
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, message: impl AsRef<str>, remedy: impl AsRef<str>) -> Diagnostic {
        let (message, remedy) = (printable(message.as_ref()), printable(remedy.as_ref()));
        Diagnostic {
            severity,
            file: None,
            place: Place::default(),
            message,
            remedy,
            advisory: false,
            drops_file: false,
        }
    }

    pub(crate) fn error(message: impl AsRef<str>, remedy: impl AsRef<str>) -> Diagnostic {
        Diagnostic::new(Severity::Error, message, remedy)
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

/// Collects the diagnostics of one file.
#[derive(Debug)]
pub(crate) struct Report {
    pub file: Arc<str>,
    pub found: Vec<Diagnostic>,
    proofreading: bool,
    /// How many of `found` only `check` shows; they have a limit of their own.
    advice: usize,
}

impl Report {
    pub fn new(file: &Arc<str>) -> Report {
        Report { file: file.clone(), found: Vec::new(), proofreading: false, advice: 0 }
    }

    /// With `proofreading`, it also keeps what is only mentioned.
    pub fn with_proofreading(self, proofreading: bool) -> Report {
        Report { proofreading, ..self }
    }

    pub fn is_proofreading(&self) -> bool {
        self.proofreading
    }

    pub fn add(&mut self, severity: Severity, place: Place, message: impl AsRef<str>, remedy: impl AsRef<str>) {
        let most = crate::limits::DIAGNOSTICS;
        let diagnostic = match self.found.len().saturating_sub(self.advice) {
            count if count < most || severity == Severity::Error => Diagnostic::new(severity, message, remedy),
            count if count == most => Diagnostic::new(
                Severity::Warning,
                format!("more than {most} problems here; the rest are not listed"),
                "mend the first ones and run again",
            ),
            _ => return,
        };
        self.found.push(Diagnostic { file: Some(self.file.clone()), place, ..diagnostic });
    }

    pub fn warn(&mut self, place: Place, message: impl AsRef<str>, remedy: impl AsRef<str>) {
        self.add(Severity::Warning, place, message, remedy);
    }

    pub fn error(&mut self, place: Place, message: impl AsRef<str>, remedy: impl AsRef<str>) {
        self.add(Severity::Error, place, message, remedy);
    }

    /// A likely mistake, which only `check` shows.
    pub fn advise(&mut self, place: Place, message: impl AsRef<str>, remedy: impl AsRef<str>) {
        if self.advice < crate::limits::DIAGNOSTICS / 2 || self.proofreading {
            self.add_advice(place, Diagnostic::new(Severity::Warning, message, remedy));
        }
    }

    /// Something harmless, such as a guess, which only `check` shows.
    pub fn mention(&mut self, place: Place, message: impl AsRef<str>, remedy: impl AsRef<str>) {
        if self.proofreading {
            self.add_advice(place, Diagnostic::new(Severity::Note, message, remedy));
        }
    }

    fn add_advice(&mut self, place: Place, advice: Diagnostic) {
        if self.advice < crate::limits::FILE_DIAGNOSTICS {
            self.advice += 1;
            self.found.push(Diagnostic { file: Some(self.file.clone()), place, advisory: true, ..advice });
        }
    }
}

/// Text from a song made safe for a terminal: control and direction characters are written as escapes.
pub(crate) fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

/// The start of a possibly huge piece of input, for quoting in a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// The candidate that `word` is most likely a misspelling of.
pub(crate) fn nearest<S: AsRef<str>>(word: &str, candidates: impl IntoIterator<Item = S>) -> Option<S> {
    let word = excerpt(word).to_lowercase();
    let likeness = |candidate: &S| strsim::normalized_damerau_levenshtein(&word, &candidate.as_ref().to_lowercase());
    let scored = candidates.into_iter().map(|candidate| (likeness(&candidate), candidate));
    scored.filter(|(score, _)| *score >= 0.6).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, candidate)| candidate)
}

/// A remedy that names the near candidate, or else `otherwise`.
pub(crate) fn suggest<S: AsRef<str>>(word: &str, candidates: impl IntoIterator<Item = S>, otherwise: &str) -> String {
    nearest(word, candidates).map_or_else(|| otherwise.to_owned(), |near| format!("did you mean `{}`?", near.as_ref()))
}
