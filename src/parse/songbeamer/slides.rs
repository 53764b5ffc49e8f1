//! The slides of a song, as sections in each language.

use std::sync::Arc;

use super::syntax::{Chords, Rule, tokens};
use crate::diagnostic::Place;
use crate::parse::sections::{self, Sections};
use crate::song::{CommentLook, Item, Line, Look, MarkKind, Section, SectionKind, Text};

/// `skip` bytes of the line say what kind it is. Of its tags, only bold and italic mean anything on paper.
fn sung_line(typed: &str, skip: usize, chords: Vec<(f32, String)>, place: Place) -> Line {
    let mut line = Line { place, ..Line::default() };
    let mut chords = chords.into_iter().peekable();
    let mut tags = tokens(Rule::markup, typed).peekable();
    let mut look = Look::default();
    let mut shared = None;
    let mut resume = skip;
    for (column, (at, letter)) in typed.char_indices().enumerate() {
        while let Some((from, name)) = chords.next_if(|chord| chord.0 < (column + 1) as f32) {
            line.mark(name.into(), MarkKind::Chord, place);
            // A chord before the first letter is played before the line is sung.
            line.text.push_plain(if from <= -1.0 { " " } else { "" });
        }
        if let Some(tag) = tags.next_if(|tag| tag.as_span().start() == at) {
            let is_on = (!tag.as_str().starts_with("</")).then_some(true);
            match &*tag.as_str().trim_matches(['<', '/', '>']).to_lowercase() {
                "b" => look.bold = is_on,
                "i" => look.italic = is_on,
                "br" => line.text.push_plain(" "),
                _ => {}
            }
            shared = (look != Look::default()).then(|| Arc::new(look.clone()));
            resume = tag.as_span().end();
        }
        if at >= resume {
            line.text.push(letter.encode_utf8(&mut [0; 4]), shared.as_ref());
        }
    }
    for (_, name) in chords {
        line.text.push_plain(if line.is_blank() { "" } else { " " });
        line.mark(name.into(), MarkKind::Chord, place);
    }
    line
}

struct Reader {
    sections: Sections,
    languages: usize,
    /// The section at hand in each language.
    open: Vec<Section>,
    /// It has a marker, so that slides without one go on with it.
    is_marked: bool,
    /// The language whose turn it is, from 0.
    turn: usize,
}

impl Reader {
    fn close(&mut self) {
        self.sections.add(std::mem::take(&mut self.open));
    }

    fn start(&mut self, marker: Option<&str>, place: Place) {
        self.close();
        let is_nameless =
            |marker: &&str| ["unbekannt", "unbenannt", "unknown"].contains(&marker.to_lowercase().as_str());
        let is_aside = self.is_marked && marker.as_ref().is_some_and(is_nameless);
        let marker = marker.filter(|marker| !is_nameless(marker));
        self.is_marked = marker.is_some() || is_aside;
        let section = match marker {
            Some(marker) => sections::headed(marker, place),
            // Among named parts, a nameless one has neither number nor label.
            None if is_aside => Section {
                name: self.sections.next_name("o"),
                kind: SectionKind::Other,
                is_run_in: true,
                place,
                ..Section::default()
            },
            None => Section { name: self.sections.next_name("v"), place, ..Section::default() },
        };
        let in_language =
            |number: usize| Section { language: (self.languages > 1).then(|| number.to_string()), ..section.clone() };
        self.open = (1..=self.languages).map(in_language).collect();
    }

    fn allow_split(&mut self) {
        self.turn = 0;
        for section in &mut self.open {
            section.items.push(Item::MaySplit);
        }
    }

    fn add(&mut self, language: Option<usize>, line: Line) {
        let index = language.unwrap_or(self.turn).min(self.languages - 1);
        self.turn = if language.is_some() { self.turn } else { (self.turn + 1) % self.languages };
        let spacing = (self.languages == 1).then_some(Item::Blank);
        self.open[index].items.extend(if line.is_blank() { spacing } else { Some(Item::Lyric(line)) });
    }
}

/// Takes from `chords` those that it places.
pub fn read<'a>(lines: impl Iterator<Item = (&'a str, Place)>, languages: usize, chords: &mut Chords) -> Sections {
    let mut reader = Reader { sections: Sections::default(), languages, open: Vec::new(), is_marked: false, turn: 0 };
    let mut starts_slide = true;
    // Chords on a marker, or before the first line, have no words.
    let mut waiting = chords.remove(&-1).unwrap_or_default();
    for ((typed, place), row) in lines.zip(0..) {
        let own = chords.remove(&row).unwrap_or_default();
        let kind = tokens(Rule::line, typed).next().map(|token| (token.as_rule(), token.as_str()));
        let is_divider = matches!(kind, Some((Rule::slide | Rule::soft_break, _)));
        if is_divider || starts_slide && typed.is_empty() {
            waiting.extend(own);
            starts_slide |= matches!(kind, Some((Rule::slide, _)));
            reader.allow_split();
            continue;
        }
        if std::mem::take(&mut starts_slide) {
            let marker = tokens(Rule::marker, typed.trim()).next().map(|marker| marker.as_str());
            if marker.is_some() || !reader.is_marked {
                reader.start(marker, place);
            }
            if marker.is_some() {
                waiting.extend(own);
                continue;
            }
        }
        if !waiting.is_empty() {
            reader.open[0].items.push(Item::Lyric(sung_line("", 0, std::mem::take(&mut waiting), place)));
        }
        match kind {
            Some((Rule::comment | Rule::hidden, sign)) => {
                let line = Line { place, ..Text::from(typed[sign.len()..].trim()).into() };
                reader.open[0].items.push(Item::Comment(CommentLook::Italic, line));
                waiting = own;
            }
            Some((_, sign)) => {
                let language = sign.trim_matches(['#', ' ']).parse::<usize>().ok().map(|number| number - 1);
                reader.add(language, sung_line(typed, sign.len(), own, place));
            }
            None => reader.add(None, sung_line(typed, 0, own, place)),
        }
    }
    if let Some(last) = reader.open.first_mut().filter(|_| !waiting.is_empty()) {
        last.items.push(Item::Lyric(sung_line("", 0, waiting, last.place)));
    }
    reader.close();
    reader.sections
}
