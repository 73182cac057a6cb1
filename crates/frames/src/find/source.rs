//! [`Source`]: all that the finder knows of the input, and [`Sight`], all that it knows of a frame.

use std::ops::Range;

use listdec_base::Result;

use super::tuning::{ALIKE_BYTE, COPIES, SOME};
use crate::input::Reading;
use crate::layout::Frames;

/// The sizes of a stream, in bits, and how far the finder may look.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Geometry {
    /// Zero if frames have no marker.
    pub(super) marker: i64,
    /// From the start of one frame to that of the next.
    pub(super) stride: i64,
    pub(super) symbol: i64,
    pub(super) parity: i64,
    /// The evidence of a marker that no fault has cut through.
    pub(super) whole_marker: f32,
    /// Whether frames are symbols, and decode when they are read a few bytes off. A trellis errs in
    /// bursts, so their errors then say too little of their place, and markers must settle it.
    pub(super) is_slippery: bool,
    /// Whether a frame and its inverse fit the code alike, and differ only by the luck of a trellis.
    pub(super) has_twins: bool,
    /// Whether a checksum can vouch for a frame.
    pub(super) has_checksum: bool,
    /// Whether frames are expected that have a weak marker, and that only all means decode.
    pub(super) has_hard_frames: bool,
    /// The most frames that wait for their verdict, and that are read ahead to reach it.
    pub(super) patience: usize,
    /// The most frames that keep their places while nothing is found.
    pub(super) reach: usize,
}

impl Geometry {
    pub(super) fn has_marker(&self) -> bool {
        self.marker > 0
    }

    pub(super) fn on_one_track(&self, one: Reading, other: Reading) -> bool {
        (one.inverted, one.pairing) == (other.inverted, other.pairing)
            && (one.start - other.start) % self.stride == 0
    }
}

/// The first bytes of a frame's data, where its header is if it has one.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Head(pub(super) [u8; 16]);

impl Head {
    /// That of a frame without its randomiser. One that is too short has zeros.
    pub(crate) fn of(frames: &Frames, frame: &[u8]) -> Self {
        let data = frame.get(frames.map.data.get(0)..);
        Self(data.and_then(<[u8]>::first_chunk).copied().unwrap_or_default())
    }

    pub(crate) fn inverted(self) -> Self {
        Self(self.0.map(|byte| !byte))
    }

    /// The evidence that two frames start at the same place in their data. Fill tells nothing.
    #[inline]
    pub(crate) fn likeness(&self, other: &Self) -> f32 {
        // Four bytes that differ end the count, and most heads start so.
        if self.0[..4].iter().zip(&other.0).all(|(own, other)| own != other) {
            return 0.0;
        }
        let (mut sum, mut best) = (0, 0);
        for (at, (&own, &other)) in self.0.iter().zip(&other.0).enumerate() {
            let tells = own != 0 && own != 0xff && (at == 0 || own != self.0[at - 1]);
            sum += if own != other { -1 } else { 2 * i32::from(tells) };
            best = best.max(sum);
            if sum < best - 3 {
                break;
            }
        }
        (best as f32 * ALIKE_BYTE / 2.0).min(COPIES)
    }
}

/// What the frame under one reading says of that reading.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sight {
    /// Its length in bits. Only at the input's end is it short.
    pub(super) length: i64,
    /// The evidence of its marker, which is negative if that is not there.
    pub(super) marker: f32,
    /// The evidence of its blocks and checksums: how unlikely noise is to do as well. Fill has none.
    pub(super) evidence: f32,
    /// The same, less what blocks would have that just fail. It compares readings near each other.
    pub(super) weight: f32,
    pub(super) is_decoded: bool,
    pub(super) is_fill: bool,
    /// Whether a checksum vouches for it, and whether one fails although it decodes.
    pub(super) is_vouched: bool,
    pub(super) is_refuted: bool,
    /// Whether the input lacks some of the bits that its evidence stands for.
    pub(super) is_cut: bool,
    /// Whether a block at one of its ends failed, under a code whose other blocks survive a shift.
    pub(super) has_failed_end: bool,
    /// How many bytes in a row were wrong at its start, and at its end.
    pub(super) runs: [u32; 2],
    /// How many of its other bytes were wrong, and how many of those came right after another.
    pub(super) errors: u32,
    pub(super) adjacent_errors: u32,
    pub(super) head: Head,
}

impl Sight {
    pub(super) fn is_marked(&self) -> bool {
        self.marker >= SOME
    }

    pub(super) fn has_wrong_end(&self) -> bool {
        self.runs != [0; 2]
    }

    /// Whether it decodes, and has none of the faults that a shift would give it.
    pub(super) fn is_plain(&self) -> bool {
        self.is_decoded && !self.is_cut && !self.has_wrong_end() && !self.is_refuted
    }

    /// Whether it could just as well be noise.
    pub(super) fn is_lost(&self) -> bool {
        self.evidence < SOME && !self.is_fill
    }
}

/// A frame, where it was read, and what it says. It passes through many queues, so it is boxed.
#[derive(Clone, Debug, Default)]
pub(crate) struct Seen<F> {
    pub(crate) reading: Reading,
    pub(super) sight: Sight,
    pub(crate) frame: F,
}

/// Whatever frames are read from. Each call waits for the input that it needs, and its answer does
/// not depend on how that arrives.
pub(crate) trait Source {
    type Frame;

    fn geometry(&self) -> Geometry;

    /// The frame under `reading`, decoded by all means, unless the input ends before it. The finder
    /// asks for these nearly in order, so a source can decode them ahead on other threads.
    fn decode(&mut self, reading: Reading) -> Result<Option<Box<Seen<Self::Frame>>>>;

    /// The same, with just the effort that a fair comparison with the `rival` takes.
    fn glance(
        &mut self,
        reading: Reading,
        rival: Option<&Seen<Self::Frame>>,
    ) -> Result<Option<Box<Seen<Self::Frame>>>>;

    /// The evidence of the marker before `reading` as a whole, without decoding.
    fn marker(&mut self, reading: Reading) -> Result<f32>;

    /// [`Sight::head`] without decoding, as far as the input has arrived.
    fn head(&self, reading: Reading) -> Head;

    /// The bits at the end of a frame's parity that are zero, or repeat those of an `earlier`
    /// one. True parity does not repeat, but a header that is read as parity does.
    fn echo(&self, frame: &Self::Frame, earlier: Option<&Self::Frame>) -> f32;

    /// A reading in `starts` at or near which a frame seems to start: with a marker, the first.
    /// `last` is a frame that decoded, which shows whether the data imitates the marker.
    fn hunt(&mut self, starts: Range<i64>, last: Option<&Self::Frame>) -> Result<Option<Reading>>;

    /// The input's length, if it is less than `bits`.
    fn end_before(&mut self, bits: i64) -> Result<Option<i64>>;
}
