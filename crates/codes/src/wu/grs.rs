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
use crate::task::Task;

/// The errors of every codeword within the task's radius τ of `word`.
pub(crate) fn list_decode<F: Field>(
    code: &Punctured<'_, F>,
    word: &[F::Elem],
    task: Task<'_>,
    buffer: &mut Vec<F::Elem>,
) -> Result<List<F::Elem>> {
    // Step 1. No other codeword is within τ < d of a codeword.
    let syndrome = calculate_syndrome(code, word, buffer);
    if syndrome.is_zero() {
        return Ok(List::One(Errata::none(code.erasures.len())));
    }
    // Step 2.
    let basis = solve_key_equation(code, &syndrome)?;
    // Step 3.
    let Some(bounds) = cofactor_bounds(&basis, task.radius) else {
        return Ok(decode_as_sugiyama(code, &syndrome, &basis, task.radius, buffer));
    };
    // Step 4.
    let (points, run) = (interpolation_points(code, &basis)?, task.run(0));
    let q = run.interpolate(&points, bounds)?;
    // Step 5.
    let factors = q.linear_factors()?;
    // Step 6.
    task.check_list::<F::Elem>(factors.len(), word.len())?;
    let errors = errors_of_factors(code, &syndrome, &basis, &factors, buffer);
    // Step 7.
    Ok(List::filtered(errors, &mut |errata| leaves_codeword(code, &syndrome, errata, buffer)))
}

/// S, which has the first of the d − 1 parity checks as its highest coefficient.
fn calculate_syndrome<F: Field>(
    code: &Punctured<'_, F>,
    word: &[F::Elem],
    buffer: &mut Vec<F::Elem>,
) -> Poly<F::Elem> {
    highest_first(code.checks.of_word(word, buffer))
}

fn highest_first<E: Element>(mut coefficients: Vec<E>) -> Poly<E> {
    coefficients.reverse();
    Poly::new(coefficients)
}

/// The Euclidean algorithm on x^(d−1) and S. Its last two multipliers are h₁ and h₂.
fn solve_key_equation<F: Field>(
    code: &Punctured<'_, F>,
    syndrome: &Poly<F::Elem>,
) -> Result<Basis<F::Elem>> {
    let modulus = Poly::monomial(code.field().one(), code.redundancy());
    Ok(groebner_basis(code.field(), &modulus, &code.puncture(syndrome), 0)?)
}

/// deg f₁ ≤ w₁ = τ + deg h₂ − d and deg f₂ ≤ w₂ = τ − deg h₂, both less by one for each error
/// fewer than τ. `None` if a bound is negative, which leaves nothing to interpolate.
///
/// The paper also stops at w₁ = 0, but there a second codeword can lie at distance τ.
fn cofactor_bounds<E: Element>(basis: &Basis<E>, radius: usize) -> Option<Bounds> {
    let (Some(w1), Some(w2)) = basis.bounds_for_multiplier(radius) else { return None };
    Some(Bounds::new(radius, w2 as i64, w1 as i64).with_points_per_degree(1))
}

/// The classical decoder of Sugiyama, Kasahara, Hirasawa and Namekawa (1975): the locator is h₂.
fn decode_as_sugiyama<F: Field>(
    code: &Punctured<'_, F>,
    syndrome: &Poly<F::Elem>,
    basis: &Basis<F::Elem>,
    radius: usize,
    buffer: &mut Vec<F::Elem>,
) -> List<F::Elem> {
    let h2 = basis.second().multiplier();
    if basis.leading_degrees().1 <= radius
        && let Some(errata) = forney(code, syndrome, h2, code.roots(h2), buffer)
        && leaves_codeword(code, syndrome, &errata, buffer)
    {
        return List::One(errata);
    }
    List::Any(Vec::new())
}

/// The points (α_i, −h₁(α_i)/h₂(α_i)).
fn interpolation_points<'a, F: Field>(
    code: &'a Punctured<'_, F>,
    basis: &Basis<F::Elem>,
) -> Result<Samples<'a, F>> {
    let (h1, h2) = (basis.first().multiplier(), basis.second().multiplier());
    Ok(Samples::new(code.points()?, code.evaluate(h1), code.evaluate(&h2.neg(code.field())))?)
}

/// The errors of each Λ = f₁·h₁ + f₂·h₂ that is a locator.
fn errors_of_factors<F: Field>(
    code: &Punctured<'_, F>,
    syndrome: &Poly<F::Elem>,
    basis: &Basis<F::Elem>,
    factors: &[RationalFunction<F::Elem>],
    buffer: &mut Vec<F::Elem>,
) -> Vec<Errata<F::Elem>> {
    let (field, h1, h2) = (code.field(), basis.first().multiplier(), basis.second().multiplier());
    let mut errors = Vec::new();
    for factor in factors {
        let (f1, f2) = (factor.denominator(), factor.numerator());
        let locator = f1.mul(field, h1).add(field, &f2.mul(field, h2));
        // Its roots are the points that f₂/f₁ passes through.
        let roots = code.positions(factor.positions());
        if let Some(errata) = forney(code, syndrome, &locator, roots, buffer) {
            errors.push(errata);
        }
    }
    errors
}

/// Taking the errors from the word leaves a codeword exactly when they have the word's syndrome.
fn leaves_codeword<F: Field>(
    code: &Punctured<'_, F>,
    syndrome: &Poly<F::Elem>,
    errata: &Errata<F::Elem>,
    buffer: &mut Vec<F::Elem>,
) -> bool {
    let checks = code.checks.of_sparse(errata.places(code.erasures), &|j| errata.values[j], buffer);
    highest_first(checks) == *syndrome
}
