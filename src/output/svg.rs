//! A page as an SVG that needs no other file. Letters are outlines, with unseen text over them to search and copy.
//! Each element and each tag of a group has a line, by which the page in `web/` finds what an edit has changed.

use std::collections::BTreeMap;
use std::fmt::{self, Display, Write};
use std::hash::BuildHasher;

use base64::Engine;
use rustc_hash::{FxBuildHasher, FxHashMap};
use tiny_skia::PathSegment;

use crate::colour::Colour;
use crate::fonts::{FaceId, Fonts};
use crate::frame::{Group, Item, Page, Paint, Path, Point, Pt, Rect, Segment, Transform, point};
use crate::picture::Picture;

/// Outlines are written in so many units to the em.
const UNITS: f32 = 1000.0;
/// A glyph that starts further than this from the end of the last, in ems, starts a new run of text.
const RUN_GAP: f32 = 0.5;
/// A smaller gap than that, such as one between syllables, is a space from this width on.
const WORD_GAP: f32 = 0.17;

/// Text for an element or a quoted attribute, without what XML forbids.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match c {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '"' => f.write_str("&quot;"),
            '\'' => f.write_str("&#39;"),
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => f.write_char(' '),
            _ => f.write_char(c),
        })
    }
}

/// To a hundredth, which is finer than any screen or printer.
fn rounded(value: f32) -> f32 {
    (value * 100.0).round() / 100.0 + 0.0
}

fn pair(at: Point) -> String {
    format!("{} {}", rounded(at.x), rounded(at.y))
}

fn area(area: Rect) -> String {
    let [x, y, width, height] = [area.x, area.y, area.width, area.height].map(rounded);
    format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
}

fn hex(Colour([red, green, blue]): Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn outline(path: &tiny_skia::Path) -> String {
    let at = |p: tiny_skia::Point| pair(point(p.x * UNITS, p.y * UNITS));
    let step = |segment: PathSegment| match segment {
        PathSegment::MoveTo(to) => format!("M{}", at(to)),
        PathSegment::LineTo(to) => format!("L{}", at(to)),
        PathSegment::QuadTo(control, to) => format!("Q{} {}", at(control), at(to)),
        PathSegment::CubicTo(first, second, to) => format!("C{} {} {}", at(first), at(second), at(to)),
        PathSegment::Close => "Z".into(),
    };
    path.segments().map(step).collect()
}

fn path(path: &Path, by: Transform) -> String {
    let step = |segment: &Segment| match segment.transformed(by) {
        Segment::Move(to) => format!("M{}", pair(to)),
        Segment::Line(to) => format!("L{}", pair(to)),
        Segment::Curve(first, second, to) => format!("C{} {} {}", pair(first), pair(second), pair(to)),
        Segment::Close => "Z".into(),
    };
    let steps: String = path.segments.iter().map(step).collect();
    let colour = hex(path.colour);
    let Paint::Stroke { width, dash } = path.paint else { return format!(r#"<path d="{steps}" fill="{colour}"/>"#) };
    let width = rounded(width * by.scale);
    let dashes =
        if dash > 0.0 { format!(r#" stroke-dasharray="{}""#, rounded(dash * by.scale)) } else { String::new() };
    let round = r#"stroke-linecap="round" stroke-linejoin="round""#;
    format!(r#"<path d="{steps}" fill="none" stroke="{colour}" stroke-width="{width}" {round}{dashes}/>"#)
}

/// Browsers turn a photograph as its camera recorded, so its bytes go in as they are.
fn image(picture: &Picture, at: Rect) -> String {
    let kind = picture.format.to_mime_type();
    let content = base64::engine::general_purpose::STANDARD.encode(&picture.bytes);
    format!(r#"<image {} preserveAspectRatio="none" xlink:href="data:{kind};base64,{content}"/>"#, area(at))
}

/// The element for whatever is neither text nor a group.
fn graphic(item: &Item, by: Transform) -> Option<String> {
    Some(match item {
        Item::Line { from, to, width, colour } | Item::Pill { from, to, width, colour } => {
            let [from, to] = [from, to].map(|end| pair(by.point(*end)));
            let cap = if matches!(item, Item::Pill { .. }) { r#" stroke-linecap="round""# } else { "" };
            let width = rounded(width * by.scale);
            format!(r#"<path d="M{from}L{to}" stroke="{}" stroke-width="{width}"{cap}/>"#, hex(*colour))
        }
        Item::Band { from, to, thickness, colour } => {
            let corner = point(from.x, from.y + thickness);
            let [from, to, corner] = [*from, *to, corner].map(|end| pair(by.point(end)));
            format!(r#"<path d="M{from}L{to}v{}L{corner}Z" fill="{}"/>"#, rounded(thickness * by.scale), hex(*colour))
        }
        Item::Path(shape) => path(shape, by),
        Item::Image(placed) => image(&placed.1, by.rect(placed.0)),
        Item::WebLink(link) => {
            format!(r#"<a xlink:href="{}"><rect {} opacity="0"/></a>"#, Escaped(&link.1), area(by.rect(link.0)))
        }
        _ => return None,
    })
}

fn opening_tag(group: &Group, moves: &[i32]) -> String {
    let mut tag = format!(r#"<g data-role="{}""#, group.content.name());
    if group.place.line > 0 {
        let mut place = group.place;
        place.line =
            place.line.saturating_add_signed(group.song.and_then(|song| moves.get(song).copied()).unwrap_or(0));
        tag += &format!(
            r#" data-file="{}" data-line="{}" data-column="{}""#,
            Escaped(&group.file),
            place.line,
            place.column
        );
        tag.extend((place.length > 0).then(|| format!(r#" data-length="{}""#, place.length)));
    }
    tag + ">\n"
}

/// Letters that follow each other on one baseline.
struct Run {
    text: String,
    left: Pt,
    right: Pt,
    baseline: Pt,
    size: Pt,
}

/// A group that is being written. Its glyphs come after all else in it, as they lie on top.
#[derive(Default)]
struct Element {
    below: String,
    glyphs: String,
    runs: Vec<Run>,
}

impl Element {
    fn add_letters(&mut self, letters: &str, at: Point, size: Pt, width: Pt) {
        let goes_on = |run: &&mut Run| {
            let is_near = at.x < run.right + RUN_GAP * size && run.left - RUN_GAP * size < at.x + width;
            is_near && (at.y - run.baseline).abs() < RUN_GAP * size
        };
        match self.runs.last_mut().filter(goes_on) {
            Some(run) => {
                if at.x > run.right + WORD_GAP * size && !run.text.ends_with(' ') && !letters.starts_with(' ') {
                    run.text.push(' ');
                }
                run.text += letters;
                run.left = run.left.min(at.x);
                run.right = run.right.max(at.x + width);
            }
            None => self.runs.push(Run { text: letters.into(), left: at.x, right: at.x + width, baseline: at.y, size }),
        }
    }

    fn finish(self) -> String {
        let mut markup = self.below + &self.glyphs;
        for run in self.runs.iter().filter(|run| !run.text.trim().is_empty()) {
            let [x, y, size, length] = [run.left, run.baseline, run.size, run.right - run.left].map(rounded);
            let place = format!(r#"x="{x}" y="{y}" font-size="{size}" textLength="{length}""#);
            markup += &format!("<text {place} opacity=\"0\">{}</text>\n", Escaped(&run.text));
        }
        markup
    }
}

/// The glyphs that a page uses, each defined once.
struct Glyphs<'a> {
    fonts: &'a Fonts,
    ids: FxHashMap<(FaceId, u16), Option<String>>,
    outlines: BTreeMap<String, String>,
}

impl Glyphs<'_> {
    /// `None` for a blank. The id follows from the outline, so that several pages can stand in one document.
    fn id(&mut self, face: FaceId, glyph: u16) -> Option<&str> {
        let define = || {
            let steps = outline(&self.fonts.face(face).outline(glyph)?);
            let id = format!("g{:x}", FxBuildHasher.hash_one(&steps));
            self.outlines.insert(id.clone(), steps);
            Some(id)
        };
        self.ids.entry((face, glyph)).or_insert_with(define).as_deref()
    }
}

/// The music font's symbols have codes that mean nothing as text.
fn is_private(code: char) -> bool {
    matches!(code, '\u{e000}'..='\u{f8ff}')
}

/// `moves` are those of the page's document.
pub fn render(page: &Page, fonts: &Fonts, moves: &[i32]) -> String {
    let mut glyphs = Glyphs { fonts, ids: FxHashMap::default(), outlines: BTreeMap::new() };
    let mut outer: Vec<Element> = Vec::new();
    let mut element = Element::default();
    // The text of a cluster, and how many of its glyphs are still to come.
    let mut cluster: (&str, u16) = ("", 0);
    for (by, item) in page.unpacked().items() {
        match item {
            Item::Open(group) => {
                element.below += &opening_tag(group, moves);
                outer.push(std::mem::take(&mut element));
            }
            Item::Close => {
                let inner = std::mem::replace(&mut element, outer.pop().unwrap_or_default());
                element.below.extend([&inner.finish(), "</g>\n"]);
            }
            Item::Cluster { text, glyphs } => cluster = (text, *glyphs),
            Item::Glyph { at, size, face, id, code, colour } => {
                let at = by.point(*at);
                let size = size * by.scale;
                if let Some(id) = glyphs.id(*face, *id) {
                    let placing = format!("translate({})scale({})", pair(at), rounded(size) / UNITS);
                    element.glyphs +=
                        &format!("<use xlink:href=\"#{id}\" transform=\"{placing}\" fill=\"{}\"/>\n", hex(*colour));
                }
                let letters = if cluster.1 > 0 { cluster.0.into() } else { code.to_string() };
                cluster = ("", cluster.1.saturating_sub(1));
                if !is_private(*code) {
                    element.add_letters(&letters, at, size, fonts.face(*face).advance(*id) * size);
                }
            }
            _ => element.below.extend(graphic(item, by).map(|markup| markup + "\n")),
        }
    }
    let [width, height] = [page.width, page.height].map(rounded);
    let namespaces = r#"xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#;
    let definitions: String =
        glyphs.outlines.iter().map(|(id, steps)| format!("<path id=\"{id}\" d=\"{steps}\"/>\n")).collect();
    format!(
        "<svg {namespaces} width=\"{width}pt\" height=\"{height}pt\" viewBox=\"0 0 {width} {height}\">\n\
         <defs>\n{definitions}</defs>\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{}</svg>\n",
        element.finish()
    )
}
