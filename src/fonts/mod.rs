//! Finding faces, falling back between them, shaping text, and the metrics of the music font.

mod bundled;
mod face;
mod installed;
mod names;
mod shape;
pub mod smufl;

pub use face::{Face, FaceId, Ink};
pub use names::{Font, find};
pub use shape::shape_words;
