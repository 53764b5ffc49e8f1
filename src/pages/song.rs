//! A song as the galleys that the book's pages are planned from.

use std::sync::Arc;

use super::fit::on_one_page;
use super::paginate::{Paginated, paginate};
use super::trial::{Attempt, Trial};
use super::{Caption, Galley, Geometry, Way};
use crate::diagnostic::{Code, Report, Severity};
use crate::layout::{Join, Room, Sheet};
use crate::style::DiagramPlace;

/// The steps by which the words of a hymn may shrink beside its staves.
const WORD_ZOOMS: [f32; 2] = [0.94, 0.88];

/// `None` for a song with columns of its own.
fn way(attempt: &Attempt) -> Option<Way> {
    let sheet = &attempt.sheet;
    let is_plain = sheet.side.is_none() && sheet.body.iter().all(|passage| passage.columns == 1);
    let body = sheet.body.iter().flat_map(|passage| &passage.blocks);
    let blocks = sheet.preface.iter().chain(&sheet.heading).chain(body).chain(&sheet.diagrams).chain(&sheet.foot);
    is_plain.then(|| Way { blocks: blocks.cloned().collect(), continued: sheet.continued.clone() })
}

/// The song as it comes, then a little smaller if it has music.
fn ways(trial: &Trial, first: &Attempt) -> Vec<Way> {
    let mut rooms = Vec::new();
    if trial.song.first_score().is_some_and(|score| score.has_lyrics()) && trial.cascade.style.song.tighten > 0.0 {
        let zoom = 1.0 - trial.most_shrink();
        rooms.extend((zoom < 1.0).then_some(Room { zoom, ..first.room }));
        if !trial.cascade.style.is_pinned("syllable.size") {
            rooms.extend(WORD_ZOOMS.map(|word_zoom| Room { zoom, word_zoom, ..first.room }));
        }
    }
    let smaller = rooms.into_iter().map(|room| way(&trial.attempt(room, !trial.cascade.style.song.formatting)));
    [way(first)].into_iter().chain(smaller).map_while(|way| way).collect()
}

/// Usually one galley; more where a preface needs a page of its own, or a tune may run over.
pub fn set_song(trial: &Trial, geometry: Geometry, caption: Arc<Caption>, report: &mut Report) -> Vec<Galley> {
    let song = trial.song;
    let style = &trial.cascade.style;
    let columns = if geometry.columns > 1 { 1 } else { style.page.columns };
    let room = Room {
        width: geometry.column_width,
        height: geometry.height,
        columns,
        obeys_columns: geometry.columns == 1,
        zoom: 1.0,
        is_tight: false,
        word_zoom: 1.0,
        diagrams: DiagramPlace::Bottom,
    };
    let fitted = style.song.fit.then(|| on_one_page(trial, room, report));
    if let Some(None) = fitted {
        let message = format!("the song does not fit one page even at {}pt, so it runs over", style.song.fit_least);
        report.add(Severity::Note, Code::DoesNotFit, song.place, message, "lower song.fit_least, or use larger paper");
    }
    let shares = song.form.shares_page(style) && !style.song.fit;
    let runs_on = geometry.runs_on && shares && !style.page.repeat_chorus;
    // As in a pew book, words in columns are a little smaller, so that few lines wrap.
    let zoom = if geometry.columns > 1 && song.first_score().is_none() { 1.0 - trial.most_shrink() } else { 1.0 };
    let as_it_comes = || match runs_on {
        true => trial.attempt(Room { diagrams: trial.diagram_places()[0], zoom, ..room }, !style.song.formatting),
        false => trial.as_it_comes(room),
    };
    let attempt = fitted.flatten().unwrap_or_else(as_it_comes);
    let ways = if runs_on { ways(trial, &attempt) } else { Vec::new() };
    let Attempt { mut sheet, pages: Paginated { mut chunks, .. }, report: own, .. } = attempt;
    report.found.extend(own.found);

    let gap = song.form.gap(style);
    let galley = Galley {
        chunks: Vec::new(),
        ways: Vec::new(),
        shares,
        fixed: !sheet.preface.is_empty(),
        closes_page: false,
        gap,
        flex: gap * style.page.flex,
        caption,
        later_songs: 0,
    };
    if !ways.is_empty() {
        return vec![Galley { chunks, ways, closes_page: sheet.closes_page, ..galley }];
    }
    let (mut galleys, mut with_preface) = (Vec::new(), true);
    if chunks.len() > 1 && !sheet.preface.is_empty() {
        let alone = paginate(&sheet, false, room.height, false).chunks;
        if alone.len() < chunks.len() {
            let preface = Sheet { heading: std::mem::take(&mut sheet.preface), ..Sheet::default() };
            let caption = Caption::of_matter(style, &galley.caption.section);
            galleys.push(Galley {
                chunks: paginate(&preface, false, room.height, false).chunks,
                caption,
                ..galley.clone()
            });
            (chunks, with_preface) = (alone, false);
        }
    }
    if style.page.repeat_chorus && chunks.len() > geometry.columns * (1 + usize::from(geometry.two_sided)) {
        chunks = paginate(&sheet, with_preface, room.height, true).chunks;
    }
    if song.form.may_split(style) && galley.shares && columns == 1 {
        let body = sheet.body.into_iter().flat_map(|passage| passage.blocks).collect();
        let blocks = [sheet.preface, sheet.heading, body, sheet.diagrams, sheet.foot].concat();
        for (index, run) in blocks.chunk_by(|_, next| matches!(next.join, Join::Never | Join::Avoid)).enumerate() {
            let part = Sheet { heading: run.to_vec(), ..Sheet::default() };
            let (gap, flex) = if index == 0 { (galley.gap, galley.flex) } else { (run[0].gap, run[0].flex) };
            galleys.push(Galley {
                chunks: paginate(&part, false, room.height, false).chunks,
                gap,
                flex,
                fixed: true,
                ..galley.clone()
            });
        }
    } else {
        galleys.push(Galley { chunks, ..galley });
    }
    galleys.last_mut().into_iter().for_each(|last| last.closes_page = sheet.closes_page);
    galleys
}
