//! Stops a book before it runs out of memory, which would end the process without a word.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use crate::diagnostic::{Code, Diagnostic};
use crate::limits::cost::Cost;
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
    pub fn spend<T>(&self, cost: impl Into<Cost>, step: impl FnOnce() -> T) -> Result<T, Diagnostic> {
        let Cost { bytes, has_long_lists } = cost.into();
        let wanted = self.in_work.fetch_add(bytes, Relaxed) + bytes;
        if self.unchecked.fetch_add(bytes, Relaxed) + bytes > BETWEEN_CHECKS || has_long_lists {
            self.unchecked.store(0, Relaxed);
            let is_short = |&Allowance { used, most, unmapped }: &Allowance| {
                let lacks_addresses = has_long_lists && unmapped.is_some_and(|left| left < 2 * wanted);
                lacks_addresses || used + wanted > most - most / RESERVE_PARTS
            };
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
        let megabytes = self.exceeded.get().map_or(0, |most| most >> 20);
        let message = format!("the book is too large for the {megabytes} MB of memory that it may use here");
        Diagnostic::error(Code::OverLimit, message, "print it in parts, or where there is more memory")
    }
}
