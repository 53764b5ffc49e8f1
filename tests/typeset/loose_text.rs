//! Songs typed without braces and brackets: rows of chords, headers, labels and tablature.

use crate::*;

fn moved(text: &str) -> String {
    body(sheet(text).set("arrange.transpose", "2"))
}

#[test]
fn rows_of_chords_move_whatever_signs_and_remarks_they_hold() {
    for (row, expected) in [
        ("|C  .  | F  G|", "| D . | G A |"),
        ("C     F     (hold it here)", "D G (hold it here)"),
        ("C-F-G   Am", "D-G-A Bm"),
        ("C/// F///", "D/// G///"),
        ("C   (F  G)", "D (G A)"),
        ("Outro C F Am G", "Outro\nD G Bm A"),
        ("N.C.   Fmaj7", "N.C. Gmaj7"),
        ("C↓ F↓  D DU UDU", "D↓ G↓ D DU UDU"),
        ("||: C . | [F/C] . :|| slower", "||: D . | G/D . :|| slower"),
        ("C F G C [x2]", "D G A D x2"),
    ] {
        assert_eq!(moved(&format!("{{t: x}}\n{row}\n[C]Sung")), format!("{expected}\nD\nSung"));
    }
}

#[test]
fn a_row_goes_over_its_words_and_words_like_chords_stay() {
    let printed = print(
        sheet("Hill\n\nC        F  (softly)\nOver the hill we go\n\nA day is long\nAm I late")
            .set("arrange.transpose", "2"),
    );
    assert_eq!(printed.text(), "Hill\nD G (softly)\nOver the hill we go\nA day is long\nAm I late");
    assert_near(printed.page().at("G").x, printed.page().at("hill").x);
}

#[test]
fn rows_in_do_re_mi_are_chords() {
    assert_eq!(
        moved("Colle\n\nDo       Sol7   La-\nSopra il colle andiamo\nLa la la"),
        "Re La7 Si-\nSopra il colle andiamo\nLa la la"
    );
}

#[test]
fn an_empty_or_unknown_header_does_not_end_the_headers() {
    let song = "Title: Hill\nArtist:\nReading: Luke 2\nKey: [D]\nTime: 3/4\n\n[D]Over the hill";
    assert_eq!(body(sheet(song)), "Key D  ·  3/4\nReading: Luke 2\nD\nOver the hill");
}

#[test]
fn sung_lines_that_look_like_headers_are_printed() {
    let lines = "Theme: of all my days\nBook: Closed\nTime: will tell";
    assert_eq!(body(sheet(&format!("{{t: x}}\n{lines}\nKey: G\n[G]end"))), format!("Key G\n{lines}\nG\nend"));
    assert!(print(sheet(&format!("Title: x\n{lines}\n[G]end"))).page().has("Theme: of all my days"));
}

#[test]
fn a_line_or_comment_that_gives_the_capo_is_the_songs_capo() {
    for line in ["Capo 2", "(capo on 2nd fret)", "{comment: Capo II}"] {
        let song = sheet(&format!("Hill\n\n{line}\n\n{{key: C}}\n[C]Over the [G]hill")).set("arrange.capo", "0");
        assert_eq!(body(song), "Key D\nD A\nOver the hill");
    }
}

#[test]
fn a_page_from_a_chord_site_reads_like_a_song() {
    let page = "Hill Chords by The Walkers\nLevel: easy\nKey: C\n\n[Verse]\n[tab][ch]C[/ch]        [ch]F[/ch]\nOver the hill [x2][/tab]\n\n\
        [Fiddle Solo]\nC F\n[Chorus]\nF        C\n\nDown the dale";
    let printed = print(sheet(page));
    let expected = "Hill\nKey C The Walkers\nLevel: easy\nVerse\nC F\nOver the hill [x2]\nFiddle Solo\nC F\nChorus\nF C\nDown the dale";
    assert_eq!(printed.text(), expected);
    assert_eq!(printed.page().at("Fiddle").colour, printed.page().at("Verse").colour);
    assert_near(printed.page().symbols('F')[0].x, printed.page().at("hill").x);
}

#[test]
fn tablature_needs_no_bar_lines() {
    let printed = print(sheet("{t: x}\nA-----0-----2---\nE---------------\nC--------G--------D"));
    assert!(printed.page().at("A-").font.contains("Mono") && printed.page().at("E-").font.contains("Mono"));
    assert_ne!(printed.page().at("G").colour, [0; 3]);
}

#[test]
fn check_lists_each_guess_and_a_normal_run_none() {
    let song = "Over the hill\nand far away\n\nChorus:\nC     F\nTom he was";
    assert_eq!(print_with_warnings(sheet(song)).1, [""; 0]);
    assert_eq!(
        checked(sheet(song)),
        [
            "1: `Over the hill` is taken for the song's title",
            "2: `and far away` is taken for the song's artist",
            "4: `Chorus` is taken for the label of a section",
            "5: `C     F` is taken for a row of chords",
        ]
    );
}

#[test]
fn a_songselect_text_header_is_read() {
    let song = "Lamp\nWords and Music by Ann Wood\nKey - G | Tempo - 72 | Time - 4/4\n\nVERSE 1\nG    C\nOver the hill";
    let printed = print(sheet(song).set("arrange.key", "A"));
    assert!(printed.text().starts_with("Lamp\n"), "{}", printed.text());
    assert!(printed.page().has("Key A") && printed.page().has("Ann Wood") && printed.page().has("A D\nOver"));
}

#[test]
fn a_header_that_is_printed_is_not_said_to_be_unprinted() {
    let notes = checked(sheet("Lamp\nAnn Wood\nKey: G\nRestrictions: none\n\n[G]Over the hill"));
    assert!(!notes.iter().any(|note| note.contains("not printed")), "{notes:?}");
}

#[test]
fn a_chorus_may_open_and_close_on_one_line() {
    assert_eq!(body(sheet("{t: x}\n{soc} [G]Over the hill {eoc}")), "G\nOver the hill");
}

#[test]
fn text_that_a_directive_or_a_hash_swallows_is_named() {
    let (_, warnings) =
        print_with_warnings(sheet("{t: x}\n{sov}\n[G]Over\n#1 hill\n{eov: softly}\n{np: turn}\n[C]away"));
    let lines: Vec<&str> = warnings.iter().map(|warning| &warning[..11]).collect();
    assert_eq!(lines, ["song.cho:4:", "song.cho:5:", "song.cho:6:"], "{warnings:?}");
}

#[test]
fn a_doubt_in_a_text_block_is_reported_at_its_own_line() {
    let song = "{t: x}\n[G]Over\n{start_of_textblock}\nfirst\nsome like Fm6 here\n{end_of_textblock}";
    let (_, warnings) = print_with_warnings(sheet(song).set("arrange.transpose", "2"));
    assert!(warnings[0].starts_with("song.cho:5:"), "{warnings:?}");
}
