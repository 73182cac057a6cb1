//! Algorithm 1 of [the paper](super): Wu's list decoder for GRS codes.
//!
//! The *locator* Λ of a set of errors has a root α_i for each. It solves the *key equation*
//! Λ·S ≡ Ω mod x^(d−1) with deg Ω < deg Λ, so it is f₁·h₁ + f₂·h₂ for two polynomials h₁, h₂ that
//! the syndrome S gives. At each error f₂/f₁ then equals −h₁/h₂, which is known.

use listdec_gf::{Element, Field};
use listdec_keyeq::{Basis, groebner_basis};
use listdec_poly::Poly;
use listdec_ratinterp::{Bounds, RationalFunction, Samples};

use super::forney::forney;
use super::punctured::Punctured;
use crate::errata::{Errata, List};
use crate::error::Result;
use crate::parity_checks::are_zero;
use crate::task::Task;

/// The errors of every codeword within the task's radius τ of `word`.
pub(crate) fn list_decode<F: Field>(
    code: &Punctured<'_, F>,
    word: &[F::Elem],
    task: Task<'_>,
    buffer: &mut Vec<F::Elem>,
) -> Result<List<F::Elem>> {
    // Step 1. No other codeword is within τ < d of a codeword.
    let Some(mut r) = Received::calculate_syndrome(code, word, buffer) else {
        return Ok(List::One(Errata::none(code.erasures.len())));
    };
    // Step 2.
    let basis = r.solve_key_equation()?;
    let h = [basis.first().multiplier(), basis.second().multiplier()];
    // Step 3.
    let Some(bounds) = cofactor_bounds(&basis, task.radius) else {
        return Ok(r.decode_as_sugiyama(h[1], task.radius));
    };
    // Step 4.
    let (points, run) = (r.interpolation_points(h)?, task.run(0));
    let q = run.interpolate(&points, bounds)?;
    // Step 5.
    let factors = q.linear_factors()?;
    // Step 6.
    task.check_list::<F::Elem>(factors.len(), word.len())?;
    let errors = r.errors_of_factors(h, &factors);
    // Step 7.
    Ok(List::filtered(errors, &mut |errata| r.leaves_codeword(errata)))
}

/// deg f₁ ≤ w₁ = τ + deg h₂ − d and deg f₂ ≤ w₂ = τ − deg h₂, both less by one for each error
/// fewer than τ. `None` if a bound is negative, which leaves nothing to interpolate.
///
/// The paper also stops at w₁ = 0, but there a second codeword can lie at distance τ.
fn cofactor_bounds<E: Element>(basis: &Basis<E>, radius: usize) -> Option<Bounds> {
    let (Some(w1), Some(w2)) = basis.bounds_for_multiplier(radius) else { return None };
    Some(Bounds::new(radius, w2 as i64, w1 as i64).with_points_per_degree(1))
}

/// The received word r. After step 1 only its syndrome matters.
struct Received<'a, F: Field> {
    code: &'a Punctured<'a, F>,
    /// S, which has the first parity check as its highest coefficient.
    syndrome: Poly<F::Elem>,
    buffer: &'a mut Vec<F::Elem>,
}

impl<'a, F: Field<Elem = E>, E: Element> Received<'a, F> {
    /// `None` if the syndrome is zero.
    fn calculate_syndrome(
        code: &'a Punctured<'a, F>,
        word: &[E],
        buffer: &'a mut Vec<E>,
    ) -> Option<Self> {
        Some(Self {
            code,
            syndrome: highest_first(code.checks.of_wrong_word(word, buffer)?),
            buffer,
        })
    }

    /// The Euclidean algorithm on x^(d−1) and S. Its last two multipliers are h₁ and h₂.
    fn solve_key_equation(&self) -> Result<Basis<E>> {
        let (field, syndrome) = (self.code.field(), self.code.puncture(&self.syndrome));
        Ok(groebner_basis(
            field,
            &Poly::monomial(field.one(), self.code.redundancy()),
            &syndrome,
            0,
        )?)
    }

    /// The classical decoder of Sugiyama, Kasahara, Hirasawa and Namekawa (1975): Λ is h₂.
    fn decode_as_sugiyama(&mut self, h2: &Poly<E>, radius: usize) -> List<E> {
        if h2.degree() <= Some(radius)
            && let Some(errata) = self.errors(h2, self.code.roots(h2))
            && self.leaves_codeword(&errata)
        {
            return List::One(errata);
        }
        List::Any(Vec::new())
    }

    /// The points (α_i, −h₁(α_i)/h₂(α_i)).
    fn interpolation_points(&self, [h1, h2]: [&Poly<E>; 2]) -> Result<Samples<'a, F>> {
        let (y, z) = (self.code.evaluate(h1), self.code.evaluate(&h2.neg(self.code.field())));
        Ok(Samples::new(self.code.points()?, y, z)?)
    }

    /// The errors of each Λ = f₁·h₁ + f₂·h₂ that is a locator.
    fn errors_of_factors(
        &mut self,
        [h1, h2]: [&Poly<E>; 2],
        factors: &[RationalFunction<E>],
    ) -> Vec<Errata<E>> {
        let (field, mut errors) = (self.code.field(), Vec::new());
        for f in factors {
            let locator = f.denominator().mul(field, h1).add(field, &f.numerator().mul(field, h2));
            // Its roots are the points that f₂/f₁ passes through.
            if let Some(errata) = self.errors(&locator, self.code.positions(f.positions())) {
                errors.push(errata);
            }
        }
        errors
    }

    fn errors(&mut self, locator: &Poly<E>, roots: Vec<usize>) -> Option<Errata<E>> {
        forney(self.code, &self.syndrome, locator, roots, self.buffer)
    }

    /// Taking the errors from the word leaves a codeword exactly when they have its syndrome.
    fn leaves_codeword(&mut self, errata: &Errata<E>) -> bool {
        let places = errata.places(self.code.erasures);
        let checks = self.code.checks.of_sparse(places, &|j| errata.values[j], self.buffer);
        highest_first(checks) == self.syndrome
    }
}

fn highest_first<E: Element>(mut coefficients: Vec<E>) -> Poly<E> {
    // Most words are codewords, and this is much faster than trimming their zeros one by one.
    if are_zero(&coefficients) {
        return Poly::zero();
    }
    coefficients.reverse();
    Poly::new(coefficients)
}
