//! Ties that lead from one voice into another on the same staff.

use std::collections::BTreeMap;

use crate::song::score::Score;
use crate::theory::duration::Duration;
use crate::theory::pitch::Pitch;

pub fn join(score: &mut Score) {
    for staff in score.staves.iter().filter(|staff| staff.voices.len() > 1) {
        // The ties that no note has met, by their end and their step.
        let mut loose: BTreeMap<(Duration, i16), Pitch> = BTreeMap::new();
        let events = || staff.voices.iter().flat_map(|&voice| &score.voices[voice].events);
        let heads = || {
            events()
                .flat_map(|event| event.note().into_iter().flat_map(|note| &note.heads).map(move |head| (event, head)))
        };
        for (event, head) in heads().filter(|(_, head)| head.tie.is_some()) {
            loose.insert((event.end(), head.pitch.step), head.pitch);
        }
        for (event, head) in heads().filter(|(_, head)| head.tied_from_before) {
            loose.remove(&(event.time, head.pitch.step));
        }
        for &voice in &staff.voices {
            for event in &mut score.voices[voice].events {
                let time = event.time;
                for head in event.note_mut().into_iter().flat_map(|note| &mut note.heads) {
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
