//! `--lyrics-only`: nothing that only a player needs.

use std::ops::Range;
use std::sync::Arc;

use crate::guess;
use crate::song::score::TextPlace;
use crate::song::{Form, Item, Line, Look, SectionKind, Song, Text, walk_mut};
use crate::style::{Role, Style};

/// A dash before one of these parts two words, and no syllables.
const WHOLE_WORDS: [&str; 14] =
    ["and", "but", "the", "you", "your", "for", "that", "with", "when", "we", "he", "she", "they", "oh"];
/// A hyphen between parts of so many letters joins two words, as in `well-known`.
const COMPOUND_PART: usize = 4;

/// Gives a tune whose music has gone the heading of a sheet.
pub fn make_sheet(song: &mut Song, style: &Style) {
    song.form = Form::Sheet;
    for (name, _) in song.meta.fields.iter_mut().filter(|(name, _)| name == "composer") {
        *name = "author".into();
    }
    for title in song.meta.titles.iter_mut().filter(|_| style.tune.curly_quotes) {
        title.text = title.text.curled().unwrap_or(std::mem::take(&mut title.text));
    }
    let others = song.meta.titles.split_off(song.meta.titles.len().min(1));
    if others.iter().any(|title| title.text.plain.starts_with('(')) {
        song.meta.subtitles.push(Text::join(others.iter().map(|title| &title.text), " ").into());
    } else {
        song.meta.titles.extend(others);
    }
    walk_mut(&mut song.items, &mut |item| {
        if let (Item::Lyric(line), true) = (item, style.tune.curly_quotes) {
            line.text = line.text.curled().unwrap_or(std::mem::take(&mut line.text));
        }
    });
}

pub fn strip(song: &mut Song) {
    song.diagrams.clear();
    song.meta.fields.retain(|(name, _)| {
        !matches!(&**name, "key" | "shapes" | "capo" | "tempo" | "time")
            || song.form.has_key_signature() && name == "key"
    });
    song.meta.subtitles.retain(|line| !is_for_players(line));
    for subtitle in &mut song.meta.subtitles {
        subtitle.marks.clear();
    }
    strip_items(&mut song.items);
}

/// The dashes around a chord that only make room for it, and what goes in their place.
fn filler(text: &str, at: usize) -> Option<(Range<usize>, Text)> {
    const FILLERS: [char; 3] = [' ', '-', '_'];
    let before = text[..at].trim_end_matches(FILLERS);
    let after = text[at..].trim_start_matches(FILLERS);
    let range = before.len()..text.len() - after.len();
    let typed = &text[range.clone()];
    let head = before.rsplit(|c: char| !c.is_alphabetic()).next()?;
    let tail = after.split(|c: char| !c.is_alphabetic()).next()?;
    let is_compound = typed == "-" && [head, tail].iter().all(|part| part.chars().count() >= COMPOUND_PART);
    let parts_words = typed.ends_with(' ') && (WHOLE_WORDS.contains(&tail) || !typed.contains('-'));
    let splits_word = !head.is_empty() && tail.starts_with(char::is_lowercase) && !parts_words;
    match typed.trim() {
        "" => None,
        _ if is_compound => None,
        _ if splits_word => Some((range, Text::default())),
        "-" if !after.is_empty() => None,
        _ => Some((range, if tail.is_empty() { "" } else { " " }.into())),
    }
}

/// The words alone, without the gaps and dashes that were typed to make room for chords.
pub fn without_chords(line: &Line) -> Line {
    const MOST_CHORDS: usize = 200;
    let mut edits: Vec<_> =
        line.marks.iter().take(MOST_CHORDS).filter_map(|mark| filler(&line.text.plain, mark.at)).collect();
    edits.dedup_by_key(|edit| edit.0.start);
    let mut bare = Line { text: line.text.clone(), marks: Vec::new(), place: line.place };
    bare.replace(&edits);
    let mut at = 0;
    let mut beats = Vec::new();
    for word in bare.text.plain.split(' ') {
        beats.extend((!word.is_empty() && word.chars().all(|c| "/|".contains(c))).then_some(at..at + word.len()));
        at += word.len() + 1;
    }
    bare.remove(&beats);
    bare.trim_end();
    let bytes = bare.text.plain.as_bytes();
    let spare = (0..bytes.len()).filter(|&at| bytes[at] == b' ' && (at == 0 || bytes[at - 1] == b' '));
    bare.remove(&spare.map(|at| at..at + 1).collect::<Vec<_>>());
    bare
}

fn is_played(kind: SectionKind) -> bool {
    matches!(kind, SectionKind::Intro | SectionKind::Solo | SectionKind::Middle)
}

fn is_chord(look: Option<&Arc<Look>>) -> bool {
    look.is_some_and(|look| look.role == Some(Role::Chord))
}

/// A line of nothing but chords and beats, or a strumming pattern.
fn is_only_playing(line: &Line) -> bool {
    let has_words = line.text.runs().any(|(_, run, look)| !is_chord(look) && run.contains(char::is_alphabetic));
    let has_signs = line.text.plain.contains(['|', '/']) || line.text.runs().any(|(_, _, look)| is_chord(look));
    let name = guess::name_and_value(&line.text.plain).map(|(name, _)| name.to_lowercase());
    has_signs && !has_words || name.is_some_and(|name| name.starts_with("strum"))
}

/// A remark about the capo, the key, the chords or a passage without words.
fn is_for_players(line: &Line) -> bool {
    let text = &line.text.plain;
    let names_chord = line.text.runs().any(|(_, _, look)| is_chord(look));
    let names_passage = text
        .split_whitespace()
        .next()
        .and_then(guess::section_kind)
        .is_some_and(|kind| kind != SectionKind::Middle && is_played(kind));
    names_chord || names_passage || is_only_playing(line) || guess::mentions_capo(text) || guess::facts(text).is_some()
}

/// `Repeat the verse, ending on G` keeps its first clause.
fn drop_chord_clause(line: &mut Line) {
    let in_text = line.text.runs().find(|(_, _, look)| is_chord(*look));
    let first = line.marks.first().map(|mark| mark.at).into_iter().chain(in_text.map(|run| run.0)).min();
    if let Some(first) = first {
        line.text = line.text.slice(0..line.text.plain[..first].rfind([',', ';', '(']).unwrap_or(0));
        line.marks.clear();
    }
}

fn strip_items(items: &mut Vec<Item>) {
    let before_block: Vec<bool> =
        items.iter().skip(1).map(|next| matches!(next, Item::Tab(_) | Item::Grid(_))).collect();
    let mut before_block = before_block.into_iter();
    items.retain_mut(|item| {
        let heads_block = before_block.next() == Some(true);
        let had_lines = matches!(item, Item::Section(section) if !section.items.is_empty());
        item.children_mut().into_iter().for_each(strip_items);
        match item {
            Item::Comment(_, line) => {
                drop_chord_clause(line);
                line.has_words() && !is_for_players(line)
            }
            Item::Lyric(line) if !line.marks.is_empty() => {
                *line = without_chords(line);
                line.has_words()
            }
            Item::Lyric(line) => !is_only_playing(line),
            Item::Section(section) if is_played(section.kind) => {
                section.items.iter().any(|item| matches!(item, Item::Lyric(_)))
            }
            Item::Section(_) if !had_lines => !heads_block,
            Item::Section(section) => section.items.iter().any(|item| !matches!(item, Item::Blank)),
            Item::Score(score) => {
                let marks = score
                    .voices
                    .iter_mut()
                    .flat_map(|voice| &mut voice.events)
                    .filter_map(|event| event.marks.as_mut());
                marks.for_each(|marks| marks.texts.retain(|(place, _)| *place != TextPlace::Chord));
                true
            }
            Item::Tab(_) | Item::Grid(_) | Item::Diagrams(_) | Item::Facts(_) => false,
            _ => true,
        }
    });
}
