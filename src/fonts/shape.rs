//! Shaping a word, with fallback from face to face.

use std::ops::Range;

use harfrust::{Buffer, Direction, Feature, ShapeOptions, ShapePlan, ShaperFont, Tag};
use rustc_hash::FxHashMap;
use unicode_script::{Script, UnicodeScript};

use super::bundled::{BRAVURA, Family, bravura};
use super::face::{Face, FaceId};
use super::language::Language;
use super::library::Library;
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
    plans: FxHashMap<(FaceId, Option<harfrust::Script>, Language, bool), ShapePlan>,
    buffer: Buffer,
}

fn is_joiner(c: char) -> bool {
    matches!(c, '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}' | '\u{34f}' | '\u{61c}')
}

fn is_neutral(script: Script) -> bool {
    matches!(script, Script::Common | Script::Inherited)
}

/// Han characters and their punctuation count as `han`.
fn script_of(c: char, han: Script) -> Script {
    // Looking a script up is slow, and nearly all text is ASCII.
    if c.is_ascii() {
        return if c.is_ascii_alphabetic() { Script::Latin } else { Script::Common };
    }
    let is_wide_sign = matches!(c, '\u{3000}'..='\u{30ff}' | '\u{ff00}'..='\u{ffef}');
    let script = match c.script() {
        Script::Common if is_wide_sign => Script::Han,
        script => script,
    };
    if script == Script::Han { han } else { script }
}

/// How a text is to be shaped.
#[derive(Clone, Copy)]
pub struct Manner<'a> {
    pub library: &'a Library,
    pub font: Font,
    pub rtl: bool,
    /// Tried before all other fallbacks.
    pub preferred: &'a [FaceId],
}

/// Characters in one face and script, which are shaped together.
struct Run {
    bytes: Range<usize>,
    /// `None` for a single character that is a music sign, or that no font has.
    face: Option<FaceId>,
    script: Script,
}

impl Manner<'_> {
    fn has(&self, face: FaceId, c: char) -> bool {
        self.library.face(face).glyph(c).is_some()
    }

    fn fallback(&self, c: char, script: Script) -> Option<FaceId> {
        const SERIF: [Family; 2] = [Family::SourceSerif, Family::LiberationSerif];
        const SANS: [Family; 2] = [Family::SourceSans, Family::LiberationSans];
        let cut = self.font.cut;
        let families = if cut.serif { [SERIF, SANS] } else { [SANS, SERIF] };
        let families = families.into_iter().flatten().chain([Family::LiberationMono]);
        let bundled = families.map(|family| family.face(cut.is_bold(), cut.italic));
        let is_musical = matches!(c, '\u{2669}'..='\u{266f}' | '\u{1d100}'..='\u{1d1ff}' | '\u{e000}'..='\u{f8ff}');
        let asked_for = [self.font.face].into_iter().chain(self.preferred.iter().copied());
        let near = asked_for.chain(bundled).chain(is_musical.then_some(BRAVURA)).find(|&face| self.has(face, c));
        near.or_else(|| self.library.covering(c, script, cut))
    }

    /// Marks and joiners stay in the face of the letter `before` them.
    fn face_for(&self, c: char, script: Script, before: Option<FaceId>) -> Option<FaceId> {
        let clings = |face: FaceId| is_joiner(c) || !c.is_ascii() && is_neutral(script) && self.has(face, c);
        match before {
            _ if c == char::REPLACEMENT_CHARACTER || MUSIC_SIGNS.iter().any(|sign| sign.0 == c) => None,
            Some(face) if clings(face) => Some(face),
            _ if c.is_whitespace() || is_joiner(c) => Some(self.font.face),
            _ => self.fallback(c, script),
        }
    }

    fn runs(&self, text: &str) -> Vec<Run> {
        let is_kana = |c: char| matches!(c.script(), Script::Hiragana | Script::Katakana);
        let han =
            if !text.is_ascii() && text.contains(is_kana) { Script::Hiragana } else { self.font.language.han_script() };
        let mut runs: Vec<Run> = Vec::new();
        for (at, c) in text.char_indices() {
            let end = at + c.len_utf8();
            let script = script_of(c, han);
            let face = self.face_for(c, script, runs.last().and_then(|run| run.face));
            let suits = |run: &Run| is_neutral(script) || is_neutral(run.script) || run.script == script;
            match runs.last_mut().filter(|run| face.is_some() && run.face == face && suits(run)) {
                Some(run) => {
                    run.bytes.end = end;
                    run.script = if is_neutral(script) { run.script } else { script };
                }
                None => runs.push(Run { bytes: at..end, face, script }),
            }
        }
        runs
    }
}

/// The music font's glyph for a character, or else a missing one.
fn sign_or_missing(c: char, at: usize) -> ShapedGlyph {
    let missing = ShapedGlyph::missing(c, at);
    let Some(&(_, symbol, scale, rise, bearing)) = MUSIC_SIGNS.iter().find(|sign| sign.0 == c) else { return missing };
    let id = bravura().glyph(symbol).unwrap_or(0);
    let advance = bravura().advance(id) * scale + 2.0 * bearing;
    ShapedGlyph { face: Some(BRAVURA), id, advance, dx: bearing, dy: rise, scale, ..missing }
}

impl Shaper {
    pub fn shape(&mut self, text: &str, manner: Manner) -> Vec<ShapedGlyph> {
        let mut glyphs = Vec::with_capacity(text.len());
        for Run { bytes, face, .. } in manner.runs(text) {
            match face {
                Some(face) => self.shape_run(text, bytes, manner.library.face(face), manner, &mut glyphs),
                None => glyphs.extend(text[bytes.clone()].chars().map(|c| sign_or_missing(c, bytes.start))),
            }
        }
        glyphs
    }

    fn shape_run(
        &mut self,
        text: &str,
        range: Range<usize>,
        face: &Face,
        manner: Manner,
        glyphs: &mut Vec<ShapedGlyph>,
    ) {
        let rtl = manner.rtl;
        let language: Option<harfrust::Language> = manner.font.language.tag().parse().ok();
        let run = &text[range.clone()];
        let buffer = &mut self.buffer;
        let direction = if rtl { Direction::RightToLeft } else { Direction::LeftToRight };
        buffer.reset();
        buffer.set_flags(harfrust::BufferFlags::REMOVE_DEFAULT_IGNORABLES);
        buffer.push_str(run);
        buffer.set_direction(direction);
        buffer.set_language(language.clone());
        buffer.guess_segment_properties();
        let script = buffer.script();
        // A chord may stand between the letters of `fi`, so Latin letters are never joined.
        let unjoined = [Feature::new(Tag::new(b"liga"), 0, ..)];
        let features = if script.is_none_or(|script| script == harfrust::Script::LATIN) { &unjoined[..] } else { &[] };
        let plan = self
            .plans
            .entry((face.id, script, manner.font.language, rtl))
            .or_insert_with(|| ShapePlan::new(&face.shaper, direction, script, language.as_ref(), features));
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
