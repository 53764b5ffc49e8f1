//! The heading of a tune (ABC 6.1.3), and the fields printed under it.

use super::Numbered;
use super::block::Join;
use super::flow::Flow;
use super::paragraph::Paragraph;
use crate::song::{ABC_FIELDS, Song, Text};
use crate::style::{Align, Role};

impl Flow<'_> {
    /// The values of a field, if it is to be printed.
    fn field(&self, song: &Song, letter: char) -> Vec<Text> {
        match ABC_FIELDS.iter().find(|row| row.0 == letter) {
            _ if !self.style().tune.fields.has(letter) => Vec::new(),
            _ if self.has_credits_at_foot() && matches!(letter, 'C' | 'O') => Vec::new(),
            Some((_, name)) => song.meta.texts(name).cloned().collect(),
            None => song.meta.titles.iter().filter(|_| letter == 'T').map(|title| title.text.clone()).collect(),
        }
    }

    pub(super) fn tune_heading(&mut self, song: &Song, numbered: &Numbered) {
        let style = self.style().tune.clone();
        self.space(style.title_gap);
        if !style.title_format.is_empty() {
            self.formatted_heading(song, &style.title_format);
            return self.space(style.music_gap);
        }
        let number = numbered.number.clone().or_else(|| Some(self.field(song, 'X').pop()?.plain));
        let mut titles = self.field(song, 'T').into_iter();
        if let Some(title) = titles.next().or(number.as_ref().map(|_| Text::default())) {
            self.title(&title, Role::TuneTitle, style.align, number.as_deref());
        }
        for subtitle in titles {
            self.space(style.subtitle_gap);
            self.paragraph(&subtitle, Paragraph::new(Role::TuneSubtitle, style.align, self.style().title.line_spacing));
        }

        self.come_to(self.start);
        let (mut right, mut left) = (self.field(song, 'C'), self.field(song, 'R'));
        let origin = Text::join(&self.field(song, 'O'), "; ");
        if style.info_line {
            left = song.meta.texts("rhythm").cloned().collect();
        }
        if !origin.is_blank() {
            let bracketed = Text::join([&"(".into(), &origin, &")".into()], "");
            match (if style.info_line { left.last_mut() } else { right.last_mut() }, style.info_line) {
                (Some(last), _) => *last = Text::join([&*last, &bracketed], " "),
                (None, true) => left.push(origin),
                (None, false) => right.push(origin),
            }
        }
        left.extend(
            self.field(song, 'P')
                .iter()
                .map(|order| order.with_role(Role::Part))
                .chain([self.capo(song), self.player()].into_iter().flatten().map(Text::from)),
        );
        let (left, nothing) = (Text::join(&left, "  ·  "), Text::default());
        self.space(style.composer_gap);
        let last = right.pop().unwrap_or_default();
        right.iter().for_each(|line| {
            self.paragraph(line, Paragraph::new(Role::Composer, Align::Right, self.style().title.line_spacing))
        });
        self.spread([(&left, Role::Composer), (&nothing, Role::Composer), (&last, Role::Composer)]);
        self.space(style.music_gap);
    }

    /// `%%titleformat`: field letters, each with `-1`, `0` or `1` for its side; a comma starts a row, `+` joins two fields.
    fn formatted_heading(&mut self, song: &Song, format: &str) {
        for row in format.split(',').take(20) {
            let (mut sides, mut joins): ([Vec<Text>; 3], bool) = Default::default();
            for (at, letter) in row.char_indices().filter(|(_, c)| c.is_ascii_alphabetic()).take(20) {
                let after = row[at + 1..].trim_start();
                let mut values: Vec<Text> = match ABC_FIELDS.iter().find(|field| field.0 == letter) {
                    Some((_, name)) => song
                        .meta
                        .texts(name)
                        .map(|text| text.with_role(if letter == 'X' { Role::TuneTitle } else { Role::Composer }))
                        .collect(),
                    None if letter == 'T' => song
                        .meta
                        .titles
                        .iter()
                        .enumerate()
                        .map(|(index, title)| {
                            title.text.with_role(if index == 0 { Role::TuneTitle } else { Role::TuneSubtitle })
                        })
                        .collect(),
                    None => song.meta.texts("key").filter(|_| letter == 'K').cloned().collect(),
                };
                // Joined fields stand where the last of them does.
                let position =
                    after.trim_start_matches(|c: char| after.starts_with('+') && (c == '+' || c.is_ascii_alphabetic()));
                let side =
                    &mut sides[if position.starts_with('-') { 0 } else { 1 + usize::from(position.starts_with('1')) }];
                if let (true, Some(last), false) = (joins, side.last_mut(), values.is_empty()) {
                    *last = Text::join([&*last, &values.remove(0)], " ");
                }
                side.append(&mut values);
                joins = after.starts_with('+');
            }
            let nothing = Text::default();
            for index in 0..sides.iter().map(Vec::len).max().unwrap_or(0) {
                self.spread([0, 1, 2].map(|side| (sides[side].get(index).unwrap_or(&nothing), Role::Composer)));
            }
        }
    }

    pub(super) fn tune_information(&mut self, song: &Song) {
        self.space(self.style().tune.info_gap);
        for (letter, name) in ABC_FIELDS.into_iter().filter(|(letter, _)| !"XCORP".contains(*letter)) {
            for value in self.field(song, letter) {
                let label = Text::from(format!("{}{}:", name[..1].to_uppercase(), &name[1..]));
                let paragraph = Paragraph {
                    join: Join::Tolerable,
                    ..Paragraph::new(Role::Info, Align::Left, self.style().text.line_spacing)
                };
                self.paragraph(&Text::join([&label, &value], " "), paragraph);
            }
        }
    }
}
