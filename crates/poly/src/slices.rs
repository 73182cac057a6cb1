//! Small routines on coefficient slices that the other modules share.

use listdec_gf::{Element, Field};
use once_cell::race::OnceBox;

/// `coeffs` without the zeros on top.
#[inline]
pub(crate) fn trimmed<E: Element>(coeffs: &[E]) -> &[E] {
    &coeffs[..coeffs.iter().rposition(|c| !c.is_zero()).map_or(0, |top| top + 1)]
}

/// The first `len` values, or all if there are fewer.
#[inline]
pub(crate) fn head<E>(values: &[E], len: usize) -> &[E] {
    &values[..len.min(values.len())]
}

/// What follows the first `len` values, if anything.
#[inline]
pub(crate) fn tail<E>(values: &[E], len: usize) -> &[E] {
    &values[len.min(values.len())..]
}

/// Piece number `index` of those with `size` values; the last may be shorter.
#[inline]
pub(crate) fn piece<E>(values: &[E], size: usize, index: usize) -> &[E] {
    head(&values[index * size..], size)
}

/// `1 / a` for an `a` that is not zero. A value outside the field may still have no inverse, and
/// gets a meaningless zero, as it must not panic.
#[inline]
pub(crate) fn inverse<F: Field>(field: &F, a: F::Elem) -> F::Elem {
    field.inv(a).unwrap_or_else(|| {
        assert!(!field.contains(a), "division by zero");
        field.zero()
    })
}

/// `len` zeros. Short ones avoid the `calloc` of `vec!`, which in glibc passes by the thread's cache of
/// small blocks. The spare element keeps the compiler from putting it back.
#[doc(hidden)]
#[inline(never)]
pub fn zeros<E: Element>(len: usize) -> Vec<E> {
    if len > 1024 {
        return vec![E::default(); len];
    }
    let mut zeros = Vec::with_capacity(len + 1);
    zeros.resize(len, E::default());
    zeros
}

/// A copy of `values`, cut or filled with zeros to `len`.
#[inline]
pub(crate) fn resized<E: Element>(values: &[E], len: usize) -> Vec<E> {
    let mut copy = Vec::with_capacity(len);
    copy.extend_from_slice(head(values, len));
    copy.resize(len, E::default());
    copy
}

/// A copy of `values`, last first.
pub(crate) fn reversed<E: Element>(values: &[E]) -> Vec<E> {
    let mut copy = values.to_vec();
    copy.reverse();
    copy
}

/// The values in `cell`, built on first use. One copy of the cell's code serves every caller.
#[inline]
pub(crate) fn cached<'a, E>(cell: &'a OnceBox<Vec<E>>, build: &dyn Fn() -> Vec<E>) -> &'a [E] {
    cell.get_or_init(|| Box::new(build()))
}

/// Rounds lengths up to whole vectors, on which the kernels are fastest.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Padding {
    mask: usize,
}

impl Padding {
    #[inline]
    pub(crate) fn of<F: Field>(field: &F) -> Self {
        // The kernels have half vectors too, so nothing is gained past a cache line.
        let width = field.lanes().min(64 / size_of::<F::Elem>().clamp(1, 64));
        Self { mask: width.next_power_of_two() - 1 }
    }

    #[inline]
    pub(crate) fn pad(self, len: usize) -> usize {
        (len + self.mask) & !self.mask
    }
}

/// `base^0, …, base^(count−1)`, by doubling so that the kernels do the work.
pub(crate) fn powers<F: Field>(field: &F, base: F::Elem, count: usize) -> Vec<F::Elem> {
    let mut powers = Vec::with_capacity(count);
    let mut next = field.one();
    for _ in 0..count.min(16) {
        powers.push(next);
        next = field.mul(next, base);
    }
    while powers.len() < count {
        let known = powers.len();
        powers.extend_from_within(..known.min(count - known));
        field.scale(&mut powers[known..], next);
        next = field.mul(next, next);
    }
    powers
}

/// `1, f₀, f₀·f₁, …`: one more product than there are factors.
pub(crate) fn running_products<F: Field>(field: &F, factors: &[F::Elem]) -> Vec<F::Elem> {
    let (mut products, mut product) = (vec![field.one(); factors.len() + 1], field.one());
    for (to, &factor) in products[1..].iter_mut().zip(factors) {
        product = field.mul(product, factor);
        *to = product;
    }
    products
}

/// `0, 1, …, count − 1` as elements.
pub(crate) fn integers<F: Field>(field: &F, count: usize) -> Vec<F::Elem> {
    let (mut integers, mut next) = (vec![field.zero(); count], field.zero());
    for to in &mut integers {
        (*to, next) = (next, field.add(next, field.one()));
    }
    integers
}

/// A copy in increasing order. The crate has no other sort, as each is slow to compile.
pub(crate) fn sorted<E: Element>(values: &[E]) -> Vec<E> {
    let mut copy = values.to_vec();
    copy.sort_unstable();
    copy
}

/// How many of the `sorted` values lie below `value`.
pub(crate) fn rank<E: Element>(sorted: &[E], value: E) -> usize {
    sorted.partition_point(|&other| other < value)
}
