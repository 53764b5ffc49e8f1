//! Metadata. What says how the song is played goes into the heading, or is printed where it stands in mid-song.

use super::{Reader, syntax};
use crate::diagnostic::Code;
use crate::guess;
use crate::song::{CommentLook, Facts, Item};

const FACTS: [&str; 4] = ["key", "capo", "time", "tempo"];

/// The index of the last line that is neither empty nor a directive.
pub fn last_line_of_words(lines: &[&str]) -> usize {
    let is_words = |line: &&str| !line.is_empty() && !line.starts_with('#') && syntax::directives(line).is_none();
    lines.iter().rposition(is_words).unwrap_or(0)
}

impl Reader<'_> {
    /// Metadata after the last line is about the whole song, as is that before the first.
    pub(super) fn is_mid_song(&self) -> bool {
        self.has_lines && self.next <= self.last_line_of_words
    }

    pub(super) fn add_field(&mut self, name: &str, value: &str) {
        if let Some(fact) = FACTS.into_iter().find(|fact| *fact == name) {
            return self.add_fact(fact, value);
        }
        match name {
            "title" if self.started && !self.song.meta.titles.is_empty() => {
                self.warn(
                    Code::SecondTitle,
                    "a second title in the middle of a song is printed there as a comment",
                    "put {new_song} before it to start another song",
                );
                let title = self.song_line(value);
                self.push(Item::Comment(CommentLook::Boxed, title));
            }
            "title" => {
                let title = self.text(value);
                self.song.meta.add_title(title, self.place());
            }
            "subtitle" if let Some(("capo", fret)) = guess::fact(value) => self.add_guessed_field("capo", fret),
            "subtitle" if value.is_empty() => {}
            "subtitle" => {
                let line = self.song_line(value);
                if self.is_mid_song() && self.has_chords {
                    self.push(Item::Comment(CommentLook::Italic, line));
                } else {
                    self.song.meta.subtitles.push(line);
                }
            }
            "flow" if !value.is_empty() => {
                let order = self.text(value);
                self.song.meta.add(name, order.clone());
                self.push(Item::Comment(CommentLook::Italic, order.into()));
            }
            "language" => self.song.meta.language = Some(value.into()),
            "original_key" => self.song.meta.add(name, value.trim_matches(['[', ']'])),
            _ => {
                let value = self.text(value);
                self.song.meta.add(name, value);
            }
        }
    }

    fn add_fact(&mut self, name: &'static str, typed: &str) {
        let value = match guess::capo_fret(typed).filter(|_| name == "capo") {
            Some(fret) => fret.to_string(),
            None => self.text(typed.trim_matches(['[', ']'])).plain,
        };
        let earlier = self.song.meta.get(name);
        let is_change = self.is_mid_song() && self.has_chords;
        if earlier.is_none() && !is_change {
            return self.song.meta.add(name, value);
        }
        let in_force = self.facts.get(name).or(earlier);
        if value.is_empty() || in_force == Some(&value) {
            return;
        }
        self.facts.set(name, value.clone());
        if !matches!(self.items().last(), Some(Item::Facts(facts)) if facts.get(name).is_none()) {
            self.push(Item::Facts(Facts::at(self.place())));
        }
        if let Some(Item::Facts(facts)) = self.items().last_mut() {
            facts.set(name, value);
        }
    }
}
