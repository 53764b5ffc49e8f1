//! Words at a note or bar line, and directions such as *Fine* and the segno.

use super::marked::Marked;
use super::ornaments::stacked;
use crate::fonts::smufl::symbol;
use crate::layout::staff::distances::{sign, text};
use crate::layout::staff::figure::{Figure, Glyph};
use crate::layout::staff::lettering::Letterer;
use crate::layout::staff::plan::StaffPlan;
use crate::song::decoration::Sign;
use crate::song::score::{Direction, TextPlace};
use crate::song::{Look, Text};
use crate::style::Role;
use crate::units::{Sp, spot};

const CODA: char = '\u{e048}';
/// So few letters, as a fingering has, are centred on their note.
const MOST_CENTRED: usize = 2;

/// Those to the left and right of the note, and those at an offset from it.
fn place_beside(&Marked { marks, element, x, .. }: &Marked, letterer: &Letterer, plan: &mut StaffPlan) {
    let note = element.map(|element| &element.stack).filter(|stack| stack.is_note());
    let y = note.map_or(Sp::ZERO, |stack| stack.outer(Direction::Up).midpoint(stack.outer(Direction::Down)));
    let mut taken = element.map_or(x - text::BESIDE_BAR..x + text::BESIDE_BAR, |element| element.stack.extent());
    if let Some(grace) = element.and_then(|element| element.grace.first()) {
        taken.start = grace.extent().start;
    }
    for (place, words) in &marks.texts {
        if matches!(place, TextPlace::Chord | TextPlace::Above | TextPlace::Below) {
            continue;
        }
        let words = letterer.shape(words, Role::StaffText).within(plan.limit);
        let width = words.width();
        let baseline = y + text::MIDDLE * words.size();
        let at = match *place {
            TextPlace::Offset(right, up) => spot(plan.keep_inside(x + right, width), y - up),
            TextPlace::Left => {
                taken.start -= width + text::BESIDE_NOTE;
                spot(taken.start, baseline)
            }
            _ => {
                taken.end += text::BESIDE_NOTE + width;
                spot(plan.keep_inside(taken.end - width, width), baseline)
            }
        };
        plan.add(Figure::Text(words, at));
    }
}

pub fn place(marked: &[Marked], letterer: &Letterer, plan: &mut StaffPlan) {
    for marked in marked.iter().filter(|marked| !marked.marks.texts.is_empty()) {
        place_beside(marked, letterer, plan);
        // The first listed is at the top, on either side.
        let above = marked.marks.texts_at(TextPlace::Above).rev().map(|words| (words, Direction::Up));
        let below = marked.marks.texts_at(TextPlace::Below).map(|words| (words, Direction::Down));
        for (words, side) in above.chain(below) {
            let words = letterer.shape(words, Role::StaffText).within(plan.limit);
            let lead = if words.glyph_count() <= MOST_CENTRED { words.width().half() } else { text::LEAD };
            let at = plan.room_for(&words, marked.beat - lead, side, text::GAP);
            plan.add(Figure::Text(words, at));
        }
    }
}

/// At a bar line, the words end there.
fn add_direction(words: &str, has_coda: bool, marked: &Marked, letterer: &Letterer, plan: &mut StaffPlan) {
    let (coda_room, coda_inset, coda_drop, coda_scale) = sign::CODA;
    let words = letterer.shape(&Text::styled(words, Look { bold: Some(true), ..Look::default() }), Role::StaffText);
    let width = words.width() + if has_coda { coda_room } else { Sp::ZERO };
    let left = plan.keep_inside(marked.x - if marked.element.is_none() { width } else { width.half() }, width);
    let baseline = plan.sky.top(left, left + width) - sign::UNDER_WORDS;
    plan.add(Figure::Text(words, spot(left, baseline)));
    if has_coda {
        let foot = spot(left + width - coda_inset, baseline + coda_drop);
        plan.add_glyph(Glyph::perched(symbol(CODA), foot, Direction::Up, coda_scale));
    }
}

/// Over all that belongs to the notes.
pub fn place_directions(marked: &[Marked], letterer: &Letterer, plan: &mut StaffPlan) {
    for marked in marked {
        for which in marked.marks.signs() {
            match which {
                Sign::Navigation(code) => {
                    plan.add_glyph(stacked(code, marked.x, Direction::Up, sign::NAVIGATION_SCALE, plan))
                }
                Sign::Words(words) => add_direction(words, false, marked, letterer, plan),
                Sign::DaCoda => add_direction("Da", true, marked, letterer, plan),
                _ => {}
            }
        }
    }
}
