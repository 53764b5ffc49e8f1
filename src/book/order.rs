//! Sorts, numbers and selects the songs.

use super::collate::Alphabet;
use super::gather::Pick;
use super::listing::InSet;
use super::programme::Programme;
use super::select::{Selection, leading_number};
use super::styles::Styles;
use crate::diagnostic::{Code, Diagnostic, excerpt};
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
    picks = sort(picks, &styles.common);
    // A book's numbers are the same whatever is selected from it; loose files are numbered as they come out.
    let is_book = programme.manifest.is_some();
    if is_book {
        number(&mut picks, programme, &styles.common);
    }
    picks = select(picks, &styles.book.book.select)?;
    if !is_book {
        number(&mut picks, programme, &styles.book);
    }
    picks
        .chunk_by_mut(|a, b| a.section == b.section)
        .for_each(|section| section[0].opens_section = section[0].wishes.part == 0);
    picks.chunk_by_mut(are_one_set).for_each(name_set);
    Ok(picks)
}

fn select(picks: Vec<Pick>, conditions: &str) -> Result<Vec<Pick>, Diagnostic> {
    let selection = Selection::parse(conditions)?;
    if conditions.is_empty() {
        return Ok(picks);
    }
    let number = |pick: &Pick, position: usize| {
        pick.number.as_deref().or(own_number(pick)).map_or_else(|| position.to_string(), String::from)
    };
    let songs: Vec<_> = picks.iter().zip(1..).map(|(pick, position)| (&*pick.song, number(pick, position))).collect();
    let verdicts: Vec<bool> = songs.iter().map(|(song, number)| selection.admits(song, number)).collect();
    if !verdicts.contains(&true) {
        let message = format!("no song matches `{conditions}`");
        return Err(Diagnostic::error(Code::MissingSong, message, selection.remedy(&songs)));
    }
    Ok(picks.into_iter().zip(verdicts).filter_map(|(pick, is_admitted)| is_admitted.then_some(pick)).collect())
}

fn are_one_set(first: &Pick, second: &Pick) -> bool {
    first.wishes.is_in_set_with(&second.wishes)
}

fn name_set(set: &mut [Pick]) {
    const MOST_NAMED: usize = 12;
    let Some(own) = set[0].wishes.set.clone() else { return };
    let tunes = set.iter().take(MOST_NAMED).map(|pick| excerpt(pick.song.meta.title())).collect::<Vec<_>>().join(" / ");
    set[0].in_set = match own.title.clone() {
        Some(title) => InSet::First { title, tunes },
        None => InSet::First { title: tunes, tunes: String::new() },
    };
    for later in &mut set[1..] {
        later.in_set = InSet::Later;
    }
}

/// A set stays together, and goes by its title or its first tune.
fn sort(picks: Vec<Pick>, style: &Style) -> Vec<Pick> {
    if style.book.sort == Sort::None {
        return picks;
    }
    let mut sets: Vec<Vec<Pick>> = Vec::new();
    for pick in picks {
        match sets.last_mut().filter(|set| are_one_set(&set[0], &pick)) {
            Some(set) => set.push(pick),
            None => sets.push(vec![pick]),
        }
    }
    let part = |set: &[Pick]| (set[0].section, set[0].wishes.part);
    if style.book.sort == Sort::Number {
        sets.sort_by_cached_key(|set| {
            let number = set[0].number.as_deref().or(own_number(&set[0]));
            (part(set), number.and_then(leading_number).unwrap_or(u64::MAX), number.map(String::from))
        });
    } else {
        let alphabet = Alphabet::new(style);
        let filed = |Pick { song, wishes, .. }: &Pick| {
            let of_set = wishes.set.as_ref().and_then(|set| set.title.as_deref());
            alphabet.filed(of_set.or(song.meta.get("sorttitle")).unwrap_or(song.meta.title())).to_owned()
        };
        sets.sort_by(|a, b| part(a).cmp(&part(b)).then_with(|| alphabet.compare(&filed(&a[0]), &filed(&b[0]))));
    }
    sets.into_iter().flatten().collect()
}

fn number(picks: &mut [Pick], programme: &Programme, style: &Style) {
    let (mut next, mut section) = (u64::from(style.book.first_number), None);
    for set in picks.chunk_by_mut(are_one_set) {
        let Some((pick, later)) = set.split_first_mut() else { continue };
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
        for tune in later {
            tune.number = pick.number.clone();
        }
    }
}
