//! Sections under names such as `Verse 2`, as the formats for projection have them.

use rustc_hash::FxHashMap;

use crate::diagnostic::Place;
use crate::guess;
use crate::song::{Item, Section, SectionKind, Text};

/// What the order calls the section under a heading: `v2` for `Verse 2`, `c` for `Chorus`.
pub fn name_of(heading: &str) -> String {
    let heading = heading.trim().to_lowercase();
    let (word, count) = heading.split_at(heading.find(|c: char| c.is_ascii_digit()).unwrap_or(heading.len()));
    match guess::section_kind(word)
        .filter(|kind| *kind != SectionKind::Other && count.chars().all(char::is_alphanumeric))
    {
        _ if word.is_empty() => format!("v{count}"),
        // `Outro` and `Coda` are of one kind, and may stand in one song.
        Some(SectionKind::Ending | SectionKind::Solo | SectionKind::Middle) | None => heading.replace(' ', ""),
        Some(kind) => format!("{}{count}", &kind.word()[..1]),
    }
}

/// A heading in English is printed in the song's language, and any other as it is typed.
pub fn headed(heading: &str, place: Place) -> Section {
    let heading = heading.trim();
    let word = heading.split(|c: char| c.is_ascii_digit()).next().unwrap_or_default().trim();
    let kind =
        if word.is_empty() { SectionKind::Verse } else { guess::section_kind(word).unwrap_or(SectionKind::Other) };
    let name = name_of(heading);
    let is_usual = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name[1..].chars().filter(|c| !c.is_ascii_digit()).count() <= 1;
    let kind = if kind == SectionKind::Verse && !is_usual { SectionKind::Other } else { kind };
    let is_labelled = kind != SectionKind::Verse && !(is_usual && word.eq_ignore_ascii_case(kind.word()));
    Section { kind, name, label: is_labelled.then(|| Text::from(heading)), place, ..Section::default() }
}

fn words(section: &Section) -> String {
    let lines = section
        .items
        .iter()
        .filter_map(|item| if let Item::Lyric(line) = item { Some(&*line.text.plain) } else { None });
    lines.flat_map(str::split_whitespace).collect()
}

/// A song's sections as they come. One that is written out again is kept once, and sung again in the order.
#[derive(Default)]
pub struct Sections {
    pub items: Vec<Item>,
    pub order: Vec<String>,
    words: FxHashMap<String, String>,
    /// For each letter, how many of its numbers are known to be taken.
    taken: FxHashMap<String, usize>,
}

impl Sections {
    /// A name of this letter that no section has.
    pub fn next_name(&mut self, letter: &str) -> String {
        let count = self.taken.entry(letter.into()).or_insert(usize::from(self.words.contains_key(letter)));
        while self.words.contains_key(&format!("{letter}{}", *count + 1)) {
            *count += 1;
        }
        format!("{letter}{}", *count + 1)
    }

    fn go_on(&mut self, versions: Vec<Section>) {
        for more in versions {
            let is_same = |item: &&mut Item| matches!(item, Item::Section(own) if (&own.name, &own.language) == (&more.name, &more.language));
            match self.items.iter_mut().rfind(is_same) {
                Some(Item::Section(own)) => own.items.extend([Item::MaySplit].into_iter().chain(more.items)),
                _ => self.items.push(Item::Section(more)),
            }
        }
    }

    /// `versions` is one section in each of its languages.
    pub fn add(&mut self, mut versions: Vec<Section>) {
        let is_spacing = |item: &mut Item| matches!(item, Item::Blank | Item::MaySplit);
        for section in &mut versions {
            while section.items.pop_if(is_spacing).is_some() {}
            let leading =
                section.items.iter_mut().take_while(|item| matches!(item, Item::Blank | Item::MaySplit)).count();
            section.items.drain(..leading);
        }
        let Some(mut name) = versions.first().map(|first| first.name.clone()) else { return };
        versions.retain(|section| !section.items.is_empty());
        let own = versions.first().map(words);
        match (self.words.get(&name), own) {
            (None, None) => return,
            (Some(known), own) if own.as_ref().is_none_or(|own| own == known && !own.is_empty()) => {}
            // The next slide of a verse may repeat its mark.
            (Some(_), _) if self.order.last() == Some(&name) && name.ends_with(|c: char| c.is_ascii_digit()) => {
                return self.go_on(versions);
            }
            (known, own) => {
                if known.is_some() {
                    name = self.next_name(name.trim_end_matches(|c: char| c.is_ascii_digit()));
                }
                self.words.insert(name.clone(), own.unwrap_or_default());
                self.items.extend(
                    versions.into_iter().map(|section| Item::Section(Section { name: name.clone(), ..section })),
                );
            }
        }
        self.order.push(name);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_become_the_names_of_a_verse_order() {
        assert_eq!(
            ["Verse 2", "Strophe 2b", "3", "Refrain", "Pre-Chorus 1", "Coda", "Teil A"].map(name_of),
            ["v2", "v2b", "v3", "c", "p1", "coda", "teila"]
        );
    }
}
