//! Shifted degrees, pivots and the test for weak Popov form, as the crate's front page defines them.

use listdec_gf::Element;
use listdec_poly::Poly;

use crate::PolyMatrix;
use crate::error::{MatrixError, Result, check_length};
use crate::lists::list;

pub(crate) fn check_shift(shift: &[i64], cols: usize) -> Result<()> {
    check_length("shift", cols, shift.len())?;
    match shift.iter().position(|value| value.unsigned_abs() > 1 << 62) {
        Some(column) => Err(MatrixError::ShiftOutOfRange { column, value: shift[column] }),
        None => Ok(()),
    }
}

/// The shifted degree and the pivot of a non-zero row.
pub(crate) fn leading_term<E: Element>(row: &[Poly<E>], shift: &[i64]) -> Option<(i64, usize)> {
    let mut leading = None;
    for j in 0..row.len() {
        let degree = row[j].coeffs().len() as i64 - 1 + shift[j];
        if !row[j].is_zero() && !matches!(leading, Some((top, _)) if top > degree) {
            leading = Some((degree, j));
        }
    }
    leading
}

impl<E: Element> PolyMatrix<E> {
    /// The shifted degree of each row; `None` for a zero row.
    ///
    /// # Errors
    ///
    /// If the shift does not have one value in range per column.
    pub fn row_degrees(&self, shift: &[i64]) -> Result<Vec<Option<i64>>> {
        check_shift(shift, self.cols())?;
        Ok(list(self.rows(), &|i| Some(leading_term(self.row_at(i), shift)?.0)))
    }

    /// Whether the matrix is in weak Popov form under the shift; false if the shift is not valid.
    pub fn is_weak_popov(&self, shift: &[i64]) -> bool {
        let mut taken = vec![false; self.cols()];
        check_shift(shift, self.cols()).is_ok()
            && self.iter_rows().all(|row| {
                leading_term(row, shift)
                    .is_some_and(|(_, pivot)| !std::mem::replace(&mut taken[pivot], true))
            })
    }
}
