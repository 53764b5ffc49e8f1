//! What one build leaves for the next. Whatever is used again has first been compared with what it was made from.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::gather::Pick;
use super::interludes::SetSong;
use super::list_memo::ListMemo;
use super::listing::{InSet, Listing};
use crate::diagnostic::Diagnostic;
use crate::fonts::{Fonts, Language};
use crate::pages::Geometry;
use crate::parse::Tunes;
use crate::song::{Item, Move, Song};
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
    pub(super) lists: ListMemo,
}

/// A file that opens no others.
pub struct Parsed {
    pub bytes: Arc<[u8]>,
    pub style: Arc<Style>,
    pub proofread: bool,
    pub source: Source,
    pub songs: Vec<Arc<Song>>,
    pub problems: Vec<Diagnostic>,
    pub tunes: Tunes,
}

impl Parsed {
    pub fn was_read_with(&self, style: &Arc<Style>, proofread: bool) -> bool {
        self.proofread == proofread && self.style == *style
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
    fn serving(mut self, song: &Arc<Song>) -> Option<Done> {
        let moved = song.place.line as i32 - self.song.place.line as i32;
        let (set, listing, problems) = &mut self.done;
        // A problem may lie in a setting, which need not have moved with the song.
        if moved != 0 && problems.is_empty() {
            let own = Arc::make_mut(&mut self.song);
            own.move_lines(Move { start: 0, lines: moved });
            for (old, new) in own.settings.iter_mut().zip(&song.settings) {
                old.place = new.place;
            }
            set.moved += moved;
            listing.line = song.place.line;
        }
        (Arc::ptr_eq(&self.song, song) || self.song == *song).then_some(self.done)
    }
}

/// What `set` makes of a pick, or has made of the same before.
pub fn recall(slot: &mut Option<Known>, pick: Pick, set: impl FnOnce(Pick) -> Option<Done>) -> Option<Done> {
    let order = Order::of(&pick);
    let song = pick.song.clone();
    let earlier = slot.take().filter(|known| known.order == order).and_then(|known| known.serving(&song));
    let done = earlier.or_else(|| set(pick))?;
    Some(slot.insert(Known { song, order, done }).done.clone())
}

impl Cache {
    /// Forgets the set songs and lists unless they would come out the same.
    pub(super) fn enter(&mut self, surroundings: Surroundings, fonts: &Arc<Fonts>, songs: usize) {
        let has_same_fonts = self.fonts.replace(fonts.clone()).is_some_and(|old| Arc::ptr_eq(&old, fonts));
        if !has_same_fonts || self.surroundings.as_ref() != Some(&surroundings) {
            self.songs.clear();
            self.lists = ListMemo::default();
        }
        self.surroundings = Some(surroundings);
        self.songs.resize_with(songs, || None);
    }
}

#[test]
fn songs_that_have_only_moved_are_not_set_again() {
    let tunes =
        "%%scale 0.7\n\nX:1\nK:C\nC|\n@\n%%text Reels\n\nX:2\nT:Two\nK:C\n\"G\"D|\nw:la\n%%vocalfont Times 9\nE|\nW:lu";
    let sheets = "{t: A}\n@{ns}\n{t: B}\n{st: b}\n{define: X frets 0 0 0 0 0 1}\n{soc}\n[C]la\n{eoc}\n{chorus}\n{key: D}\n\
        {chord: C}\n{c: slow}\n{sot}\ne|-1-|\n{eot}\n{sog}\n| C . |\n{eog}";
    for (name, text, comment) in [("a.abc", tunes, "%\n"), ("a.cho", sheets, "#\n")] {
        let mut cache = Cache::default();
        let mut moves = |lines: usize| {
            let bytes = text.replace('@', &comment.repeat(lines)).into_bytes();
            let inputs = vec![crate::source::Origin { path: name.into(), bytes: Some(bytes.into()) }];
            let request = super::Request { inputs, ..Default::default() };
            super::build(&request, Some(&mut cache), &|_, _| {}).book.unwrap().document.moves
        };
        assert_eq!([moves(1), moves(4), moves(0)], [[0, 0], [0, 3], [0, -1]], "{name}");
    }
}
