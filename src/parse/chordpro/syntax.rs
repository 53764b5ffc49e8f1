//! The grammar, and plain views of what it matches.

use pest::Parser;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "parse/chordpro/grammar.pest"]
struct Grammar;

pub fn tokens(rule: Rule, text: &str) -> impl Iterator<Item = Pair<'_, Rule>> {
    crate::parse::tokens::<Grammar, Rule>(rule, text)
}

pub struct Directive<'a> {
    /// In lower case and in full.
    pub name: String,
    pub selector: Option<&'a str>,
    pub argument: &'a str,
    pub closed: bool,
}

const SHORT_NAMES: [(&str, &str); 36] = [
    ("t", "title"),
    ("st", "subtitle"),
    ("su", "subtitle"),
    ("ns", "new_song"),
    ("c", "comment"),
    ("ci", "comment_italic"),
    ("cb", "comment_box"),
    ("gc", "comment"),
    ("guitar_comment", "comment"),
    ("comment_bold", "highlight"),
    ("soc", "start_of_chorus"),
    ("eoc", "end_of_chorus"),
    ("sov", "start_of_verse"),
    ("eov", "end_of_verse"),
    ("sob", "start_of_bridge"),
    ("eob", "end_of_bridge"),
    ("sop", "start_of_part"),
    ("eop", "end_of_part"),
    ("sot", "start_of_tab"),
    ("eot", "end_of_tab"),
    ("sog", "start_of_grid"),
    ("eog", "end_of_grid"),
    ("tf", "textfont"),
    ("ts", "textsize"),
    ("cf", "chordfont"),
    ("cs", "chordsize"),
    ("ng", "no_grid"),
    ("g", "grid"),
    ("np", "new_page"),
    ("npp", "new_physical_page"),
    ("col", "columns"),
    ("colb", "column_break"),
    ("a", "artist"),
    ("k", "key"),
    ("ok", "original_key"),
    ("f", "footer"),
];

/// The directives that a line starts with, and the text after them.
pub fn directives(line: &str) -> Option<(Vec<Directive<'_>>, &str)> {
    if !line.trim_start().starts_with('{') {
        return None;
    }
    let (mut found, mut trailing) = (Vec::new(), "");
    for pair in Grammar::parse(Rule::directives, line).ok()? {
        if pair.as_rule() == Rule::trailing {
            trailing = pair.as_str();
            continue;
        }
        let mut directive =
            Directive { name: String::new(), selector: None, argument: "", closed: pair.as_rule() != Rule::unclosed };
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::name | Rule::setting => directive.name = part.as_str().to_ascii_lowercase(),
                Rule::selector => directive.selector = Some(part.as_str()),
                Rule::argument | Rule::short_argument => directive.argument = part.as_str().trim(),
                _ => {}
            }
        }
        if let Some((_, full)) = SHORT_NAMES.iter().find(|row| row.0 == directive.name) {
            directive.name = (*full).into();
        }
        found.push(directive);
    }
    Some((found, trailing))
}

/// `name="value"` pairs; a value alone has an empty name.
pub struct Attributes<'a>(pub Vec<(String, &'a str)>);

pub fn unquote(value: &str) -> &str {
    ['"', '\''].iter().find_map(|&quote| value.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(value)
}

impl<'a> Attributes<'a> {
    pub fn new(text: &'a str) -> Attributes<'a> {
        let pairs = tokens(Rule::attributes, text).map(|pair| {
            let whole = pair.as_str();
            let mut parts = pair.into_inner();
            match (parts.next(), parts.next()) {
                (Some(name), Some(value)) => {
                    (name.as_str().to_ascii_lowercase().replace("colour", "color"), unquote(value.as_str()))
                }
                _ => (String::new(), unquote(whole)),
            }
        });
        Attributes(pairs.collect())
    }

    pub fn get(&self, name: &str) -> Option<&'a str> {
        self.0.iter().find(|pair| pair.0 == name).map(|pair| pair.1)
    }

    pub fn has_flag(&self, flag: &str) -> bool {
        self.0.iter().any(|(name, value)| name.is_empty() && *value == flag)
    }

    pub fn has_names(&self) -> bool {
        self.0.iter().any(|pair| !pair.0.is_empty())
    }
}
