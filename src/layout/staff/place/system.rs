//! One system: its notes along the line, and its staves one under another.

use smallvec::SmallVec;

use super::crossing;
use super::joints::BarLine;
use super::staff::{Carried, StaffPlacer};
use crate::layout::staff::across::{Justified, Line, short_width};
use crate::layout::staff::distances::staff;
use crate::layout::staff::lettering::Letterer;
use crate::layout::staff::margin;
use crate::layout::staff::music::{Element, Music};
use crate::layout::staff::plan::{StaffPlan, SystemPlan};
use crate::units::{Pt, Sp};

/// A tune's composer may stand over the first system to the right of this share of its width.
const LEFT_SHARE: f32 = 0.4;

pub struct Placer<'p> {
    letterer: &'p Letterer<'p>,
    width: Pt,
    /// The size of a staff space.
    space: Pt,
    /// A line with less music than this is not stretched.
    short: Sp,
    carried: Carried,
    above: Option<Justified>,
    /// Used again for each system, for the sake of its memory.
    plan: SystemPlan,
}

impl<'p> Placer<'p> {
    pub fn new(music: &Music, lines: &[Line], letterer: &'p Letterer, width: Pt, space: Pt) -> Placer<'p> {
        let short = short_width(music, lines);
        Placer { letterer, width, space, short, carried: Carried::new(music), above: None, plan: SystemPlan::default() }
    }

    pub fn system(&mut self, music: &mut Music, line: &Line) -> &SystemPlan {
        let width = Sp::of_points(self.width, self.space);
        let justified = Justified::new(music, line.clone(), width, self.short, self.above.as_ref());
        self.carried.advance(music, &justified);
        // What cannot be broken and does not fit is made smaller.
        let limit = width.max(justified.end);
        self.plan.space = self.space.min(self.width / justified.end.0);

        let shown = self.shown_staves(music);
        self.plan.staves.resize_with(shown.len(), StaffPlan::default);
        let mut bar_lines: Vec<BarLine> = Vec::new();
        for (plan, &staff) in self.plan.staves.iter_mut().zip(&shown) {
            plan.staff = staff;
            plan.scale = music.scales[staff];
            plan.limit = limit / plan.scale;
            let justified = justified.on_staff(plan.scale);
            StaffPlacer::new(music, &justified, &mut self.carried, self.letterer, staff, plan)
                .place(staff == shown[0], &mut bar_lines);
        }
        self.space_staves(music);

        let SystemPlan { staves, joining, .. } = &mut self.plan;
        joining.clear();
        for bar_line in bar_lines {
            bar_line.add_to(joining, staves, music.score.staves[bar_line.staff].joined);
        }
        for (voice, elements) in self.carried.elements.iter().enumerate().filter(|_| staves.len() > 1) {
            crossing::add_beams(&music.elements[elements.clone()], staves, joining);
            crossing::add_slurs(&music.elements, self.carried.spans(voice), elements, staves, joining);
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

    /// A staff that only rests may be left out, but not all of them.
    fn shown_staves(&self, music: &Music) -> SmallVec<[usize; 4]> {
        let all = 0..music.score.staves.len();
        let has_content =
            |element: &Element| element.is_note() || element.marks().is_some_and(|marks| !marks.texts.is_empty());
        let plays = |staff: &usize| {
            let mut elements = self.carried.elements.iter().flat_map(|voice| &music.elements[voice.clone()]);
            music.style.staff.resting_staves || elements.any(|element| element.staff == *staff && has_content(element))
        };
        Some(all.clone().filter(plays).collect::<SmallVec<_>>())
            .filter(|shown| !shown.is_empty())
            .unwrap_or_else(|| all.collect())
    }

    /// Each staff goes at its usual distance under the last, or lower if their ink would come too near.
    fn space_staves(&mut self, music: &Music) {
        let plan = &mut self.plan;
        let tips = margin::tips(music.score);
        let first = &mut plan.staves[0];
        let top = first.sky.top(Sp::ZERO, first.limit).min(first.sky.staff.top - tips / first.scale);
        let top_on_right =
            first.sky.top(LEFT_SHARE * first.limit, first.limit).min(first.sky.staff.top - staff::HEADROOM);
        first.y = -top * first.scale;
        plan.free_on_right = (top_on_right - top).max(Sp::ZERO) * first.scale;

        let gap = self.letterer.length(music.style.staff.inner_gap);
        let clearance = self.letterer.length(music.style.staff.clearance);
        for index in 1..plan.staves.len() {
            let upper = &plan.staves[index - 1];
            let lower = &plan.staves[index];
            let usual = upper.bottom() + gap - lower.sky.staff.top * lower.scale;
            let clear =
                upper.y + upper.sky.distance_to(&lower.sky, lower.scale / upper.scale) * upper.scale + clearance;
            plan.staves[index].y = usual.max(clear);
        }
        let bottom = |staff: &StaffPlan| {
            (staff.y + staff.sky.bottom(Sp::ZERO, staff.limit) * staff.scale).max(staff.bottom() + tips)
        };
        plan.height = plan.staves.iter().map(bottom).fold(Sp::ZERO, Sp::max);
    }
}
