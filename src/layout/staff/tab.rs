//! What a fingering looks like: its text, and the line of its string.

use super::distances::tab;
use super::figure::level;
use super::lettering::{Letterer, Lettering};
use super::skyline::Reach;
use crate::song::score::{Head, Note};
use crate::theory::notation::Notation;
use crate::theory::pitch::Pitch;
use crate::theory::tab::{Fingering, Tab, fiddle};

/// In half spaces above the middle of a tablature staff.
pub fn string_position(string: i16, strings: usize) -> i16 {
    tab::STRING_STEP * string - tab::STRING_STEP * (strings as i16 - 1) / 2
}

/// The outer strings.
pub fn reach(strings: usize) -> Reach {
    Reach { top: level(string_position(strings as i16 - 1, strings)), bottom: level(string_position(0, strings)) }
}

/// The string of each head. One that has none takes the nearest free line, or a place over the staff.
pub fn strings_of<'h>(heads: impl Iterator<Item = &'h Head> + Clone, open: &[u8]) -> Vec<i16> {
    let own = |head: &Head| {
        if let Some(Fingering::Stop { string, .. }) = head.fingering { Some(i16::from(string)) } else { None }
    };
    let mut taken: Vec<i16> = heads.clone().filter_map(own).collect();
    let mut free = |head: &Head| {
        let count = open.len() as i16;
        let is_high = open.iter().all(|open| i32::from(*open) < head.pitch.semitones());
        let lines = (0..count).map(|line| if is_high { count - 1 - line } else { line });
        let line = lines.chain(count..i16::MAX).find(|line| !taken.contains(line)).unwrap_or(0);
        taken.push(line);
        line
    };
    heads.map(|head| own(head).unwrap_or_else(|| free(head))).collect()
}

/// The note with its heads on their strings, for a staff whose middle is step 0.
pub fn on_strings(note: &Note, open: &[u8]) -> Note {
    let mut placed = Note { stemless: true, ..note.clone() };
    for (head, string) in placed.heads.iter_mut().zip(strings_of(note.heads.iter(), open)) {
        head.pitch = Pitch::new(string_position(string, open.len()), 0);
        head.explicit = false;
    }
    placed
}

/// `None` for holes, and for what is not struck again. A held fret is in parentheses, where no tie is drawn to it.
pub fn text(head: &Head, tab: Tab, shows_ties: bool) -> Option<String> {
    Some(match (head.fingering?, tab) {
        (Fingering::Stop { fret, .. }, Tab::Frets(_)) if head.tied_from_before && !shows_ties => format!("({fret})"),
        (Fingering::Stop { fret, .. }, Tab::Frets(_)) => fret.to_string(),
        _ if head.tied_from_before && !shows_ties => return None,
        (Fingering::Stop { string, fret }, _) => fiddle::label(string, fret, head.pitch.alter < 0),
        (Fingering::Holes(_), _) => return None,
        (_, Tab::Names(notation)) => notation.pitch_name(head.pitch),
        _ => Notation::English.pitch_name(head.pitch),
    })
}

pub fn lettering(head: &Head, tab: Tab, shows_ties: bool, is_grace: bool, letterer: &Letterer) -> Option<Lettering> {
    Some(letterer.fingering(text(head, tab, shows_ties)?, is_grace))
}
