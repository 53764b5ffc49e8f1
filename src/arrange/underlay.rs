//! Which verse each row of syllables under a voice belongs to, and which syllables all verses share.

use std::ops::Range;

use crate::guess;
use crate::song::score::{Event, Kind, Syllable};

/// Fewer syllables that one verse alone has are an upbeat of its own, and not meant for all.
const LEAST_SHARED: usize = 3;
/// A shared opening or close is a refrain if it has so many syllables.
const LEAST_REFRAIN: usize = 7;

/// A stretch in which each row keeps to one verse.
pub struct Passage {
    pub events: Range<usize>,
    /// The rows that are sung, each with its verse. A verse has two where the music is repeated.
    pub rows: Vec<(usize, u32)>,
}

/// Syllables that stand in one row and are sung in every verse.
pub struct Shared {
    pub events: Range<usize>,
    pub row: usize,
    pub is_refrain: bool,
}

#[derive(Default)]
pub struct Underlay {
    /// Their numbers, in order.
    pub verses: Vec<u32>,
    pub is_numbered: bool,
    pub passages: Vec<Passage>,
    pub shared: Vec<Shared>,
}

/// The rows in which an event has a syllable of its own.
fn sung_rows(event: &Event) -> impl Iterator<Item = usize> + Clone {
    event.syllables().iter().enumerate().filter(|(_, own)| matches!(own, Syllable::Text { .. })).map(|(row, _)| row)
}

fn typed_number(event: &Event, row: usize) -> Option<u32> {
    let Syllable::Text { verse_number: Some(typed), .. } = event.syllables().get(row)? else { return None };
    guess::number(typed).map(|(number, _)| number)
}

fn is_hyphened(event: &Event, row: usize) -> bool {
    matches!(event.syllables().get(row), Some(Syllable::Text { hyphen: true, .. }))
}

/// The events between repeat signs and changes of verse, before their rows are given to verses.
#[derive(Default)]
struct Stretch {
    events: Range<usize>,
    /// For each row that is sung, its typed number.
    rows: std::collections::BTreeMap<usize, Option<u32>>,
    repeats: bool,
}

fn stretches(events: &[&Event]) -> Vec<Stretch> {
    let mut all = Vec::new();
    let mut open = Stretch::default();
    for (index, event) in events.iter().enumerate() {
        let renumbers = sung_rows(event).any(|row| {
            typed_number(event, row).is_some_and(|new| open.rows.get(&row).is_some_and(|old| *old != Some(new)))
        });
        let (ends, starts) =
            if let Kind::Bar(bar) = &event.kind { (bar.ends_repeat, bar.starts_repeat) } else { (0, 0) };
        if renumbers || ends + starts > 0 {
            all.push(Stretch { repeats: ends > 0, ..open });
            open = Stretch { events: index..index, ..Stretch::default() };
        }
        open.events.end = index + 1;
        for row in sung_rows(event) {
            open.rows.entry(row).or_insert(typed_number(event, row));
        }
    }
    all.push(open);
    all.retain(|stretch| !stretch.rows.is_empty());
    all
}

impl Underlay {
    /// `events` are those of one voice, through the whole tune.
    pub fn of(events: &[&Event]) -> Underlay {
        let stretches = stretches(events);
        let is_numbered = stretches.iter().any(|stretch| stretch.rows.values().any(Option::is_some));
        // Two rows under a repeat, and one after it, are one verse that is sung through.
        let is_one_verse = !is_numbered
            && stretches.iter().all(|stretch| stretch.rows.len() <= 1 + usize::from(stretch.repeats))
            && stretches.iter().any(|stretch| stretch.rows.len() == 1);
        let mut underlay = Underlay { is_numbered, ..Underlay::default() };
        let mut latest: Vec<(usize, u32)> = Vec::new();
        for stretch in &stretches {
            let rows = if is_one_verse {
                stretch.rows.keys().map(|&row| (row, 1)).collect()
            } else {
                underlay.assign(stretch, &latest)
            };
            for &(row, verse) in &rows {
                latest.retain(|known| known.0 != row);
                latest.push((row, verse));
                if !underlay.verses.contains(&verse) {
                    underlay.verses.push(verse);
                }
            }
            underlay.passages.push(Passage { events: stretch.events.clone(), rows });
        }
        underlay.lend_first_rows(&stretches);
        if !is_one_verse && stretches.iter().any(|stretch| stretch.rows.len() > 1) {
            underlay.shared = shared(events);
        }
        underlay
    }

    /// Where only the last verses have words of their own, the unnumbered row over them serves all the others.
    fn lend_first_rows(&mut self, stretches: &[Stretch]) {
        for (passage, stretch) in self.passages.iter_mut().zip(stretches) {
            let mut numbers = stretch.rows.values();
            if numbers.next() == Some(&None) && numbers.any(Option::is_some) {
                let lacking = self.verses.iter().filter(|verse| passage.rows.iter().all(|row| row.1 != **verse));
                let lent: Vec<(usize, u32)> = lacking.map(|&verse| (passage.rows[0].0, verse)).collect();
                passage.rows.extend(lent);
            }
        }
    }

    /// `latest` has the verse that each row was last given to.
    fn assign(&self, stretch: &Stretch, latest: &[(usize, u32)]) -> Vec<(usize, u32)> {
        let count = stretch.rows.len();
        let has_numbers = stretch.rows.values().any(Option::is_some);
        let is_doubled =
            stretch.repeats && count.is_multiple_of(2) && stretch.rows.values().skip(1).step_by(2).all(Option::is_none);
        let mut rows: Vec<(usize, u32)> = Vec::new();
        for (index, (&row, &typed)) in stretch.rows.iter().enumerate() {
            let before = rows.last().map(|last| last.1);
            let verse = match typed {
                Some(number) => number,
                None if has_numbers
                    && is_doubled
                    && let Some(before) = before.filter(|_| index % 2 == 1) =>
                {
                    before
                }
                None if !has_numbers && count == self.verses.len() && latest.len() >= count => self.verses[index],
                None if !has_numbers && is_doubled && self.is_numbered && count == 2 * self.verses.len() => {
                    self.verses[index / 2]
                }
                None => latest.iter().find(|known| known.0 == row).map_or(before.unwrap_or(0) + 1, |known| known.1),
            };
            rows.push((row, verse));
        }
        rows
    }

    pub fn shared_at(&self, event: usize) -> Option<&Shared> {
        self.shared
            .get(self.shared.partition_point(|run| run.events.end <= event))
            .filter(|run| run.events.contains(&event))
    }
}

/// The runs of whole words that only one row has. Those in a first or second ending belong to their verse.
fn shared(events: &[&Event]) -> Vec<Shared> {
    let mut is_in_ending = false;
    // Each sung note, with its row if it has only one.
    let mut notes: Vec<(usize, Option<usize>)> = Vec::new();
    for (index, event) in events.iter().enumerate() {
        if let Kind::Bar(bar) = &event.kind {
            is_in_ending = bar.ending.is_some() || is_in_ending && !bar.is_strong();
        }
        let mut rows = sung_rows(event);
        if let Some(row) = rows.next() {
            notes.push((index, Some(row).filter(|_| rows.next().is_none() && !is_in_ending)));
        }
    }
    let mut found = Vec::new();
    let mut start = 0;
    for run in notes.chunk_by(|a, b| a.1 == b.1) {
        let mut own = start..start + run.len();
        start = own.end;
        let Some(row) = run[0].1 else { continue };
        let is_in_word = |note: usize| note > 0 && is_hyphened(events[notes[note - 1].0], row);
        while !own.is_empty() && is_in_word(own.start) {
            own.start += 1;
        }
        while !own.is_empty() && is_in_word(own.end) {
            own.end -= 1;
        }
        if own.len() >= LEAST_SHARED {
            let is_outermost = own.start == 0 || own.end == notes.len();
            let first = events[notes[own.start].0].syllables().get(row);
            let is_mid_sentence =
                matches!(first, Some(Syllable::Text { text, .. }) if text.plain.starts_with(char::is_lowercase));
            let end = notes.get(own.end).map_or(events.len(), |next| next.0);
            found.push(Shared {
                events: notes[own.start].0..end,
                row,
                is_refrain: is_outermost && !is_mid_sentence && own.len() >= LEAST_REFRAIN,
            });
        }
    }
    // An `Alleluia` after every line makes no refrain of the last.
    if found.iter().filter(|run| !run.is_refrain).count() > 1 {
        found.iter_mut().for_each(|run| run.is_refrain = false);
    }
    found
}
