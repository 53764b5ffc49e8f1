//! Which format a file is in.

use std::path::Path;

use super::decode::unmarked_utf16;
use crate::diagnostic::{Code, Diagnostic};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    ChordPro,
    Abc,
    OpenLyrics,
}

pub const EXTENSIONS: [(&str, Option<Format>); 9] = [
    ("cho", Some(Format::ChordPro)),
    ("crd", Some(Format::ChordPro)),
    ("chopro", Some(Format::ChordPro)),
    ("chordpro", Some(Format::ChordPro)),
    ("pro", Some(Format::ChordPro)),
    ("onsong", Some(Format::ChordPro)),
    ("abc", Some(Format::Abc)),
    ("xml", Some(Format::OpenLyrics)),
    ("txt", None),
];

const FOREIGN: [(&[u8], &str); 8] = [
    (b"%PDF", "a PDF"),
    (b"PK\x03\x04", "a Word, OpenDocument or zip file"),
    (b"\xd0\xcf\x11\xe0", "a Word file"),
    (b"{\\rtf", "a rich text (RTF) file"),
    (b"\x89PNG", "a picture"),
    (b"\xff\xd8\xff", "a picture"),
    (b"MThd", "a MIDI file"),
    (b"%!PS", "PostScript"),
];

/// Names what a file is, if it is no plain text.
pub fn refuse_foreign(bytes: &[u8]) -> Result<(), Diagnostic> {
    let is_utf16 = encoding_rs::Encoding::for_bom(bytes).is_some() || unmarked_utf16(bytes).is_some();
    let sample = &bytes[..bytes.len().min(2000)];
    let binary = !is_utf16 && sample.iter().filter(|&&byte| byte < 8).count() > 2 + sample.len() / 100;
    let named = FOREIGN.iter().find(|(start, _)| bytes.starts_with(start)).map(|row| row.1);
    match named.or(binary.then_some("a binary file")) {
        Some(kind) => Err(Diagnostic::error(
            Code::NotASong,
            format!("this is {kind}, not plain text"),
            "copy the song into a text editor and save it as plain text",
        )),
        None => Ok(()),
    }
}

impl Format {
    /// By the extension; by the content where that says nothing, or is plainly wrong.
    pub fn recognise(path: &Path, text: &str) -> Result<Format, Diagnostic> {
        let start = text.trim_start();
        if start.is_empty() {
            return Err(Diagnostic::error(Code::NotASong, "the file is empty", "put a song in it, or leave it out"));
        }
        let extension = path.extension().unwrap_or_default();
        let named = EXTENSIONS.iter().find(|row| extension.eq_ignore_ascii_case(row.0)).and_then(|row| row.1);
        let has_field = |field: &str| text.lines().any(|line| line.starts_with(field));
        let is_xml = start.starts_with("<?xml") || start.starts_with("<song");
        match named {
            _ if is_xml && !text.contains("song") && text.trim_end().ends_with('>') => Err(Diagnostic::error(
                Code::NotASong,
                "this XML file is not an OpenLyrics song",
                "export the song as OpenLyrics, ChordPro or ABC",
            )),
            _ if is_xml => Ok(Format::OpenLyrics),
            Some(format) => Ok(format),
            None if start.starts_with("%abc") => Ok(Format::Abc),
            None if has_field("K:")
                && (has_field("X:") || has_field("L:") || has_field("M:"))
                && !text.contains("{start_of_abc") =>
            {
                Ok(Format::Abc)
            }
            None => Ok(Format::ChordPro),
        }
    }
}
