//! OpenSong, SongSelect and SongBeamer, and the files that are refused.

use base64::Engine;

use crate::*;

fn opensong(properties: &str, lyrics: &str) -> Job {
    let text = format!("<song><title>Lamp</title>{properties}<lyrics>{lyrics}</lyrics></song>");
    job("Lamp", &text).set("diagrams.position", "none")
}

#[test]
fn opensong_chords_stand_over_their_letters_and_move() {
    let printed =
        print(opensong("", "[V1]\n.C         G     Am\n Light the lan___tern|and go").set("arrange.transpose", "2"));
    let page = printed.page();
    assert!(page.has("and go") && !page.has("_") && page.at("and go").y > page.at("Light").y);
    assert_near(page.at("D").x, page.at("Light").x);
    assert_near(page.at("A").x, page.at("la").x);
    assert_near(page.at("Bm").x, page.at("tern").x);
}

#[test]
fn opensong_numbered_lines_are_verses_with_the_same_chords() {
    let song = opensong(
        "<presentation>V1 C V2 C T</presentation>",
        "[V]\n;Gently\n.C\n1one\n2two\n[C]\n all||sing\n---\n[T]\n end",
    );
    assert_eq!(body(song), "Gently\n1.\nC\none\nChorus\nall\nsing\nGently\n2.\nC\ntwo\nChorus\nTag\nend");
}

#[test]
fn opensong_has_a_number_themes_and_a_capo_whose_shapes_are_worked_out() {
    let about = |print: &str| {
        format!("<hymn_number>12</hymn_number><key>D</key><capo print='{print}'>2</capo><theme>Light; Night</theme>")
    };
    let song = |print: &str| opensong(&about(print), ".D   A\n Light it").set("book.select", "theme=night");
    assert_eq!(print(song("true")).text(), "12 Lamp\nKey D  ·  Capo 2 (C shapes)\nC G\nLight it");
    assert_eq!(print(song("false")).text(), "12 Lamp\nKey D\nD A\nLight it");
}

pub const OPENSONG: &str = "<song>\n<title>3. Lamp</title>\n<presentation>V1 C V2</presentation>\n<capo print='true'>2</capo>\n\
    <lyrics>[V]\n.C    G\n1Light the lämp\n2Trim it|now\n[C]\n;Twice\n Ref.: Shi__ne</lyrics>\n</song>\n";
pub const SONGSELECT: &str = "Lamp\n\nVerse 1\nLight the lämp\n\nChorus\nShine\n\nMisc 1\n(BRIDGE)\nAcross\n\nVerse 2\nTrim it\n\n\
    A. Wood | B. Reed\nCCLI Song # 1234\n© 2020 Pond\nFor use solely with the SongSelect® Terms of Use.\nCCLI License # 77\n";
pub const USR: &str = "[File]\nType=SongSelect Import File\n[S A1234]\nTitle=Lamp\nAuthor=A. Wood | B. Reed\nCopyright=2020 Pond\n\
    Fields=Verse 1/tChorus 1/tMisc 1/tVerse 2\nWords=Light the lämp/tShine/t(BRIDGE)/nAcross/tTrim it\n";
pub const SONGBEAMER: &str = "#LangCount=2\n#Title=Lampe\n#TitleLang2=Lamp\n#(c)=2020 Pond\n#VerseOrder=Vers 1,Refrain,Vers 2,Refrain,STOP\n\
    ---\nRefrain\nLeuchte\nShine\n---\nVers 1\nZünd an\n<i>Light</i> it\n---\nweiter\nfurther\n---\nVers 2\n##2 Trim\n";

#[test]
fn songselect_credits_are_metadata() {
    let words = "A. Wood, B. Reed\n1. Light the lämp\nChorus\nShine\nBridge\nAcross\n2. Trim it\n© 2020 Pond  ·  CCLI Song No. 1234";
    assert_eq!(body(job("a.txt", SONGSELECT)), format!("{words}  ·  CCLI Licence No. 77"));
    assert_eq!(body(job("a.bin", USR)), words);
    let older = "Lamp\n\nVers 1\nLicht\n\nCCLI-Liednummer 5\n© Pond\nA. Wood\nCCLI-Lizenznummer 6";
    assert_eq!(body(job("a.txt", older)), "A. Wood\nLicht\n© Pond  ·  CCLI Song No. 5  ·  CCLI Licence No. 6");
}

#[test]
fn songbeamer_has_a_verse_order_and_languages_by_number() {
    let text = print(job("a.sng", SONGBEAMER).set("arrange.lang", "2")).text();
    assert_eq!(text, "Lamp\n1. Light it\nfurther\nRefrain\nShine\n2. Trim\nRefrain\n© 2020 Pond");
    let both = print(job("a", SONGBEAMER));
    assert_near(both.page().at("weiter").y, both.page().at("further").y);
}

#[test]
fn songbeamer_chords_are_decoded_and_placed() {
    let song = |chords: &str| {
        let encoded = base64::engine::general_purpose::STANDARD.encode(chords);
        job("a.sng", &format!("#Title=a\n#Chords={encoded}\n---\nVers 1\nkeep the lamp\n--\nglowing"))
            .set("diagrams.position", "none")
    };
    let printed = print(song("0.5,1,F\r9,1,B<\r4.5,3,B=m\r"));
    let page = printed.page();
    assert_near(page.at("F").x, page.at("keep").x);
    assert_near(page.at("B♭").x, page.at("lamp").x);
    assert_near(page.at("Bm").x, page.at("ing").x);
    assert!(print_with_warnings(song("0,9,F")).1[0].contains("a.sng:2"));
    assert!(print_with_warnings(song("nonsense")).1[0].contains("is not understood"));
}

#[test]
fn a_folder_is_read_by_content_and_names_what_it_cannot_read() {
    let folder = folder(&[
        ("1. Lamp, the", b"<song><title>One</title><lyrics> la</lyrics></song>"),
        ("2.usr", USR.as_bytes()),
        ("3.sng", SONGBEAMER.as_bytes()),
        ("4.txt", SONGSELECT.as_bytes()),
        ("5.crdpro", b"{title: Five}\nla"),
        ("5.cho.bak", b"{title: Five}\nla"),
        ("songs.sqlite", b"SQLite format 3\0"),
        ("README.md", b"{title: Not this}"),
        ("LICENSE", b"Nor this"),
        ("old.pdf", b"%PDF"),
        ("Thumbs.db", b"\xd0\xcf\x11\xe0"),
        ("Sunday", b"<set name='Sunday'><slide_groups/></set>"),
    ]);
    let (printed, messages) = print_with_warnings(Job::new().file(folder.path()));
    assert_eq!(printed.pages.len(), 5);
    assert!(
        messages.len() == 3
            && messages[2].contains("OpenSong set")
            && messages[0].contains("backup")
            && messages[1].contains("OpenLP"),
        "{messages:?}"
    );
}

#[test]
fn other_programs_files_are_refused_by_name_with_the_way_that_works() {
    let cases: [(&str, &[u8], &str, &str); 11] = [
        ("songs.sqlite", b"SQLite format 3\0", "songs.sqlite", "OpenLyrics"),
        ("a.osz", b"PK\x03\x04", "OpenLP service", "OpenLyrics"),
        ("a.pro6", b"<?xml version='1.0'?><RVPresentationDocument/>", "ProPresenter", "export"),
        ("a.pro", b"\n\x1c\x08\x01\x12{\\rtf1 a}", "ProPresenter", "export"),
        ("a.xml", b"<?xml version='1.0'?><score-partwise>song</score-partwise>", "MusicXML", "xml2abc"),
        ("a.mxl", b"PK\x03\x04", "MusicXML", "xml2abc"),
        ("a.mscz", b"PK\x03\x04", "MuseScore", "xml2abc"),
        ("a.mscx", b"<?xml version='1.0'?><museScore/>", "MuseScore", "xml2abc"),
        ("a.tex", b"\\beginsong{Lamp}", "LaTeX", "ChordPro"),
        ("a.docx", b"PK\x03\x04", "Word", "plain text"),
        ("a.zip", b"PK\x03\x04", "zip", "unpack"),
    ];
    for (name, bytes, kind, way) in cases {
        let message = refusal(Job::new().text(name, bytes));
        let (problem, help) = message.split_once("help:").unwrap();
        assert!(problem.split_once("this is").unwrap().1.contains(kind) && help.contains(way), "{message}");
    }
}

#[test]
fn encodings_and_line_ends_do_not_change_an_imported_song() {
    for (name, text) in [("a", OPENSONG), ("a.txt", SONGSELECT), ("a.usr", USR), ("a.sng", SONGBEAMER)] {
        let expected = print(job(name, text)).text();
        for line_end in ["\r\n", "\r"] {
            let text = text.replace('\n', line_end);
            let marked = format!("\u{feff}{text}");
            let western = text.chars().map(|c| c as u8).collect();
            let wide = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
            for bytes in [western, wide, marked.into_bytes()] {
                assert_eq!(print_with_warnings(Job::new().text(name, bytes)).0.text(), expected, "{name}");
            }
        }
    }
}

fn typed(properties: &str, verses: &[(&str, &str)]) -> Job {
    let verses: String = verses
        .iter()
        .map(|(name, lines)| format!("<verse name='{name}'><lines>{}</lines></verse>", lines.replace('|', "<br/>")))
        .collect();
    job("a.xml", &format!("<song><properties>{properties}</properties><lyrics>{verses}</lyrics></song>"))
}

#[test]
fn typed_numbers_and_labels_are_printed_once() {
    let about = "<titles><title>013a. Lamp</title></titles><authors><author>Author Unknown</author></authors>";
    let song = typed(about, &[("v1", "1/2. Light"), ("c1", "Chorus:|Burn"), ("v2", "2. Trim")]);
    assert_eq!(print(song.clone()).text(), "13a Lamp\n1. Light\nChorus\nBurn\n2. Trim");
    let as_typed = print(song.set("source.as_typed", "true")).text();
    assert!(["013a. Lamp", "Author Unknown", "1/2. Light", "Chorus:"].iter().all(|text| as_typed.contains(text)));
}

#[test]
fn typed_numbers_outrank_the_names_of_slides() {
    let about = "<titles><title>Lamp</title></titles><verseOrder>v1 v2 v3 v4 v1 v5</verseOrder>";
    let verses =
        [("v1", "Ref.: Burn"), ("v2", "1. Light"), ("v3", "still"), ("v4", "2) Trim|3) Fill"), ("v5", "4. Rest")];
    let song = typed(about, &verses);
    assert_eq!(body(song.clone()), "Ref.: Burn\n1. Light\nstill\n2. Trim\n3. Fill\nRef.\n4. Rest");
    assert_eq!(body(song.set("arrange.verses", "1")), "Ref.: Burn\n1. Light\nstill");
}

#[test]
fn a_typed_number_serves_the_book_and_the_title_index_sorts_without_it() {
    let songs = job("a.cho", "{title: 7. Zither}\nla").text("b.cho", "{title: 12 Anchor}\nla");
    let printed = print(songs.set("book.numbering", "song").set("book.indexes", "titles"));
    assert!(printed.pages[0].has("7 Zither") && printed.pages[1].has("12 Anchor"));
    let index = printed.pages[2].text();
    assert!(index.find("Anchor").unwrap() < index.find("Zither").unwrap(), "{index}");
    assert_eq!(print(job("a.cho", "{title: 500 Miles}\nla")).bookmarks[0].1, "500 Miles");
}

#[test]
fn opensong_words_in_brackets_are_no_heading() {
    assert_eq!(
        body(opensong("", "[V]\n [: once more :]\n [all of us] sing\n [C]\n la")),
        "[: once more :]\n[all of us] sing\nChorus\nla"
    );
}

#[test]
fn german_names_on_opensong_rows_keep_their_places_and_move() {
    let song = opensong("", "[V1]\n.Es      As    Gism\n one two three four\n.[: D Hm G (Hm) :]")
        .set("arrange.transpose", "2");
    assert_eq!(body(song.clone()), "F B Aism\none two three four\n[: E Cism A (Cism) :]");
    let printed = print(song);
    assert_near(printed.page().at("B").x, printed.page().at("three").x);
}

#[test]
fn verses_keep_their_numbers_without_a_heading_and_over_several_slides() {
    assert_eq!(body(opensong("", "1one\n2two\n \n1more||\n2also")), "1. one\nmore\n2. two\nalso");
    let slides = "#Title=a\n---\nVers 1\none\n---\nVers 1\nmore\n---\nUnbekannt\naside\n--A\nVers 2\ntwo";
    assert_eq!(body(job("a.sng", slides)), "1. one\nmore\naside\n2. two");
}
