//! The brackets of first, second and later endings.

use super::joints::PlacedJoint;
use crate::layout::staff::across::Line;
use crate::layout::staff::distances::ending;
use crate::layout::staff::figure::Figure;
use crate::layout::staff::lettering::{Letterer, Lettering};
use crate::layout::staff::music::Music;
use crate::layout::staff::plan::StaffPlan;
use crate::layout::text::CAP_HEIGHT;
use crate::song::Text;
use crate::song::decoration::Sign;
use crate::song::score::{Bar, BarStyle};
use crate::style::Role;
use crate::units::{Sp, spot};

/// In bars: the longest that an ending can be, that a last one is taken to be, and that an open one is drawn.
const LONGEST: usize = 32;
const USUAL_LAST: usize = 3;
const LONGEST_OPEN: usize = 2;
/// A label takes no more than this share of the line.
const WIDEST_LABEL: f32 = 1.0 / 3.0;

pub struct Ending {
    /// Slots of joints.
    first: usize,
    last: usize,
    label: Box<Text>,
    closed: bool,
}

/// The bar line at a slot: that of the staff which starts an ending there, if one does.
fn bar_at<'m>(music: &'m Music, slot: usize) -> Option<&'m Bar> {
    let joint = music.joint(slot)?;
    joint.staves.iter().filter_map(|staff| staff.bar.as_ref()).find(|bar| bar.ending.is_some()).or(joint.bar())
}

fn starts_later_ending(bar: &Bar) -> bool {
    bar.ending.as_ref().is_some_and(|label| !label.plain.starts_with('1'))
}

/// How many bars an ending has, and whether it is closed. `before` is the length of the one that it follows.
///
/// A bracket runs to its repeat sign. A last ending has none, so it runs to a double bar nearby, or else is left open.
fn extent(music: &Music, after: &[(usize, &Bar)], before: Option<usize>) -> (usize, bool) {
    let is_told_to_stop = |slot: usize| {
        let marks = music.joint(slot).into_iter().flat_map(|joint| &joint.staves).flat_map(|staff| &staff.marks);
        marks.flat_map(|(marks, _)| marks.signs()).any(|sign| sign == Sign::EndsBracket)
    };
    let told = after.iter().take(LONGEST).position(|(slot, bar)| is_told_to_stop(*slot) || bar.ending.is_some());
    if let Some(stop) = told.filter(|&stop| is_told_to_stop(after[stop].0)) {
        return (stop + 1, true);
    }
    let stop = after.iter().take(LONGEST).position(|(_, bar)| bar.is_strong() || bar.ending.is_some());
    let is_its_end = |&stop: &usize| {
        before.is_none_or(|before| stop <= before.max(USUAL_LAST)) || starts_later_ending(after[stop].1)
    };
    let Some(stop) = stop.filter(is_its_end) else {
        return (before.unwrap_or(LONGEST_OPEN).min(LONGEST_OPEN).min(after.len()), false);
    };
    let bar = after[stop].1;
    (
        stop + 1,
        bar.ends_repeat > 0 || starts_later_ending(bar) || bar.style > BarStyle::Single && bar.starts_repeat == 0,
    )
}

pub fn find(music: &Music) -> Vec<Ending> {
    let bars: Vec<(usize, &Bar)> =
        (0..music.slots.len()).filter_map(|slot| Some((slot, bar_at(music, slot)?))).collect();
    let mut endings: Vec<Ending> = Vec::new();
    let mut previous_length = 1;
    for (index, &(first, bar)) in bars.iter().enumerate() {
        let Some(label) = bar.ending.clone().filter(|_| !music.is_last(first)) else { continue };
        let follows_one = endings.last().is_some_and(|last| last.last == first);
        let (length, closed) = extent(music, &bars[index + 1..], follows_one.then_some(previous_length));
        let last = if length == 0 { music.slots.len() - 1 } else { bars[index + length].0 };
        previous_length = length.max(1);
        endings.push(Ending { first, last, label, closed });
    }
    endings
}

/// The part of an ending that one system has.
struct Bracket {
    left: Sp,
    right: Sp,
    /// `None` where it began on an earlier system.
    label: Option<Lettering>,
    closed: bool,
}

fn bracket(ending: &Ending, line: &Line, joints: &[PlacedJoint], letterer: &Letterer, plan: &StaffPlan) -> Bracket {
    let (narrow, past) = ending::PAST_LAST_BAR;
    let bar_x = |slot: usize| {
        let joint = joints.iter().find(|joint| joint.slot == slot)?;
        Some(if slot == line.end && joint.right - joint.bar < narrow { joint.right + past } else { joint.bar })
    };
    let start = bar_x(ending.first);
    let end = bar_x(ending.last);
    Bracket {
        left: start.map_or(plan.start - ending::LEAD, |x| x + ending::INSET),
        right: end.map_or(plan.end, |x| (x - ending::INSET).min(plan.end)),
        label: start.map(|_| letterer.shape(&ending.label, Role::Ending).within(plan.limit * WIDEST_LABEL)),
        closed: ending.closed && end.is_some(),
    }
}

/// All those of a system share one height.
pub fn place(all: &[Ending], line: &Line, joints: &[PlacedJoint], letterer: &Letterer, plan: &mut StaffPlan) {
    let touching = all[all.partition_point(|ending| ending.last <= line.start)..]
        .iter()
        .take_while(|ending| ending.first < line.end);
    let brackets: Vec<Bracket> = touching.map(|ending| bracket(ending, line, joints, letterer, plan)).collect();
    let hook = CAP_HEIGHT * letterer.size(Role::Ending) + ending::HOOK;
    let mut y = Sp::ZERO;
    for &Bracket { left, right, ref label, .. } in &brackets {
        y = y.min(plan.sky.top(left, right) - ending::UNDER_LINE);
        y = y.min(plan.sky.top(right - ending::INSET, right) - hook - ending::UNDER_HOOK);
        if let Some(label) = label {
            y = y.min(plan.sky.top(left, left + label.width() + ending::LABEL_ROOM) - hook - ending::UNDER_LABEL);
        }
    }
    for Bracket { left, right, label, closed } in brackets {
        let mut corners = Vec::new();
        corners.extend(label.is_some().then_some(spot(left, y + hook)));
        corners.extend([spot(left, y), spot(right, y)]);
        corners.extend(closed.then_some(spot(right, y + hook)));
        plan.add(Figure::Polyline(corners, ending::LINE));
        if let Some(label) = label {
            let label = label.within((right - left - ending::LABEL_MARGINS).max(Sp::ONE));
            plan.add(Figure::Text(label, spot(left + ending::TO_LABEL, y + hook - ending::UNDER_LABEL)));
        }
    }
}
