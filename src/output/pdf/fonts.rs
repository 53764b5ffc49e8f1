//! Subsets the faces that the pages use, and hands them to printpdf.

use lopdf::Object;
use printpdf::{Codepoint, FontId, Op, ParsedFont, PdfDocument, PdfFont, PdfFontHandle, TextItem};
use rayon::prelude::*;

use super::survey::Used;
use super::{deflate, failure};
use crate::diagnostic::Diagnostic;
use crate::fonts::{Face, FaceId, Fonts};

#[derive(Debug, Clone, Copy, Default)]
pub struct Glyph {
    /// Its number in the subset.
    pub id: u16,
    /// In thousandths of an em.
    pub width: f32,
    /// What it is copied as, wherever it stands.
    pub code: char,
}

pub struct Subset {
    face: FaceId,
    name: String,
    program: Vec<u8>,
    /// By the glyph's number in the whole face.
    pub glyphs: Vec<Glyph>,
}

pub struct Subsets {
    /// Sorted by name; a font's resource is called `F` and its index.
    pub subsets: Vec<Subset>,
    by_face: Vec<usize>,
}

impl Subsets {
    pub fn new(used: &Used, fonts: &Fonts) -> Result<Subsets, Diagnostic> {
        let faces: Vec<_> = used.by_face().collect();
        let mut subsets = faces
            .into_par_iter()
            .map(|(face, glyphs)| Subset::new(fonts.face(face), &glyphs))
            .collect::<Result<Vec<_>, _>>()?;
        subsets.sort_by(|a, b| (&a.name, &a.program).cmp(&(&b.name, &b.program)));
        let mut by_face = vec![0; subsets.iter().map(|subset| usize::from(subset.face.0) + 1).max().unwrap_or(0)];
        subsets.iter().enumerate().for_each(|(index, subset)| by_face[usize::from(subset.face.0)] = index);
        Ok(Subsets { subsets, by_face })
    }

    /// The font's index and the glyph within it.
    pub fn glyph(&self, face: FaceId, id: u16) -> (usize, Glyph) {
        let index = self.by_face[usize::from(face.0)];
        (index, self.subsets[index].glyphs[usize::from(id)])
    }

    /// printpdf embeds the fonts that its pages show, so the first page is given every glyph for the time being.
    pub fn register(&self, pdf: &mut PdfDocument) -> Result<(), Diagnostic> {
        for (index, subset) in self.subsets.iter().enumerate() {
            let parsed = ParsedFont::from_bytes(&subset.program, 0, &mut Vec::new());
            let parsed = parsed.ok_or_else(|| failure(format!("the font {} cannot be embedded", subset.name)))?;
            let id = FontId(format!("F{index}"));
            pdf.resources
                .fonts
                .map
                .insert(id.clone(), PdfFont::new(ParsedFont { font_name: Some(subset.name.clone()), ..parsed }));
            let shown = subset.used().map(|glyph| Codepoint::with_cid(glyph.id, 0.0, glyph.code.to_string()));
            if let Some(first) = pdf.pages.first_mut() {
                first.ops.push(Op::SetFont { font: PdfFontHandle::External(id), size: printpdf::Pt(1.0) });
                first.ops.push(Op::ShowText { items: vec![TextItem::GlyphIds(shown.collect())] });
            }
        }
        Ok(())
    }

    /// Restores the widths that printpdf cuts to whole numbers, and packs the streams that it leaves plain.
    pub fn repair(&self, file: &mut lopdf::Document) {
        for object in file.objects.values_mut() {
            match object {
                Object::Stream(stream) if !stream.dict.has(b"Filter") && !stream.content.is_empty() => {
                    stream.set_content(deflate(&stream.content));
                    stream.dict.set("Filter", "FlateDecode");
                }
                Object::Dictionary(font) => {
                    let name = font.get(b"BaseFont").and_then(Object::as_name).ok();
                    let Some(subset) = self.subsets.iter().find(|subset| name == Some(subset.name.as_bytes())) else {
                        continue;
                    };
                    let descendants = font.get_mut(b"DescendantFonts").and_then(Object::as_array_mut);
                    if let Some(Object::Dictionary(descendant)) = descendants.ok().and_then(|fonts| fonts.first_mut()) {
                        let first = subset.used().next().map_or(0, |glyph| glyph.id);
                        descendant.set(
                            "W",
                            vec![first.into(), Object::Array(subset.used().map(|glyph| glyph.width.into()).collect())],
                        );
                    }
                }
                _ => {}
            }
        }
    }
}

impl Subset {
    fn new(face: &Face, used: &[(u16, char)]) -> Result<Subset, Diagnostic> {
        let mut mapper = subsetter::GlyphRemapper::new();
        let mut glyphs = vec![Glyph::default(); used.last().map_or(0, |last| usize::from(last.0) + 1)];
        for &(id, code) in used {
            glyphs[usize::from(id)] = Glyph { id: mapper.remap(id), width: face.advance(id) * 1000.0, code };
        }
        let program = face.subset(&mapper).map_err(|error| failure(format!("{}: {error}", face.name)))?;
        let sums = std::iter::successors(Some(zlib_rs::crc32::crc32(0, &program)), |sum| Some(sum / 26));
        let tag: String = sums.take(6).map(|sum| char::from(b'A' + (sum % 26) as u8)).collect();
        Ok(Subset { face: face.id, name: format!("{tag}+{}", face.name), program, glyphs })
    }

    fn used(&self) -> impl Iterator<Item = &Glyph> {
        self.glyphs.iter().filter(|glyph| glyph.code != '\0')
    }
}
