//! What an editor needs: a book held wholly in memory.

use crate::*;

const FONT: &[u8] = include_bytes!("../../fonts/liberation/LiberationMono-Bold.ttf");

fn book_files() -> Vec<(&'static str, Vec<u8>)> {
    let manifest =
        "title = 'Ours'\nstyle = 'look/own.toml'\nsongs = ['songs/*.cho', 'tunes']\n[cover]\nimage = 'red.png'";
    vec![
        ("book/book.toml", manifest.into()),
        ("book/look/own.toml", "title.font = 'type/mono.ttf'".into()),
        ("book/look/type/mono.ttf", FONT.into()),
        ("book/red.png", picture(image::ImageFormat::Png)),
        ("book/songs/10.cho", "{t: Ten}\n[C]a\n{image: ../red.png}\n{np}\nb".into()),
        ("book/songs/2.cho", "{t: Two}\n[G]b".into()),
        ("book/tunes/a.abc", "X:1\nT:Reel\nK:D\nDEFG|".into()),
    ]
}

#[test]
fn a_book_in_memory_is_the_same_as_on_disk() {
    let files = book_files();
    let on_disk = folder(&files.iter().map(|(name, content)| (*name, &content[..])).collect::<Vec<_>>());
    let from_disk = Job::new().file(on_disk.path().join("book/book.toml")).strict(true).pdf().unwrap();
    let from_memory = Job::in_memory(files).file("book/book.toml").strict(true).pdf().unwrap();
    assert!(from_memory.songs() == 3 && from_memory.bytes() == from_disk.bytes());
}

#[test]
fn a_job_in_memory_sees_nothing_of_the_disk() {
    let on_disk = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/amazing-grace.cho");
    let failure = Job::in_memory([("a.cho", "[C]a")]).file(on_disk).pdf().unwrap_err();
    assert_eq!(failure.diagnostics()[0].code(), "missing-file");
}

#[test]
fn fonts_in_memory_are_found_by_name_and_do_not_outlive_their_job() {
    let title_font = |content: &[u8], name: &str| {
        let files = [("a.cho", b"{t: Title}\na".as_slice()), ("own.ttf", content)];
        print(Job::in_memory(files).file("a.cho").set("title.font", name)).page().glyphs[0].font.clone()
    };
    let other = include_bytes!("../../fonts/liberation/LiberationSans-Italic.ttf");
    assert!(title_font(FONT, "own.ttf").ends_with("LiberationMono-Bold"));
    assert!(title_font(other, "own.ttf").ends_with("LiberationSans-Italic"));
    // The PostScript name of this face is not one that stands for a bundled family.
    assert!(
        title_font(include_bytes!("../../fonts/source-sans/SourceSans3-It.ttf"), "SourceSans3-It")
            .ends_with("SourceSans3-It")
    );
}
