//! The errors that stopped a job.

use std::fmt;

use crate::diagnostic::{Diagnostic, Severity};

/// Why there is no book, PDF or picture.
#[derive(Debug, Clone)]
pub struct Failure(pub(super) Vec<Diagnostic>);

impl Failure {
    /// At least one error, and any warnings and notes.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let errors: Vec<String> =
            self.0.iter().filter(|found| found.severity == Severity::Error).map(Diagnostic::to_string).collect();
        f.write_str(&errors.join("\n"))
    }
}

impl std::error::Error for Failure {}
