//! Finding faces, falling back between them, shaping text, and the metrics of the music font.

mod bundled;
mod face;
mod files;
mod installed;
mod language;
mod library;
mod names;
mod pairs;
mod shape;
pub mod smufl;
mod traits;
mod words;

use std::sync::{Arc, Mutex};

#[cfg(feature = "web")]
pub use bundled::supply_fonts;
pub use face::{Face, FaceId};
pub use language::Language;
pub use names::{Fault, Font};

use self::library::Library;
use self::shape::ShapedGlyph;
use self::words::{SharedPairs, Words};
use crate::style::Style;
use crate::world::World;

/// The fonts of one book, and what has been shaped in them.
pub struct Fonts {
    library: Library,
    /// One for each thread, so that none waits for another.
    words: Vec<Mutex<Words>>,
    pairs: SharedPairs,
}

impl std::fmt::Debug for Fonts {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Fonts").finish_non_exhaustive()
    }
}

impl Fonts {
    pub fn new(world: Arc<dyn World>) -> Fonts {
        let words = (0..rayon::current_num_threads()).map(|_| Mutex::default()).collect();
        Fonts { library: Library::new(world), words, pairs: SharedPairs::default() }
    }

    /// Whether they would be found and opened just so in another world, or later in the same.
    pub fn are_those_of(&self, world: &dyn World) -> bool {
        self.library.is_current_in(world)
    }

    pub fn face(&self, id: FaceId) -> &Face {
        self.library.face(id)
    }

    /// Finds a bundled family, a PostScript name, an installed family or a file. `bold` and `italic` override the name's.
    pub fn find(&self, name: &str, bold: Option<bool>, italic: Option<bool>, style: &Style) -> Font {
        names::find(&self.library, name, bold, italic, style)
    }

    /// Calls `use_glyphs` with those of a text of one direction. `preferred` faces are tried before all other fallbacks.
    pub fn shape_words(
        &self,
        text: &str,
        font: Font,
        rtl: bool,
        preferred: &[FaceId],
        use_glyphs: impl FnOnce(&[ShapedGlyph]),
    ) {
        let own = &self.words[rayon::current_thread_index().unwrap_or(0) % self.words.len()];
        let manner = shape::Manner { library: &self.library, font, rtl, preferred };
        use_glyphs(own.lock().unwrap_or_else(|poisoned| poisoned.into_inner()).shape(text, manner, &self.pairs));
    }
}
