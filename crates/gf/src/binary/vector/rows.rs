//! Kernels on many rows, which must fill at least one block. They work on a tile of columns at a
//! time, whose shared operand or running sums stay in registers while the rows go by.
#![allow(unsafe_code, reason = "loops that check their bounds once")]

use std::mem::MaybeUninit;

use super::Arithmetic;
use crate::{Element, portable};

/// Rows whose factors are prepared at once.
const BATCH: usize = u32::BITS as usize;

/// The rows of one batch that are to be visited: at least those with a non-zero factor.
///
/// They are a bit set, not a packed list: packing stores to an address that depends on a load, and
/// a CPU that may not speculate past stores then takes a dozen cycles a row.
struct Batch<'a, L: Arithmetic> {
    factors: &'a [L::Elem],
    rows: u32,
    offset: usize,
    stride: usize,
    /// Narrow factors are loaded straight from the field's tables, and leave this unused.
    prepared: [MaybeUninit<L::Prepared>; BATCH],
}

impl<'a, L: Arithmetic> Batch<'a, L> {
    #[inline(always)]
    fn new(stride: usize) -> Self {
        Self {
            factors: &[],
            rows: 0,
            offset: 0,
            stride,
            prepared: [const { MaybeUninit::uninit() }; BATCH],
        }
    }

    /// Takes the factors of batch number `index`, for rows of `width` elements.
    #[inline(always)]
    fn fill(&mut self, lanes: L, index: usize, factors: &'a [L::Elem], width: usize) {
        (self.factors, self.offset) = (factors, index * BATCH * self.stride);
        self.rows = if factors.len() == BATCH && L::WIDTH <= BATCH {
            let mut zeros = 0;
            for (i, block) in factors.chunks_exact(L::WIDTH).enumerate() {
                zeros |= lanes.equal_bits(lanes.load(block), lanes.zero()) << (i * L::WIDTH);
            }
            !zeros as u32
        } else if L::IS_NARROW && width <= 4 * L::WIDTH {
            // Looking for zeros would cost more than multiplying by them.
            u32::MAX >> (BATCH - factors.len())
        } else {
            factors.iter().rfold(0, |rows, factor| rows << 1 | u32::from(!factor.is_zero()))
        };
        let mut rest = if L::IS_NARROW { 0 } else { self.rows };
        while rest != 0 {
            let k = rest.trailing_zeros() as usize;
            self.prepared[k].write(lanes.prepare(factors[k]));
            rest &= rest - 1;
        }
    }

    /// The offset and the factor of each row, for a tile of so many blocks.
    #[inline(always)]
    fn for_each<const BLOCKS: usize>(&self, lanes: L, mut visit: impl FnMut(usize, L::Factor)) {
        // In a small tile, finding the next row would cost more than multiplying by a few zeros.
        if const { L::IS_NARROW && BLOCKS <= 3 }
            && 8 * self.rows.count_ones() as usize >= 7 * self.factors.len()
        {
            let mut offset = self.offset;
            // With one block, the loop's own steps would be a fifth of the work.
            let (fours, rest) =
                if BLOCKS == 1 { self.factors.as_chunks::<4>() } else { (&[][..], self.factors) };
            for four in fours {
                for &factor in four {
                    visit(offset, lanes.factor(factor));
                    offset += self.stride;
                }
            }
            for &factor in rest {
                visit(offset, lanes.factor(factor));
                offset += self.stride;
            }
            return;
        }
        let mut rest = self.rows;
        while rest != 0 {
            let k = rest.trailing_zeros() as usize % BATCH;
            // SAFETY: each bit stands for a factor, and for wide ones `fill` has written its slot.
            let factor = unsafe {
                if L::IS_NARROW {
                    lanes.factor(*self.factors.get_unchecked(k))
                } else {
                    lanes.load_factor(self.prepared[k].assume_init_ref())
                }
            };
            visit(self.offset + k * self.stride, factor);
            rest &= rest - 1;
        }
    }
}

/// Covers the first `$blocks` blocks with calls `$tile::<_, BLOCKS>($args, at)`, where a tile starts
/// at column `at`.
macro_rules! for_each_tile {
    ($blocks:expr, $by_eights:literal, $tile:ident($($arg:expr),*)) => {{
        let (mut done, blocks) = (0, $blocks);
        if const { L::IS_NARROW && $by_eights } {
            while done + 8 <= blocks {
                $tile::<L, 8>($($arg),*, done * L::WIDTH);
                done += 8;
            }
        }
        if const { L::IS_NARROW } {
            while done + 4 <= blocks {
                $tile::<L, 4>($($arg),*, done * L::WIDTH);
                done += 4;
            }
            if done + 3 == blocks {
                $tile::<L, 3>($($arg),*, done * L::WIDTH);
                done += 3;
            }
        }
        while done + 2 <= blocks {
            $tile::<L, 2>($($arg),*, done * L::WIDTH);
            done += 2;
        }
        if done < blocks {
            $tile::<L, 1>($($arg),*, done * L::WIDTH);
        }
    }};
}

#[inline(always)]
pub(in crate::binary) fn axpy_rows<L: Arithmetic>(
    lanes: L,
    rows: &mut [L::Elem],
    stride: usize,
    factors: &[L::Elem],
    src: &[L::Elem],
) {
    assert!(src.len() >= L::WIDTH);
    let count = portable::whole_rows(rows.len(), stride, src.len(), factors.len());
    if const { !L::IS_NARROW } {
        return axpy_by_strips(lanes, rows, stride, &factors[..count], src);
    }
    let mut batch = Batch::new(stride);
    for (index, factors) in factors[..count].chunks(BATCH).enumerate() {
        batch.fill(lanes, index, factors, src.len());
        let (rows, len, ragged) = (rows.as_mut_ptr(), src.len(), src.len() % L::WIDTH);
        // SAFETY: `whole_rows` left only rows that hold `len` elements, and tiles stay within that
        // many columns.
        unsafe {
            for_each_tile!(
                len / L::WIDTH,
                false,
                axpy_tile(lanes, rows, &batch, src.as_ptr(), L::WIDTH)
            );
            // Within a tile, a block that overlaps the one before would wait for its store.
            if ragged > 0 {
                axpy_tile::<L, 1>(lanes, rows, &batch, src.as_ptr(), ragged, len - L::WIDTH);
            }
        }
    }
}

/// A wide factor fills the registers by itself, so it stays there while a strip of the source, split
/// once for all rows, goes by.
#[inline(always)]
fn axpy_by_strips<L: Arithmetic>(
    lanes: L,
    rows: &mut [L::Elem],
    stride: usize,
    factors: &[L::Elem],
    src: &[L::Elem],
) {
    const STRIP: usize = 64;
    let mut room = [const { MaybeUninit::uninit() }; STRIP];
    for (index, strip) in src.chunks(STRIP * L::WIDTH).enumerate() {
        let (start, ragged) = (index * STRIP * L::WIDTH, strip.len() % L::WIDTH);
        for (slot, block) in room.iter_mut().zip(strip.chunks_exact(L::WIDTH)) {
            slot.write(lanes.split(lanes.load(block)));
        }
        // SAFETY: the loop has written one slot for each whole block.
        let splits = unsafe { room[..strip.len() / L::WIDTH].assume_init_ref() };
        for (k, &factor) in factors.iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
            let (row, factor) = (&mut rows[k * stride..][..src.len()], lanes.factor(factor));
            for (block, &split) in row[start..].chunks_exact_mut(L::WIDTH).zip(splits) {
                let product = lanes.merge(lanes.times(factor, split));
                lanes.store(block, lanes.add(lanes.load(block), product));
            }
            if ragged > 0 {
                let last = src.len() - L::WIDTH;
                let product =
                    lanes.scaled(factor, lanes.keep_last(lanes.load(&src[last..]), ragged));
                let block = &mut row[last..];
                lanes.store(block, lanes.add(lanes.load(block), product));
            }
        }
    }
}

/// Only the last `fresh` columns of each block change.
///
/// # Safety
/// `src` and each row of the batch must hold `at + BLOCKS·WIDTH` elements.
#[inline(always)]
unsafe fn axpy_tile<L: Arithmetic, const BLOCKS: usize>(
    lanes: L,
    rows: *mut L::Elem,
    batch: &Batch<'_, L>,
    src: *const L::Elem,
    fresh: usize,
    at: usize,
) {
    let mut splits = [lanes.split(lanes.zero()); BLOCKS];
    for (i, split) in splits.iter_mut().enumerate() {
        // SAFETY: the block is within the tile.
        let block = unsafe { lanes.read(src.add(at + i * L::WIDTH)) };
        *split = lanes.split(if fresh < L::WIDTH { lanes.keep_last(block, fresh) } else { block });
    }
    batch.for_each::<BLOCKS>(
        lanes,
        #[inline(always)]
        |offset, factor| {
            for (i, &split) in splits.iter().enumerate() {
                let product = lanes.merge(lanes.times(factor, split));
                // SAFETY: the block is within the tile.
                unsafe {
                    let place = rows.add(offset + at + i * L::WIDTH);
                    lanes.write(place, lanes.add(lanes.read(place), product));
                }
            }
        },
    );
}

#[inline(always)]
pub(in crate::binary) fn combine_rows<L: Arithmetic>(
    lanes: L,
    dst: &mut [L::Elem],
    factors: &[L::Elem],
    rows: &[L::Elem],
    stride: usize,
) {
    assert!(dst.len() >= L::WIDTH);
    let count = portable::whole_rows(rows.len(), stride, dst.len(), factors.len());
    let mut batch = Batch::new(stride);
    for (index, factors) in factors[..count].chunks(BATCH).enumerate() {
        batch.fill(lanes, index, factors, dst.len());
        let (dst, len) = (dst.as_mut_ptr(), dst.len());
        // SAFETY: `whole_rows` left only rows that hold `len` elements, which fill a block, and
        // every block starts within that many columns.
        unsafe {
            for_each_tile!(
                len.div_ceil(L::WIDTH),
                true,
                combine_tile(lanes, dst, &batch, rows.as_ptr(), len)
            );
        }
    }
}

/// A last block that would pass column `len` is moved back, and adds only to the columns that are new.
///
/// # Safety
/// `dst` and each row of the batch must hold `len ≥ WIDTH` elements, and each block of the tile must
/// start before that.
#[inline(always)]
unsafe fn combine_tile<L: Arithmetic, const BLOCKS: usize>(
    lanes: L,
    dst: *mut L::Elem,
    batch: &Batch<'_, L>,
    rows: *const L::Elem,
    len: usize,
    at: usize,
) {
    let overlap = (at + BLOCKS * L::WIDTH).saturating_sub(len);
    let column = |i: usize| at + i * L::WIDTH - if i + 1 == BLOCKS { overlap } else { 0 };
    let mut sums = [lanes.zero(); BLOCKS];
    batch.for_each::<BLOCKS>(
        lanes,
        #[inline(always)]
        |offset, factor| {
            for (i, sum) in sums.iter_mut().enumerate() {
                // SAFETY: the block is within the tile.
                let block = unsafe { lanes.read(rows.add(offset + column(i))) };
                *sum = lanes.add(*sum, lanes.times(factor, lanes.split(block)));
            }
        },
    );
    for (i, &sum) in sums.iter().enumerate() {
        let sum = lanes.merge(sum);
        let sum = if i + 1 == BLOCKS && overlap > 0 {
            lanes.keep_last(sum, L::WIDTH - overlap)
        } else {
            sum
        };
        // SAFETY: the block is within the tile.
        unsafe {
            let place = dst.add(column(i));
            lanes.write(place, lanes.add(lanes.read(place), sum));
        }
    }
}
