//! [`PolyMatrix`] and its product, which transforms each entry of the factors once.

use std::ops::Range;

use listdec_gf::{Element, Field};
use listdec_poly::{Poly, mul};

use crate::error::{MatrixError, Result, check_elements, check_size};
use crate::lists::{largest, list};

/// A dense matrix of polynomials. Like a [`Poly`], it holds no field.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PolyMatrix<E> {
    rows: usize,
    cols: usize,
    /// Row after row.
    entries: Vec<Poly<E>>,
}

impl<E: Element> PolyMatrix<E> {
    /// The matrix with these rows.
    ///
    /// # Errors
    ///
    /// If the rows differ in length.
    pub fn from_rows(rows: Vec<Vec<Poly<E>>>) -> Result<Self> {
        let (count, cols) = (rows.len(), if rows.is_empty() { 0 } else { rows[0].len() });
        let (mut entries, mut row) = (Vec::new(), 0);
        for mut next in rows {
            if next.len() != cols {
                return Err(MatrixError::RaggedRows { row, expected: cols, found: next.len() });
            }
            entries.append(&mut next);
            row += 1;
        }
        Ok(Self::from_entries(count, cols, entries))
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// The number of columns.
    pub fn cols(&self) -> usize {
        self.cols
    }

    /// The row at `index`, if there is one.
    pub fn row(&self, index: usize) -> Option<&[Poly<E>]> {
        (index < self.rows).then(|| self.row_at(index))
    }

    /// The rows, first to last.
    pub fn iter_rows(&self) -> impl ExactSizeIterator<Item = &[Poly<E>]> {
        (0..self.rows).map(|i| self.row_at(i))
    }

    /// The largest degree of an entry; `None` if all are zero.
    pub fn degree(&self) -> Option<usize> {
        self.length().checked_sub(1)
    }

    /// The product `self · other`.
    ///
    /// # Errors
    ///
    /// If the shapes do not fit, a coefficient is outside the field, or the product is too large.
    pub fn mul<F: Field<Elem = E>>(&self, f: &F, other: &Self) -> Result<Self> {
        if self.cols != other.rows {
            return Err(MatrixError::ShapeMismatch { cols: self.cols, rows: other.rows });
        }
        check_size(&[self.rows, other.cols, (self.length() + other.length()).max(1)])?;
        self.check_elements(f)?;
        other.check_elements(f)?;
        Ok(self.times(f, other))
    }

    pub(crate) fn from_entries(rows: usize, cols: usize, entries: Vec<Poly<E>>) -> Self {
        assert!(entries.len() == rows * cols);
        Self { rows, cols, entries }
    }

    pub(crate) fn from_fn(
        rows: usize,
        cols: usize,
        entry: &dyn Fn(usize, usize) -> Poly<E>,
    ) -> Self {
        Self { rows, cols, entries: list(rows * cols, &|at| entry(at / cols, at % cols)) }
    }

    pub(crate) fn row_at(&self, index: usize) -> &[Poly<E>] {
        &self.entries[index * self.cols..][..self.cols]
    }

    pub(crate) fn at(&self, row: usize, col: usize) -> &Poly<E> {
        &self.entries[row * self.cols + col]
    }

    pub(crate) fn into_entries(self) -> Vec<Poly<E>> {
        self.entries
    }

    /// The number of coefficients of the longest entry.
    pub(crate) fn length(&self) -> usize {
        largest(self.entries.len(), &|at| self.entries[at].coeffs().len())
    }

    pub(crate) fn slices(&self) -> Vec<&[E]> {
        list(self.entries.len(), &|at| self.entries[at].coeffs())
    }

    pub(crate) fn check_elements<F: Field<Elem = E>>(&self, f: &F) -> Result<()> {
        for entry in &self.entries {
            check_elements(f, "matrix", entry.coeffs())?;
        }
        Ok(())
    }

    /// The product of matrices whose shapes are known to fit.
    pub(crate) fn times<F: Field<Elem = E>>(&self, f: &F, other: &Self) -> Self {
        self.partial_product(f, other, 0..(self.length() + other.length()).saturating_sub(1))
    }

    /// The coefficients `range` of that product, divided by X^start.
    pub(crate) fn partial_product<F: Field<Elem = E>>(
        &self,
        f: &F,
        other: &Self,
        range: Range<usize>,
    ) -> Self {
        let (shape, mut entries) = ((self.rows, self.cols, other.cols), Vec::new());
        for entry in mul::matrix_product(f, &self.slices(), &other.slices(), shape, range) {
            entries.push(Poly::new(entry));
        }
        Self::from_entries(self.rows, other.cols, entries)
    }
}
