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

#[test]
fn the_song_list_has_pages_and_sources_and_the_pdf_is_the_jobs() {
    let job = Job::in_memory(book_files()).file("book/book.toml");
    let book = job.typeset().unwrap();
    let songs: Vec<_> =
        book.songs().iter().map(|song| (song.number(), song.title(), song.pages(), song.file())).collect();
    let expected = [
        (Some("1"), "Two", 3..=3, "book/songs/2.cho"),
        (Some("2"), "Ten", 4..=5, "book/songs/10.cho"),
        (Some("3"), "Reel", 6..=6, "book/tunes/a.abc"),
    ];
    assert_eq!(songs, expected);
    assert!(book.pdf().unwrap().bytes() == job.pdf().unwrap().bytes());
    assert_eq!(image::load_from_memory(&book.png(6, 36.0).unwrap()).unwrap().width(), 298);
    assert!([0, 7].iter().all(|&page| book.svg(page).unwrap_err().diagnostics()[0].code() == "missing-page"));
}

/// Each group that has a source, as its role, line, column and own text.
fn groups(job: Job) -> Vec<String> {
    let svg = job.typeset().unwrap().svg(1).unwrap();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let describe = |group: roxmltree::Node| {
        let text: Vec<&str> =
            group.children().filter(|node| node.has_tag_name("text")).filter_map(|node| node.text()).collect();
        let [role, line, column] = ["data-role", "data-line", "data-column"].map(|name| group.attribute(name));
        Some(format!("{} {}:{} {}", role?, line?, column?, text.join(" ")).trim_end().to_owned())
    };
    document.descendants().filter_map(describe).collect()
}

#[test]
fn groups_say_what_they_are_and_where_they_come_from() {
    let song = "# a round\n{t: Row}\n{sov: First}\nGently [Bb]down\n{c: softly}\n{eov}";
    let expected =
        ["title 2:1 Row", "label 3:1 First", "lyric_line 4:1 Gently down", "chord 4:8 B♭", "comment 5:1 softly"];
    assert_eq!(groups(sheet(song)), expected);
    assert_eq!(
        groups(job("a.abc", "X:1\nK:C\n\"G\"B2 z|[CE]|")),
        ["system 3:4", "note 3:4", "note 3:7", "note 3:9", "chord 3:4 G"]
    );
    let hymn = openlyrics("", "<verse name='v1'><lines>\n one<br/>\n two <chord name='G'/>three</lines></verse>");
    assert_eq!(
        groups(job("a.xml", &hymn).set("diagrams.position", "none"))[1..],
        ["lyric_line 2:2 one", "lyric_line 3:2 two three", "chord 3:6 G"]
    );
}

#[test]
fn no_text_of_a_song_becomes_markup_in_an_svg() {
    let title = r#"</text><script>alert("&'")</script>"#;
    let job = job("\"><x.abc", &format!("X:1\nT:{title}\nK:C\nC|")).set("tune.curly_quotes", "false");
    assert_eq!(groups(job.clone())[0], format!("tune_title 2:1 {title}"));
    assert!(!job.typeset().unwrap().svg(1).unwrap().contains("<script"));
}

#[test]
fn chords_on_continued_lines_keep_their_own_places() {
    let found = groups(sheet("{t: x}\nab [G]one \\\n  two [C]three"));
    assert_eq!(found[2..], ["chord 2:4 G", "chord 3:7 C"]);
}

#[test]
fn check_advises_on_a_guessed_chord_in_the_terms_of_its_format() {
    let remedy =
        |name, text| job(name, text).check().iter().find(|found| found.code() == "guess").unwrap().remedy().to_owned();
    assert!(remedy("a.abc", "X:1\nK:C\n\"G7 or Em\"D|").contains('^'));
    assert!(remedy("a.cho", "{t: A}\n{c: G7 or Em}").contains("[brackets]"));
}

#[test]
fn check_goes_through_every_edition() {
    let files = [("book.toml", "songs = ['a.cho']\n[edition.own]\ninstrument = 'kazoo'"), ("a.cho", "{t: x}\n[C]a")];
    let found = Job::in_memory(files).file("book.toml").check();
    assert_eq!(
        found.iter().map(|found| (found.code(), found.file(), found.line())).collect::<Vec<_>>(),
        [("bad-setting", Some("book.toml"), Some(3))]
    );
}

#[test]
fn a_cache_changes_nothing_whatever_has_changed() {
    let png = picture(image::ImageFormat::Png);
    let other_font = include_bytes!("../../fonts/liberation/LiberationSans-Italic.ttf");
    let book =
        |more: &str| format!("title = 'B'\nindexes = ['titles']\nsettings.title.font = 'f.ttf'\n{more}").into_bytes();
    let mut files = std::collections::BTreeMap::from([
        ("book.toml", book("songs = ['a.cho', 'b.abc']")),
        ("a.cho", b"{t: A}\n[C]la\n{image: p.png}".to_vec()),
        ("b.abc", b"I:abc-include h.abh\n\nX:1\nT:One\nK:C\nC|\n\nX:2\nT:Two\nK:C\nD|".to_vec()),
        ("c.cho", b"{t: C}\n[G]lu [X]".to_vec()),
        ("h.abh", b"C:Wood".to_vec()),
        ("p.png", png),
        ("f.ttf", FONT.to_vec()),
    ]);
    let changes = [
        ("h.abh", b"C:Reed".to_vec()),
        ("p.png", picture(image::ImageFormat::Jpeg)),
        ("f.ttf", other_font.to_vec()),
        ("book.toml", book("songs = ['c.cho', 'a.cho', 'b.abc']")),
        ("c.cho", b"\n{t: C}\n[G]li [X]".to_vec()),
        ("book.toml", book("songs = [{ file = 'c.cho', key = 'A', note = 'Slow' }, 'a.cho', 'b.abc']")),
        ("book.toml", book("[[section]]\ntitle = 'S'\nsongs = ['c.cho', 'a.cho', 'b.abc']")),
        ("book.toml", book("[[section]]\ntitle = 'T'\nsongs = ['c.cho', 'a.cho', 'b.abc']")),
        ("book.toml", book("style = 'gig'\nsongs = ['c.cho', 'a.cho', 'b.abc']")),
    ];
    let mut cache = broadside::Cache::default();
    let mut last =
        Job::in_memory(files.clone()).file("book.toml").typeset_again(&mut cache, |_, _| {}).unwrap().pdf().unwrap();
    for (name, content) in changes {
        files.insert(name, content);
        let job = Job::in_memory(files.clone()).file("book.toml");
        let again = job.typeset_again(&mut cache, |done, total| assert!(done <= total)).unwrap();
        let (pdf, fresh) = (again.pdf().unwrap(), job.pdf().unwrap());
        assert!(pdf.bytes() == fresh.bytes() && pdf.bytes() != last.bytes(), "{name}");
        assert_eq!(pdf.diagnostics(), fresh.diagnostics());
        assert_eq!(again.svg(3).unwrap(), job.typeset().unwrap().svg(3).unwrap());
        last = pdf;
    }
}

#[test]
fn contents_and_indexes_that_are_kept_are_those_of_a_fresh_build() {
    let manifest = "songs = ['a.cho', 'b.cho']\ntitle = 'Ours'\nindexes = ['titles', 'first-lines']";
    let larger = format!("{manifest}\n[settings]\ncontents.size = '15pt'");
    let longer = format!("{{t: Zed \u{10fffd}}}\n{}", "lu\n\n".repeat(90));
    let mut cache = broadside::Cache::default();
    for (book, song) in [
        (manifest, "{t: A}\nla"),
        (manifest, "{t: A}\nlu"),
        (manifest, "{t: Zed \u{10fffd}}\nlu"),
        (manifest, "{t: Zed \u{10fffd}}\nlu\nli"),
        (manifest, &longer),
        (&larger, &longer),
    ] {
        let job = Job::in_memory([("book.toml", book), ("a.cho", song), ("b.cho", "{t: B}\nlo")]).file("book.toml");
        let (again, fresh) = (job.typeset_again(&mut cache, |_, _| {}).unwrap().pdf().unwrap(), job.pdf().unwrap());
        assert!(again.bytes() == fresh.bytes(), "{song}");
        assert_eq!(again.diagnostics(), fresh.diagnostics());
    }
}

#[test]
fn a_tune_that_has_moved_in_its_file_is_found_at_its_new_lines() {
    let mut cache = broadside::Cache::default();
    for lines in [1, 3, 0] {
        let later = "X:2\nT:Two\nK:C\n\"G\"D|\nw:la\n\nX:3\nT:Lost \u{fffd}\nK:C\nE|";
        let job = job("a.abc", &format!("X:1\nK:C\nC|\n{}\n{later}", "%\n".repeat(lines)));
        let (again, fresh) = (job.typeset_again(&mut cache, |_, _| {}).unwrap(), job.typeset().unwrap());
        assert_eq!(again.songs()[1].line(), 5 + lines as u32);
        assert_eq!(again.diagnostics().last().unwrap().line(), fresh.diagnostics().last().unwrap().line());
        assert_eq!(again.svg(1).unwrap(), fresh.svg(1).unwrap());
    }
}

#[test]
fn a_tune_that_has_moved_and_is_then_set_again_has_its_notes_at_their_new_lines() {
    let mut cache = broadside::Cache::default();
    for (lines, key) in [(1, "D"), (4, "D"), (4, "E"), (2, "F")] {
        let manifest = format!("songs = [{{ file = 'a.abc', key = '{key}' }}]");
        let tunes = format!("X:1\nK:C\nC|\n{}\nX:2\nT:Two\nK:C\nD|\nE|", "%\n".repeat(lines));
        let job = Job::in_memory([("book.toml", manifest), ("a.abc", tunes)]).file("book.toml");
        let page = job.typeset_again(&mut cache, |_, _| {}).unwrap().svg(1).unwrap();
        assert!(page.contains(&format!(r#"data-role="note" data-file="a.abc" data-line="{}""#, 9 + lines)));
        assert_eq!(page, job.typeset().unwrap().svg(1).unwrap());
    }
}

#[test]
fn each_song_knows_the_entry_that_names_it() {
    let manifest = "songs = [{ text = 'Welcome' }, 'a.abc']\n[[section]]\nsongs = ['b.cho', 'b.cho']";
    let files = [("book.toml", manifest), ("a.abc", "X:1\nK:C\nC|\n\nX:2\nK:C\nD|"), ("b.cho", "[C]la")];
    let book = Job::in_memory(files).file("book.toml").typeset().unwrap();
    assert_eq!(book.songs().iter().map(|song| song.entry()).collect::<Vec<_>>(), [(0, 1), (0, 1), (1, 0), (1, 1)]);
}

#[test]
fn syllables_that_stand_close_are_separate_words_in_an_svg() {
    let tune = job("a.abc", "X:1\nL:1/4\nK:D\nDEF|\nw:three strong words");
    assert!(tune.typeset().unwrap().svg(1).unwrap().contains(">three strong words</text>"));
}
