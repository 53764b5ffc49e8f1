//! Song to song: verse order, language, transposition, capo, note names and words only.

mod chords;
mod clefs;
mod diagrams;
mod keys;
mod languages;
mod lengths;
mod order;
mod plan;
mod recall;
mod repeats;
mod score;
#[cfg(test)]
mod tests;
mod words_only;

pub use repeats::with_cues;

use crate::diagnostic::Report;
use crate::song::{Song, Text};
use crate::style::Style;

pub fn arrange(song: &mut Song, style: &Style, report: &mut Report) {
    let language = languages::of_song(song, style);
    order::follow(song, &language, style, report);
    languages::choose(song, &language, style, report);
    recall::resolve(song, &language, style, report);
    chords::arrange(song, style, report);
    if song.form.restores_article(style) {
        song.meta.titles.iter_mut().for_each(|title| restore_article(&mut title.text));
    }
    if style.arrange.lyrics_only {
        words_only::strip(song);
    }
}

/// Tune collections file `The Miller` as `Miller, The`.
fn restore_article(title: &mut Text) {
    let articles = ["The", "A", "An", "Le", "La", "Les", "Der", "Die", "Das", "El", "De", "Het", "Na"];
    if let Some((rest, article)) =
        title.plain.rsplit_once(", ").filter(|(_, last)| articles.contains(last) && title.is_plain())
    {
        *title = format!("{article} {rest}").into();
    }
}
