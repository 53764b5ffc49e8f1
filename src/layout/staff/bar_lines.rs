//! The strokes that a bar line is made of.

use smallvec::{SmallVec, smallvec};

use super::distances::joint;
use crate::fonts::smufl::{BAR_GAP, THICK_BAR, THIN_BAR};
use crate::song::score::{Bar, BarStyle};
use crate::units::Sp;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    Thin,
    Thick,
    Dashed,
    Dots,
}

impl Stroke {
    pub fn width(self) -> Sp {
        match self {
            Stroke::Thin | Stroke::Dashed => THIN_BAR,
            Stroke::Thick => THICK_BAR,
            Stroke::Dots => joint::REPEAT_DOT_WIDTH,
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Strokes(SmallVec<[Stroke; 8]>);

impl Strokes {
    /// What ends the music before the bar line.
    pub fn closing(bar: &Bar) -> Strokes {
        let mut strokes = smallvec![Stroke::Dots; usize::from(bar.ends_repeat)];
        SmallVec::extend_from_slice(
            &mut strokes,
            match bar.style {
                _ if bar.ends_repeat > 0 => &[Stroke::Thin, Stroke::Thick],
                BarStyle::Invisible => &[],
                BarStyle::Dotted => &[Stroke::Dashed],
                BarStyle::Single | BarStyle::ThickThin => &[Stroke::Thin],
                BarStyle::Double => &[Stroke::Thin, Stroke::Thin],
                BarStyle::ThinThick => &[Stroke::Thin, Stroke::Thick],
            },
        );
        Strokes(strokes)
    }

    /// What starts the music after it.
    pub fn opening(bar: &Bar) -> Strokes {
        let has_lines = bar.starts_repeat > 0 || bar.starts_thick;
        let lines = [Stroke::Thick, Stroke::Thin].into_iter().filter(|_| has_lines);
        Strokes(lines.chain((0..bar.starts_repeat).map(|_| Stroke::Dots)).collect())
    }

    /// Both sides as one sign, sharing the thick line.
    pub fn combined(bar: &Bar) -> Strokes {
        if bar.style == BarStyle::Single && !bar.is_strong() {
            return Strokes(SmallVec::from_buf_and_len([Stroke::Thin; 8], 1));
        }
        let Strokes(mut strokes) = Strokes::closing(bar);
        let Strokes(opening) = Strokes::opening(bar);
        if !opening.is_empty() {
            strokes.truncate(if bar.ends_repeat > 0 { strokes.len() - 1 } else { 0 });
        }
        strokes.extend(opening);
        Strokes(strokes)
    }

    /// Each stroke with its left edge.
    pub fn placed(&self) -> impl Iterator<Item = (Stroke, Sp)> {
        let mut x = Sp::ZERO;
        let mut previous: Option<Stroke> = None;
        self.0.iter().map(move |&stroke| {
            if let Some(previous) = previous.replace(stroke) {
                let has_dots = previous == Stroke::Dots || stroke == Stroke::Dots;
                x += previous.width() + if has_dots { joint::TO_REPEAT_DOTS } else { BAR_GAP };
            }
            (stroke, x)
        })
    }

    pub fn width(&self) -> Sp {
        self.placed().last().map_or(Sp::ZERO, |(stroke, x)| x + stroke.width())
    }
}
