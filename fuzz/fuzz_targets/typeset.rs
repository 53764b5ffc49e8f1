//! What every fuzz target does: take the bytes all the way to a PDF.

const SETTINGS: [&[(&str, &str)]; 8] = [
    &[],
    &[("page.paper", "a6"), ("page.columns", "2")],
    &[("arrange.transpose", "5"), ("arrange.notation", "nashville")],
    &[("arrange.lyrics_only", "true"), ("arrange.verse_order", "full")],
    &[("song.fit", "true")],
    &[("book.indexes", "incipits,first-lines,titles"), ("book.title", "Fuzz")],
    &[("page.two_sided", "true"), ("staff.reflow", "true")],
    &[("arrange.capo", "auto"), ("arrange.translations", "interlinear")],
];

/// The length picks the settings, so that every input is a plain song file.
pub fn typeset(name: &str, bytes: &[u8]) {
    let settings = SETTINGS[bytes.len() % SETTINGS.len()].iter();
    let job = settings.fold(broadside::Job::new().text(name, bytes), |job, (key, value)| job.set(*key, *value));
    if let Err(failure) = job.pdf() {
        assert!(failure.diagnostics().iter().all(|found| !found.remedy().is_empty()));
        assert!(!failure.to_string().contains("the PDF could not be made"), "{failure}");
    }
}
