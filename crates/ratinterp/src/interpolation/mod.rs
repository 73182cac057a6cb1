//! Rational interpolation with multiplicities, as in section III of Beelen, Høholdt, Nielsen and
//! Wu (2013).
//!
//! Q = Σ Q_j(x)·y^j·z^(ℓ−j) vanishes s times at every point and has weighted degree below s·τ.
//! Every function that meets the bounds is then a root y/z of Q. Q is kept as the list of its Q_j,
//! and `lengths[j]` is the most coefficients that Q_j may have.

mod basis;
pub(crate) mod binary;
pub(crate) mod conditions;
mod explicit_basis;
mod generators;
mod nodes;
pub(crate) mod parameters;
pub(crate) mod roth_ruckenstein;
mod rows;
mod short_row;
mod simple_root;
pub(crate) mod stages;

use listdec_gf::{Element, Field};
use listdec_keyeq::pade;
use listdec_poly::Poly;

use self::conditions::Zero;
pub(crate) use self::explicit_basis::by_row_reduction;
use crate::error::Result;
use crate::{Monitor, RationalFunction, Samples};

/// Terms past those that fix a fraction. They reject most other roots before any evaluation.
const SPARE_TERMS: usize = 2;

/// Q by Kötter's algorithm (see McEliece, 2003), which imposes the conditions one at a time.
pub(crate) fn by_koetter<F: Field>(
    samples: &Samples<'_, F>,
    multiplicity: usize,
    lengths: &[usize],
    monitor: &dyn Monitor,
) -> Result<Vec<Poly<F::Elem>>> {
    let mut zeros = Zero::everywhere(samples.len(), multiplicity);
    for zero in &mut zeros {
        zero.is_infinite = samples.z[zero.abscissa].is_zero();
    }
    conditions::impose(samples.xs, &zeros, &samples.quotients(), lengths, &[], monitor)
}

/// How many terms of its series are found for a root within these degrees.
fn terms((numerator, denominator): (usize, usize)) -> usize {
    numerator + denominator + 1 + SPARE_TERMS
}

/// As much of Q as [`rational_roots`] needs. A simple root to K terms depends only on Q modulo x^K.
pub(crate) fn for_roots<F: Field>(
    field: &F,
    product: &binary::Product<'_, F>,
    degrees: (usize, usize),
) -> Vec<Poly<F::Elem>> {
    let low = product.coefficients(terms(degrees));
    let at_zero = Poly::new(low.iter().map(|entry| entry.coeff(0)).collect());
    // Each term that is missing on top is a root at infinity.
    let is_simple = at_zero.coeffs().len() + 1 >= low.len() && at_zero.is_square_free(field);
    if is_simple { low } else { product.coefficients(usize::MAX) }
}

/// Functions among which is each root of `q` within the degrees, but for 0 and ∞.
///
/// Each root is expanded as a power series, and recovered from that by Padé approximation.
pub(crate) fn rational_roots<F: Field>(
    samples: &Samples<'_, F>,
    mut q: Vec<Poly<F::Elem>>,
    (numerator, denominator): (usize, usize),
) -> Vec<RationalFunction<F::Elem>> {
    let (field, terms) = (samples.field(), terms((numerator, denominator)));
    let mut found = Vec::new();
    for series in &roth_ruckenstein::roots(field, &q, terms, false) {
        if let Some((f2, f1)) = pade(field, series, numerator, denominator) {
            found.push(samples.locate(f2, f1));
        }
    }
    // A fraction with a pole at 0 has no series, but its inverse has one that starts with 0.
    q.reverse();
    for series in &roth_ruckenstein::roots(field, &q, terms, true) {
        if let Some((f1, f2)) = pade(field, series, denominator, numerator) {
            found.push(samples.locate(f2, f1));
        }
    }
    found
}
