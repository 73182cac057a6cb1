//! x86-64: a file for each width of vector. A token's level is the set of features that it proves.

mod xmm;
mod ymm;
mod zmm;

use std::arch::is_x86_feature_detected as has;
use std::arch::x86_64::*;

pub(crate) use self::xmm::Xmm;
use super::feature::{AVX2, AVX512, GFNI, VPCLMULQDQ, YMM};
#[cfg(test)]
pub(crate) use super::portable::Model;

pub(crate) type Avx2 = ymm::Ymm<{ AVX2 | YMM }>;
pub(crate) type Avx2Clmul = ymm::Ymm<{ AVX2 | YMM | VPCLMULQDQ }>;
pub(crate) type Avx2Gfni = ymm::Ymm<{ AVX2 | YMM | VPCLMULQDQ | GFNI }>;
pub(crate) type Avx512 = zmm::Zmm<{ AVX2 | AVX512 }>;
pub(crate) type Avx512Gfni = zmm::Zmm<{ AVX2 | AVX512 | VPCLMULQDQ | GFNI }>;

pub(super) fn detect() -> u8 {
    let flag = |feature: u8, is_there: bool| if is_there { feature } else { 0 };
    flag(AVX2 | YMM, has!("avx2") && has!("bmi1") && has!("pclmulqdq") && has!("popcnt"))
        | flag(VPCLMULQDQ, has!("vpclmulqdq"))
        | flag(GFNI, has!("gfni"))
        | flag(AVX512, has!("avx512f") && has!("avx512bw"))
}

// `Xmm` serves slices too short for wider vectors, and with `tuning` stands in for NEON.
macro_rules! candidates {
    (bytes $($rest:tt)*) =>
        { $crate::simd::first_of!([#[cfg(test)] Model, Avx512Gfni, Avx2Gfni, Avx2, Xmm] $($rest)*) };
    (words $($rest:tt)*) =>
        { $crate::simd::first_of!([#[cfg(test)] Model, Avx512Gfni, Avx2Gfni, Avx2Clmul, Avx2, Xmm] $($rest)*) };
    (group $($rest:tt)*) => { $crate::simd::first_of!([Xmm] $($rest)*) };
    (blocks $($rest:tt)*) =>
        { $crate::simd::first_of!([Avx2Gfni, Avx2, #[cfg(feature = "tuning")] Xmm] $($rest)*) };
    (lanes $($rest:tt)*) =>
        { $crate::simd::first_of!([Avx512, Avx2, #[cfg(feature = "tuning")] Xmm] $($rest)*) };
    (wide $($rest:tt)*) => { $crate::simd::first_of!([Avx512, Avx2] $($rest)*) };
    (carryless $($rest:tt)*) => { $crate::simd::first_of!([Avx2Clmul, Xmm] $($rest)*) };
}
pub(crate) use candidates;

/// Calls `kernel`, compiled for the features of `LEVEL`.
///
/// # Safety
/// The CPU must have them, and the level must be that of one of the tokens above.
#[inline(always)]
unsafe fn run<const LEVEL: u8, R>(kernel: impl FnOnce() -> R) -> R {
    macro_rules! with {
        ($($features:literal),*) => {{
            #[target_feature(enable = "avx2,bmi1,pclmulqdq,popcnt" $(, enable = $features)*)]
            fn enabled<R>(kernel: impl FnOnce() -> R) -> R {
                kernel()
            }
            // SAFETY: the caller vouches for the features of this level.
            unsafe { enabled(kernel) }
        }};
    }
    match const { LEVEL & !(AVX2 | YMM) } {
        0 => with!(),
        VPCLMULQDQ => with!("vpclmulqdq"),
        AVX512 => with!("avx512f,avx512bw"),
        _ if const { LEVEL & AVX512 == 0 } => with!("vpclmulqdq,gfni"),
        _ => with!("vpclmulqdq,gfni,avx512f,avx512bw"),
    }
}

/// The items that are the same at every width. They rest on three methods of the token: `zip64`
/// pairs the halves of each group, `even_lanes` is `shuffle_ps`, and `clmul_halves` gives the
/// carry-less products of the lower and of the upper 64 bits of each group.
macro_rules! token_items {
    ($level:expr) => {
        type Bytes = V;
        type Lanes = V;

        const SHUFFLE_WRAPS: bool = true;
        const GFNI: bool = $level & $crate::simd::feature::GFNI != 0;

        #[inline(always)]
        fn new(cpu: $crate::simd::Cpu) -> Option<Self> {
            cpu.has($level).then_some(Self(()))
        }

        #[inline(always)]
        fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
            // SAFETY: `new` found the features of this level.
            unsafe { super::run::<{ $level }, R>(kernel) }
        }

        $crate::simd::inlined! { self;
            fn xor64(a: V, b: V) -> V = self.xor(a, b);
            fn and64(a: V, b: V) -> V = self.and(a, b);
            fn unzip8(a: V, b: V) -> [V; 2] = {
                let apart = self.splat_group(&super::BYTES_APART);
                self.zip64(self.shuffle(a, apart), self.shuffle(b, apart))
            };
            // A 64-bit product of two pairs of words, 32 bits apart, holds the two wanted products
            // in its even lanes, and the cross terms between them.
            fn clmul16(a: V, b: V) -> [V; 2] = {
                let (is_even, down) = (self.splat(0xFFFFu32), self.splat_group(&super::ODD_WORDS));
                let [s, t] = self.clmul_halves(self.and(a, is_even), self.and(b, is_even));
                let [u, v] = self.clmul_halves(self.shuffle(a, down), self.shuffle(b, down));
                [self.even_lanes(s, t), self.even_lanes(u, v)]
            };
            fn clmul_pairs(a: V, b: V) -> V = {
                let [lower, upper] = self.clmul_halves(a, b);
                self.xor(lower, upper)
            };
            fn clmul16_halves(products: [V; 2]) -> [V; 2] = {
                let ([even, odd], is_even) = (products, self.splat(0xFFFFu32));
                let low = self.select(is_even, even, self.shl64(odd, 16));
                [low, self.select(is_even, self.shr64(even, 16), odd)]
            };
        }
    };
}
use token_items;

/// The shuffle that takes the low bytes of the words, and then their high bytes.
const BYTES_APART: [u8; 16] = [0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15];
/// The shuffle that takes the upper word of each 32-bit lane.
const ODD_WORDS: [u8; 16] = [2, 3, 128, 128, 6, 7, 128, 128, 10, 11, 128, 128, 14, 15, 128, 128];
/// Makes `shuffle_ps` take lanes 0 and 2 of each operand.
const EVEN_LANES: i32 = 0b10_00_10_00;
/// Makes it take lanes 1 and 3.
const ODD_LANES: i32 = 0b11_01_11_01;
/// The matrix under which `affine` changes nothing.
const IDENTITY: u64 = 0x0102_0408_1020_4080;

/// A shift count as the shift instructions take it.
#[inline(always)]
fn count(bits: u32) -> __m128i {
    // SAFETY: SSE2 is part of x86-64.
    unsafe { _mm_cvtsi32_si128(bits as i32) }
}
