//! [`Weave`]: a row of bytes whose bits lie anywhere in a frame, or are not stored at all.

use super::offsets::Slice;

/// A part of a row, in units.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stretch {
    Stored(Slice),
    /// So many copies of a byte, 00 or FF, which the code covers and the device does not store.
    Unstored {
        count: usize,
        byte: u8,
    },
}

impl Stretch {
    pub(crate) fn count(&self) -> usize {
        match *self {
            Self::Stored(Slice { count, .. }) | Self::Unstored { count, .. } => count,
        }
    }

    pub(crate) fn stored(&self) -> Option<Slice> {
        if let &Self::Stored(slice) = self { Some(slice) } else { None }
    }
}

/// What offsets count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Unit {
    /// 1 or 8.
    pub(crate) bits: usize,
    /// Whether bit 0 of a byte is its lowest.
    pub(crate) lowest_first: bool,
}

impl Unit {
    fn mask(self, bit: usize) -> u8 {
        if self.lowest_first { 1 << (bit % 8) } else { 0x80 >> (bit % 8) }
    }

    /// Copies `count` bits, each from and to a number of a bit.
    fn copy(self, (source, from): (&[u8], usize), (target, to): (&mut [u8], usize), count: usize) {
        let head = count.min(to.wrapping_neg() % 8);
        let (bytes, shift) = ((count - head) / 8, (from + head) % 8);
        for bit in (0..head).chain(head + 8 * bytes..count) {
            let value =
                if source[(from + bit) / 8] & self.mask(from + bit) == 0 { 0 } else { 0xff };
            self.set(target, to + bit, value);
        }
        let (source, target) =
            (&source[(from + head) / 8..], &mut target[(to + head) / 8..][..bytes]);
        if shift == 0 {
            return target.copy_from_slice(&source[..bytes]);
        }
        let pairs = target.iter_mut().zip(source.iter().zip(&source[1..]));
        match self.lowest_first {
            true => {
                pairs.for_each(|(to, (first, next))| *to = first >> shift | next << (8 - shift))
            }
            false => {
                pairs.for_each(|(to, (first, next))| *to = first << shift | next >> (8 - shift))
            }
        }
    }

    fn set(self, bytes: &mut [u8], bit: usize, value: u8) {
        bytes[bit / 8] ^= (bytes[bit / 8] ^ value) & self.mask(bit);
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Weave {
    pub(super) unit: Unit,
    /// Each with the number of its first bit in the row.
    stretches: Vec<(usize, Stretch)>,
    /// The bytes of the row.
    pub(super) size: usize,
}

impl Weave {
    /// The stretches add up to whole bytes.
    pub(super) fn new(stretches: &[Stretch], unit: Unit) -> Self {
        let mut bits = 0;
        let place = |&stretch: &Stretch| {
            bits += stretch.count() * unit.bits;
            (bits - stretch.count() * unit.bits, stretch)
        };
        let stretches = stretches.iter().map(place).collect();
        Self { unit, stretches, size: bits / 8 }
    }

    pub(super) fn stored(&self) -> impl Iterator<Item = Slice> {
        self.stretches.iter().filter_map(|it| it.1.stored())
    }

    /// The stored bits as runs: the number of the first in the row and in the frame, and how many.
    fn runs(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let bits = self.unit.bits;
        let stored = self.stretches.iter().filter_map(|(at, it)| Some((*at, it.stored()?)));
        stored.flat_map(move |(at, slice)| {
            let (runs, units) = if slice.step == 1 { (1, slice.count) } else { (slice.count, 1) };
            (0..runs).map(move |run| (at + run * bits, slice.get(run) * bits, units * bits))
        })
    }

    /// The bytes of the frame that hold its bits, in its order, and which bits of each those are.
    pub(super) fn touched(&self) -> Vec<(u32, u8)> {
        let mut touched = Vec::<(u32, u8)>::new();
        for (_, first, count) in self.runs() {
            for offset in first / 8..(first + count).div_ceil(8) {
                let own = first.max(8 * offset)..(first + count).min(8 * offset + 8);
                let mask = own.fold(0, |mask, bit| mask | self.unit.mask(bit));
                match touched.last_mut() {
                    Some(last) if last.0 == offset as u32 => last.1 |= mask,
                    _ => touched.push((offset as u32, mask)),
                }
            }
        }
        touched
    }

    /// Writes the stored bits to `row`.
    pub(super) fn gather(&self, frame: &[u8], row: &mut [u8]) {
        self.runs().for_each(|(at, from, count)| self.unit.copy((frame, from), (row, at), count));
    }

    /// The inverse of [`Weave::gather`].
    pub(super) fn scatter(&self, row: &[u8], frame: &mut [u8]) {
        self.runs().for_each(|(at, to, count)| self.unit.copy((row, at), (frame, to), count));
    }

    /// Writes the bits that are not stored to `row`, each ANDed with `kept`.
    pub(super) fn fill(&self, row: &mut [u8], kept: u8) {
        for &(first, stretch) in &self.stretches {
            if let Stretch::Unstored { count, byte } = stretch {
                let end = first + count * self.unit.bits;
                let whole = first.next_multiple_of(8).min(end)..(end / 8 * 8).max(first);
                let whole = whole.start..whole.end.max(whole.start);
                let edges = (first..whole.start).chain(whole.end..end);
                edges.for_each(|bit| self.unit.set(row, bit, byte & kept));
                row[whole.start / 8..whole.end / 8].fill(byte & kept);
            }
        }
    }

    /// Where the one bit `mask` of the row's byte `index` is in the frame, or else its value.
    pub(super) fn find(&self, index: usize, mask: u8) -> Result<(usize, u8), u8> {
        let Unit { bits, lowest_first } = self.unit;
        let within = if lowest_first { mask.trailing_zeros() } else { mask.leading_zeros() };
        let bit = 8 * index + within as usize;
        match self.stretches[self.stretches.partition_point(|it| it.0 <= bit) - 1] {
            (first, Stretch::Stored(slice)) => {
                let stored = slice.get((bit - first) / bits) * bits + (bit - first) % bits;
                Ok((stored / 8, self.unit.mask(stored)))
            }
            (_, Stretch::Unstored { byte, .. }) => Err(byte),
        }
    }
}
