//! ChordPro 4.6 and 6, and the dialects of OnSong, SongSelect, Planning Center and plain chord sheets.

mod changes;
mod define;
mod dialect;
mod directives;
mod environments;
mod fields;
mod grid;
mod image;
mod line;
mod markup;
mod pasted;
mod plain;
mod substitute;
mod syntax;
mod tidy;

use rustc_hash::FxHashMap;

use self::environments::Open;
use super::Context;
use crate::diagnostic::{Code, Place, Report};
use crate::guess;
use crate::limits;
use crate::song::{Facts, Item, SectionKind, Song};

pub fn parse(text: &str, context: Context, report: &mut Report) -> Vec<Song> {
    let text = pasted::untag(text);
    let lines: Vec<&str> = text.lines().map(str::trim_end).collect();
    let starts = lines.iter().enumerate().filter(|(index, line)| *index == 0 || is_new_song(line));
    let mut starts = starts.map(|(index, _)| index).take(limits::FILE_SONGS + 2).peekable();
    let mut songs = Vec::new();
    while let Some(start) = starts.next() {
        let lines = &lines[start..starts.peek().copied().unwrap_or(lines.len())];
        if lines.len() > limits::SONG_LINES {
            report.error(
                Code::OverLimit,
                Place::line(start as u32 + 1),
                format!("the song has more than the limit of {} lines", limits::SONG_LINES),
                "divide it with {new_song}",
            );
            break;
        }
        let song = Reader::new(lines, start as u32 + 1, context, report).read();
        if !song.items.is_empty() || !song.meta.titles.is_empty() || !song.meta.subtitles.is_empty() {
            songs.push(song);
        } else if let Some(next) = starts.peek().filter(|_| !song.definitions.is_empty()) {
            report.warn(
                Code::BadDefinition,
                Place::line(*next as u32 + 1),
                "chords defined before {new_song} do not reach the song",
                "move them after it",
            );
        }
    }
    songs
}

fn is_new_song(line: &str) -> bool {
    let name = line.trim_start().strip_prefix('{').unwrap_or_default().trim_start();
    name.starts_with(['n', 'N']) && syntax::directives(line).is_some_and(|(found, _)| found[0].name == "new_song")
}

/// Reads one song.
struct Reader<'a> {
    context: Context<'a>,
    report: &'a mut Report,
    lines: &'a [&'a str],
    first_line: u32,
    /// The index of the line after the one being read.
    next: usize,
    /// For each line that a `\` has joined to the one being read, the column where it starts there, and its indent.
    joined: Vec<(u32, u32)>,
    song: Song,
    section: Option<Open>,
    /// The tab, grid or text block that lines go into.
    block: Option<environments::Block>,
    /// Whether any of the song itself has come yet, after the header.
    started: bool,
    has_lines: bool,
    has_chords: bool,
    last_line_of_words: usize,
    /// The key, capo, time and tempo that have changed since the heading.
    facts: Facts,
    /// The sum of the `{transpose}` directives after each of them.
    transpositions: Vec<i32>,
    /// The index of the line after the last bare header.
    header_end: usize,
    /// The kinds of section that have had lines.
    sung_kinds: Vec<SectionKind>,
    habits: dialect::Habits,
    /// Only in a song that recalls chords.
    changes: Option<changes::Changes>,
    grid_cells: usize,
    /// Images by `id`, with their files.
    assets: FxHashMap<String, String>,
    /// What `%{…}` stands for while a chord's format is read.
    chord_parts: Vec<(&'static str, String)>,
    /// Bytes that `%{…}` has added.
    substituted: usize,
}

impl<'a> Reader<'a> {
    fn new(lines: &'a [&'a str], first_line: u32, context: Context<'a>, report: &'a mut Report) -> Reader<'a> {
        Reader {
            context,
            report,
            lines,
            first_line,
            next: 0,
            joined: Vec::new(),
            song: Song { place: Place::line(first_line), ..Song::default() },
            section: None,
            block: None,
            started: false,
            has_lines: false,
            has_chords: false,
            last_line_of_words: fields::last_line_of_words(lines),
            facts: Facts::default(),
            transpositions: Vec::new(),
            header_end: 0,
            sung_kinds: Vec::new(),
            habits: dialect::Habits::of(lines, context.style.arrange.source_notation),
            changes: lines.iter().any(|line| line.contains("[^]")).then(Default::default),
            grid_cells: 0,
            assets: FxHashMap::default(),
            chord_parts: Vec::new(),
            substituted: 0,
        }
    }

    fn place(&self) -> Place {
        Place::line(self.first_line + self.next.saturating_sub(1 + self.joined.len()) as u32)
    }

    /// Where a place in a joined line stands in the file.
    fn unjoined(&self, place: Place) -> Place {
        let later = self.joined.partition_point(|(start, _)| *start <= place.column);
        let Some(&(start, indent)) = self.joined[..later].last() else { return place };
        Place { line: place.line + later as u32, column: place.column - start + indent + 1, ..place }
    }

    fn warn(&mut self, code: Code, message: impl AsRef<str>, remedy: impl AsRef<str>) {
        self.report.warn(code, self.place(), message, remedy);
    }

    fn read(mut self) -> Song {
        self.begin_changes("", None);
        while let Some(&line) = self.lines.get(self.next) {
            self.next += 1;
            if line.starts_with('#') {
                self.skip_comment(line);
                continue;
            }
            let mut line = std::borrow::Cow::Borrowed(line);
            while self.block.is_none() && line.ends_with('\\') && line.len() < limits::LINE_BYTES {
                let Some(more) = self.lines.get(self.next).filter(|more| !more.is_empty() && !more.starts_with('{'))
                else {
                    break;
                };
                let joined = line.to_mut();
                joined.pop();
                let counted = self.joined.last().map_or(1, |(start, _)| *start);
                let before = self.lines[self.next - 1];
                let last = if self.joined.is_empty() { before } else { before.trim_start() };
                let indent = more.chars().take_while(|c| c.is_whitespace()).count();
                self.joined.push((counted + last.chars().count() as u32 - 1, indent as u32));
                joined.push_str(more.trim_start());
                self.next += 1;
            }
            self.read_line(&line);
            self.joined.clear();
        }
        self.close_block();
        self.close_section();
        tidy::finish(&mut self.song);
        self.song
    }

    /// `#1 in my heart`, between two sung lines, may be meant for singing.
    fn skip_comment(&mut self, line: &str) {
        let is_within_stanza = matches!(self.items().last(), Some(Item::Lyric(_)));
        if is_within_stanza && line[1..].starts_with(char::is_numeric) {
            self.warn(
                Code::HashComment,
                "a line that starts with # is a comment, and is not printed",
                "put a space before it if it is sung",
            );
        }
    }

    fn read_line(&mut self, line: &str) {
        // A directive may also close a line of words, as in `last words {eoc}`.
        let start = match line.trim_start().starts_with('{') {
            true => 0,
            false => line.rfind('{').filter(|&at| line.ends_with('}') && !line[..at].ends_with('%')).unwrap_or(0),
        };
        let is_meant = |directive: &syntax::Directive| {
            directives::is_known(&directive.name) || start == 0 && directive.closed && line.contains(':')
        };
        match syntax::directives(&line[start..]).filter(|(found, _)| is_meant(&found[0])) {
            Some((found, trailing)) => {
                if start > 0 {
                    self.read_words(line[..start].trim_end());
                }
                found.iter().for_each(|directive| self.read_directive(directive));
                match trailing.trim() {
                    "" => {}
                    rest if rest.starts_with('{') => self.read_words(rest),
                    rest => self.read_line(rest),
                }
            }
            None => self.read_words(line),
        }
    }

    fn read_words(&mut self, line: &str) {
        if self.block.is_some() {
            return self.read_block_line(line);
        }
        if line.trim().is_empty() {
            return self.read_blank();
        }
        if line.trim_start().starts_with('{') {
            self.warn(
                Code::UnknownDirective,
                "this is no directive that Broadside knows; it is printed as it stands",
                "write {comment: …} for a remark",
            );
        }
        if !self.read_dialect(line) {
            self.read_lyric(line);
        }
    }

    fn read_lyric(&mut self, source: &str) {
        if guess::is_row_of_syllables(source) {
            self.warn(
                Code::MixedNoteNames,
                "these chords are in other note names than the rest, and are printed as words",
                "write all the song's chords in letters, or all in Do, Re, Mi",
            );
        }
        let mut line = self.song_line(source);
        self.recall_chords(&mut line);
        self.push(Item::Lyric(line));
    }

    /// Where items go now.
    fn items(&mut self) -> &mut Vec<Item> {
        self.section.as_mut().map_or(&mut self.song.items, |open| &mut open.section.items)
    }

    fn push(&mut self, item: Item) {
        self.flush_block();
        self.append(item);
    }

    fn append(&mut self, item: Item) {
        self.has_lines |=
            matches!(item, Item::Lyric(_) | Item::Tab(_) | Item::Grid(_) | Item::Columns(_) | Item::Prose(_));
        self.has_chords |=
            matches!(&item, Item::Lyric(line) if !line.marks.is_empty()) || matches!(item, Item::Grid(_));
        self.started |= self.has_lines;
        self.items().push(item);
    }
}
