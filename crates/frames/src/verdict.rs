//! Why a block failed, or is unchecked. Every stage of a repair speaks in these terms.

use std::fmt;

use listdec_codes::CodeError;

use crate::layout::Checksum;

/// A block whose stray chance is above this is unchecked.
pub(crate) const MAX_STRAY: f64 = 1e-3;

/// A check with so many bits to spare is wrong less often than that, and vouches for its frame.
pub(crate) const VOUCHING_BITS: f32 = 10.0;

/// Why a block was not repaired.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Failure {
    #[error("no codeword within {radius} errors")]
    NoCodeword { radius: usize },
    #[error("{count} candidates tie at distance {distance}")]
    Tie { count: usize, distance: usize },
    #[error("no choice of candidates for the frame passes the test")]
    Rejected,
    #[error("the frame has more than {limit} choices of candidates to test")]
    TooManyChoices { limit: usize },
    #[error(transparent)]
    NotTried(Box<CodeError>),
    #[error("misaligned: bytes were lost or added, or sync markers were left in")]
    Misaligned,
    #[error("the frame lost or gained bytes: it has {length} before the next marker or the end")]
    Torn { length: usize },
    #[error("a dropout: the block is one constant byte")]
    Dropout,
    #[error("the soft values of {bits} bits are zero, more than the parity can make up for")]
    Unknown { bits: usize },
    /// No repair gives this: erased flash memory comes out as FF, by `Technique::Erased`.
    #[error("the block is nearly all FF, as erased flash memory is")]
    Erased,
    #[error(
        "fill is likelier: only changes at an end, or guided decoding, make it one constant byte"
    )]
    Fill,
    #[error("its nearest codeword disagrees with the bad columns that the other blocks show")]
    Outvoted,
    #[error("unchecked: {0}")]
    Unchecked(Doubt),
    #[error(
        "{} its frame's checksum {checksum} {}",
        if *decodes { "it decodes, but" } else { "no codeword was found that makes" },
        if *decodes { "does not hold" } else { "hold" }
    )]
    #[non_exhaustive]
    Checksum { checksum: Checksum, decodes: bool },
}

/// Why a block that did not fail may still be wrong. Such a block is *unchecked*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Doubt {
    /// Its stray chance is above one in a thousand, so noise explains it too.
    Stray,
    /// It is one constant byte, as fill in place of lost data is.
    Constant,
    /// Its frame is explained about as well if it is read from another bit.
    Shift,
    /// Its frame is explained about as well if it is inverted.
    Inversion,
    /// Its frame is far more regular with the CCSDS randomiser taken out once more.
    Randomizer,
}

impl Doubt {
    /// Every doubt. Later releases may have more.
    pub const ALL: &[Self] =
        &[Self::Stray, Self::Constant, Self::Shift, Self::Inversion, Self::Randomizer];

    /// Its name in a report.
    pub fn name(self) -> &'static str {
        match self {
            Self::Stray => "stray",
            Self::Constant => "constant",
            Self::Shift => "shift",
            Self::Inversion => "inversion",
            Self::Randomizer => "randomizer",
        }
    }
}

impl fmt::Display for Doubt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Stray => "noise would decode as well more than once in a thousand times",
            Self::Constant => "one constant byte looks the same as fill in place of lost data",
            Self::Shift => "a shift of the frame explains the input about as well",
            Self::Inversion => "an inversion of the frame explains the input about as well",
            Self::Randomizer => "a randomiser that was left in explains the input about as well",
        })
    }
}
