//! [`Tape`]: the part of a stream that is still of use, addressed by bits from the stream's start.

use std::io::Read;
use std::ops::Range;
use std::sync::Arc;

use listdec_base::Result;

use super::soft::{SoftFormat, SoftInput, read};
use super::{Pairing, SymbolFormat};
use crate::batch;

/// Reads start small, so that a short input does not pay for a long one's buffer.
const FIRST_READ: usize = 1 << 12;

/// Threads need several batches in a row to overlap them. One thread is faster if all that it holds stays in its cache.
fn largest_read() -> usize {
    if batch::threads() > 1 { 1 << 21 } else { 1 << 18 }
}

/// A convolutional code spreads a bit over the symbols of so many bytes after it.
pub(crate) const TAIL_BYTES: usize = 6;

/// What an input holds.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Form {
    #[default]
    Bytes,
    Soft(SoftFormat),
    /// A bit is then a pair of symbols, whose value only a trellis can tell.
    Symbols(SymbolFormat),
}

impl Form {
    /// The bits of the buffer that stand for one bit of the input, and how many further bits must
    /// have arrived before that one can be read.
    fn pitch(self) -> (i64, i64) {
        match self {
            Self::Symbols(format) => (16 * format.size() as i64, 8 * TAIL_BYTES as i64 + 2),
            _ => (1, 0),
        }
    }
}

/// One way to read the input: from some bit on, as it is or inverted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Reading {
    /// It is negative for a frame that began before the input did.
    pub(crate) start: i64,
    pub(crate) inverted: bool,
    /// It matters only for an input of symbols.
    pub(crate) pairing: Pairing,
}

impl Reading {
    pub(crate) fn at(start: i64) -> Self {
        Self { start, ..Self::default() }
    }

    pub(crate) fn moved(self, bits: i64) -> Self {
        Self { start: self.start + bits, ..self }
    }

    pub(crate) fn inverse(self) -> Self {
        Self { inverted: !self.inverted, ..self }
    }
}

/// The bits that a tape holds at one moment. Unlike the tape, threads can share it.
#[derive(Clone, Copy)]
pub(crate) struct Cut<'a> {
    bytes: &'a [u8],
    /// One for each bit, or none without soft input.
    sureness: &'a [f32],
    /// The place of its bytes in the stream, in bits.
    start: i64,
    /// The first bit that it cannot give.
    pub(crate) end: i64,
}

impl<'a> Cut<'a> {
    /// All of an input.
    pub(crate) fn of(bytes: &'a [u8]) -> Self {
        Self { bytes, sureness: &[], start: 0, end: 8 * bytes.len() as i64 }
    }

    /// The same, with how sure each bit is, or with nothing for an input that is not soft.
    pub(crate) fn of_soft(bytes: &'a [u8], sureness: &'a [f32]) -> Self {
        Self { sureness, ..Self::of(bytes) }
    }

    /// How many whole bytes there are from `start` on, up to `most`.
    pub(crate) fn available(&self, start: i64, most: usize) -> usize {
        ((self.end - start) / 8).clamp(0, most as i64) as usize
    }

    /// The eight bits from `start` on, with zeros for those that the input does not have.
    #[inline]
    pub(crate) fn byte(&self, start: i64) -> u8 {
        assert!(start >= self.start || self.start == 0, "bit {start} was released");
        let index = (start - self.start) >> 3;
        let at = |index: i64| self.bytes.get(index as usize).copied().unwrap_or(0);
        (u16::from_be_bytes([at(index), at(index + 1)]) >> (8 - (start & 7))) as u8
    }

    /// Whether these bytes stand just before the bit `end`, on the boundaries of bytes.
    #[inline]
    pub(crate) fn has_before(&self, end: i64, bytes: &[u8]) -> bool {
        let before =
            usize::try_from((end - self.start) / 8).ok().and_then(|end| self.bytes.get(..end));
        end % 8 == 0
            && before.is_some_and(|it| {
                it.len() >= bytes.len()
                    && it.iter().rev().zip(bytes.iter().rev()).all(|(a, b)| a == b)
            })
    }

    /// Appends `count` bytes under `reading`, with zeros for the bits that the input does not have.
    pub(crate) fn read(&self, reading: Reading, count: usize, to: &mut Vec<u8>) {
        let (first, start) = (to.len(), reading.start);
        if start < self.start || start + 8 * count as i64 > self.end {
            to.extend((0..count as i64).map(|at| self.byte(start + 8 * at)));
        } else {
            let (bytes, shift) = (&self.bytes[((start - self.start) / 8) as usize..], start % 8);
            let join = |(high, low): (&u8, &u8)| high << shift | low >> (8 - shift);
            match shift {
                0 => to.extend_from_slice(&bytes[..count]),
                _ => to.extend(bytes[..count].iter().zip(&bytes[1..]).map(join)),
            }
        }
        if reading.inverted {
            to[first..].iter_mut().for_each(|byte| *byte = !*byte);
        }
    }

    /// Fills `values` with the symbols from number `first` on, with zeros for those that the input
    /// does not have.
    pub(crate) fn symbols(&self, format: SymbolFormat, first: i64, values: &mut [i8]) {
        let (size, held) = (format.size(), self.start / 8 / format.size() as i64);
        assert!(first >= held || held == 0, "symbol {first} was released");
        let before = ((held - first).max(0) as usize).min(values.len());
        let input = self.bytes.get((first - held).max(0) as usize * size..).unwrap_or(&[]);
        let count = (input.len() / size).min(values.len() - before);
        values.fill(0);
        format.read(&input[..count * size], &mut values[before..before + count]);
    }

    /// How sure the bits of `count` bytes are, if the input is soft and has them all.
    pub(crate) fn sureness(&self, start: i64, count: usize) -> &'a [[f32; 8]] {
        let from = usize::try_from(start - self.start).ok();
        from.and_then(|from| self.sureness.get(from..from + 8 * count)).unwrap_or(&[]).as_chunks().0
    }
}

/// A [`Cut`] that owns its bytes. The tape copies them only if it reads while this lives.
pub(crate) struct Snapshot {
    buffer: Arc<Vec<u8>>,
    filled: usize,
    start: i64,
    end: i64,
}

impl Snapshot {
    pub(crate) fn cut(&self) -> Cut<'_> {
        Cut { bytes: &self.buffer[..self.filled], sureness: &[], start: self.start, end: self.end }
    }
}

pub(crate) struct Tape<'a> {
    input: &'a mut dyn Read,
    /// It holds the bits of the stream from `start`, a multiple of 8, to `end`.
    buffer: Arc<Vec<u8>>,
    start: i64,
    end: i64,
    /// Those before this one may be dropped.
    needed: i64,
    /// See [`Form::pitch`].
    pitch: i64,
    lookahead: i64,
    ended: bool,
    /// For soft input. The buffer then holds its hard decisions.
    soft: Option<SoftInput>,
}

impl<'a> Tape<'a> {
    pub(crate) fn new(input: &'a mut dyn Read, form: Form) -> Self {
        let soft = if let Form::Soft(format) = form { Some(SoftInput::new(format)) } else { None };
        let ((pitch, lookahead), buffer) = (form.pitch(), Arc::default());
        Self { input, buffer, start: 0, end: 0, needed: 0, pitch, lookahead, ended: false, soft }
    }

    /// How many bits can be read.
    pub(crate) fn end(&self) -> i64 {
        // A last symbol may have had its partner before it. A shift is faster than a division.
        match self.ended {
            true => (self.end + self.pitch - 1) >> self.pitch.ilog2(),
            false => (self.end >> self.pitch.ilog2()) - self.lookahead,
        }
    }

    /// The bytes that have arrived, or that the soft values stand for.
    pub(crate) fn length(&self) -> u64 {
        (self.end as u64).div_ceil(8)
    }

    /// Whether the input is soft, and has had values but no negative one.
    pub(crate) fn is_unsigned(&self) -> bool {
        self.end > 0 && self.soft.as_ref().is_some_and(|soft| !soft.has_negative)
    }

    /// Whether [`Tape::wait_for`] would have to read.
    pub(crate) fn lacks(&self, end: i64) -> bool {
        self.end() < end && !self.ended
    }

    /// Reads until `end` bits have arrived or the stream is over.
    pub(crate) fn wait_for(&mut self, end: i64) -> Result<()> {
        while self.lacks(end) {
            self.make_room();
            let filled = self.filled();
            let room = &mut Arc::make_mut(&mut self.buffer)[filled..];
            let bits = match &mut self.soft {
                None => 8 * read(self.input, room)?,
                Some(soft) => soft.read(self.input, room, self.end)?,
            };
            (self.end, self.ended) = (self.end + bits as i64, bits < 8);
        }
        Ok(())
    }

    fn filled(&self) -> usize {
        ((self.end - self.start) as usize).div_ceil(8)
    }

    fn make_room(&mut self) {
        // Moving the bytes down only once most are spent keeps the cost per byte constant.
        let (spent, filled) =
            ((self.needed.min(self.end) - self.start) as usize / 8, self.filled());
        if 2 * spent >= filled {
            Arc::make_mut(&mut self.buffer).copy_within(spent..filled, 0);
            if let Some(soft) = &mut self.soft {
                soft.sureness.drain(..8 * spent);
            }
            self.start += 8 * spent as i64;
        }
        let (largest, filled) = (largest_read(), self.filled());
        if filled == self.buffer.len() || self.buffer.len() < largest {
            let room = (3 * self.end / 8).clamp(FIRST_READ as i64, largest as i64) as usize;
            let buffer = Arc::make_mut(&mut self.buffer);
            buffer.resize(buffer.len().max(filled + room), 0);
        }
    }

    /// Promises that no bit before `start` will be asked for.
    pub(crate) fn release(&mut self, start: i64) {
        self.needed = self.needed.max(start.min(self.end()) * self.pitch);
    }

    /// The part that has arrived of a range of bytes.
    pub(crate) fn bytes(&self, range: Range<u64>) -> &[u8] {
        let index =
            |offset: u64| (offset.min(self.end as u64 / 8) - self.start as u64 / 8) as usize;
        &self.buffer[index(range.start)..index(range.end)]
    }

    /// What it holds now, whatever it reads later, unless the input is soft.
    pub(crate) fn snapshot(&self) -> Option<Snapshot> {
        let (buffer, filled) = (self.buffer.clone(), self.filled());
        self.soft.is_none().then(|| Snapshot { buffer, filled, start: self.start, end: self.end() })
    }

    pub(crate) fn cut(&self) -> Cut<'_> {
        let sureness = self.soft.as_ref().map_or(&[][..], |soft| &soft.sureness);
        Cut { bytes: &self.buffer[..self.filled()], sureness, start: self.start, end: self.end() }
    }
}
