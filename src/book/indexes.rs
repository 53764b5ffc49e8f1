//! The rows of each index.

use super::collate::Alphabet;
use super::listing::{Listing, song_anchor};
use crate::pages::lists::{Emphasis, Entry, Row};
use crate::style::Index;

/// A song as it was placed: its index among the listings, and its first page from 1.
pub type Placed<'a> = (usize, &'a Listing, usize);

pub fn entry<'a>((index, listing, page): Placed<'a>, text: &'a str, emphasis: Emphasis) -> Entry<'a> {
    Entry { text, number: listing.number.as_deref(), page, target: song_anchor(index), emphasis, incipit: None }
}

pub fn rows<'a>(index: Index, songs: &[Placed<'a>], alphabet: &Alphabet) -> Vec<Row<'a>> {
    // Each line with the group it is in, if not its letter, and what it is filed under.
    let mut lines: Vec<(Option<&str>, &str, Entry)> = Vec::new();
    for &song in songs {
        let listing = song.1;
        let by_title = |group: Option<&'a str>| {
            (
                group,
                alphabet.filed(listing.sort_title.as_ref().unwrap_or(&listing.title)),
                entry(song, &listing.title, Emphasis::Plain),
            )
        };
        let by_text = |text: &'a String, emphasis: Emphasis| (None, alphabet.filed(text), entry(song, text, emphasis));
        let grouped = |groups: &'a [String]| groups.iter().map(|group| by_title(Some(group))).collect::<Vec<_>>();
        match index {
            Index::Titles => lines.extend(
                [by_title(None)]
                    .into_iter()
                    .chain(listing.other_titles.iter().map(|title| by_text(title, Emphasis::Alternative))),
            ),
            Index::FirstLines => lines.extend(listing.first_line.iter().map(|line| by_text(line, Emphasis::Plain))),
            Index::Authors => lines.extend(grouped(&listing.authors)),
            Index::Themes => lines.extend(grouped(&listing.themes)),
            Index::Keys => lines.extend(grouped(listing.key.as_slice())),
            Index::Rhythms => lines.extend(grouped(&listing.rhythms)),
            Index::Incipits => lines.extend(
                listing
                    .incipit
                    .iter()
                    .map(|score| (None, by_title(None).1, Entry { incipit: Some(score), ..by_title(None).2 })),
            ),
        }
    }
    // `Jig` and `jig` are one group; `A` and `a` minor are spelled apart by then.
    let mut lines: Vec<_> = lines
        .into_iter()
        .map(|(group, filed, entry)| (group.map(|group| (group.to_lowercase(), group)), filed, entry))
        .collect();
    let name = |group: &Option<(String, &str)>| group.as_ref().map_or(String::new(), |group| group.0.clone());
    lines.sort_by(|a, b| {
        a.0.as_ref()
            .zip(b.0.as_ref())
            .map_or(std::cmp::Ordering::Equal, |(a, b)| alphabet.compare(&a.0, &b.0))
            .then_with(|| alphabet.compare(a.1, b.1))
    });
    lines.dedup_by(|a, b| a.2.target == b.2.target && a.2.text == b.2.text && name(&a.0) == name(&b.0));

    let (mut rows, mut current) = (Vec::new(), None);
    for (group, filed, entry) in lines {
        let heading = group.map_or_else(
            || alphabet.letter(filed),
            |(_, group)| group.chars().take(1).flat_map(char::to_uppercase).chain(group.chars().skip(1)).collect(),
        );
        if current.replace(heading.to_lowercase()) != Some(heading.to_lowercase()) {
            rows.push(Row::Group(heading));
        }
        rows.push(Row::Entry(entry));
    }
    rows
}
