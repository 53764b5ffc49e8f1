//! Things that run over several notes of a voice, and which of them each system holds.

use std::cmp::Reverse;
use std::ops::Range;

use crate::layout::staff::music::{Element, Music};
use crate::song::decoration::{Sign, Spanner};
use crate::song::score::{Curve, Direction, Kind, Marks, Tuplet};

/// No system that can be read has more spans in one voice.
const MOST_COMPARED: usize = 100;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Slur {
    pub side: Direction,
    pub dotted: bool,
    pub from_grace: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum What {
    Slur(Slur),
    Tuplet(Tuplet),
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
    /// An open end stops at the nearest bar line, as half a slur does at a repeat sign.
    pub from_bar: bool,
    pub to_bar: bool,
    /// A longer slur starts on the same note, or ends on the same.
    pub shares_first: bool,
    pub shares_last: bool,
}

impl Span {
    /// The part of it that lies within some elements.
    pub fn within(&self, run: &Range<usize>) -> Option<Span> {
        let first = self.first.max(run.start);
        let last = self.last.min(run.end.checked_sub(1)?);
        let open_start = self.open_start || first > self.first;
        let open_end = self.open_end || last < self.last;
        let from_bar = self.from_bar && first == self.first;
        let to_bar = self.to_bar && last == self.last;
        (first <= last).then_some(Span { first, last, open_start, open_end, from_bar, to_bar, ..*self })
    }
}

struct OpenSlur {
    id: u32,
    curve: Curve,
    from_grace: bool,
    from_bar: bool,
    /// `None` if it began in an earlier score.
    first: Option<usize>,
}

/// Goes through the marks of one voice, and pairs what starts with what ends.
struct Pairing<'m, 'a> {
    elements: &'m [Element<'a>],
    voice: Range<usize>,
    resumes: bool,
    slurs: Vec<OpenSlur>,
    signs: Vec<(Spanner, usize)>,
    done: Vec<Span>,
}

impl Pairing<'_, '_> {
    /// An end that is `None` lies outside this score.
    fn span(&self, what: What, first: Option<usize>, last: Option<usize>) -> Span {
        let start = first.unwrap_or(self.voice.start);
        let end = last.unwrap_or(self.voice.end - 1).max(start);
        Span {
            what,
            first: start,
            last: end,
            open_start: first.is_none(),
            open_end: last.is_none(),
            from_bar: false,
            to_bar: false,
            shares_first: false,
            shares_last: false,
        }
    }

    /// A slur goes under the heads if all stems point up, else above. That holds over a line break.
    fn close_slur(&mut self, open: OpenSlur, last: Option<usize>, to_bar: bool) {
        let mut slur = Slur { side: Direction::Up, dotted: open.curve.dotted, from_grace: open.from_grace };
        let span = self.span(What::Slur(slur), open.first, last);
        let members = &self.elements[span.first..=span.last];
        let is_half = open.from_bar || to_bar || span.open_start;
        let is_graces_own = members.len() == 1 && !members[0].grace.is_empty() && !is_half;
        let all_up =
            members.iter().filter(|element| element.is_note()).all(|element| element.stack.stem == Direction::Up);
        slur.from_grace |= is_graces_own;
        let voices_side = members.iter().find_map(|element| element.side);
        slur.side = open.curve.side.or(voices_side).unwrap_or(Direction::up_if(!all_up && !is_graces_own));
        self.done.push(Span {
            what: What::Slur(slur),
            open_start: span.open_start || open.from_bar,
            open_end: span.open_end || to_bar,
            from_bar: open.from_bar,
            to_bar,
            ..span
        });
    }

    fn read_slurs(&mut self, marks: &Marks, starting: usize, ending: usize, at_bar: bool) {
        for &(id, curve) in &marks.slur_starts {
            let from_grace = marks.grace.as_ref().is_some_and(|grace| grace.slur == Some(id));
            self.slurs.push(OpenSlur { id, curve, from_grace, from_bar: at_bar, first: Some(starting) });
        }
        for &id in &marks.slur_ends {
            let begun = self.slurs.iter().rposition(|open| open.id == id).map(|index| self.slurs.remove(index));
            let earlier = OpenSlur { id, curve: Curve::default(), from_grace: false, from_bar: false, first: None };
            self.close_slur(begun.unwrap_or(earlier), Some(ending), at_bar);
        }
    }

    /// What follows a repeat sign is not played straight after it, so a slur there is two halves.
    fn halve_slurs(&mut self, starting: usize, ending: usize) {
        for open in std::mem::take(&mut self.slurs) {
            if open.first.is_some_and(|first| first > ending) || starting == ending {
                self.slurs.push(open);
                continue;
            }
            self.slurs.push(OpenSlur { from_grace: false, from_bar: true, first: Some(starting), ..open });
            self.close_slur(open, Some(ending), true);
        }
    }

    fn read_tuplets(&mut self, marks: &Marks, starting: usize) {
        for tuplet in &marks.tuplets {
            let timed =
                (starting..self.voice.end).filter(|&index| !matches!(self.elements[index].event.kind, Kind::Spacer(_)));
            let last = timed.take(tuplet.count as usize).last().unwrap_or(starting);
            self.done.push(self.span(What::Tuplet(*tuplet), Some(starting), Some(last)));
        }
    }

    /// A second start ends the first on the note before.
    fn read_signs(&mut self, marks: &Marks, starting: usize, ending: usize) {
        for sign in marks.signs() {
            let (Sign::Start(spanner) | Sign::End(spanner)) = sign else { continue };
            let is_end = sign == Sign::End(spanner);
            let first = self.signs.iter().position(|open| open.0 == spanner).map(|index| self.signs.remove(index).1);
            if first.is_some() || is_end && self.resumes {
                let last = if is_end { ending } else { ending.saturating_sub(1) };
                self.done.push(self.span(What::Sign(spanner), first, Some(last)));
            }
            self.signs.extend((!is_end).then_some((spanner, starting)));
        }
    }

    fn finish(mut self) -> Vec<Span> {
        for open in std::mem::take(&mut self.slurs) {
            self.close_slur(open, None, false);
        }
        for (spanner, first) in std::mem::take(&mut self.signs) {
            self.done.push(self.span(What::Sign(spanner), Some(first), None));
        }
        self.done
    }
}

/// The spans of a voice, handed out system by system.
pub struct Spans {
    /// The latest first.
    waiting: Vec<Span>,
    pub active: Vec<Span>,
}

impl Spans {
    pub fn find(music: &Music, voice: usize) -> Spans {
        let range = music.voices[voice].clone();
        let mut pairing = Pairing {
            elements: &music.elements,
            voice: range.clone(),
            resumes: music.score.resumes,
            slurs: Vec::new(),
            signs: Vec::new(),
            done: Vec::new(),
        };
        let mut next = range.start;
        for event in music.score.voices[voice].events.iter().filter(|_| !range.is_empty()) {
            // On a bar line, a sign ends with the note before and starts with the note after.
            let starting = next.min(range.end - 1);
            next += usize::from(event.is_sounding_or_space());
            let ending = next.saturating_sub(1).max(range.start);
            if let Some(marks) = &event.marks {
                pairing.read_slurs(marks, starting, ending, matches!(event.kind, Kind::Bar(_)));
                pairing.read_tuplets(marks, starting);
                pairing.read_signs(marks, starting, ending);
            }
            if matches!(&event.kind, Kind::Bar(bar) if bar.ends_repeat > 0) {
                pairing.halve_slurs(starting, ending);
            }
        }
        let mut waiting = pairing.finish();
        waiting.sort_by_key(|span| Reverse((span.first, span.last)));
        // Old files write both a slur and a tie between the same two notes.
        waiting.dedup_by_key(|span| (span.what, span.first, span.last));
        Spans { waiting, active: Vec::new() }
    }

    /// Makes `active` those that touch the next system's elements, the shortest first so that longer ones can clear them.
    pub fn advance(&mut self, system: &Range<usize>) {
        self.active.retain(|span| span.last >= system.start);
        while let Some(span) = self.waiting.pop_if(|span| span.first < system.end) {
            self.active.push(span);
        }
        self.active.sort_by_key(|span| span.last - span.first);
        for index in 0..self.active.len() {
            let (span, longer) = self.active[index..].split_at_mut(1);
            let slurs = || longer.iter().take(MOST_COMPARED).filter(|other| matches!(other.what, What::Slur(_)));
            span[0].shares_first = slurs().any(|other| other.first == span[0].first);
            span[0].shares_last = slurs().any(|other| other.last == span[0].last);
        }
    }
}
