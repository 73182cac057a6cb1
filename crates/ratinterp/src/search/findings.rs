//! What the threads of one search share: what has been found, the progress, and a reason to stop.

use std::collections::HashSet;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use crate::Monitor;
use crate::error::{FitError, Result};

pub(super) struct Findings<'a> {
    /// The positions of each function. There are enough of them to determine it.
    seen: Mutex<HashSet<Vec<u32>>>,
    max_bytes: f64,
    monitor: &'a dyn Monitor,
    leaves_done: AtomicU64,
    leaves: f64,
    stop: OnceLock<FitError>,
}

impl<'a> Findings<'a> {
    pub(super) fn new(monitor: &'a dyn Monitor, leaves: f64, max_bytes: f64) -> Self {
        Self {
            seen: Mutex::default(),
            max_bytes,
            monitor,
            leaves_done: AtomicU64::new(0),
            leaves,
            stop: OnceLock::new(),
        }
    }

    /// Whether to keep the function through these positions: it must be new, and fit in memory.
    pub(super) fn admit(&self, positions: &[usize], element_bytes: usize) -> bool {
        // Its three vectors and its key, the table's share, and the allocator's.
        let bytes = 250 + positions.len() * (size_of::<usize>() + size_of::<u32>() + element_bytes);
        let limit = self.max_bytes as usize / bytes;
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        if seen.len() >= limit {
            self.stop.get_or_init(|| FitError::TooManySolutions { limit });
            return false;
        }
        seen.insert(positions.iter().map(|&position| position as u32).collect())
    }

    pub(super) fn report(&self, leaves: u64) {
        let done = self.leaves_done.fetch_add(leaves, Ordering::Relaxed) + leaves;
        if self.monitor.report((done as f64 / self.leaves).min(1.0)).is_break() {
            self.stop.get_or_init(|| FitError::Cancelled);
        }
    }

    #[inline]
    pub(super) fn is_stopped(&self) -> bool {
        self.stop.get().is_some()
    }

    /// The reason to stop, if there was one.
    pub(super) fn finish(self) -> Result<()> {
        self.stop.into_inner().map_or(Ok(()), Err)
    }
}
