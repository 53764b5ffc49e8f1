//! How a voice is written, as directives and `V:` say: stems, heads, staff, tuplets and drums.

use super::syntax::written_note;
use crate::song::decoration::HeadShape;
use crate::song::score::{Direction, HeadLook, TupletLabel, TupletLook};
use crate::style::parse_switch;

/// How one typed note is printed on a percussion staff.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Drum {
    typed: (i16, Option<i8>),
    step: i16,
    shape: HeadShape,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Manner {
    pub stem: Option<Direction>,
    pub grace_stem: Option<Direction>,
    pub heads: HeadLook,
    pub staff_shift: i8,
    pub staff_scale: Option<f32>,
    pub hides_endings: bool,
    pub tuplets: TupletLook,
    drums: Vec<Drum>,
}

#[derive(Debug, Clone, Copy)]
pub enum Habit {
    Stem(Option<Direction>),
    GraceStem(Option<Direction>),
    Small(bool),
    /// So many staves further down.
    MoveBy(i8),
    StaffScale(f32),
    Endings(bool),
    Tuplets(TupletLook),
    Drum(Drum),
}

pub const DIRECTIVES: [&str; 8] =
    ["stemdir", "gstemdir", "voicescale", "staff", "staffscale", "repbra", "tuplets", "percmap"];

pub fn direction(word: &str) -> Option<Option<Direction>> {
    match word {
        "up" | "above" | "1" => Some(Some(Direction::Up)),
        "down" | "below" | "2" => Some(Some(Direction::Down)),
        "auto" | "0" => Some(None),
        _ => None,
    }
}

/// Four numbers: when to draw the bracket, whether as a slur, what to write, and on which side.
fn tuplets(words: &[&str]) -> Option<TupletLook> {
    let choice = |index: usize| words.get(index).map_or(Some(0), |word| word.parse::<usize>().ok());
    Some(TupletLook {
        hidden: choice(0)? == 1,
        bracket: *[None, Some(false), Some(true), None].get(choice(0)?)?,
        slur: choice(1)? == 1,
        label: *[TupletLabel::Number, TupletLabel::None, TupletLabel::Ratio].get(choice(2)?)?,
        side: *[None, Some(Direction::Up), Some(Direction::Down)].get(choice(3)?)?,
    })
}

/// The note, perhaps the note to print for it, the instrument, and perhaps the shape of its head.
fn drum(words: &[&str]) -> Option<Drum> {
    let note = |at: usize| written_note(words.get(at)?).filter(|note| note.length.is_empty());
    let typed = note(0)?;
    let printed = note(1).filter(|_| words.len() > 2);
    let has_shape = words.len() > 2 + usize::from(printed.is_some());
    let shape = if has_shape { HeadShape::named(words.last()?)? } else { HeadShape::Round };
    Some(Drum { typed: (typed.step, typed.accidental), step: printed.map_or(typed.step, |note| note.step), shape })
}

impl Habit {
    /// `None` for a value that the directive does not take.
    pub fn read(name: &str, value: &str) -> Option<Habit> {
        const FARTHEST: i8 = 8;
        let words: Vec<&str> = value.split_whitespace().collect();
        let scale = || value.parse::<f32>().ok().filter(|scale| (0.5..=2.0).contains(scale));
        Some(match name {
            "stemdir" => Habit::Stem(direction(value)?),
            "gstemdir" => Habit::GraceStem(direction(value)?),
            "voicescale" => Habit::Small(scale().filter(|scale| *scale <= 1.0)? < 1.0),
            "staff" if value.starts_with(['+', '-']) => {
                Habit::MoveBy(value.parse().ok().filter(|by| (-FARTHEST..=FARTHEST).contains(by))?)
            }
            "staffscale" => Habit::StaffScale(scale()?),
            "repbra" => Habit::Endings(value.is_empty() || parse_switch(value)?),
            "tuplets" => Habit::Tuplets(tuplets(&words)?),
            "percmap" => Habit::Drum(drum(&words)?),
            _ => return None,
        })
    }
}

impl Manner {
    pub fn take(&mut self, habit: Habit) {
        match habit {
            Habit::Stem(stem) => self.stem = stem,
            Habit::GraceStem(stem) => self.grace_stem = stem,
            Habit::Small(small) => self.heads.small = small,
            Habit::MoveBy(staves) => self.staff_shift = self.staff_shift.saturating_add(staves),
            Habit::StaffScale(scale) => self.staff_scale = Some(scale),
            Habit::Endings(shown) => self.hides_endings = !shown,
            Habit::Tuplets(look) => self.tuplets = look,
            Habit::Drum(drum) => {
                self.drums.retain(|earlier| earlier.typed != drum.typed);
                self.drums.extend((self.drums.len() < crate::limits::MACROS).then_some(drum));
            }
        }
    }

    /// The step and the head for a note on a percussion staff. Unless it is mapped, a sharp makes it a cross.
    pub fn drum(&self, step: i16, accidental: Option<i8>) -> (i16, HeadShape) {
        let usual = match accidental {
            Some(1..) => HeadShape::Cross,
            Some(..=-1) => HeadShape::CircledCross,
            _ => self.heads.shape,
        };
        self.drums
            .iter()
            .find(|drum| drum.typed == (step, accidental))
            .map_or((step, usual), |drum| (drum.step, drum.shape))
    }
}
