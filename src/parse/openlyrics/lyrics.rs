//! `<lyrics>`: verses, their lines and their chords.

use std::sync::Arc;

use roxmltree::Node;

use super::{Reader, structure};
use crate::diagnostic::{Code, excerpt};
use crate::limits;
use crate::parse::xml::{all_text, attribute};
use crate::song::{CommentLook, Item, Line, Look, MarkKind, Section, SectionKind, Text};
use crate::theory::notation::Notation;

/// The kind of a part by its name, such as `v1a` or `c`; `None` for a name outside the convention.
fn kind(name: &str, instrumental: bool) -> Option<SectionKind> {
    let mut letters = name.chars();
    let kind = match letters.next()? {
        'v' => SectionKind::Verse,
        'c' => SectionKind::Chorus,
        'p' => SectionKind::PreChorus,
        'b' => SectionKind::Bridge,
        'i' => SectionKind::Intro,
        'e' => SectionKind::Ending,
        's' => SectionKind::Solo,
        'm' => SectionKind::Middle,
        'o' if instrumental => SectionKind::Ending,
        'o' => SectionKind::Other,
        _ => return None,
    };
    (letters.skip_while(char::is_ascii_digit).count() <= 1).then_some(kind)
}

/// The items of one `<lines>` as they are gathered.
#[derive(Default)]
struct Lines {
    items: Vec<Item>,
    line: Line,
    /// Some exports break lines with newlines rather than with `<br/>`.
    newlines_break: bool,
    /// A comment has just ended the line, so a `<br/>` adds nothing.
    after_comment: bool,
}

impl Lines {
    fn add_text(&mut self, text: &str, look: Option<&Arc<Look>>) {
        for piece in text.split_inclusive([' ', '\t', '\n']) {
            let word = piece.trim_end_matches([' ', '\t', '\n']);
            self.line.text.push(word, look);
            let plain = &self.line.text.plain;
            let follows_chord = self.line.marks.last().is_some_and(|mark| mark.at == plain.len());
            if piece.ends_with('\n') && self.newlines_break && !self.line.is_blank() {
                self.end_line();
            } else if word.len() < piece.len() && (follows_chord || !plain.is_empty() && !plain.ends_with(' ')) {
                self.line.text.push(" ", look);
            }
        }
    }

    fn end_line(&mut self) {
        let mut line = std::mem::take(&mut self.line);
        line.trim_end();
        if !line.is_blank() {
            self.items.push(Item::Lyric(line));
        }
    }

    fn add_break(&mut self) {
        if self.line.is_blank() && !self.after_comment && matches!(self.items.last(), Some(Item::Lyric(_))) {
            self.items.push(Item::Blank);
        }
        self.after_comment = false;
        self.end_line();
    }

    fn add_repeat_signs(&mut self, times: u32) {
        let mut sung = self
            .items
            .iter_mut()
            .filter_map(|item| if let Item::Lyric(line) = item { Some(line) } else { None })
            .collect::<Vec<_>>();
        if let Some(first) = sung.first_mut() {
            let mut text = Text::from("𝄆 ");
            first.marks.iter_mut().for_each(|mark| mark.at += text.plain.len());
            text.append(&first.text);
            first.text = text;
        }
        if let Some(last) = sung.last_mut() {
            last.text.push_plain(&format!(" 𝄇×{times}"));
        }
    }
}

impl Reader<'_> {
    pub(super) fn read_lyrics(&mut self, lyrics: Node) {
        for verse in lyrics.children().filter(|node| node.is_element() && lyrics.tag_name().name() != "properties") {
            let name = attribute(verse, "name").unwrap_or_default().to_lowercase();
            let kind = kind(&name, verse.tag_name().name() == "instrument");
            let mut section = Section {
                kind: kind.unwrap_or(SectionKind::Other),
                label: attribute(verse, "name").filter(|_| kind.is_none()).map(Text::from),
                language: attribute(verse, "lang").map(String::from),
                transliteration: attribute(verse, "translit").map(String::from),
                name,
                place: self.place(verse),
                ..Section::default()
            };
            let is_wrapped = verse.children().any(|child| child.tag_name().name() == "lines");
            let has_loose_text = verse.children().any(|child| child.is_text() && !all_text(child).is_empty());
            match is_wrapped && !has_loose_text {
                true => verse
                    .children()
                    .filter(Node::is_element)
                    .for_each(|lines| self.read_lines(lines, &mut section.items)),
                false => self.read_lines(verse, &mut section.items),
            }
            if section.items.iter().any(|item| matches!(item, Item::Lyric(_) | Item::Comment(..))) {
                self.song.items.push(Item::Section(section));
            }
        }
    }

    fn read_lines(&mut self, node: Node, items: &mut Vec<Item>) {
        let has_breaks =
            node.descendants().any(|child| matches!(child.tag_name().name(), "br" | "line" | "chord" | "beat"));
        let is_old = attribute(node.document().root_element(), "version").is_some_and(|version| version < "0.8");
        let mut lines = Lines { newlines_break: (is_old || !self.marks_lines) && !has_breaks, ..Lines::default() };
        lines.items.extend(attribute(node, "part").map(|part| Item::Part(part.into())));
        self.read_inline(node, None, &mut lines);
        lines.end_line();
        while lines.items.pop_if(|item| matches!(item, Item::Blank)).is_some() {}
        if let Some(repeat) = attribute(node, "repeat") {
            match repeat.parse() {
                Ok(1) => {}
                Ok(times @ 2..=limits::REPEATS) => lines.add_repeat_signs(times),
                _ => self.report.warn(
                    Code::BadDirective,
                    self.place(node),
                    format!("repeat=\"{}\" is ignored", excerpt(repeat)),
                    format!("give a whole number from 2 to {}", limits::REPEATS),
                ),
            }
        }
        items.append(&mut lines.items);
        items.extend((attribute(node, "break") == Some("optional")).then_some(Item::MaySplit));
    }

    fn read_inline(&mut self, parent: Node, look: Option<&Arc<Look>>, lines: &mut Lines) {
        for node in parent.children() {
            if lines.line.is_blank() {
                lines.line.place = self.places.of_words(node);
            }
            match node.tag_name().name() {
                _ if node.is_text() => lines.add_text(node.text().unwrap_or_default(), look),
                "br" => lines.add_break(),
                "line" | "lines" => {
                    self.read_inline(node, look, lines);
                    lines.end_line();
                }
                "comment" => {
                    lines.end_line();
                    lines.items.extend(
                        Some(all_text(node))
                            .filter(|text| !text.is_empty())
                            .map(|text| Item::Comment(CommentLook::Italic, Text::from(text).into())),
                    );
                    lines.after_comment = true;
                }
                "beat" => {
                    if !lines.line.is_blank() {
                        lines.add_text(" | ", None);
                    }
                    self.read_inline(node, look, lines);
                }
                "chord" => self.read_chord(node, look, lines),
                "tag" if node.has_children() => {
                    let mut tagged = look.map(|look| Look::clone(look)).unwrap_or_default();
                    tagged.tags.extend(attribute(node, "name").map(String::from));
                    self.read_inline(node, Some(&Arc::new(tagged)), lines);
                }
                "tag" if attribute(node, "name") == Some("br") => lines.add_break(),
                _ => self.read_inline(node, look, lines),
            }
        }
    }

    fn read_chord(&mut self, node: Node, look: Option<&Arc<Look>>, lines: &mut Lines) {
        let (place, first) = (self.place(node), lines.line.marks.len());
        let name = match attribute(node, "root") {
            Some(root) => {
                let structure = attribute(node, "structure").unwrap_or_default();
                let suffix = structure::suffix(structure).unwrap_or_else(|| {
                    self.report.warn(
                        Code::UnknownChord,
                        place,
                        format!("the structure `{}` is not known; it is printed as it stands", excerpt(structure)),
                        "give a short code such as min7, or a formula such as m3-5-m7",
                    );
                    structure.to_owned()
                });
                // Roots are always stored in English, whatever the song is shown in.
                if !root.starts_with('H') {
                    self.song.stored_notation = Some(Notation::English);
                }
                let bass = attribute(node, "bass").map_or(String::new(), |bass| format!("/{}", bass.replace('x', "𝄪")));
                Some(format!("{}{suffix}{bass}", root.replace('x', "𝄪")))
            }
            None => attribute(node, "name").map(String::from),
        };
        if let Some(name) = name {
            lines.line.mark(name.into(), MarkKind::Chord, place);
        }
        if attribute(node, "upbeat") == Some("true") {
            lines.line.text.push("\u{2003}", look);
        }
        let items = lines.items.len();
        self.read_inline(node, look, lines);
        // Of nested chords the innermost is played first.
        let is_nested =
            node.first_child().is_some_and(|child| child.tag_name().name() == "chord") && lines.items.len() == items;
        if let Some(marks) = lines.line.marks.get_mut(first..).filter(|marks| is_nested && !marks.is_empty()) {
            let together = marks.iter().take_while(|mark| mark.at == marks[0].at).count();
            marks[..together].rotate_left(1);
        }
    }
}
