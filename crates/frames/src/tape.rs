//! [`Tape`]: the part of a stream that is still of use, addressed by offsets into the whole.

use std::io::{ErrorKind, Read};
use std::ops::Range;

use crate::{Error, Result};

/// Reads start small, so that a short input does not pay for a long one's buffer.
const FIRST_READ: usize = 1 << 12;
const LARGEST_READ: usize = 1 << 20;

pub(super) struct Tape<'a> {
    input: &'a mut dyn Read,
    /// `buffer[..filled]` holds the stream from the offset `start` on.
    buffer: Vec<u8>,
    filled: usize,
    start: u64,
    /// Bytes before this offset may be dropped.
    needed: u64,
    ended: bool,
}

impl<'a> Tape<'a> {
    pub(super) fn new(input: &'a mut dyn Read) -> Self {
        Self { input, buffer: Vec::new(), filled: 0, start: 0, needed: 0, ended: false }
    }

    /// How many bytes have arrived.
    pub(super) fn end(&self) -> u64 {
        self.start + self.filled as u64
    }

    /// Whether [`Tape::wait_for`] would have to read.
    pub(super) fn lacks(&self, end: u64) -> bool {
        self.end() < end && !self.ended
    }

    /// Reads until `end` bytes have arrived or the stream is over.
    pub(super) fn wait_for(&mut self, end: u64) -> Result<()> {
        while self.lacks(end) {
            self.make_room();
            match self.input.read(&mut self.buffer[self.filled..]) {
                Ok(0) => self.ended = true,
                Ok(count) => self.filled += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::Read(error)),
            }
        }
        Ok(())
    }

    fn make_room(&mut self) {
        // Moving the bytes down only once most are spent keeps the cost per byte constant.
        let spent = (self.needed.min(self.end()) - self.start) as usize;
        if 2 * spent >= self.filled {
            self.buffer.copy_within(spent..self.filled, 0);
            (self.start, self.filled) = (self.start + spent as u64, self.filled - spent);
        }
        if self.filled == self.buffer.len() || self.buffer.len() < LARGEST_READ {
            let room = (3 * self.end()).clamp(FIRST_READ as u64, LARGEST_READ as u64) as usize;
            self.buffer.resize(self.buffer.len().max(self.filled + room), 0);
        }
    }

    /// Promises that no byte before `offset` will be asked for.
    pub(super) fn release(&mut self, offset: u64) {
        self.needed = self.needed.max(offset);
    }

    /// The part of `range` that has arrived.
    pub(super) fn get(&self, range: Range<u64>) -> &[u8] {
        assert!(range.start >= self.needed, "offset {} was released", range.start);
        let index = |offset: u64| (offset.min(self.end()) - self.start) as usize;
        &self.buffer[index(range.start)..index(range.end)]
    }

    /// The byte at `offset`, if it has arrived.
    pub(super) fn byte(&self, offset: u64) -> Option<u8> {
        self.get(offset..offset + 1).first().copied()
    }
}
