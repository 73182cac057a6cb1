//! The order in which the divide-and-conquer methods take the blocks of conditions.
//!
//! The blocks at one point come together, and go to different *columns*, the largest to column 0.
//! So within a column all points differ.

use std::cmp::Reverse;

use listdec_gf::Element;

use super::Conditions;
use crate::lists::{list, ranking};

#[derive(Clone, Copy)]
pub(super) struct Block {
    /// An index into the conditions' points, the same for all blocks at one point.
    pub(super) point: usize,
    pub(super) size: usize,
    /// Where its coefficients start in a row of the table.
    pub(super) start: usize,
    pub(super) column: usize,
}

/// The points keep their order if they can: in a progression, as in a cyclic code, evaluation is
/// much cheaper.
pub(super) fn assign_columns<E: Element>(conditions: &Conditions<E>) -> Vec<Block> {
    let (points, mut runs) = (&conditions.points[..], Vec::new());
    for x in points {
        if runs.last() != Some(x) {
            runs.push(*x);
        }
    }
    runs.sort_unstable();
    let mut scattered = false;
    for i in 1..runs.len() {
        scattered |= runs[i - 1] == runs[i];
    }
    let rank = |i| if scattered { runs.partition_point(|x| *x < points[i]) as i64 } else { 0 };
    group(&conditions.sizes, &ranking(points.len(), &rank), &|i, j| points[i] == points[j])
}

/// The blocks in this `order`, in which those at the `same` point are neighbours.
fn group(sizes: &[usize], order: &[usize], same: &dyn Fn(usize, usize) -> bool) -> Vec<Block> {
    let starts = starts(sizes);
    let block =
        |&point: &usize| Block { point, size: sizes[point], start: starts[point], column: 0 };
    let mut blocks: Vec<Block> = order.iter().map(block).collect();
    for together in blocks.chunk_by_mut(|a, b| same(a.point, b.point)) {
        let point = together[0].point;
        together.sort_unstable_by_key(|block| (Reverse(block.size), block.start));
        for (column, block) in together.iter_mut().enumerate() {
            (block.point, block.column) = (point, column);
        }
    }
    blocks
}

/// Where each block starts when they follow one another.
pub(super) fn starts(sizes: &[usize]) -> Vec<usize> {
    sizes.iter().scan(0, |end, &size| Some(std::mem::replace(end, *end + size))).collect()
}

/// The point of each block.
pub(super) fn points_of<E: Element>(blocks: &[Block], points: &[E]) -> Vec<E> {
    list(blocks.len(), &|i| points[blocks[i].point])
}
