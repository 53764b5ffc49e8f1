//! Gathers a diagram for each chord that a song uses.

use crate::diagnostic::Place;
use crate::guess::chords_on_row;
use crate::limits;
use crate::song::{Blank, Defined, Diagram, Text};
use crate::style::Style;
use crate::theory::chord::{Chord, Sound};
use crate::theory::definition::Definition;
use crate::theory::instrument::{GUITAR, Instrument, UKULELE};
use crate::theory::key::Key;
use crate::theory::notation::Notation;
use crate::theory::voicing::{Voicing, keys_above, voicing};

enum Wanted {
    Chord(Sound, String),
    /// The index of a definition that was used by its very name.
    Defined(usize),
}

pub struct Diagrams<'a> {
    pub instrument: Instrument,
    definitions: Vec<Defined>,
    /// The stylesheet's shapes for this instrument.
    library: Vec<(Sound, &'a Definition)>,
    /// Chords that need no diagram.
    known: &'a [Sound],
    wanted: Vec<Wanted>,
}

/// A chord's formatted name with its root and bass filled in.
pub fn fill_in(formatted: &Text, chord: Option<&Chord>, notation: Notation, key: Key) -> Text {
    let mut text = formatted.clone();
    if let Some(chord) = chord {
        text.replace(&Blank::edits(formatted, |blank| match blank {
            Blank::Root => Chord { suffix: String::new(), bass: None, ..chord.clone() }.name(notation, key),
            _ => chord.name(notation, key).rsplit('/').next().unwrap_or_default().into(),
        }));
    }
    text
}

impl<'a> Diagrams<'a> {
    pub fn new(own: Vec<Defined>, style: &'a Style) -> Diagrams<'a> {
        let mut strings = own.iter().filter_map(|defined| Some(defined.chord.shape.as_ref()?.frets.len())).peekable();
        let for_ukulele = strings.peek().is_some() && strings.all(|count| count == UKULELE.len());
        let usual = || Instrument::Fretted(if for_ukulele { UKULELE.to_vec() } else { GUITAR.to_vec() });
        let instrument = style.instrument().ok().flatten().unwrap_or_else(usual);
        let mut library = Vec::new();
        let mut definitions = Vec::new();
        for shape in style.shapes_for(&instrument) {
            match shape.sound {
                Some(sound) => library.push((sound, &shape.chord)),
                // A name that is no chord's is used as if the song had defined it.
                None => definitions.push(Defined { chord: shape.chord.clone(), ..Defined::default() }),
            }
        }
        definitions.extend(own);
        Diagrams { instrument, definitions, library, known: &style.diagrams.known, wanted: Vec::new() }
    }

    /// The definition in force at a place. One that is not overruled holds for the whole song, wherever it stands.
    pub fn named(&self, name: &str, place: Place) -> Option<usize> {
        let is_named = |defined: &Defined| defined.chord.name == name;
        let before = self.definitions.iter().rposition(|defined| is_named(defined) && defined.place.line <= place.line);
        before.or_else(|| self.definitions.iter().position(is_named))
    }

    pub fn defined(&self, index: usize) -> &Defined {
        &self.definitions[index]
    }

    pub fn add_defined(&mut self, index: usize) {
        if !self.wanted.iter().any(|wanted| matches!(wanted, Wanted::Defined(known) if *known == index)) {
            self.wanted.push(Wanted::Defined(index));
        }
    }

    pub fn add(&mut self, sound: Sound, name: impl FnOnce() -> String) {
        if self.wanted.len() < limits::DIAGRAMS
            && !self.known.iter().any(|known| known.is_like(sound))
            && !self.wanted.iter().any(|wanted| matches!(wanted, Wanted::Chord(known, _) if *known == sound))
        {
            self.wanted.push(Wanted::Chord(sound, name()));
        }
    }

    /// A definition's own voicing, if the instrument can use it.
    fn own_voicing(&self, definition: &Definition, root: u8) -> Option<Voicing> {
        let shape = match &self.instrument {
            Instrument::Keyboard => None,
            // A guitar shape is no use on a smaller instrument, but a player of anything can read a smaller one.
            Instrument::Fretted(tuning) => definition
                .shape
                .clone()
                .filter(|shape| shape.frets.len() != GUITAR.len() || tuning.len() >= GUITAR.len()),
        };
        let has_keys =
            !definition.keys.is_empty() && (self.instrument == Instrument::Keyboard || definition.shape.is_none());
        shape.map(Voicing::Frets).or_else(|| has_keys.then(|| keys_above(root, &definition.keys)))
    }

    /// The library's shape for a chord, or else the usual one.
    fn usual_voicing(&self, sound: Sound) -> Option<Voicing> {
        let in_library = self.library.iter().rfind(|(known, _)| known.is_like(sound));
        in_library
            .and_then(|(_, chord)| self.own_voicing(chord, sound.root))
            .or_else(|| voicing(sound, &self.instrument))
    }

    fn defined_voicing(&self, index: usize, notation: Notation) -> Option<Voicing> {
        let definition = &self.definitions[index].chord;
        let chord = |name: &str| chords_on_row(name, notation).into_iter().next();
        let root = chord(&definition.name).map_or(0, |chord| chord.root.pitch_class());
        self.own_voicing(definition, root).or_else(|| {
            let name = definition.copy.as_ref().unwrap_or(&definition.name);
            let copied = self.definitions[..index].iter().rposition(|earlier| earlier.chord.name == *name);
            match copied.filter(|_| definition.copy.is_some()) {
                Some(earlier) => self.defined_voicing(earlier, notation),
                None => self.usual_voicing(chord(name).or_else(|| chord(definition.display.as_ref()?))?.sound()),
            }
        })
    }

    /// Finds the voicing for `{chord: name}`.
    pub fn complete(&self, diagram: &mut Diagram, notation: Notation) {
        let chord = Chord::parse(&diagram.name, notation);
        let defined = || self.defined_voicing(self.named(&diagram.name, diagram.place)?, notation);
        diagram.voicing =
            diagram.voicing.take().or_else(defined).or_else(|| self.usual_voicing(chord.as_ref()?.sound()));
        let names = notation.absolute();
        diagram.formatted = diagram.formatted.as_ref().map(|text| fill_in(text, chord.as_ref(), names, Key::default()));
        if let Some(chord) = chord {
            diagram.name = chord.name(names, Key::default());
        }
    }

    fn defined_diagram(&self, index: usize, notation: Notation) -> Diagram {
        let Defined { chord: definition, formatted, .. } = &self.definitions[index];
        let mut diagram = Diagram {
            name: definition.display.as_ref().unwrap_or(&definition.name).clone(),
            formatted: formatted.clone(),
            voicing: self.defined_voicing(index, notation),
            colour: definition.colour,
            ..Diagram::default()
        };
        self.complete(&mut diagram, notation);
        // A song that only renames a known chord still needs no diagram of it.
        let is_known =
            Chord::parse(&definition.name, notation).is_some_and(|chord| self.known.contains(&chord.sound()));
        if definition.hidden || is_known && definition.shape.is_none() {
            diagram.voicing = None;
        }
        diagram
    }

    pub fn finish(self, notation: Notation) -> Vec<Diagram> {
        let sound_of = |defined: &Defined| Chord::parse(&defined.chord.name, notation).map(|chord| chord.sound());
        let sounds: Vec<Option<Sound>> = self.definitions.iter().map(sound_of).collect();
        let mut diagrams: Vec<Diagram> = Vec::new();
        for wanted in &self.wanted {
            let diagram = match wanted {
                Wanted::Defined(index) => self.defined_diagram(*index, notation),
                Wanted::Chord(sound, name) => match sounds.iter().rposition(|defined| *defined == Some(*sound)) {
                    Some(index) => {
                        Diagram { name: name.clone(), formatted: None, ..self.defined_diagram(index, notation) }
                    }
                    None => Diagram { name: name.clone(), voicing: self.usual_voicing(*sound), ..Diagram::default() },
                },
            };
            let is_new = !diagrams.iter().any(|known| known.name == diagram.name && known.voicing == diagram.voicing);
            if diagram.voicing.is_some() && is_new {
                diagrams.push(diagram);
            }
        }
        diagrams
    }
}
