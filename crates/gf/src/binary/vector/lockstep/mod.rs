//! [`Lockstep`] for GF(2^m), m ≤ 8.
//!
//! A vector holds one symbol of each word, so a step of the textbook decoder is the same for all of
//! them. With r checks and t = r/2, a word with errors costs its syndrome, up to 2·n·t products by
//! constants, and 2.5·t² general products. All of that is divided by the lanes.

mod key_equation;
mod matrix;
mod syndrome;
#[cfg(test)]
mod tests;
mod transpose;

use self::key_equation::solve;
use self::matrix::{BLOCK, Matrix};
use self::syndrome::Checks;
use self::transpose::transpose;
use super::bytes::ByteArithmetic;
use super::linear;
use crate::field::lockstep::{Lanes, Lockstep};
use crate::packed::Packed;
use crate::simd::{MAX_BYTES, Simd, dispatch};
use crate::{Binary8, Field};

pub(in crate::binary) struct Decoder {
    field: Binary8,
    lanes: usize,
    /// The length, and the number of checks.
    n: usize,
    r: usize,
    checks: Checks,
    /// From the even and the odd coefficients of the locator Λ to their sums at each 1/α, and from
    /// those of the evaluator Ω to its values there, each over the weight of its position.
    even: Matrix,
    odd: Matrix,
    evaluator: Matrix,
}

/// Vectors in memory. Only this form can be kept from call to call, whichever the instruction set.
struct Vectors<'a, S> {
    simd: S,
    bytes: &'a mut [u8],
}

impl<'a, S: Simd> Vectors<'a, S> {
    #[inline(always)]
    fn get(&self, index: usize) -> S::Bytes {
        self.simd.load(&self.bytes[index * S::BYTES..][..S::BYTES])
    }

    #[inline(always)]
    fn set(&mut self, index: usize, vector: S::Bytes) {
        self.simd.store(&mut self.bytes[index * S::BYTES..][..S::BYTES], vector);
    }

    #[inline(always)]
    fn part(&mut self, first: usize, count: usize) -> Vectors<'_, S> {
        Vectors { simd: self.simd, bytes: &mut self.bytes[first * S::BYTES..][..count * S::BYTES] }
    }

    /// Splits off the first `count`.
    #[inline(always)]
    fn take(&mut self, count: usize) -> Self {
        let bytes = self.bytes.split_off_mut(..count * S::BYTES).expect("there is room for all");
        Self { simd: self.simd, bytes }
    }
}

impl Decoder {
    pub(in crate::binary) fn new(
        field: &Binary8,
        points: &[u8],
        weights: &[u8],
        r: usize,
    ) -> Option<Self> {
        let lanes = dispatch!(bytes, field.cpu, |simd| width(simd), else return None);
        let (n, t) = (points.len(), r / 2);
        if !(16..=256).contains(&n) || t == 0 {
            return None;
        }
        // The point zero is no root of a locator, so a word with an error there is not decoded.
        let inverse = |i: usize| points.get(i).and_then(|&it| field.inv(it)).unwrap_or(0);
        let power = |i, exponent: usize| field.pow(inverse(i), exponent as u64);
        let weighed = |i: usize, k| weights.get(i).and_then(|&it| field.div(power(i, k), it));
        Some(Self {
            field: field.clone(),
            lanes,
            n,
            r,
            checks: Checks::new(field, points, weights, r),
            even: Matrix::new(n, t / 2 + 1, &|i, k| power(i, 2 * k)),
            odd: Matrix::new(n, t.div_ceil(2), &|i, k| power(i, 2 * k + 1)),
            evaluator: Matrix::new(n, t, &|i, k| weighed(i, k).unwrap_or(0)),
        })
    }

    /// The vectors that a decoding needs beside the columns.
    fn room(&self) -> usize {
        (2 << self.field.degree()) + 4 * (self.r + BLOCK)
    }

    #[inline(always)]
    fn decode_with<S: Simd>(
        &self,
        field: ByteArithmetic<'_, S>,
        offsets: &[u32],
        most: usize,
        lanes: &mut Lanes<u8>,
    ) {
        let (simd, present) = (field.simd, u64::MAX >> (64 - lanes.rows));
        let mut room = Vectors { simd, bytes: &mut lanes.vectors[lanes.start..] };
        let (columns, mut syndrome) = (room.take(lanes.columns), room.take(self.r + BLOCK));
        // The transform and the search have a vector for each element, and share them.
        let mut numerators = room.take(1 << self.field.degree());
        let clean = present
            & self.checks.sums(
                field,
                #[inline(always)]
                |i| columns.get(offsets[usize::from(i)] as usize),
                &mut numerators,
            );
        lanes.counts.fill(0);
        lanes.decoded = clean;
        if clean == present {
            return;
        }

        self.checks.syndrome(field, &numerators, &mut syndrome);
        let (mut locator, mut evaluator) = (room.take(most + 1), room.take(most));
        let (lengths, degree) = solve(
            field,
            (&mut syndrome, self.r),
            most,
            (&mut locator, &mut evaluator),
            room.take(self.r + most + 1),
        );
        let sought = present
            & !clean
            & simd.equal8_bits(simd.min8(lengths, field.splat(most as u8)), lengths);
        if sought == 0 {
            return;
        }

        // Chien's search (1964): Λ(1/α) is zero where its even and its odd part are equal.
        let (mut denominators, mut found) = (room.take(1 << self.field.degree()), 0);
        for first in (0..self.n).step_by(BLOCK) {
            let even = self.even.times(
                field,
                first,
                degree / 2 + 1,
                #[inline(always)]
                |k| locator.get(2 * k),
            );
            (0..BLOCK).for_each(|i| numerators.set(first + i, even[i]));
            let odd = self.odd.times(
                field,
                first,
                degree.div_ceil(2),
                #[inline(always)]
                |k| locator.get(2 * k + 1),
            );
            let mut roots = [0; BLOCK];
            for i in 0..BLOCK {
                roots[i] = simd.equal8_bits(numerators.get(first + i), odd[i]) & sought;
                denominators.set(first + i, odd[i]);
            }
            if roots.iter().fold(0, |all, it| all | it) != 0 {
                let values = self.evaluator.times(
                    field,
                    first,
                    degree,
                    #[inline(always)]
                    |k| evaluator.get(k),
                );
                (0..BLOCK).for_each(|i| numerators.set(first + i, values[i]));
                for (i, roots) in roots.into_iter().enumerate().take(self.n - first) {
                    found +=
                        list_bits::<S>(roots, (first + i) * S::BYTES, &mut lanes.roots[found..]);
                }
            }
        }

        // Forney's formula (1965). In characteristic 2, x·Λ′(x) is the odd part of Λ.
        let (counts, errors, stride) =
            (&mut lanes.counts[..S::BYTES], &mut lanes.errors[..], lanes.stride);
        for at in lanes.roots[..found].iter().map(|&at| usize::from(at)) {
            let (position, lane) = (at / S::BYTES, at % S::BYTES);
            let value = self.field.logs.div(numerators.bytes[at], denominators.bytes[at]);
            errors[lane * stride + usize::from(counts[lane])] = (position as u8, value);
            counts[lane] += 1;
        }
        // A recurrence of length L with L roots is that of errors there, and those have this syndrome.
        lanes.decoded |= sought & simd.equal8_bits(simd.load(counts), lengths);
    }
}

fn width<S: Simd>(_: S) -> usize {
    S::BYTES
}

/// Writes `first` plus the number of each set bit, and returns how many those are. It writes a few
/// more, which spares it a branch that no CPU could foresee.
#[inline(always)]
fn list_bits<S: Simd>(mut bits: u64, first: usize, to: &mut [u16]) -> usize {
    let count = bits.count_ones() as usize;
    for slots in to[..S::BYTES].chunks_exact_mut(S::BYTES / 8) {
        for slot in slots {
            *slot = (first + bits.trailing_zeros() as usize) as u16;
            bits &= bits.wrapping_sub(1);
        }
        if bits == 0 {
            break;
        }
    }
    count
}

impl Lockstep<u8> for Decoder {
    fn lanes(&self) -> usize {
        self.lanes
    }

    fn load(&self, rows: &[&[u8]], basis: Option<[u8; 8]>, lanes: &mut Lanes<u8>) {
        assert!((1..=self.lanes).contains(&rows.len()), "{} rows do not fit", rows.len());
        (lanes.rows, lanes.columns) = (rows.len(), rows[0].len());
        let size = (lanes.columns + self.room() + 1) * self.lanes;
        lanes.vectors.resize(size.max(lanes.vectors.len()), 0);
        lanes.start = lanes.vectors.as_ptr().align_offset(self.lanes).min(self.lanes);
        let map = basis.map(|images| (linear::nibble_tables(images), linear::bit_matrix(images)));
        let (bytes, map) = (&mut lanes.vectors[lanes.start..], map.as_ref());
        dispatch!(bytes, self.field.cpu, |simd| match map {
            None => transpose(simd, rows, Vectors { simd, bytes }, #[inline(always)] |it| it),
            Some((nibbles, matrix)) => {
                let map = linear::load(simd, nibbles, matrix);
                transpose(simd, rows, Vectors { simd, bytes }, #[inline(always)] |it| linear::apply(simd, map, linear::operand(simd, it)));
            }
        }, else unreachable!("it was built for a back end with vectors"))
    }

    fn decode(&self, offsets: &[u32], most: usize, lanes: &mut Lanes<u8>) {
        // Another decoder may have loaded the rows, such as that of a longer block of a frame.
        let size = lanes.start + (lanes.columns + self.room()) * self.lanes;
        lanes.vectors.resize(size.max(lanes.vectors.len()), 0);
        lanes.stride = self.r / 2;
        lanes.counts.resize(MAX_BYTES, 0);
        lanes.errors.resize(self.lanes * lanes.stride, (0, 0));
        lanes.roots.resize(self.lanes * (lanes.stride + 1), 0);
        let (offsets, most) = (&offsets[..self.n], most.min(self.r / 2));
        dispatch!(bytes, self.field.cpu, |simd| self.decode_with(self.field.tables.lanes(simd), offsets, most, lanes),
            else unreachable!("it was built for a back end with vectors"))
    }
}
