//! Deflate (RFC 1950 and 1951) for pages. On their short texts of numbers, one probe for each match and one block
//! for each page give about the size of zlib's level 2 in half its time.

mod huffman;
mod matches;

use zlib_rs::adler32::adler32;

use self::huffman::{Code, codes};
use self::matches::Match;

const END_OF_BLOCK: usize = 256;
const FIRST_LENGTH: usize = 257;
const SYMBOLS: usize = 286;
const DISTANCES: usize = 30;
/// More than the header and the last codes can take.
const SPARE_BYTES: usize = 256;

/// A length or a distance: its symbol, and the bits that follow that.
struct Coded {
    symbol: usize,
    extra: Code,
}

/// Each doubling of `value` has `1 << fineness` symbols.
fn coded(value: u16, fineness: u32) -> Coded {
    let count = (value | 1 << fineness).ilog2() - fineness;
    let symbol = ((count as usize) << fineness) + usize::from(value >> count);
    Coded { symbol, extra: Code { bits: value & ((1 << count) - 1), count: count as u8 } }
}

fn length_and_distance(found: &Match) -> [Coded; 2] {
    [coded(found.length - 3, 2), coded(found.distance - 1, 1)]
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

    fn literals(&mut self, bytes: &[u8], symbols: &[Code; SYMBOLS]) {
        for &byte in bytes {
            self.put([symbols[usize::from(byte)]]);
        }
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
    matches: Vec<Match>,
    packed: Vec<u8>,
}

impl Packer {
    pub fn pack(&mut self, bytes: &[u8]) -> Vec<u8> {
        let mut symbols = [0; SYMBOLS];
        let mut distances = [0; DISTANCES];
        matches::find(bytes, &mut self.matches, |literal| symbols[usize::from(literal)] += 1);
        for [length, distance] in self.matches.iter().map(length_and_distance) {
            symbols[FIRST_LENGTH + length.symbol] += 1;
            distances[distance.symbol] += 1;
        }
        symbols[END_OF_BLOCK] = 1;
        let symbols = codes(symbols);
        let distances = codes(distances);

        // No byte takes more than two.
        self.packed.resize(self.packed.len().max(2 * bytes.len() + SPARE_BYTES), 0);
        let mut bits = Bits { bytes: &mut self.packed, written: 0, pending: 0, count: 0 };
        bits.header(&symbols, &distances);
        let mut done = 0;
        for found in &self.matches {
            let [length, distance] = length_and_distance(found);
            bits.literals(&bytes[done..found.start], &symbols);
            bits.put([symbols[FIRST_LENGTH + length.symbol], length.extra, distances[distance.symbol], distance.extra]);
            done = found.start + usize::from(found.length);
        }
        bits.literals(&bytes[done..], &symbols);
        bits.put([symbols[END_OF_BLOCK]]);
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
