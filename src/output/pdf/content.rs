//! A page's content stream: all its graphics, then all its text in one text object.
//!
//! Graphics are in whole hundredths of a point, which are quicker to write and to deflate than decimals.

use std::sync::Arc;

use super::fonts::Subsets;
use super::syntax::{Bytes, Fixed, fixed};
use crate::colour::Colour;
use crate::frame::{Item, Page, Paint, Path, Point, Segment, Transform};
use crate::picture::Picture;

/// What the graphics state is known to be.
#[derive(Default)]
struct Pen {
    fill: Colour,
    stroke: Colour,
    width: Option<Fixed>,
}

#[derive(Clone, Copy, PartialEq)]
struct LineKind {
    width: Fixed,
    colour: Colour,
    is_round: bool,
}

/// Widths and kerns are in thousandths of the font's size. Both ways are kept, as dividing for each glyph is slow.
#[derive(Clone, Copy, Default)]
struct Em {
    thousandth: f32,
    thousandths_in_unit: f32,
}

impl Em {
    fn of(size: Fixed) -> Em {
        let thousandth = size.max(1) as f32 / 1000.0;
        Em { thousandth, thousandths_in_unit: thousandth.recip() }
    }
}

#[derive(Default)]
struct Cursor {
    font: Option<(usize, Fixed)>,
    em: Em,
    colour: Colour,
    line_start: (Fixed, Fixed),
    /// Where the next glyph would go, while a `TJ` array is open.
    next_x: Option<f32>,
    /// Glyphs still to come within an `ActualText` span.
    spelled: u16,
}

#[derive(Default)]
pub struct Writer {
    graphics: Bytes,
    text: Bytes,
    /// Each kind of straight line is stroked as one path.
    lines: Vec<(LineKind, Bytes)>,
    pen: Pen,
    cursor: Cursor,
    height: f32,
}

impl Writer {
    pub fn write(&mut self, page: &Page, fonts: &Subsets, pictures: &[Arc<Picture>]) -> &[u8] {
        (self.pen, self.cursor, self.height) = (Pen::default(), Cursor::default(), page.height);
        self.graphics.0.clear();
        self.text.0.clear();
        self.graphics.put("q .01 0 0 .01 0 0 cm\n");
        for (by, item) in page.unpacked().items() {
            match item {
                Item::Glyph { at, size, face, id, code, colour } => {
                    let (font, glyph) = fonts.glyph(*face, *id);
                    self.select(font, fixed(size * by.scale), *colour);
                    if glyph.code != *code && self.cursor.spelled == 0 && !code.is_whitespace() {
                        self.spell(code.encode_utf8(&mut [0; 4]), 1);
                    }
                    self.show(self.place(by, *at), glyph.id, glyph.width);
                }
                Item::Cluster { text, glyphs } => self.spell(text, *glyphs),
                Item::Line { from, to, width, colour } | Item::Pill { from, to, width, colour } => {
                    let kind = LineKind {
                        width: fixed(width * by.scale),
                        colour: *colour,
                        is_round: matches!(item, Item::Pill { .. }),
                    };
                    self.line(self.place(by, *from), self.place(by, *to), kind)
                }
                Item::Band { from, to, thickness, colour } => {
                    self.band(self.place(by, *from), self.place(by, *to), fixed(thickness * by.scale), *colour);
                }
                Item::Path(path) => self.path(path, by),
                Item::Image(image) => {
                    let (area, index) =
                        (by.rect(image.0), pictures.iter().position(|picture| *picture == image.1).unwrap_or(0));
                    self.graphics.put("q ").operand(fixed(area.width)).put("0 0 ").operand(fixed(area.height));
                    self.graphics
                        .point((fixed(area.x), fixed(self.height - area.y - area.height)))
                        .put("cm ")
                        .put(super::images::turn(&image.1))
                        .put("/I")
                        .whole(index as i32)
                        .put(" Do Q\n");
                }
                Item::Link(..)
                | Item::WebLink(_)
                | Item::Anchor(..)
                | Item::Open(_)
                | Item::Close
                | Item::Packed(_) => {}
            }
        }
        self.lines.sort_by_key(|(kind, _)| kind.is_round);
        for (kind, lines) in std::mem::take(&mut self.lines) {
            self.set_stroke(kind.width, kind.colour);
            self.graphics.put(if kind.is_round { "1 J\n" } else { "" }).0.extend_from_slice(&lines.0);
            self.graphics.put("S\n");
        }
        self.close_array();
        self.graphics.put("Q\nBT\n").0.extend_from_slice(&self.text.0);
        &self.graphics.put("ET\n").0
    }

    fn place(&self, by: Transform, point: Point) -> (Fixed, Fixed) {
        let point = by.point(point);
        (fixed(point.x), fixed(self.height - point.y))
    }

    fn set_fill(&mut self, colour: Colour) {
        if std::mem::replace(&mut self.pen.fill, colour) != colour {
            self.graphics.colour(colour, "rg");
        }
    }

    fn set_stroke(&mut self, width: Fixed, colour: Colour) {
        if std::mem::replace(&mut self.pen.stroke, colour) != colour {
            self.graphics.colour(colour, "RG");
        }
        if self.pen.width.replace(width) != Some(width) {
            self.graphics.operand(width).put("w\n");
        }
    }

    fn line(&mut self, from: (Fixed, Fixed), to: (Fixed, Fixed), kind: LineKind) {
        if kind.width == 0 {
            return;
        }
        let index = self.lines.iter().position(|known| known.0 == kind).unwrap_or_else(|| {
            self.lines.push((kind, Bytes::default()));
            self.lines.len() - 1
        });
        // Some viewers drop a line of no length, round ends and all.
        let to = (to.0 + Fixed::from(kind.is_round && from == to), to.1);
        self.lines[index].1.point(from).put("m ").point(to).put("l\n");
    }

    fn band(&mut self, from: (Fixed, Fixed), to: (Fixed, Fixed), thickness: Fixed, colour: Colour) {
        self.set_fill(colour);
        if from.1 == to.1 {
            self.graphics.point((from.0, from.1 - thickness)).point((to.0 - from.0, thickness)).put("re f\n");
        } else {
            self.graphics.point(from).put("m ").point(to).put("l ").point((to.0, to.1 - thickness)).put("l ");
            self.graphics.point((from.0, from.1 - thickness)).put("l f\n");
        }
    }

    fn path(&mut self, path: &Path, by: Transform) {
        match path.paint {
            Paint::Fill => self.set_fill(path.colour),
            Paint::Stroke { width, dash } => {
                self.set_stroke(fixed(width * by.scale), path.colour);
                self.graphics.put("q 1 j 1 J ");
                if dash > 0.0 {
                    self.graphics.put("[").operand(fixed(dash * by.scale).max(1)).put("]0 d ");
                }
            }
        }
        for segment in &path.segments {
            let (points, operator): (&[Point], _) = match segment {
                Segment::Move(p) => (&[*p], "m "),
                Segment::Line(p) => (&[*p], "l "),
                Segment::Curve(a, b, c) => (&[*a, *b, *c], "c "),
                Segment::Close => (&[], "h "),
            };
            for point in points {
                let place = self.place(by, *point);
                self.graphics.point(place);
            }
            self.graphics.put(operator);
        }
        self.graphics.put(if matches!(path.paint, Paint::Fill) { "f\n" } else { "S Q\n" });
    }

    fn close_array(&mut self) {
        if self.cursor.next_x.take().is_some() {
            self.text.put(")]TJ\n");
        }
    }

    fn select(&mut self, font: usize, size: Fixed, colour: Colour) {
        if self.cursor.font.replace((font, size)) != Some((font, size)) {
            self.close_array();
            self.cursor.em = Em::of(size);
            self.text.put("/F").whole(font as i32).put(" ").points(size).put("Tf\n");
        }
        if std::mem::replace(&mut self.cursor.colour, colour) != colour {
            self.close_array();
            self.text.colour(colour, "rg");
        }
    }

    /// Says what the next glyphs spell, where their own codes do not.
    fn spell(&mut self, text: &str, glyphs: u16) {
        self.close_array();
        self.text.put("/Span<</ActualText<FEFF");
        text.encode_utf16().for_each(|unit| self.text.hex(unit));
        self.text.put(">>>BDC\n");
        self.cursor.spelled = glyphs;
    }

    fn show(&mut self, at: (Fixed, Fixed), id: u16, width: f32) {
        let Em { thousandth, thousandths_in_unit } = self.cursor.em;
        let x = match self.cursor.next_x.filter(|_| at.1 == self.cursor.line_start.1) {
            Some(next_x) => {
                let ahead = next_x - at.0 as f32;
                // Less than this is only the rounding of the glyph's place.
                let kern = if ahead.abs() < 1.5 { 0 } else { (ahead * thousandths_in_unit) as i32 };
                if kern != 0 {
                    self.text.put(")").whole(kern).put("(");
                }
                next_x - kern as f32 * thousandth
            }
            None => {
                self.close_array();
                let from = std::mem::replace(&mut self.cursor.line_start, at);
                self.text.points(at.0 - from.0).points(at.1 - from.1).put("Td[(");
                at.0 as f32
            }
        };
        self.text.glyph(id);
        self.cursor.next_x = Some(x + width * thousandth);
        if self.cursor.spelled == 1 {
            self.close_array();
            self.text.put("EMC\n");
        }
        self.cursor.spelled = self.cursor.spelled.saturating_sub(1);
    }
}
