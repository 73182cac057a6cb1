//! [`Matrix`]: constants that multiply a column of vectors, the same in every lane.

use crate::binary::vector::Arithmetic;
use crate::binary::vector::bytes::ByteArithmetic;
use crate::packed::Packed;
use crate::simd::Simd;

/// So many sums stay in registers.
pub(super) const BLOCK: usize = 8;

pub(super) struct Matrix {
    /// Column after column for each block of rows.
    entries: Vec<[u8; BLOCK]>,
    columns: usize,
}

impl Matrix {
    /// The rows that fill up the last block repeat the last row.
    pub(super) fn new(rows: usize, columns: usize, entry: &dyn Fn(usize, usize) -> u8) -> Self {
        let mut entries = Vec::new();
        for first in (0..rows).step_by(BLOCK) {
            for column in 0..columns {
                entries.push(std::array::from_fn(|i| entry((first + i).min(rows - 1), column)));
            }
        }
        Self { entries, columns }
    }

    /// The block of rows from `first` on, times a column that has only `length` entries.
    #[inline(always)]
    pub(super) fn times<S: Simd>(
        &self,
        field: ByteArithmetic<'_, S>,
        first: usize,
        length: usize,
        column: impl Fn(usize) -> S::Bytes,
    ) -> [S::Bytes; BLOCK] {
        let mut sums = [field.splat(0); BLOCK];
        for (at, factors) in
            self.entries[first / BLOCK * self.columns..][..length].iter().enumerate()
        {
            let split = field.split(column(at));
            for (sum, factor) in sums.iter_mut().zip(factors) {
                *sum = field.add(*sum, field.times(field.load_factor(factor), split));
            }
        }
        sums
    }
}
