//! Interpolants by divide and conquer on the table itself.
//!
//! Given a basis P₁ for the first blocks, the table of the others is multiplied by the Taylor
//! expansions of P₁ at their points. That spares most pointwise products and evaluates once for all
//! blocks at a point, so it wins just before the quasi-linear [`super::by_series`] takes over.

use listdec_gf::{Element, Field};
use listdec_poly::PointSet;

use super::blocks::{Block, assign_columns, points_of};
use super::{Conditions, koetter};
use crate::PolyMatrix;
use crate::elimination::{Degrees, Wanted};
use crate::error::Result;
use crate::lists::{largest, list};
use crate::monitor::Progress;
use crate::tuning::{VALUE_MULTIPLICITY, split};

/// Imposes the conditions in about as many parts as `leaves`.
pub(super) fn solve<F: Field>(
    f: &F,
    mut conditions: Conditions<F::Elem>,
    degrees: &mut Degrees,
    wanted: Wanted,
    leaves: usize,
    progress: &mut Progress<'_>,
) -> Result<PolyMatrix<F::Elem>> {
    let blocks = assign_columns(&conditions);
    let crowded = largest(blocks.len(), &|i| blocks[i].column) >= VALUE_MULTIPLICITY;
    let leaves = if crowded { 1 } else { leaves };
    descend(f, &mut conditions, &blocks, leaves, degrees, wanted, progress)
}

/// Imposes `blocks`, and overwrites their share of the table.
fn descend<F: Field>(
    f: &F,
    conditions: &mut Conditions<F::Elem>,
    blocks: &[Block],
    leaves: usize,
    degrees: &mut Degrees,
    wanted: Wanted,
    progress: &mut Progress<'_>,
) -> Result<PolyMatrix<F::Elem>> {
    let leaves = leaves.min(blocks.len());
    if leaves <= 1 {
        return koetter::solve(f, &select(conditions, blocks), degrees, wanted, progress);
    }
    let early = split(leaves, 1);
    let middle = early as f64 / leaves as f64;
    let cut = ((blocks.len() as f64 * middle) as usize).clamp(1, blocks.len() - 1);
    let (first, second) = blocks.split_at(cut);
    let basis = progress.stage(0.0, middle, |progress| {
        descend(f, conditions, first, early, degrees, Wanted::Basis, progress)
    })?;
    let rest = progress.stage(middle, 1.0, |progress| {
        multiply(f, &basis, conditions, second, progress)?;
        descend(f, conditions, second, leaves - early, degrees, wanted, progress)
    })?;
    Ok(rest.times(f, &basis))
}

fn select<E: Element>(conditions: &Conditions<E>, blocks: &[Block]) -> Conditions<E> {
    let mut table = Vec::new();
    for j in 0..conditions.rows {
        let row = conditions.row(j);
        for block in blocks {
            table.extend_from_slice(&row[block.start..][..block.size]);
        }
    }
    let (points, sizes) =
        (points_of(blocks, &conditions.points), list(blocks.len(), &|i| blocks[i].size));
    Conditions { rows: conditions.rows, points, sizes, table }
}

/// Replaces the series T of these blocks by `basis · T`.
fn multiply<F: Field>(
    f: &F,
    basis: &PolyMatrix<F::Elem>,
    conditions: &mut Conditions<F::Elem>,
    blocks: &[Block],
    progress: &mut Progress<'_>,
) -> Result<()> {
    let Spread { points, largest, sizes, places } = Spread::of(blocks);
    let points = PointSet::new(f, list(points.len(), &|i| conditions.points[points[i]]));
    let points = points.expect("a point's blocks are together");
    let (n, rows, count) = (points.len(), conditions.rows, conditions.count());
    let old = list(rows, &|j| {
        let (row, mut spread) = (conditions.row(j), vec![f.zero(); sizes.len() * largest * n]);
        for &(at, place) in &places {
            spread[place] = row[at];
        }
        spread
    });
    for i in 0..rows {
        let mut new = vec![f.zero(); sizes.len() * largest * n];
        for (j, entry) in basis.row_at(i).iter().enumerate() {
            for order in 0..largest.min(entry.coeffs().len()) {
                let values = points.evaluate(entry.hasse_derivative(f, order).coeffs());
                for (column, &size) in sizes.iter().enumerate() {
                    for t in order..size {
                        let at = (column * largest + t) * n;
                        f.mul_add_pointwise(&mut new[at..], &values, &old[j][at - order * n..]);
                    }
                }
                progress.count(n * 256, || 0.0)?;
            }
        }
        for &(at, place) in &places {
            conditions.table[i * count + at] = new[place];
        }
    }
    Ok(())
}

/// A row of the table spread out by column, then order, then point, so that products are pointwise.
struct Spread {
    points: Vec<usize>,
    /// The size of the largest block, and of the largest in each column.
    largest: usize,
    sizes: Vec<usize>,
    /// Where each coefficient stands in the table, and where here.
    places: Vec<(usize, usize)>,
}

impl Spread {
    fn of(blocks: &[Block]) -> Self {
        let by_point = || blocks.chunk_by(|a, b| a.point == b.point);
        let points: Vec<usize> = by_point().map(|together| together[0].point).collect();
        let mut sizes = vec![0; largest(blocks.len(), &|i| blocks[i].column + 1)];
        let (largest, n) = (largest(blocks.len(), &|i| blocks[i].size), points.len());
        let mut places = Vec::new();
        for (point, together) in by_point().enumerate() {
            for &Block { column, size, start, .. } in together {
                sizes[column] = size.max(sizes[column]);
                places.extend((0..size).map(|t| (start + t, (column * largest + t) * n + point)));
            }
        }
        Self { points, largest, sizes, places }
    }
}
