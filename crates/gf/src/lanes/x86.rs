//! The tokens for AVX2 and AVX-512, and their lanes.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::Lanes;
use crate::backend::{Backend, has_wide_clmul};

/// Defines a token that exists only if `$check` holds, which must imply `$features`.
macro_rules! token {
    ($name:ident, $check:expr, $features:literal) => {
        #[derive(Clone, Copy, Debug)]
        pub(crate) struct $name(());

        impl $name {
            pub(crate) fn new() -> Option<Self> {
                $check.then_some(Self(()))
            }

            /// Calls `job`, which is compiled for this instruction set if it is inlined.
            #[inline]
            pub(crate) fn run<T>(self, job: impl FnOnce() -> T) -> T {
                #[target_feature(enable = $features)]
                fn enabled<T>(job: impl FnOnce() -> T) -> T {
                    job()
                }
                // SAFETY: the token proves that the CPU has these features.
                unsafe { enabled(job) }
            }
        }
    };
}

token!(Avx2, Backend::Avx2.is_supported(), "avx2,pclmulqdq");
token!(WideClmul, has_wide_clmul(), "avx2,vpclmulqdq");
token!(Gfni, Backend::Avx2Gfni.is_supported(), "avx2,gfni");
token!(Avx512, Backend::Avx512Gfni.is_supported(), "avx2,avx512f");

impl Avx512 {
    pub(crate) fn narrow(self) -> Avx2 {
        Avx2(())
    }
}

/// Defines inlined methods of a token, each from one expression of its intrinsics.
macro_rules! intrinsics {
    ($(fn $name:ident($($arg:ident: $type:ty),*) $(-> $output:ty)? = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($arg: $type),*) $(-> $output)? {
            // SAFETY: the token proves that the CPU has the instructions. Every pointer comes from
            // an array or a bounds-checked slice of the size accessed, and needs no alignment.
            unsafe { $body }
        }
    )*};
}
pub(crate) use intrinsics;

impl Lanes for Avx2 {
    const N: usize = 8;
    type V = __m256i;

    intrinsics! {
        fn splat(value: u32) -> __m256i = _mm256_set1_epi32(value as i32);
        fn load(src: &[u32]) -> __m256i = _mm256_loadu_si256(src[..8].as_ptr().cast());
        fn load_repeated(src: &[u32], period: usize) -> __m256i = match period {
            2 => _mm256_broadcastq_epi64(_mm_loadl_epi64(src[..2].as_ptr().cast())),
            4 => _mm256_broadcastsi128_si256(_mm_loadu_si128(src[..4].as_ptr().cast())),
            _ => _mm256_loadu_si256(src[..8].as_ptr().cast()),
        };
        fn store(dst: &mut [u32], a: __m256i) =
            _mm256_storeu_si256(dst[..8].as_mut_ptr().cast(), a);
        fn add(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi32(a, b);
        fn sub(a: __m256i, b: __m256i) -> __m256i = _mm256_sub_epi32(a, b);
        fn min(a: __m256i, b: __m256i) -> __m256i = _mm256_min_epu32(a, b);
        fn mul_low(a: __m256i, b: __m256i) -> __m256i = _mm256_mullo_epi32(a, b);
        fn where_less(a: __m256i, b: __m256i, value: __m256i) -> __m256i =
            _mm256_andnot_si256(_mm256_cmpeq_epi32(_mm256_min_epu32(a, b), b), value);
        fn where_equal(a: __m256i, b: __m256i, value: __m256i) -> __m256i =
            _mm256_and_si256(_mm256_cmpeq_epi32(a, b), value);
        fn mul_wide(a: __m256i, b: __m256i) -> __m256i = _mm256_mul_epu32(a, b);
        fn add_wide(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi64(a, b);
        fn sub_wide(a: __m256i, b: __m256i) -> __m256i = _mm256_sub_epi64(a, b);
        fn shift_down_wide(a: __m256i) -> __m256i = _mm256_srli_epi64::<32>(a);
        fn shift_up_wide(a: __m256i) -> __m256i = _mm256_slli_epi64::<32>(a);
        fn reduce_wide(a: __m256i, p: __m256i) -> __m256i =
            _mm256_min_epu32(a, _mm256_sub_epi32(a, _mm256_slli_epi64::<32>(p)));
        fn upper_halves(even: __m256i, odd: __m256i) -> __m256i =
            _mm256_blend_epi32::<0xAA>(_mm256_srli_epi64::<32>(even), odd);
        fn interleave(a: __m256i, b: __m256i) -> (__m256i, __m256i) = {
            let (x, y) = (_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
            (_mm256_permute2x128_si256::<0x20>(x, y), _mm256_permute2x128_si256::<0x31>(x, y))
        };
        fn deinterleave(a: __m256i, b: __m256i) -> (__m256i, __m256i) = {
            let x = _mm256_castsi256_ps(_mm256_permute2x128_si256::<0x20>(a, b));
            let y = _mm256_castsi256_ps(_mm256_permute2x128_si256::<0x31>(a, b));
            let (even, odd) = (_mm256_shuffle_ps::<0x88>(x, y), _mm256_shuffle_ps::<0xDD>(x, y));
            (_mm256_castps_si256(even), _mm256_castps_si256(odd))
        };
    }
}

/// Picks lanes from two vectors, the second one's numbered from 16.
#[inline]
#[target_feature(enable = "avx512f")]
fn pick(a: __m512i, b: __m512i, lane: impl Fn(u32) -> u32) -> __m512i {
    let lanes: [u32; 16] = std::array::from_fn(|i| lane(i as u32));
    // SAFETY: the array is one vector long, and the load needs no alignment.
    _mm512_permutex2var_epi32(a, unsafe { _mm512_loadu_si512(lanes.as_ptr().cast()) }, b)
}

/// The same for wide lanes, the second vector's numbered from 8.
#[inline]
#[target_feature(enable = "avx512f")]
fn pick_wide(a: __m512i, b: __m512i, lane: impl Fn(u32) -> u32) -> __m512i {
    pick(a, b, |i| 2 * lane(i / 2) + i % 2)
}

impl Lanes for Avx512 {
    const N: usize = 16;
    type V = __m512i;

    intrinsics! {
        fn splat(value: u32) -> __m512i = _mm512_set1_epi32(value as i32);
        fn load(src: &[u32]) -> __m512i = _mm512_loadu_si512(src[..16].as_ptr().cast());
        fn load_repeated(src: &[u32], period: usize) -> __m512i = match period {
            2 => _mm512_broadcastq_epi64(_mm_loadl_epi64(src[..2].as_ptr().cast())),
            4 => _mm512_broadcast_i32x4(_mm_loadu_si128(src[..4].as_ptr().cast())),
            8 => _mm512_broadcast_i64x4(_mm256_loadu_si256(src[..8].as_ptr().cast())),
            _ => _mm512_loadu_si512(src[..16].as_ptr().cast()),
        };
        fn store(dst: &mut [u32], a: __m512i) =
            _mm512_storeu_si512(dst[..16].as_mut_ptr().cast(), a);
        fn add(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi32(a, b);
        fn sub(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi32(a, b);
        fn min(a: __m512i, b: __m512i) -> __m512i = _mm512_min_epu32(a, b);
        fn mul_low(a: __m512i, b: __m512i) -> __m512i = _mm512_mullo_epi32(a, b);
        fn where_less(a: __m512i, b: __m512i, value: __m512i) -> __m512i =
            _mm512_maskz_mov_epi32(_mm512_cmplt_epu32_mask(a, b), value);
        fn where_equal(a: __m512i, b: __m512i, value: __m512i) -> __m512i =
            _mm512_maskz_mov_epi32(_mm512_cmpeq_epu32_mask(a, b), value);
        fn mul_wide(a: __m512i, b: __m512i) -> __m512i = _mm512_mul_epu32(a, b);
        fn add_wide(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi64(a, b);
        fn sub_wide(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi64(a, b);
        fn shift_down_wide(a: __m512i) -> __m512i = _mm512_srli_epi64::<32>(a);
        fn shift_up_wide(a: __m512i) -> __m512i = _mm512_slli_epi64::<32>(a);
        fn reduce_wide(a: __m512i, p: __m512i) -> __m512i =
            _mm512_min_epu32(a, _mm512_sub_epi32(a, _mm512_slli_epi64::<32>(p)));
        fn upper_halves(even: __m512i, odd: __m512i) -> __m512i =
            pick(even, odd, |i| (i | 1) + i % 2 * 16);
        fn interleave(a: __m512i, b: __m512i) -> (__m512i, __m512i) =
            (pick(a, b, |i| i / 2 + i % 2 * 16), pick(a, b, |i| 8 + i / 2 + i % 2 * 16));
        fn deinterleave(a: __m512i, b: __m512i) -> (__m512i, __m512i) =
            (pick(a, b, |i| 2 * i), pick(a, b, |i| 2 * i + 1));
    }
}

/// What residues of 64 bits need besides.
pub(crate) trait WideLanes: Lanes {
    fn splat_wide(self, value: u64) -> Self::V;
    fn load_wide(self, src: &[u64]) -> Self::V;
    fn store_wide(self, dst: &mut [u64], a: Self::V);
    fn load_repeated_wide(self, src: &[u64], period: usize) -> Self::V;
    fn interleave_wide(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    fn deinterleave_wide(self, a: Self::V, b: Self::V) -> (Self::V, Self::V);
    /// Clears the upper halves.
    fn lower_wide(self, a: Self::V) -> Self::V;
    fn where_less_wide(self, a: Self::V, b: Self::V, value: Self::V) -> Self::V;
}

impl WideLanes for Avx2 {
    intrinsics! {
        fn splat_wide(value: u64) -> __m256i = _mm256_set1_epi64x(value as i64);
        fn load_wide(src: &[u64]) -> __m256i = _mm256_loadu_si256(src[..4].as_ptr().cast());
        fn store_wide(dst: &mut [u64], a: __m256i) =
            _mm256_storeu_si256(dst[..4].as_mut_ptr().cast(), a);
        fn load_repeated_wide(src: &[u64], period: usize) -> __m256i = match period {
            2 => _mm256_broadcastsi128_si256(_mm_loadu_si128(src[..2].as_ptr().cast())),
            _ => _mm256_loadu_si256(src[..4].as_ptr().cast()),
        };
        fn interleave_wide(a: __m256i, b: __m256i) -> (__m256i, __m256i) = {
            let (x, y) = (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
            (_mm256_permute2x128_si256::<0x20>(x, y), _mm256_permute2x128_si256::<0x31>(x, y))
        };
        fn deinterleave_wide(a: __m256i, b: __m256i) -> (__m256i, __m256i) = {
            let x = _mm256_permute2x128_si256::<0x20>(a, b);
            let y = _mm256_permute2x128_si256::<0x31>(a, b);
            (_mm256_unpacklo_epi64(x, y), _mm256_unpackhi_epi64(x, y))
        };
        fn lower_wide(a: __m256i) -> __m256i =
            _mm256_blend_epi32::<0xAA>(a, _mm256_setzero_si256());
        fn where_less_wide(a: __m256i, b: __m256i, value: __m256i) -> __m256i = {
            let sign = _mm256_set1_epi64x(i64::MIN);
            let less = _mm256_cmpgt_epi64(_mm256_xor_si256(b, sign), _mm256_xor_si256(a, sign));
            _mm256_and_si256(less, value)
        };
    }
}

impl WideLanes for Avx512 {
    intrinsics! {
        fn splat_wide(value: u64) -> __m512i = _mm512_set1_epi64(value as i64);
        fn load_wide(src: &[u64]) -> __m512i = _mm512_loadu_si512(src[..8].as_ptr().cast());
        fn store_wide(dst: &mut [u64], a: __m512i) =
            _mm512_storeu_si512(dst[..8].as_mut_ptr().cast(), a);
        fn load_repeated_wide(src: &[u64], period: usize) -> __m512i = match period {
            2 => _mm512_broadcast_i32x4(_mm_loadu_si128(src[..2].as_ptr().cast())),
            4 => _mm512_broadcast_i64x4(_mm256_loadu_si256(src[..4].as_ptr().cast())),
            _ => _mm512_loadu_si512(src[..8].as_ptr().cast()),
        };
        fn interleave_wide(a: __m512i, b: __m512i) -> (__m512i, __m512i) =
            (pick_wide(a, b, |i| i / 2 + i % 2 * 8), pick_wide(a, b, |i| 4 + i / 2 + i % 2 * 8));
        fn deinterleave_wide(a: __m512i, b: __m512i) -> (__m512i, __m512i) =
            (pick_wide(a, b, |i| 2 * i), pick_wide(a, b, |i| 2 * i + 1));
        fn lower_wide(a: __m512i) -> __m512i = _mm512_maskz_mov_epi32(0x5555, a);
        fn where_less_wide(a: __m512i, b: __m512i, value: __m512i) -> __m512i =
            _mm512_maskz_mov_epi64(_mm512_cmplt_epu64_mask(a, b), value);
    }
}
