//! `{chorus}`: a cue, or the last chorus written out again.

use crate::diagnostic::Report;
use crate::limits;
use crate::song::{Item, Section, SectionKind, Song, weight};
use crate::style::{Recall, Style};

pub fn resolve(song: &mut Song, language: &str, style: &Style, report: &mut Report) {
    let mut resolver = Resolver {
        word: style.label(language, "chorus"),
        in_full: style.chorus.recall == Recall::Full,
        last: None,
        copied: 0,
    };
    resolver.visit(&mut song.items);
    if resolver.copied > limits::EXPANSION_BYTES {
        let message = format!(
            "writing out every {{chorus}} would add over {} MB; the later ones are cues",
            limits::EXPANSION_BYTES >> 20
        );
        report.warn(song.place, message, "recall the chorus less often");
    }
}

struct Resolver<'a> {
    word: &'a str,
    in_full: bool,
    last: Option<(Section, usize)>,
    copied: usize,
}

impl Resolver<'_> {
    fn visit(&mut self, items: &mut [Item]) {
        for item in items {
            match item {
                Item::Section(section) => {
                    self.visit(&mut section.items);
                    if self.in_full && section.kind == SectionKind::Chorus && !section.items.is_empty() {
                        self.last = Some((section.clone(), weight(&section.items)));
                    }
                }
                Item::Recall(label) => {
                    self.copied += self.last.as_ref().map_or(0, |(_, weight)| *weight);
                    *item = match self.last.as_ref().filter(|_| self.copied <= limits::EXPANSION_BYTES) {
                        Some((chorus, _)) => {
                            Item::Section(Section { label: label.take().or(chorus.label.clone()), ..chorus.clone() })
                        }
                        None => Item::Cue(SectionKind::Chorus, label.take().unwrap_or_else(|| self.word.into())),
                    };
                }
                _ => {}
            }
        }
    }
}
