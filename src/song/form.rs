//! What follows from a song being a sheet of words or a tune.

use crate::style::{Align, DiagramPlace, Sharing, Style};
use crate::units::Pt;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Form {
    /// Words, perhaps with chords.
    #[default]
    Sheet,
    /// Staves under a tunebook's heading.
    Tune,
}

impl Form {
    pub fn shares_page(self, style: &Style) -> bool {
        style.page.share == Sharing::Always || style.page.share == Sharing::Tunes && self == Form::Tune
    }

    /// Over it, where it follows another on the page.
    pub fn gap(self, style: &Style) -> Pt {
        match self {
            Form::Sheet => style.page.song_gap,
            Form::Tune => style.tune.top_gap * style.song.scale,
        }
    }

    /// Whether it may start at the foot of one page and run on to the next.
    pub fn may_split(self, style: &Style) -> bool {
        self == Form::Tune && style.tune.split
    }

    /// Whether columns or smaller type may be tried, to save a page.
    pub fn may_be_reset(self) -> bool {
        self == Form::Sheet
    }

    pub fn title_align(self, style: &Style) -> Align {
        match self {
            Form::Sheet => style.title.align,
            Form::Tune => style.tune.align,
        }
    }

    /// Whether `Miller, The` is printed as `The Miller`.
    pub fn restores_article(self, style: &Style) -> bool {
        self == Form::Tune && style.tune.trim_title
    }

    pub fn has_diagrams(self, style: &Style) -> bool {
        match style.diagrams.position {
            DiagramPlace::None => false,
            DiagramPlace::Auto => self == Form::Sheet,
            _ => true,
        }
    }

    /// Its key is then a fact of the music, in English letters as its chords are, and never a guess.
    pub fn has_key_signature(self) -> bool {
        self == Form::Tune
    }

    /// Whether `tune.fields` chooses the metadata that is printed.
    pub fn chooses_fields(self) -> bool {
        self == Form::Tune
    }
}
