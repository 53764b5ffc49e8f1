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

#[test]
fn the_heading_names_the_sounding_key_and_the_shapes() {
    let with_capo = "{t: x}\n{key: G}\n{capo: 3}\n[G]Over [C]the [D]hill";
    let sounding = "{t: x}\n{key: Bb}\n[Bb]Over [Eb]the [F]hill";
    let expected = "Key B♭  ·  Capo 3 (G shapes)\nG C D\nOver the hill";
    assert_eq!(body(sheet(with_capo)), expected);
    assert_eq!(body(sheet(&with_capo.replace("key: G", "key: Bb"))), expected);
    assert_eq!(body(sheet(sounding).set("arrange.capo", "3")), expected);
    assert_eq!(body(sheet(with_capo).set("arrange.notation", "nashville")), "Key B♭  ·  Capo 3\n1 4 5\nOver the hill");
}

#[test]
fn a_guessed_key_is_said_only_when_the_result_depends_on_it() {
    let song = "{t: x}\n[A]Over [G]the [D]long [A]hill";
    let (printed, notes) = print_with_warnings(sheet(song).set("arrange.key", "C"));
    assert!(printed.page().has("Key C\nC B♭ F C"));
    assert!(notes.len() == 1 && notes[0].contains("note: ") && notes[0].contains("guessed from the chords as `A`"));
    assert_eq!(print_with_warnings(sheet(song).set("arrange.transpose", "3")).1, [""; 0]);
}

#[test]
fn a_stated_key_that_the_chords_contradict_is_reported_and_overruled() {
    let song = sheet("{t: x}\n{key: G}\n[Eb]Over [Ab]the [Bb7]long [Eb]hill").set("arrange.key", "C");
    let (printed, warnings) = print_with_warnings(song);
    assert!(printed.page().has("Key C\nC F G7 C"));
    assert!(warnings[0].contains("warning: the chords are in `E♭`, not in the stated `G`"));
}

#[test]
fn a_capo_in_a_remark_is_reported_when_a_key_is_asked_for() {
    let song = "{t: x}\n{key: C}\n{c: Tom plays it with capo 4}\n[C]Over";
    assert!(
        print_with_warnings(sheet(song).set("arrange.key", "D")).1[0].starts_with("song.cho:3:1: warning: the capo in")
    );
}

#[test]
fn a_chorus_recalled_in_a_new_key_is_written_out_once() {
    for change in ["{transpose: 2}", "{key: D}"] {
        let text = body(sheet(&format!(
            "{{t: x}}\n{{key: C}}\n{{soc}}\n[C]Up [F]hill\n{{eoc}}\n{{chorus}}\n{change}\n{{chorus}}\n{{chorus}}"
        )));
        assert_eq!(text.replace("Key D\n", ""), "Key C\nC F\nUp hill\nChorus\nChorus\nD G\nUp hill\nChorus");
    }
    assert!(
        print_with_warnings(sheet("[C]Up\n{chorus}")).1[0].starts_with("song.cho:2:1: warning: there is no chorus")
    );
}

#[test]
fn changes_of_time_tempo_key_and_capo_are_printed_where_they_stand() {
    let song = "{t: x}\n{key: C}\n{time: 4/4}\n[C]Walk\n{time: 6/8}\n{tempo: 96}\n[C]Skip\n{capo: 2}\n[C]Run";
    assert_eq!(body(sheet(song)), "Key C  ·  4/4\nC\nWalk\n6/8  ·  ♩ = 96\nC\nSkip\nCapo 2\nC\nRun");
    assert!(body(sheet(song).set("arrange.capo", "0")).ends_with("Skip\nKey D\nD\nRun"));
}

#[test]
fn substituted_keys_and_bracketed_diagrams_follow_the_song() {
    let song = "{key: C}\n{capo: 1}\n{sov: Part in %{key.print}}\n{c: Sounds %{key.sound}, no. %{songindex}, %{tuning}}\n{chord: [Em]}\n[C]Up\n{eov}";
    let text = body(up(song).set("arrange.instrument", "ukulele"));
    assert!(text.contains("Part in D\nSounds E♭, no. 1, G4 C4 E4 A4\nF♯m\n"), "{text}");
    assert!(
        print_with_warnings(up("{chord: Em}\n[C]Up")).1[0].starts_with("song.cho:2:1: warning: the diagram of `Em`")
    );
}

#[test]
fn a_chord_that_lacks_a_bracket_moves_and_is_reported() {
    let (printed, warnings) =
        print_with_warnings(up("[C]Over [F the [G}hill and [Dm [E]down [[C-hold]]we go\n[C]A dale Am] too"));
    assert!(printed.page().has("D A F♯ D-hold\nOver [G the hill and [Em down"), "{}", printed.text());
    assert!(printed.page().has("A dale Bm] too"));
    assert_eq!(warnings.len(), 4);
    assert!(warnings[0].starts_with("song.cho:2:9: warning: a bracket is left open before the chord `F`"));
}

#[test]
fn chords_repeated_as_words_and_a_key_in_the_title_move() {
    let song = sheet("{t: Hill [C]}\n[F]G [G]C[C]").set("arrange.transpose", "2");
    assert_eq!(print(song).text(), "Hill [D]\nG A D\nA D");
}

#[test]
fn misspelt_chords_move_on_bare_rows_too() {
    assert_eq!(
        body(up("G     Cmjaj7    Dm7add    Amin\nOver the hills and the dales and away")).lines().next(),
        Some("A Dmjaj7 Em7add Bmin")
    );
}

#[test]
fn sung_lines_and_strums_that_look_like_rows_stay() {
    let kept = |song: &str, line: &str| assert!(print_with_warnings(up(song)).0.page().has(line), "{song}");
    kept("G     C\nC, C rider", "C, C rider");
    kept("[G]Over the hill\n\nStrum:\nD  D  D  D", "D  D  D  D");
    kept("FA    DO\nSI LA\nSOL    DO\nluna bella", "SI LA");
}

#[test]
fn rows_in_other_note_names_than_the_song_are_reported() {
    let (_, warnings) = print_with_warnings(up("G    C\nOver the hill\nG    D\nand away\nSOL     RE\nluna bella"));
    assert!(warnings[0].starts_with("song.cho:6:1: warning: these chords are in other note names"), "{warnings:?}");
}

#[test]
fn small_minors_show_that_b_is_the_german_one() {
    let printed = print_with_warnings(up("[F]Over [B]the [C7]hill [d]and [F]dale")).0;
    assert!(printed.page().has("G C D7 e G"), "{}", printed.text());
}

#[test]
fn a_minor_key_gives_a_major_song_its_relative_with_a_note() {
    let (printed, messages) = print_with_warnings(sheet("{t: T}\n{key: C}\n[C]a [G]b").set("arrange.key", "Bm"));
    assert!(printed.page().has("Key D") && messages[0].contains("`Bm` puts it in D"), "{messages:?}");
}
