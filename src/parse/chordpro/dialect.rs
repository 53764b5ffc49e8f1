//! Headers and labels written without braces, as OnSong, SongSelect and Planning Center do.

use super::Reader;
use super::directives::field_name;
use super::syntax;
use crate::song::{Break, CommentLook, Item, Line, SectionKind, Text};

/// What a song as a whole shows about how its lines are meant.
pub struct Habits {
    has_title_directive: bool,
    pub has_bracketed_chords: bool,
}

impl Habits {
    pub fn of(lines: &[&str]) -> Habits {
        let names_title = |line: &&str| {
            let is_title = |found: &syntax::Directive| {
                found.name == "title" || found.name == "meta" && found.argument.starts_with("title")
            };
            line.get(..6).is_some_and(|start| start.eq_ignore_ascii_case("title:"))
                || syntax::directives(line).is_some_and(|(found, _)| found.iter().any(is_title))
        };
        let has_chord = |line: &&str| {
            header(line).is_none()
                && line
                    .split('[')
                    .skip(1)
                    .any(|after| super::plain::is_chord(after.split(']').next().unwrap_or_default()))
        };
        Habits { has_title_directive: lines.iter().any(names_title), has_bracketed_chords: lines.iter().any(has_chord) }
    }
}

const SECTION_WORDS: [(SectionKind, &[&str]); 9] = [
    (SectionKind::Verse, &["verse", "vers", "strophe", "couplet", "estrofa", "verso", "strofa"]),
    (SectionKind::Chorus, &["chorus", "refrain", "refrein", "refrén", "refrão", "coro", "estribillo", "ritornello"]),
    (SectionKind::PreChorus, &["pre-chorus", "prechorus", "pre-refrain"]),
    (SectionKind::Bridge, &["bridge", "puente", "pont", "ponte"]),
    (SectionKind::Intro, &["intro", "introduction"]),
    (SectionKind::Ending, &["outro", "ending", "coda"]),
    (SectionKind::Solo, &["solo", "instrumental"]),
    (SectionKind::Middle, &["interlude", "turnaround", "break"]),
    (SectionKind::Other, &["tag", "vamp", "post-chorus", "hook", "misc"]),
];

/// The kind of section that a label such as `Verse 2`, `PRE CHORUS` or `Last chorus (x2)` names.
pub fn section_kind(label: &str) -> Option<SectionKind> {
    if label.len() > 40 {
        return None;
    }
    let label = label.to_lowercase().replace("pre ", "pre-").replace("post ", "post-");
    let name = label.trim_start_matches(['(', '[']).split(['(', ':']).next()?;
    let is_filler = |word: &&str| {
        word.len() < 2
            || matches!(
                *word,
                "st" | "nd" | "rd" | "th" | "ii" | "iii" | "iv" | "last" | "final" | "one" | "two" | "three" | "four"
            )
    };
    let mut words = name.split(|c: char| !c.is_alphabetic() && c != '-').filter(|word| !is_filler(word));
    let word = words.next().filter(|_| words.next().is_none())?;
    SECTION_WORDS.iter().find(|row| row.1.contains(&word)).map(|row| row.0)
}

/// A line such as `Key: D`.
fn header(line: &str) -> Option<(&'static str, &str)> {
    let (name, value) = line.split_once(':').filter(|(name, value)| name.len() < 20 && !value.trim().is_empty())?;
    let name = name.trim().to_lowercase().replace(' ', "_");
    let field =
        if matches!(&*name, "notes" | "note") { "notes" } else { field_name(&name).filter(|field| *field != "tag")? };
    (field.ends_with("key") || field == "notes" || !value.contains('[')).then_some((field, value.trim()))
}

impl Reader<'_> {
    /// Whether the line was something other than words and bracketed chords.
    pub(super) fn read_dialect(&mut self, line: &str) -> bool {
        let trimmed = line.trim();
        if let Some((_, kind)) =
            [("COLUMN_BREAK", Break::Column), ("PAGE_BREAK", Break::Page)].iter().find(|row| row.0 == trimmed)
        {
            self.push(Item::Break(*kind));
            return true;
        }
        match header(trimmed).filter(|_| !self.started) {
            Some(("notes", notes)) => {
                let notes = self.song_line(notes);
                self.push(Item::Comment(CommentLook::Italic, notes));
            }
            Some((name, value)) => self.add_field(name, value),
            None => return self.read_label(trimmed) || self.read_plain(line) || self.read_bare_heading(trimmed),
        }
        true
    }

    /// OnSong's first two lines are the title and the artist.
    fn read_bare_heading(&mut self, line: &str) -> bool {
        let is_heading =
            !self.started && !self.habits.has_title_directive && !line.contains(['[', '{']) && line.len() <= 120;
        let stops = |ahead: usize| {
            self.lines
                .get(self.next + ahead)
                .is_some_and(|next| next.is_empty() || next.starts_with(['{', '#']) || next.contains(':'))
        };
        let meta = &self.song.meta;
        if is_heading && meta.titles.is_empty() && (stops(0) || stops(1) && !self.lines[self.next].contains('[')) {
            self.add_field("title", line);
        } else if is_heading
            && meta.titles.len() == 1
            && meta.fields.is_empty()
            && self.next >= 2
            && self.lines[self.next - 2].trim() == meta.title()
        {
            self.add_field("artist", line);
        } else {
            return false;
        }
        true
    }

    fn starts_stanza(&mut self) -> bool {
        self.items().last().is_none_or(|last| !matches!(last, Item::Lyric(_)))
    }

    /// `Verse 1:`, `[Chorus]`, `(Bridge)` or `CHORUS`; after a colon or bracket, chords may follow.
    fn read_label(&mut self, line: &str) -> bool {
        let enclosed = |open: char, close: char| line.strip_prefix(open)?.split_once(close);
        let marked = enclosed('[', ']').or_else(|| enclosed('(', ')')).or_else(|| line.split_once(':'));
        let (label, rest) = marked.unwrap_or((line, ""));
        if label.contains('[') || marked.is_none() && !self.starts_stanza() && label != label.to_uppercase() {
            return false;
        }
        let rest = rest.trim_start_matches(':').trim();
        // In a song that is all headers and labels, any short line that ends in a colon is one.
        let is_custom = || {
            line.ends_with(':')
                && rest.is_empty()
                && label.split(' ').count() <= 3
                && label.starts_with(char::is_uppercase)
        };
        let kind = match section_kind(label) {
            Some(kind) => kind,
            None if is_custom() && self.starts_stanza() => SectionKind::Other,
            None => return false,
        };
        if !rest.is_empty() && line.starts_with('(') && self.song_line(rest).has_words() {
            return false;
        }
        let label = self.text(label.trim());
        self.begin_labelled(kind, label);
        if !rest.is_empty() && !self.read_chord_row(rest, false) {
            let rest = self.song_line(rest);
            self.push(Item::Lyric(rest));
        }
        true
    }

    /// SongSelect names its sections in comments.
    pub(super) fn read_comment_label(&mut self, comment: &Line) -> bool {
        let text = comment.text.plain.trim_end_matches([':', ' ']);
        let kind = section_kind(text).filter(|_| comment.marks.is_empty() && !text.contains(':'));
        kind.map(|kind| self.begin_labelled(kind, comment.text.slice(0..text.len()))).is_some()
    }

    fn begin_labelled(&mut self, kind: SectionKind, label: Text) {
        match self.section.as_mut().filter(|open| !open.until_blank).map(|open| &mut open.section) {
            Some(section) if section.items.is_empty() && section.label.is_none() => section.label = Some(label),
            Some(_) => self.push_label(label),
            None => self.open_section(kind, Some(label), true),
        }
    }
}
