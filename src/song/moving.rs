//! A song as it would be read from further up or down its file.

use super::{Item, Line, Song, walk_mut};
use crate::diagnostic::Place;

fn move_line(line: &mut Line, by: i32) {
    line.place.move_down(by);
    for mark in &mut line.marks {
        mark.place.move_down(by);
    }
}

fn move_item(item: &mut Item, by: i32) {
    let move_place = |place: &mut Place| place.move_down(by);
    match item {
        Item::Section(section) => move_place(&mut section.place),
        Item::Translations(sections) => sections.iter_mut().map(|section| &mut section.place).for_each(move_place),
        Item::Lyric(line) | Item::Comment(_, line) => move_line(line, by),
        Item::Recall(_, place) => move_place(place),
        Item::Tab(lines) => lines.iter_mut().for_each(|line| move_line(line, by)),
        Item::Grid(grid) => {
            grid.rows.iter_mut().map(|row| &mut row.place).for_each(move_place);
            grid.marks_mut().map(|mark| &mut mark.place).for_each(move_place);
        }
        Item::Score(score) => {
            let events = score.voices.iter_mut().flat_map(|voice| &mut voice.events);
            events.map(|event| &mut event.place).for_each(move_place);
        }
        Item::Prose(prose) => prose.first_line = prose.first_line.map(|line| line.saturating_add_signed(by)),
        Item::Image(image) => move_place(&mut image.place),
        Item::Diagrams(row) => row.iter_mut().map(|diagram| &mut diagram.place).for_each(move_place),
        Item::Style(change) => move_place(&mut change.place),
        Item::Facts(facts) => move_place(&mut facts.place),
        _ => {}
    }
}

impl Song {
    /// Its `settings` stay, as they may come from anywhere above it.
    pub fn move_down(&mut self, lines: i32) {
        let titles = self.meta.titles.iter_mut().map(|title| &mut title.place);
        let definitions = self.definitions.iter_mut().map(|defined| &mut defined.place);
        for place in titles.chain(definitions).chain([&mut self.place]) {
            place.move_down(lines);
        }
        for subtitle in &mut self.meta.subtitles {
            move_line(subtitle, lines);
        }
        for items in [&mut self.preface, &mut self.items] {
            walk_mut(items, &mut |item| move_item(item, lines));
        }
    }
}
