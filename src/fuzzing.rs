//! What the targets in `fuzz/` call. It is no part of the library's interface.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use crate::arrange::arrange;
use crate::diagnostic::Report;
use crate::parse::{Context, parse};
use crate::source::{Files, Origin, Reach, Source};
use crate::style::{Style, sheet};
use crate::world::Memory;

/// Each input gets one of these, by its length, so that every input is a plain song file.
const SETTINGS: [&[(&str, &str)]; 8] = [
    &[],
    &[("arrange.transpose", "5"), ("arrange.notation", "nashville")],
    &[("arrange.lyrics_only", "true"), ("arrange.verse_order", "full")],
    &[("arrange.capo", "auto"), ("arrange.translations", "interlinear")],
    &[("arrange.tab", "mandolin"), ("arrange.clef", "bass")],
    &[("arrange.chords_only", "true"), ("arrange.key", "Eb")],
    &[("arrange.voices", "2"), ("arrange.pitched_in", "Eb")],
    &[("arrange.melody_only", "true"), ("arrange.verses", "2,c")],
];

static STYLES: LazyLock<[Style; SETTINGS.len()]> = LazyLock::new(|| {
    SETTINGS.map(|settings| {
        let mut style = sheet::default_style();
        for (key, value) in settings {
            style.set(key, value).expect("the settings are valid");
        }
        style
    })
});

/// Decodes, parses and arranges a file, and stops before layout. Returns how many songs it has.
pub fn read(name: &str, bytes: &[u8]) -> usize {
    let style = &STYLES[bytes.len() % STYLES.len()];
    let files = Files::new(Arc::new(Memory::default()));
    let mut report = Report::new(&name.into()).with_proofreading(true);
    let origin = Origin { path: name.into(), bytes: Some(bytes.into()) };
    let Ok(source) = Source::read(&origin, Default::default(), &files, &mut report) else { return 0 };
    let reach = Reach { files: &files, folder: Path::new(""), root: None, was_used: &Default::default() };
    let mut songs = parse(&source, Context { style, reach, tunes: None }, &mut report);
    let is_refused = report.found.iter().any(|found| found.severity == crate::Severity::Error);
    for song in songs.iter_mut().filter(|_| !is_refused) {
        arrange(song, style, &mut report);
    }
    assert!(report.found.iter().all(|found| !found.remedy().is_empty()));
    songs.len()
}

#[test]
fn a_tune_is_read_under_each_of_the_settings() {
    for padding in 0..SETTINGS.len() {
        assert_eq!(read("a.abc", format!("X:1\nK:C\n\"C\"CDE|{}", " ".repeat(padding)).as_bytes()), 1);
    }
}
