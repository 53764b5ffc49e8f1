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
