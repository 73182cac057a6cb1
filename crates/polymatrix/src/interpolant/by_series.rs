//! Interpolants by divide and conquer, for any points. The recursion is that of Jeannerod, Neiger,
//! Schost and Villard, "Computing minimal interpolation bases" (J. Symbolic Comput. 83, 2017).
//!
//! The conditions are held as fractions U with denominator `M₁·M₂`. The first half of them is
//! `U·M₂`; given its basis P₁, what remains is `P₁·U`, with denominator M₂; the answer is `P₂·P₁`.
//! Both steps down are middle products. For m rows and N conditions in small blocks, the cost is
//! O(m²·N·log N + m·N·log² N) with fast transforms.

use listdec_gf::Field;
use listdec_poly::PointSet;

use super::blocks::{Block, assign_columns, points_of};
use super::leaf::tabulate;
use super::series::Series;
use super::tree::{Node, singles};
use super::{Conditions, koetter};
use crate::PolyMatrix;
use crate::elimination::{Degrees, Wanted};
use crate::error::{Result, check_size};
use crate::lists::list;
use crate::monitor::Progress;
use crate::windows::multiply_columns;

/// The share of the time that goes to turning the table into series.
const EXPANSION_SHARE: f64 = 0.2;

/// Halves the conditions down to at most `leaf` of them.
pub(super) fn solve<F: Field>(
    f: &F,
    conditions: Conditions<F::Elem>,
    degrees: &mut Degrees,
    wanted: Wanted,
    leaf: usize,
    progress: &mut Progress<'_>,
) -> Result<PolyMatrix<F::Elem>> {
    // A series is at most this long, and longer ones could not be inverted.
    check_size(&[conditions.count()])?;
    let (blocks, points) = (assign_columns(&conditions), conditions.points.clone());
    let singles = singles(&blocks);
    let root = Node::build(f, &points, &singles, leaf, progress)?;
    let series =
        progress.stage(0.0, EXPANSION_SHARE, |progress| expand(f, conditions, blocks, progress))?;
    progress.stage(EXPANSION_SHARE, 1.0, |progress| {
        descend(f, &points, root, series, degrees, wanted, progress)
    })
}

/// The series of each column. It takes its arguments to free them before the descent.
fn expand<F: Field>(
    f: &F,
    conditions: Conditions<F::Elem>,
    all: Vec<Block>,
    progress: &mut Progress<'_>,
) -> Result<Vec<Series<F::Elem>>> {
    let (total, mut done, mut series) = (all.len() as f64, 0.0, Vec::new());
    let mut last: Option<PointSet<F>> = None;
    for blocks in &by_column(all) {
        let xs = points_of(blocks, &conditions.points);
        let points = match last {
            Some(points) if points.points() == xs => points,
            _ => PointSet::new(f, xs).expect("the points of one column differ"),
        };
        let from = done;
        done += blocks.len() as f64 / total;
        series.push(progress.stage(from, done, |progress| {
            Series::expand(&conditions, blocks, &points, progress)
        })?);
        last = Some(points);
    }
    Ok(series)
}

fn by_column(blocks: Vec<Block>) -> Vec<Vec<Block>> {
    let mut columns = Vec::new();
    for block in blocks {
        // A point's blocks come in the order of their columns.
        if block.column == columns.len() {
            columns.push(Vec::new());
        }
        columns[block.column].push(block);
    }
    columns
}

fn descend<F: Field>(
    f: &F,
    points: &[F::Elem],
    node: Node<'_, F::Elem>,
    mut series: Vec<Series<F::Elem>>,
    degrees: &mut Degrees,
    wanted: Wanted,
    progress: &mut Progress<'_>,
) -> Result<PolyMatrix<F::Elem>> {
    let (rows, count) = (degrees.values.len(), node.conditions.len());
    let Some(children) = node.children else {
        let conditions = tabulate(f, points, node.conditions, &node.moduli, &series, rows);
        return koetter::solve(f, &conditions, degrees, wanted, progress);
    };
    let [first, second] = *children;
    let (middle, work) = (first.conditions.len() as f64 / count as f64, count * rows * 64);

    let one = [f.one()];
    let cofactor =
        |c: usize| if c < second.moduli.len() { second.moduli[c].coeffs() } else { &one };
    let early = list(first.moduli.len(), &|c| series[c].times(f, cofactor(c)));
    progress.count(work, || 0.0)?;
    let basis = progress.stage(0.0, middle, |progress| {
        descend(f, points, first, early, degrees, Wanted::Basis, progress)
    })?;

    // The product by the basis loses as many terms as its degree.
    let degree = basis.length().saturating_sub(1);
    let ranges = list(second.moduli.len(), &|c| match second.moduli[c].coeffs().len() - 1 {
        0 => degree..0,
        remaining => degree..degree + remaining,
    });
    for c in 0..ranges.len() {
        series[c].extend(f, &node.moduli[c], ranges[c].end);
    }
    let columns =
        list(ranges.len() * rows, &|at| series[at / rows].top(at % rows, ranges[at / rows].end));
    let (mut products, mut late) = (multiply_columns(f, &basis, &columns, &ranges), Vec::new());
    drop(series);
    for c in (0..ranges.len()).rev() {
        late.insert(0, Series(products.split_off(c * rows)));
    }
    progress.count(work, || middle)?;
    let rest = progress.stage(middle, 1.0, |progress| {
        descend(f, points, second, late, degrees, wanted, progress)
    })?;
    progress.count(work, || 1.0)?;
    Ok(rest.times(f, &basis))
}
