//! Vector kernels for GF(2^m), m ≤ 16. [`bytes`] and [`words`] give the [`Arithmetic`] on a *block*
//! of elements, and [`rows`], [`scan`], [`lines`] and [`sieve`] hold the loops.

mod bytes;
mod linear;
mod lines;
pub(super) mod lockstep;
mod rows;
mod scan;
pub(super) mod sieve;
#[cfg(test)]
mod tests;
mod tower;
mod words;

pub(super) use self::bytes::{ByteTables, slope_labels};
pub(super) use self::lines::{first_repeated_byte, first_repeated_word, word_slope_labels};
pub(super) use self::rows::{axpy_rows, combine_rows};
pub(super) use self::scan::{dot, zeros};
pub(super) use self::words::WordTables;
use crate::packed::Packed;

/// The steps of a product, for loops that share some of them.
///
/// A product by a constant goes `split → times → merge`, so that a loop can keep the split operand,
/// or a sum that is not merged yet, in registers.
pub(super) trait Arithmetic: Packed<Elem: std::ops::BitXor<Output = Self::Elem>> {
    type Split: Copy;
    /// A constant in the form that is cheapest to keep in memory.
    type Prepared: Copy;
    /// A pointwise product before its reduction.
    type Wide: Copy;

    /// Whether a factor and a split block are small enough to keep several in registers.
    const IS_NARROW: bool;

    /// Runs a kernel. It is compiled once for each number of steps that a product by a constant
    /// can take, so that its loops need not ask.
    #[inline(always)]
    fn specialised<R>(self, kernel: impl FnOnce(Self) -> R) -> R {
        kernel(self)
    }

    /// Zeroes all but the last `count ≤ WIDTH` elements.
    fn keep_last(self, block: Self::V, count: usize) -> Self::V;
    /// Bit i is set if element i is the same in `a` and `b`.
    fn equal_bits(self, a: Self::V, b: Self::V) -> u64;

    /// Where a block is two vectors, this loads the first one twice. The compiler then does the
    /// work on both only once.
    #[inline(always)]
    fn load_first_vector(self, from: &[Self::Elem]) -> Self::V {
        self.load(from)
    }

    /// Counts one more where `a` and `b` are equal. Tallies run downwards from zero, as a comparison
    /// gives −1, and hold as many counts as an element has values.
    fn tally(self, tallies: Self::V, a: Self::V, b: Self::V) -> Self::V;
    /// Of two tallies that have counted something, the one that has counted more.
    fn larger_tally(self, a: Self::V, b: Self::V) -> Self::V;
    /// Bit i is set if such a tally i has counted `times ≥ 1` or more.
    fn has_reached(self, tallies: Self::V, times: u8) -> u64;

    fn prepare(self, factor: Self::Elem) -> Self::Prepared;
    fn load_factor(self, prepared: &Self::Prepared) -> Self::Factor;
    fn split(self, block: Self::V) -> Self::Split;
    /// The product, in an order of bytes that [`Arithmetic::merge`] undoes.
    fn times(self, factor: Self::Factor, split: Self::Split) -> Self::V;
    fn merge(self, product: Self::V) -> Self::V;

    fn mul_wide(self, a: Self::V, b: Self::V) -> Self::Wide;
    fn add_wide(self, a: Self::Wide, b: Self::Wide) -> Self::Wide;
    fn reduce(self, wide: Self::Wide) -> Self::V;
}

/// The methods of [`Packed`] that follow from those steps and from `add`.
macro_rules! products_by_steps {
    () => {
        inlined! { self;
            fn sub(a: Self::V, b: Self::V) -> Self::V = self.add(a, b);
            fn mul(a: Self::V, b: Self::V) -> Self::V = self.reduce(self.mul_wide(a, b));
            fn factor(value: Self::Elem) -> Self::Factor = self.load_factor(&self.prepare(value));
            fn scaled(factor: Self::Factor, a: Self::V) -> Self::V =
                self.merge(self.times(factor, self.split(a)));
        }
    };
}
use products_by_steps;

/// `len ≤ 128` bytes of which the last `ones ≤ len` are all ones.
#[inline(always)]
fn tail_mask(len: usize, ones: usize) -> &'static [u8] {
    static RAMP: [[u8; 128]; 2] = [[0; 128], [0xFF; 128]];
    &RAMP.as_flattened()[128 - len + ones..][..len]
}
