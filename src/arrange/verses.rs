//! `arrange.verses`: only some of a song's verses, with the chorus that belongs to them.

use super::order::whole_name;
use super::{hymn, sung_verses};
use crate::diagnostic::{Code, Report, excerpt};
use crate::song::{Item, Section, SectionKind, Song, Text};
use crate::style::{Recall, Style, VerseOrder};

/// A section with all its parts, or a cue for one, and the remarks before it.
#[derive(Clone)]
struct Unit {
    /// Such as `v2` or `c1`.
    name: String,
    kind: SectionKind,
    label: Option<Text>,
    is_cue: bool,
    remarks: Vec<Item>,
    items: Vec<Item>,
}

impl Unit {
    fn comes_along(&self) -> bool {
        matches!(self.kind, SectionKind::Chorus | SectionKind::PreChorus)
    }
}

/// A sheet as its opening remarks, its units and its closing remarks.
#[derive(Default)]
struct Outline {
    opening: Vec<Item>,
    units: Vec<Unit>,
    loose: Vec<Item>,
}

fn is_sung(section: &Section) -> bool {
    section.items.iter().any(|item| matches!(item, Item::Lyric(line) if line.has_words()))
}

impl Outline {
    fn of(items: Vec<Item>) -> Outline {
        let mut outline = Outline::default();
        for item in items {
            let section = match &item {
                Item::Section(section) => Some(section),
                Item::Translations(sections) => sections.first(),
                _ => None,
            };
            let unit = match (&item, section) {
                (Item::Cue(kind, label), _) => outline.cue(*kind, Some(label)),
                (_, Some(section)) if is_sung(section) => Some(outline.unit(section)),
                (_, Some(section)) if section.items.is_empty() => outline.cue(section.kind, section.label.as_ref()),
                _ => None,
            };
            outline.add(unit, item);
        }
        outline
    }

    fn cue(&self, kind: SectionKind, label: Option<&Text>) -> Option<Unit> {
        let mut earlier = self.units.iter().rev().filter(|unit| unit.kind == kind);
        let meant = earlier.clone().find(|unit| unit.label.as_ref() == label).or(earlier.next())?;
        Some(Unit {
            is_cue: true,
            remarks: Vec::new(),
            items: Vec::new(),
            name: meant.name.clone(),
            kind,
            label: label.cloned(),
        })
    }

    fn unit(&self, section: &Section) -> Unit {
        let Section { kind, label, .. } = section;
        let name = match self.units.last() {
            _ if !section.name.is_empty() => whole_name(&section.name),
            // A stanza without a label goes on with the one before it.
            Some(last) if *kind == SectionKind::Other && label.is_none() => last.name.clone(),
            _ => {
                let typed = label
                    .iter()
                    .flat_map(|label| label.plain.split(|c: char| !c.is_ascii_digit()))
                    .find_map(|digits| digits.parse().ok());
                format!("{}{}", &kind.word()[..1], typed.unwrap_or(1u32))
            }
        };
        Unit { name, kind: *kind, label: label.clone(), is_cue: false, remarks: Vec::new(), items: Vec::new() }
    }

    fn add(&mut self, unit: Option<Unit>, item: Item) {
        let Some(unit) = unit else { return self.loose.push(item) };
        let remarks = std::mem::take(&mut self.loose);
        match self.units.last_mut() {
            Some(last) if last.name == unit.name && !last.is_cue && !unit.is_cue => {
                last.items.extend(remarks.into_iter().chain([item]))
            }
            Some(_) => self.units.push(Unit { remarks, items: vec![item], ..unit }),
            None => {
                self.opening = remarks;
                self.units.push(Unit { items: vec![item], ..unit });
            }
        }
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.units.iter().position(|unit| unit.name == name && !unit.is_cue)
    }

    /// The indexes of the wanted units, each with those that the song sings around it.
    fn with_choruses(&self, wanted: &[usize]) -> Vec<usize> {
        let following = |from: usize| (from..self.units.len()).take_while(|&index| self.units[index].comes_along());
        let mut sequence: Vec<usize> = following(0).collect();
        for &index in wanted {
            sequence.extend([index].into_iter().chain(following(index + 1)));
        }
        // A chorus that is typed once, after a verse that is left out.
        let chorus = self.units.iter().position(|unit| unit.kind == SectionKind::Chorus);
        if sequence.iter().all(|&index| self.units[index].kind != SectionKind::Chorus) {
            sequence.splice(1..1, chorus);
        }
        sequence
    }
}

fn choose_sections(items: &mut Vec<Item>, names: &[String], chorus: &str, style: &Style) -> Vec<String> {
    let outline = Outline::of(std::mem::take(items));
    let mut all: Vec<String> = Vec::new();
    for unit in &outline.units {
        all.extend((!all.contains(&unit.name) && all.len() < 100).then(|| unit.name.clone()));
    }
    let wanted: Vec<usize> = names.iter().filter_map(|name| outline.find(name)).collect();
    let sequence = match wanted.iter().any(|&index| outline.units[index].kind == SectionKind::Chorus) {
        _ if wanted.is_empty() => (0..outline.units.len()).collect(),
        true => wanted,
        false => outline.with_choruses(&wanted),
    };
    let writes_out = style.chorus.recall == Recall::Full || style.arrange.verse_order == VerseOrder::Full;
    let mut printed = Vec::new();
    items.extend_from_slice(&outline.opening);
    for index in sequence {
        let unit = &outline.units[index];
        let full = outline.find(&unit.name).filter(|_| unit.is_cue).unwrap_or(index);
        items.extend_from_slice(&unit.remarks);
        if !printed.contains(&full) || writes_out || !unit.comes_along() {
            items.extend_from_slice(&outline.units[full].items);
        } else if unit.is_cue {
            items.extend_from_slice(&unit.items);
        } else {
            items.push(Item::Cue(unit.kind, unit.label.clone().unwrap_or_else(|| chorus.into())));
        }
        printed.push(full);
    }
    items.extend(outline.loose);
    all
}

/// `v2` for `2`, and `c1` for `c` or `chorus`.
fn name_of(typed: &str) -> String {
    let typed = typed.trim().to_lowercase();
    let word = typed.trim_end_matches(|c: char| c.is_ascii_digit() || c == ' ');
    let number = Some(typed[word.len()..].trim()).filter(|number| !number.is_empty()).unwrap_or("1");
    match crate::guess::section_kind(word) {
        _ if word.is_empty() => format!("v{number}"),
        Some(kind) => format!("{}{number}", &kind.word()[..1]),
        None => whole_name(&typed),
    }
}

pub fn choose(song: &mut Song, chorus: &str, style: &Style, report: &mut Report) {
    const MOST: usize = 200;
    let typed: Vec<&str> =
        style.arrange.verses.split(',').map(str::trim).filter(|name| !name.is_empty()).take(MOST).collect();
    let names: Vec<String> = typed.iter().map(|name| name_of(name)).collect();
    let mut all = Vec::new();
    if hymn::is_sung(song) {
        let has = sung_verses::arrange(&mut song.items, None);
        let numbers = names.iter().filter_map(|name| name.strip_prefix('v')?.parse().ok());
        let mut wanted: Vec<u32> = Vec::new();
        for number in numbers.filter(|number| has.contains(number)) {
            wanted.extend((!wanted.contains(&number)).then_some(number));
        }
        if !wanted.is_empty() {
            sung_verses::arrange(&mut song.items, Some(&wanted));
        }
        // The refrain of a tune is printed in any case.
        all.extend(
            has.iter().map(|number| format!("v{number}")).chain(names.iter().filter(|name| *name == "c1").cloned()),
        );
    }
    if !song.form.has_key_signature() {
        // The order of the whole song no longer holds.
        let flow = song.meta.get("flow");
        song.items.retain(|item| !matches!(item, Item::Comment(_, line) if Some(&*line.text.plain) == flow));
        all.extend(choose_sections(&mut song.items, &names, chorus, style));
    }
    for (typed, _) in typed.iter().zip(&names).filter(|(_, name)| !all.contains(name)) {
        let has: Vec<&str> = all.iter().map(|name| name.trim_start_matches('v')).collect();
        let remedy = if has.is_empty() {
            "it has no verses to choose from".into()
        } else {
            format!("it has {}", has.join(", "))
        };
        report.warn(Code::MissingVerse, song.place, format!("the song has no verse `{}`", excerpt(typed)), remedy);
    }
}
