//! Transposes the notes and key signatures of a score.

use super::plan::Plan;
use crate::song::accidentals::make_explicit;
use crate::song::score::{Event, Kind, Score, Signature, StaffKind};
use crate::theory::key::{Key, Mode};
use crate::theory::pitch::{Interval, NoteName, Pitch};

pub fn transpose(score: &mut Score, semitones: i32, plan: &Plan) {
    let interval = |signature: &Signature| {
        let pipes = Key { tonic: NoteName { letter: 5, alter: 0 }, mode: Mode::Mixolydian };
        let written = signature.key.unwrap_or(if signature.pipes { pipes } else { plan.written });
        let asked_for = plan.interval(written.shifted(signature.shift), semitones);
        Interval {
            semitones: asked_for.semitones + signature.shift.semitones,
            fifths: asked_for.fifths + signature.shift.fifths,
        }
    };
    for (index, voice) in score.voices.iter_mut().enumerate() {
        let is_drums =
            score.staves.iter().any(|staff| staff.kind == StaffKind::Percussion && staff.voices.contains(&index));
        let shifts =
            |event: &Event| matches!(&event.kind, Kind::Key(signature) if signature.shift != Interval::default());
        let mut by = interval(&voice.key);
        if is_drums || by == Interval::default() && !voice.events.iter().any(shifts) {
            continue;
        }
        move_signature(&mut voice.key, by);
        for event in &mut voice.events {
            event.grace_heads_mut().for_each(|head| head.pitch = head.pitch.shifted(by));
            match &mut event.kind {
                Kind::Note(note) => {
                    note.heads.iter_mut().for_each(|head| head.pitch = head.pitch.shifted(by));
                    note.heads.sort_by_key(|head| head.pitch.step);
                }
                Kind::Key(signature) => {
                    by = interval(signature);
                    move_signature(signature, by);
                }
                _ => {}
            }
        }
        make_explicit(voice, score.carry);
    }
}

/// `K:none` stays without a signature; any other moves letter by letter.
fn move_signature(signature: &mut Signature, by: Interval) {
    if signature.key.is_none() && signature.extra.is_empty() || by.fifths == 0 {
        return;
    }
    let scale = signature
        .quarters()
        .into_iter()
        .zip(28..)
        .map(|(quarters, step)| Pitch::in_quarters(step, quarters).shifted(by));
    let scale: Vec<Pitch> = scale.collect();
    *signature =
        Signature { key: signature.key.map(|key| key.shifted(by)), extra: Vec::new(), hidden: false, ..*signature };
    let usual = signature.quarters();
    // Flats lie from F to E in the treble staff, sharps from A to G.
    let in_staff = |pitch: &Pitch| {
        let lowest = if pitch.alter < 0 { 31 } else { 33 };
        Pitch { step: lowest + (pitch.step - lowest).rem_euclid(7), ..*pitch }
    };
    signature.extra = scale.iter().filter(|pitch| usual[pitch.letter()] != pitch.quarters()).map(in_staff).collect();
    signature.extra.sort_by_key(|pitch| {
        NoteName { letter: pitch.letter() as u8, alter: 0 }.fifths() * if pitch.alter < 0 { -1 } else { 1 }
    });
}
