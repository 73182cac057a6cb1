//! [`Packed`]: a binary cyclic code on bytes, as Linux's BCH library stores it.
//!
//! A block is its data bytes, then its parity bits filled up to whole bytes. The parity is the
//! remainder of data(x)·x^r by the generator. It is found as a CRC is, so no bit is unpacked unless
//! the block has errors. Carry-less products, where the CPU has them, *fold* the data to a few words
//! with the same remainder. Tables then take eight bytes at a time (Kounavis and Berry, 2005).

use listdec_codes::gf::Backend;
use listdec_codes::support::push_ones;

/// Data is folded if that needs at most this many factors.
const MOST_FACTORS: usize = 1 << 16;

/// A *word* is 64 bits. Those of a remainder are kept highest degree first, from the top of its first.
#[derive(Debug)]
pub struct Packed {
    /// The generator's degree.
    degree: usize,
    /// Whether one more bit makes the weight even.
    extended: bool,
    lowest_first: bool,
    /// The words of a remainder.
    width: usize,
    /// Row 256·i + b is the remainder of b(x)·x^(8i + degree).
    rows: Vec<u64>,
    /// Column i is the remainder of x^(64j + degree), for the word i of the data that has j after
    /// it. There are none if the data is not folded.
    factors: Vec<u64>,
    columns: usize,
    backend: Backend,
}

/// Memory that is kept from block to block.
#[derive(Default)]
pub(crate) struct Scratch {
    words: Vec<u64>,
    sums: Vec<u128>,
    remainder: Vec<u64>,
    ones: Vec<usize>,
}

impl Packed {
    /// The most parity bits. The tables take 256 bytes for each.
    pub const MAX_PARITY: usize = 1 << 16;

    /// `tail` is the generator without its leading term, a bit a byte, highest degree first. A block
    /// has at most `data` bytes of data.
    pub fn new(
        tail: &[u8],
        data: usize,
        extended: bool,
        lowest_first: bool,
        backend: Backend,
    ) -> Self {
        let (degree, width) = (tail.len(), tail.len().div_ceil(64).max(1));
        let mut generator = vec![0u64; width];
        for (at, &bit) in tail.iter().enumerate() {
            generator[at / 64] |= u64::from(bit) << (63 - at % 64);
        }
        let (mut rows, mut power) = (vec![0; 8 * 256 * width], generator.clone());
        for exponent in 0..64 {
            let (table, bit) = (&mut rows[exponent / 8 * 256 * width..], 1 << (exponent % 8));
            for at in 0..bit * width {
                table[bit * width + at] = table[at] ^ power[at % width];
            }
            let overflows = power[0] >> 63 == 1;
            for at in 0..width {
                let carry = power.get(at + 1).map_or(0, |next| next >> 63);
                power[at] = (power[at] << 1 | carry) ^ if overflows { generator[at] } else { 0 };
            }
        }
        let packed = Self {
            degree,
            extended,
            lowest_first,
            width,
            rows,
            factors: Vec::new(),
            columns: 0,
            backend,
        };
        let words = data.div_ceil(8).next_multiple_of(4);
        let folds = degree > 0 && words > 2 * (width + 1) && words * width <= MOST_FACTORS;
        if folds {
            Self { factors: packed.factors(words), columns: words, ..packed }
        } else {
            packed
        }
    }

    fn factors(&self, words: usize) -> Vec<u64> {
        let (mut factors, mut power) = (vec![0; self.width * words], vec![0u64; self.width + 1]);
        self.shift_in(&mut power, 1);
        for column in (0..words).rev() {
            for at in 0..self.width {
                factors[at * words + column] = power[at];
            }
            self.shift_in(&mut power, 0);
        }
        factors
    }

    /// How many bits at the end of a byte are alike in two blocks where it differs by `difference`,
    /// and how many are in use. That is all of them unless it `is_last` in the block.
    #[inline]
    pub(crate) fn alike_at_end(&self, difference: u8, is_last: bool) -> (usize, usize) {
        let used = if is_last { (self.parity_bits() + 7) % 8 + 1 } else { 8 };
        let bits = if self.lowest_first { difference.reverse_bits() } else { difference };
        (used.min((bits >> (8 - used)).trailing_zeros() as usize), used)
    }

    pub(crate) fn parity_bits(&self) -> usize {
        self.degree + usize::from(self.extended)
    }

    /// The bit of its byte that holds a position of the word.
    pub(crate) fn mask(&self, position: usize) -> u8 {
        if self.lowest_first { 1 << (position % 8) } else { 0x80 >> (position % 8) }
    }

    #[inline]
    fn word(&self, bytes: [u8; 8]) -> u64 {
        match self.lowest_first {
            true => u64::from_le_bytes(bytes).reverse_bits(),
            false => u64::from_be_bytes(bytes),
        }
    }

    /// Takes a remainder, with one more word after it, one word further.
    #[inline]
    fn shift_in(&self, remainder: &mut [u64], word: u64) {
        let (width, bytes) = (self.width, (remainder[0] ^ word).to_le_bytes());
        let row = |i: usize| &self.rows[(256 * i + usize::from(bytes[i])) * width..][..width];
        let ([a, b, c, d], [e, f, g, h]) =
            ([row(0), row(1), row(2), row(3)], [row(4), row(5), row(6), row(7)]);
        let remainder = &mut remainder[..=width];
        for i in 0..width {
            remainder[i] = remainder[i + 1] ^ a[i] ^ b[i] ^ c[i] ^ d[i] ^ e[i] ^ f[i] ^ g[i] ^ h[i];
        }
    }

    /// Leaves the parity bits of `data` in `scratch.remainder`.
    fn divide(&self, data: &[u8], Scratch { words, sums, remainder, .. }: &mut Scratch) {
        let ((head, chunks), columns) = (data.as_rchunks::<8>(), self.columns);
        // Zeros before the data leave its remainder alone.
        words.resize(columns.max(data.len().div_ceil(8)), 0);
        let whole = words.len() - chunks.len();
        let (before, rest) = words.split_at_mut(whole);
        self.backend.load_words(rest, chunks, self.lowest_first);
        if let Some((last, zeros)) = before.split_last_mut() {
            let mut first = [0; 8];
            first[8 - head.len()..].copy_from_slice(head);
            *last = self.word(first);
            zeros.fill(0);
        }
        let ones = if self.extended { words.iter().fold(0, |sum, word| sum ^ word) } else { 0 };
        sums.resize(self.width, 0);
        remainder.clear();
        if words.len() == columns && self.backend.carryless_sums(sums, words, &self.factors) {
            // The sum is one word longer than a remainder, so one step with the tables is left.
            let mut lower = 0;
            let join = |&sum: &u128| std::mem::replace(&mut lower, sum as u64) ^ (sum >> 64) as u64;
            remainder.extend(sums.iter().map(join));
            remainder.push(lower);
            self.shift_in(remainder, 0);
            remainder[self.width] = 0;
        } else {
            remainder.resize(self.width + 1, 0);
            words.iter().for_each(|&word| self.shift_in(remainder, word));
        }
        if self.extended {
            let odd = remainder.iter().fold(ones, |sum, word| sum ^ word).count_ones() & 1;
            remainder[self.degree / 64] |= u64::from(odd) << (63 - self.degree % 64);
        }
    }

    /// Writes the parity bytes of `data`. Their unused bits are zero.
    pub(crate) fn write_parity(&self, data: &[u8], parity: &mut [u8]) {
        let scratch = &mut Scratch::default();
        self.divide(data, scratch);
        let bytes = scratch.remainder.iter().flat_map(|word| word.to_be_bytes());
        for (to, byte) in parity.iter_mut().zip(bytes) {
            *to = if self.lowest_first { byte.reverse_bits() } else { byte };
        }
    }

    /// The positions of the ones in the block less the codeword of its data, which has the same
    /// errors, and the length of that word.
    pub(crate) fn reduce<'a>(
        &self,
        block: &[u8],
        scratch: &'a mut Scratch,
    ) -> (&'a [usize], usize) {
        let (data, stored) = block.split_at(block.len() - self.parity_bits().div_ceil(8));
        let length = 8 * data.len() + self.parity_bits();
        self.divide(data, scratch);
        let (Scratch { remainder, ones, .. }, (chunks, rest)) = (scratch, stored.as_chunks());
        let last = rest.iter().rfold(0, |last, &byte| last << 8 | u64::from(byte)).to_le_bytes();
        ones.clear();
        for (at, (own, &stored)) in remainder.iter().zip(chunks.iter().chain([&last])).enumerate() {
            if let difference @ 1.. = own ^ self.word(stored) {
                push_ones(difference.reverse_bits(), 8 * data.len() + 64 * at, ones);
            }
        }
        // The unused bits of the last byte may hold anything.
        while ones.pop_if(|at| *at >= length).is_some() {}
        (ones, length)
    }

    pub(crate) fn bit(&self, bytes: &[u8], position: usize) -> u8 {
        u8::from(bytes[position / 8] & self.mask(position) != 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn folding_and_tables_give_the_remainder_of_long_division() {
        let mut state = 1u64;
        let mut next = || {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            (state >> 56) as u8
        };
        for (degree, most) in [(1, 64), (13, 100), (64, 77), (104, 512), (128, 200), (560, 300)] {
            let tail = Vec::from_iter((0..degree).map(|_| next() & 1));
            for (lowest_first, length) in
                [(false, most), (true, most), (false, most - 37), (true, 0)]
            {
                let data = Vec::from_iter((0..length).map(|_| next()));
                for backend in Backend::ALL.iter().filter(|it| it.is_supported()) {
                    let packed = Packed::new(&tail, most, false, lowest_first, *backend);
                    assert!(!packed.factors.is_empty());
                    let mut bits = Vec::from_iter((0..8 * length).map(|at| packed.bit(&data, at)));
                    bits.resize(8 * length + degree, 0);
                    for at in 0..8 * length {
                        let top = bits[at];
                        bits[at + 1..].iter_mut().zip(&tail).for_each(|(bit, g)| *bit ^= top & g);
                    }
                    let mut parity = vec![0; degree.div_ceil(8)];
                    packed.write_parity(&data, &mut parity);
                    assert!((0..degree).all(|at| packed.bit(&parity, at) == bits[8 * length + at]));
                }
            }
        }
    }
}
