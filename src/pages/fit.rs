//! `--fit`: the largest type in which a song keeps to one page.

use super::trial::{Attempt, Trial};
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

/// Larger type is better, but not at the price of many wrapped lines, more columns or divided verses.
fn merit(attempt: &Attempt) -> f32 {
    let wrapped = attempt.sheet.wrapped as f32 / attempt.sheet.line_widths.len().max(1) as f32;
    attempt.room.zoom
        * (1.0 - WRAP_COST * wrapped)
        * (1.0 - COLUMN_COST * (attempt.room.columns - 1) as f32)
        * (1.0 - DIVISION_COST * f32::from(attempt.pages.harm > 0.0))
}

pub fn on_one_page(trial: &Trial, room: Room) -> Option<Attempt> {
    if crate::song::weight(&trial.song.items) > HEAVIEST {
        return None;
    }
    let style = &trial.cascade.style;
    let size = style.size(Role::Lyrics) * style.song.scale;
    let least = style.song.fit_least / size;
    let most = style.song.fit_most.max(style.song.fit_least) / size;
    let most_columns = if trial.may_add_columns(room) { style.song.fit_columns } else { room.columns };
    let mut best: Option<Attempt> = None;
    for columns in room.columns..=most_columns {
        for diagrams in trial.diagram_places() {
            // No size below the best merit so far can beat it.
            let mut low = best.as_ref().map_or(least, |best| merit(best).max(least));
            let mut high = most;
            for round in 0..ROUNDS {
                let zoom = [low, high].get(round).copied().unwrap_or((low + high) / 2.0);
                let attempt = trial.attempt(Room { columns, diagrams, zoom, ..room }, true);
                let fits = attempt.page_count() == 1;
                *(if fits { &mut low } else { &mut high }) = zoom;
                if fits && best.as_ref().is_none_or(|best| merit(&attempt) > merit(best) * CLEARLY) {
                    best = Some(attempt);
                }
                if high - low < PRECISION * high {
                    break;
                }
            }
        }
    }
    best
}
