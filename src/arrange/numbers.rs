//! Finds the verses of a sheet however they are typed, and gives them hanging numbers.

use rustc_hash::FxHashMap;

use crate::guess;
use crate::song::{Item, Line, Section, SectionKind};

fn sung_lines(items: &[Item]) -> impl Iterator<Item = &Line> {
    items.iter().filter_map(|item| if let Item::Lyric(line) = item { line.has_words().then_some(line) } else { None })
}

fn letters(items: &[Item]) -> String {
    sung_lines(items)
        .flat_map(|line| line.text.plain.chars())
        .filter(|c| c.is_alphabetic())
        .flat_map(char::to_lowercase)
        .collect()
}

fn typed_number(items: &[Item]) -> Option<(u32, usize)> {
    let first = items.iter().find_map(|item| if let Item::Lyric(line) = item { Some(line) } else { None })?;
    guess::verse_number(&first.text.plain)
}

/// Makes a section of each stanza that stands in none. One that comes twice is a chorus.
fn enclose(items: Vec<Item>) -> Vec<Item> {
    let is_inner = |item: &Item| matches!(item, Item::Lyric(_) | Item::Comment(..) | Item::MaySplit | Item::Part(_));
    let starts_verse = |item: &Item| typed_number(std::slice::from_ref(item)).is_some();
    let runs: Vec<&[Item]> = items.chunk_by(|a, b| is_inner(a) && is_inner(b) && !starts_verse(b)).collect();
    let mut counts: FxHashMap<String, usize> = FxHashMap::default();
    for run in &runs {
        *counts.entry(letters(run)).or_default() += 1;
    }
    let is_labelled = |item: &Item| matches!(item, Item::Section(section) if section.kind == SectionKind::Verse && section.label.is_some());
    let has_labels = items.iter().any(is_labelled) || runs.iter().any(|run| typed_number(run).is_some());
    let mut enclosed: Vec<Item> = Vec::new();
    for run in runs {
        let Some(first) = sung_lines(run).next() else {
            enclosed.extend_from_slice(run);
            continue;
        };
        let kind = match typed_number(run) {
            None if counts[&letters(run)] > 1 => SectionKind::Chorus,
            None if has_labels => SectionKind::Other,
            _ => SectionKind::Verse,
        };
        match enclosed.iter_mut().rfind(|item| !matches!(item, Item::Blank)) {
            Some(Item::Section(label)) if label.items.is_empty() && label.kind == SectionKind::Verse => {
                label.items = run.to_vec()
            }
            _ => enclosed.push(Item::Section(Section {
                kind,
                place: first.place,
                items: run.to_vec(),
                ..Section::default()
            })),
        }
    }
    enclosed
}

/// Takes a typed number off a verse's first line.
fn take_number(section: &mut Section) -> Option<u32> {
    let (number, words) = typed_number(&section.items)?;
    let index = section.items.iter().position(|item| matches!(item, Item::Lyric(_)))?;
    if let Item::Lyric(line) = &mut section.items[index] {
        line.remove(std::slice::from_ref(&(0..words)));
        if line.is_blank() {
            section.items.remove(index);
        }
    }
    Some(number)
}

/// Sections that have names are numbered by those already.
pub fn number_verses(items: &mut Vec<Item>) {
    *items = enclose(std::mem::take(items));
    let is_verse = |section: &&mut Section| {
        section.kind == SectionKind::Verse && section.name.is_empty() && sung_lines(&section.items).next().is_some()
    };
    let sections =
        items.iter_mut().filter_map(|item| if let Item::Section(section) = item { Some(section) } else { None });
    let verses: Vec<&mut Section> = sections.filter(is_verse).collect();
    let has_several = verses.len() > 1;
    let mut last = 0;
    for verse in verses {
        let label = verse.label.as_ref().map(|label| label.plain.clone()).unwrap_or_default();
        let in_label = label.split(|c: char| !c.is_numeric()).find_map(guess::number).map(|(number, _)| number);
        let given = verse.number.as_deref().and_then(guess::number).map(|(number, _)| number);
        let stated = given.or_else(|| take_number(verse)).or(in_label);
        last = stated.unwrap_or(last + 1);
        verse.name = format!("v{last}");
        if has_several || last > 1 {
            verse.number = Some(format!("{last}."));
        }
        verse.label.take_if(|label| guess::verse_label(&label.plain).is_some());
    }
}
