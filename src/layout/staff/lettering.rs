//! Text that is measured in staff spaces.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::distances::{tab, text};
use crate::layout::text::{CAP_HEIGHT, DESCENT, Pen, Shaped};
use crate::song::Text;
use crate::style::{Role, Style};
use crate::units::{Bounds, Pt, Sp, Spot};

/// Four spaces lie between the outer lines of a staff.
const SPACES: f32 = 4.0;

#[derive(Debug, Clone)]
pub struct Lettering {
    shaped: Rc<Shaped>,
    width: Sp,
}

impl Lettering {
    fn new(shaped: Shaped) -> Lettering {
        Lettering { width: Sp(shaped.width()), shaped: Rc::new(shaped) }
    }

    /// Its lengths are staff spaces.
    pub fn shaped(&self) -> &Shaped {
        &self.shaped
    }

    pub fn width(&self) -> Sp {
        self.width
    }

    pub fn size(&self) -> Sp {
        Sp(self.shaped.size)
    }

    pub fn glyph_count(&self) -> usize {
        self.shaped.cells.len()
    }

    pub fn ascent(&self) -> Sp {
        (CAP_HEIGHT + text::OVERSHOOT) * self.size()
    }

    pub fn descent(&self) -> Sp {
        DESCENT * self.size()
    }

    pub fn bounds(&self, at: Spot) -> Bounds {
        Bounds { left: at.x, top: at.y - self.ascent(), right: at.x + self.width, bottom: at.y + self.descent() }
    }

    /// Where its letters start and end, without the punctuation around them.
    pub fn letters(&self) -> Range<Sp> {
        let cells = &self.shaped.cells;
        let first = cells.iter().position(|cell| cell.code.is_alphanumeric()).unwrap_or(0);
        let end = cells.iter().rposition(|cell| cell.code.is_alphanumeric()).map_or(cells.len(), |last| last + 1);
        let start = Sp(self.shaped.width_of(0..first));
        start..start + Sp(self.shaped.width_of(first..end))
    }

    /// In smaller type if it is wider than `most`.
    pub fn within(self, most: Sp) -> Lettering {
        if self.width <= most { self } else { Lettering::new(Rc::unwrap_or_clone(self.shaped).within(most.0)) }
    }
}

/// Shapes text, and converts the stylesheet's lengths, for one size of staff.
pub struct Letterer<'a> {
    pen: Pen<'a>,
    pub style: &'a Style,
    /// The size of a staff space, before any squeezing.
    pub space: Pt,
    /// A tune has few different ones, and one for every note.
    fingerings: RefCell<FxHashMap<(String, bool), Lettering>>,
}

impl<'a> Letterer<'a> {
    pub fn new(pen: &Pen<'a>) -> Letterer<'a> {
        let space = pen.style.staff.size / SPACES;
        Letterer { pen: pen.scaled(1.0 / space), style: pen.style, space, fingerings: RefCell::default() }
    }

    pub fn length(&self, points: Pt) -> Sp {
        Sp::of_points(points, self.space)
    }

    pub fn size(&self, role: Role) -> Sp {
        Sp(self.pen.size(role))
    }

    pub fn shape(&self, text: &Text, role: Role) -> Lettering {
        Lettering::new(self.pen.shape(text, role))
    }

    pub fn plain(&self, text: &str, role: Role) -> Lettering {
        self.shape(&text.into(), role)
    }

    pub fn fingering(&self, text: String, is_small: bool) -> Lettering {
        let shape = |(text, _): &(String, bool)| {
            let scale = (tab::LARGEST_TYPE / self.size(Role::Fingering)).min(1.0)
                * if is_small { tab::GRACE_SCALE } else { 1.0 };
            Lettering::new(self.pen.scaled(scale).plain(text, Role::Fingering))
        };
        self.fingerings.borrow_mut().entry((text, is_small)).or_insert_with_key(shape).clone()
    }

    pub fn keeps_groups(&self) -> bool {
        self.pen.keeps_groups()
    }
}

pub fn widest(texts: &[Lettering]) -> Sp {
    texts.iter().map(Lettering::width).fold(Sp::ZERO, Sp::max)
}
