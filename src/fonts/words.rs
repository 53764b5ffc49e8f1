//! Remembers shaped words, because a book has far fewer of them than it has text.

use std::hash::BuildHasher;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::face::FaceId;
use super::language::Language;
use super::pairs::Pairs;
use super::shape::{Manner, ShapedGlyph, Shaper};
use super::traits::Cut;

/// Longer texts seldom come twice.
const LONGEST_CACHED: usize = 64;
const MOST_CACHED: usize = 100_000;

/// What has been shaped in one face, direction and set of fallbacks.
struct Known {
    space: Vec<ShapedGlyph>,
    words: FxHashMap<Box<str>, Box<[ShapedGlyph]>>,
    pairs: Arc<Pairs>,
}

/// A face, cut, language, direction and a hash of the preferred fallbacks.
type Key = (FaceId, Cut, Language, bool, u64);

/// What the threads have in common.
#[derive(Default)]
pub struct SharedPairs(Mutex<FxHashMap<Key, Arc<Pairs>>>);

impl SharedPairs {
    fn get(&self, key: Key) -> Arc<Pairs> {
        let mut all = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        all.entry(key).or_insert_with(|| Arc::new(Pairs::new(key.0))).clone()
    }
}

#[derive(Default)]
pub struct Words {
    known: FxHashMap<Key, Known>,
    shaper: Shaper,
    /// Of the last text.
    glyphs: Vec<ShapedGlyph>,
}

fn is_space(byte: &u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

impl Words {
    pub fn shape(&mut self, text: &str, manner: Manner, pairs: &SharedPairs) -> &[ShapedGlyph] {
        let Manner { font, rtl, preferred, .. } = manner;
        let key = (font.face, font.cut, font.language, rtl, FxBuildHasher.hash_one(preferred));
        let mut shape = |text: &str| self.shaper.shape(text, manner);
        let known = self.known.entry(key).or_insert_with(|| Known {
            space: shape(" "),
            words: FxHashMap::default(),
            pairs: pairs.get(key),
        });
        let glyphs = &mut self.glyphs;
        glyphs.clear();
        let mut start = 0;
        for bytes in text.as_bytes().chunk_by(|a, b| !is_space(a) && !is_space(b)) {
            let first = glyphs.len();
            let is_simple = font.bundled && !rtl && bytes.iter().all(u8::is_ascii_graphic);
            if !(is_simple && known.pairs.join(bytes, start, &mut shape, glyphs)) {
                glyphs.truncate(first);
                known.add(&text[start..start + bytes.len()], &mut shape, glyphs);
                for glyph in &mut glyphs[first..] {
                    glyph.cluster += start as u32;
                }
            }
            start += bytes.len();
        }
        glyphs
    }
}

impl Known {
    fn add(&mut self, word: &str, shape: &mut impl FnMut(&str) -> Vec<ShapedGlyph>, glyphs: &mut Vec<ShapedGlyph>) {
        if let ([space], " " | "\t") = (&self.space[..], word) {
            glyphs.push(*space);
        } else if let Some(known) = self.words.get(word) {
            glyphs.extend_from_slice(known);
        } else {
            let new = shape(word);
            glyphs.extend_from_slice(&new);
            if word.len() <= LONGEST_CACHED && self.words.len() < MOST_CACHED {
                self.words.insert(word.into(), new.into());
            }
        }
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
            for word in ["AWAY,", "Tavern's", "office", "fjord", "(Yew)", "P.A.", "Cmaj7/G", "L'Avenir", "1914-18", "I"]
            {
                let expected =
                    places(&shaper.shape(word, Manner { library: &fonts.library, font, rtl: false, preferred: &[] }));
                fonts.shape_words(word, font, false, &[], |glyphs| {
                    assert_eq!(places(glyphs), expected, "{word} in {name}")
                });
            }
        }
    }
}
