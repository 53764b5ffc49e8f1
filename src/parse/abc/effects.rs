//! What directives do to the page, and the text and columns that they put between the music.

use std::sync::Arc;

use super::manner::Habit;
use super::similes::Repeat;
use super::staves::Plan;
use super::text::decode;
use crate::diagnostic::{Code, Place, Report};
use crate::song::{Item, Prose, Text};
use crate::style::{Align, Change, Role};
use crate::units::Sp;

/// What a directive does to the page, where it stands.
pub enum Effect {
    Change(Change),
    Insert(Insert),
    Staves(Arc<Plan>),
    BarNumber(i32),
    Habit(Habit),
    Repeat(Repeat),
    StaffBreak(Sp, Place),
    /// What might follow the name of a voice in `V:`.
    Properties(String, Place),
}

/// An item, or a mark of `%%multicol` between items.
pub enum Insert {
    Item(Item),
    StartColumns(Place),
    NextColumn,
    EndColumns,
}

impl Insert {
    pub fn opens_columns(&self) -> Option<bool> {
        match self {
            Insert::StartColumns(_) => Some(true),
            Insert::EndColumns => Some(false),
            _ => None,
        }
    }
}

pub fn fold_columns(inserts: Vec<Insert>, report: &mut Report) -> Vec<Item> {
    let mut items = Vec::new();
    let mut open: Option<(Place, Vec<Vec<Item>>)> = None;
    for insert in inserts {
        match (insert, &mut open) {
            // Margins only place the columns, which here share the width equally.
            (Insert::Item(Item::Style(change)), Some(_)) if change.sets_song_margin() => {}
            (Insert::Item(item), Some((_, columns))) => {
                columns.last_mut().into_iter().zip([item]).for_each(|(column, item)| column.push(item))
            }
            (Insert::Item(item), None) => items.push(item),
            (Insert::StartColumns(place), None) => open = Some((place, vec![Vec::new()])),
            (Insert::StartColumns(_) | Insert::NextColumn, Some((_, columns))) => {
                columns.extend((columns.len() < 6).then(Vec::new))
            }
            (Insert::EndColumns, Some(_)) => items.extend(open.take().map(|(_, columns)| Item::Columns(columns))),
            (Insert::NextColumn | Insert::EndColumns, None) => {}
        }
    }
    if let Some((place, columns)) = open {
        report.warn(
            Code::UnclosedSection,
            place,
            "%%multicol is not ended before a tune starts or ends; its columns follow one another",
            "use --columns to set whole tunes side by side",
        );
        items.extend(columns.into_iter().flatten());
    }
    items
}

pub fn item(item: Item) -> Vec<Effect> {
    vec![Effect::Insert(Insert::Item(item))]
}

pub fn text_block(option: &str, lines: &[&str]) -> Vec<Effect> {
    let option = option.split_whitespace().next().unwrap_or("obeylines");
    let (fill, justify) =
        (matches!(option, "fill" | "ragged" | "justify" | "align"), matches!(option, "justify" | "align"));
    let lines: Vec<Text> = lines.iter().map(|line| decode(line.strip_prefix(' ').unwrap_or(line))).collect();
    let paragraphs = lines
        .chunk_by(|a, b| fill && !a.is_blank() && !b.is_blank())
        .map(|paragraph| Text::join(paragraph, " "))
        .collect();
    let align = match option {
        "skip" => return Vec::new(),
        "center" => Align::Centre,
        "right" => Align::Right,
        _ => Align::Left,
    };
    item(Item::Prose(Prose { justify, ..Prose::new(paragraphs, Role::Text, align) }))
}
