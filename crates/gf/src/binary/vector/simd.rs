//! The instructions behind the binary kernels. A value of [`Xmm`], [`Ymm`] or [`Zmm`] exists only
//! after a check of the CPU, which is what makes their methods safe.

use std::arch::x86_64::*;

use crate::backend::{Backend, has_wide_clmul};

/// AVX2 and the 128-bit carry-less product.
pub(in crate::binary) const PLAIN: u8 = 0;
/// Also the 256-bit carry-less product.
pub(in crate::binary) const CLMUL: u8 = 1;
/// Also GFNI.
pub(in crate::binary) const GFNI: u8 = 2;

/// Operations on a vector of bytes. Those that move data stay within each 128-bit lane.
pub(in crate::binary) trait Simd: Copy {
    type V: Copy;
    const BYTES: usize;
    /// Whether [`Simd::affine`], [`Simd::aes_mul`] and [`Simd::aes_inv`] may be called.
    const GFNI: bool;

    /// Calls `kernel` with this instruction set enabled; it must be inlined to profit.
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R;

    /// # Safety
    /// `BYTES` bytes must be readable at `from`.
    #[inline(always)]
    unsafe fn read(self, from: *const u8) -> Self::V {
        // SAFETY: V is BYTES plain bytes, which the caller vouches for.
        unsafe { from.cast::<Self::V>().read_unaligned() }
    }

    /// # Safety
    /// `BYTES` bytes must be writable at `to`.
    #[inline(always)]
    unsafe fn write(self, to: *mut u8, v: Self::V) {
        // SAFETY: as for `read`.
        unsafe { to.cast::<Self::V>().write_unaligned(v) }
    }

    #[inline(always)]
    fn splat8(self, byte: u8) -> Self::V {
        self.splat64(u64::from(byte) * 0x0101_0101_0101_0101)
    }

    fn splat16(self, word: u16) -> Self::V;
    fn splat32(self, word: u32) -> Self::V;
    fn splat64(self, word: u64) -> Self::V;
    fn splat128(self, table: &[u8; 16]) -> Self::V;
    fn xor(self, a: Self::V, b: Self::V) -> Self::V;
    fn and(self, a: Self::V, b: Self::V) -> Self::V;
    fn add8(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub8(self, a: Self::V, b: Self::V) -> Self::V;
    fn min8(self, a: Self::V, b: Self::V) -> Self::V;
    fn add16(self, a: Self::V, b: Self::V) -> Self::V;
    fn sub16(self, a: Self::V, b: Self::V) -> Self::V;
    fn min16(self, a: Self::V, b: Self::V) -> Self::V;
    /// All ones where the 16-bit words are equal.
    fn equal16(self, a: Self::V, b: Self::V) -> Self::V;
    fn shl16(self, a: Self::V, bits: u32) -> Self::V;
    fn shr16(self, a: Self::V, bits: u32) -> Self::V;
    fn shl32(self, a: Self::V, bits: u32) -> Self::V;
    fn shr32(self, a: Self::V, bits: u32) -> Self::V;
    /// `table[index & 15]`, or zero where the index has its top bit set.
    fn shuffle(self, table: Self::V, index: Self::V) -> Self::V;
    /// `set` where the byte of `control` has its top bit set, else `clear`.
    fn select(self, control: Self::V, set: Self::V, clear: Self::V) -> Self::V;
    /// 0xFF where the bytes are equal.
    fn equal8(self, a: Self::V, b: Self::V) -> Self::V;
    fn equal8_bits(self, a: Self::V, b: Self::V) -> u64;
    /// Bit i is set if 16-bit word i is the same in `a` and `b`.
    fn equal16_bits(self, a: [Self::V; 2], b: [Self::V; 2]) -> u64;
    /// The 16-bit words of `a`, then those of `b`, each below 256, as bytes.
    fn pack16(self, a: Self::V, b: Self::V) -> Self::V;
    /// The bytes of `a` and `b` in turn.
    fn interleave8(self, a: Self::V, b: Self::V) -> [Self::V; 2];
    /// The carry-less products of the 32-bit words, each below 2^16.
    fn clmul32(self, a: Self::V, b: Self::V) -> Self::V;
    /// Each byte times a bit matrix whose byte 7 − i selects the inputs of output bit i.
    fn affine(self, a: Self::V, matrix: Self::V) -> Self::V;
    /// The product modulo 0x11B.
    fn aes_mul(self, a: Self::V, b: Self::V) -> Self::V;
    /// The inverse modulo 0x11B, and zero for zero.
    fn aes_inv(self, a: Self::V) -> Self::V;
}

/// The matrix under which [`Simd::affine`] changes nothing.
const IDENTITY: u64 = 0x0102_0408_1020_4080;
/// Makes `shuffle_ps` take words 0 and 2 of each operand. A 64-bit carry-less product of two
/// pairs holds the wanted products there, and the cross terms between them.
const EVEN_WORDS: i32 = 0b10_00_10_00;

/// 128-bit vectors, for slices too short to fill a wider one.
#[derive(Clone, Copy)]
pub(in crate::binary) struct Xmm(Ymm<PLAIN>);

/// 256-bit vectors.
#[derive(Clone, Copy)]
pub(in crate::binary) struct Ymm<const LEVEL: u8>(());

/// 512-bit vectors with GFNI.
#[derive(Clone, Copy)]
pub(in crate::binary) struct Zmm(Ymm<GFNI>);

impl<const LEVEL: u8> Ymm<LEVEL> {
    pub(super) fn detect() -> Option<Self> {
        let supported = match LEVEL {
            PLAIN => Backend::Avx2.is_supported(),
            CLMUL => has_wide_clmul(),
            _ => Backend::Avx2Gfni.is_supported(),
        };
        supported.then_some(Self(()))
    }

    pub(in crate::binary) fn plain(self) -> Ymm<PLAIN> {
        Ymm(())
    }

    pub(in crate::binary) fn half(self) -> Xmm {
        Xmm(self.plain())
    }
}

impl Xmm {
    /// Inserting words as they are loaded beats both a gather and storing them first.
    #[inline(always)]
    pub(super) fn words(self, word: impl Fn(usize) -> u16) -> __m128i {
        let at = |i| word(i) as i16;
        // SAFETY: SSE2 is part of x86-64.
        unsafe { _mm_setr_epi16(at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)) }
    }
}

impl Zmm {
    pub(super) fn detect() -> Option<Self> {
        Ymm::detect().filter(|_| Backend::Avx512Gfni.is_supported()).map(Self)
    }

    pub(in crate::binary) fn half(self) -> Ymm<GFNI> {
        self.0
    }
}

macro_rules! enabling {
    ($($name:ident: $features:literal;)*) => {$(
        #[target_feature(enable = $features)]
        fn $name<R>(kernel: impl FnOnce() -> R) -> R {
            kernel()
        }
    )*};
}

enabling! {
    with_plain: "avx2,bmi1,pclmulqdq,popcnt";
    with_clmul: "avx2,bmi1,pclmulqdq,popcnt,vpclmulqdq";
    with_gfni: "avx2,bmi1,pclmulqdq,popcnt,vpclmulqdq,gfni";
    with_avx512: "avx2,bmi1,pclmulqdq,popcnt,vpclmulqdq,gfni,avx512f,avx512bw";
}

/// Methods whose bodies are intrinsics that `$this` proves to be there.
macro_rules! intrinsics {
    ($this:ident; $($(#[$gfni:ident])? fn $name:ident($($arg:ident: $type:ty),*) -> $out:ty = $body:expr;)*) => {$(
        #[inline(always)]
        fn $name($this, $($arg: $type),*) -> $out {
            $(assert!(Self::$gfni);)?
            // SAFETY: `self` exists only after `detect` has found the instructions of its level,
            // the assertion covers GFNI, and the only memory read is a whole borrowed array.
            unsafe { $body }
        }
    )*};
}

impl Simd for Xmm {
    type V = __m128i;
    const BYTES: usize = 16;
    const GFNI: bool = false;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        self.0.run(kernel)
    }

    intrinsics! { self;
        fn splat8(byte: u8) -> __m128i = _mm_set1_epi8(byte as i8);
        fn splat16(word: u16) -> __m128i = _mm_set1_epi16(word as i16);
        fn splat32(word: u32) -> __m128i = _mm_set1_epi32(word as i32);
        fn splat64(word: u64) -> __m128i = _mm_set1_epi64x(word as i64);
        fn splat128(table: &[u8; 16]) -> __m128i = _mm_loadu_si128(table.as_ptr().cast());
        fn xor(a: __m128i, b: __m128i) -> __m128i = _mm_xor_si128(a, b);
        fn and(a: __m128i, b: __m128i) -> __m128i = _mm_and_si128(a, b);
        fn add8(a: __m128i, b: __m128i) -> __m128i = _mm_add_epi8(a, b);
        fn sub8(a: __m128i, b: __m128i) -> __m128i = _mm_sub_epi8(a, b);
        fn min8(a: __m128i, b: __m128i) -> __m128i = _mm_min_epu8(a, b);
        fn add16(a: __m128i, b: __m128i) -> __m128i = _mm_add_epi16(a, b);
        fn sub16(a: __m128i, b: __m128i) -> __m128i = _mm_sub_epi16(a, b);
        fn min16(a: __m128i, b: __m128i) -> __m128i = _mm_min_epu16(a, b);
        fn equal16(a: __m128i, b: __m128i) -> __m128i = _mm_cmpeq_epi16(a, b);
        fn shl16(a: __m128i, bits: u32) -> __m128i = _mm_sll_epi16(a, count(bits));
        fn shr16(a: __m128i, bits: u32) -> __m128i = _mm_srl_epi16(a, count(bits));
        fn shl32(a: __m128i, bits: u32) -> __m128i = _mm_sll_epi32(a, count(bits));
        fn shr32(a: __m128i, bits: u32) -> __m128i = _mm_srl_epi32(a, count(bits));
        fn shuffle(table: __m128i, index: __m128i) -> __m128i = _mm_shuffle_epi8(table, index);
        fn select(control: __m128i, set: __m128i, clear: __m128i) -> __m128i =
            _mm_blendv_epi8(clear, set, control);
        fn equal8(a: __m128i, b: __m128i) -> __m128i = _mm_cmpeq_epi8(a, b);
        fn equal8_bits(a: __m128i, b: __m128i) -> u64 = _mm_movemask_epi8(self.equal8(a, b)) as u64;
        fn equal16_bits(a: [__m128i; 2], b: [__m128i; 2]) -> u64 = {
            let equal = _mm_packs_epi16(_mm_cmpeq_epi16(a[0], b[0]), _mm_cmpeq_epi16(a[1], b[1]));
            _mm_movemask_epi8(equal) as u64
        };
        fn pack16(a: __m128i, b: __m128i) -> __m128i = _mm_packus_epi16(a, b);
        fn interleave8(a: __m128i, b: __m128i) -> [__m128i; 2] =
            [_mm_unpacklo_epi8(a, b), _mm_unpackhi_epi8(a, b)];
        fn clmul32(a: __m128i, b: __m128i) -> __m128i = _mm_castps_si128(_mm_shuffle_ps::<EVEN_WORDS>(
            _mm_castsi128_ps(_mm_clmulepi64_si128::<0x00>(a, b)),
            _mm_castsi128_ps(_mm_clmulepi64_si128::<0x11>(a, b)),
        ));
        #[GFNI] fn affine(a: __m128i, matrix: __m128i) -> __m128i = _mm_gf2p8affine_epi64_epi8::<0>(a, matrix);
        #[GFNI] fn aes_mul(a: __m128i, b: __m128i) -> __m128i = _mm_gf2p8mul_epi8(a, b);
        #[GFNI] fn aes_inv(a: __m128i) -> __m128i = _mm_gf2p8affineinv_epi64_epi8::<0>(a, self.splat64(IDENTITY));
    }
}

impl<const LEVEL: u8> Simd for Ymm<LEVEL> {
    type V = __m256i;
    const BYTES: usize = 32;
    const GFNI: bool = LEVEL == GFNI;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: `detect` found the features of this level.
        unsafe {
            if const { LEVEL == PLAIN } {
                with_plain(kernel)
            } else if const { LEVEL == CLMUL } {
                with_clmul(kernel)
            } else {
                with_gfni(kernel)
            }
        }
    }

    intrinsics! { self;
        fn splat8(byte: u8) -> __m256i = _mm256_set1_epi8(byte as i8);
        fn splat16(word: u16) -> __m256i = _mm256_set1_epi16(word as i16);
        fn splat32(word: u32) -> __m256i = _mm256_set1_epi32(word as i32);
        fn splat64(word: u64) -> __m256i = _mm256_set1_epi64x(word as i64);
        fn splat128(table: &[u8; 16]) -> __m256i = _mm256_broadcastsi128_si256(self.half().splat128(table));
        fn xor(a: __m256i, b: __m256i) -> __m256i = _mm256_xor_si256(a, b);
        fn and(a: __m256i, b: __m256i) -> __m256i = _mm256_and_si256(a, b);
        fn add8(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi8(a, b);
        fn sub8(a: __m256i, b: __m256i) -> __m256i = _mm256_sub_epi8(a, b);
        fn min8(a: __m256i, b: __m256i) -> __m256i = _mm256_min_epu8(a, b);
        fn add16(a: __m256i, b: __m256i) -> __m256i = _mm256_add_epi16(a, b);
        fn sub16(a: __m256i, b: __m256i) -> __m256i = _mm256_sub_epi16(a, b);
        fn min16(a: __m256i, b: __m256i) -> __m256i = _mm256_min_epu16(a, b);
        fn equal16(a: __m256i, b: __m256i) -> __m256i = _mm256_cmpeq_epi16(a, b);
        fn shl16(a: __m256i, bits: u32) -> __m256i = _mm256_sll_epi16(a, count(bits));
        fn shr16(a: __m256i, bits: u32) -> __m256i = _mm256_srl_epi16(a, count(bits));
        fn shl32(a: __m256i, bits: u32) -> __m256i = _mm256_sll_epi32(a, count(bits));
        fn shr32(a: __m256i, bits: u32) -> __m256i = _mm256_srl_epi32(a, count(bits));
        fn shuffle(table: __m256i, index: __m256i) -> __m256i = _mm256_shuffle_epi8(table, index);
        fn select(control: __m256i, set: __m256i, clear: __m256i) -> __m256i =
            _mm256_blendv_epi8(clear, set, control);
        fn equal8(a: __m256i, b: __m256i) -> __m256i = _mm256_cmpeq_epi8(a, b);
        fn equal8_bits(a: __m256i, b: __m256i) -> u64 = (_mm256_movemask_epi8(self.equal8(a, b)) as u32).into();
        fn equal16_bits(a: [__m256i; 2], b: [__m256i; 2]) -> u64 = {
            let equal = _mm256_packs_epi16(_mm256_cmpeq_epi16(a[0], b[0]), _mm256_cmpeq_epi16(a[1], b[1]));
            // Packing works within lanes, which leaves the middle quarters exchanged.
            (_mm256_movemask_epi8(_mm256_permute4x64_epi64::<0b11_01_10_00>(equal)) as u32).into()
        };
        fn pack16(a: __m256i, b: __m256i) -> __m256i = _mm256_packus_epi16(a, b);
        fn interleave8(a: __m256i, b: __m256i) -> [__m256i; 2] =
            [_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b)];
        fn clmul32(a: __m256i, b: __m256i) -> __m256i = if LEVEL == PLAIN {
            _mm256_set_m128i(
                self.half().clmul32(_mm256_extracti128_si256::<1>(a), _mm256_extracti128_si256::<1>(b)),
                self.half().clmul32(_mm256_castsi256_si128(a), _mm256_castsi256_si128(b)),
            )
        } else {
            _mm256_castps_si256(_mm256_shuffle_ps::<EVEN_WORDS>(
                _mm256_castsi256_ps(_mm256_clmulepi64_epi128::<0x00>(a, b)),
                _mm256_castsi256_ps(_mm256_clmulepi64_epi128::<0x11>(a, b)),
            ))
        };
        #[GFNI] fn affine(a: __m256i, matrix: __m256i) -> __m256i = _mm256_gf2p8affine_epi64_epi8::<0>(a, matrix);
        #[GFNI] fn aes_mul(a: __m256i, b: __m256i) -> __m256i = _mm256_gf2p8mul_epi8(a, b);
        #[GFNI] fn aes_inv(a: __m256i) -> __m256i = _mm256_gf2p8affineinv_epi64_epi8::<0>(a, self.splat64(IDENTITY));
    }
}

impl Simd for Zmm {
    type V = __m512i;
    const BYTES: usize = 64;
    const GFNI: bool = true;

    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        // SAFETY: `detect` found these features.
        unsafe { with_avx512(kernel) }
    }

    intrinsics! { self;
        fn splat8(byte: u8) -> __m512i = _mm512_set1_epi8(byte as i8);
        fn splat16(word: u16) -> __m512i = _mm512_set1_epi16(word as i16);
        fn splat32(word: u32) -> __m512i = _mm512_set1_epi32(word as i32);
        fn splat64(word: u64) -> __m512i = _mm512_set1_epi64(word as i64);
        fn splat128(table: &[u8; 16]) -> __m512i = _mm512_broadcast_i32x4(self.half().half().splat128(table));
        fn xor(a: __m512i, b: __m512i) -> __m512i = _mm512_xor_si512(a, b);
        fn and(a: __m512i, b: __m512i) -> __m512i = _mm512_and_si512(a, b);
        fn add8(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi8(a, b);
        fn sub8(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi8(a, b);
        fn min8(a: __m512i, b: __m512i) -> __m512i = _mm512_min_epu8(a, b);
        fn add16(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi16(a, b);
        fn sub16(a: __m512i, b: __m512i) -> __m512i = _mm512_sub_epi16(a, b);
        fn min16(a: __m512i, b: __m512i) -> __m512i = _mm512_min_epu16(a, b);
        fn equal16(a: __m512i, b: __m512i) -> __m512i = _mm512_movm_epi16(_mm512_cmpeq_epi16_mask(a, b));
        fn shl16(a: __m512i, bits: u32) -> __m512i = _mm512_sll_epi16(a, count(bits));
        fn shr16(a: __m512i, bits: u32) -> __m512i = _mm512_srl_epi16(a, count(bits));
        fn shl32(a: __m512i, bits: u32) -> __m512i = _mm512_sll_epi32(a, count(bits));
        fn shr32(a: __m512i, bits: u32) -> __m512i = _mm512_srl_epi32(a, count(bits));
        fn shuffle(table: __m512i, index: __m512i) -> __m512i = _mm512_shuffle_epi8(table, index);
        fn select(control: __m512i, set: __m512i, clear: __m512i) -> __m512i =
            _mm512_mask_blend_epi8(_mm512_movepi8_mask(control), clear, set);
        fn equal8(a: __m512i, b: __m512i) -> __m512i = _mm512_movm_epi8(self.equal8_bits(a, b));
        fn equal8_bits(a: __m512i, b: __m512i) -> u64 = _mm512_cmpeq_epi8_mask(a, b);
        fn equal16_bits(a: [__m512i; 2], b: [__m512i; 2]) -> u64 =
            u64::from(_mm512_cmpeq_epi16_mask(a[0], b[0])) | u64::from(_mm512_cmpeq_epi16_mask(a[1], b[1])) << 32;
        fn pack16(a: __m512i, b: __m512i) -> __m512i = _mm512_packus_epi16(a, b);
        fn interleave8(a: __m512i, b: __m512i) -> [__m512i; 2] =
            [_mm512_unpacklo_epi8(a, b), _mm512_unpackhi_epi8(a, b)];
        fn clmul32(a: __m512i, b: __m512i) -> __m512i = _mm512_castps_si512(_mm512_shuffle_ps::<EVEN_WORDS>(
            _mm512_castsi512_ps(_mm512_clmulepi64_epi128::<0x00>(a, b)),
            _mm512_castsi512_ps(_mm512_clmulepi64_epi128::<0x11>(a, b)),
        ));
        fn affine(a: __m512i, matrix: __m512i) -> __m512i = _mm512_gf2p8affine_epi64_epi8::<0>(a, matrix);
        fn aes_mul(a: __m512i, b: __m512i) -> __m512i = _mm512_gf2p8mul_epi8(a, b);
        fn aes_inv(a: __m512i) -> __m512i = _mm512_gf2p8affineinv_epi64_epi8::<0>(a, self.splat64(IDENTITY));
    }
}

/// A shift count as the shift instructions take it.
#[inline(always)]
fn count(bits: u32) -> __m128i {
    // SAFETY: SSE2 is part of x86-64.
    unsafe { _mm_cvtsi32_si128(bits as i32) }
}
