//! Runs of empty bars as one rest.

use std::ops::Range;

use crate::song::score::{BarStyle, Event, Kind, Marks, Score, TextPlace, Voice};
use crate::theory::duration::Duration;

/// Turns its notes into rests, and keeps what it says for everyone.
pub fn silence(voice: &mut Voice) {
    voice.name.clear();
    for event in &mut voice.events {
        let Kind::Note(note) = &event.kind else { continue };
        event.kind = Kind::Rest { value: note.value, visible: true };
        if let Some(marks) = &mut event.marks {
            let Marks { mut texts, tuplets, tempo, part, .. } = std::mem::take(&mut **marks);
            texts.retain(|(place, _)| *place == TextPlace::Chord);
            **marks = Marks { texts, tuplets, tempo, part, ..Marks::default() };
        }
    }
}

fn has_marks(event: &Event) -> bool {
    let says = |marks: &Marks| {
        !marks.decorations.is_empty() || !marks.texts.is_empty() || marks.tempo.is_some() || marks.part.is_some()
    };
    event.marks.as_deref().is_some_and(says)
}

/// Whether a rest of several bars may pass over it.
fn is_passed(event: &Event) -> bool {
    let is_plain = match &event.kind {
        Kind::Bar(bar) => !bar.is_strong() && bar.ending.is_none() && bar.style == BarStyle::Single,
        Kind::Rest { .. } | Kind::BarsRest { .. } | Kind::LineBreak | Kind::Spacer(_) => true,
        _ => false,
    };
    is_plain && !has_marks(event)
}

fn within<'v>(voice: &'v Voice, times: &Range<Duration>) -> &'v [Event] {
    let start = voice.events.partition_point(|event| event.time < times.start);
    &voice.events[start..voice.events.partition_point(|event| event.time < times.end).max(start)]
}

/// A stretch in which all voices rest.
struct Run {
    times: Range<Duration>,
    bars: u32,
}

/// A run may start with a tempo or a part letter, but holds none further on.
fn runs(score: &Score) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    let mut meter = &score.voices[0].meter;
    let mut start = score.voices[0].events.first().map_or(Duration::ZERO, |first| first.time);
    for event in &score.voices[0].events {
        match &event.kind {
            Kind::Meter(changed) => meter = changed,
            Kind::Bar(_) if event.time > start => {
                let times = std::mem::replace(&mut start, event.time)..event.time;
                let events = || score.voices.iter().flat_map(|voice| within(voice, &times));
                let may_open = |event: &Event| {
                    event.time == times.start
                        && event.note().is_none()
                        && !(event.is_sounding_or_space()
                            && event.marks.as_ref().is_some_and(|marks| !marks.decorations.is_empty()))
                };
                let length = times.end - times.start;
                let Some(bar) = meter.bar_length().filter(|bar| length.is_multiple_of(*bar)) else { continue };
                let bars = (length.wholes() / bar.wholes()).round() as u32;
                match runs.last_mut() {
                    Some(run) if run.times.end == times.start && events().all(is_passed) => {
                        run.times.end = times.end;
                        run.bars += bars;
                    }
                    _ if events().all(|event| is_passed(event) || may_open(event)) => runs.push(Run { times, bars }),
                    _ => {}
                }
            }
            _ => {}
        }
    }
    runs
}

pub fn gather(score: &mut Score) {
    let runs = runs(score);
    for voice in &mut score.voices {
        let mut runs = runs.iter().peekable();
        let mut last_rested = None;
        voice.events.retain_mut(|event| {
            while runs.next_if(|run| run.times.end <= event.time).is_some() {}
            let Some(run) = runs.peek().filter(|run| run.times.start <= event.time) else { return true };
            let is_first = event.time == run.times.start;
            if is_first && event.length > Duration::ZERO && last_rested.replace(event.time) != Some(event.time) {
                event.kind = Kind::BarsRest { bars: run.bars, visible: !voice.is_overlay };
                event.length = run.times.end - run.times.start;
                event.marks.iter_mut().for_each(|marks| marks.tuplets.clear());
            }
            is_first
        });
    }
}
