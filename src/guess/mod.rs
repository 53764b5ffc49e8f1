//! Every guess about loose text, for all formats: what is a chord, a label, a header or words, and what key it is in.

mod brackets;
mod chords;
mod credits;
mod directions;
mod headers;
mod key;
mod labels;
mod notation;
mod rows;
mod tablature;
mod titles;
mod tokens;
mod verses;
mod vocabulary;

pub use brackets::half_bracketed_chords;
pub use chords::{Context, Found, Reading, chords_in, chords_on_row};
pub use credits::{Credit, by_surname, copyright, credits, names_role};
pub use directions::{changes_pace, is_count, is_navigation, repeat_count};
pub use headers::{
    Header, Surroundings, capo_fret, credit, fact, facts, header, is_key, is_known_header, mentions_capo,
    name_and_value, title_and_artist,
};
pub use key::{contradicting_key, fit, infer_key};
pub use labels::{label, leading_label, section_kind};
pub use notation::notation_of;
pub use rows::{
    CellKind, Row, chord_row, declared_row, is_chord, is_row_of_syllables, is_strum_pattern, notation_of_rows,
};
pub use tablature::{is_fretted_string, is_string, is_tablature};
pub use titles::numbered_title;
pub use verses::{Stanza, number, stanzas, verse_label, verse_number};

use crate::diagnostic::{Code, Place, Report, excerpt};

/// What something was taken for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Guess {
    Chords,
    StaffChords,
    Words,
    ChordRow,
    Tablature,
    Label,
    Field(&'static str),
    EmptyHeader,
    HeaderRemark,
    NoteNames,
    SoundingKey,
    Number,
    NoAuthor,
}

impl Guess {
    /// What to call it, and how to say so plainly.
    fn wording(self) -> (String, String) {
        let (what, remedy) = match self {
            Guess::Chords => ("chords, and moves with the song", "put chords in [brackets]; reword anything else"),
            Guess::StaffChords => ("chords, and moves with the tune", "if it is words, put ^ after its first quote"),
            Guess::Words => ("words, and would not be transposed", "put it in [brackets] if it is a chord"),
            Guess::ChordRow => ("a row of chords", "if it is sung, put a chord in [brackets] before one of its words"),
            Guess::Tablature => ("tablature", "{start_of_tab} and {end_of_tab} say so plainly"),
            Guess::Label => ("the label of a section", "{start_of_verse: …} and its kin say so plainly"),
            Guess::EmptyHeader => ("a header without a value, and is not printed", "fill it in, or remove it"),
            Guess::HeaderRemark => ("a remark about the song", "if it is sung, put an empty line before it"),
            Guess::NoteNames => ("the song's note names", "arrange.source_notation says so plainly"),
            Guess::SoundingKey => ("the key that sounds with the capo", "give the key of the chords as they are typed"),
            Guess::Number => ("the song's number", "source.as_typed leaves it in the title"),
            Guess::NoAuthor => ("a program's word for no author, and is not printed", "source.as_typed prints it"),
            Guess::Field(field) => {
                let what = format!("the song's {}", field.replace('_', " "));
                return (what, format!("{{{field}: …}} says so plainly; with a {{title: …}}, words stay words"));
            }
        };
        (what.into(), remedy.into())
    }

    /// Notes the guess for `check`.
    pub fn record(self, text: &str, place: Place, report: &mut Report) {
        if report.is_proofreading() {
            let (what, remedy) = self.wording();
            report.mention(Code::Guess, place, format!("`{}` is taken for {what}", excerpt(text.trim())), remedy);
        }
    }
}
