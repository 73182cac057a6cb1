//! The last pivot: the lines through it that enough later points lie on.
//!
//! Nearly no pivot has one. Where the field has a [`Sieve`], that rules out a vector of them at a
//! time, and only the rest are looked at one by one.

use std::ops::Range;

use listdec_gf::{Field, Origins, SIEVE_LANES, Sieve};

use super::circle::{Checker, Circle};
use super::covering::Covering;
use super::elimination::Elimination;
use super::findings::Findings;
use super::repeats::Repeats;
use crate::RationalFunction;

/// Seconds of estimated work between two reports to the monitor.
const REPORT_SECONDS: f64 = 1e-3;

/// Planes are searched once they have this many points in all, even if lanes stay empty.
const MOST_WAITING: usize = 1 << 16;

/// The points that all pivots but the last leave, in which a function is a line.
struct Plane<E> {
    /// The row whose cofactor has degree 1. The other row divided by it gives the points' ordinates.
    linear: usize,
    /// The first position that is kept, and where its ordinate stands.
    first: usize,
    at: usize,
    /// The line that was checked last. A true one is met from several of its points.
    checked: Option<[E; 2]>,
}

pub(super) struct Lines<'a, F: Field> {
    circle: &'a Circle<'a, F>,
    covering: &'a Covering,
    findings: &'a Findings<'a>,
    checker: Checker<'a, F>,
    block: usize,
    /// Where the last pivot, the candidate and the witnesses of that block end.
    ends: [usize; 3],
    /// How far planes are needed: as far, or further to fill a vector.
    pub(super) kept: usize,
    /// Those that have not been searched yet. They have the same block.
    planes: Vec<Plane<F::Elem>>,
    /// Their eliminations, ordinates and divisors, one plane after another.
    eliminations: Vec<Elimination<F::Elem>>,
    ys: Vec<F::Elem>,
    divisors: Vec<F::Elem>,
    /// The ordinates again, a plane to each lane of the sieve.
    columns: Vec<F::Elem>,
    labels: Vec<F::Elem>,
    repeats: Repeats<F::Elem>,
    unreported: u64,
}

impl<'a, F: Field> Lines<'a, F> {
    pub(super) fn new(
        circle: &'a Circle<'a, F>,
        covering: &'a Covering,
        findings: &'a Findings<'a>,
    ) -> Self {
        Self {
            circle,
            covering,
            findings,
            checker: Checker::new(circle, findings, covering.agreement),
            block: usize::MAX,
            ends: [0; 3],
            kept: 0,
            planes: Vec::new(),
            eliminations: Vec::new(),
            ys: Vec::new(),
            divisors: Vec::new(),
            columns: Vec::new(),
            labels: Vec::new(),
            repeats: Repeats::default(),
            unreported: 0,
        }
    }

    pub(super) fn start_block(&mut self, block: usize) {
        if block != self.block {
            if self.covering.pivots > 1 {
                self.search_planes();
            }
            let Covering { pivots, witnesses, .. } = *self.covering;
            let ranks = [pivots, pivots + 1, pivots + witnesses];
            (self.block, self.ends) = (block, ranks.map(|rank| self.covering.limit(block, rank)));
            self.kept = self.ends[2].max(self.ends[0] + self.circle.field.lanes().min(16));
        }
    }

    /// Takes the plane whose last pivots start at `first`. The last of its eliminations is still to
    /// be applied to `rows`.
    pub(super) fn push(
        &mut self,
        eliminations: &[Elimination<F::Elem>],
        rows: &[Vec<F::Elem>; 2],
        linear: usize,
        first: usize,
    ) {
        let (at, kept) = (self.ys.len(), first..self.kept);
        self.add_plane(rows, linear, kept.clone());
        self.eliminations.extend_from_slice(eliminations);
        let (ys, divisors) = (&mut self.ys[at..], &mut self.divisors[at..]);
        let rows = if linear == 0 { [divisors, ys] } else { [ys, divisors] };
        eliminations[eliminations.len() - 1].apply(self.circle.field, &self.circle.xs[kept], rows);
        if self.planes.len() == SIEVE_LANES || self.ys.len() > MOST_WAITING {
            self.search_planes();
        }
    }

    /// Searches these tasks of a covering with at most one pivot, where there is only one plane.
    pub(super) fn without_eliminations(&mut self, linear: usize, tasks: Range<usize>) {
        let (Circle { field, xs, rows, .. }, covering) = (self.circle, self.covering);
        self.add_plane(rows, linear, 0..xs.len());
        self.divide();
        if covering.pivots == 0 {
            let (ys, n) = (&self.ys, covering.points);
            for index in self.repeats.find(*field, &ys[..n], n, covering.agreement) {
                self.checker.check(&[], 1, &[field.neg(ys[index])]);
            }
            return;
        }
        if let Some(pairs) = covering.pairs {
            let n = covering.points;
            for line in pairs.lines(*field, &xs[..n], &self.ys[..n]) {
                self.checker.check(&[], linear, &line);
                if self.findings.is_stopped() {
                    break;
                }
            }
            self.report(1);
            return;
        }
        let origins = covering.block_start(tasks.start)..covering.block_start(tasks.end);
        for first in origins.clone().step_by(SIEVE_LANES) {
            let lanes = SIEVE_LANES.min(origins.end - first);
            let suspects = covering.sieved.map_or(u32::MAX, |times| {
                let [candidates, window] = [2, 1 + times].map(|rank| covering.reach(rank) - 1);
                let (xs, ys) = (&xs[first..], &self.ys[first..]);
                let sieve = Sieve { origins: Origins::Along, xs, ys, window, candidates, times };
                field.sieve_first(sieve, lanes, &mut self.labels)
            });
            for origin in set_bits(suspects, lanes).map(|lane| first + lane) {
                self.start_block(covering.block_of(origin));
                self.try_lines(0, origin);
            }
            if !self.report(lanes) {
                return;
            }
        }
    }

    pub(super) fn finish(mut self) -> Vec<RationalFunction<F::Elem>> {
        if self.covering.pivots > 1 {
            self.search_planes();
        }
        // A thread's share of a long search may be too short for a report of its own.
        if self.covering.seconds > REPORT_SECONDS {
            self.findings.report(self.unreported);
        }
        self.checker.found
    }

    fn add_plane(&mut self, rows: &[Vec<F::Elem>; 2], linear: usize, kept: Range<usize>) {
        self.planes.push(Plane { linear, first: kept.start, at: self.ys.len(), checked: None });
        self.ys.extend_from_slice(&rows[1 - linear][kept.clone()]);
        self.divisors.extend_from_slice(&rows[linear][kept]);
    }

    /// A divisor of zero gives the ordinate zero: a point that is not there, which can raise a false
    /// alarm but hide nothing.
    fn divide(&mut self) {
        self.circle.field.div_pointwise(&mut self.ys, &self.divisors);
    }

    /// The planes are in the order of their first positions, so each origin lies in the first few.
    fn search_planes(&mut self) {
        let Some(&Plane { first, .. }) = self.planes.first() else { return };
        let [origins, candidates, _] = self.ends;
        self.divide();
        let Covering { sieved, pivots, .. } = *self.covering;
        let sieved = sieved.map(|times| (times, self.covering.limit(self.block, pivots + times)));
        if let Some((_, end)) = sieved {
            self.columns
                .resize(self.columns.len().max((end - first) * SIEVE_LANES), Default::default());
            for (lane, plane) in self.planes.iter().enumerate() {
                let rows = self.columns[(plane.first - first) * SIEVE_LANES..]
                    .as_chunks_mut::<SIEVE_LANES>()
                    .0;
                rows.iter_mut()
                    .zip(&self.ys[plane.at..][..end - plane.first])
                    .for_each(|(row, &y)| row[lane % SIEVE_LANES] = y);
            }
        }
        let mut lanes = 0;
        for origin in first..origins {
            while lanes < self.planes.len() && self.planes[lanes].first <= origin {
                lanes += 1;
            }
            let mut suspects = u32::MAX;
            if let Some((times, end)) = sieved {
                let (xs, ys) =
                    (&self.circle.xs[origin..], &self.columns[(origin - first) * SIEVE_LANES..]);
                let (window, candidates) = (end - origin - 1, candidates - origin - 1);
                let sieve = Sieve { origins: Origins::Across, xs, ys, window, candidates, times };
                suspects = self.circle.field.sieve_first(sieve, lanes, &mut self.labels);
            }
            set_bits(suspects, lanes).for_each(|lane| self.try_lines(lane, origin));
            if !self.report(lanes) {
                break;
            }
        }
        self.planes.clear();
        self.eliminations.clear();
        self.ys.clear();
        self.divisors.clear();
    }

    /// Counts these last pivots as done. False if the search is to stop.
    fn report(&mut self, leaves: usize) -> bool {
        self.unreported += leaves as u64;
        if self.unreported as f64 * self.covering.seconds > REPORT_SECONDS * self.covering.leaves {
            self.findings.report(std::mem::take(&mut self.unreported));
        }
        !self.findings.is_stopped()
    }

    /// Tries the lines of one plane through the point at `origin`.
    #[inline(never)]
    fn try_lines(&mut self, plane: usize, origin: usize) {
        let depth = self.covering.pivots - 1;
        let eliminations = &self.eliminations[plane * depth..][..depth];
        let (field, plane, [_, candidates, end]) =
            (self.circle.field, &mut self.planes[plane], self.ends);
        let (xs, ys) = (&self.circle.xs[origin..end], &self.ys[plane.at + origin - plane.first..]);
        let (x0, y0, xs, ys) = (xs[0], ys[0], &xs[1..], &ys[1..]);
        self.labels.resize(self.labels.len().max(xs.len()), field.zero());
        let labels = &mut self.labels[..xs.len()];
        field.slope_labels(labels, xs, ys, (x0, y0));
        for at in self.repeats.find(field, labels, candidates - origin - 1, self.covering.witnesses)
        {
            let slope = field
                .div(field.sub(ys[at], y0), field.sub(xs[at], x0))
                .expect("a window holds each abscissa once");
            let line = [field.sub(field.mul(slope, x0), y0), field.neg(slope)];
            if plane.checked.replace(line) != Some(line) {
                self.checker.check(eliminations, plane.linear, &line);
            }
        }
    }
}

/// The places of the ones among the lowest `count` bits.
#[inline]
fn set_bits(bits: u32, count: usize) -> impl Iterator<Item = usize> {
    let mut rest = u64::from(bits) & ((1 << count.min(SIEVE_LANES)) - 1);
    std::iter::from_fn(move || {
        let place = (rest != 0).then(|| rest.trailing_zeros() as usize);
        rest &= rest.wrapping_sub(1);
        place
    })
}
