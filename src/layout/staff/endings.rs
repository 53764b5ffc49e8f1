//! The brackets of first, second and later endings.

use super::Sp;
use super::canvas::Canvas;
use super::music::Music;
use crate::fonts::smufl::THIN_LINE;
use crate::frame::point;
use crate::layout::text::{CAP_HEIGHT, Pen};
use crate::song::score::{Bar, BarStyle};
use crate::style::Role;

pub struct Ending {
    /// Slots of joints.
    pub first: usize,
    pub last: usize,
    label: Box<str>,
    closed: bool,
}

/// A bracket runs to its repeat sign. A last ending has none, so it runs to a double bar nearby, or else is left open.
pub fn find(music: &Music) -> Vec<Ending> {
    let bar_of = |slot: usize| {
        let joint = music.joint(slot)?;
        Some((
            slot,
            joint
                .staves
                .iter()
                .filter_map(|staff| staff.bar.as_ref())
                .find(|bar| bar.ending.is_some())
                .or(joint.bar())?,
        ))
    };
    let bars: Vec<(usize, &Bar)> = (0..music.slots.len()).filter_map(bar_of).collect();
    let (mut endings, mut previous_length) = (Vec::<Ending>::new(), 1);
    for (index, &(first, bar)) in bars.iter().enumerate().filter(|(_, (first, _))| first + 1 < music.slots.len()) {
        let Some(label) = bar.ending.clone() else { continue };
        let (after, follows_one) = (&bars[index + 1..], endings.last().is_some_and(|last| last.last == first));
        let stop = after.iter().take(32).position(|(_, bar)| bar.is_strong() || bar.ending.is_some());
        let leads_on =
            |bar: &Bar| bar.ending.is_some() && !bar.ending.as_ref().is_some_and(|label| label.starts_with('1'));
        let stop = stop.filter(|&stop| !follows_one || stop < previous_length.max(3) + 1 || leads_on(after[stop].1));
        let end = stop.or(after
            .len()
            .checked_sub(1)
            .map(|most| most.min(if follows_one { previous_length.min(2) - 1 } else { 1 })));
        let closed = stop.is_some_and(|stop| {
            after[stop].1.ends_repeat > 0
                || leads_on(after[stop].1)
                || after[stop].1.style > BarStyle::Single && after[stop].1.starts_repeat == 0
        });
        previous_length = end.map_or(1, |end| end + 1);
        endings.push(Ending { first, last: end.map_or(music.slots.len() - 1, |end| after[end].0), label, closed });
    }
    endings
}

/// Each ending comes with where it starts and ends in this system; `None` beyond it. All share one height.
pub fn draw(endings: &[(&Ending, Option<Sp>, Option<Sp>)], pen: &Pen, canvas: &mut Canvas) {
    let (start, end) = (canvas.start - 0.5, canvas.end);
    let extent =
        |from: Option<Sp>, to: Option<Sp>| (from.map_or(start, |x| x + 0.2), to.map_or(end, |x| (x - 0.2).min(end)));
    let hook = CAP_HEIGHT * pen.size(Role::Ending) + 0.75;
    let labels: Vec<_> =
        endings.iter().map(|(ending, ..)| pen.plain(&ending.label, Role::Ending).within(canvas.limit / 3.0)).collect();
    let heights = endings.iter().zip(&labels).map(|(&(_, from, to), label)| {
        let (left, right) = extent(from, to);
        let over_label =
            if from.is_some() { canvas.sky.top(left, left + label.width() + 0.7) - hook - 0.25 } else { 0.0 };
        (canvas.sky.top(left, right) - 0.6).min(over_label).min(canvas.sky.top(right - 0.2, right) - hook - 0.4)
    });
    let y = heights.fold(0.0, f32::min);
    for (&(ending, from, to), label) in endings.iter().zip(labels) {
        let (left, right) = extent(from, to);
        let corners = [
            from.map(|_| point(left, y + hook)),
            Some(point(left, y)),
            Some(point(right, y)),
            to.filter(|_| ending.closed).map(|_| point(right, y + hook)),
        ];
        canvas.polyline(&corners.into_iter().flatten().collect::<Vec<_>>(), 0.8 * THIN_LINE);
        if from.is_some() {
            canvas.text(&label.within((right - left - 0.6).max(1.0)), left + 0.5, y + hook - 0.25);
        }
    }
}
