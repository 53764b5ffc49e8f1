//! Arranges and sets each song, independently of the others.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::cache::{Cache, Done, Surroundings, recall};
use super::gather::Pick;
use super::interludes::SetSong;
use super::listing::{self, InSet, Listing};
use super::programme::Programme;
use super::styles::Styles;
use super::{Progress, Request, lint, running, single};
use crate::arrange::{arrange, becomes_sheet};
use crate::diagnostic::{Diagnostic, Report};
use crate::layout::{Numbered, Setup};
use crate::limits::cost;
use crate::pages::matter::Setter;
use crate::pages::{Caption, Geometry, Trial, set_song};
use crate::song::{Item, weight};
use crate::source::Budget;
use crate::style::Cascade;

/// What all the songs of a book are set with.
pub struct Common<'a> {
    pub programme: &'a Programme,
    pub styles: &'a Styles,
    pub setup: Setup<'a>,
    pub geometry: Geometry,
    /// What running heads name and no song has.
    pub unknown_names: Vec<String>,
    pub request: &'a Request,
    pub budget: &'a Budget,
}

impl Common<'_> {
    pub fn surroundings(&self) -> Surroundings {
        let Common { programme, styles, setup, geometry, request, .. } = *self;
        Surroundings {
            style: styles.book.clone(),
            geometry,
            language: setup.language,
            unknown_names: self.unknown_names.clone(),
            sections: programme
                .sections
                .iter()
                .map(|section| (section.title.clone(), section.heading(&styles.book)))
                .collect(),
            switches: [request.proofread, request.keeps_groups, request.makes_singles],
        }
    }
}

pub fn set_picks(
    picks: Vec<Pick>,
    common: &Common,
    cache: Option<&mut Cache>,
    progress: Progress,
) -> Result<Vec<Done>, Diagnostic> {
    let total = picks.len();
    let count = AtomicUsize::new(0);
    let tell = |_: &Option<Done>| progress(count.fetch_add(1, Ordering::Relaxed) + 1, total);
    let set = |index: usize, pick: Pick| {
        let cost = cost::of_song(weight(&pick.song.items));
        common.budget.spend(cost, || set_pick(index, pick, common)).ok()
    };
    let picks = picks.into_par_iter().with_max_len(4).enumerate();
    let done: Vec<Option<Done>> = match cache {
        None => picks.map(|(index, pick)| set(index, pick)).inspect(tell).collect(),
        Some(cache) => {
            let picks = picks.zip(&mut cache.songs);
            picks.map(|((index, pick), slot)| recall(slot, pick, |pick| set(index, pick))).inspect(tell).collect()
        }
    };
    done.into_iter().map(|song| song.ok_or_else(|| common.budget.refusal())).collect()
}

fn set_pick(index: usize, pick: Pick, common: &Common) -> Done {
    let Common { programme, styles, setup, geometry, ref unknown_names, request, .. } = *common;
    let setup = Setup { song: Some(index), ..setup };
    let proofread = request.proofread;
    let Pick { song, section, opens_section, in_set, number, style, wishes } = pick;
    let mut song = Arc::unwrap_or_clone(song);
    song.settle_lines();
    let mut report = Report::new(&song.file).with_proofreading(proofread);
    let mut cascade = Cascade::new(style.unwrap_or_else(|| styles.book.clone()));
    if becomes_sheet(&song, &cascade.style) {
        song.settings.clear();
        song.preface.retain(|item| !matches!(item, Item::Style(_)));
    }
    song.settings.iter().filter(|change| !change.is_for_paper()).for_each(|change| cascade.apply(change, &mut report));
    if proofread {
        lint::bar_lengths(&song, &mut report);
        lint::unprinted_fields(&song, &styles.book, &mut report);
    }
    song.index = index;
    arrange(&mut song, &cascade.style, &mut report);
    let (listing, about) = (
        Listing {
            in_set: in_set.clone(),
            entry: wishes.entry,
            ..Listing::new(&song, number.clone(), section, wishes.note.as_deref(), &styles.book)
        },
        &programme.sections[section],
    );
    lint::unknown_books(&listing.scripture, song.place, &mut report);
    let file = std::path::Path::new(&*song.file).file_name().unwrap_or_default().to_string_lossy().into();
    let caption = Caption {
        style: Arc::clone(&cascade.style),
        title: listing.title.clone(),
        number: number.clone().unwrap_or_default(),
        section: about.title.clone(),
        file,
        fields: running::fields(&song, &cascade.style, unknown_names),
        song: Some(index),
    };
    let is_later = in_set == InSet::Later;
    let set = if let InSet::First { title, .. } = in_set { Some(title) } else { None };
    let numbered = Numbered { number: number.filter(|_| !is_later), set, anchor: Some(listing::song_anchor(index)) };
    let caption = Arc::new(caption);
    let single = request.makes_singles.then(|| {
        // The book's own setting of the song reports its problems.
        let mut report = Report::new(&song.file);
        let geometry = Geometry::new(&styles.book, 1);
        let galleys = set_song(&Trial::new(setup, &song, &numbered, &cascade), geometry, caption.clone(), &mut report);
        single::document(
            galleys,
            &listing.title,
            &mut Setter { setup, style: styles.book.clone(), geometry, report: &mut report },
        )
    });
    if opens_section {
        song.preface.splice(0..0, about.heading(&styles.book));
    }
    let trial = Trial::new(setup, &song, &numbered, &cascade);
    let mut galleys = set_song(&trial, geometry, caption, &mut report);
    if let Some(first) = galleys.first_mut().filter(|_| opens_section) {
        first.fixed |= programme.sections.len() > 1;
        first.mark_start(listing::section_anchor(section));
    }
    (SetSong { galleys, single, section, part: wishes.part, is_later, moved: 0 }, listing, report.found)
}
