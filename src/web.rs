//! What the page in `web/` needs beside the library's interface, of which this is no part.

use crate::api::Book;
use crate::diagnostic::{Diagnostic, LEFT_OUT, Report};
pub use crate::fonts::supply_fonts;
use crate::output::svg::Form;
use crate::source::{Hints, decode};

/// A file as the parsers see it, under a book's `source.encoding` and `language`.
pub fn text_of(bytes: &[u8], encoding: &str, language: &str) -> String {
    let hints = Hints { encoding: encoding_rs::Encoding::for_label(encoding.as_bytes()), language };
    decode(bytes, hints, &mut Report::new(&"".into()))
}

/// A page as an SVG that a browser draws quickly.
pub fn for_screen(book: &Book, page: usize) -> Option<String> {
    book.svg_in(Form::Screen, page).ok()
}

/// Whether it is an error that `keep_going` has made a warning of.
pub fn leaves_song_out(found: &Diagnostic) -> bool {
    found.drops_file && found.message.ends_with(LEFT_OUT)
}
