//! Files that Broadside does not read, each by name and with the way that works.

use std::path::Path;

use super::decode::unmarked_utf16;
use crate::diagnostic::{Code, Diagnostic};

const AS_TEXT: &str = "copy the song into a text editor and save it as plain text";
const FROM_OPENLP: &str = "in OpenLP, export the songs as OpenLyrics, and give the folder that they are in";
const FROM_PROPRESENTER: &str = "export the song as text, or import it into OpenLP and export OpenLyrics";
const FROM_MUSICXML: &str = "convert it to ABC with xml2abc";
const FROM_MUSESCORE: &str = "in MuseScore, export MusicXML, and convert that to ABC with xml2abc";

#[derive(Clone, Copy)]
pub struct Foreign {
    kind: &'static str,
    remedy: &'static str,
    /// It is named when it lies in a folder of songs.
    pub may_hold_songs: bool,
}

const fn songs(kind: &'static str, remedy: &'static str) -> Foreign {
    Foreign { kind, remedy, may_hold_songs: true }
}

const fn other(kind: &'static str) -> Foreign {
    Foreign { kind, remedy: AS_TEXT, may_hold_songs: false }
}

const WORD: Foreign = songs("a Word or OpenDocument file", AS_TEXT);
const PROPRESENTER: Foreign = songs("a ProPresenter file", FROM_PROPRESENTER);
const MUSICXML: Foreign = songs("MusicXML", FROM_MUSICXML);
const MUSESCORE: Foreign = songs("a MuseScore file", FROM_MUSESCORE);
const LATEX: Foreign =
    songs("a song in LaTeX", "rewrite it as ChordPro: \\[C] becomes [C], and \\beginsong{…} becomes {title: …}");
const ZIP: &[u8] = b"PK\x03\x04";

/// By their first bytes.
const SIGNATURES: [(&[u8], Foreign); 8] = [
    (b"SQLite format 3", songs("a database, such as OpenLP's songs.sqlite", FROM_OPENLP)),
    (b"\xd0\xcf\x11\xe0", songs("a Word file", AS_TEXT)),
    (b"{\\rtf", songs("a rich text (RTF) file", AS_TEXT)),
    (b"%PDF", other("a PDF")),
    (b"\x89PNG", other("a picture")),
    (b"\xff\xd8\xff", other("a picture")),
    (b"MThd", other("a MIDI file")),
    (b"%!PS", other("PostScript")),
];

/// Zip files, by their extensions or by a name in them.
const ARCHIVES: [(&[&str], &str, Foreign); 6] = [
    (&["osz", "oszl"], "service_data.os", songs("an OpenLP service", FROM_OPENLP)),
    (&["mscz"], ".mscx", MUSESCORE),
    (&["mxl"], "recordare.musicxml", songs("compressed MusicXML", FROM_MUSICXML)),
    (&["probundle", "proplaylist", "pro6x", "pro6plx", "pro5x"], ".pro6", PROPRESENTER),
    (&["docx"], "word/", WORD),
    (&["odt"], "opendocument.text", WORD),
];

/// Text, by what it holds near its start.
const MARKUP: [(&str, Foreign); 7] = [
    ("<RVPresentationDocument", PROPRESENTER),
    ("<score-partwise", MUSICXML),
    ("<score-timewise", MUSICXML),
    ("<museScore", MUSESCORE),
    ("\n\\beginsong", LATEX),
    ("\n\\begin{song", LATEX),
    ("\n\\beginverse", LATEX),
];

/// Enough of a file to tell what it is.
pub const SAMPLE: usize = 16 << 10;

impl Foreign {
    pub fn of(path: &Path, bytes: &[u8]) -> Option<Foreign> {
        let sample = &bytes[..bytes.len().min(SAMPLE)];
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let utf16 = encoding_rs::Encoding::for_bom(sample).map(|found| found.0).or_else(|| unmarked_utf16(sample));
        let text = format!("\n{}", utf16.unwrap_or(encoding_rs::UTF_8).decode(sample).0);
        if sample.starts_with(ZIP) {
            let by_name = ARCHIVES.iter().find(|row| row.0.contains(&&*extension));
            let known = by_name.or_else(|| ARCHIVES.iter().find(|row| extension != "zip" && text.contains(row.1)));
            let zip =
                Foreign { may_hold_songs: extension == "zip", ..songs("a zip file", "unpack it, and give the folder") };
            return Some(known.map_or(zip, |row| row.2));
        }
        let is_binary = utf16.is_none() && sample.iter().filter(|&&byte| byte < 8).count() > 2 + sample.len() / 100;
        // The newer ProPresenter has ChordPro's extension, and holds its slides as rich text.
        let is_presentation = extension == "pro" && (is_binary || text.contains("{\\rtf"));
        let signed = SIGNATURES.iter().find(|row| sample.starts_with(row.0)).map(|row| row.1);
        let marked = || MARKUP.iter().find(|row| text.contains(row.0)).map(|row| row.1);
        signed
            .or(is_presentation.then_some(PROPRESENTER))
            .or(is_binary.then_some(other("a binary file")))
            .or_else(marked)
    }

    pub fn refusal(self) -> Diagnostic {
        Diagnostic::error(Code::NotASong, format!("this is {}, which Broadside does not read", self.kind), self.remedy)
    }
}
