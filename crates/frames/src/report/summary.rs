//! [`Summary`]: what happened to all the blocks of a repair.

use std::fmt;

use listdec_guided::Technique;

use super::block::{Block, Outcome};
use crate::decode::{Check, Frame};
use crate::input::Pairing;
use crate::layout::{Checksum, Marker};
use crate::verdict::{Doubt, Failure};

/// The blocks of a repair, counted by their [`Outcome`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    by_outcome: [u64; 4],
    corrected_bytes: u64,
    misaligned: u64,
    erased: u64,
    pub(crate) slips: u64,
    by_doubt: [u64; Doubt::ALL.len()],
    changed_unchecked: u64,
    pub(crate) skipped_bits: u64,
    pub(crate) inverted_frames: u64,
    pub(crate) has_no_negative_value: bool,
    pub(crate) maybe_cut_short: bool,
    pub(crate) marker_found: Option<Marker>,
    pub(crate) looks_randomized: bool,
    /// A bit for each [`Pairing`].
    pub(crate) pairings: u32,
    checked_frames: u64,
    rejected_frames: u64,
    /// Whether a check has held for more than fill, and whether one has failed for a frame that decodes.
    has_held: bool,
    has_refuted: bool,
    pub(crate) checksum_found: Option<Checksum>,
}

impl Summary {
    pub(crate) fn count(&mut self, block: &Block) {
        self.by_outcome[block.outcome() as usize] += 1;
        self.corrected_bytes += block.corrected().len() as u64;
        self.misaligned += u64::from(matches!(block.failure(), Some(Failure::Misaligned)));
        self.erased += u64::from(block.technique() == Some(Technique::Erased));
        if let Some(doubt) = block.unchecked() {
            self.by_doubt[doubt as usize] += 1;
            self.changed_unchecked += u64::from(!block.corrected().is_empty());
        }
    }

    pub(crate) fn count_checks(&mut self, frame: &Frame) {
        let testimony = &frame.testimony;
        if testimony.blocks.is_empty() {
            return;
        }
        self.checked_frames += u64::from(!testimony.has_objection);
        self.rejected_frames += u64::from(testimony.has_objection);
        self.has_refuted |= frame.is_refuted();
        let holds = |block| {
            matches!(testimony.on(block), Check::Holds { .. }) && !frame.parts[block].is_fill
        };
        self.has_held = self.has_held || (0..frame.parts.len()).any(holds);
    }

    /// All blocks.
    pub fn blocks(&self) -> u64 {
        self.by_outcome.iter().sum()
    }

    /// Those that were codewords already.
    pub fn clean(&self) -> u64 {
        self.by_outcome[Outcome::Clean as usize]
    }

    /// Those repaired within half the distance.
    pub fn repaired(&self) -> u64 {
        self.by_outcome[Outcome::Repaired as usize]
    }

    /// Those repaired past half the distance.
    pub fn repaired_past_half(&self) -> u64 {
        self.by_outcome[Outcome::RepairedPastHalf as usize]
    }

    /// Those that [failed](Outcome::Failed).
    pub fn failed(&self) -> u64 {
        self.by_outcome[Outcome::Failed as usize]
    }

    /// Those that are erased flash memory, and come out as FF. They count among the clean and the
    /// repaired ones too, and are unchecked, as any constant is.
    pub fn erased(&self) -> u64 {
        self.erased
    }

    /// Those that did not fail and [may still be wrong](Block::unchecked). They count among the
    /// clean and the repaired ones too.
    pub fn unchecked(&self) -> u64 {
        self.by_doubt.iter().sum()
    }

    /// Those that are unchecked for this reason.
    pub fn unchecked_for(&self, doubt: Doubt) -> u64 {
        self.by_doubt[doubt as usize]
    }

    /// Those that are unchecked and were changed, so that the output no longer has what was received.
    pub fn changed_unchecked(&self) -> u64 {
        self.changed_unchecked
    }

    /// The bytes that were changed, in data and parity.
    pub fn corrected_bytes(&self) -> u64 {
        self.corrected_bytes
    }

    /// Whether the input ended in a short frame that failed, as one that was cut short does.
    pub fn maybe_cut_short(&self) -> bool {
        self.maybe_cut_short
    }

    /// The blocks that failed as [`Failure::Misaligned`].
    pub fn misaligned(&self) -> u64 {
        self.misaligned
    }

    /// How often frames without a marker were found to start elsewhere, and were realigned. Each
    /// time, the input had lost or gained bits, and the output may lack whole frames there.
    pub fn slips(&self) -> u64 {
        self.slips
    }

    /// The bytes of the input that belong to no frame or marker. Single bits are added up, and
    /// rounded up to a byte. Sixteen symbols count as one byte.
    pub fn skipped_bytes(&self) -> u64 {
        self.skipped_bits.div_ceil(8)
    }

    /// The frames that were inverted, as their marker or checksum showed, and were turned back.
    pub fn inverted_frames(&self) -> u64 {
        self.inverted_frames
    }

    /// Whether the input was soft values of which none was negative. Unsigned values and
    /// probabilities are so, and every bit of them is read as 0.
    pub fn has_no_negative_value(&self) -> bool {
        self.has_no_negative_value
    }

    /// The marker that the frames turned out to follow, if blocks failed and none was given.
    pub fn marker_found(&self) -> Option<Marker> {
        self.marker_found
    }

    /// Whether the frames seem to be under the CCSDS randomiser, beyond any that was given: they
    /// decode only without it, their checksum holds only so, or their data is far more regular so.
    pub fn looks_randomized(&self) -> bool {
        self.looks_randomized
    }

    /// For an input of symbols, the ways in which they lay in the frames that decoded.
    pub fn pairings(&self) -> impl Iterator<Item = Pairing> + use<> {
        Pairing::all_of(self.pairings)
    }

    /// The frames whose checksums and test all hold. It is 0 if they have none.
    pub fn checked_frames(&self) -> u64 {
        self.checked_frames
    }

    /// The frames in which a checksum or the test could not be made to hold.
    pub fn rejected_frames(&self) -> u64 {
        self.rejected_frames
    }

    /// Whether the checksum or the test is probably the wrong one: frames decode, and it holds for none.
    pub fn checksum_looks_wrong(&self) -> bool {
        self.has_refuted && !self.has_held && !self.looks_randomized
    }

    /// The checksum in which the data turned out to end, if the one that was given looks wrong.
    pub fn checksum_found(&self) -> Option<Checksum> {
        self.checksum_found
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [clean, repaired, past_half, failed] = self.by_outcome;
        let plural = if self.blocks() == 1 { "" } else { "s" };
        write!(
            f,
            "{} block{plural}: {clean} clean, {repaired} repaired, \
             {past_half} repaired past half the distance, {failed} failed",
            self.blocks()
        )?;
        let others = [(self.erased, "erased"), (self.unchecked(), "unchecked")];
        others
            .iter()
            .filter(|it| it.0 > 0)
            .try_for_each(|(count, what)| write!(f, "; {count} {what}"))
    }
}
