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

    /// The word itself, if its symbols are bytes.
    #[doc(hidden)]
    fn as_bytes(word: &[Self]) -> Option<&[u8]>;
}

macro_rules! symbols {
    ($($integer:ty => $as_bytes:expr),+) => {$(
        impl sealed::Sealed for $integer {}

        impl Symbol for $integer {
            #[inline]
            fn narrow(value: u64) -> Self {
                value as Self
            }

            #[inline]
            fn as_bytes(word: &[Self]) -> Option<&[u8]> {
                $as_bytes(word)
            }
        }
    )+};
}

symbols!(u8 => Some, u16 => |_| None, u32 => |_| None, u64 => |_| None);
