//! PM-Basis: approximants by divide and conquer on the order.
//!
//! With P₁ a basis for A at order k, and P₂ one for `P₁·A / X^k`, the answer is `P₂·P₁`. That is
//! O(log order) rounds of matrix products.

use listdec_gf::Field;

use super::m_basis::m_basis;
use crate::PolyMatrix;
use crate::elimination::Degrees;
use crate::error::Result;
use crate::lists::list;
use crate::monitor::Progress;
use crate::tuning::split;
use crate::windows::multiply_columns;

/// The basis for the matrix with these columns. Orders up to `leaf` go to M-Basis.
pub(crate) fn pm_basis<F: Field>(
    f: &F,
    columns: &[&[F::Elem]],
    order: usize,
    degrees: &mut Degrees,
    leaf: usize,
    progress: &mut Progress<'_>,
) -> Result<PolyMatrix<F::Elem>> {
    if order <= leaf || columns.is_empty() {
        return m_basis(f, columns, order, degrees, progress);
    }
    let first = split(order, leaf);
    let middle = first as f64 / order as f64;
    let work = order * columns.len() * 64;
    let basis = progress
        .stage(0.0, middle, |progress| pm_basis(f, columns, first, degrees, leaf, progress))?;

    let late = list(columns.len() / basis.rows(), &|_| first..order);
    let residual = multiply_columns(f, &basis, columns, &late);
    let residual = list(residual.len(), &|at| &residual[at][..]);
    progress.count(work, || middle)?;
    let rest = progress.stage(middle, 1.0, |progress| {
        pm_basis(f, &residual, order - first, degrees, leaf, progress)
    })?;
    progress.count(work, || 1.0)?;
    Ok(rest.times(f, &basis))
}
