//! From rows of bytes to vectors that have one byte of each row.

use super::Vectors;
use crate::simd::{MAX_BYTES, Simd};

/// Makes vector i the `map` of the bytes i of the rows. Lanes without a row repeat the last one.
#[inline(always)]
pub(super) fn transpose<S: Simd>(
    simd: S,
    rows: &[&[u8]],
    mut columns: Vectors<'_, S>,
    map: impl Fn(S::Bytes) -> S::Bytes,
) {
    let length = rows[0].len();
    let mut lanes = [&rows[rows.len() - 1][..length]; MAX_BYTES];
    lanes.iter_mut().zip(rows).for_each(|(lane, row)| *lane = &row[..length]);
    // The last tile overlaps the one before it.
    for first in (0..length).step_by(16).map(|first| first.min(length - 16)) {
        let mut tile = [simd.splat(0u8); 16];
        for (row, vector) in tile.iter_mut().enumerate() {
            let mut groups = [[0; 16]; MAX_BYTES / 16];
            for (group, bytes) in groups.iter_mut().enumerate().take(S::BYTES / 16) {
                bytes.copy_from_slice(&lanes[16 * group + row][first..first + 16]);
            }
            *vector = simd.load(groups.as_flattened());
        }
        // A round rotates the eight bits of a byte's row and column by one, so four exchange them.
        for _ in 0..4 {
            let before = tile;
            for pair in 0..8 {
                [tile[2 * pair], tile[2 * pair + 1]] = simd.zip8(before[pair], before[pair + 8]);
            }
        }
        for (column, vector) in tile.into_iter().enumerate() {
            columns.set(first + column, map(vector));
        }
    }
}
