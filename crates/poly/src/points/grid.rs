//! Points that fill a fair share of a grid on which there is an FFT: the first N = 2^k elements
//! of a binary field, or a coset of the subgroup of order N. One transform serves them all.

use listdec_gf::{Element, Field};

use crate::mul::{Subgroup, Subspace};
use crate::slices::{powers, rank, sorted};
use crate::tuning::Tuning;

/// A grid has about this many places for each point at most, which bounds its memory.
const MOST_PLACES_PER_POINT: usize = 64;

#[derive(Clone)]
pub(super) struct Grid<F: Field> {
    transform: Transform<F>,
    len: usize,
    /// Where each point lies in the grid.
    places: Vec<usize>,
}

#[derive(Clone)]
enum Transform<F: Field> {
    Subspace(Subspace<F>),
    Coset(Subgroup<F>, F::Elem),
}

impl<F: Field> Grid<F> {
    pub(super) fn detect(field: &F, points: &[F::Elem]) -> Option<Self> {
        let most = points.len().checked_mul(MOST_PLACES_PER_POINT).filter(|&most| most > 0)?;
        if F::ALWAYS_BINARY || field.is_binary() {
            Self::subspace(field, points, most)
        } else {
            Self::coset(field, points, most)
        }
    }

    fn subspace(field: &F, points: &[F::Elem], most: usize) -> Option<Self> {
        let (mut places, mut len) = (vec![0; points.len()], 1);
        for (i, &x) in points.iter().enumerate() {
            places[i] = field.index(x).filter(|&index| index < most as u64)? as usize;
            len = len.max(places[i] + 1);
        }
        let len = len.next_power_of_two();
        let transform = Transform::Subspace(Subspace::new(field, len.ilog2())?);
        Some(Self { transform, len, places })
    }

    fn coset(field: &F, points: &[F::Elem], most: usize) -> Option<Self> {
        let offset = *points.first()?;
        let mut ratios = points.to_vec();
        field.scale(&mut ratios, field.inv(offset)?);
        // Nearly every other set of points fails here, before any long work.
        if field.pow(*ratios.last()?, 1 << most.ilog2()) != field.one() {
            return None;
        }
        let (mut raised, mut log_len) = (ratios.clone(), 0);
        while raised.iter().any(|&x| x != field.one()) {
            log_len = Some(log_len + 1).filter(|&log| log <= most.ilog2())?;
            let copy = raised.clone();
            field.mul_pointwise(&mut raised, &copy);
        }
        let subgroup = Subgroup::new(field, log_len)?;
        let elements = subgroup.evaluate(&[field.zero(), field.one()]);
        let places = positions_in(&elements, &ratios);
        Some(Self { transform: Transform::Coset(subgroup, offset), len: elements.len(), places })
    }

    pub(super) fn cost(&self, len: usize, tuning: &Tuning) -> f64 {
        let coefficients = match self.transform {
            Transform::Subspace(_) => len,
            Transform::Coset(..) => self.len,
        };
        tuning.transform_cost(self.len.max(len), coefficients)
    }

    pub(super) fn evaluate(&self, field: &F, coeffs: &[F::Elem]) -> Vec<F::Elem> {
        let values = match &self.transform {
            Transform::Subspace(subspace) => subspace.evaluate(coeffs),
            Transform::Coset(..) if F::ALWAYS_BINARY => unreachable!("a binary field has no coset"),
            Transform::Coset(subgroup, offset) => {
                subgroup.evaluate(&twisted(field, coeffs.to_vec(), *offset))
            }
        };
        let mut chosen = vec![field.zero(); self.places.len()];
        for (to, &place) in chosen.iter_mut().zip(&self.places) {
            *to = values[place];
        }
        chosen
    }

    pub(super) fn power_sums(&self, field: &F, weights: &[F::Elem], count: usize) -> Vec<F::Elem> {
        let mut spread = vec![field.zero(); self.len];
        for (i, &weight) in weights.iter().enumerate() {
            spread[self.places[i]] = weight;
        }
        match &self.transform {
            Transform::Subspace(subspace) => subspace.power_sums(&spread, count),
            Transform::Coset(..) if F::ALWAYS_BINARY => unreachable!("a binary field has no coset"),
            Transform::Coset(subgroup, offset) => {
                twisted(field, subgroup.power_sums(&spread, count), *offset)
            }
        }
    }
}

/// `values[i] · offset^i`.
fn twisted<F: Field>(field: &F, mut values: Vec<F::Elem>, offset: F::Elem) -> Vec<F::Elem> {
    if offset != field.one() {
        let factors = powers(field, offset, values.len());
        field.mul_pointwise(&mut values, &factors);
    }
    values
}

/// The position in `all`, whose values differ, of each of `some`, which are among them.
fn positions_in<E: Element>(all: &[E], some: &[E]) -> Vec<usize> {
    let (sorted, mut by_rank, mut positions) =
        (sorted(all), vec![0; all.len()], vec![0; some.len()]);
    for (position, &value) in all.iter().enumerate() {
        by_rank[rank(&sorted, value)] = position;
    }
    for (i, &value) in some.iter().enumerate() {
        positions[i] = by_rank[rank(&sorted, value)];
    }
    positions
}
