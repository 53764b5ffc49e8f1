//! A line of words with its chords over their syllables.

use std::ops::Range;

use super::flow::Flow;
use super::memo::{Known, Row};
use super::paragraph::Paragraph;
use super::sung_line::{Placed, SungLine, role_of, splits_word};
use super::text::{Drawn, Shaped, baseline_in};
use crate::frame::{Content, Frame, Pt, Transform, point};
use crate::song::{Line, Mark, Text};
use crate::style::{Align, ChordPlace, Role};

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
        let width = self.width();
        let remembered = self.memo.take().filter(|known| known.line.widest_chord <= width - indent);
        let mut known = remembered.unwrap_or_else(|| self.measure(line, plain));
        // A line that has something to report is measured again, so that whichever layout is chosen reports it.
        let may_keep = !self.font_log.has_new() && known.line.chords.len() == line.marks.len();
        self.line_widths.push((self.left + known.line.width) * self.scale());
        if known.line.fits(width) && !known.line.words.rtl && self.number.is_none() {
            let Known { line, rows, .. } = &mut *known;
            let row = rows[usize::from(self.is_tight)].get_or_insert_with(|| self.single_row(line)).clone();
            self.push_shared(row.frame, row.height, row.baseline);
        } else {
            self.wrap(&mut known, indent);
        }
        self.memo.keep(may_keep.then_some(known));
    }

    /// A remark too long for the chord row gets rows of its own, before the line.
    fn measure(&mut self, line: &Line, plain: Paragraph) -> Box<Known> {
        let most = self.width() - plain.indent;
        let mut sung = SungLine::new(&line.text, &line.marks.iter().collect::<Vec<_>>(), self.lyric_role, &self.pen());
        if sung.widest_chord > most {
            let is_long =
                |mark: &&Mark| mark.text.plain.len() > 4 && self.pen().shape(&mark.text, role_of(mark)).width() > most;
            let (long, marks): (Vec<&Mark>, Vec<&Mark>) = line.marks.iter().partition(is_long);
            for mark in long {
                self.paragraph(&mark.text, Paragraph { role: role_of(mark), ..plain });
            }
            sung = SungLine::new(&line.text, &marks, self.lyric_role, &self.pen());
        }
        Box::new(Known { line: sung, rows: [None, None], wrapped: Vec::new() })
    }

    fn single_row(&self, line: &SungLine) -> Row {
        let cells = 0..line.words.cells.len();
        let (frame, height, baseline) = self.lyric_row(&line.words, cells, &line.chords, &line.hyphen, 0.0);
        Row { frame: self.finished(Content::LyricLine, frame), height, baseline }
    }

    fn wrap(&mut self, known: &mut Known, indent: Pt) {
        let breaking = (known.line.rows(self.width(), indent), indent, self.is_tight);
        self.wrapped += usize::from(breaking.0.len() > 1);
        // These are drawn from the right edge, which moves, or with a number that must be taken.
        let may_keep = !known.line.words.rtl && self.number.is_none();
        let earlier = known.wrapped.iter().position(|(own, _)| may_keep && *own == breaking);
        let rows = match earlier {
            Some(index) => known.wrapped.swap_remove(index).1,
            None => self.wrapped_rows(&known.line, &breaking.0, indent),
        };
        for row in &rows {
            self.push_shared(row.frame.clone(), row.height, row.baseline);
        }
        known.wrapped.extend(may_keep.then_some((breaking, rows)));
    }

    /// A wrapped line is one block, unless it is long enough to need dividing.
    fn wrapped_rows(&mut self, line: &SungLine, rows: &[Range<usize>], indent: Pt) -> Vec<Row> {
        const ROWS_IN_BLOCK: usize = 4;
        let mut chords = &line.chords[..];
        let mut indents = [0.0].into_iter().chain(std::iter::repeat(indent));
        let mut blocks = Vec::new();
        for block in rows.chunks(ROWS_IN_BLOCK) {
            let mut drawn = block.iter().zip(&mut indents).map(|(row, indent)| {
                let own = chords.split_off(..chords.partition_point(|chord| chord.cell < row.end)).unwrap_or_default();
                self.lyric_row(&line.words, row.clone(), own, &line.hyphen, indent)
            });
            let (mut frame, mut height, baseline) = drawn.next().unwrap_or_default();
            for (row, row_height, _) in drawn {
                frame.append(row, Transform::shift(0.0, height));
                height += row_height;
            }
            self.hang_number(&mut frame, baseline);
            blocks.push(Row { frame: self.finished(Content::LyricLine, frame), height, baseline });
        }
        blocks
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
