//! Puts the prose of a book's sections, and its licence line, among the songs.

use super::listing::section_anchor;
use super::programme::{Interlude, Programme, Section};
use crate::frame::Document;
use crate::pages::matter::Setter;
use crate::pages::{Galley, join_set};
use crate::song::{Break, Item, Prose, Text};
use crate::style::{Align, Role, Style};

/// The galleys of one song, and where its entry stands.
#[derive(Clone)]
pub struct SetSong {
    pub galleys: Vec<Galley>,
    pub single: Option<Document>,
    pub section: usize,
    /// How many interludes stand before it in its section.
    pub part: usize,
    /// It goes on with the set of the song before.
    pub is_later: bool,
    /// By how many lines it has moved down its file since it was set.
    pub moved: i32,
}

fn titled(interlude: &Interlude, style: &Style) -> Vec<Item> {
    let title = Item::Prose(Prose::new(vec![(&interlude.title).into()], Role::ProseTitle, style.title.align));
    (!interlude.title.is_empty()).then_some(title).into_iter().chain(interlude.items.iter().cloned()).collect()
}

/// Each galley with whether it is prose.
fn of_section(index: usize, section: &Section, songs: Vec<SetSong>, setter: &mut Setter) -> Vec<(Galley, bool)> {
    let style = setter.style.clone();
    let mut all = Vec::new();
    // The first song has the heading if nothing stands before it.
    let heading = songs.first().is_none_or(|first| first.part > 0).then(|| section.heading(&style));
    let mut heading = heading.filter(|items| !items.is_empty());
    let mut songs = songs.into_iter().peekable();
    for part in 0..=section.interludes.len() {
        while let Some(song) = songs.next_if(|song| song.part == part) {
            let mut galleys = song.galleys;
            while let Some(later) = songs.next_if(|song| song.is_later) {
                join_set(&mut galleys, later.galleys, style.tune.set_gap, setter.geometry.height);
            }
            all.extend(galleys.into_iter().map(|galley| (galley, false)));
        }
        let opens = heading.is_some();
        let own = section.interludes.get(part).map(|interlude| titled(interlude, &style));
        let items: Vec<Item> = heading.take().into_iter().chain(own).flatten().collect();
        if let Some(mut galley) = setter.interlude(&items, &section.title) {
            if opens {
                galley.mark_start(section_anchor(index));
            }
            all.push((galley, true));
        }
    }
    all
}

/// A song that has its pages to itself still takes in the prose beside it, where there is room.
fn make_room(all: &mut [(Galley, bool)]) {
    for index in 0..all.len() {
        let [follows, leads] = [index.wrapping_sub(1), index + 1].map(|other| all.get(other).is_some_and(|own| own.1));
        let galley = &mut all[index].0;
        if !galley.shares && (follows || leads) {
            galley.shares = true;
            galley.closes_page |= !leads;
            galley.chunks[0].starts = galley.chunks[0].starts.or((!follows).then_some(Break::Page));
        }
    }
}

/// A section whose songs have all been selected away is left out with its prose.
pub fn interleave(songs: Vec<SetSong>, programme: &Programme, setter: &mut Setter) -> Vec<Galley> {
    let mut songs = songs.into_iter().peekable();
    let mut all = Vec::new();
    for (index, section) in programme.sections.iter().enumerate() {
        let own: Vec<SetSong> = std::iter::from_fn(|| songs.next_if(|song| song.section == index)).collect();
        if !own.is_empty() || section.entries.is_empty() {
            all.extend(of_section(index, section, own, setter));
        }
    }
    let book = &setter.style.book;
    if !book.acknowledgements && !book.licence.is_empty() {
        let licence = Prose::new(book.licence.lines().map(Text::from).collect(), Role::Copyright, Align::Centre);
        all.extend(setter.interlude(&[Item::Prose(licence)], "").map(|galley| (galley, true)));
    }
    make_room(&mut all);
    all.into_iter().map(|(galley, _)| galley).collect()
}
