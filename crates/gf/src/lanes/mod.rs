//! Vectors of 32-bit lanes, for kernels modulo a prime that are written once for every back end.
//!
//! An instruction set is a token that exists only after its CPU check, so its methods are safe.
//! Methods named `wide` see each even lane and the odd lane above it as one 64-bit lane.

#[cfg(target_arch = "x86_64")]
pub(crate) mod x86;

use std::hint::select_unpredictable;

use crate::Backend;

/// An instruction set for vectors of `N` lanes.
pub(crate) trait Lanes: Copy {
    const N: usize;
    type V: Copy;

    fn splat(self, value: u32) -> Self::V;
    /// The first `N` values, which must exist.
    fn load(self, src: &[u32]) -> Self::V;
    /// The first `period` values over and over, for a power of two from 2 to `N`.
    fn load_repeated(self, src: &[u32], period: usize) -> Self::V;
    fn store(self, dst: &mut [u32], a: Self::V);
    fn add(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub(self, a: Self::V, b: Self::V) -> Self::V;
    fn min(self, a: Self::V, b: Self::V) -> Self::V;
    fn mul_low(self, a: Self::V, b: Self::V) -> Self::V;
    /// `value` where `a < b`, and zero elsewhere.
    fn where_less(self, a: Self::V, b: Self::V, value: Self::V) -> Self::V;
    /// `value` where `a = b`, and zero elsewhere.
    fn where_equal(self, a: Self::V, b: Self::V, value: Self::V) -> Self::V;
    /// The wide products of the even lanes.
    fn mul_wide(self, a: Self::V, b: Self::V) -> Self::V;
    fn add_wide(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub_wide(self, a: Self::V, b: Self::V) -> Self::V;
    fn shift_down_wide(self, a: Self::V) -> Self::V;
    fn shift_up_wide(self, a: Self::V) -> Self::V;
    /// Subtracts `p·2^32` from the wide lanes that have reached it.
    fn reduce_wide(self, a: Self::V, p: Self::V) -> Self::V;
    /// The upper halves of the wide lanes of `even` and `odd`, in the even and the odd lanes.
    fn upper_halves(self, even: Self::V, odd: Self::V) -> Self::V;
    /// `a0 b0 a1 b1 …`, over two vectors.
    fn interleave(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    /// The inverse of `interleave`.
    fn deinterleave(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);

    /// The wide products of the even lanes, and those of the odd lanes.
    #[inline(always)]
    fn products(self, a: Self::V, b: Self::V) -> [Self::V; 2] {
        [self.mul_wide(a, b), self.mul_wide(self.shift_down_wide(a), self.shift_down_wide(b))]
    }

    /// The upper halves of the products.
    #[inline(always)]
    fn mul_high(self, a: Self::V, b: Self::V) -> Self::V {
        let [even, odd] = self.products(a, b);
        self.upper_halves(even, odd)
    }

    /// The vector at `at` in the first `len` values of each source.
    #[inline(always)]
    fn load_each<const K: usize>(self, srcs: [&[u32]; K], len: usize, at: usize) -> [Self::V; K] {
        let (mut vectors, mut i) = ([self.splat(0); K], 0);
        while i < K {
            vectors[i] = self.load(&srcs[i][..len][at..]);
            i += 1;
        }
        vectors
    }

    /// Replaces each vector of `dst` by `f` of it and of the vectors at the same place in `srcs`.
    ///
    /// No slice may be shorter than `N`, nor than `dst`.
    #[inline(always)]
    fn update<const K: usize>(
        self,
        dst: &mut [u32],
        srcs: [&[u32]; K],
        f: impl Fn(Self::V, [Self::V; K]) -> Self::V,
    ) {
        let (len, last) = (dst.len(), dst.len() - Self::N);
        // The last vector may overlap the one before, so it is read before anything is written.
        let tail = f(self.load(&dst[last..]), self.load_each(srcs, len, last));
        let mut at = 0;
        while at < last {
            let updated = f(self.load(&dst[at..]), self.load_each(srcs, len, at));
            self.store(&mut dst[at..], updated);
            at += Self::N;
        }
        self.store(&mut dst[last..], tail);
    }
}

/// The most lanes of any instruction set.
pub(crate) const MAX_LANES: usize = 16;

/// A back end that this CPU has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cpu {
    Scalar,
    #[cfg(target_arch = "x86_64")]
    Avx2(x86::Avx2),
    #[cfg(target_arch = "x86_64")]
    Avx512(x86::Avx512),
}

impl Cpu {
    /// The vectors of `backend`, or scalars if this CPU lacks them.
    pub(crate) fn new(backend: Backend) -> Self {
        let vectors = match backend {
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2 | Backend::Avx2Gfni => x86::Avx2::new().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx512Gfni => x86::Avx512::new().map(Self::Avx512),
            _ => None,
        };
        vectors.unwrap_or(Self::Scalar)
    }

    /// The widest vectors that `len` lanes fill.
    #[inline]
    pub(crate) fn fitting(self, len: usize) -> Self {
        match (self, len) {
            #[cfg(target_arch = "x86_64")]
            (Self::Avx512(wide), 8..16) => Self::Avx2(wide.narrow()),
            (_, ..8) => Self::Scalar,
            _ => self,
        }
    }
}

/// Evaluates `$body`, compiled for the instruction set of `$cpu`, with its token as `$s`.
///
/// Whatever the body calls with vectors must be `#[inline(always)]`, to be compiled likewise.
macro_rules! on_lanes {
    ($cpu:expr, |$s:ident| $body:expr) => {
        match $cpu {
            $crate::lanes::Cpu::Scalar => {
                let $s = $crate::lanes::Scalar;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            $crate::lanes::Cpu::Avx2($s) => $s.run(
                #[inline(always)]
                move || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::lanes::Cpu::Avx512($s) => $s.run(
                #[inline(always)]
                move || $body,
            ),
        }
    };
}
pub(crate) use on_lanes;

/// One lane, in the lower half of a `u64`. Work on odd lanes is dead code that the compiler drops.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scalar;

/// Defines inlined methods, each from one expression. If those use `self`, start with `self;`.
macro_rules! inlined {
    ($this:ident; $(fn $name:ident($($arg:ident: $type:ty),*) $(-> $output:ty)? = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($this, $($arg: $type),*) $(-> $output)? {
            $body
        }
    )*};
    ($($methods:tt)*) => { $crate::lanes::inlined! { self; $($methods)* } };
}

pub(crate) use inlined;

impl Lanes for Scalar {
    const N: usize = 1;
    type V = u64;

    inlined! {
        fn splat(value: u32) -> u64 = value.into();
        fn load(src: &[u32]) -> u64 = src[0].into();
        fn load_repeated(src: &[u32], _period: usize) -> u64 = src[0].into();
        fn store(dst: &mut [u32], a: u64) = dst[0] = a as u32;
        fn add(a: u64, b: u64) -> u64 = (a as u32).wrapping_add(b as u32).into();
        fn sub(a: u64, b: u64) -> u64 = (a as u32).wrapping_sub(b as u32).into();
        fn min(a: u64, b: u64) -> u64 = (a as u32).min(b as u32).into();
        fn mul_low(a: u64, b: u64) -> u64 = (a as u32).wrapping_mul(b as u32).into();
        fn where_less(a: u64, b: u64, value: u64) -> u64 = select_unpredictable(a < b, value, 0);
        fn where_equal(a: u64, b: u64, value: u64) -> u64 = select_unpredictable(a == b, value, 0);
        fn mul_wide(a: u64, b: u64) -> u64 = u64::from(a as u32) * u64::from(b as u32);
        fn add_wide(a: u64, b: u64) -> u64 = a.wrapping_add(b);
        fn sub_wide(a: u64, b: u64) -> u64 = a.wrapping_sub(b);
        fn shift_down_wide(a: u64) -> u64 = a >> 32;
        fn shift_up_wide(a: u64) -> u64 = a << 32;
        fn reduce_wide(a: u64, p: u64) -> u64 = a.min(a.wrapping_sub(p << 32));
        fn upper_halves(even: u64, _odd: u64) -> u64 = even >> 32;
        fn interleave(a: u64, b: u64) -> (u64, u64) = (a, b);
        fn deinterleave(a: u64, b: u64) -> (u64, u64) = (a, b);
    }
}
