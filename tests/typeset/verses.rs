//! Choosing and numbering verses, and the words edition.

use crate::*;

const HYMN: &str = "X:1\nT:Lamp\nL:1/4\nK:C\nCDEF|GABc|cBAG|FEDC|\n\
    w:Light the lamp and keep it burn-ing, Set it high up-on the hill;\n\
    w:Trim the wick, for night is turn-ing, Keep the flame a-liv-ing still;\n\
    w:Pour the oil and wait for morn-ing, Let the wea-ry drink their fill;\n\
    CDEF|GABc|]\nw:Shine, O shine, thou lit-tle can-dle.\n\
    W:4. When the day at last is dawn-ing, Let the lamp be burning still;\n";

const SHEET: &str = "{t: Oil}\n{sov: Verse 1}\nfirst\n{eov}\n{soc}\nagain\n{eoc}\n{sov: Verse 2}\nsecond\n{eov}\n{chorus}\n\
    {sob: Bridge}\nacross\n{eob}\n{sov: Verse 3}\nthird\n{eov}\n{chorus}";

fn words(job: Job) -> String {
    body(job.set("arrange.lyrics_only", "true"))
}

#[test]
fn the_chorus_comes_along_and_verses_keep_their_numbers() {
    assert_eq!(body(sheet(SHEET).set("arrange.verses", "2,3")), "2. second\nagain\n3. third\nChorus");
    assert_eq!(body(sheet(SHEET).set("arrange.verses", "c,3,b1,c")), "again\n3. third\nBridge\nacross\nChorus");
}

#[test]
fn verses_of_openlyrics_are_chosen_with_all_their_parts() {
    let verse = |name: &str| format!("<verse name='{name}'><lines>{name} words</lines></verse>");
    let song = openlyrics("", &["v1", "c", "v2a", "v2b", "v3"].map(verse).concat());
    assert_eq!(body(job("a.xml", &song).set("arrange.verses", "2")), "2. v2a words\nv2b words\nChorus\nc words");
}

#[test]
fn a_verse_that_is_not_there_is_named_with_those_that_are() {
    let (printed, warnings) = print_with_warnings(sheet(SHEET).set("arrange.verses", "1,7"));
    assert!(printed.page().has("first") && !printed.page().has("second"));
    assert!(warnings[0].contains("no verse `7`") && warnings[0].contains("it has 1, c1, 2, b1, 3"), "{warnings:?}");
}

#[test]
fn chosen_verses_of_a_tune_keep_their_notes_numbers_and_refrain() {
    let printed = print(job("a.abc", HYMN).set("arrange.verses", "2,4"));
    let page = printed.page();
    assert!(page.has("2. Trim") && page.has("Shine,") && page.has("4. When"), "{}", page.text());
    assert!(!page.has("Light") && !page.has("Pour"));
    assert!(page.at("Trim").y - page.staves()[0].1 < 25.0);
}

#[test]
fn a_tune_becomes_verses_and_refrain_in_lines() {
    let expected = "1. Light the lamp and keep it burning,\nSet it high upon the hill;\nChorus\nShine, O shine, thou little candle.\n\
        2. Trim the wick, for night is turning,\nKeep the flame aliving still;\nChorus\n\
        3. Pour the oil and wait for morning,\nLet the weary drink their fill;\nChorus\n\
        4. When the day at last is dawn-ing,\nLet the lamp be burning still;\nChorus";
    assert_eq!(words(job("a.abc", HYMN)), expected);
}

#[test]
fn words_that_all_verses_share_stand_in_each() {
    let tune = "X:1\nT:a\nL:1/4\nK:C\nCDEF|GABc|CDEF|]\nw:1.~Light the lamp, all, al-le-lu-ia, now and al-ways\nw:2.~Trim the wick, all, * * * * then and ev-er";
    assert_eq!(
        words(job("a.abc", tune)).replace('\n', " "),
        "1. Light the lamp, all, alleluia, now and always 2. Trim the wick, all, alleluia, then and ever"
    );
}

#[test]
fn two_rows_under_a_repeat_are_one_verse() {
    let tune = "X:1\nT:a\nL:1/4\nK:C\n|:CDEF:|\nw:1.~a b c d\nw:e f g h\nw:2.~k l m n\nw:o p q r\nGA|]\nw:i j\nw:s t";
    assert_eq!(words(job("a.abc", tune)).replace('\n', " "), "1. a b c d e f g h i j 2. k l m n o p q r s t");
}

#[test]
fn a_words_edition_has_no_trace_of_the_chords() {
    let song = "{t: a}\nKeep it glow - [G]ing, a-[C]  light for ev--[D]--er___[G]_\nwell-[C]known - [D]and true\n{c: Capo 3}\n{c: Twice, ending on [G]}\n\nIntro:\n[G] [C] x2";
    assert_eq!(words(sheet(song)), "Keep it glowing, alight for ever\nwell-known - and true\nTwice");
}

#[test]
fn a_hymnal_numbers_verses_one_way_whatever_their_format() {
    let hymnal = |job: Job| print(job.style("hymnal")).text();
    assert!(hymnal(sheet(SHEET)).contains("1. first\nagain\n2. second"));
    assert!(hymnal(sheet("{t: a}\nfirst\n\nagain\n\nsecond\n\nagain")).contains("1. first\nagain\n2. second\nagain"));
    assert!(hymnal(sheet("{t: a}\n1) first\n2) second")).contains("1. first\n2. second"));
    assert!(hymnal(job("a.abc", HYMN)).contains("3. Pour"));
}

#[test]
fn first_lines_end_where_the_line_does() {
    let printed = print(
        job("a.abc", HYMN).text("b.cho", "{t: b}\nGlow - [G]ing bright,\nmore").set("book.indexes", "first-lines"),
    );
    let index = printed.pages.last().unwrap();
    assert!(index.has("Light the lamp and keep it burning") && index.has("Glowing bright") && !index.has("Set"));
}

#[test]
fn a_melody_edition_keeps_the_top_voice_with_the_words_and_chords_of_the_others() {
    let score = "X:1\nT:a\nL:1/4\n%%score (S A) B\nK:C\nV:S\n[Gc]2 d e|]\nV:A\nE2 F G|]\nw:Light the lamp\nV:B clef=bass\n\"C\"C, \"Am\"A,, \"G\"G,,2|]";
    let printed = print(job("a.abc", score).set("arrange.melody_only", "true"));
    let page = printed.page();
    assert_eq!(page.staves().len(), 1);
    assert_eq!(page.heads().iter().map(|head| head.1).collect::<Vec<_>>(), [5, 6, 7]);
    assert!(page.has("Light the lamp") && page.at("C").x < page.at("Am").x && page.at("Am").x < page.at("G").x);
}

#[test]
fn an_overlay_takes_no_syllable_that_the_main_voice_has_a_note_for() {
    assert_eq!(words(job("a.abc", "X:1\nT:a\nL:1/4\nK:C\ncd & E2|ef|\nw:one two three four")), "one two three four");
}

#[test]
fn an_unnumbered_row_serves_the_verses_that_have_none() {
    let tune = "X:1\nT:a\nL:1/4\nK:C\nCD|\nw:1.~a b\nw:2.~c d\nw:3.~e f\nEF|]\nw:all sing\nw:3.~the last";
    assert_eq!(words(job("a.abc", tune)).replace('\n', " "), "1. a b all sing 2. c d all sing 3. e f the last");
}

#[test]
fn a_words_edition_has_no_beats_or_strumming() {
    let song = "{t: a}\nStrum: D DU\n\n{c: Instrumental over the verse}\n[G]Real words /// here ///\n|/ / / /|";
    assert_eq!(words(sheet(song)), "Real words here");
}
