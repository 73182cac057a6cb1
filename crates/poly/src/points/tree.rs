//! The subproduct tree, for any points: O(log n) products of total length n.
//!
//! A node over s points stands for M = Π (x − xⱼ) = x^s + tail; a level stores its nodes' tails side
//! by side, n coefficients in all. Going up, weights w become the numerators P of
//! P/M = Σ wⱼ/(x − xⱼ), whose series in 1/x lists the power sums. Going down is the transpose, and
//! evaluates without a division. For len coefficients only the levels with s < 2·len are built.

use std::sync::OnceLock;

use listdec_gf::{Element, Field};

use super::numerator_from_sums;
use crate::division::inverse_series;
use crate::mul::{matrix_product, middle_product, product};
use crate::slices::{Padding, cached, piece, resized, reversed};
use crate::tuning::{KERNEL_CALL_NS, Tuning, product_cost};
use crate::{Poly, horner};

#[derive(Clone)]
pub(super) struct Tree<E> {
    len: usize,
    leaf: usize,
    levels: Vec<Level<E>>,
}

#[derive(Clone)]
struct Level<E> {
    tails: OnceLock<Vec<E>>,
    /// For each node, the series 1/Π (1 − xⱼ·t) to as many terms as a full node has points.
    inverses: OnceLock<Vec<E>>,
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

impl<E: Element> Tree<E> {
    pub(super) fn new(len: usize, leaf: usize) -> Self {
        let mut tree = Self { len, leaf, levels: Vec::new() };
        for _ in 0..tree.level_for(len) + 1 {
            tree.levels.push(Level { tails: OnceLock::new(), inverses: OnceLock::new() });
        }
        tree
    }

    /// The lowest level whose nodes span `len` points.
    fn level_for(&self, len: usize) -> usize {
        len.div_ceil(self.leaf).next_power_of_two().ilog2() as usize
    }

    pub(super) fn cost<F: Field<Elem = E>>(&self, field: &F, len: usize, tuning: &Tuning) -> f64 {
        let pass = |size: usize| product_cost(field, size, size) * self.len.div_ceil(size) as f64;
        let top = self.level_for(len);
        let leaves = self.len as f64 * (KERNEL_CALL_NS + self.leaf as f64 * tuning.pointwise_ns);
        let mut levels = 0.0;
        for level in 0..top + 1 {
            levels += pass(self.leaf << level);
        }
        leaves + pass(self.leaf) + levels
    }

    fn tails<F: Field<Elem = E>>(&self, field: &F, points: &[E], level: usize) -> &[E] {
        cached(&self.levels[level].tails, &|| match level.checked_sub(1) {
            None => leaf_tails(field, points, self.leaf),
            Some(below) => {
                parent_tails(field, self.tails(field, points, below), self.leaf << below)
            }
        })
    }

    fn inverses<F: Field<Elem = E>>(
        &self,
        field: &F,
        points: &[E],
        level: usize,
        tuning: &Tuning,
    ) -> &[E] {
        cached(&self.levels[level].inverses, &|| {
            let (size, mut inverses) = (self.node_len(level), Vec::new());
            inverses.reserve_exact(self.len.next_multiple_of(size));
            for tail in self.tails(field, points, level).chunks(size) {
                let series = reversed(&monic(field, tail));
                inverses.extend_from_slice(&inverse_series(field, &series, size, tuning));
            }
            inverses
        })
    }

    /// The points under a full node.
    fn node_len(&self, level: usize) -> usize {
        (self.leaf << level).min(self.len)
    }

    pub(super) fn vanishing<F: Field<Elem = E>>(&self, field: &F, points: &[E]) -> Poly<E> {
        Poly::new(monic(field, self.tails(field, points, self.levels.len() - 1)))
    }

    /// The numerator at the root.
    pub(super) fn numerator<F: Field<Elem = E>>(
        &self,
        field: &F,
        points: &[E],
        weights: &[E],
    ) -> Vec<E> {
        self.ascend(field, points, weights, self.levels.len() - 1)
    }

    /// For 1 to n sums.
    pub(super) fn power_sums<F: Field<Elem = E>>(
        &self,
        field: &F,
        points: &[E],
        weights: &[E],
        count: usize,
        tuning: &Tuning,
    ) -> Vec<E> {
        let top = self.level_for(count);
        let numerators = self.ascend(field, points, weights, top);
        let mut sums = vec![field.zero(); count];
        let inverses = self.inverses(field, points, top, tuning);
        let size = self.node_len(top);
        for node in 0..self.len.div_ceil(size) {
            let (numerator, inverse) = (piece(&numerators, size, node), &inverses[node * size..]);
            let series = reversed(&numerator[numerator.len().saturating_sub(count)..]);
            let terms = middle_product(field, &series, &inverse[..count], 0..count);
            field.add_pointwise(&mut sums, &terms);
        }
        sums
    }

    /// The numerators of the nodes of level `top`, side by side.
    fn ascend<F: Field<Elem = E>>(
        &self,
        field: &F,
        points: &[E],
        weights: &[E],
        top: usize,
    ) -> Vec<E> {
        let mut numerators = Vec::with_capacity(self.len);
        for i in 0..self.len.div_ceil(self.leaf) {
            let (xs, tail) = self.leaf(field, points, i);
            let sums = horner::power_sums(field, xs, piece(weights, self.leaf, i), xs.len());
            numerators.extend_from_slice(&numerator_from_sums(field, sums, tail));
        }
        for level in 0..top {
            let (half, tails) = (self.leaf << level, self.tails(field, points, level));
            for i in 0..parents(self.len, half) {
                let (node, left, right) = parent(&mut numerators, tails, half, i);
                let (from_left, from_right) = node.split_at(half);
                let pair = [from_left, from_right];
                let mut sum =
                    matrix_product(field, &pair, &[right, left], (1, 2, 1), 0..node.len())
                        .swap_remove(0);
                field.add_pointwise(&mut sum[right.len()..], from_left);
                field.add_pointwise(&mut sum[half..], from_right);
                node.copy_from_slice(&sum);
            }
        }
        numerators
    }

    /// For 1 to n coefficients of a polynomial p.
    pub(super) fn evaluate<F: Field<Elem = E>>(
        &self,
        field: &F,
        points: &[E],
        coeffs: &[E],
        tuning: &Tuning,
    ) -> Vec<E> {
        // A node of s points holds the terms x^−s, …, x^−1 of the series p/M.
        let (top, len) = (self.level_for(coeffs.len()), coeffs.len());
        let (mut series, descending) = (vec![field.zero(); self.len], reversed(coeffs));
        let inverses = self.inverses(field, points, top, tuning);
        let size = self.node_len(top);
        for i in 0..self.len.div_ceil(size) {
            let range = len.saturating_sub(size.min(self.len - i * size))..len;
            let mut terms = middle_product(field, &descending, &inverses[i * size..][..len], range);
            terms.reverse();
            series[i * size..][..terms.len()].copy_from_slice(&terms);
        }
        for level in (0..top).rev() {
            let (half, tails) = (self.leaf << level, self.tails(field, points, level));
            for i in 0..parents(self.len, half) {
                let (node, left, right) = parent(&mut series, tails, half, i);
                let range = right.len()..node.len();
                let products = matrix_product(field, &[node], &[right, left], (1, 1, 2), range);
                node.copy_within(..right.len(), half);
                field.add_pointwise(&mut node[..half], &products[0]);
                field.add_pointwise(&mut node[half..], &products[1][half - right.len()..]);
            }
        }
        for i in 0..self.len.div_ceil(self.leaf) {
            let (xs, tail) = self.leaf(field, points, i);
            let node = &mut series[i * self.leaf..][..xs.len()];
            let remainder = numerator_from_sums(field, reversed(node), tail);
            node.copy_from_slice(&horner::evaluate(field, xs, &remainder));
        }
        series
    }

    /// The points and the tail of a leaf.
    fn leaf<'a, F: Field<Elem = E>>(
        &'a self,
        field: &F,
        points: &'a [E],
        i: usize,
    ) -> (&'a [E], &'a [E]) {
        (piece(points, self.leaf, i), piece(self.tails(field, points, 0), self.leaf, i))
    }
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
