//! OpenLyrics 0.6 to 0.9. Elements are matched by their local names, since exports get the namespace wrong.

mod lyrics;
mod properties;
mod structure;

use roxmltree::Node;

use super::xml::{self, Places, children};
use crate::diagnostic::{Code, Place, Report};
use crate::song::Song;

pub fn parse(text: &str, report: &mut Report) -> Option<Song> {
    xml::read(text, report, |root, places, report| {
        let Some(lyrics) = children(root, "lyrics").next().or(children(root, "properties").next()) else {
            let message = "this XML has no <lyrics>, so it is not an OpenLyrics song";
            report.error(Code::NotASong, places.of(root), message, "export the song as OpenLyrics");
            return None;
        };
        let marks_lines = lyrics.descendants().any(|node| matches!(node.tag_name().name(), "br" | "line"));
        let song = Song { place: places.of(root), ..Song::default() };
        let mut reader = Reader { places, marks_lines, report, song };
        reader.read_properties(root);
        reader.read_lyrics(lyrics);
        Some(reader.song)
    })
}

struct Reader<'a> {
    places: Places,
    /// Somewhere it ends a line with an element, and so does not mean its line ends.
    marks_lines: bool,
    report: &'a mut Report,
    song: Song,
}

impl Reader<'_> {
    fn place(&self, node: Node) -> Place {
        self.places.of(node)
    }
}
