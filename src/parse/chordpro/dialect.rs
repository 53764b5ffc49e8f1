//! Headers and labels written without braces, as OnSong, SongSelect, Planning Center and chord sites do.

use super::{Reader, syntax};
use crate::guess::{self, Guess, Header, Surroundings};
use crate::song::{Break, CommentLook, Item, Line, SectionKind, Text};
use crate::theory::notation::Notation;

/// What a song as a whole shows about how its lines are meant.
pub struct Habits {
    has_title_directive: bool,
    has_title_header: bool,
    pub has_bracketed_chords: bool,
    /// The names to look for in bare rows.
    pub notation: Notation,
}

impl Habits {
    pub fn of(lines: &[&str], notation: Option<Notation>) -> Habits {
        let is_title = |found: &syntax::Directive| {
            found.name == "title" || found.name == "meta" && found.argument.starts_with("title")
        };
        let is_title_directive =
            |line: &&str| syntax::directives(line).is_some_and(|(found, _)| found.iter().any(is_title));
        let is_title_header = |line: &&str| line.get(..6).is_some_and(|start| start.eq_ignore_ascii_case("title:"));
        let has_chord = |line: &&str| {
            let mut brackets = line.split('[').skip(1).filter_map(|after| after.split(']').next());
            brackets.any(guess::is_chord) && !guess::is_known_header(line)
        };
        let has_title_directive = lines.iter().any(is_title_directive);
        Habits {
            has_title_directive,
            has_title_header: !has_title_directive && lines.iter().any(is_title_header),
            has_bracketed_chords: lines.iter().any(has_chord),
            notation: notation
                .filter(|&notation| notation != Notation::English)
                .unwrap_or_else(|| guess::notation_of_rows(lines)),
        }
    }
}

const BREAKS: [(&str, Break); 2] = [("COLUMN_BREAK", Break::Column), ("PAGE_BREAK", Break::Page)];
const LONGEST_TITLE: usize = 120;
/// How far down a stanza is searched for a header that is understood.
const HEADER_LINES: usize = 20;

impl<'a> Reader<'a> {
    /// Whether the line was something other than words and bracketed chords.
    pub(super) fn read_dialect(&mut self, line: &str) -> bool {
        let trimmed = line.trim();
        if let Some((_, kind)) = BREAKS.iter().find(|row| row.0 == trimmed) {
            self.push(Item::Break(*kind));
            return true;
        }
        if let Some(facts) = guess::facts(trimmed) {
            for (field, value) in facts {
                self.read_header(Header::Field(field, value), trimmed);
            }
            return true;
        }
        match guess::header(trimmed, self.surroundings(trimmed)) {
            // `Intro: G D` is shaped like a header too.
            Some(Header::Remark) if self.is_label(trimmed) && !self.is_header(self.line_ahead(0)) => {
                return self.read_label(trimmed);
            }
            Some(header) => self.read_header(header, trimmed),
            None => return self.read_plain(line) || self.read_label(trimmed) || self.read_bare_heading(trimmed),
        }
        true
    }

    /// The line so many after the next, or an empty one past the end.
    pub(super) fn line_ahead(&self, ahead: usize) -> &'a str {
        self.lines.get(self.next + ahead).copied().unwrap_or_default()
    }

    pub(super) fn guessed(&mut self, guess: Guess, text: &str) {
        guess.record(text, self.place(), self.report);
    }

    pub(super) fn is_label(&self, line: &str) -> bool {
        guess::label(line.trim(), true, self.habits.notation).is_some()
    }

    fn is_header(&self, line: &str) -> bool {
        guess::is_known_header(line) || guess::facts(line).is_some() || guess::credit(line).is_some()
    }

    fn surroundings(&self, line: &str) -> Surroundings {
        let is_possible = !self.started && line.contains(':');
        let next = self.line_ahead(0).trim();
        let stanza = (0..HEADER_LINES).map(|ahead| self.line_ahead(ahead));
        let is_header_below = || stanza.take_while(|line| line.contains(':')).any(|line| self.is_header(line));
        let is_words = || guess::name_and_value(next).is_none() && !self.is_header(next) && !self.is_label(next);
        Surroundings {
            has_directives: self.habits.has_title_directive,
            is_opening: !self.started,
            is_among_headers: is_possible && (self.header_end + 1 == self.next && self.next > 1 || is_header_below()),
            runs_into_words: is_possible && !next.is_empty() && !next.starts_with(['{', '#']) && is_words(),
        }
    }

    fn read_header(&mut self, header: Header, line: &str) {
        match header {
            Header::Field(field, value) => self.add_guessed_field(field, value),
            Header::Empty => self.guessed(Guess::EmptyHeader, line),
            Header::Remark => {
                self.guessed(Guess::HeaderRemark, line);
                if let Some((name, value)) = guess::name_and_value(line).filter(|_| !self.is_header(line)) {
                    let name = name.to_lowercase().replace(' ', "_");
                    if crate::song::field_name(&name).is_none() {
                        self.song.meta.add(&name, value);
                        self.song.meta.printed_as_remarks.push(name);
                    }
                }
                let remark = self.song_line(line);
                self.push(Item::Comment(CommentLook::Italic, remark));
            }
        }
        self.header_end = self.next;
    }

    pub(super) fn add_guessed_field(&mut self, field: &'static str, value: &str) {
        self.guessed(Guess::Field(field), value);
        self.add_field(field, value);
    }

    /// OnSong's first two lines are the title and the artist.
    fn read_bare_heading(&mut self, line: &str) -> bool {
        let has_title = self.habits.has_title_directive || self.habits.has_title_header;
        if self.started || has_title || line.contains(['[', '{']) || line.len() > LONGEST_TITLE {
            return false;
        }
        let stops = |ahead: usize| {
            let ends_heading = |next: &&str| {
                next.is_empty() || next.starts_with(['{', '#']) || next.contains(':') || self.is_header(next)
            };
            self.lines.get(self.next + ahead).is_some_and(ends_heading)
        };
        let meta = &self.song.meta;
        let is_first = meta.titles.is_empty();
        if let Some((title, artist)) = guess::title_and_artist(line).filter(|_| is_first) {
            self.add_guessed_field("title", title);
            self.add_guessed_field("artist", artist);
        } else if is_first && (stops(0) || stops(1) && !self.line_ahead(0).contains('[')) {
            self.add_guessed_field("title", line);
        } else if !is_first
            && meta.fields.is_empty()
            && self.next >= 2
            && self.lines[self.next - 2].trim() == meta.title()
        {
            self.add_guessed_field("artist", line);
        } else {
            return false;
        }
        self.header_end = self.next;
        true
    }

    fn starts_stanza(&mut self) -> bool {
        self.items().last().is_none_or(|last| !matches!(last, Item::Lyric(_)))
    }

    pub(super) fn read_label(&mut self, line: &str) -> bool {
        let Some(label) = guess::label(line, self.starts_stanza(), self.habits.notation) else { return false };
        self.guessed(Guess::Label, label.text);
        let text = self.text(label.text);
        self.begin_labelled(label.kind, text);
        if !label.rest.is_empty() && !self.read_chord_row(label.rest, false) {
            self.read_lyric(label.rest);
        }
        true
    }

    /// SongSelect names its sections in comments.
    pub(super) fn read_comment_label(&mut self, comment: &Line) -> bool {
        let text = comment.text.plain.trim_end_matches([':', ' ']);
        let Some(kind) = guess::section_kind(text).filter(|_| comment.marks.is_empty() && !text.contains(':')) else {
            return false;
        };
        self.guessed(Guess::Label, text);
        self.begin_labelled(kind, comment.text.slice(0..text.len()));
        true
    }

    fn begin_labelled(&mut self, kind: SectionKind, label: Text) {
        match self.section.as_mut().filter(|open| !open.until_blank).map(|open| &mut open.section) {
            Some(section) if section.items.is_empty() && section.label.is_none() => section.label = Some(label),
            Some(_) => self.push_label(label),
            None => {
                self.begin_changes(kind.word(), None);
                self.open_section(kind, Some(label), true);
            }
        }
    }

    /// Whether the open section is only a label so far, and its words come after the empty line just read.
    /// A chorus that was sung before needs no words: its label is a cue.
    pub(super) fn label_awaits_words(&self) -> bool {
        let Some(section) = self.section.as_ref().map(|open| &open.section) else { return false };
        let next = self.line_ahead(0).trim();
        let is_sung_before = || self.sung_kinds.contains(&section.kind);
        let has_words = match section.kind {
            SectionKind::Verse => true,
            SectionKind::Chorus | SectionKind::PreChorus | SectionKind::Bridge => !is_sung_before(),
            _ => false,
        };
        section.items.is_empty() && has_words && !next.is_empty() && !next.starts_with('{') && !self.is_label(next)
    }
}
