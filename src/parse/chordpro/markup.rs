//! Inline markup such as `<b>` and `<span color="red">`, and `\uXXXX` escapes.

use std::borrow::Cow;
use std::sync::Arc;

use super::Reader;
use super::syntax::{Attributes, Rule, tokens};
use crate::colour::Colour;
use crate::diagnostic::{Code, excerpt};
use crate::limits;
use crate::song::{Look, Text};
use crate::style::parse_length;

/// The looks of the tags that are open.
#[derive(Default)]
pub struct Markup(Vec<Arc<Look>>);

const STEP: f32 = 0.8;
const SIZES: [(&str, i32); 9] = [
    ("xx-small", 3),
    ("x-small", 2),
    ("small", 1),
    ("smaller", 1),
    ("medium", 0),
    ("large", -1),
    ("larger", -1),
    ("x-large", -2),
    ("xx-large", -3),
];
const SYMBOLS: [(&str, &str); 10] = [
    ("sharp", "♯"),
    ("flat", "♭"),
    ("natural", "♮"),
    ("delta", "Δ"),
    ("circle", "°"),
    ("arrow-up", "↑"),
    ("arrow-down", "↓"),
    ("bar", "|"),
    ("repeat-start", "𝄆"),
    ("repeat-end", "𝄇"),
];

fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains("\\u") {
        return text.into();
    }
    let mut pieces = text.split("\\u");
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece.get(..4).and_then(|hex| u32::from_str_radix(hex, 16).ok()).and_then(char::from_u32) {
            Some(c) => result.extend([c].into_iter().chain(piece[4..].chars())),
            None => result.extend(["\\u", piece]),
        }
    }
    result.into()
}

pub fn without_tags(source: &str) -> Cow<'_, str> {
    if !source.contains('<') {
        return source.into();
    }
    tokens(Rule::markup, source).filter(|token| token.as_rule() == Rule::plain).map(|token| token.as_str()).collect()
}

/// A link in a song must not be able to open a file or run a script.
fn is_web_address(address: &str) -> bool {
    const LONGEST: usize = 2000;
    let starts_with =
        |scheme: &&str| address.get(..scheme.len()).is_some_and(|start| start.eq_ignore_ascii_case(scheme));
    address.len() <= LONGEST && ["https://", "http://", "mailto:"].iter().any(starts_with)
}

fn rescale(look: &mut Look, factor: f32) {
    look.scale = Some((look.scale.unwrap_or(1.0) * factor).clamp(0.2, 8.0));
}

pub fn set_size(look: &mut Look, value: &str) -> Option<()> {
    let number = |suffix: &str, unit: f32| value.strip_suffix(suffix)?.parse::<f32>().ok().map(|n| n * unit);
    let named = SIZES.iter().find(|row| row.0 == value).map(|row| libm::powf(STEP, row.1 as f32));
    match named.or_else(|| number("%", 0.01)).or_else(|| number("em", 1.0)).or_else(|| number("ex", 0.5)) {
        Some(factor) => rescale(look, Some(factor).filter(|factor| (0.1..=10.0).contains(factor))?),
        None => {
            (look.size, look.scale) = (Some(parse_length(value).filter(|size| (2.0..=200.0).contains(size))?), None)
        }
    }
    Some(())
}

impl Reader<'_> {
    pub(super) fn add_marked_up(&mut self, text: &mut Text, source: &str, open: &mut Markup) {
        if !source.contains('<') {
            return text.push(&unescape(source), open.0.last());
        }
        for token in tokens(Rule::markup, source) {
            match token.as_rule() {
                Rule::end_tag => drop(open.0.pop()),
                Rule::start_tag => {
                    let parts: Vec<&str> = token.into_inner().map(|part| part.as_str()).collect();
                    self.start_tag(text, parts[0], parts[1], open);
                }
                _ => text.push(&unescape(token.as_str()), open.0.last()),
            }
        }
    }

    fn start_tag(&mut self, text: &mut Text, name: &str, rest: &str, open: &mut Markup) {
        let attributes = Attributes::new(rest.trim_end_matches('/'));
        let mut look = open.0.last().map(|look| Look::clone(look)).unwrap_or_default();
        match name {
            "b" => look.bold = Some(true),
            "i" => look.italic = Some(true),
            "u" => look.underlines = 1,
            "s" => look.strike = true,
            "tt" => look.font = Some("mono".into()),
            "big" => rescale(&mut look, 1.0 / STEP),
            "small" => rescale(&mut look, STEP),
            "sub" | "sup" => {
                rescale(&mut look, STEP);
                look.rise = if name == "sup" { 0.4 } else { -0.25 };
            }
            "span" => {
                for (name, value) in &attributes.0 {
                    if self.span_attribute(&mut look, name, value).is_none() {
                        self.warn(
                            Code::BadMarkup,
                            format!(
                                "the markup `{}={}` is not understood and is ignored",
                                excerpt(name),
                                excerpt(value)
                            ),
                            "see the markup in docs/chordpro.md",
                        );
                    }
                }
            }
            "img" => return text.append(&self.inset(&attributes, look)),
            "strut" => {
                let width = attributes.get("width").or(attributes.get("w")).unwrap_or("0");
                let ems = width
                    .strip_suffix("em")
                    .and_then(|ems| ems.parse().ok())
                    .or(parse_length(width).map(|points| points / 12.0));
                return text.push(&" ".repeat((ems.unwrap_or(0.0) * 4.0).clamp(0.0, 100.0) as usize), open.0.last());
            }
            _ => {
                match SYMBOLS.iter().find(|row| name == "sym" && attributes.has_flag(row.0)) {
                    Some((_, symbol)) => text.push(symbol, open.0.last()),
                    None => self.warn(
                        Code::NotDrawn,
                        format!("<{name}{}> is not drawn within a line", excerpt(rest)),
                        "docs/chordpro.md lists the symbols; type any other as a character",
                    ),
                }
                return;
            }
        }
        if open.0.len() >= limits::NESTING {
            let message = format!("markup is nested deeper than the limit of {}", limits::NESTING);
            open.0.clear();
            self.report.error(Code::OverLimit, self.place(), message, "close the tags that are open");
        } else if !rest.ends_with('/') {
            open.0.push(Arc::new(look));
        }
    }

    fn span_attribute(&mut self, look: &mut Look, name: &str, value: &str) -> Option<()> {
        match name {
            "font" | "font_desc" | "font_family" | "face" => {
                let (font, size) =
                    value.rsplit_once(' ').filter(|(_, size)| size.parse::<f32>().is_ok()).unwrap_or((value, ""));
                look.font = self.context.font(font, self.place(), self.report).filter(|font| font != "normal");
                if !size.is_empty() {
                    set_size(look, size)?;
                }
            }
            "size" => set_size(look, value)?,
            "style" => look.italic = Some(value != "normal"),
            "weight" => look.bold = Some(value != "normal"),
            "foreground" | "color" => look.colour = Some(Colour::parse(value)?),
            "background" => look.background = Some(Colour::parse(value)?),
            "underline" => look.underlines = ["none", "single", "double"].iter().position(|kind| *kind == value)? as u8,
            "overline" => look.overline = value != "none",
            "strikethrough" => look.strike = value != "false",
            "rise" => {
                let share = value
                    .strip_suffix('%')
                    .and_then(|percent| percent.parse::<f32>().ok())
                    .map(|percent| percent / 100.0);
                look.rise =
                    share.or(parse_length(value).map(|points| points / 12.0)).filter(|rise| rise.abs() <= 2.0)?;
            }
            "href" if is_web_address(value) => look.link = Some(value.into()),
            "href" => self.warn(
                Code::BadMarkup,
                format!("`{}` is no web or mail address; its text is printed without a link", excerpt(value)),
                "start it with https://, http:// or mailto:",
            ),
            // Lines take the text's colour.
            "underline_color" | "overline_color" | "strikethrough_color" => {}
            _ => return None,
        }
        Some(())
    }
}
