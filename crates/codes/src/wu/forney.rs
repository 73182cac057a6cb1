//! Forney's formula (1965): the values of the errors, from their locator.
//!
//! Write Λ·S = x^(d−1)·W + Ω. Then e_i·v̂_i = W(α_i)/Λ′(α_i). The usual form has Ω in place of W and
//! divides by a power of α_i; this one holds at the point zero too.

use listdec_gf::{Element, Field};
use listdec_poly::Poly;
use listdec_poly::mul::middle_product;

use super::punctured::Punctured;
use crate::errata::Errata;

/// The errors at `roots`, the positions where `locator` vanishes, and the values of the erasures.
///
/// `None` if it is no locator: it must have as many roots as its degree, and a non-zero error at each.
pub(super) fn forney<F: Field>(
    code: &Punctured<'_, F>,
    syndrome: &Poly<F::Elem>,
    locator: &Poly<F::Elem>,
    roots: Vec<usize>,
    divisors: &mut Vec<F::Elem>,
) -> Option<Errata<F::Elem>> {
    if locator.degree() != Some(roots.len()) {
        return None;
    }
    let (field, checks, locator) = (code.field(), code.checks, code.with_erasures(locator));
    let degree = roots.len() + code.erasures.len();
    let w = middle_product(
        field,
        locator.coeffs(),
        syndrome.coeffs(),
        checks.count..checks.count + degree,
    );
    let numerators = checks.points.evaluate(&w);
    let derivatives = checks.points.evaluate(locator.derivative(field).coeffs());

    let (mut errata, mut values) = (Errata { positions: roots, values: Vec::new() }, w);
    values.clear();
    divisors.clear();
    for i in errata.places(code.erasures) {
        values.push(numerators[i]);
        divisors.push(field.mul(derivatives[i], checks.weights[i]));
    }
    // One call lets the field share a single inversion among all.
    field.div_pointwise(&mut values, divisors);
    if values[..errata.positions.len()].iter().any(|value| value.is_zero()) {
        return None;
    }
    errata.values = values;
    Some(errata)
}
