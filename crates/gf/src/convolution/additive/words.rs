//! Blocks in plain Rust, eight bytes to a 64-bit word.

use std::array::from_fn;

use super::blocks::{Block, Blocks, LANES};
use crate::lanes::inlined;

/// The instruction set of every CPU.
#[derive(Clone, Copy)]
pub(super) struct Words;

/// Two words for each half, in little-endian order.
type V = [u64; 4];

const LOWEST_BITS: u64 = 0x0101_0101_0101_0101;

#[inline(always)]
fn words(word: impl Fn(usize) -> u64) -> V {
    [word(0), word(1), word(2), word(3)]
}

#[inline(always)]
fn byte(a: &V, half: usize, lane: usize) -> u8 {
    (a[2 * half + lane / 8] >> (lane % 8 * 8)) as u8
}

/// All ones in the bytes that have this bit set.
#[inline(always)]
fn mask(word: u64, bit: usize) -> u64 {
    let set = word >> bit & LOWEST_BITS;
    (set << 8).wrapping_sub(set)
}

/// Moves four bytes to the even places.
#[inline(always)]
fn spread(bytes: u32) -> u64 {
    let pairs = (u64::from(bytes) | u64::from(bytes) << 16) & 0x0000_FFFF_0000_FFFF;
    (pairs | pairs << 8) & 0x00FF_00FF_00FF_00FF
}

/// The bytes of word `side` of each half of `a` and of `b`, in turn.
#[inline(never)]
fn zip(a: V, b: V, side: usize) -> V {
    let quarter = |v: V, w: usize| spread((v[w / 2 * 2 + side] >> (w % 2 * 32)) as u32);
    words(|w| quarter(a, w) | quarter(b, w) << 8)
}

impl Blocks for Words {
    type V = V;
    type Constant = [[V; 8]; 2];
    const STEPS: usize = 8;
    const IS_VECTOR: bool = false;

    inlined! {
        fn load(block: &Block) -> V = words(|w| u64::from_le_bytes(block.0.as_chunks().0[w]));
        fn store(block: &mut Block, a: V) =
            block.0.copy_from_slice(a.map(u64::to_le_bytes).as_flattened());
        fn gather(elements: &[u16; LANES]) -> V = gather(elements);
        fn scatter(elements: &mut [u16; LANES], a: V) = scatter(elements, &a);
        fn splat(byte: u8) -> V = [u64::from(byte) * LOWEST_BITS; 4];
        fn xor(a: V, b: V) -> V = words(|w| a[w] ^ b[w]);
        fn swap_halves(a: V) -> V = words(|w| a[w ^ 2]);
        fn regroup(a: V, b: V) -> (V, V) = ([a[0], a[1], b[0], b[1]], [a[2], a[3], b[2], b[3]]);
        fn interleave(a: V, b: V) -> (V, V) = (zip(a, b, 0), zip(a, b, 1));
        fn shift(below: V, a: V, lanes: usize) -> V = words(|w| {
            let lower = if w % 2 == 0 { below[w + 1] } else { a[w - 1] };
            a[w].unbounded_shl(8 * lanes as u32) | lower >> (64 - 8 * lanes)
        });
        fn look_up(tables: [V; 2], a: V) -> V = masked_sum(&a, &bit_images(tables));
        fn double(a: V) -> V =
            words(|w| (a[w] << 1 & !LOWEST_BITS) ^ (mask(a[w], 7) & (0x1B * LOWEST_BITS)));
        fn selectors(a: V) -> [V; 8] = from_fn(|bit| words(|w| mask(a[w], bit)));
        fn partial(selector: V, multiple: V) -> V = words(|w| selector[w] & multiple[w]);
        fn constant(tables: [[V; 2]; 2]) -> [[V; 8]; 2] =
            [bit_images(tables[0]), bit_images(tables[1])];
        fn mul_bytes(a: V, multiples: &[V; 8]) -> V = masked_sum(&a, multiples);
        fn times(a: V, constant: &[[V; 8]; 2]) -> V = times(&a, constant);
    }
}

// What follows is not inlined: a tile has hundreds of uses, and would outgrow the code cache.

#[inline(never)]
fn gather(elements: &[u16; LANES]) -> V {
    let byte = |w: usize, i: usize| u64::from(elements[w % 2 * 8 + i].to_le_bytes()[w / 2]);
    words(|w| (0..8).fold(0, |word, i| word | byte(w, i) << (8 * i)))
}

#[inline(never)]
fn scatter(elements: &mut [u16; LANES], a: &V) {
    *elements = from_fn(|i| u16::from_le_bytes([byte(a, 0, i), byte(a, 1, i)]));
}

#[inline(never)]
fn masked_sum(a: &V, images: &[V; 8]) -> V {
    (0..8).fold([0; 4], |sum, bit| words(|w| sum[w] ^ (mask(a[w], bit) & images[bit][w])))
}

#[inline(never)]
fn times(a: &V, constant: &[[V; 8]; 2]) -> V {
    let mut sums = [[0; 4]; 2];
    for bit in 0..8 {
        for (sum, images) in sums.iter_mut().zip(constant) {
            *sum = words(|w| sum[w] ^ (mask(a[w], bit) & images[bit][w]));
        }
    }
    words(|w| sums[0][w] ^ sums[1][w ^ 2])
}

/// What a pair of linear nibble tables makes of each single bit, in every byte of the half.
#[inline(never)]
fn bit_images(tables: [V; 2]) -> [V; 8] {
    let mut images = [[0; 4]; 8];
    for (bit, image) in images.iter_mut().enumerate() {
        *image = words(|w| u64::from(byte(&tables[bit / 4], w / 2, 1 << (bit % 4))) * LOWEST_BITS);
    }
    images
}
