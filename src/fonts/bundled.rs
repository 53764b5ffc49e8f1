//! The fonts inside the binary.

use std::sync::OnceLock;

use super::face::Face;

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

static FILES: [[&[u8]; 4]; 5] = [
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

    pub fn face(self, bold: bool, italic: bool) -> &'static Face {
        static FACES: [[OnceLock<&Face>; 4]; 5] = [const { [const { OnceLock::new() }; 4] }; 5];
        let (family, style) = (self as usize, 2 * usize::from(bold) + usize::from(italic));
        FACES[family][style].get_or_init(|| Face::new(FILES[family][style], 0).expect("bundled fonts are valid"))
    }
}

pub fn bravura() -> &'static Face {
    static FACE: OnceLock<&Face> = OnceLock::new();
    FACE.get_or_init(|| {
        Face::new(include_bytes!("../../fonts/bravura/Bravura.otf"), 0).expect("bundled fonts are valid")
    })
}
