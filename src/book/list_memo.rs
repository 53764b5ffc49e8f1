//! The contents and indexes as they were last set. Most changes to a song leave them as they are.

use std::hash::Hash;
use std::sync::Mutex;

use rustc_hash::FxHashMap;

use crate::diagnostic::{Diagnostic, Report};
use crate::frame::Anchor;
use crate::pages::Galley;
use crate::pages::lists::{Entry, Row};
use crate::pages::matter::Setter;
use crate::transcript::Transcript;

struct Known {
    made_from: Transcript,
    galley: Galley,
    problems: Vec<Diagnostic>,
}

/// Holds only while the book's style and fonts do.
#[derive(Default)]
pub struct ListMemo(Mutex<FxHashMap<Anchor, Known>>);

pub struct List<'a> {
    pub title: &'a str,
    pub anchor: Anchor,
    pub rows: &'a [Row<'a>],
    pub prefers_one_column: bool,
}

impl List<'_> {
    pub fn set(&self, memo: Option<&ListMemo>, setter: &mut Setter) -> Galley {
        let set = |setter: &mut Setter| setter.list(self.title, self.anchor, self.rows, self.prefers_one_column);
        let Some((memo, made_from)) = memo.and_then(|memo| Some((memo, self.transcript()?))) else {
            return set(setter);
        };
        let earlier = memo.0.lock().ok().and_then(|mut lists| lists.remove(&self.anchor));
        let known = earlier.filter(|known| known.made_from == made_from).unwrap_or_else(|| {
            let mut report = Report::new(&setter.report.file);
            let galley = set(&mut Setter { style: setter.style.clone(), report: &mut report, ..*setter });
            Known { made_from, galley, problems: report.found }
        });
        setter.report.found.extend_from_slice(&known.problems);
        let galley = known.galley.clone();
        if let Ok(mut lists) = memo.0.lock() {
            lists.insert(self.anchor, known);
        }
        galley
    }

    /// `None` for a list with music in it.
    fn transcript(&self) -> Option<Transcript> {
        let mut transcript = Transcript::default();
        (self.title, self.prefers_one_column).hash(&mut transcript);
        for row in self.rows {
            std::mem::discriminant(row).hash(&mut transcript);
            match row {
                Row::Group(name) => name.hash(&mut transcript),
                Row::Head(names, last) => (names, last).hash(&mut transcript),
                Row::Entry(Entry { incipit: Some(_), .. }) => return None,
                Row::Entry(Entry { text, remark, lead, cells, pointer, target, emphasis, incipit: None, goes_on }) => {
                    (text, remark, lead, cells, pointer, target, emphasis, goes_on).hash(&mut transcript);
                }
            }
        }
        Some(transcript)
    }
}
