//! Building and scanning lists by index.
//!
//! These take `dyn` closures, so each is compiled once for each type of item. An iterator chain
//! is compiled anew at each use, for each field.

use listdec_gf::Element;

/// `item(0), …, item(len − 1)`.
pub(crate) fn list<T>(len: usize, item: &dyn Fn(usize) -> T) -> Vec<T> {
    let mut items = Vec::with_capacity(len);
    for i in 0..len {
        items.push(item(i));
    }
    items
}

/// The largest of `len` values; zero if there are none.
pub(crate) fn largest(len: usize, value: &dyn Fn(usize) -> usize) -> usize {
    (0..len).map(value).fold(0, usize::max)
}

/// The same for a slice.
pub(crate) fn maximum(values: &[usize]) -> usize {
    values.iter().copied().fold(0, usize::max)
}

/// The indices below `len` that pass.
pub(crate) fn indices_where(len: usize, passes: &dyn Fn(usize) -> bool) -> Vec<usize> {
    (0..len).filter(|&i| passes(i)).collect()
}

/// The indices below `len`, by increasing (key, index).
pub(crate) fn ranking(len: usize, key: &dyn Fn(usize) -> i64) -> Vec<usize> {
    let mut indices: Vec<usize> = (0..len).collect();
    indices.sort_unstable_by_key(|&i| (key(i), i));
    indices
}

/// `values[start], values[start + step], …`, as far as they go.
pub(crate) fn gather<E: Element>(values: &[E], start: usize, step: usize) -> Vec<E> {
    let mut gathered = vec![E::default(); values.len().saturating_sub(start).div_ceil(step)];
    for (i, to) in gathered.iter_mut().enumerate() {
        *to = values[start + i * step];
    }
    gathered
}

/// The inverse of [`gather`]. What does not fit is left out.
pub(crate) fn scatter<E: Element>(values: &mut [E], start: usize, step: usize, from: &[E]) {
    for i in 0..from.len().min(values.len().saturating_sub(start).div_ceil(step)) {
        values[start + i * step] = from[i];
    }
}
