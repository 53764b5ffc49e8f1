//! Merges the voices of a score into slots.

use smallvec::smallvec;

use crate::fonts::smufl::symbol;
use crate::layout::staff::lettering::Letterer;
use crate::layout::staff::music::{Element, Joint, Music, Slot, StaffJoint, State};
use crate::layout::staff::skyline::Reach;
use crate::layout::staff::stack::Stack;
use crate::layout::staff::{margin, tab};
use crate::song::decoration::Sign;
use crate::song::score::{Event, Kind, Note, Score, Staff};
use crate::style::Role;
use crate::theory::duration::{Duration, NoteValue};
use crate::units::Sp;

/// For a beat, a bar and two bars.
const SIMILES: [char; 3] = ['\u{e504}', '\u{e500}', '\u{e501}'];
const WHOLE: NoteValue = NoteValue { halvings: 0, dots: 0 };
const BREVE: NoteValue = NoteValue { halvings: -1, dots: 0 };

/// A voice that is printed, and how far it has been read.
struct Cursor<'a> {
    voice: usize,
    staff: usize,
    floats: bool,
    events: &'a [Event],
    /// The index that its first element will have among all.
    first_element: usize,
    elements: Vec<Element<'a>>,
    /// The last thing in the voice was a note that can be beamed.
    beamable: bool,
    /// The staff of the last note, which a floating voice keeps within a beam, tie or slur.
    last_staff: usize,
    open_slurs: usize,
}

struct Collector<'a> {
    music: Music<'a>,
    cursors: Vec<Cursor<'a>>,
    states: Vec<State<'a>>,
    bars_in_line: u32,
}

pub fn collect<'a>(score: &'a Score, letterer: &Letterer<'a>) -> Music<'a> {
    let mut collector = Collector::new(score, letterer);
    while let Some(time) = collector.cursors.iter().filter_map(|cursor| Some(cursor.events.first()?.time)).min() {
        // A spacer may stand before a bar line that the other voices have come to.
        if !collector.cursors.iter().any(|cursor| cursor.comes_to(time, true)) {
            collector.add_joint(time);
        }
        collector.add_notes(time);
    }
    let mut music = collector.finish();
    centre_bar_rests(&mut music);
    mark_crossing_beams(&mut music);
    music
}

fn mark_crossing_beams(music: &mut Music) {
    for group in music.elements.chunk_by_mut(|_, next| next.joins_beam).filter(|_| music.score.staves.len() > 1) {
        let crosses = group.iter().any(|element| element.staff != group[0].staff);
        for element in group {
            element.beam_crosses = crosses;
        }
    }
}

fn empty_joint<'a>(staves: usize) -> Box<Joint<'a>> {
    Box::new(Joint { staves: smallvec![StaffJoint::default(); staves], breaks: false })
}

impl<'a> Collector<'a> {
    fn new(score: &'a Score, letterer: &Letterer<'a>) -> Collector<'a> {
        let mut cursors = Vec::new();
        let mut voices = vec![0..0; score.voices.len()];
        let mut count = 0;
        for (staff, about) in score.staves.iter().enumerate() {
            for &voice in about.voices.iter().chain(&about.floating) {
                let events = &score.voices[voice].events[..];
                let own = events.iter().filter(|event| event.is_sounding_or_space()).count();
                cursors.push(Cursor {
                    voice,
                    staff,
                    floats: about.floating.contains(&voice) && staff + 1 < score.staves.len(),
                    events,
                    first_element: count,
                    elements: Vec::with_capacity(own),
                    beamable: false,
                    last_staff: staff,
                    open_slurs: 0,
                });
                voices[voice] = count..count + own;
                count += own;
            }
        }
        let state = |staff: &'a Staff| {
            let voice = &score.voices[staff.voices[0]];
            State { clef: voice.clef, key: &voice.key, meter: &voice.meter, strings: staff.strings() }
        };
        let states: Vec<State> = score.staves.iter().map(state).collect();
        let music = Music {
            score,
            style: letterer.style,
            elements: Vec::new(),
            voices,
            slots: Vec::with_capacity(count + count / 4),
            changes: Vec::new(),
            opening: states.clone(),
            scales: (0..states.len()).map(|staff| score.staff_scale(staff)).collect(),
            has_lyrics: letterer.style.tune.fields.has('w') && score.has_lyrics(),
            syllable_size: letterer.size(Role::Syllable),
            first_indent: margin::indent(score, true, letterer),
            later_indent: margin::indent(score, false, letterer),
        };
        Collector { music, cursors, states, bars_in_line: 0 }
    }

    fn add_joint(&mut self, time: Duration) {
        let Some(mut joint) = self.read_joint(time) else { return };
        share_repeats(&mut joint);
        let music = &mut self.music;
        if joint.has_clef() || joint.has_signature() {
            music.changes.push((music.slots.len(), self.states.clone()));
        }
        let ends_bar = joint.bar().is_some_and(|bar| bar.number > Some(1)) && !music.slots.is_empty();
        self.bars_in_line += u32::from(ends_bar);
        if (1..=self.bars_in_line).contains(&music.style.staff.bars_per_line) {
            joint.breaks = true;
            self.bars_in_line = 0;
        }
        music.slots.push(Slot { time, joint: Some(joint), ..Slot::default() });
    }

    /// All that stands at `time` before the next notes.
    fn read_joint(&mut self, time: Duration) -> Option<Box<Joint<'a>>> {
        let Collector { music, cursors, states, .. } = self;
        let is_sign = |event: &&Event| event.time == time && !event.is_sounding_or_space();
        let is_overlay = |cursor: &Cursor| music.score.voices[cursor.voice].is_overlay;
        // Line breaks are those of the first voice that still has music.
        let leader = cursors.iter().position(|cursor| !cursor.events.is_empty() && !is_overlay(cursor));
        let obeys_breaks = !music.style.staff.auto_breaks && music.style.staff.bars_per_line == 0;
        let mut joint: Option<Box<Joint>> = None;
        for (index, cursor) in cursors.iter_mut().enumerate() {
            let mut after_break = false;
            while let Some(event) = cursor.events.first().filter(is_sign) {
                cursor.events = &cursor.events[1..];
                let is_break = matches!(event.kind, Kind::LineBreak);
                after_break |= is_break;
                cursor.beamable &= !matches!(event.kind, Kind::Bar(_));
                if is_overlay(cursor) || is_break && !(obeys_breaks && leader == Some(index)) {
                    continue;
                }
                let joint = joint.get_or_insert_with(|| empty_joint(states.len()));
                joint.breaks |= is_break;
                let staff = &mut joint.staves[cursor.staff];
                staff.marks.extend(event.marks.as_deref().map(|marks| (marks, after_break)));
                add_sign(event, staff, &mut states[cursor.staff], music.slots.is_empty());
            }
        }
        joint
    }

    /// Spacers come before the notes of their moment, so that those stay in line.
    fn add_notes(&mut self, time: Duration) {
        let spacers = self.cursors.iter().any(|cursor| cursor.comes_to(time, true));
        let mut slot = Slot { time, ..Slot::default() };
        for cursor in self.cursors.iter_mut().filter(|cursor| cursor.comes_to(time, spacers)) {
            slot.elements.push((cursor.first_element + cursor.elements.len()) as u32);
            cursor.advance(self.music.slots.len(), &self.states);
        }
        if !slot.elements.is_empty() {
            self.music.slots.push(slot);
        }
    }

    /// The music always ends in a joint.
    fn finish(self) -> Music<'a> {
        let Collector { mut music, cursors, .. } = self;
        if music.slots.last().is_none_or(|last| last.joint.is_none()) {
            let ends = cursors.iter().filter_map(|cursor| Some(cursor.elements.last()?.event.end()));
            let joint = Some(empty_joint(music.score.staves.len()));
            music.slots.push(Slot { time: ends.max().unwrap_or_default(), joint, ..Slot::default() });
        }
        let mut voices = cursors.into_iter().map(|cursor| cursor.elements);
        music.elements = voices.next().unwrap_or_default();
        music.elements.extend(voices.flatten());
        music
    }
}

fn add_sign<'a>(event: &'a Event, staff: &mut StaffJoint<'a>, state: &mut State<'a>, opens_score: bool) {
    match &event.kind {
        Kind::Bar(bar) => staff.bar.get_or_insert_with(|| bar.clone()).merge(bar),
        Kind::Clef(_) | Kind::Key(_) if state.strings.is_some() => {}
        Kind::Clef(clef) if *clef != state.clef => {
            staff.clef = Some(*clef);
            state.clef = *clef;
        }
        Kind::Key(key) if !key.looks_like(state.key) => {
            staff.key = Some((staff.key.map_or(state.key, |(old, _)| old), key));
            state.key = key;
        }
        Kind::Meter(meter) if **meter != *state.meter || opens_score => {
            staff.meter = Some(meter);
            state.meter = meter;
        }
        _ => {}
    }
}

impl<'a> Cursor<'a> {
    /// Whether a spacer is next at this time; or else anything but one.
    fn comes_to(&self, time: Duration, spacer: bool) -> bool {
        self.events.first().is_some_and(|event| event.time == time && matches!(event.kind, Kind::Spacer(_)) == spacer)
    }

    /// A floating voice goes to the nearer staff, but not in the middle of a beam, slur or tie.
    fn find_staff(&mut self, note: &Note, joins_beam: bool, states: &[State]) {
        if !self.floats {
            self.last_staff = self.staff.saturating_add_signed(note.staff_shift.into()).min(states.len() - 1);
        } else if !joins_beam && self.open_slurs == 0 && !note.heads[0].tied_from_before {
            let distance = |staff: usize| (note.heads[0].pitch.step - states[staff].clef.middle()).abs();
            self.last_staff = self.staff + usize::from(distance(self.staff + 1) < distance(self.staff));
        }
    }

    fn apply_sign(&mut self, sign: Sign, element: &mut Element) {
        match sign {
            Sign::Invisible => element.hidden = true,
            Sign::BeamBreak(beams) => element.stack.most_joining = beams,
            Sign::Simile(bars) => element.stack = Stack::of_sign(symbol(SIMILES[usize::from(bars)])),
            Sign::TremoloFrom(strokes) if element.is_note() => {
                if let Some(before) =
                    self.elements.last_mut().filter(|before| before.is_note() && before.stack.strokes == 0)
                {
                    before.joins_beam = false;
                    before.stack.join_tremolo(strokes);
                    element.stack.join_tremolo(strokes);
                    element.joins_beam = true;
                    self.beamable = false;
                }
            }
            _ => {}
        }
    }

    /// Makes an element of the next event.
    fn advance(&mut self, slot: usize, states: &[State]) {
        let event = &self.events[0];
        self.events = &self.events[1..];
        let note = event.note();
        let has_flags = note.is_some_and(|note| note.value.flags() > 0 && !note.stemless);
        let joins_beam = self.beamable && has_flags && note.is_some_and(|note| note.beamed);
        if let Some(note) = note {
            self.beamable = has_flags;
            self.find_staff(note, joins_beam, states);
        }
        // A beam takes in the rests and spacers that it passes.
        for passed in self.elements.iter_mut().rev().take_while(|earlier| joins_beam && !earlier.is_note()) {
            passed.joins_beam = true;
        }
        let state = states[self.last_staff];
        let stack_of = |note: &Note, make: fn(&Note, i16) -> Stack| match state.strings {
            Some(open) => make(&tab::on_strings(note, open), 0),
            None => make(note, state.clef.middle()),
        };
        let (stack, is_visible) = match event.kind {
            Kind::Note(ref note) => (stack_of(note, Stack::of_note), true),
            Kind::Rest { value, visible } => (Stack::of_rest(value), visible),
            Kind::BarsRest { visible, .. } => (Stack::of_rest(WHOLE), visible),
            // A spacer is given the measures of a whole rest, for its decorations to stand over.
            _ => (Stack::of_rest(WHOLE), false),
        };
        let mut element = Element {
            event,
            slot,
            staff: self.last_staff,
            voice: self.voice,
            stack,
            side: None,
            joins_beam,
            beam_crosses: false,
            grace: Vec::new(),
            rest_shift: Sp::ZERO,
            hidden: !is_visible,
            centred: false,
            bar_width: Sp::ZERO,
            left: Sp::ZERO,
            right: Sp::ZERO,
            reach: Reach::default(),
            words: None,
        };
        if let Some(marks) = element.marks() {
            self.open_slurs = (self.open_slurs + marks.slur_starts.len()).saturating_sub(marks.slur_ends.len());
            for sign in marks.signs() {
                self.apply_sign(sign, &mut element);
            }
            let graces = marks.grace.iter().flat_map(|grace| &grace.notes);
            element.grace = graces.map(|note| stack_of(note, Stack::of_grace)).collect();
        }
        self.elements.push(element);
    }
}

fn fills_bar(music: &Music, element: &Element) -> bool {
    let Element { event, slot, staff, .. } = *element;
    let starts_bar = slot == 0 || music.joint(slot - 1).is_some();
    let ends_bar = || {
        music.slots[slot..].iter().find(|later| later.time >= event.end()).is_some_and(|later| later.joint.is_some())
    };
    starts_bar && music.states_after(slot)[staff].meter.bar_length() == Some(event.length) && ends_bar()
}

/// A rest alone in a full bar is a whole rest in any meter up to 4/2.
fn centre_bar_rests(music: &mut Music) {
    for index in 0..music.elements.len() {
        let element = &music.elements[index];
        let is_bar_rest = match element.event.kind {
            Kind::BarsRest { .. } => true,
            Kind::Rest { .. } => fills_bar(music, element),
            _ => false,
        };
        if is_bar_rest {
            let is_long = element.event.length >= BREVE.duration() && element.rested_bars() <= 1;
            if element.simile().is_none() {
                music.elements[index].stack = Stack::of_rest(if is_long { BREVE } else { WHOLE });
            }
            music.elements[index].centred = true;
        }
    }
}

/// All voices repeat together, though a source may say so in only one.
fn share_repeats(joint: &mut Joint) {
    let bars = || joint.staves.iter().filter_map(|staff| staff.bar.as_ref());
    let ends = bars().map(|bar| bar.ends_repeat).max().unwrap_or(0);
    let starts = bars().map(|bar| bar.starts_repeat).max().unwrap_or(0);
    for bar in joint.staves.iter_mut().filter_map(|staff| staff.bar.as_mut()) {
        bar.ends_repeat = ends;
        bar.starts_repeat = starts;
    }
}
