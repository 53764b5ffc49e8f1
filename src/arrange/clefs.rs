//! Chooses a clef for each staff that names none, or gives it the one asked for, with the notes in an octave to suit.

use crate::diagnostic::{Code, Report, Severity};
use crate::song::Song;
use crate::song::score::{Clef, ClefSign, Event, Kind, Score, Staff, StaffKind, Voice};
use crate::style::{ClefChoice, PitchedIn, Style};
use crate::theory::pitch::{LETTERS_IN_OCTAVE, octaves_in_words};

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
pub fn lower_old_bass(voice: &mut Voice, report: &mut Report) {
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

pub fn choose(score: &mut Score) {
    let low = if score.voices.iter().filter(|voice| !voice.is_overlay).count() > 1 { LOW_IN_SCORE } else { LOW_ALONE };
    for staff in &score.staves {
        if let Some(clef) = clef_for(staff, &score.voices, low) {
            score.voices[staff.voices[0]].clef = clef;
        }
    }
}

/// With the step of the lowest note of the fiddle, viola or cello that reads it.
fn chosen(choice: ClefChoice) -> Option<(Clef, i16)> {
    const G3: i16 = 25;
    const C3: i16 = 21;
    const C2: i16 = 14;
    let (sign, line, octave, lowest) = match choice {
        ClefChoice::AsWritten => return None,
        ClefChoice::Treble => (ClefSign::G, 2, 0, G3),
        ClefChoice::LowTreble => (ClefSign::G, 2, -1, G3),
        ClefChoice::Alto => (ClefSign::C, 3, 0, C3),
        ClefChoice::Tenor => (ClefSign::C, 4, 0, C3),
        ClefChoice::Bass => (ClefSign::F, 4, 0, C2),
    };
    Some((Clef { sign, line, octave, ..Clef::default() }, lowest))
}

/// The move that needs fewest ledger lines without going under the instrument; no move, where it gains little.
fn octaves_for(steps: &[i16], clef: Clef, lowest: i16) -> i16 {
    /// In steps from the middle line.
    const STAFF: i16 = 5;
    const TOO_LOW: i64 = 100;
    let cost = |octaves: i16| {
        let of_note =
            |step: i16| i64::from(((step - clef.middle()).abs() - STAFF).max(0)) + TOO_LOW * i64::from(step < lowest);
        steps.iter().map(|step| of_note(step + LETTERS_IN_OCTAVE * octaves)).sum::<i64>()
            + i64::from(octaves.abs()) * steps.len() as i64 / 2
    };
    [0, -1, 1, -2, 2].into_iter().min_by_key(|octaves| cost(*octaves)).unwrap_or(0)
}

fn on_staff(score: &mut Score, staff: usize) -> impl Iterator<Item = &mut Voice> {
    let own = score.staves.get(staff).filter(|staff| staff.kind != StaffKind::Percussion);
    let is_on = move |voice: &usize| own.is_some_and(|own| own.voices.contains(voice) || own.floating.contains(voice));
    score.voices.iter_mut().enumerate().filter(move |(index, _)| is_on(index)).map(|(_, voice)| voice)
}

pub fn change(song: &mut Song, style: &Style, report: &mut Report) {
    // Transposing instruments read the treble clef, however low they sound.
    let is_for_horn = style.arrange.clef == ClefChoice::AsWritten && style.arrange.pitched_in != PitchedIn::C;
    let Some((clef, lowest)) = chosen(if is_for_horn { ClefChoice::Treble } else { style.arrange.clef }) else {
        return;
    };
    let place = song.place;
    let mut scores = song.scores_mut();
    for staff in 0..scores.iter().map(|score| score.staves.len()).max().unwrap_or(0) {
        let mut voices: Vec<&mut Voice> = scores.iter_mut().flat_map(|score| on_staff(score, staff)).collect();
        if is_for_horn && voices.first().is_none_or(|upper| upper.clef.sign == ClefSign::G) {
            continue;
        }
        let steps: Vec<i16> =
            voices.iter_mut().flat_map(|voice| voice.heads_mut()).map(|head| head.pitch.step).collect();
        let octaves = octaves_for(&steps, clef, lowest);
        if octaves != 0 {
            let message = format!("the tune is printed {}, to suit its clef", octaves_in_words(octaves));
            report.add(Severity::Note, Code::OctaveMoved, place, message, "another clef may keep it at its pitch");
        }
        for voice in voices {
            voice.clef = clef;
            voice.heads_mut().for_each(|head| head.pitch.step += LETTERS_IN_OCTAVE * octaves);
            for event in voice.events.iter_mut().filter(|event| matches!(event.kind, Kind::Clef(_))) {
                event.kind = Kind::Clef(clef);
            }
        }
    }
}
