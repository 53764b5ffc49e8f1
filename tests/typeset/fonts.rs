//! Fonts from outside, and scripts. `tests/fonts/make.py` makes the fonts.

use crate::*;

/// A song with only the test fonts installed.
fn song(text: &str) -> Job {
    let fonts = ["variable.ttf", "colour.ttf", "locked.ttf", "thai.ttf", "regions.ttc"];
    let files = fonts.map(|name| (name, std::fs::read(format!("tests/fonts/{name}")).unwrap()));
    Job::in_memory(files.into_iter().chain([("a.cho", text.into())])).file("a.cho")
}

fn font_of(job: Job, text: &str) -> String {
    print_with_warnings(job).0.page().at(text).font.split_once('+').unwrap().1.into()
}

#[test]
fn a_variable_font_prints_at_the_weight_asked_for() {
    for (name, words, weight) in [("Bars", "x", 400.0), ("Bars Light", "x", 300.0), ("variable.ttf", "<b>x</b>", 700.0)]
    {
        let job = song(&format!("{{t: T}}\n{words}")).set("lyrics.font", name).set("lyrics.size", "100");
        assert_near(print(job.clone()).page().at("x").width, (weight + 100.0) / 10.0);
        let picture =
            image::load_from_memory(&job.set("title.size", "4").typeset().unwrap().png(1, 72.0).unwrap()).unwrap();
        let ink = picture.to_luma8().pixels().filter(|pixel| pixel[0] < 128).count() as f32;
        assert!((ink / (7.0 * weight) - 1.0).abs() < 0.05, "{name}: {ink}");
    }
}

#[test]
fn a_font_file_finds_its_bold_and_italic_or_says_that_it_has_none() {
    let words = job("a.cho", "{t: T}\nplain <b>bold <i>both</i></b>");
    let words = words.set("lyrics.font", "fonts/liberation/LiberationSans-Regular.ttf");
    let fonts = ["plain", "bold", "both"].map(|word| font_of(words.clone(), word));
    assert_eq!(fonts, ["LiberationSans", "LiberationSans-Bold", "LiberationSans-BoldItalic"]);
    let messages = print_with_warnings(song("{t: T}\n<i>x</i>").set("lyrics.font", "variable.ttf")).1;
    assert!(messages[0].contains("has no italic"), "{messages:?}");
}

#[test]
fn a_face_of_a_collection_is_chosen_by_number_or_name() {
    for choice in ["3", "Bars CJK KR"] {
        assert_eq!(font_of(song(&format!("{{t: T}}\n{{textfont: regions.ttc#{choice}}}\n直")), "直"), "BarsCJKKR-400");
    }
    assert!(print_with_warnings(song("{t: T}\na").set("lyrics.font", "regions.ttc#9")).1[0].contains("is not there"));
}

#[test]
fn colour_fonts_and_those_that_forbid_embedding_get_a_warning() {
    let with = |font: &str| song("{t: T}\nx").set("lyrics.font", font);
    assert!(print_with_warnings(with("Paint")).1[0].contains("warning: the font `Paint-400` is a colour font"));
    assert_eq!(font_of(with("Paint"), "x"), "SourceSerif4-Regular");
    assert!(print_with_warnings(with("locked.ttf")).1[0].contains("forbids embedding"));
}

#[test]
fn a_comma_in_the_path_of_a_font_is_no_separator() {
    let font = std::fs::read("tests/fonts/locked.ttf").unwrap();
    let files = [("a,b.ttf", font), ("s.toml", b"lyrics.font = 'a,b.ttf'".into())];
    let job = Job::in_memory(files.map(|(name, content)| (format!("x, y/{name}"), content)));
    assert_eq!(font_of(job.text("a.cho", "{t: T}\nx").style("x, y/s.toml"), "x"), "Locked-400");
}

#[test]
fn the_language_reaches_the_font_the_shaping_and_the_pdf() {
    for (language, region) in [("ja", "JP"), ("ko", "KR"), ("zh-TW", "TC"), ("zh", "SC")] {
        assert_eq!(
            font_of(song(&format!("{{t: T}}\n{{language: {language}}}\n直")), "直"),
            format!("BarsCJK{region}-400")
        );
    }
    let italic = |language: &str| print(job("a.cho", &format!("{{t: T}}\n{{language: {language}}}\n<i>т</i>")));
    let serbian = italic("sr");
    assert_ne!(serbian.page().at("т").width, italic("ru").page().at("т").width);
    assert_eq!(serbian.file.catalog().unwrap().get(b"Lang").unwrap().as_str().unwrap(), b"\xfe\xff\0s\0r");
}

#[test]
fn a_thai_line_wraps_between_words() {
    let text = body(song(&format!("{{t: T}}\n{}", "เพลง".repeat(30))).set("page.paper", "a6"));
    assert!(text.lines().count() > 1 && text.lines().all(|row| row.chars().count() % 4 == 0), "{text}");
}

#[test]
fn cues_and_contents_are_mirrored_for_words_that_run_from_the_right() {
    let song = job("a.cho", "{t: שיר}\n{soc}\nאור\n{eoc}\n\nנר\n{chorus}");
    let printed = print(song.set("book.contents", "true").set("chorus.recall", "cue"));
    let (contents, page) = (&printed.pages[0], &printed.pages[1]);
    assert!(
        page.has("Chorus")
            && page.glyphs.iter().filter(|glyph| glyph.code == 'C').all(|glyph| glyph.x > page.width / 2.0)
    );
    let x_of = |code: char| contents.glyphs.iter().find(|glyph| glyph.code == code).unwrap().x;
    assert!(x_of('1') < x_of('.') && x_of('.') < x_of('ר') && contents.text().matches('.').count() > 20);
}
