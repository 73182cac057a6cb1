//! Sums of carry-less products, with which `listdec-frames` folds packed bits as a CRC does.

use crate::Backend;
use crate::simd::{MAX_LANES, Simd, dispatch};

impl Backend {
    /// Reads each chunk as a polynomial whose highest bit comes first. In each byte that is the top
    /// bit, or the bottom one if `lowest_first`.
    #[doc(hidden)]
    pub fn load_words(self, words: &mut [u64], chunks: &[[u8; 8]], lowest_first: bool) {
        // The compiler turns these loops into byte shuffles where the CPU has them.
        dispatch!(carryless, self.cpu(), |_s| for (word, &chunk) in words.iter_mut().zip(chunks) {
            *word = match lowest_first {
                true => u64::from_le_bytes(chunk).reverse_bits(),
                false => u64::from_be_bytes(chunk),
            };
        })
    }

    /// For each of the `sums`, that of the carry-less products of `words` and the next row of as
    /// many factors. The words must be a multiple of 4. False if no instruction multiplies so.
    #[doc(hidden)]
    pub fn carryless_sums(self, sums: &mut [u128], words: &[u64], factors: &[u64]) -> bool {
        dispatch!(carryless, self.cpu(), |s| {
            for (row, sum) in sums.iter_mut().enumerate() {
                *sum = dot(s, words, &factors[row * words.len()..][..words.len()]);
            }
            true
        }, else false)
    }
}

#[inline(always)]
fn dot<S: Simd>(s: S, a: &[u64], b: &[u64]) -> u128 {
    let (mut sum, mut lanes) = (s.splat64(0), [0u64; MAX_LANES / 2]);
    for (a, b) in a.chunks_exact(S::WIDE_LANES).zip(b.chunks_exact(S::WIDE_LANES)) {
        sum = s.xor64(sum, s.clmul_pairs(s.load_lanes(a), s.load_lanes(b)));
    }
    s.store_lanes(&mut lanes, sum);
    let pairs = lanes.as_chunks().0.iter();
    pairs.fold(0, |sum, &[low, high]| sum ^ u128::from(high) << 64 ^ u128::from(low))
}
