//! Who made a song and who owns it: the words of its credits, and the small print under it.

use super::block::Join;
use super::flow::Flow;
use super::paragraph::Paragraph;
use crate::guess;
use crate::song::{Song, Text};
use crate::style::{Align, CreditPlace, Role, Style};

const SEPARATOR: &str = "  ·  ";

fn word<'a>(song: &Song, style: &'a Style, word: &'a str) -> &'a str {
    style.label(song.meta.language.as_deref().unwrap_or(&style.book.language), word)
}

pub fn authors(song: &Song, style: &Style) -> Text {
    let names = |field: &str| {
        if !song.meta.all(field).any(guess::names_role) {
            let has_commas = song.meta.all(field).any(|name| name.contains(','));
            return Text::join(
                song.meta.texts(field),
                if has_commas && !song.form.chooses_fields() { "; " } else { ", " },
            );
        }
        // The lines of a credit that is typed out go on with each other.
        song.meta.texts(field).fold(Text::default(), |all, line| {
            let is_apart = guess::names_role(&line.plain) && all.plain.ends_with(char::is_alphanumeric);
            Text::join([&all, line], if is_apart { SEPARATOR } else { " " })
        })
    };
    let same = names("lyricist") == names("composer");
    let roles =
        [("lyricist", "words"), ("composer", "music"), ("translator", "translation"), ("arranger", "arrangement")];
    let mut credits = vec![names("artist"), names("author")];
    for (field, role) in roles.into_iter().filter(|(field, _)| !(same && *field == "composer")) {
        let label = match role {
            _ if names(field).is_blank() || guess::names_role(&names(field).plain) => String::new(),
            // A tune's `C:` is also used for the poet.
            "music" if song.form.chooses_fields() => String::new(),
            "words" if same => format!("{} & {}:", word(song, style, "words"), word(song, style, "music")),
            _ => format!("{}:", word(song, style, role)),
        };
        credits.push(Text::join([&label.into(), &names(field)], " "));
    }
    Text::join(&credits, SEPARATOR)
}

fn notice(holder: &str) -> String {
    let says_so = ["©", "(c)", "copyright", "public domain"].iter().any(|sign| holder.to_lowercase().contains(sign));
    let mut letters = holder.chars();
    if says_so {
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
    } else {
        format!("© {holder}")
    }
}

/// Copyright, sources and the song's own number.
pub fn rights(song: &Song, style: &Style) -> Text {
    let meta = &song.meta;
    let others = ["album", "publisher", "year", "songbook", "footer"].into_iter().flat_map(|field| meta.all(field));
    let number = meta.get("ccli").map(|number| format!("{} {number}", word(song, style, "ccli-song")));
    let parts: Vec<String> = meta.all("copyright").map(notice).chain(others.map(String::from)).chain(number).collect();
    parts.join(SEPARATOR).into()
}

pub fn licence(number: &str, language: &str, style: &Style) -> Option<String> {
    (!number.is_empty()).then(|| format!("{} {number}", style.label(language, "ccli-licence")))
}

/// As hymnals have it: `8.7.8.7 D` for `8 7 8 7 8 7 8 7`, and `8.6.8.6 (C.M.)`.
pub fn metre(typed: &str) -> String {
    const NAMES: [(&str, &str); 3] = [("8.6.8.6", "C.M."), ("8.8.8.8", "L.M."), ("6.6.8.6", "S.M.")];
    const LEAST_DOUBLED: usize = 8;
    let parts: Vec<&str> = typed.split([' ', '.', ',']).filter(|part| !part.is_empty()).collect();
    let (mut counts, rest) = parts.split_at(parts.iter().take_while(|part| part.parse::<u8>().is_ok()).count());
    let half = counts.len() / 2;
    let is_double = counts.len() >= LEAST_DOUBLED && counts[..half] == counts[half..];
    counts = if is_double { &counts[..half] } else { counts };
    let mut metre = counts.join(".");
    if let Some((numbers, name)) =
        NAMES.iter().find(|row| row.0 == metre || counts.is_empty() && row.1.replace('.', "") == rest.concat())
    {
        metre = format!("{numbers} ({name})");
    } else if counts.is_empty() {
        return typed.into();
    }
    // The Open Hymnal counts the syllables of a refrain too, as in `Alleluia4`.
    let words =
        rest.iter().filter(|_| !counts.is_empty()).map(|word| word.trim_end_matches(|c: char| c.is_ascii_digit()));
    [&*metre]
        .into_iter()
        .chain(is_double.then_some("D"))
        .chain(words)
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

impl Flow<'_> {
    pub(super) fn has_credits_at_foot(&self) -> bool {
        self.style().title.credits == CreditPlace::Foot
    }

    pub(super) fn small_print(&mut self, song: &Song) {
        if song.form.chooses_fields() {
            self.tune_information(song);
        }
        let style = self.style();
        let mut parts = Vec::new();
        if self.has_credits_at_foot() {
            let has_composer = !song.form.chooses_fields() || style.tune.fields.has('C');
            parts.extend(has_composer.then(|| authors(song, style)));
            parts.extend(song.meta.texts("origin").chain(song.meta.texts("tune")).cloned());
            parts.extend(song.meta.get("metre").map(|typed| metre(typed).into()));
        }
        if !style.book.acknowledgements {
            let number = Some(&*style.copyright.ccli_licence).filter(|number| !number.is_empty());
            let number = number.or(song.meta.get("ccli_license")).unwrap_or_default();
            parts.push(rights(song, style));
            parts.extend(licence(number, &self.language, style).map(Text::from));
        }
        let line = Text::join(&parts, SEPARATOR);
        if line.is_blank() {
            return;
        }
        let first = self.block_count();
        self.space(self.style().copyright.gap);
        self.paragraph(&line, Paragraph::new(Role::Copyright, Align::Left, self.style().title.line_spacing));
        for block in self.blocks_from(first) {
            block.join = Join::Never;
            block.sinks = true;
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn metres_are_written_as_hymnals_have_them() {
        let metres = ["8 7 8 7 8 7 8 7", "8.6.8.6", "LM", "7 7 7 7 Gloria18", "Irregular"].map(super::metre);
        assert_eq!(metres, ["8.7.8.7 D", "8.6.8.6 (C.M.)", "8.8.8.8 (L.M.)", "7.7.7.7 Gloria", "Irregular"]);
    }
}
