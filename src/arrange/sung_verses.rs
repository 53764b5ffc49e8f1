//! Chooses and numbers the verses of a tune: the rows under its notes, and the stanzas after them.

use super::hymn::{after_notes, events_of, sung_voices, under_notes};
use super::underlay::{Passage, Underlay};
use crate::guess::Stanza;
use crate::song::score::{Event, Syllable, Voice};
use crate::song::{Item, Look, Text};

fn voices_mut<'a>(items: &'a mut [Item], id: &'a str) -> impl Iterator<Item = &'a mut Voice> {
    let scores = items.iter_mut().filter_map(|item| if let Item::Score(score) = item { Some(score) } else { None });
    scores.flat_map(|score| &mut score.voices).filter(move |voice| voice.id == id && !voice.is_overlay)
}

/// Each row once, with the first verse that it serves.
fn own_rows(passage: &Passage) -> Vec<(usize, u32)> {
    let mut rows = passage.rows.clone();
    rows.sort_by_key(|row| row.0);
    rows.dedup_by_key(|row| row.0);
    rows
}

/// As hymnals set a refrain, which would else read as the words of the first verse.
fn slant(event: &mut Event) {
    for syllable in event.marks.iter_mut().flat_map(|marks| &mut marks.syllables) {
        if let Syllable::Text { text, .. } = syllable {
            *text = Text::styled(&text.plain, Look { italic: Some(true), ..Look::default() });
        }
    }
}

/// The rows of a passage that are printed, each with its verse.
fn chosen_rows(passage: &Passage, wanted: &[u32]) -> Vec<(usize, u32)> {
    wanted.iter().flat_map(|&verse| passage.rows.iter().copied().filter(move |row| row.1 == verse)).collect()
}

/// Leaves the syllables of the wanted verses in the order given, and those that all verses share.
fn keep_rows(event: &mut Event, shared_row: Option<usize>, rows: &[(usize, u32)]) {
    let Some(marks) = &mut event.marks else { return };
    let rows: Vec<usize> = shared_row.map_or_else(|| rows.iter().map(|row| row.0).collect(), |row| vec![row]);
    let old = std::mem::take(&mut marks.syllables);
    marks.syllables = rows.into_iter().map(|row| old.get(row).cloned().unwrap_or_default()).collect();
    let last_sung = marks.syllables.iter().rposition(|syllable| *syllable != Syllable::None);
    marks.syllables.truncate(last_sung.map_or(0, |last| last + 1));
}

/// `wanted` is `None` to keep every row where it is.
fn rewrite(items: &mut [Item], id: &str, underlay: &Underlay, wanted: Option<&[u32]>, numbers: bool) {
    let mut index = 0;
    // The number that each row has been given.
    let mut given: Vec<Option<Box<str>>> = Vec::new();
    let mut passages = underlay.passages.iter().peekable();
    let mut rows = Vec::new();
    for voice in voices_mut(items, id) {
        voice.verse_numbers = given.clone();
        for event in &mut voice.events {
            if let Some(passage) = passages.next_if(|next| next.events.start <= index) {
                rows = wanted.map_or_else(|| own_rows(passage), |wanted| chosen_rows(passage, wanted));
            }
            let shared = underlay.shared_at(index);
            index += 1;
            if wanted.is_some() {
                keep_rows(event, shared.map(|run| run.row), &rows);
            }
            if shared.is_some_and(|run| run.is_refrain) {
                slant(event);
            }
            let Some(marks) = event.marks.as_mut().filter(|_| numbers && shared.is_none()) else { continue };
            for (place, &(row, verse)) in rows.iter().enumerate() {
                let row = if wanted.is_some() { place } else { row };
                let goes_on = place > 0 && rows[place - 1].1 == verse;
                if let Some(Syllable::Text { verse_number, .. }) = marks.syllables.get_mut(row) {
                    given.resize(given.len().max(row + 1), None);
                    let number: Option<Box<str>> = (!goes_on).then(|| format!("{verse}.").into());
                    *verse_number = number.clone().filter(|_| given[row] != number);
                    given[row] = number;
                }
            }
        }
    }
}

fn as_lines(stanzas: Vec<Stanza>) -> Vec<Text> {
    let mut all = Vec::new();
    for Stanza { number, refrain, mut lines } in stanzas {
        if let (Some(number), Some(first)) = (number, lines.first_mut()) {
            *first = Text::join([&format!("{number}.").into(), &*first], " ");
        }
        all.extend(refrain.into_iter().chain(lines).chain([Text::default()]));
    }
    all
}

/// Numbers the verses, and keeps only the `wanted` ones if that is given. Returns the numbers of all.
pub fn arrange(items: &mut [Item], wanted: Option<&[u32]>) -> Vec<u32> {
    let sung = under_notes(items, "");
    let mut all: Vec<u32> = sung.iter().filter_map(|stanza| stanza.number).collect();
    for item in items.iter_mut() {
        let Item::Verses(lines) = item else { continue };
        let mut stanzas = after_notes(lines, &sung);
        all.extend(stanzas.iter().filter_map(|stanza| stanza.number));
        if let Some(wanted) = wanted {
            let mut follows_kept = true;
            stanzas.retain(|stanza| {
                follows_kept = stanza.number.map_or(follows_kept, |number| wanted.contains(&number));
                follows_kept || stanza.refrain.is_some() && !stanza.lines.is_empty()
            });
        }
        if all.iter().any(|&number| number > 1) {
            *lines = as_lines(stanzas);
        }
    }
    all.sort_unstable();
    all.dedup();
    for (index, id) in sung_voices(items).iter().enumerate() {
        let underlay = Underlay::of(&events_of(items, id));
        // A lower voice with one row of words echoes every verse.
        if index == 0 || underlay.is_numbered || underlay.verses.len() > 1 {
            rewrite(items, id, &underlay, wanted, all.len() > 1);
        }
    }
    all
}
