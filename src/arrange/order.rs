//! Named sections: their labels, their translations side by side, and the order they are sung in.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Code, Report, excerpt};
use crate::limits;
use crate::song::{Item, Section, SectionKind, Song, Text, weight};
use crate::style::{Style, VerseOrder};

/// One section in all its languages.
type Versions = Vec<Section>;

/// `v1` for `v1a`, and `c1` for `c`: the section that a name is, or is a part of.
pub fn whole_name(name: &str) -> String {
    let (Some(letter), rest) = (name.get(..1), name.get(1..).unwrap_or_default()) else { return name.into() };
    let digits = rest.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    match digits {
        _ if rest.len() > digits.len() + 1 => name.into(),
        "" => format!("{letter}1"),
        _ => format!("{letter}{digits}"),
    }
}

fn group(sections: Vec<Section>) -> Vec<Versions> {
    let (mut groups, mut by_name): (Vec<Versions>, FxHashMap<String, usize>) = Default::default();
    for section in sections {
        let differs = |other: &Section| {
            (&other.language, &other.transliteration) != (&section.language, &section.transliteration)
        };
        match by_name.get(&section.name).filter(|&&index| groups[index].len() < 12 && groups[index].iter().all(differs))
        {
            Some(&index) => groups[index].push(section),
            None => {
                by_name.insert(section.name.clone(), groups.len());
                groups.push(vec![section]);
            }
        }
    }
    groups
}

struct Labels<'a> {
    style: &'a Style,
    language: &'a str,
    /// How many different sections there are of each kind.
    counts: [usize; 9],
}

impl Labels<'_> {
    fn text(&self, section: &Section) -> Text {
        let language = section.transliteration.as_deref().or(section.language.as_deref()).unwrap_or(self.language);
        let word = self.style.label(language, section.kind.word());
        let number = whole_name(&section.name).get(1..).unwrap_or_default().to_owned();
        let several = self.counts[section.kind as usize] > 1;
        section.label.clone().unwrap_or_else(|| if several { format!("{word} {number}").into() } else { word.into() })
    }

    /// `starts` is false for the later parts of a section, which repeat neither number nor label.
    fn apply(&self, mut section: Section, starts: bool) -> Section {
        if section.kind == SectionKind::Verse {
            let whole = whole_name(&section.name);
            let number = if starts && whole != "v0" { format!("{}.", &whole[1..]) } else { String::new() };
            section.number = section.number.or((self.counts[SectionKind::Verse as usize] > 1).then_some(number));
        } else if starts {
            section.label = (!section.is_run_in).then(|| self.text(&section));
        }
        for item in &mut section.items {
            if let Item::Part(part) = item {
                *part = self.style.label(section.language.as_deref().unwrap_or(self.language), part).into();
            }
        }
        section
    }
}

/// The groups as they are sung, then those that the order leaves out.
fn sequence(song: &Song, groups: &[Versions], report: &mut Report) -> Vec<usize> {
    let mut by_name: FxHashMap<String, Vec<usize>> = FxHashMap::default();
    for (index, versions) in groups.iter().enumerate() {
        by_name.entry(versions[0].name.clone()).or_default().push(index);
        by_name.entry(format!(" {}", whole_name(&versions[0].name))).or_default().push(index);
    }
    let mut sequence = Vec::new();
    for name in &song.order {
        let as_whole = || {
            by_name
                .get(&format!(" {}", whole_name(name)))
                .filter(|_| name.len() == 1 || name.ends_with(|c: char| c.is_ascii_digit()))
        };
        match by_name.get(name).or_else(as_whole) {
            Some(_) if sequence.len() > limits::SONG_LINES => break,
            Some(indexes) => sequence.extend(indexes),
            None => report.warn(
                Code::NothingToRecall,
                song.place,
                format!("the verse order names `{}`, which the song does not have", excerpt(name)),
                "take it out of the order, or add the verse",
            ),
        }
    }
    let sung: FxHashSet<usize> = sequence.iter().copied().collect();
    sequence.extend((0..groups.len()).filter(|index| !sung.contains(index)));
    sequence
}

pub fn follow(song: &mut Song, language: &str, style: &Style, report: &mut Report) {
    let is_named = |item: &mut Item| matches!(item, Item::Section(section) if !section.name.is_empty());
    if !song.items.iter_mut().any(is_named) {
        return;
    }
    let sections = song.items.extract_if(.., |item| matches!(item, Item::Section(_)));
    let groups = group(
        sections.filter_map(|item| if let Item::Section(section) = item { Some(section) } else { None }).collect(),
    );
    let mut labels = Labels { style, language, counts: [0; 9] };
    let distinct: FxHashSet<_> =
        groups.iter().map(|versions| (versions[0].kind as usize, whole_name(&versions[0].name))).collect();
    distinct.iter().for_each(|(kind, _)| labels.counts[*kind] += 1);

    let mode = style.arrange.verse_order;
    let sequence =
        if mode == VerseOrder::Stored { (0..groups.len()).collect() } else { sequence(song, &groups, report) };
    let (mut printed, mut previous, mut copied) = (vec![false; groups.len()], None::<(usize, bool)>, 0);
    for index in sequence {
        let (first, repeated) = (&groups[index][0], std::mem::replace(&mut printed[index], true));
        copied += if repeated && mode == VerseOrder::Full {
            groups[index].iter().map(|section| weight(&section.items)).sum()
        } else {
            0
        };
        let as_cue = repeated && (mode == VerseOrder::Cues || copied > limits::EXPANSION_BYTES);
        let goes_on = |(before, cued): (usize, bool)| {
            before < index && cued == as_cue && whole_name(&groups[before][0].name) == whole_name(&first.name)
        };
        let starts = !previous.replace((index, as_cue)).is_some_and(goes_on);
        match as_cue {
            true => song.items.extend(starts.then(|| Item::Cue(first.kind, labels.text(first)))),
            false => song.items.push(Item::Translations(
                groups[index].iter().map(|section| labels.apply(section.clone(), starts)).collect(),
            )),
        }
    }
}
