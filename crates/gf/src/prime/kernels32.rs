//! The slice kernels modulo an odd prime below 2^32, for every instruction set.
//!
//! The slices of one call have the same length, of at least one vector; rows fit whole.

use super::residues::Residues;
use crate::packed::{Packed, axpy};
use crate::simd::{MAX_LANES, Simd};
use crate::{Prime32, portable};

/// Vectors of `dst` that `combine_rows` keeps in registers, each as two or four sums.
const BLOCK: usize = 4;

/// The most factors that `combine_rows` scales before it starts.
const FEW_FACTORS: usize = 16;

impl<S: Simd, const FULL: bool> Residues<'_, S, FULL> {
    #[inline(always)]
    pub(super) fn axpy_rows(self, rows: &mut [u32], stride: usize, factors: &[u32], src: &[u32]) {
        for (k, &factor) in factors.iter().enumerate() {
            if factor != 0 {
                axpy(self, &mut rows[k * stride..][..src.len()], factor, src);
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
        // A reduction divides by R. On long rows it is cheaper to undo that in the factors.
        let mut room = [0; FEW_FACTORS];
        let is_scaled = factors.len() <= FEW_FACTORS.min(dst.len() / (2 * S::LANES));
        let factors = if is_scaled {
            for (scaled, &factor) in room.iter_mut().zip(factors) {
                *scaled = self.modulus.mul(factor, self.modulus.radix.value);
            }
            (&room[..factors.len()], true)
        } else {
            (factors, false)
        };
        let last = dst.len() - S::LANES;
        let tail_before = self.load(&dst[last..]);
        let mut at = 0;
        while !FULL && at + BLOCK * S::LANES <= dst.len() {
            at += self.combine_block::<BLOCK>(&mut dst[at..], factors, &rows[at..], stride);
        }
        // After blocks of four scalars, too few are left to be worth a copy of the loop.
        while const { FULL || S::LANES > 1 } && at + 2 * S::LANES <= dst.len() {
            at += self.combine_block::<2>(&mut dst[at..], factors, &rows[at..], stride);
        }
        while at < dst.len() {
            if at > last {
                // The last vector overlaps finished lanes: they start again.
                self.store(&mut dst[last..], tail_before);
                at = last;
            }
            at += self.combine_block::<1>(&mut dst[at..], factors, &rows[at..], stride);
        }
    }

    /// `combine_rows` on the first `K` vectors; returns how many lanes those are. The factors may
    /// have been scaled by R.
    #[inline(always)]
    fn combine_block<const K: usize>(
        self,
        dst: &mut [u32],
        (factors, is_scaled): (&[u32], bool),
        rows: &[u32],
        stride: usize,
    ) -> usize {
        let width = K * S::LANES;
        let mut sums = [self.empty_sum(); K];
        let (pairs, odd_one) = factors.as_chunks();
        for (k, &[c, d]) in pairs.iter().enumerate() {
            let (x, y) = (&rows[2 * k * stride..][..width], &rows[(2 * k + 1) * stride..][..width]);
            for (i, sum) in sums.iter_mut().enumerate() {
                let terms = [self.term(&x[i * S::LANES..], c), self.term(&y[i * S::LANES..], d)];
                self.accumulate(sum, &terms);
            }
        }
        if let &[c] = odd_one {
            let x = &rows[(factors.len() - 1) * stride..][..width];
            for (i, sum) in sums.iter_mut().enumerate() {
                self.accumulate(sum, &[self.term(&x[i * S::LANES..], c)]);
            }
        }
        for (dst, sum) in dst[..width].chunks_exact_mut(S::LANES).zip(sums) {
            let sum = self.finish(sum);
            let sum = if is_scaled { sum } else { self.times_radix(sum) };
            self.store(dst, self.add(self.load(dst), sum));
        }
        width
    }

    /// The wide products of the first vector of `src` with a constant.
    #[inline(always)]
    fn term(self, src: &[u32], factor: u32) -> [S::Lanes; 2] {
        self.s.products_by(self.load(src), self.splat(factor))
    }

    #[inline(always)]
    pub(super) fn dot(self, field: &Prime32, a: &[u32], b: &[u32]) -> u32 {
        let (s, mut sum) = (self.s, self.empty_sum());
        let (a, b) = (a.chunks_exact(2 * S::LANES), b.chunks_exact(2 * S::LANES));
        let rest = portable::dot(field, a.remainder(), b.remainder());
        for (a, b) in a.zip(b) {
            let second = s.products(self.load(&a[S::LANES..]), self.load(&b[S::LANES..]));
            self.accumulate(&mut sum, &[s.products(self.load(a), self.load(b)), second]);
        }
        let mut lanes = [0; MAX_LANES];
        self.store(&mut lanes, self.times_radix(self.finish(sum)));
        self.modulus.reduce(lanes.iter().fold(rest.into(), |sum: u64, &lane| sum + u64::from(lane)))
    }

    /// Batched inversion in each lane. Montgomery's factors cancel between the two passes, but one.
    #[inline(always)]
    pub(super) fn div_pointwise(self, field: &Prime32, dst: &mut [u32], src: &[u32]) {
        let (s, zero, one) = (self.s, self.s.splat32(0), self.s.splat32(1));
        let whole = dst.len() / S::LANES * S::LANES;
        let ((dst, dst_rest), (src, src_rest)) = (dst.split_at_mut(whole), src.split_at(whole));
        let mut product = one;
        for (dst, src) in dst.chunks_exact_mut(S::LANES).zip(src.chunks_exact(S::LANES)) {
            let (dividend, divisor) = (self.load(dst), self.load(src));
            let dividend = s.sub32(dividend, s.if_equal32(divisor, zero, dividend));
            self.store(dst, self.montgomery(dividend, product));
            product = self.montgomery(product, s.add32(divisor, s.if_equal32(divisor, zero, one)));
        }
        // One scalar batch serves the lanes' products and the elements left over.
        let (mut quotients, mut divisors) =
            ([self.modulus.radix.value; 2 * MAX_LANES], [0; 2 * MAX_LANES]);
        let rest = S::LANES..S::LANES + dst_rest.len();
        self.store(&mut divisors, product);
        quotients[rest.clone()].copy_from_slice(dst_rest);
        divisors[rest.clone()].copy_from_slice(src_rest);
        portable::div_by_one_inversion(field, &mut quotients[..rest.end], &divisors[..rest.end]);
        dst_rest.copy_from_slice(&quotients[rest]);
        let mut inverse = self.load(&quotients);
        for (dst, src) in dst.chunks_exact_mut(S::LANES).rev().zip(src.chunks_exact(S::LANES).rev())
        {
            let divisor = self.load(src);
            self.store(dst, self.montgomery(self.load(dst), inverse));
            inverse = self.montgomery(inverse, s.add32(divisor, s.if_equal32(divisor, zero, one)));
        }
    }
}
