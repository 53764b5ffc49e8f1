//! Strings with their frets and bar lines: under a staff of notes, or in its place with stems.

use std::ops::Range;

use super::beams::Slope;
use super::joints::{PlacedJoint, REPEAT_DOT};
use super::struck::Struck;
use super::{notes, rests, stems};
use crate::fonts::smufl::{STAFF_LINE, THIN_BAR, symbol};
use crate::layout::staff::across::Justified;
use crate::layout::staff::bar_lines::Stroke;
use crate::layout::staff::distances::{joint, tab as distance, text};
use crate::layout::staff::figure::{Figure, Glyph, Line, level};
use crate::layout::staff::joints::{JointLayout, Sign};
use crate::layout::staff::lettering::{Letterer, Lettering};
use crate::layout::staff::music::{Element, Music};
use crate::layout::staff::plan::StaffPlan;
use crate::layout::staff::stack::Stack;
use crate::layout::staff::tab;
use crate::layout::text::CAP_HEIGHT;
use crate::song::score::Direction;
use crate::theory::instrument::string_name;
use crate::theory::tab::{Fingering, Tab, Tuning};
use crate::units::{Bounds, Sp, spot};

const SIX_STRING_CLEF: char = '\u{e06d}';
const FOUR_STRING_CLEF: char = '\u{e06e}';

pub struct Strings<'p> {
    tuning: Tuning,
    plan: &'p mut StaffPlan,
    letterer: &'p Letterer<'p>,
    is_alone: bool,
    /// How far it lies under where it would alone.
    drop: Sp,
    /// For each string, where its line gives way to figures.
    gaps: Vec<Vec<Range<Sp>>>,
}

impl<'p> Strings<'p> {
    pub fn new(tuning: Tuning, is_alone: bool, letterer: &'p Letterer<'p>, plan: &'p mut StaffPlan) -> Strings<'p> {
        let count = tuning.strings().len();
        let under = (plan.sky.bottom(Sp::ZERO, plan.limit) + distance::UNDER_INK)
            .max(plan.sky.staff.bottom + distance::UNDER_STAFF);
        let drop = if is_alone { Sp::ZERO } else { under - tab::reach(count).top };
        Strings { tuning, plan, letterer, is_alone, drop, gaps: vec![Vec::new(); count] }
    }

    fn y(&self, string: i16) -> Sp {
        level(tab::string_position(string, self.gaps.len())) + self.drop
    }

    fn top(&self) -> Sp {
        self.y(self.gaps.len() as i16 - 1)
    }

    fn middle(&self) -> Sp {
        self.top().midpoint(self.y(0))
    }

    fn add_figure(&mut self, figure: Lettering, x: Sp, string: i16, is_boxed: bool) {
        let half = figure.width().half();
        let margin = half + if is_boxed { text::BOX_PADDING.0 } else { distance::AROUND_FIGURE };
        if let Some(gaps) = self.gaps.get_mut(string as usize) {
            gaps.push(x - margin..x + margin);
        }
        let at = spot(x - half, self.y(string) + (CAP_HEIGHT * figure.size()).half());
        self.plan.add_text(figure, at, is_boxed);
    }

    /// The first line of a tune also names the strings.
    fn add_opening(&mut self, left: Sp, starts_tune: bool) {
        const MOST_FOR_SMALL_CLEF: usize = 5;
        let clef = symbol(if self.gaps.len() > MOST_FOR_SMALL_CLEF { SIX_STRING_CLEF } else { FOUR_STRING_CLEF });
        self.plan.add_glyph(Glyph::new(clef, left + joint::BEFORE_CLEF, self.middle(), 1.0));
        let from = if self.is_alone { self.top() } else { self.plan.sky.staff.top };
        self.plan.figures.push(Figure::Line(Line::upright(left + THIN_BAR.half(), from, self.y(0), THIN_BAR)));
        let x = left + joint::BEFORE_CLEF + distance::CLEF_WIDTH + joint::BETWEEN_SIGNS + distance::NAMES_WIDTH.half();
        let tuning = self.tuning;
        for (open, string) in tuning.strings().iter().zip(0..).filter(|_| starts_tune) {
            self.add_figure(self.letterer.fingering(string_name(*open), true), x, string, false);
        }
    }

    fn add_stroke(&mut self, stroke: Stroke, left: Sp) {
        if stroke != Stroke::Dots {
            let line = Line::upright(left + stroke.width().half(), self.top(), self.y(0), stroke.width());
            return self.plan.figures.push(Figure::Line(line));
        }
        // Dots sit in spaces, of which there is one in the middle if the strings are even.
        let space = self.y(0) - self.y(1);
        let off = if self.gaps.len().is_multiple_of(2) { space } else { space.half() };
        for y in [self.middle() - off, self.middle() + off] {
            self.plan.add_glyph(Glyph::new(symbol(REPEAT_DOT), left, y, 1.0));
        }
    }

    fn add_bar_lines(&mut self, music: &Music, justified: &Justified, joints: &[PlacedJoint]) {
        for joint in joints {
            let layout = JointLayout::new(music, joint.slot, justified.form(joint.slot));
            for (sign, offset) in layout.signs(self.plan.staff) {
                let Sign::Bar(strokes) = sign else { continue };
                for (stroke, within) in strokes.placed() {
                    self.add_stroke(stroke, joint.left + (offset + within) / self.plan.scale);
                }
            }
        }
    }

    fn add_lines(&mut self, left: Sp) {
        for string in 0..self.gaps.len() {
            let y = self.y(string as i16);
            let gaps = &self.gaps[string];
            let starts = [left].into_iter().chain(gaps.iter().map(|gap| gap.end));
            let ends = gaps.iter().map(|gap| gap.start).chain([self.plan.end]);
            let stretches = starts.zip(ends).filter(|(from, to)| from < to);
            self.plan.figures.extend(stretches.map(|(from, to)| Figure::Line(Line::level(from, to, y, STAFF_LINE))));
        }
    }

    pub fn place(mut self, struck: &[Struck], music: &Music, justified: &Justified, joints: &[PlacedJoint]) {
        self.add_opening(justified.indent, music.starts_tune(justified.line.start));
        for notes in struck {
            let strings = tab::strings_of(notes.heads.iter().copied(), self.tuning.strings());
            for (head, string) in notes.heads.iter().zip(strings) {
                let is_grace = notes.is_grace;
                if let Some(figure) =
                    tab::lettering(head, Tab::Frets(self.tuning), self.is_alone, is_grace, self.letterer)
                {
                    self.add_figure(figure, notes.x, string, head.fingering == Some(Fingering::Unplayable));
                }
            }
        }
        self.add_bar_lines(music, justified, joints);
        self.add_lines(justified.indent);
        if !self.is_alone {
            let bottom = self.y(0) + distance::BELOW;
            self.plan.sky.add(Bounds { left: Sp::ZERO, top: self.top(), right: self.plan.limit, bottom });
        }
    }
}

/// A stem from under the staff, below the middle of the note's figures.
fn stem_under(element: &Element, strings: usize) -> Stack {
    let mut stem = Stack { stemless: false, ..element.stack.clone() };
    stem.heads.truncate(1);
    stem.heads[0].position = tab::string_position(0, strings) - distance::TO_STEMS;
    stem.x += stem.centre() - stem.stem_x();
    stem.dots_x = distance::TO_DOT;
    stem
}

/// The rests, stems and beams of one beam's elements, or of one alone, where no notes show the rhythm.
pub fn add_rhythm(group: &mut [Element], strings: usize, plan: &mut StaffPlan) {
    for rest in group.iter().filter(|element| !element.is_note() && !element.hidden) {
        rests::add(rest, plan);
    }
    let mut shown: Vec<&mut Element> = group.iter_mut().filter(|element| element.is_shown_note()).collect();
    let mut stems: Vec<Stack> = shown.iter().map(|element| stem_under(element, strings)).collect();
    for beam in stems::place_stacks(&mut stems.iter_mut().collect::<Vec<_>>(), &[], Slope::Flat, plan.lines) {
        plan.add(Figure::Beam(beam));
    }
    for (element, mut stem) in shown.iter_mut().zip(stems) {
        let root = stem.outer(Direction::Down);
        if stem.value.flags() == 0 {
            stem.tip = root + if stem.value.halvings == 1 { distance::HALF_STEM } else { distance::STEM };
        }
        if stem.has_stem() {
            notes::add_stem(&stem, plan);
        }
        notes::add_dots(&stem, root + distance::TO_DOT, plan);
        element.stack.tip = stem.tip;
        element.reach.top = element.stack.outer(Direction::Up) - distance::LARGEST_TYPE.half();
        element.reach.bottom = stem.tip;
    }
}
