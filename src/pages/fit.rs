//! `--fit`: the largest type in which a song keeps to one page.

use super::trial::{Attempt, Trial};
use crate::arrange::with_cues;
use crate::diagnostic::{Code, Report};
use crate::frame::Pt;
use crate::layout::Room;
use crate::style::Role;

/// A song that weighs more fits no page at any size.
const HEAVIEST: usize = 200_000;
/// What it costs, as a share of the size, if every line wraps; for each further column; if a verse is divided.
const WRAP_COST: f32 = 0.45;
const COLUMN_COST: f32 = 0.05;
const DIVISION_COST: f32 = 0.15;
/// The search for a size ends when it is known to within this share, or after so many rounds.
const PRECISION: f32 = 0.012;
const ROUNDS: usize = 8;
/// A later way must be this much better to replace an earlier, plainer one.
const CLEARLY: f32 = 1.002;

/// Under this size it counts against a way of setting that its lines leave about half the width empty.
const SMALL: Pt = 13.0;
const HALF_EMPTY: f32 = 0.55;
const EMPTY_COST: f32 = 0.25;

/// The width that nine lines in ten keep within.
fn usual_width(attempt: &Attempt) -> Pt {
    let mut widths = attempt.sheet.line_widths.clone();
    let index = widths.len() * 9 / 10;
    if widths.is_empty() { 0.0 } else { *widths.select_nth_unstable_by(index, f32::total_cmp).1 }
}

fn column_factor(columns: usize) -> f32 {
    1.0 - COLUMN_COST * (columns - 1) as f32
}

/// Larger type is better, but not at the price of many wrapped lines, more columns or divided verses.
fn merit(attempt: &Attempt, size: Pt) -> f32 {
    let Room { zoom, columns, width, .. } = attempt.room;
    let wrapped = attempt.sheet.wrapped as f32 / attempt.sheet.line_widths.len().max(1) as f32;
    let wastes_width = zoom * size < SMALL && usual_width(attempt) * (columns as f32) < HALF_EMPTY * width;
    zoom * (1.0 - WRAP_COST * wrapped)
        * column_factor(columns)
        * (1.0 - DIVISION_COST * f32::from(attempt.pages.harm > 0.0))
        * (1.0 - EMPTY_COST * f32::from(wastes_width))
}

fn lyric_size(trial: &Trial) -> Pt {
    let style = &trial.cascade.style;
    style.size(Role::Lyrics) * style.song.scale
}

pub fn on_one_page(trial: &Trial, room: Room, report: &mut Report) -> Option<Attempt> {
    let song = trial.song;
    let style = &trial.cascade.style;
    if crate::song::weight(&song.items) > HEAVIEST {
        return None;
    }
    let readable = style.song.fit_cues / lyric_size(trial);
    let is_readable = |attempt: &Attempt| attempt.room.zoom >= readable;
    let whole = largest(trial, room, readable);
    if whole.as_ref().is_some_and(is_readable) || readable == 0.0 {
        return whole;
    }
    let language = song.meta.language.as_deref().unwrap_or(&style.book.language);
    let Some(cued) = with_cues(song, style.label(language, "chorus")) else { return whole };
    let shorter = largest(&Trial::new(trial.setup, &cued, trial.numbered, trial.cascade), room, readable);
    let gains = |shorter: &Attempt| whole.as_ref().is_none_or(|whole| shorter.room.zoom > whole.room.zoom);
    let Some(shorter) = shorter.filter(gains) else { return whole };
    let message = "stanzas that are repeated are printed as cues, for the sake of larger type";
    report.mention(Code::FittedWithCues, song.place, message, "song.fit_cues = 0 keeps them written out");
    Some(shorter)
}

/// The best way to set the song. Any at the `readable` zoom or over is better than any under it.
fn largest(trial: &Trial, room: Room, readable: f32) -> Option<Attempt> {
    let style = &trial.cascade.style;
    let size = lyric_size(trial);
    let least = style.song.fit_least / size;
    let most = style.song.fit_most.max(style.song.fit_least) / size;
    let most_columns = if trial.may_add_columns(room) { style.song.fit_columns } else { room.columns };
    let mut search = Search { trial, least, most, readable, best: None };
    for columns in room.columns..=most_columns {
        search.try_sizes(Room { columns, ..room });
    }
    // Small type is worse than tight lines, or than other columns than the song asks for.
    if search.best.as_ref().is_none_or(|best| best.room.zoom < readable) {
        let is_open = trial.may_choose_columns() && room.obeys_columns;
        for columns in if is_open { 1..=style.song.fit_columns.max(room.columns) } else { room.columns..=room.columns }
        {
            search.try_sizes(Room { columns, is_tight: true, obeys_columns: !is_open && room.obeys_columns, ..room });
        }
    }
    search.best
}

struct Search<'a> {
    trial: &'a Trial<'a>,
    least: f32,
    most: f32,
    readable: f32,
    best: Option<Attempt>,
}

impl Search<'_> {
    /// Under the readable size, size is all that counts.
    fn rank(&self, attempt: &Attempt) -> (bool, f32) {
        let zoom = attempt.room.zoom;
        if zoom >= self.readable { (true, merit(attempt, lyric_size(self.trial))) } else { (false, zoom) }
    }

    /// No smaller size in so many columns can beat the best so far.
    fn least_useful(&self, columns: usize) -> f32 {
        let to_beat = |(is_readable, rank): (bool, f32)| match is_readable {
            true => (rank / column_factor(columns)).max(self.readable),
            false => rank,
        };
        self.best.as_ref().map_or(self.least, |best| to_beat(self.rank(best)).max(self.least))
    }

    fn try_sizes(&mut self, room: Room) {
        for diagrams in self.trial.diagram_places() {
            self.narrow_down(Room { diagrams, ..room });
        }
    }

    fn narrow_down(&mut self, room: Room) {
        let mut low = self.least_useful(room.columns);
        let mut high = self.most;
        let mut zoom = low;
        let mut has_failed = false;
        if low > high {
            return;
        }
        for _ in 0..ROUNDS {
            let draft = self.trial.draft(Room { zoom, ..room }, true);
            let headroom = draft.headroom();
            let attempt = (headroom >= 1.0).then(|| draft.paginated());
            match attempt.filter(|attempt| attempt.page_count() == 1) {
                Some(attempt) => {
                    low = zoom;
                    self.offer(attempt);
                }
                None => {
                    high = zoom;
                    has_failed = true;
                }
            }
            // Height grows at least in step with size, so the size that would just fill the page is the one to try.
            let filling = zoom * headroom * (1.0 - PRECISION);
            let is_full = zoom == low && filling <= low;
            if is_full || high - low < PRECISION * high {
                break;
            }
            zoom = match filling {
                _ if !has_failed => filling.min(high),
                _ if low < filling && filling < (1.0 - 2.0 * PRECISION) * high => filling.max((low + high) / 2.0),
                _ => (low + high) / 2.0,
            };
        }
    }

    fn offer(&mut self, attempt: Attempt) {
        let to_beat =
            self.best.as_ref().map(|best| self.rank(best)).map(|(is_readable, rank)| (is_readable, rank * CLEARLY));
        if to_beat.is_none_or(|to_beat| self.rank(&attempt) > to_beat) {
            self.best = Some(attempt);
        }
    }
}
