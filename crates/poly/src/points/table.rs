//! The Vandermonde matrix itself, stored so that a product with it is one kernel call.
//!
//! There is a table for each power-of-two number of powers, so that each is written once and then
//! only read, and together they take at most twice the largest.

use listdec_gf::{Element, Field};
use once_cell::race::OnceBox;

use crate::slices::{Padding, cached, resized, zeros};

/// Whether the Vandermonde matrix or its transpose is applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Evaluate,
    PowerSums,
}

const FEWEST_POWERS: usize = 8;
const SIZES: usize = 8;

#[derive(Clone)]
pub(super) struct Tables<E> {
    padding: Padding,
    /// The number of points, padded to whole vectors.
    width: usize,
    /// Zero if not even the smallest table fits.
    most_powers: usize,
    /// A row for each power.
    by_power: [OnceBox<Vec<E>>; SIZES],
    /// A row for each point.
    by_point: [OnceBox<Vec<E>>; SIZES],
}

/// The most powers in a table of at most `bytes`, or zero if not even the smallest fits.
fn most_powers(padding: Padding, row_bytes: usize, bytes: usize) -> usize {
    let sizes = (0..SIZES).map(|size| FEWEST_POWERS << size);
    sizes.filter(|&powers| padding.pad(powers) * row_bytes <= bytes).fold(0, usize::max)
}

impl<E: Element> Tables<E> {
    pub(super) fn new<F: Field<Elem = E>>(field: &F, points: usize, bytes: usize) -> Self {
        let padding = Padding::of(field);
        let width = padding.pad(points);
        let most_powers = most_powers(padding, width * size_of::<E>(), bytes);
        Self {
            padding,
            width,
            most_powers,
            by_power: [const { OnceBox::new() }; SIZES],
            by_point: [const { OnceBox::new() }; SIZES],
        }
    }

    pub(super) fn most_powers(&self) -> usize {
        self.most_powers
    }

    /// How many entries a product with `powers` powers reads, if there are tables at all.
    pub(super) fn entries(&self, powers: usize, direction: Direction) -> Option<usize> {
        let powers =
            if direction == Direction::PowerSums { self.padding.pad(powers) } else { powers };
        (self.most_powers > 0).then_some(powers * self.width)
    }

    /// The index and the number of powers of the smallest table with at least `powers`.
    fn size_for(powers: usize) -> (usize, usize) {
        let powers = powers.next_power_of_two().max(FEWEST_POWERS);
        ((powers / FEWEST_POWERS).ilog2() as usize, powers)
    }

    pub(super) fn evaluate<F: Field<Elem = E>>(
        &self,
        field: &F,
        points: &[E],
        coeffs: &[E],
    ) -> Vec<E> {
        let (size, powers) = Self::size_for(coeffs.len());
        let table = cached(&self.by_power[size], &|| self.rows_of_powers(field, points, powers));
        let mut values = zeros(self.width);
        field.combine_rows(&mut values, coeffs, table, self.width);
        values.truncate(points.len());
        values
    }

    pub(super) fn power_sums<F: Field<Elem = E>>(
        &self,
        field: &F,
        points: &[E],
        weights: &[E],
        count: usize,
    ) -> Vec<E> {
        let (size, stride) = Self::size_for(self.padding.pad(count));
        let table = cached(&self.by_point[size], &|| {
            let rows = self.rows_of_powers(field, points, stride);
            let mut table = zeros(points.len() * stride);
            for point in 0..points.len() {
                for (power, to) in table[point * stride..][..stride].iter_mut().enumerate() {
                    *to = rows[power * self.width + point];
                }
            }
            table
        });
        let mut sums = zeros(self.padding.pad(count));
        field.combine_rows(&mut sums, weights, table, stride);
        sums.truncate(count);
        sums
    }

    fn rows_of_powers<F: Field<Elem = E>>(&self, field: &F, points: &[E], powers: usize) -> Vec<E> {
        let xs = resized(points, self.width);
        let mut rows = Vec::with_capacity(powers * self.width);
        rows.resize(self.width, field.one());
        for power in 1..powers {
            rows.extend_from_within((power - 1) * self.width..);
            field.mul_pointwise(&mut rows[power * self.width..], &xs);
        }
        rows
    }
}
