use broadside::Job;

use crate::*;

fn bytes(name: &str, content: &[u8]) -> Vec<u8> {
    Job::new().text(name, content).strict(true).pdf().unwrap_or_else(|failure| panic!("{failure}")).bytes().to_vec()
}

#[test]
fn files_as_people_save_them_give_the_same_bytes() {
    let xml = openlyrics("", "\n<verse name=\"v1\"><lines>blå båt</lines></verse>\n");
    for (name, clean) in
        [("a.cho", "{title: Sjön}\n[C]blå båt\n"), ("a.abc", "X:1\nT:Sjön\nK:C\nC D|\nw:blå båt\n"), ("a.xml", &xml)]
    {
        let utf16 = |start: &str, order: fn(u16) -> [u8; 2]| {
            format!("{start}{clean}").encode_utf16().flat_map(order).collect::<Vec<u8>>()
        };
        let variants = [
            format!("\u{feff}{clean}").into_bytes(),
            utf16("\u{feff}", u16::to_le_bytes),
            utf16("\u{feff}", u16::to_be_bytes),
            utf16("", u16::to_le_bytes),
            clean.chars().map(|c| c as u8).collect(),
            clean.replace('\n', "\r\n").into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            clean.replace('\n', " \t\n").into_bytes(),
            clean.replace(' ', "\u{a0}").into_bytes(),
            clean.replace("å b", "å\tb").into_bytes(),
            clean.trim_end().into(),
        ];
        for (index, variant) in variants.iter().enumerate() {
            assert!(bytes(name, variant) == bytes(name, clean.as_bytes()), "{name}, variant {index}");
        }
        assert!(
            bytes(&name.replace("a.", "A.").to_uppercase(), clean.as_bytes()) == bytes("a.txt", clean.as_bytes()),
            "{name}"
        );
    }
}

#[test]
fn code_pages_are_detected_declared_or_set() {
    use encoding_rs::{ISO_8859_2, KOI8_R, WINDOWS_1251};
    let (czech, russian) = ("Příliš žluťoučký kůň úpěl ďábelské ódy", "Ой мороз мороз не морозь меня моего коня");
    for (encoding, words) in [(ISO_8859_2, czech), (WINDOWS_1251, russian), (KOI8_R, russian)] {
        assert!(
            print(Job::new().text("a.cho", encoding.encode(&format!("[C]{words}")).0)).page().has(words),
            "{}",
            encoding.name()
        );
    }
    assert!(print(Job::new().text("a.cho", b"[C]\xf5").set("source.encoding", "latin2")).page().has("ő"));
    assert!(print(Job::new().text("a.abc", b"I:abc-charset iso-8859-2\n\nX:1\nT:\xf5\nK:C\nC|")).page().has("ő"));
}

#[test]
fn a_folder_may_hold_other_things() {
    let folder = folder(&[
        ("10 píseň.CHO", b"{t: Ten}\n[C]a"),
        ("2 two.txt", b"Two\n\nC   G\nla la"),
        ("more/x.abc", b"X:1\nT:Deep\nK:C\nC|"),
        (".hidden.cho", b"[C]a"),
        ("._2 two.txt", b"\0\x05\x16\x07"),
        ("README.txt", b"These are our songs."),
        ("last.pdf", b"%PDF-1.7"),
    ]);
    assert_eq!(
        print(Job::new().file(folder.path())).bookmarks.iter().map(|bookmark| &*bookmark.1).collect::<Vec<_>>(),
        ["Two", "Ten", "Deep"]
    );
}

#[test]
fn what_is_no_song_is_named_and_all_such_files_are_listed() {
    let job = job("good.cho", "[C]a")
        .text("a.cho", b"PK\x03\x04word/document.xml")
        .text("b.cho", b"%PDF-1.4")
        .text("c.abc", " \n")
        .file("missing.cho");
    let message = refusal(job.clone());
    assert!(["Word", "a PDF", "empty", "no such file"].iter().all(|cause| message.contains(cause)), "{message}");
    let (printed, warnings) = print_with_warnings(job.keep_going(true));
    assert!(
        printed.pages.len() == 1 && warnings.len() == 4 && warnings.iter().all(|warning| warning.contains("left out"))
    );
}

#[test]
fn includes_and_format_files_are_read_from_beside_the_tune() {
    let folder = folder(&[
        ("a.abc", b"I:abc-include h.abh\n%%format f\n\nX:1\nT:Name\nK:C\nC|"),
        ("h.abh", b"C:Included"),
        ("f.fmt", b"titlefont Courier 40\n"),
    ]);
    let printed = print(Job::new().file(folder.path().join("a.abc")));
    assert!(printed.page().has("Included") && printed.page().at("Name").size == 30.0);
}

#[test]
fn a_song_opens_files_only_below_its_root() {
    let song = b"{t: x}\n{image: ../out.png}\n{image: link.png}\n{textfont: ../font.ttf}\n{start_of_abc}\nI:abc-include ../h.abh\nK:C\nC|\n{end_of_abc}";
    let font = std::fs::read("fonts/source-sans/SourceSans3-It.ttf").unwrap();
    let folder = folder(&[
        ("in/s.cho", song),
        ("out.png", &picture(image::ImageFormat::Png)),
        ("font.ttf", &font),
        ("h.abh", b"L:1/4"),
    ]);
    #[cfg(unix)]
    std::os::unix::fs::symlink("../out.png", folder.path().join("in/link.png")).unwrap();
    let job = Job::new().file(folder.path().join("in/s.cho"));
    let (printed, warnings) = print_with_warnings(job.clone());
    assert!(
        printed.page().images.is_empty()
            && warnings.len() == 4
            && warnings.iter().filter(|warning| warning.contains("lies outside")).count() >= 3,
        "{warnings:?}"
    );
    assert!(!print_with_warnings(job.root(folder.path())).0.page().images.is_empty());
}

#[test]
fn a_guess_at_a_stylesheets_encoding_is_noted() {
    let folder = folder(&[("s.toml", b"footer.left = \"Sj\xf6n\"")]);
    let pdf = job("a.cho", "{t: x}\nla").style(folder.path().join("s.toml").to_str().unwrap()).pdf().unwrap();
    assert!(pdf.diagnostics()[0].message().contains("read as windows-1252"));
}

#[test]
fn a_few_legacy_characters_are_decoded_by_the_language() {
    let title = |job: Job| job.typeset().unwrap().songs()[0].title().to_owned();
    assert_eq!(title(Job::new().text("a.cho", b"{t: \xb5\xc6}\n{language: zh}\nla")), "灯");
    assert_eq!(title(Job::new().text("a.cho", b"{t: \xba\xfb}\nla").set("book.language", "ko")), "빛");
    assert_eq!(title(Job::new().text("a.cho", b"{t: Crown\xe8d}\nla")), "Crownèd");
}

#[test]
fn a_sung_line_never_breaks_at_a_no_break_space() {
    for lead in 0..12 {
        let line = format!("{}il[C]i mots mots mots mots mots M.\u{a0}Dupont 10\u{202f}000 km", "i".repeat(2 * lead));
        let xml = openlyrics("", &format!("<verse name='v'><lines>{}</lines></verse>", line.replace("[C]", "")));
        for song in [sheet(&line), job("a.xml", &xml)] {
            let text = body(song.set("page.paper", "a6"));
            assert!(!text.contains("M.\n") && !text.contains("10\n") && text.contains("km"), "{text}");
        }
    }
}

#[test]
fn a_photograph_keeps_its_bytes_and_is_turned_as_its_camera_says() {
    use image::metadata::Orientation;
    let colours = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 0]];
    let stored = image::RgbImage::from_fn(64, 32, |x, y| image::Rgb(colours[(x / 32 + 2 * (y / 16)) as usize]));
    let encoded = |pixels: &image::DynamicImage, format| {
        let mut bytes = std::io::Cursor::new(Vec::new());
        pixels.write_to(&mut bytes, format).unwrap();
        bytes.into_inner()
    };
    let pdf = |picture: Vec<u8>| {
        let job = Job::in_memory([("a.cho", b"{image: p width=60}".to_vec()), ("p", picture)]).file("a.cho");
        job.set("page.paper", "a6").pdf().unwrap().bytes().to_vec()
    };
    let plain = encoded(&stored.clone().into(), image::ImageFormat::Jpeg);
    for tag in 1..=8 {
        let exif =
            [b"\xff\xe1\0\x22Exif\0\0MM\0*\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0", &[tag][..], &[0; 6]].concat();
        let photograph = [&plain[..2], &exif, &plain[2..]].concat();
        let printed = pdf(photograph.clone());
        assert!(printed.windows(photograph.len()).any(|bytes| bytes == photograph));
        let mut upright = image::DynamicImage::from(stored.clone());
        upright.apply_orientation(Orientation::from_exif(tag).unwrap());
        let [seen, expected] =
            [printed, pdf(encoded(&upright, image::ImageFormat::Png))].map(|pdf| pictures::render(&pdf, 0.5));
        let differing = seen.iter().zip(expected.iter()).filter(|(a, b)| a.abs_diff(**b) > 160).count();
        assert!(differing < 20, "orientation {tag}: {differing}");
    }
}
