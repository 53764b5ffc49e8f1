//! Staff notation: voices of timed events, and the staves they are printed on.

use std::ops::{Mul, Neg};

use smallvec::SmallVec;
use thin_vec::ThinVec;

use super::accidentals::Carry;
use super::decoration::{AccidentalLook, Decoration, HeadShape, HeadSign, Sign};
pub use super::signatures::{Clef, ClefSign, Meter, Signature};
use super::text::Text;
use crate::diagnostic::Place;
use crate::theory::duration::{Duration, NoteValue};
use crate::theory::pitch::Pitch;
use crate::theory::tab::{Fingering, Tab};
use crate::units::Sp;

/// A stretch of music with one arrangement of staves. Text within a tune divides it into several.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Score {
    pub voices: Vec<Voice>,
    pub staves: Vec<Staff>,
    pub groups: Vec<Group>,
    /// Whether an earlier score holds the start of the tune.
    pub resumes: bool,
    /// Whether the next score follows with nothing in between.
    pub continues: bool,
    pub carry: Carry,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum StaffKind {
    #[default]
    Notes,
    /// Its lines stand for instruments, so it is never transposed.
    Percussion,
    /// Its lines are the strings of its `tab`, and no notes are shown.
    Tablature,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Staff {
    pub kind: StaffKind,
    /// What shows how its notes are played.
    pub tab: Option<Tab>,
    /// Indexes of voices, the upper first.
    pub voices: Vec<usize>,
    /// Voices whose notes go on this staff or the next, whichever is nearer.
    pub floating: Vec<usize>,
    /// Bar lines run on to the next staff.
    pub joined: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Group {
    pub brace: bool,
    pub first: usize,
    pub last: usize,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
}

impl Direction {
    pub fn up_if(is_up: bool) -> Direction {
        if is_up { Direction::Up } else { Direction::Down }
    }

    pub fn choose<T>(self, up: T, down: T) -> T {
        if self == Direction::Up { up } else { down }
    }
}

impl Neg for Direction {
    type Output = Direction;
    fn neg(self) -> Direction {
        self.choose(Direction::Down, Direction::Up)
    }
}

/// A length in this direction as a change of `y`, which grows downwards; and the other way round.
impl Mul<Sp> for Direction {
    type Output = Sp;
    fn mul(self, length: Sp) -> Sp {
        self.choose(-length, length)
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Voice {
    pub id: String,
    /// Lines of the name on the first system, and on the others.
    pub name: Vec<Text>,
    pub short_name: Vec<Text>,
    /// Written with `&`, and present only in some bars.
    pub is_overlay: bool,
    pub clef: Clef,
    /// Otherwise a clef may be chosen for it.
    pub names_clef: bool,
    /// The size of its staff, where that is not the usual one.
    pub scale: Option<f32>,
    pub key: Signature,
    pub meter: Meter,
    /// The numbers that its verses were given in an earlier score of the tune.
    pub verse_numbers: Vec<Option<Box<str>>>,
    pub events: Vec<Event>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Event {
    pub time: Duration,
    /// The time it takes, after tuplets.
    pub length: Duration,
    pub kind: Kind,
    pub marks: Option<Box<Marks>>,
    pub place: Place,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Kind {
    Note(Note),
    Rest {
        value: NoteValue,
        visible: bool,
    },
    BarsRest {
        bars: u32,
        visible: bool,
    },
    /// Extra room.
    Spacer(Sp),
    Bar(Bar),
    Clef(Clef),
    Key(Box<Signature>),
    Meter(Box<Meter>),
    LineBreak,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Note {
    /// From the lowest to the highest.
    pub heads: SmallVec<[Head; 1]>,
    pub value: NoteValue,
    /// No space parts it from the note before.
    pub beamed: bool,
    pub stem: Option<Direction>,
    pub stemless: bool,
    /// It sits so many staves under its voice's own.
    pub staff_shift: i8,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Head {
    /// As it sounds, whether by its own accidental, an earlier one or the key.
    pub pitch: Pitch,
    /// The accidental is printed.
    pub explicit: bool,
    pub tie: Option<Curve>,
    pub tied_from_before: bool,
    pub look: HeadLook,
    /// Chosen by arranging.
    pub fingering: Option<Fingering>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct HeadLook {
    pub shape: HeadShape,
    pub small: bool,
    pub accidental: AccidentalLook,
}

impl Head {
    pub fn apply(&mut self, sign: HeadSign) {
        match sign {
            HeadSign::Shape(shape) => self.look.shape = shape,
            HeadSign::Small => self.look.small = true,
            HeadSign::Accidental(look) => {
                self.look.accidental = look;
                self.explicit = true;
            }
        }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Curve {
    pub dotted: bool,
    pub side: Option<Direction>,
    /// A slur that was written as a tie, to a note of another pitch.
    pub was_tie: bool,
}

/// Most of its lists are empty, and then take one word each.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Marks {
    pub decorations: ThinVec<&'static Decoration>,
    pub texts: ThinVec<(TextPlace, Text)>,
    pub grace: Option<Box<Grace>>,
    /// Slurs are told apart by a number that is unique in the tune.
    pub slur_starts: SmallVec<[(u32, Curve); 2]>,
    pub slur_ends: SmallVec<[u32; 4]>,
    pub tuplets: ThinVec<Tuplet>,
    /// One for each verse.
    pub syllables: ThinVec<Syllable>,
    pub tempo: Option<Box<Tempo>>,
    pub part: Option<Box<Text>>,
}

impl Marks {
    pub fn signs(&self) -> impl Iterator<Item = Sign> {
        self.decorations.iter().map(|decoration| decoration.sign)
    }

    pub fn texts_at(&self, wanted: TextPlace) -> impl DoubleEndedIterator<Item = &Text> {
        self.texts.iter().filter(move |(place, _)| *place == wanted).map(|(_, text)| text)
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum TextPlace {
    Chord,
    Above,
    Below,
    Left,
    Right,
    /// To the right of the note, and above it.
    Offset(Sp, Sp),
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Grace {
    pub notes: Vec<Note>,
    /// Each with the index of its note.
    pub decorations: Vec<(usize, &'static Decoration)>,
    pub slashed: bool,
    /// They close the note before rather than lead to the next, and are held by a spacer.
    pub follows: bool,
    /// A slur that starts within the group and ends on a later note.
    pub slur: Option<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tuplet {
    pub number: u32,
    /// How many notes and rests it holds, from this one on.
    pub count: u32,
    /// It takes the time of so many.
    pub in_time_of: u32,
    pub look: TupletLook,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct TupletLook {
    pub hidden: bool,
    /// `None` goes by its beams.
    pub bracket: Option<bool>,
    /// A slur stands in for the bracket.
    pub slur: bool,
    pub label: TupletLabel,
    pub side: Option<Direction>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum TupletLabel {
    #[default]
    Number,
    None,
    Ratio,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub enum Syllable {
    #[default]
    None,
    Text {
        text: Text,
        hyphen: bool,
        verse_number: Option<Box<str>>,
    },
    /// The syllable before is held over this note.
    Held,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Tempo {
    pub before: Text,
    pub beats: Vec<NoteValue>,
    /// What follows the equals sign.
    pub rate: String,
    pub equal_beat: Option<NoteValue>,
    pub after: Text,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum BarStyle {
    Invisible,
    Dotted,
    #[default]
    Single,
    Double,
    ThickThin,
    ThinThick,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Bar {
    pub style: BarStyle,
    /// Columns of dots before and after the line.
    pub ends_repeat: u8,
    pub starts_repeat: u8,
    /// A thick line opens what follows, whatever closes the music before.
    pub starts_thick: bool,
    /// The label of an ending that starts here.
    pub ending: Option<Box<Text>>,
    /// The number of the bar that starts here; `None` in the middle of a bar.
    pub number: Option<i32>,
}

impl Bar {
    /// Whether it marks the end of a section, and so of any ending.
    pub fn is_strong(&self) -> bool {
        self.style > BarStyle::Single || self.ends_repeat > 0 || self.starts_repeat > 0
    }

    /// Two bar lines at one moment are printed as one.
    pub fn merge(&mut self, other: &Bar) {
        self.style = self.style.max(other.style);
        self.ends_repeat = self.ends_repeat.max(other.ends_repeat);
        self.starts_repeat = self.starts_repeat.max(other.starts_repeat);
        self.starts_thick |= other.starts_thick;
        self.number = self.number.or(other.number);
        self.ending = other.ending.clone().or(self.ending.take());
    }
}

impl Event {
    pub fn marks_mut(&mut self) -> &mut Marks {
        self.marks.get_or_insert_default()
    }

    pub fn note(&self) -> Option<&Note> {
        if let Kind::Note(note) = &self.kind { Some(note) } else { None }
    }

    pub fn note_mut(&mut self) -> Option<&mut Note> {
        if let Kind::Note(note) = &mut self.kind { Some(note) } else { None }
    }

    pub fn grace_heads_mut(&mut self) -> impl Iterator<Item = &mut Head> {
        let notes = self.marks.iter_mut().filter_map(|marks| marks.grace.as_mut()).flat_map(|grace| &mut grace.notes);
        notes.flat_map(|note| &mut note.heads)
    }

    /// Its grace notes, then its own.
    pub fn notes_mut(&mut self) -> impl Iterator<Item = &mut Note> {
        let graces = self.marks.iter_mut().filter_map(|marks| marks.grace.as_mut()).flat_map(|grace| &mut grace.notes);
        graces.chain(if let Kind::Note(note) = &mut self.kind { Some(note) } else { None })
    }

    /// Those of its note or chord, without the grace notes.
    pub fn heads(&self) -> &[Head] {
        self.note().map_or(&[], |note| &note.heads)
    }

    pub fn heads_mut(&mut self) -> &mut [Head] {
        self.note_mut().map_or(&mut [], |note| &mut note.heads)
    }

    /// Whether it takes room of its own between bar lines and signatures.
    pub fn is_sounding_or_space(&self) -> bool {
        matches!(self.kind, Kind::Note(_) | Kind::Rest { .. } | Kind::BarsRest { .. } | Kind::Spacer(_))
    }

    pub fn syllables(&self) -> &[Syllable] {
        self.marks.as_ref().map_or(&[], |marks| &marks.syllables)
    }

    pub fn end(&self) -> Duration {
        self.time + self.length
    }
}

impl Staff {
    /// The open strings that it has in place of the five lines.
    pub fn strings(&self) -> Option<&[u8]> {
        match &self.tab {
            Some(Tab::Frets(tuning)) if self.kind == StaffKind::Tablature => Some(tuning.strings()),
            _ => None,
        }
    }
}

impl Voice {
    /// Those of notes and of grace notes.
    pub fn heads_mut(&mut self) -> impl Iterator<Item = &mut Head> {
        self.events.iter_mut().flat_map(Event::notes_mut).flat_map(|note| &mut note.heads)
    }
}

impl Score {
    pub fn staff_scale(&self, staff: usize) -> f32 {
        self.staves[staff].voices.iter().find_map(|&voice| self.voices[voice].scale).unwrap_or(1.0)
    }

    pub fn has_lyrics(&self) -> bool {
        self.voices.iter().flat_map(|voice| &voice.events).any(|event| !event.syllables().is_empty())
    }
}

/// A large tunebook has millions, all at once.
#[test]
fn events_stay_small() {
    assert!(size_of::<Event>() <= 72 && size_of::<Marks>() <= 104, "{:?}", [size_of::<Event>(), size_of::<Marks>()]);
}
