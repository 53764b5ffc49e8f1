//! Frames to files.

pub mod pdf;
pub mod png;
pub mod svg;

/// A file's bytes, in parts that are saved as they are: joining them would need the memory twice.
pub type Pieces = Vec<Vec<u8>>;
