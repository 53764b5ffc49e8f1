//! One font face.

use std::sync::Arc;

pub type FontData = Arc<dyn AsRef<[u8]> + Send + Sync>;

/// Faces from outside are numbered in order of opening, which varies with the threads: nothing that is written may
/// depend on it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct FaceId(pub u16);

pub struct Face {
    pub id: FaceId,
    /// The PostScript name.
    pub name: String,
    data: FontData,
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

fn postscript_name(data: &[u8], index: u32) -> Option<String> {
    use read_fonts::TableProvider;
    let names = read_fonts::FontRef::from_index(data, index).ok()?.name().ok()?;
    let record =
        names.name_record().iter().find(|record| record.name_id() == read_fonts::types::NameId::POSTSCRIPT_NAME)?;
    Some(record.string(names.string_data()).ok()?.chars().filter(|c| c.is_ascii_alphanumeric() || *c == '-').collect())
}

impl Face {
    pub(super) fn new(id: FaceId, data: FontData, index: u32) -> Option<Face> {
        let bytes = (*data).as_ref();
        let units_per_em = f32::from(rusttype::Font::try_from_bytes_and_index(bytes, index)?.units_per_em());
        let name = postscript_name(bytes, index).unwrap_or_else(|| "Font".into());
        let shaper = harfrust::Font::new(data.clone(), index)?;
        Some(Face { id, name, data, index, units_per_em, shaper })
    }

    pub fn data(&self) -> &[u8] {
        (*self.data).as_ref()
    }

    pub(super) fn can_be_embedded(&self) -> bool {
        subsetter::subset(self.data(), self.index, &subsetter::GlyphRemapper::new()).is_ok()
    }

    pub fn glyph(&self, c: char) -> Option<u16> {
        self.shaper.charmap().map_unicode(c).map(|id| id.to_u32() as u16).filter(|&id| id != 0)
    }

    /// rusttype's scale is ascent minus descent; this one makes the em 1.
    fn at_one_em(&self, id: u16) -> Option<rusttype::ScaledGlyph<'_>> {
        let outlines = rusttype::Font::try_from_bytes_and_index(self.data(), self.index)?;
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
