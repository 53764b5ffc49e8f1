//! Sorts, numbers and selects the songs.

use super::collate::Alphabet;
use super::gather::Pick;
use super::programme::Programme;
use super::select::{Selection, leading_number};
use super::styles::Styles;
use crate::diagnostic::{Code, Diagnostic};
use crate::style::{Numbering, Sort, Style};

fn own_number(pick: &Pick) -> Option<&str> {
    pick.song
        .meta
        .get("number")
        .map(|number| Some(number.trim_start_matches('0')).filter(|bare| !bare.is_empty()).unwrap_or(number))
}

pub fn arrange(mut picks: Vec<Pick>, programme: &Programme, styles: &Styles) -> Result<Vec<Pick>, Diagnostic> {
    if picks.is_empty() {
        return Err(Diagnostic::error(
            Code::MissingSong,
            "there are no songs to print",
            "name song files, or a folder that holds some",
        ));
    }
    let selection = Selection::parse(&styles.book.book.select)?;
    sort(&mut picks, &styles.common);
    // A book's numbers are the same whatever is selected from it; loose files are numbered as they come out.
    let is_book = programme.manifest.is_some();
    if is_book {
        number(&mut picks, programme, &styles.common);
    }
    let mut position = 0;
    picks.retain(|pick| {
        position += 1;
        selection.admits(&pick.song, pick.number.as_deref().or(own_number(pick)).unwrap_or(&position.to_string()))
    });
    if picks.is_empty() {
        return Err(Diagnostic::error(
            Code::MissingSong,
            format!("no song matches `{}`", styles.book.book.select),
            "check the field's name and value; docs/books.md lists the fields",
        ));
    }
    if !is_book {
        number(&mut picks, programme, &styles.book);
    }
    picks
        .chunk_by_mut(|a, b| a.section == b.section)
        .for_each(|section| section[0].opens_section = section[0].wishes.part == 0);
    Ok(picks)
}

fn sort(picks: &mut [Pick], style: &Style) {
    match style.book.sort {
        Sort::None => {}
        Sort::Number => picks.sort_by_cached_key(|pick| {
            let number = pick.number.as_deref().or(own_number(pick));
            (
                pick.section,
                pick.wishes.part,
                number.and_then(leading_number).unwrap_or(u64::MAX),
                number.map(String::from),
            )
        }),
        Sort::Title => {
            let alphabet = Alphabet::new(style);
            let filed = |pick: &Pick| {
                alphabet.filed(pick.song.meta.get("sorttitle").unwrap_or(pick.song.meta.title())).to_owned()
            };
            picks.sort_by(|a, b| {
                (a.section, a.wishes.part)
                    .cmp(&(b.section, b.wishes.part))
                    .then_with(|| alphabet.compare(&filed(a), &filed(b)))
            });
        }
    }
}

fn number(picks: &mut [Pick], programme: &Programme, style: &Style) {
    let (mut next, mut section) = (u64::from(style.book.first_number), None);
    for pick in picks {
        if section.replace(pick.section) != Some(pick.section) {
            next = programme.sections[pick.section].first_number.map_or(next, u64::from);
        }
        pick.number = match style.book.numbering {
            Numbering::None => None,
            Numbering::Auto if style.book.title.is_empty() => {
                pick.number.take().or(own_number(pick).filter(|_| pick.song.meta.shows_number).map(String::from))
            }
            Numbering::Fixed => pick.number.take(),
            Numbering::Song => pick.number.take().or(own_number(pick).map(String::from)),
            Numbering::Auto | Numbering::Running => pick.number.take().or(Some(next.to_string())),
        };
        next = pick.number.as_deref().and_then(leading_number).map_or(next, |number| number.saturating_add(1));
    }
}
