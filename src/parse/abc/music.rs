//! A line of music: tokens to events.

use super::macros;
use super::open::OpenGrace;
use super::syntax::{Rule, tokens};
use super::tune::Tune;
use super::voice::OpenTuplet;
use crate::diagnostic::{Code, Place, excerpt};
use crate::limits;
use crate::parse::Columns;
use crate::song::decoration;
use crate::song::score::*;
use crate::units::Sp;

fn curve(token: &str) -> Curve {
    let side = [('\'', Direction::Up), (',', Direction::Down)].into_iter().find(|(mark, _)| token.ends_with(*mark));
    Curve { dotted: token.starts_with('.'), side: side.map(|(_, side)| side), was_tie: false }
}

impl Tune<'_> {
    pub fn music_line(&mut self, line: &str, place: Place) {
        self.begin_music(place);
        let expanded;
        let mut line = line;
        if self.context.style.source.expand_macros && !self.header.macros.is_empty() {
            let Some(text) = macros::expand(line, &self.header.macros, &mut self.header.macro_budget) else {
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
        let mut changed_staff = false;
        for token in tokens(Rule::music, music) {
            let span = token.as_span();
            let text = span.as_str();
            let place = columns.over(span.start()..span.end());
            let understood = match token.as_rule() {
                _ if self.refused => return,
                // Converters write a space after this field even within a beam.
                Rule::gap if changed_staff => Some(()),
                Rule::decoration | Rule::plus if !outermost => None,
                rule => self.read_token(rule, text, place),
            };
            changed_staff = text.starts_with("[I:staff ");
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
            Rule::notes if text.ends_with(' ') => {
                self.read_notes(text.trim_ascii_end(), place)?;
                self.read_gap();
            }
            Rule::notes => self.read_notes(text, place)?,
            Rule::gap => self.read_gap(),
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
                self.open.grace = Some(OpenGrace { slashed: text.len() > 1, ..OpenGrace::default() });
            }
            Rule::grace_end => self.close_grace(place)?,
            Rule::inline_field => self.field(char::from(text.as_bytes()[1]), text[3..text.len() - 1].trim(), place),
            Rule::ending => self.read_ending(text, place),
            Rule::chord_start => self.open_chord(place)?,
            Rule::bracket_end if self.open.chord.is_some() => self.close_chord(&text[1..], place),
            Rule::bracket_end => self.read_bar(&format!("|{text}"), place),
            Rule::symbol => self.read_symbol(text, place)?,
            Rule::decoration | Rule::plus => self.read_delimited(text, place),
            Rule::spacer => {
                let width = text[1..].parse::<f32>().map_or(1.5, |points| (points / 6.0).min(40.0));
                self.voice().add_spacer(Sp(width), place);
            }
            Rule::simile => self.read_simile(text, place)?,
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

    fn read_gap(&mut self) {
        self.voices[self.current].beam &= self.open.chord.is_some() || self.open.grace.is_some();
    }

    fn read_tie(&mut self, text: &str) -> Option<()> {
        let heads = match (&mut self.open.chord, &self.open.grace) {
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
        let Some(grace) = &mut self.open.grace else { return self.voice().break_rhythm(lengthen_first, text.len()) };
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
        if self.open.grace.is_none() {
            voice.tuplets.push(tuplet);
            voice.tuplet_bracket = true;
            let look = voice.manner.tuplets;
            voice.marks().tuplets.push(Tuplet {
                number: notes,
                count: tuplet.left,
                in_time_of: tuplet.in_time_of,
                look,
            });
        }
    }

    fn start_slur(&mut self, text: &str, place: Place) -> Option<()> {
        let (id, voice) = (self.open.slur_count + 1, &mut self.voices[self.current]);
        (voice.slurs.len() < limits::MARKS).then_some(())?;
        self.open.slur_count = id;
        voice.slurs.push((id, place));
        voice.marks().slur_starts.push((id, curve(text)));
        if let Some(grace) = &mut self.open.grace {
            grace.slur = Some(id);
        }
        Some(())
    }

    fn end_slur(&mut self) -> Option<()> {
        match (&mut self.open.chord, &mut self.open.grace) {
            (_, Some(OpenGrace { slur: slur @ Some(_), .. })) => {
                let (id, voice) = (slur.take(), &mut self.voices[self.current]);
                voice.slurs.retain(|open| Some(open.0) != id);
                voice.marks().slur_starts.retain(|start| Some(start.0) != id);
            }
            (Some(chord), None) => chord.slur_ends += 1,
            _ => {
                self.open.slur_count += 1;
                let id = self.open.slur_count;
                let voice = self.voice();
                voice.end_slur().or_else(|| voice.close_idle_bracket()).or_else(|| voice.end_half_slur(id))?
            }
        }
        Some(())
    }

    /// `!name!` or `+name+`; in old files also `+CEG+` for a chord, or notes between two line breaks.
    pub fn read_delimited(&mut self, token: &str, place: Place) {
        let is_plus = token.starts_with('+');
        let (name, length) = token[1..].split_once(&token[..1]).unwrap_or_default();
        if is_plus && !self.header.plus_decorations {
            self.header.outdated(place, "+…+", "write !name! for a decoration and […] for a chord", self.report);
        }
        let is_music = |signs: &str| {
            name.contains(char::is_alphabetic)
                && name.chars().all(|c| matches!(c, 'A'..='G' | 'a'..='g' | '0'..='9') || signs.contains(c))
        };
        match decoration::named(name) {
            Some(decoration) => self.decorate(decoration, place),
            None if self.header.is_undrawn(name) => {}
            None if is_plus && is_music("^_=,'/- ") => self.read_music(&format!("[{name}]{length}"), place, false),
            None if !is_plus && (self.header.breaks_at_bang || is_music("^_=,'/-<>()~z")) => {
                self.read_line_break("!", place);
                self.read_music(name, place, false);
                self.break_line(place);
            }
            None => self.header.unknown_decoration(name, place, self.report),
        }
    }
}
