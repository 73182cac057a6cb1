//! The butterflies of the NTT, written once for every ring of vectors.

use super::CHUNK;
use super::twiddles::Twiddles;
use crate::convolution::Shape;
use crate::convolution::truncated::Step;
use crate::prime::residues::Factor;

/// A piece of work that is worth one choice of instruction set.
pub(in crate::convolution) enum Task<'a, W> {
    /// One step at a node, on its two halves.
    Step(Step, &'a Twiddles<W>, usize, &'a mut [W], &'a mut [W]),
    /// All levels from a node down.
    Forward(&'a Twiddles<W>, usize, &'a mut [W]),
    /// All levels up to a node.
    Inverse(&'a Twiddles<W>, usize, &'a mut [W]),
    /// The matrix product at each point of a chunk, divided by the field's radix.
    Multiply(&'a [[W; CHUNK]], &'a [[W; CHUNK]], &'a mut [[W; CHUNK]], Shape),
}

/// Vectors of `N` residues. The methods that move them are those of [`crate::lanes::Lanes`].
pub(super) trait Ring: Copy {
    type Word: Copy + 'static;
    type V: Copy;
    const N: usize;

    fn load(self, src: &[Self::Word]) -> Self::V;
    /// Also for a period of 1.
    fn load_repeated(self, src: &[Self::Word], period: usize) -> Self::V;
    fn store(self, dst: &mut [Self::Word], a: Self::V);
    fn interleave(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    fn deinterleave(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    fn sum_and_difference(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    fn scaled(self, a: Self::V, c: Factor<Self::V>) -> Self::V;
    fn halved(self, a: Self::V) -> Self::V;

    #[inline(always)]
    fn scaled_difference(self, a: Self::V, b: Self::V, c: Factor<Self::V>) -> Self::V {
        self.scaled(self.sum_and_difference(a, b).1, c)
    }

    /// `Σ_k row[k] · column[k·stride]` at each point. The default is for a ring without quotients.
    #[inline(always)]
    fn dot(
        self,
        out: &mut [Self::Word; CHUNK],
        row: &[[Self::Word; CHUNK]],
        column: &[[Self::Word; CHUNK]],
        stride: usize,
    ) {
        for (k, (a, b)) in row.iter().zip(column.iter().step_by(stride)).enumerate() {
            for at in (0..CHUNK).step_by(Self::N) {
                let value = self.load(&b[at..]);
                let term = self.scaled(self.load(&a[at..]), Factor { value, quotient: value });
                let sum = self.sum_and_difference(self.load(&out[at..]), term).0;
                self.store(&mut out[at..], if k == 0 { term } else { sum });
            }
        }
    }
}

#[inline(always)]
pub(super) fn perform<R: Ring>(r: R, task: Task<R::Word>) {
    match task {
        Task::Step(step, twiddles, node, first, second) => {
            let twiddle = repeated(r, twiddles.of(step, node..node + 1), 1);
            match step {
                Step::Split => pass(r, Step::Split, twiddle, first, second),
                Step::Merge => pass(r, Step::Merge, twiddle, first, second),
                // Only truncation takes the other steps, so they share one copy of the loop.
                _ => pass(r, step, twiddle, first, second),
            }
        }
        Task::Forward(twiddles, node, data) => {
            for depth in 0..data.len().ilog2() {
                level(r, Step::Split, twiddles, (node, depth), data);
            }
        }
        Task::Inverse(twiddles, node, data) => {
            for depth in (0..data.len().ilog2()).rev() {
                level(r, Step::Merge, twiddles, (node, depth), data);
            }
        }
        Task::Multiply(a, b, out, (_, inner, cols)) => {
            for (row, out) in a.chunks_exact(inner).zip(out.chunks_exact_mut(cols)) {
                for (j, out) in out.iter_mut().enumerate() {
                    r.dot(out, row, &b[j..], cols);
                }
            }
        }
    }
}

#[inline(always)]
fn repeated<R: Ring>(r: R, table: Factor<&[R::Word]>, period: usize) -> Factor<R::V> {
    Factor {
        value: r.load_repeated(table.value, period),
        quotient: r.load_repeated(table.quotient, period),
    }
}

#[inline(always)]
fn butterfly<R: Ring>(r: R, step: Step, c: Factor<R::V>, x: R::V, y: R::V) -> (R::V, R::V) {
    if step == Step::Merge {
        return (r.sum_and_difference(x, y).0, r.scaled_difference(x, y, c));
    }
    let (sum, difference) = r.sum_and_difference(x, r.scaled(y, c));
    let low = r.sum_and_difference(x, difference).0;
    match step {
        Step::Fold => (r.halved(sum), y),
        Step::Unfold => (low, y),
        Step::Cross => (low, difference),
        _ => (sum, difference),
    }
}

#[inline(always)]
fn pass<R: Ring>(r: R, step: Step, c: Factor<R::V>, first: &mut [R::Word], second: &mut [R::Word]) {
    for (first, second) in first.chunks_exact_mut(R::N).zip(second.chunks_exact_mut(R::N)) {
        let (x, y) = butterfly(r, step, c, r.load(first), r.load(second));
        r.store(first, x);
        r.store(second, y);
    }
}

/// Splits or merges all nodes that lie `depth` levels below `root`, which holds `data`.
#[inline(always)]
fn level<R: Ring>(
    r: R,
    step: Step,
    twiddles: &Twiddles<R::Word>,
    (root, depth): (usize, u32),
    data: &mut [R::Word],
) {
    let (table, len) = (twiddles.of(step, root << depth..(root + 1) << depth), data.len() >> depth);
    match 2 * R::N / len {
        0 => groups(r, step, table, (len, 1), data),
        1 if const { R::N > 1 } => groups(r, step, table, (2 * R::N, 1), data),
        2 if const { R::N > 2 } => groups(r, step, table, (2 * R::N, 2), data),
        4 if const { R::N > 4 } => groups(r, step, table, (2 * R::N, 4), data),
        8 if const { R::N > 8 } => groups(r, step, table, (2 * R::N, 8), data),
        _ => groups(r, step, table, (2 * R::N, R::N), data),
    }
}

/// A level in groups of `len` words that hold `nodes` nodes each.
///
/// Several nodes make a group only in two vectors. After one interleaving per such level, the first
/// vector holds all their first halves, and lane i belongs to node i mod `nodes`.
#[inline(always)]
fn groups<R: Ring>(
    r: R,
    step: Step,
    table: Factor<&[R::Word]>,
    (len, nodes): (usize, usize),
    data: &mut [R::Word],
) {
    let twiddles = table.value.chunks_exact(nodes).zip(table.quotient.chunks_exact(nodes));
    for (group, (value, quotient)) in data.chunks_exact_mut(len).zip(twiddles) {
        let twiddle = repeated(r, Factor { value, quotient }, nodes);
        let (first, second) = group.split_at_mut(len / 2);
        if nodes == 1 {
            pass(r, step, twiddle, first, second);
            continue;
        }
        let (x, y) = (r.load(first), r.load(second));
        let (x, y) = if step == Step::Split { r.interleave(x, y) } else { (x, y) };
        let (x, y) = butterfly(r, step, twiddle, x, y);
        let (x, y) = if step == Step::Merge { r.deinterleave(x, y) } else { (x, y) };
        r.store(first, x);
        r.store(second, y);
    }
}
