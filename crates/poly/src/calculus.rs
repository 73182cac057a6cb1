//! Derivatives, in linear time, and the Taylor shift p(x + a), in quasi-linear time.

use listdec_gf::{Element, Field};

use crate::Poly;
use crate::mul::{middle_product, product};
use crate::slices::{Padding, integers, inverse, powers, resized, running_products, tail};
use crate::tuning::Tuning;

impl<E: Element> Poly<E> {
    /// The formal derivative.
    #[must_use]
    pub fn derivative<F: Field<Elem = E>>(&self, field: &F) -> Self {
        let mut terms = tail(self.coeffs(), 1).to_vec();
        if F::ALWAYS_BINARY || field.is_binary() {
            for i in 0..terms.len() / 2 {
                terms[2 * i + 1] = field.zero();
            }
        } else {
            field.mul_pointwise(&mut terms, tail(&integers(field, self.len()), 1));
        }
        Self::new(terms)
    }

    /// The Hasse derivative `Σ C(i, order)·pᵢ·x^(i − order)`, whose value at `a` is the coefficient
    /// of `x^order` in `p(x + a)`.
    #[must_use]
    pub fn hasse_derivative<F: Field<Elem = E>>(&self, field: &F, order: usize) -> Self {
        let mut terms = tail(self.coeffs(), order).to_vec();
        if F::ALWAYS_BINARY || field.is_binary() {
            // Kummer: C(i + order, order) is odd just if the sum has no carry.
            for (i, c) in terms.iter_mut().enumerate() {
                *c = if i & order == 0 { *c } else { field.zero() };
            }
        } else if !terms.is_empty() {
            let factors = binomials(field, order, self.len());
            field.mul_pointwise(&mut terms, &factors);
        }
        Self::new(terms)
    }

    /// `p(x + a)`: the Taylor coefficients at `a`.
    #[must_use]
    pub fn taylor_shift<F: Field<Elem = E>>(&self, field: &F, a: E) -> Self {
        if a.is_zero() || self.len() < 2 {
            return self.clone();
        }
        Self::new(shift(field, self.coeffs(), a, Tuning::of(field)))
    }
}

/// C(i, order) for `order ≤ i < end`, from factorials with the powers of p taken out.
fn binomials<F: Field>(field: &F, order: usize, end: usize) -> Vec<F::Elem> {
    let p = field.characteristic().to_f64().min(end as f64) as usize;
    let (mut units, mut valuations) = (integers(field, end), vec![0usize; end]);
    for i in 1..end.div_ceil(p) {
        (units[i * p], valuations[i * p]) = (units[i], valuations[i] + 1);
    }
    for i in 1..end {
        valuations[i] += valuations[i - 1];
    }
    let factorials = running_products(field, &units[1..]);
    let mut binomials = factorials[order..].to_vec();
    field.div_pointwise(&mut binomials, &factorials);
    field.scale(&mut binomials, inverse(field, factorials[order]));
    for (i, binomial) in binomials.iter_mut().enumerate() {
        if valuations[i + order] > valuations[i] + valuations[order] {
            *binomial = field.zero();
        }
    }
    binomials
}

/// As many coefficients of p(x + a) as `coeffs` has.
pub(crate) fn shift<F: Field>(
    field: &F,
    coeffs: &[F::Elem],
    a: F::Elem,
    tuning: &Tuning,
) -> Vec<F::Elem> {
    if F::ALWAYS_BINARY || field.is_binary() {
        shift_by_squares(field, coeffs, a)
    } else if coeffs.len() <= tuning.horner_shift {
        shift_by_horner(field, coeffs, a)
    } else if field.characteristic().to_f64() >= coeffs.len() as f64 {
        shift_by_factorials(field, coeffs, a)
    } else {
        shift_by_blocks(field, coeffs, a, tuning.horner_shift)
    }
}

/// In characteristic 2, (x + a)^h = x^h + a^h for every power of two h.
fn shift_by_squares<F: Field>(field: &F, coeffs: &[F::Elem], a: F::Elem) -> Vec<F::Elem> {
    let (len, padding) = (coeffs.len(), Padding::of(field));
    let width = padding.pad(len);
    let (mut shifted, mut upper) =
        (resized(coeffs, width + padding.pad(1)), vec![field.zero(); width]);
    let (mut half, mut factor) = (1, a);
    while half < len {
        if half < padding.pad(1) {
            // Blocks shorter than a vector go through the kernel together.
            for (i, (slot, &c)) in upper.iter_mut().zip(&shifted[half..]).enumerate() {
                *slot = if i as u8 & half as u8 == 0 { c } else { field.zero() };
            }
            field.axpy(&mut shifted, factor, &upper);
        } else {
            for block in shifted[..width].chunks_mut(2 * half).filter(|block| block.len() > half) {
                let (low, high) = block.split_at_mut(half);
                field.axpy(low, factor, high);
            }
        }
        (half, factor) = (2 * half, field.mul(factor, factor));
    }
    shifted.truncate(len);
    shifted
}

fn shift_by_horner<F: Field>(field: &F, coeffs: &[F::Elem], a: F::Elem) -> Vec<F::Elem> {
    let (len, padding) = (coeffs.len(), Padding::of(field));
    let (mut shifted, mut sum) = (resized(coeffs, len + padding.pad(1)), Vec::with_capacity(len));
    for i in (1..len).rev() {
        sum.clear();
        sum.extend_from_slice(&shifted[i..][..padding.pad(len - i)]);
        field.axpy(&mut shifted[i - 1..], a, &sum);
    }
    shifted.truncate(len);
    shifted
}

/// k!·qₖ = Σ i!·pᵢ · a^(i−k)/(i−k)!, which is one product if no factorial is zero.
fn shift_by_factorials<F: Field>(field: &F, coeffs: &[F::Elem], a: F::Elem) -> Vec<F::Elem> {
    let len = coeffs.len();
    let mut scaled = running_products(field, &integers(field, len)[1..]);
    let mut inverses = scaled.clone();
    field.inv_pointwise(&mut inverses);
    field.mul_pointwise(&mut scaled, coeffs);
    let mut exponential = powers(field, a, len);
    field.mul_pointwise(&mut exponential, &inverses);
    exponential.reverse();
    let mut shifted = middle_product(field, &scaled, &exponential, len - 1..2 * len - 1);
    field.mul_pointwise(&mut shifted, &inverses);
    shifted
}

/// Shifts short blocks, then joins neighbours as low + (x + a)^h · high.
fn shift_by_blocks<F: Field>(
    field: &F,
    coeffs: &[F::Elem],
    a: F::Elem,
    base: usize,
) -> Vec<F::Elem> {
    let blocks = coeffs.chunks(base).flat_map(|block| shift_by_horner(field, block, a));
    let mut shifted: Vec<_> = blocks.collect();
    let mut power = shift_by_horner(field, Poly::monomial(field.one(), base).coeffs(), a);
    let mut half = base;
    while half < shifted.len() {
        if half > base {
            power = product(field, &power, &power);
        }
        for block in shifted.chunks_mut(2 * half).filter(|block| block.len() > half) {
            let raised = product(field, &block[half..], &power);
            block[half..].fill(field.zero());
            field.add_pointwise(block, &raised);
        }
        half *= 2;
    }
    shifted
}
