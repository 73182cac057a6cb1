//! [`Place`]: the bits of a frame that one block covers.

use std::ops::Range;

/// The block's word is the head, then the gap, then the tail, and ends in its parity. Offsets count
/// bits in the code's order. A block that is stored in one piece has only a tail.
#[derive(Clone, PartialEq)]
pub(super) struct Place {
    pub(super) head: Range<usize>,
    /// The number of bits that are covered but not stored.
    pub(super) gap: usize,
    /// Whether those bits are ones.
    pub(super) fill: bool,
    pub(super) tail: Range<usize>,
}

impl Place {
    pub(super) fn len(&self) -> usize {
        self.head.len() + self.gap + self.tail.len()
    }

    pub(super) fn start(&self) -> usize {
        if self.head.is_empty() { self.tail.start } else { self.head.start }
    }

    /// The bytes that are surely data, unless the code is nearly all parity.
    pub(super) fn front(&self) -> Range<usize> {
        let length = if self.head.len() > self.tail.len() { self.head.len() } else { self.len() };
        self.start() / 8..(self.start() + length * 7 / 8).min(self.tail.end) / 8
    }

    /// The offset of each bit of the word, or `None` in the gap.
    pub(super) fn offsets(&self) -> impl Iterator<Item = Option<usize>> + use<> {
        let gap = std::iter::repeat_n(None, self.gap);
        self.head.clone().map(Some).chain(gap).chain(self.tail.clone().map(Some))
    }

    /// The block's bits in a frame. If they are `swapped`, the lowest of each byte comes first.
    pub(super) fn word(&self, frame: &[u8], swapped: bool) -> Vec<u16> {
        let flip = if swapped { 0 } else { 7 };
        let bit = |at: usize| u16::from(frame[at / 8] >> ((at % 8) ^ flip) & 1);
        let mut word = Vec::from_iter(self.head.clone().map(bit));
        word.resize(word.len() + self.gap, self.fill.into());
        word.extend(self.tail.clone().map(bit));
        word
    }

    /// The same with its head and its tail moved on by so many bits.
    pub(super) fn moved(&self, head: usize, tail: usize) -> Self {
        let moved = |part: &Range<usize>, by| part.start + by..part.end + by;
        Self { head: moved(&self.head, head), tail: moved(&self.tail, tail), ..*self }
    }

    /// The same without its first `count` bits, if its first part has more.
    pub(super) fn without(&self, count: usize) -> Option<Self> {
        let mut place = self.clone();
        let first = if place.head.is_empty() { &mut place.tail } else { &mut place.head };
        first.start += count;
        (first.start < first.end).then_some(place)
    }

    pub(super) fn ending_at(&self, end: usize) -> Self {
        Self { tail: self.tail.start..end, ..self.clone() }
    }
}
