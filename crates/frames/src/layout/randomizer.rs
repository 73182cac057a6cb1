//! [`Randomizer`]: the sequence that a sender XORs into each frame.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::hex;
use listdec_base::{Error, Result};

/// The first `N` bytes of the bits that start as `first`, a number of `degree` bits, and go on by
/// the recurrence `taps`. The register holds the next bits, the earliest highest.
const fn sequence<const N: usize>(degree: u32, first: u32, taps: u32) -> [u8; N] {
    let (mut bytes, mut register, mut at) = ([0; N], first, 0);
    while at < 8 * N {
        bytes[at / 8] = bytes[at / 8] << 1 | (register >> (degree - 1)) as u8 & 1;
        register = register << 1 | (register & taps).count_ones() & 1;
        at += 1;
    }
    bytes
}

/// Its feedback is x^8 + x^7 + x^5 + x^3 + 1.
const CCSDS: [u8; 255] = sequence(8, 0xff, 0b1001_0101);

/// Where each byte but zero stands in that sequence, which has it once.
const PLACES: [u8; 256] = {
    let (mut places, mut at) = ([0; 256], 0);
    while at < CCSDS.len() {
        places[CCSDS[at] as usize] = at as u8;
        at += 1;
    }
    places
};

const PERIOD_17: usize = 131_071;

/// A sequence of bytes, repeated along each frame. It is written, and parsed, as hex, `ccsds` or
/// `ccsds-17`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Randomizer {
    sequence: Arc<[u8]>,
    /// A short sequence several times over, so that it fills whole vectors.
    repeated: Arc<[u8]>,
}

impl Randomizer {
    fn of(sequence: &[u8]) -> Self {
        let (times, sequence) =
            (if sequence.len() < 1024 { 32 } else { 1 }, Arc::<[u8]>::from(sequence));
        Self {
            repeated: if times > 1 { sequence.repeat(times).into() } else { sequence.clone() },
            sequence,
        }
    }

    /// The 255-bit sequence of CCSDS 131.0-B, which starts FF 48 0E C0 9A.
    pub fn ccsds() -> Self {
        Self::of(&CCSDS)
    }

    /// That standard's newer sequence of 131,071 bits, by x^17 + x^14 + 1, which starts
    /// 1C 71 B9 1B A9.
    pub fn ccsds_17() -> Self {
        Self::of(&sequence::<PERIOD_17>(17, 0x1c71b9 >> 7, 1 << 16 | 1 << 2))
    }

    /// The randomiser that repeats `sequence`.
    ///
    /// # Errors
    /// If that is empty.
    pub fn new(sequence: &[u8]) -> Result<Self> {
        match sequence {
            [] => Err(Error::Framing { what: "randomizer", reason: "has no bytes".into() }),
            _ => Ok(Self::of(sequence)),
        }
    }

    /// What the byte at `offset` of a frame is XORed with.
    pub(crate) fn at(&self, offset: usize) -> u8 {
        self.repeated
            [if offset < self.repeated.len() { offset } else { offset % self.repeated.len() }]
    }

    /// Whether this is the CCSDS sequence, and most `bytes` at their offsets are that sequence too,
    /// from any place in it. That is what removing it leaves of sparse data read from a wrong bit.
    #[inline]
    pub(crate) fn is_left_over(&self, mut bytes: impl Iterator<Item = (usize, u8)>) -> bool {
        let mut last = None;
        let count = |lead: i32, (at, byte): (usize, u8)| {
            let phase = (u32::from(PLACES[usize::from(byte)]) + 254 * at as u32) % 255;
            let (phase, before) = ((byte != 0).then_some(phase), last);
            last = phase;
            // Other data is told by its first few bytes, which keeps this cheap.
            Some(lead + if phase.is_some() && phase == before { 1 } else { -1 })
                .filter(|&it| it >= -8)
        };
        self.sequence.len() == CCSDS.len()
            && bytes.try_fold(0, count).is_some_and(|lead| lead > 0)
            && *self.sequence == CCSDS
    }

    /// Adds the sequence to `frame`, or removes it: the two are the same.
    #[doc(hidden)]
    pub fn apply(&self, frame: &mut [u8]) {
        for part in frame.chunks_mut(self.repeated.len()) {
            part.iter_mut().zip(&*self.repeated).for_each(|(byte, mask)| *byte ^= mask);
        }
    }
}

impl FromStr for Randomizer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        match text.trim().to_ascii_lowercase().as_str() {
            "ccsds" => Ok(Self::ccsds()),
            "ccsds-17" => Ok(Self::ccsds_17()),
            _ => Self::new(&hex::parse("randomizer", "ccsds, ccsds-17", text)?),
        }
    }
}

impl fmt::Display for Randomizer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.sequence.len() {
            _ if *self.sequence == CCSDS => f.write_str("ccsds"),
            PERIOD_17 if *self == Self::ccsds_17() => f.write_str("ccsds-17"),
            _ => hex::write(f, &self.sequence),
        }
    }
}

impl fmt::Debug for Randomizer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Randomizer({self})")
    }
}

/// Whether XORing the CCSDS sequence into each of `frames` makes their bytes far more regular.
///
/// That sequence is a codeword of the CCSDS code, so no decoder can tell that it was left in.
/// Regularity is the number of pairs of equal bytes, which is small for random ones.
pub fn looks_randomized(frames: &mut dyn Iterator<Item = &[u8]>) -> bool {
    let (mut as_given, mut toggled) = ([0u64; 256], [0u64; 256]);
    for frame in frames {
        for (byte, mask) in frame.iter().zip(CCSDS.iter().cycle()) {
            as_given[usize::from(*byte)] += 1;
            toggled[usize::from(byte ^ mask)] += 1;
        }
    }
    let pairs =
        |counts: [u64; 256]| counts.iter().map(|n| n * n.saturating_sub(1) / 2).sum::<u64>();
    // A ramp has fewer pairs than random bytes do, and the constant keeps a few bytes from passing.
    let of_random = as_given.iter().sum::<u64>().pow(2) / 512;
    2 * pairs(toggled) > 3 * pairs(as_given).max(of_random) + 80
}
