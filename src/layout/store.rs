//! Drawings that many songs of a large book have in common.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use crate::frame::Frame;

/// A name with more drawings than this is not worth the search.
const MOST_OF_A_NAME: usize = 32;

#[derive(Default)]
pub struct Store(Mutex<FxHashMap<String, Vec<Arc<Frame>>>>);

impl Store {
    /// An earlier frame of this name that is the same, or else this one.
    pub fn share(&self, name: &str, frame: Frame) -> Arc<Frame> {
        let Ok(mut all) = self.0.lock() else { return Arc::new(frame) };
        let known = all.entry(name.to_owned()).or_default();
        if let Some(same) = known.iter().find(|known| ***known == frame) {
            return same.clone();
        }
        let frame = Arc::new(frame);
        known.extend((known.len() < MOST_OF_A_NAME).then(|| frame.clone()));
        frame
    }
}
