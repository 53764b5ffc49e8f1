//! Tablature and fingerings, read back from the page and turned into pitches again.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::reader::{Glyph, Page};
use crate::*;

const LETTERS: &str = "CDEFGAB";
const SEMITONES: [i32; 7] = [0, 2, 4, 5, 7, 9, 11];
/// Each with the letters that it sharpens or flattens.
const KEYS: [(&str, &str, i32); 5] =
    [("C", "", 0), ("D", "FC", 1), ("E", "FCGD", 1), ("Gm", "BE", -1), ("Ador", "F", 1)];
/// As MIDI numbers of written notes, from the bottom line up.
const TUNINGS: [(&str, &[i32]); 5] = [
    ("mandolin", &[55, 62, 69, 76]),
    ("tenor-banjo", &[55, 62, 69, 76]),
    ("guitar", &[52, 57, 62, 67, 71, 76]),
    ("ukulele", &[67, 60, 64, 69]),
    ("D2 A2 D3 G3 A3 D4", &[50, 57, 62, 67, 69, 74]),
];

fn tune(key: &str, music: &str, tab: &str) -> Job {
    job("a.abc", &format!("X:1\nL:1/4\nK:{key}\n{music}|\n")).set("arrange.tab", tab).set("fingering.colour", "#0000ff")
}

/// Bars of four notes from the E over middle C up, and the MIDI number of each by the rules of ABC.
fn melody((_, altered, by): (&str, &str, i32), notes: &[(usize, Option<i32>)]) -> (String, Vec<i32>) {
    let mut music = String::new();
    let mut pitches = Vec::new();
    for bar in notes.chunks(4) {
        let mut alters: Vec<i32> =
            LETTERS.chars().map(|letter| if altered.contains(letter) { by } else { 0 }).collect();
        for &(step, accidental) in bar {
            alters[step % 7] = accidental.unwrap_or(alters[step % 7]);
            music += accidental.map_or("", |alter| ["_", "=", "^"][(alter + 1) as usize]);
            music += &"CDEFGABcdefgab"[step..=step];
            pitches.push(60 + 12 * (step / 7) as i32 + SEMITONES[step % 7] + alters[step % 7]);
        }
        music += "|";
    }
    (music, pitches)
}

fn melodies() -> impl Strategy<Value = (&'static str, String, Vec<i32>)> {
    let notes = prop::collection::vec((2..13usize, prop::option::weighted(0.3, -1..=1)), 1..12);
    (select(&KEYS[..]), notes).prop_map(|(key, notes)| {
        let (music, pitches) = melody(key, &notes);
        (key.0, music, pitches)
    })
}

/// The texts of the fingerings, each with its first glyph.
fn figures(page: &Page) -> Vec<(String, &Glyph)> {
    let glyphs: Vec<&Glyph> =
        page.glyphs.iter().filter(|glyph| glyph.colour == [0, 0, 255] && glyph.size > 8.0).collect();
    let words = glyphs.chunk_by(|a, b| a.y == b.y && (a.x + a.width - b.x).abs() < 0.8);
    words.map(|word| (word.iter().map(|glyph| glyph.code).collect(), word[0])).collect()
}

/// String, from the bottom, and fret. The names of the strings, in smaller type, show where they lie.
fn stops(page: &Page) -> Vec<(usize, String)> {
    let names: Vec<&Glyph> = page
        .glyphs
        .iter()
        .filter(|glyph| glyph.colour == [0, 0, 255] && glyph.size < 8.0 && glyph.code.is_alphabetic())
        .collect();
    let string = |glyph: &Glyph| names.iter().position(|name| (name.y - glyph.y).abs() < 2.0).unwrap();
    figures(page).into_iter().map(|(text, glyph)| (string(glyph), text)).collect()
}

/// What a whistle in D sounds, by the holes that are closed from the top and what follows them.
fn whistled(page: &Page) -> Vec<i32> {
    const SCALE: [i32; 7] = [73, 71, 69, 67, 66, 64, 62];
    let signs = page.glyphs.iter().filter_map(|glyph| match glyph.code {
        '\u{e5f4}' => Some((glyph, 'X')),
        '\u{e5f6}' => Some((glyph, 'H')),
        '\u{e5f9}' => Some((glyph, 'O')),
        '+' => Some((glyph, '+')),
        _ => None,
    });
    let signs: Vec<(&Glyph, char)> = signs.collect();
    let sound = |column: &[(&Glyph, char)]| {
        let holes: String = column.iter().map(|sign| sign.1).collect();
        let first_octave = match &holes[..6] {
            "OXXXXX" => 62,
            "OXXOOO" => 72,
            plain => SCALE[plain.find(|hole| hole != 'X').unwrap_or(6)] - i32::from(plain.contains('H')),
        };
        first_octave + 12 * holes.matches('+').count() as i32
    };
    signs.chunk_by(|a, b| (a.0.x - b.0.x).abs() < 2.0).map(sound).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(17), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn string_and_fret_give_the_written_pitch((key, music, pitches) in melodies(), (name, open) in select(&TUNINGS[..]), capo in 0..3i32, up in 0..4i32, alone: bool) {
        let job = tune(key, &music, name).set("arrange.capo", capo.to_string()).set("arrange.transpose", up.to_string());
        let printed = print(job.set("arrange.tab_only", alone.to_string()));
        let played: Vec<i32> = stops(printed.page()).iter().map(|(string, fret)| open[*string] + capo + fret.parse::<i32>().unwrap() - up).collect();
        prop_assert_eq!(played, pitches);
    }

    #[test]
    fn holes_give_the_written_pitch((key, music, pitches) in melodies(), (name, below_d) in select(&[("whistle", 0), ("whistle-c", 2), ("whistle-bb", 4)][..])) {
        let played: Vec<i32> = whistled(print(tune(key, &music, name)).page()).iter().map(|pitch| pitch - below_d).collect();
        prop_assert_eq!(played, pitches);
    }

    #[test]
    fn fingers_and_names_give_the_written_pitch((key, music, pitches) in melodies()) {
        let stopped = |label: &str| {
            let finger = [0, 2, 4, 5, 7][usize::from(label.as_bytes()[label.len() - 1] - b'0')];
            55 + 7 * "GDAE".find(&label[..1]).unwrap() as i32 + finger + i32::from(label.contains('↑')) - i32::from(label.contains('↓'))
        };
        let fiddled: Vec<i32> = figures(print(tune(key, &music, "fiddle")).page()).iter().map(|figure| stopped(&figure.0)).collect();
        prop_assert_eq!(&fiddled, &pitches);
        let mut named = Vec::new();
        for glyph in print(tune(key, &music, "names")).page().glyphs.iter().filter(|glyph| glyph.colour == [0, 0, 255]) {
            match LETTERS.find(glyph.code) {
                Some(letter) => named.push(SEMITONES[letter]),
                None => *named.last_mut().unwrap() += if glyph.code == '♯' { 1 } else { -1 },
            }
        }
        prop_assert!(named.len() == pitches.len() && named.iter().zip(&pitches).all(|(name, pitch)| (pitch - name) % 12 == 0));
    }
}

#[test]
fn chords_and_two_voices_take_a_string_for_each_note_and_a_tie_keeps_its_fret() {
    let frets = |music: &str| {
        stops(print(tune("C", music, "mandolin")).page())
            .iter()
            .map(|(string, fret)| format!("{string}:{fret}"))
            .collect::<Vec<_>>()
    };
    assert_eq!(frets("[G,DBg]"), ["3:3", "2:2", "1:0", "0:0"]);
    assert_eq!(frets("B & A"), ["2:2", "1:7"]);
    assert_eq!(frets("c-c"), ["2:3", "2:(3)"]);
}

#[test]
fn a_tune_that_fits_an_octave_away_is_moved_with_a_note() {
    let (printed, messages) = print_with_warnings(tune("G", "G,A,B,D", "whistle"));
    assert_eq!(whistled(printed.page()), [67, 69, 71, 74]);
    assert!(messages.len() == 1 && messages[0].contains("note: the tune is printed an octave higher"), "{messages:?}");
}

#[test]
fn a_note_out_of_range_is_marked_and_named() {
    for (tab, music, name) in [("whistle", "A,Db", "A3"), ("mandolin", "F,Ge'", "F3")] {
        let (printed, messages) = print_with_warnings(tune("C", music, tab));
        assert_eq!(figures(printed.page())[0].0, name[..1]);
        assert!(messages[0].starts_with("a.abc:4:1: warning") && messages[0].contains(name), "{messages:?}");
    }
    assert!(refusal(tune("C", "C", "mandoline")).contains("did you mean `mandolin`"));
}

#[test]
fn a_bass_staff_keeps_its_notes_and_is_fingered_as_it_sounds() {
    let printed = print(tune("C clef=bass", "A,,D,", "guitar"));
    assert_eq!(stops(printed.page()), [(1, "0".into()), (2, "0".into())]);
    let plain = print(tune("C clef=bass", "A,,D,", "none"));
    assert_near(printed.page().symbols('\u{e0a4}')[0].y, plain.page().symbols('\u{e0a4}')[0].y);
}

#[test]
fn a_ukulele_plays_a_scale_on_its_first_string_and_keeps_the_top_of_a_chord() {
    let frets = |music: &str| stops(print_with_warnings(tune("D", music, "ukulele")).0.page());
    assert_eq!(frets("fABcdABcd")[5..], ["0", "2", "4", "5"].map(|fret| (3, fret.to_owned())));
    assert!(frets("D[DAf]D").contains(&(3, "9".into())));
}

#[test]
fn a_whistle_in_another_key_than_d_is_named() {
    assert!(print(tune("Bb", "Bcd", "whistle-bb")).page().has("Whistle in B♭"));
    assert!(!print(tune("D", "DEF", "whistle")).page().has("Whistle"));
}

#[test]
fn diagrams_are_for_the_instrument_of_the_tablature() {
    let pdf = |instrument: &str| {
        let tune = tune("C", "\"C\"c", "ukulele").set("diagrams.position", "end");
        tune.set("arrange.instrument", instrument).pdf().unwrap().bytes().to_vec()
    };
    assert!(pdf("auto") == pdf("ukulele") && pdf("auto") != pdf("guitar"));
}
