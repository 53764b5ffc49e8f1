//! From a font's name in a stylesheet or song to a face.

use std::path::Path;

use super::bundled::Family;
use super::face::FaceId;
use super::installed::{Cut, squeeze};
use super::library::Library;
use crate::style::{Style, is_font_file};

/// A face, and what its fallbacks should look like.
#[derive(Clone, Copy)]
pub struct Font {
    pub face: FaceId,
    pub(super) cut: Cut,
    /// False where the default font stands in for one that is not there.
    pub found: bool,
    pub(super) bundled: bool,
}

/// Splits `Times-BoldItalic` or `serif bold` into a squeezed family name, boldness and slant.
fn split_style(name: &str) -> (String, bool, bool) {
    let (mut family, mut bold, mut italic) = (squeeze(name), false, false);
    let endings = ["italicmt", "boldmt", "italic", "oblique", "semibold", "bold", "demi", "regular", "roman", "normal"];
    while let Some(ending) = endings.iter().find(|ending| family.ends_with(**ending)) {
        family.truncate(family.len() - ending.len());
        bold |= ending.contains("bold") || *ending == "demi";
        italic |= ending.starts_with("italic") || *ending == "oblique";
    }
    (family, bold, italic)
}

fn looks_sans(family: &str) -> bool {
    ["sans", "verdana", "avantgarde", "tahoma", "calibri", "gothic"].iter().any(|sans| family.contains(sans))
}

pub fn find(library: &Library, name: &str, bold: Option<bool>, italic: Option<bool>, style: &Style) -> Font {
    let (family, named_bold, named_italic) = split_style(name);
    let bold = bold.unwrap_or(named_bold);
    let italic = italic.unwrap_or(named_italic);
    let name = match &*family {
        "" | "serif" => &style.fonts.serif,
        "sans" | "sansserif" => &style.fonts.sans,
        "mono" | "monospace" => &style.fonts.mono,
        _ => name,
    };
    let (family, ..) = split_style(name);
    if let Some(bundled) = Family::named(&family).filter(|_| !is_font_file(name)) {
        let cut = Cut { serif: bundled.is_serif(), bold, italic };
        return Font { face: bundled.face(bold, italic), cut, found: true, bundled: true };
    }
    let cut = Cut { serif: !looks_sans(&family), bold, italic };
    let face =
        if is_font_file(name) { library.open(Path::new(name)) } else { library.named(&family, &squeeze(name), cut) };
    let stand_in = if cut.serif { Family::SourceSerif } else { Family::SourceSans };
    Font { face: face.unwrap_or(stand_in.face(bold, italic)), cut, found: face.is_some(), bundled: face.is_none() }
}
