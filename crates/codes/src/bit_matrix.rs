//! [`BitMatrix`]: the parity checks of a binary code as packed bits, so that syndromes are sums of rows.

use listdec_gf::{Backend, sum_bit_rows};

/// Row i has the checks of the word whose only one is at position i, each in so many bits.
pub(crate) struct BitMatrix {
    words: Vec<u64>,
    /// The words of a row, an even number.
    width: usize,
    bits: usize,
}

impl BitMatrix {
    /// A matrix of zeros, or `None` if it would be too large to beat a transform.
    pub(crate) fn new(rows: usize, checks: usize, bits: u32) -> Option<Self> {
        const MOST_WORDS: usize = 1 << 19;
        let (bits, width) = (bits as usize, checks.checked_mul(bits as usize)?.div_ceil(128) * 2);
        let len = rows.checked_mul(width).filter(|&len| len <= MOST_WORDS && bits < 64)?;
        Some(Self { words: vec![0; len], width, bits })
    }

    /// Sets a check that is still zero.
    pub(crate) fn set(&mut self, row: usize, check: usize, value: u64) {
        let (at, shift) = (row * self.width + check * self.bits / 64, check * self.bits % 64);
        self.words[at] |= value << shift;
        if shift + self.bits > 64 {
            self.words[at + 1] |= value >> (64 - shift);
        }
    }

    /// A check of a row, or of a sum of rows.
    #[inline]
    pub(crate) fn get(&self, row: &[u64], check: usize) -> u64 {
        let (at, shift) = (check * self.bits / 64, check * self.bits % 64);
        let both = u128::from(row[(at + 1).min(self.width - 1)]) << 64 | u128::from(row[at]);
        (both >> shift) as u64 & ((1 << self.bits) - 1)
    }

    /// Makes `sum` that of these rows.
    pub(crate) fn sum(&self, backend: Backend, rows: &[usize], sum: &mut Vec<u64>) {
        sum.resize(self.width, 0);
        sum_bit_rows(backend, sum, &self.words, rows);
    }
}

/// The positions of the ones in a word of bits.
pub(crate) fn ones(word: &[u8]) -> Vec<usize> {
    let (chunks, rest) = word.as_chunks::<64>();
    let (mut ones, mut last) = (Vec::with_capacity(word.len().min(1 << 12)), [0; 64]);
    last[..rest.len()].copy_from_slice(rest);
    for (index, chunk) in chunks.iter().chain([&last]).enumerate() {
        // The product gathers the lowest bit of each byte in the top byte.
        let packed =
            |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080);
        let bits =
            chunk.as_chunks().0.iter().fold(0, |bits, it| bits >> 8 | packed(it) & 0xFF << 56);
        push_ones(bits, 64 * index, &mut ones);
    }
    ones
}

/// Appends the positions of the ones in `bits`, whose lowest is at `start`.
#[inline]
pub fn push_ones(mut bits: u64, start: usize, ones: &mut Vec<usize>) {
    ones.extend((0..bits.count_ones()).map(|_| {
        let lowest = bits.trailing_zeros() as usize;
        bits &= bits.wrapping_sub(1);
        start + lowest
    }));
}
