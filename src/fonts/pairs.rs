//! In the bundled fonts an ASCII letter depends only on the next, so words can be made from a table of pairs.

use std::sync::OnceLock;

use super::face::FaceId;
use super::shape::ShapedGlyph;

const ASCII: usize = 128;
/// Stands for the letter after a word's last.
const END: u8 = 0;

#[derive(Clone, Copy)]
enum Pair {
    /// The two do more to each other than kern.
    Complex,
    Kerned {
        id: u16,
        next_id: u16,
        advance: f32,
    },
}

type Row = [OnceLock<Pair>; ASCII];

/// Each pair is shaped once, by the first thread that meets it.
pub struct Pairs {
    face: FaceId,
    /// By the first letter and the second.
    rows: [OnceLock<Box<Row>>; ASCII],
}

impl Pairs {
    pub fn new(face: FaceId) -> Pairs {
        Pairs { face, rows: [const { OnceLock::new() }; ASCII] }
    }

    fn learn(&self, first: u8, second: u8, shape: &mut impl FnMut(&str) -> Vec<ShapedGlyph>) -> Pair {
        let text: String = [first, second].into_iter().filter(|&byte| byte != END).map(char::from).collect();
        let glyphs = shape(&text);
        let is_plain = |(glyph, at): (&ShapedGlyph, u32)| {
            glyph.face == Some(self.face) && glyph.cluster == at && glyph.dx == 0.0 && glyph.dy == 0.0
        };
        match (glyphs.first(), glyphs.last()) {
            (Some(own), Some(next)) if glyphs.len() == text.len() && glyphs.iter().zip(0..).all(is_plain) => {
                Pair::Kerned { id: own.id, next_id: next.id, advance: own.advance }
            }
            _ => Pair::Complex,
        }
    }

    /// Adds the glyphs of an ASCII word that starts at `start`, or some of them if it returns `false`.
    pub fn join(
        &self,
        word: &[u8],
        start: usize,
        shape: &mut impl FnMut(&str) -> Vec<ShapedGlyph>,
        glyphs: &mut Vec<ShapedGlyph>,
    ) -> bool {
        let face = Some(self.face);
        let mut expected = None;
        for (at, &letter) in word.iter().enumerate() {
            let next = word.get(at + 1).copied().unwrap_or(END);
            let row = self.rows[usize::from(letter)].get_or_init(|| Box::new([const { OnceLock::new() }; ASCII]));
            let pair = *row[usize::from(next)].get_or_init(|| self.learn(letter, next, shape));
            let Pair::Kerned { id, next_id, advance } = pair else { return false };
            if expected.replace(next_id).is_some_and(|expected| expected != id) {
                return false;
            }
            let cluster = (start + at) as u32;
            glyphs.push(ShapedGlyph { face, id, code: letter.into(), cluster, advance, dx: 0.0, dy: 0.0, scale: 1.0 });
        }
        true
    }
}
