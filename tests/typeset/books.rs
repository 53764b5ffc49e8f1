use broadside::Job;

use crate::*;

const TUNES: &[u8] = b"X:1\nT:Zebra, The\nT:Stripes\nR:jig\nK:G\nGAB|\n\nX:2\nT:\xc3\x96ver\nR:reel\nK:D\nDEF|\n\nX:3\nT:Oak\nR:Jig\nK:G\nGAB|\n";

fn book(manifest: &str) -> (tempfile::TempDir, Job) {
    let hymn = openlyrics(
        "<authors><author>Ann</author></authors><themes><theme>Advent</theme></themes>",
        r#"<verse name="v1"><lines>Morning comes,</lines></verse>"#,
    );
    let files: [(&str, &[u8]); 5] = [
        ("book.toml", manifest.as_bytes()),
        ("tunes.abc", TUNES),
        ("songs/apple.cho", b"{t: An Apple}\n{key: C}\n[C]Red and round"),
        ("songs/hymn.xml", hymn.as_bytes()),
        ("cover.png", &picture(image::ImageFormat::Png)),
    ];
    let folder = folder(&files);
    let job = Job::new().file(folder.path().join("book.toml"));
    (folder, job)
}

fn titles(printed: &Printed) -> Vec<&str> {
    printed.bookmarks.iter().map(|bookmark| bookmark.1.as_str()).collect()
}

const WHOLE: &str = r#"
format = 1
title = "All Sorts"
indexes = ["titles", "first-lines", "authors", "themes", "keys", "rhythms", "incipits"]
[cover]
image = "cover.png"
text = "Not for sale"
[[prose]]
title = "Preface"
text = "Hello."
[[section]]
title = "Songs"
songs = [{ file = 'songs\apple.cho', key = "D", note = "Slowly" }, "songs/*.xml"]
[[section]]
title = "Tunes"
first_number = 100
songs = [{ file = "tunes.abc", tune = 3 }, { file = "tunes.abc", tune = "The Zebra" }]
[edition.words]
lyrics_only = true
select = "number=1,101"
"#;

#[test]
fn a_book_has_its_parts_in_order_with_nested_bookmarks() {
    let (_folder, job) = book(WHOLE);
    let printed = print(job);
    assert!(
        printed.pages[0].has("All Sorts") && printed.pages[0].has("Not for sale") && printed.pages[0].images.len() == 1
    );
    let outline: Vec<_> =
        printed.bookmarks.iter().take(8).map(|(depth, title, page)| (*depth, title.as_str(), *page)).collect();
    assert_eq!(
        outline,
        [
            (0, "Preface", 1),
            (0, "Contents", 2),
            (0, "Songs", 3),
            (1, "An Apple", 3),
            (1, "Song", 4),
            (0, "Tunes", 5),
            (1, "Oak", 5),
            (1, "The Zebra", 5)
        ]
    );
    assert!(printed.pages[3].has("1 An Apple\nKey D\nSlowly\nD\nRed") && printed.pages[5].has("101 The Zebra"));
    let labels = format!("{:?}", printed.file.catalog().unwrap().get(b"PageLabels").unwrap());
    assert_eq!(labels, "<</Nums [0 <</S /r/St 1>> 3 <</S /D/St 1>>]>>");
}

#[test]
fn every_entry_of_the_contents_and_indexes_names_and_links_to_the_right_page() {
    let (_folder, job) = book(WHOLE);
    let (printed, mut count) = (print(job), 0);
    for (page, &(top, bottom, left, target)) in
        printed.pages.iter().flat_map(|page| page.links.iter().map(move |link| (page, link)))
    {
        let right = if page.has("Contents") || left > 200.0 { page.width } else { page.width / 2.0 };
        let row: String = page
            .glyphs
            .iter()
            .filter(|g| (top..bottom).contains(&g.y) && (left..right).contains(&g.x) && g.code < '\u{e000}')
            .map(|g| g.code)
            .collect();
        let (name, number) = row.rsplit_once('.').unwrap();
        assert_eq!(number, (target - 2).to_string(), "{row}");
        assert!(printed.pages[target].has(name.trim_matches(|c: char| c == '.' || c.is_ascii_digit())), "{row}");
        count += 1;
    }
    // Contents 13, titles 5, first lines 2, authors 1, themes 1, keys 3, rhythms 2, incipits 2.
    assert_eq!(count, 29);
    assert!(printed.text().contains("Jig\n100 Oak") && printed.text().contains("Advent\n2 Song"));
}

#[test]
fn an_edition_keeps_the_numbers() {
    let (_folder, job) = book(WHOLE);
    let text = print(job.clone().edition("words")).text();
    assert!(text.contains("1 An Apple\nSlowly\nRed") && text.contains("101 The Zebra") && !text.contains("Oak"));
    assert!(refusal(job.edition("word")).contains("did you mean `words`?"));
}

#[test]
fn numbers_can_be_fixed_or_the_songs_own() {
    let text = |numbering: &str| {
        let (_folder, job) = book(&format!(
            "numbering = '{numbering}'\nsongs = [{{ file = 'songs/apple.cho', number = '7b' }}, {{ file = 'tunes.abc', tune = 2 }}]"
        ));
        print(job).pages.iter().map(|page| page.text().lines().next().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(
        [text("running"), text("fixed"), text("song")],
        [["7b An Apple", "8 Över"], ["7b An Apple", "Över"], ["7b An Apple", "2 Över"]]
    );
}

#[test]
fn mistakes_in_a_book_are_named_with_their_line_and_a_near_name() {
    for (manifest, expected) in [
        (
            "\nsongs = ['songs/aple.cho']",
            "book.toml:2:1: error: there is no song `songs/aple.cho`\n  help: did you mean `songs/apple.cho`?",
        ),
        ("songs = [{ file = 'tunes.abc', tune = 'Oaks' }]", "did you mean `Oak`?"),
        ("titel = 'x'", "did you mean `title`?"),
        ("songs = [{ file = 'songs', kapo = 1 }]", "did you mean `capo`?"),
        ("songs = ['songs']\n[settings]\nlyrics.sise = 3", "book.toml:3:8: error: there is no setting `lyrics.sise`"),
        ("format = 2\nnew_thing = 1", "reads format 1, not 2"),
    ] {
        let (_folder, job) = book(manifest);
        assert!(refusal(job.clone()).contains(expected), "{}", refusal(job));
    }
}

#[test]
fn sorting_follows_the_language_and_selecting_any_field() {
    let tunes = || Job::new().text("a.abc", TUNES);
    assert_eq!(titles(&print(tunes().set("book.sort", "title"))), ["Oak", "Över", "The Zebra"]);
    assert_eq!(
        titles(&print(tunes().set("book.sort", "title").set("book.language", "sv").set("book.articles", "the"))),
        ["Oak", "The Zebra", "Över"]
    );
    assert_eq!(titles(&print(tunes().set("book.select", "rhythm=jig"))), ["The Zebra", "Oak"]);
    assert_eq!(titles(&print(tunes().set("book.select", "number=2-9;key!=G"))), ["Över"]);
    assert!(refusal(tunes().set("book.select", "rhythm=polka")).contains("no song matches"));
}

#[test]
fn a_selection_that_fits_no_song_says_what_the_songs_have() {
    let told = |conditions: &str| {
        refusal(job("t.abc", "X:1\nR:reel\nK:D\nD|\n\nX:2\nR:jig\nK:G\nG|").set("book.select", conditions))
    };
    assert!(told("key=D;rhythm=polka").contains("as `rhythm` the songs have jig, reel"));
    assert!(told("origin=Kerry").contains("no song has the field `origin`"));
    assert!(told("key=D;rhythm=jig").contains("none fits all"));
}

/// Songs of so many pages each.
fn songs(pages: &[usize]) -> Job {
    let each = pages.iter().enumerate().map(|(index, pages)| lyric_song(&format!("Song {index}"), 5 * pages));
    job("a.cho", &each.collect::<Vec<_>>().join("{ns}\n")).set("diagrams.position", "none")
}

fn starts(printed: &Printed) -> Vec<(usize, usize)> {
    printed.bookmarks.iter().map(|(_, title, page)| (title[5..].parse().unwrap(), *page)).collect()
}

#[test]
fn two_page_songs_lie_on_facing_pages_and_songs_may_move_to_fill_the_blanks() {
    let two_sided = || songs(&[1, 1, 2, 2, 1]).set("page.two_sided", "true");
    let printed = print(two_sided());
    assert_eq!(starts(&printed), [(0, 0), (1, 1), (2, 3), (3, 5), (4, 7)]);
    assert!(
        printed.pages[2].glyphs.is_empty() && printed.pages[0].at("second").x > printed.pages[1].at("second").x + 10.0
    );
    let moved = print(two_sided().set("page.move_songs", "3"));
    assert!(
        moved.pages.len() == 7 && starts(&moved).iter().all(|(song, page)| !matches!(song, 2 | 3) || page % 2 == 1)
    );
}

#[test]
fn short_songs_share_columns_where_the_style_allows() {
    let short = || {
        job(
            "a.cho",
            &(0..12)
                .map(|index| format!("{{t: Song {index}}}\n{}", "line\n".repeat(8)))
                .collect::<Vec<_>>()
                .join("{ns}\n"),
        )
    };
    let count = |job: Job| print(job).pages.len();
    assert_eq!(
        [
            count(short()),
            count(short().set("page.share", "always")),
            count(short().set("page.share", "always").set("page.columns", "2"))
        ],
        [12, 3, 2]
    );
}

#[test]
fn the_chorus_can_be_repeated_after_a_turn() {
    let song = lyric_song("x", 12).replacen("\n\n", "\n\n{soc}\nsing it\nagain\n{eoc}\n", 1);
    assert!(
        print(job("a.cho", &song).set("page.repeat_chorus", "true").set("diagrams.position", "none"))
            .pages
            .iter()
            .all(|page| page.has("sing it\nagain"))
    );
}

/// For each side of paper, the songs on it from left to right and downwards.
fn sides(job: Job) -> Vec<String> {
    let on_side = |page: &reader::Page| {
        let mut found: Vec<_> = page
            .glyphs
            .windows(2)
            .filter(|pair| pair[0].code == '#')
            .map(|pair| ((pair[0].y / 100.0) as i32, pair[0].x as i32, pair[1].code))
            .collect();
        found.sort_unstable();
        found.into_iter().map(|(.., song)| song).collect()
    };
    print(job).pages.iter().map(on_side).collect()
}

#[test]
fn booklets_and_several_pages_on_a_sheet() {
    let pages = |count: usize| {
        job("a.cho", &(1..=count).map(|number| format!("{{t: #{number}}}\nx\n")).collect::<Vec<_>>().join("{ns}\n"))
    };
    assert_eq!(sides(pages(8).set("print.booklet", "true")), ["81", "27", "63", "45"]);
    assert_eq!(sides(pages(7).set("print.booklet", "true").set("print.signature", "4")), ["41", "23", "5", "67"]);
    assert_eq!(sides(pages(5).set("print.per_sheet", "4")), ["1234", "5"]);
    let broken = |directive: &str| {
        print(job("a.cho", &format!("{{t: x}}\na\n{{{directive}}}\nb")).set("print.per_sheet", "2")).pages.len()
    };
    assert_eq!([broken("new_page"), broken("new_physical_page")], [1, 2]);
}

#[test]
fn the_examples_print_without_a_warning_in_every_style() {
    for name in ["set-list", "church", "tunebook"] {
        assert!(print(Job::new().file(format!("examples/{name}/book.toml"))).pages.len() > 3);
    }
    for style in ["default", "gig", "hymnal", "tunebook", "large-print", "chordii"] {
        for page in print(Job::new().file("examples").style(style)).pages {
            assert!(
                page.glyphs
                    .iter()
                    .all(|g| g.x > 12.0 && g.x + g.width < page.width - 12.0 && g.y > 12.0 && g.y < page.height - 12.0),
                "{style}"
            );
        }
    }
}

#[test]
fn a_very_large_book_has_the_same_pages_as_a_small_one() {
    let song = "{t: A}\n[G]la [C#m]lá\n{start_of_abc}\nK:G\n(GAB)c|\n{end_of_abc}\n";
    let first_page = |others: usize| {
        let text = song.to_owned() + &"{ns}\n{t: B}\nb\n".repeat(others);
        job("a.cho", &text).set("print.black_only", "true").typeset().unwrap().png(1, 50.0).unwrap()
    };
    assert!(first_page(1) == first_page(4001));
}
