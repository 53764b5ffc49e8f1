//! The staff's lines, and the clefs, signatures and bar lines on them.

use std::ops::Range;

use crate::fonts::smufl::{STAFF_LINE, symbol};
use crate::layout::staff::across::Justified;
use crate::layout::staff::bar_lines::Stroke;
use crate::layout::staff::distances::{joint, staff};
use crate::layout::staff::figure::{Figure, Glyph, Line, level};
use crate::layout::staff::joints::{JointLayout, Sign};
use crate::layout::staff::music::{Element, Music, State};
use crate::layout::staff::plan::{StaffLines, StaffPlan};
use crate::layout::staff::skyline::Reach;
use crate::layout::staff::tab;
use crate::song::decoration::Sign::StaffBreak;
use crate::theory::duration::Duration;
use crate::units::Sp;

pub const REPEAT_DOT: char = '\u{e044}';

/// A joint as it stands in the line.
pub struct PlacedJoint {
    pub slot: usize,
    pub left: Sp,
    /// The middle of its bar line.
    pub bar: Sp,
    pub right: Sp,
}

/// One line of a bar, which waits until it is known where the next staff lies.
#[derive(Clone, Copy)]
pub struct BarLine {
    pub staff: usize,
    x: Sp,
    stroke: Stroke,
}

impl BarLine {
    pub fn add_to(self, figures: &mut Vec<Figure>, staves: &[StaffPlan], runs_on: bool) {
        let row = staves.partition_point(|plan| plan.staff < self.staff);
        let own = &staves[row];
        let top = own.top();
        let bottom = staves.get(row + 1).filter(|_| runs_on).map_or(own.bottom(), StaffPlan::top);
        let line = |from: Sp, to: Sp| Figure::Line(Line::upright(self.x, from, to, self.stroke.width()));
        if self.stroke != Stroke::Dashed {
            return figures.push(line(top - STAFF_LINE.half(), bottom + STAFF_LINE.half()));
        }
        for space in 0..(bottom - top).round().0 as usize {
            let middle = top + Sp(space as f32) + staff::HALF_SPACE;
            figures.push(line(middle - joint::DASH.half(), middle + joint::DASH.half()));
        }
    }
}

/// Starts the plan afresh, with nothing but its lines, which leave out the `gaps`.
fn rule_staff(state: State, gaps: &[Range<Sp>], justified: &Justified, plan: &mut StaffPlan) {
    let count = if state.strings.is_some() { 0 } else { state.clef.staff_lines };
    plan.lines = StaffLines::new(count);
    plan.end = justified.end;
    let reach = match count {
        0 => Reach { top: -staff::HALF_HEIGHT, bottom: staff::HALF_HEIGHT },
        _ => Reach {
            top: level(plan.lines.highest).min(-staff::LEAST_HALF_HEIGHT),
            bottom: level(plan.lines.lowest).max(staff::LEAST_HALF_HEIGHT),
        },
    };
    plan.sky.reset(plan.limit, state.strings.map_or(reach, |open| tab::reach(open.len())));
    plan.figures.clear();
    for line in 0..i16::from(count) {
        let y = level(plan.lines.lowest + 2 * line);
        let starts = [justified.indent].into_iter().chain(gaps.iter().map(|gap| gap.end));
        let ends = gaps.iter().map(|gap| gap.start).chain([justified.end]);
        plan.figures.extend(starts.zip(ends).map(|(from, to)| Figure::Line(Line::level(from, to, y, STAFF_LINE))));
    }
}

/// `left` is in the system's spaces.
fn add_sign(sign: Sign, left: Sp, staff: usize, plan: &mut StaffPlan, bar_lines: &mut Vec<BarLine>) {
    match sign {
        Sign::Symbols(row) => {
            for mut glyph in row.glyphs {
                glyph.at.x += left / plan.scale;
                plan.add_glyph(glyph);
            }
        }
        Sign::Bar(strokes) => {
            for (stroke, offset) in strokes.placed() {
                if stroke != Stroke::Dots {
                    bar_lines.push(BarLine { staff, x: left + offset + stroke.width().half(), stroke });
                    continue;
                }
                for y in [-staff::HALF_SPACE, staff::HALF_SPACE] {
                    plan.add_glyph(Glyph::new(symbol(REPEAT_DOT), (left + offset) / plan.scale, y, 1.0));
                }
            }
        }
    }
}

/// The line's two ends count as joints too.
pub fn place(
    music: &Music,
    justified: &Justified,
    staff: usize,
    plan: &mut StaffPlan,
    bar_lines: &mut Vec<BarLine>,
) -> Vec<PlacedJoint> {
    let line = &justified.line;
    let gap = |slot: usize| {
        let breaks = |element: &&Element| {
            element.staff == staff && element.marks().is_some_and(|marks| marks.signs().any(|sign| sign == StaffBreak))
        };
        music.elements_at(slot).find(breaks).map(|spacer| justified.x(slot)..justified.x(slot) + spacer.right)
    };
    let gaps: Vec<Range<Sp>> =
        line.clone().filter(|&slot| music.slots[slot].time == music.slots[slot + 1].time).filter_map(gap).collect();
    let state = music.states_after(line.start)[staff];
    rule_staff(state, &gaps, justified, plan);
    let mut joints = Vec::new();
    for slot in
        (line.start..=line.end).filter(|&slot| slot == line.start || slot == line.end || music.joint(slot).is_some())
    {
        let layout = JointLayout::new(music, slot, justified.form(slot));
        let left = if slot == line.start { justified.indent } else { justified.x(slot) };
        // Tablature draws its bar lines with its strings.
        for (sign, offset) in
            layout.signs(staff).filter(|(sign, _)| state.strings.is_none() || !matches!(sign, Sign::Bar(_)))
        {
            add_sign(sign, left * plan.scale + offset, staff, plan, bar_lines);
        }
        joints.push(PlacedJoint {
            slot,
            left,
            bar: left + layout.bar_x() / plan.scale,
            right: left + layout.width / plan.scale,
        });
    }
    plan.start = joints[0].right;
    joints
}

/// From the joint before `slot` to the first at or after the time `until`, or else to the `end` of the line.
pub fn room_between(joints: &[PlacedJoint], music: &Music, slot: usize, until: Duration, end: Sp) -> Range<Sp> {
    let after = joints.partition_point(|joint| joint.slot <= slot);
    let closing = joints[after..].iter().find(|joint| music.slots[joint.slot].time >= until);
    joints[after - 1].right..closing.map_or(end, |joint| joint.left)
}
