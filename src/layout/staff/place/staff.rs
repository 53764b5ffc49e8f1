//! One staff of one system, from the inside out: each pass keeps clear of what those before it have placed.

use std::ops::Range;

use smallvec::SmallVec;

use super::beams::Slope;
use super::endings::{self, Ending};
use super::joints::{self, BarLine, PlacedJoint};
use super::lyrics::{self, Verse};
use super::spans::{Span, Spans, What};
use super::tablature::{self, Strings};
use super::ties::Tied;
use super::{
    annotations, articulations, chords, crossing, dynamics, fingerings, graces, headings, ink, lines, marked, notes,
    ornaments, rests, slurs, stems, struck, tuplets,
};
use crate::frame::Content;
use crate::layout::staff::across::Justified;
use crate::layout::staff::figure::Figure;
use crate::layout::staff::lettering::Letterer;
use crate::layout::staff::music::{Element, Music};
use crate::layout::staff::plan::StaffPlan;
use crate::song::decoration::Spanner;
use crate::song::score::Direction;
use crate::style::Side;
use crate::theory::tab::Tab;

/// What is carried from one system to the next.
pub struct Carried {
    /// For each voice, its elements in the system at hand.
    pub elements: Vec<Range<usize>>,
    spans: Vec<Spans>,
    verses: Vec<Vec<Verse>>,
    endings: Vec<Ending>,
}

impl Carried {
    pub fn new(music: &Music) -> Carried {
        Carried {
            elements: music.voices.iter().map(|voice| voice.start..voice.start).collect(),
            spans: (0..music.voices.len()).map(|voice| Spans::find(music, voice)).collect(),
            verses: music.score.voices.iter().map(lyrics::opening_verses).collect(),
            endings: endings::find(music),
        }
    }

    pub fn spans(&self, voice: usize) -> &[Span] {
        &self.spans[voice].active
    }

    /// Goes on to the elements of the next line, and moves them to their slots.
    pub fn advance(&mut self, music: &mut Music, justified: &Justified) {
        for (voice, range) in self.elements.iter_mut().enumerate() {
            let rest = &mut music.elements[range.end..music.voices[voice].end];
            *range = range.end..range.end + rest.partition_point(|element| element.slot < justified.line.end);
            for element in &mut rest[..range.len()] {
                let x = justified.x(element.slot) / music.scales[element.staff];
                for stack in element.grace.iter_mut().chain([&mut element.stack]) {
                    stack.x += x;
                }
            }
            self.spans[voice].advance(range);
        }
    }
}

/// Elements of one voice that follow each other on this staff. A floating voice comes and goes, and so has several.
struct Run {
    voice: usize,
    elements: Range<usize>,
}

pub struct StaffPlacer<'p, 'a> {
    music: &'p mut Music<'a>,
    justified: &'p Justified,
    carried: &'p mut Carried,
    letterer: &'p Letterer<'p>,
    staff: usize,
    plan: &'p mut StaffPlan,
    runs: SmallVec<[Run; 4]>,
}

impl<'p, 'a> StaffPlacer<'p, 'a> {
    pub fn new(
        music: &'p mut Music<'a>,
        justified: &'p Justified,
        carried: &'p mut Carried,
        letterer: &'p Letterer<'p>,
        staff: usize,
        plan: &'p mut StaffPlan,
    ) -> StaffPlacer<'p, 'a> {
        let mut runs = SmallVec::new();
        for (voice, range) in carried.elements.iter().enumerate() {
            let mut start = range.start;
            for run in music.elements[range.clone()].chunk_by(|a, b| a.staff == b.staff) {
                runs.extend((run[0].staff == staff).then_some(Run { voice, elements: start..start + run.len() }));
                start += run.len();
            }
        }
        StaffPlacer { music, justified, carried, letterer, staff, plan, runs }
    }

    pub fn place(mut self, is_top: bool, bar_lines: &mut Vec<BarLine>) {
        let joints = joints::place(self.music, self.justified, self.staff, self.plan, bar_lines);
        let spans = self.spans();
        let is_tablature = self.music.opening[self.staff].strings.is_some();
        self.place_notes(&joints);
        if is_tablature {
            self.place_tab(&joints, true);
        }
        self.place_curves(&joints, &spans);
        self.place_outside(&joints, &spans, is_top);
        if !is_tablature {
            self.place_tab(&joints, false);
        }
    }

    fn place_tab(&mut self, joints: &[PlacedJoint], is_alone: bool) {
        let Some(tab) = self.music.score.staves[self.staff].tab else { return };
        let struck = struck::find(self.runs.iter().flat_map(|run| &self.music.elements[run.elements.clone()]));
        match tab {
            Tab::Frets(tuning) => Strings::new(tuning, is_alone, self.letterer, self.plan).place(
                &struck,
                self.music,
                self.justified,
                joints,
            ),
            _ => fingerings::place(&struck, tab, self.letterer, self.plan),
        }
    }

    fn spans(&self) -> Vec<Span> {
        let elements = &self.music.elements;
        let mut spans = Vec::new();
        for run in &self.runs {
            for span in
                self.carried.spans(run.voice).iter().filter_map(|span| span.within(&self.carried.elements[run.voice]))
            {
                let is_cut = self.music.scales.len() > 1 && crossing::crosses(&span, elements);
                match span.what {
                    What::Slur(_) if is_cut => {}
                    // Anything else that crosses staves stays with the staff of its first note.
                    _ if is_cut && run.elements.contains(&span.first) => spans.push(span),
                    _ if is_cut => {}
                    _ => spans.extend(span.within(&run.elements)),
                }
            }
        }
        spans
    }

    /// Heads, rests, stems and beams, and the signs that touch them.
    fn place_notes(&mut self, joints: &[PlacedJoint]) {
        let slope = if self.music.style.staff.flat_beams { Slope::Flat } else { Slope::WithNotes };
        let keeps_groups = self.letterer.keeps_groups();
        let strings = self.music.opening[self.staff].strings;
        for Run { elements: run, .. } in &self.runs {
            for index in run.clone() {
                let Element { slot, event, .. } = self.music.elements[index];
                if !self.music.elements[index].grace.is_empty() && strings.is_none() {
                    let pipes = self.music.states_after(slot)[self.staff].key.pipes;
                    graces::place(
                        &mut self.music.elements[index],
                        self.music.style.staff.grace_slurs,
                        pipes,
                        self.plan,
                    );
                }
                if event.note().is_none() {
                    let bar = joints::room_between(joints, self.music, slot, event.end(), self.plan.end);
                    rests::place(&mut self.music.elements[index], bar, self.plan.lines);
                }
            }
            for group in self.music.elements[run.clone()].chunk_by_mut(|_, next| next.joins_beam) {
                if let Some(open) = strings {
                    tablature::add_rhythm(group, open.len(), self.plan);
                    for element in group {
                        articulations::place(element, self.plan);
                    }
                    continue;
                }
                let beams = stems::place(group, slope, self.plan.lines);
                for element in group.iter().filter(|element| !element.hidden) {
                    self.plan.figures.extend(keeps_groups.then_some(Figure::Open(Content::Note, element.event.place)));
                    match element.is_note() {
                        true if element.beam_crosses => {
                            notes::add_heads(&element.stack, self.plan);
                            self.plan.sky.add(ink::stem(&element.stack).next().unwrap_or_default());
                        }
                        true => notes::add(&element.stack, self.plan),
                        false => rests::add(element, self.plan),
                    }
                    self.plan.figures.extend(keeps_groups.then_some(Figure::Close));
                }
                for beam in beams {
                    self.plan.add(Figure::Beam(beam));
                }
                for element in group {
                    articulations::place(element, self.plan);
                }
            }
        }
    }

    /// Each slur goes round the ties and the shorter slurs.
    fn place_curves(&mut self, joints: &[PlacedJoint], spans: &[Span]) {
        let line = self.plan.start..joints[joints.len() - 1].left;
        let bar_of = |music: &Music, element: &Element| {
            joints::room_between(joints, music, element.slot, element.event.end(), line.end)
        };
        let mut curves = Vec::new();
        for Run { voice, elements } in &self.runs {
            let music = &*self.music;
            let bar_of = &|element: &Element| bar_of(music, element);
            let line = self.justified.line.clone();
            Tied { music, line, voice: music.voices[*voice].clone(), run: elements.clone(), bar_of }
                .add_to(&mut curves);
        }
        for tie in &curves {
            self.plan.add(Figure::Tie(*tie));
        }
        for span in spans {
            let What::Slur(slur) = span.what else { continue };
            let bar_at = |index: usize| bar_of(self.music, &self.music.elements[index]);
            let start = if span.from_bar { bar_at(span.first).start } else { line.start };
            let end = if span.to_bar { bar_at(span.last).end } else { line.end };
            let arch = slurs::place(&mut self.music.elements[span.first..=span.last], span, slur, start..end, &curves);
            curves.push(arch);
            self.plan.add(Figure::Slur(arch));
        }
    }

    /// All that is stacked on the skyline.
    fn place_outside(&mut self, joints: &[PlacedJoint], spans: &[Span], is_top: bool) {
        let StaffPlacer { justified, ref mut carried, letterer, staff, ref mut plan, ref runs, .. } = *self;
        let music = &*self.music;
        let style = &music.style.staff;
        let elements = || runs.iter().flat_map(|run| &music.elements[run.elements.clone()]);
        let is_sung = music.has_lyrics && elements().any(|element| !element.event.syllables().is_empty());
        let has_words_below = is_sung && !style.lyrics_above;
        let marked = marked::find(music, elements(), justified, staff, joints);

        for span in spans {
            let members = &music.elements[span.first..=span.last];
            match span.what {
                What::Sign(Spanner::Glissando) => lines::place_glissando(members, span, plan),
                What::Tuplet(tuplet) => tuplets::place(members, span, tuplet, has_words_below, plan),
                What::Sign(Spanner::Trill) => ornaments::place_trill(members, span, plan),
                _ => {}
            }
        }
        ornaments::place(&marked, style.ornaments, plan);
        for span in spans {
            if let What::Sign(Spanner::Octave(octaves)) = span.what {
                lines::place_octave(&music.elements[span.first..=span.last], span, octaves, plan);
            }
        }
        // A keyboard's dynamics stand between its staves.
        let is_left_hand =
            music.score.groups.iter().any(|group| group.brace && group.first < staff && group.last == staff);
        let goes_above = has_words_below || is_left_hand;
        let side = Direction::up_if(style.dynamics == Side::Above || style.dynamics == Side::Auto && goes_above);
        dynamics::place(&marked, spans, &music.elements, side, plan);
        annotations::place(&marked, letterer, plan);
        lines::place_pedals(&marked, plan);
        for run in runs.iter().filter(|_| is_sung) {
            let sung = &music.elements[run.elements.clone()];
            lyrics::place(music, sung, &mut carried.verses[run.voice], letterer, plan);
        }
        chords::place(&marked, letterer, plan);
        if is_top {
            headings::place_bar_numbers(music, justified, joints, letterer, plan);
            endings::place(&carried.endings, &justified.line, joints, letterer, plan);
        }
        annotations::place_directions(&marked, letterer, plan);
        if is_top {
            headings::place(music, justified, letterer, plan);
        }
    }
}
