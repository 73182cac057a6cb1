//! The choice of an instruction set for blocks.

use crate::Backend;
#[cfg(target_arch = "x86_64")]
use crate::lanes::x86::{Avx2, Gfni};

/// An instruction set that this CPU has.
#[derive(Clone, Copy)]
pub(super) enum Unit {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2(Avx2),
    #[cfg(target_arch = "x86_64")]
    Gfni(Gfni),
}

impl Unit {
    pub(super) fn new(backend: Backend) -> Self {
        let vectors = match backend {
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2 => Avx2::new().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            Backend::Avx2Gfni | Backend::Avx512Gfni => Gfni::new().map(Self::Gfni),
            _ => None,
        };
        vectors.unwrap_or(Self::Portable)
    }
}

/// Evaluates `$body`, compiled for the instruction set of `$unit`, with its token as `$s`.
macro_rules! on_blocks {
    ($unit:expr, |$s:ident| $body:expr) => {
        match $unit {
            Unit::Portable => {
                let $s = super::words::Words;
                $body
            }
            #[cfg(target_arch = "x86_64")]
            Unit::Avx2($s) => $s.run(
                #[inline(always)]
                move || $body,
            ),
            #[cfg(target_arch = "x86_64")]
            Unit::Gfni($s) => $s.run(
                #[inline(always)]
                move || $body,
            ),
        }
    };
}
pub(super) use on_blocks;
