//! Merges the voices of a score into slots.

use smallvec::smallvec;

use super::heads::Stack;
use super::music::{Element, Joint, Music, Slot, StaffJoint, State};
use super::{brackets, grace, rests};
use crate::layout::text::Pen;
use crate::song::decoration::Sign;
use crate::song::score::{Event, Kind, Score};
use crate::theory::duration::Duration;

/// A voice that is printed, and how far it has been read.
struct Cursor<'a> {
    voice: usize,
    staff: usize,
    floats: bool,
    events: &'a [Event],
    next_element: usize,
    /// The last thing in the voice was a note that can be beamed.
    beamable: bool,
    /// The staff of the last note, which a floating voice keeps within a beam, tie or slur.
    last_staff: usize,
    open_slurs: usize,
}

pub fn collect<'a>(score: &'a Score, pen: &Pen<'a>, space: f32) -> Music<'a> {
    let (mut cursors, mut voices, mut count) = (Vec::new(), vec![0..0; score.voices.len()], 0);
    for (staff, about) in score.staves.iter().enumerate() {
        for (&voice, floats) in about
            .voices
            .iter()
            .map(|voice| (voice, false))
            .chain(about.floating.iter().map(|voice| (voice, staff + 1 < score.staves.len())))
        {
            let events = &score.voices[voice].events[..];
            cursors.push(Cursor {
                voice,
                staff,
                floats,
                events,
                next_element: count,
                beamable: false,
                last_staff: staff,
                open_slurs: 0,
            });
            let first = count;
            count += events.iter().filter(|event| event.is_sounding_or_space()).count();
            voices[voice] = first..count;
        }
    }
    let state = |staff: &crate::song::score::Staff| {
        let voice = &score.voices[staff.voices[0]];
        State { clef: voice.clef, key: &voice.key, meter: &voice.meter }
    };
    let opening: Vec<State> = score.staves.iter().map(state).collect();
    let (style, indents) = (pen.style, brackets::indents(score, pen, space));
    let mut music = Music {
        score,
        style,
        space,
        elements: Vec::new(),
        voices,
        slots: Vec::with_capacity(count + count / 4),
        changes: Vec::new(),
        opening,
        has_lyrics: false,
        indents,
    };
    music.has_lyrics = style.tune.fields.has('w') && score.has_lyrics();
    let mut by_voice: Vec<Vec<Element>> =
        cursors.iter().map(|cursor| Vec::with_capacity(music.voices[cursor.voice].len())).collect();
    let (mut states, mut bars_in_line) = (music.opening.clone(), 0);

    while let Some(time) = cursors.iter().filter_map(|cursor| Some(cursor.events.first()?.time)).min() {
        if let Some(mut joint) = read_joint(&music, &mut cursors, &mut states, time) {
            if joint.staves.iter().any(|staff| staff.clef.is_some() || staff.key.is_some() || staff.meter.is_some()) {
                music.changes.push((music.slots.len(), states.clone()));
            }
            bars_in_line += u32::from(
                joint.bar().is_some_and(|bar| bar.number.is_some_and(|number| number > 1)) && !music.slots.is_empty(),
            );
            if style.staff.bars_per_line > 0 && bars_in_line >= style.staff.bars_per_line {
                (joint.breaks, bars_in_line) = (true, 0);
            }
            music.slots.push(Slot { time, joint: Some(joint), ..Slot::default() });
        }
        // Spacers come before the notes of their moment, so that those stay in line.
        let is_next = |cursor: &Cursor, spacer: bool| {
            cursor
                .events
                .first()
                .is_some_and(|event| event.time == time && matches!(event.kind, Kind::Spacer(_)) == spacer)
        };
        let spacers = cursors.iter().any(|cursor| is_next(cursor, true));
        let mut slot = Slot { time, ..Slot::default() };
        for (cursor, elements) in cursors.iter_mut().zip(&mut by_voice).filter(|(cursor, _)| is_next(cursor, spacers)) {
            slot.elements.push(cursor.next_element as u32);
            elements.push(cursor.element(music.slots.len(), &states));
        }
        if !slot.elements.is_empty() {
            music.slots.push(slot);
        }
    }
    if music.slots.last().is_none_or(|last| last.joint.is_none()) {
        let time = by_voice.iter().filter_map(|elements| Some(elements.last()?.event.end())).max().unwrap_or_default();
        let joint = Joint { staves: smallvec![StaffJoint::default(); score.staves.len()], breaks: false };
        music.slots.push(Slot { time, joint: Some(Box::new(joint)), ..Slot::default() });
    }
    music.elements = by_voice
        .into_iter()
        .reduce(|mut all, more| {
            all.extend(more);
            all
        })
        .unwrap_or_default();
    rests::find_whole_bars(&mut music);
    music
}

/// All that stands at `time` before the next notes.
fn read_joint<'a>(
    music: &Music<'a>,
    cursors: &mut [Cursor<'a>],
    states: &mut [State<'a>],
    time: Duration,
) -> Option<Box<Joint<'a>>> {
    let is_sign = |event: &&Event| event.time == time && !event.is_sounding_or_space();
    // Line breaks are those of the first voice that still has music.
    let leader =
        cursors.iter().position(|cursor| !cursor.events.is_empty() && !music.score.voices[cursor.voice].is_overlay);
    let obeys_breaks = !music.style.staff.auto_breaks && music.style.staff.bars_per_line == 0;
    let mut joint: Option<Box<Joint>> = None;
    for (index, cursor) in cursors.iter_mut().enumerate() {
        let mut after_break = false;
        while let Some(event) = cursor.events.first().filter(is_sign) {
            cursor.events = &cursor.events[1..];
            let is_break = matches!(event.kind, Kind::LineBreak);
            after_break |= is_break;
            cursor.beamable &= !matches!(event.kind, Kind::Bar(_));
            if music.score.voices[cursor.voice].is_overlay || is_break && !(obeys_breaks && leader == Some(index)) {
                continue;
            }
            let joint = joint.get_or_insert_with(|| {
                Box::new(Joint { staves: smallvec![StaffJoint::default(); states.len()], breaks: false })
            });
            let (staff, state) = (&mut joint.staves[cursor.staff], &mut states[cursor.staff]);
            staff.marks.extend(event.marks.as_deref().map(|marks| (marks, after_break)));
            match &event.kind {
                Kind::Bar(bar) => staff.bar.get_or_insert_with(|| bar.clone()).merge(bar),
                Kind::Clef(clef) if *clef != state.clef => (staff.clef, state.clef) = (Some(*clef), *clef),
                Kind::Key(key) if **key != *state.key => {
                    (staff.key, state.key) = (Some((staff.key.map_or(state.key, |(old, _)| old), &**key)), &**key)
                }
                Kind::Meter(meter) if **meter != *state.meter || music.slots.is_empty() => {
                    (staff.meter, state.meter) = (Some(&**meter), &**meter)
                }
                Kind::LineBreak => joint.breaks = true,
                _ => {}
            }
        }
    }
    joint
}

impl<'a> Cursor<'a> {
    fn element(&mut self, slot: usize, states: &[State]) -> Element<'a> {
        let event = &self.events[0];
        (self.events, self.next_element) = (&self.events[1..], self.next_element + 1);
        let note = event.note();
        let has_flags = note.is_some_and(|note| note.value.flags() > 0);
        let joins_beam =
            std::mem::replace(&mut self.beamable, has_flags) && has_flags && note.is_some_and(|note| note.beamed);
        if let Some(note) =
            note.filter(|note| self.floats && !joins_beam && self.open_slurs == 0 && !note.heads[0].tied_from_before)
        {
            let distance = |staff: usize| (note.heads[0].pitch.step - states[staff].clef.middle()).abs();
            self.last_staff = self.staff + usize::from(distance(self.staff + 1) < distance(self.staff));
        }
        let (marks, middle) = (event.marks.as_deref(), states[self.last_staff].clef.middle());
        self.open_slurs = marks.map_or(self.open_slurs, |marks| {
            (self.open_slurs + marks.slur_starts.len()).saturating_sub(marks.slur_ends.len())
        });
        let is_visible = matches!(
            event.kind,
            Kind::Note(_) | Kind::Rest { visible: true, .. } | Kind::BarsRest { visible: true, .. }
        );
        Element {
            event,
            slot,
            staff: self.last_staff,
            voice: self.voice,
            stack: note.map_or_else(|| rests::stack(event), |note| Stack::new(note, middle, 1.0)),
            side: None,
            joins_beam,
            grace: marks
                .and_then(|marks| marks.grace.as_ref())
                .map_or(Vec::new(), |grace| grace::stacks(grace, middle)),
            rest_y: 0.0,
            hidden: !is_visible
                || marks
                    .is_some_and(|marks| marks.decorations.iter().any(|decoration| decoration.sign == Sign::Invisible)),
            centred: false,
            left: 0.0,
            right: 0.0,
            top: 0.0,
            bottom: 0.0,
            words: None,
        }
    }
}
