//! What a book's entry asks for its song, or for each tune of a set.

use std::sync::Arc;

use super::manifest::{SongEntry, SongTable, as_text};
use crate::diagnostic::{Code, Diagnostic, Place};
use crate::style::sheet::Assignment;

#[derive(Default)]
pub struct Layer {
    pub style: Option<(String, Place)>,
    pub settings: Vec<Assignment>,
}

#[derive(Default)]
pub struct Wishes {
    pub place: Place,
    /// How many interludes stand before it in its section.
    pub part: usize,
    /// Its place among the section's songs and prose, from 0.
    pub entry: usize,
    pub title: Option<String>,
    pub overrides: Vec<(String, Vec<String>)>,
    pub tune: Option<String>,
    pub number: Option<String>,
    pub note: Option<String>,
    pub layer: Layer,
    pub set: Option<Arc<Set>>,
}

/// Tunes that are played one after another.
pub struct Set {
    pub title: Option<String>,
}

impl Wishes {
    pub fn is_in_set_with(&self, other: &Wishes) -> bool {
        self.set.as_ref().zip(other.set.as_ref()).is_some_and(|(own, other)| Arc::ptr_eq(own, other))
    }

    pub fn of(song: &SongTable, place: Place, part: usize) -> Wishes {
        Wishes {
            place,
            part,
            entry: 0,
            title: song.title.clone(),
            overrides: song.overrides(),
            tune: song.tune.as_ref().map(as_text),
            number: song.number.as_ref().map(as_text),
            note: song.note.clone(),
            layer: Layer { style: song.style.clone().map(|name| (name, place)), settings: song.settings(place) },
            set: None,
        }
    }
}

/// The file of each tune of a set, and the wishes of the set with its own on top.
pub fn tunes_of_set(entry: &SongTable, place: Place, part: usize) -> Result<Vec<(&str, Wishes)>, Diagnostic> {
    let set = Arc::new(Set { title: entry.title.clone() });
    let mut tunes = Vec::new();
    for SongEntry(tune) in &entry.tunes {
        let names_tune = tune.is_bare && entry.file.is_some();
        let file = tune.file.as_ref().filter(|_| !names_tune).or(entry.file.as_ref());
        let has_text = [entry, tune].iter().any(|table| table.text.is_some() || table.text_file.is_some());
        let Some(file) = file.filter(|_| tune.tunes.is_empty() && entry.tune.is_none() && !has_text) else {
            let remedy = "write it like { title = \"Reels\", file = \"tunes.abc\", tunes = [1, \"Drowsy Maggie\"] }";
            return Err(Diagnostic::error(
                Code::BadBook,
                "a set takes `tunes`, each with a `file` of its own or the set's",
                remedy,
            )
            .at(place));
        };
        let shared = Wishes::of(entry, place, part);
        let own = Wishes::of(tune, place, part);
        let wishes = Wishes {
            tune: if names_tune { tune.file.clone() } else { own.tune },
            overrides: [shared.overrides, own.overrides].concat(),
            number: shared.number,
            note: own.note.or(shared.note.filter(|_| tunes.is_empty())),
            layer: Layer {
                style: own.layer.style.or(shared.layer.style),
                settings: shared.layer.settings.into_iter().chain(own.layer.settings).collect(),
            },
            set: Some(set.clone()),
            ..own
        };
        tunes.push((file.as_str(), wishes));
    }
    Ok(tunes)
}
