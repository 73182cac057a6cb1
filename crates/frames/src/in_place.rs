//! [`FrameRepairer`]: one frame at a time, where it lies, for a caller that finds the frames itself.

use std::fmt;

use listdec_base::{Error, Result};
use listdec_codes::Unmonitored;

use crate::decode::{Frame, FrameDecoder, Work};
use crate::input::{Cut, Erasures, Reading, soft};
use crate::judge;
use crate::report::Block;
use crate::{Frames, Repairer};

/// Repairs single frames in place. Made by [`Repairer::in_place`]; keep one for each thread.
///
/// A frame is whole and as it was sent: without its marker, and with any randomiser. It is decoded
/// and judged as in a stream, but alone. So the caller vouches that it starts at the right bit and is
/// upright, and that the randomiser is the right one. A frame that is not may decode to wrong data.
///
/// Its buffers are kept, so after the first frame a clean one without erasures allocates nothing.
pub struct FrameRepairer {
    decoder: FrameDecoder,
    is_strict: bool,
    work: Work<'static>,
    frame: Frame,
    blocks: Vec<Block>,
    /// How sure each bit of a soft frame is.
    sureness: Vec<f32>,
}

impl Repairer {
    /// A repairer of single frames, with this one's radius, guidance, test and strictness. The
    /// options that describe a stream or its output do not apply.
    pub fn in_place(&self) -> FrameRepairer {
        FrameRepairer {
            decoder: self.decoder.without_erasures(),
            is_strict: self.policy.strict,
            work: Work::new(&Unmonitored),
            frame: Frame::default(),
            blocks: vec![Block::blank(); self.decoder.frames.depth],
            sureness: Vec::new(),
        }
    }
}

impl Frames {
    /// The blocks of a frame.
    pub fn block_count(&self) -> usize {
        self.depth
    }
}

impl FrameRepairer {
    /// Repairs `frame`, and reports on each block. A block that fails is left untouched.
    ///
    /// `erasures` are the offsets of bytes that are known to be lost, in any order, repeats allowed.
    /// The offsets in the reports count from the frame's start too.
    ///
    /// # Errors
    /// If the frame has the wrong length, or an erasure lies past its end. It is then unchanged.
    pub fn repair(&mut self, frame: &mut [u8], erasures: &[usize]) -> Result<&[Block]> {
        self.check(frame.len(), erasures)?;
        self.sureness.clear();
        Ok(self.decode(frame, erasures))
    }

    /// [`FrameRepairer::repair`] from one value for each bit, positive for 0 and of any scale, the
    /// highest bit of a byte first. They fill `frame`, where a block that fails has their signs.
    ///
    /// # Errors
    /// The same; also if there are not eight values for each byte, or one is NaN.
    pub fn repair_soft(
        &mut self,
        values: &[f32],
        frame: &mut [u8],
        erasures: &[usize],
    ) -> Result<&[Block]> {
        self.check(frame.len(), erasures)?;
        if values.len() != 8 * frame.len() {
            let (found, bits) = (values.len(), 8 * frame.len());
            return Err(soft::refusal(format!("has {found} values, and a frame has {bits} bits")));
        } else if let Some(at) = values.iter().position(|value| value.is_nan()) {
            return Err(soft::refusal(format!("has NaN as its value {at}")));
        }
        for (byte, values) in frame.iter_mut().zip(values.as_chunks::<8>().0) {
            *byte = values.iter().fold(0, |bits, &value| bits << 1 | u8::from(value < 0.0));
        }
        self.sureness.clear();
        self.sureness.extend(values.iter().map(|value| value.abs()));
        Ok(self.decode(frame, erasures))
    }

    /// Appends the data of the frame that was repaired last, if there was one, as
    /// [`Repairer::repair`] would write it. That of a block that failed is as it came.
    pub fn append_data(&self, data: &mut Vec<u8>) {
        if !self.frame.bytes.is_empty() {
            self.decoder.frames.append_data(&self.frame.bytes, data);
        }
    }

    fn check(&self, length: usize, erasures: &[usize]) -> Result<()> {
        let expected = self.decoder.frames.frame_length();
        if length != expected {
            let reason = format!("has {length} bytes, and must have {expected} without its marker");
            return Err(Error::Framing { what: "frame", reason });
        }
        match erasures.iter().find(|&&offset| offset >= length) {
            Some(&at) => Err(Error::ErasureOutOfRange { offset: at as u64, length: length as u64 }),
            None => Ok(()),
        }
    }

    fn decode(&mut self, bytes: &mut [u8], erasures: &[usize]) -> &[Block] {
        let Self { decoder, is_strict, work, frame, blocks, sureness } = self;
        let with_erasures = (!erasures.is_empty()).then(|| {
            let mut decoder = decoder.clone();
            decoder.erasures =
                Erasures::new(erasures.iter().map(|&at| at as u64..at as u64 + 1).collect());
            decoder
        });
        let place = (Cut::of_soft(bytes, sureness), Reading::at(0), bytes.len());
        with_erasures.as_ref().unwrap_or(decoder).decode(frame, place, work);
        judge::screen_alone(&decoder.frames, frame);
        for (number, block) in blocks.iter_mut().enumerate() {
            let doubt = judge::conclude_alone(frame, number, *is_strict);
            block.describe((number as u64, 0), frame, number, (doubt, false));
            // A stream keeps a safe repair whose checksum fails. Here failure means no change.
            if let Some(failure) = block.failure() {
                frame.fail_block(number, failure.clone());
            }
        }
        frame.fixes().for_each(|fix| fix.toggle(bytes));
        blocks
    }
}

impl fmt::Debug for FrameRepairer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FrameRepairer")
            .field("frames", &self.decoder.frames)
            .field("plan", &self.decoder.plan)
            .finish_non_exhaustive()
    }
}
