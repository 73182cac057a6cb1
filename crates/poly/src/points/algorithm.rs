//! The choice among the ways to evaluate, and the giant steps that let each take any length.
//!
//! An algorithm handles blocks of up to B coefficients. A longer polynomial is one in x^B whose
//! coefficients are blocks, and Horner's rule on their values finishes it.

use listdec_gf::Field;

use super::PointSet;
use super::affine::{Affine, MOST_DEGREE};
use super::grid::Grid;
pub(crate) use super::table::Direction;
use crate::horner;
use crate::slices::piece;
use crate::tuning::{ALWAYS_TABLE_NS, KERNEL_CALL_NS};

/// A way to multiply by the Vandermonde matrix or its transpose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Algorithm {
    /// Horner's rule at all points at once: n·len operations, nothing stored.
    Horner,
    /// A stored table of powers: n·len operations in the fastest kernel.
    Table,
    /// The chirp transform, for a geometric progression: one product.
    Chirp,
    /// One FFT on a subspace or subgroup that holds the points.
    Grid,
    /// A subproduct tree: log n products.
    Tree,
}

impl Algorithm {
    pub(crate) const ALL: [Self; 5] =
        [Self::Horner, Self::Table, Self::Chirp, Self::Grid, Self::Tree];
}

impl<F: Field> PointSet<F> {
    pub(crate) fn cheapest_algorithm(&self, len: usize, direction: Direction) -> Algorithm {
        if len == 0 || self.is_empty() {
            return Algorithm::Horner;
        }
        if self.cost(Algorithm::Table, len, direction).is_some_and(|ns| ns < ALWAYS_TABLE_NS) {
            return Algorithm::Table;
        }
        let mut best = (Algorithm::Horner, f64::INFINITY);
        for &algorithm in &Algorithm::ALL {
            match self.cost(algorithm, len, direction) {
                Some(ns) if ns < best.1 => best = (algorithm, ns),
                _ => {}
            }
        }
        best.0
    }

    /// Nanoseconds for `len` coefficients once all is precomputed; `None` if it does not apply.
    #[inline]
    pub(crate) fn cost(
        &self,
        algorithm: Algorithm,
        len: usize,
        direction: Direction,
    ) -> Option<f64> {
        let (tuning, n) = (&self.tuning, self.len());
        let pass = KERNEL_CALL_NS + tuning.pointwise_ns * n as f64;
        let block = self.block(algorithm, len);
        let per_block = match algorithm {
            Algorithm::Horner => pass * block as f64,
            Algorithm::Table => tuning.row_ns * self.tables.entries(block, direction)? as f64,
            Algorithm::Chirp => self
                .geometric
                .as_ref()
                .map(|geometric| 2.0 * pass + geometric.cost(&self.field, block))?,
            Algorithm::Grid => self.grid()?.cost(block, tuning),
            Algorithm::Tree => self.tree().cost(block),
        };
        Some(if block < len { (per_block + pass) * len.div_ceil(block) as f64 } else { per_block })
    }

    /// How many of `len` coefficients the algorithm takes at once.
    #[inline]
    fn block(&self, algorithm: Algorithm, len: usize) -> usize {
        match algorithm {
            Algorithm::Horner | Algorithm::Grid => len,
            Algorithm::Table => len.min(self.tables.most_powers()),
            Algorithm::Chirp | Algorithm::Tree => len.min(self.len()),
        }
    }

    fn grid(&self) -> Option<&Grid<F>> {
        self.grid.get_or_init(|| Box::new(Grid::detect(&self.field, &self.points))).as_ref()
    }

    pub(crate) fn evaluate_by(&self, algorithm: Algorithm, coeffs: &[F::Elem]) -> Vec<F::Elem> {
        let (field, points) = (&self.field, &self.points[..]);
        let evaluate = |coeffs: &[F::Elem]| match (algorithm, &self.geometric) {
            (Algorithm::Table, _) => self.tables.evaluate(field, points, coeffs),
            (Algorithm::Tree, _) => self.tree().evaluate(coeffs),
            (Algorithm::Chirp, Some(geometric)) => geometric.evaluate(field, coeffs),
            (Algorithm::Grid, _) if let Some(grid) = self.grid() => grid.evaluate(field, coeffs),
            _ => horner::evaluate(field, points, coeffs),
        };
        let block = self.block(algorithm, coeffs.len());
        if block == coeffs.len() {
            return evaluate(coeffs);
        }
        let step = self.raised_points(block);
        let last = (coeffs.len() - 1) / block;
        let mut values = evaluate(piece(coeffs, block, last));
        for i in (0..last).rev() {
            let high = std::mem::replace(&mut values, evaluate(piece(coeffs, block, i)));
            field.mul_add_pointwise(&mut values, &high, &step);
        }
        values
    }

    pub(crate) fn roots_by(&self, algorithm: Algorithm, coeffs: &[F::Elem]) -> Vec<usize> {
        match algorithm {
            Algorithm::Grid if let Some(grid) = self.grid() => grid.roots(&self.field, coeffs),
            _ => self.field.zeros(&self.evaluate_by(algorithm, coeffs)),
        }
    }

    /// `None` if that method does not apply, or a table is cheaper.
    pub(super) fn roots_by_affine_multiple(&self, coeffs: &[F::Elem]) -> Option<Vec<usize>> {
        let (field, (affine, grid)) = (&self.field, self.affine_for(coeffs.len().checked_sub(1)?)?);
        field
            .first_outside(coeffs)
            .is_none()
            .then(|| grid.positions(field, &affine.roots(field, coeffs)))
    }

    /// What that takes, if it is the cheapest way for this degree.
    pub(super) fn affine_for(&self, degree: usize) -> Option<(&Affine<F::Elem>, &Grid<F>)> {
        let by_rows = self.tuning.row_ns * (self.len() * (degree + 1)) as f64;
        if !(1..=MOST_DEGREE).contains(&degree) || by_rows < self.tuning.affine_cost(degree) {
            return None;
        }
        let affine = self.affine.get_or_init(|| Box::new(Affine::new(&self.field))).as_ref()?;
        Some((affine, self.grid()?))
    }

    /// There is one weight for each point.
    pub(crate) fn power_sums_by(
        &self,
        algorithm: Algorithm,
        weights: &[F::Elem],
        count: usize,
    ) -> Vec<F::Elem> {
        let (field, points) = (&self.field, &self.points[..]);
        let power_sums = |weights: &[F::Elem], count| match (algorithm, &self.geometric) {
            (Algorithm::Table, _) => self.tables.power_sums(field, points, weights, count),
            (Algorithm::Tree, _) => self.tree().power_sums(weights, count),
            (Algorithm::Chirp, Some(geometric)) => geometric.power_sums(field, weights, count),
            (Algorithm::Grid, _) if let Some(grid) = self.grid() => {
                grid.power_sums(field, weights, count)
            }
            _ => horner::power_sums(field, points, weights, count),
        };
        let block = self.block(algorithm, count);
        if block == count {
            return power_sums(weights, count);
        }
        let step = self.raised_points(block);
        let (mut sums, mut weights) = (Vec::with_capacity(count), weights.to_vec());
        while sums.len() < count {
            sums.extend_from_slice(&power_sums(&weights, block.min(count - sums.len())));
            field.mul_pointwise(&mut weights, &step);
        }
        sums
    }

    /// xⱼ^exponent, for a positive exponent.
    fn raised_points(&self, exponent: usize) -> Vec<F::Elem> {
        let (mut powers, mut copy) = (self.points.clone(), self.points.clone());
        for bit in (0..exponent.ilog2()).rev() {
            copy.copy_from_slice(&powers);
            self.field.mul_pointwise(&mut powers, &copy);
            if exponent >> bit & 1 == 1 {
                self.field.mul_pointwise(&mut powers, &self.points);
            }
        }
        powers
    }
}
