//! Q by binary exponentiation, after Trifonov and Lee, "Efficient interpolation in the Wu list
//! decoding algorithm" (2012).
//!
//! Write M(s, ℓ) for the forms of degree ℓ in y and z that vanish s times at every point. The products
//! of M(a, i) and M(b, j) generate M(a + b, i + j). Products of reduced rows are nearly reduced, so
//! little is left to do: far less than imposing the conditions one by one.
//!
//! Any row that comes out is in the module, however it was found. The degrees of a reduced basis have
//! a known sum, which tells when there are enough generators. Of the last module one row is enough,
//! and [`short_row()`] finds it for less.

use listdec_gf::{Element, Field};
use listdec_poly::{Poly, zeros};
use listdec_polymatrix::{Conditions, interpolant_basis};

use super::basis::Basis;
use super::generators::Generators;
use super::parameters::Parameters;
use super::rows::{Loose, Rows};
use super::short_row::{ShortRow, short_row};
use super::stages::{LINEAR_FORMS, Products, expected, stages};
use crate::error::{FitError, Result};
use crate::{Monitor, support};

/// One further generator is enough but for a chance of about 1/q, and these many are tried.
const EXTRA_GENERATORS: usize = 8;

/// A word may have degrees that are far from even. Past this many times the planned work, it is left
/// to Kötter's algorithm.
const MOST_OVERRUN: f64 = 4.0;

/// The abscissas of the points, which differ, and their coordinates y and z.
pub(crate) type Points<'a, E> = [&'a [E]; 3];

/// Q, which is multiplied out only as far as it is asked for.
pub(crate) struct Product<'a, F: Field> {
    row: Row<'a, F>,
    shift: Vec<i64>,
}

enum Row<'a, F: Field> {
    Sum(Box<Generators<'a, F>>, ShortRow<F::Elem>),
    Written(Written<F::Elem>),
}

struct Written<E> {
    planes: Vec<E>,
    depth: usize,
    degree: usize,
}

impl<F: Field> Product<'_, F> {
    /// The Q_j, right at least modulo x^terms.
    pub(crate) fn coefficients(&self, terms: usize) -> Vec<Poly<F::Elem>> {
        let widest = self.shift[0].max(self.shift[self.shift.len() - 1]) as usize;
        match &self.row {
            Row::Written(row) => unshifted(&row.planes, row.depth, row.degree + 1, &self.shift),
            Row::Sum(generators, row) => {
                let terms = terms.saturating_add(widest).min(row.degree + 1);
                let planes = generators.sum(&row.multipliers, row.len, terms);
                unshifted(&planes, terms, terms, &self.shift)
            }
        }
    }
}

/// A Q whose Q_j have at most `lengths[j]` coefficients, which must fall by `slope` from one j to
/// the next. `None` for the rare word that this method does not suit.
pub(crate) fn by_products<'a, F: Field>(
    field: &'a F,
    points: Points<'_, F::Elem>,
    Products { whole, extras }: Products,
    (lengths, slope): (&[usize], i64),
    monitor: &dyn Monitor,
) -> Result<Option<Product<'a, F>>> {
    let (n, mut order, mut bases) = (points[0].len(), Vec::new(), Vec::new());
    stages(whole, &mut order);
    for (index, &(stage, factors)) in order.iter().enumerate() {
        // Each stage is taken to be as much work as all before it.
        let share = |index: usize| 0.5f64.powi((order.len() - index) as i32);
        let monitor = &|done: f64| monitor.report(share(index) * (1.0 + done));
        let shift = shift(stage, slope);
        let Some(factors) = factors else {
            bases.push(match stage {
                LINEAR_FORMS => linear_forms(field, &shift),
                _ => simple_basis(field, points, &shift, monitor)?,
            });
            continue;
        };
        let basis = |of| &bases[order.iter().position(|it| it.0 == of).expect("it came first")];
        let mut generators = Generators::new(field, factors.map(basis));
        let (depth, excess) = expected(n, slope, stage, factors);
        // The sum of the degrees of a reduced basis.
        let sum = support::conditions(n, stage.multiplicity) as usize
            + shift.iter().sum::<i64>() as usize;
        let work = generators.depth() as f64 * (generators.degrees().sum::<usize>() - sum) as f64;
        if work > MOST_OVERRUN * (depth + 16.0) * (excess + 16.0) {
            return Ok(None);
        }
        let bound = lengths[0].max(lengths[whole.list_size]);
        if stage == whole
            && let Some(extras) = extras
            && let Some(row) = short_row(&mut generators, extras, bound, monitor)?
        {
            return Ok(Some(Product { row: Row::Sum(Box::new(generators), row), shift }));
        }
        match merge(&mut generators, sum, if stage == whole { bound } else { 0 }, monitor)? {
            Merged::Basis(basis) if stage != whole => bases.push(basis),
            Merged::Short(row) => return Ok(Some(Product { row: Row::Written(row), shift })),
            _ => return Ok(None),
        }
    }
    unreachable!("the last stage is a product")
}

/// The Q_j in planes that are `depth` long, and reach the constant term after `len` places.
fn unshifted<E: Element>(planes: &[E], depth: usize, len: usize, shift: &[i64]) -> Vec<Poly<E>> {
    let mut q = Vec::with_capacity(shift.len());
    for (plane, &shift) in planes.chunks(depth).zip(shift) {
        let mut coeffs = plane[..len.saturating_sub(shift as usize)].to_vec();
        coeffs.reverse();
        q.push(Poly::new(coeffs));
    }
    q
}

/// What is added to the degree of each Q_j. The least is zero, and a product's is the sum of its factors'.
fn shift(stage: Parameters, slope: i64) -> Vec<i64> {
    let last = stage.list_size as i64;
    (0..=last).map(|j| j * slope - (last * slope).min(0)).collect()
}

/// M(0, 1).
fn linear_forms<F: Field>(field: &F, shift: &[i64]) -> Basis<F::Elem> {
    let degrees = vec![shift[0] as usize, shift[1] as usize];
    let (depth, mut rows) = (degrees[0].max(degrees[1]) + 1, Vec::new());
    for j in 0..2 {
        rows.push(zeros(2 * depth));
        rows[j][j * depth] = field.one();
    }
    Basis { degrees, rows, depth }
}

/// M(1, ℓ), by Kötter's algorithm.
fn simple_basis<F: Field>(
    field: &F,
    [xs, y, z]: Points<'_, F::Elem>,
    shift: &[i64],
    monitor: &dyn Monitor,
) -> Result<Basis<F::Elem>> {
    let (n, columns) = (xs.len(), shift.len());
    // Row j is y^j·z^(ℓ−j).
    let (mut table, mut power) = (vec![field.one(); n], z.to_vec());
    for j in 1..columns {
        table.extend_from_within((j - 1) * n..);
        field.mul_pointwise(&mut table[j * n..], y);
    }
    for row in table.chunks_mut(n).rev().skip(1) {
        field.mul_pointwise(row, &power);
        field.mul_pointwise(&mut power, z);
    }
    let blocks = xs.iter().map(|&x| (x, 1)).collect();
    let basis =
        interpolant_basis(field, &Conditions::new(columns, blocks, table)?, shift, monitor)?;
    let degree = |row: &[Poly<F::Elem>]| {
        let shifted =
            row.iter().zip(shift).filter_map(|(it, &by)| Some(it.degree()? + by as usize));
        shifted.max().expect("a basis has no row of zeros")
    };
    let (depth, mut rows) = (basis.iter_rows().map(degree).fold(0, usize::max) + 1, Vec::new());
    for entries in basis.iter_rows() {
        let (mut row, degree) = (zeros(columns * depth), degree(entries));
        for (j, entry) in entries.iter().enumerate() {
            for (i, &coeff) in entry.coeffs().iter().enumerate() {
                row[j * depth + degree - shift[j] as usize - i] = coeff;
            }
        }
        rows.push((degree, row));
    }
    Ok(Basis::new(field, rows, depth))
}

enum Merged<E> {
    Basis(Basis<E>),
    Short(Written<E>),
    TooFewGenerators,
}

/// A basis of the product of two modules, whose degrees are known to have this `sum`. A row below
/// `bound` ends the work sooner.
fn merge<F: Field>(
    generators: &mut Generators<'_, F>,
    sum: usize,
    bound: usize,
    monitor: &dyn Monitor,
) -> Result<Merged<F::Elem>> {
    let (field, columns, depth) = (generators.field, generators.columns(), generators.depth());
    let (mut rows, mut values) = (Rows::new(field, columns, depth), zeros(columns * depth));
    let excess = generators.degrees().sum::<usize>() - sum;
    for index in 0..columns + EXTRA_GENERATORS {
        let (degree, mut planes) = (generators.values(index, (&mut values, depth)), rows.blank());
        generators.nodes.interpolate(field, &values, (&mut planes, depth));
        let mut row = Loose::new(planes, degree);
        for steps in 0usize.. {
            let done = steps as f64 / (excess + 1) as f64;
            if steps.is_multiple_of(32) && monitor.report(done.min(1.0)).is_break() {
                return Err(FitError::Cancelled);
            }
            if row.degree < bound && rows.has_top(&row) {
                let (planes, degree) = (row.planes().to_vec(), row.degree);
                return Ok(Merged::Short(Written { planes, depth, degree }));
            }
            let is_left = rows.step(field, &mut row);
            if rows.degree_sum() == Some(sum) {
                let held = rows.held().map(|(degree, planes)| (degree, planes.to_vec()));
                return Ok(Merged::Basis(Basis::new(field, held.collect(), depth)));
            } else if !is_left {
                break;
            }
        }
    }
    Ok(Merged::TooFewGenerators)
}

#[cfg(test)]
mod tests {
    use listdec_gf::{Binary8, Binary16, OddExtension, Prime32};
    use listdec_poly::PointSet;
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::super::stages::plan;
    use super::super::{by_koetter, rational_roots};
    use super::*;
    use crate::{Bounds, Samples, Unmonitored};

    /// The points lie on up to two functions of low degree, at infinity, or anywhere.
    fn finds_what_koetter_finds<F: Field>(field: &F, n: usize) {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(7);
        let xs =
            PointSet::new(field, (0..n as u64).filter_map(|i| field.element(i)).collect()).unwrap();
        let (mut solved, mut sums, mut found, mut heaviest) = (0, 0, 0, 0);
        for trial in 0..60 {
            let (top, bottom): (usize, usize) = (rng.random_range(0..4), rng.random_range(1..4));
            let agreement = (n * (top + bottom)).isqrt() + rng.random_range(1..3);
            let bounds = Bounds::new(agreement, top as i64, bottom as i64);
            let whole = Parameters::least(n, bounds);
            let Some(whole) =
                whole.filter(|&it| it.list_size < 14 && plan(field, n, it, 0, 3).is_some())
            else {
                continue;
            };
            let mut values =
                |degree| xs.evaluate(Poly::random(field, degree + 1, &mut rng).coeffs());
            let curves = [(); 2].map(|()| (values(top), values(bottom)));
            let noise = [0.0, 0.2, 0.4, 1.0][trial % 4];
            let (y, z): (Vec<_>, Vec<_>) = (0..n)
                .map(|i| {
                    let curve = &curves[usize::from(rng.random_bool(0.3))];
                    let mut pair = (curve.0[i], curve.1[i]);
                    if rng.random_bool(noise) {
                        pair = (field.random(&mut rng), field.random(&mut rng));
                    }
                    if pair.1.is_zero() { (field.one(), pair.1) } else { pair }
                })
                .unzip();
            let (samples, lengths) = (Samples::new(&xs, y, z).unwrap(), whole.lengths(bounds));
            let shape = (&lengths[..], bounds.slope().unwrap());
            // Zero is a point and the degrees are uneven, and still no word is given up.
            let products =
                Products { whole, extras: [None, Some(1), Some(2), Some(5), Some(3)][trial % 5] };
            let product = by_products(field, samples.points(), products, shape, &Unmonitored);
            let product = product.unwrap().unwrap();
            let (q, low) = (product.coefficients(usize::MAX), product.coefficients(3));
            assert!(q.iter().zip(&low).all(|(q, low)| q.truncated(3) == low.truncated(3)));
            sums += usize::from(matches!(product.row, Row::Sum(..)));
            assert!(q.iter().zip(&lengths).all(|(entry, &length)| entry.coeffs().len() <= length));
            assert_has_zeros(&samples, &q, whole.multiplicity);
            let plain = by_koetter(&samples, whole.multiplicity, &lengths, &Unmonitored).unwrap();
            let [fast, plain] = [q, plain].map(|q| {
                let roots = rational_roots(&samples, q, (top, bottom)).into_iter();
                let mut lists = Vec::from_iter(roots.map(|f| f.positions().to_vec()));
                lists.retain(|positions| positions.len() >= agreement);
                lists.sort();
                lists.dedup();
                lists
            });
            assert_eq!(fast, plain);
            (solved, found) = (solved + 1, found + fast.len());
            heaviest = heaviest.max(whole.multiplicity);
        }
        assert!(
            solved > 15 && 2 * sums > solved && found > 5 && heaviest > 2,
            "{field:?}: {solved}, {sums}, {found}, {heaviest}"
        );
    }

    /// By the definition: moved to each point, Q has no term of degree below the multiplicity.
    fn assert_has_zeros<F: Field>(
        samples: &Samples<'_, F>,
        q: &[Poly<F::Elem>],
        multiplicity: usize,
    ) {
        let (field, values) = (samples.field(), samples.quotients());
        assert!(q.iter().any(|entry| !entry.is_zero()));
        for a in 0..multiplicity {
            let in_x = Vec::from_iter(
                q.iter().map(|it| samples.xs.evaluate(it.hasse_derivative(field, a).coeffs())),
            );
            for (i, &value) in values.iter().enumerate() {
                let mut in_y = Vec::from_iter(in_x.iter().map(|values| values[i]));
                if samples.z[i].is_zero() {
                    in_y.reverse();
                }
                let in_y = Poly::new(in_y);
                assert!(
                    (0..multiplicity - a)
                        .all(|b| in_y.hasse_derivative(field, b).eval(field, value).is_zero())
                );
            }
        }
    }

    #[test]
    fn products_give_a_polynomial_with_the_zeros_and_the_roots_of_koetters() {
        finds_what_koetter_finds(&Binary8::new(5).unwrap(), 32);
        finds_what_koetter_finds(&Binary16::new(9).unwrap(), 40);
        finds_what_koetter_finds(&Prime32::new(31).unwrap(), 30);
        finds_what_koetter_finds(&OddExtension::new(3, 3).unwrap(), 20);
    }
}
