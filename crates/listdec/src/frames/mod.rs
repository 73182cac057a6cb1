//! Streams of bytes under a Reed-Solomon code: protecting them, and repairing them.
//!
//! A *block* is one codeword. A *frame* is I blocks interleaved: block j is `frame[j::I]`, so the
//! frame's data comes first, in its own order, and then all of its parity. A short last frame holds
//! shortened codewords. Memory does not grow with the stream, and with the feature `rayon` frames
//! are worked on in parallel.
//!
//! On a link, each frame may follow a [`Marker`] and be XORed with a [`Randomizer`]. Without a
//! marker, frames must follow one another from the first byte, and a repair checks that they do.
//!
//! ```
//! let frames = "ccsds".parse::<listdec::Code>()?.frames(2)?;
//! let data = b"Sixteen errors a block are the classical limit. ".repeat(20);
//! let mut sent = Vec::new();
//! frames.protect(&data[..], &mut sent)?;
//!
//! sent[100..134].fill(0); // 17 errors in each block of the first frame
//!
//! let mut received = Vec::new();
//! let summary = frames.repairer(17)?.repair(&sent[..], &mut received)?;
//! assert_eq!(received, data);
//! assert_eq!((summary.repaired_past_half(), summary.failed()), (2, 0));
//! # Ok::<(), listdec::Error>(())
//! ```

mod advice;
mod alignment;
mod batch;
mod block;
mod choose;
mod edges;
mod frame;
mod hex;
mod marker;
mod protect;
mod randomizer;
mod realign;
mod recurrence;
mod repair;
mod report;
mod run;
mod stream;
mod suspicion;
mod sync;
mod tape;

use std::ops::Range;

use listdec_codes::{Code as _, ReedSolomon};
use listdec_gf::{Binary8, Field};

pub(crate) use marker::MAX_MARKER;
pub use marker::Marker;
pub use randomizer::Randomizer;
pub(crate) use randomizer::looks_randomized;
pub(crate) use recurrence::Recurrence;
pub use repair::Repairer;
pub use report::{Block, Failure, Outcome, Summary};

use crate::wire::Wire;
use crate::{Code, Error, Result};

/// The deepest interleaving: a frame is then at most 1 MiB.
const MAX_INTERLEAVE: usize = 4096;

type ByteCode = ReedSolomon<Binary8>;

/// A code over bytes with an interleaving depth. Made by [`Code::frames`].
#[derive(Clone, Debug)]
pub struct Frames {
    code: ByteCode,
    wire: Wire,
    depth: usize,
    /// A shortened code is a cyclic one with zeros that are not sent: this many in a frame.
    unsent: usize,
    marker: Option<Marker>,
    randomizer: Option<Randomizer>,
}

impl Code {
    /// This code for streams of bytes, with `interleave` blocks to a frame.
    ///
    /// # Errors
    /// If this is not a systematic Reed-Solomon code over GF(2^8), or the depth is not from 1 to
    /// 4096.
    pub fn frames(&self, interleave: usize) -> Result<Frames> {
        let needs = "a Reed-Solomon code whose symbols are bytes (type rs over GF(2^8))";
        let code = self.downcast::<ByteCode>().filter(|_| self.alphabet_size() == 256);
        let code = code.ok_or_else(|| self.unsupported("a stream of bytes", needs))?;
        if !(1..=MAX_INTERLEAVE).contains(&interleave) {
            return Err(Error::Interleave { depth: interleave, limit: MAX_INTERLEAVE });
        }
        let step = code.field().pow(code.generator(), code.root_step());
        let full_length = (1..).find(|&n| code.field().pow(step, n) == 1).expect("it has an order");
        Ok(Frames {
            code: code.clone(),
            wire: self.wire(),
            depth: interleave,
            unsent: interleave * (full_length as usize - code.length()),
            marker: None,
            randomizer: None,
        })
    }
}

impl Frames {
    /// Puts `marker` before each frame. A repair then finds frames by it, at any offset.
    ///
    /// ```
    /// use listdec::frames::{Marker, Randomizer};
    ///
    /// let frames = "ccsds".parse::<listdec::Code>()?.frames(4)?;
    /// let cadus = frames.marker(Marker::CCSDS).randomizer(Randomizer::ccsds());
    /// let mut capture = b"static".to_vec();
    /// cadus.protect(&[7; 2 * 892][..], &mut capture)?;
    ///
    /// let mut data = Vec::new();
    /// let summary = cadus.repairer(16)?.repair(&capture[..], &mut data)?;
    /// assert_eq!((data, summary.skipped_bytes()), (vec![7; 2 * 892], 6));
    /// # Ok::<(), listdec::Error>(())
    /// ```
    #[must_use]
    pub fn marker(self, marker: impl Into<Option<Marker>>) -> Self {
        Self { marker: marker.into(), ..self }
    }

    /// XORs each frame, not its marker, with `randomizer`.
    #[must_use]
    pub fn randomizer(self, randomizer: impl Into<Option<Randomizer>>) -> Self {
        Self { randomizer: randomizer.into(), ..self }
    }

    /// The bytes of a whole frame, without its marker.
    pub fn frame_length(&self) -> usize {
        self.depth * self.code.length()
    }

    /// The data bytes of a whole frame.
    pub fn data_length(&self) -> usize {
        self.depth * self.code.dimension()
    }

    fn parity_length(&self) -> usize {
        self.frame_length() - self.data_length()
    }

    fn marker_bytes(&self) -> &[u8] {
        self.marker.as_ref().map_or(&[], Marker::as_bytes)
    }

    /// From the start of one frame to that of the next.
    fn stride(&self) -> usize {
        self.marker_bytes().len() + self.frame_length()
    }

    fn toggle_randomizer(&self, frame: &mut [u8]) {
        if let Some(randomizer) = &self.randomizer {
            randomizer.apply(frame);
        }
    }

    /// Where parity byte `i` lies in a frame of `length` bytes, counting from the frame's end.
    fn parity_offset(&self, i: usize, length: usize) -> usize {
        if self.wire.reversed { i } else { length - 1 - i }
    }

    /// Where the data lies in a frame of `length` bytes.
    fn data_range(&self, length: usize) -> Range<usize> {
        let parity = self.parity_length().min(length);
        if self.wire.reversed { parity..length } else { 0..length - parity }
    }

    /// How many of `length` interleaved bytes belong to block `lane`.
    fn lane_length(&self, length: usize, lane: usize) -> usize {
        length.saturating_sub(lane).div_ceil(self.depth)
    }

    /// Where in its frame the decoder's `position` lies, in a block of `length` symbols.
    fn offset(&self, lane: usize, position: usize, length: usize) -> usize {
        lane + self.depth * self.wire.position(position, length)
    }

    /// Block `lane` of `bytes` as the decoder sees it: copied to `buffer` only if it differs.
    fn gather<'a>(&self, bytes: &'a [u8], lane: usize, buffer: &'a mut Vec<u8>) -> &'a [u8] {
        if self.depth == 1 && self.wire.is_plain() {
            return bytes;
        }
        self.wire.gather(bytes.get(lane..).unwrap_or_default(), self.depth, buffer);
        buffer
    }
}
