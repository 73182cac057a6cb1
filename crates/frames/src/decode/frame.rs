//! [`Frame`]: some bits of the input, decoded on the assumption that a frame starts there.

use listdec_codes::CodeError;
use listdec_guided::Technique;

use crate::input::Reading;
use crate::verdict::Failure;

/// One way to repair a block.
#[derive(Clone, Debug)]
pub(crate) struct Fix {
    /// The wrong symbols, erasures aside.
    pub(crate) distance: usize,
    pub(crate) is_past_half: bool,
    /// Offsets in the frame, ascending, and the wrong bits at each.
    pub(crate) changes: Vec<(usize, u8)>,
    pub(crate) technique: Technique,
    pub(crate) stray_chance: f64,
}

impl Fix {
    pub(crate) fn is_erased(&self) -> bool {
        self.technique == Technique::Erased
    }

    /// Makes the changes, or takes them back.
    pub(crate) fn toggle(&self, frame: &mut [u8]) {
        self.changes.iter().for_each(|&(offset, bits)| frame[offset] ^= bits);
    }

    /// The bits that it changes in the byte at `offset`.
    pub(crate) fn change_at(&self, offset: usize) -> u8 {
        let found = self.changes.binary_search_by_key(&offset, |change| change.0);
        found.map_or(0, |index| self.changes[index].1)
    }
}

/// What became of one block of a frame.
#[derive(Debug)]
pub(crate) struct Part {
    /// The offset of its first byte in the frame.
    pub(crate) first: usize,
    /// How many of its bytes were erased.
    pub(crate) erasures: usize,
    pub(crate) result: Result<Fix, Failure>,
    /// Whether it comes out as one constant byte, with the randomiser and without it. Fill in
    /// place of lost data does so under the one that was on the line.
    pub(crate) is_fill: bool,
    pub(crate) is_constant: bool,
    /// Whether it is mostly what the randomiser leaves of zeros that are read from a wrong bit.
    pub(crate) is_left_over: bool,
}

impl Part {
    /// Its repair, unless it failed or would decode wherever it was read.
    pub(crate) fn telling(&self) -> Option<&Fix> {
        self.result.as_ref().ok().filter(|_| !self.is_fill && !self.is_left_over)
    }
}

/// What a frame's checksums, or the caller's test, say of one block.
#[derive(Clone, Debug)]
pub(crate) enum Check {
    Silent,
    Holds {
        /// That of its repair, with the check counted.
        stray_chance: f64,
        /// Whether any other data in the block would have been noticed.
        is_vouched: bool,
    },
    /// It is boxed, since every block of a clean stream pays for the size of this type.
    Fails(Box<Failure>),
}

/// What they say of the frame.
#[derive(Debug, Default)]
pub(crate) struct Testimony {
    /// The evidence for its reading.
    pub(crate) bits: f32,
    /// Whether all of it is known to be in place, upright and derandomised.
    pub(crate) vouches: bool,
    /// Whether one of them does not hold.
    pub(crate) has_objection: bool,
    /// Empty if frames have no checks.
    pub(crate) blocks: Vec<Check>,
}

impl Testimony {
    pub(crate) fn on(&self, block: usize) -> &Check {
        self.blocks.get(block).unwrap_or(&Check::Silent)
    }

    pub(crate) fn vouches_for(&self, block: usize) -> bool {
        matches!(self.on(block), Check::Holds { is_vouched: true, .. })
    }

    /// The stray chance of a block's repair.
    pub(crate) fn stray_chance(&self, block: usize, fix: &Fix) -> f64 {
        if let &Check::Holds { stray_chance, .. } = self.on(block) {
            stray_chance
        } else {
            fix.stray_chance
        }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Frame {
    pub(crate) reading: Reading,
    /// Without the randomiser, and with the repairs made. Only the input's last frame is short.
    pub(crate) bytes: Vec<u8>,
    pub(crate) parts: Vec<Part>,
    pub(crate) testimony: Testimony,
}

impl Frame {
    /// The bit after its last.
    pub(crate) fn end(&self) -> i64 {
        self.reading.start + 8 * self.bytes.len() as i64
    }

    pub(crate) fn fixes(&self) -> impl Iterator<Item = &Fix> {
        self.parts.iter().filter_map(|part| part.result.as_ref().ok())
    }

    pub(crate) fn is_decoded(&self) -> bool {
        self.parts.iter().all(|part| part.result.is_ok())
    }

    /// Whether a check fails although the frame decodes to more than fill. Noise hardly does that.
    pub(crate) fn is_refuted(&self) -> bool {
        self.testimony.has_objection && self.is_decoded() && self.parts.iter().any(|it| !it.is_fill)
    }

    pub(crate) fn was_cancelled(&self) -> bool {
        let is_cancelled = |error: &CodeError| matches!(error, CodeError::Cancelled);
        self.parts
            .iter()
            .any(|it| matches!(&it.result, Err(Failure::NotTried(e)) if is_cancelled(e)))
    }

    /// Fails one block, and takes its repair back.
    pub(crate) fn fail_block(&mut self, block: usize, failure: Failure) {
        if let Ok(fix) = std::mem::replace(&mut self.parts[block].result, Err(failure)) {
            fix.toggle(&mut self.bytes);
        }
    }

    pub(crate) fn fail(&mut self, failure: &Failure) {
        (0..self.parts.len()).for_each(|block| self.fail_block(block, failure.clone()));
    }
}
