//! A key made of borrowed values, to be compared with in a later build.

use std::hash::Hasher;

/// All that is hashed into it, so that equal transcripts are surely of equal values.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct Transcript(Vec<u8>);

impl Hasher for Transcript {
    fn write(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    fn finish(&self) -> u64 {
        self.0.len() as u64
    }
}
