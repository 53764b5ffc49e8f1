//! Which languages of a song are printed, and how.

use crate::diagnostic::{Code, Report, Severity};
use crate::song::{Item, Section, Song};
use crate::style::{Role, Style, Translations};

fn wanted(style: &Style) -> impl Iterator<Item = &str> {
    style.arrange.lang.split(',').map(str::trim).filter(|code| !code.is_empty())
}

/// The language of whatever in the song names none.
pub fn of_song(song: &Song, style: &Style) -> String {
    song.meta.language.as_deref().or(wanted(style).next()).unwrap_or(&style.book.language).to_owned()
}

/// `en` takes in `en-US`, and the other way round. `he` takes in its transliterations, `he/en` is only that one.
fn matches(code: &str, language: &str) -> bool {
    let (code, language) = (code.to_lowercase(), language.to_lowercase());
    let extends = |long: &str, short: &str, marks: &[char]| {
        long.strip_prefix(short).is_some_and(|rest| rest.is_empty() || rest.starts_with(marks))
    };
    extends(&language, &code, &['-', '/']) || extends(&code, &language, &['-'])
}

pub fn choose(song: &mut Song, language: &str, style: &Style, report: &mut Report) {
    let rank = |language: &str| wanted(style).position(|code| matches(code, language));
    let (mut lacking, unmarked) = (false, song.meta.language.as_deref().unwrap_or(&style.book.language));
    for item in &mut song.items {
        let Item::Translations(sections) = item else { continue };
        let rank_of = |section: &Section| {
            let own = section.language.as_deref().unwrap_or(unmarked);
            rank(&section.transliteration.as_ref().map_or(own.into(), |into| format!("{own}/{into}")))
        };
        if sections.iter().any(|section| rank_of(section).is_some()) {
            sections.retain(|section| rank_of(section).is_some());
            sections.sort_by_key(rank_of);
        } else {
            lacking |= wanted(style).next().is_some() && sections[0].language.is_some();
        }
        if sections.len() == 1 || style.arrange.translations == Translations::Interlinear {
            *item = Item::Section(interleave(std::mem::take(sections)));
        }
    }
    if lacking {
        let message =
            format!("some of the song is not there in `{}`; it is printed in the languages it has", style.arrange.lang);
        report.add(
            Severity::Note,
            Code::MissingLanguage,
            song.place,
            message,
            "add the translation, or leave the song out",
        );
    }
    let title_rank = |title: &crate::song::Title| {
        rank(title.language.as_deref().unwrap_or(song.meta.language.as_deref().unwrap_or(language)))
    };
    let mut titles = std::mem::take(&mut song.meta.titles);
    if titles.iter().any(|title| title_rank(title).is_some()) {
        titles.retain(|title| title_rank(title).is_some());
        titles.sort_by_key(|title| (title.language.is_none(), title_rank(title)));
    }
    let mut seen = rustc_hash::FxHashSet::default();
    titles.retain(|title| seen.insert(title.text.plain.clone()));
    song.meta.titles = titles;
}

/// Line under line: the first language, then the others in the look of a translation.
fn interleave(mut sections: Vec<Section>) -> Section {
    let mut sources: Vec<_> =
        sections.iter_mut().map(|section| std::mem::take(&mut section.items).into_iter()).collect();
    let mut items = Vec::new();
    while sources.iter().any(|source| source.len() > 0) {
        for (index, source) in sources.iter_mut().enumerate() {
            for mut item in source.by_ref() {
                let is_line = matches!(item, Item::Lyric(_));
                if let (Item::Lyric(line), 1..) = (&mut item, index) {
                    line.text = line.text.with_role(Role::Translation);
                }
                items.extend((index == 0 || !matches!(item, Item::Blank | Item::MaySplit)).then_some(item));
                if is_line {
                    break;
                }
            }
        }
    }
    Section { items, ..sections.swap_remove(0) }
}
