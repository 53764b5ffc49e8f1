//! Which song of a file an entry's `tune` chooses.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::song::Song;

/// For each number and each title, the index of the first song that has it.
#[derive(Default)]
pub struct Choices {
    numbers: FxHashMap<u64, usize>,
    titles: FxHashMap<String, usize>,
}

fn plain(title: &str) -> String {
    let title = title.trim().trim_end_matches('.').to_lowercase();
    title.strip_prefix("the ").or(title.strip_suffix(", the")).unwrap_or(&title).to_owned()
}

fn titles(song: &Song) -> impl Iterator<Item = &String> {
    song.meta.titles.iter().map(|title| &title.text.plain)
}

impl Choices {
    pub fn among(songs: &[Arc<Song>]) -> Choices {
        let mut choices = Choices::default();
        for (index, song) in songs.iter().enumerate().rev() {
            let number = song.meta.get("number").and_then(|number| number.parse::<u64>().ok());
            choices.numbers.extend(number.map(|number| (number, index)));
            choices.titles.extend(titles(song).map(|title| (plain(title), index)));
        }
        choices
    }

    /// By its number, or by any of its titles. `songs` are those that the choices are among.
    pub fn find(&self, wanted: &str, songs: &[Arc<Song>]) -> Result<usize, Diagnostic> {
        let by_number = wanted.parse().ok().and_then(|number| self.numbers.get(&number));
        by_number.or_else(|| self.titles.get(&plain(wanted))).copied().ok_or_else(|| {
            let known = songs.iter().flat_map(|song| titles(song));
            let remedy = suggest(wanted, known, "give its X: number or one of its titles");
            Diagnostic::error(Code::MissingSong, format!("there is no tune `{wanted}` in {}", songs[0].file), remedy)
        })
    }
}
