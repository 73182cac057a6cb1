//! Re-encoding: subtracting the polynomial through the heaviest points moves them to value zero.
//!
//! A zero of multiplicity m at (a, 0) says only that (x − a)^(m−j) divides Q_j for j < m. So those
//! points give known divisors D_j in place of conditions, and only the Q_j / D_j are sought.

use listdec_gf::Field;
use listdec_poly::{PointSet, Poly};

use crate::error::Result;
use crate::interpolation::conditions::{Expansion, Zero};

pub(super) struct Reencoding<E> {
    /// The polynomial through the re-encoded points.
    pub(super) offset: Poly<E>,
    /// D₀, D₁, …, as far as they are not 1.
    pub(super) divisors: Vec<Poly<E>>,
    pub(super) expansions: Vec<Expansion<E>>,
}

/// Re-encodes `zeros`, which are heaviest first and on distinct abscissas, and have these values.
/// The divisors are expanded to `orders` terms.
pub(super) fn reencode<F: Field>(
    xs: &PointSet<F>,
    zeros: &[Zero],
    values: &[F::Elem],
    orders: usize,
) -> Result<Reencoding<F::Elem>> {
    let field = xs.field();
    let mut abscissas = Vec::with_capacity(zeros.len());
    for zero in zeros {
        abscissas.push(xs.points()[zero.abscissa]);
    }
    let chosen = PointSet::new(field, abscissas)?;

    // D_j = D_(j+1)·layer, where the layer has a simple root at each zero of multiplicity above j.
    let (mut divisors, mut expansions) = (Vec::<Poly<_>>::new(), Vec::<Expansion<_>>::new());
    let (mut layer, mut layer_expansion, mut roots) = (Poly::zero(), Vec::new(), 0);
    for j in (0..if zeros.is_empty() { 0 } else { zeros[0].multiplicity }).rev() {
        while roots < zeros.len() && zeros[roots].multiplicity > j {
            roots += 1;
        }
        if layer.degree() != Some(roots) {
            layer = if roots == zeros.len() {
                chosen.vanishing().clone()
            } else {
                Poly::from_roots(field, &chosen.points()[..roots])
            };
            layer_expansion.clear();
            for order in 0..orders {
                layer_expansion.push(xs.evaluate(layer.hasse_derivative(field, order).coeffs()));
            }
        }
        let (divisor, expansion) = match (divisors.first(), expansions.first()) {
            (Some(above), Some(expansion)) => {
                (above.mul(field, &layer), product(field, expansion, &layer_expansion))
            }
            _ => (layer.clone(), layer_expansion.clone()),
        };
        divisors.insert(0, divisor);
        expansions.insert(0, expansion);
    }
    Ok(Reencoding { offset: chosen.interpolate(values)?, divisors, expansions })
}

/// The expansion of a product, to as many terms as its factors have.
fn product<F: Field>(
    field: &F,
    a: &Expansion<F::Elem>,
    b: &Expansion<F::Elem>,
) -> Expansion<F::Elem> {
    let mut terms = Vec::new();
    for order in 0..a.len() {
        let mut sum = vec![field.zero(); a[0].len()];
        for i in 0..order + 1 {
            field.mul_add_pointwise(&mut sum, &a[i], &b[order - i]);
        }
        terms.push(sum);
    }
    terms
}
