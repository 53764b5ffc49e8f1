//! The words of a tune as verses and refrain, rebuilt from under its notes and from the text after it.

use super::underlay::Underlay;
use super::verse_lines::{Breaker, Word, break_like, halve_long, words};
use crate::guess::{self, Stanza};
use crate::song::score::{Event, Score};
use crate::song::{Item, Line, Section, SectionKind, Song, Text, walk};

pub fn scores(items: &[Item]) -> impl Iterator<Item = &Score> {
    items.iter().filter_map(|item| if let Item::Score(score) = item { Some(&**score) } else { None })
}

/// The voices that have words, the one with most first.
pub fn sung_voices(items: &[Item]) -> Vec<String> {
    let mut counts: Vec<(&str, usize)> = Vec::new();
    for voice in scores(items).flat_map(|score| &score.voices).filter(|voice| !voice.is_overlay) {
        let count = voice.events.iter().map(|event| event.syllables().len()).sum();
        match counts.iter_mut().find(|known| known.0 == voice.id) {
            Some(known) => known.1 += count,
            None => counts.push((&voice.id, count)),
        }
    }
    counts.sort_by_key(|known| std::cmp::Reverse(known.1));
    counts.into_iter().filter(|known| known.1 > 0).map(|known| known.0.to_owned()).collect()
}

/// Those of one voice, through all the scores.
pub fn events_of<'a>(items: &'a [Item], id: &str) -> Vec<&'a Event> {
    let voices = scores(items).flat_map(|score| &score.voices).filter(|voice| voice.id == id && !voice.is_overlay);
    voices.flat_map(|voice| &voice.events).collect()
}

/// The stanzas under one voice, in the order of the first time through.
fn under_voice(events: &[&Event], metre: &str) -> Vec<Stanza> {
    let underlay = Underlay::of(events);
    let of_verse = |&verse: &u32| {
        let mut sung = Vec::new();
        for passage in &underlay.passages {
            let own = passage.rows.iter().filter(|row| row.1 == verse).map(|row| Some(row.0));
            let rows: Vec<Option<usize>> = own.collect();
            for row in if rows.is_empty() { vec![None] } else { rows } {
                sung.extend(passage.events.clone().filter_map(|event| match underlay.shared_at(event) {
                    Some(run) => (!run.is_refrain).then_some((event, run.row)),
                    None => Some((event, row?)),
                }));
            }
        }
        words(events, sung.into_iter())
    };
    let verses: Vec<Vec<Word>> = underlay.verses.iter().map(of_verse).collect();
    let breaker = Breaker::new(events, &verses, metre);
    let verse = |(&number, words): (&u32, &Vec<Word>)| Stanza {
        number: Some(number),
        refrain: None,
        lines: breaker.lines(words),
    };
    let mut stanzas: Vec<Stanza> = underlay.verses.iter().zip(&verses).map(verse).collect();
    let first_sung = events.iter().position(|event| !event.syllables().is_empty());
    for run in underlay.shared.iter().filter(|run| run.is_refrain) {
        let words = words(events, run.events.clone().map(|event| (event, run.row)));
        let lines = Breaker::new(events, &[], "").lines(&words);
        let refrain = Stanza { number: None, refrain: Some(Text::default()), lines };
        if stanzas.iter().any(|known| known.refrain.is_some() && opening(known) == opening(&refrain)) {
            continue;
        }
        let is_first = Some(run.events.start) == first_sung;
        stanzas.insert(
            if is_first { 0 } else { stanzas.iter().position(|own| own.number.is_some()).map_or(0, |first| first + 1) },
            refrain,
        );
    }
    stanzas.retain(|stanza| !stanza.lines.is_empty());
    stanzas
}

/// The stanzas under the notes. Verses may be shared out among the voices.
pub fn under_notes(items: &[Item], metre: &str) -> Vec<Stanza> {
    let mut stanzas: Vec<Stanza> = Vec::new();
    for (index, id) in sung_voices(items).iter().enumerate() {
        let mut own = under_voice(&events_of(items, id), metre);
        own.retain(|stanza| {
            index == 0 || stanza.number.is_some() && stanzas.iter().all(|known| known.number != stanza.number)
        });
        for stanza in own {
            let later = stanzas.iter().position(|known| index > 0 && known.number > stanza.number);
            stanzas.insert(later.unwrap_or(stanzas.len()), stanza);
        }
    }
    stanzas
}

fn opening(stanza: &Stanza) -> String {
    const LETTERS: usize = 20;
    let letters = stanza.lines.iter().flat_map(|line| line.plain.chars()).filter(|c| c.is_alphabetic());
    letters.take(LETTERS).flat_map(char::to_lowercase).collect()
}

/// The stanzas of `W:`. If none has a number, they are counted on from those under the notes.
pub fn after_notes(lines: &[Text], sung: &[Stanza]) -> Vec<Stanza> {
    let mut stanzas = guess::stanzas(lines);
    let is_counted = stanzas.iter().all(|stanza| stanza.number.is_none());
    let mut last = sung.iter().filter_map(|stanza| stanza.number).max().unwrap_or(0);
    for stanza in stanzas.iter_mut().filter(|stanza| stanza.refrain.is_none() && stanza.number.is_none()) {
        if let Some(same) = sung.iter().find(|known| opening(known) == opening(stanza)) {
            stanza.number = same.number;
            stanza.refrain = same.refrain.clone();
        } else if is_counted && stanza.lines.len() > 1 {
            last += 1;
            stanza.number = Some(last);
        }
    }
    stanzas
}

/// Verses that were typed as text after the music, perhaps in columns, become `W:` verses.
pub fn gather_verses(items: &mut Vec<Item>) {
    let Some(last) = items.iter().rposition(|item| matches!(item, Item::Score(_))) else { return };
    let mut lines: Vec<Text> = Vec::new();
    let mut is_all_text = true;
    walk(&items[last + 1..], &mut |item| match item {
        Item::Verses(more) => lines.extend(more.iter().cloned().chain([Text::default()])),
        Item::Prose(prose) => lines.extend(prose.paragraphs.iter().cloned()),
        Item::Columns(_) | Item::Style(_) | Item::Space(_) | Item::Break(_) => {}
        _ => is_all_text = false,
    });
    let is_numbered = |item: &Item| {
        let Item::Prose(prose) = item else { return false };
        prose.paragraphs.iter().any(|line| guess::verse_number(&line.plain).is_some())
    };
    let mut has_verses = false;
    walk(&items[last + 1..], &mut |item| has_verses |= is_numbered(item));
    if is_all_text && has_verses && scores(items).any(Score::has_lyrics) {
        items.truncate(last + 1);
        items.push(Item::Verses(lines));
    }
}

/// Under the notes and after them. A stanza that stands in both places is taken as it is typed in lines.
fn all_stanzas(items: &[Item], metre: &str) -> Vec<Stanza> {
    let mut stanzas = under_notes(items, metre);
    let model =
        stanzas.iter().find(|stanza| stanza.number.is_some()).map(|verse| verse.lines.clone()).unwrap_or_default();
    let typed = items.iter().filter_map(|item| if let Item::Verses(lines) = item { Some(lines) } else { None });
    let typed: Vec<Text> = typed.flatten().cloned().collect();
    let sung = stanzas.len();
    for mut stanza in after_notes(&typed, &stanzas) {
        if stanza.number.is_some() {
            stanza.lines = break_like(&stanza.lines, &model).unwrap_or_else(|| halve_long(stanza.lines, &model));
        }
        let is_same = |known: &&mut Stanza| known.number == stanza.number && opening(known) == opening(&stanza);
        match stanzas[..sung].iter_mut().find(is_same) {
            Some(known) => *known = stanza,
            None => stanzas.push(stanza),
        }
    }
    stanzas
}

/// The stanzas as a sheet of words has them, with the refrain recalled after each later verse.
fn sheet_items(stanzas: Vec<Stanza>, song: &Song, chorus: &str) -> Vec<Item> {
    let has_several = stanzas.iter().filter(|stanza| stanza.number.is_some()).count() > 1;
    let mut items = Vec::new();
    let mut has_refrain = false;
    let mut stanzas = stanzas.into_iter().peekable();
    while let Some(Stanza { number, refrain, lines }) = stanzas.next() {
        let lyrics = lines.into_iter().map(|text| Item::Lyric(Line { text, marks: Vec::new(), place: song.place }));
        let section = Section { place: song.place, items: lyrics.collect(), ..Section::default() };
        let recall = Item::Recall(None, song.place);
        items.push(match (number, refrain) {
            (_, Some(_)) if section.items.is_empty() && has_refrain => recall.clone(),
            (_, Some(_)) => {
                has_refrain |= !section.items.is_empty();
                Item::Section(Section { kind: SectionKind::Chorus, label: Some(chorus.into()), ..section })
            }
            (Some(number), _) => {
                Item::Section(Section { number: (has_several || number > 1).then(|| format!("{number}.")), ..section })
            }
            (None, None) => Item::Section(Section { kind: SectionKind::Other, ..section }),
        });
        if has_refrain && number.is_some() && stanzas.peek().is_none_or(|next| next.refrain.is_none()) {
            items.push(recall);
        }
    }
    items
}

/// Puts the words in the place of any music that has some, and says whether it did.
pub fn replace_music(song: &mut Song, chorus: &str) -> bool {
    let is_music = |item: &Item| matches!(item, Item::Score(_) | Item::Verses(_));
    let metre = song.meta.get("metre").unwrap_or_default();
    let is_tune = song.form.has_key_signature();
    let mut items = Vec::new();
    let mut has_words = false;
    // A tune is one piece of music, whatever interrupts it.
    for piece in song.items.chunk_by(|a, b| is_tune || is_music(a) && is_music(b)) {
        let stanzas = all_stanzas(piece, metre);
        if stanzas.is_empty() {
            items.extend_from_slice(piece);
            continue;
        }
        has_words = true;
        items.extend(sheet_items(stanzas, song, chorus));
        items.extend(
            piece.iter().filter(|item| matches!(item, Item::Prose(_) | Item::Columns(_) | Item::Image(_))).cloned(),
        );
    }
    song.items = items;
    has_words
}

/// Whether a tune has words, under its notes or after them.
pub fn is_sung(song: &Song) -> bool {
    song.items.iter().any(|item| matches!(item, Item::Verses(_))) || scores(&song.items).any(Score::has_lyrics)
}

pub fn first_line(song: &Song) -> Option<String> {
    let stanzas = all_stanzas(&song.items, song.meta.get("metre").unwrap_or_default());
    Some(stanzas.iter().find_map(|stanza| stanza.lines.first())?.plain.clone())
}
