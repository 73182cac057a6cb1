//! Bases of the rows p with p·A ≡ 0 mod X^order.
//!
//! Both algorithms are from Giorgi, Jeannerod and Villard, "On the complexity of polynomial matrix
//! computations" (ISSAC 2003). They take the entries of A one column after another.

mod m_basis;
mod pm_basis;

use listdec_gf::{Element, Field};

pub(crate) use pm_basis::pm_basis;

use crate::choice::Cutoff;
use crate::elimination::Degrees;
use crate::error::{Result, check_size};
use crate::lists::list;
use crate::monitor::Progress;
use crate::shift::check_shift;
use crate::tuning::Speeds;
use crate::{Monitor, PolyMatrix};

impl<E: Element> PolyMatrix<E> {
    /// A square basis, in shifted weak Popov form, of the rows `p` with `p · self ≡ 0 mod X^order`.
    ///
    /// # Errors
    ///
    /// If the shift does not have one value in range per row of `self`, a coefficient is outside
    /// the field, the order is too large, or the monitor cancels.
    pub fn approximant_basis<F: Field<Elem = E>>(
        &self,
        f: &F,
        order: usize,
        shift: &[i64],
        monitor: &dyn Monitor,
    ) -> Result<Self> {
        basis(f, self, order, shift, Cutoff::Measured, monitor)
    }
}

pub(crate) fn basis<F: Field>(
    f: &F,
    matrix: &PolyMatrix<F::Elem>,
    order: usize,
    shift: &[i64],
    cutoff: Cutoff,
    monitor: &dyn Monitor,
) -> Result<PolyMatrix<F::Elem>> {
    let (rows, cols) = (matrix.rows(), matrix.cols());
    check_shift(shift, rows)?;
    check_size(&[rows, rows])?;
    check_size(&[rows, cols, order])?;
    matrix.check_elements(f)?;
    let columns = list(rows * cols, &|at| matrix.at(at % rows, at / rows).coeffs());
    // Without rows there is nothing to impose, at any order.
    let leaf = cutoff.order(&Speeds::of(f), rows, if rows > 0 { cols } else { 0 }, order);
    let progress = &mut Progress::begin(monitor)?;
    pm_basis(f, &columns, order, &mut Degrees::unbounded(shift), leaf, progress)
}
