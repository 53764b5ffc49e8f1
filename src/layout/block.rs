//! A strip of a page that is never divided, with what is known about the gap over it.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::colour::Colour;
use crate::frame::{Anchor, Frame, Item, Part, Pt, Transform, point, rect};
use crate::song::Break;

/// Whether a page or column may end before a block.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Join {
    /// Within a stanza.
    #[default]
    Avoid,
    /// Within a stanza, where its author allows it, or between two systems.
    Tolerable,
    /// Between stanzas.
    Free,
    /// After a label or heading.
    Never,
    Forced(Break),
}

/// The bar beside a chorus, drawn when blocks are stacked so that it spans their gaps.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SideBar {
    pub x: Pt,
    pub width: Pt,
    pub colour: Colour,
    /// Tells one chorus from the next.
    pub section: usize,
}

/// What a block holds, as far as that matters to a page turn.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Holds {
    #[default]
    Text,
    Music,
    /// The name of a section that is sung again.
    Cue,
}

pub type Parts = SmallVec<[Part; 1]>;

#[derive(Debug, Clone, Default)]
pub struct Block {
    /// Frames are shared, so that a line that was drawn once can be tried in many places and sizes.
    pub parts: Parts,
    /// What is drawn instead on a right-hand page.
    pub on_right_page: Option<Arc<Frame>>,
    pub holds: Holds,
    pub height: Pt,
    /// From the top to the first line of words.
    pub baseline: Pt,
    /// Over the block, unless it starts a column.
    pub gap: Pt,
    /// How much of `gap` may go.
    pub flex: Pt,
    pub join: Join,
    pub bar: Option<SideBar>,
    /// Goes to the foot of a page that the song has to itself.
    pub sinks: bool,
    /// Links and bookmarks lead to its top.
    pub anchor: Option<Anchor>,
}

impl Block {
    pub fn of(frame: Frame, by: Transform, height: Pt) -> Block {
        Block { parts: SmallVec::from_buf([(by, Arc::new(frame))]), height, ..Block::default() }
    }

    /// What it draws, if it stands at `origin`.
    pub fn parts_at(&self, origin: Transform) -> impl Iterator<Item = Part> {
        self.parts.iter().map(move |(by, frame)| (by.then(origin), frame.clone()))
    }

    pub fn move_to_right_page(&mut self) {
        if let (Some(frame), Some(first)) = (self.on_right_page.take(), self.parts.first_mut()) {
            first.1 = frame;
        }
    }

    /// Whether one is a copy of the other.
    pub fn is_same(&self, other: &Block) -> bool {
        self.parts.first().zip(other.parts.first()).is_some_and(|(own, other)| Arc::ptr_eq(&own.1, &other.1))
    }

    /// Shrinks a block that is higher than any page.
    pub fn limit_height(&mut self, most: Pt) {
        if self.height > most {
            self.parts = self.parts_at(Transform::new(most / self.height, 0.0, 0.0)).collect();
            self.height = most;
        }
    }
}

/// At their natural gaps, without the one over the first.
pub fn height_of(blocks: &[Block]) -> Pt {
    blocks.iter().map(|block| block.gap + block.height).sum::<Pt>() - blocks.first().map_or(0.0, |first| first.gap)
}

/// Places blocks one under another from `origin`, giving up the share `squeeze` of each gap's flex. Returns the height.
pub fn stack(blocks: &[Block], squeeze: f32, origin: Transform, parts: &mut impl Extend<Part>) -> Pt {
    let (mut y, mut extras) = (0.0, Frame::default());
    for (index, run) in blocks.chunk_by(|a, b| a.bar == b.bar).enumerate() {
        let mut top = y;
        for (within, block) in run.iter().enumerate() {
            y += if index + within == 0 { 0.0 } else { block.gap - squeeze * block.flex };
            top = if within == 0 { y } else { top };
            parts.extend(block.parts_at(Transform::shift(0.0, y).then(origin)));
            extras.items.extend(block.anchor.map(|anchor| Item::Anchor(point(0.0, y), anchor)));
            y += block.height;
        }
        if let Some(bar) = run[0].bar.filter(|bar| bar.width > 0.0) {
            extras.fill_rect(rect(bar.x, top + 1.0, bar.width, y - top - 1.0), bar.colour);
        }
    }
    if !extras.items.is_empty() {
        parts.extend([(origin, Arc::new(extras))]);
    }
    y
}

/// How much lower the blocks can be than `height_of` says.
pub fn flex_of(blocks: &[Block]) -> Pt {
    blocks.iter().skip(1).map(|block| block.flex).sum()
}

/// With all their flex gone.
pub fn least_height(blocks: &[Block]) -> Pt {
    height_of(blocks) - flex_of(blocks)
}

/// The least squeeze at which the blocks are no higher than `room`, or else 1.
pub fn squeeze_for(blocks: &[Block], room: Pt) -> f32 {
    ((height_of(blocks) - room) / flex_of(blocks).max(0.01)).clamp(0.0, 1.0)
}
