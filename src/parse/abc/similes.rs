//! `%%repeat`: music that is written out, but is to be printed as signs to play the last beat or bars again.

use std::ops::Range;

use crate::song::decoration::SIMILES;
use crate::song::score::{Event, Kind, Marks};
use crate::theory::duration::Duration;

#[derive(Debug, Clone, Copy)]
pub struct Repeat {
    /// Bars at the start of a bar, and else notes.
    pub length: usize,
    pub times: usize,
}

impl Repeat {
    pub fn read(value: &str) -> Option<Repeat> {
        const MOST: usize = 64;
        let mut numbers =
            value.split_whitespace().map(|word| word.parse().ok().filter(|number| (1..=MOST).contains(number)));
        Some(Repeat { length: numbers.next().unwrap_or(Some(1))?, times: numbers.next().unwrap_or(Some(1))? })
    }
}

/// The next `count` notes from `start` on, up to the end of their bar.
fn stretch(events: &[Event], start: usize, count: usize) -> Option<Range<usize>> {
    let first = start + events[start..].iter().position(|event| event.length > Duration::ZERO)?;
    let notes = events[first..].iter().take(count).take_while(|event| event.is_sounding_or_space()).count();
    Some(first..first + notes)
}

/// Makes one rest of the events, with a sign or unseen. The rest of them then take no time, and can go.
fn replace(events: &mut [Event], sign: Option<usize>, is_bar: bool, lost_slurs: &mut Vec<u32>) {
    let length = events[events.len() - 1].end() - events[0].time;
    let mut kept = Marks { decorations: sign.map(|sign| &SIMILES[sign]).into_iter().collect(), ..Marks::default() };
    for event in events.iter_mut() {
        if let Some(marks) = event.marks.take() {
            lost_slurs.extend(marks.slur_starts.iter().map(|start| start.0).chain(marks.slur_ends));
            kept.texts = if kept.texts.is_empty() { marks.texts } else { kept.texts };
            kept.part = kept.part.or(marks.part);
            kept.tempo = kept.tempo.or(marks.tempo);
        }
        event.kind = Kind::Rest { value: length.value(), visible: false };
        event.length = Duration::ZERO;
    }
    let visible = sign.is_some();
    events[0].kind =
        if is_bar { Kind::BarsRest { bars: 1, visible } } else { Kind::Rest { value: length.value(), visible } };
    events[0].length = length;
    events[0].marks = Some(Box::new(kept));
}

/// Each repeat comes with the index of the event that it stands before.
pub fn apply(events: &mut Vec<Event>, repeats: &[(usize, Repeat)]) {
    let mut lost_slurs = Vec::new();
    for &(mut start, Repeat { length, times }) in repeats {
        let before =
            events[..start].iter().rfind(|event| event.length > Duration::ZERO || matches!(event.kind, Kind::Bar(_)));
        let is_bars = before.is_none_or(|event| event.length == Duration::ZERO);
        let bars = if is_bars { length.min(2) } else { 1 };
        for index in 0..times * bars {
            let Some(range) = stretch(events, start, if is_bars { usize::MAX } else { length }) else { break };
            let sign = (index % bars == 0).then_some(if is_bars { bars } else { 0 });
            start = range.end;
            replace(&mut events[range], sign, is_bars, &mut lost_slurs);
        }
    }
    events.retain(|event| event.length > Duration::ZERO || !matches!(event.kind, Kind::Rest { .. }));
    lost_slurs.sort_unstable();
    for marks in events.iter_mut().filter_map(|event| event.marks.as_mut()) {
        marks.slur_starts.retain(|start| lost_slurs.binary_search(&start.0).is_err());
        marks.slur_ends.retain(|id| lost_slurs.binary_search(id).is_err());
    }
}
