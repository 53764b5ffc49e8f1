//! Stops a book before it runs out of memory, which would end the process without a word.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use crate::diagnostic::{Code, Diagnostic};
use crate::world::{Allowance, World};

/// The system is asked again once so many bytes have been claimed, and so never for a small book.
const BETWEEN_CHECKS: u64 = 24 << 20;
/// One part in so many is left for what is not claimed, and for the allocator's gaps.
const RESERVE_PARTS: u64 = 8;

pub struct Budget {
    world: Arc<dyn World>,
    /// What the steps that are under way may take.
    in_work: AtomicU64,
    unchecked: AtomicU64,
    /// The allowance that was not enough.
    exceeded: OnceLock<u64>,
}

impl Budget {
    pub fn new(world: Arc<dyn World>) -> Budget {
        Budget { world, in_work: AtomicU64::new(0), unchecked: AtomicU64::new(0), exceeded: OnceLock::new() }
    }

    /// Does a step, unless this or an earlier one has been refused.
    pub fn spend<T>(&self, bytes: u64, step: impl FnOnce() -> T) -> Result<T, Diagnostic> {
        let wanted = self.in_work.fetch_add(bytes, Relaxed) + bytes;
        if self.unchecked.fetch_add(bytes, Relaxed) + bytes > BETWEEN_CHECKS {
            self.unchecked.store(0, Relaxed);
            let is_short = |&Allowance { used, most }: &Allowance| used + wanted > most - most / RESERVE_PARTS;
            if let Some(allowance) = self.world.allowance().filter(is_short) {
                _ = self.exceeded.set(allowance.most);
            }
        }
        let result = self.verdict().map(|()| step());
        self.in_work.fetch_sub(bytes, Relaxed);
        result
    }

    /// Whether any step has been refused.
    pub fn verdict(&self) -> Result<(), Diagnostic> {
        self.exceeded.get().map_or(Ok(()), |_| Err(self.refusal()))
    }

    pub fn refusal(&self) -> Diagnostic {
        Budget::refusal_at(self.exceeded.get().copied().unwrap_or_default())
    }

    pub fn refusal_at(most_bytes: u64) -> Diagnostic {
        let message = format!("the book is too large for the {} MB of memory that it may use here", most_bytes >> 20);
        Diagnostic::error(Code::OverLimit, message, "print it in parts, or where there is more memory")
    }
}
