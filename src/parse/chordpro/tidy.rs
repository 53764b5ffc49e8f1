//! Habits of typing that show only in the song as a whole.

use std::ops::Range;

use crate::song::{Item, Line, Song, walk, walk_mut};

pub fn finish(song: &mut Song) {
    while song.items.pop_if(|item| matches!(item, Item::Blank)).is_some() {}
    let (mut chords, mut spaced) = (0, 0);
    walk(&song.items, &mut |item| {
        if let Item::Lyric(line) = item {
            chords +=
                line.marks.iter().filter(|mark| !line.text.plain[mark.at..].trim_start().is_empty()).take(100).count();
            spaced += spaces_after_chords(line).len().min(100);
        }
    });
    let is_song_select = song.meta.get("ccli_license").is_some()
        || song.meta.get("footer").is_some_and(|footer| footer.contains("CCLI"));
    walk_mut(&mut song.items, &mut |item| {
        if let Item::Lyric(line) = item {
            // Where most chords are typed as `[C] word`, the space is a habit and not a beat before the word.
            if 2 * spaced > chords {
                line.remove(&spaces_after_chords(line));
            }
            if is_song_select {
                line.remove(&syllable_dashes(line));
            }
        }
    });
}

fn spaces_after_chords(line: &Line) -> Vec<Range<usize>> {
    let text = &line.text.plain;
    let stands_apart = |at: usize| {
        let after = text[at..].strip_prefix(' ');
        (at == 0 || text[..at].ends_with([' ', '-']))
            && after.is_some_and(|after| after.starts_with(|c: char| !c.is_whitespace() && !"|/.".contains(c)))
    };
    let mut spaces: Vec<_> =
        line.marks.iter().filter(|mark| stands_apart(mark.at)).map(|mark| mark.at..mark.at + 1).collect();
    spaces.dedup();
    spaces
}

/// SongSelect splits a word at each chord with ` - `.
fn syllable_dashes(line: &Line) -> Vec<Range<usize>> {
    let text = &line.text.plain;
    let joins = |at: usize| text[..at].ends_with(char::is_alphabetic) && text[at + 3..].starts_with(char::is_lowercase);
    text.match_indices(" - ").filter(|(at, _)| joins(*at)).map(|(at, _)| at..at + 3).collect()
}
