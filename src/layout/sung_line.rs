//! A line of words, shaped and opened up for its chords, before it is broken into rows.

use std::ops::Range;

use super::paragraph::{Wrapping, rows};
use super::text::{Cell, Drawn, Pen, Shaped};
use crate::frame::{Content, Group, Pt};
use crate::song::{Mark, MarkKind, Text};
use crate::style::Role;

/// The room that a hyphen takes within a word, in its own widths.
const HYPHEN_ROOM: f32 = 1.4;

pub struct SungLine {
    pub words: Shaped,
    pub chords: Vec<Placed>,
    pub hyphen: Shaped,
    pub width: Pt,
    pub widest_chord: Pt,
    /// To the end of the words or of the last chord.
    reach: Pt,
}

impl SungLine {
    pub fn new(text: &Text, marks: &[&Mark], role: Role, pen: &Pen) -> SungLine {
        let mut words = pen.shape(text, role);
        let mut chords = attach(&mut words, marks, pen);
        let hyphen = if chords.len() > 1 { pen.plain("-", role) } else { Shaped::default() };
        make_room(&mut words, &mut chords, pen.style.chord.gap, hyphen.width() * HYPHEN_ROOM);
        let width = words.width();
        let last_chord = chords.last().map_or(0.0, |last| words.width_of(0..last.cell) + last.drift + last.width());
        let widest_chord = chords.iter().map(Placed::width).fold(0.0, f32::max);
        SungLine { words, chords, hyphen, width, widest_chord, reach: width.max(last_chord) }
    }

    pub fn fits(&self, width: Pt) -> bool {
        self.reach <= width
    }

    /// The cells of each row.
    pub fn rows(&self, width: Pt, indent: Pt) -> Vec<Range<usize>> {
        let mut overhangs = vec![0.0; if self.chords.is_empty() { 0 } else { self.words.cells.len() }];
        for chord in &self.chords {
            overhangs[chord.cell] = chord.drift + chord.width();
        }
        let bars: Vec<usize> =
            self.chords.iter().filter(|chord| chord.name.text.starts_with('|')).map(|chord| chord.cell).collect();
        rows(&self.words, &Wrapping { width, indent, at_phrases: true, overhangs: &overhangs, bars: &bars })
    }
}

/// A chord, and the cell it stands over.
pub struct Placed {
    pub group: Option<Group>,
    pub name: Shaped,
    pub sounding: Option<Box<Shaped>>,
    pub cell: usize,
    /// How far past its cell's start it begins.
    pub drift: Pt,
}

impl Placed {
    pub fn width(&self) -> Pt {
        self.name.width().max(self.sounding.as_deref().map_or(0.0, Shaped::width))
    }
}

pub fn role_of(mark: &Mark) -> Role {
    if mark.kind == MarkKind::Annotation { Role::Annotation } else { Role::Chord }
}

/// Gives each chord a cell of its own: its syllable's if it is the last there, else an empty one before it.
fn attach(words: &mut Shaped, marks: &[&Mark], pen: &Pen) -> Vec<Placed> {
    let mut placed = Vec::with_capacity(marks.len());
    // Each with the index of the cell that it goes before.
    let mut empties = Vec::new();
    let mut syllable = 0;
    for (index, mark) in marks.iter().enumerate() {
        syllable += words.cells[syllable..].iter().take_while(|cell| (cell.at as usize) < mark.at).count();
        let content = if mark.kind == MarkKind::Chord { Content::Chord } else { Content::Text(Role::Annotation) };
        placed.push(Placed {
            group: pen.group(content, mark.place),
            sounding: mark.sounding.as_ref().map(|sounding| Box::new(pen.shape(sounding, Role::Annotation))),
            name: pen.shape(&mark.text, role_of(mark)),
            cell: syllable + empties.len(),
            drift: 0.0,
        });
        let cell = words.cells.get(syllable);
        let at = cell.map_or(words.text.len(), |cell| cell.at as usize);
        if cell.is_none() || marks.get(index + 1).is_some_and(|next| next.at <= at) {
            let level = cell.map_or(u8::from(words.rtl), |cell| cell.level);
            empties.push((syllable, Cell::empty(at as u32, level, words.size)));
        }
    }
    if !empties.is_empty() {
        words.cells = interleaved(&words.cells, &empties);
    }
    placed
}

fn interleaved(cells: &[Cell], others: &[(usize, Cell)]) -> Vec<Cell> {
    let mut all = Vec::with_capacity(cells.len() + others.len());
    let mut from = 0;
    for &(before, other) in others {
        all.extend_from_slice(&cells[from..before]);
        all.push(other);
        from = before;
    }
    all.extend_from_slice(&cells[from..]);
    all
}

pub fn splits_word(cells: &[Cell], after: usize) -> bool {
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
