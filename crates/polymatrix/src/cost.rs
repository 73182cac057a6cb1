//! Estimates of time and memory, from the sizes and the field's family alone.
//!
//! They never look at a clock or at the back end, so they are the same on every machine. The
//! crate chooses among its own methods by the same formulas.

use listdec_gf::Field;

use crate::choice::{Interpolation, Reduction, interpolation, triangular_reduction};
use crate::tuning::Speeds;

/// The estimated price of a computation on one core with AVX2.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    seconds: f64,
    bytes: f64,
}

/// Another name for [`Estimate`].
pub type Cost = Estimate;

impl Estimate {
    /// The running time.
    pub fn seconds(&self) -> f64 {
        self.seconds
    }

    /// The peak memory, input included.
    pub fn bytes(&self) -> f64 {
        self.bytes
    }
}

/// The price of [`bounded_interpolant`](crate::bounded_interpolant) with `rows` polynomials of
/// about equal length, and this many conditions in blocks of at most `largest_block`.
pub fn interpolant<F: Field>(f: &F, rows: f64, conditions: f64, largest_block: f64) -> Estimate {
    let (rows, conditions) = (at_least_one(rows), at_least_one(conditions));
    let sizes = [rows, conditions, at_least_one(largest_block)];
    let (method, nanoseconds) = interpolation(&Speeds::of(f), sizes);
    let (copies, indices) =
        if method == Interpolation::Iterative { (4.0, 60.0) } else { (7.0, 100.0) };
    let bytes = conditions * (copies * rows * size_of::<F::Elem>() as f64 + indices);
    Estimate { seconds: nanoseconds * 1e-9, bytes }
}

/// The price of [`weak_popov`](crate::PolyMatrix::weak_popov) on a banded triangular matrix with
/// `dimension` rows, entries of at most this degree, and a determinant of this degree.
pub fn weak_popov<F: Field>(
    f: &F,
    dimension: f64,
    degree: f64,
    determinant_degree: f64,
) -> Estimate {
    let (size, degree) = (at_least_one(dimension), at_least_one(degree));
    let total = at_least_one(determinant_degree);
    // The diagonal's degrees are taken to fall evenly from `degree` to zero.
    let proper = (2.0 * total / degree - 1.0).clamp(1.0, size);
    let (method, nanoseconds) = triangular_reduction(&Speeds::of(f), size, degree, total, proper);
    let input = size * (proper + 1.0) * degree;
    let working = match method {
        Reduction::Relations => 12.0 * (size + proper) * (total + proper * degree),
        _ => size * size * degree,
    };
    let bytes = (input + working) * size_of::<F::Elem>() as f64 + 100.0 * size * size;
    Estimate { seconds: nanoseconds * 1e-9, bytes }
}

/// Also takes NaN to 1, and infinity to a size whose powers are finite.
fn at_least_one(size: f64) -> f64 {
    if size >= 1.0 { size.min(1e40) } else { 1.0 }
}
