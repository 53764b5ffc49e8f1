//! The fonts that a song has used, and the characters and fonts that fell short, each reported once.

use std::cell::RefCell;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Code, Place, Report, Severity, excerpt};
use crate::fonts::{Fault, Font, Fonts};
use crate::style::Style;

const MOST_REMEMBERED: usize = 32;

/// A font's name, and whether it is made bold or italic.
type Request<Name> = (Name, Option<bool>, Option<bool>);

#[derive(Default)]
pub struct FontLog {
    found: RefCell<Vec<(Request<String>, Font)>>,
    seen: RefCell<FxHashSet<String>>,
    characters: RefCell<Vec<char>>,
    faults: RefCell<Vec<(String, Fault)>>,
}

impl FontLog {
    pub fn font(&self, (name, bold, italic): Request<&str>, style: &Style, fonts: &Fonts) -> Font {
        let mut found = self.found.borrow_mut();
        if let Some((_, font)) = found.iter().find(|(known, _)| (&*known.0, known.1, known.2) == (name, bold, italic)) {
            return *font;
        }
        let font = fonts.find(name, bold, italic, style);
        if found.len() < MOST_REMEMBERED {
            found.push(((name.into(), bold, italic), font));
        }
        if let Some(fault) = font.fault {
            let name = if fault == Fault::Missing { name } else { &fonts.face(font.face).name };
            self.faults.borrow_mut().extend(self.is_new(format!("{name} {fault:?}")).then(|| (name.into(), fault)));
        }
        font
    }

    pub fn miss(&self, c: char) {
        self.characters.borrow_mut().extend(self.is_new(c.into()).then_some(c));
    }

    pub fn has_new(&self) -> bool {
        !self.characters.borrow().is_empty() || !self.faults.borrow().is_empty()
    }

    fn is_new(&self, what: String) -> bool {
        self.seen.borrow_mut().insert(what)
    }

    /// Reports what is new: characters at `place`, and fonts where they were chosen.
    pub fn report(&self, place: Place, chosen_at: Place, report: &mut Report) {
        for c in self.characters.take() {
            report_character(c, place, report);
        }
        for (name, fault) in self.faults.take() {
            report_font(&name, fault, chosen_at, report);
        }
    }
}

fn report_character(c: char, place: Place, report: &mut Report) {
    if c == char::REPLACEMENT_CHARACTER {
        let message = "a character was lost when the file was saved (U+FFFD); a box is printed in its place";
        return report.warn(Code::LostCharacter, place, message, "retype it and save the file as UTF-8");
    }
    let message = format!("no font has the character {c} (U+{:04X}); a box is printed in its place", c as u32);
    let remedy =
        "install a font that has it, such as one of the Noto fonts, or name a font file with --set fonts.fallback=FILE";
    report.warn(Code::MissingCharacter, place, message, remedy);
}

fn report_font(name: &str, fault: Fault, place: Place, report: &mut Report) {
    const ADD_RELATIVE: &str = "put that file of its family in the same folder";
    let (problem, remedy) = match fault {
        Fault::Missing if name.contains('#') => (
            "is not there; a bundled one is used",
            "after # give a face of that file, by its number from 1 or its name",
        ),
        Fault::Missing => (
            "is not there or cannot be embedded; a bundled one is used",
            "install it, or give the path of its .ttf or .otf file",
        ),
        Fault::Colour => (
            "is a colour font; letters that it has only in colour come from another",
            "choose a font of one colour, such as Noto Emoji",
        ),
        Fault::ForbidsEmbedding => (
            "forbids embedding, and the PDF holds it all the same",
            "read its licence before you pass the PDF on, or choose another font",
        ),
        Fault::NoBold => ("has no bold, and is printed as it is", ADD_RELATIVE),
        Fault::NoItalic => ("has no italic, and is printed as it is", ADD_RELATIVE),
    };
    let code = if fault == Fault::Missing { Code::MissingFont } else { Code::UnsuitableFont };
    let severity = if matches!(fault, Fault::NoBold | Fault::NoItalic) { Severity::Note } else { Severity::Warning };
    report.add(severity, code, place, format!("the font `{}` {problem}", excerpt(name)), remedy);
}
