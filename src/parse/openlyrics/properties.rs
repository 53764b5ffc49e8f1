//! `<properties>`, and the attributes of `<song>`.

use roxmltree::Node;

use super::Reader;
use crate::diagnostic::{Code, excerpt};
use crate::parse::xml::{all_text, attribute, children};
use crate::song::{Item, Title};
use crate::theory::notation::Notation;

/// Elements whose text is a field, with the field's name.
const FIELDS: [(&str, &str); 14] = [
    ("copyright", "copyright"),
    ("cclino", "ccli"),
    ("released", "year"),
    ("releasedate", "year"),
    ("key", "key"),
    ("tempo", "tempo"),
    ("timesignature", "time"),
    ("variant", "variant"),
    ("publisher", "publisher"),
    ("keywords", "keywords"),
    ("theme", "theme"),
    ("comment", "notes"),
    ("collection", "songbook"),
    ("trackno", "number"),
];
const ROLES: [(&str, &str); 5] = [
    ("words", "lyricist"),
    ("music", "composer"),
    ("translation", "translator"),
    ("translator", "translator"),
    ("arrangement", "arranger"),
];

impl Reader<'_> {
    pub(super) fn read_properties(&mut self, root: Node) {
        self.song.meta.language = attribute(root, "lang").map(String::from);
        self.song.notation = attribute(root, "chordNotation").and_then(|name| {
            Notation::parse(name).or_else(|| {
                let message = format!("`{}` is no chordNotation; English names are printed", excerpt(name));
                self.report.warn(
                    Code::BadDirective,
                    self.place(root),
                    message,
                    "give english, english-b, german, dutch, hungarian or neolatin",
                );
                None
            })
        });
        for node in
            children(root, "properties").flat_map(|properties| properties.descendants()).filter(Node::is_element)
        {
            self.read_property(node);
        }
        if self.song.meta.titles.is_empty() {
            self.report.warn(
                Code::NoTitle,
                self.place(root),
                "the song has no title",
                "add <titles><title>…</title></titles> to its properties",
            );
        }
    }

    fn read_property(&mut self, node: Node) {
        let name = node.tag_name().name().to_lowercase();
        let place = self.place(node);
        let meta = &mut self.song.meta;
        if node.children().any(|child| child.is_element()) && name.ends_with('s') {
            return;
        }
        let text = all_text(node);
        match &*name {
            "title" if !text.is_empty() => {
                let language = attribute(node, "lang")
                    .map(|lang| attribute(node, "translit").map_or(lang.into(), |into| format!("{lang}/{into}")));
                meta.titles.push(Title { place, text: text.into(), language });
            }
            "author" => meta.add(
                ROLES.iter().find(|row| Some(row.0) == attribute(node, "type")).map_or("author", |row| row.1),
                text,
            ),
            "songbook" => {
                let entry = attribute(node, "entry").unwrap_or_default();
                meta.add("songbook", format!("{} {entry}", attribute(node, "name").unwrap_or(&text)).trim());
                meta.add("number", entry);
            }
            "verseorder" => {
                self.song.order =
                    text.split([' ', ',']).filter(|name| !name.is_empty()).map(str::to_lowercase).collect()
            }
            "transposition" => match text.parse() {
                Ok(semitones @ -48..=48i32) => self.song.items.push(Item::Transpose(Some(semitones.into()))),
                _ => self.report.warn(
                    Code::BadTransposition,
                    self.place(node),
                    format!("`{}` is no transposition; it is ignored", excerpt(&text)),
                    "give semitones, from -11 to 11",
                ),
            },
            _ => meta.add(FIELDS.iter().find(|row| row.0 == name).map_or(&name, |row| row.1), text),
        }
    }
}
