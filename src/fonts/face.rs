//! One font face.

use std::sync::Arc;

use subsetter::GlyphRemapper;

use super::traits::{Position, Traits};

pub type FontData = Arc<dyn AsRef<[u8]> + Send + Sync>;

/// Faces from outside are numbered in order of opening, which varies with the threads: nothing that is written may
/// depend on it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct FaceId(pub u16);

pub struct Face {
    pub id: FaceId,
    /// The PostScript name.
    pub name: String,
    pub(super) data: FontData,
    pub(super) traits: Traits,
    /// Empty unless it is an instance of a variable font.
    positions: Vec<Position>,
    pub index: u32,
    pub units_per_em: f32,
    pub(super) shaper: harfrust::Font,
}

/// The box around a glyph's ink, from its origin, with `y` growing downwards.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Ink {
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Face {
    pub(super) fn new(id: FaceId, data: FontData, index: u32, positions: Vec<Position>) -> Option<Face> {
        let bytes = (*data).as_ref();
        let units_per_em = f32::from(rusttype::Font::try_from_bytes_and_index(bytes, index)?.units_per_em());
        let traits = Traits::read(bytes, index)?;
        let mut name = traits.postscript_name.clone();
        let mut shaper = harfrust::Font::new(data.clone(), index)?;
        if !positions.is_empty() {
            // What follows the hyphen names the font's default, which this is not.
            name.truncate(name.find('-').unwrap_or(name.len()));
            name.extend(positions.iter().map(|(tag, value)| format!("-{}{value}", String::from_utf8_lossy(tag))));
            let settings = positions.iter().map(|(tag, value)| (harfrust::Tag::new(tag), f32::from(*value)));
            shaper = shaper.instance_builder().variations(settings).build();
        }
        Some(Face { id, name, data, traits, positions, index, units_per_em, shaper })
    }

    pub fn data(&self) -> &[u8] {
        (*self.data).as_ref()
    }

    /// A font of these glyphs alone, which is no longer variable.
    pub fn subset(&self, glyphs: &GlyphRemapper) -> Result<Vec<u8>, subsetter::Error> {
        let settings: Vec<_> =
            self.positions.iter().map(|(tag, value)| (subsetter::Tag::new(tag), f32::from(*value))).collect();
        match settings.is_empty() {
            true => subsetter::subset(self.data(), self.index, glyphs),
            false => subsetter::subset_with_variations(self.data(), self.index, &settings, glyphs),
        }
    }

    pub(super) fn can_be_embedded(&self) -> bool {
        self.subset(&GlyphRemapper::new()).is_ok()
    }

    /// A letter of a colour font counts only if it has an outline as well.
    pub fn glyph(&self, c: char) -> Option<u16> {
        let is_visible = |id: u16| !self.traits.has_colour || c.is_whitespace() || self.outline(id).is_some();
        self.shaper.charmap().map_unicode(c).map(|id| id.to_u32() as u16).filter(|&id| id != 0 && is_visible(id))
    }

    /// rusttype's scale is ascent minus descent; this one makes the em 1.
    fn at_one_em(&self, id: u16) -> Option<rusttype::ScaledGlyph<'_>> {
        // rusttype knows only a variable font's default.
        let (outlines, id) = if self.positions.is_empty() {
            (rusttype::Font::try_from_bytes_and_index(self.data(), self.index)?, id)
        } else {
            let mut alone = GlyphRemapper::new();
            let id = alone.remap(id);
            (rusttype::Font::try_from_vec(self.subset(&alone).ok()?)?, id)
        };
        let metrics = outlines.v_metrics_unscaled();
        let scale = rusttype::Scale::uniform((metrics.ascent - metrics.descent) / self.units_per_em);
        (usize::from(id) < outlines.glyph_count()).then(|| outlines.glyph(rusttype::GlyphId(id)).scaled(scale))
    }

    /// In ems.
    pub fn advance(&self, id: u16) -> f32 {
        harfrust::ShaperFont::new(&self.shaper).glyph_h_advance(id.into()) as f32 / self.units_per_em
    }

    /// In ems.
    pub fn ink(&self, id: u16) -> Ink {
        let bounds = self.at_one_em(id).and_then(|glyph| glyph.exact_bounding_box());
        bounds.map_or(Ink::default(), |b| Ink { left: b.min.x, top: b.min.y, right: b.max.x, bottom: b.max.y })
    }

    /// The outline in ems, with `y` growing downwards.
    pub fn outline(&self, id: u16) -> Option<tiny_skia::Path> {
        let mut outline = Outline(tiny_skia::PathBuilder::new());
        self.at_one_em(id)?.build_outline(&mut outline);
        outline.0.finish()
    }
}

struct Outline(tiny_skia::PathBuilder);

impl rusttype::OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }
    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }
    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }
    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }
    fn close(&mut self) {
        self.0.close();
    }
}
