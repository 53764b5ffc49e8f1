//! Chooses a clef for each staff whose voices name none, and brings notes down to a bass clef that they are far above.

use crate::diagnostic::{Code, Report};
use crate::song::score::{Clef, ClefSign, Event, Kind, Score, Staff, Voice};

/// The steps that a staff's notes must lie under, on average, to get the bass clef: the A below middle C in a score,
/// and the F under that for a lone tune, which is nearly always meant for the treble.
const LOW_IN_SCORE: i64 = 26;
const LOW_ALONE: i64 = 24;

fn clef_for(staff: &Staff, voices: &[Voice], low: i64) -> Option<Clef> {
    let own = || staff.voices.iter().map(|&voice| &voices[voice]);
    if let Some(voice) = own().find(|voice| voice.names_clef) {
        return Some(voice.clef);
    }
    let heads = own().flat_map(|voice| &voice.events).flat_map(Event::heads);
    let is_low = heads.map(|head| i64::from(head.pitch.step) - low).sum::<i64>() < 0;
    is_low.then(|| Clef { sign: ClefSign::F, line: 4, ..voices[staff.voices[0]].clef })
}

/// The first programs put `d` on the middle line of a bass staff, where the standard has `D,`.
fn lower_old_bass(voice: &mut Voice, report: &mut Report) {
    const TWO_OCTAVES: i16 = 14;
    /// Over the middle line, on average: past the third ledger line.
    const FAR_ABOVE: i16 = 11;
    let heads = voice.events.iter().flat_map(Event::heads);
    let is_high = || heads.map(|head| i64::from(head.pitch.step - voice.clef.middle() - FAR_ABOVE)).sum::<i64>() > 0;
    let changes_clef = || voice.events.iter().any(|event| matches!(event.kind, Kind::Clef(_)));
    if voice.clef.sign != ClefSign::F || !is_high() || changes_clef() {
        return;
    }
    let message = "these notes lie far above their bass staff, so they are printed two octaves lower";
    let remedy = "say so with octave=-2 after the clef, or keep them there with %%autoclef 0";
    report.warn(Code::OldBassClef, voice.events[0].place, message, remedy);
    for head in voice.heads_mut() {
        head.pitch.step -= TWO_OCTAVES;
    }
}

pub fn choose(score: &mut Score, report: &mut Report) {
    for voice in &mut score.voices {
        lower_old_bass(voice, report);
    }
    let low = if score.voices.iter().filter(|voice| !voice.is_overlay).count() > 1 { LOW_IN_SCORE } else { LOW_ALONE };
    for staff in &score.staves {
        if let Some(clef) = clef_for(staff, &score.voices, low) {
            score.voices[staff.voices[0]].clef = clef;
        }
    }
}
