//! A PNG, JPEG or GIF file whose header has been checked. It is decoded only on output.

use std::io::Cursor;

use image::{ImageDecoder, ImageFormat, ImageReader};

use crate::limits;

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Picture {
    pub bytes: Vec<u8>,
    pub format: ImageFormat,
    /// In pixels, after the turn that the camera recorded.
    pub width: u32,
    pub height: u32,
    /// Whether the stored pixels are already the right way up.
    pub upright: bool,
}

impl Picture {
    /// Reads the whole image once, so that a damaged file is reported beside the line that names it.
    pub fn new(bytes: Vec<u8>) -> Result<Picture, String> {
        let known = [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Gif];
        let format = image::guess_format(&bytes).ok().filter(|format| known.contains(format));
        let format = format.ok_or("it is not a PNG, JPEG or GIF image")?;
        let damaged = |error: image::ImageError| format!("the image is damaged or too large ({error})");
        let mut decoder = ImageReader::with_format(Cursor::new(&bytes), format).into_decoder().map_err(damaged)?;
        let (width, height) = decoder.dimensions();
        if width == 0 || height == 0 || u64::from(width) * u64::from(height) > limits::IMAGE_PIXELS {
            return Err(format!("it has {width} × {height} pixels, and the limit is {} in all", limits::IMAGE_PIXELS));
        }
        let upright = decoder.orientation().map_or(true, |turn| turn == image::metadata::Orientation::NoTransforms);
        drop(decoder);
        let mut picture = Picture { bytes, format, width, height, upright };
        let pixels = picture.decode().map_err(damaged)?;
        (picture.width, picture.height) = (pixels.width(), pixels.height());
        Ok(picture)
    }

    /// Its height for each unit of its width.
    pub fn aspect(&self) -> f32 {
        self.height as f32 / self.width as f32
    }

    pub fn decode(&self) -> image::ImageResult<image::DynamicImage> {
        let mut decoder = ImageReader::with_format(Cursor::new(&self.bytes), self.format).into_decoder()?;
        let orientation = decoder.orientation()?;
        let mut pixels = image::DynamicImage::from_decoder(decoder)?;
        pixels.apply_orientation(orientation);
        Ok(pixels)
    }
}
