//! What is typed into a title or a credit for want of a field: a number, or that there is no author.

use crate::diagnostic::Report;
use crate::guess::{self, Guess};
use crate::song::Song;
use crate::style::{Numbering, Style};

/// What OpenLP stores for a song without an author, in some of its languages.
const NO_AUTHOR: [&str; 16] = [
    "author unknown",
    "unknown author",
    "autor unbekannt",
    "unbekannter autor",
    "auteur onbekend",
    "auteur inconnu",
    "autor desconocido",
    "autor desconhecido",
    "autore sconosciuto",
    "autor nieznany",
    "autor neznámý",
    "autor necunoscut",
    "ismeretlen szerző",
    "okänd författare",
    "ukjent forfatter",
    "автор неизвестен",
];

fn take_number(song: &mut Song, style: &Style, report: &mut Report) {
    let meta = &mut song.meta;
    let Some(title) = meta.titles.first().cloned() else { return };
    let Some(found) = guess::numbered_title(&title.text.plain) else { return };
    let is_number = match meta.get("number") {
        // Another number must not be lost, unless the heading has this one to show.
        Some(own) if own.trim_start_matches('0').eq_ignore_ascii_case(&found.number) => true,
        Some(_) => !found.is_bare && meta.get("songbook").is_some(),
        None => !found.is_bare || style.book.numbering == Numbering::Song,
    };
    if !is_number {
        return;
    }
    Guess::Number.record(title.text.plain[..found.title.start].trim_end_matches('('), title.place, report);
    if let Some(series) = found.series {
        meta.add("songbook", format!("{series} {}", found.number));
    }
    meta.set("number", found.number);
    meta.shows_number = true;
    meta.titles[0].text = title.text.slice(found.title);
}

pub fn tidy(song: &mut Song, style: &Style, report: &mut Report) {
    take_number(song, style, report);
    song.meta.fields.retain(|(name, value)| {
        let is_nobody = name == "author" && NO_AUTHOR.contains(&&*value.plain.to_lowercase());
        if is_nobody {
            Guess::NoAuthor.record(&value.plain, song.place, report);
        }
        !is_nobody
    });
}
