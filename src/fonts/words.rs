//! Remembers shaped words, because a book has far fewer of them than it has text.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::face::FaceId;
use super::language::Language;
use super::shape::{Manner, ShapedGlyph, Shaper};
use super::traits::Cut;

/// Longer texts seldom come twice.
const LONGEST_CACHED: usize = 64;
const MOST_CACHED: usize = 100_000;

/// What has been shaped in one face, direction and set of fallbacks.
struct Known {
    space: Vec<ShapedGlyph>,
    words: FxHashMap<Box<str>, Box<[ShapedGlyph]>>,
    /// `None` for two characters that do more to each other than kern.
    pairs: FxHashMap<[u8; 2], Option<[ShapedGlyph; 2]>>,
}

#[derive(Default)]
pub struct Words {
    /// By face, cut, language, direction and a hash of the preferred fallbacks.
    known: FxHashMap<(FaceId, Cut, Language, bool, u64), Known>,
    shaper: Shaper,
}

fn is_space(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

impl Words {
    pub fn shape(&mut self, text: &str, manner: Manner, mut use_word: impl FnMut(usize, &[ShapedGlyph])) {
        let Manner { font, rtl, preferred, .. } = manner;
        let key = (font.face, font.cut, font.language, rtl, FxBuildHasher.hash_one(preferred));
        let mut shape = |text: &str| self.shaper.shape(text, manner);
        let known = self.known.entry(key).or_insert_with(|| Known {
            space: shape(" "),
            words: FxHashMap::default(),
            pairs: FxHashMap::default(),
        });
        let mut start = 0;
        for bytes in text.as_bytes().chunk_by(|a, b| !is_space(a) && !is_space(b)) {
            let word = &text[start..start + bytes.len()];
            if is_space(&bytes[0]) {
                use_word(start, &known.space);
            } else if let Some(glyphs) = known.words.get(word) {
                use_word(start, glyphs);
            } else {
                let is_simple = font.bundled && !rtl && word.is_ascii();
                let glyphs =
                    is_simple.then(|| known.join_pairs(word, &mut shape)).flatten().unwrap_or_else(|| shape(word));
                use_word(start, &glyphs);
                if word.len() <= LONGEST_CACHED && known.words.len() < MOST_CACHED {
                    known.words.insert(word.into(), glyphs.into());
                }
            }
            start += word.len();
        }
    }
}

impl Known {
    /// In the bundled fonts an ASCII letter depends only on the next, so a new word can be made from known pairs.
    fn join_pairs(&mut self, word: &str, shape: &mut impl FnMut(&str) -> Vec<ShapedGlyph>) -> Option<Vec<ShapedGlyph>> {
        let mut glyphs: Vec<ShapedGlyph> = Vec::with_capacity(word.len());
        for (at, bytes) in word.as_bytes().windows(2).enumerate() {
            let only_kerns = |pair: &[ShapedGlyph; 2]| pair.iter().all(|glyph| glyph.dx == 0.0) && pair[1].cluster == 1;
            let shape_pair = || shape(&word[at..at + 2]).try_into().ok().filter(only_kerns);
            let pair = (*self.pairs.entry([bytes[0], bytes[1]]).or_insert_with(shape_pair))?;
            if glyphs.pop().is_some_and(|before| before.id != pair[0].id) {
                return None;
            }
            glyphs.extend(pair.map(|glyph| ShapedGlyph { cluster: glyph.cluster + at as u32, ..glyph }));
        }
        Some(glyphs).filter(|glyphs| !glyphs.is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_made_from_pairs_are_as_the_shaper_makes_them() {
        let (style, mut shaper) = (crate::style::sheet::default_style(), Shaper::default());
        let fonts = crate::fonts::Fonts::new(std::sync::Arc::new(crate::world::Memory::default()));
        let places = |glyphs: &[ShapedGlyph]| glyphs.iter().map(|g| (g.id, g.cluster, g.advance)).collect::<Vec<_>>();
        for name in ["serif", "serif bold", "serif italic", "sans", "sans bold", "Times", "Helvetica", "mono"] {
            let font = fonts.find(name, None, None, &style);
            for word in ["AWAY,", "Tavern's", "office", "fjord", "(Yew)", "P.A.", "Cmaj7/G", "L'Avenir", "1914-18"] {
                let expected =
                    places(&shaper.shape(word, Manner { library: &fonts.library, font, rtl: false, preferred: &[] }));
                fonts.shape_words(word, font, false, &[], |_, glyphs| {
                    assert_eq!(places(glyphs), expected, "{word} in {name}")
                });
            }
        }
    }
}
