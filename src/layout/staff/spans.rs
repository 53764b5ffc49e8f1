//! Things that run over several notes of a voice, and which of them each system holds.

use std::ops::Range;

use super::music::Element;
use crate::song::decoration::{Sign, Spanner};
use crate::song::score::{Curve, Direction, Kind, Voice};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum What {
    Slur { curve: Curve, from_grace: bool },
    Tuplet(u32),
    Sign(Spanner),
}

#[derive(Debug, Clone, Copy)]
pub struct Span {
    pub what: What,
    /// Indexes of elements.
    pub first: usize,
    pub last: usize,
    /// It began before `first` or goes on after `last`, beyond the system or the score.
    pub open_start: bool,
    pub open_end: bool,
}

impl Span {
    /// The part of it that lies within some elements.
    pub fn within(&self, run: &Range<usize>) -> Option<Span> {
        let (first, last) = (self.first.max(run.start), self.last.min(run.end.checked_sub(1)?));
        (first <= last).then_some(Span {
            first,
            last,
            open_start: self.open_start || first > self.first,
            open_end: self.open_end || last < self.last,
            ..*self
        })
    }
}

/// Under the heads if all stems point up, else above; chosen for the whole slur, so that it holds over a line break.
fn slur_side(members: &[Element], from_grace: bool) -> Direction {
    let all_up = members.iter().filter(|element| element.is_note()).all(|element| element.stack.up);
    members[0].side.unwrap_or(if all_up || from_grace && members.len() == 1 { Direction::Down } else { Direction::Up })
}

/// The spans of a voice, handed out system by system.
pub struct Spans {
    /// The latest first.
    waiting: Vec<Span>,
    pub active: Vec<Span>,
}

impl Spans {
    /// `range` holds the voice's elements.
    pub fn find(voice: &Voice, elements: &[Element], range: Range<usize>, resumes: bool) -> Spans {
        let (mut done, mut slurs, mut signs): (Vec<Span>, Vec<(u32, Span)>, Vec<Span>) = Default::default();
        let mut next = range.start;
        for event in voice.events.iter().filter(|_| !range.is_empty()) {
            let is_element = event.is_sounding_or_space();
            next += usize::from(is_element);
            let Some(marks) = &event.marks else { continue };
            // On a bar line, a sign ends with the note before and starts with the note after.
            let (ending, starting) =
                (next.saturating_sub(1).max(range.start), (next - usize::from(is_element)).min(range.end - 1));
            let begin = |what: What| Span { what, first: starting, last: starting, open_start: false, open_end: false };
            let from_before = |what: What| Span { first: range.start, last: ending, open_start: true, ..begin(what) };
            let from_grace = |id: u32| marks.grace.as_ref().is_some_and(|grace| grace.slur == Some(id));
            slurs.extend(
                marks
                    .slur_starts
                    .iter()
                    .map(|&(id, curve)| (id, begin(What::Slur { curve, from_grace: from_grace(id) }))),
            );
            for id in &marks.slur_ends {
                let begun = slurs
                    .iter()
                    .rposition(|open| open.0 == *id)
                    .map(|index| Span { last: ending, ..slurs.remove(index).1 });
                done.extend(
                    begun.or(resumes.then(|| from_before(What::Slur { curve: Curve::default(), from_grace: false }))),
                );
            }
            for tuplet in &marks.tuplets {
                let members =
                    (starting..range.end).filter(|&index| !matches!(elements[index].event.kind, Kind::Spacer(_)));
                done.push(Span {
                    last: members.take(tuplet.count as usize).last().unwrap_or(starting),
                    ..begin(What::Tuplet(tuplet.number))
                });
            }
            for decoration in &marks.decorations {
                let (Sign::Start(spanner) | Sign::End(spanner)) = decoration.sign else { continue };
                let open =
                    signs.iter().position(|open| open.what == What::Sign(spanner)).map(|index| signs.remove(index));
                let is_end = decoration.sign == Sign::End(spanner);
                let closed = open.map(|open| Span {
                    last: if is_end { ending } else { ending.saturating_sub(1) }.max(open.first),
                    ..open
                });
                done.extend(closed.or((is_end && resumes).then(|| from_before(What::Sign(spanner)))));
                signs.extend((!is_end).then(|| begin(What::Sign(spanner))));
            }
        }
        done.extend(slurs.into_iter().map(|(_, span)| span).chain(signs).map(|span| Span {
            last: range.end - 1,
            open_end: true,
            ..span
        }));
        for span in &mut done {
            if let What::Slur { curve, from_grace } = &mut span.what {
                let members = &elements[span.first..=span.last.max(span.first)];
                *from_grace |= members.len() == 1 && !members[0].grace.is_empty();
                curve.side = curve.side.or(Some(slur_side(members, *from_grace)));
            }
        }
        done.sort_by_key(|span| std::cmp::Reverse((span.first, span.last)));
        // Old files write both a slur and a tie between the same two notes.
        done.dedup_by(|a, b| (a.what, a.first, a.last) == (b.what, b.first, b.last));
        Spans { waiting: done, active: Vec::new() }
    }

    /// Makes `active` those that touch the next system's elements, the shortest first so that longer ones can clear them.
    pub fn advance(&mut self, system: &Range<usize>) {
        self.active.retain(|span| span.last >= system.start);
        self.active.extend(std::iter::from_fn(|| self.waiting.pop_if(|span| span.first < system.end)));
        self.active.sort_by_key(|span| span.last - span.first);
    }
}
