use broadside::Job;

use crate::reader::Page;
use crate::*;

const SPACE: f32 = 4.5;
const SHARP: char = '\u{e262}';
const REPEAT_DOT: char = '\u{e044}';

fn tune(text: &str) -> Job {
    job("tune.abc", &format!("X:1\nT:Tune\n{text}\n"))
}

fn engraved(text: &str) -> Page {
    print(tune(text)).pages.remove(0)
}

fn heads_on(page: &Page, staff: usize) -> Vec<i32> {
    page.heads().iter().filter(|head| head.0 == staff).map(|head| head.1).collect()
}

#[test]
fn notes_stand_where_each_clef_puts_them() {
    for (clef, middle_c) in
        [("treble", -2), ("treble-8", -2), ("bass", 10), ("alto", 4), ("tenor", 6), ("alto1", 0), ("bass3", 8)]
    {
        assert_eq!(
            heads_on(&engraved(&format!("L:1/4\nK:C clef={clef}\nCDEF|")), 0),
            [0, 1, 2, 3].map(|step| middle_c + step),
            "{clef}"
        );
    }
}

#[test]
fn signatures_have_their_usual_shapes() {
    let positions = |key: &str, sign: char| {
        let page = engraved(&format!("K:{key}\nz8|"));
        page.symbols(sign)
            .iter()
            .map(|glyph| ((page.staves()[0].1 - glyph.y) / SPACE * 2.0).round() as i32)
            .collect::<Vec<_>>()
    };
    assert_eq!(positions("C#", SHARP), [8, 5, 9, 6, 3, 7, 4]);
    assert_eq!(positions("C# bass", SHARP), [6, 3, 7, 4, 1, 5, 2]);
    assert_eq!(positions("C# tenor", SHARP), [2, 6, 3, 7, 4, 8, 5]);
    assert_eq!(positions("Cb", '\u{e260}'), [4, 7, 3, 6, 2, 5, 1]);
    assert_eq!(positions("HP", SHARP), [0; 0]);
}

#[test]
fn space_grows_by_root_two_for_each_doubling() {
    let page = engraved("L:1/8\nK:C\nF F2 F4 F8 F");
    let gaps: Vec<f32> = page.heads().windows(2).map(|pair| pair[1].2.x - pair[0].2.x).collect();
    gaps.windows(2).for_each(|pair| assert!((pair[1] / pair[0] - 2f32.sqrt()).abs() < 0.02, "{gaps:?}"));
}

#[test]
fn stems_are_three_and_a_half_spaces_or_reach_the_middle_line() {
    let page = engraved("L:1/4\nK:C\nF c F, z");
    let (heads, stems, (top, bottom)) = (page.heads(), page.uprights(), page.staves()[0]);
    assert_near(heads[0].2.y - stems[0].top, 3.5 * SPACE);
    assert_near(stems[1].bottom - heads[1].2.y, 3.5 * SPACE);
    assert_near(stems[2].top, (top + bottom) / 2.0);
}

#[test]
fn beams_slope_with_the_outer_notes_and_lie_flat_over_a_dip() {
    let page = engraved("L:1/8\nK:C\nDEFG DAGE");
    let rises: Vec<f32> =
        page.shapes.iter().filter(|shape| shape.filled).map(|beam| (beam.bottom - beam.top) / SPACE - 0.5).collect();
    assert!((0.2..1.3).contains(&rises[0]) && rises[1].abs() < 0.01, "{rises:?}");
}

#[test]
fn dots_sit_in_spaces_and_seconds_and_accidentals_keep_apart() {
    let page = engraved("L:1/4\nK:C\nG3/2 [^F^G]");
    let (heads, sharps) = (page.heads(), page.symbols(SHARP));
    assert_near(page.symbols('\u{e1e7}')[0].y, heads[0].2.y - SPACE / 2.0);
    assert!(heads[2].2.x - heads[1].2.x > SPACE && (sharps[0].x - sharps[1].x).abs() > SPACE);
}

#[test]
fn lines_break_where_the_source_says() {
    let page = engraved("L:1/4\nI:linebreak $\nK:G\nGABc|$dcBA|\nG4|]");
    assert_eq!([heads_on(&page, 0).len(), heads_on(&page, 1).len()], [4, 5]);
    assert_eq!(engraved("K:G\nGABc|!dcBA|\\\nG4|]").staves().len(), 2);
    assert_eq!(engraved("%%continueall\nK:G\nGABc|\ndcBA|\nG4|]").staves().len(), 1);
    assert_eq!(engraved("%%barsperstaff 2\nM:2/4\nL:1/4\nK:G\nGA|Bc|dc|BA|G2|]").staves().len(), 3);
}

#[test]
fn an_overfull_line_is_broken_evenly_and_a_short_last_line_is_not_stretched() {
    let page = engraved(&format!("M:4/4\nL:1/8\nK:G\n{}\nG8|]", "GABc dcBA|".repeat(12)));
    assert_eq!([0, 1, 2].map(|staff| heads_on(&page, staff).len()), [32; 3]);
    assert!(page.staff_lines()[0].right > 540.0 && page.staff_lines()[15].right < 200.0);
}

#[test]
fn repeat_signs_at_awkward_joins() {
    let page = engraved("M:2/4\nL:1/8\nK:G\nD\\\n|:GABc|d2B::d|gfed|G3:|");
    assert_eq!((page.staves().len(), page.heads().len(), page.symbols(REPEAT_DOT).len()), (1, 13, 8));
    assert!(page.symbols(REPEAT_DOT)[0].x > page.heads()[0].2.x);
    let broken = engraved("K:C\nC8::\nD8:|");
    assert_eq!(broken.symbols(REPEAT_DOT).iter().filter(|dot| dot.y > broken.staves()[1].0).count(), 4);
}

#[test]
fn loose_endings() {
    let page = engraved("M:2/4\nL:1/4\nK:D\n|:dA|1 Fd-:|2 dD|\n|:fa|d2:|");
    let (tie, heads) = (page.curves()[0], page.heads());
    assert!(page.curves().len() == 1 && tie.right < heads[4].2.x && tie.right - tie.left < 3.0 * SPACE);
    let brackets =
        page.shapes.iter().filter(|shape| !shape.filled && shape.right - shape.left > 40.0 && shape.bottom > shape.top);
    assert_eq!(brackets.map(|bracket| bracket.bottom < page.staves()[0].0).collect::<Vec<_>>(), [true, true]);
}

#[test]
fn a_tie_over_a_line_end_stays_in_its_voice() {
    let page = engraved("L:1/4\nK:C\n[V:1] GABc-|\n[V:2] CDEF|\n[V:1] c4|]\n[V:2] E4|]");
    let staff_of = |y: f32| page.staves().iter().position(|(top, bottom)| (top - 8.0..bottom + 8.0).contains(&y));
    assert_eq!(page.curves().iter().map(|tie| staff_of(tie.top)).collect::<Vec<_>>(), [Some(0), Some(2)]);
}

#[test]
fn two_voices_on_one_staff() {
    let page = engraved("L:1/4\n%%score (S A)\nK:C\n[V:S] A ^c B2|z4|]\n[V:A] G ^A B G|z4|]");
    let (heads, sharps) = (page.heads(), page.symbols(SHARP));
    assert_eq!(heads.iter().map(|head| head.1).collect::<Vec<_>>(), [3, 2, 5, 3, 4, 4, 2]);
    assert!(
        heads[1].2.x - heads[0].2.x > SPACE
            && heads[5].2.x - heads[4].2.x > SPACE
            && (sharps[0].x - sharps[1].x).abs() > SPACE
    );
    assert_near(heads[2].2.x, heads[3].2.x);
    assert_eq!(page.symbols('\u{e4e3}').len(), 1);
}

#[test]
fn a_fermata_that_two_voices_share_is_drawn_once_on_each_side() {
    let page = engraved("L:1/4\n%%score (S A)\nK:C\n[V:S] Hc !invertedfermata!c|]\n[V:A] HE HE|]");
    assert_eq!((page.symbols('\u{e4c0}').len(), page.symbols('\u{e4c1}').len()), (1, 2));
}

#[test]
fn notes_that_sound_together_line_up_and_a_short_voice_still_prints() {
    let (printed, warnings) = print_with_warnings(tune("L:1/4\nK:C\nV:1\nc2 (3cde|c4|\nV:2 clef=bass\nC,C,^C,C,|"));
    let heads = printed.page().heads();
    assert_near(heads[1].2.x, heads[7].2.x);
    assert!(heads.len() == 9 && warnings[0].contains("voice `2` ends"));
}

#[test]
fn syllables_never_touch_and_verse_numbers_form_a_column() {
    let page = engraved("L:1/16\nK:C\nCDEF|\nw:1.~strength through-out__\nw:2.~I am so thrilled");
    assert!(
        page.end_of("strength") + 2.0 < page.at("through").x
            && page.end_of("through") < page.at("-").x
            && page.end_of("-") < page.at("out").x
    );
    assert_near(page.end_of("1."), page.end_of("2."));
    assert!(page.at("2.").y > page.at("1.").y && page.end_of("1.") < page.at("strength").x);
}

#[test]
fn chord_symbols_share_a_baseline_above_high_notes() {
    let page = engraved("L:1/4\nK:C\n\"Am\"C \"G7\"c''|");
    assert_near(page.at("Am").y, page.at("G7").y);
    assert!(page.at("G7").y < page.heads()[1].2.y - SPACE);
}

#[test]
fn changes_at_a_break_get_a_courtesy_signature() {
    let page = engraved("M:4/4\nK:C\nC8|\nK:D\nM:3/4\nD6|");
    assert_eq!((page.symbols(SHARP).len(), page.symbols('\u{e083}').len()), (4, 2));
}

#[test]
fn the_heading_and_its_fields() {
    let text = "X:7\nT:\\AAsa p\\aa \\\"on\nT:Other\nC:Someone\nO:Sweden\nN:A note\nP:AB\nQ:\"Slow\" 3/8=50\nK:Am\nABcd|]\nW:Words after";
    let printed = print(job("a.abc", text));
    assert!(
        printed.text().starts_with("Åsa på ön\nOther\nAB Someone (Sweden)")
            && printed.page().has("= 50")
            && printed.page().has("Words after")
            && !printed.page().has("A note")
    );
    assert_eq!((printed.bookmarks[0].1.as_str(), printed.page().symbols('\u{eca5}').len()), ("Åsa på ön", 1));
    let chosen =
        print(job("a.abc", &format!("%%writefields NX\n%%writefields CQ false\n%%musiconly\n\n{text}"))).text();
    assert!(
        chosen.starts_with("7 Åsa")
            && chosen.contains("Notes: A note")
            && !["Someone", "Slow", "Words"].iter().any(|word| chosen.contains(word))
    );
}

#[test]
fn directives_mean_what_they_do_in_abcm2ps() {
    let page = engraved(
        "%%scale 1\n%%titlefont Times-Bold 20\n%%staffsep 60\n%%pagewidth 8in\n%%leftmargin 1in\n%%footer \"left\t\t$T\"\nK:C\nB8|\nB8|",
    );
    let staves = page.staves();
    assert_near(staves[0].1 - staves[0].0, 24.0);
    assert_near(staves[1].0 - staves[0].1, 60.0);
    assert_eq!((page.at("Tune").size, page.width, page.staff_lines()[0].left), (20.0, 576.0, 72.0));
    assert!(page.text().ends_with("left Tune"));
}

#[test]
fn text_and_changes_within_a_tune_keep_their_place() {
    let printed = print(tune(
        "%%setfont-1 Courier 12\nK:C\nC8|\n%%text in $1between\n%%scale 1.5\nD8|\n%%newpage\n%%multicol start\n%%text one\n%%multicol new\n%%begintext\n%%two\n%%endtext\n%%multicol end",
    ));
    let (page, staves) = (&printed.pages[0], printed.pages[0].staves());
    assert!(
        staves[0].1 < page.at("in ").y && page.at("in ").y < staves[1].0 && page.at("between").font.contains("Mono")
    );
    assert_near(staves[1].1 - staves[1].0, 36.0);
    assert_near(printed.pages[1].at("one").y, printed.pages[1].at("two").y);
}

#[test]
fn the_staves_can_change_within_a_tune() {
    let page = engraved("L:1\n%%score A\nK:C\n[V:A]C|\n%%score [A B]\n[V:A]D|\n[V:B]E|");
    assert_eq!([0, 1, 2].map(|staff| heads_on(&page, staff)), [[-2], [-1], [0]]);
}

#[test]
fn postscript_gets_one_note_and_midi_none() {
    let (_, notes) = print_with_warnings(tune(
        "%%MIDI program 1\n%%postscript /a {} def\n%%beginps\nshowpage\n%%endps\n%%deco own 6 a 0 0 0\nK:C\n!own!C|",
    ));
    assert!(notes.len() == 1 && notes[0].contains("note: PostScript is never run"), "{notes:?}");
}

#[test]
fn tunes_share_pages_but_are_not_split() {
    let tunes: String =
        (1..=7).map(|number| format!("X:{number}\nT:Tune {number}\nK:C\n{}\n", "CDEF GABc|\n".repeat(5))).collect();
    let printed = print(job("a.abc", &tunes));
    assert!(printed.pages.len() < 7 && printed.pages.iter().all(|page| page.staves().len() % 5 == 0));
    assert_eq!(print(job("a.abc", &format!("%%oneperpage\n\n{tunes}"))).pages.len(), 7);
    assert!(
        print(job("a.abc", &format!("%%splittune\n\n{tunes}"))).pages.iter().any(|page| page.staves().len() % 5 != 0)
    );
}

#[test]
fn an_old_bass_part_comes_down_two_octaves() {
    let (old, warnings) = print_with_warnings(tune("K:C bass\nd2 f2 {a}g4|"));
    assert!(warnings.len() == 1 && warnings[0].contains("two octaves lower"), "{warnings:?}");
    let heights = |page: &Page| page.glyphs.iter().map(|glyph| glyph.y).collect::<Vec<_>>();
    assert_eq!(heights(&old.pages[0]), heights(&engraved("K:C bass\nD,2 F,2 {A,}G,4|")));
    assert_ne!(heights(&old.pages[0]), heights(&engraved("%%autoclef 0\nK:C bass\nd2 f2 {a}g4|")));
}

#[test]
fn a_score_is_set_a_little_smaller_to_save_a_page() {
    let pages = |lines: usize, tighten: &str| {
        let text = format!("X:1\nT:Duet\nK:C\n{}", "[V:1] CDEF GABc|\n[V:2] CDEF GABc|\n".repeat(lines));
        print(job("a.abc", &text).set("song.tighten", tighten)).pages.len()
    };
    let spills = (5..12).find(|&lines| pages(lines, "0") == 2).unwrap();
    assert_eq!(pages(spills, "0.15"), 1);
    assert_eq!(pages(spills + 3, "0.15"), 2);
}

#[test]
fn saving_a_page_never_joins_systems() {
    let line = |bars: usize| format!("[V:1] {0}\nw: {1}\n[V:2] {0}\n", "G4 A4|".repeat(bars), "la la ".repeat(bars));
    // About where the first line has to be divided, which makes one system too many for the page.
    for bars in 11..=15 {
        let text = format!("X:1\nT:Duet\nK:C\n{}{}", line(bars), line(6).repeat(7));
        let staves = |tighten: &str| -> usize {
            print(job("a.abc", &text).set("song.tighten", tighten)).pages.iter().map(|page| page.staves().len()).sum()
        };
        assert_eq!(staves("0.3"), staves("0"), "{bars}");
    }
}

#[test]
fn the_last_system_is_not_alone_on_a_page() {
    for lines in 12..=18 {
        let printed = print(job("a.abc", &format!("X:1\nT:Long\nK:C\n{}", "CDEF GABc|\n".repeat(lines))));
        assert!(printed.pages.iter().all(|page| page.staves().len() > 1), "{lines}");
        assert!(lines < 18 || printed.pages.len() == 2);
    }
}

#[test]
fn every_decoration_of_the_standard_leaves_ink() {
    let names = "trill lowermordent uppermordent mordent pralltriller roll turn turnx invertedturn invertedturnx arpeggio > accent emphasis fermata \
        invertedfermata tenuto 0 1 2 3 4 5 + plus snap slide wedge upbow downbow open thumb breath pppp ppp pp p mp mf f ff fff ffff sfz segno coda \
        D.S. D.C. dacoda dacapo fine shortphrase mediumphrase longphrase trill( crescendo( <( diminuendo( >(";
    let ink =
        |music: &str| Some(engraved(&format!("K:C\n{music}c2 d2|"))).map(|page| page.glyphs.len() + page.shapes.len());
    names.split_whitespace().for_each(|name| assert!(ink(&format!("!{name}!")) > ink(""), "{name}"));
}
