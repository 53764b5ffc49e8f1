//! The source lines within a song, for when it has moved up or down its file.

use super::{Item, Line, Song, walk_mut};
use crate::diagnostic::Place;

fn places_of_line(line: &mut Line) -> impl Iterator<Item = &mut Place> {
    line.marks.iter_mut().map(|mark| &mut mark.place).chain([&mut line.place])
}

fn change_item(item: &mut Item, change_line: &impl Fn(&mut u32)) {
    let change = |place: &mut Place| change_line(&mut place.line);
    match item {
        Item::Section(section) => change(&mut section.place),
        Item::Translations(sections) => sections.iter_mut().map(|section| &mut section.place).for_each(change),
        Item::Lyric(line) | Item::Comment(_, line) => places_of_line(line).for_each(change),
        Item::Recall(_, place) => change(place),
        Item::Tab(lines) => lines.iter_mut().flat_map(places_of_line).for_each(change),
        Item::Grid(grid) => {
            grid.rows.iter_mut().map(|row| &mut row.place).for_each(change);
            grid.marks_mut().map(|mark| &mut mark.place).for_each(change);
        }
        Item::Score(score) => {
            let events = score.voices.iter_mut().flat_map(|voice| &mut voice.events);
            events.map(|event| &mut event.place).for_each(change);
        }
        Item::Prose(prose) => prose.first_line.iter_mut().for_each(change_line),
        Item::Image(image) => change(&mut image.place),
        Item::Diagrams(row) => row.iter_mut().map(|diagram| &mut diagram.place).for_each(change),
        Item::Style(setting) => change(&mut setting.place),
        Item::Facts(facts) => change(&mut facts.place),
        _ => {}
    }
}

impl Song {
    /// All but those of its `settings`, which may come from anywhere above it. A line that is unknown is 0.
    pub fn change_lines(&mut self, change: &impl Fn(&mut u32)) {
        let titles = self.meta.titles.iter_mut().map(|title| &mut title.place);
        let subtitles = self.meta.subtitles.iter_mut().flat_map(places_of_line);
        let definitions = self.definitions.iter_mut().map(|defined| &mut defined.place);
        for place in titles.chain(subtitles).chain(definitions).chain([&mut self.place]) {
            change(&mut place.line);
        }
        for items in [&mut self.preface, &mut self.items] {
            walk_mut(items, &mut |item| change_item(item, change));
        }
    }
}
