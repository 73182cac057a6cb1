//! The multiplicity s and list size ℓ, chosen with integers only.
//!
//! A polynomial Q exists when its coefficients outnumber the conditions. Only the coefficients
//! that exist are counted: a Q_j whose degree bound is negative adds none, and takes none away.

use crate::{Bounds, support};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Parameters {
    pub(crate) multiplicity: usize,
    pub(crate) list_size: usize,
}

/// The bound `2·deg Q_j + j·numerator + (ℓ − j)·denominator < limit`; everything is doubled.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weights {
    pub(crate) limit: i128,
    pub(crate) numerator: i128,
    pub(crate) denominator: i128,
}

impl Weights {
    /// The number of coefficients of each Q_j.
    pub(crate) fn lengths(&self, list_size: usize) -> Vec<usize> {
        let l = list_size as i128;
        let room = |j: i128| self.limit - j * self.numerator - (l - j) * self.denominator;
        (0..=l).map(|j| (room(j).max(0) as usize).div_ceil(2)).collect()
    }

    /// At most twice the sum of the lengths, and exactly that for whole degrees.
    fn halves(&self, list_size: usize) -> i128 {
        let list_size = list_size as i128;
        let largest = self.limit - list_size * self.numerator.min(self.denominator);
        let fall = (self.numerator - self.denominator).abs();
        if largest <= 0 {
            return 0;
        }
        let terms =
            (list_size + 1).min(if fall == 0 { i128::MAX } else { (largest - 1) / fall + 1 });
        terms * largest - fall * terms * (terms - 1) / 2
    }

    /// The least ℓ ≥ `least` with more coefficients than `conditions`.
    pub(crate) fn least_list_size(&self, conditions: u128, least: usize) -> Option<usize> {
        // The count rises and then never rises again, so ℓ is sought while it rises.
        let is_short = |l| !self.outnumber(l, conditions) && self.halves(l + 1) > self.halves(l);
        let l = support::last_passing(least, usize::MAX / 2, &is_short).map_or(least, |l| l + 1);
        self.outnumber(l, conditions).then_some(l)
    }

    fn outnumber(&self, list_size: usize, conditions: u128) -> bool {
        self.halves(list_size) > 2 * conditions as i128
    }
}

impl Parameters {
    /// The least multiplicity that meets `bounds`, with its least list size.
    pub(crate) fn least(points: usize, bounds: Bounds) -> Option<Self> {
        if !bounds.is_within_reach(points) {
            return None;
        }
        support::multiplicities().find_map(|multiplicity| {
            let trial = Self { multiplicity, list_size: multiplicity * bounds.list_step() };
            let list_size =
                trial.weights(bounds).least_list_size(trial.conditions(points), trial.list_size)?;
            Some(Self { multiplicity, list_size })
        })
    }

    pub(crate) fn suffice(&self, points: usize, bounds: Bounds) -> bool {
        self.list_size >= self.multiplicity * bounds.list_step()
            && self.weights(bounds).outnumber(self.list_size, self.conditions(points))
    }

    /// The number of coefficients of each Q_j.
    pub(crate) fn lengths(&self, bounds: Bounds) -> Vec<usize> {
        self.weights(bounds).lengths(self.list_size)
    }

    fn weights(&self, bounds: Bounds) -> Weights {
        Weights {
            limit: 2 * self.multiplicity as i128 * bounds.agreement as i128,
            numerator: bounds.numerator_halves.into(),
            denominator: bounds.denominator_halves.into(),
        }
    }

    pub(crate) fn conditions(&self, points: usize) -> u128 {
        support::conditions(points, self.multiplicity)
    }
}
