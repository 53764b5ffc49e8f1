//! Reading TOML stylesheets, and the built-in ones.

use std::path::Path;
use std::sync::LazyLock;

use toml::de::{DeTable, DeValue};

use super::font_names::{font_file, font_list};
use super::settings::Style;
use crate::diagnostic::{Code, Diagnostic, Place, suggest};
use crate::limits;

/// The newest `format` of stylesheets and books that this release reads.
pub const FORMAT: i64 = 1;

pub const BUILT_IN: [(&str, &str); 7] = [
    ("default", include_str!("../../styles/default.toml")),
    ("gig", include_str!("../../styles/gig.toml")),
    ("hymnal", include_str!("../../styles/hymnal.toml")),
    ("service", include_str!("../../styles/service.toml")),
    ("tunebook", include_str!("../../styles/tunebook.toml")),
    ("large-print", include_str!("../../styles/large-print.toml")),
    ("chordii", include_str!("../../styles/chordii.toml")),
];

/// One `key = value` of a stylesheet or book.
#[derive(Debug, Clone)]
pub struct Assignment {
    pub key: String,
    pub value: String,
    pub place: Place,
}

impl Assignment {
    /// The value, with font files made relative to `folder`.
    pub fn value_in(&self, folder: &Path) -> String {
        if !self.key.ends_with(".font") && !self.key.starts_with("fonts.") {
            return self.value.clone();
        }
        let located = |name: &str| match font_file(name).is_some() {
            true => folder.join(name.trim().replace('\\', "/")).display().to_string(),
            false => name.to_owned(),
        };
        match &*self.key {
            "fonts.fallback" => font_list(&self.value).map(located).collect::<Vec<_>>().join(","),
            _ => located(&self.value),
        }
    }
}

/// Reads a file's text; it lets the caller decode and watch it.
pub type ReadText<'a> = &'a dyn Fn(&Path) -> Result<std::sync::Arc<str>, Diagnostic>;

pub fn default_style() -> Style {
    static DEFAULT: LazyLock<Style> = LazyLock::new(|| {
        let mut style = Style::blank();
        for setting in assignments(BUILT_IN[0].1).expect("the default stylesheet is TOML") {
            style.set(&setting.key, &setting.value).expect("the default stylesheet is valid");
        }
        Style { has_chosen_paper: false, ..style }
    });
    DEFAULT.clone()
}

pub fn built_in(name: &str) -> Option<&'static str> {
    BUILT_IN.iter().find(|row| row.0.eq_ignore_ascii_case(name)).map(|row| row.1)
}

pub fn unknown_style(name: &str) -> Diagnostic {
    let remedy = suggest(name, BUILT_IN.map(|row| row.0), "give a .toml file, or a name that `broadside styles` lists");
    Diagnostic::error(Code::UnknownStylesheet, format!("there is no stylesheet `{name}`"), remedy)
}

/// Lays a built-in sheet, or a file relative to `folder`, over `style`, after any that it extends.
pub fn apply(style: &mut Style, name: &str, folder: &Path, read: ReadText) -> Result<(), Diagnostic> {
    apply_nested(style, name, folder, read, 0)
}

fn apply_nested(style: &mut Style, name: &str, folder: &Path, read: ReadText, depth: usize) -> Result<(), Diagnostic> {
    let path = folder.join(name.replace('\\', "/"));
    let text = match built_in(name) {
        Some(_) if name == "default" => return Ok(()),
        Some(text) => text.into(),
        None if depth > limits::INCLUDE_DEPTH => {
            let message =
                format!("stylesheets extend each other in a circle, or more than {} deep", limits::INCLUDE_DEPTH);
            return Err(Diagnostic::error(Code::OverLimit, message, "remove one `extends`").in_file(path.display()));
        }
        None => read(&path)
            .map_err(|problem| if problem.code == Code::MissingFile { unknown_style(name) } else { problem })?,
    };
    let here = |problem: Diagnostic, place: Place| {
        if problem.file.is_some() { problem } else { problem.in_file(path.display()).at(place) }
    };
    let folder = path.parent().unwrap_or(folder);
    let settings = assignments(&text).map_err(|problem| problem.in_file(path.display()))?;
    let (about, settings): (Vec<_>, Vec<_>) =
        settings.into_iter().partition(|s| matches!(&*s.key, "extends" | "format"));
    for setting in about {
        let result = match &*setting.key {
            "format" => check_format(setting.value.parse().unwrap_or(0)),
            _ => apply_nested(style, &setting.value, folder, read, depth + 1),
        };
        result.map_err(|problem| here(problem, setting.place))?;
    }
    settings.iter().try_for_each(|s| style.set(&s.key, &s.value_in(folder)).map_err(|problem| here(problem, s.place)))
}

pub fn check_format(format: i64) -> Result<(), Diagnostic> {
    match format {
        1..=FORMAT => Ok(()),
        _ => Err(Diagnostic::error(
            Code::NewerFormat,
            format!("this release reads format {FORMAT}, not {format}"),
            "use a newer Broadside, or write `format = 1`",
        )),
    }
}

pub fn toml_error(text: &str, error: &toml::de::Error) -> Diagnostic {
    let place = error.span().map_or(Place::default(), |span| Place::of_offset(text, span.start));
    let remedy = match error.message().contains("escape") {
        true => "write a path with / or put it in single quotes",
        false => "mend the TOML here; text and lengths go in straight quotes, as in size = \"12pt\"",
    };
    Diagnostic::error(Code::BadToml, error.message().replace('\n', "; "), remedy).at(place)
}

/// Every value in a TOML text under its dotted key, in the order written.
pub fn assignments(text: &str) -> Result<Vec<Assignment>, Diagnostic> {
    let table = DeTable::parse(text).map_err(|error| toml_error(text, &error))?;
    let mut found = Vec::new();
    flatten(table.get_ref(), "", &mut found);
    found.sort_by_key(|(offset, ..)| *offset);
    let (mut line, mut counted) = (1, 0);
    let placed = found.into_iter().map(|(offset, key, value)| {
        line += text[counted..offset].matches('\n').count() as u32;
        counted = offset;
        Assignment { key, value, place: Place::line(line) }
    });
    Ok(placed.collect())
}

fn flatten(table: &DeTable, prefix: &str, found: &mut Vec<(usize, String, String)>) {
    for (key, value) in table {
        let name = format!("{prefix}{}", key.get_ref());
        match value.get_ref() {
            DeValue::Table(inner) => flatten(inner, &format!("{name}."), found),
            other => found.push((key.span().start, name, as_text(other))),
        }
    }
}

fn as_text(value: &DeValue) -> String {
    match value {
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(number) => number.as_str().into(),
        DeValue::Float(number) => number.as_str().into(),
        DeValue::Boolean(switch) => switch.to_string(),
        DeValue::Datetime(date) => date.to_string(),
        DeValue::Array(values) => values.iter().map(|value| as_text(value.get_ref())).collect::<Vec<_>>().join(","),
        DeValue::Table(_) => "{…}".into(),
    }
}
