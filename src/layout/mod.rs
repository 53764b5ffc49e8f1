//! A song as measured blocks, which know nothing yet of the pages they will fall on.

mod block;
mod chord_row;
mod diagram;
mod flow;
mod grid;
mod heading;
mod items;
mod label;
mod lyric;
mod paragraph;
mod section;
pub mod staff;
mod tab;
pub mod text;
mod tune_heading;

pub use block::{Block, Join, flex_of, height_of, merge, squeeze_for, stack};
pub use flow::Flow;
pub use paragraph::Paragraph;

use crate::diagnostic::Report;
use crate::frame::Pt;
use crate::song::{Item, Section, Song};
use crate::style::{Cascade, DiagramPlace};

/// The space that a song is laid out for.
#[derive(Debug, Clone, Copy)]
pub struct Room {
    pub width: Pt,
    pub height: Pt,
    pub columns: usize,
    /// Enlarges the body, on top of the song's own scale.
    pub zoom: f32,
    /// Never `Auto`.
    pub diagrams: DiagramPlace,
}

/// Heading and foot have the whole width; the body runs through the columns.
#[derive(Default)]
pub struct Sheet {
    pub preface: Vec<Block>,
    pub heading: Vec<Block>,
    pub body: Vec<Block>,
    pub foot: Vec<Block>,
    /// Diagrams to the right of the body, and where they start.
    pub side: Option<(Block, Pt)>,
    /// Starts each later page.
    pub continued: Option<Block>,
    /// How far apart the columns start.
    pub column_step: Pt,
    pub columns: usize,
    /// The song ends with a page break.
    pub closes_page: bool,
    /// How wide each line of words or tablature would be on one row, and how many had to be wrapped.
    pub line_widths: Vec<Pt>,
    pub wrapped: usize,
}

/// What a book adds to a song.
#[derive(Debug, Clone, Default)]
pub struct Billing {
    pub number: Option<String>,
    pub anchor: Option<crate::frame::Anchor>,
}

pub fn lay_out(song: &Song, billing: &Billing, cascade: &Cascade, room: Room, report: &mut Report) -> Sheet {
    let style = cascade.style.clone();
    // The heading shrinks less than the body, and never grows with it.
    let trim_zoom = room.zoom.sqrt().min(1.0);
    let mut flow = Flow::new(cascade.clone(), room.width, room.height, trim_zoom, report);
    flow.place = song.place;
    if let Some(language) = &song.meta.language {
        flow.language = language.as_str().into();
    }
    flow.scoped(|flow| flow.items(&song.preface));
    let preface = flow.take_blocks();
    flow.space(if preface.is_empty() { 0.0 } else { style.book.heading_gap });
    flow.heading(song, billing);
    if room.diagrams == DiagramPlace::Top {
        flow.diagram_rows(&song.diagrams);
        flow.space(style.title.gap);
    }
    let mut heading = flow.take_blocks();
    let continued = flow.continuation(song, billing).filter(|line| line.height < room.height / 4.0);

    let side = (room.diagrams == DiagramPlace::Side)
        .then(|| {
            flow.diagram_column(
                &song.diagrams,
                room.height - height_of(&preface) - height_of(&heading) - 2.0 * style.title.gap,
            )
        })
        .flatten();
    let body_width = side.as_ref().map_or(room.width, |(_, left)| left - style.diagrams.gap);
    let columns = (1..=room.columns).rfind(|&columns| style.column_width(body_width, columns) >= 48.0).unwrap_or(1);
    let column_width = style.column_width(body_width, columns);
    flow.resize(column_width, room.zoom);
    let is_numbered = |section: &Section| section.number.is_some();
    flow.numbers_hang = song.items.iter().any(|item| match item {
        Item::Section(section) => is_numbered(section),
        Item::Translations(sections) => sections.iter().any(is_numbered),
        _ => false,
    });
    flow.reserve_label_margin(&song.items);
    flow.scoped(|flow| flow.items(&song.items));
    flow.left = 0.0;
    let (mut body, closes_page) = (flow.take_blocks(), flow.take_break());
    // A break before the first line belongs before the title.
    if let Some(first) = body.first_mut().filter(|first| matches!(first.join, Join::Forced(_))) {
        heading[0].join = std::mem::replace(&mut first.join, Join::Never);
    }

    flow.resize(room.width, trim_zoom);
    if room.diagrams == DiagramPlace::Bottom || room.diagrams == DiagramPlace::Side && side.is_none() {
        flow.foot_diagrams(&song.diagrams);
    }
    flow.small_print(song);
    let foot = flow.take_blocks();
    let (wrapped, line_widths) = (flow.wrapped, std::mem::take(&mut flow.line_widths));
    flow.finish();
    Sheet {
        preface,
        closes_page,
        heading,
        body,
        foot,
        side,
        continued,
        column_step: column_width + style.page.column_gap,
        columns,
        wrapped,
        line_widths,
    }
}
