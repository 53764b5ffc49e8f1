//! Transposes the notes and key signatures of a score.

use super::plan::Plan;
use crate::song::accidentals::make_explicit;
use crate::song::score::{Kind, Score, Signature};
use crate::theory::key::{Key, Mode};
use crate::theory::pitch::{Interval, NoteName, Pitch};

pub fn transpose(score: &mut Score, semitones: i32, plan: &Plan) {
    let interval = |signature: &Signature| {
        let pipes = Key { tonic: NoteName { letter: 5, alter: 0 }, mode: Mode::Mixolydian };
        plan.interval(signature.key.unwrap_or(if signature.pipes { pipes } else { plan.written }), semitones)
    };
    for voice in &mut score.voices {
        let mut by = interval(&voice.key);
        if by == Interval::default() {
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
