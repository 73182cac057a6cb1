//! [`Checks`]: the syndrome S_j = Σ c_i·v̂_i·α_i^j for j < r, in about (1 + ½·log₂ r)·q products.
//!
//! The additive FFT of Lin, Chung and Han (2014) evaluates polynomials X_j of degree j at every
//! element. Its transpose gives the sums Σ c_i·v̂_i·X_j(α_i), which are zero exactly when the
//! syndrome is. X_j is the product of the W_b for the bits b of j, and W_b is the polynomial that is
//! zero at the elements below 2^b and one at 2^b.

use super::Vectors;
use super::matrix::{BLOCK, Matrix};
use crate::binary::vector::bytes::ByteArithmetic;
use crate::packed::Packed;
use crate::simd::Simd;
use crate::{Binary8, Field};

/// So many levels are done in registers, on so many elements.
const LOW_LEVELS: usize = 3;
const GROUP: usize = 1 << LOW_LEVELS;

pub(super) struct Checks {
    r: usize,
    /// For each element, the position that has it as its point, and the weight there or else zero.
    places: Vec<[(u8, u8); GROUP]>,
    /// For each level b, W_b at each multiple of 2^(b + 1).
    twiddles: Vec<Vec<u8>>,
    /// From the sums to the syndrome. It is triangular.
    to_powers: Matrix,
}

impl Checks {
    /// The field has at least 16 elements.
    pub(super) fn new(field: &Binary8, points: &[u8], weights: &[u8], r: usize) -> Self {
        let (order, levels) = (1 << field.degree(), r.next_power_of_two().max(GROUP).ilog2());
        let mut places = vec![[(0, 0); GROUP]; order / GROUP];
        for (position, (&point, &weight)) in points.iter().zip(weights).enumerate() {
            places.as_flattened_mut()[usize::from(point)] = (position as u8, weight);
        }
        // The coefficients of W_b are those of x, x², x⁴ and so on.
        let (mut w, mut twiddles, mut basis) = (vec![1], Vec::new(), vec![vec![1]]);
        let at = |w: &[u8], x: u8| {
            (0..).zip(w).fold(0, |sum, (k, &c)| sum ^ field.mul(c, field.pow(x, 1 << k)))
        };
        for level in 0..levels {
            let scale = field.inv(at(&w, 1 << level)).expect("it has no further roots");
            field.scale(&mut w, scale);
            twiddles.push((0..order).step_by(2 << level).map(|x| at(&w, x as u8)).collect());
            for j in 0..(1 << level).min(r.saturating_sub(1 << level)) {
                let mut product = vec![0; j + (1 << level) + 1];
                (0..).zip(&w).for_each(|(k, &c)| field.axpy(&mut product[1 << k..], c, &basis[j]));
                basis.push(product);
            }
            // W_b² + W_b is zero where W_b is zero or one.
            let squares = [0].into_iter().chain(w.iter().map(|&c| field.mul(c, c)));
            w = squares.zip(w.iter().chain([&0])).map(|(square, c)| square ^ c).collect();
        }
        let mut powers = Vec::<Vec<u8>>::new();
        for (j, x_j) in basis.iter().enumerate() {
            let mut power = vec![0; r];
            power[j] = 1;
            powers.iter().zip(x_j).for_each(|(lower, &c)| field.axpy(&mut power, c, lower));
            field.scale(&mut power, field.inv(x_j[j]).expect("its degree is j"));
            powers.push(power);
        }
        Self { r, places, twiddles, to_powers: Matrix::new(r, r, &|j, i| powers[j][i]) }
    }

    /// Writes the sums to the start of `room`, which has a vector for each element. It returns the
    /// lanes that hold a codeword.
    #[inline(always)]
    pub(super) fn sums<S: Simd>(
        &self,
        field: ByteArithmetic<'_, S>,
        symbol: impl Fn(u8) -> S::Bytes,
        room: &mut Vectors<'_, S>,
    ) -> u64 {
        let (low, high) = self.twiddles.split_at(LOW_LEVELS);
        for (group, places) in self.places.iter().enumerate() {
            let mut values = [field.splat(0); GROUP];
            for (value, &(position, weight)) in values.iter_mut().zip(places) {
                *value = field.scaled(field.factor(weight), symbol(position));
            }
            for (level, twiddles) in low.iter().enumerate().take(LOW_LEVELS) {
                let (half, blocks) = (1 << level, GROUP >> (level + 1));
                for (block, &twiddle) in twiddles[group * blocks..][..blocks].iter().enumerate() {
                    let twiddle = field.factor(twiddle);
                    for at in 2 * half * block..2 * half * block + half {
                        values[at] = field.add(values[at], values[at + half]);
                        values[at + half] =
                            field.add(values[at + half], field.scaled(twiddle, values[at]));
                    }
                }
            }
            let mut own = room.part(group * GROUP, GROUP);
            (0..GROUP).for_each(
                #[inline(always)]
                |at| own.set(at, values[at]),
            );
        }
        for (level, twiddles) in (LOW_LEVELS..).zip(high) {
            for (block, &twiddle) in twiddles.iter().enumerate() {
                let (twiddle, mut own) =
                    (field.factor(twiddle), room.part(block << (level + 1), 2 << level));
                let first = own.take(1 << level);
                for (u, v) in
                    first.bytes.chunks_exact_mut(S::BYTES).zip(own.bytes.chunks_exact_mut(S::BYTES))
                {
                    let sum = field.add(field.load(u), field.load(v));
                    field.store(v, field.add(field.load(v), field.scaled(twiddle, sum)));
                    field.store(u, sum);
                }
            }
        }
        // The levels above add the blocks up, as far as the first sums go.
        let (size, mut clean) = (1 << self.twiddles.len(), u64::MAX);
        for j in 0..self.r {
            let mut sum = room.get(j);
            for block in 1..self.places.len() * GROUP / size {
                sum = field.add(sum, room.get(block * size + j));
            }
            room.set(j, sum);
            clean &= field.simd.equal8_bits(sum, field.splat(0));
        }
        clean
    }

    /// `syndrome` has room for a whole last block.
    #[inline(always)]
    pub(super) fn syndrome<S: Simd>(
        &self,
        field: ByteArithmetic<'_, S>,
        sums: &Vectors<'_, S>,
        syndrome: &mut Vectors<'_, S>,
    ) {
        for first in (0..self.r).step_by(BLOCK) {
            let block = self.to_powers.times(
                field,
                first,
                self.r.min(first + BLOCK),
                #[inline(always)]
                |i| sums.get(i),
            );
            (0..BLOCK).for_each(
                #[inline(always)]
                |j| syndrome.set(first + j, block[j]),
            );
        }
    }
}
