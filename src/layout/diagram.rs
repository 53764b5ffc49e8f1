//! Chord diagrams for fretted instruments and the keyboard.

use std::sync::Arc;

use super::block::{Block, Join, Parts};
use super::flow::Flow;
use super::store::Store;
use super::text::{CAP_HEIGHT, Pen};
use crate::colour::Colour;
use crate::frame::{Content, Frame, Item, Paint, Pt, Transform, point, rect};
use crate::song::{Diagram, Look, Text};
use crate::style::Role;
use crate::theory::voicing::{Shape, Voicing};

/// Diagrams for cells of one size, each centred on `x` = 0.
#[derive(Clone)]
pub struct Drawings {
    frames: Vec<Arc<Frame>>,
    width: Pt,
    height: Pt,
}

/// The fret in the top row, and how many rows the shape needs.
fn window(shape: &Shape) -> (u8, u8) {
    let (low, high) = (shape.pressed().min().unwrap_or(1), shape.pressed().max().unwrap_or(1));
    let base = shape.base.unwrap_or(if high <= 4 { 1 } else { low }).min(low);
    (base, high - base + 1)
}

/// Draws downwards from `y` = 0, centred on `x` = 0. Returns the width and height.
fn fretboard(frame: &mut Frame, shape: &Shape, rows: u8, pen: &Pen, ink: Colour) -> (Pt, Pt) {
    let style = &pen.style.diagrams;
    let (gap, strings, (base, _)) = (style.string_gap, shape.frets.len(), window(shape));
    let (fret_gap, radius, top, width) = (1.25 * gap, 0.39 * gap, 1.15 * gap, gap * (strings - 1) as f32);
    let x = |string: usize| (string as f32 * gap - width / 2.0) * if style.left_handed { -1.0 } else { 1.0 };
    let y = |fret: u8| top + (f32::from(fret - base) + 0.5) * fret_gap;
    let bottom = top + f32::from(rows) * fret_gap;
    let small = |text: String| {
        pen.shape(
            &Text::styled(
                &text,
                Look { size: Some(1.05 * gap), bold: Some(false), colour: Some(ink), ..Look::default() },
            ),
            Role::Diagram,
        )
    };
    let edge = width / 2.0 + style.line / 2.0;
    for level in (0..=rows).map(|row| top + f32::from(row) * fret_gap) {
        frame.line(point(-edge, level), point(edge, level), style.line, ink);
    }
    if base == 1 {
        frame.fill_rect(rect(-edge, top - 0.27 * gap, 2.0 * edge, 0.27 * gap), ink);
    } else {
        let number = small(base.to_string());
        number.draw(frame, -edge - radius - 0.15 * gap - number.width(), y(base) + CAP_HEIGHT * number.size / 2.0);
    }
    for barre in shape.barres() {
        let (left, right) = (x(barre.first).min(x(barre.last)), x(barre.first).max(x(barre.last)));
        frame.pill(point(left, y(barre.fret)), point(right, y(barre.fret)), radius, ink);
    }
    let (marker, reach, stroke) = (top - 0.72 * gap, 0.26 * gap, 1.15 * style.line);
    for (string, fret) in shape.frets.iter().enumerate() {
        let x = x(string);
        frame.line(point(x, top), point(x, bottom), style.line, ink);
        match fret {
            None => [-reach, reach]
                .into_iter()
                .for_each(|dy| frame.line(point(x - reach, marker - dy), point(x + reach, marker + dy), stroke, ink)),
            Some(0) => frame.circle(point(x, marker), reach * 1.05, Paint::Stroke { width: stroke, dash: 0.0 }, ink),
            Some(fret) => {
                frame.pill(point(x, y(*fret)), point(x, y(*fret)), radius, ink);
                if let Some(finger) = shape
                    .fingers
                    .get(string)
                    .copied()
                    .flatten()
                    .filter(|_| style.fingers)
                    .map(|finger| small(finger.into()))
                {
                    finger.draw(frame, x - finger.width() / 2.0, bottom + 1.05 * gap);
                }
            }
        }
    }
    (width + 1.5 * gap, bottom + if style.fingers { 1.2 * gap } else { 0.2 * gap })
}

fn keyboard(frame: &mut Frame, keys: &[u8], pen: &Pen, ink: Colour) -> (Pt, Pt) {
    const WHITE_KEY_BEFORE: [u8; 12] = [0, 0, 1, 1, 2, 3, 3, 4, 4, 5, 5, 6];
    let style = &pen.style.diagrams;
    let (key_width, height, top) = (0.85 * style.string_gap, 3.8 * style.string_gap, 0.3 * style.string_gap);
    let is_black = |key: u8| matches!(key % 12, 1 | 3 | 6 | 8 | 10);
    let left = |key: u8| {
        (f32::from(WHITE_KEY_BEFORE[usize::from(key % 12)] + 7 * (key / 12)) - 7.0
            + if is_black(key) { 0.66 } else { 0.0 })
            * key_width
    };
    let mark = pen.style.colour(Role::Diagram);
    for key in (0..24).filter(|&key| !is_black(key)) {
        frame.outline(rect(left(key), top, key_width, height), style.line, ink);
        if keys.contains(&key) {
            frame.circle(point(left(key) + key_width / 2.0, top + 0.82 * height), 0.36 * key_width, Paint::Fill, mark);
        }
    }
    for key in (0..24).filter(|&key| is_black(key)) {
        frame.fill_rect(rect(left(key), top, 0.68 * key_width, 0.6 * height), ink);
        if keys.contains(&key) {
            let centre = point(left(key) + 0.34 * key_width, top + 0.45 * height);
            frame.circle(centre, 0.5 * key_width, Paint::Fill, Colour::WHITE);
            frame.circle(centre, 0.36 * key_width, Paint::Fill, mark);
        }
    }
    (14.0 * key_width, top + height)
}

fn draw(diagrams: &[Diagram], pen: &Pen, store: Option<&Store>) -> Drawings {
    let shapes = diagrams
        .iter()
        .filter_map(|diagram| if let Some(Voicing::Frets(shape)) = &diagram.voicing { Some(shape) } else { None });
    let rows = shapes.map(|shape| window(shape).1).fold(4, u8::max);
    let (size, mut width, mut height) = (pen.size(Role::Diagram), 0.0f32, 0.0f32);
    let mut frames = Vec::new();
    for diagram in diagrams {
        let (mut board, ink) = (Frame::default(), diagram.colour.unwrap_or(pen.style.diagrams.ink));
        let (own_width, own_height) = match &diagram.voicing {
            Some(Voicing::Frets(shape)) => fretboard(&mut board, shape, rows, pen, ink),
            Some(Voicing::Keys(keys)) => keyboard(&mut board, keys, pen, ink),
            None => continue,
        };
        let name = diagram.formatted.clone().unwrap_or_else(|| diagram.name.as_str().into());
        let name = pen.shape(&name, Role::Diagram).within(own_width + 0.7 * pen.style.diagrams.gap);
        let mut frame = Frame::default();
        name.draw(&mut frame, -name.width() / 2.0, 0.75 * size);
        frame.append(board, Transform::shift(0.0, size));
        (width, height) = (width.max(own_width), height.max(size + own_height));
        frames.push(match store {
            Some(store) => store.share(&diagram.name, frame),
            None => Arc::new(frame),
        });
    }
    Drawings { frames, width, height }
}

impl Flow<'_> {
    /// Those of the whole song. If they have something to report, each layout draws them.
    fn song_drawings(&mut self, diagrams: &[Diagram]) -> Drawings {
        let drawings = self.memo.diagrams.take().unwrap_or_else(|| draw(diagrams, &self.pen(), self.setup.store));
        self.memo.diagrams = (!self.font_log.has_new()).then(|| drawings.clone());
        drawings
    }

    pub(super) fn song_diagrams(&mut self, diagrams: &[Diagram]) {
        let drawings = self.song_drawings(diagrams);
        self.diagram_rows(drawings);
    }

    /// Those that stand within the song.
    pub(super) fn diagrams(&mut self, diagrams: &[Diagram]) {
        self.diagram_rows(draw(diagrams, &self.pen(), self.setup.store));
    }

    fn diagram_rows(&mut self, Drawings { frames, width, height }: Drawings) {
        let gap = self.style().diagrams.gap;
        // A row that is a little too long shrinks rather than spill one diagram onto the next.
        let needed = |count: usize| count as f32 * (width + gap) - gap;
        let most = (1..=frames.len()).take_while(|&count| needed(count) <= self.width() / 0.8).last().unwrap_or(1);
        let across = frames.len().div_ceil(frames.len().div_ceil(most).max(1)).max(1);
        let (scale, mut frames) = ((self.width() / needed(across)).min(1.0), frames.into_iter().peekable());
        while frames.peek().is_some() {
            let place = |index: usize| Transform::new(scale, scale * (index as f32 * (width + gap) + width / 2.0), 0.0);
            let mut row: Parts = (0..across).map(place).zip(&mut frames).collect();
            if let Some(group) = self.pen().group(Content::Diagrams, self.place) {
                let alone = |item: Item| (Transform::NONE, Arc::new(Frame { items: vec![item] }));
                row.insert(0, alone(Item::Open(Box::new(group))));
                row.push(alone(Item::Close));
            }
            self.push_parts(row, height * scale, 0.0);
            if frames.peek().is_some() {
                self.space(gap / 2.0);
            }
        }
    }

    pub(super) fn foot_diagrams(&mut self, diagrams: &[Diagram]) {
        let first = self.block_count();
        if !diagrams.is_empty() {
            self.space(self.style().diagrams.gap * 1.3);
            self.join(Join::Free);
            self.song_diagrams(diagrams);
        }
        self.blocks_from(first).iter_mut().for_each(|block| block.sinks = true);
    }

    /// Diagrams in columns at the right, no higher than `room`, and where they start. `None` if they would crowd the song out.
    pub(super) fn diagram_column(&mut self, diagrams: &[Diagram], room: Pt) -> Option<(Block, Pt)> {
        let Drawings { frames, width, height } = self.song_drawings(diagrams);
        let gap = self.style().diagrams.gap;
        let scale = self.scale();
        let down = (((room / scale + gap / 2.0) / (height + gap / 2.0)) as usize).min(frames.len());
        let across = frames.len().div_ceil(Some(down).filter(|&down| down > 0)?);
        let (down, left) =
            (frames.len().div_ceil(across), self.width() - across as f32 * (width + gap / 2.0) + gap / 2.0);
        let place = |index: usize| {
            let x = (index % across) as f32 * (width + gap / 2.0) + width / 2.0;
            let y = (index / across) as f32 * (height + gap / 2.0);
            Transform::new(scale, x * scale, y * scale)
        };
        let parts: Parts = (0..frames.len()).map(place).zip(frames).collect();
        let block =
            Block { parts, height: (down as f32 * (height + gap / 2.0) - gap / 2.0) * scale, ..Block::default() };
        (left > 0.6 * self.width()).then_some((block, left * scale))
    }
}
