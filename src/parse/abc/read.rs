//! Goes through the lines of one tune.

use std::sync::Arc;

use super::effects::Insert;
use super::header::Header;
use super::lines::{Content, Line, looks_like_music, looks_like_prose};
use super::text::decode;
use super::tune::Tune;
use super::{assemble, hymn};
use crate::compact::compact;
use crate::diagnostic::{Code, Diagnostic, Place, Report};
use crate::parse::Context;
use crate::song::{Item, Prose, Song, Text};
use crate::style::{Align, Role};
use crate::theory::notation::Notation;

/// About as many as most tunes have, so that their list is allocated once.
fn expected_events(lines: &[Line]) -> usize {
    let length = |line: &Line| if let Content::Other(music) = line.content { music.len() * 2 / 3 } else { 0 };
    lines.iter().map(length).sum::<usize>().min(1000)
}

#[derive(Clone)]
pub struct Read {
    pub song: Song,
    /// How many it has.
    pub events: usize,
    pub problems: Vec<Diagnostic>,
}

pub fn read(lines: &[Line], header: Header, context: Context, file: &Arc<str>) -> Read {
    let mut report = Report::new(file);
    let inherited = header.fields.len();
    let mut tune = Tune::new(header, lines[0].place, context, &mut report);
    if !lines[0].is_field('X') {
        tune.header.outdated(lines[0].place, "a tune without X:", "start it with X:1", tune.report);
    }
    for (index, line) in lines.iter().enumerate() {
        match &line.content {
            _ if tune.refused => break,
            Content::Field(letter, value) => tune.field(*letter, value, line.place),
            Content::Other(text)
                if !tune.is_in_body()
                    && !looks_like_music(text)
                    && lines[index..].iter().take(500).any(|line| line.is_field('K')) =>
            {
                tune.header_text(text, line.place)
            }
            Content::Other(text) if looks_like_prose(text, |letter| tune.header.symbol(letter).is_some()) => {
                tune.prose(text, line.place)
            }
            Content::Other(music) => {
                if !tune.has_started() {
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
    let (song, events) = tune.finish(inherited, lines[lines.len() - 1].place);
    Read { song, events, problems: report.found }
}

impl Tune<'_> {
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

    fn prose(&mut self, text: &str, place: Place) {
        let remedy = "put %%text before it to print it, or % to hide it";
        self.report.warn(Code::TextInTune, place, "this line is words, not music; it is printed as text", remedy);
        let prose = Prose::new(vec![decode(text.trim())], Role::Text, Align::Left);
        self.cut(Insert::Item(Item::Prose(Prose { first_line: Some(place.line), ..prose })));
    }

    fn finish(mut self, inherited: usize, place: Place) -> (Song, usize) {
        let count = self.event_count();
        // A tune's own field replaces the file header's of that name.
        let (general, own) = self.header.fields.split_at(inherited);
        for (name, value) in general.iter().filter(|(name, _)| own.iter().all(|field| field.0 != *name)).chain(own) {
            self.song.meta.add(name, Text::clone(value));
        }
        hymn::part_copyright(&mut self.song.meta);
        if let Some(key) = self
            .voices
            .iter()
            .find(|builder| !builder.voice.events.is_empty())
            .unwrap_or(&self.prepared.template)
            .voice
            .key
            .key
        {
            self.song.meta.add("key", key.name(Notation::English));
        }
        self.voices.iter_mut().for_each(|voice| voice.finish(place, self.report));
        if !self.refused {
            self.song.items =
                assemble::items(self.voices, self.around.cuts, self.around.verses, &self.header, self.report);
        }
        for score in self.song.scores_mut() {
            compact(&mut score.staves);
            compact(&mut score.voices);
            for voice in &mut score.voices {
                compact(&mut voice.events);
                let marks = voice.events.iter_mut().filter_map(|event| event.marks.as_mut());
                marks.filter_map(|marks| marks.grace.as_mut()).for_each(|grace| compact(&mut grace.notes));
            }
        }
        compact(&mut self.song.items);
        compact(&mut self.song.meta.titles);
        compact(&mut self.song.meta.fields);
        (self.song, count)
    }
}
