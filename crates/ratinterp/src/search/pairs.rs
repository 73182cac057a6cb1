//! The lines through τ of n points, by counting the lines through pairs of them.
//!
//! Put the positions in G groups by their remainder modulo G. A group with k of the τ points has
//! at least k − 1 pairs of them, so a true line is met at least τ − G times among the n²/2G pairs
//! within groups. Lines are counted by their hash, which can add to a count but never take from it.

use std::collections::HashSet;
use std::hash::{Hash, Hasher};

use listdec_gf::Field;
use listdec_poly::zeros;

use super::repeats::Multiplicative;
use crate::tuning::{CALL, COUNT, Rates};

/// With more pairs the counts leave the cache, and the search by windows can use every thread.
const MOST_PAIRS: f64 = (1 << 19) as f64;

#[derive(Clone, Copy, Debug)]
pub(super) struct Pairs {
    groups: usize,
    /// How often a true line is sure to be met.
    times: u8,
    /// There are 2^bits counts.
    bits: u32,
}

impl Pairs {
    /// The cheapest choice of groups and its seconds, if a line takes `check` seconds to check.
    pub(super) fn cheapest(
        rates: Rates,
        order: f64,
        points: usize,
        agreement: usize,
        check: f64,
    ) -> Option<(Self, f64)> {
        let priced = |times: usize| {
            let groups = agreement - times;
            let size = points as f64 / groups as f64;
            let pairs = points as f64 * (size - 1.0) / 2.0;
            let bits = (2.0 * pairs).max(64.0).log2().ceil();
            let mean = pairs / bits.exp2() + pairs / (order * order);
            // By chance k points of a group lie on a line, and other pairs make up the count.
            let (mut lines, mut alarms) = (pairs, 0.0);
            for k in 2..6 {
                alarms += lines * chance_of_at_least(times.saturating_sub(k * (k - 1) / 2), mean);
                lines *= (size - k as f64).max(0.0) / ((k + 1) as f64 * order);
            }
            let pair = rates.divide + rates.pointwise + 2.0 * rates.axpy + COUNT;
            let seconds = pairs * pair + size * 8.0 * CALL + (1.0 + alarms) * check;
            (pairs <= MOST_PAIRS)
                .then_some((Self { groups, times: times as u8, bits: bits as u32 }, seconds))
        };
        (1..agreement.min(16)).filter_map(priced).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Lines y + c₀ + c₁·x = 0, as [c₀, c₁], among which is each that has enough of the points.
    pub(super) fn lines<F: Field>(
        self,
        field: &F,
        xs: &[F::Elem],
        ys: &[F::Elem],
    ) -> Vec<[F::Elem; 2]> {
        let (mut counts, mut seen, mut lines) =
            (vec![0u8; 1 << self.bits], HashSet::new(), Vec::new());
        let (mut slopes, mut others) = (zeros(xs.len()), zeros(xs.len()));
        for distance in (self.groups..xs.len()).step_by(self.groups) {
            let len = xs.len() - distance;
            let (slopes, others) = (&mut slopes[..len], &mut others[..len]);
            slopes.copy_from_slice(&ys[..len]);
            field.sub_pointwise(slopes, &ys[distance..]);
            others.copy_from_slice(&xs[distance..]);
            field.sub_pointwise(others, xs);
            field.div_pointwise(slopes, others);
            others.copy_from_slice(&ys[..len]);
            field.mul_add_pointwise(others, slopes, xs);
            let mut from = 0;
            while let Some(at) = self.count(&mut counts, &slopes[from..], &others[from..]) {
                let line = [field.neg(others[from + at]), slopes[from + at]];
                if lines.last() != Some(&line) && seen.insert(line) {
                    lines.push(line);
                }
                from += at + 1;
            }
        }
        lines
    }

    /// Counts lines up to the first that has been met often enough, and returns its index.
    #[inline(never)]
    fn count<E: Hash>(self, counts: &mut [u8], slopes: &[E], intercepts: &[E]) -> Option<usize> {
        slopes.iter().zip(intercepts).position(|line| {
            let mut hasher = Multiplicative(0);
            line.hash(&mut hasher);
            let count = &mut counts[(hasher.finish() >> (u64::BITS - self.bits)) as usize];
            *count == self.times - 1 || {
                *count += 1;
                false
            }
        })
    }
}

/// A bound on the chance that a Poisson variable with this mean reaches `count`.
fn chance_of_at_least(count: usize, mean: f64) -> f64 {
    (1..=count).map(|i| mean / i as f64).product::<f64>().min(1.0)
}

#[cfg(test)]
mod tests {
    use listdec_gf::{Binary16, Prime32};
    use rand::SeedableRng;
    use rand::rngs::Xoshiro256PlusPlus;

    use super::*;

    /// The points of the line follow one another, so no τ points have fewer pairs within groups.
    fn finds_the_line_with_the_fewest_pairs<F: Field>(field: &F) {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let xs = Vec::from_iter((0..200).filter_map(|index| field.element(index)));
        for (groups, times, first) in [(9, 5, 0), (9, 5, 186), (4, 4, 50), (13, 1, 7)] {
            let mut ys = Vec::from_iter(xs.iter().map(|_| field.random(&mut rng)));
            let line = [(); 2].map(|()| field.random(&mut rng));
            for i in first..first + groups + usize::from(times) {
                ys[i] = field.neg(field.add(line[0], field.mul(line[1], xs[i])));
            }
            let lines = Pairs { groups, times, bits: 20 }.lines(field, &xs, &ys);
            assert!(lines.contains(&line) && (times == 1 || lines.len() < 5), "{field:?}");
        }
    }

    #[test]
    fn no_line_is_met_too_seldom() {
        finds_the_line_with_the_fewest_pairs(&Binary16::new(16).unwrap());
        finds_the_line_with_the_fewest_pairs(&Prime32::new(65_537).unwrap());
    }
}
