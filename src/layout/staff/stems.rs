//! Which way stems point, how long they are, and their flags.

use super::Sp;
use super::canvas::{Canvas, sign};
use super::heads::Stack;
use super::music::{Element, Music};
use crate::fonts::smufl::{FLAG_ANCHORS, STEM, STEM_ANCHOR, nth};
use crate::frame::point;
use crate::song::score::Direction;
use crate::theory::duration::Duration;

pub const LENGTH: Sp = 3.5;

/// For each voice on a staff, from the upper down, the stretches of time in which it shows something there.
type Presence = Vec<(usize, Vec<(Duration, Duration)>)>;

fn presence(music: &Music, staff: usize) -> Presence {
    let (staves, mut present) = (&music.score.staves, Presence::new());
    let from_above = staff.checked_sub(1).map_or(&[][..], |above| &staves[above].floating);
    let voices: Vec<usize> =
        from_above.iter().chain(&staves[staff].voices).chain(&staves[staff].floating).copied().collect();
    for &voice in voices.iter().filter(|_| voices.len() > 1) {
        let mut spans: Vec<(Duration, Duration)> = Vec::new();
        for event in music.elements[music.voices[voice].clone()]
            .iter()
            .filter(|element| element.staff == staff && !element.hidden)
            .map(|element| element.event)
        {
            match spans.last_mut().filter(|last| last.1 >= event.time) {
                Some(last) => last.1 = event.end(),
                None => spans.push((event.time, event.end())),
            }
        }
        present.push((voice, spans));
    }
    present
}

/// The upper of the voices that are there has its stems up and the lowest down; those between alternate.
fn side(present: &Presence, voice: usize, from: Duration, to: Duration) -> Option<Direction> {
    let overlaps = |spans: &[(Duration, Duration)]| {
        spans.get(spans.partition_point(|span| span.1 <= from)).is_some_and(|span| span.0 < to)
    };
    let active = || present.iter().filter(|(other, spans)| *other == voice || overlaps(spans));
    let (count, rank) = (active().count(), active().position(|(other, _)| *other == voice)?);
    let is_up = rank + 1 < count && (rank < count / 2 || count == 3 && rank == 0);
    (count > 1).then_some(if is_up { Direction::Up } else { Direction::Down })
}

/// Away from the note that lies farthest from the middle line; down if there is nothing to choose.
fn points_up(group: &[Element]) -> bool {
    let (low, high) = group.iter().fold((i16::MAX, i16::MIN), |(low, high), element| {
        (low.min(element.stack.lowest()), high.max(element.stack.highest()))
    });
    let sum: i32 = group.iter().flat_map(|element| &element.stack.heads).map(|head| i32::from(head.position)).sum();
    low + high < 0 || low + high == 0 && sum < 0
}

pub fn choose_directions(music: &mut Music) {
    let present: Vec<Presence> = (0..music.score.staves.len()).map(|staff| presence(music, staff)).collect();
    for group in music.elements.chunk_by_mut(|_, next| next.joins_beam) {
        let (first, beamed) = (&group[0], group.len() > 1);
        let side = side(&present[first.staff], first.voice, first.event.time, group[group.len() - 1].event.end());
        let stated = first.event.note().and_then(|note| note.stem);
        let side = side.map(|side| stated.unwrap_or(side));
        let up = stated.or(side).map_or_else(|| points_up(group), |direction| direction == Direction::Up);
        for element in group {
            (element.side, element.stack.up, element.stack.beamed) = (side, up, beamed);
            element.stack.offset_seconds();
        }
    }
}

/// The usual length of a stem from the head nearest its tip: shorter where it points away from the staff.
pub fn natural_length(stack: &Stack) -> Sp {
    let outwards = sign(stack.up) * stack.outer(stack.up);
    LENGTH - (0.25 * (outwards + 0.5)).clamp(0.0, 0.6)
}

pub fn draw_stem(stack: &Stack, canvas: &mut Canvas) {
    let (x, root) = (stack.stem_x(), stack.outer(!stack.up) + sign(stack.up) * STEM_ANCHOR * stack.scale);
    canvas.line(point(x, root), point(x, stack.tip), STEM * stack.scale.sqrt());
}

/// The stem and flag of a note that is not beamed.
pub fn draw_alone(stack: &mut Stack, canvas: &mut Canvas) {
    let (towards, flags) = (sign(stack.up), stack.value.flags());
    stack.tip = stack.outer(stack.up);
    if !stack.value.has_stem() {
        return;
    }
    stack.tip += towards * stack.scale * if flags > 0 { LENGTH } else { natural_length(stack) };
    // From a note on ledger lines the stem reaches the middle line.
    if stack.scale == 1.0 && towards * stack.tip < 0.0 && canvas.lines.0 < canvas.lines.1 {
        stack.tip = 0.0;
    }
    if flags > 0 {
        let flag = nth('\u{e240}', 2 * u32::from(flags - 1) + u32::from(!stack.up));
        canvas.glyph(flag, stack.stem_x() - STEM * stack.scale / 2.0, stack.tip, stack.scale);
        stack.tip += towards * stack.scale * FLAG_ANCHORS[usize::from(!stack.up)][usize::from(flags - 1)];
    }
    draw_stem(stack, canvas);
}
