//! The order of a joint's signs in the middle of a line, at its end and at its start.

use super::bar_lines::Strokes;
use super::distances::{joint, tab};
use super::music::{Joint, Music, State};
use super::signs::{self, SymbolRow};
use crate::units::Sp;

/// Where in its line a joint stands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Start,
    Middle,
    End,
}

/// The parts of a joint, in their order.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Clef,
    Closing,
    Key,
    Meter,
    Opening,
}

const PARTS: [Part; 5] = [Part::Clef, Part::Closing, Part::Key, Part::Meter, Part::Opening];

pub enum Sign {
    Symbols(SymbolRow),
    Bar(Strokes),
}

impl Sign {
    fn width(&self) -> Sp {
        match self {
            Sign::Symbols(row) => row.width,
            Sign::Bar(strokes) => strokes.width(),
        }
    }
}

#[derive(Clone, Copy, Default)]
struct Column {
    left: Sp,
    width: Sp,
}

/// A joint in one of its forms, with its parts lined up across the staves.
pub struct JointLayout<'m, 'a> {
    joint: Option<&'m Joint<'a>>,
    states: &'m [State<'a>],
    scales: &'m [f32],
    form: Form,
    is_first: bool,
    is_last: bool,
    has_signature: bool,
    columns: [Column; PARTS.len()],
    pub width: Sp,
}

impl<'m, 'a> JointLayout<'m, 'a> {
    pub fn new(music: &'m Music<'a>, slot: usize, form: Form) -> JointLayout<'m, 'a> {
        let joint = music.joint(slot);
        let has_signature = joint.is_some_and(Joint::has_signature);
        let mut layout = JointLayout {
            joint,
            states: music.states_after(slot),
            scales: &music.scales,
            form,
            is_first: music.starts_tune(slot),
            is_last: music.is_last(slot),
            has_signature,
            columns: Default::default(),
            width: Sp::ZERO,
        };
        if form == Form::Start || has_signature || joint.is_some_and(Joint::has_clef) {
            for part in PARTS {
                layout.add_column(part);
            }
        } else {
            layout.add_column(Part::Closing);
        }
        if form == Form::End && has_signature {
            layout.width += joint::AFTER_COURTESY;
        }
        layout
    }

    fn add_column(&mut self, part: Part) {
        let width_on = |staff: usize| match self.sign(part, staff)? {
            Sign::Symbols(row) => Some(row.width * self.scales[staff]),
            Sign::Bar(strokes) => Some(strokes.width()),
        };
        let width = (0..self.states.len()).filter_map(width_on).fold(Sp::ZERO, Sp::max);
        let is_first = self.width == Sp::ZERO;
        let gap = match part {
            _ if width == Sp::ZERO || is_first && self.form != Form::Start => Sp::ZERO,
            _ if is_first => joint::BEFORE_CLEF,
            Part::Closing => joint::BEFORE_BAR,
            _ => joint::BETWEEN_SIGNS,
        };
        self.columns[part as usize] = Column { left: self.width + gap, width };
        self.width += gap + width;
    }

    fn sign(&self, part: Part, staff: usize) -> Option<Sign> {
        let state = self.states[staff];
        let own = || Some(&self.joint?.staves[staff]);
        let bar = || own()?.bar.as_ref();
        let is_parted = self.form != Form::Middle || self.has_signature;
        // The clef and the names of the strings are placed with the strings.
        let room = |width: Sp| Sign::Symbols(SymbolRow { glyphs: Vec::new(), width });
        Some(match (part, self.form) {
            (Part::Clef, Form::Start) if state.strings.is_some() => room(tab::CLEF_WIDTH),
            (Part::Key, Form::Start) if state.strings.is_some() => self.is_first.then(|| room(tab::NAMES_WIDTH))?,
            (Part::Clef, Form::Start) => Sign::Symbols(signs::clef(state.clef, 1.0)),
            (Part::Clef, _) => Sign::Symbols(signs::clef(own()?.clef?, joint::CLEF_CHANGE_SCALE)),
            (Part::Closing, Form::Start) | (Part::Opening, Form::End) => return None,
            (Part::Closing, _) if !is_parted || self.is_last && bar()?.starts_repeat == 0 => {
                Sign::Bar(Strokes::combined(bar()?))
            }
            (Part::Closing, _) => Sign::Bar(Strokes::closing(bar()?)),
            (Part::Key, Form::Start) => Sign::Symbols(signs::key(state.key, None, state.clef)),
            (Part::Key, _) => {
                let (old, new) = own()?.key?;
                Sign::Symbols(signs::key(new, Some(old), state.clef))
            }
            (Part::Meter, Form::Start) if self.is_first => Sign::Symbols(signs::meter(state.meter)),
            (Part::Meter, _) => Sign::Symbols(signs::meter(own()?.meter?)),
            (Part::Opening, _) => Sign::Bar(Strokes::opening(bar().filter(|_| is_parted)?)),
        })
    }

    /// The middle of the bar line, from the joint's left edge.
    pub fn bar_x(&self) -> Sp {
        let column = self.columns[if self.form == Form::Start { Part::Opening } else { Part::Closing } as usize];
        column.left + column.width.half()
    }

    /// Whether it ends in a signature, after which a note needs more room than after a bar line.
    pub fn ends_in_signature(&self) -> bool {
        self.columns[Part::Opening as usize].width == Sp::ZERO && (self.form == Form::Start || self.has_signature)
    }

    /// The signs on one staff, each with where it starts from the joint's left edge.
    pub fn signs(&self, staff: usize) -> impl Iterator<Item = (Sign, Sp)> {
        let filled = PARTS.into_iter().zip(self.columns).filter(|(_, column)| column.width > Sp::ZERO);
        filled.filter_map(move |(part, column)| {
            let sign = self.sign(part, staff)?;
            let flush_right = if part == Part::Closing { column.width - sign.width() } else { Sp::ZERO };
            Some((sign, column.left + flush_right))
        })
    }
}
