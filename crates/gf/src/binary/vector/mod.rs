//! Vector kernels for GF(2^m), m ≤ 16, in three layers: [`simd`] wraps the instructions,
//! [`bytes`] and [`words`] turn them into arithmetic on a block of elements ([`Arithmetic`]), and
//! [`elementwise`], [`rows`], [`scan`] and [`lines`] hold the loops, written once.
#![allow(unsafe_code, reason = "vector instructions")]

mod bytes;
mod elementwise;
mod linear;
mod lines;
#[cfg(test)]
mod model;
mod rows;
mod scan;
mod simd;
mod tower;
mod words;

pub(super) use self::bytes::{ByteTables, slope_labels};
pub(super) use self::elementwise::{dot, map_blocks, update};
pub(super) use self::lines::{skip_origins, word_slope_labels};
pub(super) use self::rows::{axpy_rows, combine_rows};
pub(super) use self::scan::{first_repeated_byte, first_repeated_word, zeros};
pub(super) use self::simd::Simd;
use self::simd::{CLMUL, GFNI, PLAIN, Xmm, Ymm, Zmm};
pub(super) use self::words::WordTables;
use crate::{Backend, Element};

/// The widest instructions that a field may use, with the proof that the CPU has them.
#[derive(Clone, Copy)]
pub(super) enum Instructions {
    Scalar,
    Short(Xmm),
    Avx2(Ymm<PLAIN>),
    Avx2Clmul(Ymm<CLMUL>),
    Avx2Gfni(Ymm<GFNI>),
    Avx512(Zmm),
    #[cfg(test)]
    Model(model::Model),
}

impl Instructions {
    pub(super) fn new(backend: Backend) -> Self {
        let avx2 = || Ymm::detect().map(Self::Avx2Clmul).or(Ymm::detect().map(Self::Avx2));
        match backend {
            Backend::Portable => None,
            Backend::Avx2 => avx2(),
            Backend::Avx2Gfni => Ymm::detect().map(Self::Avx2Gfni),
            Backend::Avx512Gfni => Zmm::detect().map(Self::Avx512),
        }
        .unwrap_or(Self::Scalar)
    }

    /// The widest instructions, up to these, whose block `len` elements fill.
    #[inline(always)]
    pub(super) fn narrowed(self, len: usize) -> Self {
        match (self, len) {
            (_, 64..) => self,
            (Self::Avx512(simd), 32..) => Self::Avx2Gfni(simd.half()),
            (Self::Avx2(_) | Self::Avx2Clmul(_) | Self::Avx2Gfni(_), 32..) => self,
            (Self::Avx512(simd), 16..) => Self::Short(simd.half().half()),
            (Self::Avx2Gfni(simd), 16..) => Self::Short(simd.half()),
            (Self::Avx2Clmul(simd), 16..) => Self::Short(simd.half()),
            (Self::Avx2(simd), 16..) => Self::Short(simd.half()),
            _ => Self::Scalar,
        }
    }
}

/// Runs `$kernel` on the widest lanes that `$len` elements fill, or else `$scalar`.
///
/// Only a `$carryless` kernel gains from the wide carry-less product, and has a copy for it.
macro_rules! dispatch {
    ($instructions:expr, $tables:expr, $len:expr, $carryless:expr, |$lanes:ident| $kernel:expr, $scalar:expr) => {{
        #[allow(unused_imports, reason = "only some kernels do their arithmetic in place")]
        use vector::{Arithmetic, Instructions, Simd};
        macro_rules! on {
            ($simd:expr) => {{
                let (simd, tables) = ($simd, $tables);
                simd.run(
                    #[inline(always)]
                    move || {
                        let $lanes = tables.lanes(simd);
                        $kernel
                    },
                )
            }};
        }
        'done: {
            let plain = match $instructions.narrowed($len) {
                Instructions::Avx2Clmul(simd) if $carryless => break 'done on!(simd),
                Instructions::Avx2Clmul(simd) => simd.plain(),
                Instructions::Avx2(simd) => simd,
                Instructions::Short(simd) => break 'done on!(simd),
                Instructions::Avx2Gfni(simd) => break 'done on!(simd),
                Instructions::Avx512(simd) => break 'done on!(simd),
                #[cfg(test)]
                Instructions::Model(simd) => break 'done on!(simd),
                Instructions::Scalar => break 'done $scalar,
            };
            on!(plain)
        }
    }};
}
pub(super) use dispatch;

/// Field arithmetic on a block of [`Arithmetic::WIDTH`] elements.
///
/// A product by a constant goes `Block → split → times → merge → Block`, so that a loop can keep
/// the split operand, or a sum that is not merged yet, in registers.
pub(super) trait Arithmetic: Copy {
    type Elem: Element + std::ops::BitXor<Output = Self::Elem>;
    type Block: Copy;
    type Split: Copy;
    /// A constant in the form that is cheapest to keep in memory.
    type Prepared: Copy;
    /// A constant in registers.
    type Factor: Copy;
    /// A pointwise product before its reduction.
    type Wide: Copy;

    const WIDTH: usize;
    /// Whether a factor and a split block are small enough to keep several in registers.
    const IS_NARROW: bool;

    /// # Safety
    /// `WIDTH` elements must be readable at `from`.
    unsafe fn read(self, from: *const Self::Elem) -> Self::Block;
    /// # Safety
    /// `WIDTH` elements must be writable at `to`.
    unsafe fn write(self, to: *mut Self::Elem, block: Self::Block);

    fn splat(self, value: Self::Elem) -> Self::Block;
    fn xor(self, a: Self::Block, b: Self::Block) -> Self::Block;
    /// Zeroes all but the last `count ≤ WIDTH` elements.
    fn keep_last(self, block: Self::Block, count: usize) -> Self::Block;
    /// Bit i is set if element i is the same in `a` and `b`.
    fn equal_bits(self, a: Self::Block, b: Self::Block) -> u64;

    fn prepare(self, factor: Self::Elem) -> Self::Prepared;
    fn factor(self, prepared: &Self::Prepared) -> Self::Factor;
    fn split(self, block: Self::Block) -> Self::Split;
    /// The product, in an order of bytes that [`Arithmetic::merge`] undoes.
    fn times(self, factor: Self::Factor, split: Self::Split) -> Self::Block;
    fn merge(self, product: Self::Block) -> Self::Block;

    fn mul_wide(self, a: Self::Block, b: Self::Block) -> Self::Wide;
    fn xor_wide(self, a: Self::Wide, b: Self::Wide) -> Self::Wide;
    fn reduce(self, wide: Self::Wide) -> Self::Block;

    #[inline(always)]
    fn zero(self) -> Self::Block {
        self.splat(Self::Elem::default())
    }

    #[inline(always)]
    fn load(self, from: &[Self::Elem], at: usize) -> Self::Block {
        // SAFETY: the slicing checks that WIDTH elements are there.
        unsafe { self.read(from[at..at + Self::WIDTH].as_ptr()) }
    }

    #[inline(always)]
    fn store(self, to: &mut [Self::Elem], at: usize, block: Self::Block) {
        // SAFETY: the slicing checks that WIDTH elements are there.
        unsafe { self.write(to[at..at + Self::WIDTH].as_mut_ptr(), block) }
    }

    #[inline(always)]
    fn scaled(self, factor: Self::Factor, block: Self::Block) -> Self::Block {
        self.merge(self.times(factor, self.split(block)))
    }

    #[inline(always)]
    fn mul(self, a: Self::Block, b: Self::Block) -> Self::Block {
        self.reduce(self.mul_wide(a, b))
    }
}

/// `len ≤ 128` bytes of which the last `ones ≤ len` are all ones.
#[inline(always)]
fn tail_mask(len: usize, ones: usize) -> &'static [u8] {
    static RAMP: [[u8; 128]; 2] = [[0; 128], [0xFF; 128]];
    &RAMP.as_flattened()[128 - len + ones..][..len]
}
