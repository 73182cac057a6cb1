//! The half-gcd: the Euclidean steps that lower a degree by k, in O(log k) products of length k.
//!
//! Quotients whose degrees sum to at most k depend only on the top 2k + 1 coefficients, so each
//! half of the steps is found from short polynomials and applied as a matrix. See Thull and Yap,
//! "A unified approach to HGCD algorithms for polynomials and integers" (1990).

use std::ops::Range;

use listdec_gf::{Element, Field};

use super::classical::RowPair;
use crate::Poly;
use crate::division::divide;
use crate::mul::matrix_product;
use crate::slices::{head, trimmed};
use crate::tuning::Tuning;

/// The matrix [uᵢ₋₁ vᵢ₋₁; uᵢ vᵢ], row by row, that takes (a, b) to (rᵢ₋₁, rᵢ).
pub(super) struct Transition<E>([Poly<E>; 4]);

impl<E: Element> Transition<E> {
    fn identity(one: E) -> Self {
        Self([Poly::constant(one), Poly::zero(), Poly::zero(), Poly::constant(one)])
    }

    /// The degree of vᵢ: the largest in the matrix, and how far rᵢ₋₁ lies below a.
    fn degree(&self) -> usize {
        // It is zero only if values outside the field have upset the degrees.
        self.0[3].len().saturating_sub(1)
    }

    pub(super) fn into_right_column(self) -> [Poly<E>; 2] {
        let [_, before, _, after] = self.0;
        [before, after]
    }

    /// rᵢ₋₁ and rᵢ without their `skip` lowest coefficients.
    pub(super) fn apply<F: Field<Elem = E>>(
        &self,
        field: &F,
        a: &[E],
        b: &[E],
        skip: usize,
    ) -> [Poly<E>; 2] {
        let end = a.len().saturating_sub(self.degree());
        let mut rows = self.times(field, &[head(a, end), head(b, end)], skip.min(end)..end);
        [take(&mut rows, 0), take(&mut rows, 1)]
    }

    /// The coefficients `range` of the product with a matrix of two rows.
    fn times<F: Field<Elem = E>>(
        &self,
        field: &F,
        right: &[&[E]],
        range: Range<usize>,
    ) -> Vec<Vec<E>> {
        matrix_product(field, &self.entries(), right, (2, 2, right.len() / 2), range)
    }

    fn entries(&self) -> [&[E]; 4] {
        let [a, b, c, d] = &self.0;
        [a.coeffs(), b.coeffs(), c.coeffs(), d.coeffs()]
    }

    /// One more division.
    fn advance<F: Field<Elem = E>>(self, field: &F, quotient: &Poly<E>) -> Self {
        let [u_before, v_before, u, v] = self.0;
        let u_next = u_before.sub(field, &quotient.mul(field, &u));
        let v_next = v_before.sub(field, &quotient.mul(field, &v));
        Self([u, v, u_next, v_next])
    }
}

/// The transition to the rows with `deg rᵢ₋₁ ≥ deg a − drop > deg rᵢ`, for `deg b < deg a`.
pub(super) fn transition<F: Field>(
    field: &F,
    a: &[F::Elem],
    b: &[F::Elem],
    drop: usize,
    tuning: &Tuning,
) -> Transition<F::Elem> {
    // The last case arises only from values outside the field.
    if b.is_empty() || b.len() + drop < a.len() || b.len() >= a.len() {
        return Transition::identity(field.one());
    }
    let skip = a.len().saturating_sub(2 * drop + 1);
    let (a, b) = (&a[skip..], trimmed(&b[skip..]));
    let bound = (a.len() - 1).saturating_sub(drop);
    if drop <= tuning.half_gcd_base {
        let pair = RowPair::run(field, a, b, bound, 2);
        let entry = |row, which| pair.cofactor(row, which);
        return Transition([entry(0, 1), entry(0, 0), entry(1, 1), entry(1, 0)]);
    }

    let first = transition(field, a, b, drop / 2, tuning);
    let left = drop.saturating_sub(first.degree());
    let skip = bound.saturating_sub(left);
    let [c, d] = first.apply(field, a, b, skip);
    if d.len() + skip <= bound {
        return first;
    }
    let (quotient, e) = divide(field, c.coeffs(), d.coeffs(), tuning);
    let first = first.advance(field, &quotient);
    let left = (d.len() + skip - 1 - bound).min(drop - 1);
    let second = transition(field, d.coeffs(), e.coeffs(), left, tuning);
    let all = &mut second.times(field, &first.entries(), 0..first.degree() + second.degree() + 1);
    Transition([take(all, 0), take(all, 1), take(all, 2), take(all, 3)])
}

fn take<E: Element>(entries: &mut [Vec<E>], index: usize) -> Poly<E> {
    Poly::new(std::mem::take(&mut entries[index]))
}
