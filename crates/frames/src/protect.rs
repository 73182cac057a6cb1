//! From data to frames.

use std::io::{Read, Write};
use std::ops::Range;
use std::sync::Mutex;

use listdec_base::{Error, Result};

use crate::batch::{self, BATCH_BLOCKS, GROUP_BLOCKS, Queue};
use crate::input::{Form, Tape};
use crate::layout::{Frames, Seal, refusal};

impl Frames {
    /// Writes `input` to `output` as frames, each as soon as its data has arrived.
    ///
    /// A [checksum](Frames::checksum) is part of the data. Where that has zeros in its place, it is
    /// written there.
    ///
    /// # Errors
    /// If reading or writing fails, the data ends inside a frame of a layout, that layout's output
    /// includes parity, or the place of a checksum holds neither zeros nor that checksum.
    pub fn protect(&self, mut input: impl Read, mut output: impl Write) -> Result<()> {
        self.protect_stream(&mut input, &mut output)
    }

    fn protect_stream(&self, input: &mut dyn Read, output: &mut dyn Write) -> Result<()> {
        if let Some(offset) = self.map.parity_in_output() {
            return Err(refusal(format!(
                "has parity in its output, in byte {offset}, where no data can be put"
            )));
        }
        let (mut tape, mut offset, length) = (Tape::new(input, Form::Bytes), 0, self.data_length());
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
                return Err(self.too_short(data.len(), offset));
            }
            let encode = |frames: Range<usize>| {
                let data = &data[frames.start * length..data.len().min(frames.end * length)];
                let start = offset + (frames.start * length) as u64;
                self.encode((start, data), &mut buffer(frames.start / group)).map(|()| data.len())
            };
            // Less than one frame's data is the last of it.
            let queue = Queue::new((data.len() / length).max(1), group);
            for (number, taken) in
                batch::share(&queue, &|| queue.serve(&encode)).into_iter().enumerate()
            {
                offset += taken? as u64;
                output.write_all(&buffer(number)).map_err(Error::Write)?;
            }
            output.flush().map_err(Error::Write)?;
        }
    }

    fn too_short(&self, left: usize, offset: u64) -> Error {
        let length = self.data_length();
        refusal(format!(
            "takes {length} bytes of data a frame, and the input ends with {left} at offset {offset}"
        ))
    }

    /// Makes `frames` the frames of `data`, each after its marker. It is at `offset` in the input.
    fn encode(&self, (offset, data): (u64, &[u8]), frames: &mut Vec<u8>) -> Result<()> {
        let (mut block, mut message) = (Vec::new(), Vec::new());
        frames.clear();
        for (offset, data) in
            (offset..).step_by(self.data_length()).zip(data.chunks(self.data_length()))
        {
            frames.extend_from_slice(self.marker_bytes());
            let (start, map) =
                (frames.len(), self.map_of(self.frame_length() - self.data_length() + data.len()));
            frames.resize(start + map.length, self.zero());
            let frame = &mut frames[start..];
            map.data.scatter(data, frame);
            let seals = self.seals_of(&map).map_err(|_| self.too_short(data.len(), offset))?;
            if let Some(seal) = Seal::fill(&seals, frame, &mut block) {
                let reason = format!(
                    "{} does not hold for the {} bytes at offset {offset}: each frame's data must \
                     contain it, or zeros in its place",
                    seal.checksum,
                    data.len()
                );
                return Err(Error::Framing { what: "checksum", reason });
            }
            for span in &map.spans {
                self.add_parity(frame, span, [&mut block, &mut message])?;
            }
            self.toggle_randomizer(frame);
        }
        Ok(())
    }
}
