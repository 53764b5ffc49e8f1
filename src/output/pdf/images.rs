//! Images as external objects, which printpdf passes on without shrinking or recompressing them.

use std::collections::BTreeMap;
use std::sync::Arc;

use image::metadata::Orientation;
use image::{GenericImageView, Rgba};
use lopdf::Object;
use printpdf::{DictItem, ExternalStream, ExternalXObject, PdfDocument, XObject, XObjectId};
use rayon::prelude::*;

use super::{deflate, failure};
use crate::diagnostic::Diagnostic;
use crate::picture::Picture;

/// printpdf would copy an image's bytes, so it is given only this key, with their place among all.
const SLOT: &str = "Slot";

/// The bytes of each image and mask.
pub struct Contents(Vec<Vec<u8>>);

impl Contents {
    fn take_from(&mut self, stream: &mut ExternalStream) {
        stream.dict.insert(SLOT.into(), DictItem::Int(self.0.len() as i64));
        self.0.push(std::mem::take(&mut stream.content));
        if let Some(DictItem::Stream { stream: mask }) = stream.dict.get_mut("SMask") {
            self.take_from(mask);
        }
    }

    pub fn put_into(mut self, file: &mut lopdf::Document) {
        for object in file.objects.values_mut() {
            if let Object::Stream(stream) = object
                && let Some(Object::Integer(slot)) = stream.dict.remove(SLOT.as_bytes())
            {
                stream.set_content(std::mem::take(&mut self.0[slot as usize]));
            }
        }
    }
}

pub fn register(pictures: &[Arc<Picture>], pdf: &mut PdfDocument) -> Result<Contents, Diagnostic> {
    let streams = pictures.par_iter().map(|picture| encode(picture)).collect::<Result<Vec<_>, _>>()?;
    let mut contents = Contents(Vec::new());
    for (index, mut stream) in streams.into_iter().enumerate() {
        contents.take_from(&mut stream);
        let object = XObject::External(ExternalXObject { stream, width: None, height: None, dpi: None });
        pdf.resources.xobjects.map.insert(XObjectId(format!("I{index}")), object);
    }
    Ok(contents)
}

/// The matrix that turns the stored pixels the right way up, within their square.
pub fn turn(picture: &Picture) -> &'static str {
    match picture.orientation {
        Orientation::NoTransforms => "",
        Orientation::FlipHorizontal => "-1 0 0 1 1 0 cm ",
        Orientation::FlipVertical => "1 0 0 -1 0 1 cm ",
        Orientation::Rotate90 => "0 -1 1 0 0 1 cm ",
        Orientation::Rotate180 => "-1 0 0 -1 1 1 cm ",
        Orientation::Rotate270 => "0 1 -1 0 1 0 cm ",
        Orientation::Rotate90FlipH => "0 -1 -1 0 1 1 cm ",
        Orientation::Rotate270FlipH => "0 1 1 0 0 0 cm ",
    }
}

fn stream(picture: &Picture, space: &str, filter: &str, content: Vec<u8>) -> ExternalStream {
    let names = [("Type", "XObject"), ("Subtype", "Image"), ("ColorSpace", space), ("Filter", filter)];
    let [width, height] = picture.turned_size();
    let numbers = [("Width", width), ("Height", height), ("BitsPerComponent", 8)];
    let mut dict: BTreeMap<_, _> =
        names.into_iter().map(|(key, name)| (key.to_owned(), DictItem::Name(name.into()))).collect();
    dict.extend(numbers.map(|(key, number)| (key.to_owned(), DictItem::Int(number.into()))));
    ExternalStream { dict, content, compress: false }
}

/// The number of colour components, from a JPEG's frame header.
fn jpeg_components(bytes: &[u8]) -> Option<u8> {
    let mut at = 2;
    loop {
        match *bytes.get(at..at + 4)? {
            [0xff, 0xc0..=0xc2, ..] => return bytes.get(at + 9).copied(),
            [0xff, _, high, low] => at += 2 + usize::from(u16::from_be_bytes([high, low])),
            _ => return None,
        }
    }
}

fn encode(picture: &Picture) -> Result<ExternalStream, Diagnostic> {
    if picture.format == image::ImageFormat::Jpeg {
        match jpeg_components(&picture.bytes) {
            Some(1) => return Ok(stream(picture, "DeviceGray", "DCTDecode", picture.bytes.clone())),
            Some(3) => return Ok(stream(picture, "DeviceRGB", "DCTDecode", picture.bytes.clone())),
            _ => {}
        }
    }
    let pixels = picture.decode_as_stored().map_err(failure)?;
    let alpha =
        pixels.color().has_alpha().then(|| pixels.pixels().map(|(_, _, Rgba([.., alpha]))| alpha).collect::<Vec<u8>>());
    let mut image = match pixels.color().has_color() {
        true => stream(picture, "DeviceRGB", "FlateDecode", deflate(&pixels.into_rgb8())),
        false => stream(picture, "DeviceGray", "FlateDecode", deflate(&pixels.into_luma8())),
    };
    if let Some(alpha) = alpha.filter(|alpha| alpha.iter().any(|&a| a < 255)) {
        image.dict.insert(
            "SMask".into(),
            DictItem::Stream { stream: stream(picture, "DeviceGray", "FlateDecode", deflate(&alpha)) },
        );
    }
    Ok(image)
}
