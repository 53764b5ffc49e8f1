//! A first `book.toml` for the songs in a folder.

use std::path::Path;

use super::read::holds_songs;
use crate::diagnostic::Diagnostic;
use crate::source::Files;
use crate::world::Disk;

const TEMPLATE: &str = r#"# Make the book with: broadside book.toml
format = 1
title = TITLE
# subtitle = "For the autumn term"
# author = "The Tuesday Singers"
language = "en"

# A name from `broadside styles`, or a .toml file of your own.
style = "default"

# running, fixed (the numbers given below), song (the songs' own) or none.
numbering = "running"

# Uncomment to ignore the order below.
# sort = "title"

# Any of titles, first-lines, authors, themes, scripture, tunes, metres, keys, rhythms and incipits.
indexes = ["titles"]

# Each is a file, a folder, a pattern such as "hymns/*.xml", or a table:
#   { file = "grace.cho", key = "G", capo = 2, verses = [1, 3], note = "Slowly" },
#   { file = "reels.abc", tune = 12 },
#   { title = "Reading", text = "Words between the songs." },
songs = [
SONGS]

# [cover]
# image = "cover.jpg"
# text = "Please return this book"

# [[prose]]
# title = "Preface"
# text = "A few words before the songs."

# [[section]]
# title = "Carols"
# songs = ["carols"]

# Any setting that `broadside styles default` prints.
# [settings]
# page.paper = "letter"

# Each edition is a further PDF with the same song numbers.
# [edition.words]
# lyrics_only = true
"#;

/// The text, and how many files it lists.
pub fn manifest(folder: &Path) -> Result<(String, usize), Diagnostic> {
    let files = Files::new(std::sync::Arc::new(Disk));
    let quoted = |text: String| toml::Value::String(text).to_string();
    let paths: Vec<_> = files.songs_in(folder)?.into_iter().filter(|path| holds_songs(path, &files)).collect();
    let lines = paths.iter().map(|path| {
        format!("    {},\n", quoted(path.strip_prefix(folder).unwrap_or(path).to_string_lossy().replace('\\', "/")))
    });
    let (before, after) = TEMPLATE.split_once("SONGS").unwrap_or_default();
    Ok((before.replacen("TITLE", &quoted(files.name_of(folder)), 1) + &lines.collect::<String>() + after, paths.len()))
}
