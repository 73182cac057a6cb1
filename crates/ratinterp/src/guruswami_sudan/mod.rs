//! The algorithm of Guruswami and Sudan (1999): every polynomial f through enough of a set of points.
//!
//! Find Q(x, y) that vanishes at each point with its multiplicity, and whose degree, with y weighted
//! as f, is below the score. Then Q(x, f(x)) has more roots than its degree, so f is a root of Q.
//! Multiplicities may differ and points may share an abscissa, as Kötter and Vardy (2003) need.

mod reencoding;

use std::cmp::Ordering;
use std::time::Duration;

use listdec_gf::Field;
use listdec_poly::{PointSet, Poly};

use self::reencoding::{Reencoding, reencode};
use crate::error::{FitError, Result, check_work};
use crate::interpolation::binary::by_products;
use crate::interpolation::conditions::{self, Zero};
use crate::interpolation::parameters::{Parameters, Weights};
use crate::interpolation::roth_ruckenstein;
use crate::interpolation::stages::{self, Products};
use crate::prices::Prices;
use crate::tuning::{BUSY_ROWS, POINT};
use crate::{Cost, DEFAULT_MAX_WORK, Monitor, support};

/// Scores, degrees and counts of conditions up to here keep all arithmetic within 128 bits.
const MAX_SIZE: u64 = 1 << 56;

/// A point above one of a set of abscissas, and what it scores for a polynomial through it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct WeightedPoint<E> {
    index: usize,
    value: E,
    multiplicity: usize,
}

impl<E> WeightedPoint<E> {
    /// The point with this value above abscissa number `index`.
    pub fn new(index: usize, value: E, multiplicity: usize) -> Self {
        Self { index, value, multiplicity }
    }
}

/// The Guruswami–Sudan algorithm, set up to find every polynomial of bounded degree whose score, the sum of the multiplicities of
/// the points it passes through, reaches a threshold.
///
/// A point of multiplicity m takes m(m + 1)/2 *conditions*.
#[derive(Clone, Debug)]
pub struct GuruswamiSudan {
    degree: usize,
    score: u64,
    conditions: u64,
    list_size: usize,
    reencode: bool,
    max_work: Duration,
}

fn weights(degree: usize, score: u64) -> Weights {
    Weights { limit: 2 * i128::from(score), numerator: 2 * degree as i128, denominator: 0 }
}

/// The zeros of Q, each with the index of the point that has its value.
struct Zeros {
    zeros: Vec<Zero>,
    sources: Vec<usize>,
    /// So many come first that are to be re-encoded.
    reencoded: usize,
    heaviest: usize,
    /// Set if binary exponentiation applies, and is the faster way to Q.
    products: Option<Products>,
}

impl GuruswamiSudan {
    /// For polynomials of at most `degree` that score at least `score`, on points that take
    /// at most `conditions` conditions. `None` if interpolation cannot guarantee so low a score.
    pub fn new(degree: usize, score: u64, conditions: u64) -> Option<Self> {
        if score.max(conditions).max(degree as u64) > MAX_SIZE {
            return None;
        }
        let list_size = weights(degree, score).least_list_size(conditions.into(), 1)?;
        Some(Self {
            degree,
            score,
            conditions,
            list_size,
            reencode: false,
            max_work: DEFAULT_MAX_WORK,
        })
    }

    /// For the lowest score that `conditions` conditions allow. Constants are planned as
    /// lines, since for them any score can be had with a long enough list.
    pub fn with_least_score(degree: usize, conditions: u64) -> Option<Self> {
        let is_too_low = |score| Self::new(degree.max(1), score as u64, conditions).is_none();
        let highest = conditions.min(MAX_SIZE).min(usize::MAX as u64 / 2) as usize;
        let too_low = support::last_passing(1, highest, &is_too_low);
        Self::new(degree, too_low.map_or(1, |score| score as u64 + 1), conditions)
    }

    /// Whether to subtract first the polynomial through the `degree + 1` heaviest points, whose
    /// conditions then cost nothing. Off unless set.
    #[must_use]
    pub fn with_reencoding(self, reencode: bool) -> Self {
        Self { reencode, ..self }
    }

    /// Replaces [`DEFAULT_MAX_WORK`] as the limit on the estimate.
    #[must_use]
    pub fn with_max_work(self, max_work: Duration) -> Self {
        Self { max_work, ..self }
    }

    /// The score from which a polynomial is sure to be found.
    pub fn score(&self) -> u64 {
        self.score
    }

    /// The list size ℓ: the most polynomials that can come back.
    pub fn list_size(&self) -> usize {
        self.list_size
    }

    /// The estimated price on `abscissas` abscissas, if the heaviest points have this multiplicity.
    pub fn cost<F: Field>(&self, field: &F, abscissas: usize, multiplicity: usize) -> Cost {
        let free =
            if self.reencode { support::conditions(self.degree + 1, multiplicity) } else { 0 };
        let conditions = u128::from(self.conditions).saturating_sub(free);
        let is_even = conditions == support::conditions(abscissas, multiplicity);
        self.cost_of(field, abscissas, conditions, multiplicity, is_even.then_some(abscissas)).0
    }

    /// The price, and the plan of binary exponentiation if it is used. That needs a number of
    /// `even` zeros: all of one multiplicity, and on different abscissas.
    fn cost_of(
        &self,
        prices: &dyn Prices,
        abscissas: usize,
        conditions: u128,
        multiplicity: usize,
        even: Option<usize>,
    ) -> (Cost, Option<Products>) {
        let (n, rows, s) = (abscissas as f64, self.list_size as f64 + 1.0, multiplicity as f64);
        let (rates, k) = (prices.rates(), self.degree as f64 + 1.0);
        let roots = Cost::new(rates.roots(n, rows, k) + n * POINT, 0.0);
        let busy = if self.reencode { rows } else { BUSY_ROWS * rows };
        let plain = prices.interpolant(busy, conditions as f64, s);
        if !self.reencode {
            let whole = Parameters { multiplicity, list_size: self.list_size };
            return match even
                .and_then(|it| stages::plan(prices, it, whole, self.degree as i64, usize::MAX))
            {
                Some((products, cost)) if cost.seconds() < plain.seconds() => {
                    (cost + roots, Some(products))
                }
                _ => (plain + roots, None),
            };
        }
        let (known, evaluations) = (s * k, (s + 3.0) * rates.product(n, k));
        let divisors =
            evaluations + s * s * s * n * rates.pointwise + s * rates.product(known, known);
        (plain + roots + Cost::new(divisors, s * (s * n + known) * rates.bytes), None)
    }

    /// Polynomials within the degree, in increasing order, among which is every one that reaches
    /// the score. Others may be there too.
    ///
    /// # Errors
    /// If a point is invalid, the points take more conditions than planned, the estimate is past
    /// the limit, or the monitor cancels.
    pub fn solve<F: Field>(
        &self,
        xs: &PointSet<F>,
        points: &[WeightedPoint<F::Elem>],
        monitor: &dyn Monitor,
    ) -> Result<Vec<Poly<F::Elem>>> {
        let (field, mut given) = (xs.field(), Vec::with_capacity(points.len()));
        for &WeightedPoint { index, value, multiplicity } in points {
            if index >= xs.len() {
                return Err(FitError::NoSuchAbscissa { index, points: xs.len() });
            } else if !field.contains(value) {
                return Err(FitError::InvalidValue { position: given.len() });
            }
            given.push(Zero { abscissa: index, multiplicity, is_infinite: false });
        }
        let Zeros { zeros, sources, reencoded, heaviest, products } =
            self.arrange(field, xs.len(), &given, &|a, b| points[a].value.cmp(&points[b].value))?;
        let mut values = Vec::with_capacity(sources.len());
        for &source in &sources {
            values.push(points[source].value);
        }

        let Reencoding { offset, divisors, expansions } =
            reencode(xs, &zeros[..reencoded], &values[..reencoded], heaviest)?;
        let offsets = xs.evaluate(offset.coeffs());
        for i in reencoded..zeros.len() {
            values[i] = field.sub(values[i], offsets[zeros[i].abscissa]);
        }
        let mut lengths = weights(self.degree, self.score).lengths(self.list_size);
        let divided = divisors.len().min(lengths.len());
        for j in 0..divided {
            lengths[j] = lengths[j].saturating_sub(divisors[j].coeffs().len() - 1);
        }
        let mut product = None;
        if let Some(products) = products {
            let abscissas = Vec::from_iter(zeros.iter().map(|zero| xs.points()[zero.abscissa]));
            let points = [&abscissas[..], &values, &vec![field.one(); values.len()]];
            product =
                by_products(field, points, products, (&lengths, self.degree as i64), monitor)?;
        }
        let (zeros, values) = (&zeros[reencoded..], &values[reencoded..]);
        let mut q = match product {
            Some(product) => product.coefficients(usize::MAX),
            None => conditions::impose(xs, zeros, values, &lengths, &expansions, monitor)?,
        };
        for j in 0..divided {
            q[j] = q[j].mul(field, &divisors[j]);
        }

        // One term past the degree rejects most series that are no polynomial.
        let mut found = Vec::new();
        for series in &mut roth_ruckenstein::roots(field, &q, self.degree + 2, false) {
            if series.pop() == Some(field.zero()) {
                found.push(Poly::new(std::mem::take(series)).add(field, &offset));
            }
        }
        support::sort_distinct(&mut found, Ord::cmp);
        Ok(found)
    }

    /// Drops the zeros of multiplicity 0, merges those given twice, picks those to re-encode, and
    /// checks that the rest can be paid for.
    fn arrange(
        &self,
        prices: &dyn Prices,
        abscissas: usize,
        given: &[Zero],
        compare_values: &dyn Fn(usize, usize) -> Ordering,
    ) -> Result<Zeros> {
        let compare = |a: &(Zero, usize), b: &(Zero, usize)| {
            a.0.abscissa.cmp(&b.0.abscissa).then_with(|| compare_values(a.1, b.1))
        };
        let mut rest: Vec<_> =
            given.iter().copied().zip(0..).filter(|(zero, _)| zero.multiplicity > 0).collect();
        support::sort_by(&mut rest, &compare);
        rest.dedup_by(|next, kept| {
            let same = compare(next, kept).is_eq();
            kept.0.multiplicity =
                kept.0.multiplicity.saturating_add(if same { next.0.multiplicity } else { 0 });
            same
        });
        let conditions = |zeros: &[(Zero, usize)]| {
            zeros
                .iter()
                .map(|(zero, _)| support::conditions(1, zero.multiplicity))
                .fold(0, u128::saturating_add)
        };
        if conditions(&rest) > self.conditions.into() {
            return Err(FitError::WrongPlan);
        }
        let heaviest = rest.iter().fold(0, |most, (zero, _)| zero.multiplicity.max(most));
        let mut first = Vec::new();
        if self.reencode {
            support::sort_by(&mut rest, &|a, b| b.0.multiplicity.cmp(&a.0.multiplicity));
            let mut taken = vec![false; abscissas];
            let on_new_abscissas = rest
                .extract_if(.., |(zero, _)| !std::mem::replace(&mut taken[zero.abscissa], true));
            first.extend(on_new_abscissas.take(self.degree + 1));
        }
        let is_even = rest.iter().all(|(zero, _)| zero.multiplicity == heaviest)
            && rest.array_windows().all(|[a, b]| a.0.abscissa != b.0.abscissa);
        let even = is_even.then_some(rest.len());
        let (cost, products) = self.cost_of(prices, abscissas, conditions(&rest), heaviest, even);
        check_work(cost, self.max_work)?;
        let (zeros, sources) = first.iter().chain(&rest).copied().unzip();
        Ok(Zeros { zeros, sources, reencoded: first.len(), heaviest, products })
    }
}

#[cfg(test)]
mod tests {
    use listdec_gf::Binary8;
    use rand::SeedableRng;
    use rand::rngs::Xoshiro256PlusPlus;

    use super::*;
    use crate::Unmonitored;

    /// Short codes go by Kötter's algorithm, so the tests by brute force may never take this way.
    #[test]
    fn products_find_two_polynomials_that_just_reach_the_score() {
        let (field, mut rng) = (Binary8::new(8).unwrap(), Xoshiro256PlusPlus::seed_from_u64(1));
        let xs = PointSet::new(&field, (0..=255).collect()).unwrap();
        // Some abscissas have no point, as after erasures.
        let (points, degree, agreement, s) = (250, 14, 65, 5);
        let conditions = support::conditions(points, s) as u64;
        let algorithm = GuruswamiSudan::new(degree, (s * agreement) as u64, conditions).unwrap();
        assert!(algorithm.cost_of(&field, 256, conditions.into(), s, Some(points)).1.is_some());
        let planted = [(); 2].map(|()| Poly::random(&field, degree + 1, &mut rng));
        let point = |i: usize| {
            let value = planted.get(i / agreement).map(|f| f.eval(&field, xs.points()[i]));
            WeightedPoint::new(i, value.unwrap_or_else(|| field.random(&mut rng)), s)
        };
        let points = Vec::from_iter((0..points).map(point));
        let found = algorithm.solve(&xs, &points, &Unmonitored).unwrap();
        assert!(planted.iter().all(|f| found.contains(f)));
    }
}
