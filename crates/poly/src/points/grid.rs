//! Points that fill a fair share of a grid on which there is an FFT: the first N = 2^k elements
//! of a binary field, or a coset of the subgroup of order N. One transform serves them all.

use listdec_gf::{Element, Field};
use once_cell::race::OnceBox;

use crate::mul::{Subgroup, Subspace};
use crate::slices::{powers, rank, sorted, zeros};
use crate::tuning::Tuning;

/// A grid has about this many places for each point at most, which bounds its memory.
const MOST_PLACES_PER_POINT: usize = 64;

const NO_POINT: u32 = u32::MAX;

#[derive(Clone)]
pub(super) struct Grid<F: Field> {
    transform: Transform<F>,
    len: usize,
    /// Where each point lies in the grid.
    places: Vec<usize>,
    /// The point at each place, or [`NO_POINT`].
    points: OnceBox<Vec<u32>>,
}

#[derive(Clone)]
enum Transform<F: Field> {
    Subspace(Subspace<F>),
    Coset(Subgroup<F>, F::Elem),
}

impl<F: Field> Grid<F> {
    pub(super) fn detect(field: &F, points: &[F::Elem]) -> Option<Self> {
        let most = points.len().checked_mul(MOST_PLACES_PER_POINT).filter(|&most| most > 0)?;
        u32::try_from(most).ok()?;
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
        let subspace = Subspace::new(field, len.ilog2())?;
        places.iter_mut().for_each(|place| *place = subspace.place(*place));
        Some(Self { transform: Transform::Subspace(subspace), len, places, points: OnceBox::new() })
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
        let transform = Transform::Coset(subgroup, offset);
        Some(Self { transform, len: elements.len(), places, points: OnceBox::new() })
    }

    pub(super) fn cost(&self, len: usize, tuning: &Tuning) -> f64 {
        match self.transform {
            Transform::Subspace(_) => tuning.additive_cost(self.len, len),
            Transform::Coset(..) => tuning.transform_cost(self.len, len),
        }
    }

    /// The values at all places.
    fn values(&self, field: &F, coeffs: &[F::Elem]) -> Vec<F::Elem> {
        match &self.transform {
            Transform::Subspace(subspace) => subspace.evaluate(coeffs),
            Transform::Coset(..) if F::ALWAYS_BINARY => unreachable!("a binary field has no coset"),
            Transform::Coset(subgroup, offset) => {
                subgroup.evaluate(&twisted(field, coeffs.to_vec(), *offset))
            }
        }
    }

    pub(super) fn evaluate(&self, field: &F, coeffs: &[F::Elem]) -> Vec<F::Elem> {
        let (values, mut chosen) = (self.values(field, coeffs), zeros(self.places.len()));
        for (to, &place) in chosen.iter_mut().zip(&self.places) {
            *to = values[place];
        }
        chosen
    }

    /// The positions of the points at which a polynomial is zero.
    pub(super) fn roots(&self, field: &F, coeffs: &[F::Elem]) -> Vec<usize> {
        points_at(field.zeros(&self.values(field, coeffs)), &self.places, self.len, &self.points)
    }

    /// The positions of those `elements` of a binary field that are points.
    pub(super) fn positions(&self, field: &F, elements: &[F::Elem]) -> Vec<usize> {
        let Transform::Subspace(subspace) = &self.transform else { unreachable!("it is binary") };
        let mut places = Vec::with_capacity(elements.len());
        for &x in elements {
            if let Some(index) = field.index(x).filter(|&index| index < self.len as u64) {
                places.push(subspace.place(index as usize));
            }
        }
        points_at(places, &self.places, self.len, &self.points)
    }

    pub(super) fn power_sums(&self, field: &F, weights: &[F::Elem], count: usize) -> Vec<F::Elem> {
        let mut spread = zeros(self.len);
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

/// The positions, in increasing order, of the points at `some` of the `len` places.
fn points_at(
    mut some: Vec<usize>,
    places: &[usize],
    len: usize,
    points: &OnceBox<Vec<u32>>,
) -> Vec<usize> {
    let points = points.get_or_init(|| {
        let mut points = vec![NO_POINT; len];
        places.iter().zip(0..).for_each(|(&place, position)| points[place] = position);
        Box::new(points)
    });
    some.iter_mut().for_each(|place| *place = points[*place] as usize);
    some.sort_unstable();
    some.truncate(some.partition_point(|&position| position < places.len()));
    some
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
