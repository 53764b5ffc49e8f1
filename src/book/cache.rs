//! What one build leaves for the next. Whatever is used again has first been compared with what it was made from.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::gather::Pick;
use super::interludes::SetSong;
use super::listing::{InSet, Listing};
use crate::diagnostic::Diagnostic;
use crate::fonts::{Fonts, Language};
use crate::pages::Geometry;
use crate::song::{Item, Song};
use crate::source::{Pictures, Source};
use crate::style::Style;

#[derive(Default)]
pub struct Cache {
    pub(super) pictures: Pictures,
    /// By the name of their file.
    pub(super) parsed: FxHashMap<Arc<str>, Arc<Parsed>>,
    pub(super) fonts: Option<Arc<Fonts>>,
    pub(super) surroundings: Option<Surroundings>,
    /// In the order of the book.
    pub(super) songs: Vec<Option<Known>>,
}

/// A file that opens no others.
pub struct Parsed {
    pub bytes: Arc<[u8]>,
    pub style: Arc<Style>,
    pub proofread: bool,
    pub source: Source,
    pub songs: Vec<Arc<Song>>,
    pub problems: Vec<Diagnostic>,
}

impl Parsed {
    pub fn is_of(&self, bytes: &[u8], style: &Arc<Style>, proofread: bool) -> bool {
        *self.bytes == *bytes && self.proofread == proofread && self.style == *style
    }
}

/// All that the setting of every song depends on, but for the fonts.
#[derive(PartialEq)]
pub struct Surroundings {
    pub style: Arc<Style>,
    pub geometry: Geometry,
    pub language: Language,
    pub unknown_names: Vec<String>,
    /// The title and the heading of each section.
    pub sections: Vec<(String, Vec<Item>)>,
    /// Whether to proofread, keep groups and make singles.
    pub switches: [bool; 3],
}

/// All that the setting of one song depends on besides, but for itself and its place in the book.
#[derive(PartialEq)]
struct Order {
    style: Option<Arc<Style>>,
    number: Option<String>,
    note: Option<String>,
    in_set: InSet,
    opens_section: bool,
    /// Its section, and its part and entry in that.
    place: [usize; 3],
}

impl Order {
    fn of(pick: &Pick) -> Order {
        Order {
            style: pick.style.clone(),
            number: pick.number.clone(),
            note: pick.wishes.note.clone(),
            in_set: pick.in_set.clone(),
            opens_section: pick.opens_section,
            place: [pick.section, pick.wishes.part, pick.wishes.entry],
        }
    }
}

pub type Done = (SetSong, Listing, Vec<Diagnostic>);

/// A song as it was read, and what was made of it.
pub struct Known {
    song: Arc<Song>,
    order: Order,
    done: Done,
}

impl Known {
    /// What was made of it, if that is what would be made of `song`.
    fn serving(self, song: &Arc<Song>) -> Option<Done> {
        (Arc::ptr_eq(&self.song, song) || self.song == *song).then_some(self.done)
    }
}

/// What `set` makes of a pick, or has made of the same before.
pub fn recall(slot: &mut Option<Known>, pick: Pick, set: impl FnOnce(Pick) -> Done) -> Done {
    let order = Order::of(&pick);
    let song = pick.song.clone();
    let earlier = slot.take().filter(|known| known.order == order).and_then(|known| known.serving(&song));
    let done = earlier.unwrap_or_else(|| set(pick));
    slot.insert(Known { song, order, done }).done.clone()
}

impl Cache {
    /// Forgets the set songs unless they would come out the same.
    pub(super) fn enter(&mut self, surroundings: Surroundings, fonts: &Arc<Fonts>, songs: usize) {
        let has_same_fonts = self.fonts.replace(fonts.clone()).is_some_and(|old| Arc::ptr_eq(&old, fonts));
        if !has_same_fonts || self.surroundings.as_ref() != Some(&surroundings) {
            self.songs.clear();
        }
        self.surroundings = Some(surroundings);
        self.songs.resize_with(songs, || None);
    }
}
