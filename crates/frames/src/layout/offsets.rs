//! [`Offsets`]: some bytes of a frame, in some order.

use super::weave::{Stretch, Unit, Weave};

/// `count` offsets from `start`, `step` apart. A single one has the step 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Slice {
    pub(crate) start: usize,
    pub(crate) count: usize,
    pub(crate) step: isize,
}

impl Slice {
    pub(crate) fn single(start: usize) -> Self {
        Self { start, count: 1, step: 1 }
    }

    pub(crate) fn get(&self, index: usize) -> usize {
        self.start.wrapping_add_signed(self.step * index as isize)
    }
}

/// A row of bytes, as a list of their offsets in as few slices as hold it.
///
/// A *woven* row is not just whole bytes of the frame. Its offsets are then those of the bytes that
/// it touches, which is exact enough for judging where errors lie. Whatever reads or changes the row
/// goes by [`Offsets::size`] and the functions after it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Offsets {
    slices: Vec<Slice>,
    length: usize,
    /// With the bits that it has of each byte that it touches.
    weave: Option<Box<(Weave, Vec<u8>)>>,
}

impl Offsets {
    /// The stretches add up to whole bytes.
    pub(crate) fn of(stretches: &[Stretch], unit: Unit) -> Self {
        let mut offsets = Self::default();
        if unit.bits == 8 && stretches.iter().all(|it| it.stored().is_some()) {
            stretches.iter().filter_map(Stretch::stored).for_each(|slice| offsets.push(slice));
            return offsets;
        }
        let (weave, mut masks) = (Weave::new(stretches, unit), Vec::new());
        for (offset, mask) in weave.touched() {
            offsets.push(Slice::single(offset as usize));
            masks.push(mask);
        }
        Self { weave: Some(Box::new((weave, masks))), ..offsets }
    }

    pub(crate) fn spaced(start: usize, count: usize, step: usize) -> Self {
        let mut offsets = Self::default();
        offsets.push(Slice { start, count, step: step as isize });
        offsets
    }

    pub(crate) fn push(&mut self, slice: Slice) {
        self.length += slice.count;
        match self.slices.last_mut() {
            _ if slice.count == 0 => {}
            Some(last)
                if last.get(last.count) == slice.start
                    && (slice.count == 1 || slice.step == last.step) =>
            {
                last.count += slice.count;
            }
            _ => self.slices.push(slice),
        }
    }

    pub(crate) fn stretches(&self) -> Vec<Stretch> {
        self.slices.iter().copied().map(Stretch::Stored).collect()
    }

    pub(crate) fn is_woven(&self) -> bool {
        self.weave.is_some()
    }

    /// The offsets of what is stored, and what they count.
    pub(super) fn units(&self) -> (Vec<u32>, Unit) {
        let each = |slice: Slice| (0..slice.count).map(move |index| slice.get(index) as u32);
        match self.weave.as_deref() {
            Some((weave, _)) => (weave.stored().flat_map(each).collect(), weave.unit),
            None => {
                (self.iter().map(|at| at as u32).collect(), Unit { bits: 8, lowest_first: false })
            }
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.length
    }

    pub(crate) fn slices(&self) -> &[Slice] {
        &self.slices
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        self.slices.iter().flat_map(|slice| (0..slice.count).map(|index| slice.get(index)))
    }

    pub(crate) fn get(&self, mut index: usize) -> usize {
        for slice in &self.slices {
            if index < slice.count {
                return slice.get(index);
            }
            index -= slice.count;
        }
        unreachable!("the index is below the length")
    }

    /// The index of an offset that is in the list.
    pub(crate) fn index_of(&self, offset: usize) -> usize {
        let mut before = 0;
        for slice in &self.slices {
            let distance = offset as isize - slice.start as isize;
            if distance % slice.step == 0 && ((distance / slice.step) as usize) < slice.count {
                return before + (distance / slice.step) as usize;
            }
            before += slice.count;
        }
        unreachable!("the offset is in the list")
    }

    /// The bytes of the row.
    pub(crate) fn size(&self) -> usize {
        self.weave.as_ref().map_or(self.length, |it| it.0.size)
    }

    /// Each offset, with the bits that the row has of that byte.
    pub(crate) fn masked(&self) -> impl Iterator<Item = (usize, u8)> {
        let masks = self.weave.as_ref().map_or(&[][..], |it| &it.1);
        self.iter().zip(masks.iter().copied().chain(std::iter::repeat(0xff)))
    }

    /// Where the one bit `mask` of the row's byte `index` is in the frame, if it is stored. Unless the
    /// row is woven, it may be several bits.
    pub(crate) fn place(&self, index: usize, mask: u8) -> Option<(usize, u8)> {
        match &self.weave {
            None => Some((self.get(index), mask)),
            Some(woven) => woven.0.find(index, mask).ok(),
        }
    }

    /// One byte of the row.
    #[inline]
    pub(crate) fn byte(&self, frame: &[u8], index: usize) -> u8 {
        let Some(woven) = &self.weave else { return frame[self.get(index)] };
        let value = |(at, bit): (usize, u8)| if frame[at] & bit == 0 { 0 } else { 0xff };
        let bit = |mask: u8| mask & woven.0.find(index, mask).map_or_else(|byte| byte, value);
        (0..8).fold(0, |byte, shift| byte | bit(1 << shift))
    }

    /// All its bytes, one by one.
    pub(crate) fn bytes(&self, frame: &[u8]) -> impl Iterator<Item = u8> {
        let (plain, woven) = if self.is_woven() { (0, self.size()) } else { (self.length, 0) };
        self.iter().take(plain).map(|at| frame[at]).chain((0..woven).map(|at| self.byte(frame, at)))
    }

    /// The row of some marks on the bits of a frame. A bit that is not stored has none.
    pub(crate) fn marks(&self, marks: &[u8]) -> Vec<u8> {
        let mut row = Vec::new();
        self.gather(marks, &mut row);
        self.clear_unstored(&mut row);
        row
    }

    pub(crate) fn clear_unstored(&self, row: &mut [u8]) {
        self.weave.iter().for_each(|it| it.0.fill(row, 0));
    }

    /// Appends the row.
    pub(crate) fn gather(&self, frame: &[u8], to: &mut Vec<u8>) {
        if let Some((weave, _)) = self.weave.as_deref() {
            let start = to.len();
            to.resize(start + weave.size, 0);
            weave.fill(&mut to[start..], 0xff);
            return weave.gather(frame, &mut to[start..]);
        }
        for slice in &self.slices {
            match slice.step {
                1 => to.extend_from_slice(&frame[slice.start..][..slice.count]),
                _ => to.extend((0..slice.count).map(|index| frame[slice.get(index)])),
            }
        }
    }

    /// The row. It is copied to `buffer` only if it does not lie in one piece.
    pub(crate) fn view<'a>(&self, frame: &'a [u8], buffer: &'a mut Vec<u8>) -> &'a [u8] {
        if let (&[Slice { start, count, step: 1 }], None) = (&self.slices[..], &self.weave) {
            return &frame[start..][..count];
        }
        buffer.clear();
        self.gather(frame, buffer);
        buffer
    }

    /// The inverse of [`Offsets::gather`].
    pub(crate) fn scatter(&self, mut bytes: &[u8], frame: &mut [u8]) {
        if let Some(woven) = &self.weave {
            return woven.0.scatter(bytes, frame);
        }
        for slice in &self.slices {
            let own = bytes.split_off(..slice.count).expect("there is a byte for each offset");
            match slice.step {
                1 => frame[slice.start..][..slice.count].copy_from_slice(own),
                _ => (0..).zip(own).for_each(|(index, &byte)| frame[slice.get(index)] = byte),
            }
        }
    }
}
