//! [`Symbol`]: the integer types that words are made of.

use listdec_gf::Element;

mod sealed {
    pub trait Sealed {}
}

/// `u8`, `u16`, `u32` or `u64`, as the symbol of a word.
pub trait Symbol: sealed::Sealed + Element + Into<u64> {
    /// The low bits of `value`.
    #[doc(hidden)]
    fn narrow(value: u64) -> Self;
}

macro_rules! symbols {
    ($($integer:ty),+) => {$(
        impl sealed::Sealed for $integer {}

        impl Symbol for $integer {
            #[inline]
            fn narrow(value: u64) -> Self {
                value as Self
            }
        }
    )+};
}

symbols!(u8, u16, u32, u64);
