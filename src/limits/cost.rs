//! About the most memory that a step takes, in bytes, as measured on files near the limits.

/// The other limits keep any one file or song to this.
const MOST: u64 = 400 << 20;
/// A song's place on the pages and in the bookmarks, and then in each list.
const PLACE: u64 = 1500;
/// Decoded, converted and packed again.
const PIXEL: u64 = 8;
/// A page as a picture, or a song as a PDF.
pub const OUTPUT_FILE: u64 = 8 << 20;

pub fn of_parsing(text: &str) -> u64 {
    (64 * text.len() as u64).min(MOST)
}

/// From the weight of its items.
pub fn of_song(weight: usize) -> u64 {
    const HEADING_AND_DIAGRAMS: u64 = 32 << 10;
    (HEADING_AND_DIAGRAMS + 32 * weight as u64).min(MOST)
}

pub fn of_assembling(songs: usize, indexes: usize) -> u64 {
    PLACE * songs as u64 * (1 + indexes as u64)
}

/// Checking it, which decodes it once.
pub fn of_image(bytes: &[u8]) -> u64 {
    (16 * bytes.len() as u64).min(4 * super::IMAGE_PIXELS)
}

/// From the bytes of all images, and the pixels of those that are packed at one time.
pub fn of_embedding(bytes: usize, pixels: u64) -> u64 {
    bytes as u64 + PIXEL * pixels
}
