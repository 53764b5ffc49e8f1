//! The metadata that running heads and feet ask for.

use super::gather::Pick;
use crate::diagnostic::{Code, Diagnostic, Severity, excerpt, suggest};
use crate::pages::RUNNING_NAMES;
use crate::song::{ABC_FIELDS, FIELDS, Song};
use crate::style::Style;

/// The names in the book's running heads that no song has a value for, and that are no usual metadata either.
pub fn unknown_names(style: &Style, picks: &[Pick], diagnostics: &mut Vec<Diagnostic>) -> Vec<String> {
    let usual = || RUNNING_NAMES.into_iter().chain(FIELDS).chain(ABC_FIELDS.map(|row| row.1)).chain(["shapes"]);
    let is_known = |name: &&str| {
        usual().any(|usual| usual == *name) || picks.iter().any(|pick| pick.song.meta.get(name).is_some())
    };
    let unknown: Vec<String> = style.running_names().filter(|name| !is_known(name)).map(String::from).collect();
    for name in &unknown {
        let message = format!("no song has `{{{}}}`; the running head or foot prints it as it stands", excerpt(name));
        let remedy = suggest(name, usual(), "give it to a song with {meta: name value}");
        diagnostics.push(Diagnostic::new(Severity::Note, Code::UnknownPlaceholder, message, remedy));
    }
    unknown
}

/// A song that lacks a field has it empty.
pub fn fields(song: &Song, style: &Style, unknown: &[String]) -> Vec<(String, String)> {
    let is_field = |name: &&str| !RUNNING_NAMES.contains(name) && !unknown.iter().any(|unknown| unknown == name);
    let value = |name: &str| match name {
        "subtitle" => song.meta.subtitles.iter().map(|line| line.text.plain.as_str()).collect::<Vec<_>>().join(", "),
        "language" => song.meta.language.clone().unwrap_or_default(),
        _ => song.meta.all(name).collect::<Vec<_>>().join(", "),
    };
    style.running_names().filter(is_field).map(|name| (name.into(), value(name))).collect()
}
