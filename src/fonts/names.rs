//! From a font's name in a stylesheet or song to a face.

use std::cell::RefCell;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::bundled::Family;
use super::face::Face;
use super::installed;
use crate::style::Style;
use crate::style::sheet::is_font_file;

/// A face, and what its fallbacks should look like.
#[derive(Clone, Copy)]
pub struct Font {
    pub face: &'static Face,
    pub serif: bool,
    pub bold: bool,
    pub italic: bool,
    /// False where the default font stands in for one that is not there.
    pub found: bool,
    pub bundled: bool,
}

pub(super) fn squeeze(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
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

/// Finds a bundled family, a PostScript name, an installed family or a file. `bold` and `italic` override the name's.
pub fn find(name: &str, bold: Option<bool>, italic: Option<bool>, style: &Style) -> Font {
    thread_local!(static SPLIT: RefCell<FxHashMap<String, (&'static str, bool, bool)>> = RefCell::default());
    let split = |name: &str| {
        SPLIT.with_borrow_mut(|known| {
            known.get(name).copied().unwrap_or_else(|| {
                let (family, bold, italic) = split_style(name);
                *known.entry(name.to_owned()).or_insert((family.leak(), bold, italic))
            })
        })
    };
    let (family, named_bold, named_italic) = split(name);
    let (bold, italic) = (bold.unwrap_or(named_bold), italic.unwrap_or(named_italic));
    let name = match family {
        "" | "serif" => &style.fonts.serif,
        "sans" | "sansserif" => &style.fonts.sans,
        "mono" | "monospace" => &style.fonts.mono,
        _ => name,
    };
    let family = split(name).0;
    if is_font_file(name) {
        return or_default(Face::open(Path::new(name), 0), family, bold, italic);
    }
    match Family::named(family) {
        Some(bundled) => Font {
            face: bundled.face(bold, italic),
            serif: bundled.is_serif(),
            bold,
            italic,
            found: true,
            bundled: true,
        },
        None => or_default(find_installed(family, name, bold, italic), family, bold, italic),
    }
}

fn find_installed(family: &'static str, name: &str, bold: bool, italic: bool) -> Option<&'static Face> {
    type Known = FxHashMap<(String, bool, bool), Option<&'static Face>>;
    thread_local!(static KNOWN: RefCell<Known> = RefCell::default());
    KNOWN.with_borrow_mut(|known| {
        *known
            .entry((name.to_owned(), bold, italic))
            .or_insert_with(|| installed::named(family, &squeeze(name), bold, italic))
    })
}

fn or_default(face: Option<&'static Face>, family: &str, bold: bool, italic: bool) -> Font {
    let serif =
        !["sans", "verdana", "avantgarde", "tahoma", "calibri", "gothic"].iter().any(|sans| family.contains(sans));
    let stand_in = || if serif { Family::SourceSerif } else { Family::SourceSans }.face(bold, italic);
    Font { face: face.unwrap_or_else(stand_in), serif, bold, italic, found: face.is_some(), bundled: face.is_none() }
}
