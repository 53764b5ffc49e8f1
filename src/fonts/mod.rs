//! Finding faces, falling back between them, shaping text, and the metrics of the music font.

mod bundled;
mod face;
mod installed;
mod names;
mod shape;
pub mod smufl;
mod words;

pub use face::{Face, FaceId, Ink};
pub use names::{Font, find};
pub use words::shape_words;
