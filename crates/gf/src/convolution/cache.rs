//! A small process-wide store of tables, so that fields stay cheap to build and to clone.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError};

use once_cell::race::OnceBox;

/// Enough for the primes of one multi-prime product and a few fields besides.
const CAPACITY: usize = 12;

type Tables<T> = Vec<(u64, Arc<T>)>;

/// The tables used last, each under a key.
pub(super) struct Cache<T>(OnceBox<Store<T>>);

struct Store<T> {
    /// The process that made it, and the only one that may wait for its lock. In a forked child the
    /// thread that holds the lock may not exist.
    process: u32,
    tables: Mutex<Tables<T>>,
    /// Where any other process turns instead of waiting.
    spare: Cache<T>,
}

/// Tells a forked child from its parent. Some targets that cannot fork have no such number.
fn process() -> u32 {
    if cfg!(unix) { std::process::id() } else { 0 }
}

impl<T> Cache<T> {
    pub(super) const fn new() -> Self {
        Self(OnceBox::new())
    }

    fn lock(&self) -> MutexGuard<'_, Tables<T>> {
        let store = self.0.get_or_init(|| {
            Box::new(Store { process: process(), tables: Mutex::default(), spare: Self::new() })
        });
        // Asking for the process is a system call, which a free lock does without.
        match store.tables.try_lock() {
            Ok(tables) => tables,
            Err(TryLockError::WouldBlock) if store.process != process() => store.spare.lock(),
            Err(TryLockError::WouldBlock) => {
                store.tables.lock().unwrap_or_else(PoisonError::into_inner)
            }
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
        }
    }

    /// The table under `key` if it `suffices`, or else the one that `build` puts in its place.
    pub(super) fn get(
        &self,
        key: u64,
        suffices: impl FnOnce(&T) -> bool,
        build: impl FnOnce() -> Option<T>,
    ) -> Option<Arc<T>> {
        let mut tables = self.lock();
        let known = tables.iter().position(|(k, _)| *k == key).map(|at| tables.remove(at).1);
        let table = known.filter(|table| suffices(table)).or_else(|| build().map(Arc::new))?;
        tables.truncate(CAPACITY - 1);
        tables.insert(0, (key, Arc::clone(&table)));
        Some(table)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lock_that_another_process_left_held_is_not_waited_for() {
        let inherited =
            Store { process: !process(), tables: Mutex::default(), spare: Cache::new() };
        std::mem::forget(inherited.tables.lock());
        let cache = Cache(OnceBox::with_value(Box::new(inherited)));
        assert_eq!(cache.get(1, |_| true, || Some(7)).as_deref(), Some(&7));
        assert_eq!(cache.get(1, |_| true, || None).as_deref(), Some(&7));
    }
}
