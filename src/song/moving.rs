//! The source lines within a song, for when it has moved up or down its file.

use super::{Item, Line, Song, walk_mut};
use crate::diagnostic::Place;

fn places_of_line(line: &mut Line) -> impl Iterator<Item = &mut Place> {
    line.marks.iter_mut().map(|mark| &mut mark.place).chain([&mut line.place])
}

/// What lies from `start` on goes down by so many `lines`. A line that is unknown is 0, and stays so.
#[derive(Clone, Copy)]
pub struct Move {
    pub start: u32,
    pub lines: i32,
}

impl Move {
    pub fn apply(self, line: &mut u32) {
        if *line >= self.start.max(1) {
            *line = line.saturating_add_signed(self.lines);
        }
    }
}

fn change_item(item: &mut Item, by: Move) {
    let change_line = |line: &mut u32| by.apply(line);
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
        Item::Score(score) => score.move_by(by.lines),
        Item::Prose(prose) => prose.first_line.iter_mut().for_each(change_line),
        Item::Image(image) => change(&mut image.place),
        Item::Diagrams(row) => row.iter_mut().map(|diagram| &mut diagram.place).for_each(change),
        Item::Style(setting) => change(&mut setting.place),
        Item::Facts(facts) => change(&mut facts.place),
        _ => {}
    }
}

impl Song {
    /// All but those of its `settings`, which may come from anywhere above it.
    /// The notes follow only with `settle_lines`.
    pub fn move_lines(&mut self, by: Move) {
        let titles = self.meta.titles.iter_mut().map(|title| &mut title.place);
        let subtitles = self.meta.subtitles.iter_mut().flat_map(places_of_line);
        let definitions = self.definitions.iter_mut().map(|defined| &mut defined.place);
        for place in titles.chain(subtitles).chain(definitions).chain([&mut self.place]) {
            by.apply(&mut place.line);
        }
        for items in [&mut self.preface, &mut self.items] {
            walk_mut(items, &mut |item| change_item(item, by));
        }
    }

    /// Most songs that move are not set again, and need no copy of their music.
    pub fn settle_lines(&mut self) {
        walk_mut(&mut self.items, &mut |item| {
            if let Item::Score(score) = item {
                score.settle();
            }
        });
    }
}
