//! A song of any format, all the way to a PDF.
#![no_main]

const SETTINGS: [&[(&str, &str)]; 6] = [
    &[],
    &[("page.paper", "a6"), ("page.columns", "2")],
    &[("song.fit", "true")],
    &[("book.indexes", "incipits,first-lines,titles"), ("book.title", "Fuzz")],
    &[("page.two_sided", "true"), ("staff.reflow", "true")],
    &[("arrange.tab", "whistle"), ("arrange.translations", "interlinear")],
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let settings = SETTINGS[bytes.len() % SETTINGS.len()].iter();
    let job = settings.fold(broadside::Job::new().text("fuzz.txt", bytes), |job, (key, value)| job.set(*key, *value));
    if let Err(failure) = job.pdf() {
        assert!(failure.diagnostics().iter().all(|found| !found.remedy().is_empty()));
        assert!(!failure.to_string().contains("the PDF could not be made"), "{failure}");
    }
});
