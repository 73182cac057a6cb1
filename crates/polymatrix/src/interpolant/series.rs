//! One column of conditions as fractions.
//!
//! Let `U[j] = Σ T[j] / (X − x)^size` over the column's blocks. As their points differ, a row p
//! meets them all just when `Σ p[j]·U[j]` is a polynomial. The denominator of U is the column's
//! modulus M, so its first deg M terms in powers of 1/X determine it.

use listdec_gf::{Element, Field};
use listdec_poly::{PointSet, Poly, mul};

use super::Conditions;
use super::blocks::Block;
use crate::error::Result;
use crate::lists::{largest, list};
use crate::monitor::Progress;

/// For each row, the polynomial part of `U·X^precision`: the term in 1/X comes last.
pub(super) struct Series<E>(pub(super) Vec<Vec<E>>);

impl<E: Element> Series<E> {
    /// The series of the blocks, whose points are `points`, from
    /// `1/(X − x)^(e+1) = Σ_k C(k + e, e)·x^k / X^(k+e+1)`.
    pub(super) fn expand<F: Field<Elem = E>>(
        conditions: &Conditions<E>,
        blocks: &[Block],
        points: &PointSet<F>,
        progress: &mut Progress<'_>,
    ) -> Result<Self> {
        let f = points.field();
        let (precision, largest) = (total_size(blocks), largest(blocks.len(), &|i| blocks[i].size));
        let mut rows = list(conditions.rows, &|_| vec![f.zero(); precision]);
        let (mut binomials, mut weights) = (vec![f.one(); precision], vec![f.zero(); blocks.len()]);
        for e in 0..largest {
            if e > 0 {
                next_binomials(f, &mut binomials);
            }
            for j in 0..conditions.rows {
                let (table, mut all_zero) = (conditions.row(j), true);
                for (i, weight) in weights.iter_mut().enumerate() {
                    let Block { size, start, .. } = blocks[i];
                    *weight = if e < size { table[start + size - 1 - e] } else { f.zero() };
                    all_zero &= weight.is_zero();
                }
                if all_zero {
                    continue;
                }
                let sums = points.power_sums(&weights, precision - e);
                f.mul_add_pointwise(&mut rows[j][e..], &binomials, &sums);
                let done = (e * conditions.rows + j) as f64 / (largest * conditions.rows) as f64;
                progress.count(precision * 256, || done)?;
            }
        }
        for series in &mut rows {
            series.reverse();
        }
        Ok(Self(rows))
    }

    pub(super) fn precision(&self) -> usize {
        self.0[0].len()
    }

    /// One row, to a precision that is no higher.
    pub(super) fn top(&self, row: usize, precision: usize) -> &[E] {
        &self.0[row][self.precision() - precision..]
    }

    /// The part below X^0 of the product by `factor`, to the precision that is left.
    pub(super) fn times<F: Field<Elem = E>>(&self, f: &F, factor: &[E]) -> Self {
        self.product(f, factor, factor.len() - 1..self.precision())
    }

    /// Raises the precision from the degree of `modulus` to at least `to`, through the numerators.
    pub(super) fn extend<F: Field<Elem = E>>(&mut self, f: &F, modulus: &Poly<E>, to: usize) {
        let degree = self.precision();
        if to <= degree {
            return;
        }
        let numerators = self.numerators(f, modulus);
        let inverse = modulus.reversed(degree + 1).inv_series(f, to);
        let inverse = inverse.expect("the modulus is monic, and the precision is within the limit");
        *self = numerators.product(f, inverse.reversed(to).coeffs(), degree - 1..degree - 1 + to);
    }

    fn product<F: Field<Elem = E>>(
        &self,
        f: &F,
        factor: &[E],
        range: std::ops::Range<usize>,
    ) -> Self {
        let rows = list(self.0.len(), &|j| &self.0[j][..]);
        Self(mul::matrix_product(f, &rows, &[factor], (rows.len(), 1, 1), range))
    }

    /// The numerators over `modulus`, whose degree must be the precision. As conditions they differ
    /// from the fractions by a unit.
    pub(super) fn numerators<F: Field<Elem = E>>(&self, f: &F, modulus: &Poly<E>) -> Self {
        self.product(f, modulus.coeffs(), self.precision()..2 * self.precision())
    }
}

fn total_size(blocks: &[Block]) -> usize {
    blocks.iter().map(|block| block.size).sum()
}

/// Takes `C(k + e, e)` at each index k to `C(k + e + 1, e + 1)`.
pub(super) fn next_binomials<F: Field>(f: &F, binomials: &mut [F::Elem]) {
    let mut sum = f.zero();
    for binomial in binomials {
        sum = f.add(sum, *binomial);
        *binomial = sum;
    }
}
