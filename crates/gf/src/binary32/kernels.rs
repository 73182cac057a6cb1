//! Products in GF(2^m), m ≤ 32: one carry-less multiplication, and two for Barrett's reduction.
//! A sum of products is reduced once.
//!
//! The slices of one call have the same length, a multiple of the lanes; rows fit whole.

use super::carryless::Carryless;

/// A modulus of degree `m`, with ⌊x^2m / modulus⌋.
#[derive(Clone, Copy)]
pub(super) struct Barrett {
    m: u32,
    modulus: u64,
    reciprocal: u64,
}

impl Barrett {
    pub(super) fn new(m: u32, modulus: u64) -> Self {
        let (mut rest, mut reciprocal) = (1 << m, 0);
        for _ in 0..=m {
            let bit = rest >> m;
            (rest, reciprocal) = ((rest ^ (bit * modulus)) << 1, reciprocal << 1 | bit);
        }
        Self { m, modulus, reciprocal }
    }

    #[inline(always)]
    fn reduce<S: Carryless>(self, s: S, a: S::V) -> S::V {
        let quotient =
            s.shift_down(s.mul(s.shift_down(a, self.m), s.splat(self.reciprocal)), self.m);
        s.xor(a, s.mul(quotient, s.splat(self.modulus)))
    }

    /// Replaces each vector of `dst` by the reduction of `wide(its offset, itself)`.
    #[inline(always)]
    pub(super) fn update<S: Carryless>(
        self,
        s: S,
        dst: &mut [u32],
        wide: impl Fn(usize, S::V) -> S::V,
    ) {
        for (i, dst) in dst.chunks_exact_mut(S::N).enumerate() {
            s.store(dst, self.reduce(s, wide(i * S::N, s.load(dst))));
        }
    }

    #[inline(always)]
    pub(super) fn dot<S: Carryless>(self, s: S, a: &[u32], b: &[u32]) -> u32 {
        let (mut sum, mut lanes) = (s.splat(0), [0; 4]);
        for (a, b) in a.chunks_exact(S::N).zip(b.chunks_exact(S::N)) {
            sum = s.xor(sum, s.mul(s.load(a), s.load(b)));
        }
        s.store(&mut lanes, self.reduce(s, sum));
        lanes.iter().fold(0, |sum, lane| sum ^ lane)
    }
}
