//! A fiddle's strings and fingers.

const STRINGS: [char; 4] = ['G', 'D', 'A', 'E'];
/// For each semitone over the open string. An arrow is a low or a high finger, and a numeral the position.
const FINGERS: [&str; 13] = ["0", "↓1", "1", "↓2", "2", "3", "↑3", "4", "↑4", "3 III", "4 III", "↑4 III", "4 IV"];
const TRITONE: u8 = 6;

pub const REACH: i32 = FINGERS.len() as i32 - 1;

/// Such as `A2`.
pub fn label(string: u8, semitones: u8, is_flat: bool) -> String {
    let finger = if semitones == TRITONE && is_flat { "↓4" } else { FINGERS[usize::from(semitones)] };
    format!("{}{finger}", STRINGS[usize::from(string)])
}
