//! Numbers and labels that are typed into named sections. They are printed once, and outrank the names: a program
//! for projection calls every slide a verse.

use rustc_hash::{FxHashMap, FxHashSet};

use super::order::whole_name;
use crate::guess;
use crate::song::{Item, Line, Section, SectionKind, Song};

/// What stands before the words of a line.
#[derive(Clone, PartialEq)]
enum Typed {
    /// With its digits as they are typed.
    Number(u32, String),
    Label(SectionKind, String),
}

/// With the offset of the words after it.
fn typed(line: &Line) -> Option<(Typed, usize)> {
    let text = line.text.plain.trim_end();
    if let Some((number, words)) = guess::verse_number(text) {
        let digits = text.split(|c: char| !c.is_numeric()).find(|digits| !digits.is_empty())?;
        return Some((Typed::Number(number, digits.into()), words));
    }
    let label = guess::leading_label(text)?;
    let words = text.len() - label.rest.len();
    match guess::verse_label(label.text) {
        Some(number) => number.map(|number| (Typed::Number(number, number.to_string()), words)),
        None => Some((Typed::Label(label.kind, label.text.into()), words)),
    }
}

fn typed_in(item: &Item) -> Option<(Typed, usize)> {
    if let Item::Lyric(line) = item { typed(line) } else { None }
}

fn is_sung(item: &Item) -> bool {
    matches!(item, Item::Lyric(line) if !line.text.is_blank())
}

/// Takes the number or label off a section's first line, unless it contradicts a name other than a verse's.
fn take(section: &mut Section) -> Option<Typed> {
    let index = section.items.iter().position(is_sung)?;
    let (found, words) = typed_in(&section.items[index])?;
    let kind = if let Typed::Label(kind, _) = found { kind } else { SectionKind::Verse };
    let is_unlabelled = section.label.is_none() && matches!(section.kind, SectionKind::Verse | SectionKind::Other);
    if kind != section.kind && !is_unlabelled {
        return None;
    }
    if let Item::Lyric(line) = &mut section.items[index] {
        section.is_run_in = matches!(found, Typed::Label(..)) && words < line.text.plain.trim_end().len();
        if section.is_run_in {
            return Some(found);
        }
        line.remove(std::slice::from_ref(&(0..words)));
        if line.is_blank() {
            section.items.remove(index);
        }
    }
    Some(found)
}

/// Divides a section where the next verse is typed within it, or a chorus after an empty line.
fn divide(mut section: Section) -> Vec<Section> {
    let mut items = std::mem::take(&mut section.items).into_iter().peekable();
    let mut parts = vec![section.clone()];
    let mut last_number = None;
    let mut has_words = false;
    while let Some(item) = items.next() {
        let is_after_gap = parts.last().is_some_and(|part| matches!(part.items.last(), Some(Item::Blank)));
        let starts = match typed_in(&item) {
            Some((Typed::Number(number, _), _)) => {
                last_number.replace(number).map_or(is_after_gap, |last| number == last + 1)
            }
            Some((Typed::Label(..), _)) => is_after_gap && items.peek().is_some_and(is_sung),
            None => false,
        };
        if starts && has_words {
            parts.push(Section { kind: SectionKind::Verse, label: None, ..section.clone() });
        }
        has_words |= is_sung(&item);
        if let Some(part) = parts.last_mut() {
            part.items.push(item);
        }
    }
    for part in &mut parts {
        while part.items.pop_if(|item| matches!(item, Item::Blank)).is_some() {}
    }
    parts
}

/// One section, or one part of a divided one, in all its languages.
struct Part {
    old_name: String,
    versions: Vec<Section>,
    typed: Option<Typed>,
}

fn parts(sections: Vec<Section>, keeps_digits: bool) -> Vec<Part> {
    let mut parts: Vec<Part> = Vec::new();
    let mut known: FxHashMap<(String, usize), usize> = FxHashMap::default();
    for (position, mut section) in sections.into_iter().flat_map(|section| divide(section).into_iter().enumerate()) {
        let typed = take(&mut section);
        match &typed {
            Some(Typed::Number(number, digits)) => {
                section.kind = SectionKind::Verse;
                section.number = Some(if keeps_digits { format!("{digits}.") } else { format!("{number}.") });
            }
            Some(Typed::Label(kind, label)) => {
                section.kind = *kind;
                section.label = Some(label.into());
            }
            None => {}
        }
        let key = (section.name.clone(), position);
        let differs = |other: &Section| {
            (&other.language, &other.transliteration) != (&section.language, &section.transliteration)
        };
        match known.get(&key).map(|&index| &mut parts[index]).filter(|part| differs(&part.versions[0])) {
            Some(part) => {
                part.typed = part.typed.take().or(typed);
                part.versions.push(section);
            }
            None => {
                known.insert(key, parts.len());
                parts.push(Part { old_name: section.name.clone(), versions: vec![section], typed });
            }
        }
    }
    parts
}

/// The whole section that each part belongs to. Among numbered verses, one without a number goes on from the verse
/// before, unless the count leaves room for it.
fn wholes(parts: &[Part]) -> Vec<String> {
    let number_of = |part: &Part| if let Some(Typed::Number(number, _)) = part.typed { Some(number) } else { None };
    let mut numbers = parts.iter().filter_map(number_of).peekable();
    let mut taken: FxHashSet<String> = parts.iter().map(|part| whole_name(&part.old_name)).collect();
    let mut counts = [0; 9];
    let mut last = 0;
    let mut before: Option<String> = None;
    let is_numbered_by_name = parts.iter().filter_map(number_of).count() <= 1;
    let mut whole_of = |part: &Part| {
        let old = whole_name(&part.old_name);
        let goes_on = before.replace(old.clone()).as_ref() == Some(&old);
        match (&part.typed, part.versions[0].kind) {
            (Some(Typed::Number(..)), _) => last = numbers.next().unwrap_or(last),
            (Some(Typed::Label(kind, _)), _) if !old.starts_with(&kind.word()[..1]) => {
                let names = std::iter::repeat_with(|| {
                    counts[*kind as usize] += 1;
                    format!("{}{}", &kind.word()[..1], counts[*kind as usize])
                });
                return names.into_iter().find(|name| taken.insert(name.clone())).unwrap_or(old);
            }
            (None, SectionKind::Verse) => {
                let has_room = numbers.peek().map_or(is_numbered_by_name, |next| *next > last + 1);
                last += u32::from(has_room && !goes_on);
            }
            _ => return old,
        }
        format!("v{last}")
    };
    parts.iter().map(&mut whole_of).collect()
}

pub fn tidy(song: &mut Song, keeps_digits: bool) {
    let has_typed = |item: &Item| matches!(item, Item::Section(section) if !section.name.is_empty() && section.items.iter().any(|item| typed_in(item).is_some()));
    if !song.items.iter().any(has_typed) {
        return;
    }
    let sections = song.items.extract_if(.., |item| matches!(item, Item::Section(_)));
    let sections = sections.filter_map(|item| if let Item::Section(section) = item { Some(section) } else { None });
    let parts = parts(sections.collect(), keeps_digits);
    let is_renamed = parts.iter().any(|part| match &part.typed {
        Some(Typed::Label(kind, _)) => !part.old_name.starts_with(&kind.word()[..1]),
        typed => typed.is_some(),
    });
    if !is_renamed {
        return song.items.extend(parts.into_iter().flat_map(|part| part.versions).map(Item::Section));
    }
    let wholes = wholes(&parts);
    let mut letters: FxHashMap<&str, u8> = FxHashMap::default();
    let mut new_names: FxHashMap<String, Vec<String>> = FxHashMap::default();
    for (part, whole) in parts.into_iter().zip(&wholes) {
        let letter = letters.entry(whole).and_modify(|letter| *letter = b'z'.min(*letter + 1)).or_insert(b'a');
        let is_conventional = whole.ends_with(|c: char| c.is_ascii_digit()) && whole_name(whole) == *whole;
        let name = if is_conventional { format!("{whole}{}", char::from(*letter)) } else { whole.clone() };
        new_names.entry(format!(" {}", whole_name(&part.old_name))).or_default().push(name.clone());
        new_names.entry(part.old_name).or_default().push(name.clone());
        let Section { kind, number, .. } = part
            .versions
            .iter()
            .max_by_key(|version| version.number.is_some() || version.label.is_some())
            .cloned()
            .unwrap_or_default();
        for version in part.versions {
            let number = version.number.clone().or(number.clone());
            song.items.push(Item::Section(Section { name: name.clone(), kind, number, ..version }));
        }
    }
    let renamed = |name: String| {
        let known = new_names.get(&name).or_else(|| new_names.get(&format!(" {}", whole_name(&name))));
        known.cloned().unwrap_or(vec![name])
    };
    song.order =
        std::mem::take(&mut song.order).into_iter().flat_map(renamed).take(crate::limits::SONG_LINES).collect();
}
