//! 128-bit vectors, on a CPU with AVX2.

use std::arch::x86_64::*;

use super::{AVX2, EVEN_LANES, ODD_LANES, count, token_items};
use crate::simd::{Simd, Word, intrinsics, read};

#[derive(Clone, Copy)]
pub(crate) struct Xmm(());

type V = __m128i;

impl Xmm {
    intrinsics! { self;
        fn zip64(a: V, b: V) -> [V; 2] = [_mm_unpacklo_epi64(a, b), _mm_unpackhi_epi64(a, b)];
        fn even_lanes(a: V, b: V) -> V =
            _mm_castps_si128(_mm_shuffle_ps::<EVEN_LANES>(_mm_castsi128_ps(a), _mm_castsi128_ps(b)));
        fn odd_lanes(a: V, b: V) -> V =
            _mm_castps_si128(_mm_shuffle_ps::<ODD_LANES>(_mm_castsi128_ps(a), _mm_castsi128_ps(b)));
        fn clmul_halves(a: V, b: V) -> [V; 2] =
            [_mm_clmulepi64_si128::<0x00>(a, b), _mm_clmulepi64_si128::<0x11>(a, b)];
    }
}

// SAFETY: the vector type is integers.
unsafe impl Simd for Xmm {
    token_items!(AVX2);

    intrinsics! { self;
        fn splat<W: Word>(word: W) -> V = match size_of::<W>() {
            1 => _mm_set1_epi8(word.into() as i8),
            2 => _mm_set1_epi16(word.into() as i16),
            4 => _mm_set1_epi32(word.into() as i32),
            _ => _mm_set1_epi64x(word.into() as i64),
        };
        fn xor(a: V, b: V) -> V = _mm_xor_si128(a, b);
        fn and(a: V, b: V) -> V = _mm_and_si128(a, b);
        fn add8(a: V, b: V) -> V = _mm_add_epi8(a, b);
        fn sub8(a: V, b: V) -> V = _mm_sub_epi8(a, b);
        fn min8(a: V, b: V) -> V = _mm_min_epu8(a, b);
        fn add16(a: V, b: V) -> V = _mm_add_epi16(a, b);
        fn sub16(a: V, b: V) -> V = _mm_sub_epi16(a, b);
        fn min16(a: V, b: V) -> V = _mm_min_epu16(a, b);
        fn shl16(a: V, bits: u32) -> V = _mm_sll_epi16(a, count(bits));
        fn shr16(a: V, bits: u32) -> V = _mm_srl_epi16(a, count(bits));
        fn shuffle(table: V, index: V) -> V = _mm_shuffle_epi8(table, index);
        fn zip8(a: V, b: V) -> [V; 2] = [_mm_unpacklo_epi8(a, b), _mm_unpackhi_epi8(a, b)];
        fn slide(below: V, a: V, bytes: usize) -> V = match bytes {
            1 => _mm_alignr_epi8::<15>(a, below),
            2 => _mm_alignr_epi8::<14>(a, below),
            4 => _mm_alignr_epi8::<12>(a, below),
            _ => _mm_alignr_epi8::<8>(a, below),
        };
        fn has_bit(a: V, bit: u32) -> V = _mm_cmpgt_epi8(self.splat(0u8), self.shl16(a, 7 - bit));
        fn equal8(a: V, b: V) -> V = _mm_cmpeq_epi8(a, b);
        fn equal16(a: V, b: V) -> V = _mm_cmpeq_epi16(a, b);
        fn select(control: V, set: V, clear: V) -> V = _mm_blendv_epi8(clear, set, control);
        fn equal8_bits(a: V, b: V) -> u64 = (_mm_movemask_epi8(self.equal8(a, b)) as u32).into();
        fn equal16_bits(a: [V; 2], b: [V; 2]) -> u64 =
            _mm_movemask_epi8(_mm_packs_epi16(self.equal16(a[0], b[0]), self.equal16(a[1], b[1]))) as u64;
        fn splat_group(group: &[u8; 16]) -> V = self.load(group);
        // Inserting words as they are loaded beats both a gather and storing them first.
        fn collect16(word: impl Fn(usize) -> u16) -> V = {
            let at = |i| word(i) as i16;
            _mm_setr_epi16(at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7))
        };

        fn load_repeated<W: Word>(from: &[W], period: usize) -> V = match period * size_of::<W>() {
            4 => self.splat(from[0]),
            8 => self.splat::<u64>(read(from)),
            _ => self.load(from),
        };
        fn zip<W: Word>(a: V, b: V) -> [V; 2] = match size_of::<W>() {
            4 => [_mm_unpacklo_epi32(a, b), _mm_unpackhi_epi32(a, b)],
            _ => [_mm_unpacklo_epi64(a, b), _mm_unpackhi_epi64(a, b)],
        };
        fn unzip<W: Word>(a: V, b: V) -> [V; 2] = match size_of::<W>() {
            4 => [self.even_lanes(a, b), self.odd_lanes(a, b)],
            _ => self.zip::<W>(a, b),
        };
        fn add32(a: V, b: V) -> V = _mm_add_epi32(a, b);
        fn sub32(a: V, b: V) -> V = _mm_sub_epi32(a, b);
        fn min32(a: V, b: V) -> V = _mm_min_epu32(a, b);
        fn mul32(a: V, b: V) -> V = _mm_mullo_epi32(a, b);
        fn add64(a: V, b: V) -> V = _mm_add_epi64(a, b);
        fn sub64(a: V, b: V) -> V = _mm_sub_epi64(a, b);
        fn shl64(a: V, bits: u32) -> V = _mm_sll_epi64(a, count(bits));
        fn shr64(a: V, bits: u32) -> V = _mm_srl_epi64(a, count(bits));
        fn mul_wide(a: V, b: V) -> V = _mm_mul_epu32(a, b);
        fn clmul_wide(a: V, b: V) -> V = _mm_clmulepi64_si128::<0x00>(a, b);
        fn if_equal32(a: V, b: V, value: V) -> V = self.and(_mm_cmpeq_epi32(a, b), value);
        fn if_less32(a: V, b: V, value: V) -> V =
            _mm_andnot_si128(_mm_cmpeq_epi32(self.min32(a, b), b), value);
        // The comparison is signed.
        fn if_less64(a: V, b: V, value: V) -> V = {
            let sign = self.splat(1u64 << 63);
            self.and(_mm_cmpgt_epi64(self.xor(b, sign), self.xor(a, sign)), value)
        };
        fn upper_halves(wide: [V; 2]) -> V = _mm_blend_epi32::<0b1010>(self.shr64(wide[0], 32), wide[1]);
    }
}
