//! The subproduct tree, for any points: O(log n) products of total length n.
//!
//! A node over s points stands for M = Π (x − xⱼ) = x^s + tail; a level stores its nodes' tails side
//! by side, n coefficients in all. Going up, weights w become the numerators P of
//! P/M = Σ wⱼ/(x − xⱼ), whose series in 1/x lists the power sums. Going down is the transpose, and
//! evaluates without a division. For len coefficients only the levels with s < 2·len are built.

use listdec_gf::{Element, Field};
use once_cell::race::OnceBox;

use super::numerator_from_sums;
use crate::division::inverse_series;
use crate::mul::{matrix_product, middle_product, product};
use crate::slices::{Padding, cached, piece, resized, reversed};
use crate::tuning::{KERNEL_CALL_NS, Tuning, product_cost};
use crate::{Poly, horner};

/// The levels that a set of points keeps, with what it takes to build and use them.
pub(super) struct Tree<'a, F: Field> {
    pub(super) field: &'a F,
    pub(super) points: &'a [F::Elem],
    pub(super) tuning: &'a Tuning,
    pub(super) leaf: usize,
    pub(super) levels: &'a [Level<F::Elem>],
}

#[derive(Clone)]
pub(super) struct Level<E> {
    tails: OnceBox<Vec<E>>,
    /// For each node, the series 1/Π (1 − xⱼ·t) to as many terms as a full node has points.
    inverses: OnceBox<Vec<E>>,
}

impl<E: Element> Poly<E> {
    /// `Π (x − root)`; roots may repeat.
    pub fn from_roots<F: Field<Elem = E>>(field: &F, roots: &[E]) -> Self {
        let mut size = Tuning::of(field).tree_leaf;
        let mut tails = leaf_tails(field, roots, size);
        while size < roots.len() {
            (tails, size) = (parent_tails(field, &tails, size), 2 * size);
        }
        tails.push(field.one());
        Self::new(tails)
    }
}

impl<F: Field> Tree<'_, F> {
    pub(super) fn cost(&self, len: usize) -> f64 {
        let pass = |size: usize| {
            product_cost(self.field, size, size) * self.points.len().div_ceil(size) as f64
        };
        let top = level_for(len, self.leaf);
        let leaves = self.points.len() as f64
            * (KERNEL_CALL_NS + self.leaf as f64 * self.tuning.pointwise_ns);
        let mut levels = 0.0;
        for level in 0..top + 1 {
            levels += pass(self.leaf << level);
        }
        leaves + pass(self.leaf) + levels
    }

    fn tails(&self, level: usize) -> &[F::Elem] {
        cached(&self.levels[level].tails, &|| match level.checked_sub(1) {
            None => leaf_tails(self.field, self.points, self.leaf),
            Some(below) => parent_tails(self.field, self.tails(below), self.leaf << below),
        })
    }

    fn inverses(&self, level: usize) -> &[F::Elem] {
        cached(&self.levels[level].inverses, &|| {
            let (size, mut inverses) = (self.node_len(level), Vec::new());
            inverses.reserve_exact(self.points.len().next_multiple_of(size));
            for tail in self.tails(level).chunks(size) {
                let series = reversed(&monic(self.field, tail));
                inverses.extend_from_slice(&inverse_series(self.field, &series, size, self.tuning));
            }
            inverses
        })
    }

    /// The points under a full node.
    fn node_len(&self, level: usize) -> usize {
        (self.leaf << level).min(self.points.len())
    }

    pub(super) fn vanishing(&self) -> Poly<F::Elem> {
        Poly::new(monic(self.field, self.tails(self.levels.len() - 1)))
    }

    /// The numerator at the root.
    pub(super) fn numerator(&self, weights: &[F::Elem]) -> Vec<F::Elem> {
        self.ascend(weights, self.levels.len() - 1)
    }

    /// For 1 to n sums.
    pub(super) fn power_sums(&self, weights: &[F::Elem], count: usize) -> Vec<F::Elem> {
        let top = level_for(count, self.leaf);
        let numerators = self.ascend(weights, top);
        let mut sums = vec![self.field.zero(); count];
        let inverses = self.inverses(top);
        let size = self.node_len(top);
        for node in 0..self.points.len().div_ceil(size) {
            let (numerator, inverse) = (piece(&numerators, size, node), &inverses[node * size..]);
            let series = reversed(&numerator[numerator.len().saturating_sub(count)..]);
            let terms = middle_product(self.field, &series, &inverse[..count], 0..count);
            self.field.add_pointwise(&mut sums, &terms);
        }
        sums
    }

    /// The numerators of the nodes of level `top`, side by side.
    fn ascend(&self, weights: &[F::Elem], top: usize) -> Vec<F::Elem> {
        let mut numerators = Vec::with_capacity(self.points.len());
        for i in 0..self.points.len().div_ceil(self.leaf) {
            let (xs, tail) = self.leaf(i);
            let sums = horner::power_sums(self.field, xs, piece(weights, self.leaf, i), xs.len());
            numerators.extend_from_slice(&numerator_from_sums(self.field, sums, tail));
        }
        for level in 0..top {
            let (half, tails) = (self.leaf << level, self.tails(level));
            for i in 0..parents(self.points.len(), half) {
                let (node, left, right) = parent(&mut numerators, tails, half, i);
                let (from_left, from_right) = node.split_at(half);
                let pair = [from_left, from_right];
                let mut sum =
                    matrix_product(self.field, &pair, &[right, left], (1, 2, 1), 0..node.len())
                        .swap_remove(0);
                self.field.add_pointwise(&mut sum[right.len()..], from_left);
                self.field.add_pointwise(&mut sum[half..], from_right);
                node.copy_from_slice(&sum);
            }
        }
        numerators
    }

    /// For 1 to n coefficients of a polynomial p.
    pub(super) fn evaluate(&self, coeffs: &[F::Elem]) -> Vec<F::Elem> {
        // A node of s points holds the terms x^−s, …, x^−1 of the series p/M.
        let (top, len) = (level_for(coeffs.len(), self.leaf), coeffs.len());
        let (mut series, descending) =
            (vec![self.field.zero(); self.points.len()], reversed(coeffs));
        let inverses = self.inverses(top);
        let size = self.node_len(top);
        for i in 0..self.points.len().div_ceil(size) {
            let range = len.saturating_sub(size.min(self.points.len() - i * size))..len;
            let mut terms =
                middle_product(self.field, &descending, &inverses[i * size..][..len], range);
            terms.reverse();
            series[i * size..][..terms.len()].copy_from_slice(&terms);
        }
        for level in (0..top).rev() {
            let (half, tails) = (self.leaf << level, self.tails(level));
            for i in 0..parents(self.points.len(), half) {
                let (node, left, right) = parent(&mut series, tails, half, i);
                let range = right.len()..node.len();
                let products =
                    matrix_product(self.field, &[node], &[right, left], (1, 1, 2), range);
                node.copy_within(..right.len(), half);
                self.field.add_pointwise(&mut node[..half], &products[0]);
                self.field.add_pointwise(&mut node[half..], &products[1][half - right.len()..]);
            }
        }
        for i in 0..self.points.len().div_ceil(self.leaf) {
            let (xs, tail) = self.leaf(i);
            let node = &mut series[i * self.leaf..][..xs.len()];
            let remainder = numerator_from_sums(self.field, reversed(node), tail);
            node.copy_from_slice(&horner::evaluate(self.field, xs, &remainder));
        }
        series
    }

    /// The points and the tail of a leaf.
    fn leaf(&self, i: usize) -> (&[F::Elem], &[F::Elem]) {
        (piece(self.points, self.leaf, i), piece(self.tails(0), self.leaf, i))
    }
}

pub(super) fn levels<E>(points: usize, leaf: usize) -> Vec<Level<E>> {
    let mut levels = Vec::new();
    for _ in 0..level_for(points, leaf) + 1 {
        levels.push(Level { tails: OnceBox::new(), inverses: OnceBox::new() });
    }
    levels
}

/// The lowest level whose nodes span `len` points.
fn level_for(len: usize, leaf: usize) -> usize {
    len.div_ceil(leaf).next_power_of_two().ilog2() as usize
}

/// How many nodes have two children, when those span `half` of the `len` points each.
fn parents(len: usize, half: usize) -> usize {
    len.div_ceil(half) / 2
}

/// The share of `values` of such a node, and its children's tails.
fn parent<'a, E>(
    values: &'a mut [E],
    tails: &'a [E],
    half: usize,
    i: usize,
) -> (&'a mut [E], &'a [E], &'a [E]) {
    let (left, right) = piece(tails, 2 * half, i).split_at(half);
    (&mut values[2 * half * i..][..half + right.len()], left, right)
}

/// The coefficients of x^s + tail.
fn monic<F: Field>(field: &F, tail: &[F::Elem]) -> Vec<F::Elem> {
    let mut coeffs = resized(tail, tail.len() + 1);
    coeffs[tail.len()] = field.one();
    coeffs
}

fn leaf_tails<F: Field>(field: &F, points: &[F::Elem], leaf: usize) -> Vec<F::Elem> {
    let padding = Padding::of(field);
    let mut tails = Vec::with_capacity(points.len() + 1);
    for roots in points.chunks(leaf) {
        let width = padding.pad(roots.len());
        let (mut descending, mut copy) =
            (resized(&[field.one()], width + 1), Vec::with_capacity(width));
        for (degree, &root) in roots.iter().enumerate() {
            copy.clear();
            copy.extend_from_slice(&descending[..padding.pad(degree + 1)]);
            field.axpy(&mut descending[1..], field.neg(root), &copy);
        }
        descending[1..][..roots.len()].reverse();
        tails.extend_from_slice(&descending[1..][..roots.len()]);
    }
    tails
}

/// Leaving out the leading ones keeps a product of two nodes within a power of two.
fn parent_tails<F: Field>(field: &F, tails: &[F::Elem], half: usize) -> Vec<F::Elem> {
    let mut joined = tails.to_vec();
    for i in 0..parents(tails.len(), half) {
        let (node, left, right) = parent(&mut joined, tails, half, i);
        node[..half].fill(field.zero());
        field.add_pointwise(&mut node[right.len()..], left);
        field.add_pointwise(node, &product(field, left, right));
    }
    joined
}
