//! `--lyrics-only`: nothing that only a player needs.

use crate::song::score::TextPlace;
use crate::song::{Item, Line, Song};

pub fn strip(song: &mut Song) {
    song.diagrams.clear();
    song.meta.fields.retain(|(name, _)| {
        !matches!(&**name, "key" | "shapes" | "capo" | "tempo" | "time")
            || song.form.has_key_signature() && name == "key"
    });
    for subtitle in &mut song.meta.subtitles {
        subtitle.marks.clear();
    }
    strip_items(&mut song.items);
}

/// Closes the gaps that were typed to make room for chords.
fn close_up(line: &mut Line) {
    let bytes = line.text.plain.as_bytes();
    let spare: Vec<_> = (0..bytes.len())
        .filter(|&at| bytes[at] == b' ' && (at == 0 || bytes[at - 1] == b' '))
        .map(|at| at..at + 1)
        .collect();
    line.remove(&spare);
}

fn strip_items(items: &mut Vec<Item>) {
    let before_block: Vec<bool> =
        items.iter().skip(1).map(|next| matches!(next, Item::Tab(_) | Item::Grid(_))).collect();
    let mut before_block = before_block.into_iter();
    items.retain_mut(|item| {
        let heads_block = before_block.next() == Some(true);
        let had_lines = matches!(item, Item::Section(section) if !section.items.is_empty());
        item.children_mut().into_iter().for_each(strip_items);
        match item {
            Item::Lyric(line) | Item::Comment(_, line) if !line.marks.is_empty() => {
                line.marks.clear();
                close_up(line);
                line.has_words()
            }
            Item::Section(_) if !had_lines => !heads_block,
            Item::Section(section) => section.items.iter().any(|item| !matches!(item, Item::Blank)),
            Item::Score(score) => {
                let marks = score
                    .voices
                    .iter_mut()
                    .flat_map(|voice| &mut voice.events)
                    .filter_map(|event| event.marks.as_mut());
                marks.for_each(|marks| marks.texts.retain(|(place, _)| *place != TextPlace::Chord));
                true
            }
            Item::Tab(_) | Item::Grid(_) | Item::Diagrams(_) | Item::Facts(_) => false,
            _ => true,
        }
    });
}
