//! What a song's chords are written in, and how far they must move.

use crate::diagnostic::{Report, excerpt};
use crate::guess::{chords_on_row, is_chord};
use crate::song::score::TextPlace;
use crate::song::{Item, MarkKind, Song, walk};
use crate::style::{Capo, Style};
use crate::theory::chord::{Chord, fit, infer_key};
use crate::theory::instrument::Instrument;
use crate::theory::key::Key;
use crate::theory::notation::Notation;
use crate::theory::pitch::Interval;
use crate::theory::voicing::{Voicing, voicing};

pub struct Plan {
    pub source: Notation,
    pub target: Notation,
    /// The key of the chords as they are typed.
    pub written: Key,
    /// Semitones from the key that the song states to `written`: a capo's worth, if it states the sounding key.
    pub stated_offset: i32,
    /// Semitones that the sound moves, besides the song's own `{transpose}`.
    pub shift: i32,
    /// The key asked for by name, whose spelling is kept.
    asked: Option<Key>,
    pub old_capo: i32,
    pub capo: i32,
}

/// Whatever stands where chords do.
fn chord_texts(song: &Song) -> Vec<&str> {
    let mut texts = Vec::new();
    walk(&song.items, &mut |item| match item {
        Item::Lyric(line) => {
            texts.extend(line.marks.iter().filter(|mark| mark.kind == MarkKind::Chord).map(|mark| &*mark.text.plain))
        }
        Item::Grid(grid) => texts.extend(grid.marks().map(|mark| &*mark.text.plain)),
        Item::Score(score) => {
            let marks = score.voices.iter().flat_map(|voice| &voice.events).filter_map(|event| event.marks.as_ref());
            texts.extend(
                marks
                    .flat_map(|marks| &marks.texts)
                    .filter(|(place, _)| *place == TextPlace::Chord)
                    .map(|(_, text)| &*text.plain),
            );
        }
        _ => {}
    });
    texts
}

fn chords(texts: &[&str], notation: Notation) -> Vec<Chord> {
    // The start of a song shows its key, and a huge one must not be slow.
    texts.iter().take(2000).flat_map(|text| chords_on_row(text, notation)).filter(|chord| !chord.bass_only).collect()
}

fn detect(song: &Song, texts: &[&str]) -> Notation {
    let mut foreign: Vec<&str> =
        texts.iter().copied().filter(|text| Chord::parse(text, Notation::English).is_none()).take(500).collect();
    foreign.retain(|text| text.starts_with(char::is_uppercase));
    let count = |notation: Notation| foreign.iter().filter(|text| Chord::parse(text, notation).is_some()).count();
    let has = |start: &str| texts.iter().any(|text| text.starts_with(start));
    let plain_b = texts.iter().any(|text| {
        text.starts_with('B') && !text[1..].starts_with(['b', '♭']) && Chord::parse(text, Notation::English).is_some()
    });
    // An OpenLyrics song in F may show its German names by nothing but a B that can only be B♭.
    let b_is_flat = || {
        let suits =
            |notation: Notation| Some(chords(texts, notation)).map_or(0, |chords| fit(&chords, infer_key(&chords)));
        plain_b
            && song.items.iter().any(|item| matches!(item, Item::Section(section) if !section.name.is_empty()))
            && suits(Notation::German) > suits(Notation::English) + 3
    };
    // `Do` is a chord in both, so it decides nothing.
    let in_letters = texts.iter().take(500).filter(|text| !text.starts_with("Do") && is_chord(text)).count();
    if count(Notation::Neolatin) > in_letters {
        Notation::Neolatin
    } else if has("Bes") && count(Notation::Dutch) > 0 && !has("H") {
        Notation::Dutch
    } else if count(Notation::German) > 0 && !(plain_b && has("Bb"))
        || song.notation.is_some_and(Notation::uses_h)
        || !has("Bb") && b_is_flat()
    {
        let uses_signs = texts.iter().any(|text| text.contains(['#', '♯', '♭']) || text.get(1..2) == Some("b"));
        [(uses_signs, Notation::EnglishB), (foreign.iter().any(|text| text.contains("sz")), Notation::Hungarian)]
            .iter()
            .find(|row| row.0)
            .map_or(Notation::German, |row| row.1)
    } else {
        Notation::English
    }
}

pub fn read_key(text: &str, notation: Notation) -> Option<Key> {
    [notation.absolute(), Notation::English, Notation::German, Notation::Neolatin]
        .iter()
        .find_map(|&notation| Key::parse(text, notation))
}

/// The song's own `{transpose}` where its chords begin.
pub fn opening_transposition(song: &Song) -> i32 {
    let opening = song
        .items
        .iter()
        .take_while(|item| !matches!(item, Item::Lyric(_) | Item::Section(_) | Item::Score(_) | Item::Grid(_)));
    opening
        .filter_map(|item| if let Item::Transpose(semitones) = item { Some(semitones.unwrap_or(0)) } else { None })
        .last()
        .unwrap_or(0)
}

impl Plan {
    pub fn new(song: &Song, style: &Style, instrument: &Instrument, report: &mut Report) -> Plan {
        let (texts, wishes) = (chord_texts(song), &style.arrange);
        let source = wishes
            .source_notation
            .or(song.stored_notation)
            .unwrap_or_else(|| if song.is_tune { Notation::English } else { detect(song, &texts) });
        let target = wishes.notation.or(song.notation).unwrap_or(source);
        let old_capo = song.meta.get("capo").map_or(0, |capo| {
            let number = capo.split(|c: char| !c.is_ascii_digit()).find(|digits| !digits.is_empty());
            number.unwrap_or("0").parse().ok().filter(|fret| (0..=24).contains(fret)).unwrap_or_else(|| {
                report.warn(
                    song.place,
                    format!("`{}` is no fret for a capo; it is only printed", excerpt(capo)),
                    "give a number up to 24",
                );
                0
            })
        });
        let mut has_directives = false;
        walk(&song.items, &mut |item| has_directives |= matches!(item, Item::Transpose(_)));
        let moves = wishes.transpose != 0
            || !wishes.key.is_empty()
            || wishes.capo != Capo::AsWritten
            || has_directives
            || target.is_relative();
        let chords = if moves { chords(&texts, source) } else { Vec::new() };

        // OpenLyrics and ABC state the key in English, whatever their chords are in.
        let stated = song.meta.get("key").and_then(|key| {
            read_key(key, if song.notation.is_some() || song.is_tune { Notation::English } else { source })
        });
        let under_capo = stated.map(|key| key.shifted(key.interval(-old_capo)));
        let states_sound = stated
            .zip(under_capo)
            .is_some_and(|(stated, shapes)| old_capo > 0 && fit(&chords, shapes) > fit(&chords, stated));
        let written = if states_sound { under_capo } else { stated }.unwrap_or_else(|| infer_key(&chords));
        let mut plan = Plan {
            source,
            target,
            written,
            stated_offset: if states_sound { -old_capo } else { 0 },
            shift: wishes.transpose,
            asked: None,
            old_capo,
            capo: old_capo,
        };

        let opening = opening_transposition(song);
        if let Some(asked) = read_key(&wishes.key, target) {
            let sounding = written.shifted(written.interval(old_capo + opening));
            let way = sounding.interval_to(asked);
            (plan.shift, plan.asked) = (plan.shift + way.semitones, Some(sounding.shifted(way)));
        }
        plan.capo = match wishes.capo {
            Capo::AsWritten => old_capo,
            Capo::Fret(fret) => i32::from(fret),
            Capo::Easiest => easiest_capo(&chords, plan.shift + opening + old_capo, instrument),
        };
        plan
    }

    /// The spelling of a move from `key`: towards the key that was asked for if it leads there, else the simplest.
    pub fn interval(&self, key: Key, semitones: i32) -> Interval {
        let asked = self.asked.filter(|_| key == self.written).map(|asked| Interval::between(key.tonic, asked.tonic));
        asked
            .filter(|way| (way.semitones - semitones) % 12 == 0)
            .map_or_else(|| key.interval(semitones), |way| Interval { semitones, ..way })
    }
}

fn easiest_capo(chords: &[Chord], semitones: i32, instrument: &Instrument) -> i32 {
    let effort = |fret: i32| -> u32 {
        let of_chord = |chord: &Chord| {
            let mut sound = chord.sound();
            let down = |pitch: u8| (i32::from(pitch) + semitones - fret).rem_euclid(12) as u8;
            (sound.root, sound.bass) = (down(sound.root), sound.bass.map(down));
            if let Some(Voicing::Frets(shape)) = voicing(sound, instrument) { shape.effort() } else { 0 }
        };
        // Each fret higher costs a little, so that a capo must earn its place.
        8 * chords.iter().take(200).map(of_chord).sum::<u32>() + 2 * fret as u32 * chords.len().min(200) as u32
    };
    (0..=7).min_by_key(|&fret| effort(fret)).unwrap_or(0)
}
