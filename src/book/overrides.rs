//! What a book's entry says about a song, in the place of what the song says.

use std::sync::Arc;

use super::wishes::Wishes;
use crate::guess;
use crate::song::{AUTHOR_FIELDS, CommentLook, Item, Song, Text};

const SMALL_PRINT: [&str; 6] = ["copyright", "album", "publisher", "year", "songbook", "footer"];

fn replace(song: &mut Song, old: &[&str], name: &str, values: &[String]) {
    song.meta.fields.retain(|(known, _)| !old.contains(&known.as_str()));
    for value in values {
        song.meta.add(name, value);
    }
}

pub fn are_in(wishes: &Wishes) -> bool {
    wishes.title.is_some() || wishes.note.is_some() || !wishes.overrides.is_empty()
}

/// A song that nothing is said about stays shared.
pub fn apply(song: &mut Arc<Song>, wishes: &Wishes) {
    if !are_in(wishes) {
        return;
    }
    let song = Arc::make_mut(song);
    if let Some(note) = &wishes.note {
        song.items.splice(0..0, [Item::Comment(CommentLook::Italic, Text::from(note).into()), Item::Blank]);
    }
    if let Some(title) = &wishes.title {
        song.meta.titles.clear();
        song.meta.set("sorttitle", "");
        song.meta.add_title(title.into(), song.place);
    }
    let has_authors = wishes.overrides.iter().any(|(name, _)| name == "authors");
    let author = if song.form.chooses_fields() { "composer" } else { "author" };
    for (name, values) in &wishes.overrides {
        match name.as_str() {
            "authors" => replace(song, &AUTHOR_FIELDS, author, values),
            // `Words: A. Wood` says who made the song, and anything else who owns it.
            "credits" if !has_authors && values.iter().any(|line| guess::names_role(line)) => {
                replace(song, &AUTHOR_FIELDS, author, values)
            }
            "credits" => replace(song, &SMALL_PRINT, "footer", values),
            _ => replace(song, &[name], name, values),
        }
    }
}
