//! A line of words with chords in brackets.

use std::borrow::Cow;

use super::Reader;
use super::markup::Markup;
use super::syntax::{Rule, tokens};
use crate::diagnostic::Code;
use crate::guess;
use crate::parse::Columns;
use crate::song::{Line, MarkKind, Text};

impl Reader<'_> {
    pub(super) fn song_line(&mut self, source: &str) -> Line {
        let source = self.substitute(source);
        let source = self.with_whole_brackets(&source);
        let (bracketed, rest) = source.split_at(source.rfind(']').map_or(0, |last| last + 1));
        let mut line = Line { place: self.place(), ..Line::default() };
        line.text.plain.reserve(source.len());
        let mut markup = Markup::default();
        let mut columns = Columns::new(&source, self.place());
        for token in (!bracketed.is_empty()).then(|| tokens(Rule::song_line, bracketed)).into_iter().flatten() {
            let text = token.as_str();
            if token.as_rule() == Rule::words {
                self.add_marked_up(&mut line.text, text, &mut markup);
                continue;
            }
            let inner = text[1..text.len() - 1].trim();
            let (kind, inner) = match inner.strip_prefix('*') {
                _ if token.as_rule() == Rule::doubled => (MarkKind::Chord, inner.trim_matches(['*', '[', ']'])),
                Some(annotation) if !annotation.is_empty() => (MarkKind::Annotation, annotation),
                _ => (MarkKind::Chord, inner),
            };
            if !inner.is_empty() {
                let text = self.marked_up(inner);
                line.mark(text, kind, self.unjoined(columns.at(token.as_span().start())).spanning(token.as_str()));
            }
        }
        self.add_marked_up(&mut line.text, rest, &mut markup);
        line
    }

    /// Mends a brace typed for a bracket. A chord that lacks one may be a word after all, so it stays among the words.
    fn with_whole_brackets<'t>(&mut self, source: &'t str) -> Cow<'t, str> {
        let slips = guess::half_bracketed_chords(source);
        if slips.is_empty() {
            return source.into();
        }
        let mut whole = String::new();
        let mut from = 0;
        let mut columns = Columns::new(source, self.place());
        for (range, chord) in slips {
            let typed = &source[range.clone()];
            let is_enclosed = typed.len() == chord.len() + 2;
            let message = match typed.starts_with('[') {
                _ if is_enclosed => format!("`{typed}` has a brace for a bracket; it is read as a chord"),
                true => format!("a bracket is left open before the chord `{chord}`; it is printed among the words"),
                false => format!("no bracket is opened before the chord `{chord}`; it is printed among the words"),
            };
            self.report.warn(
                Code::UnclosedChord,
                self.unjoined(columns.over(range.clone())),
                message,
                format!("write [{chord}]"),
            );
            whole += &source[from..range.start];
            whole.extend(if is_enclosed { ["[", chord, "]"] } else { ["", typed, ""] });
            from = range.end;
        }
        (whole + &source[from..]).into()
    }

    /// A text in which brackets are only brackets.
    pub(super) fn text(&mut self, source: &str) -> Text {
        let source = self.substitute(source);
        self.marked_up(&source)
    }

    pub(super) fn marked_up(&mut self, source: &str) -> Text {
        let mut text = Text::default();
        self.add_marked_up(&mut text, source, &mut Markup::default());
        text
    }
}
