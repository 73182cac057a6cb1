//! [`ParityMask`]: what a device XORs into the parity of each block.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;

use super::hex;
use listdec_base::{Error, Result};

/// A constant that is XORed into each block's parity. It is written, and parsed, as hex or `erased`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ParityMask(Option<Arc<[u8]>>);

impl ParityMask {
    /// The mask under which a block of all FF, an erased sector of flash memory, is a codeword.
    pub const ERASED: Self = Self(None);

    /// The mask with these bytes, one for each byte of a block's parity.
    pub fn new(bytes: &[u8]) -> Self {
        Self(Some(bytes.into()))
    }

    pub(crate) fn check(&self, parity: usize) -> Result<()> {
        match &self.0 {
            Some(bytes) if bytes.len() != parity => {
                let reason =
                    format!("has {} bytes, and a block's parity has {parity}", bytes.len());
                Err(Error::Framing { what: "parity mask", reason })
            }
            _ => Ok(()),
        }
    }

    /// Turns the bytes of a block into those of a codeword, or back. The code is linear, so the
    /// erased blocks are the complements of codewords, at any length.
    pub(crate) fn toggle(&self, word: &mut [u8], parity: Range<usize>) {
        match &self.0 {
            None => word.iter_mut().for_each(|byte| *byte = !*byte),
            Some(mask) => {
                word[parity].iter_mut().zip(&**mask).for_each(|(byte, mask)| *byte ^= mask)
            }
        }
    }
}

impl FromStr for ParityMask {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().eq_ignore_ascii_case("erased") {
            true => Ok(Self::ERASED),
            false => Ok(Self::new(&hex::parse("parity mask", "erased", text)?)),
        }
    }
}

impl fmt::Display for ParityMask {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            None => f.write_str("erased"),
            Some(bytes) => hex::write(f, bytes),
        }
    }
}

impl fmt::Debug for ParityMask {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "ParityMask({self})")
    }
}
