//! The glyphs of one page, as outlines.

use std::collections::BTreeMap;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;
use tiny_skia::PathSegment;

use super::numbers::{Hundredths, Pair, pair, push_step};
use crate::fonts::{FaceId, Fonts};
use crate::frame::point;

/// Definitions are written in so many units to the em.
pub const UNITS: f32 = 1000.0;

/// Each step's command and points, the last of which it ends at.
fn scaled(path: &tiny_skia::Path, size: f32) -> impl Iterator<Item = (char, SmallVec<[Pair; 3]>)> {
    path.segments().map(move |segment| {
        let (command, points): (char, &[tiny_skia::Point]) = match segment {
            PathSegment::MoveTo(to) => ('M', &[to]),
            PathSegment::LineTo(to) => ('L', &[to]),
            PathSegment::QuadTo(control, to) => ('Q', &[control, to]),
            PathSegment::CubicTo(first, second, to) => ('C', &[first, second, to]),
            PathSegment::Close => ('Z', &[]),
        };
        (command, points.iter().map(|at| pair(point(at.x * size, at.y * size))).collect())
    })
}

fn absolute_steps(path: &tiny_skia::Path) -> String {
    let mut steps = String::new();
    for (command, points) in scaled(path, UNITS) {
        push_step(&mut steps, command, points);
    }
    steps
}

fn relative_steps(path: &tiny_skia::Path, size: f32) -> String {
    let (mut pen, mut start) = (Pair::default(), Pair::default());
    let mut steps = String::new();
    for (command, points) in scaled(path, size) {
        push_step(&mut steps, command.to_ascii_lowercase(), points.iter().map(|&at| at - pen));
        pen = points.last().copied().unwrap_or(start);
        if command == 'M' {
            start = pen;
        }
    }
    steps
}

/// Each outline is worked out once. A blank has none.
pub struct Glyphs<'a> {
    fonts: &'a Fonts,
    ids: FxHashMap<(FaceId, u16), Option<String>>,
    defined: BTreeMap<String, String>,
    sized: FxHashMap<(FaceId, u16, Hundredths), Option<String>>,
}

impl<'a> Glyphs<'a> {
    pub fn new(fonts: &'a Fonts) -> Glyphs<'a> {
        Glyphs { fonts, ids: FxHashMap::default(), defined: BTreeMap::new(), sized: FxHashMap::default() }
    }

    /// The id of its definition follows from the outline, so that several pages can stand in one document.
    pub fn id(&mut self, face: FaceId, glyph: u16) -> Option<&str> {
        let define = || {
            let steps = absolute_steps(&self.fonts.face(face).outline(glyph)?);
            let id = format!("g{:x}", FxBuildHasher.hash_one(&steps));
            self.defined.insert(id.clone(), steps);
            Some(id)
        };
        self.ids.entry((face, glyph)).or_insert_with(define).as_deref()
    }

    /// The steps that draw it with its origin where a path has got to.
    pub fn steps(&mut self, face: FaceId, glyph: u16, size: Hundredths) -> Option<&str> {
        let draw = || Some(relative_steps(&self.fonts.face(face).outline(glyph)?, size.value()));
        self.sized.entry((face, glyph, size)).or_insert_with(draw).as_deref()
    }

    /// Of all that were asked for by id.
    pub fn definitions(&self) -> String {
        self.defined.iter().map(|(id, steps)| format!("<path id=\"{id}\" d=\"{steps}\"/>\n")).collect()
    }
}

#[test]
fn after_a_contour_the_next_starts_from_its_beginning() {
    let mut path = tiny_skia::PathBuilder::new();
    path.move_to(0.1, 0.0);
    path.line_to(0.5, -0.25);
    path.quad_to(1.0, 0.0, 0.5, 0.5);
    path.close();
    path.move_to(0.3, 0.1);
    path.cubic_to(0.4, 0.1, 0.4, 0.2, 0.3, 0.2);
    assert_eq!(relative_steps(&path.finish().unwrap(), 10.0), "m1 0l4 -2.5q5 2.5 0 7.5zm2 1c1 0 1 1 0 1");
}
