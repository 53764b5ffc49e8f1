//! A line of words with chords in brackets.

use super::Reader;
use super::markup::Markup;
use super::syntax::{Rule, tokens};
use crate::parse::Columns;
use crate::song::{Line, MarkKind, Text};

impl Reader<'_> {
    pub(super) fn song_line(&mut self, source: &str) -> Line {
        let source = self.substitute(source);
        let (bracketed, rest) = source.split_at(source.rfind(']').map_or(0, |last| last + 1));
        let mut line = Line { place: self.place(), ..Line::default() };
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
                Some(annotation) if !annotation.is_empty() => (MarkKind::Annotation, annotation),
                _ => (MarkKind::Chord, inner),
            };
            if !inner.is_empty() {
                let text = self.marked_up(inner);
                line.mark(text, kind, columns.at(token.as_span().start()));
            }
        }
        self.add_marked_up(&mut line.text, rest, &mut markup);
        line
    }

    /// A text in which brackets are only brackets.
    pub(super) fn text(&mut self, source: &str) -> Text {
        let source = self.substitute(source);
        self.marked_up(&source)
    }

    fn marked_up(&mut self, source: &str) -> Text {
        let mut text = Text::default();
        self.add_marked_up(&mut text, source, &mut Markup::default());
        text
    }
}
