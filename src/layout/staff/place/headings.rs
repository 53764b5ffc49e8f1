//! What stands over the top staff, whichever voice has it: bar numbers, parts and tempo marks.

use super::joints::PlacedJoint;
use crate::fonts::smufl::{nth, symbol};
use crate::layout::staff::across::Justified;
use crate::layout::staff::distances::{heading, staff, text};
use crate::layout::staff::figure::{Figure, Glyph};
use crate::layout::staff::lettering::Letterer;
use crate::layout::staff::music::{Element, Music};
use crate::layout::staff::plan::StaffPlan;
use crate::layout::text::{CAP_HEIGHT, DESCENT};
use crate::song::Text;
use crate::song::score::{Direction, Marks, Tempo};
use crate::style::Role;
use crate::theory::duration::NoteValue;
use crate::units::{Bounds, Sp, spot};

/// Then come its square form and the whole note, then each shorter note with its stem up and down.
const TEMPO_BREVE: char = '\u{eca0}';
const TEMPO_DOT: char = '\u{ecb7}';

pub fn place_bar_numbers(
    music: &Music,
    justified: &Justified,
    joints: &[PlacedJoint],
    letterer: &Letterer,
    plan: &mut StaffPlan,
) {
    let style = &music.style.staff;
    let every = style.bar_numbers;
    for joint in joints.iter().filter(|joint| every >= 0 && joint.slot < justified.line.end) {
        let starts_line = joint.slot == justified.line.start;
        let is_shown = |number: &i32| *number > 1 && if every == 0 { starts_line } else { number % every == 0 };
        let Some(number) = music.joint(joint.slot).and_then(|joint| joint.bar()?.number).filter(is_shown) else {
            continue;
        };
        let number = letterer.plain(&number.to_string(), Role::BarNumber);
        let x = if starts_line { justified.indent + text::BAR_NUMBER_INSET } else { joint.bar };
        let gap = if style.bar_number_box { text::UNDER_BOXED_BAR_NUMBER } else { text::UNDER_BAR_NUMBER };
        let at = plan.room_for(&number, x - number.width().half(), Direction::Up, gap);
        plan.add_text(number, at, style.bar_number_box);
    }
}

/// A part's name and a tempo mark side by side, from the origin on.
struct Heading<'l> {
    letterer: &'l Letterer<'l>,
    figures: Vec<Figure>,
    width: Sp,
    size: Sp,
    /// Its first words are.
    is_boxed: bool,
}

impl Heading<'_> {
    fn add_words(&mut self, words: &Text, role: Role, after: Sp) {
        let words = self.letterer.shape(words, role);
        if words.glyph_count() > 0 {
            let at = spot(self.width, Sp::ZERO);
            self.width += words.width() + after;
            self.size = self.size.max(words.size());
            self.figures.push(Figure::Text(words, at));
        }
    }

    fn add_note(&mut self, value: NoteValue) {
        let size = self.letterer.size(Role::Tempo);
        let scale = heading::NOTE_SCALE * size.0;
        let offset = if value.halvings < 0 { 0 } else { (2 * value.halvings + 1).max(2) as u32 };
        let dots = (0..value.dots).map(|_| (symbol(TEMPO_DOT), heading::TO_DOT));
        for (symbol, gap) in [(nth(TEMPO_BREVE, offset), Sp::ZERO)].into_iter().chain(dots) {
            self.width += gap * scale;
            self.figures.push(Figure::TextGlyph(
                Glyph::new(symbol, self.width, -staff::HALF_SPACE * scale, scale),
                Role::Tempo,
            ));
            self.width += symbol.advance * scale;
        }
        self.width += heading::AFTER_NOTE * size;
    }

    fn add_tempo(&mut self, tempo: &Tempo) {
        let size = self.letterer.size(Role::Tempo);
        let after = heading::AFTER_WORDS * size;
        self.size = self.size.max(heading::NOTE_HEIGHT * size);
        self.add_words(&tempo.before, Role::Tempo, after);
        for beat in &tempo.beats {
            self.add_note(*beat);
        }
        if !tempo.rate.is_empty() || tempo.equal_beat.is_some() {
            self.add_words(&format!("= {}", tempo.rate).trim().into(), Role::Tempo, after);
        }
        if let Some(beat) = tempo.equal_beat {
            self.add_note(beat);
        }
        self.add_words(&tempo.after, Role::Tempo, after);
    }

    /// From `x` on, over all that is there; smaller if it is longer than the line.
    fn place(self, x: Sp, plan: &mut StaffPlan) {
        let scale = (plan.limit / self.width).min(1.0);
        let left = plan.keep_inside(x, self.width * scale);
        let right = left + self.width * scale - heading::TRAIL;
        let gap = self.letterer.length(self.letterer.style.staff.part_gap);
        let baseline = plan.sky.top(left, right) - gap - (DESCENT * self.size).half();
        let baseline = baseline - text::BOX_PADDING.1 * f32::from(self.is_boxed);
        for (index, figure) in self.figures.into_iter().enumerate() {
            if let (Figure::Text(part, _), true) = (&figure, self.is_boxed && index == 0) {
                plan.add_text(part.clone().within(part.width() * scale), spot(left, baseline), true);
                continue;
            }
            plan.figures.push(match figure {
                Figure::Text(words, at) => {
                    let width = words.width() * scale;
                    Figure::Text(words.within(width), spot(left + at.x * scale, baseline))
                }
                Figure::TextGlyph(Glyph { symbol, at, scale: own }, role) => Figure::TextGlyph(
                    Glyph::new(symbol, left + at.x * scale, baseline + at.y * scale, own * scale),
                    role,
                ),
                other => other,
            });
        }
        plan.sky.add(Bounds {
            left,
            top: baseline - (CAP_HEIGHT + text::OVERSHOOT) * self.size,
            right,
            bottom: baseline,
        });
    }
}

/// The marks of the notes at a slot, if those are in the line, and of its bar lines.
fn marks_at<'a>(music: &Music<'a>, slot: usize, has_notes: bool) -> impl Iterator<Item = &'a Marks> + Clone {
    let at_notes = music.elements_at(slot).filter(move |_| has_notes).filter_map(Element::marks);
    let staves = music.joint(slot).into_iter().flat_map(|joint| &joint.staves);
    at_notes.chain(staves.flat_map(|staff| &staff.marks).map(|(marks, _)| *marks))
}

pub fn place(music: &Music, justified: &Justified, letterer: &Letterer, plan: &mut StaffPlan) {
    let line = &justified.line;
    let fields = music.style.tune.fields;
    let first_notes = music.first_notes(line.start);
    for slot in if line.start == 0 { 0 } else { first_notes }..=line.end {
        let mut marks = marks_at(music, slot, slot < line.end)
            .filter(|marks| marks.part.is_some() || marks.tempo.is_some())
            .peekable();
        if marks.peek().is_none() {
            continue;
        }
        let mut heading = Heading { letterer, figures: Vec::new(), width: Sp::ZERO, size: Sp::ZERO, is_boxed: false };
        if let Some(part) = marks.clone().find_map(|marks| marks.part.as_deref()).filter(|_| fields.has('P')) {
            heading.add_words(part, Role::Part, heading::AFTER_PART);
            heading.is_boxed = music.style.staff.part_box && !heading.figures.is_empty();
        }
        if let Some(tempo) = marks.find_map(|marks| marks.tempo.as_deref()).filter(|_| fields.has('Q')) {
            heading.add_tempo(tempo);
        }
        if heading.figures.is_empty() {
            continue;
        }
        let over_meter = (justified.indent + heading::PAST_CLEF).max(plan.start - heading::BEFORE_MUSIC);
        heading.place(if slot <= first_notes { over_meter } else { justified.x(slot) - heading::LEAD }, plan);
    }
}
