//! Gives every note of a tune its fingering, after moving the tune into the instrument's range.

use crate::diagnostic::{Code, Place, Report, Severity};
use crate::song::Song;
use crate::song::score::{ClefSign, Head, Score, StaffKind};
use crate::style::Style;
use crate::theory::duration::Duration;
use crate::theory::instrument::MANDOLIN;
use crate::theory::notation::Notation;
use crate::theory::pitch::{LETTERS_IN_OCTAVE, Pitch, octaves_in_words};
use crate::theory::tab::frets::{Moment, Neck};
use crate::theory::tab::{Fingering, OCTAVE, Tab, fiddle, whistle};

const FRETS: i32 = 20;
/// A tune is not moved to where it would need a higher fret.
const EASY_FRETS: i32 = 12;
/// It is moved if that leaves no more than one in so many of its unplayable notes.
const GAIN: usize = 4;

/// Orders notes in time: by score, by moment, and grace notes before their own.
type When = (usize, Duration, isize);

struct Played<'a> {
    when: When,
    place: Place,
    head: &'a mut Head,
}

enum Player {
    Strings(Neck),
    Whistle(i32),
    Reader,
}

impl Player {
    fn new(tab: Tab, capo: i32) -> Player {
        let neck = |open: &[u8], capo: i32, frets: i32| Neck {
            open: open.iter().map(|open| i32::from(*open) + capo).collect(),
            frets: (frets - capo).max(0),
        };
        match tab {
            Tab::Frets(tuning) => Player::Strings(neck(tuning.strings(), capo, FRETS)),
            Tab::Fiddle => Player::Strings(neck(&MANDOLIN, 0, fiddle::REACH)),
            Tab::Whistle(lowest) => Player::Whistle(lowest.into()),
            Tab::Names(_) => Player::Reader,
        }
    }

    fn has(&self, pitch: i32, highest_fret: i32) -> bool {
        match self {
            Player::Strings(neck) => neck.has(pitch, highest_fret),
            Player::Whistle(lowest) => (0..=whistle::RANGE).contains(&(pitch - lowest)),
            Player::Reader => true,
        }
    }

    /// By how many octaves the notes are best moved.
    fn octaves_away(&self, notes: &[Played]) -> i16 {
        let tops = || notes.chunk_by(|a, b| a.when == b.when).map(|moment| moment[0].head.pitch.semitones());
        let misses = |octaves: i16, frets: i32| {
            tops().filter(|pitch| !self.has(pitch + OCTAVE * i32::from(octaves), frets)).count()
        };
        let at_home = misses(0, FRETS);
        let best =
            [1, -1, 2, -2].into_iter().filter(|_| at_home > 0).min_by_key(|octaves| misses(*octaves, EASY_FRETS));
        best.filter(|octaves| GAIN * misses(*octaves, EASY_FRETS) <= at_home).unwrap_or(0)
    }

    fn finger(&self, notes: &mut [Played]) {
        let mut moments: Vec<&mut [Played]> = notes.chunk_by_mut(|a, b| a.when == b.when).collect();
        match self {
            Player::Strings(neck) => stop_strings(neck, &mut moments),
            Player::Whistle(lowest) => {
                for top in moments.iter_mut().map(|moment| &mut *moment[0].head) {
                    let pitch = top.pitch.semitones();
                    let is_there = self.has(pitch, 0) && !top.pitch.quarter_up;
                    top.fingering =
                        Some(if is_there { Fingering::Holes((pitch - lowest) as u8) } else { Fingering::Unplayable });
                }
            }
            Player::Reader => {
                for note in moments.into_iter().flatten() {
                    note.head.fingering = Some(Fingering::Name);
                }
            }
        }
    }
}

/// Two voices on one note share its string.
fn stop_strings(neck: &Neck, moments: &mut [&mut [Played]]) {
    let of_notes = |notes: &&mut [Played]| {
        let mut moment = Moment {
            pitches: notes.iter().map(|note| note.head.pitch.semitones()).collect(),
            is_tied: notes.iter().any(|note| note.head.tied_from_before),
        };
        moment.pitches.dedup();
        moment
    };
    let all: Vec<Moment> = moments.iter().map(of_notes).collect();
    for (notes, stops) in moments.iter_mut().zip(neck.choose(&all)) {
        let unisons = notes.chunk_by_mut(|a, b| a.head.pitch.semitones() == b.head.pitch.semitones());
        for (unison, stop) in unisons.zip(stops) {
            for Played { head, .. } in unison {
                head.fingering = Some(if head.pitch.quarter_up { Fingering::Unplayable } else { stop });
            }
        }
    }
}

/// The first staff, and any other in the treble clef.
fn is_fingered(score: &Score, staff: usize) -> bool {
    let Some(own) = score.staves.get(staff) else { return false };
    own.kind != StaffKind::Percussion && (staff == 0 || score.voices[own.voices[0]].clef.sign == ClefSign::G)
}

/// The notes of one staff through all of a tune: in time, and from the top down.
fn played<'a>(scores: &'a mut [&mut Score], staff: usize) -> Vec<Played<'a>> {
    let mut notes = Vec::new();
    for (index, score) in scores.iter_mut().enumerate().filter(|(_, score)| is_fingered(score, staff)) {
        let own = &score.staves[staff].voices;
        let voices = score.voices.iter_mut().enumerate().filter(|(voice, _)| own.contains(voice));
        for event in voices.flat_map(|(_, voice)| &mut voice.events) {
            let (time, place) = (event.time, event.place);
            let graces =
                event.marks.as_ref().and_then(|marks| marks.grace.as_ref()).map_or(0, |grace| grace.notes.len());
            for (note, order) in event.notes_mut().zip(-(graces as isize)..) {
                notes.extend(note.heads.iter_mut().map(|head| Played { when: (index, time, order), place, head }));
            }
        }
    }
    notes.sort_by_key(|note| (note.when, -note.head.pitch.semitones()));
    notes
}

fn report_unplayable(notes: &[Played], instrument: &str, report: &mut Report) {
    const MOST_NAMED: usize = 8;
    let mut missed = notes.iter().filter(|note| note.head.fingering == Some(Fingering::Unplayable)).peekable();
    let Some(place) = missed.peek().map(|first| first.place) else { return };
    let mut pitches: Vec<Pitch> = missed.map(|note| note.head.pitch).collect();
    pitches.sort_by_key(|pitch| (pitch.step, pitch.quarters()));
    pitches.dedup();
    let name =
        |pitch: &Pitch| format!("{}{}", Notation::English.pitch_name(*pitch), pitch.step.div_euclid(LETTERS_IN_OCTAVE));
    let names = pitches.iter().take(MOST_NAMED).map(name).collect::<Vec<_>>().join(", ");
    let others = if pitches.len() > MOST_NAMED { " and others" } else { "" };
    let message = format!("`{instrument}` cannot play {names}{others} here; each is printed by name, in a box");
    report.warn(
        Code::OutOfRange,
        place,
        message,
        "transpose the tune, or choose another key of whistle or another tuning",
    );
}

fn report_move(moved: &str, octaves: i16, instrument: &str, place: Place, report: &mut Report) {
    let message = format!("{moved} {}, to fit `{instrument}`", octaves_in_words(octaves));
    report.add(Severity::Note, Code::OctaveMoved, place, message, "another key may suit the instrument better");
}

fn move_by(notes: &mut [Played], octaves: i16) {
    for note in notes {
        note.head.pitch.step += LETTERS_IN_OCTAVE * octaves;
    }
}

/// Tablature can stand for the notes of a staff where it has only one voice's stems to show.
fn mark_staves(score: &mut Score, tab: Tab, is_alone: bool) {
    for staff in (0..score.staves.len()).filter(|&staff| is_fingered(score, staff)).collect::<Vec<_>>() {
        let own = &mut score.staves[staff];
        own.tab = Some(tab);
        let has_notes = |voice: &&usize| score.voices[**voice].events.iter().any(|event| event.note().is_some());
        let is_simple = own.voices.iter().filter(has_notes).count() <= 1 && own.floating.is_empty();
        if is_alone && is_simple && matches!(tab, Tab::Frets(_)) {
            own.kind = StaffKind::Tablature;
        }
    }
}

pub fn arrange(song: &mut Song, style: &Style, report: &mut Report) {
    let tab = match style.tab() {
        Ok(Some(Tab::Names(_))) => Tab::Names(style.note_names()),
        Ok(Some(tab)) => tab,
        _ => return,
    };
    let capo = song.meta.get("capo").and_then(|fret| fret.parse::<u8>().ok()).map_or(0, i32::from);
    let player = Player::new(tab, capo);
    let place = song.place;
    let mut scores = song.scores_mut();
    for staff in 0..scores.iter().map(|score| score.staves.len()).max().unwrap_or(0) {
        let clef = scores.iter().find_map(|score| Some(score.voices[score.staves.get(staff)?.voices[0]].clef));
        let is_treble = clef.is_none_or(|clef| clef.sign == ClefSign::G);
        // Other staves are at the sounding pitch, which a low instrument's tuning is not.
        let to_written = i16::from(!is_treble && matches!(tab, Tab::Frets(tuning) if tuning.is_low));
        let mut notes = played(&mut scores, staff);
        move_by(&mut notes, to_written);
        let octaves = player.octaves_away(&notes);
        if octaves != 0 {
            let moved = if is_treble { "the tune is printed" } else { "the fingerings are" };
            report_move(moved, octaves, &style.arrange.tab, place, report);
        }
        move_by(&mut notes, octaves);
        player.finger(&mut notes);
        if !is_treble {
            move_by(&mut notes, -to_written - octaves);
        }
        report_unplayable(&notes, &style.arrange.tab, report);
    }
    for score in scores {
        mark_staves(score, tab, style.arrange.tab_only);
    }
}
