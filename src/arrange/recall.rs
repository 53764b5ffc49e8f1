//! `{chorus}`: a cue, or the last chorus written out again.

use crate::diagnostic::{Code, Place, Report};
use crate::limits;
use crate::song::{Item, Section, SectionKind, Song, Text, weight};
use crate::style::{Recall, Style};

pub fn resolve(song: &mut Song, language: &str, style: &Style, report: &mut Report) {
    let mut resolver = Resolver {
        word: style.label(language, "chorus"),
        style,
        report,
        transpositions: Vec::new(),
        key: song.meta.get("key").map(String::from),
        last: None,
        copied: 0,
    };
    let mut is_recalled = false;
    crate::song::walk(&song.items, &mut |item| is_recalled |= matches!(item, Item::Recall(..)));
    if is_recalled {
        resolver.visit(&mut song.items);
    }
    if resolver.copied > limits::EXPANSION_BYTES {
        let message = format!(
            "writing out every {{chorus}} would add over {} MB; the later ones are cues",
            limits::EXPANSION_BYTES >> 20
        );
        report.warn(Code::OverLimit, song.place, message, "recall the chorus less often");
    }
}

/// The song's own transposition and its stated key, which together say what key a passage is in.
#[derive(Clone, PartialEq)]
struct Pitch {
    semitones: i32,
    key: Option<String>,
}

struct Chorus {
    section: Section,
    weight: usize,
    typed_at: Pitch,
    last_printed_at: Pitch,
}

struct Resolver<'a> {
    word: &'a str,
    style: &'a Style,
    report: &'a mut Report,
    transpositions: Vec<i32>,
    key: Option<String>,
    last: Option<Chorus>,
    copied: usize,
}

impl Resolver<'_> {
    fn pitch(&self) -> Pitch {
        Pitch { semitones: self.transpositions.last().unwrap_or(&0).rem_euclid(12), key: self.key.clone() }
    }

    fn visit(&mut self, items: &mut [Item]) {
        for item in items {
            match item {
                Item::Transpose(Some(transposition)) => self.transpositions.push(transposition.semitones),
                Item::Transpose(None) => _ = self.transpositions.pop(),
                Item::Facts(facts) => self.key = facts.get("key").map(String::from).or(self.key.take()),
                Item::Section(section) => {
                    let pitch = self.pitch();
                    self.visit(&mut section.items);
                    if section.kind == SectionKind::Chorus && !section.items.is_empty() {
                        let weight = weight(&section.items);
                        let section = section.clone();
                        self.last = Some(Chorus { section, weight, typed_at: pitch.clone(), last_printed_at: pitch });
                    }
                }
                Item::Recall(label, place) => *item = self.recall(label.take(), *place),
                _ => {}
            }
        }
    }

    /// In a new key the chorus is written out, as the chords further up no longer serve.
    fn recall(&mut self, label: Option<Text>, place: Place) -> Item {
        let pitch = self.pitch();
        let Some(chorus) = &mut self.last else {
            self.report.warn(
                Code::NothingToRecall,
                place,
                "there is no chorus before this to recall; only its cue is printed",
                "put the chorus between {start_of_chorus} and {end_of_chorus}",
            );
            return Item::Cue(SectionKind::Chorus, label.unwrap_or_else(|| self.word.into()));
        };
        let is_in_new_key = pitch != chorus.last_printed_at && !self.style.arrange.lyrics_only;
        let is_wanted = self.style.chorus.recall == Recall::Full || is_in_new_key;
        self.copied += if is_wanted { chorus.weight } else { 0 };
        if !is_wanted || self.copied > limits::EXPANSION_BYTES {
            return Item::Cue(SectionKind::Chorus, label.unwrap_or_else(|| self.word.into()));
        }
        // A `{transpose}` moves the copy by itself; a `{key}` alone does not.
        let is_restated = pitch.semitones == chorus.typed_at.semitones && pitch.key != chorus.typed_at.key;
        chorus.last_printed_at = pitch;
        Item::Section(Section {
            label: label.or(chorus.section.label.clone()).or(is_in_new_key.then(|| self.word.into())),
            recalled_from: chorus.typed_at.key.clone().filter(|_| is_restated),
            ..chorus.section.clone()
        })
    }
}
