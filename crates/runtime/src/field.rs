//! The field of a code chosen at run time: what it is, and the one match on its family.

use std::fmt;

use listdec_gf::{Backend, Binary8, Binary16, Binary32, Field, OddExtension, Prime32, Prime64};

use crate::field32::Field32;
use crate::{DescriptionError, Result};

/// Which field a [`Code`](crate::Code) is over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FieldInfo {
    characteristic: u64,
    degree: u32,
    modulus: Option<u64>,
    backend: Backend,
}

impl FieldInfo {
    /// The characteristic p.
    pub fn characteristic(&self) -> u64 {
        self.characteristic
    }

    /// The degree m over the prime field.
    pub fn degree(&self) -> u32 {
        self.degree
    }

    /// The number of elements, p^m.
    pub fn order(&self) -> u64 {
        self.characteristic.pow(self.degree)
    }

    /// The integer whose base-p digits are the modulus's coefficients; `None` for an odd prime field.
    pub fn modulus(&self) -> Option<u64> {
        self.modulus
    }

    /// The instruction set that its kernels use.
    pub fn backend(&self) -> Backend {
        self.backend
    }
}

impl fmt::Display for FieldInfo {
    /// `GF(2^8)`; with `{:#}`, the modulus too.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let p = self.characteristic;
        if self.degree == 1 {
            return write!(f, "GF({p})");
        }
        write!(f, "GF({p}^{})", self.degree)?;
        let Some(modulus) = self.modulus.filter(|_| f.alternate()) else { return Ok(()) };
        let term = |power: u32| {
            let coefficient = modulus / p.pow(power) % p;
            let factor = if coefficient == 1 { String::new() } else { coefficient.to_string() };
            (coefficient != 0).then(|| match power {
                0 => coefficient.to_string(),
                1 => format!("{factor}x"),
                _ => format!("{factor}x^{power}"),
            })
        };
        let terms: Vec<_> = (0..=self.degree).rev().filter_map(term).collect();
        let number = if p == 2 { format!("{modulus:#x}") } else { modulus.to_string() };
        write!(f, " modulo {} ({number})", terms.join("+"))
    }
}

/// A field in the representation that suits its size.
#[allow(clippy::large_enum_variant, reason = "it lives only while a code is built")]
pub(crate) enum AnyField {
    Binary8(Binary8),
    Binary16(Binary16),
    Field32(Field32),
    Prime64(Prime64),
}

impl AnyField {
    /// GF(p^m), by default under the smallest primitive modulus.
    pub(crate) fn new(p: u64, m: u32, modulus: Option<u64>) -> Result<(Self, FieldInfo)> {
        macro_rules! extension {
            ($wrap:expr, $family:ident, $($size:expr),+) => {{
                let field = match modulus {
                    Some(modulus) => $family::with_modulus($($size),+, modulus)?,
                    None => $family::new($($size),+)?,
                };
                (Some(field.modulus()), field.backend(), $wrap(field))
            }};
        }
        let (modulus, backend, field) = match (p, m) {
            (2, 1..=8) => extension!(Self::Binary8, Binary8, m),
            (2, 9..=16) => extension!(Self::Binary16, Binary16, m),
            (2, _) => extension!(|f| Self::Field32(Field32::Binary(f)), Binary32, m),
            (_, 1) if modulus.is_some() => Err(DescriptionError::PrimeModulus { p })?,
            (_, 1) => match u32::try_from(p) {
                Ok(p) => Prime32::new(p)
                    .map(|f| (None, f.backend(), Self::Field32(Field32::Prime(f))))?,
                Err(_) => Prime64::new(p).map(|f| (None, f.backend(), Self::Prime64(f)))?,
            },
            _ => extension!(|f| Self::Field32(Field32::OddExtension(f)), OddExtension, p, m),
        };
        Ok((field, FieldInfo { characteristic: p, degree: m, modulus, backend }))
    }
}
