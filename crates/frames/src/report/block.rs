//! [`Block`]: what happened to one block of a repair.

use listdec_guided::Technique;

use crate::decode::{Check, Frame};
use crate::input::Reading;
use crate::verdict::{Doubt, Failure};

/// What happened to a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// It was a codeword already.
    Clean,
    /// It was repaired as a classical decoder would have.
    Repaired,
    /// It was repaired, with 2·errors + erasures at or past the code's distance.
    RepairedPastHalf,
    /// It was passed through; see [`Block::failure`]. It is unchanged, unless just its frame's
    /// checksum or test failed. A repair that is safe without those is then made.
    Failed,
}

impl Outcome {
    /// Its name in a report.
    pub fn name(self) -> &'static str {
        match self {
            Self::Clean => "clean",
            Self::Repaired => "repaired",
            Self::RepairedPastHalf => "repaired-past-half",
            Self::Failed => "failed",
        }
    }
}

/// The report on one block.
#[derive(Clone, Debug)]
pub struct Block {
    index: u64,
    frame: u64,
    offset: u64,
    erasures: usize,
    result: Result<Success, Failure>,
    corrected: Vec<u64>,
}

#[derive(Clone, Debug)]
struct Success {
    distance: usize,
    past_half: bool,
    technique: Technique,
    stray_chance: f64,
    doubt: Option<Doubt>,
}

impl Block {
    pub(crate) fn blank() -> Self {
        let (result, corrected) = (Err(Failure::Misaligned), Vec::new());
        Self { index: 0, frame: 0, offset: 0, erasures: 0, result, corrected }
    }

    /// Makes this the report on a `block` of `frame`, given the index of the block in the stream and
    /// the number of the frame.
    pub(crate) fn describe(
        &mut self,
        (index, number): (u64, u64),
        frame: &Frame,
        block: usize,
        (doubt, counts_symbols): (Option<Doubt>, bool),
    ) {
        let (part, testimony) = (&frame.parts[block], &frame.testimony);
        let Reading { start, pairing, .. } = frame.reading;
        let offset = |at: usize| match counts_symbols {
            true => pairing.first_symbol_of(start + 8 * at as i64).max(0) as u64,
            false => ((start >> 3) + at as i64).max(0) as u64,
        };
        (self.index, self.frame) = (index, number);
        (self.offset, self.erasures) = (offset(part.first), part.erasures);
        self.corrected.clear();
        self.result = part.result.as_ref().map_err(Failure::clone).map(|fix| {
            self.corrected.extend(fix.changes.iter().map(|change| offset(change.0)));
            let (distance, technique, stray_chance) =
                (fix.distance, fix.technique, testimony.stray_chance(block, fix));
            Success { distance, past_half: fix.is_past_half, technique, stray_chance, doubt }
        });
        // A block's own failure is kept if it says more than that of the check.
        if let Check::Fails(failure) = testimony.on(block)
            && let (Ok(_) | Err(Failure::Tie { .. } | Failure::Outvoted), _)
            | (Err(Failure::NoCodeword { .. }), Failure::Checksum { .. }) =
                (&self.result, &**failure)
        {
            self.result = Err(Failure::clone(failure));
        }
    }

    pub(crate) fn fail(&mut self, failure: Failure) {
        self.result = Err(failure);
    }

    /// Its number in the stream, from 0.
    pub fn index(&self) -> u64 {
        self.index
    }

    /// The number of its frame, from 0.
    pub fn frame(&self) -> u64 {
        self.frame
    }

    /// The offset in the input of the byte in which it starts, or the number of its first symbol.
    pub fn offset(&self) -> u64 {
        self.offset
    }

    /// What happened to it.
    pub fn outcome(&self) -> Outcome {
        match &self.result {
            Err(_) => Outcome::Failed,
            Ok(_) if self.corrected.is_empty() => Outcome::Clean,
            Ok(success) if success.past_half => Outcome::RepairedPastHalf,
            Ok(_) => Outcome::Repaired,
        }
    }

    /// Why it failed, if it did.
    pub fn failure(&self) -> Option<&Failure> {
        self.result.as_ref().err()
    }

    /// Why it may be wrong although it did not fail. A block is *good* if it has neither this nor a
    /// [failure](Block::failure).
    pub fn unchecked(&self) -> Option<Doubt> {
        self.result.as_ref().ok()?.doubt
    }

    /// Its number of wrong symbols, erasures aside, unless it failed. Those of a binary code are bits.
    pub fn distance(&self) -> Option<usize> {
        self.result.as_ref().ok().map(|success| success.distance)
    }

    /// Its number of erased bytes.
    pub fn erasures(&self) -> usize {
        self.erasures
    }

    /// The offsets in the input of the bytes that were changed, erased ones included, ascending.
    pub fn corrected(&self) -> &[u64] {
        &self.corrected
    }

    /// What repaired it, unless it failed.
    pub fn technique(&self) -> Option<Technique> {
        self.result.as_ref().ok().map(|success| success.technique)
    }

    /// The expected number of codewords this near to a random block, unless it failed. After guided
    /// decoding, a bound on the chance that any attempt would have done as well on one.
    ///
    /// When it is small, noise does not explain the repair. Fill, shifts and inversions are not
    /// noise: see [`Block::unchecked`].
    pub fn stray_chance(&self) -> Option<f64> {
        self.result.as_ref().ok().map(|success| success.stray_chance)
    }
}
