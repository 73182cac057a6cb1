//! [`PointSet`]: evaluation at n fixed points, its transpose, and interpolation.
//!
//! Every algorithm computes the same product with the Vandermonde matrix (xⱼ^i); [`algorithm`]
//! takes the one whose estimated cost is least for these points and this length.

mod affine;
mod affine_abreast;
pub(crate) mod algorithm;
mod geometric;
mod grid;
mod table;
mod tree;

use std::fmt;

use listdec_gf::{Element, Field};
use once_cell::race::OnceBox;

use crate::limit::{assert_fits, check_len};
use crate::mul::middle_product;
use crate::slices::{cached, rank, resized, sorted, trimmed};
use crate::tuning::Tuning;
use crate::{Poly, PolyError};
use affine::Affine;
use algorithm::Algorithm;
use geometric::Geometric;
use grid::Grid;
use table::{Direction, Tables};
use tree::Tree;

/// Distinct points x₀, …, xₙ₋₁ at which polynomials are evaluated and interpolated.
///
/// Whatever an operation precomputes is built on first use and kept, so keep the set. Threads
/// share it without waiting on each other after that.
#[derive(Clone)]
pub struct PointSet<F: Field> {
    field: F,
    points: Vec<F::Elem>,
    tuning: Tuning,
    tables: Tables<F::Elem>,
    levels: Vec<tree::Level<F::Elem>>,
    geometric: Option<Geometric<F::Elem>>,
    grid: OnceBox<Option<Grid<F>>>,
    affine: OnceBox<Option<Affine<F::Elem>>>,
    vanishing: OnceBox<Poly<F::Elem>>,
    weights: OnceBox<Vec<F::Elem>>,
}

impl<F: Field> PointSet<F> {
    /// The set of `points`, in their order.
    ///
    /// # Errors
    ///
    /// [`PolyError::PointOutsideField`] or [`PolyError::RepeatedPoint`].
    pub fn new(field: &F, points: Vec<F::Elem>) -> Result<Self, PolyError> {
        Self::tuned(field, points, Tuning::of(field))
    }

    pub(crate) fn tuned(
        field: &F,
        points: Vec<F::Elem>,
        tuning: &Tuning,
    ) -> Result<Self, PolyError> {
        if let Some(position) = field.first_outside(&points) {
            let point = format!("{:?}", points[position]);
            return Err(PolyError::PointOutsideField { point, position });
        }
        if let Some((first, second)) = first_repeat(&points) {
            let point = format!("{:?}", points[first]);
            return Err(PolyError::RepeatedPoint { point, first, second });
        }
        Ok(Self {
            field: field.clone(),
            tuning: *tuning,
            tables: Tables::new(field, points.len(), tuning.table_bytes),
            levels: tree::levels(points.len(), tuning.tree_leaf),
            geometric: Geometric::detect(field, &points),
            grid: OnceBox::new(),
            affine: OnceBox::new(),
            vanishing: OnceBox::new(),
            weights: OnceBox::new(),
            points,
        })
    }

    /// The field.
    pub fn field(&self) -> &F {
        &self.field
    }

    /// The points, in the order given.
    pub fn points(&self) -> &[F::Elem] {
        &self.points
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.points.is_empty()
    }

    /// The value at each point of the polynomial with these coefficients, of any number.
    pub fn evaluate(&self, coeffs: &[F::Elem]) -> Vec<F::Elem> {
        let coeffs = trimmed(coeffs);
        self.evaluate_by(self.cheapest_algorithm(coeffs.len(), Direction::Evaluate), coeffs)
    }

    /// The positions, in increasing order, of the points at which that value is zero.
    pub fn roots(&self, coeffs: &[F::Elem]) -> Vec<usize> {
        let coeffs = trimmed(coeffs);
        self.roots_by_affine_multiple(coeffs).unwrap_or_else(|| {
            self.roots_by(self.cheapest_algorithm(coeffs.len(), Direction::Evaluate), coeffs)
        })
    }

    /// [`PointSet::roots`] of `count` polynomials of one degree, each with its number. Their
    /// `coefficient`s are elements. This is no part of the promised interface.
    #[doc(hidden)]
    pub fn roots_of_each(
        &self,
        count: usize,
        degree: usize,
        coefficient: &dyn Fn(usize, usize) -> F::Elem,
        found: &mut dyn FnMut(usize, &[usize]),
    ) {
        if let Some((affine, grid)) = self.affine_for(degree).filter(|_| count > 0) {
            let mut found = |at, roots: &[F::Elem]| found(at, &grid.positions(&self.field, roots));
            return affine.roots_of_each(&self.field, (count, degree), coefficient, &mut found);
        }
        for at in 0..count {
            found(at, &self.roots(&Vec::from_iter((0..=degree).map(|k| coefficient(at, k)))));
        }
    }

    /// `Σⱼ weights[j] · xⱼ^i` for each `i < count`, with `0^0 = 1`: the syndromes of a word.
    ///
    /// Missing weights count as zero, and those past the last point are ignored.
    ///
    /// # Panics
    ///
    /// If the result does not fit in memory; see [`PointSet::try_power_sums`].
    pub fn power_sums(&self, weights: &[F::Elem], count: usize) -> Vec<F::Elem> {
        assert_fits::<F::Elem>(count);
        let algorithm = self.cheapest_algorithm(count, Direction::PowerSums);
        if weights.len() == self.len() {
            self.power_sums_by(algorithm, weights, count)
        } else {
            self.power_sums_by(algorithm, &resized(weights, self.len()), count)
        }
    }

    /// [`PointSet::power_sums`] for a `count` from outside.
    ///
    /// # Errors
    ///
    /// [`PolyError::DegreeOutOfRange`] if it passes [`MAX_LEN`](crate::MAX_LEN).
    pub fn try_power_sums(
        &self,
        weights: &[F::Elem],
        count: usize,
    ) -> Result<Vec<F::Elem>, PolyError> {
        check_len(count).map(|()| self.power_sums(weights, count))
    }

    /// The polynomial of degree below n that takes `values[j]` at xⱼ.
    ///
    /// # Errors
    ///
    /// [`PolyError::WrongLength`] unless there is one value for each point.
    pub fn interpolate(&self, values: &[F::Elem]) -> Result<Poly<F::Elem>, PolyError> {
        if values.len() != self.len() {
            return Err(PolyError::WrongLength { expected: self.len(), found: values.len() });
        }
        Ok(self.interpolate_by(self.cheapest_algorithm(self.len(), Direction::PowerSums), values))
    }

    fn tree(&self) -> Tree<'_, F> {
        let Self { field, points, tuning, levels, .. } = self;
        Tree { field, points, tuning, leaf: tuning.tree_leaf, levels }
    }

    pub(crate) fn interpolate_by(&self, algorithm: Algorithm, values: &[F::Elem]) -> Poly<F::Elem> {
        let mut weights = values.to_vec();
        self.field.mul_pointwise(&mut weights, self.barycentric_weights());
        Poly::new(if algorithm == Algorithm::Tree {
            self.tree().numerator(&weights)
        } else {
            let sums = self.power_sums_by(algorithm, &weights, self.len());
            numerator_from_sums(&self.field, sums, &self.vanishing().coeffs()[..self.len()])
        })
    }

    /// `Πⱼ (x − xⱼ)`.
    pub fn vanishing(&self) -> &Poly<F::Elem> {
        self.vanishing.get_or_init(|| {
            Box::new(match &self.geometric {
                Some(geometric) => geometric.vanishing(&self.field),
                None => self.tree().vanishing(),
            })
        })
    }

    /// `1 / Π (xⱼ − xₕ)` over `h ≠ j`, for each j.
    pub fn barycentric_weights(&self) -> &[F::Elem] {
        cached(&self.weights, &|| {
            let mut products = match &self.geometric {
                Some(geometric) => geometric.difference_products(&self.field),
                None => self.evaluate(self.vanishing().derivative(&self.field).coeffs()),
            };
            self.field.inv_pointwise(&mut products);
            products
        })
    }
}

impl<F: Field> fmt::Debug for PointSet<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut set = f.debug_struct("PointSet");
        set.field("field", &self.field).field("points", &self.points).finish_non_exhaustive()
    }
}

/// The two positions of the first value to come a second time.
fn first_repeat<E: Element>(points: &[E]) -> Option<(usize, usize)> {
    let sorted = sorted(points);
    (1..sorted.len()).find(|&i| sorted[i - 1] == sorted[i])?;
    let mut first_seen = vec![usize::MAX; points.len()];
    for (second, &point) in points.iter().enumerate() {
        let first = std::mem::replace(&mut first_seen[rank(&sorted, point)], second);
        if first < second {
            return Some((first, second));
        }
    }
    unreachable!("two sorted neighbours are equal")
}

/// P with P/M = Σ wⱼ/(x − xⱼ), from the first n power sums of w and the `tail` of M = xⁿ + tail.
fn numerator_from_sums<F: Field>(
    field: &F,
    mut sums: Vec<F::Elem>,
    tail: &[F::Elem],
) -> Vec<F::Elem> {
    sums.reverse();
    // The constant term never counts, and for a subgroup there is no other.
    if let Some(terms) = tail.get(1..).map(trimmed).filter(|terms| !terms.is_empty()) {
        let last = tail.len() - 1;
        let lower = middle_product(field, &sums, terms, last..last + terms.len());
        field.add_pointwise(&mut sums, &lower);
    }
    sums
}
