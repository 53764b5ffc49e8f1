//! Seeded random input: nothing panics, and no word or note is lost.

use broadside::{Diagnostic, Severity};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::*;

const SAMPLES: [(&str, &str); 9] = [
    ("a.cho", include_str!("../../examples/amazing-grace.cho")),
    ("a.cho", include_str!("../../examples/set-list/oh-susanna.cho")),
    ("a.abc", include_str!("../../examples/symbols.abc")),
    ("a.abc", include_str!("../../examples/church/old-hundredth.abc")),
    ("a.xml", include_str!("../../examples/church/silent-night.xml")),
    ("a", crate::imports::OPENSONG),
    ("a.txt", crate::imports::SONGSELECT),
    ("a.usr", crate::imports::USR),
    ("a.sng", crate::imports::SONGBEAMER),
];
const SETTINGS: [(&str, &str); 12] = [
    ("arrange.tab", "whistle"),
    ("arrange.tab", "guitar"),
    ("arrange.chords_only", "true"),
    ("arrange.voices", "2,A"),
    ("arrange.clef", "bass"),
    ("page.paper", "a6"),
    ("page.columns", "3"),
    ("arrange.transpose", "5"),
    ("arrange.lyrics_only", "true"),
    ("song.fit", "true"),
    ("book.indexes", "incipits,first-lines"),
    ("page.two_sided", "true"),
];

/// Either there is a PDF with all its pages, or `check` finds the same errors. All messages point into the file.
fn survives(name: &str, bytes: &[u8], (key, value): (&str, &str)) {
    let job = broadside::Job::new().text(name, bytes).set(key, value);
    let found = match job.pdf() {
        Ok(pdf) => {
            assert_eq!(Printed::read(pdf.bytes()).pages.len(), pdf.pages());
            pdf.diagnostics().to_vec()
        }
        Err(failure) => {
            let errors = |all: &[Diagnostic]| -> Vec<Diagnostic> {
                all.iter().filter(|found| found.severity() == Severity::Error).cloned().collect()
            };
            assert!(!errors(failure.diagnostics()).is_empty());
            assert_eq!(errors(failure.diagnostics()), errors(&job.check()));
            failure.diagnostics().to_vec()
        }
    };
    let lines = 1 + bytes.iter().filter(|byte| matches!(byte, b'\n' | b'\r')).count() as u32;
    for found in found {
        let file = Some(name).filter(|_| found.code() != "empty-index");
        assert!(found.file() == file && found.line().unwrap_or(1) <= lines, "{found}");
    }
}

fn letters(printed: &Printed, is_wanted: impl Fn(&reader::Glyph) -> bool) -> String {
    printed
        .pages
        .iter()
        .flat_map(|page| &page.glyphs)
        .filter(|glyph| is_wanted(glyph) && glyph.code.is_ascii_lowercase())
        .map(|glyph| glyph.code)
        .collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: proptest::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn mutated_files_never_panic(sample in select(&SAMPLES[..]), edits in prop::collection::vec(any::<(Index, Index, u8)>(), 1..30), setting in select(&SETTINGS[..])) {
        let mut bytes = sample.1.as_bytes().to_vec();
        for (at, from, byte) in edits {
            let (at, from) = (at.index(bytes.len()), from.index(bytes.len()));
            match byte % 3 {
                0 => bytes[at] = byte,
                1 => _ = bytes.remove(at),
                _ => _ = bytes.splice(at..at, bytes[from..(from + 12).min(bytes.len())].to_vec()),
            }
        }
        survives(sample.0, &bytes, setting);
    }

    #[test]
    fn noise_never_panics(name in select(&["a.cho", "a.abc", "a.xml"][..]), text in "(X:1\nK:C\n)?[ -~\néאب]{0,300}", setting in select(&SETTINGS[..])) {
        survives(name, text.as_bytes(), setting);
    }

    #[test]
    fn no_word_of_a_song_is_lost(lines in prop::collection::vec(r"(q(\[[A-G](m7|#dim|/E)?\]){0,2}[a-z]{1,12}[ ,]?){1,25}", 1..30), paper in select(&["a4", "a6"][..])) {
        let expected: String = lines.concat().split(['[', ']']).step_by(2).flat_map(str::chars).filter(char::is_ascii_lowercase).collect();
        let chordpro = format!("{{t: T}}\n{}", lines.join("\n"));
        let xml = openlyrics("", &format!("<verse name='v1'><lines>{}</lines></verse>", lines.join("<br/>").replace('[', "<chord name='").replace(']', "'/>")));
        for (name, text) in [("a.cho", chordpro), ("a.xml", xml)] {
            prop_assert_eq!(&letters(&print(job(name, &text).set("page.paper", paper)), |glyph| glyph.font.ends_with("SourceSerif4-Regular")), &expected);
        }
    }

    #[test]
    fn no_note_or_syllable_of_a_tune_is_lost(notes in prop::collection::vec((r#"(\(3|\{g\}|"Am"|[~.T(])?[_^=]?"#, 0..14usize, r"(2|/|3/2|4)?[)-]?( |\||\n|:\||\|1 )?", "[a-z]{1,9}"), 1..150)) {
        let music: String = notes.iter().map(|(before, step, after, _)| format!("{before}{}{after}", &"CDEFGABcdefgab"[*step..=*step])).collect();
        let words: Vec<&str> = notes.iter().map(|note| note.3.as_str()).collect();
        let text = format!("%abc-2.1\nX:1\nT:T\nL:1/8\nK:D\n{}\nw:{}\n", music.trim_end(), words.join(" "));
        let (printed, _) = print_with_warnings(job("a.abc", &text).set("staff.squeeze", "0").set("syllable.size", "10").set("staff.stretch_last", "1"));
        let heads = printed.pages.iter().flat_map(|page| &page.glyphs).filter(|glyph| ('\u{e0a0}'..='\u{e0a4}').contains(&glyph.code) && glyph.size == 18.0);
        prop_assert_eq!(heads.count(), notes.len());
        prop_assert_eq!(letters(&printed, |glyph| glyph.size == 10.0), words.concat());
    }
}
