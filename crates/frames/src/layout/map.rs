//! [`Map`]: where each block lies in a frame, and in which order the data leaves it.

use std::ops::Range;
use std::sync::Arc;

use listdec_base::support::excerpt;

use super::offsets::{Offsets, Slice};
use super::table::{NOBODY, Output, Table, refusal, spell};
use super::weave::{Stretch, Unit};
use listdec_base::Result;

/// The bytes of a whole block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Size {
    pub(crate) data: usize,
    pub(crate) parity: usize,
    pub(crate) parity_first: bool,
    /// How many bits of the parity's bytes are in use, and of a symbol.
    pub(crate) parity_bits: usize,
    pub(crate) symbol_bits: usize,
    /// Whether the first bit of a byte is its lowest.
    pub(crate) lowest_first: bool,
}

/// One block of a frame.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) data: Offsets,
    pub(crate) parity: Offsets,
    /// Both, in the order of the code's words.
    pub(crate) word: Offsets,
    /// Where in that the parity is.
    pub(crate) parity_range: Range<usize>,
}

impl Span {
    /// Both are whole bytes.
    fn new(data: &[Stretch], parity: &[Stretch], size: Size, unit: Unit) -> Self {
        let word = if size.parity_first { [parity, data] } else { [data, parity] }.concat();
        let [data, parity, word] = [data, parity, &word].map(|it| Offsets::of(it, unit));
        let start = if size.parity_first { 0 } else { data.size() };
        Self { parity_range: start..start + parity.size(), data, parity, word }
    }

    /// A block of a layout, if it fits the code.
    fn fit(
        block: usize,
        [data, parity]: &[Vec<Stretch>; 2],
        size: Size,
        unit: Unit,
    ) -> Result<Self> {
        let (per_byte, units) = if unit.bits == 1 { (8, "bits") } else { (1, "bytes") };
        let misfit = |part, stretches: &[Stretch], needs: String| {
            let (text, count) = (excerpt(&spell(stretches)), count(stretches));
            Err(refusal(format!(
                "does not fit the code in block {block}: its {part} {text:?} has {count} {units}{needs}"
            )))
        };
        let (checks, most) = (size.parity_bits.div_ceil(unit.bits), size.data * per_byte);
        if count(parity) != checks {
            return misfit("parity", parity, format!(", and the code has {checks}"));
        } else if !(1..=most).contains(&count(data)) {
            return misfit("data", data, format!(", and the code has from 1 to {most}"));
        } else if !(count(data) * unit.bits).is_multiple_of(size.symbol_bits) {
            return misfit("data", data, ", and the code's symbols are bytes".into());
        } else if data.iter().all(|it| it.stored().is_none()) {
            return misfit("data", data, ", of which none is stored".into());
        }
        // Zeros before a word shorten the code, and those after its parity are ignored.
        let padding = |own: &[Stretch]| {
            let count = count(own).wrapping_neg() % per_byte;
            Vec::from_iter((count > 0).then_some(Stretch::Unstored { count, byte: 0 }))
        };
        let padded = [[&padding(data)[..], data].concat(), [parity, &padding(parity)[..]].concat()];
        Ok(Self::new(&padded[0], &padded[1], size, unit))
    }
}

fn count(stretches: &[Stretch]) -> usize {
    stretches.iter().map(Stretch::count).sum()
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Map {
    pub(crate) length: usize,
    pub(crate) spans: Vec<Span>,
    /// Every byte, in order.
    pub(crate) whole: Offsets,
    /// In the order of the output.
    pub(crate) data: Offsets,
    /// The block of each byte; of one that two share, the block whose data it holds. Interleaved
    /// frames need no table, and only they may be short.
    pub(crate) owners: Option<Arc<[u32]>>,
}

impl Map {
    /// Block j of `depth` is the bytes j, j + depth, … of a frame of `length`, which is more than
    /// its parity.
    pub(crate) fn interleaved(size: Size, depth: usize, length: usize) -> Self {
        let span = |lane: usize| {
            // Without parity, a short frame can have blocks without any byte.
            let data = length.saturating_sub(lane).div_ceil(depth) - size.parity;
            let [data_start, parity_start] =
                if size.parity_first { [size.parity, 0] } else { [0, data] };
            let part = |start: usize, count| {
                [Stretch::Stored(Slice {
                    start: lane + start * depth,
                    count,
                    step: depth as isize,
                })]
            };
            let unit = Unit { bits: 8, lowest_first: size.lowest_first };
            Span::new(&part(data_start, data), &part(parity_start, size.parity), size, unit)
        };
        let parity = depth * size.parity;
        let data = Offsets::spaced(if size.parity_first { parity } else { 0 }, length - parity, 1);
        Self {
            length,
            spans: (0..depth).map(span).collect(),
            whole: Offsets::spaced(0, length, 1),
            data,
            owners: None,
        }
    }

    /// The map of a layout, if its blocks fit the code.
    pub(crate) fn of_table(table: &Table, size: Size, max_depth: usize) -> Result<Self> {
        let unit =
            Unit { bits: if table.is_in_bits { 1 } else { 8 }, lowest_first: size.lowest_first };
        let fit = |(block, both)| Span::fit(block, both, size, unit);
        let spans = table.blocks.iter().enumerate().map(fit).collect::<Result<Vec<_>>>()?;
        let (length, depth, output) = (table.frame * unit.bits / 8, spans.len(), output(table));
        if !(count(&output) * unit.bits).is_multiple_of(8) {
            let (text, count) = (excerpt(&spell(&output)), count(&output));
            return Err(refusal(format!(
                "has the output {text:?}, whose {count} bits are not whole bytes"
            )));
        }
        // A layout that spells out an interleaving is one.
        if matches!(table.output, Output::Frame)
            && depth <= max_depth
            && length == depth * (size.data + size.parity)
        {
            let plain = Self::interleaved(size, depth, length);
            let is_alike =
                |(a, b): (&Span, &Span)| !b.word.is_woven() && a.word.iter().eq(b.word.iter());
            if plain.spans.iter().zip(&spans).all(is_alike) {
                return Ok(plain);
            }
        }
        let mut owners = vec![NOBODY; length];
        for part in [|span| &span.parity, |span| &span.data] as [fn(&Span) -> &Offsets; 2] {
            for (block, span) in (0..).zip(&spans) {
                part(span).iter().for_each(|offset| owners[offset] = block);
            }
        }
        let (whole, data) = (Offsets::spaced(0, length, 1), Offsets::of(&output, unit));
        Ok(Self { length, spans, whole, data, owners: Some(owners.into()) })
    }

    /// For each byte of the frame, its bits that are in the output.
    fn output_bits(&self) -> Vec<u8> {
        let mut bits = vec![0; self.length];
        self.data.masked().for_each(|(offset, mask)| bits[offset] |= mask);
        bits
    }

    /// The offset of a byte in which the output has some of a block's parity, if there is one.
    pub(crate) fn parity_in_output(&self) -> Option<usize> {
        let output = if self.is_interleaved() { return None } else { self.output_bits() };
        let mut parity = self.spans.iter().flat_map(|span| span.parity.masked());
        parity.find(|&(offset, mask)| output[offset] & mask != 0).map(|it| it.0)
    }

    /// Whether the output leaves out some of a block's data.
    pub(crate) fn drops_data(&self) -> bool {
        let output = self.output_bits();
        self.spans
            .iter()
            .flat_map(|span| span.data.masked())
            .any(|(offset, mask)| !output[offset] & mask != 0)
    }

    pub(crate) fn is_interleaved(&self) -> bool {
        self.owners.is_none()
    }

    /// The block that holds the byte at `offset`, if any does.
    pub(crate) fn owner(&self, offset: usize) -> Option<usize> {
        match &self.owners {
            None => Some(offset % self.spans.len()),
            Some(owners) => Some(owners[offset]).filter(|&it| it != NOBODY).map(|it| it as usize),
        }
    }
}

/// The units that leave a frame of this layout, in order.
fn output(table: &Table) -> Vec<Stretch> {
    let data = table.blocks.iter().flat_map(|both| &both[0]).filter_map(Stretch::stored);
    match &table.output {
        Output::Listed(stretches) => stretches.clone(),
        Output::Blocks => data.map(Stretch::Stored).collect(),
        Output::Frame => {
            let (mut is_data, mut offsets) = (vec![false; table.frame], Offsets::default());
            data.for_each(|slice| (0..slice.count).for_each(|at| is_data[slice.get(at)] = true));
            (0..table.frame)
                .filter(|&at| is_data[at])
                .for_each(|at| offsets.push(Slice::single(at)));
            offsets.stretches()
        }
    }
}
