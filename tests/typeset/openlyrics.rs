use broadside::Job;

use crate::*;

fn song(properties: &str, lyrics: &str) -> Job {
    job("song.xml", &openlyrics(properties, lyrics)).set("diagrams.position", "none")
}

fn verse(name: &str, lines: &str) -> String {
    format!(r#"<verse name="{name}"><lines>{lines}</lines></verse>"#)
}

#[test]
fn lines_in_every_form_that_is_exported() {
    for lyrics in [
        r#"<verse name="v1"><lines break="optional">one<br/>two</lines><lines>three</lines></verse>"#,
        "<verse name=\"v1\"><lines>\n  one<br xmlns=\"\"/>\n  two<br/>\n  three<br/>\n</lines></verse>",
        r#"<verse name="V1"><lines><line>one</line><line>t<tag name="r">w</tag>o</line><line>three</line></lines></verse>"#,
    ] {
        assert_eq!(print(song("", lyrics)).text(), "Song\none\ntwo\nthree");
    }
    let one_line = openlyrics("", &verse("v1", "One line")).replace("openlyrics.info", "openlyric.org");
    assert_eq!(
        print(job("a.xml", &format!(r#"<?xml version="1.0"?><?xml-stylesheet href="a.css"?>{one_line}"#))).text(),
        "Song\nOne line"
    );
}

#[test]
fn credits_and_small_print() {
    let properties = r#"<authors><author type="words">Ann</author><author type="music">Bob</author></authors><copyright>1999 Cy</copyright>
        <ccliNo>123</ccliNo><key>G</key><transposition>2</transposition><songbooks><songbook name="Red" entry="48"/></songbooks>"#;
    let text =
        print(song(properties, &verse("v1", r#"<chord root="G"/>a"#)).set("copyright.ccli_licence", "987")).text();
    assert_eq!(
        text,
        "Song\nKey A Words: Ann  ·  Music: Bob\nA\na\n© 1999 Cy  ·  Red 48  ·  CCLI Song No. 123  ·  CCLI Licence No. 987"
    );
}

#[test]
fn the_verse_order_gives_cues_repeats_or_the_stored_order() {
    let lyrics = [verse("c", "refrain"), verse("v1", "first"), verse("v2", "second"), verse("b", "unsung")].concat();
    let text = |mode: &str| {
        print(song("<verseOrder>v1 c v2 c</verseOrder>", &lyrics).set("arrange.verse_order", mode))
            .text()
            .replace('\n', " ")
    };
    assert_eq!(text("cues"), "Song 1. first Chorus refrain 2. second Chorus Bridge unsung");
    assert_eq!(text("full"), "Song 1. first Chorus refrain 2. second Chorus refrain Bridge unsung");
    assert_eq!(text("stored"), "Song Chorus refrain 1. first 2. second Bridge unsung");
}

#[test]
fn verse_numbers_hang_and_labels_are_in_the_songs_language() {
    let lyrics = [verse("v1", "first"), verse("v2", "second"), verse("c", "la")].concat();
    let in_language = |code: &str| {
        job("a.xml", &openlyrics("", &lyrics).replace(" version", &format!(r#" xml:lang="{code}" version"#)))
    };
    for (code, label) in
        [("de", "Refrain"), ("nl", "Refrein"), ("fr", "Refrain"), ("es", "Coro"), ("pt-BR", "Refrão"), ("hu", "Refrén")]
    {
        assert!(print(in_language(code)).page().has(label), "{code}");
    }
    let printed = print(in_language("sv").set("labels.sv.chorus", "Refräng"));
    assert!(printed.page().has("Refräng") && printed.page().end_of("1.") < printed.page().at("first").x);
}

#[test]
fn two_languages_and_three_ways_of_writing_a_chord() {
    let lyrics = r#"<verse name="v1" lang="en"><lines><chord name="G"/>Good <chord root="A" structure="min7" bass="G">day</chord></lines></verse>
        <verse name="v1" lang="de"><lines><chord root="G"/>Guten Tag</lines></verse>"#;
    let both = print(song("", lyrics));
    assert_near(both.page().at("Good").y, both.page().at("Guten").y);
    assert!(both.page().has("G Am7/G\nGood day"));
    let stacked = print(song("", lyrics).set("arrange.translations", "interlinear"));
    assert_near(stacked.page().at("Good").x, stacked.page().at("Guten").x);
    assert_eq!(print(song("", lyrics).set("arrange.lang", "de")).text(), "Song\nG\nGuten Tag");
}

#[test]
fn nested_chords_upbeats_beats_parts_and_repeats() {
    let lyrics = r#"<instrument name="i"><lines><beat><chord root="B" structure="m3-5"/><chord root="A" bass="C#"/></beat><beat><chord root="Bb"/></beat></lines></instrument>
        <verse name="v1"><lines part="women" repeat="2"><comment>softly</comment><chord root="A"><chord root="G"><chord root="D">Al</chord></chord></chord>le<br/><chord root="E" upbeat="true">late</chord></lines></verse>"#;
    let printed = print(
        job("a.xml", &openlyrics("", lyrics).replace(" version", r#" chordNotation="german" version"#))
            .set("diagrams.position", "none"),
    );
    assert!(
        printed.page().has("Intro\nHm A/Cis | B\nWomen\nsoftly\nD G A\n𝄆 Alle\nE\n") && printed.page().has("late 𝄇×2"),
        "{}",
        printed.text()
    );
    assert!(printed.page().at("late").x > printed.page().at("E").x + 8.0);
}

#[test]
fn a_stylesheet_gives_tags_their_look() {
    let printed = print(song("", &verse("v1", r#"plain <tag name="r">loud</tag>"#)).set("tags.r", "bold red"));
    assert!(printed.page().at("loud").colour == [255, 0, 0] && printed.page().at("loud").font.ends_with("Bold"));
}

#[test]
fn hebrew_runs_from_the_right_with_each_chord_over_its_syllable() {
    let printed = print(job("a.cho", "{t: x}\n[Am]הבה נ[E7]גילה").set("diagrams.position", "none"));
    let page = printed.page();
    assert!(page.at("ב").x < page.at("ה").x && page.end_of("ה") > 540.0 && page.has("הבה"));
    assert_near(page.end_of("Am"), page.end_of("ה"));
    assert_near(page.end_of("E7"), page.end_of("ג"));
}

#[test]
fn decomposed_accents_print_as_composed_ones_and_a_missing_character_is_named() {
    let bytes = |text: &str| job("a.cho", text).pdf().unwrap().bytes().to_vec();
    assert!(bytes("[C]Cafe\u{301} мои\u{306}") == bytes("[C]Café мой"));
    let (_, warnings) = print_with_warnings(job("a.cho", "[C]a \u{10fffd}"));
    assert!(warnings[0].contains("U+10FFFD") && warnings[0].contains("fonts.fallback"), "{warnings:?}");
}

#[test]
fn malformed_xml_and_entities_are_errors_with_a_place() {
    assert!(refusal(job("a.xml", "<song>\n<lyrics>\n  </song>")).starts_with("a.xml:3:3: error"));
    let with_entity =
        format!("<!DOCTYPE song [<!ENTITY x SYSTEM \"secret.txt\">]>{}", openlyrics("", &verse("v1", "&x;")));
    assert!(refusal(job("a.xml", &with_entity)).contains("never read"));
}

#[test]
fn columns_count_characters() {
    let song = openlyrics("", "\n<verse name='v1'><!-- ééé --><lines repeat='x'>a</lines></verse>");
    let found = &job("a.xml", &song).check()[0];
    assert_eq!((found.line(), found.column(), found.span()), (Some(2), Some(30), Some(30..57)));
}

#[test]
fn line_ends_count_in_a_song_that_marks_none() {
    let verses = |second: &str| {
        format!("<verse name='v1'><lines>one\n  two</lines></verse><verse name='v2'><lines>{second}</lines></verse>")
    };
    assert_eq!(body(job("a.xml", &openlyrics("", &verses("three")))), "1. one\ntwo\n2. three");
    assert_eq!(body(job("a.xml", &openlyrics("", &verses("three<br/>four")))), "1. one two\n2. three\nfour");
}

#[test]
fn a_bare_ampersand_is_refused_with_the_way_to_write_it() {
    let song = openlyrics("", "<verse name='v1'><lines>faith & hope</lines></verse>");
    assert!(refusal(job("a.xml", &song)).contains("write & as &amp;"));
}
