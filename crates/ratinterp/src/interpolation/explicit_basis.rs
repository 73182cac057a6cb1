//! The explicit basis of all Q that vanish s times at the points, and its shortest row, as in
//! section III-A of Beelen, Høholdt, Nielsen and Wu (2013).
//!
//! With the points scaled to z ∈ {0, 1}, let G∞ and G₁ vanish at the infinite and the finite ones,
//! let R interpolate the finite values and Υ those of G∞·R. The forms G∞·y − Υ·z, (y − R·z)·z and
//! G₁·z vanish at every point. Each row is a product of s of them, padded to degree ℓ, and the
//! rows are triangular. Below, z is 1.

use std::sync::Mutex;

use listdec_gf::{Element, Field};
use listdec_poly::Poly;
use listdec_polymatrix::PolyMatrix;

use crate::error::{FitError, Result};
use crate::tuning::Rates;
use crate::{Monitor, Samples, support};

/// A polynomial in y over F\[x\], lowest degree first.
type Form<E> = Vec<Poly<E>>;

/// Q as the shortest row of the reduced basis.
pub(crate) fn by_row_reduction<F: Field>(
    samples: &Samples<'_, F>,
    multiplicity: usize,
    lengths: &[usize],
    monitor: &dyn Monitor,
) -> Result<Form<F::Elem>> {
    // Under this shift a row has negative degree exactly when it fits `lengths`.
    let shift = negated(lengths);
    let reduced = basis(samples, multiplicity, lengths.len() - 1)?.weak_popov(
        samples.field(),
        &shift,
        monitor,
    )?;
    let row = shortest(&reduced.row_degrees(&shift)?)?;
    Ok(reduced.row(row).expect("each degree belongs to a row").to_vec())
}

fn negated(lengths: &[usize]) -> Vec<i64> {
    lengths.iter().map(|&length| -(length as i64)).collect()
}

fn shortest(degrees: &[Option<i64>]) -> Result<usize> {
    let fitting = (0..degrees.len()).filter(|&row| degrees[row].is_some_and(|degree| degree < 0));
    fitting.min_by_key(|&row| degrees[row]).ok_or(FitError::WrongPlan)
}

fn basis<F: Field>(samples: &Samples<'_, F>, s: usize, l: usize) -> Result<PolyMatrix<F::Elem>> {
    let (field, xs) = (samples.field(), samples.xs);
    let (mut infinite, mut finite) = (Vec::new(), Vec::new());
    for i in 0..xs.len() {
        if samples.z[i].is_zero() { &mut infinite } else { &mut finite }.push(xs.points()[i]);
    }
    let (g_infinite, g_finite) =
        (Poly::from_roots(field, &infinite), Poly::from_roots(field, &finite));
    let r = xs.interpolate(&samples.quotients())?;
    let upsilon = g_infinite.mul(field, &r).rem(field, xs.vanishing())?;

    let through_infinity = powers(field, &[upsilon.neg(field), g_infinite], s);
    let monic = powers(field, &[r.neg(field), Poly::constant(field.one())], s);
    let constant = powers(field, &[g_finite], s);

    let half_degree = (s * xs.len()) as f64 / 2.0;
    let seconds = (l * s * s) as f64 * Rates::of(field).product(half_degree, half_degree);
    let rows = Mutex::new(vec![vec![Poly::zero(); l + 1]; l + 1]);
    support::in_parallel((l + 1) * (l + 1), seconds, &|entries| {
        for at in entries {
            // Row j has the three forms to the powers a, b and c, which sum to s, times y^padding.
            let (j, column) = (at / (l + 1), at % (l + 1));
            let (a, c) = (s.saturating_sub(j), j.saturating_sub(l - s));
            let (b, padding) = (j - c - j.saturating_sub(s), (l - s).saturating_sub(j));
            if column >= padding {
                let entry = coefficient(field, &through_infinity[a], &monic[b], column - padding)
                    .mul(field, &constant[c][0]);
                let Ok(mut rows) = rows.lock() else { unreachable!("storing cannot panic") };
                rows[j][column] = entry;
            }
        }
    });
    let Ok(rows) = rows.into_inner() else { unreachable!("storing cannot panic") };
    Ok(PolyMatrix::from_rows(rows)?)
}

/// The coefficient of y^degree in a·b.
fn coefficient<F: Field>(
    field: &F,
    a: &[Poly<F::Elem>],
    b: &[Poly<F::Elem>],
    degree: usize,
) -> Poly<F::Elem> {
    let mut sum = Poly::zero();
    for i in (degree + 1).saturating_sub(b.len())..a.len().min(degree + 1) {
        sum = sum.add(field, &a[i].mul(field, &b[degree - i]));
    }
    sum
}

/// The powers 0 to `last` of a form.
fn powers<F: Field>(field: &F, form: &[Poly<F::Elem>], last: usize) -> Vec<Form<F::Elem>> {
    let mut powers = vec![vec![Poly::constant(field.one())]];
    for exponent in 0..last {
        let mut next = Vec::new();
        for degree in 0..powers[exponent].len() + form.len() - 1 {
            next.push(coefficient(field, form, &powers[exponent], degree));
        }
        powers.push(next);
    }
    powers
}

#[cfg(test)]
mod tests {
    use listdec_gf::Prime32;
    use listdec_poly::PointSet;

    use super::*;

    /// Rows that vanish as they should and have a determinant of this degree span the module.
    #[test]
    fn rows_vanish_and_the_determinant_has_one_degree_per_condition() {
        let field = Prime32::new(13).unwrap();
        let xs = PointSet::new(&field, (0..7).collect()).unwrap();
        // Neither the finite nor the infinite points are scaled to z = 1 or y = 1.
        let (y, z) = (vec![3, 5, 0, 7, 2, 9, 4], vec![2, 0, 6, 1, 0, 11, 5]);
        let samples = Samples::new(&xs, y.clone(), z.clone()).unwrap();
        for (s, l) in [(1, 1), (1, 4), (2, 3), (3, 3), (3, 5), (2, 6)] {
            let matrix = basis(&samples, s, l).unwrap();
            assert_eq!(matrix.determinant(&field).unwrap().degree(), Some(7 * s * (s + 1) / 2));
            for (row, i) in (0..=l).flat_map(|row| (0..7).map(move |i| (row, i))) {
                // Along any line through the point, the row must vanish s times.
                let step = Poly::new(vec![field.neg(i as u32), 1]);
                let along = |start: u32, slope| {
                    Poly::constant(start).add(&field, &step.scale(&field, slope))
                };
                let (y, z) = (along(y[i], 3), along(z[i], 8));
                let terms = matrix.row(row).unwrap().iter().zip(0..);
                let restricted = terms.fold(Poly::zero(), |sum, (q, j)| {
                    sum.add(
                        &field,
                        &q.mul(&field, &y.pow(&field, j)).mul(&field, &z.pow(&field, l as u32 - j)),
                    )
                });
                assert!(restricted.rem(&field, &step.pow(&field, s as u32)).unwrap().is_zero());
            }
        }
    }
}
