//! PDF. printpdf builds the document with its fonts, images and links; the pages' streams are written here, in
//! parallel, because printpdf's own route through `Op`s is some fifty times slower.

mod content;
mod fonts;
mod images;
mod navigation;

use std::hash::{Hash, Hasher};

use lopdf::{Dictionary, Object, Stream, StringFormat};
use printpdf::{PdfDocument, PdfPage, PdfSaveOptions};
use rayon::prelude::*;

use crate::diagnostic::Diagnostic;
use crate::frame::Document;

fn deflate(bytes: &[u8]) -> Vec<u8> {
    let mut packed = vec![0; zlib_rs::compress_bound(bytes.len())];
    zlib_rs::compress_slice(&mut packed, bytes, zlib_rs::DeflateConfig::new(2)).0.to_vec()
}

fn text_string(text: &str) -> Object {
    let bytes = [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_be_bytes);
    Object::String(bytes.collect(), StringFormat::Hexadecimal)
}

fn failure(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(
        format!("the PDF could not be made: {cause}"),
        "try without your own fonts and images, to find the one at fault",
    )
}

pub fn write(document: Document) -> Result<Vec<u8>, Diagnostic> {
    let mut pdf = PdfDocument::new("");
    let (fonts, (pictures, targets)) = rayon::join(
        || fonts::Fonts::subset(&document.pages),
        || (images::collect(&document.pages), navigation::targets(&document.pages)),
    );
    let fonts = fonts?;
    for page in &document.pages {
        let area = printpdf::Rect::from_wh(printpdf::Pt(page.width), printpdf::Pt(page.height));
        let ops = navigation::links(page, &targets);
        pdf.pages.push(PdfPage { media_box: area.clone(), trim_box: area.clone(), crop_box: area, ops });
    }
    fonts.register(&mut pdf)?;
    images::register(&pictures, &mut pdf)?;
    let options = PdfSaveOptions { optimize: false, subset_fonts: false, ..PdfSaveOptions::default() };
    let mut file = pdf.to_lopdf_document(&options, &mut Vec::new());
    drop(pdf);

    let page_ids: Vec<_> = file.page_iter().collect();
    navigation::add(&mut file, &document, &targets, &page_ids).map_err(failure)?;
    fonts.mend(&mut file);
    let Document { pages, title, author, .. } = document;
    // Each page's frames are freed as soon as its stream is packed.
    let streams: Vec<Vec<u8>> = pages
        .into_par_iter()
        .map_init(content::Writer::default, |writer, page| deflate(writer.write(&page, &fonts, &pictures)))
        .collect();
    let mut identity = rustc_hash::FxHasher::default();
    (&title, &streams).hash(&mut identity);
    for (page_id, stream) in page_ids.iter().zip(streams) {
        let page = file.get_dictionary_mut(*page_id).map_err(failure)?;
        let contents = page.get(b"Contents").and_then(Object::as_reference).map_err(failure)?;
        page.remove(b"CropBox");
        file.set_object(contents, Stream::new(Dictionary::from_iter([("Filter", "FlateDecode".into())]), stream));
    }
    describe(&mut file, &title, &author, identity.finish()).map_err(failure)?;
    let mut bytes = Vec::new();
    file.save_to(&mut bytes).map_err(failure)?;
    Ok(bytes)
}

/// Replaces printpdf's version, dates and random IDs, so that the same input gives the same bytes.
fn describe(file: &mut lopdf::Document, title: &str, author: &str, identity: u64) -> lopdf::Result<()> {
    file.version = "1.7".into();
    let mut info =
        Dictionary::from_iter([("Title", text_string(title)), ("Producer", Object::string_literal("Broadside"))]);
    if !author.is_empty() {
        info.set("Author", text_string(author));
    }
    let info_id = file.trailer.get(b"Info")?.as_reference()?;
    file.set_object(info_id, info);
    let id = Object::String(identity.to_be_bytes().repeat(2), StringFormat::Hexadecimal);
    file.trailer.set("ID", vec![id.clone(), id]);
    Ok(())
}
