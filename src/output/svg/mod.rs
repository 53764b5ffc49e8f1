//! A page as an SVG that needs no other file. Letters are outlines, with unseen text over them to search and copy.
//! Each element and each tag of a group has a line, by which the page in `web/` finds what an edit has changed.

mod glyphs;
mod numbers;

use std::fmt::{self, Display, Write};

use base64::Engine;

use self::glyphs::{Glyphs, UNITS};
use self::numbers::{pair, push_step, rounded};
use crate::colour::Colour;
use crate::fonts::{FaceId, Fonts};
use crate::frame::{Group, Item, Page, Paint, Path, Point, Pt, Rect, Segment, Transform, point};
use crate::picture::Picture;

/// A glyph that starts further than this from the end of the last, in ems, starts a new run of text.
const RUN_GAP: f32 = 0.5;
/// A smaller gap than that, such as one between syllables, is a space from this width on.
const WORD_GAP: f32 = 0.17;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    /// Each glyph is defined once, which keeps it small.
    File,
    /// For the page in `web/`, without links. A browser draws it three times as fast, as it makes a layer of each
    /// transform and each opacity, and here are none: a group's glyphs are one path.
    #[cfg_attr(not(feature = "web"), allow(dead_code))]
    Screen,
}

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

fn area(area: Rect) -> String {
    let [x, y, width, height] = [area.x, area.y, area.width, area.height].map(rounded);
    format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
}

fn hex(Colour([red, green, blue]): Colour) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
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
    /// The glyphs of the screen's form. Fonts differ in which way their outlines run, so each has its own path.
    inks: Vec<((FaceId, Colour), String)>,
    runs: Vec<Run>,
}

impl Element {
    fn add_ink(&mut self, kind: (FaceId, Colour), at: Point, steps: &str) {
        if self.inks.last().is_none_or(|last| last.0 != kind) {
            self.inks.push((kind, String::new()));
        }
        if let Some((_, path)) = self.inks.last_mut() {
            push_step(path, 'M', [pair(at)]);
            path.push_str(steps);
        }
    }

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

    fn finish(self, form: Form) -> String {
        let mut markup = self.below + &self.glyphs;
        for ((_, colour), steps) in &self.inks {
            markup.extend(["<path d=\"", steps, "\" fill=\"", &hex(*colour), "\"/>\n"]);
        }
        let opacity = if form == Form::File { "opacity" } else { "fill-opacity" };
        for run in self.runs.iter().filter(|run| !run.text.trim().is_empty()) {
            let [x, y, size, length] = [run.left, run.baseline, run.size, run.right - run.left].map(rounded);
            let place = format!(r#"x="{x}" y="{y}" font-size="{size}" textLength="{length}""#);
            markup += &format!("<text {place} {opacity}=\"0\">{}</text>\n", Escaped(&run.text));
        }
        markup
    }
}

/// The music font's symbols have codes that mean nothing as text.
fn is_private(code: char) -> bool {
    matches!(code, '\u{e000}'..='\u{f8ff}')
}

/// `moves` are those of the page's document.
pub fn render(page: &Page, fonts: &Fonts, moves: &[i32], form: Form) -> String {
    let mut glyphs = Glyphs::new(fonts);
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
                element.below.extend([&inner.finish(form), "</g>\n"]);
            }
            Item::Cluster { text, glyphs } => cluster = (text, *glyphs),
            Item::Glyph { at, size, face, id, code, colour } => {
                let at = by.point(*at);
                let size = size * by.scale;
                if form == Form::Screen {
                    let steps = glyphs.steps(*face, *id, rounded(size));
                    steps.into_iter().for_each(|steps| element.add_ink((*face, *colour), at, steps));
                } else if let Some(id) = glyphs.id(*face, *id) {
                    let placing = format!("translate({})scale({})", pair(at), rounded(size).value() / UNITS);
                    element.glyphs +=
                        &format!("<use xlink:href=\"#{id}\" transform=\"{placing}\" fill=\"{}\"/>\n", hex(*colour));
                }
                let letters = if cluster.1 > 0 { cluster.0.into() } else { code.to_string() };
                cluster = ("", cluster.1.saturating_sub(1));
                if !is_private(*code) {
                    element.add_letters(&letters, at, size, fonts.face(*face).advance(*id) * size);
                }
            }
            Item::WebLink(_) if form == Form::Screen => {}
            _ => element.below.extend(graphic(item, by).map(|markup| markup + "\n")),
        }
    }
    let [width, height] = [page.width, page.height].map(rounded);
    let namespaces = r#"xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#;
    let definitions = glyphs.definitions();
    format!(
        "<svg {namespaces} width=\"{width}pt\" height=\"{height}pt\" viewBox=\"0 0 {width} {height}\">\n\
         <defs>\n{definitions}</defs>\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{}</svg>\n",
        element.finish(form)
    )
}
