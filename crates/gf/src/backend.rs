//! Which instruction set the kernels use: detected at run time, or forced by `LISTDEC_BACKEND`.

use std::fmt;
use std::str::FromStr;

use once_cell::race::OnceBox;

use crate::FieldError;
use crate::simd::Cpu;
use crate::simd::feature::{AVX2, AVX512, GFNI, NEON, PMULL, VPCLMULQDQ, YMM};

const VARIABLE: &str = "LISTDEC_BACKEND";

/// An instruction set for the slice kernels. All give the same results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// Plain Rust, for every CPU.
    Portable,
    /// x86-64 with AVX2, BMI1 and PCLMULQDQ.
    Avx2,
    /// The same with GFNI and VPCLMULQDQ.
    Avx2Gfni,
    /// The same with AVX-512 F and BW.
    Avx512Gfni,
    /// [`Backend::Avx2`], with AVX-512 F and BW for prime fields.
    Avx512,
    /// 64-bit ARM with NEON, and PMULL if it is there.
    Neon,
    /// [`Backend::Avx2`] held to 128 bits, to time the kernels at the width of NEON.
    #[cfg(feature = "tuning")]
    Avx128,
}

impl Backend {
    /// Every back end, slowest first, whether this CPU has it or not.
    pub const ALL: &[Self] = &[
        Self::Portable,
        #[cfg(feature = "tuning")]
        Self::Avx128,
        Self::Neon,
        Self::Avx2,
        Self::Avx512,
        Self::Avx2Gfni,
        Self::Avx512Gfni,
    ];

    /// The back end that new fields get: the one named by the environment variable
    /// `LISTDEC_BACKEND`, or else the fastest on this CPU. The variable is read once.
    ///
    /// # Errors
    /// If the variable names no back end, or one that this CPU lacks.
    pub fn current() -> Result<Self, FieldError> {
        static CURRENT: OnceBox<Result<Backend, FieldError>> = OnceBox::new();
        let choose = || match std::env::var_os(VARIABLE).filter(|name| !name.is_empty()) {
            Some(name) => name.to_string_lossy().parse().and_then(Self::checked),
            None => {
                Ok(Self::ALL.iter().copied().rfind(|b| b.is_supported()).unwrap_or(Self::Portable))
            }
        };
        CURRENT.get_or_init(|| Box::new(choose())).clone()
    }

    /// Whether this CPU can run it.
    pub fn is_supported(self) -> bool {
        self.cpu().has(self.needs())
    }

    fn needs(self) -> u8 {
        match self {
            Self::Portable => 0,
            Self::Avx2 => AVX2 | YMM,
            Self::Avx2Gfni => Self::Avx2.needs() | VPCLMULQDQ | GFNI,
            Self::Avx512Gfni => Self::Avx2Gfni.needs() | AVX512,
            Self::Avx512 => Self::Avx2.needs() | AVX512,
            Self::Neon => NEON,
            #[cfg(feature = "tuning")]
            Self::Avx128 => AVX2,
        }
    }

    /// The instructions that its kernels may use here: also the carry-less products that only some
    /// of its CPUs have. No token takes those alone, so they do not reach [`Backend::Portable`].
    pub(crate) fn cpu(self) -> Cpu {
        Cpu::detect(self.needs() | VPCLMULQDQ | PMULL)
    }

    /// How many elements of `size` bytes it works on at once.
    #[inline]
    pub(crate) fn lanes(self, size: usize) -> usize {
        let (for_bytes, for_integers) = match self {
            Self::Portable => return 1,
            Self::Avx2 | Self::Avx2Gfni => (32, 32),
            Self::Avx512Gfni => (64, 64),
            Self::Avx512 => (32, 64),
            Self::Neon => (16, 16),
            #[cfg(feature = "tuning")]
            Self::Avx128 => (16, 16),
        };
        // Elements of two bytes go as a vector of low bytes and one of high bytes.
        if size <= 2 { for_bytes } else { (for_integers / size.next_power_of_two()).max(1) }
    }

    /// Its name in `LISTDEC_BACKEND`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx2Gfni => "avx2-gfni",
            Self::Avx512Gfni => "avx512-gfni",
            Self::Avx512 => "avx512",
            Self::Neon => "neon",
            #[cfg(feature = "tuning")]
            Self::Avx128 => "avx-128",
        }
    }

    pub(crate) fn names() -> String {
        Self::ALL.iter().map(|backend| backend.name()).collect::<Vec<_>>().join(", ")
    }

    pub(crate) fn checked(self) -> Result<Self, FieldError> {
        if self.is_supported() {
            Ok(self)
        } else {
            Err(FieldError::UnsupportedBackend { backend: self })
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Backend {
    type Err = FieldError;

    fn from_str(name: &str) -> Result<Self, FieldError> {
        let named =
            Self::ALL.iter().find(|backend| backend.name().eq_ignore_ascii_case(name.trim()));
        named.copied().ok_or_else(|| FieldError::UnknownBackend { name: name.to_owned() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::simd::{Simd, dispatch};

    #[test]
    fn each_cpu_gets_the_best_back_end_that_it_can_run() {
        let best = |cpu: u8| Backend::ALL.iter().copied().rfind(|b| b.needs() & !cpu == 0).unwrap();
        let all = AVX2 | YMM | VPCLMULQDQ | GFNI | AVX512;
        assert_eq!(best(all), Backend::Avx512Gfni);
        assert_eq!(best(all & !AVX512), Backend::Avx2Gfni);
        assert_eq!([best(all & !GFNI), best(all & !VPCLMULQDQ)], [Backend::Avx512; 2]);
        assert_eq!(best(all & !(AVX512 | VPCLMULQDQ)), Backend::Avx2);
        assert_eq!(best(all & !(AVX2 | YMM)), Backend::Portable);
        assert_eq!([best(NEON), best(NEON | PMULL)], [Backend::Neon; 2]);
    }

    /// A back end that fell back on narrower tokens would still be right, and only slow.
    #[test]
    fn each_back_end_reaches_tokens_of_its_width() {
        fn widths<S: Simd>(_: S) -> [usize; 2] {
            [S::BYTES, S::LANES]
        }
        for backend in Backend::ALL.iter().filter(|backend| backend.is_supported()) {
            let cpu = backend.cpu();
            let found = [
                dispatch!(bytes, cpu, |s| widths(s)[0], else 1),
                dispatch!(words, cpu, |s| widths(s)[0], else 1),
                dispatch!(lanes, cpu, |s| widths(s)[1]),
            ];
            assert_eq!(found, [1, 2, 4].map(|size| backend.lanes(size)), "{backend}");
            let is_hardware = dispatch!(blocks, cpu, |_s| true, else false);
            assert_eq!(is_hardware, *backend != Backend::Portable, "{backend}");
        }
    }
}
