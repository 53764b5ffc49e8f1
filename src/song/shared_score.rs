//! A score that is not copied when an edit elsewhere in its file has the file read again.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::Move;
use super::score::Score;

/// It is copied once it is changed.
#[derive(Debug, Clone)]
pub struct SharedScore {
    score: Arc<Score>,
    /// How far its events are behind with their lines, until it is settled.
    moved: i32,
}

impl SharedScore {
    pub fn new(score: Score) -> SharedScore {
        SharedScore { score: Arc::new(score), moved: 0 }
    }

    pub(super) fn move_by(&mut self, lines: i32) {
        self.moved += lines;
    }

    pub(super) fn settle(&mut self) {
        let by = Move { start: 0, lines: std::mem::take(&mut self.moved) };
        if by.lines == 0 {
            return;
        }
        for event in self.voices.iter_mut().flat_map(|voice| &mut voice.events) {
            by.apply(&mut event.place.line);
        }
    }

    fn settled(&self) -> Arc<Score> {
        let mut own = self.clone();
        own.settle();
        own.score
    }
}

impl PartialEq for SharedScore {
    fn eq(&self, other: &SharedScore) -> bool {
        self.moved == other.moved && Arc::ptr_eq(&self.score, &other.score) || self.settled() == other.settled()
    }
}

impl Deref for SharedScore {
    type Target = Score;

    fn deref(&self) -> &Score {
        &self.score
    }
}

impl DerefMut for SharedScore {
    fn deref_mut(&mut self) -> &mut Score {
        Arc::make_mut(&mut self.score)
    }
}
