//! Blocks on AVX2, where products are table look-ups or masked sums, and on GFNI.
#![allow(unsafe_code)]

use std::arch::x86_64::*;

use super::blocks::{Block, Blocks, LANES};
use crate::lanes::inlined;
use crate::lanes::x86::{Avx2, Gfni, intrinsics};

type V = __m256i;

/// What the two instruction sets have in common.
macro_rules! byte_moves {
    () => {
        type V = V;

        intrinsics! {
            fn load(block: &Block) -> V = _mm256_loadu_si256(block.0.as_ptr().cast());
            fn store(block: &mut Block, a: V) = _mm256_storeu_si256(block.0.as_mut_ptr().cast(), a);
            fn gather(elements: &[u16; LANES]) -> V = {
                let order = _mm_setr_epi8(0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15);
                let a = _mm256_loadu_si256(elements.as_ptr().cast());
                let a = _mm256_shuffle_epi8(a, _mm256_broadcastsi128_si256(order));
                _mm256_permute4x64_epi64::<0xD8>(a)
            };
            fn scatter(elements: &mut [u16; LANES], a: V) = {
                let order = _mm_setr_epi8(0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15);
                let a = _mm256_permute4x64_epi64::<0xD8>(a);
                let a = _mm256_shuffle_epi8(a, _mm256_broadcastsi128_si256(order));
                _mm256_storeu_si256(elements.as_mut_ptr().cast(), a);
            };
            fn splat(byte: u8) -> V = _mm256_set1_epi8(byte as i8);
            fn xor(a: V, b: V) -> V = _mm256_xor_si256(a, b);
            fn swap_halves(a: V) -> V = _mm256_permute2x128_si256::<0x01>(a, a);
            fn regroup(a: V, b: V) -> (V, V) =
                (_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b));
            fn interleave(a: V, b: V) -> (V, V) =
                (_mm256_unpacklo_epi8(a, b), _mm256_unpackhi_epi8(a, b));
            fn shift(below: V, a: V, lanes: usize) -> V = match lanes {
                1 => _mm256_alignr_epi8::<15>(a, below),
                2 => _mm256_alignr_epi8::<14>(a, below),
                4 => _mm256_alignr_epi8::<12>(a, below),
                _ => _mm256_alignr_epi8::<8>(a, below),
            };
            fn look_up(tables: [V; 2], a: V) -> V = {
                let low = _mm256_and_si256(a, _mm256_set1_epi8(15));
                let high = _mm256_and_si256(_mm256_srli_epi16::<4>(a), _mm256_set1_epi8(15));
                let low = _mm256_shuffle_epi8(tables[0], low);
                _mm256_xor_si256(low, _mm256_shuffle_epi8(tables[1], high))
            };
            fn double(a: V) -> V = {
                let carries = _mm256_cmpgt_epi8(_mm256_setzero_si256(), a);
                let carries = _mm256_and_si256(carries, _mm256_set1_epi8(0x1B));
                _mm256_xor_si256(_mm256_add_epi8(a, a), carries)
            };
        }
    };
}

impl Blocks for Avx2 {
    type Constant = [[V; 2]; 2];
    const STEPS: usize = 8;

    byte_moves!();

    intrinsics! {
        fn selectors(a: V) -> [V; 8] = {
            let (mut selectors, mut rest) = ([a; 8], a);
            for selector in selectors.iter_mut().rev() {
                *selector = _mm256_cmpgt_epi8(_mm256_setzero_si256(), rest);
                rest = _mm256_add_epi8(rest, rest);
            }
            selectors
        };
        fn partial(selector: V, multiple: V) -> V = _mm256_and_si256(selector, multiple);
    }

    inlined! { self;
        fn constant(tables: [[V; 2]; 2]) -> Self::Constant = tables;
        fn times(a: V, constant: &Self::Constant) -> V = self.map(*constant, a);
    }
}

impl Blocks for Gfni {
    type Constant = [V; 2];
    const STEPS: usize = 1;

    byte_moves!();

    intrinsics! {
        fn partial(selector: V, multiple: V) -> V = _mm256_gf2p8mul_epi8(selector, multiple);
    }

    inlined! { self;
        fn selectors(a: V) -> [V; 8] = [a; 8];
        // The straight and the crossed table each multiply by an element of GF(256): the value at 1.
        fn constant(tables: [[V; 2]; 2]) -> [V; 2] =
            [self.look_up(tables[0], self.splat(1)), self.look_up(tables[1], self.splat(1))];
        fn times(a: V, constant: &[V; 2]) -> V =
            self.xor(self.partial(a, constant[0]), self.swap_halves(self.partial(a, constant[1])));
    }
}
