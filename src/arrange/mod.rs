//! Song to song: verse order, language, transposition, capo, note names and words only.

mod chart;
mod chords;
mod clefs;
mod diagrams;
mod hymn;
mod keys;
mod languages;
mod lengths;
mod measures;
mod numbers;
mod order;
mod parts;
mod plan;
mod recall;
mod repeats;
mod rests;
mod score;
mod sung_verses;
mod tab;
#[cfg(test)]
mod tests;
mod typed;
mod underlay;
mod verse_lines;
mod verses;
mod words_only;

pub use repeats::with_cues;

use crate::diagnostic::Report;
use crate::guess;
use crate::song::{Form, Item, Song, Text, walk};
use crate::style::{Style, Toggle};

const LONGEST_FIRST_LINE: usize = 70;

pub fn arrange(song: &mut Song, style: &Style, report: &mut Report) {
    let language = languages::of_song(song, style);
    let chorus = style.label(&language, "chorus");
    let chooses_verses = !style.arrange.verses.trim().is_empty();
    let numbers_verses = chooses_verses || style.lyrics.number_verses == Toggle::On;
    if song.form.restores_article(style) {
        song.meta.titles.iter_mut().for_each(|title| restore_article(&mut title.text));
    }
    if numbers_verses || style.arrange.lyrics_only {
        hymn::gather_verses(&mut song.items);
    }
    if style.arrange.lyrics_only && hymn::replace_music(song, chorus) && song.form == Form::Tune {
        words_only::make_sheet(song, style);
    }
    if !style.source.as_typed {
        typed::tidy(song, !numbers_verses);
    }
    order::follow(song, &language, style, report);
    languages::choose(song, &language, style, report);
    recall::resolve(song, &language, style, report);
    chords::arrange(song, style, report);
    if !style.arrange.voices.trim().is_empty() {
        parts::choose_voices(song, &style.arrange.voices, report);
    }
    clefs::change(song, style, report);
    if !style.arrange.chords_only {
        tab::arrange(song, style, report);
    }
    if style.arrange.lyrics_only {
        words_only::strip(song);
    }
    if numbers_verses {
        numbers::number_verses(&mut song.items);
    }
    if chooses_verses {
        verses::choose(song, chorus, style, report);
    } else if numbers_verses && hymn::is_sung(song) {
        sung_verses::arrange(&mut song.items, None);
    }
    if style.arrange.chords_only && !style.arrange.lyrics_only {
        chart::arrange(song, style, report);
    }
}

/// Whether a tune is printed as a sheet of words, for which its own formatting was not meant.
pub fn becomes_sheet(song: &Song, style: &Style) -> bool {
    style.arrange.lyrics_only && song.form == Form::Tune && hymn::is_sung(song)
}

/// The first line that is sung, as an index has it.
pub fn first_line(song: &Song) -> Option<String> {
    let mut in_music = hymn::first_line(song);
    let mut first = None;
    walk(&song.items, &mut |item| match item {
        _ if first.is_some() => {}
        Item::Lyric(line) if line.has_words() => first = Some(words_only::without_chords(line).text.plain),
        Item::Score(_) | Item::Verses(_) => first = in_music.take(),
        _ => {}
    });
    let line = first?.split_whitespace().collect::<Vec<_>>().join(" ");
    let line = guess::leading_label(&line).map(|label| label.rest).filter(|rest| !rest.is_empty()).unwrap_or(&line);
    let line = line.trim_start_matches(|c: char| !c.is_alphabetic() && !"'’‘\"“(¿¡".contains(c));
    // A verse that is typed on one line is cut at a pause.
    let pause = line.match_indices([',', ';', '.', '!', '?']).map(|(at, _)| at).find(|&at| at > LONGEST_FIRST_LINE / 4);
    let line = pause.filter(|_| line.chars().count() > LONGEST_FIRST_LINE).map_or(line, |at| &line[..=at]);
    let line = line.trim_end_matches([',', ';', ':', '.', ' ']);
    (!line.is_empty()).then(|| line.to_owned())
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
