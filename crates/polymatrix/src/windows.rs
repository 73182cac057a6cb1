//! Slices of the product of a square matrix of low degree by long columns.
//!
//! The columns are cut into overlapping windows a few times as long as the degree, so the m²
//! entries of the square matrix are transformed at that short length only.

use std::ops::Range;

use listdec_gf::Field;
use listdec_poly::mul;

use crate::PolyMatrix;
use crate::lists::list;

/// The coefficients `wanted[c]` of each entry of `square · column c`. They must start no lower than
/// the degree of `square`. Both `columns` and the result hold one column after another.
pub(crate) fn multiply_columns<F: Field>(
    f: &F,
    square: &PolyMatrix<F::Elem>,
    columns: &[&[F::Elem]],
    wanted: &[Range<usize>],
) -> Vec<Vec<F::Elem>> {
    let (rows, degree) = (square.rows(), square.length().saturating_sub(1));
    let step = window_step(rows, if f.is_binary() { 2 * degree } else { degree }, wanted);
    let windows = windows(wanted, step);
    let count = windows.len();
    let cut = list(rows * count, &|at| {
        let [c, start, end] = windows[at % count];
        let entry = columns[c * rows + at / count];
        &entry[entry.len().min(start - degree)..entry.len().min(end)]
    });
    let shape = (rows, rows, count);
    let pieces = mul::matrix_product(f, &square.slices(), &cut, shape, degree..degree + step);

    let mut products = list(columns.len(), &|at| Vec::with_capacity(wanted[at / rows].len()));
    for (at, piece) in pieces.into_iter().enumerate() {
        let [c, start, end] = windows[at % count];
        products[c * rows + at / count].extend_from_slice(&piece[..end - start]);
    }
    products
}

/// The column, start and end of each window.
fn windows(wanted: &[Range<usize>], step: usize) -> Vec<[usize; 3]> {
    let mut windows = Vec::new();
    for (c, range) in wanted.iter().enumerate() {
        windows.extend(range.clone().step_by(step).map(|at| [c, at, range.end.min(at + step)]));
    }
    windows
}

/// How many coefficients each window yields, for the least work with transforms of length 2^k.
/// Each transform has `waste` more points: twice the degree, or once if it can wrap around.
fn window_step(rows: usize, waste: usize, wanted: &[Range<usize>]) -> usize {
    /// A transform costs about as much as this many pointwise products.
    const TRANSFORM: usize = 5;
    let lengths = || wanted.iter().map(Range::len);
    let count = |step: usize| lengths().map(|length| length.div_ceil(step)).sum::<usize>();
    let work = |&step: &usize| {
        (step + waste + 64) * (TRANSFORM * rows + count(step) * (rows + 2 * TRANSFORM))
    };
    let steps = (0..5).map(|doublings| ((waste + 16).next_power_of_two() << doublings) - waste);
    let step = steps.min_by_key(work).expect("there are five");
    // Even windows leave no padding for a schoolbook product to work through.
    let even = lengths().map(|length| length.div_ceil(length.div_ceil(step).max(1)));
    even.fold(1, usize::max)
}
