//! The note names that a song's chords are typed in.

use super::chords::chords_on_row;
use super::key::{fit, infer_key};
use super::rows::is_chord;
use crate::song::{Item, Song};
use crate::theory::chord::Chord;
use crate::theory::notation::Notation;

/// The start of a song shows its names, and a huge one must not be slow.
const SAMPLE: usize = 500;
/// How much better the chords must suit a key in German names, where nothing else shows them to be German.
const CLEAR_LEAD: f32 = 0.5;

/// `texts` is whatever stands where chords do.
pub fn notation_of(song: &Song, texts: &[&str]) -> Notation {
    let is_foreign =
        |text: &&str| text.starts_with(char::is_uppercase) && Chord::parse(text, Notation::English).is_none();
    let foreign: Vec<&str> = texts.iter().copied().filter(is_foreign).take(SAMPLE).collect();
    let count = |notation: Notation| foreign.iter().filter(|text| Chord::parse(text, notation).is_some()).count();
    let has = |start: &str| texts.iter().any(|text| text.starts_with(start));
    let has_plain_b = texts.iter().any(|text| {
        text.starts_with('B') && !text[1..].starts_with(['b', '♭']) && Chord::parse(text, Notation::English).is_some()
    });
    // An OpenLyrics song in F, or one with small letters for minors, may show its German names by nothing but a B that can only be B♭.
    let b_is_flat = || {
        let suits = |notation: Notation| {
            let chords: Vec<Chord> = texts.iter().take(SAMPLE).flat_map(|text| chords_on_row(text, notation)).collect();
            fit(&chords, infer_key(&chords))
        };
        let has_named_verses =
            song.items.iter().any(|item| matches!(item, Item::Section(section) if !section.name.is_empty()));
        let has_small_minors = texts.iter().any(|text| matches!(*text, "a" | "c" | "d" | "e" | "g"));
        has_plain_b
            && (has_named_verses || has_small_minors)
            && suits(Notation::German) > suits(Notation::English) + CLEAR_LEAD
    };
    // `Do` is a chord in both, so it decides nothing.
    let in_letters = || texts.iter().take(SAMPLE).filter(|text| !text.starts_with("Do") && is_chord(text)).count();
    let is_german = count(Notation::German) > 0 && !(has_plain_b && has("Bb"))
        || song.notation.is_some_and(Notation::uses_h)
        || !has("Bb") && b_is_flat();
    if count(Notation::Neolatin) > 0 && count(Notation::Neolatin) > in_letters() {
        Notation::Neolatin
    } else if has("Bes") && count(Notation::Dutch) > 0 && !has("H") {
        Notation::Dutch
    } else if !is_german {
        Notation::English
    } else if texts.iter().any(|text| text.contains(['#', '♯', '♭']) || text.get(1..2) == Some("b")) {
        Notation::EnglishB
    } else if foreign.iter().any(|text| text.contains("sz")) {
        Notation::Hungarian
    } else {
        Notation::German
    }
}
