//! Rewrites every chord of a song for its key, capo and notation, wherever it stands.

use std::ops::Range;

use rustc_hash::FxHashMap;
use thin_vec::ThinVec;

use super::diagrams::{Diagrams, fill_in};
use super::keys::Keys;
use super::plan::Plan;
use crate::diagnostic::{Code, Place, Report, excerpt};
use crate::guess::{self, Context, Found, Guess, Reading};
use crate::song::score::{Kind, Score, TextPlace};
use crate::song::{Blank, Diagram, Item, Line, Mark, MarkKind, Section, Song, Text};
use crate::style::{Capo, Role, Style};
use crate::theory::chord::{Chord, typed_signs};
use crate::theory::key::Key;

/// Only so many of a line's chords are compared with its words, so that a huge line is not slow.
const MOST_ECHOES: usize = 32;

struct Arranger<'a> {
    keys: Keys<'a>,
    style: &'a Style,
    report: &'a mut Report,
    diagrams: Diagrams<'a>,
    /// What plain chords have been rewritten to, since the key or transposition last changed.
    known: FxHashMap<String, String>,
    /// The last place in the source that is known, for texts that have none of their own.
    place: Place,
    song_index: usize,
}

pub fn arrange(song: &mut Song, style: &Style, report: &mut Report) {
    let diagrams = Diagrams::new(std::mem::take(&mut song.definitions), style);
    let mut keys = Keys::new(Plan::new(song, style, &diagrams.instrument, report), style);
    keys.update_heading(song, report);
    let known = FxHashMap::default();
    let mut arranger = Arranger { keys, style, report, diagrams, known, place: song.place, song_index: song.index };
    arranger.heading(song);
    arranger.keys.rewind();
    arranger.items(&mut song.items);
    if song.form.has_diagrams(style) {
        song.diagrams = arranger.diagrams.finish(arranger.keys.plan.source);
    }
}

impl Arranger<'_> {
    fn heading(&mut self, song: &mut Song) {
        for subtitle in &mut song.meta.subtitles {
            self.line(subtitle, Context::Remark);
        }
        // A key in brackets after a title moves, and keeps its brackets.
        for title in song
            .meta
            .titles
            .iter_mut()
            .filter(|title| title.text.plain.contains('[') && self.keys.renames())
            .collect::<Vec<_>>()
        {
            let mut edits = self.edits(&title.text, Context::Annotation, false);
            for (range, _) in edits.iter_mut().filter(|(range, _)| title.text.plain[range.clone()].starts_with('[')) {
                *range = range.start + 1..range.end - 1;
            }
            title.text.replace(&edits);
        }
        let titles = song.meta.titles.iter_mut().map(|title| &mut title.text);
        for text in titles.chain(song.meta.fields.iter_mut().map(|(_, value)| value)) {
            text.replace(&self.filled_blanks(text));
        }
    }

    fn items(&mut self, items: &mut [Item]) {
        for item in items {
            self.visit(item);
        }
    }

    fn visit(&mut self, item: &mut Item) {
        match item {
            Item::Transpose(transposition) => {
                self.keys.transpose(*transposition);
                self.known.clear();
            }
            Item::Facts(facts) => {
                self.keys.follow(facts, self.report);
                self.known.clear();
            }
            Item::Section(section) => self.section(section),
            Item::Translations(sections) => {
                for section in sections {
                    self.section(section);
                }
            }
            Item::Columns(columns) => {
                for column in columns {
                    self.items(column);
                }
            }
            Item::Cue(_, label) => self.text(label, Context::Label),
            Item::Lyric(line) => self.line(line, Context::Sung),
            Item::Comment(_, line) => self.line(line, Context::Remark),
            Item::Prose(prose) => {
                for (index, paragraph) in prose.paragraphs.iter_mut().enumerate() {
                    self.place = prose.first_line.map_or(self.place, |first| Place::line(first + index as u32));
                    self.text(paragraph, Context::Sung);
                }
            }
            Item::Tab(lines) => self.tab(lines),
            Item::Grid(grid) => {
                for mark in grid.marks_mut() {
                    self.mark(mark, true);
                }
                for row in &mut grid.rows {
                    self.text(&mut row.left, Context::Label);
                    self.text(&mut row.right, Context::Remark);
                }
            }
            Item::Diagrams(row) => row.retain_mut(|diagram| self.complete(diagram)),
            Item::Score(score) => self.score(score),
            _ => {}
        }
    }

    fn section(&mut self, section: &mut Section) {
        self.place = section.place;
        if let Some(label) = &mut section.label {
            self.text(label, Context::Label);
        }
        let Some(key) = section.recalled_from.as_ref().and_then(|stated| self.keys.typed_key(stated)) else {
            return self.items(&mut section.items);
        };
        let outer = self.keys.borrow_from(key);
        self.known.clear();
        self.items(&mut section.items);
        self.keys.transpose(None);
        self.keys.typed = outer;
        self.known.clear();
    }

    /// Finds the shape for a `{chord}`, and says whether there is one.
    fn complete(&mut self, diagram: &mut Diagram) -> bool {
        let notation = self.keys.plan.source;
        let chord = Chord::parse(&diagram.name, notation).filter(|_| self.keys.shape_shift() % 12 != 0);
        match chord {
            Some(chord) if diagram.moves => {
                let (chord, key) = self.keys.moved(&chord, self.keys.typed, self.keys.shape_shift());
                diagram.name = chord.name(notation.absolute(), key);
            }
            Some(_) => {
                let message = format!("the diagram of `{}` is left as it was", excerpt(&diagram.name));
                self.report.warn(
                    Code::FretsNotMoved,
                    diagram.place,
                    message,
                    "write its name in brackets, as in {chord: [Am]}, to move it",
                );
            }
            None => {}
        }
        self.diagrams.complete(diagram, notation);
        if diagram.voicing.is_none() {
            let message = format!("there is no diagram for {{chord: {}}}", excerpt(&diagram.name));
            self.report.warn(Code::NoDiagram, diagram.place, message, "give its frets, or {define} it first");
        }
        diagram.voicing.is_some()
    }

    fn filled_blanks(&self, text: &Text) -> Vec<(Range<usize>, Text)> {
        Blank::edits(text, |blank| match blank {
            Blank::PrintedKey => self.keys.printed_key(),
            Blank::SoundingKey => self.keys.sounding_key(),
            Blank::SongIndex => (self.song_index + 1).to_string(),
            Blank::Tuning => self.diagrams.instrument.tuning_name(),
            Blank::Root | Blank::Bass => String::new(),
        })
    }

    fn line(&mut self, line: &mut Line, context: Context) {
        self.place = self.place.max(line.place);
        // In `[G]G [C]C` the words only repeat the chords.
        let echoes = |mark: &&Mark| line.text.plain[mark.at..].split([' ', '/']).next() == Some(&mark.text.plain);
        let is_named = |word: &str| line.marks.iter().take(MOST_ECHOES).any(|mark| mark.text.plain == word);
        let only_names = line.text.plain.trim().contains(' ') && line.text.plain.split_whitespace().all(is_named);
        let is_echo = only_names || line.marks.iter().take(MOST_ECHOES).filter(echoes).count() > 1;
        // Under a row of chords, any among the words keep the look of the words.
        let is_under_chords = context == Context::Sung && !line.marks.is_empty();
        let edits = self.edits(&line.text, if is_echo { Context::Remark } else { context }, !is_under_chords);
        line.replace(&edits);
        for mark in &mut line.marks {
            self.mark(mark, context == Context::Sung);
        }
    }

    fn text(&mut self, text: &mut Text, context: Context) {
        let edits = self.edits(text, context, true);
        text.replace(&edits);
    }

    /// The new names for the chords that stand among the words of a text.
    fn edits(&mut self, text: &Text, context: Context, stand_out: bool) -> Vec<(Range<usize>, Text)> {
        let reading = guess::chords_in(&text.plain, context, self.keys.plan.source);
        self.tell(&reading, &text.plain, self.place);
        let is_changed = stand_out || self.keys.renames();
        let edit = |found: &Found| {
            let name = self.name(found, &text.plain, self.keys.typed, self.keys.shape_shift(), false);
            let name = text.slice(found.range.clone()).reworded(&name);
            (found.range.clone(), if stand_out { name.with_role(Role::Chord) } else { name })
        };
        let mut edits: Vec<_> = reading.chords.iter().filter(|_| is_changed).map(edit).collect();
        edits.extend(self.filled_blanks(text));
        edits.sort_by_key(|(range, _)| range.start);
        self.warn_of_capo(&text.plain, context);
        edits
    }

    /// A capo that is only mentioned is not reckoned with, which matters when a key or a capo is asked for.
    fn warn_of_capo(&mut self, text: &str, context: Context) {
        let is_asked = !self.style.arrange.key.is_empty() || self.style.arrange.capo != Capo::AsWritten;
        if is_asked && context != Context::Label && guess::mentions_capo(text) {
            let message = format!("the capo in `{}` is only printed, and not reckoned with", excerpt(text.trim()));
            self.report.warn(
                Code::CapoNotApplied,
                self.place,
                message,
                "if the chords are for that capo, state it, as in {capo: 2}",
            );
        }
    }

    /// Reports what was guessed about a text, and what in it is left as it was.
    fn tell(&mut self, reading: &Reading, text: &str, place: Place) {
        self.record(Guess::Chords, reading, text, place);
        self.tell_of_doubts(reading, text, place);
    }

    fn record(&mut self, guess: Guess, reading: &Reading, text: &str, place: Place) {
        if let (Some(first), Some(last), true) = (reading.chords.first(), reading.chords.last(), reading.is_guess) {
            guess.record(&text[first.range.start..last.range.end], place, self.report);
        }
    }

    fn tell_of_doubts(&mut self, reading: &Reading, text: &str, place: Place) {
        for doubt in &reading.doubts {
            let name = &text[doubt.clone()];
            if self.keys.renames() {
                let message = format!("`{}` looks like a chord but is left as it was", excerpt(name));
                self.report.warn(
                    Code::ChordNotMoved,
                    place,
                    message,
                    "put it in [brackets] if it is one, and it will move with the rest",
                );
            } else {
                Guess::Words.record(name, place, self.report);
            }
        }
    }

    fn tab(&mut self, lines: &mut [Line]) {
        let strings = lines.iter().find(|line| guess::is_fretted_string(&line.text.plain));
        if let Some(line) = strings.filter(|_| self.keys.shape_shift() % 12 != 0) {
            self.report.warn(
                Code::FretsNotMoved,
                line.place,
                "the frets of this tablature stay in the old key; only the chords over it move",
                "play it with a capo, or write it anew",
            );
        }
        for line in lines {
            if !guess::is_string(&line.text.plain) {
                let reading = guess::chords_in(&line.text.plain, Context::Remark, self.keys.plan.source);
                self.tell(&reading, &line.text.plain, line.place);
                mark_in_columns(line, &reading.chords);
            }
            for mark in &mut line.marks {
                self.mark(mark, false);
            }
        }
    }

    fn mark(&mut self, mark: &mut Mark, is_played: bool) {
        match mark.kind {
            MarkKind::Annotation => {
                self.place = mark.place;
                self.text(&mut mark.text, Context::Annotation);
            }
            MarkKind::Chord => {
                self.chord_mark(mark, is_played);
                mark.text.replace(&self.filled_blanks(&mark.text));
            }
        }
    }

    fn chord_mark(&mut self, mark: &mut Mark, is_played: bool) {
        let repeats = is_played && mark.text.is_plain() && !self.style.arrange.both_rows;
        if let Some(shapes) = self.known.get(&mark.text.plain).filter(|_| repeats) {
            return mark.text.plain.clone_from(shapes);
        }
        let index = self.diagrams.named(&mark.text.plain, mark.place);
        let defined = index.map(|index| self.diagrams.defined(index).clone()).unwrap_or_default();
        let typed = defined.chord.display.unwrap_or_else(|| mark.text.plain.clone());
        let key = self.keys.typed;
        let semitones = self.keys.shape_shift();
        let own_diagram = index.filter(|_| semitones % 12 == 0 && is_played);
        let reading = guess::chords_in(&typed, Context::ChordRow, self.keys.plan.source);
        match own_diagram {
            Some(index) => self.diagrams.add_defined(index),
            None => self.tell_of_mark(&reading, &typed, index.is_some(), mark.place),
        }
        if reading.chords.is_empty() && own_diagram.is_none() {
            mark.kind = MarkKind::Annotation;
            return;
        }
        if self.style.arrange.both_rows && self.keys.capo > 0 && !reading.chords.is_empty() {
            let sounding = self.rewrite(&typed, &reading, key, semitones + self.keys.capo, false);
            mark.sounding = Some(Box::new(sounding.plain.into()));
        }
        let shapes = self.rewrite(&typed, &reading, key, semitones, is_played && own_diagram.is_none());
        let shapes = match (&defined.formatted, reading.chords.first()) {
            (Some(formatted), Some(found)) => {
                let (chord, new_key) = self.keys.moved(&found.chord, key, semitones);
                fill_in(formatted, Some(&chord), self.keys.plan.target, new_key)
            }
            (Some(formatted), None) if Blank::edits(formatted, |_| String::new()).is_empty() => formatted.clone(),
            (Some(_), None) => shapes,
            (None, _) if mark.text.is_plain() => shapes,
            (None, _) => mark.text.reworded(&shapes.plain),
        };
        let before = std::mem::replace(&mut mark.text, shapes);
        let is_sure =
            reading.doubts.is_empty() && !reading.is_guess && reading.chords.iter().all(|found| found.is_whole);
        if repeats && is_sure && index.is_none() && mark.text.is_plain() {
            self.known.insert(before.plain, mark.text.plain.clone());
        }
    }

    fn tell_of_mark(&mut self, reading: &Reading, typed: &str, is_defined: bool, place: Place) {
        if is_defined && reading.chords.is_empty() && self.keys.renames() {
            let message = format!("the defined chord `{}` has no root to go by, and is left as it was", excerpt(typed));
            return self.report.warn(
                Code::ChordNotMoved,
                place,
                message,
                "say what it sounds as, with `display Am7` in its {define}",
            );
        }
        let is_unknown_name = reading.chords.is_empty() && !reading.doubts.is_empty() && !typed.contains(' ');
        if !is_unknown_name {
            self.tell(reading, typed, place);
        } else if self.keys.renames() {
            let message = format!("`{}` looks like a chord but is left as it was", excerpt(typed));
            self.report.warn(Code::ChordNotMoved, place, message, "mend its name, or mark it as a remark with [*…]");
        }
        self.advise_on_spelling(reading, typed, place);
    }

    fn advise_on_spelling(&mut self, reading: &Reading, typed: &str, place: Place) {
        let fate = match &reading.chords[..] {
            [] if !reading.doubts.is_empty() && !typed.contains(' ') && !self.keys.renames() => {
                "it is printed but not transposed"
            }
            [found] if !found.is_whole => "its root is transposed, but it has no diagram",
            _ => return,
        };
        self.report.advise(
            Code::UnknownChord,
            place,
            format!("`{}` is not a known chord; {fate}", excerpt(typed)),
            "mend it, {define} it, or mark it as a remark with [*…]",
        );
    }

    /// What stands on a chord row, with its chords moved and any words among them set as a remark.
    fn rewrite(&mut self, typed: &str, reading: &Reading, key: Key, semitones: i32, wants_diagrams: bool) -> Text {
        let add_between = |text: &mut Text, between: &str| {
            let is_remark = between.split(|c: char| !c.is_alphabetic()).any(|word| word.len() > 2)
                && !between.starts_with(char::is_alphanumeric)
                || between.ends_with(' ') && between.contains(char::is_alphabetic);
            text.append(&if is_remark { Text::in_role(between, Role::Annotation) } else { between.into() });
        };
        let mut text = Text::default();
        let mut at = 0;
        for found in &reading.chords {
            add_between(&mut text, &typed[at..found.range.start]);
            text.push_plain(&self.name(found, typed, key, semitones, wants_diagrams));
            at = found.range.end;
        }
        add_between(&mut text, &typed[at..]);
        text
    }

    /// The printed name of a chord that was found in `text`.
    fn name(&mut self, found: &Found, text: &str, key: Key, semitones: i32, wants_diagram: bool) -> String {
        let (chord, new_key) = self.keys.moved(&found.chord, key, semitones);
        if wants_diagram && found.is_whole && !chord.bass_only {
            self.diagrams.add(chord.sound(), || chord.name(self.keys.plan.target.absolute(), new_key));
        }
        let mut name = chord.name(self.keys.plan.target, new_key);
        let was_small = !found.is_whole && text[found.range.clone()].starts_with(char::is_lowercase);
        if let Some(letter) = name.get_mut(..1).filter(|_| was_small) {
            letter.make_ascii_lowercase();
        }
        name
    }

    fn score(&mut self, score: &mut Score) {
        for voice in &mut score.voices {
            let mut key = voice.key.key.unwrap_or(self.keys.typed);
            let mut shift = voice.key.shift.semitones;
            for event in &mut voice.events {
                if let Kind::Key(signature) = &event.kind {
                    shift = signature.shift.semitones;
                    key = signature.key.unwrap_or(key);
                }
                if let Some(marks) = event.marks.as_mut().filter(|marks| !marks.texts.is_empty()) {
                    self.place = event.place;
                    self.staff_texts(&mut marks.texts, key, shift + self.keys.shape_shift());
                }
            }
        }
        for voice in score.voices.iter_mut().filter(|_| self.style.staff.auto_clef) {
            super::clefs::lower_old_bass(voice, self.report);
        }
        super::score::transpose(score, self.keys.shift(), &self.keys.plan);
        super::lengths::make_writable(score);
        if self.style.staff.auto_clef {
            super::clefs::choose(score);
        }
        if self.style.arrange.melody_only {
            super::parts::keep_melody(score);
        }
    }

    fn staff_texts(&mut self, texts: &mut ThinVec<(TextPlace, Text)>, key: Key, semitones: i32) {
        let mut sounding = Vec::new();
        for (place, text) in texts.iter_mut() {
            if *place != TextPlace::Chord {
                let reading = guess::chords_in(&text.plain, Context::Annotation, self.keys.plan.source);
                self.tell_of_doubts(&reading, &text.plain, self.place);
                continue;
            }
            let reading = guess::chords_in(&text.plain, Context::ChordRow, self.keys.plan.source);
            self.record(Guess::StaffChords, &reading, &text.plain, self.place);
            self.tell_of_doubts(&reading, &text.plain, self.place);
            if reading.chords.is_empty() {
                // Old files put words such as `Fine` in plain quotes.
                if !text.plain.starts_with(['N', '/', '%', '(', ')', '|']) {
                    *place = TextPlace::Above;
                }
                continue;
            }
            if self.style.arrange.both_rows && self.keys.capo > 0 {
                sounding
                    .push((TextPlace::Chord, self.staff_chord(text, &reading, key, semitones + self.keys.capo, false)));
            }
            *text = self.staff_chord(text, &reading, key, semitones, true);
        }
        texts.splice(0..0, sounding);
    }

    fn staff_chord(&mut self, text: &Text, reading: &Reading, key: Key, semitones: i32, wants_diagrams: bool) -> Text {
        let name = self.rewrite(&text.plain, reading, key, semitones, wants_diagrams).plain;
        text.reworded(&if self.style.staff.free_chords { typed_signs(&name) } else { name })
    }
}

/// Turns the chords in a line of fixed columns into marks, and leaves spaces for them to be written into.
fn mark_in_columns(line: &mut Line, chords: &[Found]) {
    for found in chords {
        let typed = &line.text.plain[found.range.clone()];
        let name = typed.trim_matches(['[', ']']);
        let at = found.range.start + (typed.len() - name.len()) / 2;
        line.marks.push(Mark { at, text: name.into(), kind: MarkKind::Chord, sounding: None, place: line.place });
        // Byte for byte, so that every offset in the line still holds.
        let blanks = " ".repeat(typed.len());
        line.text.plain.replace_range(found.range.clone(), &blanks);
    }
    line.marks.sort_by_key(|mark| mark.at);
}
