//! From a font's name in a stylesheet or song to a face.

use std::path::Path;

use super::bundled::Family;
use super::face::FaceId;
use super::files;
use super::installed::squeeze;
use super::language::Language;
use super::library::Library;
use super::traits::{BOLD, Cut, REGULAR, SEMIBOLD};
use crate::style::{Style, font_file};

/// Why a font does not print as it was asked for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fault {
    /// A bundled one stands in.
    Missing,
    Colour,
    ForbidsEmbedding,
    NoBold,
    NoItalic,
}

/// A face, and what its fallbacks should look like.
#[derive(Clone, Copy)]
pub struct Font {
    pub face: FaceId,
    pub(super) cut: Cut,
    pub fault: Option<Fault>,
    pub language: Language,
    pub(super) bundled: bool,
}

/// These may also be part of a family's name, as in `Arial Black`.
const WEIGHTS: [(&str, u16); 7] = [
    ("thin", 100),
    ("extralight", 200),
    ("light", 300),
    ("medium", 500),
    ("extra", 800),
    ("heavy", 900),
    ("black", 900),
];

/// Splits `Times-BoldItalic` or `serif bold` into a squeezed family name, weight and slant.
fn split_style(name: &str) -> (String, u16, bool) {
    let (mut family, mut weight, mut italic) = (squeeze(name), REGULAR, false);
    let endings = ["italicmt", "boldmt", "italic", "oblique", "semibold", "bold", "demi", "regular", "roman", "normal"];
    while let Some(&ending) = endings.iter().find(|ending| family.ends_with(**ending)) {
        family.truncate(family.len() - ending.len());
        match ending {
            "semibold" | "demi" => weight = SEMIBOLD,
            "bold" | "boldmt" => weight = BOLD,
            _ => italic |= ending.starts_with("italic") || ending == "oblique",
        }
    }
    (family, weight, italic)
}

fn looks_sans(family: &str) -> bool {
    ["sans", "verdana", "avantgarde", "tahoma", "calibri", "gothic"].iter().any(|sans| family.contains(sans))
}

/// The file's own face, unless a bold or italic is wanted that it is not.
fn by_path(library: &Library, path: &Path, choice: Option<&str>, cut: Cut) -> Option<(FaceId, Cut, Option<Fault>)> {
    let face = files::open(library, path, choice)?;
    let own = library.face(face).traits.nearest(cut);
    let cut = Cut {
        weight: if cut.is_bold() && !own.is_bold() { cut.weight } else { own.weight },
        italic: cut.italic || own.italic,
        ..cut
    };
    let face = if cut == own { face } else { files::relative(library, path, face, cut).unwrap_or(face) };
    let has = library.face(face).traits.nearest(cut);
    let no_bold = (cut.is_bold() && !has.is_bold()).then_some(Fault::NoBold);
    Some((face, cut, no_bold.or((cut.italic && !has.italic).then_some(Fault::NoItalic))))
}

fn by_name(library: &Library, name: &str, family: &str, cut: Cut) -> Option<(FaceId, Cut, Option<Fault>)> {
    let weighted = WEIGHTS.iter().find_map(|(word, weight)| Some((family.strip_suffix(word)?, *weight)));
    let (shorter, weight) = weighted.unwrap_or((family, cut.weight));
    let cut = Cut { weight: if cut.is_bold() { weight.max(cut.weight) } else { weight }, ..cut };
    let face = library.named(family, &squeeze(name), cut).or_else(|| library.named(shorter, shorter, cut))?;
    Some((face, cut, None))
}

pub fn find(library: &Library, name: &str, bold: Option<bool>, italic: Option<bool>, style: &Style) -> Font {
    let (family, weight, named_italic) = split_style(name);
    let weight = bold.map_or(weight, |bold| if bold { BOLD } else { REGULAR });
    let italic = italic.unwrap_or(named_italic);
    let name = match &*family {
        "" | "serif" => &style.fonts.serif,
        "sans" | "sansserif" => &style.fonts.sans,
        "mono" | "monospace" => &style.fonts.mono,
        _ => name,
    };
    let (family, ..) = split_style(name);
    let language = Language::default();
    let file = font_file(name);
    let bundled = Family::named(&family).filter(|_| file.is_none());
    let cut = Cut { serif: bundled.map_or_else(|| !looks_sans(&family), Family::is_serif), weight, italic };
    let from_bundle = |family: Family, fault: Option<Fault>| Font {
        face: family.face(cut.is_bold(), italic),
        cut,
        fault,
        language,
        bundled: true,
    };
    let found = match (bundled, file) {
        (Some(family), _) => return from_bundle(family, None),
        (_, Some((path, choice))) => by_path(library, Path::new(path), choice, cut),
        _ => by_name(library, name, &family, cut),
    };
    let Some((face, cut, fault)) = found else {
        return from_bundle(if cut.serif { Family::SourceSerif } else { Family::SourceSans }, Some(Fault::Missing));
    };
    let traits = &library.face(face).traits;
    let fault = traits
        .forbids_embedding
        .then_some(Fault::ForbidsEmbedding)
        .or(traits.has_colour.then_some(Fault::Colour))
        .or(fault);
    Font { face: library.varied(face, cut), cut, fault, language, bundled: false }
}
