//! `*` and `?` in the names of inputs, which the shells of Windows pass on as they are.

use std::path::{Path, PathBuf};

use glob::MatchOptions;

/// A name that is a file's, or that matches none, stays as it is.
pub fn expand(path: &Path) -> Vec<PathBuf> {
    let pattern = path.to_str().filter(|name| name.contains(['*', '?']) && !path.exists());
    let options =
        MatchOptions { case_sensitive: false, require_literal_separator: true, require_literal_leading_dot: true };
    // Brackets are common in the names of songs, and mean nothing to Windows.
    let matches = pattern.and_then(|pattern| glob::glob_with(&pattern.replace('[', "[[]"), options).ok());
    let mut found: Vec<PathBuf> = matches.into_iter().flatten().flatten().collect();
    found.sort_by_cached_key(|path| path.to_string_lossy().to_lowercase());
    if found.is_empty() { vec![path.to_owned()] } else { found }
}
