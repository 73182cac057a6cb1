//! The order of a table's columns that makes multiplication by X − x a few slice operations.
//!
//! At a point y, that product takes the Taylor coefficients `r[t]` to `(y − x)·r[t] + r[t − 1]`.
//! Level t holds coefficient t of every block that has one, larger blocks first, so each level
//! lines up with the beginning of the level below.

use listdec_gf::{Element, Field};

use super::Conditions;
use super::blocks::starts;
use crate::aligned::AlignedRows;
use crate::elimination::PivotRow;
use crate::lists::maximum;

pub(super) struct Layout<E> {
    /// The point of each column.
    pub(super) points: AlignedRows<E>,
    /// Where each column stands when the blocks follow one another, unless that is its place.
    sources: Option<Vec<usize>>,
    /// The first column of each level, then the number of columns.
    levels: Vec<usize>,
}

impl<E: Element> Layout<E> {
    pub(super) fn new(conditions: &Conditions<E>) -> Self {
        let (xs, count) = (&conditions.points, conditions.count());
        let mut points = AlignedRows::new(1, count);
        if count == xs.len() {
            points[..count].copy_from_slice(xs);
            return Self { points, sources: None, levels: Vec::new() };
        }
        let [blocks, sources, levels] = by_level(&conditions.sizes, count);
        permute(&mut points[..count], xs, &blocks);
        Self { points, sources: Some(sources), levels }
    }

    /// Puts a row whose blocks follow one another in this order.
    pub(super) fn arrange(&self, row: &mut [E], given: &[E]) {
        match &self.sources {
            Some(sources) => permute(row, given, sources),
            None => row.copy_from_slice(given),
        }
    }

    /// Multiplies the row by X − `x`.
    #[inline]
    pub(super) fn multiply<F: Field<Elem = E>>(&self, f: &F, pivot: PivotRow<'_, E>, x: E) {
        let PivotRow { row, old, start } = pivot;
        f.mul_differences(&mut row[start..], &self.points[start..], x);
        for &[below, level, end] in self.levels.array_windows().rev() {
            if level <= start {
                break;
            }
            let finished = start.saturating_sub(below).min(end - level);
            f.add_pointwise(&mut row[level + finished..end], &old[below + finished..]);
        }
    }
}

fn permute<E: Element>(row: &mut [E], given: &[E], sources: &[usize]) {
    for (to, &at) in row.iter_mut().zip(sources) {
        *to = given[at];
    }
}

/// The block of each column, the source of each column, and the bounds of the levels.
fn by_level(sizes: &[usize], count: usize) -> [Vec<usize>; 3] {
    // Sizes are few, so a bucket for each sorts fastest.
    let mut by_size = vec![Vec::new(); maximum(sizes)];
    sizes.iter().enumerate().for_each(|(block, size)| by_size[size - 1].push(block));
    let (mut order, starts): (Vec<usize>, _) = (Vec::new(), starts(sizes));
    by_size.iter().rev().for_each(|bucket| order.extend(bucket));
    let (mut blocks, mut sources) = (Vec::with_capacity(count), Vec::with_capacity(count));
    let mut levels = vec![0];
    for (level, ending_here) in by_size.iter().enumerate() {
        blocks.extend(&order);
        sources.extend(order.iter().map(|&block| starts[block] + level));
        levels.push(sources.len());
        order.truncate(order.len() - ending_here.len());
    }
    [blocks, sources, levels]
}
