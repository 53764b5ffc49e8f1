//! Items in fewer bytes, and without loss: each as six words, of which only those that have changed are kept.

use super::{Item, Paint, Path, Point, Segment, point};
use crate::colour::Colour;
use crate::fonts::FaceId;

const WORDS: usize = 6;
type Words = [u32; WORDS];

/// An item's first byte has its kind, and under that a bit for each word that follows.
const GLYPH: usize = 0;
const LINE: usize = 1;
const BAND: usize = 2;
const OTHER: usize = 3;
/// The first byte of a filled path of two curves and a line between them, which is what most paths are.
const ARCH: u8 = (OTHER << WORDS) as u8 + 1;
const ARCH_POINTS: usize = 8;

#[derive(Debug, Clone, PartialEq)]
pub struct Packed {
    bytes: Box<[u8]>,
    /// Those of the rarer kinds, in their order.
    others: Box<[Item]>,
    count: usize,
}

fn colour_word(Colour([red, green, blue]): Colour, spare: u8) -> u32 {
    u32::from_le_bytes([red, green, blue, spare])
}

/// The end is told from the start, so that an upright or a level line has a word that stays 0.
fn stroke_words(from: Point, to: Point, width: f32, colour: Colour, is_round: bool) -> Words {
    let [x, y, end_x, end_y, width] = [from.x, from.y, to.x, to.y, width].map(f32::to_bits);
    [x, y, x ^ end_x, y ^ end_y, width, colour_word(colour, is_round.into())]
}

fn words(item: &Item) -> Option<(usize, Words)> {
    Some(match *item {
        Item::Glyph { at, size, face, id, code, colour } => {
            let code = u32::from(code);
            let [x, y, size] = [at.x, at.y, size].map(f32::to_bits);
            (GLYPH, [x, y, code << 16 | u32::from(id), face.0.into(), size, colour_word(colour, (code >> 16) as u8)])
        }
        Item::Line { from, to, width, colour } => (LINE, stroke_words(from, to, width, colour, false)),
        Item::Pill { from, to, width, colour } => (LINE, stroke_words(from, to, width, colour, true)),
        Item::Band { from, to, thickness, colour } => (BAND, stroke_words(from, to, thickness, colour, false)),
        _ => return None,
    })
}

fn item(kind: usize, [x, y, third, fourth, size, colour]: Words) -> Item {
    let place = |x: u32, y: u32| point(f32::from_bits(x), f32::from_bits(y));
    let [red, green, blue, spare] = colour.to_le_bytes();
    let colour = Colour([red, green, blue]);
    let size = f32::from_bits(size);
    let from = place(x, y);
    match kind {
        GLYPH => {
            let code = char::from_u32(u32::from(spare) << 16 | third >> 16).unwrap_or_default();
            Item::Glyph { at: from, size, face: FaceId(fourth as u16), id: third as u16, code, colour }
        }
        LINE if spare != 0 => Item::Pill { from, to: place(x ^ third, y ^ fourth), width: size, colour },
        LINE => Item::Line { from, to: place(x ^ third, y ^ fourth), width: size, colour },
        _ => Item::Band { from, to: place(x ^ third, y ^ fourth), thickness: size, colour },
    }
}

fn arch_points(item: &Item) -> Option<([Point; ARCH_POINTS], Colour)> {
    use Segment::{Curve, Line, Move};
    let Item::Path(path) = item else { return None };
    let [Move(a), Curve(b, c, d), Line(e), Curve(f, g, h)] = path.segments[..] else { return None };
    (path.paint == Paint::Fill).then_some(([a, b, c, d, e, f, g, h], path.colour))
}

fn take_word(bytes: &mut &[u8]) -> u32 {
    let word = bytes.split_off(..size_of::<u32>()).and_then(|word| word.try_into().ok());
    u32::from_le_bytes(word.unwrap_or_default())
}

fn take_arch(bytes: &mut &[u8]) -> Item {
    use Segment::{Curve, Line, Move};
    let [red, green, blue, _] = take_word(bytes).to_le_bytes();
    let mut length = || f32::from_bits(take_word(bytes));
    let [a, b, c, d, e, f, g, h]: [Point; ARCH_POINTS] = std::array::from_fn(|_| point(length(), length()));
    let segments = vec![Move(a), Curve(b, c, d), Line(e), Curve(f, g, h)];
    Item::Path(Box::new(Path { segments, paint: Paint::Fill, colour: Colour([red, green, blue]) }))
}

impl Packed {
    pub fn new(items: Vec<Item>) -> Packed {
        let count = items.len();
        let mut bytes = Vec::with_capacity(count * size_of::<Words>());
        let mut others = Vec::new();
        let mut last = [Words::default(); OTHER];
        for item in items {
            if let Some((points, colour)) = arch_points(&item) {
                let lengths = points.into_iter().flat_map(|at| [at.x, at.y]).map(f32::to_bits);
                bytes.push(ARCH);
                bytes.extend([colour_word(colour, 0)].into_iter().chain(lengths).flat_map(u32::to_le_bytes));
                continue;
            }
            let Some((kind, words)) = words(&item) else {
                bytes.push((OTHER << WORDS) as u8);
                others.push(item);
                continue;
            };
            let start = bytes.len();
            bytes.push((kind << WORDS) as u8);
            for index in (0..WORDS).filter(|&index| words[index] != last[kind][index]) {
                bytes[start] |= 1 << index;
                bytes.extend_from_slice(&words[index].to_le_bytes());
            }
            last[kind] = words;
        }
        Packed { bytes: bytes.as_slice().into(), others: others.into(), count }
    }

    pub fn items(&self) -> Vec<Item> {
        let mut items = Vec::with_capacity(self.count);
        let mut others = self.others.iter().cloned();
        let mut last = [Words::default(); OTHER];
        let mut rest = &self.bytes[..];
        while let Some(&first) = rest.split_off_first() {
            let kind = usize::from(first) >> WORDS;
            if kind == OTHER {
                items.extend(if first == ARCH { Some(take_arch(&mut rest)) } else { others.next() });
                continue;
            }
            for index in (0..WORDS).filter(|index| first & 1 << index != 0) {
                last[kind][index] = take_word(&mut rest);
            }
            items.push(item(kind, last[kind]));
        }
        items
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn any_item() -> impl Strategy<Value = Item> {
        let lengths = proptest::array::uniform5(proptest::sample::select(&[0.0, -0.25, 7.3, 1e6][..]));
        (0..7, lengths, any::<char>(), any::<[u16; 2]>(), 0..2u8).prop_map(|(kind, lengths, code, [face, id], red)| {
            let [x, y, end_x, end_y, size] = lengths;
            let (from, to, colour) = (point(x, y), point(end_x, end_y), Colour([255 * red, 1, 2]));
            match kind {
                0 => Item::Glyph { at: from, size, face: FaceId(face), id, code, colour },
                1 => Item::Line { from, to, width: size, colour },
                2 => Item::Band { from, to, thickness: size, colour },
                3 => Item::Pill { from, to, width: size, colour },
                4 | 5 => {
                    let curves = [Segment::Curve(to, from, point(size, x)), Segment::Curve(from, point(y, size), to)];
                    let paint = if kind == 4 { Paint::Fill } else { Paint::Stroke { width: size, dash: 0.0 } };
                    let segments = vec![Segment::Move(from), curves[0], Segment::Line(to), curves[1]];
                    Item::Path(Box::new(Path { segments, paint, colour }))
                }
                _ => Item::Cluster { text: code.to_string().into(), glyphs: id },
            }
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn items_come_back_as_they_were(items in proptest::collection::vec(any_item(), 0..30)) {
            prop_assert_eq!(Packed::new(items.clone()).items(), items);
        }
    }
}
