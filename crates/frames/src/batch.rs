//! Working on many frames at once, in batches that are bounded in size and in time.

use std::ops::Range;
use std::time::Duration;

use listdec_base::support::Stopwatch;

/// The blocks that are held at a time, unless one frame has more.
pub(crate) const BATCH_BLOCKS: usize = 4096;

/// The blocks that a thread takes at a time when none can be slow: some tens of microseconds.
pub(crate) const GROUP_BLOCKS: usize = 128;

/// A batch takes on no new work after this long, so that what is finished gets written.
const PATIENCE: Duration = Duration::from_millis(50);

/// Cuts `0..count` into ranges of `group`, and gives the results of `work` for the first of them,
/// in order: for at least one, and for all unless they take long.
pub(crate) fn map_while_prompt<R: Send>(
    count: usize,
    group: usize,
    work: &(dyn Fn(Range<usize>) -> R + Sync),
) -> Vec<R> {
    let start = Stopwatch::start();
    let prompt = (0..count).step_by(group).take_while(|&at| at == 0 || start.elapsed() < PATIENCE);
    let work = |at: usize| work(at..count.min(at + group));
    #[cfg(feature = "rayon")]
    if count > group && threads() > 1 {
        use std::sync::Mutex;
        let slots: Vec<_> = (0..count.div_ceil(group)).map(|_| Mutex::new(None)).collect();
        let queue = Mutex::new(prompt.fuse());
        let next = || queue.lock().expect("taking a number cannot panic").next();
        let serve = || {
            while let Some(at) = next() {
                *slots[at / group].lock().expect("only this thread takes it") = Some(work(at));
            }
        };
        // This thread works too, in place of one that would have to be woken.
        rayon::in_place_scope(|scope| {
            (1..threads()).for_each(|_| scope.spawn(|_| serve()));
            serve();
        });
        return slots.into_iter().map_while(|slot| slot.into_inner().ok()?).collect();
    }
    prompt.map(work).collect()
}

/// The most blocks that are decoded ahead. One thread waits for no other, so it keeps within its cache.
pub(crate) fn most_blocks() -> usize {
    if threads() > 1 { BATCH_BLOCKS } else { 2 * GROUP_BLOCKS }
}

/// How many threads share a batch.
pub(crate) fn threads() -> usize {
    #[cfg(feature = "rayon")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "rayon"))]
    1
}
