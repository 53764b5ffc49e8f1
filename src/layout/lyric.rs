//! A line of words with its chords over their syllables.

use std::ops::Range;

use super::flow::Flow;
use super::paragraph::{Paragraph, Wrapping, rows};
use super::text::{Cell, Drawn, Pen, Shaped, baseline_in};
use crate::frame::{Content, Frame, Group, Pt, Transform, point};
use crate::song::{Line, Mark, MarkKind, Text};
use crate::style::{Align, ChordPlace, Role};

/// A chord, and the cell it stands over.
struct Placed {
    group: Option<Group>,
    name: Shaped,
    sounding: Option<Shaped>,
    cell: usize,
    /// How far past its cell's start it begins.
    drift: Pt,
}

impl Placed {
    fn width(&self) -> Pt {
        self.name.width().max(self.sounding.as_ref().map_or(0.0, Shaped::width))
    }
}

fn role_of(mark: &Mark) -> Role {
    if mark.kind == MarkKind::Annotation { Role::Annotation } else { Role::Chord }
}

/// A line with its chords among the words rather than over them.
pub fn inline(line: &Line) -> Text {
    let (mut text, mut from) = (Text::default(), 0);
    for mark in &line.marks {
        let start = std::mem::replace(&mut from, mark.at);
        let follows_mark = start == mark.at && mark.text.plain != ")";
        text.append(&line.text.slice(start..mark.at));
        if text.plain.ends_with(|c: char| c.is_alphanumeric() || c == '|' || follows_mark && c != '(') {
            text.push_plain(" ");
        }
        match &mark.sounding {
            Some(sounding) => text.append(&Text::join(
                [&mark.text.with_role(Role::Chord), &Text::in_role(&format!("({})", sounding.plain), Role::Annotation)],
                " ",
            )),
            None => text.append(&mark.text.with_role(role_of(mark))),
        }
        if line.text.plain[from..].starts_with(char::is_alphanumeric) {
            text.push_plain(" ");
        }
    }
    text.append(&line.text.slice(from..line.text.plain.len()));
    text
}

/// A sung line with each chord written before its syllable, as `template` has it.
fn with_chords_among_words(line: &Line, template: &str) -> Line {
    let (open, close) = template.split_once("{}").unwrap_or((template, ""));
    let mut text = Text::default();
    let mut from = 0;
    for mark in &line.marks {
        let sounding = mark.sounding.as_ref().map_or(String::new(), |sounding| format!(" ({})", sounding.plain));
        let name = Text::join([&open.into(), &mark.text, &sounding.into()], "");
        text.append(&line.text.slice(from..mark.at));
        text.append(&name.with_role(role_of(mark)));
        text.append(&Text::in_role(close, role_of(mark)));
        from = mark.at;
    }
    text.append(&line.text.slice(from..line.text.plain.len()));
    Line { text, marks: Vec::new(), place: line.place }
}

/// Gives each chord a cell of its own: its syllable's if it is the last there, else an empty one before it.
fn attach(words: &mut Shaped, marks: &[&Mark], pen: &Pen) -> Vec<Placed> {
    let mut source = std::mem::take(&mut words.cells).into_iter().peekable();
    let (mut cells, mut placed): (Vec<Cell>, _) =
        (Vec::with_capacity(source.len() + 2), Vec::with_capacity(marks.len()));
    for (index, mark) in marks.iter().enumerate() {
        cells.extend(std::iter::from_fn(|| source.next_if(|cell| (cell.at as usize) < mark.at)));
        let next_at = source.peek().map_or(words.text.len(), |cell| cell.at as usize);
        let shares = marks.get(index + 1).is_some_and(|next| next.at <= next_at);
        let sounding = mark.sounding.as_ref().map(|sounding| pen.shape(sounding, Role::Annotation));
        placed.push(Placed {
            group: pen.group(
                if mark.kind == MarkKind::Chord { Content::Chord } else { Content::Text(Role::Annotation) },
                mark.place,
            ),
            name: pen.shape(&mark.text, role_of(mark)),
            sounding,
            cell: cells.len(),
            drift: 0.0,
        });
        if shares || source.peek().is_none() {
            let level = source.peek().map_or(u8::from(words.rtl), |cell| cell.level);
            cells.push(Cell::empty(next_at as u32, level, words.size));
        }
    }
    cells.extend(source);
    words.cells = cells;
    placed
}

fn splits_word(cells: &[Cell], after: usize) -> bool {
    let is_letter = |cell: &Cell| {
        cell.code.is_alphabetic() && !matches!(cell.code, '\u{2e80}'..='\u{d7ff}') || matches!(cell.code, '\'' | '’')
    };
    let drawn = |cell: &&Cell| cell.drawn != Drawn::Nothing && cell.starts_cluster;
    cells[..=after].iter().rev().take(64).find(drawn).is_some_and(is_letter)
        && cells[after + 1..].iter().take(64).find(drawn).is_some_and(is_letter)
}

/// Opens the words up where chords would touch: at a space if there is one, else within the word.
fn make_room(words: &mut Shaped, chords: &mut [Placed], gap: Pt, hyphen: Pt) {
    for index in 1..chords.len() {
        let (from, to) = (chords[index - 1].cell, chords[index].cell);
        let lack = chords[index - 1].drift + chords[index - 1].width() + gap - words.width_of(from..to);
        if lack <= 0.0 {
            continue;
        }
        let cells = &mut words.cells;
        let last_cluster = (from..to).rfind(|&cell| cells[cell].starts_cluster).unwrap_or(from);
        match (from..to).rfind(|&cell| cells[cell].is_space()) {
            Some(space) => cells[space].stretch += lack,
            None if !splits_word(cells, last_cluster) => cells[last_cluster].stretch += lack,
            // A chord a hair late is better than a broken word.
            None if lack < 0.25 * words.size => chords[index].drift = lack,
            None => cells[last_cluster].stretch += lack.max(hyphen),
        }
    }
}

impl Flow<'_> {
    pub(super) fn lyric(&mut self, line: &Line) {
        self.come_to(line.marks.first().map(|mark| mark.place).unwrap_or_default());
        self.come_to(line.place);
        let (spacing, indent) =
            (self.style().lyrics.line_spacing, self.style().lyrics.wrap_indent.min(self.width() / 4.0));
        let plain = Paragraph { indent, ..Paragraph::new(self.lyric_role, Align::Left, spacing) };
        if !line.marks.is_empty() && !line.has_words() {
            return self.chord_row(line, plain);
        }
        if !line.marks.is_empty() && self.style().chord.position == ChordPlace::Inline {
            return self.lyric(&with_chords_among_words(line, &self.style().chord.inline));
        }
        // A remark too long for the chord row gets rows of its own.
        let width = self.width();
        let is_long = |mark: &&Mark| {
            mark.text.plain.len() > 4 && self.pen().shape(&mark.text, role_of(mark)).width() > width - indent
        };
        let (long, marks): (Vec<&Mark>, Vec<&Mark>) = line.marks.iter().partition(is_long);
        long.into_iter().for_each(|mark| self.paragraph(&mark.text, Paragraph { role: role_of(mark), ..plain }));

        let pen = self.pen();
        let mut words = pen.shape(&line.text, self.lyric_role);
        let mut chords = attach(&mut words, &marks, &pen);
        let hyphen = if chords.len() > 1 { pen.plain("-", self.lyric_role) } else { Shaped::default() };
        make_room(&mut words, &mut chords, self.style().chord.gap, hyphen.width() * 1.4);
        let mut overhangs = vec![0.0; if chords.is_empty() { 0 } else { words.cells.len() }];
        chords.iter().for_each(|chord| overhangs[chord.cell] = chord.drift + chord.width());
        let bars: Vec<usize> =
            chords.iter().filter(|chord| chord.name.text.starts_with('|')).map(|chord| chord.cell).collect();
        let rows = rows(&words, &Wrapping { width, indent, at_phrases: true, overhangs: &overhangs, bars: &bars });
        self.line_widths.push((self.left + words.width()) * self.scale());
        self.wrapped += usize::from(rows.len() > 1);

        let (mut frame, mut height, mut first_baseline, mut rest) = (Frame::default(), 0.0, 0.0, &chords[..]);
        for (index, row) in rows.iter().enumerate() {
            let own;
            (own, rest) = rest.split_at(rest.partition_point(|chord| chord.cell < row.end));
            let indent = if index == 0 { 0.0 } else { indent };
            let (drawn, row_height, baseline) = self.lyric_row(&words, row.clone(), own, &hyphen, indent);
            if height == 0.0 {
                (frame, first_baseline) = (drawn, baseline);
                self.hang_number(&mut frame, baseline);
            } else {
                frame.append(drawn, Transform::shift(0.0, height));
            }
            height += row_height;
            // A wrapped line is one block, unless it is long enough to need dividing.
            if index % 4 == 3 || index + 1 == rows.len() {
                self.push_as(
                    Content::LyricLine,
                    std::mem::take(&mut frame),
                    std::mem::take(&mut height),
                    first_baseline,
                );
            }
        }
    }

    pub(super) fn hang_number(&mut self, frame: &mut Frame, baseline: Pt) {
        if let Some((number, on_right)) = self.number.take() {
            let room = self.style().lyrics.number_indent;
            let number = self
                .pen()
                .plain(&if on_right { format!(".{}", number.trim_end_matches('.')) } else { number }, Role::VerseNumber)
                .within(room * 0.92);
            let mut first = Frame::default();
            number.draw(&mut first, if on_right { self.width() + room - number.width() } else { -room }, baseline);
            // Text is copied in the order it is drawn.
            frame.items.splice(0..0, first.items);
        }
    }

    /// The row's frame, height and baseline.
    fn lyric_row(
        &self,
        words: &Shaped,
        row: Range<usize>,
        chords: &[Placed],
        hyphen: &Shaped,
        indent: Pt,
    ) -> (Frame, Pt, Pt) {
        let style = self.style();
        let chord_size = chords.iter().map(|chord| chord.name.size).fold(0.0, f32::max);
        let chord_row = chord_size * style.chord.line_spacing;
        let over = if chords.iter().any(|chord| chord.sounding.is_some()) { 2.0 * chord_row } else { chord_row };
        let text_height = words.size * style.lyrics.line_spacing;
        let baseline = over + baseline_in(text_height, words.size);
        let start = if words.rtl { self.width() - indent - words.width_of(row.clone()) } else { indent };
        let glyphs = row.len() + chords.iter().map(|chord| chord.name.cells.len() + 1).sum::<usize>();
        let (lefts, mut frame) = (words.lefts(row.clone()), Frame { items: Vec::with_capacity(glyphs) });

        let mut previous: Option<Range<Pt>> = None;
        for chord in chords {
            let (cell, width) = (&words.cells[chord.cell], chord.width());
            let left = start + lefts[chord.cell.max(row.start) - row.start];
            let mut x = if words.rtl { left + cell.advance - chord.drift - width } else { left + chord.drift };
            // Where directions mix, the order of the text is not that of the page.
            if let Some(taken) = previous.filter(|taken| x < taken.end && taken.start < x + width) {
                x = if words.rtl { taken.start - width - style.chord.gap } else { taken.end + style.chord.gap };
            }
            previous = Some(x..x + width);
            let flush = |name: &Shaped| if words.rtl { x + width - name.width() } else { x };
            let first = frame.items.len();
            chord.name.draw(&mut frame, flush(&chord.name), over - 0.06 * chord_size);
            if let Some(name) = &chord.sounding {
                name.draw(&mut frame, flush(name), chord_row - 0.06 * chord_size);
            }
            frame.enclose(first, chord.group.clone());
        }
        // A hyphen is drawn in its place in the text, so that the words are copied out in order.
        let mut from = row.start;
        let is_split = |&index: &usize| {
            words.cells[index].stretch > 0.0 && words.cells[index].drawn != Drawn::Nothing
                || words.cells[index].stretch > hyphen.width()
        };
        for index in (row.start..row.end.saturating_sub(1))
            .filter(is_split)
            .filter(|&index| !words.cells[index].is_space() && splits_word(&words.cells, index))
        {
            let cell = &words.cells[index];
            let gap = start + lefts[index - row.start] + if cell.level % 2 == 1 { -cell.stretch } else { cell.advance };
            if matches!(cell.code, '\u{600}'..='\u{6ff}') {
                // Arabic letters that join are drawn out along the line; the others just stand apart.
                let (y, thickness) = (
                    baseline - 0.04 * cell.size,
                    if "اأإآدذرزوؤةء".contains(cell.code) { 0.0 } else { 0.08 * cell.size },
                );
                frame.line(point(gap - 0.2, y), point(gap + cell.stretch + 0.2, y), thickness, cell.colour);
                continue;
            }
            let end = index + 1 + words.cells[index + 1..].iter().take_while(|next| !next.starts_cluster).count();
            if words.is_one_way() {
                words.draw_row(from..end, &mut frame, start + lefts[from - row.start], baseline);
                from = end;
            }
            hyphen.draw(&mut frame, gap + (cell.stretch - hyphen.width()) / 2.0, baseline);
        }
        words.draw_row(
            from..row.end,
            &mut frame,
            if from == row.start { start } else { start + lefts.get(from - row.start).unwrap_or(&0.0) },
            baseline,
        );
        (frame, over + text_height, baseline)
    }
}
