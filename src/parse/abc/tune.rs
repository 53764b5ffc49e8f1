//! A tune as it is read, and its voices.

use std::sync::Arc;

use super::assemble::Cut;
use super::fields::{self, Properties};
use super::header::Header;
use super::open::Open;
use super::voice::Builder;
use crate::diagnostic::{Code, Place, Report};
use crate::limits;
use crate::parse::Context;
use crate::song::{Form, Look, Song, Text};
use crate::theory::duration::Duration;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Stage {
    Header,
    /// After `K:`. Fields still hold for all voices.
    Body,
    /// Music or a `V:` has come.
    Music,
}

/// What is known of the voices before their music.
#[derive(Default)]
pub struct Prepared {
    /// What a voice starts as.
    pub template: Builder,
    /// `V:` fields of the header, which wait for the key.
    pub declared: Vec<(String, Place)>,
}

/// What stands between the music and under it.
#[derive(Default)]
pub struct Around {
    pub cuts: Vec<Cut>,
    pub verses: Vec<Text>,
}

/// Fonts changed in the body. They go with each text, as voices may be far apart in the file.
#[derive(Default)]
pub struct Looks {
    pub syllable: Option<Arc<Look>>,
    pub chord: Option<Arc<Look>>,
    pub annotation: Option<Arc<Look>>,
}

pub struct Tune<'a> {
    pub context: Context<'a>,
    pub report: &'a mut Report,
    pub header: Header,
    pub song: Song,
    pub voices: Vec<Builder>,
    pub current: usize,
    pub prepared: Prepared,
    pub stage: Stage,
    pub around: Around,
    pub open: Open,
    pub looks: Looks,
    /// A limit was passed, so that nothing more is read.
    pub refused: bool,
}

impl<'a> Tune<'a> {
    pub fn new(header: Header, place: Place, context: Context<'a>, report: &'a mut Report) -> Tune<'a> {
        let mut prepared = Prepared::default();
        prepared.template.manner = header.manner.clone();
        Tune {
            song: Song { form: Form::Tune, place, settings: header.settings.clone(), ..Song::default() },
            context,
            report,
            header,
            voices: Vec::new(),
            current: 0,
            prepared,
            stage: Stage::Header,
            around: Around::default(),
            open: Open::default(),
            looks: Looks::default(),
            refused: false,
        }
    }

    pub fn is_in_body(&self) -> bool {
        self.stage >= Stage::Body
    }

    pub fn has_started(&self) -> bool {
        self.stage == Stage::Music
    }

    pub fn voice(&mut self) -> &mut Builder {
        &mut self.voices[self.current]
    }

    pub fn refuse(&mut self, place: Place, message: String, remedy: &str) {
        if !std::mem::replace(&mut self.refused, true) {
            self.report.error(Code::OverLimit, place, message, remedy);
        }
    }

    pub fn event_count(&self) -> usize {
        self.voices.iter().map(|builder| builder.voice.events.len()).sum()
    }

    /// Changes the current voice, or before any music all of them.
    pub fn change(&mut self, change: impl Fn(&mut Builder)) {
        match self.has_started() {
            true => change(self.voice()),
            false => self.voices.iter_mut().chain([&mut self.prepared.template]).for_each(change),
        }
    }

    pub fn set_tempo(&mut self, value: &str, place: Place) {
        let (tempo, outdated) = fields::tempo(value, self.voice().unit);
        if outdated {
            self.header.outdated(place, "this form of Q:", "write it like Q:1/4=120", self.report);
        }
        self.voice().marks().tempo = Some(Box::new(tempo));
    }

    pub fn begin_body(&mut self, place: Place) {
        if !self.is_in_body() {
            self.stage = Stage::Body;
            (self.prepared.template.unit, self.prepared.template.bar_number) =
                (self.header.default_unit(), self.header.first_bar);
            self.prepared.template.set_meter(self.header.meter.clone(), place);
        }
    }

    pub fn ensure_voices(&mut self, place: Place) {
        if self.voices.is_empty() {
            std::mem::take(&mut self.prepared.declared)
                .iter()
                .for_each(|(value, place)| self.select_voice(value, *place));
            let first = self.header.plan.as_ref().and_then(|plan| plan.ids.first().cloned());
            self.voices.is_empty().then(|| self.select_voice(first.as_deref().unwrap_or("1"), place));
            self.current = 0;
        }
    }

    pub fn begin_music(&mut self, place: Place) {
        if !self.has_started() {
            if !self.is_in_body() && self.song.meta.titles.len() + self.header.fields.len() > 1 {
                self.report.warn(
                    Code::NoKeyField,
                    place,
                    "the tune has no K: field; it is printed without a key signature",
                    "end the header with a line such as K:G",
                );
            }
            self.begin_body(place);
            self.ensure_voices(place);
            self.stage = Stage::Music;
        }
    }

    /// The header's tempo goes to the first voice that has music.
    pub fn place_header_tempo(&mut self) {
        if let Some((tempo, place)) = self.header.tempo.take() {
            self.set_tempo(&tempo, place);
        }
    }

    pub fn select_voice(&mut self, value: &str, place: Place) {
        let (id, properties) = value.split_once(char::is_whitespace).unwrap_or((value, ""));
        let waiting = self.voices.get_mut(self.current).and_then(|voice| voice.pending.as_mut()?.part.take());
        self.current = match self.voices.iter().position(|builder| builder.voice.id == id && builder.parent.is_none()) {
            Some(known) => known,
            None => {
                let mut builder = self.prepared.template.clone();
                builder.voice.id = id.into();
                builder.time =
                    self.around.cuts.iter().rfind(|cut| cut.plan.is_some()).map_or(Duration::ZERO, |cut| cut.time);
                self.add_voice(builder, place)
            }
        };
        if !properties.is_empty() {
            let properties = Properties::of_voice(properties, place, self.report);
            self.voice().apply(&properties, place);
        }
        // A `P:` line before `V:` belongs to the music that follows.
        if waiting.is_some() {
            self.voice().marks().part = waiting;
        }
    }

    pub fn add_voice(&mut self, builder: Builder, place: Place) -> usize {
        if self.voices.len() >= limits::VOICES {
            self.refuse(
                place,
                format!("the tune has more than the limit of {} voices", limits::VOICES),
                "divide it into several tunes",
            );
            return self.current;
        }
        self.voices.push(builder);
        self.voices.len() - 1
    }

    pub fn main_voice(&self) -> usize {
        self.voices[self.current].parent.unwrap_or(self.current)
    }
}
