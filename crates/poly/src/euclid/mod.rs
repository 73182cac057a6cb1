//! The Euclidean algorithm and what follows from it: gcd, Bézout cofactors, modular inverses.
//!
//! On (a, b) it yields rows rᵢ = uᵢ·a + vᵢ·b of falling degree, from r₀ = a and r₁ = b. Lowering
//! the degree n by k costs O(k·n) operations in [`classical`], or O(log k) products in [`half_gcd`].

mod classical;
mod half_gcd;

use listdec_gf::{Element, Field};

use crate::division::divide;
use crate::tuning::Tuning;
use crate::{Poly, PolyError};
use classical::RowPair;

/// Two consecutive rows, each a remainder and its cofactor v.
type Rows<E> = [(Poly<E>, Poly<E>); 2];

impl<E: Element> Poly<E> {
    /// The monic greatest common divisor, which is zero only if both polynomials are.
    #[must_use]
    pub fn gcd<F: Field<Elem = E>>(&self, field: &F, other: &Self) -> Self {
        gcd(field, self, other, Tuning::of(field))
    }

    /// `(g, u, v)` with `g = u·self + v·other` the monic greatest common divisor.
    ///
    /// Unless `self` is zero, `v` has lower degree than `self / g`.
    pub fn xgcd<F: Field<Elem = E>>(&self, field: &F, other: &Self) -> (Self, Self, Self) {
        let Ok([(gcd, v), _]) = self.partial_xgcd(field, other, 0) else {
            let unit = Self::constant(other.leading_inverse(field));
            return (other.monic(field), Self::zero(), unit);
        };
        let unit = gcd.leading_inverse(field);
        let (gcd, v) = (gcd.scale(field, unit), v.scale(field, unit));
        let multiple = gcd.sub(field, &v.mul(field, other));
        let (u, _) = divide(field, multiple.coeffs(), self.coeffs(), Tuning::of(field));
        (gcd, u, v)
    }

    /// Runs the Euclidean algorithm on `self` and `other mod self` until a remainder after `self`
    /// has degree below `bound`, and returns the row before that one, then that one.
    ///
    /// A row is `(r, v)` with `r ≡ v·other mod self`; the first two are `(self, 0)` and
    /// `(other mod self, 1)`. The degree of zero is below every bound.
    ///
    /// # Errors
    ///
    /// [`PolyError::DivisionByZero`] if `self` is zero.
    pub fn partial_xgcd<F: Field<Elem = E>>(
        &self,
        field: &F,
        other: &Self,
        bound: usize,
    ) -> Result<[(Self, Self); 2], PolyError> {
        let tuning = Tuning::of(field);
        Ok(if other.len() < self.len() {
            rows_around(field, self, other, bound, tuning)
        } else {
            rows_around(field, self, &other.rem(field, self)?, bound, tuning)
        })
    }

    /// The inverse modulo `modulus`, of lower degree than it.
    ///
    /// # Errors
    ///
    /// [`PolyError::DivisionByZero`] if `modulus` is zero, and [`PolyError::NotInvertible`] if it
    /// shares a factor with `self`.
    pub fn inv_mod<F: Field<Elem = E>>(
        &self,
        field: &F,
        modulus: &Self,
    ) -> Result<Self, PolyError> {
        let [(before, _), (unit, cofactor)] = modulus.partial_xgcd(field, self, 1)?;
        match before.degree() {
            Some(common_degree @ 1..) if unit.is_zero() => {
                Err(PolyError::NotInvertible { common_degree })
            }
            _ => Ok(cofactor.scale(field, unit.leading_inverse(field))),
        }
    }

    /// Whether no factor is repeated. Zero is not square-free; other constants are.
    pub fn is_square_free<F: Field<Elem = E>>(&self, field: &F) -> bool {
        self.gcd(field, &self.derivative(field)).degree() == Some(0)
    }
}

/// [`Poly::partial_xgcd`] for `deg b < deg a`.
pub(crate) fn rows_around<F: Field>(
    field: &F,
    a: &Poly<F::Elem>,
    b: &Poly<F::Elem>,
    bound: usize,
    tuning: &Tuning,
) -> Rows<F::Elem> {
    if b.len() <= bound {
        return [(a.clone(), Poly::zero()), (b.clone(), Poly::constant(field.one()))];
    }
    let drop = a.len() - 1 - bound;
    if drop <= tuning.half_gcd {
        let pair = RowPair::run(field, a.coeffs(), b.coeffs(), bound, 1);
        let row = |row| (pair.remainder(row), pair.cofactor(row, 0));
        return [row(0), row(1)];
    }
    let matrix = half_gcd::transition(field, a.coeffs(), b.coeffs(), drop, tuning);
    let [before, after] = matrix.apply(field, a.coeffs(), b.coeffs(), 0);
    let [v_before, v_after] = matrix.into_right_column();
    [(before, v_before), (after, v_after)]
}

pub(crate) fn gcd<F: Field>(
    field: &F,
    a: &Poly<F::Elem>,
    b: &Poly<F::Elem>,
    tuning: &Tuning,
) -> Poly<F::Elem> {
    let (long, short) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    let mut pair = [long.clone(), short.clone()];
    // With no cofactors to keep, halving again and again is cheaper than one transition.
    while let [a, b] = &pair
        && !b.is_zero()
        && a.len() > tuning.half_gcd
    {
        let (_, rest) = divide(field, a.coeffs(), b.coeffs(), tuning);
        let matrix = half_gcd::transition(field, b.coeffs(), rest.coeffs(), b.len() / 2, tuning);
        let [c, d] = matrix.apply(field, b.coeffs(), rest.coeffs(), 0);
        // The cut changes nothing in a field, and ends the loop on values outside it.
        pair = [c, d.truncated(rest.len())];
    }
    let [a, b] = &pair;
    RowPair::run(field, a.coeffs(), b.coeffs(), 0, 0).remainder(0).monic(field)
}
