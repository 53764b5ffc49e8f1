//! Rests on a staff that several voices share: in the order of the voices, and clear of their heads and stems.

use smallvec::SmallVec;

use crate::layout::staff::distances::{head, staff, voices};
use crate::layout::staff::music::Element;
use crate::layout::staff::skyline::Reach;
use crate::song::score::Direction;
use crate::theory::duration::Duration;
use crate::units::Sp;

/// Sorts the voices of a staff from the top down.
type Rank = (bool, usize);

fn rank(element: &Element) -> Rank {
    (element.side == Some(Direction::Down), element.voice)
}

#[derive(Clone, Copy)]
struct Obstacle {
    rank: Rank,
    until: Duration,
    /// From the middle of its highest head to the middle of its lowest.
    heads: Reach,
    /// Only while it is in the same column as the rest.
    stem: Option<Direction>,
}

impl Obstacle {
    /// How near a rest may come from this side.
    fn edge(&self, side: Direction) -> Sp {
        let stem = if self.stem == Some(side) { voices::STEM_TO_REST } else { Sp::ZERO };
        match side {
            Direction::Up => self.heads.top - stem - voices::HEAD_TO_REST,
            Direction::Down => self.heads.bottom + stem + voices::HEAD_TO_REST,
        }
    }
}

/// The notes that are heard at the moment.
#[derive(Default)]
pub struct Sounding(SmallVec<[Obstacle; 4]>);

impl Sounding {
    fn advance(&mut self, together: &[&mut Element]) {
        let now = together[0].event.time;
        self.0.retain(|note| note.until > now);
        for note in &mut self.0 {
            note.stem = None;
        }
        for note in together.iter().filter(|element| element.is_note() && element.side.is_some()) {
            self.0.push(Obstacle {
                rank: rank(note),
                until: note.event.end(),
                heads: Reach { top: note.stack.outer(Direction::Up), bottom: note.stack.outer(Direction::Down) },
                stem: note.stack.has_stem().then_some(note.stack.stem),
            });
        }
    }

    /// `together` is the next moment on the staff. Equal rests in all voices are drawn once.
    pub fn move_rests(&mut self, together: &mut [&mut Element]) {
        self.advance(together);
        if together.iter().all(|element| element.is_note() || element.side.is_none()) {
            return;
        }
        let notes = together.iter().filter(|element| element.is_shown_note());
        let past_notes = notes.map(|note| note.stack.extent().end + voices::REST_ASIDE).fold(Sp::ZERO, Sp::max);
        let mut rests: SmallVec<[&mut &mut Element; 4]> =
            together.iter_mut().filter(|element| !element.is_note() && !element.hidden).collect();
        let is_silent = self.0.is_empty();
        if is_silent && rests.len() > 1 && rests.iter().all(|rest| rest.event.length == rests[0].event.length) {
            for rest in &mut rests[1..] {
                rest.hidden = true;
            }
            return;
        }
        rests.sort_by_key(|rest| rank(rest));
        // From the middle outwards, so that each is placed beyond its neighbour.
        let upper = rests.partition_point(|rest| rest.side != Some(Direction::Down));
        rests[..upper].reverse();
        let mut taken = self.0.clone();
        for rest in rests {
            if rest.side.is_some() {
                place(rest, &taken, is_silent, past_notes);
            }
            let y = rest.rest_shift + rest.rest_home();
            let ink = rest.stack.symbol.ink;
            let heads = Reach { top: y + ink.top + head::HALF_HEIGHT, bottom: y + ink.bottom - head::HALF_HEIGHT };
            taken.push(Obstacle { rank: rank(rest), until: rest.event.end(), heads, stem: None });
        }
    }
}

/// Moves it by whole spaces. An inner voice's rest that finds no room between its neighbours goes beside them.
fn place(rest: &mut Element, taken: &[Obstacle], is_silent: bool, past_notes: Sp) {
    let own = rank(rest);
    let ink = rest.stack.symbol.ink;
    let home = rest.rest_home();
    let over = taken.iter().filter(|other| other.rank < own).map(|other| other.edge(Direction::Down));
    let under = taken.iter().filter(|other| other.rank > own).map(|other| other.edge(Direction::Up));
    let highest = over.reduce(Sp::max).map(|edge| (edge - home - ink.top).ceil());
    let lowest = under.reduce(Sp::min).map(|edge| (edge - home - ink.bottom).floor());
    let usual_up = if is_silent { -staff::HALF_HEIGHT - home } else { -Sp::ONE };
    let usual_down = Sp::ONE - home;
    rest.rest_shift = match (highest, lowest) {
        (Some(highest), Some(lowest)) if highest <= lowest => Sp::ZERO.clamp(highest, lowest),
        (Some(highest), Some(lowest)) => {
            rest.stack.x += past_notes;
            highest.midpoint(lowest).floor()
        }
        (Some(highest), None) => highest.max(usual_down),
        (None, Some(lowest)) => lowest.min(usual_up),
        (None, None) if rest.side == Some(Direction::Up) => usual_up,
        (None, None) => usual_down,
    };
}
