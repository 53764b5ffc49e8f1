//! Syllables under their notes, with hyphens, extender lines and verse numbers.

use std::ops::Range;

use super::Sp;
use super::canvas::Canvas;
use super::music::{Element, Music};
use super::spacing::Rods;
use crate::frame::point;
use crate::layout::text::{CAP_HEIGHT, DESCENT, Pen, Shaped};
use crate::limits;
use crate::song::score::{Syllable, Voice};
use crate::style::Role;

/// As shares of the type size.
const WORD_SPACE: f32 = 0.3;
const HYPHEN_ROOM: f32 = 0.42;
/// From the start of the staff to the column of verse numbers.
pub const NUMBER_INSET: Sp = 0.8;

fn size(music: &Music) -> Sp {
    music.style.size(Role::Syllable) / music.space
}

pub fn number_column(music: &Music) -> Sp {
    1.15 * size(music)
}

/// A syllable is centred on its note, without its punctuation; one that is held starts with its note.
pub fn shape(music: &mut Music, pen: &Pen) {
    for index in (0..music.elements.len()).filter(|_| music.has_lyrics) {
        let (element, next) = (&music.elements[index], music.elements.get(index + 1));
        let shaped = element.event.syllables().iter().enumerate().map(|(verse, syllable)| {
            let Syllable::Text { text, .. } = syllable else { return None };
            let text = pen.shape(text, Role::Syllable);
            let is_letter = |cell: &crate::layout::text::Cell| cell.code.is_alphanumeric();
            let (first, last) = (
                text.cells.iter().position(is_letter).unwrap_or(0),
                text.cells.iter().rposition(is_letter).map_or(text.cells.len(), |last| last + 1),
            );
            let centred = (element.stack.width() - text.width_of(first..last)) / 2.0;
            let is_held = next.is_some_and(|next| matches!(next.event.syllables().get(verse), Some(Syllable::Held)))
                && element.event.syllables().len() == 1;
            let start = if is_held { centred.max(-0.2) } else { centred } - text.width_of(0..first);
            Some((text, start))
        });
        let syllables: Vec<_> = shaped.collect();
        if !syllables.is_empty() {
            music.elements[index].words.get_or_insert_default().syllables = syllables;
        }
    }
}

/// The rods' rows for ink and chords come first, two for each staff.
fn row(music: &Music, voice: usize, verse: usize) -> usize {
    2 * music.score.staves.len() + voice * (limits::VERSES + 1) + verse
}

pub fn measure(music: &mut Music, slot: usize, rods: &mut Rods) {
    let (mut left, mut right) = (0.0f32, music.slots[slot].text_right);
    for element in music.slots[slot].elements.iter().map(|&index| &music.elements[index as usize]) {
        let shaped = element.words.iter().flat_map(|words| &words.syllables).zip(element.event.syllables());
        for (verse, (shaped, syllable)) in shaped.enumerate() {
            let (Some((text, start)), Syllable::Text { hyphen, verse_number, .. }) = (shaped, syllable) else {
                continue;
            };
            let (start, number) =
                (element.stack.x + start, if verse_number.is_some() { number_column(music) } else { 0.0 });
            let end = start + text.width();
            rods.add(
                row(music, element.voice, verse),
                slot,
                number - start,
                end + text.size * if *hyphen { HYPHEN_ROOM } else { WORD_SPACE },
            );
            (left, right) = (left.max(-start), right.max(end));
        }
    }
    (music.slots[slot].text_left, music.slots[slot].text_right) = (left, right);
}

/// Where bar lines run on between staves, they pass through the words' rows.
pub fn keep_off_bar_lines(music: &Music, slot: usize, rods: &mut Rods) {
    let (staves, width) = (&music.score.staves, music.slots[slot].gap.fixed);
    for staff in staves[..staves.len() - 1].iter().filter(|staff| music.has_lyrics && staff.joined && width > 0.0) {
        for &voice in &staff.voices {
            (0..12).for_each(|verse| rods.add(row(music, voice, verse), slot, -0.2, width + 0.3));
        }
    }
}

/// What a verse brings along from the system before.
#[derive(Default, Clone)]
pub struct Verse {
    number: Option<Box<str>>,
    in_word: bool,
}

pub fn opening_verses(voice: &Voice) -> Vec<Verse> {
    voice.verse_numbers.iter().map(|number| Verse { number: number.clone(), in_word: false }).collect()
}

fn syllable<'e>(element: &'e Element, verse: usize) -> Option<(&'e Shaped, Sp)> {
    let (text, start) = element.words.as_ref()?.syllables.get(verse)?.as_ref()?;
    Some((text, element.stack.x + start))
}

fn hyphens(hyphen: &Shaped, from: Sp, to: Sp, baseline: Sp, canvas: &mut Canvas) {
    let count = ((to - from) / (5.0 * hyphen.size)).max(0.0) as usize + 1;
    let hyphen = hyphen.clone().within((to - from - 0.1).max(0.4));
    for index in 0..count {
        hyphen.draw(
            canvas.frame,
            from + (to - from) * (index as f32 + 0.5) / count as f32 - hyphen.width() / 2.0,
            baseline,
        );
    }
}

/// `run` holds one voice's elements in this system; `verses` is carried from system to system.
pub fn draw(music: &Music, run: Range<usize>, verses: &mut Vec<Verse>, indent: Sp, pen: &Pen, canvas: &mut Canvas) {
    let (elements, style) = (&music.elements[run], &music.style.staff);
    let count = elements.iter().map(|element| element.event.syllables().len()).max().unwrap_or(0);
    let shows = |verse: usize| {
        elements.iter().any(|element| !matches!(element.event.syllables().get(verse), None | Some(Syllable::None)))
    };
    let rows: Vec<usize> = (0..count).filter(|&verse| shows(verse)).collect();
    let texts = || rows.iter().flat_map(|&verse| elements.iter().filter_map(move |element| syllable(element, verse)));
    if rows.is_empty() {
        return;
    }
    verses.resize(verses.len().max(count), Verse::default());
    let size = texts().map(|(text, _)| text.size).fold(size(music), f32::max);
    let (step, gap, above) = (size * style.lyric_spacing, style.lyric_gap / music.space, style.lyrics_above);
    let (left, right) = texts()
        .fold((canvas.start, canvas.start), |(left, right), (text, x)| (left.min(x), right.max(x + text.width())));
    // Ink may come closer than the staff itself does.
    let first_baseline = match above {
        true => {
            (canvas.sky.top(left, right) - 0.5).min(canvas.sky.staff().0 - gap)
                - DESCENT * size
                - step * (rows.len() - 1) as f32
        }
        false => (canvas.sky.bottom(left, right) + 0.55).max(canvas.sky.staff().1 + gap) + CAP_HEIGHT * size,
    };
    let hyphen = pen.plain("-", Role::Syllable);
    let column = indent + NUMBER_INSET + number_column(music);
    for (index, &verse) in rows.iter().enumerate() {
        let (baseline, state) = (first_baseline + step * index as f32, &mut verses[verse]);
        let draw_number = |number: &str, before: Sp, canvas: &mut Canvas| {
            let number = pen.plain(number, Role::Syllable).within(1.6 * number_column(music));
            number.draw(canvas.frame, (before - 0.35 * size - number.width()).max(0.0), baseline);
        };
        // Where the last syllable ended, and how far it is held.
        let (mut end, mut held, mut is_first) = (canvas.start - 0.5, None, true);
        let extend = |from: Sp, to: Option<Sp>, canvas: &mut Canvas| {
            to.filter(|to| to - from > 1.0).into_iter().for_each(|to| {
                canvas.frame.line(
                    point(from + 0.25, baseline),
                    point(to, baseline),
                    0.11,
                    music.style.colour(Role::Syllable),
                )
            });
        };
        for element in elements {
            match (element.event.syllables().get(verse), syllable(element, verse)) {
                (Some(Syllable::Text { hyphen: continues, verse_number, .. }), Some((text, x))) => {
                    let starts_row = std::mem::take(&mut is_first);
                    let repeated =
                        state.number.as_ref().filter(|_| starts_row && style.number_verses && rows.len() > 1);
                    if let Some(number) = verse_number.as_ref().or(repeated) {
                        let in_column = starts_row && (verse_number.is_none() || x - canvas.start < 4.0 * size);
                        draw_number(number, if in_column { column.min(x) } else { x }, canvas);
                    }
                    if state.in_word && (!starts_row || x - end > 2.0) {
                        hyphens(&hyphen, end, x, baseline, canvas);
                    }
                    extend(end, held.take().map(|held: Sp| held.min(x - 0.4)), canvas);
                    text.draw(canvas.frame, x, baseline);
                    (end, state.in_word, state.number) =
                        (x + text.width(), *continues, verse_number.clone().or(state.number.take()));
                }
                (Some(Syllable::Held), _) => held = Some(element.stack.edges().1),
                _ => {}
            }
        }
        if state.in_word {
            hyphens(&hyphen, end, canvas.end.max(end + HYPHEN_ROOM * size), baseline, canvas);
        }
        extend(end, held, canvas);
    }
    let last_baseline = first_baseline + step * (rows.len() - 1) as f32;
    canvas.sky.add(
        if rows.len() > 1 { 0.0 } else { left },
        canvas.end,
        first_baseline - CAP_HEIGHT * size,
        last_baseline + DESCENT * size,
    );
}
