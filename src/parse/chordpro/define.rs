//! `{define}` and `{chord}`.

use super::Reader;
use super::syntax::Attributes;
use crate::diagnostic::{Code, excerpt};
use crate::song::{Blank, Defined, Diagram, Item, Text};
use crate::theory::chord::{Chord, real_signs};
use crate::theory::definition::{self, Definition};
use crate::theory::notation::Notation;
use crate::theory::voicing::{Voicing, keys_above};

/// What a chord's `format` can name. Root and bass are left blank, as they move with the song.
fn parts(name: &str) -> Vec<(&'static str, String)> {
    const QUALITIES: [&str; 8] = ["min", "mi", "m", "-", "aug", "+", "dim", "0"];
    let parsed = Chord::parse(name, Notation::English).or_else(|| Chord::parse(name, Notation::German));
    let Some(chord) = parsed else { return vec![("name", name.into())] };
    let suffix = real_signs(&chord.suffix);
    let quality = QUALITIES.into_iter().find(|quality| suffix.starts_with(quality) && !suffix.starts_with("maj"));
    let (quality, extension) = suffix.split_at(quality.map_or(0, str::len));
    let root = Blank::Root.sign().to_string();
    let bass = chord.bass.map_or(String::new(), |_| Blank::Bass.sign().into());
    let name = format!("{root}{suffix}{}{bass}", if bass.is_empty() { "" } else { "/" });
    vec![("name", name), ("root", root), ("qual", quality.into()), ("ext", extension.into()), ("bass", bass)]
}

impl Reader<'_> {
    fn definition(&mut self, argument: &str) -> Option<Definition> {
        let attributes = Attributes::new(argument);
        let words = attributes.0.iter().flat_map(|(name, value)| [name.as_str(), value]);
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        let read =
            words.split_first().ok_or("it names no chord").and_then(|(name, words)| definition::read(name, words));
        let example = "write it like {define: Am base-fret 1 frets x 0 2 2 1 0}";
        read.map_err(|reason| {
            self.warn(
                Code::BadDefinition,
                format!("the chord `{}` is not defined: {reason}", excerpt(argument)),
                example,
            )
        })
        .ok()
    }

    /// The name as its `format` has it.
    fn formatted(&mut self, definition: &Definition) -> Option<Text> {
        let template = definition.format.as_ref()?.replace("\\%{", "%{");
        self.chord_parts = parts(definition.display.as_ref().unwrap_or(&definition.name));
        let text = self.text(&template);
        self.chord_parts.clear();
        Some(text)
    }

    pub(super) fn define(&mut self, argument: &str) {
        if self.song.definitions.len() >= crate::limits::DIAGRAMS {
            return self.warn(
                Code::OverLimit,
                format!("more than {} chords are defined; this one is ignored", crate::limits::DIAGRAMS),
                "remove those that are not used",
            );
        }
        if let Some(chord) = self.definition(argument) {
            let formatted = self.formatted(&chord);
            self.song.definitions.push(Defined { chord, formatted, place: self.place() });
        }
    }

    pub(super) fn show_chord(&mut self, argument: &str) {
        let Some(definition) = self.definition(argument) else { return };
        let formatted = self.formatted(&definition);
        let Definition { name, shape, keys, display, colour, .. } = definition;
        let root = Notation::English.read_note(&name).map_or(0, |(root, _)| root.pitch_class());
        let voicing = shape.map(Voicing::Frets).or_else(|| (!keys.is_empty()).then(|| keys_above(root, &keys)));
        let moves = argument.starts_with('[') && voicing.is_none();
        let name = display.filter(|_| voicing.is_some()).unwrap_or(name);
        let diagram = Diagram { name, formatted, moves, place: self.place(), voicing, colour };
        match self.items().last_mut() {
            Some(Item::Diagrams(row)) => row.push(diagram),
            _ => self.push(Item::Diagrams(vec![diagram])),
        }
    }
}
