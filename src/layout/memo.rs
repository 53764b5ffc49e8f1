//! What one layout of a song leaves for the next, so that its lines are shaped once however often it is tried.

use std::ops::Range;
use std::sync::Arc;

use super::diagram::Drawings;
use super::sung_line::SungLine;
use crate::frame::{Frame, Pt};

/// A song of more lines is tried only once, and need not be held twice.
const MOST_LINES: usize = 1000;
/// Nor need a line of more letters.
const MOST_CELLS: usize = 2000;

/// One or more rows of a line that stay together, before any scaling.
#[derive(Clone)]
pub struct Row {
    pub frame: Arc<Frame>,
    pub height: Pt,
    pub baseline: Pt,
}

/// How a line is broken: the cells of each row, their indent, and whether the leading is less.
pub type Breaking = (Vec<Range<usize>>, Pt, bool);

pub struct Known {
    pub line: SungLine,
    /// On one row: with its usual leading, and with less.
    pub rows: [Option<Row>; 2],
    pub wrapped: Vec<(Breaking, Vec<Row>)>,
}

#[derive(Default)]
pub struct Memo {
    pub(super) diagrams: Option<Drawings>,
    /// The sung lines, in the order that they are laid out in.
    lines: Vec<Option<Box<Known>>>,
    next: usize,
}

impl Memo {
    pub(super) fn rewound(self) -> Memo {
        Memo { next: 0, ..self }
    }

    /// What is known of the next line.
    pub(super) fn take(&mut self) -> Option<Box<Known>> {
        self.lines.get_mut(self.next)?.take()
    }

    /// Goes on to the line after it.
    pub(super) fn keep(&mut self, known: Option<Box<Known>>) {
        let known = known.filter(|known| known.line.words.cells.len() <= MOST_CELLS);
        match self.lines.get_mut(self.next) {
            Some(slot) => *slot = known,
            None if self.next < MOST_LINES => self.lines.push(known),
            None => {}
        }
        self.next += 1;
    }
}
