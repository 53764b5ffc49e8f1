//! Chords alone: a tune as rows of bars, and a sheet without its words.

use super::measures::{self, Measure};
use crate::diagnostic::{Code, Report, Severity};
use crate::guess::repeat_count;
use crate::song::grid::{Bar, Beat, Grid, Row, Token};
use crate::song::score::{self, BarStyle, Meter, Score, Tempo, TextPlace};
use crate::song::{CommentLook, Facts, Item, Line, Mark, MarkKind, Section, Song, Text};
use crate::style::{Role, Style};
use crate::theory::duration::Duration;
use crate::theory::notation::Notation;

const SHORT_ROW: usize = 4;
const LONG_ROW: usize = 8;
/// In sizes of the type: the least that holds a chord such as `Em`.
const CELL_WIDTH: f32 = 2.5;

/// The fewest cells to a bar that give each chord its beat.
fn cells_in_bar(measures: &[Measure]) -> u32 {
    let fits = |cells: &u32| {
        let is_on_beat = |measure: &Measure| {
            measure.chords.iter().all(|(time, _)| time.is_multiple_of(measure.full_length().scaled(1, *cells)))
        };
        measures.iter().all(is_on_beat)
    };
    let is_triple = measures.first().is_some_and(|first| first.full_length().fraction().0 % 3 == 0);
    [2, 3, 4].into_iter().find(fits).unwrap_or(if is_triple { 6 } else { 4 })
}

/// Each bar names the chord that it starts with, also where that is `held` from before.
fn cells(measure: &Measure, count: u32, held: &mut Option<Mark>) -> impl Iterator<Item = Token> + use<> {
    let mut cells = vec![Vec::new(); count as usize];
    if measure.chords.first().is_none_or(|(time, _)| *time > Duration::ZERO) {
        cells[0].extend(held.clone().map(Beat::Chord));
    }
    for (time, chord) in &measure.chords {
        let cell = (1..count).take_while(|cell| measure.full_length().scaled(*cell, count) <= *time).count();
        if held.replace(chord.clone()).is_none_or(|before| before.text != chord.text) || *time == Duration::ZERO {
            cells[cell].push(Beat::Chord(chord.clone()));
        }
    }
    cells.into_iter().map(|beats| Token::Cell(if beats.is_empty() { vec![Beat::Empty] } else { beats }))
}

fn closing(bar: &score::Bar) -> Bar {
    Bar {
        ends_repeat: bar.ends_repeat > 0,
        double: bar.style == BarStyle::Double,
        last: bar.style == BarStyle::ThinThick,
        ..Bar::default()
    }
}

fn opening(bar: &score::Bar, closed: Bar) -> Bar {
    let ending = bar.ending.as_deref().map(|label| label.plain.trim_end_matches('.').to_owned());
    Bar { starts_repeat: bar.starts_repeat > 0, aligned: bar.ends_repeat > 0, ending, ..closed }
}

fn starts_part(before: &Measure, measure: &Measure) -> bool {
    measure.opening.is_strong() && measure.opening.ending.is_none()
        || !measure.before.is_empty()
        || !before.after.is_empty()
}

/// `end` is the bar line after the last measure.
fn grid(measures: &[Measure], end: &score::Bar, style: &Style, held: &mut Option<Mark>) -> Grid {
    let count = cells_in_bar(measures);
    let width = style.column_width(style.text_area().0, style.page.columns);
    let has_room = (LONG_ROW as u32 * count) as f32 * CELL_WIDTH * style.size(Role::Grid) <= width;
    let bars = Some(style.grid.bars).filter(|bars| *bars > 0).unwrap_or(if has_room { LONG_ROW } else { SHORT_ROW });
    let mut lines = measures.chunk_by(|a, b| !starts_part(a, b)).flat_map(|part| part.chunks(bars)).peekable();
    let mut rows = Vec::new();
    while let Some(line) = lines.next() {
        let mut tokens = Vec::new();
        for measure in line {
            let closed = if tokens.is_empty() { Bar::default() } else { closing(&measure.opening) };
            tokens.push(Token::Bar(opening(&measure.opening, closed)));
            tokens.extend(cells(measure, count, held));
        }
        tokens.push(Token::Bar(closing(lines.peek().map_or(end, |next| &next[0].opening))));
        let place = held.as_ref().map(|chord| chord.place).unwrap_or_default();
        let left = Text::join(&line[0].before, " ");
        rows.push(Row { place, left, tokens, right: Text::join(&line[line.len() - 1].after, ", "), bare: false });
    }
    Grid { cells: bars * count as usize, rows, fills_width: true }
}

fn meter_name(meter: &Meter) -> String {
    let fraction = |(terms, unit): &(Vec<u32>, u32)| {
        let upper = terms.iter().map(u32::to_string).collect::<Vec<_>>().join("+");
        if *unit == 0 { upper } else { format!("{upper}/{unit}") }
    };
    match meter {
        Meter::Free => String::new(),
        Meter::Common => "4/4".into(),
        Meter::Cut => "2/2".into(),
        Meter::Fractions(parts) => parts.iter().map(fraction).collect::<Vec<_>>().join(" + "),
    }
}

fn tempo_name(tempo: &Tempo) -> String {
    let beat = match tempo.beats[..] {
        [] => String::new(),
        [beat] if matches!(beat.halvings, 2 | 3) => {
            format!("{}{} =", if beat.halvings == 2 { '♩' } else { '♪' }, ".".repeat(beat.dots.into()))
        }
        _ => format!("{} =", tempo.beats.iter().fold(Duration::ZERO, |sum, beat| sum + beat.duration())),
    };
    let rate = tempo.equal_beat.map_or(tempo.rate.clone(), |beat| beat.duration().to_string());
    Text::join([&tempo.before, &beat.into(), &rate.into(), &tempo.after], " ").plain
}

/// What the staff would have shown at the start of `measure`.
fn facts(measure: &Measure, before: Option<&Measure>, notation: Notation) -> Facts {
    let mut facts = Facts::default();
    if let Some(key) = measure.key.filter(|_| before.is_none_or(|before| before.key != measure.key)) {
        facts.set("key", key.name(notation));
    }
    if before.is_none_or(|before| before.meter != measure.meter) {
        facts.set("time", meter_name(&measure.meter));
    }
    facts.set("tempo", measure.tempo.as_deref().map(tempo_name).unwrap_or_default());
    facts
}

struct Charter<'a> {
    style: &'a Style,
    held: Option<Mark>,
    last: Option<Measure>,
}

impl Charter<'_> {
    fn score(&mut self, score: Score, items: &mut Vec<Item>) {
        let measures = measures::of_score(score);
        let Some((end, measures)) = measures.split_last() else { return };
        let notation = self.style.note_names();
        let mut runs = measures.chunk_by(|a, b| a.key == b.key && a.meter == b.meter && b.tempo.is_none()).peekable();
        while let Some(run) = runs.next() {
            items.push(Item::Facts(facts(&run[0], self.last.as_ref(), notation)));
            let end = &runs.peek().map_or(end, |next| &next[0]).opening;
            items.push(Item::Grid(grid(run, end, self.style, &mut self.held)));
            self.last = run.last().cloned();
        }
    }

    fn section(&mut self, section: &mut Section) {
        if let Some(number) = section.number.take().filter(|number| !number.is_empty()) {
            let verse =
                self.style.label(section.language.as_ref().map_or(&self.style.book.language, |own| own), "verse");
            section.label = Some(format!("{verse} {}", number.trim_end_matches('.')).into());
        }
        if std::mem::take(&mut section.is_run_in) {
            section.label = Some(self.style.label(&self.style.book.language, section.kind.word()).into());
        }
        if section.label.is_none() {
            leave_cues(&mut section.items);
        }
        self.items(&mut section.items);
    }

    fn items(&mut self, items: &mut Vec<Item>) {
        for mut item in std::mem::take(items) {
            match &mut item {
                Item::Score(score) => {
                    self.score(std::mem::take(score), items);
                    continue;
                }
                bare if is_bare(bare) => continue,
                Item::Lyric(line) if !line.marks.is_empty() && line.has_words() => drop_words(line),
                Item::Verses(_) | Item::Part(_) | Item::MaySplit => continue,
                Item::Section(section) => self.section(section),
                Item::Translations(sections) => {
                    sections.truncate(1);
                    sections.iter_mut().for_each(|section| self.section(section));
                }
                Item::Columns(columns) => columns.iter_mut().for_each(|column| self.items(column)),
                _ => {}
            }
            items.push(item);
        }
    }
}

fn has_chords_among_words(line: &Line) -> bool {
    line.text.runs().any(|(_, _, look)| look.is_some_and(|look| look.role == Some(Role::Chord)))
}

fn is_bare(item: &Item) -> bool {
    matches!(item, Item::Lyric(line) if line.marks.is_empty() && !has_chords_among_words(line))
}

/// A stanza that has neither chords nor a label is known by its first words.
fn leave_cues(items: &mut [Item]) {
    const WORDS_IN_A_CUE: usize = 4;
    for stanza in items.chunk_by_mut(|a, b| matches!((a, b), (Item::Lyric(_), Item::Lyric(_)))) {
        if let (true, Item::Lyric(line)) = (stanza.iter().all(is_bare), &stanza[0]) {
            let words: Vec<&str> = line.text.plain.split_whitespace().take(WORDS_IN_A_CUE).collect();
            stanza[0] = Item::Comment(CommentLook::Italic, Text::from(format!("{} …", words.join(" "))).into());
        }
    }
}

fn drop_words(line: &mut Line) {
    let count = repeat_count(&line.text.plain).map(|count| format!(" {count}")).unwrap_or_default();
    line.text = (" ".repeat(line.marks.len() - 1) + &count).into();
    for (at, mark) in line.marks.iter_mut().enumerate() {
        mark.at = at;
    }
}

fn has_chords(song: &Song) -> bool {
    let mut found = false;
    crate::song::walk(&song.items, &mut |item| {
        found |= match item {
            Item::Lyric(line) => {
                line.marks.iter().any(|mark| mark.kind == MarkKind::Chord) || has_chords_among_words(line)
            }
            Item::Grid(_) => true,
            Item::Score(score) => {
                let mut marks =
                    score.voices.iter().flat_map(|voice| &voice.events).filter_map(|event| event.marks.as_ref());
                marks.any(|marks| marks.texts_at(TextPlace::Chord).next().is_some())
            }
            _ => false,
        }
    });
    found
}

pub fn arrange(song: &mut Song, style: &Style, report: &mut Report) {
    if !has_chords(song) {
        let message = "there are no chords to make a chart of, so the song is printed as it is";
        return report.add(
            Severity::Note,
            Code::NoChords,
            song.place,
            message,
            "add chords, or leave it out of this edition",
        );
    }
    song.charted = song.first_score().cloned().map(Box::new);
    leave_cues(&mut song.items);
    Charter { style, held: None, last: None }.items(&mut song.items);
}
