//! One voice as it is read: its time, and the ties, slurs and tuplets that are under way.

use smallvec::SmallVec;

use super::alignment::Alignment;
use super::fields::Properties;
use super::manner::Manner;
use super::similes::{self, Repeat};
use crate::diagnostic::{Code, Place, Report};
use crate::limits;
use crate::song::accidentals::{Accidentals, Carry};
use crate::song::decoration::{STAFF_BREAK, Sign};
use crate::song::score::*;
use crate::theory::duration::Duration;
use crate::theory::pitch::Pitch;
use crate::units::Sp;

#[derive(Debug, Clone, Copy)]
pub struct OpenTuplet {
    pub left: u32,
    pub notes: u32,
    pub in_time_of: u32,
}

#[derive(Debug, Clone, Default)]
pub struct Builder {
    pub voice: Voice,
    pub time: Duration,
    pub unit: Duration,
    pub meter: Meter,
    pub signature: Signature,
    pub clef: Clef,
    pub merge: bool,
    pub manner: Manner,
    /// Each `%%repeat`, with the index of the event after it.
    pub repeats: Vec<(usize, Repeat)>,
    /// The bar lines whose endings have no bracket.
    unbracketed: Vec<usize>,
    octave: i16,
    middle_shift: i16,
    accidentals: Accidentals,
    /// What has been read for the next note.
    pub pending: Option<Box<Marks>>,
    /// Whether the next note is beamed to the last.
    pub beam: bool,
    pub tuplets: Vec<OpenTuplet>,
    /// A tuplet has begun in this bar, and old files close it with `)`.
    pub tuplet_bracket: bool,
    /// What broken rhythm does to the next length.
    broken: Option<(u32, u32)>,
    /// The last note or rest: its index and written length.
    last: Option<(usize, Duration)>,
    pub slurs: Vec<(u32, Place)>,
    /// Heads tied into a first ending, which are tied into the later endings too.
    tied_into_ending: SmallVec<[Pitch; 2]>,
    /// The times of the bar lines so far.
    pub bar_times: Vec<Duration>,
    pub bar_number: i32,
    counted_from: Option<Duration>,
    /// For an overlay, the voice it belongs to.
    pub parent: Option<usize>,
    pub alignment: Alignment,
}

/// The first repeat sign or ending along `way`, if it comes within two bars; and whether the way ends within them.
fn nearest_repeat(events: &[Event], way: impl Iterator<Item = usize>) -> (Option<usize>, bool) {
    const BARS: usize = 2;
    const MOST_EVENTS: usize = 200;
    let mut passed = 0;
    for (count, index) in way.enumerate() {
        if let Kind::Bar(bar) = &events[index].kind {
            if bar.starts_repeat + bar.ends_repeat > 0 || bar.ending.is_some() {
                return (Some(index), false);
            }
            passed += 1;
        }
        if passed == BARS || count == MOST_EVENTS {
            return (None, false);
        }
    }
    (None, true)
}

impl Builder {
    pub fn apply(&mut self, properties: &Properties, place: Place) {
        let (clef, shift) = properties.clef(self.clef);
        self.middle_shift = shift.unwrap_or(self.middle_shift);
        self.octave = properties.octave.unwrap_or(self.octave);
        for habit in &properties.habits {
            self.manner.take(*habit);
        }
        self.manner.heads.shape = properties.shape.unwrap_or(self.manner.heads.shape);
        if let Some(shift) = properties.shift {
            self.set_key(Signature { shift, ..self.signature.clone() }, place);
        }
        self.voice.names_clef |= properties.names_clef();
        self.merge |= properties.merge;
        self.voice.name = properties.name.clone().unwrap_or(std::mem::take(&mut self.voice.name));
        self.voice.short_name = properties.short_name.clone().unwrap_or(std::mem::take(&mut self.voice.short_name));
        if std::mem::replace(&mut self.clef, clef) != clef {
            if self.last.is_none() { self.voice.clef = clef } else { self.push(Kind::Clef(clef), place) }
        }
    }

    pub fn set_key(&mut self, signature: Signature, place: Place) {
        self.accidentals = Accidentals::in_key(&signature);
        if std::mem::replace(&mut self.signature, signature.clone()) != signature {
            if self.last.is_none() {
                self.voice.key = signature
            } else {
                self.push(Kind::Key(Box::new(signature)), place)
            }
        }
    }

    pub fn set_meter(&mut self, meter: Meter, place: Place) {
        if std::mem::replace(&mut self.meter, meter.clone()) != meter {
            if self.last.is_none() { self.voice.meter = meter } else { self.push(Kind::Meter(Box::new(meter)), place) }
        }
    }

    /// A voice for `&` that starts where this one stands.
    pub fn follow(&mut self, main: &Builder, time: Duration) {
        (self.time, self.unit, self.octave, self.middle_shift, self.beam) =
            (time, main.unit, main.octave, main.middle_shift, false);
        self.meter = main.meter.clone();
        self.clef = main.clef;
        self.manner = main.manner.clone();
        self.manner.stem = None;
        self.set_key(main.signature.clone(), Place::default());
    }

    /// Adds an event that takes no time and no marks.
    pub fn push(&mut self, kind: Kind, place: Place) {
        self.voice.events.push(Event { time: self.time, length: Duration::ZERO, kind, marks: None, place });
    }

    pub fn marks(&mut self) -> &mut Marks {
        self.pending.get_or_insert_default()
    }

    pub fn add_spacer(&mut self, width: Sp, place: Place) {
        let mut marks = self.pending.take();
        // A slur or tuplet that was opened before a spacer starts on the note after it.
        if let Some(marks) = marks.as_mut().filter(|marks| !marks.slur_starts.is_empty() || !marks.tuplets.is_empty()) {
            let (slur_starts, tuplets) = (std::mem::take(&mut marks.slur_starts), std::mem::take(&mut marks.tuplets));
            self.pending = Some(Box::new(Marks { slur_starts, tuplets, ..Marks::default() }));
        }
        self.voice.events.push(Event {
            time: self.time,
            length: Duration::ZERO,
            kind: Kind::Spacer(width),
            marks,
            place,
        });
    }

    pub fn break_staff(&mut self, width: Sp, place: Place) {
        self.push(Kind::Spacer(width), place);
        if let Some(spacer) = self.voice.events.last_mut() {
            spacer.marks_mut().decorations.push(&STAFF_BREAK);
        }
    }

    pub fn head(&mut self, accidental: Option<i8>, step: i16, carry: Carry) -> Head {
        let mut look = self.manner.heads;
        let is_drum = self.clef.sign == ClefSign::Percussion;
        let mut step = step;
        if is_drum {
            (step, look.shape) = self.manner.drum(step, accidental);
        }
        let accidental = accidental.filter(|_| !is_drum);
        let step = step + 7 * self.octave + self.middle_shift;
        // Far beyond any instrument, a note keeps its letter but comes no further from the staff.
        let step = if (0..77).contains(&step) { step } else { step.rem_euclid(7) + if step < 0 { 0 } else { 70 } };
        let pitch = Pitch::in_quarters(step, accidental.unwrap_or_else(|| self.accidentals.implied(step, carry)));
        if accidental.is_some() {
            self.accidentals.remember(pitch);
        }
        Head { pitch, explicit: accidental.is_some(), tie: None, tied_from_before: false, look, fingering: None }
    }

    pub fn note(&self, mut heads: SmallVec<[Head; 1]>, written: Duration) -> Note {
        heads.sort_by_key(|head| head.pitch.step);
        Note {
            heads,
            value: written.value(),
            beamed: self.beam,
            stem: self.manner.stem.or(self.signature.pipes.then_some(Direction::Down)),
            stemless: self.pending.as_ref().is_some_and(|marks| marks.signs().any(|sign| sign == Sign::Stemless)),
            staff_shift: self.manner.staff_shift,
        }
    }

    /// A written length after any broken rhythm before it.
    pub fn written(&mut self, (numerator, denominator): (u32, u32)) -> Duration {
        let (more, less) = self.broken.take().unwrap_or((1, 1));
        self.unit.scaled(numerator * more, denominator * less)
    }

    /// Adds a note or rest with all that is pending.
    pub fn add_timed(&mut self, kind: Kind, written: Duration, place: Place) {
        let length = self.tuplets.iter().fold(written, |length, tuplet| length.scaled(tuplet.in_time_of, tuplet.notes));
        self.tuplets.retain_mut(|tuplet| {
            tuplet.left -= 1;
            tuplet.left > 0
        });
        self.last = Some((self.voice.events.len(), written));
        // A beam goes on over a short rest that is typed within it.
        self.beam = match kind {
            Kind::Rest { value, .. } => self.beam && value.flags() > 0,
            _ => matches!(kind, Kind::Note(_)),
        };
        self.voice.events.push(Event { time: self.time, length, kind, marks: self.pending.take(), place });
        self.time += length;
    }

    pub fn last_event(&mut self) -> Option<&mut Event> {
        self.last.map(|(index, _)| &mut self.voice.events[index])
    }

    /// `>` or `<`, repeated `count` times. Fails where no note comes before.
    pub fn break_rhythm(&mut self, lengthen_first: bool, count: usize) -> Option<()> {
        let (index, written) = self.last?;
        let parts = 1 << count.min(3);
        let (first, second) = if lengthen_first { (2 * parts - 1, 1) } else { (1, 2 * parts - 1) };
        let (event, written) = (&mut self.voice.events[index], written.scaled(first, parts));
        let (Kind::Note(Note { value, .. }) | Kind::Rest { value, .. }) = &mut event.kind else { return None };
        *value = written.value();
        event.length = event.length.scaled(first, parts);
        (self.time, self.last, self.broken) = (event.end(), Some((index, written)), Some((second, parts)));
        self.voice.events[index + 1..].iter_mut().take(limits::MARKS).for_each(|later| later.time = self.time);
        Some(())
    }

    /// Joins `note` to the ties of the note before. True where they meet another pitch, and so were meant as a slur.
    pub fn resolve_ties(&mut self, note: &mut Note) -> bool {
        let Some((index, _)) = self.last else { return false };
        let (earlier, between) = self.voice.events.split_at_mut(index + 1);
        let bars =
            || between.iter().filter_map(|event| if let Kind::Bar(bar) = &event.kind { Some(bar) } else { None });
        let (repeats, new_ending) = (bars().any(|bar| bar.ends_repeat > 0), bars().any(|bar| bar.ending.is_some()));
        let tie_to = |note: &mut Note, pitch: Pitch| {
            let head = note.heads.iter_mut().find(|head| {
                head.pitch.step == pitch.step && !head.tied_from_before && (!head.explicit || head.pitch == pitch)
            });
            head.map(|head| (head.pitch, head.tied_from_before) = (pitch, true)).is_some()
        };
        if repeats {
            self.tied_into_ending.iter().filter(|_| new_ending).for_each(|&pitch| _ = tie_to(note, pitch));
            return false;
        }
        if new_ending {
            self.tied_into_ending.clear();
        }
        let Some(previous) =
            earlier[index].note_mut().filter(|previous| previous.heads.iter().any(|head| head.tie.is_some()))
        else {
            return false;
        };
        // A tie on some notes of a chord is meant as one, and may lead into another voice.
        let is_partial = previous.heads.iter().any(|head| head.tie.is_none());
        let mut met = is_partial;
        for head in previous.heads.iter_mut().filter(|head| head.tie.is_some()) {
            match tie_to(note, head.pitch) {
                true => met = true,
                false => head.tie = head.tie.filter(|_| is_partial),
            }
            self.tied_into_ending.extend(head.tie.filter(|_| new_ending).map(|_| head.pitch));
        }
        !met
    }

    /// Ends a slur on the last note. Fails where none is open.
    pub fn end_slur(&mut self) -> Option<()> {
        let (index, _) = self.last?;
        let starts_on = |marks: &Option<Box<Marks>>, id: u32| {
            marks.iter().flat_map(|marks| &marks.slur_starts).any(|start| start.0 == id)
        };
        let begun = |open: &(u32, Place)| !starts_on(&self.pending, open.0);
        // In `(c d (e) f)` one slur ends on the note where the next begins.
        let earlier =
            self.slurs.iter().rposition(|open| begun(open) && !starts_on(&self.voice.events[index].marks, open.0));
        let (id, _) = self.slurs.remove(earlier.or_else(|| self.slurs.iter().rposition(begun))?);
        // In `(A{BA})` the grace notes close their note, and the slur ends on them.
        let pending = self.pending.as_mut().filter(|marks| marks.slur_starts.is_empty());
        if let Some(grace) = pending.and_then(|marks| marks.grace.as_mut()) {
            grace.follows = true;
            self.add_spacer(Sp::ZERO, self.voice.events[index].place);
        }
        let last = self.voice.events.len() - 1;
        let closing = self.voice.events[last].marks.as_ref().and_then(|marks| marks.grace.as_ref());
        let index = if closing.is_some_and(|grace| grace.follows) { last } else { index };
        self.voice.events[index].marks_mut().slur_ends.push(id);
        Some(())
    }

    /// The second half of a slur that began at the end of a repeat, or before the first ending.
    pub fn end_half_slur(&mut self, id: u32) -> Option<()> {
        let (last, _) = self.last?;
        let events = &mut self.voice.events;
        let (nearest, is_all) = nearest_repeat(events, (0..last).rev());
        match nearest {
            Some(bar) => events[bar].marks_mut().slur_starts.push((id, Curve::default())),
            None => is_all.then_some(())?,
        }
        events[last].marks_mut().slur_ends.push(id);
        Some(())
    }

    /// A `)` that ends no slur on a note: it closes a slur over grace notes alone, or a tuplet.
    pub fn close_idle_bracket(&mut self) -> Option<()> {
        match self.pending.as_mut().and_then(|marks| marks.slur_starts.pop()) {
            Some((id, _)) => self.slurs.retain(|open| open.0 != id),
            None => std::mem::take(&mut self.tuplet_bracket).then_some(())?,
        }
        Some(())
    }

    pub fn add_bar(&mut self, mut bar: Bar, place: Place) {
        if self.pending.as_ref().is_some_and(|marks| marks.grace.is_some()) {
            self.add_spacer(Sp::ZERO, place);
        }
        (self.beam, self.tuplet_bracket) = (false, false);
        if bar.style != BarStyle::Invisible || bar.ending.is_none() {
            self.accidentals.new_bar();
            bar.number = self.count_bar(&bar);
        }
        if self.bar_times.last() != Some(&self.time) {
            self.bar_times.push(self.time);
        }
        let taken = self
            .pending
            .as_mut()
            .map(|marks| (std::mem::take(&mut marks.decorations), std::mem::take(&mut marks.texts)));
        self.unbracketed.extend(self.manner.hides_endings.then_some(self.voice.events.len()));
        self.push(Kind::Bar(bar), place);
        if let (Some((decorations, texts)), Some(event)) =
            (taken.filter(|(a, b)| !a.is_empty() || !b.is_empty()), self.voice.events.last_mut())
        {
            event.marks = Some(Box::new(Marks { decorations, texts, ..Marks::default() }));
        }
    }

    /// An upbeat is not counted, nor a repeat sign within a bar.
    fn count_bar(&mut self, bar: &Bar) -> Option<i32> {
        let elapsed = self.time - self.counted_from.unwrap_or_default();
        let is_short = self.meter.bar_length().is_some_and(|length| elapsed < length);
        if elapsed == Duration::ZERO || is_short && bar.is_strong() && self.counted_from.is_some() {
            return None;
        }
        let rested = self.last.and_then(|(index, _)| {
            if let Kind::BarsRest { bars, .. } = self.voice.events[index].kind { Some(bars) } else { None }
        });
        let is_upbeat = self.counted_from.replace(self.time).is_none() && is_short;
        self.bar_number = self.bar_number.saturating_add(if is_upbeat { 0 } else { rested.unwrap_or(1) as i32 });
        Some(self.bar_number)
    }

    pub fn set_bar_number(&mut self, number: i32) {
        self.bar_number = number;
        let at_this_time =
            self.voice.events.iter_mut().rev().take(limits::MARKS).take_while(|event| !event.is_sounding_or_space());
        for event in at_this_time {
            if let Kind::Bar(bar) = &mut event.kind {
                bar.number = Some(number);
            }
        }
    }

    /// A slur that is left open before a repeat sign or an ending goes on at the place that the music goes to.
    fn end_slurs_at_repeats(&mut self) {
        let events = &mut self.voice.events;
        self.slurs.retain(|(id, _)| {
            let starts =
                |event: &Event| event.marks.iter().flat_map(|marks| &marks.slur_starts).any(|start| start.0 == *id);
            let bar = events.iter().position(starts).and_then(|first| nearest_repeat(events, first..events.len()).0);
            bar.map(|bar| events[bar].marks_mut().slur_ends.push(*id)).is_none()
        });
    }

    /// Keeps what was waiting for a note that never came, and drops slurs that never end.
    pub fn finish(&mut self, place: Place, report: &mut Report) {
        if let Some(marks) = self.pending.take().filter(|marks| {
            marks.grace.is_some() || !marks.decorations.is_empty() || !marks.texts.is_empty() || marks.part.is_some()
        }) {
            let closing = self.voice.events.iter_mut().rev().take(2).find(|event| matches!(event.kind, Kind::Bar(_)));
            match closing.filter(|_| marks.grace.is_none()) {
                Some(bar) => {
                    let own = bar.marks_mut();
                    own.decorations.extend(marks.decorations);
                    own.texts.extend(marks.texts);
                    own.part = marks.part;
                }
                None => {
                    self.pending = Some(marks);
                    self.add_spacer(Sp::ZERO, place);
                }
            }
        }
        self.end_slurs_at_repeats();
        for (_, place) in &self.slurs {
            report.warn(Code::UnclosedSlur, *place, "this slur is never closed and is not drawn", "add its )");
        }
        for &index in &self.unbracketed {
            if let Kind::Bar(bar) = &mut self.voice.events[index].kind {
                bar.ending = None;
            }
        }
        if !self.repeats.is_empty() {
            similes::apply(&mut self.voice.events, &self.repeats);
        }
        self.voice.scale = self.manner.staff_scale;
        if !self.slurs.is_empty() {
            let is_open = |id: u32| self.slurs.iter().any(|open| open.0 == id);
            self.voice
                .events
                .iter_mut()
                .filter_map(|event| event.marks.as_mut())
                .for_each(|marks| marks.slur_starts.retain(|start| !is_open(start.0)));
        }
    }
}
