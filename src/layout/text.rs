//! Text shaped in its fonts and measured, ready to be cut into rows and drawn in either direction.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

use super::font_log::FontLog;
use super::store::Store;
use crate::colour::Colour;
use crate::diagnostic::Place;
use crate::fonts::{FaceId, Font, Fonts, Language};
use crate::frame::{Content, Frame, Group, Item, Pt, point, rect};
use crate::song::{Inset, Look, Text};
use crate::style::{Role, Style, font_list};

/// Heights of capitals and tails, as shares of the size; near enough for all text fonts.
pub const CAP_HEIGHT: f32 = 0.7;
/// The top of the line's box, to which backgrounds and links reach.
const ASCENT: f32 = 0.85;
const BOX_HEIGHT: f32 = 1.12;
pub const DESCENT: f32 = 0.23;

/// What all the layout of one book works with.
#[derive(Clone, Copy)]
pub struct Setup<'a> {
    pub fonts: &'a Fonts,
    /// Whether frames record their groups, which take memory and which only some outputs show.
    pub keeps_groups: bool,
    /// Only for a large book, whose frames are packed or shared, which saves memory and takes time.
    pub store: Option<&'a Store>,
    /// Of the text at hand; at first that of the whole book.
    pub language: Language,
    /// The place in the book of the song at hand.
    pub song: Option<usize>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Drawn {
    Glyph(FaceId, u16),
    Missing,
    /// An image, which its adornment draws.
    Inset,
    /// Only holds a place, for a chord that has no syllable.
    Nothing,
}

/// A glyph in the order of the text.
#[derive(Debug, Clone, Copy)]
pub struct Cell {
    pub drawn: Drawn,
    pub code: char,
    /// Where its cluster starts in the text.
    pub at: u32,
    pub starts_cluster: bool,
    /// Odd where the text runs from the right.
    pub level: u8,
    pub advance: Pt,
    /// Extra room after it, for a chord or to justify a row.
    pub stretch: Pt,
    pub dx: Pt,
    pub dy: Pt,
    pub size: Pt,
    pub colour: Colour,
}

/// Lines and backgrounds over a range of the text's bytes.
#[derive(Debug, Clone)]
struct Adornment {
    bytes: Range<usize>,
    look: Look,
}

#[derive(Debug, Clone, Default)]
pub struct Shaped {
    pub text: String,
    pub cells: Vec<Cell>,
    /// The largest type in it.
    pub size: Pt,
    pub rtl: bool,
    mixed: bool,
    adornments: Vec<Adornment>,
    /// For each cell, whether a row may start there. It is worked out when the text is first broken.
    pub(super) starts: OnceCell<Box<[bool]>>,
}

/// Shapes text in the roles of one style.
#[derive(Clone)]
pub struct Pen<'a> {
    pub style: &'a Style,
    log: &'a FontLog,
    setup: Setup<'a>,
    file: &'a Arc<str>,
    fallback: SmallVec<[FaceId; 2]>,
    /// Multiplies every size; the engraver measures in staff spaces with it.
    pub scale: f32,
}

fn runs_from_right(c: char) -> bool {
    matches!(c, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}' | '\u{10800}'..='\u{10fff}' | '\u{1e800}'..='\u{1efff}')
}

/// Whether the first letter is of a script that runs from the right.
pub fn is_rtl(text: &str) -> bool {
    !text.is_ascii() && text.chars().find(|c| c.is_alphabetic()).is_some_and(runs_from_right)
}

impl<'a> Pen<'a> {
    pub fn new(style: &'a Style, setup: Setup<'a>, file: &'a Arc<str>, log: &'a FontLog) -> Pen<'a> {
        let mut pen = Pen { style, log, setup, file, fallback: SmallVec::new(), scale: 1.0 };
        pen.fallback = font_list(&style.fonts.fallback).map(|name| pen.font(name, None, None).face).collect();
        pen
    }

    pub fn keeps_groups(&self) -> bool {
        self.setup.keeps_groups
    }

    pub fn group(&self, content: Content, place: Place) -> Option<Group> {
        self.setup.keeps_groups.then(|| Group { content, file: self.file.clone(), place, song: self.setup.song })
    }

    pub fn scaled(&self, factor: f32) -> Pen<'a> {
        Pen { scale: self.scale * factor, ..self.clone() }
    }

    pub fn size(&self, role: Role) -> Pt {
        self.style.size(role) * self.scale
    }

    fn font(&self, name: &str, bold: Option<bool>, italic: Option<bool>) -> Font {
        let mut font = self.log.font((name, bold, italic), self.style, self.setup.fonts);
        font.language = self.setup.language;
        font
    }

    /// A look with what the stylesheet says about its tags worked in.
    fn resolve(&self, look: &Look) -> Look {
        let mut resolved = look.clone();
        for word in look.tags.iter().filter_map(|tag| self.style.tag(tag)).flat_map(str::split_whitespace) {
            match word {
                "bold" => resolved.bold = Some(true),
                "italic" => resolved.italic = Some(true),
                "underline" => resolved.underlines = 1,
                _ => resolved.colour = Colour::parse(word).or(resolved.colour),
            }
        }
        // Without shades, what is highlighted is underlined instead.
        if self.style.print.black_only && resolved.background.take().is_some() {
            resolved.underlines = resolved.underlines.max(1);
        }
        resolved
    }

    /// No wider than half a column, nor higher than a quarter of the page: anything larger is no part of a line.
    fn inset_width(&self, inset: &Inset) -> Pt {
        let (width, height) = self.style.text_area();
        let column = self.style.column_width(width, self.style.page.columns);
        inset.width.min(column / 2.0).min(height / 4.0 / inset.picture.aspect()) * self.scale
    }

    pub fn plain(&self, text: &str, role: Role) -> Shaped {
        self.shape(&text.into(), role)
    }

    pub fn shape(&self, text: &Text, role: Role) -> Shaped {
        let is_of_tune =
            matches!(role, Role::TuneTitle | Role::TuneSubtitle | Role::Composer | Role::Syllable | Role::Words);
        let curled = if is_of_tune && self.style.tune.curly_quotes { text.curled() } else { None };
        let text = curled.as_ref().unwrap_or(text);
        let plain = &text.plain;
        let mut shaped = Shaped {
            text: plain.clone(),
            cells: Vec::with_capacity(plain.len()),
            rtl: is_rtl(plain),
            ..Shaped::default()
        };
        shaped.mixed = !plain.is_ascii() && plain.contains(runs_from_right);
        let base = if shaped.rtl { unicode_bidi::Level::rtl() } else { unicode_bidi::Level::ltr() };
        let levels = shaped.mixed.then(|| unicode_bidi::ParagraphBidiInfo::new(plain, Some(base)).levels);
        let level_at = |at: usize| levels.as_ref().map_or(0, |levels| levels[at].number());
        for (start, run, look) in text.runs() {
            let look = look.map(|look| self.resolve(look)).unwrap_or_default();
            let role = look.role.unwrap_or(role);
            let font = self.font(look.font.as_deref().unwrap_or(self.style.font(role)), look.bold, look.italic);
            let size = look.size.unwrap_or_else(|| self.style.size(role)) * look.scale.unwrap_or(1.0) * self.scale;
            let colour = look.colour.unwrap_or_else(|| self.style.colour(role));
            shaped.size = shaped.size.max(size * (1.0 + look.rise.max(0.0)));
            let mut from = 0;
            if let Some(inset) = &look.inset {
                let width = self.inset_width(inset);
                shaped.size = shaped.size.max(width * inset.picture.aspect() / ASCENT);
                shaped.cells.extend(run.char_indices().map(|(at, code)| Cell {
                    drawn: Drawn::Inset,
                    code,
                    advance: width,
                    ..Cell::empty((start + at) as u32, level_at(start), size)
                }));
                from = run.len();
            }
            while from < run.len() {
                let level = level_at(start + from);
                let turn = shaped.mixed.then(|| (from..run.len()).find(|&at| level_at(start + at) != level));
                let to = turn.flatten().unwrap_or(run.len());
                self.setup.fonts.shape_words(&run[from..to], font, level % 2 == 1, &self.fallback, |glyphs| {
                    let mut previous = u32::MAX;
                    shaped.cells.extend(glyphs.iter().map(|glyph| Cell {
                        drawn: glyph.face.map_or(Drawn::Missing, |face| Drawn::Glyph(face, glyph.id)),
                        code: glyph.code,
                        at: (start + from) as u32 + glyph.cluster,
                        starts_cluster: std::mem::replace(&mut previous, glyph.cluster) != glyph.cluster,
                        level,
                        advance: glyph.advance * size,
                        stretch: 0.0,
                        dx: glyph.dx * size,
                        dy: (glyph.dy + look.rise) * size,
                        size: size * glyph.scale,
                        colour,
                    }));
                });
                from = to;
            }
            let has_lines = look.underlines > 0 || look.overline || look.strike;
            if has_lines || look.background.is_some() || look.link.is_some() || look.inset.is_some() {
                shaped.adornments.push(Adornment { bytes: start..start + run.len(), look });
            }
        }
        for cell in shaped.cells.iter().filter(|cell| cell.drawn == Drawn::Missing) {
            self.log.miss(cell.code);
        }
        if shaped.size == 0.0 {
            shaped.size = self.size(role);
        }
        shaped
    }
}

impl Cell {
    /// One that draws nothing and takes no room.
    pub fn empty(at: u32, level: u8, size: Pt) -> Cell {
        let colour = Colour::BLACK;
        let drawn = Drawn::Nothing;
        Cell {
            drawn,
            code: ' ',
            at,
            starts_cluster: true,
            level,
            advance: 0.0,
            stretch: 0.0,
            dx: 0.0,
            dy: 0.0,
            size,
            colour,
        }
    }

    pub fn width(&self) -> Pt {
        self.advance + self.stretch
    }

    pub fn is_space(&self) -> bool {
        self.drawn != Drawn::Nothing && self.code.is_whitespace()
    }
}

impl Shaped {
    pub fn width(&self) -> Pt {
        self.width_of(0..self.cells.len())
    }

    pub fn width_of(&self, cells: Range<usize>) -> Pt {
        self.cells[cells].iter().map(Cell::width).sum()
    }

    /// Whether all of it runs from the left.
    pub fn is_one_way(&self) -> bool {
        !self.mixed
    }

    /// Shrinks the type if it is wider than `most`.
    pub fn within(mut self, most: Pt) -> Shaped {
        let factor = most.max(0.1) / self.width();
        if factor < 1.0 {
            self.size *= factor;
            for cell in &mut self.cells {
                [&mut cell.advance, &mut cell.dx, &mut cell.dy, &mut cell.size]
                    .into_iter()
                    .for_each(|length| *length *= factor);
            }
        }
        self
    }

    /// For each cell of a row, the left edge of its cluster.
    pub fn lefts(&self, cells: Range<usize>) -> SmallVec<[Pt; 64]> {
        let cells = &self.cells[cells];
        let mut all = SmallVec::from_elem(0.0, cells.len());
        let lefts = all.as_mut_slice();
        let mut x = 0.0;
        let mut place = |index: usize| {
            let cell = &cells[index];
            lefts[index] = x + if cell.level % 2 == 1 { cell.stretch } else { 0.0 };
            x += cell.width();
        };
        match self.mixed {
            true => {
                let levels: Vec<_> = cells.iter().map(|cell| unicode_bidi::Level::from(cell.level)).collect();
                unicode_bidi::BidiInfo::reorder_visual(&levels).into_iter().for_each(&mut place);
            }
            false => (0..cells.len()).for_each(&mut place),
        }
        for index in (1..cells.len()).filter(|&index| !cells[index].starts_cluster) {
            lefts[index] = lefts[index - 1];
        }
        all
    }

    pub fn draw(&self, frame: &mut Frame, x: Pt, baseline: Pt) {
        self.draw_row(0..self.cells.len(), frame, x, baseline);
    }

    /// Draws in the order of the text, so that it is copied out in that order.
    pub fn draw_row(&self, cells: Range<usize>, frame: &mut Frame, x: Pt, baseline: Pt) {
        let lefts = self.lefts(cells.clone());
        let is_one_to_one = self.text.len() == self.cells.len();
        let has_signs = !is_one_to_one && self.text.contains(['♯', '♭']);
        // The cell up to which the text has been recorded.
        let mut spelled = if is_one_to_one { cells.end } else { cells.start };
        frame.items.reserve(cells.len());
        for (index, left) in cells.clone().zip(&lefts) {
            let cell = &self.cells[index];
            if !self.adornments.is_empty() {
                self.adorn(cell, frame, x + left, baseline);
            }
            if index >= spelled && cell.starts_cluster && cell.drawn != Drawn::Nothing && !cell.is_space() {
                match has_signs.then(|| self.spell_chord(index..cells.end, frame)).flatten() {
                    Some(end) => spelled = end,
                    None => self.spell_cluster(index, frame),
                }
            }
            match cell.drawn {
                Drawn::Glyph(face, id) => {
                    frame.items.push(Item::Glyph {
                        at: point(x + left + cell.dx, baseline - cell.dy),
                        size: cell.size,
                        face,
                        id,
                        code: cell.code,
                        colour: cell.colour,
                    });
                }
                Drawn::Missing => {
                    let height = CAP_HEIGHT * cell.size;
                    frame.outline(
                        rect(x + left + 0.1 * cell.size, baseline - height, 0.5 * cell.size, height),
                        0.04 * cell.size,
                        cell.colour,
                    );
                }
                Drawn::Nothing | Drawn::Inset => {}
            }
        }
    }

    /// A sharp or flat comes from another font, where readers would cut a chord's name in pieces. So the word that
    /// `cells` start with is recorded whole, if it has one. Returns where it ends.
    fn spell_chord(&self, cells: Range<usize>, frame: &mut Frame) -> Option<usize> {
        const LONGEST: usize = 24;
        let is_glyph = |cell: &&Cell| matches!(cell.drawn, Drawn::Glyph(..)) && !cell.is_space();
        let glyphs = self.cells[cells.clone()].iter().take(LONGEST).take_while(is_glyph).count();
        let end = cells.start + glyphs;
        let text_end = self.cells.get(end).map_or(self.text.len(), |next| next.at as usize);
        let text = self.text.get(self.cells[cells.start].at as usize..text_end)?;
        let is_chord = glyphs < LONGEST && self.is_one_way() && text.contains(['♯', '♭']);
        frame.items.extend(is_chord.then(|| Item::Cluster { text: text.into(), glyphs: glyphs as u16 }));
        is_chord.then_some(end)
    }

    /// Records the text of a cluster whose glyphs do not spell it one by one.
    fn spell_cluster(&self, first: usize, frame: &mut Frame) {
        let (cell, rest) = (&self.cells[first], &self.cells[first + 1..]);
        let glyphs = 1 + rest.iter().take_while(|next| !next.starts_cluster).count();
        let end = rest.get(glyphs - 1).map_or(self.text.len(), |next| next.at as usize);
        let text = self.text.get(cell.at as usize..end).unwrap_or_default();
        if !self.cells[first..first + glyphs].iter().map(|cell| cell.code).eq(text.chars())
            && cell.drawn != Drawn::Missing
            && glyphs <= usize::from(u16::MAX)
        {
            frame.items.push(Item::Cluster { text: text.into(), glyphs: glyphs as u16 });
        }
    }

    fn adorn(&self, cell: &Cell, frame: &mut Frame, x: Pt, baseline: Pt) {
        let at = cell.at as usize;
        let found = self.adornments.get(self.adornments.partition_point(|adornment| adornment.bytes.end <= at));
        let Some(Adornment { look, .. }) =
            found.filter(|adornment| adornment.bytes.contains(&at) && cell.width() > 0.0)
        else {
            return;
        };
        let mut area = rect(x, baseline - ASCENT * cell.size, cell.width() + 0.1, BOX_HEIGHT * cell.size);
        if let Some(colour) = look.background {
            frame.fill_rect(area, colour);
        }
        if let Some(inset) = &look.inset {
            let height = cell.advance * inset.picture.aspect();
            area = rect(x, baseline - height, cell.advance, height);
            frame.items.push(Item::Image(Box::new((area, inset.picture.clone()))));
        }
        if let Some(address) = &look.link {
            frame.link_to(address, area);
        }
        let lines =
            [(look.underlines > 0, 0.13), (look.underlines > 1, 0.24), (look.overline, -0.8), (look.strike, -0.26)];
        for (_, drop) in lines.into_iter().filter(|line| line.0) {
            let y = baseline + drop * cell.size;
            frame.line(point(x, y), point(x + cell.width(), y), 0.05 * cell.size, cell.colour);
        }
    }
}

/// Where the baseline lies in a row of this height, for type of this size.
pub fn baseline_in(height: Pt, size: Pt) -> Pt {
    height / 2.0 + 0.28 * size
}
