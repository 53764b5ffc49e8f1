//! Lengths that no one sign can show: odd ones become tied notes or several rests, and rests of several bars are
//! written out where other voices play.

use crate::limits;
use crate::song::score::{Bar, Curve, Event, Kind, Marks, Meter, Score, Voice};
use crate::theory::duration::Duration;

/// No length is divided into more signs.
const MOST_PARTS: usize = 16;

fn beat(meter: &Meter) -> Duration {
    match meter {
        Meter::Fractions(parts) if parts[0].1 > 0 => Duration::new(if meter.is_compound() { 3 } else { 1 }, parts[0].1),
        _ => Duration::new(1, 4),
    }
}

fn is_one_sign(length: Duration) -> bool {
    length.value().duration() == length
}

/// The parts of a length that starts so far into its bar: up to the next beat, then whole beats, then the rest.
fn parts(mut length: Duration, mut offset: Duration, beat: Duration) -> Option<Vec<Duration>> {
    let mut parts = Vec::new();
    while length > Duration::ZERO {
        let into_beat = offset.remainder(beat);
        let to_beat = if into_beat > Duration::ZERO { beat - into_beat } else { length - length.remainder(beat) };
        let wanted = if to_beat == Duration::ZERO || is_one_sign(length) { length } else { to_beat.min(length) };
        // Whole beats stay whole: nine eighths are six and three, not eight and one.
        let mut in_beats = std::iter::successors(Some(wanted), |longer| (*longer > beat).then(|| *longer - beat));
        let part =
            in_beats.by_ref().take(MOST_PARTS).find(|part| is_one_sign(*part)).unwrap_or(wanted.value().duration());
        if part > length || parts.len() == MOST_PARTS {
            return None;
        }
        parts.push(part);
        length = length - part;
        offset += part;
    }
    Some(parts)
}

/// The marks stay on the first part, but slurs end on the last.
fn divide(mut event: Event, parts: &[Duration], events: &mut Vec<Event>) {
    let mut marks = event.marks.take();
    let slur_ends = marks.as_mut().map(|marks| std::mem::take(&mut marks.slur_ends)).unwrap_or_default();
    let mut time = event.time;
    for (index, &length) in parts.iter().enumerate() {
        let mut kind = event.kind.clone();
        match &mut kind {
            Kind::Rest { value, .. } => *value = length.value(),
            Kind::Note(note) => {
                note.value = length.value();
                for head in &mut note.heads {
                    head.explicit &= index == 0;
                    head.tied_from_before |= index > 0;
                    head.tie = if index + 1 < parts.len() { Some(Curve::default()) } else { head.tie };
                }
            }
            _ => {}
        }
        events.push(Event { time, length, kind, marks: marks.take(), place: event.place });
        time += length;
    }
    if let Some(last) = events.last_mut().filter(|_| !slur_ends.is_empty()) {
        last.marks_mut().slur_ends = slur_ends;
    }
}

fn is_odd(event: &Event) -> bool {
    match &event.kind {
        Kind::Note(note) => note.value.duration() < event.length,
        Kind::Rest { value, visible } => *visible && value.duration() < event.length,
        _ => false,
    }
}

fn divide_odd_lengths(voice: &mut Voice) {
    let mut meter = voice.meter.clone();
    // An upbeat is the end of a bar.
    let first_bar = voice.events.iter().find(|event| matches!(event.kind, Kind::Bar(_)) && event.time > Duration::ZERO);
    let upbeat = first_bar.zip(meter.bar_length()).filter(|(bar, length)| bar.time < *length);
    let mut bar_start = upbeat.map_or(Duration::ZERO, |(bar, length)| bar.time - length);
    let mut in_tuplet: u32 = 0;
    for event in std::mem::take(&mut voice.events) {
        match &event.kind {
            Kind::Meter(new) => meter = Meter::clone(new),
            Kind::Bar(_) if event.time > Duration::ZERO => bar_start = event.time,
            _ => {}
        }
        let tuplets = event.marks.as_deref().into_iter().flat_map(|marks: &Marks| &marks.tuplets);
        in_tuplet = tuplets.map(|tuplet| tuplet.count).fold(in_tuplet, u32::max);
        let is_bar_rest = event.note().is_none() && meter.bar_length() == Some(event.length);
        let is_divided = is_odd(&event) && in_tuplet == 0 && !is_bar_rest && voice.events.len() < limits::TUNE_EVENTS;
        in_tuplet = in_tuplet.saturating_sub(u32::from(event.length > Duration::ZERO));
        match is_divided.then(|| parts(event.length, event.time - bar_start, beat(&meter))).flatten() {
            Some(parts) => divide(event, &parts, &mut voice.events),
            None => voice.events.push(event),
        }
    }
}

/// `moments` are the times at which anything starts in the score.
fn write_out_rests(voice: &mut Voice, moments: &[Duration]) {
    for mut event in std::mem::take(&mut voice.events) {
        let next_moment = moments.get(moments.partition_point(|&moment| moment <= event.time));
        let others_play =
            next_moment.is_some_and(|&moment| moment < event.end()) && voice.events.len() < limits::TUNE_EVENTS;
        let (Kind::BarsRest { bars: bars @ 2.., visible }, true) = (&event.kind, others_play) else {
            voice.events.push(event);
            continue;
        };
        let length = event.length.scaled(1, *bars);
        let mut time = event.time;
        for bar in 0..*bars {
            if bar > 0 {
                let kind = Kind::Bar(Bar::default());
                voice.events.push(Event { time, length: Duration::ZERO, kind, marks: None, place: event.place });
            }
            let kind = Kind::BarsRest { bars: 1, visible: *visible };
            voice.events.push(Event { time, length, kind, marks: event.marks.take(), place: event.place });
            time += length;
        }
    }
}

pub fn make_writable(score: &mut Score) {
    for voice in score.voices.iter_mut().filter(|voice| voice.events.iter().any(is_odd)) {
        divide_odd_lengths(voice);
    }
    let rests_long =
        |voice: &Voice| voice.events.iter().any(|event| matches!(event.kind, Kind::BarsRest { bars: 2.., .. }));
    if score.voices.len() > 1 && score.voices.iter().any(rests_long) {
        let printed = score.staves.iter().flat_map(|staff| staff.voices.iter().chain(&staff.floating));
        let mut moments: Vec<Duration> =
            printed.flat_map(|&voice| &score.voices[voice].events).map(|event| event.time).collect();
        moments.sort_unstable();
        for voice in &mut score.voices {
            write_out_rests(voice, &moments);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn eighths(length: u32, offset: u32, beat: u32) -> Vec<String> {
        let offset = (0..offset).fold(Duration::ZERO, |sum, _| sum + Duration::new(1, 8));
        parts(Duration::new(length, 8), offset, Duration::new(beat, 8))
            .unwrap()
            .iter()
            .map(Duration::to_string)
            .collect()
    }

    #[test]
    fn the_parts_show_the_beat() {
        assert_eq!(eighths(5, 0, 3), ["3/8", "1/4"]);
        assert_eq!(eighths(5, 1, 3), ["1/4", "3/8"]);
        assert_eq!(eighths(5, 0, 2), ["1/2", "1/8"]);
        assert_eq!(eighths(5, 3, 2), ["1/8", "1/2"]);
        assert_eq!(eighths(9, 0, 3), ["3/4", "3/8"]);
    }
}
