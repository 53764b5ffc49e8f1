//! Notes, rests, chords and grace notes.

use smallvec::SmallVec;

use super::open::{Length, OpenChord};
use super::syntax::{ratio, written_note};
use super::tune::Tune;
use crate::diagnostic::{Code, Place, excerpt};
use crate::limits;
use crate::song::decoration::{self, SIMILES};
use crate::song::score::*;
use crate::theory::duration::Duration;

impl Tune<'_> {
    fn length(&mut self, text: &str, place: Place) -> Length {
        ratio(text).unwrap_or_else(|| {
            self.report.warn(
                Code::BadLength,
                place,
                format!("`{}` is no length; the unit length is used", excerpt(text)),
                format!("use numbers from 1 to {}", limits::RATIO),
            );
            (1, 1)
        })
    }

    /// A quarter note, in unit lengths.
    fn stemless_length(&mut self, place: Place) -> Length {
        if let Some(stemless) = decoration::named("stemless") {
            self.decorate(stemless, place);
        }
        let (numerator, denominator) = self.voice().unit.fraction();
        (denominator.min(limits::RATIO.into()) as u32, 4 * numerator.min(limits::RATIO.into()) as u32)
    }

    pub fn read_notes(&mut self, run: &str, place: Place) -> Option<()> {
        // The accidental of the first note, with any fraction, goes with it.
        let mut first = run.find(|c: char| c.is_ascii_alphabetic())?;
        let mut start = 0;
        for letters in run.as_bytes()[first..].chunk_by(|_, byte| !byte.is_ascii_alphabetic()) {
            let note = &run[start..start + std::mem::take(&mut first) + letters.len()];
            let own = Place { column: place.column + start as u32, length: note.len() as u32, ..place };
            self.read_note(note, own)?;
            start += note.len();
        }
        Some(())
    }

    fn read_note(&mut self, text: &str, place: Place) -> Option<()> {
        let (written, carry) = (written_note(text)?, self.header.carry);
        if written.length.bytes().any(|byte| matches!(byte, b',' | b'\'')) {
            self.report.warn(
                Code::BadLength,
                place,
                "an octave mark stands after the note's length; it is applied",
                "write A,2 for A2,",
            );
            let (length, octaves): (String, String) = written.length.chars().partition(|c| matches!(c, '/'..='9'));
            return self.read_note(&[&text[..text.len() - written.length.len()], &octaves, &length].concat(), place);
        }
        if written.is_rounded {
            let message =
                format!("`{}` has no sign of its own; it is drawn at the nearest quarter tone", excerpt(text));
            self.report.warn(Code::NotDrawn, place, message, "write ^/, ^3/2, _/ or _3/2");
        }
        // A length of 0 is a black head without a stem.
        let is_stemless = written.length == "0";
        let length = if is_stemless { self.stemless_length(place) } else { self.length(written.length, place) };
        let mut head = self.voice().head(written.accidental, written.step, carry);
        for sign in
            self.open.head_signs.drain(..).chain(self.open.chord.iter().flat_map(|chord| chord.head_signs.clone()))
        {
            head.apply(sign);
        }
        match &mut self.open.chord {
            Some(chord) if chord.heads.len() >= limits::CHORD_HEADS => self.refuse(
                place,
                format!("a chord has more than the limit of {} notes", limits::CHORD_HEADS),
                "close it with ]",
            ),
            Some(chord) => {
                chord.length = if chord.heads.is_empty() { length } else { chord.length };
                chord.heads.push(head);
            }
            None => self.add_note(SmallVec::from_buf([head]), length, place),
        }
        Some(())
    }

    fn add_note(&mut self, heads: SmallVec<[Head; 1]>, length: Length, place: Place) {
        if let Some(grace) = &mut self.open.grace {
            let length = grace.broken.take().map_or(length, |parts| (length.0 * parts, length.1 * 2));
            grace.notes.push((heads, length));
            return;
        }
        self.place_header_tempo();
        let voice = &mut self.voices[self.current];
        let written = voice.written(length);
        let mut note = voice.note(heads, written);
        if voice.resolve_ties(&mut note) {
            self.open.slur_count += 1;
            voice.last_event().into_iter().for_each(|event| {
                event.marks_mut().slur_starts.push((self.open.slur_count, Curve { was_tie: true, ..Curve::default() }))
            });
            voice.marks().slur_ends.push(self.open.slur_count);
            self.header.outdated(
                place,
                "a tie between different notes",
                "write a slur, (…), if one is meant",
                self.report,
            );
        }
        self.check_value(note.value.duration(), written, place);
        let (main, index) = (self.main_voice(), self.voice().voice.events.len());
        self.voices[main].alignment.add_note(self.current, index, self.current != main);
        self.voice().add_timed(Kind::Note(note), written, place);
    }

    fn check_value(&mut self, drawn: Duration, written: Duration, place: Place) {
        // Arranging ties notes together for such a length, except in a tuplet.
        let can_be_tied = written.is_multiple_of(Duration::SHORTEST) && self.voice().tuplets.is_empty();
        if drawn != written && !can_be_tied {
            self.report.warn(
                Code::OddLength,
                place,
                format!("no single note is {written} long; it is drawn as {drawn}"),
                "write it as tied notes",
            );
        }
    }

    pub fn read_rest(&mut self, text: &str, place: Place) {
        self.close_groups(place);
        self.place_header_tempo();
        let main = self.main_voice();
        self.voices[main].alignment.add_rest();
        self.open.head_signs.clear();
        let visible = text.starts_with(['z', 'Z']);
        if text.starts_with(['z', 'x']) {
            let length = self.length(&text[1..], place);
            let written = self.voice().written(length);
            let fills_bar = self.voice().meter.bar_length() == Some(written);
            if visible && !fills_bar {
                self.check_value(written.value().duration(), written, place);
            }
            return self.voice().add_timed(Kind::Rest { value: written.value(), visible }, written, place);
        }
        let bars = if text.len() == 1 {
            Some(1)
        } else {
            text[1..].parse().ok().filter(|bars| (1..=limits::REST_BARS).contains(bars))
        };
        let bars = bars.unwrap_or_else(|| {
            self.report.warn(
                Code::BadLength,
                place,
                format!("`{}` is drawn as one bar's rest", excerpt(text)),
                format!("give from 1 to {} bars", limits::REST_BARS),
            );
            1
        });
        let length = self.voice().meter.bar_length().unwrap_or(Duration::WHOLE).scaled(bars, 1);
        self.voice().add_timed(Kind::BarsRest { bars, visible }, length, place);
    }

    pub fn open_chord(&mut self, place: Place) -> Option<()> {
        self.open.chord.is_none().then_some(())?;
        let head_signs = std::mem::take(&mut self.open.head_signs);
        self.open.chord = Some(OpenChord { head_signs, heads: SmallVec::new(), length: (1, 1), slur_ends: 0, place });
        Some(())
    }

    /// `/` alone in a bar plays the bar before again, and `//` the two before.
    pub fn read_simile(&mut self, text: &str, place: Place) -> Option<()> {
        let mut since_notes = self
            .voice()
            .voice
            .events
            .iter()
            .rev()
            .take(limits::MARKS)
            .take_while(|event| !event.is_sounding_or_space());
        since_notes.any(|event| matches!(event.kind, Kind::Bar(_))).then_some(())?;
        self.voice().marks().decorations.push(&SIMILES[text.len()]);
        self.read_rest("Z", place);
        if text.len() > 1 {
            self.voice().add_bar(Bar::default(), place);
            self.read_rest("X", place);
        }
        Some(())
    }

    pub fn close_chord(&mut self, length: &str, place: Place) {
        let Some(chord) = self.open.chord.take().filter(|chord| !chord.heads.is_empty()) else { return };
        let outer = if length == "0" { self.stemless_length(place) } else { self.length(length, place) };
        self.add_note(chord.heads, (chord.length.0 * outer.0, chord.length.1 * outer.1), chord.place);
        (0..chord.slur_ends).for_each(|_| _ = self.voice().end_slur());
    }

    pub fn close_grace(&mut self, place: Place) -> Option<()> {
        self.close_chord("", place);
        let open = self.open.grace.take()?;
        let voice = &mut self.voices[self.current];
        let unit = Duration::new(
            1,
            if voice.signature.pipes {
                32
            } else if open.notes.len() == 1 {
                8
            } else {
                16
            },
        );
        let note = |(heads, (numerator, denominator))| {
            let note = voice.note(heads, unit.scaled(numerator, denominator).min(Duration::new(1, 2)));
            Note { stem: voice.manner.grace_stem, stemless: false, ..note }
        };
        let mut notes: Vec<Note> = open.notes.into_iter().map(note).collect();
        if !notes.is_empty() {
            let grace = voice.marks().grace.get_or_insert_default();
            let own = open.decorations.into_iter().filter(|(index, _)| *index < notes.len());
            grace.decorations.extend(own.map(|(index, decoration)| (grace.notes.len() + index, decoration)));
            grace.notes.append(&mut notes);
            (grace.slashed, grace.slur) = (open.slashed, open.slur);
            if grace.notes.len() > limits::GRACE_NOTES {
                self.refuse(
                    place,
                    format!("more than the limit of {} grace notes stand before one note", limits::GRACE_NOTES),
                    "close them with }",
                );
            }
        }
        Some(())
    }

    pub fn close_groups(&mut self, place: Place) {
        if self.open.chord.as_ref().is_some_and(|chord| !chord.heads.is_empty()) {
            self.report.warn(Code::UnclosedGroup, place, "a chord is not closed; it ends here", "add its ]");
        }
        self.close_chord("", place);
        if self.close_grace(place).is_some() {
            self.report.warn(Code::UnclosedGroup, place, "grace notes are not closed; they end here", "add their }");
        }
    }
}
