//! Chooses a clef for each staff whose voices name none.

use crate::song::score::{Clef, ClefSign, Event, Score, Staff, Voice};

/// The steps that a staff's notes must lie under, on average, to get the bass clef: the A below middle C in a score,
/// and the F under that for a lone tune, which is nearly always meant for the treble.
const LOW_IN_SCORE: i64 = 26;
const LOW_ALONE: i64 = 24;

fn clef_for(staff: &Staff, voices: &[Voice], low: i64) -> Option<Clef> {
    let own = || staff.voices.iter().map(|&voice| &voices[voice]);
    if let Some(voice) = own().find(|voice| voice.names_clef) {
        return Some(voice.clef);
    }
    let heads = own().flat_map(|voice| &voice.events).filter_map(Event::note).flat_map(|note| &note.heads);
    let is_low = heads.map(|head| i64::from(head.pitch.step) - low).sum::<i64>() < 0;
    is_low.then(|| Clef { sign: ClefSign::F, line: 4, ..voices[staff.voices[0]].clef })
}

pub fn choose(score: &mut Score) {
    let low = if score.voices.iter().filter(|voice| !voice.is_overlay).count() > 1 { LOW_IN_SCORE } else { LOW_ALONE };
    for staff in &score.staves {
        if let Some(clef) = clef_for(staff, &score.voices, low) {
            score.voices[staff.voices[0]].clef = clef;
        }
    }
}
