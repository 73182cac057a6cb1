//! Systematic encoding from a parity-check matrix, by Gauss–Jordan elimination.
//!
//! The parity takes the first positions that can hold it, and the message the rest, in order.

use listdec_ratinterp::{Cost, DEFAULT_MAX_WORK};

use crate::CodeError;
use crate::error::Result;

/// Where the message and the parity stand in a codeword.
pub(crate) struct InformationSet {
    pub(crate) message: Vec<usize>,
    /// Each parity position with its row of the reduced matrix: 1 there, and 0 at the others.
    pub(crate) parity: Vec<(usize, usize)>,
}

pub(crate) fn check_reduction(rows: usize, n: usize, cost: Cost) -> Result<()> {
    if cost.fits(DEFAULT_MAX_WORK) {
        Ok(())
    } else {
        Err(CodeError::CodeTooLarge { rows, n, cost })
    }
}

impl InformationSet {
    /// Reduces a matrix of any kind of entries. `pivot(row, column)` says whether that entry is
    /// non-zero, and if so makes it 1 and clears the rest of its column. The row is zero to its left.
    pub(crate) fn by_gauss_jordan(
        rows: usize,
        n: usize,
        pivot: &mut dyn FnMut(usize, usize) -> bool,
    ) -> Self {
        let mut unused: Vec<usize> = (0..rows).collect();
        let (mut message, mut parity) = (Vec::new(), Vec::new());
        for column in 0..n {
            match unused.iter().position(|&row| pivot(row, column)) {
                Some(found) => parity.push((column, unused.remove(found))),
                None => message.push(column),
            }
        }
        Self { message, parity }
    }

    /// The message in its positions, and zero parity.
    pub(crate) fn spread<S: Copy + Default>(&self, message: &[S]) -> Vec<S> {
        let mut word = vec![S::default(); self.message.len() + self.parity.len()];
        self.message.iter().zip(message).for_each(|(&i, &symbol)| word[i] = symbol);
        word
    }

    pub(crate) fn gather<S: Copy>(&self, codeword: &[S]) -> Vec<S> {
        self.message.iter().map(|&i| codeword[i]).collect()
    }
}

/// The encoder of a binary code, with 64 entries of its matrix to a word.
pub(crate) struct BinaryEncoder {
    pub(crate) positions: InformationSet,
    rows: Vec<Vec<u64>>,
}

fn pack(bits: impl Iterator<Item = bool>, n: usize) -> Vec<u64> {
    let mut words = vec![0; n.div_ceil(64)];
    bits.enumerate().for_each(|(i, bit)| words[i / 64] |= u64::from(bit) << (i % 64));
    words
}

impl BinaryEncoder {
    /// `next_check` gives `checks` rows in turn. Each has n entries of `bits` bits, and stands for
    /// one binary row per bit.
    pub(crate) fn new(
        n: usize,
        checks: usize,
        bits: u32,
        next_check: &mut dyn FnMut(&mut [u64]),
    ) -> Self {
        let (mut check, mut rows) = (vec![0; n], Vec::new());
        for _ in 0..checks {
            next_check(&mut check);
            rows.extend(
                (0..bits).map(|bit| pack(check.iter().map(|entry| entry >> bit & 1 == 1), n)),
            );
        }
        let positions = InformationSet::by_gauss_jordan(rows.len(), n, &mut |at, column| {
            let word = column / 64;
            let is_set =
                |row: &[u64]| row.get(word).is_some_and(|bits| bits >> (column % 64) & 1 == 1);
            if !is_set(&rows[at]) {
                return false;
            }
            let pivot = std::mem::take(&mut rows[at]);
            for row in rows.iter_mut().filter(|row| is_set(row)) {
                row[word..].iter_mut().zip(&pivot[word..]).for_each(|(a, b)| *a ^= b);
            }
            rows[at] = pivot;
            true
        });
        Self { positions, rows }
    }

    pub(crate) fn encode(&self, message: &[u8]) -> Vec<u8> {
        let mut word = self.positions.spread(message);
        let packed = pack(word.iter().map(|&bit| bit == 1), word.len());
        for &(position, row) in &self.positions.parity {
            let sum = self.rows[row].iter().zip(&packed).fold(0, |sum, (a, b)| sum ^ (a & b));
            word[position] = sum.count_ones() as u8 & 1;
        }
        word
    }

    pub(crate) fn message(&self, codeword: &[u8]) -> Vec<u8> {
        self.positions.gather(codeword)
    }
}
