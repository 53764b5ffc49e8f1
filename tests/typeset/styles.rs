use broadside::Job;

use crate::*;

fn size(job: Job) -> f32 {
    print(job).page().at("word").size
}

#[test]
fn the_cascade_runs_from_the_stylesheet_to_the_flags() {
    let folder = folder(&[
        ("base.toml", b"extends = 'chordii'\n[lyrics]\nsize = '13pt'\ncolour = 'blue'"),
        ("own.toml", b"format = 1\nextends = 'base.toml'\nlyrics.size = 14"),
        ("plain.cho", b"{t: x}\nword"),
        ("sized.cho", b"{t: x}\n{textsize: 15}\nword"),
        ("entry.toml", b"songs = [{ file = 'sized.cho', settings = { lyrics.size = '16pt' } }]"),
        ("bare.toml", b"style = 'own.toml'\nsong_formatting = false\nsongs = ['sized.cho']"),
    ]);
    let input = |name: &str| Job::new().file(folder.path().join(name));
    let styled = |name: &str| input(name).style(folder.path().join("own.toml").to_str().unwrap());
    let inherited = print(styled("plain.cho"));
    assert!(
        inherited.page().at("word").colour == [0, 0, 255]
            && inherited.page().at("word").font.ends_with("LiberationSerif")
    );
    let sizes = [
        styled("plain.cho"),
        styled("sized.cho"),
        styled("entry.toml"),
        styled("entry.toml").set("lyrics.size", "17pt"),
        input("bare.toml"),
    ]
    .map(size);
    assert_eq!(sizes, [14.0, 15.0, 16.0, 17.0, 14.0]);
}

#[test]
fn a_files_paper_counts_only_when_it_is_alone() {
    let (letter, width) = ("{pagetype: letter}\n[C]a", |job: Job| print(job).pages[0].width.round());
    assert_eq!(width(job("a.cho", letter)), 612.0);
    assert_eq!(width(job("a.cho", letter).text("b.cho", "[C]b")), 595.0);
    assert_eq!(width(job("a.cho", letter).set("page.paper", "6x9in").set("page.landscape", "true")), 648.0);
}

#[test]
fn a_font_can_be_a_file_and_a_missing_one_is_reported() {
    assert!(
        print(job("a.cho", "{t: x}\nword").set("lyrics.font", "fonts/liberation/LiberationMono-Italic.ttf"))
            .page()
            .at("word")
            .font
            .ends_with("Mono-Italic")
    );
    assert!(
        print_with_warnings(job("a.cho", "{t: x}\n{textfont: No Such Face}\nword")).1[0]
            .starts_with("a.cho:2:1: warning: the font `No Such Face`")
    );
}

#[test]
fn mistakes_in_a_stylesheet_are_errors_with_a_line() {
    for (sheet, expected) in [
        (
            "[chord]\ncolur = 'red'",
            "s.toml:2:1: error: there is no setting `chord.colur`\n  help: did you mean `chord.colour`?",
        ),
        ("[lyrics]\nsize = 'huge'", "s.toml:2:1: error: `huge` is no value for lyrics.size"),
        ("[lyrics]\nsize = 12pt", "s.toml:2:"),
        ("extends = 's.toml'", "in a circle"),
        ("extends = 'hymnall'", "did you mean `hymnal`?"),
        ("page.margin = '11cm'", "the margins leave less than"),
    ] {
        let folder = folder(&[("s.toml", sheet.as_bytes())]);
        let message = refusal(job("a.cho", "[C]a").style(folder.path().join("s.toml").to_str().unwrap()));
        assert!(message.contains(expected), "{message}");
    }
}

/// `tests/format-1` holds every key of format 1, and is never edited.
#[test]
fn files_of_format_1_still_open() {
    for edition in [None, Some("all")] {
        let job = Job::new().file("tests/format-1/book.toml");
        let pdf = edition.map_or(job.clone(), |name| job.edition(name)).pdf().unwrap();
        assert!(Printed::read(pdf.bytes()).text().contains("Stored Book"));
        // It asks for every index, and its one tune has nothing for some.
        assert!(pdf.diagnostics().iter().all(|found| found.code() == "empty-index"), "{:?}", pdf.diagnostics());
    }
}

#[test]
fn running_heads_take_any_metadata_as_arranged() {
    let songs = job("a.cho", "{t: a}\n{artist: Ann}\n{key: C}\n{capo: 2}\n{meta: shelf 7}\n[C]x")
        .text("b.cho", "{t: b}\n{key: G}\n[G]y");
    let (printed, notes) = print_with_warnings(
        songs.set("header.left", "<{artist}/{key}{capo|/fret {}}/{shelf}/{artsit}>").set("arrange.transpose", "2"),
    );
    assert!(
        printed.pages[0].has("<Ann/E/fret 2/7/{artsit}>") && printed.pages[1].has("</A//{artsit}>"),
        "{}",
        printed.text()
    );
    assert!(notes.len() == 1 && notes[0].contains("did you mean `artist`?"));
}

#[test]
fn black_only_leaves_no_colour_and_no_shade() {
    let song = "{t: x}\n{c: shaded}\n{soc}\n[C]<span color='white' background='navy'>word</span>\n{eoc}";
    let colours = |black: &str| {
        let printed = print(
            job("a.cho", song)
                .text("b.abc", "X:1\nK:C\n\"C\"CD|]")
                .set("book.title", "B")
                .set("print.black_only", black),
        );
        let streams = printed.file.page_iter().map(|id| printed.file.get_and_decode_page_content(id).unwrap());
        let settings =
            streams.flat_map(|stream| stream.operations).filter(|step| step.operator.eq_ignore_ascii_case("rg"));
        let shaded = printed
            .pages
            .iter()
            .flat_map(|page| &page.shapes)
            .filter(|shape| shape.filled && (shape.right - shape.left).min(shape.bottom - shape.top) > 4.0);
        (settings.count(), shaded.count())
    };
    assert!(colours("false").0 > 5 && colours("false").1 > colours("true").1);
    assert_eq!(colours("true"), (0, 0));
}

#[test]
fn chords_can_stand_among_the_words() {
    let song = || sheet("{t: x}\n[C]Over the h[G7]ill").set("chord.position", "inline").set("arrange.transpose", "2");
    assert_eq!(body(song()), "[D]Over the h[A7]ill");
    assert_eq!(body(song().set("chord.inline", "({})")), "(D)Over the h(A7)ill");
    assert_ne!(print(song()).page().at("D").colour, [0; 3]);
}

#[test]
fn labels_can_stand_in_the_margin() {
    let song =
        "{t: x}\n{sov: Verse 1}\n[C]first\n{eov}\nplain\n{sov: A label far too long for any margin}\nlast\n{eov}";
    let printed = print(sheet(song).set("label.position", "margin"));
    let page = printed.page();
    assert_near(page.at("Verse").y, page.at("first").y);
    assert!(page.end_of("Verse 1") + 5.0 < page.at("first").x);
    assert_near(page.at("plain").x, page.at("first").x);
    assert!(page.at("A label").y < page.at("last").y - 10.0);
}
