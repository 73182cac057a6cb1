//! The fields that an NTT runs in, and their vectors: primes below 2^31, and those of 64 bits.

use super::CHUNK;
use super::levels::{Ring, Task, perform};
use super::twiddles::Twiddles;
use crate::convolution::cache::Cache;
#[cfg(target_arch = "x86_64")]
use crate::lanes::x86::WideLanes;
use crate::lanes::{Cpu, Lanes, inlined, on_lanes};
#[cfg(target_arch = "x86_64")]
use crate::prime::goldilocks::{GOLDILOCKS, Goldilocks};
use crate::prime::residues::{Factor, Residues};
use crate::{Field, Prime32, Prime64};

/// A prime field with a [`Ring`].
pub(in crate::convolution) trait NttField: Field {
    fn cache() -> &'static Cache<Twiddles<Self::Elem>>;

    fn perform(&self, task: Task<Self::Elem>);

    /// What the products at the points come out divided by.
    fn radix(&self) -> Self::Elem {
        self.one()
    }

    /// The quotients of these constants, if the ring uses them.
    fn quotients(&self, _values: &[Self::Elem]) -> Vec<Self::Elem> {
        Vec::new()
    }

    fn group_order(&self) -> u64 {
        self.index(self.neg(self.one())).expect("p is below 2^64")
    }
}

/// Only for a prime below 2^31.
impl NttField for Prime32 {
    fn cache() -> &'static Cache<Twiddles<u32>> {
        static CACHE: Cache<Twiddles<u32>> = Cache::new();
        &CACHE
    }

    fn perform(&self, task: Task<u32>) {
        let modulus = *self.modulus();
        on_lanes!(self.cpu(), |s| perform(Residues::<_, false>::new(s, &modulus), task));
    }

    fn radix(&self) -> u32 {
        self.modulus().radix.value
    }

    fn quotients(&self, values: &[u32]) -> Vec<u32> {
        values.iter().map(|&c| self.modulus().factor(c).quotient).collect()
    }
}

impl NttField for Prime64 {
    fn cache() -> &'static Cache<Twiddles<u64>> {
        static CACHE: Cache<Twiddles<u64>> = Cache::new();
        &CACHE
    }

    fn perform(&self, task: Task<u64>) {
        match self.cpu() {
            Cpu::Scalar => perform(self, task),
            #[cfg(target_arch = "x86_64")]
            Cpu::Avx2(s) => s.run(
                #[inline(always)]
                || perform(Goldilocks(s), task),
            ),
            #[cfg(target_arch = "x86_64")]
            Cpu::Avx512(s) => s.run(
                #[inline(always)]
                || perform(Goldilocks(s), task),
            ),
        }
    }
}

impl<S: Lanes> Ring for Residues<'_, S, false> {
    type Word = u32;
    type V = S::V;
    const N: usize = S::N;

    inlined! { self;
        fn load(src: &[u32]) -> S::V = self.s.load(src);
        fn load_repeated(src: &[u32], period: usize) -> S::V =
            if period == 1 { self.s.splat(src[0]) } else { self.s.load_repeated(src, period) };
        fn store(dst: &mut [u32], a: S::V) = self.s.store(dst, a);
        fn interleave(a: S::V, b: S::V) -> (S::V, S::V) = self.s.interleave(a, b);
        fn deinterleave(a: S::V, b: S::V) -> (S::V, S::V) = self.s.deinterleave(a, b);
        fn sum_and_difference(a: S::V, b: S::V) -> (S::V, S::V) =
            (self.add(a, b), self.sub(a, b));
        fn scaled(a: S::V, c: Factor<S::V>) -> S::V = self.times(a, c);
        fn scaled_difference(a: S::V, b: S::V, c: Factor<S::V>) -> S::V =
            self.times(self.loose_sub(a, b), c);
        fn halved(a: S::V) -> S::V =
            self.times(a, self.splat(self.modulus.factor(self.modulus.p / 2 + 1)));
    }

    #[inline(always)]
    fn dot(
        self,
        out: &mut [u32; CHUNK],
        row: &[[u32; CHUNK]],
        column: &[[u32; CHUNK]],
        stride: usize,
    ) {
        let s = self.s;
        for start in (0..CHUNK).step_by(4 * S::N) {
            let mut sums = [self.empty_sum(); 4];
            for k in (0..row.len()).step_by(2) {
                for (i, sum) in sums.iter_mut().enumerate() {
                    let at = start + i * S::N;
                    let first =
                        s.products(s.load(&row[k][at..]), s.load(&column[k * stride][at..]));
                    if let Some(next) = row.get(k + 1) {
                        let below = s.load(&column[(k + 1) * stride][at..]);
                        self.accumulate(sum, &[first, s.products(s.load(&next[at..]), below)]);
                    } else {
                        self.accumulate(sum, &[first]);
                    }
                }
            }
            for (out, sum) in out[start..].chunks_exact_mut(S::N).zip(sums) {
                s.store(out, self.finish(sum));
            }
        }
    }
}

impl Ring for &Prime64 {
    type Word = u64;
    type V = u64;
    const N: usize = 1;

    inlined! { self;
        fn load(src: &[u64]) -> u64 = src[0];
        fn load_repeated(src: &[u64], _period: usize) -> u64 = src[0];
        fn store(dst: &mut [u64], a: u64) = dst[0] = a;
        fn interleave(a: u64, b: u64) -> (u64, u64) = (a, b);
        fn deinterleave(a: u64, b: u64) -> (u64, u64) = (a, b);
        fn sum_and_difference(a: u64, b: u64) -> (u64, u64) = (self.add(a, b), self.sub(a, b));
        fn scaled(a: u64, c: Factor<u64>) -> u64 = self.mul(a, c.value);
        fn halved(a: u64) -> u64 = self.mul(a, self.group_order() / 2 + 1);
    }
}

#[cfg(target_arch = "x86_64")]
impl<S: WideLanes> Ring for Goldilocks<S> {
    type Word = u64;
    type V = S::V;
    const N: usize = S::N / 2;

    inlined! { self;
        fn load(src: &[u64]) -> S::V = self.0.load_wide(src);
        fn load_repeated(src: &[u64], period: usize) -> S::V =
            if period == 1 { self.splat(src[0]) } else { self.0.load_repeated_wide(src, period) };
        fn store(dst: &mut [u64], a: S::V) = self.0.store_wide(dst, a);
        fn interleave(a: S::V, b: S::V) -> (S::V, S::V) = self.0.interleave_wide(a, b);
        fn deinterleave(a: S::V, b: S::V) -> (S::V, S::V) = self.0.deinterleave_wide(a, b);
        fn sum_and_difference(a: S::V, b: S::V) -> (S::V, S::V) =
            (self.add(a, b), self.sub(a, b));
        fn scaled(a: S::V, c: Factor<S::V>) -> S::V = self.mul(a, c.value);
        fn halved(a: S::V) -> S::V = self.mul(a, self.splat(GOLDILOCKS / 2 + 1));
    }
}
