//! The pages of contents and indexes: entries with dot leaders that link to their songs.

use super::Galley;
use super::matter::Setter;
use crate::frame::{Anchor, Content, Frame, Item, Pt, Transform, rect};
use crate::layout::text::{Shaped, baseline_in, is_rtl};
use crate::layout::{Flow, Join, Paragraph, Wrapping, height_of, rows, staff};
use crate::song::score::Score;
use crate::song::{Look, Text};
use crate::style::{Align, Role};

pub enum Row<'a> {
    /// A letter, or what the entries under it have in common.
    Group(String),
    /// The names of the cells, and of the last column.
    Head(Vec<String>, String),
    Entry(Entry<'a>),
}

pub struct Entry<'a> {
    pub text: &'a str,
    /// Follows the text, in italics.
    pub remark: String,
    /// Stands in a column before it: the song's number, or a passage of scripture.
    pub lead: Option<&'a str>,
    /// Columns between the text and the pointer.
    pub cells: Vec<String>,
    /// A page or a song's number.
    pub pointer: String,
    pub target: Anchor,
    pub emphasis: Emphasis,
    pub incipit: Option<&'a Score>,
    /// It stays in the column of the entry before it.
    pub goes_on: bool,
}

impl<'a> Entry<'a> {
    /// `page` is counted from 1.
    pub fn new(text: &'a str, page: usize, target: Anchor) -> Entry<'a> {
        let pointer = page.to_string();
        Entry {
            text,
            remark: String::new(),
            lead: None,
            cells: Vec::new(),
            pointer,
            target,
            emphasis: Emphasis::Plain,
            incipit: None,
            goes_on: false,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Emphasis {
    Plain,
    /// Another title of a song.
    Alternative,
    /// A section, or other matter that is no song.
    Division,
}

/// The size of a remark beside its text, and again of one under it.
const REMARK_SCALE: f32 = 0.9;
const UNDER_SCALE: f32 = 0.8;
/// The size of an incipit beside that of the tunes.
const INCIPIT_SCALE: f32 = 0.72;

/// In sizes of the type: around each cell, and the names over the cells.
const CELL_GAP: f32 = 0.8;
const HEAD_SCALE: f32 = 0.65;
/// A set list is tried in sizes from the first to the last, each so much smaller.
const SET_LIST_SIZES: [Pt; 2] = [28.0, 8.0];
const SET_LIST_STEP: f32 = 0.94;

impl Setter<'_> {
    /// With `prefer_one_column`, a list that fits one page that way is not set in columns.
    pub fn list(&mut self, title: &str, anchor: Anchor, rows: &[Row], prefer_one_column: bool) -> Galley {
        let width = self.geometry.width;
        let has_cells = matches!(rows.first(), Some(Row::Head(..)));
        let most = (1..=if has_cells { 1 } else { self.style.book.index_columns })
            .rfind(|&columns| self.style.column_width(width, columns) >= 110.0)
            .unwrap_or(1);
        let short = (prefer_one_column && rows.len() < 100).then(|| self.blocks(width, |flow| set_rows(flow, rows)));
        match short.filter(|blocks| height_of(blocks) < 0.9 * self.geometry.height) {
            Some(body) => self.galley(title, Some(anchor), body, 1),
            None => {
                let body = self.blocks(self.style.column_width(width, most), |flow| set_rows(flow, rows));
                self.galley(title, Some(anchor), body, most)
            }
        }
    }

    /// In the largest type that keeps it to one page, and the titles to about a line each.
    pub fn set_list(&mut self, title: &str, anchor: Anchor, rows: &[Row]) -> Galley {
        /// The share of the width that the cells may take.
        const MOST_FOR_CELLS: f32 = 0.5;
        let [mut size, least] = SET_LIST_SIZES;
        loop {
            let factor = size / self.style.size(Role::Contents);
            let mut is_crowded = false;
            let body = self.blocks(self.geometry.width, |flow| {
                flow.scale_text(Role::Contents, factor);
                flow.scale_text(Role::Group, factor);
                is_crowded = Widths::of(flow, rows).after_text() > MOST_FOR_CELLS * flow.width();
                set_rows(flow, rows);
            });
            let galley = self.galley(title, Some(anchor), body, 1);
            size *= SET_LIST_STEP;
            if galley.chunks.len() == 1 && !is_crowded || size < least {
                return galley;
            }
        }
    }
}

struct Widths {
    lead: Pt,
    cells: Vec<Pt>,
    pointer: Pt,
    whole: Pt,
    /// Most entries run from the right, so all columns do.
    is_mirrored: bool,
}

fn head_name(flow: &Flow, name: &str) -> Shaped {
    flow.pen().scaled(HEAD_SCALE).plain(name, Role::Group)
}

impl Widths {
    fn of(flow: &Flow, rows: &[Row]) -> Widths {
        let size = flow.style().size(Role::Contents);
        let entries = || rows.iter().filter_map(|row| if let Row::Entry(entry) = row { Some(entry) } else { None });
        let width = |text: &str| flow.pen().plain(text, Role::Contents).width();
        let longest = entries().filter_map(|entry| entry.lead).max_by_key(|lead| lead.len());
        let (names, last) =
            if let Some(Row::Head(names, last)) = rows.first() { (&names[..], &**last) } else { (&[][..], "") };
        let cell = |(index, name): (usize, &String)| {
            let own = entries().filter_map(|entry| entry.cells.get(index)).map(|cell| width(cell));
            own.fold(head_name(flow, name).width(), f32::max) + CELL_GAP * size
        };
        let pointer =
            width(entries().map(|entry| &*entry.pointer).max_by_key(|pointer| pointer.len()).unwrap_or_default());
        Widths {
            whole: flow.width(),
            is_mirrored: 2 * entries().filter(|entry| is_rtl(entry.text)).count() > entries().count(),
            lead: longest.map_or(0.0, |lead| (width(lead) + 0.7 * size).min(flow.width() / 4.0)),
            cells: names.iter().enumerate().map(cell).collect(),
            pointer: pointer.max(head_name(flow, last).width()) + if names.is_empty() { 0.5 } else { CELL_GAP } * size,
        }
    }

    fn after_text(&self) -> Pt {
        self.cells.iter().sum::<Pt>() + self.pointer
    }

    /// The left edge of something that starts at `x`, counted in the list's direction.
    fn left_of(&self, x: Pt, width: Pt) -> Pt {
        if self.is_mirrored { self.whole - x - width } else { x }
    }

    fn put(&self, text: &Shaped, frame: &mut Frame, x: Pt, baseline: Pt) {
        text.draw(frame, self.left_of(x, text.width()), baseline);
    }

    /// Cells are centred in their columns, and the pointer ends the row.
    fn draw(&self, cells: impl Iterator<Item = Shaped>, pointer: Shaped, frame: &mut Frame, baseline: Pt) {
        let mut x = self.whole - self.after_text();
        for (cell, width) in cells.zip(&self.cells) {
            self.put(&cell, frame, x + (width - cell.width()) / 2.0, baseline);
            x += width;
        }
        self.put(&pointer, frame, self.whole - pointer.width(), baseline);
    }
}

fn set_rows(flow: &mut Flow, rows: &[Row]) {
    let size = flow.style().size(Role::Contents);
    let spacing = flow.style().book.line_spacing;
    let widths = Widths::of(flow, rows);
    let dot = flow.pen().plain(".", Role::Contents);
    for row in rows {
        let divides = matches!(row, Row::Group(_) | Row::Entry(Entry { emphasis: Emphasis::Division, .. }));
        flow.space(if divides { 0.6 * size } else { 0.0 });
        flow.join(if matches!(row, Row::Entry(Entry { goes_on: true, .. })) { Join::Avoid } else { Join::Free });
        match row {
            Row::Group(name) => {
                flow.paragraph(
                    &name.into(),
                    Paragraph::new(Role::Group, if widths.is_mirrored { Align::Right } else { Align::Left }, spacing),
                );
                flow.join(Join::Never);
            }
            Row::Head(names, last) => {
                let mut frame = Frame::default();
                let baseline = HEAD_SCALE * size;
                widths.draw(
                    names.iter().map(|name| head_name(flow, name)),
                    head_name(flow, last),
                    &mut frame,
                    baseline,
                );
                flow.push_as(Content::Text(Role::Group), frame, size, baseline);
                flow.join(Join::Never);
            }
            Row::Entry(entry) => set_entry(flow, entry, &widths, &dot),
        }
    }
}

fn set_entry(flow: &mut Flow, entry: &Entry, widths: &Widths, dot: &Shaped) {
    let numbers = widths.lead;
    let pages = widths.after_text();
    let (pen, width, size) = (flow.pen(), flow.width(), dot.size);
    let (text, role, left) = match entry.emphasis {
        Emphasis::Plain => (entry.text.into(), Role::Contents, numbers),
        Emphasis::Alternative => {
            (Text::styled(entry.text, Look { italic: Some(true), ..Look::default() }), Role::Contents, numbers)
        }
        Emphasis::Division => (entry.text.into(), Role::Group, 0.0),
    };
    let remark = Text::styled(&entry.remark, Look { italic: Some(true), scale: Some(REMARK_SCALE), ..Look::default() });
    let room = (width - left - pages - size).max(size);
    let joined = (!remark.is_blank()).then(|| Text::join([&text, &remark], "  "));
    // A remark that does not fit beside the text goes under the whole row.
    let is_under =
        !entry.cells.is_empty() && joined.as_ref().is_some_and(|joined| pen.shape(joined, role).width() > room);
    let text = joined.filter(|_| !is_under).unwrap_or(text);
    let mut frame = Frame::default();
    if let Some(number) = entry.lead {
        let number = pen.plain(number, Role::Contents).within(numbers - 0.5 * size);
        widths.put(
            &number,
            &mut frame,
            numbers - 0.7 * size - number.width(),
            baseline_in(size * flow.style().book.line_spacing, size),
        );
    }
    let paragraph = Paragraph { indent: size, ..Paragraph::new(role, Align::Left, flow.style().book.line_spacing) };
    let shaped = pen.shape(&text, role);
    let row_height = shaped.size * paragraph.line_spacing;
    let baseline = baseline_in(row_height, shaped.size);
    let indent = size.min(room / 3.0);
    let mut height = 0.0;
    let mut end = left;
    for (index, row) in rows(&shaped, &Wrapping { width: room, indent, at_phrases: true, ..Wrapping::default() })
        .into_iter()
        .enumerate()
    {
        let start = if index == 0 { left } else { left + indent };
        let row_width = shaped.width_of(row.clone());
        shaped.draw_row(row, &mut frame, widths.left_of(start, row_width), height + baseline);
        end = start + row_width;
        height += row_height;
    }
    // The dots of all rows stand under each other.
    let step = 0.48 * size;
    let baseline = height - row_height + baseline;
    let mut drawn = Frame::default();
    dot.draw(&mut drawn, 0.0, baseline);
    let dot_width = dot.width();
    for index in ((end + 0.3 * size) / step).ceil() as usize..((width - pages) / step) as usize {
        let first = frame.items.len();
        frame.items.extend_from_slice(&drawn.items);
        frame.transform_from(first, Transform::shift(widths.left_of(index as f32 * step, dot_width), 0.0));
    }
    let cells = entry.cells.iter().map(|cell| pen.plain(cell, Role::Contents));
    widths.draw(cells, pen.plain(&entry.pointer, Role::Contents), &mut frame, baseline);
    if is_under {
        let smaller = pen.scaled(UNDER_SCALE).shape(&remark, role);
        let (rows, row_height, _) = Paragraph { line_spacing: 1.1, ..paragraph }.set(smaller, width - left);
        for row in rows {
            frame.append(row, Transform::shift(left, height));
            height += row_height;
        }
    }
    if let Some(system) =
        entry.incipit.and_then(|score| staff::engrave(score, &pen, (width - left) / INCIPIT_SCALE).into_iter().next())
    {
        frame.append(system.frame, Transform::new(INCIPIT_SCALE, left, height));
        height += system.height * INCIPIT_SCALE + 0.4 * size;
    }
    frame.items.push(Item::Link(rect(0.0, 0.0, width, height), entry.target));
    flow.push_as(Content::Text(Role::Contents), frame, height, baseline);
}
