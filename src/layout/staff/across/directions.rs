//! Which way stems point, and which side of a shared staff is each voice's.

use std::ops::Range;

use crate::layout::staff::music::{Element, Music};
use crate::song::score::Direction;
use crate::theory::duration::Duration;

/// The stretches of time in which a voice shows something on a staff.
#[derive(Clone)]
struct Presence {
    voice: usize,
    times: Vec<Range<Duration>>,
}

impl Presence {
    fn new(music: &Music, voice: usize, staff: usize) -> Presence {
        let mut times: Vec<Range<Duration>> = Vec::new();
        let is_shown = |element: &&Element| element.staff == staff && !element.hidden;
        for Element { event, .. } in music.elements[music.voices[voice].clone()].iter().filter(is_shown) {
            match times.last_mut().filter(|last| last.end >= event.time) {
                Some(last) => last.end = event.end(),
                None => times.push(event.time..event.end()),
            }
        }
        Presence { voice, times }
    }

    /// A voice keeps its side for the whole of a bar that it shares.
    fn fill_bars(&mut self, bar_lines: &[Duration]) {
        for time in &mut self.times {
            let before = bar_lines[..bar_lines.partition_point(|bar| *bar <= time.start)].last();
            let after = bar_lines.get(bar_lines.partition_point(|bar| *bar < time.end));
            *time = before.copied().unwrap_or_default()..after.copied().unwrap_or(time.end);
        }
    }

    fn overlaps(&self, during: &Range<Duration>) -> bool {
        let next = self.times.get(self.times.partition_point(|time| time.end <= during.start));
        next.is_some_and(|time| time.start < during.end)
    }
}

/// The voices that share a staff, from the upper down.
fn sharers(music: &Music, staff: usize) -> Vec<Presence> {
    let staves = &music.score.staves;
    let visits =
        |voice: usize| music.elements[music.voices[voice].clone()].iter().any(|element| element.staff == staff);
    let voices = staves
        .iter()
        .enumerate()
        .flat_map(|(home, about)| about.voices.iter().chain(&about.floating).map(move |&voice| (home, voice)));
    let voices: Vec<usize> =
        voices.filter(|&(home, voice)| home == staff || visits(voice)).map(|(_, voice)| voice).collect();
    if voices.len() == 1 {
        return Vec::new();
    }
    voices.into_iter().map(|voice| Presence::new(music, voice, staff)).collect()
}

/// The same in whole bars, for the voices that never leave the staff.
fn by_bars(music: &Music, staff: usize, mut sharers: Vec<Presence>) -> Vec<Presence> {
    if sharers.is_empty() {
        return sharers;
    }
    let bar_lines: Vec<Duration> = music.slots.iter().filter(|slot| slot.has_bar()).map(|slot| slot.time).collect();
    let stays = |voice: usize| music.elements[music.voices[voice].clone()].iter().all(|element| element.staff == staff);
    for presence in sharers.iter_mut().filter(|presence| stays(presence.voice)) {
        presence.fill_bars(&bar_lines);
    }
    sharers
}

/// Of the voices that are there, the upper half have their stems up.
fn side(sharers: &[Presence], voice: usize, during: Range<Duration>) -> Option<Direction> {
    let active = || sharers.iter().filter(|other| other.voice == voice || other.overlaps(&during));
    let rank = active().position(|other| other.voice == voice)?;
    let count = active().count();
    (count > 1).then_some(Direction::up_if(rank < count / 2))
}

/// Away from the note that lies farthest from the middle line; down if there is nothing to choose.
fn by_pitch(group: &[Element]) -> Direction {
    let notes = || group.iter().filter(|element| element.is_note());
    let lowest = notes().map(|element| element.stack.lowest()).min().unwrap_or(0);
    let highest = notes().map(|element| element.stack.highest()).max().unwrap_or(0);
    let sum =
        || group.iter().flat_map(|element| &element.stack.heads).map(|head| i32::from(head.position)).sum::<i32>();
    Direction::up_if(lowest + highest < 0 || lowest + highest == 0 && sum() < 0)
}

pub fn choose(music: &mut Music) {
    let sharers: Vec<Vec<Presence>> = (0..music.score.staves.len()).map(|staff| sharers(music, staff)).collect();
    let in_bars: Vec<Vec<Presence>> =
        sharers.iter().enumerate().map(|(staff, own)| by_bars(music, staff, own.clone())).collect();
    for group in music.elements.chunk_by_mut(|_, next| next.joins_beam) {
        let first = &group[0];
        let stated = first.event.note().and_then(|note| note.stem);
        let during = first.event.time..group[group.len() - 1].event.end();
        // A rest moves only for what sounds with it; alone, it stands for all the voices.
        let sharers = if first.is_note() { &in_bars } else { &sharers };
        let side = side(&sharers[first.staff], first.voice, during).map(|side| stated.unwrap_or(side));
        let is_tablature = music.opening[first.staff].strings.is_some();
        let stem = is_tablature.then_some(Direction::Down).or(stated).or(side).unwrap_or_else(|| by_pitch(group));
        let beamed = group.len() > 1;
        let top_staff = group.iter().map(|element| element.staff).min().unwrap_or(0);
        for element in group {
            element.side = side;
            // A beam that crosses lies between its staves.
            element.stack.stem = if element.beam_crosses { Direction::up_if(element.staff > top_staff) } else { stem };
            element.stack.beamed = beamed && element.is_note();
            element.stack.offset_seconds();
        }
    }
}
