//! Every guess about loose text, for all formats: what is a chord, a label, a header or words, and what key it is in.

mod chords;
mod tablature;
mod tokens;
mod vocabulary;

pub use chords::{Context, Found, Reading, chords_in, chords_on_row};
pub use tablature::{is_fretted_string, is_string};

use crate::diagnostic::{Place, Report, excerpt};

/// What something was taken for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Guess {
    Chords,
    Words,
}

impl Guess {
    /// What to call it, and how to say so plainly.
    fn wording(self) -> (&'static str, &'static str) {
        match self {
            Guess::Chords => ("chords, and moves with the song", "put chords in [brackets]; reword anything else"),
            Guess::Words => ("words, and would not be transposed", "put it in [brackets] if it is a chord"),
        }
    }

    /// Notes the guess for `check`.
    pub fn record(self, text: &str, place: Place, report: &mut Report) {
        if report.is_proofreading() {
            let (what, remedy) = self.wording();
            report.mention(place, format!("`{}` is taken for {what}", excerpt(text.trim())), remedy);
        }
    }
}
