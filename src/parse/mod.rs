//! Text to songs: a grammar for each format, lowered to the one model.

mod abc;
mod chordpro;
mod openlyrics;
mod opensong;
pub mod prose;
mod rows;
mod sections;
mod songbeamer;
mod songselect;
mod typed;
mod xml;

pub use self::abc::{TuneMemo, Tunes};
use crate::diagnostic::{Code, Place, Report};
use crate::song::Song;
use crate::source::{Format, Reach, Source};
use crate::style::directives::Spelling;
use crate::style::{Change, Edit, Setting, Style, TextSetting, font_file};
use crate::theory::notation::Notation;
use crate::{guess, limits};

#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// For the settings that decide how a file is read.
    pub style: &'a Style,
    pub reach: Reach<'a>,
    pub tunes: Option<&'a TuneMemo<'a>>,
}

pub fn parse(source: &Source, context: Context, report: &mut Report) -> Vec<Song> {
    let is_one_song = matches!(source.format, Format::SongSelect | Format::SongSelectUsr | Format::SongBeamer);
    if is_one_song && source.text.len() > limits::IMPORT_BYTES {
        let message = format!("the file is larger than the limit of {} MB for its format", limits::IMPORT_BYTES >> 20);
        report.error(Code::OverLimit, Place::line(1), message, "give each song a file of its own");
        return Vec::new();
    }
    let mut songs = match source.format {
        Format::ChordPro => chordpro::parse(&source.text, context, report),
        Format::Abc => abc::parse(&source.text, 1, context, report),
        Format::OpenLyrics => openlyrics::parse(&source.text, report).into_iter().collect(),
        Format::OpenSong => opensong::parse(&source.text, report).into_iter().collect(),
        // A chart with chords over its words can have SongSelect's credits too.
        Format::SongSelect if source.text.lines().any(is_chord_row) => chordpro::parse(&source.text, context, report),
        Format::SongSelect => vec![songselect::parse_text(&source.text)],
        Format::SongSelectUsr => songselect::parse_usr(&source.text, report),
        Format::SongBeamer => vec![songbeamer::parse(&source.text, report)],
    };
    if songs.len() > limits::FILE_SONGS {
        report.error(
            Code::OverLimit,
            Place::default(),
            format!("the file has more than the limit of {} songs", limits::FILE_SONGS),
            "divide it into several files",
        );
    }
    for song in &mut songs {
        song.file = source.name.clone();
        song.meta.file_stem = source.stem.clone();
        if source.format != Format::Abc && !context.style.source.as_typed {
            typed::tidy(song, context.style, report);
        }
    }
    songs
}

fn is_chord_row(line: &str) -> bool {
    guess::chord_row(line, Notation::German).is_some_and(|row| !row.is_one_letter)
}

/// Parses a text that opens no files.
#[cfg(test)]
pub fn parse_text(format: Format, text: &str, style: &Style) -> (Vec<Song>, Vec<crate::Diagnostic>) {
    let files = crate::source::Files::new(std::sync::Arc::new(crate::world::Memory::default()));
    let mut report = Report::new(&"test".into());
    let context = Context {
        style,
        tunes: None,
        reach: Reach { files: &files, folder: std::path::Path::new(""), root: None, was_used: &Default::default() },
    };
    let songs =
        parse(&Source { name: "test".into(), stem: "test".into(), text: text.into(), format }, context, &mut report);
    (songs, report.found)
}

/// The files in `tests/tunes`, or in the folder that `BROADSIDE_TUNES` names.
#[cfg(test)]
pub fn reference_tunes() -> Vec<std::path::PathBuf> {
    let own = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/tunes");
    let folder = std::fs::read_dir(std::env::var("BROADSIDE_TUNES").unwrap_or(own.into())).unwrap();
    folder.map(|entry| entry.unwrap().path()).collect()
}

impl Context<'_> {
    /// A font's name as it is, or the path of its file if the song may open that.
    fn font(&self, name: &str, place: Place, report: &mut Report) -> Option<String> {
        let Some((file, _)) = font_file(name) else { return Some(name.to_owned()) };
        let path = self.reach.resolve(file).map_err(|refusal| {
            report.warn(refusal.code, place, format!("{}; the font is not changed", refusal.message), refusal.remedy)
        });
        path.ok().map(|path| format!("{}{}", path.display(), &name[file.len()..]))
    }

    fn changes(&self, directive: Spelling, place: Place, report: &mut Report) -> Vec<Change> {
        let mut changes = directive.read(place, self.style, report);
        changes.retain_mut(|change| match &mut change.edit {
            Edit::Set(Setting::Text(_, TextSetting::Font(Some(name)))) => {
                self.font(name, place, report).map(|located| *name = located.into()).is_some()
            }
            _ => true,
        });
        changes
    }
}

/// The tokens of a rule that matches any text, as each of our line rules does by ending in a catch-all.
fn tokens<'a, P: pest::Parser<R>, R: pest::RuleType>(
    rule: R,
    text: &'a str,
) -> impl Iterator<Item = pest::iterators::Pair<'a, R>> {
    P::parse(rule, text).into_iter().flatten()
}

/// Turns byte offsets in a line, asked for in rising order, into places.
struct Columns<'a> {
    line: &'a str,
    offset: usize,
    place: Place,
}

impl<'a> Columns<'a> {
    fn new(line: &'a str, start: Place) -> Columns<'a> {
        Columns { line, offset: 0, place: start }
    }

    fn over(&mut self, bytes: std::ops::Range<usize>) -> Place {
        let start = self.at(bytes.start);
        Place { length: self.at(bytes.end).column - start.column, ..start }
    }

    fn at(&mut self, offset: usize) -> Place {
        let passed = self.line.as_bytes().get(self.offset..offset).unwrap_or_default();
        self.place.column += passed.iter().filter(|&&byte| byte & 0xc0 != 0x80).count() as u32;
        self.offset = offset.max(self.offset);
        self.place
    }
}
