//! Bisection on the integers. It is public for the crates above, and no part of the promised interface.

/// The largest number in `low..=high` that passes, given that those that pass come first.
/// `high` is below `usize::MAX`.
pub fn last_passing(low: usize, high: usize, passes: &dyn Fn(usize) -> bool) -> Option<usize> {
    if low > high || !passes(low) {
        return None;
    }
    // `good` passes and `bad` does not. Doubling the stride keeps the trials near `low`, where
    // they are cheap.
    let (mut good, mut bad, mut stride) = (low, high + 1, 1usize);
    while good + 1 < bad {
        let trial = good.saturating_add(stride).min(good.midpoint(bad));
        (good, bad, stride) = if passes(trial) {
            (trial, bad, stride.saturating_mul(2))
        } else {
            (good, trial, stride)
        };
    }
    Some(good)
}
