//! The room that syllables, chord symbols and annotations need.

use super::rods::{Rods, Row};
use crate::layout::staff::distances::{chord, lyric, text};
use crate::layout::staff::lettering::{Letterer, Lettering, widest};
use crate::layout::staff::music::{Element, Music};
use crate::song::score::{Marks, Syllable, TextPlace};
use crate::style::Role;
use crate::units::Sp;

/// Bar lines between staves are kept clear of so many verses.
const MOST_VERSES_AT_BARS: usize = 12;

pub fn shape_chords(marks: &Marks, letterer: &Letterer) -> Vec<Lettering> {
    marks.texts_at(TextPlace::Chord).map(|text| letterer.shape(text, Role::StaffChord)).collect()
}

/// How far left of the middle of its note a chord symbol starts.
pub fn chord_overhang(width: Sp) -> Sp {
    width.half().min(chord::OVERHANG)
}

/// Whether it has one syllable, which goes on under the next note.
fn is_held(element: &Element, next: Option<&Element>) -> bool {
    element.event.syllables().len() == 1
        && next.is_some_and(|next| matches!(next.event.syllables(), [Syllable::Held, ..]))
}

/// A syllable is centred on its note, without its punctuation; one that is held starts with its note.
fn shape_syllables(element: &Element, next: Option<&Element>, letterer: &Letterer) -> Vec<Option<(Lettering, Sp)>> {
    let syllables = element.event.syllables();
    let is_held = is_held(element, next);
    let shape = |syllable: &Syllable| {
        let Syllable::Text { text, .. } = syllable else { return None };
        let text = letterer.shape(text, Role::Syllable);
        let letters = text.letters();
        let centred = (element.stack.width() - (letters.end - letters.start)).half();
        let start = if is_held { centred.max(-lyric::HELD_LEAD) } else { centred };
        Some((text, start - letters.start))
    };
    syllables.iter().map(shape).collect()
}

pub fn shape(music: &mut Music, letterer: &Letterer) {
    for index in 0..music.elements.len() {
        let Some(marks) = music.elements[index].marks() else { continue };
        if music.has_lyrics && !marks.syllables.is_empty() {
            let syllables = shape_syllables(&music.elements[index], music.elements.get(index + 1), letterer);
            music.elements[index].words.get_or_insert_default().syllables = syllables;
        }
        let element = &mut music.elements[index];
        let room = |place: TextPlace| -> Sp {
            marks.texts_at(place).map(|words| letterer.shape(words, Role::StaffText).width() + text::BESIDE_NOTE).sum()
        };
        element.left += room(TextPlace::Left);
        element.right += room(TextPlace::Right);
        let chords = shape_chords(marks, letterer);
        if !chords.is_empty() {
            element.words.get_or_insert_default().chords = chords;
        }
    }
}

/// Adds the rods for the words at a slot of notes, and notes how far they reach.
pub fn measure(music: &mut Music, slot: usize, rods: &mut Rods) {
    let mut left = Sp::ZERO;
    let mut right = Sp::ZERO;
    for &index in &music.slots[slot].elements {
        let element = &music.elements[index as usize];
        let Some(words) = &element.words else { continue };
        let scale = music.scales[element.staff];
        if !words.chords.is_empty() {
            let padding = if music.style.staff.chord_box { 2.0 * text::BOX_PADDING.0 } else { Sp::ZERO };
            let width = widest(&words.chords) + padding;
            let start = element.stack.centre() - chord_overhang(width);
            rods.add(
                Row::Chords { staff: element.staff },
                slot,
                -start * scale,
                (start + width + chord::BETWEEN) * scale,
            );
            right = right.max((start + width) * scale);
        }
        for (verse, pair) in words.syllables.iter().zip(element.event.syllables()).enumerate() {
            let (Some((text, offset)), Syllable::Text { hyphen, verse_number, .. }) = pair else { continue };
            let start = element.stack.x + *offset;
            let end = start + text.width();
            let number = if verse_number.is_some() { music.number_column() } else { Sp::ZERO };
            let after = text.size() * if *hyphen { lyric::HYPHEN_ROOM } else { lyric::WORD_SPACE };
            let is_extended = !hyphen && is_held(element, music.elements.get(index as usize + 1));
            let after = if is_extended { after.max(lyric::SHORT_EXTENDER + lyric::AFTER_EXTENDER) } else { after };
            rods.add(Row::Verse { voice: element.voice, verse }, slot, (number - start) * scale, (end + after) * scale);
            left = left.max(-start * scale);
            right = right.max((end + lyric::SHORT_EXTENDER * f32::from(is_extended)) * scale);
        }
    }
    music.slots[slot].text_left = left;
    music.slots[slot].text_right = right;
}

/// Where bar lines run on between staves, they pass through the words' rows.
pub fn keep_off_bar_line(music: &Music, slot: usize, rods: &mut Rods) {
    let staves = &music.score.staves;
    let width = music.slots[slot].gap.fixed;
    if !music.has_lyrics || width == Sp::ZERO {
        return;
    }
    for &voice in staves[..staves.len() - 1].iter().filter(|staff| staff.joined).flat_map(|staff| &staff.voices) {
        for verse in 0..MOST_VERSES_AT_BARS {
            rods.add(Row::Verse { voice, verse }, slot, lyric::BEFORE_BAR, width + lyric::AFTER_BAR);
        }
    }
}
