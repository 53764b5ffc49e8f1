//! Rewrites every chord of a song for its key, capo and notation.

use rustc_hash::FxHashMap;

use super::diagrams::Diagrams;
use super::plan::{Plan, opening_transposition, read_key};
use crate::diagnostic::{Report, excerpt};
use crate::song::score::{Score, TextPlace};
use crate::song::{Item, Mark, MarkKind, Song, Text, walk_mut};
use crate::style::{Capo, DiagramPlace, Style};
use crate::theory::chord::{Chord, typed_signs};
use crate::theory::key::Key;
use crate::theory::notation::Notation;
use crate::theory::pitch::{Interval, NoteName};

struct Arranger<'a> {
    plan: Plan,
    style: &'a Style,
    report: &'a mut Report,
    diagrams: Diagrams,
    /// The key that the chords are typed in at this point of the song.
    key: Key,
    /// The song's own `{transpose}` directives that are in force, the last on top.
    transpositions: Vec<i32>,
    /// What plain chords have been rewritten to, since the key or transposition last changed.
    known: FxHashMap<String, String>,
}

pub fn arrange(song: &mut Song, style: &Style, report: &mut Report) {
    let diagrams = Diagrams::new(std::mem::take(&mut song.definitions), style);
    let plan = Plan::new(song, style, &diagrams.instrument, report);
    let mut arranger = Arranger {
        key: plan.written,
        plan,
        style,
        report,
        diagrams,
        transpositions: vec![opening_transposition(song)],
        known: FxHashMap::default(),
    };
    arranger.update_heading(song);
    arranger.transpositions.clear();
    walk_mut(&mut song.items, &mut |item| arranger.visit(item));
    let place = style.diagrams.position;
    if place != DiagramPlace::None && !(song.is_tune && place == DiagramPlace::Auto) {
        song.diagrams = arranger.diagrams.finish(arranger.plan.source);
    }
}

impl Arranger<'_> {
    /// How far the sound moves.
    fn shift(&self) -> i32 {
        self.plan.shift + self.transpositions.last().unwrap_or(&0)
    }

    /// How far the shapes move.
    fn shape_shift(&self) -> i32 {
        self.shift() + self.plan.old_capo - self.plan.capo
    }

    /// The name for a key that the song states, after all changes.
    fn key_name(&self, typed: Key) -> String {
        let names_sound = self.style.arrange.capo != Capo::AsWritten || !self.style.arrange.key.is_empty();
        let semitones = self.shift() + if names_sound { self.plan.old_capo } else { -self.plan.stated_offset };
        typed.shifted(self.plan.interval(typed, semitones)).name(self.plan.target.absolute())
    }

    /// The key of the chords under a key that the song states.
    fn typed_key(&self, stated: &str) -> Option<Key> {
        read_key(stated, self.plan.source).map(|key| key.shifted(key.interval(self.plan.stated_offset)))
    }

    fn update_heading(&mut self, song: &mut Song) {
        let wishes = &self.style.arrange;
        let must_show =
            !wishes.key.is_empty() || self.plan.target.is_relative() || self.plan.capo != self.plan.old_capo;
        let stated = song.meta.get("key").map(|key| read_key(key, self.plan.source).is_some());
        let has_chords = |song: &Song| {
            let mut found = false;
            crate::song::walk(&song.items, &mut |item| {
                found |= matches!(item, Item::Lyric(line) if !line.marks.is_empty()) || matches!(item, Item::Grid(_))
            });
            found
        };
        if stated == Some(true) || stated.is_none() && must_show && has_chords(song) {
            song.meta.set("key", self.key_name(self.plan.written));
        } else if stated == Some(false) && self.shift() != 0 {
            self.report.warn(
                song.place,
                "the song's key is not understood, so it is printed untransposed",
                "write it like {key: F#m}",
            );
        }
        if wishes.capo != Capo::AsWritten || song.meta.get("capo") == Some("0") {
            song.meta.set("capo", if self.plan.capo > 0 { self.plan.capo.to_string() } else { String::new() });
        }
        song.meta.subtitles.iter_mut().flat_map(|line| &mut line.marks).for_each(|mark| self.mark(mark, false));
    }

    fn visit(&mut self, item: &mut Item) {
        if matches!(item, Item::Transpose(_) | Item::Key(_)) {
            self.known.clear();
        }
        match item {
            Item::Transpose(Some(semitones)) => self.transpositions.push(*semitones),
            Item::Transpose(None) => _ = self.transpositions.pop(),
            Item::Key(stated) => {
                if let Some(key) = self.typed_key(stated) {
                    (self.key, *stated) = (key, self.key_name(key));
                }
            }
            Item::Lyric(line) => line.marks.iter_mut().for_each(|mark| self.mark(mark, true)),
            Item::Comment(_, line) => line.marks.iter_mut().for_each(|mark| self.mark(mark, false)),
            Item::Tab(lines) => {
                lines.iter_mut().flat_map(|line| &mut line.marks).for_each(|mark| self.mark(mark, false))
            }
            Item::Grid(grid) => grid.marks_mut().for_each(|mark| self.mark(mark, true)),
            Item::Diagrams(row) => row.retain_mut(|diagram| {
                self.diagrams.complete(diagram, self.plan.source);
                if diagram.voicing.is_none() {
                    self.report.warn(
                        Default::default(),
                        format!("there is no diagram for {{chord: {}}}", excerpt(&diagram.name)),
                        "give its frets, or {define} it first",
                    );
                }
                diagram.voicing.is_some()
            }),
            Item::Score(score) => self.score(score),
            _ => {}
        }
    }

    fn mark(&mut self, mark: &mut Mark, is_played: bool) {
        match mark.kind {
            MarkKind::Annotation => {}
            MarkKind::Key => {
                mark.text = self.typed_key(&mark.text.plain).map_or(mark.text.clone(), |key| self.key_name(key).into())
            }
            MarkKind::Chord => {
                let repeats = is_played && mark.text.is_plain() && !self.style.arrange.both_rows;
                if let Some(shapes) = self.known.get(&mark.text.plain).filter(|_| repeats) {
                    return mark.text.plain.clone_from(shapes);
                }
                let typed = self.diagrams.displayed(&mark.text.plain).to_owned();
                let unmoved = self.shape_shift() % 12 == 0;
                let is_defined = unmoved && is_played && self.diagrams.add_defined(&mark.text.plain);
                match self.rewrite(&typed, self.key, self.shape_shift(), is_played && !is_defined) {
                    Some(shapes) => {
                        if self.style.arrange.both_rows && self.plan.capo > 0 {
                            let sounding = self.rewrite(&typed, self.key, self.shape_shift() + self.plan.capo, false);
                            mark.sounding = sounding.map(|name| Box::new(name.into()));
                        }
                        let reworded = mark.text.reworded(&shapes);
                        let before = std::mem::replace(&mut mark.text, reworded);
                        self.known.extend(repeats.then(|| (before.plain, mark.text.plain.clone())));
                    }
                    None if is_defined => mark.text = mark.text.reworded(&typed),
                    None => {
                        self.doubt(&typed, mark);
                        mark.kind = MarkKind::Annotation;
                    }
                }
            }
        }
    }

    /// What starts like a chord and is one word is probably a misspelt one.
    fn doubt(&mut self, typed: &str, mark: &Mark) {
        let is_word = typed.len() > 3 && typed.chars().skip(1).all(|c| c.is_lowercase());
        if typed.starts_with(|c: char| matches!(c, 'A'..='H')) && !typed.contains([' ', '.']) && !is_word {
            self.report.advise(
                mark.place,
                format!("`{}` is not a known chord; it is printed but not transposed", excerpt(typed)),
                "mend it, {define} it, or mark it as a remark with [*…]",
            );
        }
    }

    /// `None` for a text without chords.
    fn rewrite(&mut self, typed: &str, key: Key, semitones: i32, wants_diagrams: bool) -> Option<String> {
        let found = Some(Chord::find_all(typed, self.plan.source)).filter(|found| !found.is_empty())?;
        let by = self.plan.interval(key, semitones);
        let (new_key, mut result, mut at) = (key.shifted(by), String::new(), 0);
        for (range, mut chord) in found {
            if self.plan.source.is_relative() {
                let into_key = |degree: NoteName| degree.shifted(Interval::between(NoteName::default(), key.tonic));
                (chord.root, chord.bass) = (into_key(chord.root), chord.bass.map(into_key));
            }
            let chord = chord.shifted(by, new_key);
            result.extend([&typed[at..range.start], &chord.name(self.plan.target, new_key)]);
            at = range.end;
            if wants_diagrams && !chord.bass_only {
                self.diagrams.add(chord.sound(), || chord.name(self.plan.target.absolute(), new_key));
            }
        }
        Some(result + &typed[at..])
    }

    fn score(&mut self, score: &mut Score) {
        for voice in &mut score.voices {
            let mut key = voice.key.key.unwrap_or(self.key);
            for event in &mut voice.events {
                if let crate::song::score::Kind::Key(signature) = &event.kind {
                    key = signature.key.unwrap_or(key);
                }
                let Some(marks) = event.marks.as_mut().filter(|marks| !marks.texts.is_empty()) else { continue };
                let mut sounding = Vec::new();
                for (place, text) in marks.texts.iter_mut().filter(|(place, _)| *place == TextPlace::Chord) {
                    if self.style.arrange.both_rows && self.plan.capo > 0 {
                        sounding.extend(
                            self.staff_chord(text, key, self.shape_shift() + self.plan.capo, false)
                                .map(|text| (TextPlace::Chord, text)),
                        );
                    }
                    match self.staff_chord(text, key, self.shape_shift(), true) {
                        Some(rewritten) => *text = rewritten,
                        // Old files put words such as `Fine` in plain quotes.
                        None if !text.plain.starts_with(['N', '/', '%', '(', ')', '|']) => *place = TextPlace::Above,
                        None => {}
                    }
                }
                marks.texts.splice(0..0, sounding);
            }
        }
        super::score::transpose(score, self.shift(), &self.plan);
    }

    fn staff_chord(&mut self, text: &Text, key: Key, semitones: i32, wants_diagrams: bool) -> Option<Text> {
        // A small letter alone is a bass note.
        let is_bass = self.plan.source == Notation::English
            && text.plain.len() <= 2
            && text.plain.starts_with(|c| matches!(c, 'a'..='g'));
        let name = match is_bass {
            true => self.rewrite(&format!("/{}", text.plain), key, semitones, false)?[1..].to_lowercase(),
            false => self.rewrite(&text.plain, key, semitones, wants_diagrams)?,
        };
        Some(text.reworded(&if self.style.staff.free_chords { typed_signs(&name) } else { name }))
    }
}
