//! The flags, and the settings they stand for.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

const EXAMPLES: &str = "\
Examples:
  broadside song.cho                               writes song.pdf
  broadside song.cho --key G --capo auto --fit     in G, with easy shapes, on one page
  broadside set/ --style gig -o friday.pdf         a folder, one page a song
  broadside tunes.abc --select rhythm=jig --title Jigs
  broadside export/ --style hymnal --lyrics-only --booklet
  broadside init songs && broadside songs/book.toml --watch

Exit status: 0 written, perhaps with warnings; 1 an error, nothing written; 2 wrong usage.";

/// Typesets ChordPro, OpenLyrics and ABC files, in any mix, as a PDF.
#[derive(Debug, Parser)]
#[command(name = "broadside", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true, subcommand_negates_reqs = true, arg_required_else_help = true)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Song files, folders, - for standard input, or one book.toml
    #[arg(required = true, value_name = "INPUT")]
    pub inputs: Vec<PathBuf>,
    /// FILE.pdf, FILE.png or FILE.svg (one file a page), or - for standard output [default: the first input's name with .pdf]
    #[arg(short, long, value_name = "OUT", value_parser = output)]
    pub output: Option<PathBuf>,
    /// Also write where each song is, as CSV for tablet readers
    #[arg(long, value_name = "FILE.csv", value_parser = no_input)]
    pub page_list: Option<PathBuf>,
    /// Also write one PDF a song into this folder
    #[arg(long, value_name = "DIR")]
    pub per_song: Option<PathBuf>,
    /// Make the PDF again whenever a file changes
    #[arg(long)]
    pub watch: bool,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// List every problem and likely mistake, and write nothing
    Check {
        /// Song files, folders, - for standard input, or one book.toml
        #[arg(required = true, value_name = "INPUT")]
        inputs: Vec<PathBuf>,
        /// Print a JSON array for editors
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        options: Box<Options>,
    },
    /// Write a commented book.toml for the songs in a folder
    Init {
        #[arg(default_value = ".", value_name = "DIR")]
        folder: PathBuf,
    },
    /// List the built-in stylesheets, or print one
    Styles { name: Option<String> },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Debug, Args)]
pub struct Options {
    /// A name from `broadside styles`, or a TOML file
    #[arg(long, value_name = "NAME|FILE", help_heading = "Page")]
    pub style: Option<String>,
    /// Any one setting, such as lyrics.size=14pt; may be repeated
    #[arg(long, value_name = "KEY=VALUE", value_parser = assignment, help_heading = "Page")]
    set: Vec<(String, String)>,
    /// a4, letter, a5, or a size such as 6x9in [default: a4]
    #[arg(long, value_name = "SIZE", help_heading = "Page")]
    paper: Option<String>,
    /// Turn the paper
    #[arg(long, help_heading = "Page")]
    landscape: bool,
    /// Set the songs in columns
    #[arg(long, value_name = "N", help_heading = "Page")]
    columns: Option<String>,
    /// Put each song on one page, in the largest type that allows
    #[arg(long, help_heading = "Page")]
    fit: bool,

    /// Semitones up, or down if negative
    #[arg(long, value_name = "N", allow_negative_numbers = true, help_heading = "Arranging")]
    transpose: Option<String>,
    /// The key to sound in, such as G or F#m
    #[arg(long, conflicts_with = "transpose", help_heading = "Arranging")]
    key: Option<String>,
    /// Print the shapes for a capo at this fret; 0 for the sounding chords, auto for the easiest
    #[arg(long, value_name = "N|auto", help_heading = "Arranging")]
    capo: Option<String>,
    /// english, english-b, german, dutch, hungarian, neolatin, nashville or roman
    #[arg(long, value_name = "NAME", help_heading = "Arranging")]
    notation: Option<String>,
    /// guitar, ukulele, baritone-ukulele, mandolin, banjo, keyboard, or a tuning such as "D A D G A D"
    #[arg(long, value_name = "NAME", help_heading = "Arranging")]
    instrument: Option<String>,
    /// Leave out chords and diagrams, and print hymns as verses without their music
    #[arg(long, help_heading = "Arranging")]
    lyrics_only: bool,
    /// Print tunes as charts of bars, and chord sheets without their words
    #[arg(long, conflicts_with = "lyrics_only", help_heading = "Arranging")]
    chords_only: bool,
    /// Where chord diagrams go, also for tunes: end, top, bottom, side or none
    #[arg(long, value_name = "PLACE", help_heading = "Arranging")]
    diagrams: Option<String>,
    /// Print only the top voice of a score, with its words and the chords
    #[arg(long, help_heading = "Arranging")]
    melody_only: bool,
    /// Show how tunes are played: whistle, whistle-c…, mandolin, tenor-banjo, guitar, ukulele, a tuning, fiddle or names
    #[arg(long, value_name = "NAME", help_heading = "Arranging")]
    tab: Option<String>,
    /// Print the tablature with stems, in place of the notes
    #[arg(long, help_heading = "Arranging")]
    tab_only: bool,
    /// Print only this voice of a score, or a list such as S,A, as a part
    #[arg(long, value_name = "ID", help_heading = "Arranging")]
    voice: Vec<String>,
    /// Write for a transposing instrument: Bb, Eb, F, A or Bb-tenor
    #[arg(long, value_name = "NOTE", help_heading = "Arranging")]
    pitched_in: Option<String>,
    /// Print tunes in this clef: treble, treble-8, alto, tenor or bass
    #[arg(long, value_name = "NAME", help_heading = "Arranging")]
    clef: Option<String>,
    /// Only these verses, with the chorus: 1,3 or 1,c,b1
    #[arg(long, value_name = "LIST", help_heading = "Arranging")]
    verses: Option<String>,
    /// The language to print of songs that have several, or a list such as en,de
    #[arg(long, value_name = "CODE", help_heading = "Arranging")]
    lang: Vec<String>,

    /// Add a title page and contents
    #[arg(long, value_name = "TEXT", help_heading = "Books")]
    title: Option<String>,
    /// title or number
    #[arg(long, value_name = "ORDER", help_heading = "Books")]
    sort: Option<String>,
    /// Only the songs that match, such as rhythm=jig, theme=Advent or number=1-50; may be repeated
    #[arg(long, value_name = "EXPR", value_parser = condition, help_heading = "Books")]
    select: Vec<String>,
    /// Make only this edition of a book.toml
    #[arg(long, value_name = "NAME", help_heading = "Books")]
    pub edition: Option<String>,
    /// Add a page in large type with keys, capos, tempos, notes and times; --set-list=only prints nothing else
    #[arg(long, value_name = "only", num_args = 0..=1, require_equals = true, default_missing_value = "true", help_heading = "Books")]
    set_list: Option<String>,
    /// Mirror the margins and keep two-page songs on facing pages
    #[arg(long, help_heading = "Books")]
    two_sided: bool,
    /// Put two pages on each side of a sheet, for folding and stapling; on A4 unless a paper is chosen
    #[arg(long, help_heading = "Books")]
    booklet: bool,

    /// Treat warnings as errors
    #[arg(long, help_heading = "Running")]
    pub strict: bool,
    /// Leave out files that cannot be read
    #[arg(long, help_heading = "Running")]
    pub keep_going: bool,
    /// Let songs open images, includes and fonts anywhere below this folder
    #[arg(long, value_name = "DIR", help_heading = "Running")]
    pub root: Option<PathBuf>,
    /// Threads to use [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256), help_heading = "Running")]
    pub jobs: Option<u16>,
    /// Print only errors
    #[arg(short, long, help_heading = "Running")]
    pub quiet: bool,
}

fn assignment(text: &str) -> Result<(String, String), String> {
    text.split_once('=')
        .map(|(key, value)| (key.trim().into(), value.into()))
        .ok_or_else(|| "write it like lyrics.size=14pt".into())
}

fn condition(text: &str) -> Result<String, String> {
    text.contains('=')
        .then(|| text.into())
        .ok_or_else(|| "write it like rhythm=jig, theme=Advent or number=1-50".into())
}

fn output(text: &str) -> Result<PathBuf, String> {
    let path = no_input(text)?;
    match crate::book::publish::Format::of(&path) {
        Some(_) => Ok(path),
        None => Err("that kind of file is not written; end the name in .pdf, .png or .svg".into()),
    }
}

fn no_input(text: &str) -> Result<PathBuf, String> {
    let path = PathBuf::from(text);
    match crate::source::has_song_extension(&path) || crate::source::has_extension(&path, "toml") {
        true => Err("that is the name of an input, which is never overwritten; end it in .pdf, .png or .svg".into()),
        false => Ok(path),
    }
}

impl Options {
    /// `--set` comes first, so that a flag of its own wins over it.
    pub fn settings(&self) -> Vec<(String, String)> {
        let list = |values: &[String], separator: &str| (!values.is_empty()).then(|| values.join(separator));
        let on = |switch: bool| switch.then(|| "true".to_owned());
        let flags = [
            ("page.paper", self.paper.clone()),
            ("page.landscape", on(self.landscape)),
            ("page.columns", self.columns.clone()),
            ("song.fit", on(self.fit)),
            ("arrange.transpose", self.transpose.clone()),
            ("arrange.key", self.key.clone()),
            ("arrange.capo", self.capo.clone()),
            ("arrange.notation", self.notation.clone()),
            ("arrange.instrument", self.instrument.clone()),
            ("arrange.lyrics_only", on(self.lyrics_only)),
            ("arrange.melody_only", on(self.melody_only)),
            ("arrange.tab", self.tab.clone()),
            ("arrange.tab_only", on(self.tab_only)),
            ("arrange.voices", list(&self.voice, ",")),
            ("arrange.pitched_in", self.pitched_in.clone()),
            ("arrange.clef", self.clef.clone()),
            ("arrange.chords_only", on(self.chords_only)),
            ("diagrams.position", self.diagrams.clone()),
            ("arrange.verses", self.verses.clone()),
            ("arrange.lang", list(&self.lang, ",")),
            ("book.title", self.title.clone()),
            ("book.sort", self.sort.clone()),
            ("book.select", list(&self.select, ";")),
            ("book.set_list", self.set_list.clone()),
            ("page.two_sided", on(self.two_sided)),
            ("print.booklet", on(self.booklet)),
        ];
        self.set
            .iter()
            .cloned()
            .chain(flags.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))))
            .collect()
    }
}

#[test]
fn the_man_page_is_a_reference_page_of_the_flags() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/release/broadside.1");
    let mut page = Vec::new();
    clap_mangen::Man::new(<Arguments as clap::CommandFactory>::command()).render(&mut page).unwrap();
    // The subcommands have no pages of their own.
    let page = String::from_utf8(page).unwrap().replace("\nbroadside\\-", "\nbroadside ").replace("(1)\n", "\n");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        return std::fs::write(path, page).unwrap();
    }
    let written = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(written == page, "release/broadside.1 is out of date: run UPDATE_DOCS=1 cargo test reference_page");
}
