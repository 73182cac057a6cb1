//! [`Marker`]: the fixed bytes that announce each frame.

use std::fmt;
use std::str::FromStr;

use super::hex;
use listdec_base::{Error, Result};

/// The most bytes in a marker.
pub const MAX_MARKER: usize = 32;

/// A sync marker of 1 to 32 bytes. It is written, and parsed, as hex or `ccsds`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Marker {
    bytes: [u8; MAX_MARKER],
    length: usize,
}

impl Marker {
    /// The attached sync marker of CCSDS, 1ACFFC1D.
    pub const CCSDS: Self = {
        let mut bytes = [0; MAX_MARKER];
        (bytes[0], bytes[1], bytes[2], bytes[3]) = (0x1a, 0xcf, 0xfc, 0x1d);
        Self { bytes, length: 4 }
    };

    /// The marker of these bytes.
    ///
    /// # Errors
    /// Unless there are 1 to 32.
    pub fn new(marker: &[u8]) -> Result<Self> {
        let (mut bytes, length) = ([0; MAX_MARKER], marker.len());
        if !(1..=MAX_MARKER).contains(&length) {
            let reason = format!("has {length} bytes, and must have 1 to {MAX_MARKER}");
            return Err(Error::Framing { what: "marker", reason });
        }
        bytes[..length].copy_from_slice(marker);
        Ok(Self { bytes, length })
    }

    /// Its bytes.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    /// Whether `bytes` start with it, but for a few bits: 4 of 32, and none of 8. Random bytes
    /// come that near to a marker of two bytes or more under once in 3,000 times.
    pub(crate) fn nearly_starts(&self, bytes: &[u8]) -> bool {
        let wrong_bits = self.as_bytes().iter().zip(bytes).map(|(a, b)| (a ^ b).count_ones());
        bytes.len() >= self.length && wrong_bits.sum::<u32>() as usize <= 3 * (self.length - 1) / 2
    }

    /// The offsets at which it stands in `bytes`, exactly.
    pub(crate) fn offsets<'a>(&'a self, bytes: &'a [u8]) -> impl Iterator<Item = usize> + 'a {
        let windows = bytes.windows(self.length).enumerate();
        windows.filter(|(_, window)| *window == self.as_bytes()).map(|(at, _)| at)
    }
}

impl FromStr for Marker {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().eq_ignore_ascii_case("ccsds") {
            true => Ok(Self::CCSDS),
            false => Self::new(&hex::parse("marker", "ccsds", text)?),
        }
    }
}

impl fmt::Display for Marker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Self::CCSDS { f.write_str("ccsds") } else { hex::write(f, self.as_bytes()) }
    }
}

impl fmt::Debug for Marker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Marker({self})")
    }
}
