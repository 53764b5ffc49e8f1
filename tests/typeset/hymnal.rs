//! Songs that run on from page to page, as in a hymnal.

use crate::*;

fn hymn(title: &str, systems: usize) -> String {
    let system = "[V:1] CDEF|GABc|\nw:la la la la la la la la\nw:lo lo lo lo lo lo lo lo\n[V:2] C,D,E,F,|G,A,B,C|\n";
    format!("X:1\nT:{title}\nC:Words: Ann Wood\nL:1/4\nV:1\nV:2 clef=bass\nK:C\n{}\n", system.repeat(systems))
}

fn hymnal(systems: &[usize]) -> Printed {
    let hymns = systems.iter().enumerate().map(|(index, &count)| hymn(&format!("Hymn{index}"), count));
    print(job("a.abc", &hymns.collect::<String>()).style("hymnal"))
}

#[test]
fn hymns_run_over_to_the_facing_page_and_not_round_a_turn() {
    let printed = hymnal(&[4, 5, 3, 3, 5, 6, 2]);
    assert_eq!(printed.pages.len(), 7);
    for (index, page) in printed.pages.iter().enumerate() {
        let first_staff = page.staves()[0].0;
        let starts_hymn =
            page.glyphs.iter().any(|glyph| glyph.size > 20.0 && glyph.code.is_ascii_digit() && glyph.y < first_staff);
        assert!(starts_hymn || index % 2 == 0, "page {} starts in mid-hymn", index + 1);
        assert!(page.staves().iter().all(|(top, bottom)| bottom - top >= 14.99));
    }
}

#[test]
fn the_number_stands_at_the_outer_edge() {
    let printed = hymnal(&[4, 4]);
    let number = |page: usize| printed.pages[page].glyphs.iter().find(|glyph| glyph.size > 20.0).unwrap();
    assert!(number(0).x > 0.8 * printed.pages[0].width && number(1).x < 0.2 * printed.pages[0].width);
}

#[test]
fn words_run_on_through_two_columns_and_break_between_verses() {
    let verse = |number: usize| format!("Start{number}\nsecond\nthird\nEnd{number}\n\n");
    let song = |first: usize| format!("{{t: Song}}\n{}{{ns}}\n", (first..first + 5).map(verse).collect::<String>());
    let printed =
        print(job("a.cho", &[10, 20, 30, 40, 50].map(song).concat()).style("hymnal").set("page.columns", "2"));
    assert_eq!(printed.pages.len(), 2);
    for number in (1..=5).flat_map(|song| (0..5).map(move |verse| 10 * song + verse)) {
        let page = &printed.pages[printed.page_of(&format!("Start{number}"))];
        assert_near(page.at(&format!("Start{number}")).x, page.at(&format!("End{number}")).x);
    }
}

#[test]
fn after_a_turn_the_chorus_is_printed_in_the_place_of_its_cue() {
    let song = "{t: a}\n{soc}\nKeep on\n{eoc}\n\nFirst\n{chorus}\n{new_page}\nSecond\n{chorus}";
    let printed = print(sheet(song).set("page.repeat_chorus", "true"));
    assert!(printed.pages[1].has("Second\nKeep on") && !printed.pages[1].has("Chorus"));
}

#[test]
fn a_page_break_that_was_meant_for_other_paper_leaves_no_hole() {
    let broken = hymn("Lamp", 2).replace("B,C|\n[V:1]", "B,C|\n%%newpage\n[V:1]");
    assert_eq!(print(job("a.abc", &broken).style("hymnal")).pages.len(), 1);
    assert_eq!(print(job("a.abc", &broken).style("hymnal").set("song.formatting", "true")).pages.len(), 2);
}
