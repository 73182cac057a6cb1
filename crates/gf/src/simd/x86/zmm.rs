//! 512-bit vectors: AVX-512 F and BW, and at the higher level VPCLMULQDQ and GFNI.

use std::arch::x86_64::*;

use super::{EVEN_LANES, IDENTITY, VPCLMULQDQ, count, token_items};
use crate::simd::{Simd, Word, intrinsics, read};

#[derive(Clone, Copy)]
pub(crate) struct Zmm<const LEVEL: u8>(());

type V = __m512i;

impl<const LEVEL: u8> Zmm<LEVEL> {
    intrinsics! { self;
        fn zip64(a: V, b: V) -> [V; 2] = [_mm512_unpacklo_epi64(a, b), _mm512_unpackhi_epi64(a, b)];
        fn even_lanes(a: V, b: V) -> V =
            _mm512_castps_si512(_mm512_shuffle_ps::<EVEN_LANES>(_mm512_castsi512_ps(a), _mm512_castsi512_ps(b)));
        fn clmul_halves(a: V, b: V) -> [V; 2] = {
            assert!(LEVEL & VPCLMULQDQ != 0);
            [_mm512_clmulepi64_epi128::<0x00>(a, b), _mm512_clmulepi64_epi128::<0x11>(a, b)]
        };
        fn pick(a: V, b: V, lanes: [u32; 16]) -> V = _mm512_permutex2var_epi32(a, self.load(&lanes), b);
    }
}

/// The 32-bit lanes of two vectors, numbered from 0 to 31, that make one half of `zip` or `unzip`.
const fn order<W>(is_zip: bool, half: usize) -> [u32; 16] {
    let (count, parts) = (64 / size_of::<W>(), size_of::<W>() / 4);
    let (mut lanes, mut at) = ([0; 16], 0);
    while at < 16 {
        let i = at / parts;
        let from = if is_zip { (half * count + i) / 2 + i % 2 * count } else { 2 * i + half };
        lanes[at] = (from * parts + at % parts) as u32;
        at += 1;
    }
    lanes
}

// SAFETY: the vector type is integers.
unsafe impl<const LEVEL: u8> Simd for Zmm<LEVEL> {
    token_items!(LEVEL);

    const CLMUL_LANES: usize = Self::WIDE_LANES;

    intrinsics! { self;
        fn splat<W: Word>(word: W) -> V = match size_of::<W>() {
            1 => _mm512_set1_epi8(word.into() as i8),
            2 => _mm512_set1_epi16(word.into() as i16),
            4 => _mm512_set1_epi32(word.into() as i32),
            _ => _mm512_set1_epi64(word.into() as i64),
        };
        fn xor(a: V, b: V) -> V = _mm512_xor_si512(a, b);
        fn and(a: V, b: V) -> V = _mm512_and_si512(a, b);
        fn add8(a: V, b: V) -> V = _mm512_add_epi8(a, b);
        fn sub8(a: V, b: V) -> V = _mm512_sub_epi8(a, b);
        fn min8(a: V, b: V) -> V = _mm512_min_epu8(a, b);
        fn add16(a: V, b: V) -> V = _mm512_add_epi16(a, b);
        fn sub16(a: V, b: V) -> V = _mm512_sub_epi16(a, b);
        fn min16(a: V, b: V) -> V = _mm512_min_epu16(a, b);
        fn shl16(a: V, bits: u32) -> V = _mm512_sll_epi16(a, count(bits));
        fn shr16(a: V, bits: u32) -> V = _mm512_srl_epi16(a, count(bits));
        fn shuffle(table: V, index: V) -> V = _mm512_shuffle_epi8(table, index);
        fn zip8(a: V, b: V) -> [V; 2] = [_mm512_unpacklo_epi8(a, b), _mm512_unpackhi_epi8(a, b)];
        fn slide(below: V, a: V, bytes: usize) -> V = match bytes {
            1 => _mm512_alignr_epi8::<15>(a, below),
            2 => _mm512_alignr_epi8::<14>(a, below),
            4 => _mm512_alignr_epi8::<12>(a, below),
            _ => _mm512_alignr_epi8::<8>(a, below),
        };
        fn has_bit(a: V, bit: u32) -> V = _mm512_movm_epi8(_mm512_test_epi8_mask(a, self.splat(1u8 << bit)));
        fn equal8(a: V, b: V) -> V = _mm512_movm_epi8(self.equal8_bits(a, b));
        fn equal16(a: V, b: V) -> V = _mm512_movm_epi16(_mm512_cmpeq_epi16_mask(a, b));
        fn count_equal16(sums: V, a: V, b: V, minus_ones: V) -> V =
            _mm512_mask_add_epi16(sums, _mm512_cmpeq_epi16_mask(a, b), sums, minus_ones);
        fn select(control: V, set: V, clear: V) -> V =
            _mm512_mask_blend_epi8(_mm512_movepi8_mask(control), clear, set);
        fn equal8_bits(a: V, b: V) -> u64 = _mm512_cmpeq_epi8_mask(a, b);
        fn equal16_bits(a: [V; 2], b: [V; 2]) -> u64 = u64::from(_mm512_cmpeq_epi16_mask(a[0], b[0]))
            | u64::from(_mm512_cmpeq_epi16_mask(a[1], b[1])) << 32;
        fn splat_group(group: &[u8; 16]) -> V = _mm512_broadcast_i32x4(read(group));
        fn affine(a: V, matrix: V) -> V = {
            assert!(Self::GFNI);
            _mm512_gf2p8affine_epi64_epi8::<0>(a, matrix)
        };
        fn aes_mul(a: V, b: V) -> V = {
            assert!(Self::GFNI);
            _mm512_gf2p8mul_epi8(a, b)
        };
        fn aes_inv(a: V) -> V = {
            assert!(Self::GFNI);
            _mm512_gf2p8affineinv_epi64_epi8::<0>(a, self.splat(IDENTITY))
        };

        fn load_repeated<W: Word>(from: &[W], period: usize) -> V = match period * size_of::<W>() {
            4 => self.splat(from[0]),
            8 => self.splat::<u64>(read(from)),
            16 => _mm512_broadcast_i32x4(read(from)),
            32 => _mm512_broadcast_i64x4(read(from)),
            _ => self.load(from),
        };
        fn zip<W: Word>(a: V, b: V) -> [V; 2] =
            [self.pick(a, b, const { order::<W>(true, 0) }), self.pick(a, b, const { order::<W>(true, 1) })];
        fn unzip<W: Word>(a: V, b: V) -> [V; 2] =
            [self.pick(a, b, const { order::<W>(false, 0) }), self.pick(a, b, const { order::<W>(false, 1) })];
        fn add32(a: V, b: V) -> V = _mm512_add_epi32(a, b);
        fn sub32(a: V, b: V) -> V = _mm512_sub_epi32(a, b);
        fn min32(a: V, b: V) -> V = _mm512_min_epu32(a, b);
        fn mul32(a: V, b: V) -> V = _mm512_mullo_epi32(a, b);
        fn add64(a: V, b: V) -> V = _mm512_add_epi64(a, b);
        fn sub64(a: V, b: V) -> V = _mm512_sub_epi64(a, b);
        fn shl64(a: V, bits: u32) -> V = _mm512_sll_epi64(a, count(bits));
        fn shr64(a: V, bits: u32) -> V = _mm512_srl_epi64(a, count(bits));
        fn mul_wide(a: V, b: V) -> V = _mm512_mul_epu32(a, b);
        fn clmul_wide(a: V, b: V) -> V = {
            let [first, second] = self.clmul_halves(a, b);
            _mm512_unpacklo_epi64(first, second)
        };
        fn if_equal32(a: V, b: V, value: V) -> V = _mm512_maskz_mov_epi32(_mm512_cmpeq_epu32_mask(a, b), value);
        fn if_less32(a: V, b: V, value: V) -> V = _mm512_maskz_mov_epi32(_mm512_cmplt_epu32_mask(a, b), value);
        fn if_less64(a: V, b: V, value: V) -> V = _mm512_maskz_mov_epi64(_mm512_cmplt_epu64_mask(a, b), value);
        fn upper_halves(wide: [V; 2]) -> V =
            self.pick(wide[0], wide[1], [1, 17, 3, 19, 5, 21, 7, 23, 9, 25, 11, 27, 13, 29, 15, 31]);
    }
}
