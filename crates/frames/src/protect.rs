//! From data to frames.

use std::io::{Read, Write};
use std::ops::Range;

use super::Frames;
use super::batch::{self, BATCH_BLOCKS, GROUP_BLOCKS};
use super::tape::Tape;
use crate::{CodeError, Error, Result};

impl Frames {
    /// Writes `input` to `output` as frames, each as soon as its data has arrived.
    ///
    /// # Errors
    /// If reading or writing fails.
    pub fn protect(&self, mut input: impl Read, mut output: impl Write) -> Result<()> {
        self.protect_stream(&mut input, &mut output)
    }

    fn protect_stream(&self, input: &mut dyn Read, output: &mut dyn Write) -> Result<()> {
        let (mut tape, mut offset, length) = (Tape::new(input), 0, self.data_length());
        loop {
            tape.release(offset);
            tape.wait_for(offset + length as u64)?;
            let data =
                tape.get(offset..offset + (BATCH_BLOCKS.div_ceil(self.depth) * length) as u64);
            if data.is_empty() {
                return Ok(());
            }
            // Less than one frame's data is the last of it.
            let (count, group) = ((data.len() / length).max(1), GROUP_BLOCKS.div_ceil(self.depth));
            let encode = |frames: Range<usize>| {
                let data = &data[frames.start * length..data.len().min(frames.end * length)];
                self.encode(data).map(|frames| (data.len(), frames))
            };
            for encoded in batch::map_while_prompt(count, group, &encode) {
                let (taken, frames) = encoded?;
                output.write_all(&frames).map_err(Error::Write)?;
                offset += taken as u64;
            }
            output.flush().map_err(Error::Write)?;
        }
    }

    /// The frames of `data`, each after its marker.
    fn encode(&self, data: &[u8]) -> Result<Vec<u8>, CodeError> {
        let mut frames =
            Vec::with_capacity(data.len().div_ceil(self.data_length()) * self.stride());
        let mut buffer = Vec::new();
        for data in data.chunks(self.data_length()) {
            frames.extend_from_slice(self.marker_bytes());
            let start = frames.len();
            frames.resize(start + data.len() + self.parity_length(), 0);
            self.fill(&mut frames[start..], data, &mut buffer)?;
            self.toggle_randomizer(&mut frames[start..]);
        }
        Ok(frames)
    }

    /// Makes `frame` the frame of `data`.
    fn fill(&self, frame: &mut [u8], data: &[u8], buffer: &mut Vec<u8>) -> Result<(), CodeError> {
        let (k, length) = (self.code.dimension(), frame.len());
        frame[self.data_range(length)].copy_from_slice(data);
        for lane in 0..self.depth {
            let message = self.gather(data, lane, buffer);
            // Zeros before a short message leave its parity as the shortened code has it.
            let codeword = match k - message.len() {
                0 => self.code.encode(message)?,
                missing => self.code.encode(&[&vec![0; missing], message].concat())?,
            };
            let parity = self.lane_length(data.len(), lane)..self.lane_length(length, lane);
            for (position, &byte) in parity.clone().zip(&codeword[k..]) {
                frame[self.offset(lane, position, parity.end)] = self.wire.byte_out(byte);
            }
        }
        Ok(())
    }
}
