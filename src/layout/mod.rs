//! A song as measured blocks, which know nothing yet of the pages they will fall on.

mod block;
mod chord_row;
pub mod credits;
mod diagram;
mod flow;
pub mod font_log;
mod grid;
mod heading;
mod items;
mod label;
mod lyric;
mod memo;
mod paragraph;
mod reading;
mod section;
pub mod staff;
mod store;
mod sung_line;
mod tab;
pub mod text;
mod tune_heading;
mod verses;

pub use block::{Block, Holds, Join, Parts, flex_of, height_of, least_height, squeeze_for, stack};
pub use flow::Flow;
pub use memo::Memo;
pub use paragraph::{Paragraph, Wrapping, rows};
pub use store::Store;
pub use text::Setup;

use crate::diagnostic::Report;
use crate::fonts::Language;
use crate::frame::{Pt, Transform};
use crate::song::{Item, Section, Song, Text, walk};
use crate::style::{Cascade, DiagramPlace, Role};

/// The space that a song is laid out for.
#[derive(Debug, Clone, Copy)]
pub struct Room {
    pub width: Pt,
    pub height: Pt,
    pub columns: usize,
    /// Whether a `{columns}` within the song changes their number.
    pub obeys_columns: bool,
    /// Enlarges the body, on top of the song's own scale.
    pub zoom: f32,
    /// The lines give up some of their leading.
    pub is_tight: bool,
    /// Shrinks the words under the notes, on top of `zoom`.
    pub word_zoom: f32,
    /// Never `Auto`.
    pub diagrams: DiagramPlace,
}

/// A stretch of the body that is set in one number of columns.
#[derive(Default)]
pub struct Passage {
    pub blocks: Vec<Block>,
    pub columns: usize,
    /// How far apart the columns start.
    pub column_step: Pt,
}

/// Heading and foot have the whole width; the body runs through the columns.
#[derive(Default)]
pub struct Sheet {
    pub preface: Vec<Block>,
    pub heading: Vec<Block>,
    pub body: Vec<Passage>,
    /// For the foot of the first page.
    pub diagrams: Vec<Block>,
    pub foot: Vec<Block>,
    /// Diagrams to the right of the body, and where they start.
    pub side: Option<(Block, Pt)>,
    /// Starts each later page.
    pub continued: Option<Block>,
    /// The song ends with a page break.
    pub closes_page: bool,
    /// How wide each line of words or tablature would be on one row, and how many had to be wrapped.
    pub line_widths: Vec<Pt>,
    pub wrapped: usize,
}

/// What a book adds to a song.
#[derive(Debug, Clone, Default)]
pub struct Numbered {
    /// The title of the set that the song opens, which then bears the number.
    pub set: Option<String>,
    pub number: Option<String>,
    pub anchor: Option<crate::frame::Anchor>,
}

/// No column is narrower; there are fewer instead.
const LEAST_COLUMN: Pt = 48.0;

pub fn lay_out(
    setup: Setup,
    song: &Song,
    numbered: &Numbered,
    cascade: &Cascade,
    room: Room,
    memo: &mut Memo,
    report: &mut Report,
) -> Sheet {
    let style = cascade.style.clone();
    let mut sheet = Sheet::default();
    // The heading shrinks less than the body, and never grows with it.
    let trim_zoom = room.zoom.sqrt().min(1.0);
    let mut flow = Flow::new(setup, cascade.clone(), room.width, room.height, trim_zoom, report);
    flow.memo = std::mem::take(memo).rewound();
    flow.start = song.place;
    flow.place = song.place;
    if let Some(language) = &song.meta.language {
        flow.language = language.as_str().into();
    }
    flow.setup.language = Language::new(song.language().unwrap_or(&cascade.style.book.language));
    flow.scoped(|flow| flow.items(&song.preface));
    sheet.preface = flow.take_blocks();
    flow.space(if sheet.preface.is_empty() { 0.0 } else { style.book.heading_gap });
    flow.heading(song, numbered);
    if room.diagrams == DiagramPlace::Top {
        flow.song_diagrams(&song.diagrams);
        flow.space(style.title.gap);
    }
    sheet.heading = flow.take_blocks();
    sheet.continued = flow.continuation(song, numbered).filter(|line| line.height < room.height / 4.0);

    if room.diagrams == DiagramPlace::Side {
        let above = height_of(&sheet.preface) + height_of(&sheet.heading) + 2.0 * style.title.gap;
        sheet.side = flow.diagram_column(&song.diagrams, room.height - above);
    }
    let width = sheet.side.as_ref().map_or(room.width, |(_, left)| left - style.diagrams.gap);
    flow.scoped(|flow| sheet.body = flow.body(song, Room { width, ..room }));
    if style.lyrics.centred && style.page.columns == 1 && is_only_verse(song) {
        centre(&mut sheet.body, width - flow.line_widths.iter().copied().fold(0.0, f32::max));
    }
    sheet.closes_page = flow.take_break();
    // A break before the first line belongs before the title.
    let first = sheet.body.first_mut().and_then(|passage| passage.blocks.first_mut());
    if let Some(first) = first.filter(|first| matches!(first.join, Join::Forced(_))) {
        sheet.heading[0].join = std::mem::replace(&mut first.join, Join::Never);
    }

    flow.resize(room.width, trim_zoom);
    flow.come_to(song.place);
    if room.diagrams != DiagramPlace::Top && sheet.side.is_none() {
        flow.foot_diagrams(&song.diagrams);
    }
    if room.diagrams != DiagramPlace::End {
        sheet.diagrams = flow.take_blocks();
    }
    flow.small_print(song);
    sheet.foot = flow.take_blocks();
    sheet.wrapped = flow.wrapped;
    sheet.line_widths = std::mem::take(&mut flow.line_widths);
    *memo = std::mem::take(&mut flow.memo);
    flow.finish();
    sheet
}

/// Whether nothing in it can be much wider than its lines of words.
fn is_only_verse(song: &Song) -> bool {
    const LONGEST_LABEL: usize = 20;
    let is_short = |label: &Text| label.plain.len() <= LONGEST_LABEL;
    let mut is_verse = true;
    walk(&song.items, &mut |item| {
        is_verse &= match item {
            Item::Section(section) => section.label.iter().all(is_short),
            Item::Cue(_, label) => is_short(label),
            Item::Lyric(line) => line.marks.is_empty() && !text::is_rtl(&line.text.plain),
            other => matches!(other, Item::Blank | Item::MaySplit | Item::Transpose(_)),
        }
    });
    is_verse
}

fn centre(body: &mut [Passage], spare: Pt) {
    let shift = spare.max(0.0) / 2.0;
    for block in body.iter_mut().filter(|passage| passage.columns == 1).flat_map(|passage| &mut passage.blocks) {
        block.parts = block.parts_at(Transform::shift(shift, 0.0)).collect();
        if let Some(bar) = &mut block.bar {
            bar.x += shift;
        }
    }
}

impl Flow<'_> {
    /// A new passage starts at each `{columns}`.
    fn body(&mut self, song: &Song, room: Room) -> Vec<Passage> {
        let is_numbered = |section: &Section| section.number.is_some();
        self.numbers_hang = song.items.iter().any(|item| match item {
            Item::Section(section) => is_numbered(section),
            Item::Translations(sections) => sections.iter().any(is_numbered),
            _ => false,
        });
        let mut first_words = None;
        walk(&song.items, &mut |item| match item {
            Item::Lyric(line) if first_words.is_none() && line.has_words() => first_words = Some(&line.text.plain),
            _ => {}
        });
        self.runs_from_right = first_words.is_some_and(|words| text::is_rtl(words));
        if room.is_tight {
            self.tighten();
        }
        if room.word_zoom < 1.0 {
            self.scale_text(Role::Syllable, room.word_zoom);
        }
        let mut passages = Vec::new();
        let mut wanted = room.columns;
        for items in song.items.split_inclusive(|item| room.obeys_columns && item.sets_columns()) {
            let width_of = |columns: usize| self.style().column_width(room.width, columns);
            let columns = (1..=wanted).rfind(|&columns| width_of(columns) >= LEAST_COLUMN).unwrap_or(1);
            let width = width_of(columns);
            self.resize(width, room.zoom);
            self.reserve_label_margin(items);
            self.items(items);
            passages.push(Passage {
                blocks: self.take_blocks(),
                columns,
                column_step: width + self.style().page.column_gap,
            });
            wanted = self.style().page.columns;
            if items.last().is_some_and(Item::sets_columns) {
                self.end_stanza();
            }
        }
        self.left = 0.0;
        passages.retain(|passage| !passage.blocks.is_empty());
        passages
    }
}
