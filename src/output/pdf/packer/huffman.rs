//! Canonical Huffman codes.

/// Deflate allows 15. With one less, the lengths and the sign for a run are sixteen.
pub const LONGEST: u8 = 14;

/// Its lowest bit is written first.
#[derive(Clone, Copy, Default)]
pub struct Code {
    pub bits: u16,
    pub count: u8,
}

impl Code {
    /// From one whose highest bit comes first.
    pub fn from_first_bit(bits: u16, count: u8) -> Code {
        Code { bits: bits.reverse_bits() >> (16 - count), count }
    }
}

/// How deep each leaf lies in the best tree for two or more weights, which rise.
fn depths(mut weights: Vec<u32>) -> Vec<u8> {
    let leaves = weights.len();
    let root = 2 * leaves - 2;
    let mut parents = vec![root; root];
    // Branches too are made in rising order, so the lightest node heads one of the two queues.
    let mut leaf = 0;
    let mut branch = leaves;
    for node in leaves..=root {
        weights.push(0);
        for _ in 0..2 {
            let takes_leaf = leaf < leaves && (branch == node || weights[leaf] <= weights[branch]);
            let child = if takes_leaf { &mut leaf } else { &mut branch };
            weights[node] += weights[*child];
            parents[*child] = node;
            *child += 1;
        }
    }
    let mut depths = vec![0; root + 1];
    for node in (0..root).rev() {
        depths[node] = depths[parents[node]] + 1;
    }
    depths.truncate(leaves);
    depths
}

/// A code for each symbol, from how often it occurs.
pub fn codes<const SYMBOLS: usize>(mut counts: [u32; SYMBOLS]) -> [Code; SYMBOLS] {
    // A tree needs two leaves.
    for count in &mut counts[..2] {
        *count += 1;
    }
    let mut used: Vec<(u32, usize)> = counts.into_iter().zip(0..).filter(|&(count, _)| count > 0).collect();
    used.sort_unstable();
    // Counting the rarest symbols as more frequent makes the tree shallower.
    let with_floor = |power: u32| depths(used.iter().map(|&(count, _)| count.max(1 << power)).collect());
    let lengths = (0..u32::BITS).map(with_floor).find(|lengths| lengths[0] <= LONGEST).unwrap_or_default();
    let mut by_length: Vec<(u8, usize)> = lengths.into_iter().zip(used.iter().map(|&(_, symbol)| symbol)).collect();
    by_length.sort_unstable();

    let mut codes = [Code::default(); SYMBOLS];
    // The next free code, as if it were of the longest kind.
    let mut next = 0;
    for (length, symbol) in by_length {
        codes[symbol] = Code::from_first_bit(next >> (LONGEST - length), length);
        next += 1 << (LONGEST - length);
    }
    codes
}

#[test]
fn codes_fill_their_space_and_keep_to_the_longest_length() {
    let doubling: [u32; 24] = std::array::from_fn(|symbol| 1 << symbol);
    let lengths = codes(doubling).map(|code| code.count);
    assert_eq!((lengths[0], lengths[23]), (LONGEST, 1));
    assert_eq!(lengths.iter().map(|length| 1 << (LONGEST - length)).sum::<u32>(), 1 << LONGEST);
}
