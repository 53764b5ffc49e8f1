//! Where systems end: where the source says, and wherever else that leaves a line overfull.

use std::ops::Range;

use super::Sp;
use super::bars::{Form, Laid};
use super::music::Music;
use crate::song::score::Syllable;

/// A system runs from its first slot up to the slot that starts the next; a joint there shows on both.
pub type Line = Range<usize>;

/// The room that a line starting at `slot` needs before its first notes.
pub fn lead(music: &Music, slot: usize) -> Sp {
    let (signs, notes) = (Laid::new(music, slot, Form::Start), music.slots.get(music.first_notes(slot)));
    let (ink, text) = notes.map_or((0.0, 0.0), |notes| (notes.ink_left, notes.text_left));
    let after = if signs.ends_in_sign() { (ink + 1.0).max(1.9) } else { (ink + 0.6).max(1.2) };
    // Words may hang under the clef, but not into the column of verse numbers.
    let numbers =
        if music.has_lyrics { super::lyrics::NUMBER_INSET + super::lyrics::number_column(music) } else { 0.0 };
    music.indents[usize::from(slot > 0 || music.score.resumes)] + (signs.width + after).max(text + numbers)
}

/// What a line ending at `slot` needs after its last gap: the closing signs, and room for words that overhang.
pub fn tail(music: &Music, slot: usize) -> (Sp, Sp) {
    let last = &music.slots[slot.saturating_sub(1)];
    let signs = Laid::new(music, slot, Form::End).width;
    (signs, (last.text_right - signs - last.gap.at(0.0)).max(0.0))
}

/// Running totals of the gaps at their natural size and at their tightest.
struct Widths {
    natural: Vec<Sp>,
    tight: Vec<Sp>,
}

impl Widths {
    fn new(music: &Music, segment: &Line) -> Widths {
        let totals = |stretch: f32| {
            let sums = music.slots[segment.clone()].iter().scan(0.0f64, |sum, slot| {
                *sum += f64::from(slot.gap.at(stretch));
                Some(*sum as f32)
            });
            [0.0].into_iter().chain(sums).collect()
        };
        Widths { natural: totals(1.0), tight: totals(1.0 - music.style.staff.shrink) }
    }
}

/// The stretches between the source's own breaks.
fn segments(music: &Music) -> Vec<Line> {
    let last = music.slots.len() - 1;
    let breaks = (1..last).filter(|&slot| music.joint(slot).is_some_and(|joint| joint.breaks));
    let bounds: Vec<usize> = [0].into_iter().chain(breaks).chain([last]).collect();
    bounds.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

fn tightest(music: &Music, line: &Line) -> Sp {
    let gaps = music.slots[music.first_notes(line.start).min(line.end)..line.end]
        .iter()
        .map(|slot| slot.gap.at(1.0 - music.style.staff.shrink));
    let (signs, overhang) = tail(music, line.end);
    lead(music, line.start) + gaps.sum::<Sp>() + signs + overhang
}

/// A hymn whose lines are a little too long for their words is set smaller rather than broken anew. Returns the factor.
pub fn squeeze(music: &Music, width: Sp) -> f32 {
    let segments = if music.has_lyrics { segments(music) } else { Vec::new() };
    let factors = segments.iter().map(|line| 0.995 * width / tightest(music, line));
    let is_enough = |factor: &f32| segments.len() > 1 && *factor >= 1.0 - music.style.staff.squeeze;
    // If the whole tune is broken anew anyway, nothing is gained.
    if music.style.staff.reflow && !factors.clone().all(|factor| is_enough(&factor)) {
        1.0
    } else {
        factors.filter(is_enough).fold(1.0, f32::min)
    }
}

pub fn lines(music: &Music, width: Sp) -> Vec<Line> {
    let (mut lines, segments) = (Vec::new(), segments(music));
    if music.style.staff.reflow && segments.iter().any(|segment| tightest(music, segment) > width) {
        return divide(music, 0..music.slots.len() - 1, width);
    }
    for segment in segments {
        let is_whole_tune = segment.len() + 1 == music.slots.len();
        let crowded = || is_whole_tune && music.slots.iter().map(|slot| slot.gap.at(0.7)).sum::<Sp>() > width;
        if tightest(music, &segment) > width || crowded() && (music.style.staff.auto_breaks || music.has_lyrics) {
            lines.extend(divide(music, segment, width));
        } else {
            lines.push(segment);
        }
    }
    lines
}

/// What it costs to start a line at `slot`; `None` just after a joint, which is the place to break instead.
fn break_cost(music: &Music, slot: usize, has_bars: bool) -> Option<f32> {
    if let Some(joint) = music.joint(slot) {
        let at_bar = joint.bar().map_or(0.3, |bar| if bar.is_strong() && bar.ending.is_none() { -0.06 } else { 0.0 });
        let before = music.slots[slot - 1]
            .elements
            .iter()
            .flat_map(|&element| music.elements[element as usize].event.syllables());
        let splits_word = before.into_iter().any(|syllable| matches!(syllable, Syllable::Text { hyphen: true, .. }));
        return Some(if joint.breaks { -0.06 } else { at_bar + 0.04 * f32::from(splits_word) });
    }
    let elements = &music.slots[slot].elements;
    let splits_beam = elements.iter().any(|&element| music.elements[element as usize].joins_beam);
    let holds_over = elements.len() < music.score.staves.len();
    music
        .joint(slot - 1)
        .is_none()
        .then_some(if has_bars { 1.2 } else { 0.02 } + 3.0 * f32::from(splits_beam) + 0.2 * f32::from(holds_over))
}

/// Chooses all the breaks of a segment together, so that its lines come out evenly filled.
fn divide(music: &Music, segment: Line, width: Sp) -> Vec<Line> {
    let (widths, first, count) = (Widths::new(music, &segment), segment.start, segment.len());
    let has_bars = music.slots[segment.clone()].iter().filter(|slot| slot.joint.is_some()).count() * 40 > count;
    let costs: Vec<Option<f32>> = (0..=count)
        .map(|at| if at == 0 || at == count { Some(0.0) } else { break_cost(music, first + at, has_bars) })
        .collect();
    let tails: Vec<(Sp, Sp)> =
        (0..=count).map(|at| costs[at].map_or((0.0, 0.0), |_| tail(music, first + at))).collect();
    let ends_tune = segment.end + 1 == music.slots.len() && segment.start == 0 && !music.score.continues;
    // For each place, the least cost of getting there and the start of the line that does.
    let mut best = vec![(f64::MAX, 0); count + 1];
    best[0].0 = 0.0;
    for from in (0..count).filter(|&from| costs[from].is_some()) {
        let (room, notes, so_far) =
            (width - lead(music, first + from), music.first_notes(first + from) - first, best[from].0);
        // Even on a very wide page, more slots than this are no line that anyone reads.
        let ends = (notes + 1..=count).take(400).filter_map(|to| Some((to, costs[to]?)));
        for (index, (to, break_cost)) in ends.enumerate() {
            let (tight, (signs, overhang)) = (widths.tight[to] - widths.tight[notes], tails[to]);
            if tight > room && index > 0 {
                break;
            }
            let fill = (widths.natural[to] - widths.natural[notes] + signs) / room.max(1.0);
            let misfit = if fill > 1.0 {
                1.5 * (fill - 1.0)
            } else if to == count && ends_tune {
                0.6 * (1.0 - fill)
            } else {
                1.0 - fill
            };
            let overfull = if tight + signs + overhang > room { 100.0 } else { 0.0 };
            // Ink that nearly fills the line, as grace notes can, leaves no space to show the rhythm.
            let crowding =
                if music.has_lyrics { 0.0 } else { 12.0 * (tight / room.max(1.0) - 0.75).clamp(0.0, 0.25).powi(2) };
            let cost = so_far + f64::from(misfit.min(10.0).powi(2) + crowding + break_cost + overfull + 0.07);
            if cost < best[to].0 {
                best[to] = (cost, from);
            }
        }
    }
    let starts = std::iter::successors(Some(count), |&to| (to > 0).then(|| best[to].1));
    let mut bounds: Vec<usize> = starts.map(|at| first + at).collect();
    bounds.reverse();
    bounds.windows(2).map(|pair| pair[0]..pair[1]).collect()
}
