//! The notes of a staff as they are struck, each grace note by itself: what frets and fingerings stand under.

use smallvec::SmallVec;

use crate::layout::staff::music::Element;
use crate::song::score::Head;
use crate::units::Sp;

pub struct Struck<'a> {
    /// Of the middle of the note.
    pub x: Sp,
    /// From the top down, and each pitch once.
    pub heads: SmallVec<[&'a Head; 1]>,
    pub is_grace: bool,
}

/// From left to right.
pub fn find<'e, 'a: 'e>(elements: impl Iterator<Item = &'e Element<'a>>) -> Vec<Struck<'a>> {
    let mut elements: Vec<&Element> = elements.filter(|element| !element.hidden || !element.grace.is_empty()).collect();
    elements.sort_by_key(|element| element.slot);
    let mut all = Vec::with_capacity(elements.len());
    for together in elements.chunk_by(|a, b| a.slot == b.slot) {
        // The grace notes of two voices would have to share their columns.
        if let Some(graced) = together.iter().find(|element| !element.grace.is_empty()) {
            let notes = graced.marks().into_iter().flat_map(|marks| &marks.grace).flat_map(|grace| &grace.notes);
            all.extend(graced.grace.iter().zip(notes).map(|(stack, note)| Struck {
                x: stack.centre(),
                heads: note.heads.iter().rev().collect(),
                is_grace: true,
            }));
        }
        let notes = || together.iter().filter(|element| element.is_shown_note());
        let mut heads: SmallVec<[&Head; 1]> = notes().flat_map(|element| element.event.heads()).collect();
        heads.sort_by_key(|head| -head.pitch.semitones());
        heads.dedup_by_key(|head| head.pitch.semitones());
        all.extend(notes().next().map(|first| Struck { x: first.stack.centre(), heads, is_grace: false }));
    }
    all
}
