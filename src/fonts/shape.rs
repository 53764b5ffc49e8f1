//! Shaping a word, with fallback from face to face.

use harfrust::{Buffer, Direction, Feature, ShapeOptions, ShapePlan, ShaperFont, Tag};
use rustc_hash::FxHashMap;
use unicode_script::{Script, UnicodeScript};

use super::bundled::{Family, bravura};
use super::face::{Face, FaceId};
use super::installed;
use super::names::Font;

/// Lengths are in ems. Glyphs come in the order of the text, also where it runs from the right.
#[derive(Debug, Clone, Copy)]
pub struct ShapedGlyph {
    /// `None` for a character that no font has.
    pub face: Option<FaceId>,
    pub id: u16,
    /// The character it is copied as.
    pub code: char,
    /// Where its cluster starts in the text, in bytes.
    pub cluster: u32,
    /// The width of the whole cluster on its first glyph, 0 on the others.
    pub advance: f32,
    /// From the cluster's left edge, and upwards.
    pub dx: f32,
    pub dy: f32,
    pub scale: f32,
}

impl ShapedGlyph {
    fn missing(code: char, at: usize) -> ShapedGlyph {
        ShapedGlyph { face: None, id: 0, code, cluster: at as u32, advance: 0.7, dx: 0.0, dy: 0.0, scale: 1.0 }
    }
}

/// Signs that text fonts lack or draw poorly: the music font's glyph for each, with its scale, rise and side bearing.
const MUSIC_SIGNS: [(char, char, f32, f32, f32); 10] = [
    ('♯', '\u{e262}', 1.16, 0.36, 0.045),
    ('♭', '\u{e260}', 1.26, 0.2, 0.055),
    ('♮', '\u{e261}', 1.16, 0.36, 0.06),
    ('𝄪', '\u{e263}', 1.4, 0.35, 0.05),
    ('𝄫', '\u{e264}', 1.2, 0.2, 0.05),
    ('𝄆', '\u{e040}', 0.95, -0.15, 0.05),
    ('𝄇', '\u{e041}', 0.95, -0.15, 0.05),
    ('♩', '\u{eca5}', 0.95, 0.12, 0.04),
    ('♪', '\u{eca7}', 0.95, 0.12, 0.04),
    ('𝄌', '\u{e048}', 0.9, 0.1, 0.04),
];

#[derive(Default)]
pub(super) struct Shaper {
    plans: FxHashMap<(FaceId, Option<harfrust::Script>, bool), ShapePlan>,
    buffer: Buffer,
}

fn is_joiner(c: char) -> bool {
    matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}' | '\u{34f}' | '\u{61c}')
}

fn face_for(c: char, script: Script, font: Font, preferred: &[&'static Face]) -> Option<&'static Face> {
    let has = |face: &&'static Face| face.glyph(c).is_some();
    let families = match font.serif {
        true => [
            Family::SourceSerif,
            Family::LiberationSerif,
            Family::SourceSans,
            Family::LiberationSans,
            Family::LiberationMono,
        ],
        false => [
            Family::SourceSans,
            Family::LiberationSans,
            Family::SourceSerif,
            Family::LiberationSerif,
            Family::LiberationMono,
        ],
    };
    let bundled = families.into_iter().map(|family| family.face(font.bold, font.italic));
    let music = || {
        matches!(c, '\u{2669}'..='\u{266f}' | '\u{1d100}'..='\u{1d1ff}' | '\u{e000}'..='\u{f8ff}')
            .then(bravura)
            .filter(has)
    };
    let near = [font.face].into_iter().chain(preferred.iter().copied()).chain(bundled).find(has);
    near.or_else(music).or_else(|| installed::covering(c, script, font.serif, font.bold, font.italic))
}

impl Shaper {
    pub fn shape(&mut self, text: &str, font: Font, rtl: bool, preferred: &[&'static Face]) -> Vec<ShapedGlyph> {
        let mut glyphs = Vec::with_capacity(text.len());
        // Han characters take Japanese forms among kana.
        let japanese =
            !text.is_ascii() && text.contains(|c: char| matches!(c.script(), Script::Hiragana | Script::Katakana));
        let mut run: Option<(usize, &'static Face, Script)> = None;
        for (at, c) in text.char_indices() {
            // Looking a script up is slow, and nearly all text is ASCII.
            let own = if c.is_ascii_alphabetic() {
                Script::Latin
            } else if c.is_ascii() {
                Script::Common
            } else {
                c.script()
            };
            let script = match own {
                Script::Han if japanese => Script::Hiragana,
                Script::Common if matches!(c, '\u{3000}'..='\u{30ff}' | '\u{ff00}'..='\u{ffef}') => {
                    if japanese {
                        Script::Hiragana
                    } else {
                        Script::Han
                    }
                }
                script => script,
            };
            let sign = MUSIC_SIGNS.iter().find(|sign| sign.0 == c);
            let neutral = matches!(script, Script::Common | Script::Inherited);
            let clings = |face: &Face| is_joiner(c) || !c.is_ascii() && neutral && face.glyph(c).is_some();
            let face = match run {
                _ if sign.is_some() || c == char::REPLACEMENT_CHARACTER => None,
                Some((_, face, _)) if clings(face) => Some(face),
                _ if c.is_whitespace() || is_joiner(c) => Some(font.face),
                _ => face_for(c, script, font, preferred),
            };
            if let (Some((_, current, known)), Some(face)) = (&mut run, face)
                && current.id == face.id
                && (neutral || *known == script || matches!(known, Script::Common | Script::Inherited))
            {
                *known = if neutral { *known } else { script };
                continue;
            }
            if let Some((start, face, _)) = run.take() {
                self.shape_run(text, start..at, face, rtl, &mut glyphs);
            }
            let missing = ShapedGlyph::missing(c, at);
            match (face, sign) {
                (Some(face), _) => run = Some((at, face, script)),
                (None, Some(&(_, symbol, scale, dy, bearing))) => {
                    let id = bravura().glyph(symbol).unwrap_or(0);
                    let advance = bravura().advance(id) * scale + 2.0 * bearing;
                    glyphs.push(ShapedGlyph {
                        face: Some(bravura().id),
                        id,
                        advance,
                        dx: bearing,
                        dy,
                        scale,
                        ..missing
                    });
                }
                (None, None) => glyphs.push(missing),
            }
        }
        if let Some((start, face, _)) = run {
            self.shape_run(text, start..text.len(), face, rtl, &mut glyphs);
        }
        glyphs
    }

    fn shape_run(
        &mut self,
        text: &str,
        range: std::ops::Range<usize>,
        face: &'static Face,
        rtl: bool,
        glyphs: &mut Vec<ShapedGlyph>,
    ) {
        let (run, buffer) = (&text[range.clone()], &mut self.buffer);
        let direction = if rtl { Direction::RightToLeft } else { Direction::LeftToRight };
        buffer.reset();
        buffer.set_flags(harfrust::BufferFlags::REMOVE_DEFAULT_IGNORABLES);
        buffer.push_str(run);
        buffer.set_direction(direction);
        buffer.guess_segment_properties();
        let script = buffer.script();
        // A chord may stand between the letters of `fi`, so Latin letters are never joined.
        let unjoined = [Feature::new(Tag::new(b"liga"), 0, ..)];
        let features = if script.is_none_or(|script| script == harfrust::Script::LATIN) { &unjoined[..] } else { &[] };
        let plan = self
            .plans
            .entry((face.id, script, rtl))
            .or_insert_with(|| ShapePlan::new(&face.shaper, direction, script, None, features));
        if harfrust::shape(
            &ShaperFont::new(&face.shaper),
            buffer,
            ShapeOptions::new().plan(Some(plan)).features(features),
        )
        .is_err()
        {
            return glyphs.extend(run.char_indices().map(|(at, code)| ShapedGlyph::missing(code, range.start + at)));
        }
        let em = |units: i32| units as f32 / face.units_per_em;
        let placed: Vec<_> = buffer.glyph_infos().iter().zip(buffer.glyph_positions()).collect();
        let mut clusters: Vec<_> = placed.chunk_by(|a, b| a.0.cluster == b.0.cluster).collect();
        if rtl {
            clusters.reverse();
        }
        for (index, cluster) in clusters.iter().enumerate() {
            let start = cluster[0].0.cluster as usize;
            let end = clusters.get(index + 1).map_or(run.len(), |next| next[0].0.cluster as usize);
            let (first, mut pen) = (glyphs.len(), 0.0);
            for (info, position) in *cluster {
                let (dx, dy) = (pen + em(position.x_offset), em(position.y_offset));
                let cluster = (range.start + start) as u32;
                glyphs.push(ShapedGlyph {
                    face: Some(face.id),
                    id: info.glyph_id as u16,
                    code: '\u{200b}',
                    cluster,
                    advance: 0.0,
                    dx,
                    dy,
                    scale: 1.0,
                });
                pen += em(position.x_advance);
            }
            if rtl {
                glyphs[first..].reverse();
            }
            glyphs[first].advance = pen;
            assign_codes(&mut glyphs[first..], run.get(start..end).unwrap_or_default(), face);
        }
    }
}

/// Gives each glyph of a cluster the character it is the usual form of, and the others those that are left.
fn assign_codes(glyphs: &mut [ShapedGlyph], text: &str, face: &Face) {
    if let [only] = glyphs {
        return only.code = text.chars().next().unwrap_or(only.code);
    }
    // A longer cluster is a pile of marks that nobody reads.
    let mut unclaimed: Vec<char> = text.chars().take(32).collect();
    let mut unmatched = Vec::new();
    for glyph in glyphs {
        match unclaimed.iter().position(|&c| face.glyph(c) == Some(glyph.id)) {
            Some(index) => glyph.code = unclaimed.remove(index),
            None => unmatched.push(glyph),
        }
    }
    unmatched.into_iter().zip(unclaimed).for_each(|(glyph, code)| glyph.code = code);
}
