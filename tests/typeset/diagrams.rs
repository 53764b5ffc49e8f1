//! Which shapes are drawn, and under what names.

use broadside::Job;

use crate::*;

/// The names over the diagrams, each with the fret that it starts at if that is not the first.
fn diagrams(job: Job) -> String {
    let text = print(job.set("diagrams.fingers", "false")).text();
    text.split_once("end\n").map_or(String::new(), |(_, rest)| rest.split_whitespace().collect::<Vec<_>>().join(" "))
}

#[test]
fn a_stylesheet_has_shapes_for_each_instrument_and_a_song_overrules_them() {
    let sheet = b"[shapes.guitar]\nD = 'x57775 fingers 012341'\n'F#m' = 'x 9 11 11 10 9'\n[shapes.ukulele]\nD = 'base-fret 7 frets 1 3 4 3'";
    let folder = folder(&[("s.toml", sheet)]);
    let styled = |text: &str| job("a.cho", text).style(folder.path().join("s.toml").to_str().unwrap());
    assert_eq!(diagrams(styled("[D][Gbm][G]end")), "D 5 G♭m 9 G");
    assert_eq!(diagrams(styled("[C]end").set("arrange.transpose", "2")), "D 5");
    assert_eq!(diagrams(styled("[D]end").set("arrange.instrument", "uke")), "D 7");
    assert_eq!(diagrams(styled("{define: D base-fret 10 frets 1 3 3 2 1 1}\n[D]end")), "D 10");
}

#[test]
fn a_shape_that_fits_no_instrument_is_refused() {
    assert!(refusal(job("a.cho", "[C]a").set("shapes.ukulele.C", "x32010")).contains("wrong number of strings"));
    assert!(refusal(job("a.cho", "[C]a").set("shapes.gitar.C", "x32010")).contains("no known instrument"));
    assert!(refusal(job("a.cho", "[C]a").set("shapes.guitar.C", "easy")).contains("is no value for shapes.guitar.C"));
}

#[test]
fn known_chords_get_no_diagram() {
    assert_eq!(diagrams(job("a.cho", "[C][A#][G7][G]end").set("diagrams.known", "C, G, Bb")), "G7");
}

#[test]
fn a_chord_defined_anew_has_its_new_shape_from_there_on() {
    let song = "{define: A base-fret 5 frets 1 3 3 2 1 1}\n[A]one\n{define: A base-fret 12 frets x 1 3 3 3 1}\n[A]end";
    assert_eq!(diagrams(job("a.cho", song)), "A 5 A 12");
}

#[test]
fn a_format_sets_a_chords_name_and_still_moves() {
    let song = r#"{define: Am7/G format "\%{root}\%{qual}<sup>\%{ext}</sup>\%{bass| over \%{}}"}"#;
    let printed = print(sheet(&format!("{song}\n[Am7/G]end")).set("arrange.transpose", "2"));
    let page = printed.page();
    assert!(page.has("Bm7 over A"), "{}", page.text());
    assert!(page.at("7").size < page.at("B").size && page.at("7").y < page.at("B").y);
}
