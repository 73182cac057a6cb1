//! The vector layer. An instruction set is a *token*: a value that exists only if the CPU has it,
//! so that its methods are safe. Kernels are generic in the token, and [`dispatch`] chooses one.
//!
//! The module of an architecture supplies its tokens, `detect`, and the macro `candidates`.
#![allow(unsafe_code, reason = "vector instructions")]

mod cpu;
mod portable;

cfg_select! {
    target_arch = "x86_64" => {
        pub(crate) mod x86;
        pub(crate) use x86 as arch;
    }
    all(target_arch = "aarch64", target_endian = "little", target_feature = "neon") => {
        pub(crate) mod neon;
        pub(crate) use neon as arch;
    }
    _ => {
        pub(crate) mod none;
        pub(crate) use none as arch;
    }
}

pub(crate) use self::cpu::{Cpu, dispatch, feature, first_of};
pub(crate) use self::portable::Portable;

/// The most bytes in a vector.
pub(crate) const MAX_BYTES: usize = 64;
/// The most 32-bit lanes in a vector.
pub(crate) const MAX_LANES: usize = MAX_BYTES / 4;

/// An instruction set. It has two views of a vector, which differ in size only for [`Portable`].
///
/// - `Bytes` is for binary fields. It is made of *groups* of 16 bytes, and data moves only within a
///   group unless a method says otherwise. Its 16-bit words are little-endian.
/// - `Lanes` is for integers: 32-bit lanes, or half as many *wide* lanes of 64 bits.
///
/// Loads and stores take the start of their slice, and panic if that is too short.
///
/// # Safety
/// Both vector types must be plain bits: no padding, and every pattern valid.
pub(crate) unsafe trait Simd: Copy {
    type Bytes: Copy;
    type Lanes: Copy;

    const BYTES: usize = size_of::<Self::Bytes>();
    const LANES: usize = Self::BYTES / 4;
    const WIDE_LANES: usize = Self::LANES.div_ceil(2);
    /// The wide lanes that [`Simd::clmul_wide`] works on: one, unless an instruction does more.
    const CLMUL_LANES: usize = 1;
    /// False if the operations are only imitated, which makes a shuffle slow.
    const IS_HARDWARE: bool = true;
    /// Whether [`Simd::shuffle`] takes the indices from 16 to 127 modulo 16.
    const SHUFFLE_WRAPS: bool = false;
    /// Whether [`Simd::affine`], [`Simd::aes_mul`] and [`Simd::aes_inv`] may be called.
    const GFNI: bool = false;

    /// The token, if `cpu` has its instructions.
    fn new(cpu: Cpu) -> Option<Self>;

    /// Calls `kernel` with these instructions enabled. It must be inlined to profit.
    #[inline(always)]
    fn run<R>(self, kernel: impl FnOnce() -> R) -> R {
        kernel()
    }

    fn splat<W: Word>(self, word: W) -> Self::Bytes;
    fn splat_group(self, group: &[u8; 16]) -> Self::Bytes;
    fn xor(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn and(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn add8(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn sub8(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn min8(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn add16(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn sub16(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn min16(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    fn shl16(self, a: Self::Bytes, bits: u32) -> Self::Bytes;
    fn shr16(self, a: Self::Bytes, bits: u32) -> Self::Bytes;
    /// All ones in the bytes that have this bit set.
    fn has_bit(self, a: Self::Bytes, bit: u32) -> Self::Bytes;
    /// All ones in the bytes that are equal.
    fn equal8(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// All ones in the words that are equal.
    fn equal16(self, a: Self::Bytes, b: Self::Bytes) -> Self::Bytes;
    /// Bit i is set if byte i is the same in `a` and `b`.
    fn equal8_bits(self, a: Self::Bytes, b: Self::Bytes) -> u64;
    /// Bit i is set if word i is the same in `a` and `b`.
    fn equal16_bits(self, a: [Self::Bytes; 2], b: [Self::Bytes; 2]) -> u64;
    /// `set` where the byte of `control` has its top bit set, else `clear`.
    fn select(self, control: Self::Bytes, set: Self::Bytes, clear: Self::Bytes) -> Self::Bytes;
    /// `table[index]` for an index below 16, and zero for one from 128 on. In between, NEON gives
    /// zero and x86 does not: see [`Simd::SHUFFLE_WRAPS`].
    fn shuffle(self, table: Self::Bytes, index: Self::Bytes) -> Self::Bytes;
    /// The bytes of `a` and `b` in turn.
    fn zip8(self, a: Self::Bytes, b: Self::Bytes) -> [Self::Bytes; 2];
    /// The inverse of `zip8`: the low bytes of the words, and their high bytes.
    fn unzip8(self, a: Self::Bytes, b: Self::Bytes) -> [Self::Bytes; 2];
    /// Moves `a` up by 1, 2, 4 or 8 bytes; the top bytes of `below` come in.
    fn slide(self, below: Self::Bytes, a: Self::Bytes, bytes: usize) -> Self::Bytes;
    /// The carry-less products of the words, in a form that can be summed by `xor`.
    fn clmul16(self, a: Self::Bytes, b: Self::Bytes) -> [Self::Bytes; 2];

    inlined! { self;
        fn load<W: Word>(from: &[W]) -> Self::Bytes =
            // SAFETY: the trait's condition.
            unsafe { read(from) };
        fn store<W: Word>(to: &mut [W], a: Self::Bytes) =
            // SAFETY: the trait's condition.
            unsafe { write(to, a) };
        /// The vector whose word i is `word(i)`.
        fn collect16(word: impl Fn(usize) -> u16) -> Self::Bytes = {
            let mut words = [0; MAX_BYTES / 2];
            (0..Self::BYTES / 2).for_each(|i| words[i] = word(i));
            self.load(&words)
        };
        /// Adds −1 to the words of `sums` where `a` and `b` are equal. An instruction set with masks
        /// needs that number in `minus_ones`, from where the compiler cannot see it.
        fn count_equal16(sums: Self::Bytes, a: Self::Bytes, b: Self::Bytes, _minus_ones: Self::Bytes) -> Self::Bytes =
            self.add16(sums, self.equal16(a, b));
        fn high_nibbles(a: Self::Bytes) -> Self::Bytes = self.and(self.shr16(a, 4), self.splat(15u8));
        /// The low words of such products, and their high words.
        fn clmul16_halves(products: [Self::Bytes; 2]) -> [Self::Bytes; 2] = products;
        /// The low and the high bytes of the bytes' carry-less products, if an instruction gives them.
        fn clmul8(_a: Self::Bytes, _b: Self::Bytes) -> Option<[Self::Bytes; 2]> = None;
        /// Exchanges the groups of a vector that has two.
        fn swap_groups(_a: Self::Bytes) -> Self::Bytes = unreachable!("only for two groups");
        /// The first groups of two such vectors, and their second groups.
        fn zip_groups(_a: Self::Bytes, _b: Self::Bytes) -> [Self::Bytes; 2] =
            unreachable!("only for two groups");
        /// Each byte times a bit matrix whose byte 7 − i selects the inputs of output bit i.
        fn affine(_a: Self::Bytes, _matrix: Self::Bytes) -> Self::Bytes = unreachable!("GFNI only");
        /// The products of the bytes modulo 0x11B.
        fn aes_mul(_a: Self::Bytes, _b: Self::Bytes) -> Self::Bytes = unreachable!("GFNI only");
        /// Their inverses modulo 0x11B, and zero for zero.
        fn aes_inv(_a: Self::Bytes) -> Self::Bytes = unreachable!("GFNI only");
    }

    /// The first `period` values of 32 or 64 bits over and over, for a power of two that fits.
    fn load_repeated<W: Word>(self, from: &[W], period: usize) -> Self::Lanes;
    /// `a0 b0 a1 b1 …` over two whole vectors, in lanes the size of `W`.
    fn zip<W: Word>(self, a: Self::Lanes, b: Self::Lanes) -> [Self::Lanes; 2];
    /// The inverse of `zip`.
    fn unzip<W: Word>(self, a: Self::Lanes, b: Self::Lanes) -> [Self::Lanes; 2];
    fn add32(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn sub32(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn min32(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn mul32(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn add64(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn sub64(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn xor64(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn and64(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    fn shl64(self, a: Self::Lanes, bits: u32) -> Self::Lanes;
    fn shr64(self, a: Self::Lanes, bits: u32) -> Self::Lanes;
    /// `value` where `a = b`, and zero elsewhere.
    fn if_equal32(self, a: Self::Lanes, b: Self::Lanes, value: Self::Lanes) -> Self::Lanes;
    /// `value` where `a < b`, and zero elsewhere.
    fn if_less32(self, a: Self::Lanes, b: Self::Lanes, value: Self::Lanes) -> Self::Lanes;
    fn if_less64(self, a: Self::Lanes, b: Self::Lanes, value: Self::Lanes) -> Self::Lanes;
    /// The products of the lower halves of the wide lanes.
    fn mul_wide(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    /// The carry-less products of the first `CLMUL_LANES` wide lanes, which have at most 33 bits,
    /// cut to 64 bits. The other lanes may hold anything.
    fn clmul_wide(self, a: Self::Lanes, b: Self::Lanes) -> Self::Lanes;
    /// The upper halves of wide lanes in the order of [`Simd::products`], back in their own lanes.
    fn upper_halves(self, wide: [Self::Lanes; 2]) -> Self::Lanes;

    inlined! { self;
        fn load_lanes<W: Word>(from: &[W]) -> Self::Lanes =
            // SAFETY: the trait's condition.
            unsafe { read(from) };
        fn store_lanes<W: Word>(to: &mut [W], a: Self::Lanes) =
            // SAFETY: the trait's condition.
            unsafe { write(to, a) };
        /// A value in each of the first `CLMUL_LANES` wide lanes.
        fn load_widened(from: &[u32]) -> Self::Lanes =
            self.zip::<u32>(self.load_repeated(from, Self::CLMUL_LANES), self.splat32(0))[0];
        /// In each 128 bits, the sum of the whole carry-less products of its two wide lanes.
        fn clmul_pairs(_a: Self::Lanes, _b: Self::Lanes) -> Self::Lanes = unreachable!("hardware only");
        fn splat32(value: u32) -> Self::Lanes = self.load_repeated(&[value], 1);
        fn splat64(value: u64) -> Self::Lanes = self.load_repeated(&[value], 1);
        /// The wide products of all lanes, in an order that suits the instruction set. By default
        /// it is the even lanes, then the odd ones.
        fn products(a: Self::Lanes, b: Self::Lanes) -> [Self::Lanes; 2] =
            [self.mul_wide(a, b), self.mul_wide(self.shr64(a, 32), self.shr64(b, 32))];
        /// The same, for a `c` whose lanes are all equal.
        fn products_by(a: Self::Lanes, c: Self::Lanes) -> [Self::Lanes; 2] =
            [self.mul_wide(a, c), self.mul_wide(self.shr64(a, 32), c)];
        /// Subtracts `p·2^32` from the wide lanes that have reached it.
        fn reduce_wide(a: Self::Lanes, p: Self::Lanes) -> Self::Lanes =
            self.min32(a, self.sub32(a, self.shl64(p, 32)));
    }
}

/// The unsigned integers that vectors are loaded from and stored to.
pub(crate) trait Word: Copy + Into<u64> {
    fn truncate(value: u64) -> Self;
}

macro_rules! words {
    ($($type:ty),*) => {$(
        impl Word for $type {
            #[inline(always)]
            fn truncate(value: u64) -> Self {
                value as Self
            }
        }
    )*};
}
words!(u8, u16, u32, u64);

/// The start of `from` as a `V`.
///
/// # Safety
/// `V` must be plain bits.
#[inline(always)]
unsafe fn read<V, W: Word>(from: &[W]) -> V {
    assert!(from.len() >= const { size_of::<V>() / size_of::<W>() });
    // SAFETY: a vector is a whole number of words, and that many are there.
    unsafe { from.as_ptr().cast::<V>().read_unaligned() }
}

/// # Safety
/// As for [`read`].
#[inline(always)]
unsafe fn write<V, W: Word>(to: &mut [W], vector: V) {
    assert!(to.len() >= const { size_of::<V>() / size_of::<W>() });
    // SAFETY: as in `read`, and any bits make a word.
    unsafe { to.as_mut_ptr().cast::<V>().write_unaligned(vector) }
}

/// Defines inlined methods, each from one expression. The first token must be `self`.
macro_rules! inlined {
    ($this:ident; $(
        $(#[$doc:meta])*
        $vis:vis fn $name:ident$(<$W:ident: $bound:ident>)?($($arg:ident: $type:ty),*) $(-> $output:ty)? = $body:expr;
    )*) => {$(
        $(#[$doc])*
        #[inline(always)]
        $vis fn $name$(<$W: $bound>)?($this, $($arg: $type),*) $(-> $output)? {
            $body
        }
    )*};
}
pub(crate) use inlined;

/// The same for the methods of a token, whose expressions are its intrinsics.
macro_rules! intrinsics {
    ($this:ident; $(
        fn $name:ident$(<$W:ident: $bound:ident>)?($($arg:ident: $type:ty),*) -> $output:ty = $body:expr;
    )*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe, reason = "some methods only call others")]
        fn $name$(<$W: $bound>)?($this, $($arg: $type),*) -> $output {
            // SAFETY: the token proves that the CPU has the instructions, and a method checks for
            // any that only some levels of its token have. Memory is only read by `read`, as
            // integers or vectors, which are plain bits.
            unsafe { $body }
        }
    )*};
}
use intrinsics;
