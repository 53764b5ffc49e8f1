//! `print.black_only`: no colour and no grey, which a photocopier loses or turns to mud.

use std::sync::Arc;

use crate::colour::Colour;
use crate::frame::{Item, Page};

pub fn blacken(page: &mut Page) {
    *page = page.unpacked().into_owned();
    for (_, frame) in &mut page.parts {
        for item in &mut Arc::make_mut(frame).items {
            match item {
                // Text is on no background now, so white text and its lines too must be black.
                Item::Glyph { colour, .. } | Item::Line { colour, .. } | Item::Pill { colour, .. } => {
                    *colour = Colour::BLACK
                }
                Item::Band { colour, .. } => darken(colour),
                Item::Path(path) => darken(&mut path.colour),
                _ => {}
            }
        }
    }
}

/// White is drawn only to leave a gap in what is black.
fn darken(colour: &mut Colour) {
    if *colour != Colour::WHITE {
        *colour = Colour::BLACK;
    }
}
