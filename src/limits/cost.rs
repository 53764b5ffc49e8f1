//! About the most memory that a step takes, in bytes, as measured on files near the limits.

pub struct Cost {
    pub bytes: u64,
    /// The allocator cannot put these in the gaps between others, and gives them about twice their size in addresses.
    pub has_long_lists: bool,
}

impl From<u64> for Cost {
    fn from(bytes: u64) -> Cost {
        Cost { bytes, has_long_lists: false }
    }
}

/// So many notes in one tune make long lists.
const LONG_TUNE: usize = 100_000;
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

/// The claim of its file covers the bytes, but not the addresses.
pub fn of_reading_tune(music_bytes: usize) -> Cost {
    const GROWING_LIST: u64 = 64 << 20;
    let has_long_lists = music_bytes > LONG_TUNE;
    Cost { bytes: if has_long_lists { GROWING_LIST } else { 0 }, has_long_lists }
}

/// From the weight of its items.
pub fn of_song(weight: usize, has_music: bool) -> Cost {
    const HEADING_AND_DIAGRAMS: u64 = 32 << 10;
    const NOTE_WEIGHT: usize = 16;
    let bytes = (HEADING_AND_DIAGRAMS + 32 * weight as u64).min(MOST);
    Cost { bytes, has_long_lists: has_music && weight > NOTE_WEIGHT * LONG_TUNE }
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
    const COPIES: u64 = 3;
    COPIES * bytes as u64 + PIXEL * pixels
}
