use broadside::Job;

use crate::*;

#[test]
fn absurd_numbers_are_refused_one_by_one_and_the_song_still_prints() {
    let repeated = openlyrics("", r#"<verse name="v1"><lines repeat="1e9">kept</lines></verse>"#);
    for (name, text) in [
        ("a.cho", "{columns: 0}\n[C]kept"),
        ("a.cho", "{textsize: 1e30}\n[C]kept"),
        ("a.cho", "{transpose: 99999999999}\n[C]kept"),
        ("a.cho", "{define: C base-fret 999 frets 1 1 1 1}\n[C]kept"),
        ("a.abc", "X:1\nT:kept\n%%leftmargin 20cm\nK:C\nC|"),
        ("a.abc", "X:1\nT:kept\n%%scale 0\nK:C\nC|"),
        ("a.abc", "X:1\nT:kept\nM:4/0\nK:C\nC|"),
        ("a.abc", "X:1\nT:kept\nK:C\nC99999999999|"),
        ("a.xml", &repeated),
    ] {
        let (printed, warnings) = print_with_warnings(job(name, text));
        assert!(printed.page().has("kept") && warnings.len() == 1, "{text}: {warnings:?}");
    }
}

#[test]
fn input_past_a_limit_is_an_error_that_names_it() {
    let voices: String = (0..70).map(|voice| format!("[V:{voice}]C|\n")).collect();
    for (name, text) in [
        ("a.cho", "x".repeat(11 << 20)),
        ("a.cho", "x".repeat(2 << 20)),
        ("a.cho", "<b>".repeat(100)),
        ("a.xml", openlyrics("", &format!("{}{}", "<tag>".repeat(100), "</tag>".repeat(100)))),
        ("a.abc", format!("X:1\nK:C\n{voices}")),
        ("a.abc", format!("X:1\nK:C\n[{}]", "C".repeat(100))),
        ("a.abc", format!("X:1\nm:~ = {}\nK:C\n{}", "C".repeat(200), "~".repeat(6000))),
    ] {
        assert!(refusal(job(name, &text).set("source.expand_macros", "true")).contains("limit"), "{}", &text[..20]);
    }
    let doubling: String = (0..40).map(|step| format!("{{meta: m{} %{{m{step}}}%{{m{step}}}}}\n", step + 1)).collect();
    assert!(refusal(job("a.cho", &format!("{{meta: m0 x}}\n{doubling}"))).contains("adds more than"));
}

#[test]
fn include_cycles_and_huge_images_are_refused() {
    let mut huge = picture(image::ImageFormat::Gif);
    huge[6..10].fill(0xff);
    let folder = folder(&[
        ("a.abc", b"I:abc-include h.abh\n\nX:1\nK:C\nC|"),
        ("h.abh", b"I:abc-include h.abh\nI:abc-include h.abh"),
        ("b.cho", b"{image: h.gif}"),
        ("h.gif", &huge),
    ]);
    assert!(refusal(Job::new().file(folder.path().join("a.abc"))).contains("in a circle"));
    assert!(print_with_warnings(Job::new().file(folder.path().join("b.cho"))).1[0].contains("65535 × 65535 pixels"));
}

#[test]
fn control_characters_reach_neither_terminal_nor_page() {
    let (printed, warnings) =
        print_with_warnings(job("a\x1b.cho", "{t: a\x1b[2Jb) Tj (}\n{define: \x1b]0;x\x07 frets 1}\n[C]x"));
    assert!(printed.page().has("a[2Jb) Tj (") && !warnings[0].contains(['\x1b', '\x07']));
}

#[test]
fn check_also_reports_likely_mistakes() {
    let job =
        job("a.abc", "X:1\nT:Same\nM:2/4\nL:1/4\nK:C\nC|CC|CCC|CC|\nw:too few").text("b.cho", "{t: same}\n[Cmja7]a");
    let found: Vec<_> = job.check().iter().map(|found| (found.line().unwrap(), found.message().to_owned())).collect();
    for (line, words) in
        [(6, "this bar is 3/4 long"), (7, "fewer syllables"), (2, "`Cmja7` is not a known chord"), (1, "duplicate")]
    {
        assert!(found.iter().any(|found| found.0 == line && found.1.contains(words)), "{words}: {found:?}");
    }
    assert!(found.len() == 4 && job.pdf().unwrap().diagnostics().is_empty());
}

#[test]
fn a_tuplet_that_starts_on_an_invisible_bar_of_rest() {
    assert_eq!(print(job("a.abc", "(3XAeef4Bdead").style("large-print")).page().heads().len(), 9);
}
