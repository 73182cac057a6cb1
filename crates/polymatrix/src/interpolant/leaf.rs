//! From series back to a table, for Kötter's algorithm at a leaf.
//!
//! The table holds the Taylor coefficients of the numerators. Finding them is quadratic, like the
//! elimination that follows, and needs none of the set-up that a `PointSet` spreads over many uses.

use listdec_gf::{Element, Field};
use listdec_poly::Poly;

use super::Conditions;
use super::series::{Series, next_binomials};
use super::tree::Single;
use crate::aligned::{AlignedRows, granule};
use crate::lists::{largest, list};
use crate::tuning::STORED_POWERS;

/// The table of these conditions, from the columns' series.
pub(super) fn tabulate<F: Field>(
    f: &F,
    points: &[F::Elem],
    singles: &[Single],
    moduli: &[Poly<F::Elem>],
    series: &[Series<F::Elem>],
    rows: usize,
) -> Conditions<F::Elem> {
    let Cells { distinct, block_points, sizes, by_order } = Cells::of(singles, moduli.len());
    let numerators = list(moduli.len(), &|c| series[c].numerators(f, &moduli[c]));
    let mut evaluator = Evaluator::new(f, list(distinct.len(), &|i| points[distinct[i]]));
    let mut binomials = vec![f.one(); largest(series.len(), &|c| series[c].precision())];
    let mut table = vec![f.zero(); rows * singles.len()];
    for (at, cells) in by_order.iter().enumerate() {
        let (order, column) = (at / moduli.len(), at % moduli.len());
        if order > 0 && column == 0 {
            next_binomials(f, &mut binomials);
        }
        for row in 0..if cells.is_empty() { 0 } else { rows } {
            let mut derivative = numerators[column].0[row][order..].to_vec();
            if order > 0 {
                f.mul_pointwise(&mut derivative, &binomials);
            }
            let values = evaluator.evaluate(f, &derivative);
            for &(point, place) in cells {
                table[row * singles.len() + place] = values[point];
            }
        }
    }
    Conditions { rows, points: list(sizes.len(), &|i| points[block_points[i]]), sizes, table }
}

/// Which value goes where in a row of the table.
#[derive(Default)]
struct Cells {
    /// Each point once.
    distinct: Vec<usize>,
    block_points: Vec<usize>,
    sizes: Vec<usize>,
    /// For each order of derivative, then each column: pairs of a distinct point and a place.
    by_order: Vec<Vec<(usize, usize)>>,
}

impl Cells {
    fn of(singles: &[Single], columns: usize) -> Self {
        let (mut cells, mut start) = (Self::default(), 0);
        for block in singles.chunk_by(PartialEq::eq) {
            let Single { point, column } = block[0];
            if cells.distinct.last() != Some(&point) {
                cells.distinct.push(point);
            }
            cells.by_order.resize(cells.by_order.len().max(block.len() * columns), Vec::new());
            for order in 0..block.len() {
                cells.by_order[order * columns + column]
                    .push((cells.distinct.len() - 1, start + order));
            }
            cells.block_points.push(point);
            cells.sizes.push(block.len());
            start += block.len();
        }
        cells
    }
}

/// Horner's rule in x^[`STORED_POWERS`], at many points at once.
struct Evaluator<E> {
    /// Row k holds the points to the power k, up to the giant step.
    powers: AlignedRows<E>,
    values: Vec<E>,
}

impl<E: Element> Evaluator<E> {
    fn new<F: Field<Elem = E>>(f: &F, points: Vec<E>) -> Self {
        let mut powers = AlignedRows::new(STORED_POWERS + 1, points.len());
        let mut values = points;
        values.resize(values.len().next_multiple_of(granule::<E>()), f.zero());
        let stride = powers.stride();
        powers.row_mut(0).fill(f.one());
        for k in 0..STORED_POWERS {
            powers.copy_within(k * stride..(k + 1) * stride, (k + 1) * stride);
            f.mul_pointwise(powers.row_mut(k + 1), &values);
        }
        Self { powers, values }
    }

    fn evaluate<F: Field<Elem = E>>(&mut self, f: &F, coefficients: &[E]) -> &[E] {
        self.values.fill(f.zero());
        for index in (0..coefficients.len().div_ceil(STORED_POWERS)).rev() {
            let rest = &coefficients[index * STORED_POWERS..];
            if rest.len() > STORED_POWERS {
                f.mul_pointwise(&mut self.values, self.powers.row(STORED_POWERS));
            }
            let chunk = &rest[..rest.len().min(STORED_POWERS)];
            f.combine_rows(&mut self.values, chunk, &self.powers, self.powers.stride());
        }
        &self.values
    }
}
