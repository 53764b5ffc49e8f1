//! One tune: its header, and the fields and directives in its body.

use std::sync::Arc;

use super::assemble::{self, Cut};
use super::directives::{Effect, Piece};
use super::fields::{self, Properties};
use super::header::{self, Header};
use super::lines::{Content, Line, looks_like_music};
use super::music::Group;
use super::text::decode;
use super::voice::Builder;
use crate::diagnostic::{Code, Place, Report};
use crate::limits;
use crate::parse::Context;
use crate::song::score::Signature;
use crate::song::{Item, Look, Prose, Song, Text};
use crate::style::{Align, Change, Edit, Role, Setting, TextSetting};
use crate::theory::duration::Duration;
use crate::theory::notation::Notation;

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
    /// What a voice starts as.
    template: Builder,
    /// `V:` fields before the music, which wait for the key.
    declared: Vec<(String, Place)>,
    in_body: bool,
    /// Whether music or a `V:` in the body has come; until then, fields hold for all voices.
    started: bool,
    pub cuts: Vec<Cut>,
    pub verses: Vec<Text>,
    /// The chord or grace notes that are open.
    pub group: Group,
    pub slur_count: u32,
    pub overlay_start: Option<Duration>,
    pub looks: Looks,
    pub macro_budget: usize,
    /// A limit was passed, so that nothing more is read.
    pub refused: bool,
}

/// About as many as most tunes have, so that their list is allocated once.
fn expected_events(lines: &[Line]) -> usize {
    let length = |line: &Line| if let Content::Other(music) = line.content { music.len() * 2 / 3 } else { 0 };
    lines.iter().map(length).sum::<usize>().min(1000)
}

/// The song, and how many events it has.
pub fn read(lines: &[Line], header: Header, context: Context, report: &mut Report) -> (Song, usize) {
    let song = Song { is_tune: true, place: lines[0].place, settings: header.settings.clone(), ..Song::default() };
    let inherited = header.fields.len();
    let mut tune = Tune {
        context,
        report,
        header,
        song,
        voices: Vec::new(),
        current: 0,
        template: Builder::default(),
        declared: Vec::new(),
        in_body: false,
        started: false,
        cuts: Vec::new(),
        verses: Vec::new(),
        group: Group::default(),
        slur_count: 0,
        overlay_start: None,
        looks: Default::default(),
        macro_budget: limits::EXPANSION_BYTES,
        refused: false,
    };
    if !lines[0].is_field('X') {
        tune.header.outdated(lines[0].place, "a tune without X:", "start it with X:1", tune.report);
    }
    for (index, line) in lines.iter().enumerate() {
        match &line.content {
            _ if tune.refused => break,
            Content::Field(letter, value) => tune.field(*letter, value, line.place),
            Content::Other(text)
                if !tune.in_body
                    && !looks_like_music(text)
                    && lines[index..].iter().take(500).any(|line| line.is_field('K')) =>
            {
                tune.header_text(text, line.place)
            }
            Content::Other(music) => {
                if !tune.started {
                    tune.begin_music(line.place);
                    tune.voice().voice.events.reserve(expected_events(&lines[index..]));
                }
                tune.music_line(music, line.place)
            }
            _ => {
                let effects = tune.header.read(line, context, tune.report);
                tune.take_effects(effects);
            }
        }
    }
    tune.finish(inherited, lines[lines.len() - 1].place)
}

impl Tune<'_> {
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

    /// A line in the header that is no field goes on with the one before, as `H:` once did.
    fn header_text(&mut self, text: &str, place: Place) {
        match self.header.fields.last_mut() {
            Some((name, value)) => {
                Arc::make_mut(value).append(&decode(&format!(" {}", text.trim())));
                if *name != "history" || self.header.strict {
                    self.report.warn(
                        Code::UnknownField,
                        place,
                        "this line of the header is no field; it is joined to the last text field",
                        "start it with +:",
                    );
                }
            }
            None => self.report.warn(
                Code::UnknownField,
                place,
                "this line of the header is no field and is not printed",
                "start it with N: or %",
            ),
        }
    }

    pub fn field(&mut self, letter: char, value: &str, place: Place) {
        match letter {
            'K' => self.key(value, place),
            'V' if self.in_body => {
                self.begin_music(place);
                self.select_voice(value, place);
            }
            'V' => self.declared.push((value.into(), place)),
            'T' if !self.started => self.song.meta.add_title(decode(value), place),
            'T' => {
                self.cut(Piece::Item(Item::Prose(Prose::new(vec![decode(value)], Role::TuneSubtitle, Align::Centre))))
            }
            'W' => self.verses.push(decode(value)),
            'w' | 's' if self.started => self.align(letter, value, place),
            'w' => {
                self.report.warn(
                    Code::TooManySyllables,
                    place,
                    "there are no notes yet for this w: line; it is printed under the tune",
                    "put it under its line of music",
                );
                self.verses.push(decode(value));
            }
            'I' => {
                let effects = self.header.directive(value, place, self.context, self.report);
                self.take_effects(effects);
            }
            'P' if self.in_body => {
                self.ensure_voices(place);
                let earlier = self.voice().marks().part.take();
                self.voice().marks().part = Some(Box::new(Text::join(
                    earlier.as_deref().filter(|part| part.plain.len() < 200).into_iter().chain([&decode(value)]),
                    " ",
                )));
            }
            'M' | 'L' | 'Q' if self.in_body => self.timing(letter, value, place),
            _ => self.header.field(letter, value, place, self.report),
        }
    }

    /// Changes the current voice, or before any music all of them.
    fn change(&mut self, change: impl Fn(&mut Builder)) {
        match self.started {
            true => change(self.voice()),
            false => self.voices.iter_mut().chain([&mut self.template]).for_each(change),
        }
    }

    fn timing(&mut self, letter: char, value: &str, place: Place) {
        match letter {
            'Q' if self.started => self.set_tempo(value, place),
            'Q' => self.header.tempo = Some((value.into(), place)),
            'M' => fields::meter(value, place, self.report)
                .into_iter()
                .for_each(|meter| self.change(|voice| voice.set_meter(meter.clone(), place))),
            _ => header::unit(value, place, self.report)
                .into_iter()
                .for_each(|unit| self.change(|voice| voice.unit = unit)),
        }
    }

    fn set_tempo(&mut self, value: &str, place: Place) {
        let (tempo, outdated) = fields::tempo(value, self.voice().unit);
        if outdated {
            self.header.outdated(place, "this form of Q:", "write it like Q:1/4=120", self.report);
        }
        self.voice().marks().tempo = Some(Box::new(tempo));
    }

    fn key(&mut self, value: &str, place: Place) {
        self.begin_body(place);
        let current: &Signature =
            if self.started { &self.voices[self.current].signature } else { &self.template.signature };
        let (signature, properties) = fields::key(value, current, place, self.report);
        self.change(|voice| {
            voice.apply(&properties, place);
            signature.iter().for_each(|signature| voice.set_key(signature.clone(), place));
        });
    }

    fn begin_body(&mut self, place: Place) {
        if !std::mem::replace(&mut self.in_body, true) {
            (self.template.unit, self.template.bar_number) = (self.header.default_unit(), self.header.first_bar);
            self.template.set_meter(self.header.meter.clone(), place);
        }
    }

    fn ensure_voices(&mut self, place: Place) {
        if self.voices.is_empty() {
            std::mem::take(&mut self.declared).iter().for_each(|(value, place)| self.select_voice(value, *place));
            let first = self.header.plan.as_ref().and_then(|plan| plan.ids.first().cloned());
            self.voices.is_empty().then(|| self.select_voice(first.as_deref().unwrap_or("1"), place));
            self.current = 0;
        }
    }

    pub fn begin_music(&mut self, place: Place) {
        if !self.started {
            if !self.in_body && self.song.meta.titles.len() + self.header.fields.len() > 1 {
                self.report.warn(
                    Code::NoKeyField,
                    place,
                    "the tune has no K: field; it is printed without a key signature",
                    "end the header with a line such as K:G",
                );
            }
            self.begin_body(place);
            self.ensure_voices(place);
            self.started = true;
        }
    }

    /// The header's tempo goes to the first voice that has music.
    pub fn place_header_tempo(&mut self) {
        if let Some((tempo, place)) = self.header.tempo.take() {
            self.set_tempo(&tempo, place);
        }
    }

    fn select_voice(&mut self, value: &str, place: Place) {
        let (id, properties) = value.split_once(char::is_whitespace).unwrap_or((value, ""));
        let waiting = self.voices.get_mut(self.current).and_then(|voice| voice.pending.as_mut()?.part.take());
        self.current = match self.voices.iter().position(|builder| builder.voice.id == id && builder.parent.is_none()) {
            Some(known) => known,
            None => {
                let mut builder = self.template.clone();
                builder.voice.id = id.into();
                builder.time = self.cuts.iter().rfind(|cut| cut.plan.is_some()).map_or(Duration::ZERO, |cut| cut.time);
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

    fn now(&self) -> Duration {
        self.voices.get(self.current).map_or(Duration::ZERO, |voice| voice.time)
    }

    fn cut(&mut self, piece: Piece) {
        self.cuts.push(Cut { time: self.now(), piece: Some(piece), plan: None });
    }

    fn take_effects(&mut self, effects: Vec<Effect>) {
        for effect in effects {
            let has_music = self.voices.iter().any(|voice| voice.time > Duration::ZERO);
            match effect {
                Effect::Change(change) if !has_music && self.cuts.is_empty() => self.song.settings.push(change),
                Effect::Change(change) => self.change_style(change),
                Effect::Piece(piece) => self.cut(piece),
                Effect::Staves(plan) if !has_music => self.header.plan = Some(plan),
                Effect::Staves(plan) => {
                    let time = self.voices.iter().map(|voice| voice.time).max().unwrap_or_default();
                    self.voices.iter_mut().for_each(|voice| voice.time = time);
                    self.cuts.push(Cut { time, piece: None, plan: Some(plan) });
                }
                Effect::BarNumber(number) if self.in_body => self.change(|voice| voice.set_bar_number(number)),
                Effect::BarNumber(number) => self.header.first_bar = number,
            }
        }
    }

    fn change_style(&mut self, change: Change) {
        let (look, setting) = match &change.edit {
            Edit::Set(Setting::Text(Role::Syllable, setting)) => (&mut self.looks.syllable, setting),
            Edit::Set(Setting::Text(Role::StaffChord, setting)) => (&mut self.looks.chord, setting),
            Edit::Set(Setting::Text(Role::StaffText, setting)) => (&mut self.looks.annotation, setting),
            _ => return self.cut(Piece::Item(Item::Style(change.within_song()))),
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

    fn finish(mut self, inherited: usize, place: Place) -> (Song, usize) {
        let count = self.event_count();
        // A tune's own field replaces the file header's of that name.
        let (general, own) = self.header.fields.split_at(inherited);
        for (name, value) in general.iter().filter(|(name, _)| own.iter().all(|field| field.0 != *name)).chain(own) {
            self.song.meta.add(name, Text::clone(value));
        }
        if let Some(key) =
            self.voices.iter().find(|builder| !builder.voice.events.is_empty()).unwrap_or(&self.template).voice.key.key
        {
            self.song.meta.add("key", key.name(Notation::English));
        }
        self.voices.iter_mut().for_each(|voice| voice.finish(place, self.report));
        if !self.refused {
            self.song.items = assemble::items(self.voices, self.cuts, self.verses, &self.header, self.report);
        }
        (self.song, count)
    }
}
