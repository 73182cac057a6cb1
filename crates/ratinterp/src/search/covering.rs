//! Which subsets of the positions the search must try, and what they cost.
//!
//! Put the n positions on a circle and cut it into G blocks. For any τ of them there is a block
//! from which the first j blocks hold at least j·τ/G, for every j at once (the cycle lemma). So
//! from some start, the i-th of them lies within the first ⌊(i − 1)·G/τ⌋ + 1 blocks. The first w are
//! the *pivots*. The next one is a *candidate*, and it and a few more, the *witnesses*, must give
//! the same function within a short window.

use std::ops::Range;

use listdec_gf::SIEVE_LANES;

use super::pairs::Pairs;
use crate::tuning::{CALL, HASH, HASHED_CANDIDATES, LEAF, Rates};

/// No search with more pivots is planned. It could end only if nearly all points had to agree.
const MAX_PIVOTS: usize = 48;

/// The longest window for a sieve, which keeps its tables in the cache.
const MAX_SIEVED_WINDOW: f64 = 2048.0;

#[derive(Clone, Debug)]
pub(super) struct Covering {
    pub(super) points: usize,
    pub(super) agreement: usize,
    pub(super) pivots: usize,
    blocks: usize,
    /// The candidate counts as one.
    pub(super) witnesses: usize,
    /// How many of them a sieve asks for, if the last pivots go through one first.
    pub(super) sieved: Option<usize>,
    /// Set if [`super::pairs`] takes the place of all this.
    pub(super) pairs: Option<Pairs>,
    /// The estimated number of sets of pivots.
    pub(super) leaves: f64,
    /// The same without the last pivot.
    planes: f64,
    pub(super) seconds: f64,
}

impl Covering {
    /// The cheapest covering for `pivots < agreement ≤ points`, in a field of `order` elements.
    pub(super) fn cheapest(
        rates: Rates,
        order: f64,
        points: usize,
        agreement: usize,
        pivots: usize,
    ) -> Self {
        let whole = Self {
            points,
            agreement,
            pivots,
            blocks: 1,
            witnesses: agreement,
            sieved: None,
            pairs: None,
            leaves: 1.0,
            planes: 0.0,
            seconds: f64::INFINITY,
        };
        if pivots == 0 {
            let alarms = order * chance_of_equal(points as f64, agreement, order);
            let seconds =
                points as f64 * (rates.divide + HASH) + (1.0 + alarms) * whole.check_seconds(rates);
            return Self { seconds, ..whole };
        }
        if pivots > MAX_PIVOTS {
            return whole;
        }
        // G = ⌊(τ − 1)/k⌋ is the most blocks that put k + 1 positions in the first.
        let most = pivots.min(4) + 4;
        let mut block_counts: Vec<usize> =
            (1..=most).chain([pivots]).map(|k| ((agreement - 1) / k).max(1)).collect();
        block_counts.push(points);
        block_counts.dedup();
        let priced =
            block_counts.into_iter().map(|blocks| Self { blocks, ..whole }.priced(rates, order));
        let check = whole.check_seconds(rates);
        let by_pairs =
            (pivots == 1).then(|| Pairs::cheapest(rates, order, points, agreement, check));
        let by_pairs = by_pairs.flatten().map(|(pairs, seconds)| Self {
            pairs: Some(pairs),
            seconds,
            ..whole
        });
        let cheapest = priced.chain(by_pairs).min_by(|a, b| a.seconds.total_cmp(&b.seconds));
        cheapest.expect("there is a count of blocks")
    }

    /// The number of pieces that threads can share: a block each, or a part of one.
    pub(super) fn tasks(&self) -> usize {
        self.blocks * self.pieces()
    }

    /// Into how many tasks a block is cut. Each should fill the sieve a few times.
    fn pieces(&self) -> usize {
        let least = if self.sieved.is_some() { 8 * SIEVE_LANES } else { 1 };
        if self.pivots > 1 {
            ((self.planes / (self.blocks * least) as f64) as usize)
                .clamp(1, self.reach(self.pivots - 1))
        } else {
            1
        }
    }

    /// A task's block, and its choices for the last pivot but one. There must be two pivots.
    pub(super) fn top_pivots(&self, task: usize) -> (usize, Range<usize>) {
        let pieces = self.pieces();
        let (block, piece) = (task / pieces, task % pieces);
        let start = self.block_start(block);
        let len =
            self.limit(block, self.pivots - 1).min(self.limit(block, self.pivots) - 1) - start;
        let cut = |piece: usize| start + (piece as u64 * len as u64 / pieces as u64) as usize;
        (block, cut(piece)..cut(piece + 1))
    }

    pub(super) fn block_start(&self, block: usize) -> usize {
        (block as u64 * self.points as u64 / self.blocks as u64) as usize
    }

    /// The block that holds `position`.
    pub(super) fn block_of(&self, position: usize) -> usize {
        (((position as u64 + 1) * self.blocks as u64 - 1) / self.points as u64) as usize
    }

    /// From the start of `block`, agreement number `rank` (from 1) lies before this position,
    /// which is counted on past n rather than round the circle.
    pub(super) fn limit(&self, block: usize, rank: usize) -> usize {
        self.block_start(block + self.span(rank))
    }

    /// The most positions from the start of any block to its limit for `rank`.
    pub(super) fn reach(&self, rank: usize) -> usize {
        (self.span(rank) as u64 * self.points as u64).div_ceil(self.blocks as u64) as usize
    }

    fn span(&self, rank: usize) -> usize {
        ((rank as u64 - 1) * self.blocks as u64 / self.agreement as u64) as usize + 1
    }

    /// The number of choices of the first `count` agreements.
    fn subsets(&self, count: usize) -> f64 {
        let block_size = self.points as f64 / self.blocks as f64;
        // ways[c]: the choices of c positions in the blocks so far that keep within every limit.
        let mut ways = vec![0.0; count + 1];
        ways[0] = 1.0;
        let mut covered = 0;
        for rank in 1..=count {
            let fresh = (self.span(rank) - covered) as f64 * block_size;
            covered = self.span(rank);
            let choices: Vec<f64> = binomials(fresh).take(count + 1).collect();
            for total in (rank..=count).rev() {
                ways[total] =
                    (rank - 1..=total).map(|before| ways[before] * choices[total - before]).sum();
            }
        }
        (self.blocks as f64 * ways[count]).max(1.0)
    }

    fn check_seconds(&self, rates: Rates) -> f64 {
        let rows = self.pivots as f64 + 2.0;
        rows * rows * 3e-9
            + self.points as f64 * (1.5 * rows * rates.axpy + 2.0 * rates.compare)
            + 6.0 * CALL
    }

    /// Sets the number of witnesses at which a longer window and false alarms balance.
    fn priced(self, rates: Rates, order: f64) -> Self {
        let leaves = self.subsets(self.pivots);
        let candidates = self.subsets(self.pivots + 1) / leaves;
        let planes = if self.pivots > 1 { self.subsets(self.pivots - 1) } else { 0.0 };
        let block_size = self.points as f64 / self.blocks as f64;
        // The points after a last pivot, and how many lines through it pass by chance.
        let window_and_alarms = |witnesses: usize| {
            let beyond = self.span(self.pivots + witnesses) - self.span(self.pivots + 1);
            let window = candidates + beyond as f64 * block_size;
            let chance = chance_of_equal(window - candidates / 2.0, witnesses - 1, order);
            (window, (candidates * chance).min(order))
        };
        // A sieve's price for each last pivot, and the share of them that it lets through.
        let sieve = |witnesses: usize| {
            if self.pivots == 1 {
                // Every origin is taken to be the first of its block.
                let [candidates, window] = [2, 1 + witnesses].map(|rank| self.reach(rank) as f64);
                let later = window - candidates / 2.0;
                let seconds = window * rates.slope_along + candidates * later * rates.tally;
                return (seconds, candidates * chance_of_equal(later, witnesses - 1, order));
            }
            // Lanes stay empty at the end of a block, and before a plane's first position.
            let idle = 1.0 + self.reach(self.pivots - 1) as f64 * planes / leaves;
            let waste =
                1.0 + idle * SIEVE_LANES as f64 / (2.0 * rates.bytes) * self.blocks as f64 / planes;
            let (window, alarms) = window_and_alarms(witnesses);
            let comparisons = candidates * (window - candidates / 3.0);
            (waste * (window * rates.slope_across + comparisons * rates.tally + CALL / 4.0), alarms)
        };
        let with = |witnesses: usize| {
            let (window, alarms) = window_and_alarms(witnesses);
            let counting = if candidates > HASHED_CANDIDATES as f64 {
                window * HASH
            } else {
                // Candidates go 16 at a time, and each meets only the labels after it.
                (candidates + 8.0) * (window - candidates / 3.0) * rates.compare
            };
            let alone = LEAF + (window + rates.slopes_at_once / 2.0) * rates.slope + counting;
            let (mut sieved, mut leaf) = (None, alone);
            for asked in (witnesses.saturating_sub(2).max(1)..=witnesses)
                .filter(|_| window < MAX_SIEVED_WINDOW)
            {
                let (seconds, suspects) = sieve(asked);
                if seconds + suspects * alone < leaf {
                    (sieved, leaf) = (Some(asked), seconds + suspects * alone);
                }
            }
            let plane = 5.0 * CALL
                + (window + candidates) * (rates.divide + 2.0 * (rates.axpy + rates.pointwise));
            let seconds =
                leaves * (leaf + alarms * (self.check_seconds(rates) + alone)) + planes * plane;
            Self { witnesses, sieved, leaves, planes, seconds, ..self }
        };
        let choices = (1..=(self.agreement - self.pivots).min(32)).map(with);
        choices
            .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
            .expect("the agreement exceeds the pivots")
    }
}

/// C(n, 0), C(n, 1), … for a real n, cut off at zero.
fn binomials(n: f64) -> impl Iterator<Item = f64> {
    (0u32..).scan(1.0, move |next, k| {
        let value = *next;
        *next *= (n - f64::from(k)).max(0.0) / f64::from(k + 1);
        Some(value)
    })
}

/// A bound on the chance that `count` of `n` random labels have a given value: C(n, count)/q^count.
fn chance_of_equal(n: f64, count: usize, order: f64) -> f64 {
    // As n ≤ q, factor i is at most 1/(i + 1), and 200 of them leave nothing.
    let factors = (0..count.min(200)).map(|i| (n - i as f64).max(0.0) / (order * (i + 1) as f64));
    factors.product::<f64>().min(1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_set_keeps_within_the_limits_from_some_block() {
        let points = 11;
        for (set, blocks) in
            (1u32..1 << points).flat_map(|set| (1..=points).map(move |blocks| (set, blocks)))
        {
            let agreement = set.count_ones() as usize;
            let covering = Covering {
                points,
                agreement,
                pivots: 0,
                blocks,
                witnesses: 0,
                sieved: None,
                pairs: None,
                leaves: 0.0,
                planes: 0.0,
                seconds: 0.0,
            };
            let is_member = |position: &usize| set >> (position % points) & 1 == 1;
            let works = |first: usize| {
                let members = (first..first + points).filter(is_member).zip(1..);
                members.into_iter().all(|(position, rank)| {
                    position < covering.limit(covering.block_of(first), rank)
                })
            };
            assert!((0..points).filter(is_member).any(works), "{set:b} in {blocks} blocks");
        }
    }
}
