//! Puts the file together from printpdf's objects, and the pages' streams and links.

use std::io::Write;

use lopdf::{Dictionary, Object, ObjectId, Writer};

use super::survey::Survey;
use super::syntax::Bytes;
use super::{Stream, navigation};
use crate::output::Pieces;

/// The second line tells programs that the file is not text.
const HEADER: &[u8] = b"%PDF-1.7\n%\xbb\xad\xc0\xde\n";

struct File {
    pieces: Pieces,
    /// Of all the pieces.
    length: usize,
    /// What follows them.
    bytes: Bytes,
    /// Where each object starts, by its number; 0 for one that is not used.
    offsets: Vec<usize>,
}

impl File {
    fn position(&self) -> usize {
        self.length + self.bytes.0.len()
    }

    /// After its dictionary. It becomes a piece of its own, and so is not copied.
    fn add_stream(&mut self, content: Vec<u8>) {
        self.bytes.put("stream\n");
        self.length = self.position() + content.len();
        self.pieces.extend([self.bytes.0.clone(), content]);
        self.bytes.0.clear();
        self.bytes.put("\nendstream");
    }

    fn open(&mut self, id: ObjectId) -> &mut Bytes {
        self.offsets[id.0 as usize] = self.position();
        self.bytes.whole(id.0 as i32).put(" 0 obj\n")
    }

    fn close(&mut self) {
        self.bytes.put("\nendobj\n");
    }

    fn finish(mut self, mut trailer: Dictionary) -> lopdf::Result<Pieces> {
        let mut table = Vec::new();
        writeln!(table, "xref\n0 {}", self.offsets.len())?;
        for &offset in &self.offsets {
            writeln!(table, "{offset:010} {} ", if offset == 0 { "65535 f" } else { "00000 n" })?;
        }
        trailer.set("Size", self.offsets.len() as i64);
        table.extend_from_slice(b"trailer\n");
        Writer::write_object(&mut table, &trailer.into())?;
        writeln!(table, "\nstartxref\n{}\n%%EOF", self.position())?;
        self.pieces.extend([self.bytes.0, table]);
        Ok(self.pieces)
    }
}

/// Puts all `pages` in the place of printpdf's one, and returns the start of its dictionary.
fn take_model(document: &mut lopdf::Document, pages: &[ObjectId]) -> lopdf::Result<Vec<u8>> {
    let mut page = std::mem::take(document.get_dictionary_mut(pages[0])?);
    document.objects.remove(&pages[0]);
    document.objects.remove(&page.get(b"Contents")?.as_reference()?);
    for key in ["Contents", "CropBox", "Annots"] {
        page.remove(key.as_bytes());
    }
    let tree = document.get_dictionary_mut(page.get(b"Parent")?.as_reference()?)?;
    tree.set("Count", pages.len() as i64);
    tree.set("Kids", pages.iter().copied().map(Object::from).collect::<Vec<_>>());
    let mut model = Vec::new();
    Writer::write_object(&mut model, &page.into())?;
    model.truncate(model.len() - ">>".len());
    Ok(model)
}

/// `pages` and `streams` are in the order of the book.
pub fn write(
    mut document: lopdf::Document,
    pages: &[ObjectId],
    streams: Vec<Stream>,
    survey: &Survey,
) -> lopdf::Result<Pieces> {
    let model = take_model(&mut document, pages)?;
    let offsets = vec![0; document.max_id as usize + 1 + pages.len()];
    let mut file = File { pieces: Vec::new(), length: 0, bytes: Bytes(HEADER.into()), offsets };
    for ((&id, stream), sheet) in pages.iter().zip(streams).zip(&survey.sheets) {
        let contents = document.new_object_id();
        file.open(id).0.extend_from_slice(&model);
        file.bytes.put("/Contents ").whole(contents.0 as i32).put(" 0 R");
        navigation::write_links(sheet, survey, pages, &mut file.bytes);
        file.bytes.put(">>");
        file.close();
        file.open(contents).put("<</Filter/FlateDecode/Length ").whole(stream.len() as i32).put(">>");
        file.add_stream(stream);
        file.close();
    }
    for (id, object) in std::mem::take(&mut document.objects) {
        let bytes = &mut file.open(id).0;
        match object {
            Object::Stream(stream) => {
                Writer::write_object(bytes, &stream.dict.into())?;
                file.add_stream(stream.content);
            }
            _ => Writer::write_object(bytes, &object)?,
        }
        file.close();
    }
    file.finish(document.trailer)
}
