//! Which format a file is in.

use std::path::Path;

use crate::diagnostic::{Code, Diagnostic};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    ChordPro,
    Abc,
    OpenLyrics,
    OpenSong,
    SongSelect,
    SongSelectUsr,
    SongBeamer,
}

pub const EXTENSIONS: [(&str, Option<Format>); 11] = [
    ("cho", Some(Format::ChordPro)),
    ("crd", Some(Format::ChordPro)),
    ("chopro", Some(Format::ChordPro)),
    ("chordpro", Some(Format::ChordPro)),
    ("pro", Some(Format::ChordPro)),
    ("onsong", Some(Format::ChordPro)),
    ("abc", Some(Format::Abc)),
    ("xml", Some(Format::OpenLyrics)),
    ("usr", Some(Format::SongSelectUsr)),
    ("sng", Some(Format::SongBeamer)),
    ("txt", None),
];

fn is_xml(start: &str) -> bool {
    start.starts_with("<?xml")
        || start.starts_with("<song")
        || start.starts_with("<set ")
        || start.starts_with("<!") && start.contains("<song")
}

fn has_directive(text: &str) -> bool {
    let names = ["{title", "{t:", "{soc", "{start_of_", "{c:", "{comment"];
    text.lines().any(|line| names.iter().any(|name| line.trim_start().starts_with(name)))
}

/// Brackets around a capital from A to G and a few signs more.
fn has_chords(text: &str) -> bool {
    const LEAST: usize = 3;
    const LONGEST: usize = 7;
    let is_chord = |after: &&str| {
        let name = after.split_once(']').map_or("", |(name, _)| name);
        name.starts_with(|c: char| matches!(c, 'A'..='G')) && name.len() <= LONGEST && !name.contains(['e', 'r', ' '])
    };
    text.split('[').skip(1).filter(is_chord).nth(LEAST - 1).is_some()
}

/// SongSelect ends its lyrics with the song's number.
fn has_ccli_credits(text: &str) -> bool {
    const LAST_LINES: usize = 10;
    let mut last = text.lines().rev().filter(|line| !line.trim().is_empty()).take(LAST_LINES);
    let is_number = |line: &str| line.contains("CCLI") && line.trim_end().ends_with(|c: char| c.is_ascii_digit());
    let is_header = |line: &str| text.split("\n\n").next().is_some_and(|first| first.contains(line));
    last.any(|line| is_number(line) && !is_header(line))
}

impl Format {
    /// The format that a text is unmistakably in, whatever its name.
    fn by_signature(text: &str) -> Option<Format> {
        let start = text.trim_start();
        let has_property =
            |name: &str| start.lines().take_while(|line| line.starts_with('#')).any(|line| line.starts_with(name));
        if is_xml(start) {
            let is_opensong =
                !text.contains("<properties") && !text.contains("<verse") && !text.contains("openlyrics.info");
            let has_parts = text.contains("<lyrics") || text.contains("<title");
            Some(if is_opensong && has_parts { Format::OpenSong } else { Format::OpenLyrics })
        } else if start.starts_with("[File]") && text.contains("SongSelect") {
            Some(Format::SongSelectUsr)
        } else {
            (has_property("#LangCount=")
                || has_property("#Editor=SongBeamer")
                || has_property("#Title=") && text.contains("\n---"))
            .then_some(Format::SongBeamer)
        }
    }

    /// The format that a text looks like.
    fn by_look(text: &str) -> Option<Format> {
        let has_field = |field: &str| text.lines().any(|line| line.starts_with(field));
        let has_fields = || has_field("K:") && (has_field("X:") || has_field("L:") || has_field("M:"));
        if text.trim_start().starts_with("%abc") || has_fields() && !text.contains("{start_of_abc") {
            Some(Format::Abc)
        } else if has_directive(text) || has_chords(text) {
            Some(Format::ChordPro)
        } else {
            has_ccli_credits(text).then_some(Format::SongSelect)
        }
    }

    /// Whether a file with no telling name is a song.
    pub fn is_plainly_song(text: &str) -> bool {
        match Format::by_signature(text) {
            Some(Format::OpenLyrics | Format::OpenSong) => {
                ["<song>", "<song ", "<slide_group"].iter().any(|tag| text.contains(tag))
            }
            Some(_) => true,
            // A header that tunes include has no key.
            None => Format::by_look(text).is_some_and(|format| format != Format::Abc || text.contains("\nK:")),
        }
    }

    /// By the extension; by the content where that says nothing, or is plainly wrong.
    pub fn recognise(path: &Path, text: &str) -> Result<Format, Diagnostic> {
        let start = text.trim_start();
        if start.is_empty() {
            return Err(Diagnostic::error(Code::NotASong, "the file is empty", "put a song in it, or leave it out"));
        }
        let is_set = text.contains("<set ") && text.contains("<slide_group");
        if is_xml(start) && (is_set || !text.contains("song")) && text.trim_end().ends_with('>') {
            let message =
                if is_set { "this is an OpenSong set, not a song" } else { "this XML file is not an OpenLyrics song" };
            let remedy =
                if is_set { "list its songs in a book.toml" } else { "export the song as OpenLyrics, ChordPro or ABC" };
            return Err(Diagnostic::error(Code::NotASong, message, remedy));
        }
        let extension = path.extension().unwrap_or_default();
        let named = EXTENSIONS.iter().find(|row| extension.eq_ignore_ascii_case(row.0)).and_then(|row| row.1);
        Ok(Format::by_signature(text).or(named).or_else(|| Format::by_look(text)).unwrap_or(Format::ChordPro))
    }
}
