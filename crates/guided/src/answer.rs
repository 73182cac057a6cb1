//! What a guided decoder returns.

use std::fmt;

/// A codeword that noise is unlikely to explain. Unlike a list, it comes with no promise that
/// there is no other codeword as near.
#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    pub(crate) codeword: Vec<u64>,
    pub(crate) positions: Vec<usize>,
    pub(crate) stray_chance: f64,
    pub(crate) technique: Technique,
}

impl Answer {
    /// The codeword.
    pub fn codeword(&self) -> &[u64] {
        &self.codeword
    }

    /// The codeword, without a copy.
    pub fn into_codeword(self) -> Vec<u64> {
        self.codeword
    }

    /// Where it differs from the word or the likeliest symbols, ascending. Erasures are left out.
    pub fn positions(&self) -> &[usize] {
        &self.positions
    }

    /// The number of those positions.
    pub fn distance(&self) -> usize {
        self.positions.len()
    }

    /// An upper bound on the chance that a word of pure noise, with the same evidence, would have
    /// an answer as good. A bound above 1 says nothing.
    pub fn stray_chance(&self) -> f64 {
        self.stray_chance
    }

    /// What found it.
    pub fn technique(&self) -> Technique {
        self.technique
    }
}

/// What found a codeword.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Technique {
    /// A decoder up to half the distance.
    Classical,
    /// A list decoder, past half the distance.
    List,
    /// Erasing or changing the doubtful symbols.
    Trials,
    /// Ordered statistics on the bits.
    OrderedStatistics,
    /// Kötter and Vardy's interpolation.
    KoetterVardy,
    /// Erasing the bytes next to the errors of a frame's other blocks.
    Neighbours,
    /// Erasing a run of symbols.
    Burst,
    /// Decoding the blocks of a frame together, as wrong in the same columns.
    Joint,
    /// A classical decoder, after the other blocks of a frame were pinned in a convolutional code.
    Pinning,
    /// No decoder: the block is erased flash memory, all ones but for at most t bits.
    Erased,
}

impl Technique {
    /// Its name in a report.
    pub fn name(self) -> &'static str {
        match self {
            Self::Classical => "classical",
            Self::List => "list",
            Self::Trials => "trials",
            Self::OrderedStatistics => "ordered-statistics",
            Self::KoetterVardy => "koetter-vardy",
            Self::Neighbours => "neighbours",
            Self::Burst => "burst",
            Self::Joint => "joint",
            Self::Pinning => "pinning",
            Self::Erased => "erased",
        }
    }
}

impl fmt::Display for Technique {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
