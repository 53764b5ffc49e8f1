//! A book for each player: parts, transposing instruments, clefs and chord charts.

use crate::*;

const SCORE: &str = include_str!("../pictures/part-with-rests.abc");
const METER_THREE: char = '\u{e083}';

#[test]
fn a_part_has_its_own_notes_and_what_the_other_voices_say_for_everyone() {
    let printed = print(job("a.abc", SCORE).set("arrange.voices", "2"));
    let page = printed.page();
    assert_eq!(page.heads().iter().map(|head| head.1).collect::<Vec<_>>(), [7, 4, 7]);
    assert!(
        ["96", "A", "B", "1.", "2.", "D", "D.C.", "Cello"].iter().all(|text| page.has(text)) && !page.has("Fiddle")
    );
    assert_eq!(page.glyphs.iter().filter(|glyph| glyph.code == METER_THREE).count(), 1);
}

#[test]
fn a_voice_that_is_not_there_is_named_but_a_lone_tune_is_for_all() {
    let (printed, messages) = print_with_warnings(job("a.abc", SCORE).set("arrange.voices", "horn"));
    assert!(printed.page().has("Fiddle") && messages[0].contains("no voice `horn`") && messages[0].contains("1, 2"));
    assert_eq!(print(job("a.abc", "X:1\nK:C\nCDE|").set("arrange.voices", "horn")).page().heads().len(), 3);
}

#[test]
fn a_transposing_instrument_reads_notes_and_chords_above_the_sounding_key() {
    let written = |pitch: &str| {
        let printed = print(job("a.abc", "X:1\nK:C\n\"C\"C|").set("arrange.key", "D").set("arrange.pitched_in", pitch));
        (
            printed.page().heads()[0].1,
            printed.page().glyphs.iter().rfind(|glyph| glyph.code.is_alphabetic()).unwrap().code,
        )
    };
    assert_eq!([written("B-flat"), written("Eb")], [(0, 'E'), (4, 'B')]);
    let with_capo = job("a.cho", "{t: T}\n{key: G}\n{capo: 3}\n[G]la [C]la").set("diagrams.position", "none");
    assert_eq!(
        body(with_capo.clone().set("arrange.capo", "2").set("arrange.pitched_in", "Bb")),
        "For B♭ instruments  ·  Key C\nC F\nla la"
    );
    assert_eq!(body(with_capo.set("arrange.pitched_in", "Bb")), "For B♭ instruments  ·  Key C\nC F\nla la");
}

#[test]
fn another_clef_takes_the_tune_in_the_octave_that_suits_it() {
    let steps = |clef: &str, music: &str| {
        let printed = print_with_warnings(job("a.abc", &format!("X:1\nK:C\n{music}|")).set("arrange.clef", clef)).0;
        printed.page().heads().iter().map(|head| head.1).collect::<Vec<_>>()
    };
    assert_eq!(steps("alto", "CEG"), [4, 6, 8]);
    assert_eq!(steps("bass", "CEG"), [3, 5, 7]);
}

#[test]
fn a_chart_has_a_chord_in_every_bar_but_the_upbeat_in_rows_of_eight_or_four() {
    let tune = job(
        "a.abc",
        "X:1\nT:T\nM:2/4\nL:1/4\nK:G\nD|\"G\"GG|GG|\"C\"cc|c\"D\"d|dd|\"G\"GG|GG|GG||\"C\"c2|Z2|\"G\"G2|]",
    );
    let chart = tune.set("arrange.chords_only", "true").set("arrange.transpose", "2");
    assert_eq!(body(chart.clone()), "Key A  ·  2/4\nA A D D E E A A A\nD D D A");
    assert_eq!(body(chart.set("page.paper", "a5")), "Key A  ·  2/4\nA A D D E\nE A A A\nD D D A");
}

#[test]
fn a_sheet_gives_its_chords_by_section_and_a_song_without_any_stays_whole() {
    let only = |job: Job| job.set("arrange.chords_only", "true").set("diagrams.position", "none");
    let verses = "<verse name='v1'><lines><chord name='G'/>Light <chord name='C'/>it<br/>now</lines></verse><verse name='v2'><lines>Trim</lines></verse>";
    assert_eq!(body(only(job("a.xml", &openlyrics("", verses)))), "Verse 1\nG C\nVerse 2");
    let (printed, messages) = print_with_warnings(only(job("a.abc", "X:1\nK:C\nCDE|")));
    assert!(printed.page().heads().len() == 3 && messages[0].contains("no chords"));
}

#[test]
fn a_tenor_saxophone_reads_a_bass_staff_a_ninth_up_in_the_treble() {
    let printed = print(job("a.abc", "X:1\nK:C clef=bass\nA,B,CD|").set("arrange.pitched_in", "Bb-tenor"));
    assert_eq!(printed.page().heads().iter().map(|head| head.1).collect::<Vec<_>>(), [4, 5, 6, 7]);
    assert_eq!(printed.page().symbols('\u{e050}').len(), 1);
}

#[test]
fn a_part_has_the_pauses_and_changes_of_pace_of_other_voices() {
    let score = "X:1\nM:4/4\nL:1/4\nK:C\nV:1\nG4|\"^rit.\"A4|\"^dolce\"HB4|G2HG2|]\nV:2\nD4|z4|z4|D4|]";
    let printed = print(job("a.abc", score).set("arrange.voices", "2"));
    assert!(printed.page().has("rit.") && !printed.page().has("dolce"));
    assert_eq!(printed.page().symbols('\u{e4c0}').len(), 2);
}

#[test]
fn a_voice_that_keeps_time_with_the_words_gets_them() {
    let score = "X:1\nL:1/4\nK:C\nV:S\nGABc|\nw:Lord have mer-cy\nV:A\nEF/E/GG|\nV:Cello\nC4|";
    let has_words = |voice: &str| print(job("a.abc", score).set("arrange.voices", voice)).page().has("Lord");
    assert_eq!([has_words("A"), has_words("Cello")], [true, false]);
}

#[test]
fn a_chart_keeps_counts_and_the_place_of_a_stanza_without_chords() {
    let song = sheet("{t: T}\n[G]One [C]two (x2)\nno chords\n\nSecond verse has five words\nand more");
    assert_eq!(body(song.set("arrange.chords_only", "true")), "G C (x2)\nSecond verse has five …");
}

#[test]
fn a_part_has_the_typed_jumps_of_another_voice() {
    let duet = job("a.abc", "X:1\nL:1/4\nK:C\nV:1\nC\"^dolce\"D\"^D.C.\"EF|\nV:2\nCCCC|");
    let text = print(duet.set("arrange.voices", "2")).text();
    assert!(text.contains("D.C.") && !text.contains("dolce"), "{text}");
}
