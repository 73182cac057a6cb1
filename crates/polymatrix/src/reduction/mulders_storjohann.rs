//! The reduction of Mulders and Storjohann, "On lattice reduction for polynomial matrices".
//!
//! While two rows share a pivot, the lower one cancels the leading term of the other. Rows join
//! one at a time, and the invariant is that those held so far have different pivots. For m rows of
//! degree d and a determinant of degree N, the cost is about m²·d·N.

use listdec_gf::Field;
use listdec_poly::Poly;

use crate::PolyMatrix;
use crate::error::Result;
use crate::lists::{gather, indices_where, largest, list, scatter};
use crate::monitor::Progress;
use crate::shift::leading_term;

/// With each row in one slice, so that a step is one `axpy`. Rows join in `order`, and the least
/// value of `shift` is zero.
///
/// The coefficient of X^i in column j stands at `(i + shift[j])·cols + j`. The leading term is
/// then the last, and a product by X moves the row up by `cols`.
pub(super) fn flat<F: Field>(
    f: &F,
    matrix: &PolyMatrix<F::Elem>,
    order: &[usize],
    shift: &[usize],
    progress: &mut Progress<'_>,
) -> Result<PolyMatrix<F::Elem>> {
    let cols = matrix.cols();
    // For each pivot, its row (empty if it has none yet) and −1 over that row's leading term.
    let (mut by_pivot, mut scales) = (list(cols, &|_| Vec::new()), vec![f.zero(); cols]);
    for (index, &i) in order.iter().enumerate() {
        let end = |j| matrix.at(i, j).degree().map_or(0, |degree| degree + shift[j] + 1);
        let mut row = vec![f.zero(); largest(cols, &end) * cols];
        for (j, entry) in matrix.row_at(i).iter().enumerate() {
            scatter(&mut row, shift[j] * cols + j, cols, entry.coeffs());
        }
        loop {
            // A polynomial drops the zeros on top.
            row = Poly::new(row).into_coeffs();
            let Some(top) = row.len().checked_sub(1) else { break };
            let (held, scale) = (&mut by_pivot[top % cols], &mut scales[top % cols]);
            if held.is_empty() || held.len() > row.len() {
                *scale = f.neg(f.inv(row[top]).expect("a leading term is not zero"));
                std::mem::swap(held, &mut row);
            }
            if let Some(&leading) = row.last() {
                let gap = row.len() - held.len();
                f.axpy(&mut row[gap..], f.mul(leading, *scale), held);
            }
            progress.count(held.len() + 64, || index as f64 / order.len() as f64)?;
        }
    }
    let pivots = indices_where(cols, &|j| !by_pivot[j].is_empty());
    let entry = |i: usize, j| Poly::new(gather(&by_pivot[pivots[i]], shift[j] * cols + j, cols));
    Ok(PolyMatrix::from_fn(pivots.len(), cols, &entry))
}

/// Entry by entry, which serves any shift, however uneven.
pub(super) fn plain<F: Field>(
    f: &F,
    matrix: &PolyMatrix<F::Elem>,
    shift: &[i64],
    progress: &mut Progress<'_>,
) -> Result<PolyMatrix<F::Elem>> {
    let cols = matrix.cols();
    // For each pivot, its row (empty if it has none yet).
    let mut by_pivot: Vec<Vec<Poly<F::Elem>>> = list(cols, &|_| Vec::new());
    for i in 0..matrix.rows() {
        let mut row = list(cols, &|j| matrix.at(i, j).clone());
        while let Some((_, pivot)) = leading_term(&row, shift) {
            let held = &mut by_pivot[pivot];
            if held.is_empty() || held[pivot].coeffs().len() > row[pivot].coeffs().len() {
                std::mem::swap(held, &mut row);
                continue;
            }
            let (high, low) = (row[pivot].coeffs(), held[pivot].coeffs());
            let ratio = f.div(high[high.len() - 1], low[low.len() - 1]);
            let factor = f.neg(ratio.expect("a leading term is not zero"));
            let (gap, mut work) = (high.len() - low.len(), 0);
            for (j, source) in held.iter().enumerate() {
                if !source.is_zero() {
                    let mut sum = std::mem::take(&mut row[j]).into_coeffs();
                    sum.resize(sum.len().max(gap + source.coeffs().len()), f.zero());
                    f.axpy(&mut sum[gap..], factor, source.coeffs());
                    row[j] = Poly::new(sum);
                    work += source.coeffs().len() + 64;
                }
            }
            progress.count(work, || i as f64 / matrix.rows() as f64)?;
        }
    }
    let pivots = indices_where(cols, &|j| !by_pivot[j].is_empty());
    Ok(PolyMatrix::from_fn(pivots.len(), cols, &|i, j| by_pivot[pivots[i]][j].clone()))
}
