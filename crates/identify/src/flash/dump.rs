//! [`Dump`]: the written parts of an input, of which most may be erased or zero.

use std::collections::BTreeSet;
use std::io::{self, Read};
use std::ops::Range;

/// The bytes are judged in pieces of this size.
const PIECE: usize = 8;

/// The bytes are kept or dropped in chunks of this size. No frame is longer.
const CHUNK: usize = 1 << 15;

/// Reading ends after this many busy pieces, kept bytes or bytes in all, whichever comes first.
const MAX_BUSY: usize = 1 << 19;
const MAX_KEPT: usize = 1 << 26;
const MAX_READ: u64 = 1 << 32;

/// Frames that are nearly alike fill up a sample to this size. More would hide the few that vary.
const FEW: usize = 9;

pub(crate) struct Dump {
    /// Each chunk that is busy or next to a busy one, joined into stretches with their offsets.
    stretches: Vec<(u64, Vec<u8>)>,
    /// Where each piece starts that is far from erased or zero, as flipped bits alone are not.
    busy: Vec<u64>,
    /// The length of the whole input, if it is known.
    size: Option<u64>,
}

impl Dump {
    pub(crate) fn read(input: &mut dyn Read, size: Option<u64>) -> io::Result<Self> {
        let mut dump = Self { stretches: Vec::new(), busy: Vec::new(), size };
        let (mut offset, mut kept, mut was_busy, mut dropped) = (0, 0, false, Vec::new());
        while dump.busy.len() < MAX_BUSY && kept < MAX_KEPT && offset < MAX_READ {
            let mut chunk = Vec::with_capacity(CHUNK);
            let length = input.take(CHUNK as u64).read_to_end(&mut chunk)?;
            let before = dump.busy.len();
            let pieces = (offset..).step_by(PIECE).zip(chunk.as_chunks().0);
            dump.busy.extend(pieces.filter(|(_, piece)| is_busy(piece)).map(|(at, _)| at));
            let is_busy = dump.busy.len() > before;
            if is_busy || was_busy {
                dump.keep(offset - dropped.len() as u64, &dropped);
                dump.keep(offset, &chunk);
                kept += std::mem::take(&mut dropped).len() + length;
            } else {
                dropped = chunk;
            }
            (offset, was_busy) = (offset + length as u64, is_busy);
            if length < CHUNK {
                dump.size = Some(offset);
                break;
            }
        }
        Ok(dump)
    }

    fn keep(&mut self, offset: u64, bytes: &[u8]) {
        match self.stretches.last_mut() {
            Some((start, last)) if *start + last.len() as u64 == offset => last.extend(bytes),
            _ => self.stretches.push((offset, bytes.to_vec())),
        }
    }

    /// Whether the input is a whole number of such frames, if its length is known.
    pub(super) fn is_whole(&self, frame: usize) -> Option<bool> {
        self.size.map(|size| size.is_multiple_of(frame as u64))
    }

    /// Up to `count` frames of that size whose bytes in `data` are busy, and differ. They come from
    /// all over the dump, since a size that is nearly right fits only near the start.
    /// Those that differ widely show the most, and come first.
    pub(super) fn frames(&self, size: usize, data: Range<usize>, count: usize) -> Vec<&[u8]> {
        let (mut frames, mut alike, mut seen) = (Vec::<&[u8]>::new(), Vec::new(), Vec::new());
        // The shares of the busy pieces that are skipped go 0, 1/2, 1/4, 3/4, 1/8, and so on.
        for share in (0..128u8).map(u8::reverse_bits) {
            let Some(&at) = self.busy.get(self.busy.len() * usize::from(share) / 256) else {
                break;
            };
            let start = self.next_busy(at - at % size as u64, size, &data);
            let Some(start) = start.filter(|start| !seen.contains(start)) else { continue };
            seen.push(start);
            let Some(frame) = self.get(start, size) else { continue };
            let own = &frame[data.clone()];
            // A busy piece may owe its bits to the frame after this one.
            let is_written = own.iter().any(|&byte| byte != 0 && byte != 0xff);
            if is_written {
                let is_new = frames.iter().all(|old| differ_widely(&old[data.clone()], own));
                if is_new { &mut frames } else { &mut alike }.push(frame);
            }
            if frames.len() == count {
                break;
            }
        }
        for frame in alike {
            if frames.len() < count.min(FEW)
                && frames.iter().all(|old| differ(&old[data.clone()], &frame[data.clone()]))
            {
                frames.push(frame);
            }
        }
        frames
    }

    /// The frames at up to `count` busy places, each with the one after it. They may be alike.
    pub(super) fn busy_frames(&self, size: usize, count: usize) -> Vec<&[u8]> {
        let places = self.busy.iter().step_by(self.busy.len() / count + 1);
        let indices = places.map(|at| at / size as u64).flat_map(|index| [index, index + 1]);
        let indices = BTreeSet::from_iter(indices).into_iter();
        indices.filter_map(|index| self.get(index * size as u64, size)).collect()
    }

    /// The start of a frame that is busy in `data`: that at `start`, or one of the next few.
    fn next_busy(&self, mut start: u64, size: usize, data: &Range<usize>) -> Option<u64> {
        for _ in 0..8 {
            let next = self.busy.partition_point(|&at| at < start + data.start as u64);
            let at = *self.busy.get(next)?;
            start = (at - data.start as u64) / size as u64 * size as u64;
            if at < start + data.end as u64 {
                return Some(start);
            }
            start += size as u64;
        }
        None
    }

    fn get(&self, start: u64, size: usize) -> Option<&[u8]> {
        let index = self.stretches.partition_point(|it| it.0 <= start).checked_sub(1)?;
        let (offset, bytes) = &self.stretches[index];
        bytes.get((start - offset) as usize..)?.get(..size)
    }
}

fn is_busy(piece: &[u8; PIECE]) -> bool {
    (8..=56).contains(&u64::from_ne_bytes(*piece).count_ones())
        && piece.iter().any(|&byte| byte != 0 && byte != 0xff)
}

/// Copies of one block tell nothing of its code. Their flipped bits seldom share a byte, while a
/// field that was rewritten, such as a checksum in a header, changes several bits of each.
fn differ(a: &[u8], b: &[u8]) -> bool {
    let is_rewritten = |change: u8| change & change.wrapping_sub(1) != 0;
    a.iter().zip(b).map(|(a, b)| u32::from(is_rewritten(a ^ b))).sum::<u32>() >= 2
}

fn differ_widely(a: &[u8], b: &[u8]) -> bool {
    a.iter().zip(b).filter(|(a, b)| a != b).nth((a.len() / 32).min(16)).is_some()
}

/// Whether the byte at this offset is the same in the frames, but for damage to a few of them.
pub(super) fn is_constant(frames: &[&[u8]], at: usize) -> bool {
    let strays = |one: &[u8]| frames.iter().filter(|other| other[at] != one[at]).count();
    frames.iter().take(2).any(|one| strays(one) <= frames.len() / 5)
}
