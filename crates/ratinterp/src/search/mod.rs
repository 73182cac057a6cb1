//! The direct search: w + 1 points fix a function whose degrees sum to w, so try enough subsets.
//!
//! Each [`Level`] is searched in its own space, for the functions that reach
//! one of its bounds. [`covering`] says which subsets are enough, [`walk`] visits them, and
//! [`lines`] takes the last pivot of each. For w = 1, [`pairs`] may be cheaper than those three.

mod circle;
mod covering;
mod elimination;
mod findings;
mod lines;
mod pairs;
mod repeats;
mod walk;

use std::ops::Range;
use std::sync::Mutex;

use listdec_gf::Field;

use self::circle::Circle;
use self::covering::Covering;
use self::findings::Findings;
use self::walk::Walk;
use crate::bounds::Level;
use crate::error::{FitError, Result};
use crate::prices::Prices;
use crate::{Bounds, Cost, Monitor, RationalFunction, Samples, support};

/// A covering for each level.
#[derive(Clone, Debug)]
pub(crate) struct Search {
    coverings: Vec<Covering>,
}

impl Search {
    pub(crate) fn new(prices: &dyn Prices, points: usize, bounds: Bounds) -> (Self, Cost) {
        let (rates, order) = (prices.rates(), prices.elements());
        let (mut coverings, mut seconds) = (Vec::new(), 2e-6);
        for level in bounds.levels().filter(|level| level.agreement <= points) {
            let covering = Covering::cheapest(
                rates,
                order,
                points,
                level.agreement,
                level.numerator + level.denominator,
            );
            seconds += covering.seconds;
            coverings.push(covering);
            if seconds.is_infinite() {
                break;
            }
        }
        let rows = 3.0 * bounds.halves() as f64 / 2.0 + 12.0;
        (Self { coverings }, Cost::new(seconds, points as f64 * (rows * rates.bytes + 64.0)))
    }

    /// Every function but 0 and ∞ that meets the bounds, and perhaps those two.
    pub(crate) fn run<F: Field>(
        &self,
        samples: &Samples<'_, F>,
        bounds: Bounds,
        max_bytes: f64,
        monitor: &dyn Monitor,
    ) -> Result<Vec<RationalFunction<F::Elem>>> {
        let (circle, found) = (Circle::new(samples, bounds.degrees()), Mutex::new(Vec::new()));
        self.share_out(
            samples.len(),
            bounds,
            max_bytes,
            monitor,
            &|level, covering, findings, tasks| {
                let mut functions = Walk::new(&circle, level, covering, findings).run(tasks);
                let Ok(mut found) = found.lock() else { unreachable!("storing cannot panic") };
                found.append(&mut functions);
            },
        )?;
        let Ok(found) = found.into_inner() else { unreachable!("storing cannot panic") };
        Ok(found)
    }

    /// Hands the tasks of each level's covering to `walk`, a range at a time.
    fn share_out(
        &self,
        points: usize,
        bounds: Bounds,
        max_bytes: f64,
        monitor: &dyn Monitor,
        walk: &Walker<'_>,
    ) -> Result<()> {
        let leaves = self.coverings.iter().map(|covering| covering.leaves).sum();
        let findings = Findings::new(monitor, leaves, max_bytes);
        for level in bounds.levels().filter(|level| level.agreement <= points) {
            let shape = (level.numerator + level.denominator, level.agreement);
            let covering = self
                .coverings
                .iter()
                .find(|covering| (covering.pivots, covering.agreement) == shape);
            let covering = covering.ok_or(FitError::WrongPlan)?;
            support::in_parallel(covering.tasks(), covering.seconds, &|tasks| {
                walk(level, covering, &findings, tasks)
            });
        }
        findings.finish()
    }
}

type Walker<'a> = dyn Fn(Level, &Covering, &Findings<'_>, Range<usize>) + Sync + 'a;

#[cfg(test)]
mod tests {
    use listdec_gf::{Binary8, Binary16};
    use listdec_poly::{PointSet, Poly};
    use rand::SeedableRng;
    use rand::rngs::Xoshiro256PlusPlus;

    use super::*;
    use crate::Unmonitored;

    /// Each agreement lies on the last position that the covering allows it, so that a window one
    /// too short anywhere loses the function.
    fn finds_the_latest_agreements<F: Field>(field: &F, n: usize, agreement: usize, degree: usize) {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let xs = (0..n as u64).map(|index| field.element(index).unwrap()).collect();
        let (xs, bounds) =
            (PointSet::new(field, xs).unwrap(), Bounds::new(agreement, degree as i64, 0));
        let (search, _) = Search::new(field, n, bounds);
        let covering = &search.coverings[0];
        for block in [0, covering.block_of(n / 2), covering.block_of(n - 1)] {
            let poly = Poly::random(field, degree, &mut rng)
                .add(field, &Poly::monomial(field.one(), degree));
            let values = xs.evaluate(poly.coeffs());
            let mut other =
                |&value| std::iter::repeat_with(|| field.random(&mut rng)).find(|&y| y != value);
            let mut y: Vec<_> = values.iter().filter_map(&mut other).collect();
            let mut position = usize::MAX;
            for rank in (1..=agreement).rev() {
                position = position.min(covering.limit(block, rank)) - 1;
                y[position % n] = values[position % n];
            }
            let samples = Samples::new(&xs, y, vec![field.one(); n]).unwrap();
            let fits = search.run(&samples, bounds, 1e9, &Unmonitored).unwrap();
            assert!(fits.iter().any(|fit| *fit.numerator() == poly), "{covering:?}, block {block}");
        }
    }

    #[test]
    fn no_window_is_too_short() {
        for (n, agreement, degree) in [(255, 17, 1), (204, 9, 1), (255, 18, 2), (120, 12, 3)] {
            finds_the_latest_agreements(&Binary8::new(8).unwrap(), n, agreement, degree);
        }
        for (n, agreement, degree) in [(544, 16, 1), (200, 14, 2)] {
            finds_the_latest_agreements(&Binary16::new(16).unwrap(), n, agreement, degree);
        }
    }
}
