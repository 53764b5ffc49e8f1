//! Chord grids: cells of one width between bar lines, with repeats, endings and strums.

use super::flow::Flow;
use super::text::{CAP_HEIGHT, Pen};
use crate::fonts::smufl::symbol;
use crate::frame::{Content, Frame, Paint, Pt, point};
use crate::song::MarkKind;
use crate::song::grid::{Bar, Beat, Grid, Row, Strum, Token, Touch};
use crate::style::Role;

/// The measures that all rows of a grid share.
struct Metrics {
    size: Pt,
    left: Pt,
    cell: Pt,
    /// Half the height of a bar line.
    reach: Pt,
}

fn cells(tokens: &[Token]) -> usize {
    tokens.iter().filter(|token| matches!(token, Token::Cell(_))).count()
}

/// How far the bracket of an ending runs, if the ending closes on this row.
fn ending_cells(tokens: &[Token]) -> Option<usize> {
    let end = tokens.iter().position(
        |token| matches!(token, Token::Bar(bar) if bar.ends_repeat || bar.ending.is_some() || bar.double || bar.last),
    )?;
    Some(cells(&tokens[..end]))
}

/// Divides a row that has more than `most` cells, at a bar line if there is one.
fn pieces(mut tokens: &[Token], most: usize) -> Vec<&[Token]> {
    let mut pieces = Vec::new();
    while let Some((limit, _)) =
        tokens.iter().enumerate().filter(|(_, token)| matches!(token, Token::Cell(_))).nth(most)
    {
        let bar = tokens[..limit]
            .iter()
            .rposition(|token| matches!(token, Token::Bar(_)))
            .filter(|&bar| cells(&tokens[..bar]) > 0);
        pieces.push(&tokens[..bar.map_or(limit, |bar| bar + 1)]);
        tokens = &tokens[bar.unwrap_or(limit)..];
    }
    pieces.push(tokens);
    pieces
}

impl Flow<'_> {
    pub(super) fn grid(&mut self, grid: &Grid) {
        let (size, width) = (self.style().size(Role::Grid), self.width());
        let with_cells = || grid.rows.iter().filter(|row| !row.tokens.is_empty());
        let margin = |side: fn(&Row) -> &crate::song::Text| {
            let widest = with_cells().map(|row| self.pen().shape(side(row), Role::Label).width()).fold(0.0, f32::max);
            if widest > 0.0 { (widest + size).min(width / 4.0) } else { 0.3 * size }
        };
        let (left, right) = (margin(|row| &row.left), margin(|row| &row.right));
        let most = (((width - left - right) / (1.5 * size)) as usize).max(1);
        let across = with_cells().map(|row| cells(&row.tokens)).fold(grid.cells, usize::max).clamp(1, most);
        let widest_chord =
            grid.marks().take(500).map(|mark| self.pen().shape(&mark.text, Role::Grid).width()).fold(0.0, f32::max);
        let needed = if grid.fills_width { width } else { (widest_chord + 1.6 * size).max(3.0 * size) };
        let cell = ((width - left - right) / across as f32).min(needed);
        let height = size * self.style().grid.line_spacing;
        let metrics = Metrics { size, left, cell, reach: 0.38 * height };

        let mut first_ending = 0;
        self.space(self.style().comment.gap);
        for row in &grid.rows {
            self.come_to(row.place);
            if row.tokens.is_empty() {
                self.paragraph(
                    &row.left,
                    super::Paragraph::new(Role::Label, crate::style::Align::Left, self.style().lyrics.line_spacing),
                );
                continue;
            }
            let pieces = pieces(&row.tokens, across);
            for (index, tokens) in pieces.iter().enumerate() {
                let endings = || {
                    tokens.iter().enumerate().filter_map(|(at, token)| {
                        if let Token::Bar(bar) = token {
                            bar.ending.as_ref().map(|_| (cells(&tokens[..at]), bar))
                        } else {
                            None
                        }
                    })
                };
                let start = endings()
                    .next()
                    .filter(|(_, bar)| bar.aligned)
                    .map_or(0, |(cell, _)| first_ending.max(cell) - cell)
                    .min(across - cells(tokens));
                first_ending = endings().next().map_or(first_ending, |(cell, _)| start + cell);
                let over = if endings().next().is_some() { 0.75 * size } else { 0.0 };
                let (pen, mut frame, middle) = (self.pen(), Frame::default(), over + height / 2.0);
                let baseline = middle + CAP_HEIGHT * size / 2.0;
                if index == 0 {
                    pen.shape(&row.left, Role::Label).within(left - 0.6 * size).draw(&mut frame, 0.0, baseline);
                }
                let end = metrics.draw_row(&mut frame, &pen, tokens, start, middle, row.bare);
                if index + 1 == pieces.len() {
                    pen.shape(&row.right, Role::Label).within(width - end - 0.6 * size).draw(
                        &mut frame,
                        end + 0.6 * size,
                        baseline,
                    );
                }
                self.push_as(Content::Grid, frame, over + height, baseline);
            }
        }
        self.space(self.style().comment.gap);
    }
}

impl Metrics {
    /// Returns where the row ends.
    fn draw_row(&self, frame: &mut Frame, pen: &Pen, tokens: &[Token], start: usize, middle: Pt, bare: bool) -> Pt {
        let mut x = self.left + self.cell * start as f32;
        for (index, token) in tokens.iter().enumerate() {
            let rest = &tokens[index + 1..];
            let bar_width =
                || self.cell * rest.iter().take_while(|token| matches!(token, Token::Cell(_))).count() as f32;
            match token {
                Token::Bar(_) if bare => {}
                Token::Bar(bar) => self.draw_bar(
                    frame,
                    pen,
                    bar,
                    x,
                    middle,
                    ending_cells(rest).map_or(bar_width(), |cells| self.cell * cells as f32),
                ),
                Token::Cell(beats) => {
                    let is_empty =
                        |token: &&Token| matches!(token, Token::Cell(beats) if matches!(beats[..], [Beat::Empty]));
                    let free = self.cell * rest.iter().take_while(is_empty).count() as f32;
                    let inset = (0.75 * self.size).min(self.cell / 3.0);
                    let step = self.cell / beats.len() as f32;
                    for (within, beat) in beats.iter().enumerate() {
                        let ends_bar = !matches!(rest.iter().find(|token| !is_empty(token)), Some(Token::Cell(_)));
                        let room = if within + 1 < beats.len() {
                            step - 0.15 * self.size
                        } else {
                            step + free - if ends_bar { inset + 0.3 * self.size } else { 0.25 * self.size }
                        };
                        let left = match beat {
                            Beat::Repeat(1) => x + (self.cell + bar_width()) / 2.0,
                            Beat::Repeat(_) => x + self.cell + bar_width(),
                            _ => x + inset + step * within as f32,
                        };
                        self.draw_beat(frame, pen, beat, left, middle, room);
                    }
                    x += self.cell;
                }
            }
        }
        x
    }

    fn draw_bar(&self, frame: &mut Frame, pen: &Pen, bar: &Bar, x: Pt, middle: Pt, next_bar: Pt) {
        let (style, step) = (&pen.style.grid, 0.22 * self.size);
        let heavy = bar.ends_repeat || bar.starts_repeat || bar.last;
        let mut line = |x: Pt, weight: f32| {
            frame.line(
                point(x, middle - self.reach),
                point(x, middle + self.reach),
                style.line * weight,
                style.line_colour,
            )
        };
        line(x, if heavy { 3.0 } else { 1.0 });
        if bar.ends_repeat || bar.last || bar.double && !heavy {
            line(x - step, 1.0);
        }
        if bar.starts_repeat {
            line(x + step, 1.0);
        }
        for (_, side) in [(bar.ends_repeat, -1.0), (bar.starts_repeat, 1.0)].into_iter().filter(|dots| dots.0) {
            [-0.22, 0.22].into_iter().for_each(|dy| {
                frame.circle(
                    point(x + 2.0 * side * step, middle + dy * self.size),
                    0.09 * self.size,
                    Paint::Fill,
                    style.line_colour,
                )
            });
        }
        if let Some(ending) = &bar.ending {
            let top = middle - self.reach - 0.8 * self.size;
            frame.polyline(
                &[point(x, top + 0.65 * self.size), point(x, top), point(x + (next_bar - step).max(self.size), top)],
                style.line,
                style.line_colour,
            );
            pen.scaled(0.7).plain(&format!("{ending}."), Role::Label).draw(frame, x + step, top + 0.62 * self.size);
        }
    }

    fn draw_beat(&self, frame: &mut Frame, pen: &Pen, beat: &Beat, x: Pt, middle: Pt, room: Pt) {
        let (size, colour) = (self.size, pen.style.colour(Role::Grid));
        match beat {
            Beat::Empty => {}
            Beat::Chord(mark) => {
                let role = if mark.kind == MarkKind::Annotation { Role::Annotation } else { Role::Grid };
                pen.shape(&mark.text, role).within(room).draw(frame, x, middle + CAP_HEIGHT * size / 2.0);
            }
            Beat::Slash => frame.line(
                point(x, middle + 0.4 * size),
                point(x + 0.4 * size, middle - 0.4 * size),
                0.1 * size,
                colour,
            ),
            Beat::Repeat(bars) => {
                let (sign, space) = (symbol(if *bars == 1 { '\u{e500}' } else { '\u{e501}' }), 0.38 * size);
                frame.symbol(sign, point(x - sign.ink.width().half().in_points(space), middle), space, colour);
            }
            Beat::Damp => self.cross(frame, x + 0.25 * size, middle, colour),
            Beat::Strum(strum) => self.draw_strum(frame, *strum, x + 0.25 * size, middle, colour),
        }
    }

    fn cross(&self, frame: &mut Frame, x: Pt, y: Pt, colour: crate::colour::Colour) {
        let reach = 0.18 * self.size;
        [-reach, reach]
            .into_iter()
            .for_each(|dy| frame.line(point(x - reach, y - dy), point(x + reach, y + dy), 0.07 * self.size, colour));
    }

    fn draw_strum(&self, frame: &mut Frame, strum: Strum, x: Pt, middle: Pt, colour: crate::colour::Colour) {
        let (towards, width) =
            (if strum.up { -self.size } else { self.size }, self.size * if strum.accent { 0.15 } else { 0.07 });
        let (tail, tip) = (middle - 0.45 * towards, middle + 0.45 * towards);
        let wave = |step: i32| {
            if strum.touch == Touch::Arpeggio && (1..6).contains(&step) {
                0.09 * self.size * if step % 2 == 0 { 1.0 } else { -1.0 }
            } else {
                0.0
            }
        };
        frame.polyline(
            &(0..=7).map(|step| point(x + wave(step), tail + (tip - tail) * step as f32 / 7.0)).collect::<Vec<_>>(),
            width,
            colour,
        );
        frame.polyline(
            &[
                point(x - 0.2 * self.size, tip - 0.28 * towards),
                point(x, tip),
                point(x + 0.2 * self.size, tip - 0.28 * towards),
            ],
            width,
            colour,
        );
        match strum.touch {
            Touch::Muted => self.cross(frame, x, middle - 0.15 * towards, colour),
            Touch::Staccato => frame.circle(point(x, tail - 0.2 * towards), 0.08 * self.size, Paint::Fill, colour),
            Touch::Plain | Touch::Arpeggio => {}
        }
    }
}
