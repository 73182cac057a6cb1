//! [`Suspicion`]: the evidence, over several frames, that they are off to one side.
//!
//! Scores are those of [`super::edges`]. Frames that are in place earn a point by accident at
//! most once in 256 times for a repeated byte, and two as seldom for a wrong one.

use super::edges::{FITS, Side, Votes};
use super::realign;
use super::run::Run;
use crate::Result;

/// For how many frames new evidence is waited for.
pub(super) const PATIENCE: usize = 12;

/// The score that proves misalignment.
const PROOF: u32 = 8;

/// The score at which frames fail when no more evidence is to come.
const DOUBT: u32 = 4;

pub(super) struct Suspicion {
    side: Side,
    shift: usize,
    score: u32,
    /// The fingerprints of the blocks that spoke for it. One that comes again adds nothing.
    witnesses: Vec<u64>,
    /// The frames that should have leant and did not: in all, and in a row.
    against: usize,
    against_in_a_row: usize,
    /// The frames heard, and those since the last new witness.
    frames: usize,
    quiet: usize,
    /// Whether any of the latter decoded.
    has_bystander: bool,
}

impl Suspicion {
    pub(super) fn new(side: Side) -> Self {
        Self {
            side,
            shift: 0,
            score: 0,
            witnesses: Vec::new(),
            against: 0,
            against_in_a_row: 0,
            frames: 0,
            quiet: 0,
            has_bystander: false,
        }
    }

    /// Takes in the frame at `index` of the queue, with its `votes` on this side.
    pub(super) fn hear(&mut self, run: &mut Run<'_>, index: usize, votes: Votes) -> Result<()> {
        let frame = &run.queue[index];
        let (offset, decoded) = (frame.offset, frame.decoded());
        let length = frame.bytes.len();
        let is_short = length < run.frames.frame_length();
        (self.frames, self.quiet) = (self.frames + 1, self.quiet + 1);
        self.has_bystander |= decoded > 0;
        if votes.leans() {
            self.shift = votes.shift;
            self.add(run.frames.fingerprint(frame, self.side, votes.shift), votes.score);
        } else if votes.fails_to_show(self.shift) {
            self.object();
        } else if (decoded < run.frames.depth || is_short) && self.is_fresh() {
            let is_plain = is_short && run.repairer.is_plainly_a_frame(run.received(index));
            let fits = realign::fits_better(run, index, self.side, self.shift)?;
            // A short frame fits both ways if zeros come before it. Then only its length tells.
            let would_be_whole =
                self.side == Side::Earlier && length + self.shift == run.frames.frame_length();
            match (is_plain, fits) {
                (true, false) => self.object(),
                (_, true) if !is_plain || would_be_whole => self.add(offset, FITS as u32),
                _ => {}
            }
        }
        Ok(())
    }

    fn object(&mut self) {
        self.against += 1;
        self.against_in_a_row += 1;
    }

    fn add(&mut self, witness: u64, score: u32) {
        self.against_in_a_row = 0;
        if !self.witnesses.contains(&witness) {
            self.witnesses.push(witness);
            (self.score, self.quiet, self.has_bystander) = (self.score + score, 0, false);
        }
    }

    pub(super) fn side(&self) -> Side {
        self.side
    }

    pub(super) fn shift(&self) -> usize {
        self.shift
    }

    /// How many frames it has heard, from the first that leant.
    pub(super) fn frames(&self) -> usize {
        self.frames
    }

    /// One frame alone proves nothing: a wrong header looks the same as a moved one.
    pub(super) fn is_proved(&self) -> bool {
        self.score >= PROOF && self.witnesses.len() > 1 + self.against
    }

    pub(super) fn is_cleared(&self) -> bool {
        self.against_in_a_row == 2 || self.against >= self.witnesses.len()
    }

    /// Whether, if nothing more is heard, the frames cannot be trusted.
    pub(super) fn is_likely(&self) -> bool {
        self.score >= DOUBT + 2 * self.against as u32
            && (self.witnesses.len() > 1 || !self.has_bystander)
    }

    /// Whether more evidence is still worth waiting for.
    pub(super) fn is_fresh(&self) -> bool {
        self.quiet < PATIENCE
    }

    /// Whether that has just ceased to be so.
    pub(super) fn is_stale(&self) -> bool {
        self.quiet == PATIENCE
    }
}
