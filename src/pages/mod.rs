//! Blocks to pages: columns, breaks, spreads, running heads, contents, indexes and imposition.

pub mod black;
mod compose;
mod fit;
pub mod impose;
pub mod lists;
pub mod matter;
mod paginate;
mod plan;
mod reorder;
mod run_on;
mod running;
mod sets;
mod song;
mod split;
mod trial;

use std::sync::Arc;

pub use compose::{Composed, compose};
pub use running::RUNNING_NAMES;
pub use sets::join_set;
pub use song::set_song;
pub use trial::Trial;

use crate::frame::{Anchor, Pt};
use crate::layout::Block;
use crate::song::Break;
use crate::style::{Role, Style};

/// The part of the paper that is printed on, and the columns of the book.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Geometry {
    pub width: Pt,
    pub height: Pt,
    pub top: Pt,
    pub columns: usize,
    pub column_width: Pt,
    pub two_sided: bool,
    pub runs_on: bool,
    /// The first page is left out, so that the songs start on the back of the cover.
    pub starts_on_left: bool,
}

/// Printers leave this much of the paper's edge blank.
const UNPRINTABLE: Pt = 14.0;

impl Geometry {
    fn first_column(&self) -> usize {
        usize::from(self.starts_on_left) * self.columns
    }

    pub fn new(style: &Style, columns: usize) -> Geometry {
        // A margin grows where it is too small for the running head or foot that lies in it.
        let margin = |margin: Pt, parts: [&Arc<str>; 3], role: Role| {
            if parts.iter().all(|part| part.is_empty()) {
                margin
            } else {
                margin.max(UNPRINTABLE + 1.4 * style.size(role))
            }
        };
        let top = margin(
            style.page.margin_top,
            [&style.header.left, &style.header.centre, &style.header.right],
            Role::Header,
        );
        let bottom = margin(
            style.page.margin_bottom,
            [&style.footer.left, &style.footer.centre, &style.footer.right],
            Role::Footer,
        );
        let (width, height) = (style.text_area().0, (style.page_size().1 - top - bottom).max(36.0));
        Geometry {
            width,
            height,
            top,
            columns,
            column_width: style.column_width(width, columns),
            two_sided: style.two_sided(),
            starts_on_left: false,
            // Songs that may move are kept whole.
            runs_on: style.page.run_on && style.page.move_songs == 0,
        }
    }
}

/// What fills, or goes into, one column of the book.
#[derive(Debug, Clone, Default)]
pub struct Chunk {
    pub blocks: Vec<Block>,
    /// The break that the source asks for before it.
    pub starts: Option<Break>,
}

/// One way to set a galley that may be divided anywhere.
#[derive(Clone, Default)]
pub struct Way {
    pub blocks: Vec<Block>,
    /// Starts each later page.
    pub continued: Option<Block>,
}

/// What one column of the book holds.
struct Column {
    /// Counted through the book.
    index: usize,
    blocks: Vec<Block>,
    galleys: std::ops::Range<usize>,
    starts_sheet: bool,
    /// The share of each gap's flex that goes.
    squeeze: f32,
}

/// A song or other matter, divided into chunks and ready to be given its place.
#[derive(Clone)]
pub struct Galley {
    pub chunks: Vec<Chunk>,
    /// For `page.run_on`, from the largest to the tightest. Without any, it is divided into its chunks.
    pub ways: Vec<Way>,
    /// Whether other galleys may stand on its pages.
    pub shares: bool,
    /// Whether it must keep its place in the order.
    pub fixed: bool,
    pub closes_page: bool,
    /// Over it where it follows another galley, and how much of that may go.
    pub gap: Pt,
    pub flex: Pt,
    pub caption: Arc<Caption>,
    /// How many more songs it holds after that of its caption.
    pub later_songs: usize,
}

impl Galley {
    /// Links to `anchor` lead to its top, unless that is a song's.
    pub fn mark_start(&mut self, anchor: Anchor) {
        let ways = self.ways.iter_mut().map(|way| &mut way.blocks);
        for blocks in ways.chain(self.chunks.first_mut().map(|chunk| &mut chunk.blocks)) {
            blocks[0].anchor.get_or_insert(anchor);
        }
    }
}

/// What running heads say about a galley.
pub struct Caption {
    pub style: Arc<Style>,
    pub title: String,
    pub number: String,
    pub section: String,
    pub file: String,
    /// The metadata that they ask for, by name.
    pub fields: Vec<(String, String)>,
    /// Its place in the book's list of songs.
    pub song: Option<usize>,
}

impl Caption {
    pub fn of_matter(style: &Arc<Style>, title: &str) -> Arc<Caption> {
        Arc::new(Caption {
            style: style.clone(),
            title: title.into(),
            number: String::new(),
            section: title.into(),
            file: String::new(),
            fields: Vec::new(),
            song: None,
        })
    }
}
