//! The determinant by fraction-free elimination (Bareiss).
//!
//! For m rows of degree d it takes about m³ products of degree up to m·d.

use listdec_gf::{Element, Field};
use listdec_poly::Poly;

use crate::PolyMatrix;
use crate::error::{MatrixError, Result};

impl<E: Element> PolyMatrix<E> {
    /// The determinant.
    ///
    /// # Errors
    ///
    /// If the matrix is not square, or a coefficient is outside the field.
    pub fn determinant<F: Field<Elem = E>>(&self, f: &F) -> Result<Poly<E>> {
        if self.rows() != self.cols() {
            return Err(MatrixError::NotSquare { rows: self.rows(), cols: self.cols() });
        }
        self.check_elements(f)?;
        let mut rows: Vec<_> = self.iter_rows().map(<[_]>::to_vec).collect();
        let mut minor = Poly::constant(f.one());
        let mut negated = false;
        for k in (0..rows.len()).rev() {
            let Some(found) = rows.iter().rposition(|row| !row[k].is_zero()) else {
                return Ok(Poly::zero());
            };
            negated ^= found != k;
            let mut pivot_row = rows.swap_remove(found);
            for row in &mut rows {
                for j in 0..k {
                    let cross = row[j].mul(f, &pivot_row[k]).sub(f, &row[k].mul(f, &pivot_row[j]));
                    // The previous minor divides exactly.
                    row[j] = cross.div_rem(f, &minor).expect("a pivot is not zero").0;
                }
            }
            minor = pivot_row.swap_remove(k);
        }
        Ok(if negated { minor.neg(f) } else { minor })
    }
}
