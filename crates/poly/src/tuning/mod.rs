//! Every cut-off and cost that chooses between algorithms; those of products are in [`products`].
//!
//! The values come from the example `poly_crossovers` on a Zen 3 with AVX2. Times change little
//! within a factor 2 of a cut-off, so each is a power of two.

pub(crate) mod products;

use listdec_gf::Field;

/// The cut-offs and costs of one kind of field. Routines take it as an argument, so that tests
/// reach every recursion on tiny inputs.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tuning {
    /// Division uses an inverse series once quotient and divisor are this long, in geometric mean.
    pub(crate) newton_division: usize,
    /// Inverse series with more terms than this come from Newton's iteration.
    pub(crate) newton_series: usize,
    /// A Euclidean run that lowers the degree by more than this uses the half-gcd.
    pub(crate) half_gcd: usize,
    /// The half-gcd recursion ends at this drop in degree.
    pub(crate) half_gcd_base: usize,
    /// A modulus up to this degree reduces by a table, a longer one by its inverse series.
    pub(crate) reduction_table: usize,
    /// Taylor shifts in odd characteristic use Horner's rule up to this many coefficients.
    pub(crate) horner_shift: usize,
    /// The points in a leaf of a subproduct tree.
    pub(crate) tree_leaf: usize,
    /// The most bytes in one table of powers.
    pub(crate) table_bytes: usize,
    /// Nanoseconds for a multiply-add in `combine_rows`.
    pub(crate) row_ns: f64,
    /// Nanoseconds for a multiply-add in `mul_add_pointwise`.
    pub(crate) pointwise_ns: f64,
    /// Nanoseconds for each value of an FFT on a subgroup; each coefficient of any FFT takes twice that.
    pub(crate) transform_ns: f64,
}

// In order: vector kernels on one byte, on two bytes, on primes below 2³², and every other field.
const BYTES: Tuning = Tuning {
    newton_division: 1024,
    newton_series: 1024,
    half_gcd: 2048,
    half_gcd_base: 128,
    reduction_table: 512,
    horner_shift: 128,
    tree_leaf: 32,
    table_bytes: 4 << 20,
    row_ns: 0.03,
    pointwise_ns: 0.17,
    transform_ns: 6.0,
};
const WORDS: Tuning = Tuning {
    newton_division: 512,
    newton_series: 512,
    half_gcd: 1024,
    half_gcd_base: 256,
    reduction_table: 256,
    tree_leaf: 64,
    row_ns: 0.12,
    pointwise_ns: 0.35,
    transform_ns: 7.5,
    ..BYTES
};
const WIDE: Tuning = Tuning {
    newton_division: 256,
    newton_series: 128,
    half_gcd: 512,
    half_gcd_base: 64,
    reduction_table: 256,
    row_ns: 0.18,
    pointwise_ns: 0.7,
    transform_ns: 8.0,
    ..BYTES
};
const SCALAR: Tuning = Tuning {
    newton_division: 512,
    newton_series: 256,
    half_gcd: 256,
    tree_leaf: 16,
    row_ns: 1.0,
    pointwise_ns: 2.0,
    transform_ns: 16.0,
    ..WIDE
};

impl Tuning {
    #[inline]
    pub(crate) fn of<F: Field>(field: &F) -> &'static Self {
        match (field.lanes(), size_of::<F::Elem>()) {
            (..=1, _) => &SCALAR,
            (_, 1) => &BYTES,
            (_, 2) => &WORDS,
            (_, 4) if !field.is_binary() => &WIDE,
            _ => &SCALAR,
        }
    }

    /// Nanoseconds for an FFT on a subgroup that takes `len` coefficients to `size` values.
    pub(crate) fn transform_cost(&self, size: usize, len: usize) -> f64 {
        TRANSFORM_CALL_NS + self.transform_ns * (size.max(len) + 2 * size) as f64
    }

    /// The same for an additive FFT, which has a level for each doubling of the coefficients.
    pub(crate) fn additive_cost(&self, size: usize, len: usize) -> f64 {
        let levels = f64::from(len.min(size).next_power_of_two().ilog2());
        // Past the shallow levels, the values are transposed one by one.
        let moves = if len > products::STORED_TWISTS { 1.5 } else { 0.4 };
        let per_value = moves + 0.45 * levels * self.pointwise_ns;
        TRANSFORM_CALL_NS + per_value * size as f64 + 2.0 * self.transform_ns * len as f64
    }

    /// Nanoseconds for the roots of a polynomial of this degree, by its affine multiple.
    pub(crate) fn affine_cost(&self, degree: usize) -> f64 {
        40.0 + 10.0 * (degree * degree) as f64 + self.pointwise_ns * (degree << (degree - 1)) as f64
    }

    /// Nanoseconds for the gcd of two polynomials with `len` coefficients.
    pub(crate) fn gcd_cost<F: Field>(&self, field: &F, len: usize) -> f64 {
        let by_steps = len as f64 * (3.0 * KERNEL_CALL_NS + self.row_ns * len as f64);
        PRODUCT_CALL_NS
            + by_steps.min(2.0 * f64::from((len + 1).ilog2()) * product_cost(field, len, len))
    }
}

/// Nanoseconds for a product of factors with `a` and `b` coefficients.
pub(crate) fn product_cost<F: Field>(field: &F, a: usize, b: usize) -> f64 {
    PRODUCT_CALL_NS + products::Cutoffs::of(field).product_nanoseconds(a, b)
}

/// Nanoseconds that a product takes however short it is.
const PRODUCT_CALL_NS: f64 = 100.0;

/// Nanoseconds for a kernel call that waits on the one before, however short it is.
pub(crate) const KERNEL_CALL_NS: f64 = 15.0;

/// Nanoseconds for an FFT, however short it is.
const TRANSFORM_CALL_NS: f64 = 1000.0;

/// Division by an inverse series wants a quotient this long, and finds at least this much of it at
/// a time however short the divisor is.
pub(crate) const SHORTEST_QUOTIENT_BLOCK: usize = 64;

/// No other algorithm can save much on a table that takes fewer nanoseconds than this.
pub(crate) const ALWAYS_TABLE_NS: f64 = 600.0;

/// The value at one point of a polynomial with more coefficients than this goes through a kernel.
pub(crate) const LONGEST_SCALAR_HORNER: usize = 256;
