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
    pub(super) songs: Vec<Option<(Order, Done)>>,
}

/// A file that opens no others.
pub struct Parsed {
    pub bytes: Arc<[u8]>,
    pub style: Arc<Style>,
    pub proofread: bool,
    pub source: Source,
    pub songs: Vec<Song>,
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

/// All that the setting of one song depends on besides, but for its place in the book.
#[derive(PartialEq)]
pub struct Order {
    song: Song,
    style: Option<Arc<Style>>,
    number: Option<String>,
    note: Option<String>,
    in_set: InSet,
    opens_section: bool,
    /// Its section, and its part and entry in that.
    place: [usize; 3],
}

pub type Done = (SetSong, Listing, Vec<Diagnostic>);

impl Order {
    /// Takes the song out of the pick.
    fn of(pick: &mut Pick) -> Order {
        Order {
            song: std::mem::take(&mut pick.song),
            style: pick.style.clone(),
            number: pick.number.clone(),
            note: pick.wishes.note.clone(),
            in_set: pick.in_set.clone(),
            opens_section: pick.opens_section,
            place: [pick.section, pick.wishes.part, pick.wishes.entry],
        }
    }
}

/// What `set` makes of a pick, or has made of the same before.
pub fn recall(slot: &mut Option<(Order, Done)>, mut pick: Pick, set: impl FnOnce(Pick) -> Done) -> Done {
    let order = Order::of(&mut pick);
    slot.take_if(|(known, _)| *known != order);
    let make = || {
        let done = set(Pick { song: order.song.clone(), ..pick });
        (order, done)
    };
    slot.get_or_insert_with(make).1.clone()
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
