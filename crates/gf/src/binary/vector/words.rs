//! [`Arithmetic`] for GF(2^m), m ≤ 16: a block is two vectors.
//!
//! A product by a constant is four linear maps between the low and high bytes. A pointwise
//! product is carry-less, and its high half is reduced as a product by the constant x^m.

use super::linear::{self, Map, NibbleTables};
use super::{Arithmetic, products_by_steps, tail_mask};
use crate::binary::logs::Logs;
use crate::gf2x;
use crate::packed::Packed;
use crate::simd::{Simd, inlined};

/// Multiplication by one constant. Map `2·from + to` takes byte `from` to its share of byte `to`.
#[derive(Clone, Copy)]
#[repr(C, align(32))]
pub(in crate::binary) struct Constant {
    nibbles: [NibbleTables; 4],
    matrices: [u64; 4],
}

impl Constant {
    #[inline(never)]
    fn new(times: &dyn Fn(u16) -> u16) -> Self {
        let part = |index: usize| {
            let (from, to) = (8 * (index / 2), 8 * (index % 2));
            linear::images(&|byte| (times(u16::from(byte) << from) >> to) as u8)
        };
        Self {
            nibbles: std::array::from_fn(|index| linear::nibble_tables(part(index))),
            matrices: std::array::from_fn(|index| linear::bit_matrix(part(index))),
        }
    }
}

pub(in crate::binary) struct WordTables {
    /// The constants of one byte, low and high. Any other is a sum of two.
    by_byte: Vec<[Constant; 2]>,
    x_to_the_m: Constant,
    m: u32,
    /// Hidden from the compiler, which would make two instructions of a masked sum.
    minus_one: u16,
}

impl WordTables {
    pub(in crate::binary) fn new(m: u32, modulus: u64, logs: &Logs<u16, 65536>) -> Self {
        let constant = |c: u16| Constant::new(&|a| logs.mul(c, a));
        Self {
            by_byte: (0..256).map(|byte| [constant(byte), constant(byte << 8)]).collect(),
            x_to_the_m: constant(gf2x::rem(1 << m, modulus) as u16),
            m,
            minus_one: u16::MAX,
        }
    }

    #[inline(always)]
    pub(in crate::binary) fn lanes<S: Simd>(&self, simd: S) -> WordArithmetic<'_, S> {
        WordArithmetic { simd, m: self.m, minus_one: self.minus_one, is_short: false, tables: self }
    }
}

#[derive(Clone, Copy)]
pub(in crate::binary) struct WordArithmetic<'a, S> {
    pub(in crate::binary) simd: S,
    m: u32,
    minus_one: u16,
    /// Whether the top nibble is known to be zero, and so is not looked up.
    is_short: bool,
    tables: &'a WordTables,
}

impl<S: Simd> Packed for WordArithmetic<'_, S> {
    type Elem = u16;
    type V = [S::Bytes; 2];
    type Factor = [Map<S>; 4];

    const WIDTH: usize = S::BYTES;

    products_by_steps!();

    inlined! { self;
        fn load(from: &[u16]) -> Self::V = [self.simd.load(from), self.simd.load(&from[S::BYTES / 2..])];
        fn store(to: &mut [u16], block: Self::V) = {
            self.simd.store(to, block[0]);
            self.simd.store(&mut to[S::BYTES / 2..], block[1]);
        };
        fn splat(value: u16) -> Self::V = [self.simd.splat(value); 2];
        fn add(a: Self::V, b: Self::V) -> Self::V = [self.simd.xor(a[0], b[0]), self.simd.xor(a[1], b[1])];
    }
}

impl<S: Simd> Arithmetic for WordArithmetic<'_, S> {
    type Split = [[S::Bytes; 2]; 2];
    type Prepared = Constant;
    type Wide = [[S::Bytes; 2]; 2];

    const IS_NARROW: bool = false;

    inlined! { self;
        fn equal_bits(a: Self::V, b: Self::V) -> u64 = self.simd.equal16_bits(a, b);
        fn load_first_vector(from: &[u16]) -> Self::V = [self.simd.load(from); 2];
        fn tally(tallies: Self::V, a: Self::V, b: Self::V) -> Self::V = [
            self.simd.count_equal16(tallies[0], a[0], b[0], self.simd.splat(self.minus_one)),
            self.simd.count_equal16(tallies[1], a[1], b[1], self.simd.splat(self.minus_one)),
        ];
        fn larger_tally(a: Self::V, b: Self::V) -> Self::V =
            [self.simd.min16(a[0], b[0]), self.simd.min16(a[1], b[1])];
        fn has_reached(tallies: Self::V, times: u8) -> u64 =
            self.equal_bits(self.larger_tally(tallies, self.splat(u16::from(times).wrapping_neg())), tallies);
        fn merge(bytes: Self::V) -> Self::V = self.simd.zip8(bytes[0], bytes[1]);
        // Times x^(16 − m), the part to be reduced is exactly the high word.
        fn mul_wide(a: Self::V, b: Self::V) -> Self::Wide = [
            self.simd.clmul16(self.simd.shl16(a[0], 16 - self.m), b[0]),
            self.simd.clmul16(self.simd.shl16(a[1], 16 - self.m), b[1]),
        ];
        fn add_wide(a: Self::Wide, b: Self::Wide) -> Self::Wide =
            [self.add(a[0], b[0]), self.add(a[1], b[1])];
    }

    #[inline(always)]
    fn specialised<R>(self, kernel: impl FnOnce(Self) -> R) -> R {
        if const { !S::GFNI } && self.m <= 12 {
            kernel(Self { is_short: true, ..self })
        } else {
            kernel(self)
        }
    }

    #[inline(always)]
    fn keep_last(self, [a, b]: Self::V, count: usize) -> Self::V {
        let (simd, mask) = (self.simd, tail_mask(2 * S::BYTES, 2 * count));
        [simd.and(a, simd.load(mask)), simd.and(b, simd.load(&mask[S::BYTES..]))]
    }

    #[inline(always)]
    fn prepare(self, factor: u16) -> Constant {
        let [low, high] = factor.to_le_bytes().map(usize::from);
        let (mut sum, other) = (self.tables.by_byte[low][0], &self.tables.by_byte[high][1]);
        if const { S::GFNI } {
            sum.matrices.iter_mut().zip(other.matrices).for_each(|(a, b)| *a ^= b);
        } else {
            let (simd, from) = (self.simd, other.nibbles.as_flattened().as_flattened());
            let to = sum.nibbles.as_flattened_mut().as_flattened_mut();
            for (to, from) in to.chunks_exact_mut(S::BYTES).zip(from.chunks_exact(S::BYTES)) {
                simd.store(to, simd.xor(simd.load(to), simd.load(from)));
            }
        }
        sum
    }

    #[inline(always)]
    fn load_factor(self, Constant { nibbles, matrices }: &Constant) -> [Map<S>; 4] {
        [
            linear::load(self.simd, &nibbles[0], &matrices[0]),
            linear::load(self.simd, &nibbles[1], &matrices[1]),
            linear::load(self.simd, &nibbles[2], &matrices[2]),
            linear::load(self.simd, &nibbles[3], &matrices[3]),
        ]
    }

    #[inline(always)]
    fn split(self, [a, b]: [S::Bytes; 2]) -> [[S::Bytes; 2]; 2] {
        let [low, high] = self.simd.unzip8(a, b);
        let high = if self.is_short { [high; 2] } else { linear::operand(self.simd, high) };
        [linear::operand(self.simd, low), high]
    }

    #[inline(always)]
    fn times(self, maps: [Map<S>; 4], [low, high]: [[S::Bytes; 2]; 2]) -> [S::Bytes; 2] {
        let simd = self.simd;
        let from_low = [linear::apply(simd, maps[0], low), linear::apply(simd, maps[1], low)];
        let from_high = if self.is_short {
            [simd.shuffle(maps[2][0], high[0]), simd.shuffle(maps[3][0], high[0])]
        } else {
            [linear::apply(simd, maps[2], high), linear::apply(simd, maps[3], high)]
        };
        self.add(from_low, from_high)
    }

    #[inline(always)]
    fn reduce(self, wide: Self::Wide) -> Self::V {
        let [low0, high0] = self.simd.clmul16_halves(wide[0]);
        let [low1, high1] = self.simd.clmul16_halves(wide[1]);
        let low = [self.simd.shr16(low0, 16 - self.m), self.simd.shr16(low1, 16 - self.m)];
        self.add(low, self.scaled(self.load_factor(&self.tables.x_to_the_m), [high0, high1]))
    }
}
