//! Frames to files. Nothing here knows of songs.

pub mod pdf;
pub mod png;
