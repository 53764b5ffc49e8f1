//! A service booklet: prose among the songs, entries that overrule their songs, licences and folding.

use crate::*;

pub fn book(manifest: &str) -> (tempfile::TempDir, Job) {
    let folder = folder(&[
        ("book.toml", manifest.as_bytes()),
        ("lamp.cho", b"{t: Lamp}\n{artist: Ann Wood}\n{copyright: 1999 Wood}\n{key: C}\n{tempo: 90}\n{duration: 3:40}\n[C]Light the [G]lamp"),
        ("oil.abc", b"X:1\nT:Oil\nC:Bo Reed\nL:1/4\nK:G\nGABc|]"),
        ("psalm.txt", b"The Lord is *my* shepherd;\nI shall not want."),
    ]);
    let job = Job::new().file(folder.path().join("book.toml"));
    (folder, job)
}

#[test]
fn prose_stands_among_the_songs_without_a_number_or_a_place_in_the_index() {
    let (_folder, job) = book(
        "style = 'hymnal'\nindexes = ['titles']\n\
         songs = [{ text = 'Welcome' }, 'lamp.cho', { title = 'Psalm', text_file = 'psalm.txt' }, 'oil.abc', { text = 'Go in peace' }]",
    );
    let printed = print(job);
    let page = &printed.pages[0];
    let heights =
        ["Welcome", "Lamp", "Psalm", "The Lord is my", "I shall", "Oil", "Go in peace"].map(|text| page.at(text).y);
    assert!(heights.is_sorted_by(|a, b| a < b), "{heights:?}");
    assert!(page.has("2 Oil") || page.has("2Oil"), "{}", page.text());
    assert!(page.at("my").font.contains("It") && !printed.pages[1].has("Psalm"));
}

#[test]
fn a_section_without_songs_is_printed_and_listed() {
    let (_folder, job) = book(
        "title = 'B'\n[[section]]\ntitle = 'Reading'\ntext = 'In the beginning'\n[[section]]\ntitle = 'Hymn'\nsongs = ['lamp.cho']",
    );
    let printed = print(job);
    assert!(printed.pages[1].has("Reading") && printed.pages[2].has("Reading\nIn the beginning"));
    assert!(printed.bookmarks.contains(&(0, "Reading".into(), 2)), "{:?}", printed.bookmarks);
}

#[test]
fn speakers_hang_beside_their_words() {
    let (_folder, job) =
        book("songs = ['lamp.cho', { text = \"Leader: Peace be here.\\n<b>All: And there.\\nAmen.</b>\" }]");
    let printed = print(job);
    let page = printed.page();
    assert_near(page.at("Leader").x, page.at("All").x);
    assert_near(page.at("Peace").x, page.at("And there").x);
    assert_near(page.at("Amen").x, page.at("And there").x);
    assert!(page.at("Amen").font.contains("Bold") && !page.at("Peace").font.contains("Bold") && !page.has("<b>"));
}

#[test]
fn an_entry_overrules_title_authors_and_credits() {
    let (_folder, job) = book(
        "songs = [{ file = 'lamp.cho', title = 'Light', authors = ['Cy Lane', 'Di Park'], credits = 'By kind leave' },\n\
         { file = 'oil.abc', credits = 'Music: Ed Hill' }]",
    );
    let text = print(job).text();
    assert!(
        ["Light\n", "Cy Lane, Di Park", "By kind leave", "Music: Ed Hill"].iter().all(|new| text.contains(new)),
        "{text}"
    );
    assert!(["Lamp", "Wood", "Reed"].iter().all(|old| !text.contains(old)), "{text}");
}

#[test]
fn one_licence_line_or_a_page_of_acknowledgements_serves_the_book() {
    let songs = "licence = 'Under licence 77'\nsongs = ['lamp.cho', 'oil.abc']";
    let (_folder, job) = book(songs);
    let printed = print(job);
    assert!(
        printed.pages[0].has("© 1999 Wood") && !printed.pages[0].has("77") && printed.pages[1].has("Under licence 77")
    );
    let (_folder, job) = book(&format!("acknowledgements = true\n{songs}"));
    let printed = print(job);
    assert!(!printed.pages[0].has("©") && printed.pages[2].has("Under licence 77\nLamp  Ann Wood  ·  © 1999 Wood"));
}

#[test]
fn an_entry_that_is_both_song_and_prose_is_refused() {
    let (_folder, job) = book("songs = [\n{ file = 'lamp.cho', text = 'Welcome' }]");
    assert!(refusal(job).contains("book.toml:2"));
}

#[test]
fn an_edition_applies_on_top_of_an_entry() {
    let (_folder, job) = book(
        "songs = [{ file = 'lamp.cho', transpose = 2, capo = 2 }]\n[edition.piano]\ncapo = 0\n[edition.horn]\ntranspose = 2",
    );
    let piano = print(job.clone().edition("piano"));
    assert!(piano.page().has("Key D") && !piano.page().has("Capo"));
    assert!(print(job.edition("horn")).page().has("Key E  ·  Capo 2"));
}

#[test]
fn a_size_of_the_book_that_spoils_a_large_print_edition_is_named() {
    let manifest = "songs = ['lamp.cho']\n[settings]\nlyrics.size = '11pt'\n[edition.large]\nstyle = 'large-print'\n";
    let (_folder, job) = book(manifest);
    let (_, warnings) = print_with_warnings(job.edition("large"));
    assert!(warnings[0].contains("book.toml:3") && warnings[0].contains("lyrics.size = 11pt"), "{warnings:?}");
    let (_folder, job) = book(&format!("{manifest}settings = {{ lyrics.size = '18pt' }}"));
    assert_near(print(job.edition("large")).page().at("Light").size, 18.0);
}

#[test]
fn a_booklet_is_on_an_office_sheet_unless_a_paper_was_chosen() {
    let sheet_of = |key: &str, value: &str| {
        let (printed, notes) = print_with_warnings(sheet("{t: a}\nla").set("print.booklet", "true").set(key, value));
        (printed.pages[0].width.round(), printed.pages[0].height.round(), notes[0].lines().next().unwrap().to_owned())
    };
    assert_eq!(sheet_of("book.language", "en"), (842.0, 595.0, "note: the booklet is on A4 sheets".into()));
    assert_eq!(sheet_of("book.language", "en-US"), (792.0, 612.0, "note: the booklet is on letter sheets".into()));
    assert_eq!(sheet_of("page.paper", "a4"), (1191.0, 842.0, "note: the booklet is on A3 sheets".into()));
}

#[test]
fn an_order_of_service_starts_on_the_back_of_its_cover() {
    let (_folder, job) = book("title = 'Evensong'\nstyle = 'service'\nsongs = ['lamp.cho']");
    let printed = print(job);
    assert_eq!((printed.pages.len(), printed.page_of("Light the")), (2, 1));
}
