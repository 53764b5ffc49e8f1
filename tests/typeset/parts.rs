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
