//! A PNG, JPEG or GIF file whose header has been checked. It is decoded only on output.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{ImageDecoder, ImageFormat, ImageReader};

use crate::limits;

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Picture {
    pub bytes: Vec<u8>,
    pub format: ImageFormat,
    /// In pixels, after the turn that the camera recorded.
    pub width: u32,
    pub height: u32,
    /// That turn.
    pub orientation: Orientation,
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
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        drop(decoder);
        let mut picture = Picture { bytes, format, width, height, orientation };
        picture.decode_as_stored().map_err(damaged)?;
        [picture.width, picture.height] = picture.turned_size();
        Ok(picture)
    }

    /// Its width and height, exchanged if the camera was held on its side.
    pub fn turned_size(&self) -> [u32; 2] {
        use Orientation::{Rotate90, Rotate90FlipH, Rotate270, Rotate270FlipH};
        let is_on_side = matches!(self.orientation, Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH);
        if is_on_side { [self.height, self.width] } else { [self.width, self.height] }
    }

    /// Its height for each unit of its width.
    pub fn aspect(&self) -> f32 {
        self.height as f32 / self.width as f32
    }

    pub fn decode_as_stored(&self) -> image::ImageResult<image::DynamicImage> {
        let decoder = ImageReader::with_format(Cursor::new(&self.bytes), self.format).into_decoder()?;
        image::DynamicImage::from_decoder(decoder)
    }

    pub fn decode(&self) -> image::ImageResult<image::DynamicImage> {
        let mut pixels = self.decode_as_stored()?;
        pixels.apply_orientation(self.orientation);
        Ok(pixels)
    }
}
