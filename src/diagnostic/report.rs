//! Collecting the diagnostics of one file, within limits.

use std::sync::Arc;

use super::{Code, Diagnostic, Place, Severity};

#[derive(Debug)]
pub struct Report {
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

    pub fn add(
        &mut self,
        severity: Severity,
        code: Code,
        place: Place,
        message: impl AsRef<str>,
        remedy: impl AsRef<str>,
    ) {
        let most = crate::limits::DIAGNOSTICS;
        let diagnostic = match self.found.len().saturating_sub(self.advice) {
            count if count < most || severity == Severity::Error => Diagnostic::new(severity, code, message, remedy),
            count if count == most => Diagnostic::new(
                Severity::Warning,
                Code::TooManyProblems,
                format!("more than {most} problems here; the rest are not listed"),
                "mend the first ones and run again",
            ),
            _ => return,
        };
        self.found.push(Diagnostic { file: Some(self.file.clone()), place, ..diagnostic });
    }

    pub fn warn(&mut self, code: Code, place: Place, message: impl AsRef<str>, remedy: impl AsRef<str>) {
        self.add(Severity::Warning, code, place, message, remedy);
    }

    pub fn error(&mut self, code: Code, place: Place, message: impl AsRef<str>, remedy: impl AsRef<str>) {
        self.add(Severity::Error, code, place, message, remedy);
    }

    /// A likely mistake, which only `check` shows.
    pub fn advise(&mut self, code: Code, place: Place, message: impl AsRef<str>, remedy: impl AsRef<str>) {
        if self.advice < crate::limits::DIAGNOSTICS / 2 || self.proofreading {
            self.add_advice(place, Diagnostic::new(Severity::Warning, code, message, remedy));
        }
    }

    /// Something harmless, such as a guess, which only `check` shows.
    pub fn mention(&mut self, code: Code, place: Place, message: impl AsRef<str>, remedy: impl AsRef<str>) {
        if self.proofreading {
            self.add_advice(place, Diagnostic::new(Severity::Note, code, message, remedy));
        }
    }

    fn add_advice(&mut self, place: Place, advice: Diagnostic) {
        if self.advice < crate::limits::FILE_DIAGNOSTICS {
            self.advice += 1;
            self.found.push(Diagnostic { file: Some(self.file.clone()), place, advisory: true, ..advice });
        }
    }
}
