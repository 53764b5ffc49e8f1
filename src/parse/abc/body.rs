//! The fields and directives of a tune, which may also stand within its music.

use std::sync::Arc;

use super::assemble::Cut;
use super::effects::{Effect, Insert};
use super::fields::Properties;
use super::manner::Habit;
use super::text::decode;
use super::tune::Tune;
use super::{fields, header};
use crate::diagnostic::{Code, Place};
use crate::song::score::Signature;
use crate::song::{Item, Prose, Text};
use crate::style::{Align, Change, Edit, Role, Setting, TextSetting};
use crate::theory::duration::Duration;

impl Tune<'_> {
    pub fn field(&mut self, letter: char, value: &str, place: Place) {
        match letter {
            'K' => self.key(value, place),
            'V' if self.is_in_body() => {
                self.begin_music(place);
                self.select_voice(value, place);
            }
            'V' => self.prepared.declared.push((value.into(), place)),
            'T' if !self.has_started() => self.song.meta.add_title(decode(value), place),
            'T' => {
                self.cut(Insert::Item(Item::Prose(Prose::new(vec![decode(value)], Role::TuneSubtitle, Align::Centre))))
            }
            'W' => self.around.verses.push(decode(value)),
            'w' | 's' if self.has_started() => self.align(letter, value, place),
            'w' => {
                self.report.warn(
                    Code::TooManySyllables,
                    place,
                    "there are no notes yet for this w: line; it is printed under the tune",
                    "put it under its line of music",
                );
                self.around.verses.push(decode(value));
            }
            'I' => {
                let effects = self.header.directive(value, place, self.context, self.report);
                self.take_effects(effects);
            }
            'P' if self.is_in_body() => {
                self.ensure_voices(place);
                let earlier = self.voice().marks().part.take();
                self.voice().marks().part = Some(Box::new(Text::join(
                    earlier.as_deref().filter(|part| part.plain.len() < 200).into_iter().chain([&decode(value)]),
                    " ",
                )));
            }
            'M' | 'L' | 'Q' if self.is_in_body() => self.timing(letter, value, place),
            _ => self.header.field(letter, value, place, self.report),
        }
    }

    fn timing(&mut self, letter: char, value: &str, place: Place) {
        match letter {
            'Q' if self.has_started() => self.set_tempo(value, place),
            'Q' => self.header.tempo = Some((value.into(), place)),
            'M' => fields::meter(value, place, self.report)
                .into_iter()
                .for_each(|meter| self.change(|voice| voice.set_meter(meter.clone(), place))),
            _ => header::unit(value, place, self.report)
                .into_iter()
                .for_each(|unit| self.change(|voice| voice.unit = unit)),
        }
    }

    fn key(&mut self, value: &str, place: Place) {
        self.begin_body(place);
        let current: &Signature =
            if self.has_started() { &self.voices[self.current].signature } else { &self.prepared.template.signature };
        let (signature, properties) = fields::key(value, current, place, self.report);
        self.change(|voice| {
            voice.apply(&properties, place);
            if let Some(signature) = &signature {
                voice.set_key(Signature { shift: voice.signature.shift, ..signature.clone() }, place);
            }
        });
    }

    fn now(&self) -> Duration {
        self.voices.get(self.current).map_or(Duration::ZERO, |voice| voice.time)
    }

    pub fn cut(&mut self, insert: Insert) {
        self.around.cuts.push(Cut { time: self.now(), insert: Some(insert), plan: None });
    }

    pub fn take_effects(&mut self, effects: Vec<Effect>) {
        for effect in effects {
            let has_music = self.voices.iter().any(|voice| voice.time > Duration::ZERO);
            match effect {
                Effect::Change(change) if !has_music && self.around.cuts.is_empty() => self.song.settings.push(change),
                Effect::Change(change) => self.change_style(change),
                Effect::Insert(insert) => self.cut(insert),
                Effect::Staves(plan) if !has_music => self.header.plan = Some(plan),
                Effect::Staves(plan) => {
                    let time = self.voices.iter().map(|voice| voice.time).max().unwrap_or_default();
                    self.voices.iter_mut().for_each(|voice| voice.time = time);
                    self.around.cuts.push(Cut { time, insert: None, plan: Some(plan) });
                }
                Effect::BarNumber(number) if self.is_in_body() => self.change(|voice| voice.set_bar_number(number)),
                Effect::BarNumber(number) => self.header.first_bar = number,
                Effect::Habit(habit @ Habit::Tuplets(_)) => {
                    for voice in self.voices.iter_mut().chain([&mut self.prepared.template]) {
                        voice.manner.take(habit);
                    }
                }
                Effect::Habit(habit) => self.change(|voice| voice.manner.take(habit)),
                Effect::Repeat(repeat) => self.change(|voice| voice.repeats.push((voice.voice.events.len(), repeat))),
                Effect::StaffBreak(width, place) => self.change(|voice| voice.break_staff(width, place)),
                Effect::Properties(text, place) => {
                    let properties = Properties::of_voice(&text, place, self.report);
                    self.change(|voice| voice.apply(&properties, place));
                }
            }
        }
    }

    fn change_style(&mut self, change: Change) {
        let (look, setting) = match &change.edit {
            Edit::Set(Setting::Text(Role::Syllable, setting)) => (&mut self.looks.syllable, setting),
            Edit::Set(Setting::Text(Role::StaffChord, setting)) => (&mut self.looks.chord, setting),
            Edit::Set(Setting::Text(Role::StaffText, setting)) => (&mut self.looks.annotation, setting),
            _ => return self.cut(Insert::Item(Item::Style(change.within_song()))),
        };
        if self.context.style.yields(&change.key()) {
            let look = Arc::make_mut(look.get_or_insert_default());
            match setting {
                TextSetting::Font(font) => look.font = font.as_deref().map(String::from),
                TextSetting::Size(size) => look.size = size.as_ref().and_then(|size| size.exact().copied()),
                TextSetting::Colour(colour) => look.colour = *colour,
            }
        }
    }
}
