//! A score as the bars that an accompanist counts, each with its chords.

use super::parts::keep_voices;
use crate::guess;
use crate::song::decoration::Sign;
use crate::song::score::{Bar, Event, Kind, Marks, Meter, Score, Tempo, TextPlace};
use crate::song::{Mark, MarkKind, Text};
use crate::theory::duration::Duration;
use crate::theory::key::Key;

/// A longer stretch without bar lines is no longer divided by the meter.
const MOST_UNBARRED: usize = 200;

#[derive(Clone, Default)]
pub struct Measure {
    /// The bar line before it.
    pub opening: Bar,
    pub start: Duration,
    pub length: Duration,
    pub meter: Meter,
    pub key: Option<Key>,
    pub tempo: Option<Box<Tempo>>,
    /// Each with its time from the start of the bar.
    pub chords: Vec<(Duration, Mark)>,
    /// A part letter, segno or coda sign before it, and words such as `Fine` after it.
    pub before: Vec<Text>,
    pub after: Vec<Text>,
}

impl Measure {
    pub fn full_length(&self) -> Duration {
        self.meter.bar_length().unwrap_or(self.length)
    }

    fn is_short(&self) -> bool {
        self.length < self.full_length()
    }
}

/// The last is empty, and has only the closing bar line.
fn divide(score: &Score) -> Vec<Measure> {
    let lead = &score.voices[0];
    let start = lead.events.first().map_or(Duration::ZERO, |first| first.time);
    let mut open = Measure { start, meter: lead.meter.clone(), key: lead.key.key, ..Measure::default() };
    let mut measures = Vec::new();
    let mut close = |open: &mut Measure, end: Duration| {
        let bar = open.meter.bar_length().filter(|bar| *bar > Duration::ZERO && end - open.start >= *bar + *bar);
        let steps = std::iter::successors(bar.map(|bar| open.start + bar), |time| Some(*time + bar?));
        for next in steps.take(MOST_UNBARRED).take_while(|time| *time < end).chain((end > open.start).then_some(end)) {
            measures.push(Measure { length: next - open.start, ..open.clone() });
            open.start = next;
            open.opening = Bar::default();
        }
    };
    for event in &lead.events {
        match &event.kind {
            Kind::Bar(bar) => {
                close(&mut open, event.time);
                open.opening.merge(bar);
            }
            Kind::Meter(meter) => open.meter = Meter::clone(meter),
            Kind::Key(signature) => open.key = signature.key,
            _ => {}
        }
    }
    close(&mut open, lead.events.iter().map(Event::end).max().unwrap_or(start));
    measures.push(open);
    measures
}

fn add_marks(measures: &mut [Measure], event: &Event, marks: &Marks) {
    let starting = measures.partition_point(|measure| measure.start <= event.time).saturating_sub(1);
    // Words at a bar line belong to the bar that it closes.
    let ending = if event.length == Duration::ZERO && measures[starting].start == event.time {
        starting.saturating_sub(1)
    } else {
        starting
    };
    let own = &mut measures[starting];
    let text = Text::join(marks.texts_at(TextPlace::Chord), " ");
    if !text.is_blank() {
        own.chords.push((
            event.time - own.start,
            Mark { at: 0, text, kind: MarkKind::Chord, sounding: None, place: event.place },
        ));
    }
    own.before.extend(marks.part.as_deref().cloned());
    own.tempo = own.tempo.take().or(marks.tempo.clone());
    for sign in marks.signs() {
        match sign {
            Sign::Navigation(code) => measures[starting].before.push(code.to_string().into()),
            Sign::Words(words) => measures[ending].after.push(words.into()),
            Sign::DaCoda => measures[ending].after.push("To Coda".into()),
            _ => {}
        }
    }
    measures[ending]
        .after
        .extend(marks.texts.iter().map(|(_, text)| text).filter(|text| guess::is_navigation(&text.plain)).cloned());
}

/// An upbeat is not counted as a bar. What it starts, the next bar does.
fn without_upbeats(measures: Vec<Measure>) -> Vec<Measure> {
    let mut kept: Vec<Measure> = Vec::with_capacity(measures.len());
    let mut measures = measures.into_iter().peekable();
    while let Some(mut measure) = measures.next() {
        let follows_end = measure.opening.is_strong() || kept.last().is_none_or(Measure::is_short);
        let is_upbeat = |next: &&mut Measure| {
            let ends_there = next.opening.ends_repeat > 0 || next.length == Duration::ZERO;
            measure.is_short() && follows_end && measure.opening.ending.is_none() && !ends_there
        };
        let Some(next) = measures.peek_mut().filter(is_upbeat) else {
            kept.push(measure);
            continue;
        };
        next.opening.merge(&measure.opening);
        next.before.splice(0..0, measure.before);
        next.tempo = next.tempo.take().or(measure.tempo);
        if next.chords.first().is_none_or(|(time, _)| *time > Duration::ZERO) {
            next.chords.splice(0..0, measure.chords.pop().map(|(_, chord)| (Duration::ZERO, chord)));
        }
        if let Some(last) = kept.last_mut() {
            last.after.append(&mut measure.after);
        }
    }
    kept
}

/// The last is empty, and has only the closing bar line.
pub fn of_score(mut score: Score) -> Vec<Measure> {
    let lead = score.staves[0].voices[0];
    keep_voices(&mut score, &[lead]);
    let mut measures = divide(&score);
    for event in score.voices.iter().flat_map(|voice| &voice.events) {
        if let Some(marks) = &event.marks {
            add_marks(&mut measures, event, marks);
        }
    }
    for measure in &mut measures {
        measure.chords.sort_by_key(|(time, _)| *time);
        measure.before.dedup();
        measure.after.dedup();
    }
    without_upbeats(measures)
}
