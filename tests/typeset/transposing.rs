//! Every chord moves, wherever it stands, and nothing else does.

use broadside::Job;

use crate::*;

fn up(text: &str) -> Job {
    sheet(&format!("{{t: x}}\n{text}")).set("arrange.transpose", "2")
}

#[test]
fn chords_in_comments_labels_and_subtitles_move() {
    let song = "{st: Ends on F}\n{c: Vamp: C F G7}\n{sov: Opening [C] [Am]}\n[C]Over the hill\n{eov}";
    assert_eq!(body(up(song)), "Ends on G\nVamp: D G A7\nOpening D Bm\nD\nOver the hill");
}

#[test]
fn words_in_brackets_stay_and_chords_keep_their_remarks() {
    let song = "[Go to B]Over hills and dales [Part A]and far beyond them [F hold]all [*C]day";
    assert_eq!(body(up(song)), "Go to B Part A G hold C\nOver hills and dales and far beyond them all day");
}

#[test]
fn a_misspelt_chord_moves_by_its_root() {
    assert_eq!(body(up("[Cmjaj7]Over the [am]hill")), "Dmjaj7 bm\nOver the hill");
}

#[test]
fn what_looks_like_a_chord_and_stays_is_reported_with_its_line() {
    let song = "[C]Over the hill\nsome say Fm6 is nicer\n{c: C6 = 5757}";
    let (printed, warnings) = print_with_warnings(up(song));
    assert!(printed.page().has("some say Fm6 is nicer\nC6 = 5757"));
    assert!(warnings[0].starts_with("song.cho:3:1: warning: `Fm6` looks like a chord"), "{warnings:?}");
    assert!(warnings[1].starts_with("song.cho:4:1: warning: `C6` looks like a chord"), "{warnings:?}");
    assert_eq!(print_with_warnings(sheet(song)).1, [""; 0]);
    assert!(checked(sheet(song)).contains(&"2: `Fm6` is taken for words, and would not be transposed".into()));
}

#[test]
fn chords_over_tablature_move_and_its_frets_are_said_to_stay() {
    let (printed, warnings) =
        print_with_warnings(up("{sot}\nRiff: F     C (twice)\nA|--0-----3--|\nE|--1-----0--|\n{eot}"));
    assert!(printed.page().has("Riff: G     D (twice)\nA|--0-----3--|\nE|--1-----0--|"), "{}", printed.text());
    assert!(warnings.len() == 1 && warnings[0].starts_with("song.cho:4:1: warning: the frets"), "{warnings:?}");
}

#[test]
fn chords_move_in_the_remarks_of_other_formats() {
    let xml =
        openlyrics("", "<verse name='v1'><lines><comment>Start with C F G7</comment>Over the hill</lines></verse>");
    assert!(print(job("a.xml", &xml).set("arrange.transpose", "2")).page().has("Start with D G A7"));
    let tune = job("a.abc", "X:1\nK:C\n\"C hold\"C4 \"Go to B\"E4|]").set("arrange.transpose", "2");
    let printed = print(tune);
    assert!(printed.page().has("D hold") && printed.page().has("Go to B"));
}
