//! A document of one song or one list, without the rest of its book.

use crate::frame::Document;
use crate::pages::black::blacken;
use crate::pages::matter::Setter;
use crate::pages::{Galley, Geometry, compose};

/// It starts on its first page, whichever side that is.
pub fn document(galleys: Vec<Galley>, title: &str, setter: &mut Setter) -> Document {
    let style = setter.style.clone();
    let mut composed = compose(galleys, Geometry { two_sided: false, ..setter.geometry }, &style);
    composed.number(false, 0, setter);
    if style.print.black_only {
        composed.pages.iter_mut().for_each(blacken);
    }
    let language = style.book.language.to_string();
    Document { title: title.into(), language, pages: composed.pages, ..Document::default() }
}
