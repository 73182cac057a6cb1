//! The [`Field`] trait: scalar arithmetic, and the slice kernels that every inner loop goes through.

pub(crate) mod lines;
pub(crate) mod lockstep;
pub(crate) mod portable;
mod repeats;

use std::fmt::Debug;
use std::hash::Hash;

use rand::Rng;

use self::lines::{Accelerator, LineSearch};
use crate::{Backend, Order, integer};

/// What a field's elements must be: plain values, one per element, with zero as the default.
pub trait Element: Copy + Default + Ord + Hash + Debug + Send + Sync + 'static {
    /// Whether this is the zero of its field.
    #[inline]
    fn is_zero(self) -> bool {
        self == Self::default()
    }
}

impl<T: Copy + Default + Ord + Hash + Debug + Send + Sync + 'static> Element for T {}

/// A finite field: a cheap-to-clone object that does arithmetic on plain elements.
///
/// An implementation needs only the scalar methods; every slice kernel has a portable default.
///
/// Kernels work on the common prefix of their slices. A value for which [`Field::contains`] is
/// false gives a meaningless result, never a panic.
pub trait Field: Clone + Debug + Send + Sync + 'static + LineSearch<<Self as Field>::Elem> {
    /// An element. `Elem::default()` must be zero.
    type Elem: Element;

    /// True only if every field of this type has characteristic 2. Generic code then leaves its
    /// algorithms for odd characteristic out of the build. False is always right.
    #[doc(hidden)]
    const ALWAYS_BINARY: bool = false;

    /// The characteristic p.
    fn characteristic(&self) -> Order;

    /// The degree m over the prime field.
    fn degree(&self) -> u32;

    /// The multiplicative identity.
    fn one(&self) -> Self::Elem;

    /// `a + b`.
    fn add(&self, a: Self::Elem, b: Self::Elem) -> Self::Elem;

    /// `a − b`.
    fn sub(&self, a: Self::Elem, b: Self::Elem) -> Self::Elem;

    /// `a · b`.
    fn mul(&self, a: Self::Elem, b: Self::Elem) -> Self::Elem;

    /// `1 / a`, or `None` for zero.
    fn inv(&self, a: Self::Elem) -> Option<Self::Elem>;

    /// Whether `a` stands for an element of this field.
    fn contains(&self, a: Self::Elem) -> bool;

    /// The element whose coefficients are the base-p digits of `index`, if `index` is below q.
    fn element(&self, index: u64) -> Option<Self::Elem>;

    /// The inverse of [`Field::element`], or `None` if the index needs more than 64 bits.
    fn index(&self, a: Self::Elem) -> Option<u64>;

    /// A uniformly random element.
    fn random<R: Rng + ?Sized>(&self, rng: &mut R) -> Self::Elem;

    /// The number of elements, q = p^m.
    fn order(&self) -> Order {
        self.characteristic().pow(self.degree())
    }

    /// Whether the characteristic is 2.
    #[inline]
    fn is_binary(&self) -> bool {
        self.add(self.one(), self.one()).is_zero()
    }

    /// The instruction set that this field's kernels use.
    fn backend(&self) -> Backend {
        Backend::Portable
    }

    /// How many elements the back end works on at once: a power of two, and 1 without vectors.
    /// Kernels are fastest on a multiple of this many.
    #[inline]
    fn lanes(&self) -> usize {
        self.backend().lanes(size_of::<Self::Elem>())
    }

    /// The additive identity.
    #[inline]
    fn zero(&self) -> Self::Elem {
        Self::Elem::default()
    }

    /// `−a`.
    #[inline]
    fn neg(&self, a: Self::Elem) -> Self::Elem {
        self.sub(self.zero(), a)
    }

    /// `a / b`, or `None` if `b` is zero.
    #[inline]
    fn div(&self, a: Self::Elem, b: Self::Elem) -> Option<Self::Elem> {
        self.inv(b).map(|inverse| self.mul(a, inverse))
    }

    /// `a^exponent`, with `0^0 = 1`.
    fn pow(&self, a: Self::Elem, exponent: u64) -> Self::Elem {
        integer::repeat(self.one(), a, exponent, |x, y| self.mul(x, y))
    }

    /// The sum of `count` ones.
    fn integer(&self, count: u64) -> Self::Elem {
        integer::repeat(self.zero(), self.one(), count, |x, y| self.add(x, y))
    }

    /// The square root in characteristic 2, where it is unique; `None` in any other field.
    fn sqrt(&self, a: Self::Elem) -> Option<Self::Elem> {
        self.is_binary().then(|| (1..self.degree()).fold(a, |x, _| self.mul(x, x)))
    }

    /// The position of the first value that is not an element.
    fn first_outside(&self, values: &[Self::Elem]) -> Option<usize> {
        // This loop has no early exit, so it vectorises; the second pass is for the rare failure.
        let mut all = true;
        for &a in values {
            all &= self.contains(a);
        }
        if all { None } else { values.iter().position(|&a| !self.contains(a)) }
    }

    /// `dst[i] += src[i]`.
    fn add_pointwise(&self, dst: &mut [Self::Elem], src: &[Self::Elem]) {
        dst.iter_mut().zip(src).for_each(|(d, &s)| *d = self.add(*d, s));
    }

    /// `dst[i] −= src[i]`.
    fn sub_pointwise(&self, dst: &mut [Self::Elem], src: &[Self::Elem]) {
        dst.iter_mut().zip(src).for_each(|(d, &s)| *d = self.sub(*d, s));
    }

    /// `dst[i] *= src[i]`.
    fn mul_pointwise(&self, dst: &mut [Self::Elem], src: &[Self::Elem]) {
        portable::mul_pointwise(self, dst, src);
    }

    /// `dst[i] /= src[i]`, and zero where `src[i]` is zero.
    fn div_pointwise(&self, dst: &mut [Self::Elem], src: &[Self::Elem]) {
        portable::div_by_one_inversion(self, dst, src);
    }

    /// Inverts every non-zero value; zeros stay.
    fn inv_pointwise(&self, values: &mut [Self::Elem]) {
        let divisors = values.to_vec();
        values.fill(self.one());
        self.div_pointwise(values, &divisors);
    }

    /// `dst[i] += a[i] · b[i]`.
    fn mul_add_pointwise(&self, dst: &mut [Self::Elem], a: &[Self::Elem], b: &[Self::Elem]) {
        portable::mul_add_pointwise(self, dst, a, b);
    }

    /// `dst[i] *= xs[i] − root`: a polynomial's values at `xs` times those of a linear factor.
    fn mul_differences(&self, dst: &mut [Self::Elem], xs: &[Self::Elem], root: Self::Elem) {
        portable::mul_differences(self, dst, xs, root);
    }

    /// `dst[i] *= factor`.
    fn scale(&self, dst: &mut [Self::Elem], factor: Self::Elem) {
        portable::scale(self, dst, factor);
    }

    /// `dst[i] += factor · src[i]`.
    fn axpy(&self, dst: &mut [Self::Elem], factor: Self::Elem, src: &[Self::Elem]) {
        portable::axpy(self, dst, factor, src);
    }

    /// `Σ a[i] · b[i]`.
    fn dot(&self, a: &[Self::Elem], b: &[Self::Elem]) -> Self::Elem {
        portable::dot(self, a, b)
    }

    /// One row into many: `rows[k·stride + i] += factors[k] · src[i]`.
    ///
    /// Rows must not overlap (`src.len() ≤ stride`); one that does not fit whole is left alone.
    fn axpy_rows(
        &self,
        rows: &mut [Self::Elem],
        stride: usize,
        factors: &[Self::Elem],
        src: &[Self::Elem],
    ) {
        portable::each_row(rows.len(), stride, src.len(), factors, |at, c| {
            self.axpy(&mut rows[at..], c, src)
        });
    }

    /// Many rows into one, a vector times a matrix: `dst[i] += Σ factors[k] · rows[k·stride + i]`.
    ///
    /// Rows may overlap; one that does not fit whole is left out.
    fn combine_rows(
        &self,
        dst: &mut [Self::Elem],
        factors: &[Self::Elem],
        rows: &[Self::Elem],
        stride: usize,
    ) {
        portable::each_row(rows.len(), stride, dst.len(), factors, |at, c| {
            self.axpy(dst, c, &rows[at..])
        });
    }

    /// Products of polynomials by a fast transform, in quasi-linear time: the coefficients `range`
    /// of each entry of the matrix product `a · b`.
    ///
    /// `shape` is `(rows, inner, cols)`: `a` is `rows × inner`, `b` is `inner × cols`, and all three
    /// matrices are row-major. An entry lists its coefficients from the lowest degree.
    ///
    /// `None` if the matrices are empty or do not have that shape, if `range` is empty or ends past
    /// the longest product of two entries, or if the field has no transform that long. The default
    /// has one for GF(2^m) with m ≤ 32, for GF(p) below 2^64, and for GF(p^m) below 2^64 with
    /// p < 2^32; in odd characteristic up to 2^25 coefficients in GF(p).
    fn convolve(
        &self,
        a: &[&[Self::Elem]],
        b: &[&[Self::Elem]],
        shape: (usize, usize, usize),
        range: std::ops::Range<usize>,
    ) -> Option<Vec<Vec<Self::Elem>>> {
        crate::convolution::convolve(self, a, b, shape, range)
    }

    /// The special-purpose kernels of a built-in field, which only that field can supply.
    ///
    /// A wrapper around one forwards this to keep their speed. Results never depend on it.
    #[inline]
    fn accelerator(&self) -> Option<Accelerator<'_, Self::Elem>> {
        None
    }

    /// The positions of the zeros, in increasing order.
    fn zeros(&self, values: &[Self::Elem]) -> Vec<usize> {
        portable::zeros(values)
    }
}
