//! Sums of rows of packed bits: a sparse vector times a matrix over GF(2).

use crate::Backend;
use crate::simd::{Simd, dispatch};

/// Makes `sum` that of the `chosen` rows of `matrix`, whose rows are as long as `sum`.
///
/// # Panics
/// If a row is not there, or is shorter than 128 bits.
#[doc(hidden)]
pub fn sum_bit_rows(backend: Backend, sum: &mut [u64], matrix: &[u64], chosen: &[usize]) {
    dispatch!(blocks, backend.cpu(), BYTES <= size_of_val(sum), |simd| by_tiles(
        simd, sum, matrix, chosen
    ));
}

#[inline(always)]
fn by_tiles<S: Simd>(simd: S, sum: &mut [u64], matrix: &[u64], chosen: &[usize]) {
    let (words, mut at) = (S::BYTES / 8, 0);
    while at < sum.len() {
        at = match (sum.len() - at) / words {
            3.. => tile::<S, 3>(simd, sum, matrix, chosen, at),
            2 => tile::<S, 2>(simd, sum, matrix, chosen, at),
            // A ragged end is a last vector that overlaps the one before it.
            _ => tile::<S, 1>(simd, sum, matrix, chosen, at.min(sum.len() - words)),
        };
    }
}

/// Sums `N` vectors from word `at` on, which stay in registers. Returns where they end.
#[inline(always)]
fn tile<S: Simd, const N: usize>(
    simd: S,
    sum: &mut [u64],
    matrix: &[u64],
    chosen: &[usize],
    at: usize,
) -> usize {
    let (words, mut parts) = (S::BYTES / 8, [simd.splat(0u8); N]);
    for &row in chosen {
        let row = &matrix[row * sum.len() + at..][..N * words];
        for (i, part) in parts.iter_mut().enumerate() {
            *part = simd.xor(*part, simd.load(&row[i * words..]));
        }
    }
    for (i, &part) in parts.iter().enumerate() {
        simd.store(&mut sum[at + i * words..], part);
    }
    at + N * words
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn every_back_end_agrees_with_sums_word_by_word() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for &backend in Backend::ALL.iter().filter(|backend| backend.is_supported()) {
            for width in 2..30 {
                let matrix: Vec<u64> = (0..20 * width).map(|_| rng.random()).collect();
                let chosen = Vec::from_iter((0..20).filter(|_| rng.random()));
                let plain = |i| chosen.iter().fold(0, |sum, row| sum ^ matrix[row * width + i]);
                let mut sum = vec![1; width];
                sum_bit_rows(backend, &mut sum, &matrix, &chosen);
                assert_eq!(sum, Vec::from_iter((0..width).map(plain)), "{backend}");
            }
        }
    }
}
