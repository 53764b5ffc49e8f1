//! Puts the file together from printpdf's objects, and the pages' streams and links.

use std::io::{self, Write};

use lopdf::{Dictionary, Object, ObjectId, Writer};

use super::survey::Survey;
use super::syntax::Bytes;
use super::{Stream, navigation};

/// The second line tells programs that the file is not text.
const HEADER: &[u8] = b"%PDF-1.7\n%\xbb\xad\xc0\xde\n";
/// About what is written for each link and for each object, beside the streams.
const LINK_BYTES: usize = 140;
const OBJECT_BYTES: usize = 200;

struct File {
    bytes: Bytes,
    /// Where each object starts, by its number; 0 for one that is not used.
    offsets: Vec<usize>,
}

impl File {
    fn object(&mut self, id: ObjectId, write: impl FnOnce(&mut Bytes) -> io::Result<()>) -> io::Result<()> {
        self.offsets[id.0 as usize] = self.bytes.0.len();
        self.bytes.whole(id.0 as i32).put(" 0 obj\n");
        write(&mut self.bytes)?;
        self.bytes.put("\nendobj\n");
        Ok(())
    }

    fn finish(self, mut trailer: Dictionary) -> lopdf::Result<Vec<u8>> {
        let mut bytes = self.bytes.0;
        let start = bytes.len();
        writeln!(bytes, "xref\n0 {}", self.offsets.len())?;
        for &offset in &self.offsets {
            writeln!(bytes, "{offset:010} {} ", if offset == 0 { "65535 f" } else { "00000 n" })?;
        }
        trailer.set("Size", self.offsets.len() as i64);
        bytes.extend_from_slice(b"trailer\n");
        Writer::write_object(&mut bytes, &trailer.into())?;
        writeln!(bytes, "\nstartxref\n{start}\n%%EOF")?;
        Ok(bytes)
    }
}

pub fn expected_size(document: &lopdf::Document, streams: &[Stream], survey: &Survey) -> usize {
    let own = |object: &Object| OBJECT_BYTES + object.as_stream().map_or(0, |stream| stream.content.len());
    document.objects.values().map(own).sum::<usize>()
        + streams.iter().map(|stream| stream.len() + 2 * OBJECT_BYTES).sum::<usize>()
        + survey.sheets.iter().map(|sheet| LINK_BYTES * sheet.links.len()).sum::<usize>()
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

/// `pages` and `streams` are in the order of the book. `room` is empty, and is written into.
pub fn write(
    mut document: lopdf::Document,
    pages: &[ObjectId],
    streams: Vec<Stream>,
    survey: &Survey,
    room: Vec<u8>,
) -> lopdf::Result<Vec<u8>> {
    let model = take_model(&mut document, pages)?;
    let mut file = File { bytes: Bytes(room), offsets: vec![0; document.max_id as usize + 1 + pages.len()] };
    file.bytes.0.extend_from_slice(HEADER);
    for ((&id, stream), sheet) in pages.iter().zip(streams).zip(&survey.sheets) {
        let contents = document.new_object_id();
        file.object(id, |bytes| {
            bytes.0.extend_from_slice(&model);
            bytes.put("/Contents ").whole(contents.0 as i32).put(" 0 R");
            navigation::write_links(sheet, survey, pages, bytes);
            bytes.put(">>");
            Ok(())
        })?;
        file.object(contents, |bytes| {
            bytes.put("<</Filter/FlateDecode/Length ").whole(stream.len() as i32).put(">>stream\n");
            bytes.0.extend_from_slice(&stream);
            bytes.put("\nendstream");
            Ok(())
        })?;
    }
    for (id, object) in std::mem::take(&mut document.objects) {
        file.object(id, |bytes| Writer::write_object(&mut bytes.0, &object))?;
    }
    file.finish(document.trailer)
}
