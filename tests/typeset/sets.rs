//! Sets of tunes under one heading.

use crate::*;

/// Tunes called `Tune1` and so on, each of so many lines.
fn book(lines: &[usize], manifest: &str) -> Job {
    let tune = |(index, lines): (usize, &usize)| {
        format!("X:{0}\nT:Tune{0}\nK:C\n{1}\n", index + 1, "CDEF GABc|cBAG FEDC|\n".repeat(*lines))
    };
    let tunes: String = lines.iter().enumerate().map(tune).collect();
    Job::in_memory([("t.abc", tunes), ("book.toml", format!("numbering = 'running'\n{manifest}"))]).file("book.toml")
}

fn places(job: &Job) -> Vec<(String, String, usize)> {
    let book = job.typeset().unwrap();
    book.songs()
        .iter()
        .map(|song| (song.number().unwrap().into(), song.title().into(), *song.pages().start()))
        .collect()
}

#[test]
fn a_set_has_one_heading_and_number_and_each_tune_is_indexed() {
    let entries = "contents = true\nsort = 'title'\nindexes = ['titles', 'crib']\n\
        songs = [{ title = 'Zebra', file = 't.abc', tunes = ['Tune3', { tune = 1, key = 'D' }] }, { file = 't.abc', tune = 2 }]";
    let printed = print(book(&[1, 1, 1], entries));
    let words = |text: String| {
        text.replace(" .", "")
            .lines()
            .filter(|line| line.contains(char::is_alphabetic))
            .collect::<Vec<_>>()
            .join("\n")
            .replace('.', "")
    };
    let texts: Vec<String> = printed.pages.iter().map(|page| words(page.text())).collect();
    assert!(texts[0].contains("1 Tune2 1\n2 Zebra  Tune3 / Tune1 1"), "{}", texts[0]);
    assert!(texts[1].starts_with("1 Tune2\n2 Zebra\nTune3\nTune1"), "{}", texts[1]);
    assert!(
        ["2 Tune1", "2 Tune3", "2 Zebra", "2  Zebra\nTune3 1\nTune1 1"].iter().all(|entry| texts[2].contains(entry)),
        "{}",
        texts[2]
    );
    assert!(texts[2].contains("1  Tune2\n2  Zebra"), "{}", texts[2]);
    assert_eq!(printed.pages[1].heads()[32].1, -1);
}

#[test]
fn a_set_has_a_bookmark_with_its_tunes_under_it() {
    let entries = "songs = [{ title = 'Reels', file = 't.abc', tunes = [1, 2] }, { file = 't.abc', tune = 3 }]";
    let printed = print(book(&[1, 1, 1], entries));
    let outline: Vec<_> = printed.bookmarks.iter().map(|(depth, title, _)| (*depth, title.as_str())).collect();
    assert_eq!(outline, [(0, "Reels"), (1, "Tune1"), (1, "Tune2"), (0, "Tune3")]);
}

#[test]
fn a_set_is_kept_on_one_page_or_else_on_one_spread() {
    let pages = |job: Job| places(&job).iter().map(|place| place.2).collect::<Vec<_>>();
    let entries = "songs = [{ file = 't.abc', tune = 1 }, { file = 't.abc', tunes = [2, 3] }]";
    assert_eq!(pages(book(&[8, 4, 4], entries)), [1, 2, 2]);
    let long = book(&[10, 10], "two_sided = true\nsongs = [{ file = 't.abc', tunes = [1, 2] }]");
    assert_eq!(pages(long), [2, 3]);
}

#[test]
fn a_set_without_a_file_is_refused_at_its_line() {
    assert!(refusal(book(&[1], "songs = [{ tunes = [1] }]")).starts_with("book.toml:2"));
}
