//! Finding many points on one line: the inner loop of the direct search in listdec-ratinterp.
//!
//! No field implements [`LineSearch`] by hand. It is written once, on scalar arithmetic, and hands
//! over to the field's [`Accelerator`] if there is one.

use std::fmt;
use std::ops::Range;

use super::lockstep::Lockstep;
use super::{Field, portable};

/// A handle on the special-purpose kernels of a built-in field; see [`Field::accelerator`].
#[derive(Clone, Copy)]
pub struct Accelerator<'a, E>(pub(crate) &'a dyn LineKernels<E>);

impl<E> fmt::Debug for Accelerator<'_, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Accelerator")
    }
}

/// The vector forms of [`LineSearch`], and the decoder in lockstep.
pub(crate) trait LineKernels<E>: Sync {
    fn lockstep(
        &self,
        _points: &[E],
        _weights: &[E],
        _checks: usize,
    ) -> Option<Box<dyn Lockstep<E>>> {
        None
    }

    fn repeated(&self, values: &[E], among: Range<usize>, times: usize) -> Option<usize>;

    /// False if there is no such kernel, and the labels are still to be written.
    fn label(&self, _labels: &mut [E], _xs: &[E], _ys: &[E], _origin: (E, E)) -> bool {
        false
    }

    /// The slices are long enough, and a tally can count the window.
    fn sieve(&self, _sieve: Sieve<'_, E>, _origins: usize, _room: &mut Vec<E>) -> u32 {
        u32::MAX
    }
}

/// How many origins a [`Sieve`] has.
#[doc(hidden)]
pub const SIEVE_LANES: usize = u32::BITS as usize;

/// Which of [`SIEVE_LANES`] origins start a line? One does if, of the `window` points after it,
/// `times` have one slope from it, and the first of those is among the first `candidates`.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Sieve<'a, E> {
    pub origins: Origins,
    pub xs: &'a [E],
    pub ys: &'a [E],
    pub window: usize,
    pub candidates: usize,
    pub times: usize,
}

/// Where point i of lane l stands in a [`Sieve`]. Point 0 is the origin.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origins {
    /// `(xs[i], ys[i·SIEVE_LANES + l])`.
    Across,
    /// `(xs[i + l], ys[i + l])`.
    Along,
}

/// What every [`Field`] can do for the direct search. It may change in any release.
#[doc(hidden)]
pub trait LineSearch<E> {
    /// Labels the points `(xs[i], ys[i])` by their slope from `origin`.
    ///
    /// Two labels are equal exactly when the slopes are, but a label need not be an
    /// element. A point with the abscissa of `origin` gets an arbitrary label.
    fn slope_labels(&self, labels: &mut [E], xs: &[E], ys: &[E], origin: (E, E));

    /// The first index in `among` whose value stands at least `times` times from that index on.
    fn first_repeated(&self, values: &[E], among: Range<usize>, times: usize) -> Option<usize>;

    /// A quick filter before the other two: bit l is clear only if origin l starts no line. A point
    /// with its origin's abscissa may count or not. All ones is always a right answer.
    fn sieve(&self, sieve: Sieve<'_, E>, room: &mut Vec<E>) -> u32 {
        self.sieve_first(sieve, SIEVE_LANES, room)
    }

    /// The same for only the first `count` origins. The bits of the others mean nothing.
    fn sieve_first(&self, sieve: Sieve<'_, E>, count: usize, room: &mut Vec<E>) -> u32;

    /// How many of the first origins are sure to start no line, for which zero is always a right
    /// answer. The search uses [`LineSearch::sieve`]; this stays because released programs call it.
    fn skip_origins(
        &self,
        _points: (&[E], &[E]),
        _origins: usize,
        _reach: usize,
        _times: usize,
    ) -> usize {
        0
    }
}

impl<E: super::Element, F: Field<Elem = E>> LineSearch<E> for F {
    #[inline]
    fn slope_labels(&self, labels: &mut [E], xs: &[E], ys: &[E], origin: (E, E)) {
        match self.accelerator() {
            Some(Accelerator(kernels)) if kernels.label(labels, xs, ys, origin) => {}
            _ => portable::slopes(self, labels, xs, ys, origin),
        }
    }

    #[inline]
    fn first_repeated(&self, values: &[E], among: Range<usize>, times: usize) -> Option<usize> {
        match self.accelerator() {
            Some(Accelerator(kernels)) => kernels.repeated(values, among, times),
            None => portable::first_repeated(values, among, times),
        }
    }

    fn sieve_first(&self, sieve: Sieve<'_, E>, count: usize, room: &mut Vec<E>) -> u32 {
        let Sieve { origins, xs, ys, window, .. } = sieve;
        let is_whole = match origins {
            Origins::Across => window < xs.len().min(ys.len() / SIEVE_LANES),
            Origins::Along => window.saturating_add(SIEVE_LANES) <= xs.len().min(ys.len()),
        };
        match self.accelerator() {
            Some(Accelerator(kernels))
                if is_whole && window <= 1 << (8 * size_of::<E>().min(2)) =>
            {
                kernels.sieve(sieve, count.min(SIEVE_LANES), room)
            }
            _ => u32::MAX,
        }
    }
}
