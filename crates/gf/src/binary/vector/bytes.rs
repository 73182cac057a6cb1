//! [`Arithmetic`] for GF(2^m), m ≤ 8: a block is one vector.

use super::linear::{self, Map, NibbleTables};
use super::tower::Tower;
use super::{Arithmetic, products_by_steps, tail_mask};
use crate::binary::logs::Logs;
use crate::gf2x;
use crate::packed::{Packed, update};
use crate::simd::{Simd, inlined};

const AES_MODULUS: u64 = 0x11B;

#[repr(align(64))]
pub(in crate::binary) struct ByteTables {
    /// Multiplication by each constant, in both forms.
    nibbles: [NibbleTables; 256],
    matrices: [u64; 256],
    log: Lookup,
    inverse: Lookup,
    /// For m = 8, the isomorphism to the field that GFNI multiplies in, and its inverse.
    aes: Option<[u64; 2]>,
    pub(super) tower: Option<Tower>,
    m: u32,
    modulus: u8,
    x_to_the_4: u8,
    x_to_the_m: u8,
    /// Hidden from the compiler, which would make two instructions of a select against zero.
    zero: u8,
}

impl ByteTables {
    pub(in crate::binary) fn new(m: u32, modulus: u64, logs: &Logs<u8, 256>) -> Self {
        let times = |c: usize| linear::images(&|a| logs.mul(c as u8, a));
        Self {
            nibbles: std::array::from_fn(|c| linear::nibble_tables(times(c))),
            matrices: std::array::from_fn(|c| linear::bit_matrix(times(c))),
            log: Lookup::new(&|a| logs.log(a) as u8),
            inverse: Lookup::new(&|a| if a == 0 { 0 } else { logs.div(1, a) }),
            aes: (m == 8).then(|| aes_isomorphism(modulus)),
            tower: (m == 8).then(|| Tower::new(logs)),
            m,
            modulus: modulus as u8,
            x_to_the_4: gf2x::rem(16, modulus) as u8,
            x_to_the_m: gf2x::rem(1 << m, modulus) as u8,
            zero: 0,
        }
    }

    #[inline(always)]
    pub(in crate::binary) fn lanes<S: Simd>(&self, simd: S) -> ByteArithmetic<'_, S> {
        let x4 = usize::from(self.x_to_the_4);
        ByteArithmetic {
            simd,
            opaque_zero: simd.splat(self.zero),
            modulus: simd.splat(self.modulus),
            to_top: simd.splat(128u8 - (1 << (self.m - 1))),
            x_to_the_4: linear::load(simd, &self.nibbles[x4], &self.matrices[x4]),
            tables: self,
        }
    }
}

/// Sends x to a root of `modulus` in the AES field.
fn aes_isomorphism(modulus: u64) -> [u64; 2] {
    let eval = |poly: u64, at: u64| {
        (0..=8).rev().fold(0, |sum, bit| gf2x::mul_mod(sum, at, AES_MODULUS) ^ (poly >> bit & 1))
    };
    let root =
        (2..256).find(|&at| eval(modulus, at) == 0).expect("fields of one order are isomorphic");
    let forward = |a: u8| eval(a.into(), root) as u8;
    let mut backward = [0; 256];
    (0..=255).for_each(|a| backward[usize::from(forward(a))] = a);
    [linear::images(&forward), linear::images(&|a| backward[usize::from(a)])]
        .map(linear::bit_matrix)
}

/// Any function of a byte, as sixteen shuffles.
///
/// A shuffle by `a − 16k` gives zero when that is negative as a signed byte. So for `a < 128` the
/// steps `k ≤ a / 16` contribute, and for the rest the steps `k > a / 16 − 8`. The tables are
/// differences of neighbouring rows, and telescope to the wanted one.
struct Lookup {
    low: [[u8; 16]; 8],
    high: [[u8; 16]; 8],
}

impl Lookup {
    #[inline(never)]
    fn new(function: &dyn Fn(u8) -> u8) -> Self {
        let (mut low, mut high) = ([[0; 16]; 8], [[0; 16]; 8]);
        for a in 0..128 {
            let (k, i, b) = (usize::from(a / 16), usize::from(a % 16), a + 128);
            low[k][i] = function(a) ^ if k > 0 { function(a - 16) } else { 0 };
            high[k][i] = function(b) ^ if k < 7 { function(b + 16) } else { 0 };
        }
        Self { low, high }
    }

    #[inline(always)]
    fn apply<S: Simd>(&self, simd: S, a: S::Bytes) -> S::Bytes {
        let (mut index, mut low, mut high) = (a, simd.splat(0u8), simd.splat(0u8));
        // Where a shuffle gives zero past 15, it must see only the sign and the low nibble.
        let mut seen = if S::SHUFFLE_WRAPS { a } else { simd.and(a, simd.splat(0x8Fu8)) };
        for k in 0..8 {
            low = simd.xor(low, simd.shuffle(simd.splat_group(&self.low[k]), seen));
            index = simd.sub8(index, simd.splat(16u8));
            seen = if S::SHUFFLE_WRAPS { index } else { simd.and(index, simd.splat(0x8Fu8)) };
            high = simd.xor(high, simd.shuffle(simd.splat_group(&self.high[k]), seen));
        }
        simd.select(a, high, low)
    }
}

#[derive(Clone, Copy)]
pub(in crate::binary) struct ByteArithmetic<'a, S: Simd> {
    pub(in crate::binary) simd: S,
    // Copied from the tables, which a loop would have to read again after each store.
    opaque_zero: S::Bytes,
    modulus: S::Bytes,
    /// Adding this carries bit m − 1 into the top bit.
    to_top: S::Bytes,
    x_to_the_4: Map<S>,
    pub(super) tables: &'a ByteTables,
}

impl<S: Simd> ByteArithmetic<'_, S> {
    #[inline(always)]
    pub(super) fn aes_maps(self) -> Option<[S::Bytes; 2]> {
        match self.tables.aes {
            Some([to, from]) if S::GFNI => Some([self.simd.splat(to), self.simd.splat(from)]),
            _ => None,
        }
    }

    inlined! { self;
        /// `value` where `control` has its top bit set, and zero elsewhere.
        pub(super) fn if_top_bit(control: S::Bytes, value: S::Bytes) -> S::Bytes =
            self.simd.select(control, value, self.opaque_zero);
        pub(super) fn times_x(a: S::Bytes) -> S::Bytes =
            self.add(self.simd.add8(a, a), self.if_top_bit(self.simd.add8(a, self.to_top), self.modulus));
        /// Zero stays zero.
        pub(super) fn inverse(a: S::Bytes) -> S::Bytes = self.tables.inverse.apply(self.simd, a);
    }

    /// The product without GFNI.
    #[inline(always)]
    fn mul_by_bits(self, a: S::Bytes, b: S::Bytes) -> S::Bytes {
        let Self { simd, opaque_zero: zero, tables, .. } = self;
        // Times x^(8 − m), the part of a carry-less product to be reduced is its high byte.
        if let Some([low, high]) = simd.clmul8(simd.shl16(a, 8 - tables.m), b) {
            let reduced = self.scaled(self.factor(tables.x_to_the_m), high);
            return simd.xor(simd.shr16(low, 8 - tables.m), reduced);
        }
        // Sums the multiples b·x^k, k < 4, that each nibble of `a` selects.
        let (mut multiple, mut low, mut high) = (b, zero, zero);
        for k in 0..4 {
            low = simd.xor(low, simd.select(simd.shl16(a, 7 - k), multiple, zero));
            high = simd.xor(high, simd.select(simd.shl16(a, 3 - k), multiple, zero));
            multiple = self.times_x(multiple);
        }
        simd.xor(low, self.scaled(self.x_to_the_4, high))
    }

    #[inline(always)]
    pub(in crate::binary) fn div(self, a: S::Bytes, b: S::Bytes) -> S::Bytes {
        let simd = self.simd;
        match self.aes_maps() {
            Some([to, from]) => {
                let inverse = simd.aes_inv(simd.affine(b, to));
                simd.affine(simd.aes_mul(simd.affine(a, to), inverse), from)
            }
            None => self.mul_by_bits(a, self.inverse(b)),
        }
    }

    /// A label of `rise / run`: with GFNI the quotient, else its logarithm, and 255 for zero.
    #[inline(always)]
    pub(super) fn ratio_label(self, rise: S::Bytes, run: S::Bytes) -> S::Bytes {
        let Self { simd, tables, .. } = self;
        if self.aes_maps().is_some() {
            return self.div(rise, run);
        }
        let (a, b) = (tables.log.apply(simd, rise), tables.log.apply(simd, run));
        let (difference, period) = (simd.sub8(a, b), simd.splat(u8::MAX >> (8 - tables.m)));
        let no_borrow = simd.equal8(simd.min8(a, b), b);
        let log = simd.select(no_borrow, difference, simd.add8(difference, period));
        let is_flat = simd.equal8(rise, simd.splat(0u8));
        simd.select(is_flat, is_flat, log)
    }
}

impl<S: Simd> Packed for ByteArithmetic<'_, S> {
    type Elem = u8;
    type V = S::Bytes;
    type Factor = Map<S>;

    const WIDTH: usize = S::BYTES;

    products_by_steps!();

    inlined! { self;
        fn load(from: &[u8]) -> S::Bytes = self.simd.load(from);
        fn store(to: &mut [u8], block: S::Bytes) = self.simd.store(to, block);
        fn splat(value: u8) -> S::Bytes = self.simd.splat(value);
        fn add(a: S::Bytes, b: S::Bytes) -> S::Bytes = self.simd.xor(a, b);
    }
}

impl<S: Simd> Arithmetic for ByteArithmetic<'_, S> {
    type Split = [S::Bytes; 2];
    type Prepared = u8;
    type Wide = S::Bytes;

    const IS_NARROW: bool = true;

    inlined! { self;
        fn keep_last(block: S::Bytes, count: usize) -> S::Bytes =
            self.simd.and(block, self.load(tail_mask(S::BYTES, count)));
        fn equal_bits(a: S::Bytes, b: S::Bytes) -> u64 = self.simd.equal8_bits(a, b);
        fn tally(tallies: S::Bytes, a: S::Bytes, b: S::Bytes) -> S::Bytes =
            self.simd.add8(tallies, self.simd.equal8(a, b));
        fn larger_tally(a: S::Bytes, b: S::Bytes) -> S::Bytes = self.simd.min8(a, b);
        fn has_reached(tallies: S::Bytes, times: u8) -> u64 =
            self.equal_bits(self.larger_tally(tallies, self.splat(times.wrapping_neg())), tallies);
        fn prepare(factor: u8) -> u8 = factor;
        fn load_factor(factor: &u8) -> Map<S> = {
            let index = usize::from(*factor);
            linear::load(self.simd, &self.tables.nibbles[index], &self.tables.matrices[index])
        };
        fn split(block: S::Bytes) -> [S::Bytes; 2] = linear::operand(self.simd, block);
        fn times(factor: Map<S>, split: [S::Bytes; 2]) -> S::Bytes = linear::apply(self.simd, factor, split);
        fn merge(product: S::Bytes) -> S::Bytes = product;
        fn mul_wide(a: S::Bytes, b: S::Bytes) -> S::Bytes = match self.aes_maps() {
            Some([to, _]) => self.simd.aes_mul(self.simd.affine(a, to), self.simd.affine(b, to)),
            None => self.mul_by_bits(a, b),
        };
        fn add_wide(a: S::Bytes, b: S::Bytes) -> S::Bytes = self.simd.xor(a, b);
        fn reduce(wide: S::Bytes) -> S::Bytes = match self.aes_maps() {
            Some([_, from]) => self.simd.affine(wide, from),
            None => wide,
        };
    }
}

#[inline(always)]
pub(in crate::binary) fn slope_labels<S: Simd>(
    lanes: ByteArithmetic<'_, S>,
    labels: &mut [u8],
    xs: &[u8],
    ys: &[u8],
    (x0, y0): (u8, u8),
) {
    let (x0, y0) = (lanes.splat(x0), lanes.splat(y0));
    update!(lanes, labels, [xs, ys] => lanes.ratio_label(lanes.add(ys, y0), lanes.add(xs, x0)));
}
