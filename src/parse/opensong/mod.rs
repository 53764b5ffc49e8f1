//! OpenSong: an XML file, often without an extension, whose lyrics are plain text.

mod lyrics;

use roxmltree::Node;

use super::xml::{self, all_text, attribute};
use crate::diagnostic::{Code, Place, Report, excerpt};
use crate::limits;
use crate::song::{Item, Song};

/// Elements whose text is a field, with the field's name.
const FIELDS: [(&str, &str); 9] = [
    ("hymn_number", "number"),
    ("time_sig", "time"),
    ("timesig", "time"),
    ("alttheme", "theme"),
    ("user1", "notes"),
    ("user2", "notes"),
    ("user3", "notes"),
    ("ccli", "ccli"),
    ("key_line", "key_line"),
];
/// These are about the screen.
const FOR_PROJECTION: [&str; 4] = ["style", "backgrounds", "background", "linked_songs"];

pub fn parse(text: &str, report: &mut Report) -> Option<Song> {
    xml::read(text, report, |root, places, report| {
        let mut song = Song { place: places.of(root), ..Song::default() };
        let mut other_titles = Vec::new();
        for node in root.children().filter(Node::is_element) {
            let name = node.tag_name().name().to_lowercase();
            let place = places.of(node);
            match &*name {
                "title" => song.meta.add_title(all_text(node).into(), place),
                "aka" => other_titles.push((all_text(node), place)),
                "presentation" if !all_text(node).is_empty() => {
                    song.order =
                        all_text(node).split([' ', ',']).filter(|name| !name.is_empty()).map(lyrics::name_of).collect()
                }
                "capo" => read_capo(node, place, &mut song, report),
                "lyrics" => {
                    let typed: String =
                        node.descendants().filter_map(|part| part.text().filter(|_| part.is_text())).collect();
                    if typed.len() > limits::IMPORT_BYTES {
                        let message =
                            format!("the lyrics are longer than the limit of {} MB", limits::IMPORT_BYTES >> 20);
                        report.error(Code::OverLimit, place, message, "give each song a file of its own");
                        return None;
                    }
                    lyrics::read(&typed, place.line, &mut song);
                }
                _ if FOR_PROJECTION.contains(&&*name) => {}
                _ => song.meta.add(FIELDS.iter().find(|row| row.0 == name).map_or(&name, |row| row.1), all_text(node)),
            }
        }
        for (title, place) in other_titles {
            song.meta.add_title(title.into(), place);
        }
        song.meta.shows_number = song.meta.get("number").is_some();
        if !song.items.iter().any(|item| matches!(item, Item::Section(_))) {
            report.warn(
                Code::NoWords,
                song.place,
                "the song has no words; only its heading is printed",
                "add them, or leave the file out",
            );
        }
        Some(song)
    })
}

/// OpenSong's chords are those that sound. It works out the capo's shapes, where it is told to print them.
fn read_capo(node: Node, place: Place, song: &mut Song, report: &mut Report) {
    let typed = all_text(node);
    match typed.parse::<i32>() {
        _ if typed.is_empty() || typed == "0" => {}
        Ok(fret @ 1..12) if attribute(node, "print") == Some("true") => {
            song.meta.set("capo", typed);
            song.items.insert(0, Item::Transpose(Some((-fret).into())));
        }
        Ok(1..12) => song.meta.add("hidden_capo", typed),
        _ => report.warn(
            Code::CapoNotApplied,
            place,
            format!("`{}` is no fret for a capo; it is ignored", excerpt(&typed)),
            "give a number up to 11",
        ),
    }
}
