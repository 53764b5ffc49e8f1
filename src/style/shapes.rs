//! A stylesheet's library of chord shapes: `[shapes.guitar]` and its kin.

use super::settings::{LibraryShape, Style};
use crate::diagnostic::{Code, Diagnostic, excerpt};
use crate::theory::chord::Chord;
use crate::theory::definition;
use crate::theory::instrument::Instrument;
use crate::theory::notation::Notation;

impl LibraryShape {
    /// `key` is the instrument and the chord, as in `guitar.F`. An error says what was expected.
    pub(super) fn read(key: &str, value: &str) -> Result<LibraryShape, String> {
        let expected = "a shape under an instrument and a chord, such as shapes.guitar.F = \"xx3211 fingers 003211\"";
        let (instrument, name) = key.split_once('.').ok_or(expected)?;
        let words: Vec<&str> = value.split([' ', ',']).filter(|word| !word.is_empty()).collect();
        let chord = definition::read(name, &words).ok().filter(|chord| chord.shape.is_some() || !chord.keys.is_empty());
        let sound = Chord::parse(name, Notation::English).map(|chord| chord.sound());
        Ok(LibraryShape { instrument: instrument.into(), sound, chord: chord.ok_or(expected)? })
    }
}

impl Style {
    pub fn shapes_for(&self, instrument: &Instrument) -> impl Iterator<Item = &LibraryShape> {
        let tables = self.shapes.chunk_by(|a, b| a.instrument == b.instrument);
        let own: Vec<_> =
            tables.filter(|table| self.instrument_named(&table[0].instrument).as_ref() == Some(instrument)).collect();
        own.into_iter().flatten()
    }

    /// Checks what a shape alone does not show, as its instrument may be defined after it.
    pub fn check_shapes(&self) -> Result<(), Diagnostic> {
        for LibraryShape { instrument, chord, .. } in self.shapes.iter() {
            let key = excerpt(&format!("shapes.{instrument}.{}", chord.name));
            let (fault, remedy) = match (self.instrument_named(instrument), &chord.shape) {
                (None, _) => ("is for no known instrument", format!("give one of {}", Instrument::NAMES.join(", "))),
                (Some(Instrument::Fretted(tuning)), shape)
                    if shape.as_ref().map(|shape| shape.frets.len()) != Some(tuning.len()) =>
                {
                    (
                        "has the wrong number of strings",
                        format!("give {} frets, with x for a muted string", tuning.len()),
                    )
                }
                (Some(Instrument::Keyboard), _) if chord.keys.is_empty() => {
                    ("has no keys", "write it like \"keys 0 4 7\"".into())
                }
                _ => continue,
            };
            return Err(Diagnostic::error(Code::BadSetting, format!("`{key}` {fault}"), remedy));
        }
        Ok(())
    }
}
