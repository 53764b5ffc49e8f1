//! What a note without an accidental sounds as, by its key and the bar so far.

use smallvec::SmallVec;

use super::score::{Head, Kind, Signature, Voice};
use crate::theory::pitch::Pitch;

/// How far an accidental holds within its bar.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Carry {
    Not,
    SameOctave,
    #[default]
    AllOctaves,
}

#[derive(Debug, Clone, Default)]
pub struct Accidentals {
    key: [i8; 7],
    /// What the key says about single octaves.
    extra: SmallVec<[Pitch; 2]>,
    in_bar: SmallVec<[Pitch; 8]>,
}

impl Accidentals {
    pub fn in_key(signature: &Signature) -> Accidentals {
        Accidentals { key: signature.quarters(), extra: signature.extra[..].into(), in_bar: SmallVec::new() }
    }

    pub fn new_bar(&mut self) {
        self.in_bar.clear();
    }

    /// In quarter tones.
    pub fn implied(&self, step: i16, carry: Carry) -> i8 {
        let letter = step.rem_euclid(7) as usize;
        let holds = |earlier: &&Pitch| match carry {
            Carry::Not => false,
            Carry::SameOctave => earlier.step == step,
            Carry::AllOctaves => earlier.letter() == letter,
        };
        let in_key = || self.extra.iter().find(|pitch| pitch.step == step);
        self.in_bar.iter().rfind(holds).or_else(in_key).map_or(self.key[letter], |pitch| pitch.quarters())
    }

    pub fn remember(&mut self, pitch: Pitch) {
        self.in_bar.retain(|earlier| earlier.step != pitch.step);
        self.in_bar.push(pitch);
    }
}

/// Prints an accidental wherever a reader would otherwise play another pitch than the voice has.
pub fn make_explicit(voice: &mut Voice, carry: Carry) {
    // However the source was meant, a reader carries accidentals through the bar.
    let carry = if carry == Carry::Not { Carry::SameOctave } else { carry };
    let mut reader = Accidentals::in_key(&voice.key);
    let read = |head: &mut Head, reader: &mut Accidentals| {
        head.explicit |= !head.tied_from_before && reader.implied(head.pitch.step, carry) != head.pitch.quarters();
        if head.explicit {
            reader.remember(head.pitch);
        }
    };
    for event in &mut voice.events {
        event.grace_heads_mut().for_each(|head| read(head, &mut reader));
        match &mut event.kind {
            Kind::Note(note) => note.heads.iter_mut().for_each(|head| read(head, &mut reader)),
            Kind::Bar(_) => reader.new_bar(),
            Kind::Key(signature) => reader = Accidentals::in_key(signature),
            _ => {}
        }
    }
}
