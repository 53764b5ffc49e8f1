//! Grace notes: their stems and beams, their slash, and the slur to their note.

use super::beams::Slope;
use super::{ink, notes, ornaments, stems};
use crate::fonts::smufl::symbol;
use crate::layout::staff::distances::{grace, sign};
use crate::layout::staff::figure::{Arch, Figure, Glyph, Line};
use crate::layout::staff::music::Element;
use crate::layout::staff::plan::StaffPlan;
use crate::layout::staff::stack::Stack;
use crate::song::decoration::Sign;
use crate::song::score::Direction;
use crate::units::{Sp, spot};

/// Longer runs are read without a slur.
const MOST_SLURRED: usize = 3;

fn slash(stack: &Stack) -> Line {
    let [from, to] = grace::SLASH.map(|(right, back)| spot(stack.stem_x() + right, stack.tip - stack.stem * back));
    Line { from, to, width: grace::SLASH_LINE }
}

/// `None` where an accidental is in its way.
fn slur(graces: &[Stack], main: &Stack) -> Option<Arch> {
    let first = &graces[0];
    let side = -first.stem;
    let from = spot(first.centre(), first.outer(side) + side * grace::SLUR_START);
    // In a chord it resolves to the nearest note.
    let last = graces[graces.len() - 1].outer(side);
    let heights = main.heads.iter().map(|head| head.y());
    let y = heights.min_by(|a, b| (*a - last).abs().total_cmp(&(*b - last).abs()))?;
    let meets_stem = side == Direction::Down && main.has_stem_on(side);
    let lies_beyond = side * (y - first.outer(side)) > Sp::ZERO;
    let (x, (short, off)) = match meets_stem || lies_beyond || y != main.outer(side) {
        true if main.heads.iter().any(|head| head.accidental.is_some()) => return None,
        true => (main.x, grace::SLUR_BESIDE),
        false => (main.centre(), grace::SLUR_UNDER),
    };
    let to = spot(x - short, y + side * off);
    let dip = |stack: &Stack| side * (stack.outer(side) - from.y.midpoint(to.y)) + grace::SLUR_CLEARANCE;
    let deepest = graces[1..].iter().map(dip).fold(Sp::ZERO, Sp::max);
    let height = grace::SLUR_HEIGHT + grace::SLUR_GROWTH * (to.x - from.x) + deepest;
    Some(Arch { weight: grace::SLUR_WEIGHT, ..Arch::new(from, to, side, height) })
}

/// A dot goes by the head, and any other sign over the staff.
fn add_sign(sign: Sign, stack: &Stack, plan: &mut StaffPlan) {
    let side = -stack.stem;
    match sign {
        Sign::Articulation(over, under) => {
            let y = stack.outer(side) + side * grace::TO_ARTICULATION;
            let y = if ink::off_line(y).is_some_and(|off| off < sign::NEAR_LINE) {
                y.round() + side * sign::NEAR_LINE
            } else {
                y
            };
            plan.add_glyph(Glyph::perched(
                symbol(side.choose(over, under)),
                spot(stack.centre(), y),
                side,
                grace::SIGN_SCALE,
            ));
        }
        Sign::Accent(over, _) | Sign::Ornament(over, _) => {
            plan.add_glyph(ornaments::stacked(over, stack.centre(), Direction::Up, grace::SIGN_SCALE, plan));
        }
        _ => {}
    }
}

/// Pipers' gracings have flat beams and no slur.
pub fn place(element: &mut Element, slurred: bool, pipes: bool, plan: &mut StaffPlan) {
    let Some(marks) = element.marks() else { return };
    let Some(written) = marks.grace.as_deref() else { return };
    for group in element.grace.chunk_by_mut(|a, b| a.beamed && b.beamed) {
        let slope = if pipes { Slope::Flat } else { Slope::WithNotes };
        let beams = stems::place_stacks(&mut group.iter_mut().collect::<Vec<_>>(), &[], slope, plan.lines);
        for stack in group {
            notes::add(stack, plan);
        }
        for beam in beams {
            plan.add(Figure::Beam(beam));
        }
    }
    for &(index, decoration) in &written.decorations {
        add_sign(decoration.sign, &element.grace[index], plan);
    }
    if written.slashed {
        plan.add(Figure::Line(slash(&element.grace[0])));
    }
    let has_own_slur = written.slur.is_some() || marks.slur_starts.iter().any(|(id, _)| marks.slur_ends.contains(id));
    let has_dots = written.decorations.iter().any(|(_, decoration)| matches!(decoration.sign, Sign::Articulation(..)));
    let wants_slur =
        element.is_note() && !has_dots && slurred && !has_own_slur && !pipes && element.grace.len() <= MOST_SLURRED;
    if let Some(slur) = wants_slur.then(|| slur(&element.grace, &element.stack)).flatten() {
        plan.add(Figure::Slur(slur));
    }
}
