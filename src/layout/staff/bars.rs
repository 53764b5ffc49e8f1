//! Bar lines, and the order of a joint's signs in the middle of a line, at its end and at its start.

use smallvec::{SmallVec, smallvec};

use super::Sp;
use super::canvas::Canvas;
use super::music::{Joint, Music, State};
use super::signs::{self, Sign};
use crate::fonts::smufl::{BAR_GAP, REPEAT_DOT_GAP, THICK_BAR, THIN_BAR, symbol};
use crate::song::score::{Bar, BarStyle};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Stroke {
    Thin,
    Thick,
    Dashed,
    Dots,
}

type Strokes = SmallVec<[Stroke; 8]>;
const REPEAT_DOT: char = '\u{e044}';

impl Stroke {
    pub fn width(self) -> Sp {
        match self {
            Stroke::Thin | Stroke::Dashed => THIN_BAR,
            Stroke::Thick => THICK_BAR,
            Stroke::Dots => 0.4,
        }
    }
}

/// Each stroke with its left edge.
fn placed(strokes: &[Stroke]) -> impl Iterator<Item = (Stroke, Sp)> {
    strokes.iter().scan((None, 0.0), |(previous, x), &stroke| {
        let gap = |previous: Stroke| {
            if previous == Stroke::Dots || stroke == Stroke::Dots { REPEAT_DOT_GAP + 0.1 } else { BAR_GAP }
        };
        *x += previous.replace(stroke).map_or(0.0, |previous: Stroke| previous.width() + gap(previous));
        Some((stroke, *x))
    })
}

fn width(strokes: &[Stroke]) -> Sp {
    placed(strokes).last().map_or(0.0, |(stroke, x)| x + stroke.width())
}

fn closing(bar: &Bar) -> Strokes {
    let mut strokes: Strokes = smallvec![Stroke::Dots; usize::from(bar.ends_repeat)];
    strokes.extend_from_slice(match bar.style {
        _ if bar.ends_repeat > 0 => &[Stroke::Thin, Stroke::Thick],
        BarStyle::Invisible => &[],
        BarStyle::Dotted => &[Stroke::Dashed],
        BarStyle::Single | BarStyle::ThickThin => &[Stroke::Thin],
        BarStyle::Double => &[Stroke::Thin, Stroke::Thin],
        BarStyle::ThinThick => &[Stroke::Thin, Stroke::Thick],
    });
    strokes
}

fn opening(bar: &Bar) -> Strokes {
    let lines = [Stroke::Thick, Stroke::Thin]
        .into_iter()
        .filter(|_| bar.starts_repeat > 0 || bar.style == BarStyle::ThickThin && bar.ends_repeat == 0);
    lines.chain((0..bar.starts_repeat).map(|_| Stroke::Dots)).collect()
}

/// Both sides as one sign, sharing the thick line.
fn combined(bar: &Bar) -> Strokes {
    if (bar.style, bar.ends_repeat, bar.starts_repeat) == (BarStyle::Single, 0, 0) {
        return Strokes::from_buf_and_len([Stroke::Thin; 8], 1);
    }
    let (mut strokes, opening) = (closing(bar), opening(bar));
    if !opening.is_empty() {
        strokes.truncate(if bar.ends_repeat > 0 { strokes.len() - 1 } else { 0 });
    }
    strokes.extend(opening);
    strokes
}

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

enum Drawing {
    Nothing,
    Sign(Sign),
    Lines(Strokes),
}

/// A joint in one of its forms, with its parts lined up across the staves.
pub struct Laid<'m, 'a> {
    joint: Option<&'m Joint<'a>>,
    states: &'m [State<'a>],
    form: Form,
    is_first: bool,
    is_last: bool,
    has_signature: bool,
    /// The left edge and width of each part.
    parts: [(Sp, Sp); 5],
    pub width: Sp,
}

/// A line of a bar, to be drawn once it is known where the next staff lies.
pub struct BarLine {
    pub staff: usize,
    pub x: Sp,
    pub stroke: Stroke,
}

impl<'m, 'a> Laid<'m, 'a> {
    pub fn new(music: &'m Music<'a>, slot: usize, form: Form) -> Laid<'m, 'a> {
        let joint = music.joint(slot);
        let has_signature =
            joint.is_some_and(|joint| joint.staves.iter().any(|staff| staff.key.is_some() || staff.meter.is_some()));
        let (is_first, is_last) = (slot == 0 && !music.score.resumes, slot + 1 == music.slots.len());
        let mut laid = Laid {
            joint,
            states: music.states_after(slot),
            form,
            is_first,
            is_last,
            has_signature,
            parts: [(0.0, 0.0); 5],
            width: 0.0,
        };
        let is_plain = form != Form::Start
            && !has_signature
            && joint.is_none_or(|joint| joint.staves.iter().all(|staff| staff.clef.is_none()));
        for (index, part) in PARTS.into_iter().enumerate().filter(|(_, part)| !is_plain || *part == Part::Closing) {
            let widths = (0..laid.states.len()).map(|staff| match laid.drawing(part, staff) {
                Drawing::Nothing => 0.0,
                Drawing::Sign(sign) => sign.width,
                Drawing::Lines(strokes) => width(&strokes),
            });
            let widest = widths.fold(0.0, f32::max);
            let gap = match (laid.width > 0.0, part) {
                _ if widest == 0.0 => 0.0,
                (false, _) if form != Form::Start => 0.0,
                (false, _) | (true, Part::Closing) => 0.7,
                (true, _) => 0.9,
            };
            laid.parts[index] = (laid.width + gap, widest);
            laid.width += gap + widest;
        }
        laid.width += if form == Form::End && has_signature { 0.5 } else { 0.0 };
        laid
    }

    fn drawing(&self, part: Part, staff: usize) -> Drawing {
        let (state, own, form) = (self.states[staff], self.joint.map(|joint| &joint.staves[staff]), self.form);
        let bar = own.and_then(|own| own.bar.as_ref());
        let drawing = match (part, form) {
            (Part::Clef, Form::Start) => Some(Drawing::Sign(signs::clef(state.clef, false))),
            (Part::Clef, _) => own.and_then(|own| own.clef).map(|clef| Drawing::Sign(signs::clef(clef, true))),
            (Part::Closing, Form::Start) => None,
            (Part::Closing, _)
                if form == Form::Middle && !self.has_signature
                    || self.is_last && bar.is_some_and(|bar| bar.starts_repeat == 0) =>
            {
                bar.map(|bar| Drawing::Lines(combined(bar)))
            }
            (Part::Closing, _) => bar.map(|bar| Drawing::Lines(closing(bar))),
            (Part::Key, Form::Start) => Some(Drawing::Sign(signs::key(state.key, None, state.clef))),
            (Part::Key, _) => {
                own.and_then(|own| own.key).map(|(old, new)| Drawing::Sign(signs::key(new, Some(old), state.clef)))
            }
            (Part::Meter, Form::Start) if self.is_first => Some(Drawing::Sign(signs::meter(state.meter))),
            (Part::Meter, _) => own.and_then(|own| own.meter).map(|meter| Drawing::Sign(signs::meter(meter))),
            (Part::Opening, _) => bar
                .filter(|_| form == Form::Start || form == Form::Middle && self.has_signature)
                .map(|bar| Drawing::Lines(opening(bar))),
        };
        drawing.unwrap_or(Drawing::Nothing)
    }

    /// The middle of the bar line, from the joint's left edge.
    pub fn bar_x(&self) -> Sp {
        let (left, width) = self.parts[if self.form == Form::Start { 4 } else { 1 }];
        left + width / 2.0
    }

    /// Whether it ends in a signature, after which a note needs more room than after a bar line.
    pub fn ends_in_sign(&self) -> bool {
        self.parts[4].1 == 0.0 && (self.form == Form::Start || self.has_signature)
    }

    pub fn draw(&self, staff: usize, x: Sp, canvas: &mut Canvas, lines: &mut Vec<BarLine>) {
        for (part, (left, widest)) in PARTS.into_iter().zip(self.parts).filter(|(_, (_, widest))| *widest > 0.0) {
            match self.drawing(part, staff) {
                Drawing::Nothing => {}
                Drawing::Sign(sign) => sign.draw(canvas, x + left),
                Drawing::Lines(strokes) => {
                    let left = x + left + if part == Part::Closing { widest - width(&strokes) } else { 0.0 };
                    for (stroke, dx) in placed(&strokes) {
                        match stroke {
                            Stroke::Dots => [-0.5, 0.5]
                                .into_iter()
                                .for_each(|y| canvas.glyph(symbol(REPEAT_DOT), left + dx, y, 1.0)),
                            _ => lines.push(BarLine { staff, x: left + dx + stroke.width() / 2.0, stroke }),
                        }
                    }
                }
            }
        }
    }
}
