#![doc = include_str!("../README.md")]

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
#[doc(hidden)]
pub mod support;
mod suspicion;
mod sync;
mod tape;

use std::ops::Range;
use std::sync::Arc;

use listdec_base::support::{ByteCode, Wire};
use listdec_base::{Error, Result};
use listdec_codes::{CodeError, DecoderOptions, Monitor, Plan, Radius, Unmonitored};

use marker::MAX_MARKER;
pub use marker::Marker;
pub use randomizer::Randomizer;
use randomizer::looks_randomized;
use recurrence::Recurrence;
pub use repair::Repairer;
pub use report::{Block, Failure, Outcome, Summary};

/// A code over bytes with an interleaving depth. Made by `Code::frames`.
#[derive(Clone, Debug)]
pub struct Frames {
    code: Arc<dyn ByteCode>,
    /// Its length and dimension.
    n: usize,
    k: usize,
    wire: Wire,
    depth: usize,
    /// A shortened code is a cyclic one with zeros that are not sent: this many in a frame.
    unsent: usize,
    marker: Option<Marker>,
    randomizer: Option<Randomizer>,
}

impl Frames {
    /// Puts `marker` before each frame. A repair then finds frames by it, at any offset.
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
        self.depth * self.n
    }

    /// The data bytes of a whole frame.
    pub fn data_length(&self) -> usize {
        self.depth * self.k
    }

    fn parity_length(&self) -> usize {
        self.frame_length() - self.data_length()
    }

    /// Whether `frame` is too short to hold any data.
    fn is_stub(&self, frame: &[u8]) -> bool {
        frame.len() <= self.parity_length()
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
        self.wire.gather(&bytes[lane.min(bytes.len())..], self.depth, buffer);
        buffer
    }
}
