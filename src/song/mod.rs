//! The one model of all formats: metadata, sections, lines with chords, and scores.

pub mod accidentals;
mod blank;
pub mod decoration;
mod form;
pub mod grid;
mod meta;
mod moving;
mod quotes;
pub mod score;
mod shared_score;
mod signatures;
mod text;

use std::sync::Arc;

pub use blank::Blank;
pub use form::Form;
pub use meta::{ABC_FIELDS, AUTHOR_FIELDS, FIELDS, Facts, Meta, PRINTED_FIELDS, Title, field_name};
pub use moving::Move;
pub use shared_score::SharedScore;
pub use text::{Inset, Line, Look, Mark, MarkKind, Text};

use crate::colour::Colour;
use crate::diagnostic::Place;
use crate::picture::Picture;
use crate::style::{Align, Change, Role};
use crate::theory::definition::Definition;
use crate::theory::notation::Notation;
use crate::theory::pitch::Signs;
use crate::theory::voicing::Voicing;

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Song {
    pub file: Arc<str>,
    pub place: Place,
    pub form: Form,
    pub meta: Meta,
    /// Its place in the book, from 0.
    pub index: usize,
    /// Directives that hold for the whole song.
    pub settings: Vec<Change>,
    /// What stands before the heading: text between the tunes of an ABC file.
    pub preface: Vec<Item>,
    pub items: Vec<Item>,
    /// The names of the sections in the order they are sung.
    pub order: Vec<String>,
    pub definitions: Vec<Defined>,
    /// The note names that the song asks to be printed in.
    pub notation: Option<Notation>,
    /// The note names it is stored in, where the format says so.
    pub stored_notation: Option<Notation>,
    /// The key that its chords suggest, where it names none; made by arranging.
    pub guessed_key: Option<String>,
    /// The first score, where a chart has taken its place.
    pub charted: Option<Box<score::Score>>,
    /// One for each chord; made by arranging.
    pub diagrams: Vec<Diagram>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum Item {
    Section(Section),
    /// The same section in several languages.
    Translations(Vec<Section>),
    Lyric(Line),
    /// Ends a stanza.
    Blank,
    /// A place where a stanza may be split.
    MaySplit,
    Comment(CommentLook, Line),
    /// Who sings the following lines.
    Part(String),
    /// `{chorus}`, with its label: sing the last chorus again.
    Recall(Option<Text>, Place),
    /// The name of a section that is sung again here; made by arranging.
    Cue(SectionKind, Text),
    Tab(Vec<Line>),
    Grid(grid::Grid),
    Score(SharedScore),
    /// Verses under a tune; an empty text ends a verse.
    Verses(Vec<Text>),
    Prose(Prose),
    Reading(Reading),
    Image(Image),
    /// Diagrams shown within the song; arranging fills in those without a voicing.
    Diagrams(Vec<Diagram>),
    Columns(Vec<Vec<Item>>),
    Break(Break),
    /// In points.
    Space(f32),
    Rule {
        above: f32,
        below: f32,
        length: f32,
    },
    Style(Change),
    /// From here on; `None` returns to the transposition before.
    Transpose(Option<Transposition>),
    Facts(Facts),
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Transposition {
    /// From the chords as they are typed.
    pub semitones: i32,
    pub signs: Option<Signs>,
}

impl From<i32> for Transposition {
    fn from(semitones: i32) -> Transposition {
        Transposition { semitones, signs: None }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum SectionKind {
    #[default]
    Verse,
    Chorus,
    PreChorus,
    Bridge,
    Intro,
    Ending,
    Solo,
    Middle,
    Other,
}

impl SectionKind {
    /// The key of its name in a stylesheet's `labels`.
    pub fn word(self) -> &'static str {
        ["verse", "chorus", "pre-chorus", "bridge", "intro", "ending", "solo", "middle", "other"][self as usize]
    }
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Section {
    pub kind: SectionKind,
    /// What the verse order calls it, such as `v1a`.
    pub name: String,
    pub label: Option<Text>,
    /// The label leads the first line, so only cues print it again.
    pub is_run_in: bool,
    pub place: Place,
    /// For a chorus that is recalled after a change of key, the key that was stated over it.
    pub recalled_from: Option<String>,
    /// Hangs in the margin; empty for a later part of a numbered verse.
    pub number: Option<String>,
    pub language: Option<String>,
    /// The language whose letters it is written in, if not its own.
    pub transliteration: Option<String>,
    pub items: Vec<Item>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CommentLook {
    Shaded,
    Italic,
    Boxed,
    Highlight,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Break {
    Column,
    Page,
    /// A new sheet of paper, where several pages are printed on one.
    Sheet,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Prose {
    /// An empty text is an empty line.
    pub paragraphs: Vec<Text>,
    pub role: Role,
    pub align: Align,
    pub justify: bool,
    /// Where the text stands as a block, if that differs from how its lines are aligned.
    pub block_align: Option<Align>,
    /// The source line of the first paragraph, where each is one line of the source.
    pub first_line: Option<u32>,
}

impl Prose {
    pub fn new(paragraphs: Vec<Text>, role: Role, align: Align) -> Prose {
        Prose { paragraphs, role, align, justify: false, block_align: None, first_line: None }
    }
}

/// A book's own text, in which people may take turns.
#[derive(Debug, Clone, PartialEq)]
pub struct Reading {
    pub speeches: Vec<Speech>,
    pub align: Align,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Speech {
    pub speaker: Option<Text>,
    pub lines: Vec<Text>,
    pub starts_paragraph: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Extent {
    Points(f32),
    /// Of the room there is.
    Share(f32),
}

#[derive(Debug, Clone, PartialEq)]
pub struct Image {
    pub place: Place,
    pub picture: Arc<Picture>,
    pub width: Option<Extent>,
    pub height: Option<Extent>,
    pub scale: f32,
    pub align: Align,
    pub border: f32,
}

/// A `{define}`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Defined {
    pub chord: Definition,
    /// Its name in the format that it asks for, with blanks for root and bass.
    pub formatted: Option<Text>,
    pub place: Place,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Diagram {
    pub name: String,
    /// Printed in place of the name.
    pub formatted: Option<Text>,
    /// It is transposed with the song.
    pub moves: bool,
    pub place: Place,
    pub voicing: Option<Voicing>,
    pub colour: Option<Colour>,
}

/// Visits every item in reading order, a container before what is in it.
pub fn walk<'a>(items: &'a [Item], visit: &mut impl FnMut(&'a Item)) {
    for item in items {
        visit(item);
        match item {
            Item::Section(section) => walk(&section.items, visit),
            Item::Translations(sections) => sections.iter().for_each(|section| walk(&section.items, visit)),
            Item::Columns(columns) => columns.iter().for_each(|column| walk(column, visit)),
            _ => {}
        }
    }
}

impl Item {
    pub fn sets_columns(&self) -> bool {
        matches!(self, Item::Style(change) if change.sets_columns())
    }

    /// The lists of items directly within this one.
    pub fn children_mut(&mut self) -> Vec<&mut Vec<Item>> {
        match self {
            Item::Section(section) => vec![&mut section.items],
            Item::Translations(sections) => sections.iter_mut().map(|section| &mut section.items).collect(),
            Item::Columns(columns) => columns.iter_mut().collect(),
            _ => Vec::new(),
        }
    }
}

pub fn walk_mut(items: &mut [Item], visit: &mut impl FnMut(&mut Item)) {
    for item in items {
        visit(item);
        item.children_mut().into_iter().for_each(|children| walk_mut(children, visit));
    }
}

/// The bytes of text in some items, with a share for each item itself: a measure of what copying them costs.
pub fn weight(items: &[Item]) -> usize {
    let mut total = 0;
    let of_line = |line: &Line| {
        16 + line.text.plain.len() + line.marks.iter().map(|mark| 8 + mark.text.plain.len()).sum::<usize>()
    };
    let of_texts = |texts: &[Text]| texts.iter().map(|text| 16 + text.plain.len()).sum::<usize>();
    walk(items, &mut |item| {
        total += match item {
            Item::Lyric(line) | Item::Comment(_, line) => of_line(line),
            Item::Tab(lines) => lines.iter().map(of_line).sum(),
            Item::Grid(grid) => grid.rows.iter().map(|row| 16 * (1 + row.tokens.len())).sum(),
            Item::Score(score) => score.voices.iter().map(|voice| 16 * voice.events.len()).sum(),
            Item::Prose(prose) => of_texts(&prose.paragraphs),
            Item::Diagrams(row) => 64 * row.len(),
            Item::Section(section) => 16 + of_texts(section.label.as_slice()),
            _ => 16,
        }
    });
    total
}

impl Song {
    /// The one that it states, or else that of its first section.
    pub fn language(&self) -> Option<&str> {
        let first = self.items.iter().find_map(|item| match item {
            Item::Section(section) => Some(section),
            Item::Translations(sections) => sections.first(),
            _ => None,
        });
        self.meta.language.as_deref().or(first.and_then(|section| section.language.as_deref()))
    }

    pub fn scores_mut(&mut self) -> Vec<&mut score::Score> {
        fn gather<'a>(items: &'a mut [Item], scores: &mut Vec<&'a mut score::Score>) {
            for item in items {
                match item {
                    Item::Score(score) => scores.push(score),
                    other => other.children_mut().into_iter().for_each(|children| gather(children, scores)),
                }
            }
        }
        let mut scores = Vec::new();
        gather(&mut self.items, &mut scores);
        scores
    }

    pub fn first_score(&self) -> Option<&score::Score> {
        let mut first = None;
        walk(&self.items, &mut |item| {
            if let Item::Score(score) = item {
                first = first.or(Some(&**score));
            }
        });
        first
    }
}
