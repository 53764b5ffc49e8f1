//! The best arch over some obstacles. Several heights are tried for each end, and scored.
//!
//! Heights are measured from the middle line towards the slur, so that both sides are one case.

use super::ink::off_line;
use crate::fonts::smufl::CURVE_MIDDLE;
use crate::layout::staff::distances::{curve, slur};
use crate::layout::staff::figure::{Arch, bulge};
use crate::song::score::Direction;
use crate::units::{Sp, Spot, spot};

/// Each is for a space of difference.
mod cost {
    pub const LIFT: f32 = 1.0;
    /// It counts squared, so that a little more arch is the first remedy and much more the last.
    pub const ARCH: f32 = 2.0;
    pub const TOO_STEEP: f32 = 4.0;
    /// For rising where the notes fall.
    pub const AGAINST_NOTES: f32 = 0.6;
    pub const COLLISION: f32 = 30.0;
}

/// Nearer the ends than this share of the length, an obstacle counts as lying there.
const END_SHARE: f32 = 0.05;

struct Obstacle {
    along: f32,
    bulge: f32,
    height: Sp,
}

#[derive(Clone, Copy)]
struct Shape {
    start: Sp,
    end: Sp,
    arch: Sp,
}

impl Shape {
    /// How far it passes under an obstacle.
    fn lack(&self, obstacle: &Obstacle) -> Sp {
        obstacle.height - self.start - (self.end - self.start) * obstacle.along - self.arch * obstacle.bulge
    }
}

fn height_for(length: Sp, (start, share, most): (Sp, f32, Sp)) -> Sp {
    (start + share * length).min(most)
}

struct Search {
    /// With both ends at their notes, and the usual arch.
    ideal: Shape,
    length: Sp,
    obstacles: Vec<Obstacle>,
}

impl Search {
    /// The lowest arch between two ends that clears what it can, and what that costs.
    fn try_ends(&self, start: Sp, end: Sp) -> (f32, Shape) {
        let ideal = self.ideal;
        let straight = Shape { start, end, arch: Sp::ZERO };
        let needed =
            self.obstacles.iter().map(|obstacle| straight.lack(obstacle) / obstacle.bulge).fold(ideal.arch, Sp::max);
        let shape = Shape { arch: needed.min(height_for(self.length, slur::MOST_HEIGHT)), ..straight };
        let lack = self.obstacles.iter().map(|obstacle| shape.lack(obstacle)).fold(Sp::ZERO, Sp::max);
        let rise = end - start;
        let too_steep = (rise.abs() - slur::STEEPEST.0 * self.length - slur::STEEPEST.1).max(Sp::ZERO);
        let is_against_notes = rise.0 * (ideal.end - ideal.start).0 <= 0.0;
        let cost = cost::LIFT * (start - ideal.start + end - ideal.end).0
            + cost::ARCH * (shape.arch - ideal.arch).0.powi(2)
            + cost::TOO_STEEP * too_steep.0
            + cost::AGAINST_NOTES * f32::from(is_against_notes) * rise.abs().0
            + cost::COLLISION * lack.0;
        (cost, shape)
    }

    fn best(&self) -> Shape {
        let mut best = (f32::MAX, self.ideal);
        for left in slur::LIFTS {
            for right in slur::LIFTS {
                if cost::LIFT * (left + right).0 >= best.0 {
                    break;
                }
                let candidate = self.try_ends(self.ideal.start + left, self.ideal.end + right);
                best = if candidate.0 < best.0 { candidate } else { best };
            }
        }
        // What even the highest ends cannot clear lifts them further, the nearer one more.
        let mut shape = best.1;
        for obstacle @ &Obstacle { along, .. } in &self.obstacles {
            let lift = shape.lack(obstacle).max(Sp::ZERO) / (along * along + (1.0 - along) * (1.0 - along));
            shape.start += lift * (1.0 - along);
            shape.end += lift * along;
        }
        shape
    }
}

/// Deepens an arch whose crest would run along a staff line. One so steep that it crests at an end only crosses lines.
fn off_the_lines(mut shape: Shape) -> Shape {
    const CRESTS: [f32; 7] = [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8];
    let height = |along: f32| shape.start + (shape.end - shape.start) * along + shape.arch * bulge(along);
    let along = CRESTS.into_iter().max_by(|a, b| height(*a).total_cmp(&height(*b))).unwrap_or(0.5);
    let crest = height(along) + CURVE_MIDDLE.half();
    if height(along) > shape.start.max(shape.end) && off_line(crest).is_some_and(|off| off < curve::NEAR_LINE) {
        shape.arch += (crest.round() + curve::PAST_LINE - crest) / bulge(along);
    }
    shape
}

/// The `y` of each spot is a height.
pub fn over(from: Spot, to: Spot, obstacles: &[Spot], side: Direction) -> Arch {
    let length = (to.x - from.x).max(curve::SHORTEST);
    let obstacle = |at: &Spot| {
        let along = ((at.x - from.x) / length).clamp(END_SHARE, 1.0 - END_SHARE);
        Obstacle { along, bulge: bulge(along), height: at.y }
    };
    let is_within = |at: &&Spot| from.x <= at.x && at.x <= to.x;
    let ideal = Shape { start: from.y, end: to.y, arch: height_for(length, slur::USUAL_HEIGHT) };
    let search = Search { ideal, length, obstacles: obstacles.iter().filter(is_within).map(obstacle).collect() };
    let shape = off_the_lines(search.best());
    Arch::new(spot(from.x, side * shape.start), spot(from.x + length, side * shape.end), side, shape.arch)
}
