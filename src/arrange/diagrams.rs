//! Gathers a diagram for each chord that a song uses.

use crate::guess::chords_on_row;
use crate::limits;
use crate::song::{Definition, Diagram};
use crate::style::Style;
use crate::theory::chord::{Chord, Sound};
use crate::theory::instrument::{GUITAR, Instrument, UKULELE};
use crate::theory::notation::Notation;
use crate::theory::voicing::{Voicing, keys_above, voicing};

enum Wanted {
    Chord(Sound, String),
    /// The index of a definition that was used by its very name.
    Defined(usize),
}

pub struct Diagrams {
    pub instrument: Instrument,
    definitions: Vec<Definition>,
    wanted: Vec<Wanted>,
}

impl Diagrams {
    pub fn new(definitions: Vec<Definition>, style: &Style) -> Diagrams {
        let mut strings =
            definitions.iter().filter_map(|definition| Some(definition.shape.as_ref()?.frets.len())).peekable();
        let for_ukulele = strings.peek().is_some() && strings.all(|count| count == UKULELE.len());
        let usual = || Instrument::Fretted(if for_ukulele { UKULELE.to_vec() } else { GUITAR.to_vec() });
        Diagrams {
            instrument: style.instrument().ok().flatten().unwrap_or_else(usual),
            definitions,
            wanted: Vec::new(),
        }
    }

    fn named(&self, name: &str) -> Option<usize> {
        self.definitions.iter().rposition(|definition| definition.name == name)
    }

    /// The name that `{define … display}` gives a chord.
    pub fn displayed<'a>(&'a self, name: &'a str) -> &'a str {
        self.named(name).and_then(|index| self.definitions[index].display.as_deref()).unwrap_or(name)
    }

    /// Whether the song defines a chord of this very name.
    pub fn add_defined(&mut self, name: &str) -> bool {
        let Some(index) = self.named(name) else { return false };
        if !self.wanted.iter().any(|wanted| matches!(wanted, Wanted::Defined(known) if *known == index)) {
            self.wanted.push(Wanted::Defined(index));
        }
        true
    }

    pub fn add(&mut self, sound: Sound, name: impl FnOnce() -> String) {
        if self.wanted.len() < limits::DIAGRAMS
            && !self.wanted.iter().any(|wanted| matches!(wanted, Wanted::Chord(known, _) if *known == sound))
        {
            self.wanted.push(Wanted::Chord(sound, name()));
        }
    }

    /// A definition's own voicing if the instrument can use it, else the usual one for its name.
    fn defined_voicing(&self, index: usize, notation: Notation) -> Option<Voicing> {
        let definition = &self.definitions[index];
        let chord = |name: &str| chords_on_row(name, notation).into_iter().next();
        let own = match &self.instrument {
            Instrument::Keyboard => None,
            // A guitar shape is no use on a smaller instrument, but a player of anything can read a smaller one.
            Instrument::Fretted(tuning) => definition
                .shape
                .clone()
                .filter(|shape| shape.frets.len() != GUITAR.len() || tuning.len() >= GUITAR.len())
                .map(Voicing::Frets),
        };
        let keys = || {
            let root = chord(&definition.name).map_or(0, |chord| chord.root.pitch_class());
            (!definition.keys.is_empty() && (self.instrument == Instrument::Keyboard || definition.shape.is_none()))
                .then(|| keys_above(root, &definition.keys))
        };
        own.or_else(keys).or_else(|| {
            let name = definition.copy.as_ref().unwrap_or(&definition.name);
            match self.definitions[..index]
                .iter()
                .rposition(|earlier| earlier.name == *name)
                .filter(|_| definition.copy.is_some())
            {
                Some(earlier) => self.defined_voicing(earlier, notation),
                None => voicing(chord(name).or_else(|| chord(definition.display.as_ref()?))?.sound(), &self.instrument),
            }
        })
    }

    /// Finds the voicing for `{chord: name}`.
    pub fn complete(&self, diagram: &mut Diagram, notation: Notation) {
        let chord = Chord::parse(&diagram.name, notation);
        let defined = || self.defined_voicing(self.named(&diagram.name)?, notation);
        diagram.voicing =
            diagram.voicing.take().or_else(defined).or_else(|| voicing(chord.as_ref()?.sound(), &self.instrument));
        diagram.name = chord
            .map_or(std::mem::take(&mut diagram.name), |chord| chord.name(notation.absolute(), Default::default()));
    }

    pub fn finish(self, notation: Notation) -> Vec<Diagram> {
        let sounds: Vec<_> =
            self.definitions.iter().map(|definition| Chord::parse(&definition.name, notation)).collect();
        let mut diagrams: Vec<Diagram> = Vec::new();
        for wanted in &self.wanted {
            let (index, name) = match wanted {
                Wanted::Chord(sound, name) => (
                    sounds.iter().rposition(|chord| chord.as_ref().is_some_and(|chord| chord.sound() == *sound)),
                    name.clone(),
                ),
                Wanted::Defined(index) => {
                    let name = self.displayed(&self.definitions[*index].name);
                    (
                        Some(*index),
                        Chord::parse(name, notation)
                            .map_or(name.into(), |chord| chord.name(notation.absolute(), Default::default())),
                    )
                }
            };
            let voicing = match (index, wanted) {
                (Some(index), _) => self.defined_voicing(index, notation).filter(|_| !self.definitions[index].hidden),
                (None, Wanted::Chord(sound, _)) => voicing(*sound, &self.instrument),
                (None, Wanted::Defined(_)) => None,
            };
            if voicing.is_some() && !diagrams.iter().any(|known| known.name == name && known.voicing == voicing) {
                diagrams.push(Diagram {
                    name,
                    voicing,
                    colour: index.and_then(|index| self.definitions[index].colour),
                    ..Diagram::default()
                });
            }
        }
        diagrams
    }
}
