//! Which instruction set the kernels use: detected at run time, or forced by `LISTDEC_BACKEND`.

use std::fmt;
use std::str::FromStr;
use std::sync::OnceLock;

use crate::FieldError;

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
}

/// The instructions that a CPU has, in the groups that kernels need. Every kernel's check rests on
/// this one, so a back end's name says which kernels run.
#[derive(Clone, Copy, Debug, Default)]
struct Cpu {
    avx2: bool,
    wide_clmul: bool,
    gfni: bool,
    avx512: bool,
}

impl Cpu {
    #[cfg(target_arch = "x86_64")]
    fn detect() -> Self {
        use std::arch::is_x86_feature_detected as has;
        Self {
            avx2: has!("avx2") && has!("bmi1") && has!("pclmulqdq") && has!("popcnt"),
            wide_clmul: has!("vpclmulqdq"),
            gfni: has!("gfni"),
            avx512: has!("avx512f") && has!("avx512bw"),
        }
    }

    #[cfg(not(target_arch = "x86_64"))]
    fn detect() -> Self {
        Self::default()
    }
}

/// Whether this CPU has AVX2 and the 256-bit carry-less product, which [`Backend::Avx2`] uses if
/// it is there.
#[cfg(target_arch = "x86_64")]
pub(crate) fn has_wide_clmul() -> bool {
    let cpu = Cpu::detect();
    cpu.avx2 && cpu.wide_clmul
}

impl Backend {
    /// Every back end, slowest first, whether this CPU has it or not.
    pub const ALL: &[Self] = &[Self::Portable, Self::Avx2, Self::Avx2Gfni, Self::Avx512Gfni];

    /// The back end that new fields get: the one named by the environment variable
    /// `LISTDEC_BACKEND`, or else the fastest on this CPU. The variable is read once.
    ///
    /// # Errors
    /// If the variable names no back end, or one that this CPU lacks.
    pub fn current() -> Result<Self, FieldError> {
        static CURRENT: OnceLock<Result<Backend, FieldError>> = OnceLock::new();
        let choose = || match std::env::var_os(VARIABLE).filter(|name| !name.is_empty()) {
            Some(name) => name.to_string_lossy().parse().and_then(Self::checked),
            None => {
                Ok(Self::ALL.iter().copied().rfind(|b| b.is_supported()).unwrap_or(Self::Portable))
            }
        };
        CURRENT.get_or_init(choose).clone()
    }

    /// Whether this CPU can run it.
    pub fn is_supported(self) -> bool {
        self.runs_on(Cpu::detect())
    }

    fn runs_on(self, cpu: Cpu) -> bool {
        match self {
            Self::Portable => true,
            Self::Avx2 => cpu.avx2,
            Self::Avx2Gfni => Self::Avx2.runs_on(cpu) && cpu.wide_clmul && cpu.gfni,
            Self::Avx512Gfni => Self::Avx2Gfni.runs_on(cpu) && cpu.avx512,
        }
    }

    /// Its name in `LISTDEC_BACKEND`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Avx2 => "avx2",
            Self::Avx2Gfni => "avx2-gfni",
            Self::Avx512Gfni => "avx512-gfni",
        }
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

    #[test]
    fn the_gfni_back_ends_need_the_wide_carry_less_product() {
        let fastest = |cpu| Backend::ALL.iter().copied().rfind(|backend| backend.runs_on(cpu));
        let all = Cpu { avx2: true, wide_clmul: true, gfni: true, avx512: true };
        assert_eq!(fastest(all), Some(Backend::Avx512Gfni));
        assert_eq!(fastest(Cpu { avx512: false, ..all }), Some(Backend::Avx2Gfni));
        assert_eq!(fastest(Cpu { wide_clmul: false, ..all }), Some(Backend::Avx2));
        assert_eq!(fastest(Cpu { avx2: false, ..all }), Some(Backend::Portable));
    }
}
