//! One system: its notes along the line, and its staves one under another.

use super::joints::BarLine;
use super::staff::{Carried, StaffPlacer};
use crate::layout::staff::across::{Justified, Line};
use crate::layout::staff::distances::staff;
use crate::layout::staff::lettering::Letterer;
use crate::layout::staff::margin;
use crate::layout::staff::music::Music;
use crate::layout::staff::plan::{StaffPlan, SystemPlan};
use crate::units::{Pt, Sp};

/// A tune's composer may stand over the first system to the right of this share of its width.
const LEFT_SHARE: f32 = 0.4;

pub struct Placer<'p> {
    letterer: &'p Letterer<'p>,
    width: Pt,
    /// The size of a staff space.
    space: Pt,
    carried: Carried,
    above: Option<Justified>,
    /// Used again for each system, for the sake of its memory.
    plan: SystemPlan,
}

impl<'p> Placer<'p> {
    pub fn new(music: &Music, letterer: &'p Letterer, width: Pt, space: Pt) -> Placer<'p> {
        let staves = music.score.staves.iter().map(|_| StaffPlan::default()).collect();
        let plan = SystemPlan { staves, ..SystemPlan::default() };
        Placer { letterer, width, space, carried: Carried::new(music), above: None, plan }
    }

    pub fn system(&mut self, music: &mut Music, line: &Line) -> &SystemPlan {
        let width = Sp::of_points(self.width, self.space);
        let justified = Justified::new(music, line.clone(), width, self.above.as_ref());
        self.carried.advance(music, &justified);
        // What cannot be broken and does not fit is made smaller.
        let limit = width.max(justified.end);
        self.plan.space = self.space.min(self.width / justified.end.0);

        let mut bar_lines: Vec<BarLine> = Vec::new();
        for (staff, plan) in self.plan.staves.iter_mut().enumerate() {
            plan.limit = limit;
            let placer = StaffPlacer::new(music, &justified, &mut self.carried, self.letterer, staff, plan);
            placer.place(&mut bar_lines);
        }
        self.space_staves(music, limit);

        let SystemPlan { staves, joining, .. } = &mut self.plan;
        joining.clear();
        for bar_line in bar_lines {
            bar_line.add_to(joining, staves, music.score.staves[bar_line.staff].joined);
        }
        joining.extend(margin::figures(
            music.score,
            staves,
            justified.indent,
            music.starts_tune(line.start),
            self.letterer,
        ));
        let first_note = self.carried.elements.iter().find(|elements| !elements.is_empty());
        self.plan.place = first_note.map(|elements| music.elements[elements.start].event.place).unwrap_or_default();
        self.above = Some(justified);
        &self.plan
    }

    /// Each staff goes at its usual distance under the last, or lower if their ink would come too near.
    fn space_staves(&mut self, music: &Music, width: Sp) {
        let plan = &mut self.plan;
        let tips = margin::tips(music.score);
        let first = &mut plan.staves[0];
        let top = first.sky.top(Sp::ZERO, width).min(first.sky.staff.top - tips);
        let top_on_right = first.sky.top(LEFT_SHARE * width, width).min(first.sky.staff.top - staff::HEADROOM);
        first.y = -top;
        plan.free_on_right = (top_on_right - top).max(Sp::ZERO);

        let gap = self.letterer.length(music.style.staff.inner_gap);
        let clearance = self.letterer.length(music.style.staff.clearance);
        for index in 1..plan.staves.len() {
            let upper = &plan.staves[index - 1];
            let lower = &plan.staves[index];
            let usual = upper.sky.staff.bottom - lower.sky.staff.top + gap;
            plan.staves[index].y = upper.y + usual.max(upper.sky.distance_to(&lower.sky) + clearance);
        }
        let bottom = |staff: &StaffPlan| staff.y + staff.sky.bottom(Sp::ZERO, width).max(staff.sky.staff.bottom + tips);
        plan.height = plan.staves.iter().map(bottom).fold(Sp::ZERO, Sp::max);
    }
}
