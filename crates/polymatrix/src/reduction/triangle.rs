//! Matrices that are triangular once rows and columns are reordered, and their Hermite form.

use listdec_gf::Field;
use listdec_poly::{Poly, mul};

use crate::PolyMatrix;
use crate::error::Result;
use crate::lists::{indices_where, largest, list};
use crate::monitor::Progress;

/// An order in which a matrix is triangular and non-singular: its row `rows[i]` is zero outside the
/// columns `cols[..=i]`.
pub(super) struct Triangle {
    pub(super) rows: Vec<usize>,
    pub(super) cols: Vec<usize>,
    /// The degrees on the diagonal, and their sum.
    pub(super) degrees: Vec<usize>,
    pub(super) determinant_degree: usize,
    /// The places on the diagonal that hold no constant.
    pub(super) proper: Vec<usize>,
}

impl Triangle {
    /// Finds the order, if there is one, by taking rows that have a single entry in a new column.
    pub(super) fn find(
        size: usize,
        degree: &dyn Fn(usize, usize) -> Option<usize>,
    ) -> Option<Self> {
        let mut new_entries = list(size, &|i| (0..size).filter_map(|j| degree(i, j)).count());
        let mut taken = vec![false; size];
        let (mut rows, mut cols, mut degrees) = (Vec::new(), Vec::new(), Vec::new());
        while rows.len() < size {
            let row = new_entries.iter().position(|&count| count == 1)?;
            let mut entries =
                (0..size).filter(|&j| !taken[j]).filter_map(|j| Some((j, degree(row, j)?)));
            let (col, diagonal) = entries.next().expect("the row has one new entry");
            taken[col] = true;
            for (i, count) in new_entries.iter_mut().enumerate() {
                *count -= usize::from(degree(i, col).is_some());
            }
            rows.push(row);
            cols.push(col);
            degrees.push(diagonal);
        }
        let proper = indices_where(size, &|i| degrees[i] > 0);
        Some(Self { rows, cols, determinant_degree: degrees.iter().sum(), degrees, proper })
    }

    /// The Hermite form: a monic diagonal, and every other entry of lower degree than the diagonal
    /// entry of its column. Only the proper columns are returned; the others hold a single 1.
    ///
    /// Each row is reduced by those before it. With r proper places and b entries a row, that is
    /// about (b + r/2)·r products a row.
    pub(super) fn hermite<F: Field>(
        &self,
        f: &F,
        matrix: &PolyMatrix<F::Elem>,
        progress: &mut Progress<'_>,
    ) -> Result<Vec<Vec<Poly<F::Elem>>>> {
        let (size, proper) = (self.rows.len(), &self.proper);
        let at = |i: usize, j: usize| matrix.at(self.rows[i], self.cols[j]);
        let mut rows: Vec<Vec<Poly<F::Elem>>> = Vec::with_capacity(size);
        for i in 0..size {
            let mut row = list(proper.len(), &|c| at(i, proper[c]).clone());
            // No earlier row has an entry under another's 1, so these multiples are known at once.
            let units = indices_where(i, &|j| self.degrees[j] == 0 && !at(i, j).is_zero());
            let factors = list(units.len(), &|k| at(i, units[k]).coeffs());
            subtract(f, &mut row, &factors, &|k| &rows[units[k]]);
            for c in (0..proper.len()).rev() {
                let j = proper[c];
                if j < i {
                    let (quotient, rest) =
                        row[c].div_rem(f, &rows[j][c]).expect("the diagonal is monic");
                    row[c] = rest;
                    subtract(f, &mut row[..c], &[quotient.coeffs()], &|_| &rows[j]);
                    let work = quotient.coeffs().len() * (c + 2) * 256;
                    progress.count(work, || i as f64 / size as f64)?;
                }
            }
            let scale = f.inv(at(i, i).coeff(self.degrees[i])).expect("a leading term is not zero");
            rows.push(list(row.len(), &|c| row[c].scale(f, scale)));
        }
        Ok(rows)
    }
}

/// `row −= Σ factors[k] · other(k)`.
fn subtract<'a, F: Field>(
    f: &F,
    row: &mut [Poly<F::Elem>],
    factors: &[&[F::Elem]],
    other: &dyn Fn(usize) -> &'a [Poly<F::Elem>],
) {
    let (inner, cols) = (factors.len(), row.len());
    let others = list(inner * cols, &|at| other(at / cols)[at % cols].coeffs());
    let longest = |entries: &[&[F::Elem]]| largest(entries.len(), &|at| entries[at].len());
    let range = 0..(longest(factors) + longest(&others)).saturating_sub(1);
    for (c, sum) in
        mul::matrix_product(f, factors, &others, (1, inner, cols), range).into_iter().enumerate()
    {
        row[c] = row[c].sub(f, &Poly::new(sum));
    }
}
