//! [`Arithmetic`] for GF(2^m), m ≤ 16: a block is two vectors.
//!
//! A product by a constant is four linear maps between the low and high bytes. A pointwise
//! product is carry-less, and its high half is reduced as a product by the constant x^m.

use super::linear::{self, Map, NibbleTables};
use super::{Arithmetic, Simd, tail_mask};
use crate::binary::logs::Logs;
use crate::gf2x;
use crate::lanes::inlined;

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
}

impl WordTables {
    pub(in crate::binary) fn new(m: u32, modulus: u64, logs: &Logs<u16, 65536>) -> Self {
        let constant = |c: u16| Constant::new(&|a| logs.mul(c, a));
        Self {
            by_byte: (0..256).map(|byte| [constant(byte), constant(byte << 8)]).collect(),
            x_to_the_m: constant(gf2x::rem(1 << m, modulus) as u16),
            m,
        }
    }

    #[inline(always)]
    pub(in crate::binary) fn lanes<S: Simd>(&self, simd: S) -> WordArithmetic<'_, S> {
        WordArithmetic { simd, m: self.m, tables: self }
    }
}

#[derive(Clone, Copy)]
pub(in crate::binary) struct WordArithmetic<'a, S> {
    pub(in crate::binary) simd: S,
    m: u32,
    tables: &'a WordTables,
}

impl<S: Simd> WordArithmetic<'_, S> {
    /// The carry-less products of the even and of the odd words, times x^(16 − m), so that the
    /// part to be reduced is exactly the high half.
    #[inline(always)]
    fn products(self, a: S::V, b: S::V) -> [S::V; 2] {
        let simd = self.simd;
        let (a, low) = (simd.shl16(a, 16 - self.m), simd.splat64(0xFFFF_0000_FFFF));
        [
            simd.clmul32(simd.and(a, low), simd.and(b, low)),
            simd.clmul32(simd.shr32(a, 16), simd.shr32(b, 16)),
        ]
    }

    /// The products modulo x^m, and their quotients by x^m.
    #[inline(always)]
    fn halves(self, [even, odd]: [S::V; 2]) -> (S::V, S::V) {
        let simd = self.simd;
        let is_low = simd.splat64(0xFFFF_0000_FFFF);
        let low = simd.select(is_low, even, simd.shl32(odd, 16));
        (simd.shr16(low, 16 - self.m), simd.select(is_low, simd.shr32(even, 16), odd))
    }
}

impl<S: Simd> Arithmetic for WordArithmetic<'_, S> {
    type Elem = u16;
    type Block = [S::V; 2];
    type Split = [[S::V; 2]; 2];
    type Prepared = Constant;
    type Factor = [Map<S>; 4];
    type Wide = [[S::V; 2]; 2];

    const WIDTH: usize = S::BYTES;
    const IS_NARROW: bool = false;

    #[inline(always)]
    unsafe fn read(self, from: *const u16) -> [S::V; 2] {
        let from = from.cast::<u8>();
        // SAFETY: a block is two vectors, and the caller vouches for a block.
        unsafe { [self.simd.read(from), self.simd.read(from.add(S::BYTES))] }
    }

    #[inline(always)]
    unsafe fn write(self, to: *mut u16, block: [S::V; 2]) {
        let to = to.cast::<u8>();
        // SAFETY: as for `read`.
        unsafe {
            self.simd.write(to, block[0]);
            self.simd.write(to.add(S::BYTES), block[1]);
        }
    }

    inlined! { self;
        fn splat(value: u16) -> [S::V; 2] = [self.simd.splat16(value); 2];
        fn xor(a: [S::V; 2], b: [S::V; 2]) -> [S::V; 2] =
            [self.simd.xor(a[0], b[0]), self.simd.xor(a[1], b[1])];
        fn equal_bits(a: [S::V; 2], b: [S::V; 2]) -> u64 = self.simd.equal16_bits(a, b);
        fn merge(bytes: [S::V; 2]) -> [S::V; 2] = self.simd.interleave8(bytes[0], bytes[1]);
        fn mul_wide(a: [S::V; 2], b: [S::V; 2]) -> Self::Wide =
            [self.products(a[0], b[0]), self.products(a[1], b[1])];
        fn xor_wide(a: Self::Wide, b: Self::Wide) -> Self::Wide =
            [self.xor(a[0], b[0]), self.xor(a[1], b[1])];
    }

    #[inline(always)]
    fn keep_last(self, block: [S::V; 2], count: usize) -> [S::V; 2] {
        // SAFETY: the mask is as long as a block, and `read` asks for no alignment.
        let mask = unsafe { self.read(tail_mask(2 * S::BYTES, 2 * count).as_ptr().cast()) };
        [self.simd.and(block[0], mask[0]), self.simd.and(block[1], mask[1])]
    }

    #[inline(always)]
    fn prepare(self, factor: u16) -> Constant {
        let [low, high] = factor.to_le_bytes().map(usize::from);
        let (mut sum, other) = (self.tables.by_byte[low][0], &self.tables.by_byte[high][1]);
        if S::GFNI {
            sum.matrices.iter_mut().zip(other.matrices).for_each(|(a, b)| *a ^= b);
        } else {
            let (to, from) =
                (sum.nibbles.as_mut_ptr().cast::<u8>(), other.nibbles.as_ptr().cast::<u8>());
            for at in (0..size_of_val(&sum.nibbles)).step_by(S::BYTES) {
                let simd = self.simd;
                // SAFETY: both tables are 128 bytes, which is a whole number of vectors.
                unsafe {
                    simd.write(to.add(at), simd.xor(simd.read(to.add(at)), simd.read(from.add(at))))
                };
            }
        }
        sum
    }

    #[inline(always)]
    fn factor(self, Constant { nibbles, matrices }: &Constant) -> [Map<S>; 4] {
        [
            linear::load(self.simd, &nibbles[0], &matrices[0]),
            linear::load(self.simd, &nibbles[1], &matrices[1]),
            linear::load(self.simd, &nibbles[2], &matrices[2]),
            linear::load(self.simd, &nibbles[3], &matrices[3]),
        ]
    }

    #[inline(always)]
    fn split(self, [a, b]: [S::V; 2]) -> [[S::V; 2]; 2] {
        let (simd, mask) = (self.simd, self.simd.splat16(0xFF));
        let low = simd.pack16(simd.and(a, mask), simd.and(b, mask));
        let high = simd.pack16(simd.shr16(a, 8), simd.shr16(b, 8));
        [linear::operand(simd, low), linear::operand(simd, high)]
    }

    #[inline(always)]
    fn times(self, maps: [Map<S>; 4], [low, high]: [[S::V; 2]; 2]) -> [S::V; 2] {
        let simd = self.simd;
        let from_low = [linear::apply(simd, maps[0], low), linear::apply(simd, maps[1], low)];
        let from_high = if !S::GFNI && self.m <= 12 {
            // The top nibble is zero.
            [simd.shuffle(maps[2][0], high[0]), simd.shuffle(maps[3][0], high[0])]
        } else {
            [linear::apply(simd, maps[2], high), linear::apply(simd, maps[3], high)]
        };
        self.xor(from_low, from_high)
    }

    #[inline(always)]
    fn reduce(self, wide: Self::Wide) -> [S::V; 2] {
        let ((low0, high0), (low1, high1)) = (self.halves(wide[0]), self.halves(wide[1]));
        self.xor([low0, low1], self.scaled(self.factor(&self.tables.x_to_the_m), [high0, high1]))
    }
}
