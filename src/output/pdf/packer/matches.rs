//! Finds where a text repeats itself.

const HASH_BITS: u32 = 12;
const WINDOW: usize = 1 << 15;
/// On a page, shorter matches save nothing over their digits.
const SHORTEST: usize = 5;
/// Deflate allows 258, for which it has a symbol out of line with the others.
const LONGEST: usize = 256;
const WORD: usize = size_of::<u64>();

pub struct Match {
    pub start: usize,
    pub length: u16,
    pub distance: u16,
}

fn word(bytes: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// Of the first `SHORTEST` bytes.
fn hash(word: u64) -> usize {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    ((word << (8 * (WORD - SHORTEST))).wrapping_mul(GOLDEN_RATIO) >> (u64::BITS - HASH_BITS)) as usize
}

fn common_length(bytes: &[u8], earlier: usize, later: usize) -> usize {
    let mut length = 0;
    while let (Some(first), Some(second)) = (word(bytes, earlier + length), word(bytes, later + length)) {
        let same = (first ^ second).trailing_zeros() as usize / 8;
        length += same;
        if same < WORD || length == LONGEST {
            break;
        }
    }
    length
}

/// Fills `matches`, and tells `literal` of each byte that is in none.
pub fn find(bytes: &[u8], matches: &mut Vec<Match>, mut literal: impl FnMut(u8)) {
    // Only the low bits of a place are kept: a stale one leads to other bytes, which are compared anyway.
    let mut last_seen = [0u16; 1 << HASH_BITS];
    let mut at = 0;
    matches.clear();
    while let Some(next) = word(bytes, at) {
        let distance = (at as u16).wrapping_sub(std::mem::replace(&mut last_seen[hash(next)], at as u16));
        let is_near = (1..=WINDOW).contains(&distance.into());
        let length = if is_near { common_length(bytes, at - usize::from(distance), at) } else { 0 };
        if length >= SHORTEST {
            matches.push(Match { start: at, length: length as u16, distance });
            at += length;
        } else {
            literal(bytes[at]);
            at += 1;
        }
    }
    bytes[at..].iter().copied().for_each(literal);
}
