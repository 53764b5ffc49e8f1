//! Where a slur starts and ends, and what it must pass over. Heights are measured from the middle line towards it.

use std::ops::Range;

use super::spans::{Slur, Span};
use super::{arching, ink};
use crate::layout::staff::distances::{curve, slur};
use crate::layout::staff::figure::Arch;
use crate::layout::staff::music::Element;
use crate::layout::staff::stack::Stack;
use crate::song::score::Direction;
use crate::units::{Bounds, Sp, Spot, spot};

/// The notes under one slur.
struct Slurred<'s, 'a> {
    members: &'s [Element<'a>],
    span: &'s Span,
    side: Direction,
    /// The grace notes that it starts and ends on.
    from_grace: Option<&'s Stack>,
    to_grace: Option<&'s Stack>,
}

impl Slurred<'_, '_> {
    fn height(&self, element: &Element) -> Sp {
        self.side * element.reach.edge(self.side)
    }

    /// How high the slur would end at a note, if the other end did not count.
    fn lowest_end(&self, element: &Element) -> Sp {
        let stack = &element.stack;
        if stack.stem == self.side && !stack.beamed {
            self.side * stack.outer(self.side) + slur::NEAR_HEAD
        } else {
            self.height(element)
        }
    }

    /// Where the slur leaves or meets a note; `facing` is the height of what it passes on its way.
    fn end_at(&self, element: &Element, leaves: bool, facing: Sp) -> Spot {
        let stack = &element.stack;
        let inwards = if leaves { 1.0 } else { -1.0 };
        let height = self.height(element);
        if !stack.has_stem_on(self.side) {
            let (along, off) = slur::AT_HEAD;
            return spot(stack.centre() + inwards * along, height + off);
        }
        // Where voices share a staff, the heads are the other voice's too.
        if stack.beamed || element.side.is_some() || height != self.side * stack.tip || stack.has_flag() && leaves {
            return spot(stack.stem_x(), height + slur::OFF_TIP);
        }
        // Beside a bare stem, as far down it as the other end allows.
        let passes_head = (self.side == Direction::Up) != leaves;
        let beside = if passes_head { slur::BESIDE_STEM_PAST_HEAD } else { slur::BESIDE_STEM };
        spot(stack.stem_x() + inwards * beside, facing.clamp(self.lowest_end(element), height - slur::NEAR_TIP))
    }

    fn end_at_grace(&self, grace: &Stack) -> Spot {
        match grace.has_stem_on(self.side) {
            true => spot(grace.stem_x(), self.side * grace.tip + slur::OFF_GRACE_TIP),
            false => spot(grace.centre(), self.side * grace.outer(self.side) + slur::OFF_GRACE_HEAD),
        }
    }

    /// The two ends, as if nothing lay between them. An open end goes to that end of `line`.
    fn ends(&self, line: Range<Sp>) -> (Spot, Spot) {
        let first = &self.members[0];
        let last = &self.members[self.members.len() - 1];
        // Over stems, the ends rise with them, so that the arch stays flat.
        let inner = self.members.iter().skip(1).take(self.members.len().saturating_sub(2));
        let stemmed = inner.filter(|inner| inner.is_note() && inner.stack.stem == self.side);
        let tips = stemmed.map(|inner| self.side * inner.stack.tip).fold(Sp::MIN, Sp::max);
        let from_grace = self.from_grace.map(|grace| self.end_at_grace(grace));
        let to_grace = self.to_grace.map(|grace| self.end_at_grace(grace));
        let facing =
            |grace: Option<Spot>, note: &Element| grace.map_or(self.lowest_end(note), |grace| grace.y).max(tips);
        let mut from = from_grace.unwrap_or_else(|| self.end_at(first, true, facing(to_grace, last)));
        let mut to = to_grace.unwrap_or_else(|| self.end_at(last, false, facing(from_grace, first)));
        if self.members.len() == 1 && from_grace.is_none() && !self.span.open_start && !self.span.open_end {
            from.x -= slur::LONE;
            to.x += slur::LONE;
        }
        if self.span.open_start {
            from = spot(line.start.min(to.x - slur::AFTER_BREAK), (self.height(first) + slur::OPEN_END).max(to.y));
        }
        if self.span.open_end {
            let x = line.end.max(from.x + slur::BEFORE_BREAK) - slur::SHORT_OF_END;
            to = spot(x, (self.height(last) + slur::OPEN_END).max(from.y));
        }
        (from, to)
    }

    fn over(&self, bounds: Bounds, clearance: Sp) -> [Spot; 2] {
        ink::corners(bounds, self.side).map(|corner| spot(corner.x, self.side * corner.y + clearance))
    }

    /// All the ink between its ends.
    fn obstacles(&self, inner_curves: &[Arch]) -> Vec<Spot> {
        let mut found = Vec::new();
        for (index, element) in self.members.iter().enumerate() {
            let stack = &element.stack;
            let starts = index == 0 && !self.span.open_start && self.from_grace.is_none();
            let ends = index + 1 == self.members.len() && !self.span.open_end;
            if !(starts || ends || element.hidden) {
                let x = if stack.has_stem_on(self.side) { stack.stem_x() } else { stack.centre() };
                found.push(spot(x, self.height(element) + slur::OVER_NOTE));
                found.extend(ink::heads(stack).flat_map(|head| self.over(head, slur::OVER_SIGN)));
            }
            found.extend(
                ink::accidentals(stack).chain(ink::dots(stack)).flat_map(|sign| self.over(sign, slur::OVER_SIGN)),
            );
            let is_end = |grace: &&Stack| {
                [self.from_grace, self.to_grace].into_iter().flatten().any(|end| std::ptr::eq(end, *grace))
            };
            for grace in element.grace.iter().filter(|grace| !is_end(grace)) {
                found.extend(ink::all(grace).into_iter().flat_map(|part| self.over(part, slur::OVER_SIGN)));
            }
        }
        let left = self.members[0].stack.x;
        let right = self.members[self.members.len() - 1].stack.edges().end;
        for inner in
            inner_curves.iter().filter(|inner| inner.side == self.side && inner.from.x >= left && inner.to.x <= right)
        {
            let pieces = ((inner.to.x - inner.from.x) / curve::PIECE) as usize + 2;
            let middle = inner.points(pieces).skip(1).take(pieces - 1);
            found.extend(middle.map(|at| spot(at.x, self.side * at.y + slur::OVER_CURVE)));
        }
        found
    }
}

/// It goes round the `inner_curves`. An end note that a longer slur shares then reaches as far as it does.
pub fn place(members: &mut [Element], span: &Span, slur: Slur, line: Range<Sp>, inner_curves: &[Arch]) -> Arch {
    let side = slur.side;
    let last = members.len() - 1;
    let from_grace = members[0].grace.first().filter(|_| slur.from_grace && !span.open_start);
    let to_grace = members[last].grace.last().filter(|_| members[last].holds_after_graces() && !span.open_end);
    let slurred = Slurred { members, span, side, from_grace, to_grace };
    let (from, to) = slurred.ends(line);
    let arch = arching::over(from, to, &slurred.obstacles(inner_curves), side);
    if from_grace.is_none() && span.shares_first {
        members[0].reach.include(arch.from.y + side * slur::THICKNESS);
    }
    if span.shares_last {
        members[last].reach.include(arch.to.y + side * slur::THICKNESS);
    }
    Arch { dotted: slur.dotted, ..arch }
}
