//! The fonts inside the binary.

use std::sync::{Arc, OnceLock};

use super::face::{Face, FaceId};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    SourceSerif,
    SourceSans,
    LiberationSerif,
    LiberationSans,
    LiberationMono,
}

macro_rules! family {
    ($stem:literal, $($style:literal),*) => { [$(include_bytes!(concat!("../../fonts/", $stem, "-", $style, ".ttf"))),*] };
}

/// Regular, italic, bold and bold italic.
const CUTS: usize = 4;

static FILES: [[&[u8]; CUTS]; 5] = [
    family!("source-serif/SourceSerif4", "Regular", "It", "Bold", "BoldIt"),
    family!("source-sans/SourceSans3", "Regular", "It", "Bold", "BoldIt"),
    family!("liberation/LiberationSerif", "Regular", "Italic", "Bold", "BoldItalic"),
    family!("liberation/LiberationSans", "Regular", "Italic", "Bold", "BoldItalic"),
    family!("liberation/LiberationMono", "Regular", "Italic", "Bold", "BoldItalic"),
];

/// Names without spaces, hyphens or capitals. Liberation has the metrics of the PostScript fonts it stands in for.
const NAMES: [(Family, &[&str]); 5] = [
    (Family::SourceSerif, &["sourceserif4", "sourceserif", "sourceserifpro", "serif"]),
    (Family::SourceSans, &["sourcesans3", "sourcesans", "sourcesanspro", "sans", "sansserif"]),
    (
        Family::LiberationSerif,
        &["liberationserif", "times", "timesnew", "timesnewroman", "timesnewromanps", "timesnewromanpsmt"],
    ),
    (Family::LiberationSans, &["liberationsans", "helvetica", "helveticanarrow", "arial", "arialmt"]),
    (
        Family::LiberationMono,
        &["liberationmono", "courier", "couriernew", "couriernewps", "couriernewpsmt", "mono", "monospace"],
    ),
];

impl Family {
    pub fn named(squeezed: &str) -> Option<Family> {
        NAMES.iter().find(|(_, names)| names.contains(&squeezed)).map(|row| row.0)
    }

    pub fn is_serif(self) -> bool {
        matches!(self, Family::SourceSerif | Family::LiberationSerif)
    }

    pub fn face(self, bold: bool, italic: bool) -> FaceId {
        FaceId(CUTS as u16 * self as u16 + 2 * u16::from(bold) + u16::from(italic))
    }
}

/// The text faces have the first ids, then comes the music font.
pub const COUNT: usize = FILES.len() * CUTS + 1;
pub const BRAVURA: FaceId = FaceId(COUNT as u16 - 1);

pub fn face(id: FaceId) -> &'static Face {
    static FACES: [OnceLock<Face>; COUNT] = [const { OnceLock::new() }; COUNT];
    let index = usize::from(id.0);
    FACES[index].get_or_init(|| {
        let data: &[u8] = match id {
            BRAVURA => include_bytes!("../../fonts/bravura/Bravura.otf"),
            _ => FILES[index / CUTS][index % CUTS],
        };
        Face::new(id, Arc::new(data), 0, Vec::new()).expect("bundled fonts are valid")
    })
}

pub fn bravura() -> &'static Face {
    face(BRAVURA)
}
