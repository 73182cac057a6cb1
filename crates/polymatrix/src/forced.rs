//! The crate's routines with a method or a cut-off forced, for measuring crossovers. Unstable.

use listdec_gf::Field;
use listdec_poly::Poly;

pub use crate::choice::{Cutoff, Reduction};
use crate::error::Result;
use crate::{Conditions, PolyMatrix, Unmonitored, approximant, interpolant, reduction};

/// [`bounded_interpolant`](crate::bounded_interpolant) with this cut-off.
pub fn bounded_interpolant<F: Field>(
    f: &F,
    conditions: Conditions<F::Elem>,
    lengths: &[usize],
    cutoff: Cutoff,
) -> Result<Option<Vec<Poly<F::Elem>>>> {
    interpolant::bounded(f, conditions, lengths, cutoff, &Unmonitored)
}

/// [`PolyMatrix::approximant_basis`] with this cut-off.
pub fn approximant_basis<F: Field>(
    f: &F,
    matrix: &PolyMatrix<F::Elem>,
    order: usize,
    shift: &[i64],
    cutoff: Cutoff,
) -> Result<PolyMatrix<F::Elem>> {
    approximant::basis(f, matrix, order, shift, cutoff, &Unmonitored)
}

/// [`PolyMatrix::weak_popov`] by this method, where it applies.
pub fn weak_popov<F: Field>(
    f: &F,
    matrix: &PolyMatrix<F::Elem>,
    shift: &[i64],
    method: Reduction,
    cutoff: Cutoff,
) -> Result<PolyMatrix<F::Elem>> {
    reduction::reduce(f, matrix, shift, Some(method), cutoff, &Unmonitored)
}
