//! Where a chord sheet breaks into rows, columns and pages.

use crate::*;

/// A stanza whose lines are too long for two columns, each starting with its name and number.
fn stanza(name: &str, lines: usize) -> String {
    let line =
        |number: usize| format!("[G]{name}{number} is a line that is much too long to stand in one of two columns\n");
    (1..=lines).map(line).collect::<String>() + "\n"
}

#[test]
fn a_stanza_too_long_for_the_rest_of_the_page_is_divided() {
    let printed = print(sheet(&format!("{{t: x}}\n{}{}{}", stanza("a", 4), stanza("b", 25), stanza("c", 12))));
    assert_eq!([printed.page_of("b2 "), printed.page_of("b24 "), printed.page_of("b25 ")], [0, 1, 1]);
}

#[test]
fn no_label_or_remark_ends_a_page() {
    for label in ["Outro:\n\n", "{c: Softly now}\n\n", "And the last time round:\n\n", "{time: 3/4}\n\n"] {
        let printed = print(sheet(&format!("{{t: x}}\n{}{label}{}", stanza("a", 20), stanza("b", 12))));
        assert!(printed.pages[0].text().ends_with("columns\n1"), "{}", printed.pages[0].text());
    }
}

#[test]
fn a_row_of_bars_wraps_evenly_at_bar_lines() {
    let row = "|: C . . . | Am . . . | F . . . | G . . . :| x2";
    let text = body(sheet(&format!("{{t: x}}\n{row}")).set("page.paper", "a6"));
    assert_eq!(text, "|: C . . . | Am . . . |\n| F . . . | G . . . :| x2");
    let bracketed = body(sheet(&format!("{{t: x}}\n{}|", "| [Cmaj7] / [Am7] / ".repeat(6))).set("page.paper", "a6"));
    assert!(bracketed.lines().count() > 1 && bracketed.lines().all(|row| row.starts_with("| C") && row.ends_with('|')));
}

#[test]
fn columns_act_from_where_they_stand() {
    let song = format!("{{t: x}}\n{}{{columns: 2}}\nleft\n\nright\n{{columns: 1}}\n{}", stanza("a", 1), stanza("b", 1));
    let printed = print(sheet(&song));
    let page = printed.page();
    assert!(page.has("a1 is a line that is much too long to stand in one of two columns\n"));
    assert!(page.has("b1 is a line that is much too long to stand in one of two columns"));
    assert_near(page.at("left").y, page.at("right").y);
    assert!(page.at("a1").y < page.at("left").y && page.at("left").y < page.at("b1").y);
}

#[test]
fn columns_that_start_low_on_a_page_go_on_over_the_next() {
    let short: String = (1..=40).map(|number| format!("v{number}a\nv{number}b\n\n")).collect();
    let printed = print(sheet(&format!("{{t: x}}\n{}{}{{columns: 2}}\n{short}", stanza("a", 20), stanza("b", 20))));
    assert_eq!([printed.page_of("b20 "), printed.page_of("v1a"), printed.page_of("v40b")], [1, 1, 2]);
    assert!(printed.pages.iter().flat_map(|page| &page.glyphs).all(|glyph| glyph.y < 820.0));
}

#[test]
fn a_song_that_spills_by_a_few_lines_is_tightened() {
    let size = |stanzas: usize, tighten: &str| {
        let printed =
            print(sheet(&format!("{{t: x}}\n{}", stanza("a", 2).repeat(stanzas))).set("song.tighten", tighten));
        (printed.pages.len(), printed.pages[0].at("a1").size)
    };
    assert_eq!(size(12, "0.1"), (1, 12.0));
    assert!(matches!(size(13, "0.1"), (1, 10.8..12.0)));
    assert_eq!([size(13, "0"), size(16, "0.1")], [(2, 12.0); 2]);
}

#[test]
fn diagrams_are_on_the_first_page_and_never_alone_on_one() {
    let diagram_pages = |stanzas: usize, position: &str| {
        let song =
            job("a.cho", &format!("{{t: x}}\n{}", stanza("a", 2).repeat(stanzas))).set("diagrams.position", position);
        print(song).pages.iter().map(|page| !page.uprights().is_empty()).collect::<Vec<_>>()
    };
    assert_eq!(diagram_pages(11, "auto"), [true]);
    assert_eq!(diagram_pages(11, "bottom"), [true]);
    assert_eq!(diagram_pages(18, "auto"), [true, false]);
    assert_eq!(diagram_pages(18, "end"), [false, true]);
}

#[test]
fn fitting_cues_repeated_choruses_before_it_goes_under_ten_points() {
    let fitted = |verses: usize, cues: &str| {
        let verse =
            |number: usize| format!("{}{{soc}}\n{}{{eoc}}\n", stanza(&format!("v{number}_"), 4), stanza("c", 6));
        let song = format!("{{t: x}}\n{}", (0..verses).map(verse).collect::<String>());
        let printed = print(sheet(&song).set("song.fit", "true").set("song.fit_least", "5").set("song.fit_cues", cues));
        (
            printed.text().matches("c1 ").count(),
            printed.text().matches("Chorus").count(),
            printed.page().at("c1").size >= 10.0,
        )
    };
    assert_eq!(fitted(2, "10"), (2, 0, true));
    assert_eq!(fitted(5, "10"), (1, 4, true));
    assert_eq!(fitted(5, "0"), (5, 0, false));
}

#[test]
fn a_cue_quotes_a_stanza_that_no_label_names() {
    let verse = |number: usize| stanza(&format!("v{number}_"), 4) + &stanza("c", 6);
    let song = format!("{{t: x}}\n{}", (0..5).map(verse).collect::<String>());
    assert_eq!(print(sheet(&song).set("song.fit", "true")).text().matches("c1 is a line that …").count(), 4);
}

#[test]
fn fitting_uses_the_whole_width_rather_than_small_type() {
    let verses: String = (1..=14).map(|number| format!("[G]v{number}a\n[C]v{number}b\n[D]v{number}c\n\n")).collect();
    let printed = print(sheet(&format!("{{t: x}}\n{{columns: 1}}\n{verses}")).set("song.fit", "true"));
    assert!(printed.page().at("v1a").size >= 10.0 && printed.page().at("v14c").x > 250.0);
}

#[test]
fn fitting_would_rather_wrap_some_lines_than_leave_half_the_width_empty() {
    let verse = |number: usize| {
        format!(
            "[G]v{number}a is a line of some length, as lines do go\n[C]and then one more that is about as long as it\n\n"
        )
    };
    let printed = print(job("a.cho", &format!("{{t: x}}\n{}", (1..=13).map(verse).collect::<String>())).style("gig"));
    assert!(printed.page().at("v13a").x > 250.0 && printed.page().at("v1a").size > 11.0);
}

#[test]
fn a_song_that_is_tried_in_several_sizes_still_names_its_missing_character() {
    let text = format!("{}one \u{10ffe0} more\n", lyric_song("Long", 9));
    let (printed, warnings) = print_with_warnings(sheet(&text).set("song.fit", "true"));
    assert!(printed.page().has("Verse 9 ends"));
    assert_eq!(warnings.iter().filter(|warning| warning.contains("U+10FFE0")).count(), 1);
}
