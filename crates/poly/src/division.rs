//! Division with remainder, and inverse power series.
//!
//! A quotient of k coefficients by a divisor of m costs k·m operations term by term. With the
//! inverse series of the reversed divisor it costs two products for every m coefficients.

use listdec_gf::{Element, Field};

use crate::limit::check_len;
use crate::mul::middle_product;
use crate::slices::{Padding, inverse, resized, reversed};
use crate::tuning::{SHORTEST_QUOTIENT_BLOCK, Tuning};
use crate::{Poly, PolyError};

impl<E: Element> Poly<E> {
    /// The quotient and the remainder.
    ///
    /// # Errors
    ///
    /// [`PolyError::DivisionByZero`] if `divisor` is zero.
    pub fn div_rem<F: Field<Elem = E>>(
        &self,
        field: &F,
        divisor: &Self,
    ) -> Result<(Self, Self), PolyError> {
        if divisor.is_zero() {
            return Err(PolyError::DivisionByZero);
        }
        Ok(divide(field, self.coeffs(), divisor.coeffs(), Tuning::of(field)))
    }

    /// The remainder.
    ///
    /// # Errors
    ///
    /// [`PolyError::DivisionByZero`] if `divisor` is zero.
    pub fn rem<F: Field<Elem = E>>(&self, field: &F, divisor: &Self) -> Result<Self, PolyError> {
        self.div_rem(field, divisor).map(|(_, remainder)| remainder)
    }

    /// The first `len` terms of the power series `1 / self`.
    ///
    /// # Errors
    ///
    /// [`PolyError::ZeroConstantTerm`] if there is no such series, and
    /// [`PolyError::DegreeOutOfRange`] for more than [`MAX_LEN`](crate::MAX_LEN) terms.
    pub fn inv_series<F: Field<Elem = E>>(&self, field: &F, len: usize) -> Result<Self, PolyError> {
        if self.coeff(0).is_zero() {
            return Err(PolyError::ZeroConstantTerm);
        }
        check_len(len)?;
        Ok(Self::new(inverse_series(field, self.coeffs(), len, Tuning::of(field))))
    }
}

/// Quotient and remainder. `divisor` is not empty and has no zero on top.
pub(crate) fn divide<F: Field>(
    field: &F,
    dividend: &[F::Elem],
    divisor: &[F::Elem],
    tuning: &Tuning,
) -> (Poly<F::Elem>, Poly<F::Elem>) {
    let quotient_len = (dividend.len() + 1).saturating_sub(divisor.len());
    if quotient_len == 0 {
        return (Poly::zero(), Poly::from(dividend));
    }
    let shortest = SHORTEST_QUOTIENT_BLOCK.min(tuning.newton_division);
    let work = quotient_len.saturating_mul(divisor.len());
    if quotient_len < shortest || work < tuning.newton_division.pow(2) {
        return divide_by_terms(field, dividend, divisor);
    }
    // Two blocks need half the inverse, which saves more than the second pass costs.
    let block = quotient_len.div_ceil(2).min(divisor.len().max(shortest));
    let inverse = reversed_inverse(field, divisor, block, tuning);
    divide_by_blocks(field, dividend, divisor, &inverse)
}

fn divide_by_terms<F: Field>(
    field: &F,
    dividend: &[F::Elem],
    divisor: &[F::Elem],
) -> (Poly<F::Elem>, Poly<F::Elem>) {
    let degree = divisor.len() - 1;
    let inverse = inverse(field, divisor[degree]);
    // Without its leading term the divisor leaves each quotient coefficient standing, unscaled.
    let mut tail = resized(&divisor[..degree], Padding::of(field).pad(degree));
    field.scale(&mut tail, field.neg(inverse));
    let mut rest = resized(dividend, dividend.len() + tail.len() - degree);
    for i in (0..dividend.len() - degree).rev() {
        let top = rest[i + degree];
        if !top.is_zero() {
            field.axpy(&mut rest[i..], top, &tail);
        }
    }
    let mut quotient = rest[degree..dividend.len()].to_vec();
    field.scale(&mut quotient, inverse);
    rest.truncate(degree);
    (Poly::new(quotient), Poly::new(rest))
}

/// The quotient of `x^(deg divisor + len − 1)` by `divisor`: its inverse series at infinity.
pub(crate) fn reversed_inverse<F: Field>(
    field: &F,
    divisor: &[F::Elem],
    len: usize,
    tuning: &Tuning,
) -> Vec<F::Elem> {
    let top = reversed(&divisor[divisor.len().saturating_sub(len)..]);
    let mut inverse = inverse_series(field, &top, len, tuning);
    inverse.reverse();
    inverse
}

/// Finds the quotient in blocks as long as `inverse`, which comes from [`reversed_inverse`].
pub(crate) fn divide_by_blocks<F: Field>(
    field: &F,
    dividend: &[F::Elem],
    divisor: &[F::Elem],
    inverse: &[F::Elem],
) -> (Poly<F::Elem>, Poly<F::Elem>) {
    let degree = divisor.len() - 1;
    let mut rest = dividend.to_vec();
    let mut quotient = vec![field.zero(); rest.len().saturating_sub(degree)];
    for block in quotient.rchunks_mut(inverse.len()) {
        let (len, top) = (block.len(), rest.len() - block.len());
        let inverse = &inverse[inverse.len() - len..];
        block.copy_from_slice(&middle_product(field, &rest[top..], inverse, len - 1..2 * len - 1));
        rest.truncate(top);
        let multiple = middle_product(field, block, &divisor[..degree], 0..degree);
        field.sub_pointwise(&mut rest[top - degree..], &multiple);
    }
    (Poly::new(quotient), Poly::new(rest))
}

/// Exactly `len` terms of `1 / series`, whose constant term is not zero.
pub(crate) fn inverse_series<F: Field>(
    field: &F,
    series: &[F::Elem],
    len: usize,
    tuning: &Tuning,
) -> Vec<F::Elem> {
    let series = &series[..len.min(series.len())];
    if len <= tuning.newton_series.max(1) {
        return inverse_by_terms(field, series, len);
    }
    let half = len.div_ceil(2);
    let mut inverse = inverse_series(field, series, half, tuning);
    let excess = middle_product(field, series, &inverse, half..len);
    let correction = middle_product(field, &excess, &inverse[..len - half], 0..len - half);
    inverse.resize(len, field.zero());
    field.sub_pointwise(&mut inverse[half..], &correction);
    inverse
}

fn inverse_by_terms<F: Field>(field: &F, series: &[F::Elem], len: usize) -> Vec<F::Elem> {
    let Some((&constant, tail)) = series.split_first() else { return Vec::new() };
    let unit = inverse(field, constant);
    let mut tail = resized(tail, Padding::of(field).pad(tail.len()));
    field.scale(&mut tail, field.neg(unit));
    let mut inverse = resized(&[unit], len + tail.len());
    for i in 1..len {
        let (known, rest) = inverse.split_at_mut(i);
        field.axpy(rest, known[i - 1], &tail[..Padding::of(field).pad(len - i).min(tail.len())]);
    }
    inverse.truncate(len);
    inverse
}
