//! Finds where a text repeats itself.

const HASH_BITS: u32 = 12;
const WINDOW: usize = 1 << 15;
/// On a page, shorter matches save nothing over their digits.
const SHORTEST: usize = 5;
/// Deflate allows 258, for which it has a symbol out of line with the others.
const LONGEST: usize = 256;
const WORD: usize = size_of::<u64>();

pub enum Piece {
    Literal(u8),
    Match { length: u16, distance: u16 },
}

fn word(bytes: &[u8], at: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*bytes.get(at..)?.first_chunk()?))
}

/// Its first `SHORTEST` bytes.
fn start(word: u64) -> u64 {
    word << (8 * (WORD - SHORTEST))
}

fn hash(word: u64) -> usize {
    const GOLDEN_RATIO: u64 = 0x9e37_79b9_7f4a_7c15;
    (start(word).wrapping_mul(GOLDEN_RATIO) >> (u64::BITS - HASH_BITS)) as usize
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

/// Hands over the whole text, piece by piece.
pub fn find(bytes: &[u8], mut take: impl FnMut(Piece)) {
    let mut last_seen = [0u32; 1 << HASH_BITS];
    let mut at = 0;
    while let Some(next) = word(bytes, at) {
        let earlier = std::mem::replace(&mut last_seen[hash(next)], at as u32) as usize;
        let starts_alike = word(bytes, earlier).is_some_and(|known| start(known) == start(next));
        if starts_alike && (1..=WINDOW).contains(&(at - earlier)) {
            let length = common_length(bytes, earlier, at);
            take(Piece::Match { length: length as u16, distance: (at - earlier) as u16 });
            at += length;
        } else {
            take(Piece::Literal(bytes[at]));
            at += 1;
        }
    }
    for &byte in &bytes[at..] {
        take(Piece::Literal(byte));
    }
}
