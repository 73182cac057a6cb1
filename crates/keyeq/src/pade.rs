//! Padé approximation: the fraction of bounded degrees behind a power series.
//!
//! Every such fraction is a multiple of the first Euclidean row on (x^N, series) whose remainder
//! is short enough. The two parts of a row can share only a power of x.

use listdec_gf::Field;
use listdec_poly::Poly;

/// A numerator and a denominator.
type Fraction<E> = (Poly<E>, Poly<E>);

/// The fraction within the given degrees whose expansion starts with the whole of `series`.
///
/// Numerator and denominator are coprime, and the denominator's constant term is 1. The answer is
/// `None` if there is no such fraction, or if `series` has too few terms to make it unique: it
/// needs more than `numerator_degree + denominator_degree`.
pub fn pade<F: Field>(
    field: &F,
    series: &[F::Elem],
    numerator_degree: usize,
    denominator_degree: usize,
) -> Option<Fraction<F::Elem>> {
    if series.len() <= numerator_degree.checked_add(denominator_degree)? {
        return None;
    }
    let modulus = Poly::monomial(field.one(), series.len());
    let rows = modulus.partial_xgcd(field, &Poly::from(series), numerator_degree + 1);
    let [_, (numerator, denominator)] = rows.expect("a power of x is not zero");
    if denominator.degree() > Some(denominator_degree) {
        return None;
    }
    let unit = field.inv(denominator.coeff(0))?;
    Some((numerator.scale(field, unit), denominator.scale(field, unit)))
}
