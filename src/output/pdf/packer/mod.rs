//! Deflate (RFC 1950 and 1951) for pages. On their short texts of numbers, one probe for each match and one block
//! for each page give about the size of zlib's level 2 in half its time.

mod huffman;
mod matches;

use zlib_rs::adler32::adler32;

use self::huffman::{Code, codes};
use self::matches::Piece;

const END_OF_BLOCK: usize = 256;
const FIRST_LENGTH: usize = 257;
const SYMBOLS: usize = 286;
const DISTANCES: usize = 30;
/// More than the header and the last codes can take.
const SPARE_BYTES: usize = 256;

/// A symbol, and the bits that follow it. Distances are numbered after the other symbols.
#[derive(Clone, Copy)]
struct Token {
    symbol: u16,
    extra: Code,
}

impl Token {
    fn bare(symbol: usize) -> Token {
        Token { symbol: symbol as u16, extra: Code::default() }
    }

    /// A length or a distance. From `first` on, each doubling of `value` has `1 << fineness` symbols.
    fn of_number(value: u16, fineness: u32, first: usize) -> Token {
        let count = (value | 1 << fineness).ilog2() - fineness;
        let symbol = first as u16 + ((count as u16) << fineness) + (value >> count);
        Token { symbol, extra: Code { bits: value & ((1 << count) - 1), count: count as u8 } }
    }
}

struct Bits<'a> {
    bytes: &'a mut [u8],
    written: usize,
    pending: u64,
    count: u8,
}

impl Bits<'_> {
    /// At most 56 bits at a time.
    fn put<const COUNT: usize>(&mut self, codes: [Code; COUNT]) {
        for code in codes {
            self.pending |= u64::from(code.bits) << self.count;
            self.count += code.count;
        }
        self.bytes[self.written..][..8].copy_from_slice(&self.pending.to_le_bytes());
        self.written += usize::from(self.count / 8);
        self.pending >>= self.count / 8 * 8;
        self.count %= 8;
    }

    fn number(&mut self, value: usize, count: u8) {
        self.put([Code { bits: value as u16, count }]);
    }

    /// Starts the last block, which has codes of its own. Each of their lengths takes four bits, and so does the
    /// sign for a run of unused symbols.
    fn header(&mut self, symbols: &[Code], distances: &[Code]) {
        const ZLIB: usize = 0x0178;
        const LAST_AND_DYNAMIC: usize = 0b101;
        const ORDER: [u8; 19] = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
        const RUN: u8 = 18;
        const SHORTEST_RUN: usize = 11;
        const LONGEST_RUN: usize = 138;
        self.number(ZLIB, 16);
        self.number(LAST_AND_DYNAMIC, 3);
        self.number(SYMBOLS - FIRST_LENGTH, 5);
        self.number(DISTANCES - 1, 5);
        self.number(ORDER.len() - 4, 4);
        for sign in ORDER {
            self.number(if sign <= huffman::LONGEST || sign == RUN { 4 } else { 0 }, 3);
        }
        let nibble = |rank: u8| Code::from_first_bit(rank.into(), 4);
        let runs = symbols.chunk_by(|a, b| a.count == 0 && b.count == 0).flat_map(|run| run.chunks(LONGEST_RUN));
        for run in runs.chain(distances.chunks(1)) {
            if run.len() >= SHORTEST_RUN {
                self.put([nibble(huffman::LONGEST + 1)]);
                self.number(run.len() - SHORTEST_RUN, 7);
            } else {
                run.iter().for_each(|code| self.put([nibble(code.count)]));
            }
        }
    }
}

/// Keeps its memory from page to page.
#[derive(Default)]
pub struct Packer {
    tokens: Vec<Token>,
    packed: Vec<u8>,
}

impl Packer {
    fn read(&mut self, bytes: &[u8]) {
        let mut tokens = std::mem::take(&mut self.tokens);
        tokens.clear();
        matches::find(bytes, |piece| match piece {
            Piece::Literal(byte) => tokens.push(Token::bare(byte.into())),
            Piece::Match { length, distance } => tokens
                .extend([Token::of_number(length - 3, 2, FIRST_LENGTH), Token::of_number(distance - 1, 1, SYMBOLS)]),
        });
        tokens.push(Token::bare(END_OF_BLOCK));
        self.tokens = tokens;
    }

    pub fn pack(&mut self, bytes: &[u8]) -> Vec<u8> {
        self.read(bytes);
        let mut counts = [0; SYMBOLS + DISTANCES];
        for token in &self.tokens {
            counts[usize::from(token.symbol)] += 1;
        }
        let symbols = codes::<SYMBOLS>(std::array::from_fn(|symbol| counts[symbol]));
        let distances = codes::<DISTANCES>(std::array::from_fn(|symbol| counts[SYMBOLS + symbol]));
        let codes = [&symbols[..], &distances].concat();

        // No byte takes more than two.
        self.packed.resize(self.packed.len().max(2 * bytes.len() + SPARE_BYTES), 0);
        let mut bits = Bits { bytes: &mut self.packed, written: 0, pending: 0, count: 0 };
        bits.header(&symbols, &distances);
        let code = |token: &Token| codes[usize::from(token.symbol)];
        let (pairs, rest) = self.tokens.as_chunks();
        for [first, second] in pairs {
            bits.put([code(first), first.extra, code(second), second.extra]);
        }
        for last in rest {
            bits.put([code(last), last.extra]);
        }
        let end = bits.written + usize::from(bits.count > 0);
        [&self.packed[..end], &adler32(1, bytes).to_be_bytes()].concat()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn round_trip(bytes: &[u8]) -> usize {
        let packed = Packer::default().pack(bytes);
        let mut room = vec![0; bytes.len()];
        let (unpacked, status) = zlib_rs::decompress_slice(&mut room, &packed, Default::default());
        assert!(status == zlib_rs::ReturnCode::Ok && unpacked == bytes);
        packed.len()
    }

    #[test]
    fn a_page_that_repeats_itself_shrinks() {
        round_trip(b"");
        assert!(round_trip(&b"120 450 m 120 700 l\n".repeat(5000)) < 1500);
    }

    #[test]
    fn a_match_is_taken_only_from_within_the_window() {
        for distance in [32_767, 32_768, 32_769, 65_536, 65_537] {
            round_trip(&[&b" far away"[..], &vec![0; distance - 8], b"far away, far away"].concat());
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn zlib_unpacks_what_was_packed(runs in prop::collection::vec((prop::collection::vec(any::<u8>(), 0..40), 1..12usize), 0..12)) {
            round_trip(&runs.iter().flat_map(|(bytes, times)| bytes.repeat(*times)).collect::<Vec<u8>>());
        }
    }
}
