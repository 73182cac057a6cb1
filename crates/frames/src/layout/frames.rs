//! [`Frames`]: a code, where its blocks lie, and what a link adds to them.

use std::borrow::Cow;
use std::sync::Arc;

use listdec_base::support::ByteCode;
use listdec_base::{Error, Result};

use super::checksum::Checksum;
use super::map::{Map, Size, Span};
use super::marker::Marker;
use super::mask::ParityMask;
use super::packing::Packing;
use super::randomizer::Randomizer;
use super::seal::{Seal, SealText};
use super::table::{MAX_FRAME, Table};

/// A code, and where its blocks lie in a frame of bytes. Made by `Code::frames` or from a `Layout`.
#[derive(Clone, Debug)]
pub struct Frames {
    pub(crate) code: Arc<dyn ByteCode>,
    /// The code's JSON, by which frames are compared.
    pub(crate) description: Arc<str>,
    pub(crate) packing: Packing,
    pub(crate) size: Size,
    pub(crate) map: Arc<Map>,
    /// The blocks of a frame.
    pub(crate) depth: usize,
    pub(crate) mask: Option<ParityMask>,
    pub(crate) marker: Option<Marker>,
    pub(crate) randomizer: Option<Randomizer>,
    pub(crate) seal_texts: Arc<[SealText]>,
    /// Those of a whole frame.
    pub(crate) seals: Arc<[Seal]>,
}

impl PartialEq for Frames {
    fn eq(&self, other: &Self) -> bool {
        (&self.description, &self.map, &self.seals)
            == (&other.description, &other.map, &other.seals)
            && (&self.mask, self.marker) == (&other.mask, other.marker)
            && self.randomizer == other.randomizer
    }
}

impl Eq for Frames {}

impl Frames {
    /// Puts `marker` before each frame. A repair then finds frames by it, at any offset.
    #[must_use]
    pub fn marker(self, marker: impl Into<Option<Marker>>) -> Self {
        Self { marker: marker.into(), ..self }
    }

    /// XORs each frame, not its marker, with `randomizer`.
    #[must_use]
    pub fn randomizer(self, randomizer: impl Into<Option<Randomizer>>) -> Self {
        Self { randomizer: randomizer.into(), ..self }
    }

    /// XORs `mask` into the parity of each block.
    ///
    /// # Errors
    /// If it does not have as many bytes as that parity.
    pub fn parity_mask(self, mask: impl Into<Option<ParityMask>>) -> Result<Self> {
        let mask = mask.into();
        mask.as_ref().map_or(Ok(()), |mask| mask.check(self.size.parity))?;
        Ok(Self { mask, ..self })
    }

    /// Says that each frame's data ends in this CRC of the rest. It replaces any that a layout gave.
    ///
    /// The CRC stays in the data. A repair searches further with it, and fails a frame in which it
    /// cannot be made to hold. [`Frames::protect`] writes it where the data has zeros in its place.
    ///
    /// # Errors
    /// If a frame's data is no longer than the CRC.
    pub fn checksum(self, checksum: impl Into<Option<Checksum>>) -> Result<Self> {
        self.sealed(&Vec::from_iter(checksum.into().map(SealText::from)))
    }

    /// The same for the checksums of a layout. Like the next three functions, it is no part
    /// of the promised interface.
    #[doc(hidden)]
    pub fn sealed(self, texts: &[SealText]) -> Result<Self> {
        Ok(Self { seals: Seal::place(texts, &self.map)?.into(), seal_texts: texts.into(), ..self })
    }

    /// The marker that each frame follows, if any.
    #[doc(hidden)]
    pub fn get_marker(&self) -> Option<Marker> {
        self.marker
    }

    /// What each frame is XORed with, if anything.
    #[doc(hidden)]
    pub fn get_randomizer(&self) -> Option<&Randomizer> {
        self.randomizer.as_ref()
    }

    /// Whether a layout's output leaves out some of what the code protects.
    #[doc(hidden)]
    pub fn drops_data(&self) -> bool {
        self.map.drops_data()
    }

    /// The checksums of a frame with this map, if they fit it.
    pub(crate) fn seals_of(&self, map: &Map) -> Result<Cow<'_, [Seal]>> {
        match map.length == self.map.length {
            true => Ok(Cow::Borrowed(&self.seals)),
            false => Seal::place(&self.seal_texts, map).map(Cow::Owned),
        }
    }

    /// The bytes of a whole frame, without its marker.
    pub fn frame_length(&self) -> usize {
        self.map.length
    }

    /// The data bytes of a whole frame.
    pub fn data_length(&self) -> usize {
        self.map.data.size()
    }

    pub(crate) fn parity_length(&self) -> usize {
        self.depth * self.size.parity
    }

    /// The work and memory of a frame, in blocks of up to 256 bytes.
    pub(crate) fn weight(&self) -> usize {
        self.depth.max(self.frame_length() / 256)
    }

    /// Whether a frame of `length` bytes is too short to be decoded. Only interleaved blocks can be shortened to fit.
    pub(crate) fn is_stub(&self, length: usize) -> bool {
        match self.map.is_interleaved() {
            true => length <= self.parity_length(),
            false => length < self.frame_length(),
        }
    }

    /// The map of a frame of `length` bytes, which is no stub.
    pub(crate) fn map_of(&self, length: usize) -> Cow<'_, Map> {
        match length == self.map.length {
            true => Cow::Borrowed(&self.map),
            false => Cow::Owned(Map::interleaved(self.size, self.depth, length)),
        }
    }

    /// The byte of the zero codeword, and of what is in no block. Unwritten flash memory is FF.
    pub(crate) fn zero(&self) -> u8 {
        if self.mask == Some(ParityMask::ERASED) { 0xff } else { 0 }
    }

    /// Whether a symbol is a bit.
    pub(crate) fn is_binary(&self) -> bool {
        self.packing.per_byte() == 8
    }

    pub(crate) fn marker_bytes(&self) -> &[u8] {
        self.marker.as_ref().map_or(&[], Marker::as_bytes)
    }

    /// From the start of one frame to that of the next.
    pub(crate) fn stride(&self) -> usize {
        self.marker_bytes().len() + self.frame_length()
    }

    /// Appends the data of a frame, or what there is of it in one that was cut short.
    pub(crate) fn append_data(&self, frame: &[u8], out: &mut Vec<u8>) {
        if !self.is_stub(frame.len()) {
            self.map_of(frame.len()).data.gather(frame, out);
        } else if !self.map.is_interleaved() {
            let (mut whole, mut lacking) = (frame.to_vec(), vec![0; frame.len()]);
            whole.resize(self.frame_length(), 0);
            lacking.resize(self.frame_length(), 0xff);
            let bytes = self.map.data.bytes(&whole).zip(self.map.data.marks(&lacking));
            out.extend(bytes.filter(|it| it.1 == 0).map(|it| it.0));
        }
    }

    /// The bytes of a block, less any parity mask. They are copied to `buffer` only if they must be.
    pub(crate) fn block<'a>(
        &self,
        span: &Span,
        frame: &'a [u8],
        buffer: &'a mut Vec<u8>,
    ) -> &'a [u8] {
        let Some(mask) = &self.mask else { return span.word.view(frame, buffer) };
        buffer.clear();
        span.word.gather(frame, buffer);
        mask.toggle(buffer, span.parity_range.clone());
        // What is stored as all FF must be a codeword, whatever else the code covers.
        if *mask == ParityMask::ERASED {
            span.word.clear_unstored(buffer);
        }
        buffer
    }

    /// What the byte at `offset` of a frame is XORed with.
    pub(crate) fn randomizer_at(&self, offset: usize) -> u8 {
        self.randomizer.as_ref().map_or(0, |randomizer| randomizer.at(offset))
    }

    pub(crate) fn toggle_randomizer(&self, frame: &mut [u8]) {
        if let Some(randomizer) = &self.randomizer {
            randomizer.apply(frame);
        }
    }
}

/// The deepest interleaving.
const MAX_INTERLEAVE: usize = 4096;

/// Where the blocks of a frame are.
#[derive(Clone, Copy, Debug)]
pub enum Arrangement<'a> {
    /// So many are interleaved.
    Interleaved(usize),
    /// A layout says.
    Listed(&'a Table),
}

/// Frames of blocks of `code`, whose data is whole bytes and whose JSON is `description`.
pub fn frames(
    (code, description): (Arc<dyn ByteCode>, String),
    packing: Packing,
    arrangement: Arrangement<'_>,
) -> Result<Frames> {
    let (n, k, per_byte) = (code.length(), code.dimension(), packing.per_byte());
    let size = Size {
        data: k / per_byte,
        parity: (n - k).div_ceil(per_byte),
        parity_first: packing.wire().reversed,
        parity_bits: (n - k) * 8 / per_byte,
        symbol_bits: 8 / per_byte,
        lowest_first: packing.place(0, 1).1 == 1 && per_byte == 8,
    };
    let block = size.data + size.parity;
    let limit = MAX_INTERLEAVE.min(MAX_FRAME as usize / block);
    let map = match arrangement {
        Arrangement::Interleaved(depth @ 1..) if depth <= limit => {
            Map::interleaved(size, depth, depth * block)
        }
        Arrangement::Interleaved(depth) => return Err(Error::Interleave { depth, limit }),
        Arrangement::Listed(table) => Map::of_table(table, size, limit)?,
    };
    let (depth, map) = (map.spans.len(), Arc::new(map));
    let (description, (mask, marker, randomizer, seal_texts, seals)) =
        (description.into(), Default::default());
    Ok(Frames {
        code,
        description,
        packing,
        size,
        map,
        depth,
        mask,
        marker,
        randomizer,
        seal_texts,
        seals,
    })
}
