//! From data to frames.

use std::io::{Read, Write};
use std::ops::Range;
use std::sync::Mutex;

use listdec_base::{Error, Result};
use listdec_codes::CodeError;

use crate::batch::{self, BATCH_BLOCKS, GROUP_BLOCKS};
use crate::input::Tape;
use crate::layout::{Frames, Packing, Span, refusal};

impl Frames {
    /// Writes `input` to `output` as frames, each as soon as its data has arrived.
    ///
    /// # Errors
    /// If reading or writing fails, or the data ends inside a frame of a layout.
    pub fn protect(&self, mut input: impl Read, mut output: impl Write) -> Result<()> {
        self.protect_stream(&mut input, &mut output)
    }

    fn protect_stream(&self, input: &mut dyn Read, output: &mut dyn Write) -> Result<()> {
        let (mut tape, mut offset, length) = (Tape::new(input, None), 0, self.data_length());
        let [batch, group] = [BATCH_BLOCKS, GROUP_BLOCKS].map(|it| it.div_ceil(self.weight()));
        // Each group keeps its buffer: fresh ones would be paged in again for every batch.
        let buffers = Vec::from_iter((0..batch.div_ceil(group)).map(|_| Mutex::new(Vec::new())));
        let buffer =
            |number: usize| buffers[number].lock().expect("nothing panics while it is held");
        loop {
            tape.release(8 * offset as i64);
            tape.wait_for(8 * (offset + length as u64) as i64)?;
            let data = tape.bytes(offset..offset + (batch * length) as u64);
            if data.is_empty() {
                return Ok(());
            } else if data.len() < length && !self.map.is_interleaved() {
                let reason = format!(
                    "takes {length} bytes of data a frame, and the input ends with {} at offset {offset}",
                    data.len()
                );
                return Err(refusal(reason));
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
        let (mut block, mut message) = (Vec::new(), Vec::new());
        frames.clear();
        for data in data.chunks(self.data_length()) {
            frames.extend_from_slice(self.marker_bytes());
            let (start, map) =
                (frames.len(), self.map_of(self.frame_length() - self.data_length() + data.len()));
            frames.resize(start + map.length, self.zero());
            let frame = &mut frames[start..];
            map.data.scatter(data, frame);
            for span in &map.spans {
                block.clear();
                span.word.gather(frame, &mut block);
                self.add_parity(&mut block, span, &mut message)?;
                span.parity.scatter(&block[span.parity_range.clone()], frame);
            }
            self.toggle_randomizer(frame);
        }
        Ok(())
    }

    /// Overwrites the parity of a block with that of its data.
    fn add_parity(
        &self,
        block: &mut [u8],
        span: &Span,
        message: &mut Vec<u8>,
    ) -> Result<(), CodeError> {
        let toggle_mask = |block: &mut [u8]| {
            self.mask.iter().for_each(|it| it.toggle(block, span.parity_range.clone()))
        };
        toggle_mask(block);
        let (data, parity) = match self.size.parity_first {
            true => {
                let (parity, data) = block.split_at_mut(self.size.parity);
                (data, parity)
            }
            false => block.split_at_mut(span.data.len()),
        };
        match &self.packing {
            Packing::Bits(packed) => packed.write_parity(data, parity),
            Packing::Bytes(wire) => {
                wire.bytes_in(data, message);
                let codeword = self.code.encode_shortened(message)?;
                for (at, &byte) in codeword[codeword.len() - parity.len()..].iter().enumerate() {
                    parity[wire.position(at, self.size.parity)] = wire.byte_out(byte);
                }
            }
        }
        toggle_mask(block);
        Ok(())
    }
}
