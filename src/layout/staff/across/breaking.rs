//! Where systems end: where the source says, and wherever else that leaves a line overfull.

use std::ops::Range;

use crate::layout::staff::distances::{lyric, spacing, tie};
use crate::layout::staff::joints::{Form, JointLayout};
use crate::layout::staff::music::Music;
use crate::song::score::Syllable;
use crate::units::Sp;

/// A system runs from its first slot up to the slot that starts the next; a joint there shows on both.
pub type Line = Range<usize>;

/// What speaks for and against a line. A line that is a tenth too empty costs 0.01.
mod cost {
    pub const LINE: f32 = 0.07;
    /// At the end of a section, or where the source breaks.
    pub const GOOD_PLACE: f32 = -0.06;
    pub const AT_SIGN_WITHOUT_BAR: f32 = 0.3;
    pub const WITHIN_WORD: f32 = 0.04;
    /// Between rests, or after a dotted note.
    pub const WITHIN_GROUP: f32 = 0.1;
    /// In a hymn that is broken anew, a system should end where a line of verse does, even within a bar.
    pub const WITHIN_PHRASE: f32 = 0.1;
    pub const WITHIN_BAR: f32 = 1.2;
    pub const IN_UNBARRED_MUSIC: f32 = 0.02;
    pub const WITHIN_BEAM: f32 = 3.0;
    pub const UNDER_HELD_NOTE: f32 = 0.2;
    pub const OVERFULL: f32 = 100.0;
    /// How much a tight line, and a loose last line, count beside a loose one.
    pub const TIGHT: f32 = 1.5;
    pub const LOOSE_LAST: f32 = 0.6;
    pub const WORST_FIT: f32 = 10.0;
    /// Ink that fills more than this share of a line, as grace notes can, leaves no space to show the rhythm.
    pub const CROWDED_FROM: f32 = 0.75;
    pub const CROWDED: f32 = 12.0;
}

/// The room that a line starting at `slot` needs before its first notes.
pub fn lead(music: &Music, slot: usize) -> Sp {
    let signs = JointLayout::new(music, slot, Form::Start);
    let notes = music.slots.get(music.first_notes(slot));
    let (ink, text) = notes.map_or(Default::default(), |notes| (notes.ink_left, notes.text_left));
    let arrives_tied = || {
        let mut heads = music.elements_at(music.first_notes(slot)).flat_map(|element| element.event.heads());
        heads.any(|head| head.tied_from_before)
    };
    let ink = if notes.is_some() && arrives_tied() { ink + tie::LEAD + tie::AFTER_SIGNATURE } else { ink };
    let (to_ink, to_head) =
        if signs.ends_in_signature() { spacing::LEAD_AFTER_SIGNATURE } else { spacing::LEAD_AFTER_BAR };
    // Words may hang under the clef, but not into the column of verse numbers.
    let numbers = if music.has_lyrics { lyric::NUMBER_INSET + music.number_column() } else { Sp::ZERO };
    music.indent(slot) + (signs.width + (ink + to_ink).max(to_head)).max(text + numbers)
}

/// What a line needs after its last gap.
#[derive(Clone, Copy, Default)]
pub struct Tail {
    pub signs: Sp,
    /// For words that reach past the signs.
    pub overhang: Sp,
}

pub fn tail(music: &Music, slot: usize) -> Tail {
    /// A syllable may reach past so many notes that it is held over.
    const MOST_PASSED: usize = 4;
    let signs = JointLayout::new(music, slot, Form::End).width;
    let mut room = signs;
    let mut overhang = Sp::ZERO;
    for earlier in music.slots[..slot].iter().rev().take(if music.has_lyrics { MOST_PASSED } else { 1 }) {
        room += earlier.gap.at(0.0);
        overhang = overhang.max(earlier.text_right - room);
    }
    Tail { signs, overhang }
}

/// The stretches between the source's own breaks.
fn segments(music: &Music) -> Vec<Line> {
    let last = music.slots.len() - 1;
    let breaks = (1..last).filter(|&slot| music.joint(slot).is_some_and(|joint| joint.breaks));
    let bounds: Vec<usize> = [0].into_iter().chain(breaks).chain([last]).collect();
    bounds.windows(2).map(|pair| pair[0]..pair[1]).collect()
}

/// The width of a line's music when it is not stretched.
pub fn natural_width(music: &Music, line: &Line) -> Sp {
    music.slots[music.first_notes(line.start).min(line.end)..line.end].iter().map(|slot| slot.gap.at(1.0)).sum()
}

fn tightest(music: &Music, line: &Line) -> Sp {
    let slots = &music.slots[music.first_notes(line.start).min(line.end)..line.end];
    let gaps: Sp = slots.iter().map(|slot| slot.gap.at(1.0 - music.style.staff.shrink)).sum();
    let tail = tail(music, line.end);
    lead(music, line.start) + gaps + tail.signs + tail.overhang
}

/// Words can be made to fit a line on which long and short notes would all get the same room.
fn is_crammed(music: &Music, line: &Line, width: Sp) -> bool {
    /// How much wider than the page it would naturally be.
    const CRAMMED: f32 = 1.3;
    music.has_lyrics && natural_width(music, line) > CRAMMED * (width - lead(music, line.start))
}

/// A hymn whose lines are a little too long for their words is set smaller rather than broken anew. Returns the factor.
pub fn squeeze(music: &Music, width: Sp) -> f32 {
    /// Leaves room for rounding.
    const NEARLY: f32 = 0.995;
    let segments = if music.has_lyrics { segments(music) } else { Vec::new() };
    let factors = segments
        .iter()
        .filter(|line| !is_crammed(music, line, width))
        .map(|line| NEARLY * width / tightest(music, line));
    let is_enough = |factor: &f32| segments.len() > 1 && *factor >= 1.0 - music.style.staff.squeeze;
    // If the whole tune is broken anew anyway, nothing is gained.
    if music.style.staff.reflow && !factors.clone().all(|factor| is_enough(&factor)) {
        return 1.0;
    }
    factors.filter(is_enough).fold(1.0, f32::min)
}

pub fn break_into_lines(music: &Music, width: Sp) -> Vec<Line> {
    /// A tune without breaks is divided once it would be closer than this.
    const COMFORTABLE: f32 = 0.7;
    let segments = segments(music);
    if music.style.staff.reflow && segments.iter().any(|segment| tightest(music, segment) > width) {
        return divide(music, 0..music.slots.len() - 1, width);
    }
    let is_free = segments.len() == 1 && (music.style.staff.auto_breaks || music.has_lyrics);
    let is_crowded = is_free && music.slots.iter().map(|slot| slot.gap.at(COMFORTABLE)).sum::<Sp>() > width;
    let mut lines = Vec::new();
    for segment in segments {
        if is_crowded || is_crammed(music, &segment, width) || tightest(music, &segment) > width {
            lines.extend(divide(music, segment, width));
        } else {
            lines.push(segment);
        }
    }
    lines
}

/// Whether most verses have a stop or comma just before `slot`, and go on after it.
fn ends_phrase(music: &Music, slot: usize) -> bool {
    /// The last syllable may be held over so many slots.
    const MOST_HELD: usize = 6;
    let texts = |slot: usize| {
        let syllables = music.elements_at(slot).flat_map(|element| element.event.syllables());
        syllables.filter_map(|own| if let Syllable::Text { text, .. } = own { Some(&text.plain) } else { None })
    };
    let Some(last) = (slot.saturating_sub(MOST_HELD)..slot).rfind(|&earlier| texts(earlier).next().is_some()) else {
        return false;
    };
    let is_stopped = |text: &&String| text.trim_end_matches(['"', '”', '’']).ends_with([',', ';', ':', '.', '!', '?']);
    let goes_on = music.first_notes(slot) < music.slots.len() && texts(music.first_notes(slot)).next().is_some();
    goes_on && 2 * texts(last).filter(is_stopped).count() > texts(last).count()
}

/// What it costs to start a line at `slot`; `None` just after a joint, which is the place to break instead.
fn break_cost(music: &Music, slot: usize, has_bars: bool) -> Option<f32> {
    let before = music.elements_at(slot - 1);
    let mut syllables = before.clone().flat_map(|element| element.event.syllables());
    let splits_word = syllables.any(|syllable| matches!(syllable, Syllable::Text { hyphen: true, .. }));
    let is_hymn = music.style.staff.reflow && music.has_lyrics;
    let ends_phrase = is_hymn && ends_phrase(music, slot);
    let in_word = cost::WITHIN_WORD * f32::from(splits_word) + cost::WITHIN_PHRASE * f32::from(is_hymn && !ends_phrase);
    if let Some(joint) = music.joint(slot) {
        let at_bar = match joint.bar() {
            _ if joint.breaks => return Some(cost::GOOD_PLACE),
            Some(bar) if bar.is_strong() && bar.ending.is_none() => cost::GOOD_PLACE,
            Some(_) => 0.0,
            None => cost::AT_SIGN_WITHOUT_BAR,
        };
        return Some(at_bar + in_word);
    }
    let splits_beam = music.elements_at(slot).any(|element| element.joins_beam);
    let holds_over = music.slots[slot].elements.len() < music.score.staves.len();
    let within = if has_bars && !ends_phrase { cost::WITHIN_BAR } else { cost::IN_UNBARRED_MUSIC };
    let cost = within + cost::WITHIN_BEAM * f32::from(splits_beam) + cost::UNDER_HELD_NOTE * f32::from(holds_over);
    let rests_on = before.clone().chain(music.elements_at(slot)).all(|element| !element.is_note());
    let splits_group = rests_on || before.clone().any(|element| element.stack.value.dots > 0);
    music.joint(slot - 1).is_none().then_some(cost + in_word + cost::WITHIN_GROUP * f32::from(splits_group))
}

/// A slot as a place to break at.
struct Stop {
    /// `None` where no line may start.
    cost: Option<f32>,
    tail: Tail,
    /// The width of the segment up to here, at its natural size and at its tightest.
    natural: Sp,
    tight: Sp,
}

fn stops(music: &Music, segment: &Line) -> Vec<Stop> {
    /// With fewer bar lines than one in so many slots, music counts as unbarred.
    const LONGEST_BAR: usize = 40;
    let bar_lines = music.slots[segment.clone()].iter().filter(|slot| slot.has_bar()).count();
    let has_bars = bar_lines * LONGEST_BAR > segment.len();
    // A long tune needs more digits than a length has.
    let mut natural = 0.0f64;
    let mut tight = 0.0f64;
    let stop = |slot: usize| {
        let is_end = slot == segment.start || slot == segment.end;
        let cost = if is_end { Some(0.0) } else { break_cost(music, slot, has_bars) };
        let tail = cost.map(|_| tail(music, slot)).unwrap_or_default();
        let stop = Stop { cost, tail, natural: Sp(natural as f32), tight: Sp(tight as f32) };
        natural += f64::from(music.slots[slot].gap.at(1.0).0);
        tight += f64::from(music.slots[slot].gap.at(1.0 - music.style.staff.shrink).0);
        stop
    };
    (segment.start..=segment.end).map(stop).collect()
}

/// What it costs that the music between two stops fills `room` as it does.
fn fit_cost(music: &Music, from: &Stop, to: &Stop, room: Sp, ends_tune: bool) -> f32 {
    let tight = to.tight - from.tight;
    let fill = (to.natural - from.natural + to.tail.signs) / room.max(Sp::ONE);
    let misfit = match ends_tune {
        _ if fill > 1.0 => cost::TIGHT * (fill - 1.0),
        true => cost::LOOSE_LAST * (1.0 - fill),
        false => 1.0 - fill,
    };
    let overfull = cost::OVERFULL * f32::from(tight + to.tail.signs + to.tail.overhang > room);
    let excess = (tight / room.max(Sp::ONE)).clamp(cost::CROWDED_FROM, 1.0) - cost::CROWDED_FROM;
    let crowding = if music.has_lyrics { 0.0 } else { cost::CROWDED * excess.powi(2) };
    misfit.min(cost::WORST_FIT).powi(2) + crowding + overfull
}

/// Chooses all the breaks of a segment together, so that its lines come out evenly filled.
fn divide(music: &Music, segment: Line, width: Sp) -> Vec<Line> {
    /// Even on a very wide page, more slots than this are no line that anyone reads.
    const LONGEST_LINE: usize = 400;
    let stops = stops(music, &segment);
    let first = segment.start;
    let count = segment.len();
    let is_whole_tune = music.is_last(segment.end) && first == 0 && !music.score.continues;
    // For each stop, the least cost of getting there and the start of the line that does.
    let mut best = vec![(f64::MAX, 0); count + 1];
    best[0].0 = 0.0;
    for from in (0..count).filter(|&from| stops[from].cost.is_some()) {
        let room = width - lead(music, first + from);
        let notes = music.first_notes(first + from) - first;
        let ends = (notes + 1..=count).take(LONGEST_LINE).filter_map(|to| Some((to, stops[to].cost?)));
        for (index, (to, break_cost)) in ends.enumerate() {
            if index > 0 && stops[to].tight - stops[notes].tight > room {
                break;
            }
            let fit = fit_cost(music, &stops[notes], &stops[to], room, is_whole_tune && to == count);
            let total = best[from].0 + f64::from(fit + break_cost + cost::LINE);
            if total < best[to].0 {
                best[to] = (total, from);
            }
        }
    }
    let mut lines = Vec::new();
    let mut end = count;
    while end > 0 {
        let start = best[end].1;
        lines.push(first + start..first + end);
        end = start;
    }
    lines.reverse();
    lines
}
