//! The tunes of a set as one galley, which the planner keeps on a page or a spread.

use super::Galley;
use crate::frame::Pt;
use crate::layout::{flex_of, height_of};

/// Puts `next` under the end of `set` where it fits there whole.
fn append(set: &mut Galley, next: Galley, gap: Pt, room: Pt) {
    set.ways.clear();
    set.closes_page = next.closes_page;
    let mut chunks = next.chunks.into_iter().peekable();
    let Some(last) = set.chunks.last_mut() else { return };
    let least = |blocks: &[_]| height_of(blocks) - flex_of(blocks);
    if let Some(mut first) =
        chunks.next_if(|first| first.starts.is_none() && least(&last.blocks) + gap + least(&first.blocks) <= room)
    {
        first.blocks[0].gap = gap;
        first.blocks[0].flex = 0.0;
        last.blocks.iter_mut().for_each(|block| block.sinks = false);
        last.blocks.append(&mut first.blocks);
    }
    set.chunks.extend(chunks);
}

/// `galleys` are those of the set so far, and `later` those of its next tune.
pub fn join_set(galleys: &mut Vec<Galley>, later: Vec<Galley>, gap: Pt, room: Pt) {
    // A heading that needs a page of its own stays apart.
    let first = galleys.iter().position(|galley| galley.caption.song.is_some()).unwrap_or(0);
    let pieces = galleys.split_off((first + 1).min(galleys.len()));
    let Some(set) = galleys.last_mut() else { return };
    for piece in pieces {
        let own = piece.gap;
        append(set, piece, own, room);
    }
    for (index, piece) in later.into_iter().enumerate() {
        let gap = if index == 0 { gap } else { piece.gap };
        append(set, piece, gap, room);
    }
    set.later_songs += 1;
}
