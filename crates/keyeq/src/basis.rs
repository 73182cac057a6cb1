//! [`Basis`]: two solutions of a key equation that generate all, with bounds on the cofactors.

use listdec_gf::Element;
use listdec_poly::Poly;

/// A pair (δ, γ) that satisfies a key equation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Solution<E> {
    pub(crate) remainder: Poly<E>,
    pub(crate) multiplier: Poly<E>,
}

impl<E> Solution<E> {
    /// δ, the error evaluator of a decoder.
    pub fn remainder(&self) -> &Poly<E> {
        &self.remainder
    }

    /// γ, the error locator of a decoder.
    pub fn multiplier(&self) -> &Poly<E> {
        &self.multiplier
    }

    /// (δ, γ).
    pub fn into_parts(self) -> (Poly<E>, Poly<E>) {
        (self.remainder, self.multiplier)
    }
}

/// A Gröbner basis (h₁, h₂) of the solutions of a key equation, under the order μ.
///
/// The multiplier *leads* a solution if `deg δ < deg γ + μ`; otherwise the remainder does. Every
/// solution is `f₁·h₁ + f₂·h₂` for exactly one pair of polynomials, the cofactors.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Basis<E> {
    pub(crate) first: Solution<E>,
    pub(crate) second: Solution<E>,
    pub(crate) mu: usize,
}

impl<E: Element> Basis<E> {
    /// h₁, which its remainder leads.
    pub fn first(&self) -> &Solution<E> {
        &self.first
    }

    /// h₂, which its multiplier leads. No such solution has a multiplier of lower degree.
    pub fn second(&self) -> &Solution<E> {
        &self.second
    }

    /// (h₁, h₂).
    pub fn into_parts(self) -> (Solution<E>, Solution<E>) {
        (self.first, self.second)
    }

    /// The degrees of the remainder of h₁ and the multiplier of h₂. They sum to that of the modulus.
    pub fn leading_degrees(&self) -> (usize, usize) {
        // Neither is zero, unless a coefficient was outside the field, which must not panic.
        let degree = |poly: &Poly<E>| poly.coeffs().len().saturating_sub(1);
        (degree(&self.first.remainder), degree(&self.second.multiplier))
    }

    /// The largest degrees of (f₁, f₂) among the solutions with `deg γ ≤ degree` and
    /// `deg δ < degree + μ`. `None` means that the cofactor is zero.
    pub fn bounds_for_multiplier(&self, degree: usize) -> (Option<usize>, Option<usize>) {
        let (first, second) = self.leading_degrees();
        (degree.saturating_add(self.mu).checked_sub(first + 1), degree.checked_sub(second))
    }

    /// The largest degrees of (f₁, f₂) among the solutions with `deg δ ≤ degree` and
    /// `deg γ ≤ degree − μ`. `None` means that the cofactor is zero.
    pub fn bounds_for_remainder(&self, degree: usize) -> (Option<usize>, Option<usize>) {
        let (first, second) = self.leading_degrees();
        (degree.checked_sub(first), degree.checked_sub(self.mu).and_then(|d| d.checked_sub(second)))
    }
}
