//! A line of music: tokens to events.

use smallvec::SmallVec;

use super::macros;
use super::syntax::{Rule, ratio, tokens, written_note};
use super::tune::Tune;
use super::voice::OpenTuplet;
use crate::diagnostic::{Code, Place, excerpt};
use crate::limits;
use crate::parse::Columns;
use crate::song::score::*;
use crate::theory::duration::Duration;
use crate::units::Sp;

/// So many unit lengths, as numerator and denominator.
type Length = (u32, u32);

/// The brackets that are open.
#[derive(Default)]
pub struct Group {
    chord: Option<OpenChord>,
    grace: Option<OpenGrace>,
}

struct OpenChord {
    heads: SmallVec<[Head; 2]>,
    /// The first note's, which is the chord's.
    length: Length,
    slur_ends: usize,
    place: Place,
}

#[derive(Default)]
struct OpenGrace {
    notes: Vec<(SmallVec<[Head; 2]>, Length)>,
    slashed: bool,
    broken: Option<u32>,
    slur: Option<u32>,
}

fn curve(token: &str) -> Curve {
    let side = [('\'', Direction::Up), (',', Direction::Down)].into_iter().find(|(mark, _)| token.ends_with(*mark));
    Curve { dotted: token.starts_with('.'), side: side.map(|(_, side)| side) }
}

impl Tune<'_> {
    pub fn music_line(&mut self, line: &str, place: Place) {
        self.begin_music(place);
        let expanded;
        let mut line = line;
        if self.context.style.source.expand_macros && !self.header.macros.is_empty() {
            let Some(text) = macros::expand(line, &self.header.macros, &mut self.macro_budget) else {
                return self.refuse(
                    place,
                    format!("macros add more than the limit of {} MB to the tune", limits::EXPANSION_BYTES >> 20),
                    "use shorter macros",
                );
            };
            expanded = text;
            line = &expanded;
        }
        let (continued, events) = (line.ends_with('\\'), self.event_count());
        self.read_music(line.trim_end_matches('\\'), place, true);
        self.close_groups(place);
        let has_music = self.event_count() > events;
        if !continued {
            self.voice().beam = false;
            if has_music && self.header.breaks_at_line_end {
                self.break_line(place);
            }
        }
        if has_music {
            self.voices.iter_mut().for_each(|voice| voice.alignment.end_line(continued));
        }
        if self.event_count() > limits::TUNE_EVENTS {
            self.refuse(
                place,
                format!("the tune has more than the limit of {} notes and signs", limits::TUNE_EVENTS),
                "divide it into several tunes",
            );
        }
    }

    pub fn read_music(&mut self, music: &str, start: Place, outermost: bool) {
        let (mut columns, mut warned) = (Columns::new(music, start), false);
        for token in tokens(Rule::music, music) {
            let span = token.as_span();
            let text = span.as_str();
            let place = columns.over(span.start()..span.end());
            let understood = match token.as_rule() {
                _ if self.refused => return,
                Rule::decoration | Rule::plus if !outermost => None,
                rule => self.read_token(rule, text, place),
            };
            // One warning a line is enough where a line of words was taken for music.
            if understood.is_none() && !std::mem::replace(&mut warned, true) {
                self.report.warn(
                    Code::StrayCharacter,
                    place,
                    format!("`{}` means nothing here and is ignored", excerpt(text)),
                    "remove it, or put text in quotes or after %",
                );
            }
        }
    }

    /// `None` for a token that makes no sense where it stands.
    fn read_token(&mut self, rule: Rule, text: &str, place: Place) -> Option<()> {
        match rule {
            Rule::notes => self.read_notes(text, place)?,
            Rule::gap => self.voices[self.current].beam &= self.group.chord.is_some() || self.group.grace.is_some(),
            Rule::bar => self.read_bar(text, place),
            Rule::quoted => self.read_quoted(text, place),
            Rule::tie => self.read_tie(text)?,
            Rule::tuplet => self.read_tuplet(text, place),
            Rule::slur_start => self.start_slur(text, place)?,
            Rule::slur_end => self.end_slur()?,
            Rule::broken => self.read_broken(text)?,
            Rule::rest | Rule::bars_rest => self.read_rest(text, place),
            Rule::grace_start => {
                self.close_groups(place);
                self.group.grace = Some(OpenGrace { slashed: text.len() > 1, ..OpenGrace::default() });
            }
            Rule::grace_end => self.close_grace(place)?,
            Rule::inline_field => self.field(char::from(text.as_bytes()[1]), text[3..text.len() - 1].trim(), place),
            Rule::ending => self.read_ending(text, place),
            Rule::chord_start => self.open_chord(place)?,
            Rule::bracket_end if self.group.chord.is_some() => self.close_chord(&text[1..], place),
            Rule::bracket_end => self.read_bar(&format!("|{text}"), place),
            Rule::symbol => self.read_symbol(text, place)?,
            Rule::decoration | Rule::plus => self.read_delimited(text, place),
            Rule::spacer => {
                let width = text[1..].parse::<f32>().map_or(1.5, |points| (points / 6.0).min(40.0));
                self.voice().add_spacer(Sp(width), place);
            }
            Rule::overlay => self.read_overlay(text, place),
            Rule::line_break => self.read_line_break(text, place),
            Rule::filler if text != "`" => {
                self.header.outdated(place, &format!("`{text}` in the music"), "remove it", self.report)
            }
            Rule::filler => {}
            _ => self.read_stray(text, place)?,
        }
        Some(())
    }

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

    fn read_notes(&mut self, run: &str, place: Place) -> Option<()> {
        let mut start = 0;
        for note in run.as_bytes().chunk_by(|before, byte| !byte.is_ascii_alphabetic() || b"^_=".contains(before)) {
            let own = Place { column: place.column + start as u32, length: note.len() as u32, ..place };
            self.read_note(&run[start..start + note.len()], own)?;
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
            let (length, pitch): (String, String) = text.chars().partition(|c| matches!(c, '/'..='9'));
            return self.read_note(&(pitch + &length), place);
        }
        let (length, head) =
            (self.length(written.length, place), self.voice().head(written.accidental, written.step, carry));
        match &mut self.group.chord {
            Some(chord) if chord.heads.len() >= limits::CHORD_HEADS => self.refuse(
                place,
                format!("a chord has more than the limit of {} notes", limits::CHORD_HEADS),
                "close it with ]",
            ),
            Some(chord) => {
                chord.length = if chord.heads.is_empty() { length } else { chord.length };
                chord.heads.push(head);
            }
            None => self.add_note(SmallVec::from_buf_and_len([head; 2], 1), length, place),
        }
        Some(())
    }

    fn add_note(&mut self, heads: SmallVec<[Head; 2]>, length: Length, place: Place) {
        if let Some(grace) = &mut self.group.grace {
            let length = grace.broken.take().map_or(length, |parts| (length.0 * parts, length.1 * 2));
            grace.notes.push((heads, length));
            return;
        }
        self.place_header_tempo();
        let voice = &mut self.voices[self.current];
        let written = voice.written(length);
        let mut note = voice.note(heads, written);
        if voice.resolve_ties(&mut note) {
            self.slur_count += 1;
            voice
                .last_event()
                .into_iter()
                .for_each(|event| event.marks_mut().slur_starts.push((self.slur_count, Curve::default())));
            voice.marks().slur_ends.push(self.slur_count);
            self.header.outdated(
                place,
                "a tie between different notes",
                "write a slur, (…), which is how it is drawn",
                self.report,
            );
        }
        self.check_value(note.value.duration(), written, place);
        let (main, index) = (self.main_voice(), self.voice().voice.events.len());
        self.voices[main].alignment.add_note(self.current, index);
        self.voice().add_timed(Kind::Note(note), written, place);
    }

    fn check_value(&mut self, drawn: Duration, written: Duration, place: Place) {
        if drawn != written {
            self.report.warn(
                Code::OddLength,
                place,
                format!("no single note is {written} long; it is drawn as {drawn}"),
                "write it as tied notes",
            );
        }
    }

    pub fn main_voice(&self) -> usize {
        self.voices[self.current].parent.unwrap_or(self.current)
    }

    fn read_rest(&mut self, text: &str, place: Place) {
        self.close_groups(place);
        self.place_header_tempo();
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

    fn read_tie(&mut self, text: &str) -> Option<()> {
        let heads = match (&mut self.group.chord, &self.group.grace) {
            (Some(chord), _) => std::slice::from_mut(chord.heads.last_mut()?),
            // The slur from grace notes to their note serves for a tie too.
            (None, Some(_)) => &mut [],
            (None, None) => {
                &mut self.voices[self.current].last_event()?.note_mut().map_or(&mut [][..], |note| &mut note.heads[..])
                    [..]
            }
        };
        heads.iter_mut().for_each(|head| head.tie = Some(curve(text)));
        Some(())
    }

    fn read_broken(&mut self, text: &str) -> Option<()> {
        let lengthen_first = text.starts_with('>');
        let Some(grace) = &mut self.group.grace else { return self.voice().break_rhythm(lengthen_first, text.len()) };
        let (first, second) = if lengthen_first { (3, 1) } else { (1, 3) };
        let (_, length) = grace.notes.last_mut().filter(|_| grace.broken.is_none())?;
        (*length, grace.broken) = ((length.0 * first, length.1 * 2), Some(second));
        Some(())
    }

    fn read_tuplet(&mut self, text: &str, place: Place) {
        let numbers: Vec<Option<u32>> =
            text[1..].split(':').map(|part| (!part.is_empty()).then(|| part.parse().unwrap_or(0))).collect();
        let number = |index: usize| numbers.get(index).copied().flatten();
        let (notes, voice) = (number(0).unwrap_or(0), &mut self.voices[self.current]);
        let usual = match notes {
            3 | 6 => 2,
            2 | 4 | 8 => 3,
            _ => 2 + u32::from(voice.meter.is_compound()),
        };
        let tuplet = OpenTuplet { left: number(2).unwrap_or(notes), notes, in_time_of: number(1).unwrap_or(usual) };
        if ![tuplet.left, notes, tuplet.in_time_of].iter().all(|number| (1..=limits::RATIO).contains(number))
            || voice.tuplets.len() >= 4
        {
            let remedy = format!("use numbers from 1 to {}, and nest at most four", limits::RATIO);
            return self.report.warn(
                Code::BadLength,
                place,
                format!("the tuplet `{}` is ignored", excerpt(text)),
                remedy,
            );
        }
        // Grace notes take no time, so a tuplet among them changes nothing.
        if self.group.grace.is_none() {
            voice.tuplets.push(tuplet);
            voice.tuplet_bracket = true;
            voice.marks().tuplets.push(Tuplet { number: notes, count: tuplet.left });
        }
    }

    fn start_slur(&mut self, text: &str, place: Place) -> Option<()> {
        let (id, voice) = (self.slur_count + 1, &mut self.voices[self.current]);
        (voice.slurs.len() < limits::MARKS).then_some(())?;
        self.slur_count = id;
        voice.slurs.push((id, place));
        voice.marks().slur_starts.push((id, curve(text)));
        if let Some(grace) = &mut self.group.grace {
            grace.slur = Some(id);
        }
        Some(())
    }

    fn end_slur(&mut self) -> Option<()> {
        match (&mut self.group.chord, &mut self.group.grace) {
            (_, Some(OpenGrace { slur: slur @ Some(_), .. })) => {
                let (id, voice) = (slur.take(), &mut self.voices[self.current]);
                voice.slurs.retain(|open| Some(open.0) != id);
                voice.marks().slur_starts.retain(|start| Some(start.0) != id);
            }
            (Some(chord), None) => chord.slur_ends += 1,
            _ => self.voice().end_slur().or_else(|| self.voice().close_idle_bracket())?,
        }
        Some(())
    }

    fn open_chord(&mut self, place: Place) -> Option<()> {
        self.group
            .chord
            .is_none()
            .then(|| self.group.chord = Some(OpenChord { heads: SmallVec::new(), length: (1, 1), slur_ends: 0, place }))
    }

    fn close_chord(&mut self, length: &str, place: Place) {
        let Some(chord) = self.group.chord.take().filter(|chord| !chord.heads.is_empty()) else { return };
        let outer = self.length(length, place);
        self.add_note(chord.heads, (chord.length.0 * outer.0, chord.length.1 * outer.1), chord.place);
        (0..chord.slur_ends).for_each(|_| _ = self.voice().end_slur());
    }

    fn close_grace(&mut self, place: Place) -> Option<()> {
        self.close_chord("", place);
        let open = self.group.grace.take()?;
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
            voice.note(heads, unit.scaled(numerator, denominator).min(Duration::new(1, 2)))
        };
        let mut notes: Vec<Note> = open.notes.into_iter().map(note).collect();
        if !notes.is_empty() {
            let grace = voice.marks().grace.get_or_insert_default();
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
        if self.group.chord.as_ref().is_some_and(|chord| !chord.heads.is_empty()) {
            self.report.warn(Code::UnclosedGroup, place, "a chord is not closed; it ends here", "add its ]");
        }
        self.close_chord("", place);
        if self.close_grace(place).is_some() {
            self.report.warn(Code::UnclosedGroup, place, "grace notes are not closed; they end here", "add their }");
        }
    }
}
