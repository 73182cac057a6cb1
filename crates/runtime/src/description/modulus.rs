//! A field's modulus as a user writes it: a number, a polynomial or a name.

use super::polynomial::{Term, coefficients, compact, terms};
use super::{DescriptionError, Result, bad_value};
use listdec_base::support::{NotWhole, whole_number};

/// The binary Conway polynomials of degree 1 to 16, which Sage and GAP use.
const CONWAY: [u64; 16] = [
    0x3, 0x7, 0xb, 0x13, 0x25, 0x5b, 0x83, 0x11d, 0x211, 0x46f, 0x805, 0x10eb, 0x201b, 0x40a9,
    0x8035, 0x1002d,
];

/// MATLAB's default primitive polynomials of degree 1 to 16.
const MATLAB: [u64; 16] = [
    0x3, 0x7, 0xb, 0x13, 0x25, 0x43, 0x89, 0x11d, 0x211, 0x409, 0x805, 0x1053, 0x201b, 0x4443,
    0x8003, 0x1100b,
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Modulus {
    /// The integer whose base-p digits are the coefficients.
    Number(u64),
    /// Terms of distinct powers, and the text that they were read from.
    Polynomial(Vec<Term>, String),
    /// A number past 64 bits. No field has it, and its degree tells the user why.
    Huge(String),
    /// A table by degree.
    Named(&'static str, &'static [u64; 16]),
}

impl Modulus {
    pub(super) fn parse(text: &str) -> Result<Self> {
        let compact = compact(text);
        match (compact.as_str(), whole_number(&compact)) {
            (_, Ok(number)) => Ok(Self::Number(number)),
            (_, Err(NotWhole::OutOfRange)) if !compact.starts_with('-') => Ok(Self::Huge(compact)),
            ("conway", _) => Ok(Self::Named("conway", &CONWAY)),
            ("matlab", _) => Ok(Self::Named("matlab", &MATLAB)),
            _ => terms(&compact, u32::MAX)
                .map(|terms| Self::Polynomial(terms, text.into()))
                .ok_or_else(|| {
                    let expected =
                        "a number, a polynomial such as x^8+x^4+x^3+x^2+1, conway or matlab";
                    bad_value("modulus", text, expected)
                }),
        }
    }

    /// The degree over GF(p), where the modulus itself says it.
    pub(super) fn degree(&self, p: u64) -> Option<u32> {
        match self {
            Self::Number(number) => number.checked_ilog(p),
            Self::Polynomial(terms, _) => terms.iter().map(|term| term.power).max(),
            Self::Huge(text) if p <= 1 << 16 => {
                Some(coefficients(text, p, 1 << 12)?.len() as u32 - 1)
            }
            Self::Huge(_) | Self::Named(..) => None,
        }
    }

    /// The modulus of GF(p^m) as an integer.
    pub(super) fn number(&self, p: u64, m: u32) -> Result<u64> {
        match self {
            Self::Number(number) => Ok(*number),
            Self::Huge(text) => Err(bad_value("modulus", text, "within 64 bits")),
            Self::Named(_, table) if p == 2 && (1..=16).contains(&m) => Ok(table[m as usize - 1]),
            Self::Named(name, _) => Err(DescriptionError::NamedModulus { name, p, m }),
            Self::Polynomial(terms, text) => {
                let add = |sum: u64, term: &Term| {
                    sum.checked_add(p.checked_pow(term.power)?.checked_mul(term.digit(p)?)?)
                };
                terms.iter().try_fold(0, add).ok_or_else(|| {
                    let expected = format!("within 64 bits, with coefficients below {p}");
                    bad_value("modulus", text, &expected)
                })
            }
        }
    }
}
