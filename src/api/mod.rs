//! All that programs can call. It keeps working in every later release, so it stays small.

mod book;
mod failure;
mod job;

pub use book::{Book, Pdf, Song};
pub use failure::Failure;
pub use job::{Cache, Job};
