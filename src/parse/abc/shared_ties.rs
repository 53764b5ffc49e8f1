//! Ties that lead from one voice into another on the same staff.

use std::collections::{BTreeMap, BTreeSet};

use crate::song::score::{Curve, Event, Score, Staff, Voice};
use crate::theory::duration::Duration;
use crate::theory::pitch::Pitch;

fn steps(event: &Event) -> impl Iterator<Item = i16> {
    event.heads().iter().map(|head| head.pitch.step)
}

/// A tie that its own voice did not meet was taken for a slur. It is a tie after all if another voice meets it.
fn restore_ties(staff: &Staff, voices: &mut [Voice]) {
    let events = staff.voices.iter().flat_map(|&voice| &voices[voice].events);
    let struck: BTreeSet<(Duration, i16)> =
        events.flat_map(|event| steps(event).map(|step| (event.time, step))).collect();
    for &voice in &staff.voices {
        let mut withdrawn = None;
        for event in &mut voices[voice].events {
            let is_met = steps(event).all(|step| struck.contains(&(event.end(), step)));
            let Some(marks) = &mut event.marks else { continue };
            marks.slur_ends.retain(|id| Some(*id) != withdrawn);
            let Some(index) = marks.slur_starts.iter().position(|(_, curve)| curve.was_tie && is_met) else { continue };
            withdrawn = Some(marks.slur_starts.remove(index).0);
            for head in event.heads_mut() {
                head.tie = Some(Curve::default());
            }
        }
    }
}

pub fn join(score: &mut Score) {
    for staff in score.staves.iter().filter(|staff| staff.voices.len() > 1) {
        restore_ties(staff, &mut score.voices);
        // The ties that no note has met, by their end and their step.
        let mut loose: BTreeMap<(Duration, i16), Pitch> = BTreeMap::new();
        let events = || staff.voices.iter().flat_map(|&voice| &score.voices[voice].events);
        let heads = || events().flat_map(|event| event.heads().iter().map(move |head| (event, head)));
        for (event, head) in heads().filter(|(_, head)| head.tie.is_some()) {
            loose.insert((event.end(), head.pitch.step), head.pitch);
        }
        for (event, head) in heads().filter(|(_, head)| head.tied_from_before) {
            loose.remove(&(event.time, head.pitch.step));
        }
        for &voice in &staff.voices {
            for event in &mut score.voices[voice].events {
                let time = event.time;
                for head in event.heads_mut() {
                    let key = (time, head.pitch.step);
                    if let Some(&pitch) = loose.get(&key).filter(|pitch| !head.explicit || head.pitch == **pitch) {
                        head.pitch = pitch;
                        head.tied_from_before = true;
                        loose.remove(&key);
                    }
                }
            }
        }
    }
}
