//! Sorts a file's lines into fields, directives and music, without their comments and with continuations joined.

use std::borrow::Cow;

use super::hymn;
use crate::diagnostic::Place;

#[derive(Debug, Clone, Hash)]
pub enum Content<'a> {
    Blank,
    Field(char, Cow<'a, str>),
    /// A `%%` line or an `I:` field, without that prefix.
    Directive(Cow<'a, str>),
    /// The option of `%%begintext`, and its lines.
    Text(&'a str, Vec<&'a str>),
    /// Metadata in a comment, with its name.
    About(&'static str, &'a str),
    /// Music within a tune, free text outside.
    Other(&'a str),
}

#[derive(Debug, Clone)]
pub struct Line<'a> {
    pub place: Place,
    pub content: Content<'a>,
}

impl Line<'_> {
    pub fn is_field(&self, letter: char) -> bool {
        matches!(self.content, Content::Field(known, _) if known == letter)
    }
}

/// A `%` ends the line unless it is escaped or, as old files assume, between quotes.
fn without_comment(line: &str) -> &str {
    let Some(first) = line.find('%') else { return line.trim_end() };
    let (last_quote, mut quoted, mut escaped) = (line.rfind('"').unwrap_or(0), false, false);
    for (at, byte) in line.bytes().enumerate() {
        match byte {
            b'%' if !escaped && at >= first && !(quoted && at < last_quote) => return line[..at].trim_end(),
            b'"' if !escaped => quoted = !quoted,
            _ => {}
        }
        escaped = byte == b'\\' && !escaped;
    }
    line.trim_end()
}

fn field(line: &str) -> Option<(char, &str)> {
    let [letter, b':', rest @ ..] = line.as_bytes() else { return None };
    // `A:|` and `g::` are a note and a bar line.
    let is_music =
        matches!(letter, b'A'..=b'G' | b'a'..=b'g' | b'x'..=b'z' | b'Z') && matches!(rest.first(), Some(b'|' | b':'));
    ((letter.is_ascii_alphabetic() || *letter == b'+') && !is_music)
        .then(|| (char::from(*letter), line[2..].trim_start()))
}

pub fn read(text: &str, first_line: u32) -> Vec<Line<'_>> {
    let (mut lines, mut last_field): (Vec<Line>, Option<usize>) = (Vec::new(), None);
    let mut source = text.lines().zip(first_line..);
    while let Some((raw, number)) = source.next() {
        let start = raw.trim_start();
        let content = if let Some(directive) = start.strip_prefix("%%") {
            let name = directive
                .split_whitespace()
                .next()
                .filter(|_| directive.starts_with(char::is_alphabetic))
                .unwrap_or_default();
            let closing = name.strip_prefix("begin").map(|block| format!("%%end{block}"));
            let inside = closing.iter().flat_map(|closing| {
                source
                    .by_ref()
                    .map(|(line, _)| line)
                    .take_while(move |line| !line.starts_with(closing.as_str()))
                    .collect::<Vec<_>>()
            });
            let inside: Vec<&str> = inside.map(|line| line.strip_prefix("%%").unwrap_or(line).trim_end()).collect();
            // Old programs continue a directive with a backslash.
            if directive.trim_end().ends_with('\\') && closing.is_none() {
                source.find(|(line, _)| !line.trim_end().ends_with('\\'));
            }
            match name {
                "" => continue,
                "begintext" => Content::Text(without_comment(&directive[name.len()..]), inside),
                _ => Content::Directive(without_comment(directive).into()),
            }
        } else if let Some(version) = start.strip_prefix("%abc-") {
            Content::Directive(format!("abc-version {version}").into())
        } else if start.starts_with('%') {
            let Some((name, value)) = hymn::comment(start) else { continue };
            Content::About(name, value)
        } else {
            let line = without_comment(raw);
            match field(line.trim_start()) {
                Some(('+', more)) if last_field.is_some() => {
                    if let Some(Content::Field(_, value) | Content::Directive(value)) =
                        last_field.map(|index| &mut lines[index].content)
                    {
                        value.to_mut().extend([" ", more]);
                    }
                    continue;
                }
                Some((letter, value)) => {
                    last_field = Some(lines.len());
                    if letter == 'I' { Content::Directive(value.into()) } else { Content::Field(letter, value.into()) }
                }
                None if line.is_empty() => Content::Blank,
                None => Content::Other(line),
            }
        };
        lines.push(Line { place: Place::line(number), content });
    }
    lines
}

/// Whether a line outside a tune's body is more likely music than free text.
pub fn looks_like_music(line: &str) -> bool {
    let outside_quotes = || line.split(['"', '!']).step_by(2).flat_map(str::chars);
    let notes = outside_quotes().filter(|c| matches!(c, 'A'..='G' | 'a'..='g' | 'z')).count();
    let other_letters = outside_quotes().filter(|c| c.is_alphabetic()).count() - notes;
    line.starts_with("[V:") || line.contains('|') && notes > 3 * other_letters
}

/// Whether a line within a tune is a sentence. It has no bar line, and many letters that mean nothing in music.
pub fn looks_like_prose(line: &str, is_symbol: impl Fn(char) -> bool) -> bool {
    const LEAST_STRAYS: usize = 3;
    const ONE_IN: usize = 6;
    if line.contains('|') {
        return false;
    }
    let outside = line.split(['"', '!', '+', '[', ']']).step_by(2).flat_map(str::chars);
    let letters = outside.filter(|c| c.is_alphabetic());
    let strays = letters
        .clone()
        .filter(|&c| !matches!(c, 'A'..='G' | 'a'..='g' | 'x'..='z' | 'X' | 'Z') && !is_symbol(c))
        .count();
    strays >= LEAST_STRAYS && strays * ONE_IN >= letters.count()
}
