//! The slice kernels modulo an odd prime below 2^32, for every instruction set.
//!
//! The slices of one call have the same length, of at least one vector; rows fit whole.

use super::residues::Residues;
use crate::lanes::{Lanes, MAX_LANES};
use crate::{Prime32, portable};

/// Vectors of `dst` that `combine_rows` keeps in registers, each as two or four sums.
const BLOCK: usize = 4;

impl<S: Lanes, const FULL: bool> Residues<'_, S, FULL> {
    #[inline(always)]
    pub(super) fn axpy_rows(self, rows: &mut [u32], stride: usize, factors: &[u32], src: &[u32]) {
        for (k, &factor) in factors.iter().enumerate() {
            if factor != 0 {
                let factor = self.splat(self.modulus.factor(factor));
                let row = &mut rows[k * stride..][..src.len()];
                self.s.update(
                    row,
                    [src],
                    #[inline(always)]
                    |d, [x]| self.add(d, self.times(x, factor)),
                );
            }
        }
    }

    #[inline(always)]
    pub(super) fn combine_rows(
        self,
        dst: &mut [u32],
        factors: &[u32],
        rows: &[u32],
        stride: usize,
    ) {
        let (s, last) = (self.s, dst.len() - S::N);
        let tail_before = s.load(&dst[last..]);
        let mut at = 0;
        while !FULL && at + BLOCK * S::N <= dst.len() {
            at += self.combine_block::<BLOCK>(&mut dst[at..], factors, &rows[at..], stride);
        }
        // After blocks of four scalars, too few are left to be worth a copy of the loop.
        while const { FULL || S::N > 1 } && at + 2 * S::N <= dst.len() {
            at += self.combine_block::<2>(&mut dst[at..], factors, &rows[at..], stride);
        }
        while at < dst.len() {
            if at > last {
                // The last vector overlaps finished lanes: they start again.
                s.store(&mut dst[last..], tail_before);
                at = last;
            }
            at += self.combine_block::<1>(&mut dst[at..], factors, &rows[at..], stride);
        }
    }

    /// `combine_rows` on the first `K` vectors; returns how many lanes those are.
    #[inline(always)]
    fn combine_block<const K: usize>(
        self,
        dst: &mut [u32],
        factors: &[u32],
        rows: &[u32],
        stride: usize,
    ) -> usize {
        let (s, width) = (self.s, K * S::N);
        let mut sums = [self.empty_sum(); K];
        let (pairs, odd_one) = factors.as_chunks();
        for (k, &[c, d]) in pairs.iter().enumerate() {
            let (x, y) = (&rows[2 * k * stride..][..width], &rows[(2 * k + 1) * stride..][..width]);
            for (i, sum) in sums.iter_mut().enumerate() {
                let terms = [self.scaled(&x[i * S::N..], c), self.scaled(&y[i * S::N..], d)];
                self.accumulate(sum, &terms);
            }
        }
        if let &[c] = odd_one {
            let x = &rows[(factors.len() - 1) * stride..][..width];
            for (i, sum) in sums.iter_mut().enumerate() {
                self.accumulate(sum, &[self.scaled(&x[i * S::N..], c)]);
            }
        }
        for (dst, sum) in dst[..width].chunks_exact_mut(S::N).zip(sums) {
            s.store(dst, self.add(s.load(dst), self.times_radix(self.finish(sum))));
        }
        width
    }

    /// The wide products of the first vector of `src` with a constant.
    #[inline(always)]
    fn scaled(self, src: &[u32], factor: u32) -> [S::V; 2] {
        let (s, x, factor) = (self.s, self.s.load(src), self.s.splat(factor));
        [s.mul_wide(x, factor), s.mul_wide(s.shift_down_wide(x), factor)]
    }

    #[inline(always)]
    pub(super) fn dot(self, field: &Prime32, a: &[u32], b: &[u32]) -> u32 {
        let (s, mut sum) = (self.s, self.empty_sum());
        let (a, b) = (a.chunks_exact(2 * S::N), b.chunks_exact(2 * S::N));
        let rest = portable::dot(field, a.remainder(), b.remainder());
        for (a, b) in a.zip(b) {
            let second = s.products(s.load(&a[S::N..]), s.load(&b[S::N..]));
            self.accumulate(&mut sum, &[s.products(s.load(a), s.load(b)), second]);
        }
        let mut lanes = [0; MAX_LANES];
        s.store(&mut lanes, self.times_radix(self.finish(sum)));
        self.modulus.reduce(lanes.iter().fold(rest.into(), |sum: u64, &lane| sum + u64::from(lane)))
    }

    /// Batched inversion in each lane. Montgomery's factors cancel between the two passes, but one.
    #[inline(always)]
    pub(super) fn div_pointwise(self, field: &Prime32, dst: &mut [u32], src: &[u32]) {
        let (s, zero, one) = (self.s, self.s.splat(0), self.s.splat(1));
        let whole = dst.len() / S::N * S::N;
        let ((dst, dst_rest), (src, src_rest)) = (dst.split_at_mut(whole), src.split_at(whole));
        let mut product = one;
        for (dst, src) in dst.chunks_exact_mut(S::N).zip(src.chunks_exact(S::N)) {
            let (dividend, divisor) = (s.load(dst), s.load(src));
            let dividend = s.sub(dividend, s.where_equal(divisor, zero, dividend));
            s.store(dst, self.montgomery(dividend, product));
            product = self.montgomery(product, s.add(divisor, s.where_equal(divisor, zero, one)));
        }
        // One scalar batch serves the lanes' products and the elements left over.
        let (mut quotients, mut divisors) =
            ([self.modulus.radix.value; 2 * MAX_LANES], [0; 2 * MAX_LANES]);
        let rest = S::N..S::N + dst_rest.len();
        s.store(&mut divisors, product);
        quotients[rest.clone()].copy_from_slice(dst_rest);
        divisors[rest.clone()].copy_from_slice(src_rest);
        portable::div_by_one_inversion(field, &mut quotients[..rest.end], &divisors[..rest.end]);
        dst_rest.copy_from_slice(&quotients[rest]);
        let mut inverse = s.load(&quotients);
        for (dst, src) in dst.chunks_exact_mut(S::N).rev().zip(src.chunks_exact(S::N).rev()) {
            let divisor = s.load(src);
            s.store(dst, self.montgomery(s.load(dst), inverse));
            inverse = self.montgomery(inverse, s.add(divisor, s.where_equal(divisor, zero, one)));
        }
    }
}
