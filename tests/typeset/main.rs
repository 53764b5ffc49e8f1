//! Whole runs, from source text to a PDF that is read back. One binary, so that it is linked once.

mod abc;
mod bad_input;
mod band;
mod books;
mod chordpro;
mod command_line;
mod diagrams;
mod files;
mod fonts;
mod hymnal;
mod imports;
mod indexes;
mod library;
mod loose_text;
mod openlyrics;
mod paging;
mod parts;
mod pictures;
mod random;
mod random_sheets;
mod reader;
mod service;
mod sets;
mod styles;
mod tab;
mod transposing;
mod verses;
mod watching;

use broadside::Job;
use reader::Printed;

fn job(name: &str, text: &str) -> Job {
    Job::new().text(name, text)
}

/// Fails on any warning.
fn print(job: Job) -> Printed {
    let pdf = job.strict(true).pdf().unwrap_or_else(|failure| panic!("{failure}"));
    Printed::read(pdf.bytes())
}

/// The pages, and each diagnostic as it is shown.
fn print_with_warnings(job: Job) -> (Printed, Vec<String>) {
    let pdf = job.pdf().unwrap_or_else(|failure| panic!("{failure}"));
    (Printed::read(pdf.bytes()), pdf.diagnostics().iter().map(ToString::to_string).collect())
}

/// A chord sheet without diagrams, whose names would repeat its chords.
fn sheet(text: &str) -> Job {
    job("song.cho", text).set("diagrams.position", "none")
}

/// The text under the title.
fn body(job: Job) -> String {
    print(job).text().split_once('\n').unwrap().1.to_owned()
}

/// What `check` reports: each line's number and message.
fn checked(job: Job) -> Vec<String> {
    job.check().iter().map(|found| format!("{}: {}", found.line().unwrap_or(0), found.message())).collect()
}

fn refusal(job: Job) -> String {
    job.pdf().map(|pdf| pdf.pages()).expect_err("it should be refused").to_string()
}

fn folder(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    folder
}

fn picture(format: image::ImageFormat) -> Vec<u8> {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image::RgbImage::from_pixel(40, 20, image::Rgb([200, 0, 0])).write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

fn lyric_song(title: &str, verses: usize) -> String {
    let verse = |number: usize| {
        format!(
            "[G]Verse {number} starts on a line that is too long to stand in one of two columns\n[C]second\n[D]third\n[G]Verse {number} ends\n\n"
        )
    };
    format!("{{title: {title}}}\n{}", (1..=verses).map(verse).collect::<String>())
}

fn openlyrics(properties: &str, lyrics: &str) -> String {
    format!(
        r#"<song xmlns="http://openlyrics.info/namespace/2009/song" version="0.9"><properties><titles><title>Song</title></titles>{properties}</properties><lyrics>{lyrics}</lyrics></song>"#
    )
}

#[track_caller]
fn assert_near(actual: f32, expected: f32) {
    assert!((actual - expected).abs() < 0.15, "{actual} is not near {expected}");
}
