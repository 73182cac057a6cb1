//! 256-bit vectors: AVX2, and at higher levels VPCLMULQDQ and GFNI.

use std::arch::x86_64::*;

use super::{EVEN_LANES, IDENTITY, ODD_LANES, VPCLMULQDQ, count, token_items};
use crate::simd::{Simd, Word, intrinsics, read};

#[derive(Clone, Copy)]
pub(crate) struct Ymm<const LEVEL: u8>(());

type V = __m256i;

impl<const LEVEL: u8> Ymm<LEVEL> {
    intrinsics! { self;
        fn zip64(a: V, b: V) -> [V; 2] = [_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)];
        fn even_lanes(a: V, b: V) -> V =
            _mm256_castps_si256(_mm256_shuffle_ps::<EVEN_LANES>(_mm256_castsi256_ps(a), _mm256_castsi256_ps(b)));
        fn odd_lanes(a: V, b: V) -> V =
            _mm256_castps_si256(_mm256_shuffle_ps::<ODD_LANES>(_mm256_castsi256_ps(a), _mm256_castsi256_ps(b)));
        fn clmul_halves(a: V, b: V) -> [V; 2] = if const { LEVEL & VPCLMULQDQ != 0 } {
            [_mm256_clmulepi64_epi128::<0x00>(a, b), _mm256_clmulepi64_epi128::<0x11>(a, b)]
        } else {
            let (a0, a1) = (_mm256_castsi256_si128(a), _mm256_extracti128_si256::<1>(a));
            let (b0, b1) = (_mm256_castsi256_si128(b), _mm256_extracti128_si256::<1>(b));
            [
                _mm256_setr_m128i(_mm_clmulepi64_si128::<0x00>(a0, b0), _mm_clmulepi64_si128::<0x00>(a1, b1)),
                _mm256_setr_m128i(_mm_clmulepi64_si128::<0x11>(a0, b0), _mm_clmulepi64_si128::<0x11>(a1, b1)),
            ]
        };
    }
}

// SAFETY: the vector type is integers.
unsafe impl<const LEVEL: u8> Simd for Ymm<LEVEL> {
    token_items!(LEVEL);

    const CLMUL_LANES: usize = Self::WIDE_LANES;

    intrinsics! { self;
        fn splat<W: Word>(word: W) -> V = match size_of::<W>() {
            1 => _mm256_set1_epi8(word.into() as i8),
            2 => _mm256_set1_epi16(word.into() as i16),
            4 => _mm256_set1_epi32(word.into() as i32),
            _ => _mm256_set1_epi64x(word.into() as i64),
        };
        fn xor(a: V, b: V) -> V = _mm256_xor_si256(a, b);
        fn and(a: V, b: V) -> V = _mm256_and_si256(a, b);
        fn add8(a: V, b: V) -> V = _mm256_add_epi8(a, b);
        fn sub8(a: V, b: V) -> V = _mm256_sub_epi8(a, b);
        fn min8(a: V, b: V) -> V = _mm256_min_epu8(a, b);
        fn add16(a: V, b: V) -> V = _mm256_add_epi16(a, b);
        fn sub16(a: V, b: V) -> V = _mm256_sub_epi16(a, b);
        fn min16(a: V, b: V) -> V = _mm256_min_epu16(a, b);
        fn shl16(a: V, bits: u32) -> V = _mm256_sll_epi16(a, count(bits));
        fn shr16(a: V, bits: u32) -> V = _mm256_srl_epi16(a, count(bits));
        fn shuffle(table: V, index: V) -> V = _mm256_shuffle_epi8(table, index);
        fn zip8(a: V, b: V) -> [V; 2] = [_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)];
        fn slide(below: V, a: V, bytes: usize) -> V = match bytes {
            1 => _mm256_alignr_epi8::<15>(a, below),
            2 => _mm256_alignr_epi8::<14>(a, below),
            4 => _mm256_alignr_epi8::<12>(a, below),
            _ => _mm256_alignr_epi8::<8>(a, below),
        };
        fn has_bit(a: V, bit: u32) -> V = _mm256_cmpgt_epi8(self.splat(0u8), self.shl16(a, 7 - bit));
        fn equal8(a: V, b: V) -> V = _mm256_cmpeq_epi8(a, b);
        fn equal16(a: V, b: V) -> V = _mm256_cmpeq_epi16(a, b);
        fn select(control: V, set: V, clear: V) -> V = _mm256_blendv_epi8(clear, set, control);
        fn equal8_bits(a: V, b: V) -> u64 = (_mm256_movemask_epi8(self.equal8(a, b)) as u32).into();
        fn equal16_bits(a: [V; 2], b: [V; 2]) -> u64 = {
            let equal = _mm256_packs_epi16(self.equal16(a[0], b[0]), self.equal16(a[1], b[1]));
            // Packing works within groups, which leaves the middle quarters exchanged.
            (_mm256_movemask_epi8(_mm256_permute4x64_epi64::<0b11_01_10_00>(equal)) as u32).into()
        };
        fn splat_group(group: &[u8; 16]) -> V = _mm256_broadcastsi128_si256(read(group));
        fn swap_groups(a: V) -> V = _mm256_permute2x128_si256::<0x01>(a, a);
        fn zip_groups(a: V, b: V) -> [V; 2] =
            [_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b)];
        fn affine(a: V, matrix: V) -> V = {
            assert!(Self::GFNI);
            _mm256_gf2p8affine_epi64_epi8::<0>(a, matrix)
        };
        fn aes_mul(a: V, b: V) -> V = {
            assert!(Self::GFNI);
            _mm256_gf2p8mul_epi8(a, b)
        };
        fn aes_inv(a: V) -> V = {
            assert!(Self::GFNI);
            _mm256_gf2p8affineinv_epi64_epi8::<0>(a, self.splat(IDENTITY))
        };

        fn load_repeated<W: Word>(from: &[W], period: usize) -> V = match period * size_of::<W>() {
            4 => self.splat(from[0]),
            8 => self.splat::<u64>(read(from)),
            16 => _mm256_broadcastsi128_si256(read(from)),
            _ => self.load(from),
        };
        fn load_widened(from: &[u32]) -> V = _mm256_cvtepu32_epi64(read(from));
        fn zip<W: Word>(a: V, b: V) -> [V; 2] = match size_of::<W>() {
            4 => self.zip_groups(_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b)),
            _ => self.zip_groups(_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)),
        };
        fn unzip<W: Word>(a: V, b: V) -> [V; 2] = match (size_of::<W>(), self.zip_groups(a, b)) {
            (4, [x, y]) => [self.even_lanes(x, y), self.odd_lanes(x, y)],
            (_, [x, y]) => [_mm256_unpacklo_epi64(x, y), _mm256_unpackhi_epi64(x, y)],
        };
        fn add32(a: V, b: V) -> V = _mm256_add_epi32(a, b);
        fn sub32(a: V, b: V) -> V = _mm256_sub_epi32(a, b);
        fn min32(a: V, b: V) -> V = _mm256_min_epu32(a, b);
        fn mul32(a: V, b: V) -> V = _mm256_mullo_epi32(a, b);
        fn add64(a: V, b: V) -> V = _mm256_add_epi64(a, b);
        fn sub64(a: V, b: V) -> V = _mm256_sub_epi64(a, b);
        fn shl64(a: V, bits: u32) -> V = _mm256_sll_epi64(a, count(bits));
        fn shr64(a: V, bits: u32) -> V = _mm256_srl_epi64(a, count(bits));
        fn mul_wide(a: V, b: V) -> V = _mm256_mul_epu32(a, b);
        fn clmul_wide(a: V, b: V) -> V = {
            let [first, second] = self.clmul_halves(a, b);
            _mm256_unpacklo_epi64(first, second)
        };
        fn if_equal32(a: V, b: V, value: V) -> V = self.and(_mm256_cmpeq_epi32(a, b), value);
        fn if_less32(a: V, b: V, value: V) -> V =
            _mm256_andnot_si256(_mm256_cmpeq_epi32(self.min32(a, b), b), value);
        // The comparison is signed.
        fn if_less64(a: V, b: V, value: V) -> V = {
            let sign = self.splat(1u64 << 63);
            self.and(_mm256_cmpgt_epi64(self.xor(b, sign), self.xor(a, sign)), value)
        };
        fn upper_halves(wide: [V; 2]) -> V = _mm256_blend_epi32::<0xAA>(self.shr64(wide[0], 32), wide[1]);
    }
}
