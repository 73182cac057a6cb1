//! [`Table`]: the offsets of each block of a layout, read and checked without regard to any code.

use listdec_base::support::{excerpt, whole_number};
use listdec_base::{Error, Result};

use super::offsets::{Offsets, Slice};
use super::weave::Stretch;

/// The most units in a frame and among what it does not store, and the most blocks in one.
pub(crate) const MAX_FRAME: u64 = 1 << 24;
const MAX_BLOCKS: usize = 1 << 16;

/// The owner of a unit that is in no block.
pub(crate) const NOBODY: u32 = u32::MAX;

/// The names of what a device does not store, and its bytes.
const UNSTORED: [(&str, u8); 2] = [("zeros", 0), ("ones", 0xff)];

/// What leaves a frame as its data.
#[derive(Clone, Debug)]
pub(crate) enum Output {
    /// The data of all blocks, in the frame's order.
    Frame,
    /// The same, block after block.
    Blocks,
    Listed(Vec<Stretch>),
}

/// Blocks that lie within a frame, and do not overlap.
#[derive(Clone, Debug)]
pub struct Table {
    /// The units of a frame.
    pub frame: usize,
    /// Whether a unit is a bit, and not a byte.
    pub is_in_bits: bool,
    /// The data and the parity of each.
    pub(crate) blocks: Vec<[Vec<Stretch>; 2]>,
    pub(crate) output: Output,
}

pub(crate) fn refusal(reason: String) -> Error {
    Error::Framing { what: "layout", reason }
}

/// The units of a frame that have been given out.
struct Claims {
    owners: Vec<u32>,
    /// How many more units may be covered without being stored.
    unstored: u64,
    units: &'static str,
}

impl Claims {
    /// Reads offsets, and gives them to a block. A fault comes with the item that has it.
    fn take(&mut self, text: &str, block: u32, is_data: bool) -> Result<Vec<Stretch>, String> {
        // A code may have no parity.
        let items = text.split(',').filter(|_| !text.trim().is_empty()).map(str::trim);
        let take = |item| {
            self.take_one(item, block, is_data).map_err(|why| format!("{:?} {why}", excerpt(item)))
        };
        items.map(take).collect()
    }

    fn take_one(&mut self, item: &str, block: u32, is_data: bool) -> Result<Stretch, String> {
        let (name, count) = item.split_once(':').unwrap_or((item, ""));
        if let Some(&(name, byte)) =
            UNSTORED.iter().find(|it| it.0.eq_ignore_ascii_case(name.trim()))
        {
            return match whole_number(count.trim()) {
                _ if !is_data => Err("is not stored, which only the data of a block may be".into()),
                Ok(count @ 1..) if count <= self.unstored => {
                    self.unstored -= count;
                    Ok(Stretch::Unstored { count: count as usize, byte })
                }
                _ => Err(format!("needs a count such as {name}:24, from 1 to {}", self.unstored)),
            };
        }
        let slice = parse(item, self.owners.len() as i128, ["frame", self.units])?;
        for offset in (0..slice.count).map(|index| slice.get(index)) {
            match std::mem::replace(&mut self.owners[offset], block) {
                NOBODY => {}
                OUTPUT => return Err(format!("repeats the offset {offset}")),
                other => return Err(format!("overlaps block {other} at offset {offset}")),
            }
        }
        Ok(Stretch::Stored(slice))
    }
}

/// The output claims its offsets as if it were this block.
const OUTPUT: u32 = NOBODY - 1;

impl Table {
    /// Each block is its data and its parity, as Python's slices and numbers with commas between. The
    /// `output` is `frame`, `blocks`, or such offsets.
    pub fn new(frame: u64, is_in_bits: bool, blocks: &[[String; 2]], output: &str) -> Result<Self> {
        let (units, mebibytes) = if is_in_bits { ("bits", 2) } else { ("bytes", 16) };
        if !(1..=MAX_FRAME).contains(&frame) {
            let reason = format!("has a frame of {frame} {units}: it is from 1 to {mebibytes} MiB");
            return Err(refusal(reason));
        } else if is_in_bits && !frame.is_multiple_of(8) {
            return Err(refusal(format!("has a frame of {frame} bits, which is not whole bytes")));
        } else if !(1..=MAX_BLOCKS).contains(&blocks.len()) {
            let count = blocks.len();
            return Err(refusal(format!("has {count} blocks: it needs from 1 to {MAX_BLOCKS}")));
        }
        let mut claims =
            Claims { owners: vec![NOBODY; frame as usize], unstored: MAX_FRAME, units };
        let mut all = Vec::new();
        for (block, [data, parity]) in (0..).zip(blocks) {
            let mut take = |part, text| {
                let blame = |why| refusal(format!("is wrong in block {block}: its {part} {why}"));
                claims.take(text, block, part == "data").map_err(blame)
            };
            all.push([take("data", data)?, take("parity", parity)?]);
        }
        let output = match output.trim().to_ascii_lowercase().as_str() {
            "frame" => Output::Frame,
            "blocks" => Output::Blocks,
            name if name.chars().all(char::is_alphabetic) => {
                let name = excerpt(output);
                let reason =
                    format!("has {name:?} for output, which must be frame, blocks or offsets");
                return Err(refusal(reason));
            }
            offsets => {
                claims.owners.fill(NOBODY);
                let blame = |why| refusal(format!("is wrong in its output: {why}"));
                Output::Listed(claims.take(offsets, OUTPUT, false).map_err(blame)?)
            }
        };
        Ok(Self { frame: frame as usize, is_in_bits, blocks: all, output })
    }

    /// The blocks, as [`Table::new`] takes them.
    pub fn blocks(&self) -> impl Iterator<Item = [String; 2]> {
        self.blocks.iter().map(|both| both.each_ref().map(|it| spell(it)))
    }

    /// The output, likewise.
    pub fn output(&self) -> String {
        match &self.output {
            Output::Frame => "frame".into(),
            Output::Blocks => "blocks".into(),
            Output::Listed(stretches) => spell(stretches),
        }
    }
}

/// Python's meaning, except that a slice may be neither empty nor cut short by the end. The
/// offsets are into so many `units` of a frame or of its data, as `what` says.
pub(super) fn parse(item: &str, frame: i128, [what, units]: [&str; 2]) -> Result<Slice, String> {
    let number = |text: &str| match text.trim() {
        "" => Ok(None),
        text => {
            let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
            let size = whole_number(digits);
            size.map(|size| Some(sign * i128::from(size))).map_err(|_| ())
        }
    };
    let numbers: Result<Vec<_>, ()> = item.splitn(4, ':').map(number).collect();
    let from_end = |offset: i128| if offset < 0 { offset + frame } else { offset };
    let (start, stop, step) = match numbers.as_deref() {
        Ok(&[Some(offset)]) => (Some(offset), Some(from_end(offset) + 1), 1),
        Ok(&[start, stop]) => (start, stop.map(from_end), 1),
        Ok(&[start, stop, step]) if step != Some(0) => {
            (start, stop.map(from_end), step.unwrap_or(1))
        }
        _ => return Err("is neither a number nor a slice such as 8:32 or 56:320:2".into()),
    };
    let (first, last) = if step > 0 { (0, frame - 1) } else { (frame - 1, 0) };
    let (start, stop) = (start.map_or(first, from_end), stop.unwrap_or(last + step.signum()));
    let count = (stop - start + step - step.signum()) / step;
    if count <= 0 && (0..frame).contains(&start) {
        return Err("has no offsets".into());
    }
    match [start, start + (count - 1) * step]
        .into_iter()
        .find(|offset| !(0..frame).contains(offset))
    {
        Some(offset) => Err(format!("leaves the {what} of {frame} {units}, at offset {offset}")),
        None => Ok(Slice {
            start: start as usize,
            count: count as usize,
            step: if count == 1 { 1 } else { step as isize },
        }),
    }
}

pub(crate) fn spell(stretches: &[Stretch]) -> String {
    let mut items = Vec::new();
    for run in stretches.chunk_by(|a, b| a.stored().is_some() && b.stored().is_some()) {
        if let Stretch::Unstored { count, byte } = run[0] {
            items.push(format!("{}:{count}", UNSTORED[usize::from(byte != 0)].0));
        }
        let mut joined = Offsets::default();
        run.iter().filter_map(Stretch::stored).for_each(|slice| joined.push(slice));
        for slice @ &Slice { start, count, step } in joined.slices() {
            let stop = slice.get(count - 1).checked_add_signed(step.signum());
            let stop = stop.map_or_else(String::new, |stop| stop.to_string());
            items.push(match (count, step) {
                (1, _) => start.to_string(),
                (_, 1) => format!("{start}:{stop}"),
                _ => format!("{start}:{stop}:{step}"),
            });
        }
    }
    items.join(",")
}
