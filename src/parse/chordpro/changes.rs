//! `[^]`: the chord that stood in this place in the first section of its kind.

use crate::diagnostic::Code;
use rustc_hash::FxHashMap;

use super::Reader;
use crate::guess::is_chord;
use crate::limits;
use crate::song::grid::{Beat, Row, Token};
use crate::song::{Line, MarkKind, Text};

/// Sequences of chords by name, and how far the present section has come in its own.
#[derive(Default)]
pub struct Changes {
    known: FxHashMap<String, Vec<Text>>,
    name: String,
    position: usize,
    is_learning: bool,
}

impl Changes {
    /// `cc` is a section's attribute: a name, chords, or both as in `low:D G D`.
    pub fn begin(&mut self, kind: &str, cc: Option<&str>) {
        let (name, chords) = match cc {
            Some(cc) if let Some(both) = cc.split_once(':') => both,
            Some(cc) if cc.split_whitespace().all(is_chord) => (kind, cc),
            Some(cc) => (cc, ""),
            None => (kind, ""),
        };
        self.name = name.into();
        if !chords.trim().is_empty() {
            self.known.remove(name);
            self.learn(chords.split_whitespace().map(Text::from));
        }
        self.is_learning = self.known.get(name).is_none_or(Vec::is_empty);
        self.position = 0;
    }

    fn learn(&mut self, chords: impl IntoIterator<Item = Text>) {
        let known = self.known.entry(self.name.clone()).or_default();
        let room = limits::RECALLED_CHORDS.saturating_sub(known.len());
        // No chord is this long, and a remark that is would be copied for every `[^]`.
        const LONGEST: usize = 64;
        let bounded = |chord: Text| chord.slice(0..chord.plain.floor_char_boundary(LONGEST));
        known.extend(chords.into_iter().take(room).map(bounded));
    }

    /// Learns a grid's chords as they are played, with its repeats written out.
    pub fn learn_grid(&mut self, rows: &[Row]) {
        let mut bars: Vec<Vec<Text>> = vec![Vec::new()];
        let mut repeat_from = 0;
        for token in rows.iter().flat_map(|row| &row.tokens).filter(|_| self.is_learning) {
            if bars.len() > limits::RECALLED_CHORDS {
                break;
            }
            let mut bar = bars.pop().unwrap_or_default();
            match token {
                Token::Bar(line) => {
                    bars.extend((!bar.is_empty()).then(|| std::mem::take(&mut bar)));
                    if line.ends_repeat {
                        bars.extend_from_within(repeat_from..);
                    }
                    if line.starts_repeat || line.ends_repeat {
                        repeat_from = bars.len();
                    }
                }
                Token::Cell(beats) => {
                    for beat in beats.iter().take(limits::MARKS.saturating_sub(bar.len())) {
                        match beat {
                            Beat::Chord(mark) => bar.push(mark.text.clone()),
                            Beat::Repeat(count) => {
                                bars.extend_from_within(bars.len().saturating_sub(usize::from(*count))..)
                            }
                            _ => {}
                        }
                    }
                }
            }
            bars.push(bar);
        }
        self.learn(bars.into_iter().flatten());
    }
}

impl Reader<'_> {
    /// A chord that is typed out takes the place of one that would be recalled.
    pub(super) fn recall_chords(&mut self, line: &mut Line) {
        let Some(changes) = &mut self.changes else { return };
        for mark in line.marks.iter_mut().filter(|mark| mark.kind == MarkKind::Chord) {
            if mark.text.plain == "^" {
                let known = changes.known.get(&changes.name).filter(|_| !changes.is_learning);
                match known.and_then(|chords| chords.get(changes.position)) {
                    Some(chord) => mark.text = chord.clone(),
                    None => self.report.warn(
                        Code::NothingToRecall,
                        mark.place,
                        "there is no chord for this [^] to recall; it is printed as it stands",
                        "write the chord, or add it to the first section of this kind",
                    ),
                }
            } else if changes.is_learning {
                changes.learn([mark.text.clone()]);
            }
            changes.position += 1;
        }
    }

    pub(super) fn begin_changes(&mut self, kind: &str, cc: Option<&str>) {
        if let Some(changes) = &mut self.changes {
            changes.begin(kind, cc);
        }
    }
}
