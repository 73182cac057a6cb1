//! Working on many frames at once, in batches that are bounded in size and in time.

use std::ops::Range;
use std::sync::{Arc, Condvar, Mutex, MutexGuard};
use std::time::Duration;

use listdec_base::support::Stopwatch;

/// The blocks that are held at a time, unless one frame has more.
pub(crate) const BATCH_BLOCKS: usize = 4096;

/// The blocks that a thread takes at a time when none can be slow: some tens of microseconds.
pub(crate) const GROUP_BLOCKS: usize = 128;

/// A batch takes on no new work after this long, so that what is finished gets written.
const PATIENCE: Duration = Duration::from_millis(50);

/// `0..count` in ranges, which threads take in turn, and the result for each.
pub(crate) struct Queue<R> {
    count: usize,
    group: usize,
    start: Stopwatch,
    state: Mutex<State<R>>,
    changed: Condvar,
}

struct State<R> {
    /// One for each range that has been taken.
    results: Vec<Option<R>>,
    running: usize,
    is_closed: bool,
}

/// Counts a range as over when it is dropped, so that a panic leaves no thread waiting.
struct Turn<'a, R>(&'a Queue<R>);

impl<R> Drop for Turn<'_, R> {
    fn drop(&mut self) {
        let mut state = self.0.state();
        state.running -= 1;
        if state.is_closed {
            self.0.changed.notify_one();
        }
    }
}

impl<R> Queue<R> {
    pub(crate) fn new(count: usize, group: usize) -> Self {
        let state = Mutex::new(State { results: Vec::new(), running: 0, is_closed: false });
        Self { count, group, start: Stopwatch::start(), state, changed: Condvar::new() }
    }

    fn state(&self) -> MutexGuard<'_, State<R>> {
        self.state.lock().expect("nothing panics while it is held")
    }

    /// Whether it has more than one range.
    pub(crate) fn can_be_shared(&self) -> bool {
        self.count > self.group
    }

    /// Works on ranges: on at least the first, and on all unless they take long.
    pub(crate) fn serve(&self, work: &dyn Fn(Range<usize>) -> R) {
        loop {
            let mut state = self.state();
            let (number, first) = (state.results.len(), state.results.len() * self.group);
            if state.is_closed
                || first >= self.count
                || first > 0 && self.start.elapsed() >= PATIENCE
            {
                return;
            }
            state.results.push(None);
            state.running += 1;
            drop(state);
            let _turn = Turn(self);
            let result = work(first..self.count.min(first + self.group));
            self.state().results[number] = Some(result);
        }
    }

    /// Lets no further range start.
    pub(crate) fn close(&self) {
        self.state().is_closed = true;
    }

    /// The results in order, once the ranges that have started are over.
    pub(crate) fn results(&self) -> Vec<R> {
        self.close();
        let state = self.changed.wait_while(self.state(), |state| state.running > 0);
        let results = std::mem::take(&mut state.expect("nothing panics while it is held").results);
        results.into_iter().map_while(|result| result).collect()
    }
}

/// Work that other threads can join.
pub(crate) type Errand<'a> = Arc<dyn Fn() + Send + Sync + 'a>;

/// Runs `work`, which can give errands to all the other threads. It returns when those are over too.
pub(crate) fn with_helpers<'a, T>(work: impl FnOnce(&dyn Fn(Errand<'a>)) -> T) -> T {
    #[cfg(feature = "rayon")]
    if threads() > 1 {
        return rayon::in_place_scope(|scope| {
            work(&|errand| {
                for errand in std::iter::repeat_n(errand, threads() - 1) {
                    scope.spawn(move |_| errand());
                }
            })
        });
    }
    work(&drop)
}

/// Calls `serve` on every thread that a `queue` has work for, and gives its results.
pub(crate) fn share<R>(queue: &Queue<R>, serve: &(dyn Fn() + Sync)) -> Vec<R> {
    // This thread works too, in place of one that would have to be woken.
    with_helpers(|send| {
        if queue.can_be_shared() {
            send(Arc::new(serve));
        }
        serve();
    });
    queue.results()
}

/// The most blocks that are decoded ahead. One thread waits for no other, so it keeps within its cache.
pub(crate) fn most_blocks() -> usize {
    if threads() > 1 { BATCH_BLOCKS.min(4 * GROUP_BLOCKS * threads()) } else { 2 * GROUP_BLOCKS }
}

/// How many threads share a batch.
pub(crate) fn threads() -> usize {
    #[cfg(feature = "rayon")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "rayon"))]
    1
}
