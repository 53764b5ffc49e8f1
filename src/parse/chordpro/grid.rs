//! The lines of `{start_of_grid}`.

use super::Reader;
use super::syntax::{Attributes, Rule, tokens};
use crate::song::grid::{Bar, Beat, Row, Strum, Token, Touch};
use crate::song::{Mark, MarkKind};

fn bar(text: &str) -> Bar {
    let digits: String = text.chars().filter(char::is_ascii_digit).collect();
    Bar {
        ends_repeat: text.starts_with(':'),
        starts_repeat: text.contains("|:"),
        double: text.contains("||"),
        last: text.contains(['.', ']']),
        ending: Some(digits).filter(|digits| !digits.is_empty()),
        aligned: text.contains('>'),
    }
}

fn strum(word: &str) -> Option<Strum> {
    let (up, rest) = [("up", true), ("dn", false), ("u", true), ("d", false)]
        .iter()
        .find_map(|(name, up)| Some((*up, word.strip_prefix(name)?)))?;
    let touch = match rest.trim_end_matches('+') {
        "" => Touch::Plain,
        "a" => Touch::Arpeggio,
        "x" => Touch::Muted,
        "s" => Touch::Staccato,
        _ => return None,
    };
    Some(Strum { up, accent: rest.ends_with('+'), touch })
}

impl Reader<'_> {
    /// Notes the number of cells in a shape such as `1+4x4+1`, and returns what is left for a label.
    pub(super) fn read_grid_shape<'t>(&mut self, argument: &'t str, attributes: &Attributes<'t>) -> &'t str {
        let shape: Vec<_> = tokens(Rule::grid_shape, attributes.get("shape").unwrap_or(argument)).collect();
        let Some((label, counts)) = shape.split_last() else { return argument };
        self.grid_cells = counts.iter().map(|count| count.as_str().parse::<usize>().unwrap_or(0).min(64)).product();
        if attributes.has_names() { argument } else { label.as_str().trim() }
    }

    pub(super) fn grid_row(&mut self, line: &str) -> Row {
        let all: Vec<_> = tokens(Rule::grid_line, line).collect();
        let is_bar = |token: &pest::iterators::Pair<Rule>| token.as_rule() == Rule::grid_bar;
        let (first, last) = match (all.iter().position(is_bar), all.iter().rposition(is_bar)) {
            (Some(first), Some(last)) => (first, last),
            _ => (0, all.len().saturating_sub(1)),
        };
        // Chords outside the bar lines are cells all the same; anything else there is a note in the margin.
        let is_cell = |token: &pest::iterators::Pair<Rule>| {
            matches!(token.as_str(), "." | "/" | "%") || crate::guess::is_chord(token.as_str())
        };
        let first = if first > 1 && all[..first].iter().all(is_cell) { 0 } else { first };
        let last = if all.iter().skip(last + 1).all(is_cell) { all.len().saturating_sub(1) } else { last };
        let Some(inner) =
            all.get(first..=last).filter(|inner| inner.iter().any(|token| is_bar(token) || is_cell(token)))
        else {
            return Row { left: self.text(line.trim()), ..Row::default() };
        };
        let strums = is_bar(&inner[0]) && inner[0].as_str().ends_with(['s', 'S']);
        let tokens = inner.iter().map(|token| match token.as_rule() {
            Rule::grid_bar => Token::Bar(bar(token.as_str())),
            _ => Token::Cell(token.as_str().split('~').map(|word| self.beat(word, strums)).collect()),
        });
        Row {
            tokens: tokens.collect(),
            place: self.place(),
            left: self.text(line[..all[first].as_span().start()].trim()),
            right: self.text(line[all[last].as_span().end()..].trim()),
            bare: strums && inner[0].as_str().ends_with('s'),
        }
    }

    fn beat(&mut self, word: &str, strums: bool) -> Beat {
        match (word, strum(word).filter(|_| strums)) {
            (_, Some(strum)) => Beat::Strum(strum),
            ("" | ".", _) => Beat::Empty,
            ("/", _) => Beat::Slash,
            ("%" | "%%", _) => Beat::Repeat(word.len() as u8),
            ("x", _) if strums => Beat::Damp,
            _ => Beat::Chord(Mark {
                at: 0,
                text: self.text(word.trim_matches(['[', ']'])),
                kind: MarkKind::Chord,
                sounding: None,
                place: self.place(),
            }),
        }
    }
}
