//! From data to frames.

use std::io::{Read, Write};
use std::ops::Range;
use std::sync::Mutex;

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
        let (batch, group) = (BATCH_BLOCKS.div_ceil(self.depth), GROUP_BLOCKS.div_ceil(self.depth));
        // Each group keeps its buffer: fresh ones would be paged in again for every batch.
        let buffers = Vec::from_iter((0..batch.div_ceil(group)).map(|_| Mutex::new(Vec::new())));
        let buffer =
            |number: usize| buffers[number].lock().expect("nothing panics while it is held");
        loop {
            tape.release(offset);
            tape.wait_for(offset + length as u64)?;
            let data = tape.get(offset..offset + (batch * length) as u64);
            if data.is_empty() {
                return Ok(());
            }
            let encode = |frames: Range<usize>| {
                let data = &data[frames.start * length..data.len().min(frames.end * length)];
                self.encode(data, &mut buffer(frames.start / group)).map(|()| data.len())
            };
            // Less than one frame's data is the last of it.
            let count = (data.len() / length).max(1);
            for (number, taken) in
                batch::map_while_prompt(count, group, &encode).into_iter().enumerate()
            {
                offset += taken? as u64;
                output.write_all(&buffer(number)).map_err(Error::Write)?;
            }
            output.flush().map_err(Error::Write)?;
        }
    }

    /// Makes `frames` the frames of `data`, each after its marker.
    fn encode(&self, data: &[u8], frames: &mut Vec<u8>) -> Result<(), CodeError> {
        let mut buffer = Vec::new();
        frames.clear();
        for data in data.chunks(self.data_length()) {
            frames.extend_from_slice(self.marker_bytes());
            let start = frames.len();
            frames.resize(start + data.len() + self.parity_length(), 0);
            self.fill(&mut frames[start..], data, &mut buffer)?;
            self.toggle_randomizer(&mut frames[start..]);
        }
        Ok(())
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
