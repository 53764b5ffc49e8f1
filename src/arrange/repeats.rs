//! Cues in the place of stanzas that are written out more than once.

use rustc_hash::FxHashMap;

use crate::song::{Item, Line, Section, SectionKind, Song, Text};

/// A shorter stanza takes hardly more room than its cue.
const LEAST_LINES: usize = 2;
/// Of the first line, where no label says which stanza is meant.
const CUE_WORDS: usize = 5;

fn lines(items: &[Item]) -> impl Iterator<Item = &Line> {
    items
        .iter()
        .filter_map(|item| if let Item::Lyric(line) | Item::Comment(_, line) = item { Some(line) } else { None })
}

/// The words and chords, whatever their spacing. `None` for what a cue cannot stand for.
fn content(items: &[Item]) -> Option<String> {
    let is_plain = items.iter().all(|item| matches!(item, Item::Lyric(_) | Item::Comment(..) | Item::Blank));
    if !is_plain || lines(items).filter(|line| line.has_words()).count() < LEAST_LINES {
        return None;
    }
    let mut content = String::new();
    for line in lines(items) {
        let mut from = 0;
        for mark in &line.marks {
            content.extend(line.text.plain[from..mark.at].split_whitespace());
            content.extend(["[", &mark.text.plain, "]"]);
            from = mark.at;
        }
        content.extend(line.text.plain[from..].split_whitespace());
    }
    Some(content)
}

fn opening_words(items: &[Item]) -> Text {
    let first = items
        .iter()
        .find_map(|item| if let Item::Lyric(line) = item { line.has_words().then_some(line) } else { None });
    let words: Vec<&str> =
        first.into_iter().flat_map(|line| line.text.plain.split_whitespace()).take(CUE_WORDS).collect();
    format!("{} …", words.join(" ").trim_end_matches([',', '.', ';', ':'])).into()
}

struct Cues<'a> {
    chorus: &'a str,
    /// Each stanza so far, with the name that it was first printed under.
    printed: FxHashMap<String, Option<String>>,
    /// The stanza that each name stood for last.
    named: FxHashMap<String, String>,
}

impl Cues<'_> {
    fn cue(&mut self, section: &Section, items: &[Item]) -> Option<Item> {
        let content = content(items)?;
        let label = section.label.clone().or((section.kind == SectionKind::Chorus).then(|| self.chorus.into()));
        let name = label.as_ref().map(|label| label.plain.to_lowercase());
        let Some(first_name) = self.printed.get(&content) else {
            // A name that two stanzas share says nothing.
            if let Some(name) = name.clone() {
                self.named.entry(name).and_modify(String::clear).or_insert(content.clone());
            }
            self.printed.insert(content, name);
            return None;
        };
        let is_clear =
            name.as_ref().is_some_and(|name| first_name.as_ref() == Some(name) && self.named[name] == content);
        let words = if is_clear { Text::default() } else { opening_words(items) };
        Some(Item::Cue(section.kind, Text::join(label.iter().chain([&words]), ": ")))
    }
}

/// `None` if nothing is repeated. `chorus` is the word for a chorus that has no label.
pub fn with_cues(song: &Song, chorus: &str) -> Option<Song> {
    let mut cues = Cues { chorus, printed: FxHashMap::default(), named: FxHashMap::default() };
    let mut items = Vec::new();
    let mut has_cues = false;
    for stanza in song.items.chunk_by(|a, b| matches!((a, b), (Item::Lyric(_), Item::Lyric(_)))) {
        let cue = match stanza {
            [Item::Section(section)] => cues.cue(section, &section.items),
            _ => cues.cue(&Section::default(), stanza),
        };
        has_cues |= cue.is_some();
        match cue {
            Some(cue) => items.push(cue),
            None => items.extend_from_slice(stanza),
        }
    }
    has_cues.then(|| Song { items, ..song.clone() })
}
