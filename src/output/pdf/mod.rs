//! PDF. printpdf builds the document with its fonts, images and first page; the pages' streams and links are written
//! here, because printpdf's own route through `Op`s is some fifty times slower.

mod content;
mod file;
mod fonts;
mod images;
mod memo;
mod navigation;
mod packer;
mod survey;
mod syntax;

use std::sync::Arc;

use lopdf::{Dictionary, Object, ObjectId, StringFormat};
use printpdf::{PdfDocument, PdfPage, PdfSaveOptions};
use rayon::prelude::*;
use zlib_rs::crc32::crc32;
use zlib_rs::{DeflateConfig, compress_bound, compress_slice};

use self::content::Writer;
use self::fonts::Subsets;
pub use self::memo::Memo;
use self::packer::Packer;
use self::survey::Survey;
use super::Pieces;
use crate::diagnostic::{Code, Diagnostic};
use crate::fonts::Fonts;
use crate::frame::{Document, Page};

/// A page's content, deflated.
type Stream = Vec<u8>;

/// For fonts and images.
fn deflate(bytes: &[u8]) -> Vec<u8> {
    const LEVEL: i32 = 2;
    // With room for the bound, it cannot fail.
    compress_slice(&mut vec![0; compress_bound(bytes.len())], bytes, DeflateConfig::new(LEVEL)).0.to_vec()
}

fn text_string(text: &str) -> Object {
    let bytes = [0xfeff].into_iter().chain(text.encode_utf16()).flat_map(u16::to_be_bytes);
    Object::String(bytes.collect(), StringFormat::Hexadecimal)
}

fn failure(cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(
        Code::CannotWrite,
        format!("the PDF could not be made: {cause}"),
        "try without your own fonts and images, to find the one at fault",
    )
}

/// The whole file but for the pages after the first, which all have its size; and the number of each page's object.
fn skeleton(
    document: &Document,
    survey: &Survey,
    fonts: &Subsets,
) -> Result<(lopdf::Document, Vec<ObjectId>), Diagnostic> {
    let mut pdf = PdfDocument::new("");
    let first = survey.sheets.first().ok_or_else(|| failure("it has no pages"))?;
    let area = printpdf::Rect::from_wh(printpdf::Pt(first.width), printpdf::Pt(first.height));
    pdf.pages.push(PdfPage { media_box: area.clone(), trim_box: area.clone(), crop_box: area, ops: Vec::new() });
    fonts.register(&mut pdf)?;
    let images = images::register(&survey.pictures, &mut pdf)?;
    let options = PdfSaveOptions { optimize: false, subset_fonts: false, ..PdfSaveOptions::default() };
    let mut file = pdf.to_lopdf_document(&options, &mut Vec::new());
    let mut page_ids: Vec<ObjectId> = file.page_iter().collect();
    page_ids.resize_with(survey.sheets.len(), || file.new_object_id());
    navigation::add(&mut file, document, survey, &page_ids).map_err(failure)?;
    images.put_into(&mut file);
    fonts.repair(&mut file);
    Ok((file, page_ids))
}

pub fn write(mut document: Document, fonts: &Arc<Fonts>, memo: Option<&mut Memo>) -> Result<Pieces, Diagnostic> {
    let pages = std::mem::take(&mut document.pages);
    let survey = Survey::of(&pages);
    let slots = memo.map(|memo| memo.slots(&survey, fonts));
    let fonts = Subsets::new(&survey.used, fonts)?;
    let pack = |(writer, packer): &mut (Writer, Packer), page: &Page| {
        packer.pack(writer.write(page, &fonts, &survey.pictures))
    };
    let pages = pages.into_par_iter().with_max_len(16);
    let pack_all = || -> Vec<Stream> {
        let Some(slots) = slots else {
            // Each page's frames are freed as soon as its stream is packed.
            return pages.map_init(Default::default, |tools, page| pack(tools, &page)).collect();
        };
        let recall = |tools: &mut _, (page, slot)| memo::recall(slot, page, |page| pack(tools, page));
        pages.zip(slots).map_init(Default::default, recall).collect()
    };
    let (skeleton, streams) = rayon::join(|| skeleton(&document, &survey, &fonts), pack_all);
    let (mut file, page_ids) = skeleton?;
    let identity = streams.iter().fold(crc32(0, document.title.as_bytes()), |sum, stream| crc32(sum, stream));
    describe(&mut file, &document.title, &document.author, identity).map_err(failure)?;
    file::write(file, &page_ids, streams, &survey).map_err(failure)
}

pub fn join(pieces: Pieces) -> Result<Vec<u8>, Diagnostic> {
    let mut whole = room_for(pieces.iter().map(Vec::len).sum())?;
    for piece in pieces {
        whole.extend_from_slice(&piece);
    }
    Ok(whole)
}

fn room_for(bytes: usize) -> Result<Vec<u8>, Diagnostic> {
    let mut room = Vec::new();
    room.try_reserve_exact(bytes).map(|()| room).map_err(|_| {
        let message = format!("there is not enough memory for a PDF of {} MB", bytes >> 20);
        Diagnostic::error(Code::OverLimit, message, "divide the book, or leave out its diagrams or indexes")
    })
}

/// Replaces printpdf's dates and random IDs, so that the same input gives the same bytes.
fn describe(file: &mut lopdf::Document, title: &str, author: &str, identity: u32) -> lopdf::Result<()> {
    let mut info =
        Dictionary::from_iter([("Title", text_string(title)), ("Producer", Object::string_literal("Broadside"))]);
    if !author.is_empty() {
        info.set("Author", text_string(author));
    }
    let info_id = file.trailer.get(b"Info")?.as_reference()?;
    file.set_object(info_id, info);
    let id = Object::String(identity.to_be_bytes().repeat(4), StringFormat::Hexadecimal);
    let root = file.trailer.get(b"Root")?.clone();
    file.trailer =
        Dictionary::from_iter([("Root", root), ("Info", info_id.into()), ("ID", vec![id.clone(), id].into())]);
    Ok(())
}

#[test]
fn a_file_too_large_for_the_memory_is_refused() {
    assert_eq!(room_for(usize::MAX).unwrap_err().code(), "over-limit");
}
