//! Positioned glyphs, paths, images and links: all that an output sees. `y` grows downwards.

mod packing;

use std::borrow::Cow;
use std::sync::Arc;

use self::packing::Packed;
use crate::colour::Colour;
use crate::diagnostic::Place;
use crate::fonts::FaceId;
use crate::fonts::smufl::{EM, Symbol};
use crate::picture::Picture;
use crate::style::Role;
pub use crate::units::Pt;

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Point {
    pub x: Pt,
    pub y: Pt,
}

pub const fn point(x: Pt, y: Pt) -> Point {
    Point { x, y }
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Rect {
    pub x: Pt,
    pub y: Pt,
    pub width: Pt,
    pub height: Pt,
}

pub const fn rect(x: Pt, y: Pt, width: Pt, height: Pt) -> Rect {
    Rect { x, y, width, height }
}

/// A uniform scaling followed by a shift.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Transform {
    pub scale: f32,
    pub shift: Point,
}

impl Transform {
    pub const NONE: Transform = Transform::shift(0.0, 0.0);

    pub const fn shift(x: Pt, y: Pt) -> Transform {
        Transform { scale: 1.0, shift: point(x, y) }
    }

    pub const fn new(scale: f32, x: Pt, y: Pt) -> Transform {
        Transform { scale, shift: point(x, y) }
    }

    pub fn point(self, p: Point) -> Point {
        point(p.x * self.scale + self.shift.x, p.y * self.scale + self.shift.y)
    }

    pub fn rect(self, r: Rect) -> Rect {
        let corner = self.point(point(r.x, r.y));
        rect(corner.x, corner.y, r.width * self.scale, r.height * self.scale)
    }

    pub fn then(self, outer: Transform) -> Transform {
        Transform { scale: self.scale * outer.scale, shift: outer.point(self.shift) }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Segment {
    Move(Point),
    Line(Point),
    Curve(Point, Point, Point),
    Close,
}

impl Segment {
    pub fn transformed(self, by: Transform) -> Segment {
        match self {
            Segment::Move(p) => Segment::Move(by.point(p)),
            Segment::Line(p) => Segment::Line(by.point(p)),
            Segment::Curve(a, b, c) => Segment::Curve(by.point(a), by.point(b), by.point(c)),
            Segment::Close => Segment::Close,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Paint {
    Fill,
    /// Round joins and caps. `dash` is the length of dashes and gaps, or 0 for a solid line.
    Stroke {
        width: Pt,
        dash: Pt,
    },
}

#[derive(Debug, Clone, PartialEq)]
pub struct Path {
    pub segments: Vec<Segment>,
    pub paint: Paint,
    pub colour: Colour,
}

/// Names a place that links and bookmarks can lead to.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Anchor(pub u32);

/// What a group of items is to a reader.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Content {
    /// A row of a title, a comment, a label or other text.
    Text(Role),
    LyricLine,
    Chord,
    Grid,
    Diagrams,
    Image,
    System,
    /// A note, chord or rest on a staff.
    Note,
}

impl Content {
    pub fn name(self) -> &'static str {
        match self {
            Content::Text(Role::Lyrics | Role::Chorus) | Content::LyricLine => "lyric_line",
            Content::Text(role) => role.name(),
            Content::Chord => "chord",
            Content::Grid => "grid",
            Content::Diagrams => "diagrams",
            Content::Image => "image",
            Content::System => "system",
            Content::Note => "note",
        }
    }
}

/// Items that belong together, and where they come from.
#[derive(Debug, Clone, PartialEq)]
pub struct Group {
    pub content: Content,
    pub file: Arc<str>,
    pub place: Place,
    /// Its index in the document's `moves`.
    pub song: Option<usize>,
}

/// Kept to 24 bytes: a large tunebook has millions.
#[derive(Debug, Clone, PartialEq)]
pub enum Item {
    /// `code` is the character that the glyph is copied and searched as.
    Glyph {
        at: Point,
        size: Pt,
        face: FaceId,
        id: u16,
        code: char,
        colour: Colour,
    },
    /// The next `glyphs` items together spell `text`: a ligature, or a letter with its marks.
    Cluster {
        text: Box<str>,
        glyphs: u16,
    },
    /// A straight stroke with square ends.
    Line {
        from: Point,
        to: Point,
        width: Pt,
        colour: Colour,
    },
    /// A straight stroke with round ends: a dot if it has no length.
    Pill {
        from: Point,
        to: Point,
        width: Pt,
        colour: Colour,
    },
    /// A filled band with upright ends, `thickness` high, whose upper edge runs between the two points.
    Band {
        from: Point,
        to: Point,
        thickness: Pt,
        colour: Colour,
    },
    Path(Box<Path>),
    Image(Box<(Rect, Arc<Picture>)>),
    Link(Rect, Anchor),
    /// A link to a web or mail address.
    WebLink(Box<(Rect, Arc<str>)>),
    Anchor(Point, Anchor),
    /// Starts a group, which ends at its `Close`. Groups nest.
    Open(Box<Group>),
    Close,
    /// All the items of a finished frame. Only `Page::unpacked` looks into it.
    Packed(Box<Packed>),
}

impl Item {
    fn transform(&mut self, by: Transform) {
        match self {
            Item::Glyph { at, size, .. } => (*at, *size) = (by.point(*at), *size * by.scale),
            Item::Cluster { .. } | Item::Open(_) | Item::Close | Item::Packed(_) => {}
            Item::Line { from, to, width, .. }
            | Item::Pill { from, to, width, .. }
            | Item::Band { from, to, thickness: width, .. } => {
                (*from, *to, *width) = (by.point(*from), by.point(*to), *width * by.scale);
            }
            Item::Path(path) => {
                path.segments.iter_mut().for_each(|segment| *segment = segment.transformed(by));
                if let Paint::Stroke { width, dash } = &mut path.paint {
                    (*width, *dash) = (*width * by.scale, *dash * by.scale);
                }
            }
            Item::Image(image) => image.0 = by.rect(image.0),
            Item::Link(area, _) => *area = by.rect(*area),
            Item::WebLink(link) => link.0 = by.rect(link.0),
            Item::Anchor(at, _) => *at = by.point(*at),
        }
    }
}

/// Things to draw. Glyphs always lie on top of all else.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Frame {
    pub items: Vec<Item>,
}

impl Frame {
    pub fn transform(&mut self, by: Transform) {
        self.transform_from(0, by);
    }

    /// Moves only the items from `first` on.
    pub fn transform_from(&mut self, first: usize, by: Transform) {
        self.items[first..].iter_mut().for_each(|item| item.transform(by));
    }

    /// Makes a group of the items from `first` on, if there are any and groups are kept.
    pub fn enclose(&mut self, first: usize, group: Option<Group>) {
        if let Some(group) = group.filter(|_| first < self.items.len()) {
            self.items.insert(first, Item::Open(Box::new(group)));
            self.items.push(Item::Close);
        }
    }

    /// Takes about a third of the memory. The frame can then be placed, but no longer be changed.
    pub fn pack(&mut self) {
        self.items = vec![Item::Packed(Box::new(Packed::new(std::mem::take(&mut self.items))))];
    }

    fn packed(&self) -> Option<&Packed> {
        if let [Item::Packed(packed)] = &self.items[..] { Some(packed) } else { None }
    }

    pub fn append(&mut self, mut other: Frame, by: Transform) {
        other.transform(by);
        self.items.append(&mut other.items);
    }

    /// A music symbol, at the size it has on a staff whose lines are `space` apart.
    pub fn symbol(&mut self, symbol: &Symbol, at: Point, space: Pt, colour: Colour) {
        self.items.push(Item::Glyph {
            at,
            size: EM * space,
            face: symbol.face,
            id: symbol.id,
            code: symbol.code,
            colour,
        });
    }

    /// Widens the link just before it, if that leads to the same address.
    pub fn link_to(&mut self, address: &Arc<str>, area: Rect) {
        /// A letter brings no more items than this: its glyphs, its lines and its link.
        const RECENT: usize = 8;
        let touches = |item: &Item| {
            let Item::WebLink(link) = item else { return false };
            link.1 == *address && link.0.y == area.y && (link.0.x..=link.0.x + link.0.width).contains(&area.x)
        };
        let back = self.items.iter().rev().take(RECENT).position(touches);
        let mut area = area;
        if let Some(Item::WebLink(before)) = back.map(|back| self.items.remove(self.items.len() - 1 - back)) {
            area = Rect { width: area.x + area.width - before.0.x, ..before.0 };
        }
        self.items.push(Item::WebLink(Box::new((area, address.clone()))));
    }

    pub fn line(&mut self, from: Point, to: Point, width: Pt, colour: Colour) {
        self.items.push(Item::Line { from, to, width, colour });
    }

    /// A tenth of the bytes of a filled circle in a PDF, where it lies on top of all other shapes.
    pub fn pill(&mut self, from: Point, to: Point, radius: Pt, colour: Colour) {
        self.items.push(Item::Pill { from, to, width: 2.0 * radius, colour });
    }

    pub fn fill_rect(&mut self, area: Rect, colour: Colour) {
        let (from, to) = (point(area.x, area.y), point(area.x + area.width, area.y));
        self.items.push(Item::Band { from, to, thickness: area.height, colour });
    }

    pub fn path(&mut self, segments: Vec<Segment>, paint: Paint, colour: Colour) {
        self.items.push(Item::Path(Box::new(Path { segments, paint, colour })));
    }

    pub fn polyline(&mut self, points: &[Point], width: Pt, colour: Colour) {
        let segments =
            points.iter().enumerate().map(|(i, &p)| if i == 0 { Segment::Move(p) } else { Segment::Line(p) });
        self.path(segments.collect(), Paint::Stroke { width, dash: 0.0 }, colour);
    }

    pub fn rounded_rect(&mut self, area: Rect, radius: Pt, paint: Paint, colour: Colour) {
        let r = radius.min(area.width / 2.0).min(area.height / 2.0);
        // Where the control points of a quarter circle lie, measured from the corner.
        let k = r * 0.4477;
        let (left, top, right, bottom) = (area.x, area.y, area.x + area.width, area.y + area.height);
        let segments = vec![
            Segment::Move(point(left + r, top)),
            Segment::Line(point(right - r, top)),
            Segment::Curve(point(right - k, top), point(right, top + k), point(right, top + r)),
            Segment::Line(point(right, bottom - r)),
            Segment::Curve(point(right, bottom - k), point(right - k, bottom), point(right - r, bottom)),
            Segment::Line(point(left + r, bottom)),
            Segment::Curve(point(left + k, bottom), point(left, bottom - k), point(left, bottom - r)),
            Segment::Line(point(left, top + r)),
            Segment::Curve(point(left, top + k), point(left + k, top), point(left + r, top)),
            Segment::Close,
        ];
        self.path(segments, paint, colour);
    }

    pub fn outline(&mut self, area: Rect, width: Pt, colour: Colour) {
        let corner = |across: f32, down: f32| point(area.x + across * area.width, area.y + down * area.height);
        let sides = [corner(1.0, 0.0), corner(1.0, 1.0), corner(0.0, 1.0)].map(Segment::Line);
        let segments = [Segment::Move(corner(0.0, 0.0))].into_iter().chain(sides).chain([Segment::Close]);
        self.path(segments.collect(), Paint::Stroke { width, dash: 0.0 }, colour);
    }

    pub fn circle(&mut self, centre: Point, radius: Pt, paint: Paint, colour: Colour) {
        // Where the control points of a quarter circle lie.
        const NEAR: f32 = 0.5523;
        let at = |x: f32, y: f32| point(centre.x + x * radius, centre.y + y * radius);
        let quarters = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)]
            .map(|(x, y)| Segment::Curve(at(x - NEAR * y, y + NEAR * x), at(NEAR * x - y, NEAR * y + x), at(-y, x)));
        self.path([Segment::Move(at(1.0, 0.0))].into_iter().chain(quarters).collect(), paint, colour);
    }
}

/// A frame and where it stands. Frames are shared rather than copied onto pages.
pub type Part = (Transform, Arc<Frame>);

#[derive(Debug, Clone, Default)]
pub struct Page {
    pub width: Pt,
    pub height: Pt,
    pub parts: Vec<Part>,
    /// The page's number as printed.
    pub label: Option<PageLabel>,
}

impl Page {
    /// What an output draws.
    pub fn unpacked(&self) -> Cow<'_, Page> {
        let mut page = Cow::Borrowed(self);
        for (index, (_, frame)) in self.parts.iter().enumerate() {
            if let Some(packed) = frame.packed() {
                page.to_mut().parts[index].1 = Arc::new(Frame { items: packed.items() });
            }
        }
        page
    }

    pub fn items(&self) -> impl Iterator<Item = (Transform, &Item)> {
        self.parts.iter().flat_map(|(by, frame)| frame.items.iter().map(|item| (*by, item)))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct PageLabel {
    pub roman: bool,
    pub number: usize,
}

#[derive(Debug, Clone)]
pub struct Bookmark {
    pub title: String,
    pub target: Anchor,
    pub children: Vec<Bookmark>,
}

#[derive(Debug, Clone, Default)]
pub struct Document {
    pub title: String,
    pub author: String,
    pub language: String,
    pub pages: Vec<Page>,
    pub bookmarks: Vec<Bookmark>,
    /// For each song, by how many lines its groups now stand further down their file.
    pub moves: Vec<i32>,
}
