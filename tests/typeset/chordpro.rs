use broadside::Job;

use crate::*;

#[test]
fn each_chord_stands_over_its_syllable_and_the_words_keep_their_spacing() {
    let (with, without) =
        (print(sheet("Swing [D]low, sweet [G]chari[A]ot")), print(sheet("{t: x}\nSwing low, sweet chariot")));
    let page = with.page();
    for (chord, syllable) in [("D", "low"), ("G", "chari"), ("A", "ot")] {
        assert_near(page.at(chord).x, page.at(syllable).x);
        assert!(page.at(chord).y < page.at(syllable).y - 8.0);
    }
    assert_near(page.end_of("chariot"), without.page().end_of("chariot"));
}

#[test]
fn crowded_chords_open_a_word_with_a_hyphen() {
    let printed = print(sheet("a lan[Cmaj7][F#m7b5]tern glows[G/B][Am][D7]"));
    let page = printed.page();
    for pair in ["Cmaj7", "F♯m7♭5", "G/B", "Am", "D7"].windows(2) {
        assert!(page.end_of(pair[0]) + 3.0 < page.at(pair[1]).x, "{pair:?}");
    }
    assert!(page.has("a lan - tern glows"), "{}", page.text());
}

#[test]
fn punctuation_is_not_syntax() {
    assert!(
        print(sheet("|: [F#m]Half is 50% at gate #2 & home <3 :|"))
            .page()
            .has("F♯m\n|: Half is 50% at gate #2 & home <3 :|")
    );
}

#[test]
fn a_long_line_wraps_at_a_phrase_with_its_chords() {
    let printed = print(
        sheet("[G]The first phrase goes on for a while, [Em]and the second one is longer than the rest[C][D]")
            .set("page.paper", "a6"),
    );
    let page = printed.page();
    assert!(page.at("and the").y > page.at("The first").y && page.at("and the").x > page.at("The first").x + 10.0);
    assert_near(page.at("Em").x, page.at("and the").x);
    assert!(page.glyphs.iter().all(|glyph| glyph.x + glyph.width < page.width - 48.0));
}

#[test]
fn directive_names_take_any_case_and_separator() {
    let printed = print(sheet(
        "{ TITLE : Tin Kettle }\n{St:: second}\n{c one}\n{CI:two}\n{comment_box three}\n{x_app: hidden}\n# hidden\n{sog: Intro}\n| C . . . | G . . . |\n{eog}",
    ));
    assert_eq!(printed.text(), "Tin Kettle\nsecond\none\ntwo\nthree\nIntro\nC G");
    assert!(printed.page().at("two").font.ends_with("-It"));
    assert_eq!(printed.page().uprights().len(), 3);
    assert_eq!(printed.bookmarks, [(0, "Tin Kettle".into(), 0)]);
}

#[test]
fn a_chorus_has_a_bar_and_can_be_recalled() {
    let song = "{t: x}\nbefore\n{soc}\nfirst\nlast\n{eoc}\nagain\n{chorus}";
    let printed = print(sheet(song));
    let (page, bar) = (printed.page(), printed.page().shapes.iter().find(|shape| shape.filled).unwrap());
    assert!(
        bar.top > page.at("before").y
            && bar.top < page.at("first").y
            && bar.bottom > page.at("last").y
            && bar.right < page.at("first").x
    );
    assert!(page.has("again\nChorus"));
    assert!(print(sheet(song).set("chorus.recall", "full")).page().has("again\nfirst\nlast"));
}

#[test]
fn verses_stay_whole_and_later_pages_repeat_the_title() {
    let printed = print(sheet(&lyric_song("Long Road", 14)));
    assert_eq!(printed.pages.len(), 3);
    for verse in 1..=14 {
        assert_eq!(printed.page_of(&format!("Verse {verse} starts")), printed.page_of(&format!("Verse {verse} ends")));
    }
    for (index, page) in printed.pages.iter().enumerate() {
        assert!(page.text().starts_with("Long Road") && page.text().ends_with(&format!("\n{}", index + 1)));
    }
}

#[test]
fn columns_and_breaks() {
    let printed = print(sheet("{t: x}\n{columns: 2}\nleft\n{colb}\nright\n{np}\nnext\n{ns}\n{t: Other}\nwords"));
    assert_near(printed.pages[0].at("left").y, printed.pages[0].at("right").y);
    assert!(printed.pages[0].at("right").x > 297.0);
    assert_eq!([printed.page_of("next"), printed.page_of("Other")], [1, 2]);
}

#[test]
fn short_lines_go_into_two_columns_rather_than_over_the_page() {
    let song = format!("{{t: x}}\n{}", "[G]one\n[C]two\n[D]three\n\n".repeat(11));
    assert_eq!([print(sheet(&song)).pages.len(), print(sheet(&song).set("page.columns", "1")).pages.len()], [1, 2]);
}

#[test]
fn wide_tablature_is_wrapped_at_bar_lines_and_never_cut() {
    let bars = "--0--1--2--3--|".repeat(12);
    let printed = print(sheet(&format!("{{t: x}}\n{{sot}}\ne|{bars}\nB|{bars}\n{{eot}}")));
    let (page, text) = (printed.page(), printed.text());
    assert_eq!(page.symbols('3').len(), 24);
    assert!(
        text.lines().skip(1).all(|row| row.ends_with('|') && row[1..].starts_with('|')) && text.lines().count() == 5,
        "{text}"
    );
    assert!(page.glyphs.iter().all(|glyph| glyph.x + glyph.width < page.width - 48.0));
}

#[test]
fn diagrams_follow_the_instrument_and_the_songs_own_shapes() {
    let strings = |job: Job| print(job).page().uprights().len();
    assert_eq!(strings(job("a.cho", "[G]a [C]b [G]c [N.C.]d")), 12);
    assert_eq!(strings(job("a.cho", "[G]a [C]b").set("arrange.instrument", "ukulele")), 8);
    assert_eq!(strings(job("a.cho", "{define: G frets 0 2 3 2}\n[G]a").set("arrange.instrument", "guitar")), 4);
    assert_eq!(
        strings(job("a.cho", "[G]a").set("instruments.cittern", "C G D A E").set("arrange.instrument", "cittern")),
        5
    );
    assert_eq!(strings(job("a.cho", "{no_grid}\n[G]a")), 0);
    assert_eq!(strings(job("a.cho", "{define: G copy G diagram off}\n[G]a")), 0);
    let high = print(job("a.cho", "{define: Odd base-fret 7 frets x 1 3 3 2 1 display Em}\n[Odd]a"));
    assert!(high.page().has("Em\na\nEm\n7"), "{}", high.text());
}

#[test]
fn left_handed_diagrams_are_mirrored() {
    let finger_order = |left: &str| {
        let printed = print(job("a.cho", "[C]a").set("diagrams.left_handed", left));
        printed.page().at("3").x < printed.page().at("1").x
    };
    assert_eq!([finger_order("false"), finger_order("true")], [true, false]);
}

#[test]
fn fonts_sizes_and_colours_change_and_return() {
    let printed = print(sheet(
        "{t: x}\n{textfont: Helvetica-Bold}\n{textsize: 150%}\n{chordcolour: #00f}\n[G]big\n{textsize}\n{textfont}\nsmall <b>bold</b>",
    ));
    let page = printed.page();
    assert_eq!((page.at("big").size, page.at("small").size, page.at("G").colour), (18.0, 12.0, [0, 0, 255]));
    assert!(
        page.at("big").font.ends_with("LiberationSans-Bold")
            && page.at("small").font.ends_with("Regular")
            && page.at("bold").font.ends_with("Bold")
    );
}

#[test]
fn metadata_is_substituted_and_directives_are_selected() {
    let song = "{t: x}\n{meta: album One}\n{album: Two}\n{c: %{album.2}, %{album|on %{}|none}, %{year|%{}|undated}}\n{c-ukulele: small}\n{c-ukulele!: large}\n{soc-alto}\nalto\n{eoc}\njoined \\\n  line";
    assert!(print(sheet(song)).page().has("Two, on One; Two, undated\nlarge\njoined line"));
    assert!(
        print(sheet(song).set("arrange.instrument", "ukulele").set("arrange.selectors", "alto"))
            .page()
            .has("small\nalto\njoined")
    );
}

#[test]
fn dialects_read_like_the_directives_they_stand_for() {
    let expected = print(sheet(
        "{title: Hill}\n{artist: Band}\n{key: D}\n{start_of_verse: Verse 1}\n[D]Up the [A]hill\n{eov}\n{soc: Chorus}\n[G]Down\n{eoc}",
    ));
    for dialect in [
        "Hill\nBand\nKey: [D]\n\nVerse 1:\n[D]Up the [A]hill\n\nChorus:\n[G]Down",
        "Title: Hill\nArtist: Band\nKey: D\n\n[Verse 1]\nD      A\nUp the hill\n\n[Chorus]\nG\nDown",
        "{t: Hill}\n{a: Band}\n{k: D}\n{comment: Verse 1}\n[D] Up the [A] hill\n\n{comment: Chorus}\n[G] Down",
    ] {
        let places = |printed: &Printed| {
            printed.page().glyphs.iter().map(|glyph| (glyph.code, glyph.x, glyph.y)).collect::<Vec<_>>()
        };
        assert_eq!(places(&print(sheet(dialect))), places(&expected), "{dialect}");
    }
    assert!(print(sheet("{t: x}\n{ccli_license: 1}\nA - [G]maz - ing")).page().has("Amazing"));
    assert_eq!(print(sheet("{t: x}\nVERSE 1\n[G]a\nPAGE_BREAK\n[G]b")).pages.len(), 2);
}

#[test]
fn slips_are_reported_and_no_word_is_lost() {
    let (printed, warnings) =
        print_with_warnings(sheet("{t: x}\n{soc}\n[G]open [bracket\n\n{titel: y}\n{start_of_ly}\nc d e\n{end_of_ly}"));
    assert!(printed.page().has("open [bracket\nLilyPond block not printed"));
    assert!(warnings[0].starts_with("song.cho:2:1: warning: {start_of_chorus} is not closed"));
    assert!(warnings[1].contains("did you mean `title`?") && warnings[2].contains("LilyPond"));
}

#[test]
fn words_only_drops_chords_and_their_lines() {
    assert_eq!(
        print(
            job(
                "a.cho",
                "{t: x}\n{key: G}\n{sov: Intro}\n[G] [C] |\n{eov}\n{sog: Solo}\n| G |\n{eog}\n[G]   sung [C] here"
            )
            .set("arrange.lyrics_only", "true")
        )
        .text(),
        "x\nsung here"
    );
}

#[test]
fn fit_finds_the_largest_type_that_keeps_to_one_page() {
    let size =
        |verses: usize| print(job("a.cho", &lyric_song("x", verses)).set("song.fit", "true")).page().at("second").size;
    assert!(size(1) > 12.0 && size(7) < size(1) && size(12) < size(7) && size(12) >= 8.0);
    let (printed, notes) = print_with_warnings(job("a.cho", &lyric_song("x", 90)).style("gig"));
    assert!(printed.pages.len() > 1 && notes[0].contains("does not fit one page"));
}

#[test]
fn embedded_music_is_transposed_with_the_song() {
    let song = "{t: x}\n{start_of_abc}\nX:1\nK:C\n\"C\"EG|\n{end_of_abc}\n[C]words";
    let printed =
        print(sheet(song).set("arrange.transpose", "2").set("title.rule", "0").set("staff.stretch_last", "1"));
    assert_eq!(printed.page().heads().iter().map(|head| head.1).collect::<Vec<_>>(), [1, 3]);
    assert_eq!(printed.page().symbols('D').len(), 2);
}

#[test]
fn images_of_three_kinds_take_their_size() {
    use image::ImageFormat::{Gif, Jpeg, Png};
    let song = b"{t: x}\n{image: a.png}\n{image: src=\"b.jpg\" width=100}\n{image: src=c.gif scale=50% align=right}";
    let folder =
        folder(&[("s.cho", song), ("a.png", &picture(Png)), ("b.jpg", &picture(Jpeg)), ("c.gif", &picture(Gif))]);
    assert_eq!(print(Job::new().file(folder.path())).page().images, [(40.0, 20.0), (100.0, 50.0), (20.0, 10.0)]);
}

#[test]
fn a_transparent_image_has_its_colours_and_its_mask() {
    let mut png = std::io::Cursor::new(Vec::new());
    let pixels = image::RgbaImage::from_raw(2, 1, vec![1, 2, 3, 40, 5, 6, 7, 255]).unwrap();
    pixels.write_to(&mut png, image::ImageFormat::Png).unwrap();
    let folder = folder(&[("s.cho", b"{t: x}\n{image: a.png}"), ("a.png", png.get_ref())]);
    let file = print(Job::new().file(folder.path())).file;
    let mut streams = file.objects.values().filter_map(|object| object.as_stream().ok());
    let colours = streams.find(|stream| stream.dict.has(b"SMask")).unwrap();
    let mask = colours.dict.get_deref(b"SMask", &file).unwrap().as_stream().unwrap();
    assert_eq!(colours.decompressed_content().unwrap(), [1, 2, 3, 5, 6, 7]);
    assert_eq!(mask.decompressed_content().unwrap(), [40, 255]);
}

#[test]
fn a_sheet_is_small_and_the_same_every_time() {
    let make = || Job::new().file("examples/amazing-grace.cho").pdf().unwrap();
    assert!(make().bytes().len() < 60_000 && make().bytes() == make().bytes());
    let printed = Printed::read(make().bytes());
    let info = printed.file.trailer.get_deref(b"Info", &printed.file).unwrap().as_dict().unwrap();
    assert_eq!(lopdf::decode_text_string(info.get(b"Title").unwrap()).unwrap(), "Amazing Grace");
    assert!(printed.page().glyphs.iter().all(|glyph| glyph.font.as_bytes()[6] == b'+'));
}

#[test]
fn unknown_metadata_is_named_only_by_check_and_other_unknown_directives_always() {
    let harmless = "{t: x}\n{scroll: 12}\n{duration: 3:00}\n[C]Sung";
    assert_eq!(print_with_warnings(sheet(harmless)).1, [""; 0]);
    assert_eq!(
        checked(sheet(harmless)),
        [
            "1: this metadata is kept but not printed with the song: `duration, scroll`",
            "2: the directive `{scroll}` is not known and is not printed"
        ]
    );
    let (printed, warnings) =
        print_with_warnings(sheet("{t: x}\n{+pdf.columnspace: 9}\n{intro: C F}\n{softly: now}\n[C]Sung"));
    assert_eq!(printed.text(), "x\nIntro\nC F\nC\nSung");
    assert!(warnings[0].contains("setting of the ChordPro program") && warnings[1].contains("`{softly}` is not known"));
}

#[test]
fn a_caret_recalls_the_chord_from_the_first_section_of_its_kind() {
    let song = "{t: x}\n{sov}\n[C]one [F]two [G]six\n{eov}\n{soc}\n[Am]ten\n{eoc}\n{sov}\n[^]red [Dm]tan [^]sky\n{eov}";
    assert!(body(sheet(song)).ends_with("C Dm G\nred tan sky"));
    assert_eq!(body(sheet("{t: x}\n{sov cc=\"E A\"}\n[^]red [^]tan\n{eov}")), "E A\nred tan");
    let grid = "{t: x}\n{sog cc=verse}\n|: C | % | G :|\n{eog}\n{sov}\n[^]aa [^]bb [^]cc [^]dd\n{eov}";
    assert!(body(sheet(grid)).ends_with("C C G C\naa bb cc dd"));
    assert!(print_with_warnings(sheet("{t: x}\n[^]red")).1[0].starts_with("song.cho:2:1: warning: there is no chord"));
}

#[test]
fn an_image_stands_within_its_line() {
    let song =
        b"{t: x}\n{image: id=sign src=a.png}\nabove\nleft <img src=\"a.png\" height=30/>right <img id=sign scale=50%/>";
    let folder = folder(&[("s.cho", song), ("a.png", &picture(image::ImageFormat::Png))]);
    let printed = print(Job::new().file(folder.path()));
    let page = printed.page();
    assert_eq!(page.images, [(60.0, 30.0), (20.0, 10.0)]);
    assert_near(page.at("right").x, page.end_of("left ") + 60.0);
    assert!(page.at("left").y - 30.0 > page.at("above").y);
}

#[test]
fn only_web_and_mail_addresses_become_links() {
    let song = "{t: x}\n{c: Hear <span href='https://example.org/é'>the first take</span> or <span href='file:///a'>this</span>}";
    let (printed, warnings) = print_with_warnings(sheet(song));
    let page = printed.page();
    let [(left, right, address)] = &page.addresses[..] else { panic!("{:?}", page.addresses) };
    assert_eq!(address, "https://example.org/%C3%A9");
    assert!((left - page.at("the first").x).abs() < 0.5 && (right - page.end_of("take")).abs() < 0.5);
    assert!(warnings.len() == 1 && warnings[0].contains("no web or mail address"));
}

#[test]
fn a_sharp_chord_in_a_row_is_copied_as_one_word() {
    let printed = print(sheet("{t: x}\n| D F#m |"));
    let content = printed.file.get_page_content(printed.file.page_iter().next().unwrap());
    assert!(String::from_utf8_lossy(&content).to_uppercase().contains("<FEFF0046266F006D>"));
}
