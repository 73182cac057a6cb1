//! Lost stretches of an input: offsets, slices, and the mapfiles of GNU ddrescue.

use std::io::Read;
use std::ops::Range;

use listdec_base::support::excerpt;

use super::TextFault;
use super::offsets::{self, offset};
use super::rows::{AnyRows, Value};
use super::titles::SkippedLine;
use crate::Result;

/// Slices with a step are listed offset by offset, so they may have only so many in all.
const MAX_STEPPED: u64 = 1 << 22;

/// The states of a block in a mapfile. Only the first means that it was read.
const BLOCK_STATES: [&str; 5] = ["+", "?", "*", "/", "-"];

/// Reads which bytes of an input are lost, as `Repairer::erasure_ranges` takes them.
///
/// This is either a list of offsets and slices, such as `7, 512:752, 4096:`, or a mapfile of GNU
/// ddrescue, in which all that is not finished is lost. An image may lack what is lost at its end.
///
/// ```
/// assert_eq!(listdec_text::read_erasures(&b"7, 512:752"[..])?, [7..8, 512..752]);
/// # Ok::<(), listdec_runtime::Error>(())
/// ```
///
/// # Errors
/// If reading fails, a value is none of those, or the blocks of a mapfile have a gap or an overlap.
pub fn read_erasures(input: impl Read) -> Result<Vec<Range<u64>>> {
    read_titled_erasures(input).map(|(ranges, _)| ranges)
}

/// As [`read_erasures`], and also returns the titles that were skipped above the list.
///
/// # Errors
/// As [`read_erasures`].
#[doc(hidden)]
pub fn read_titled_erasures(input: impl Read) -> Result<(Vec<Range<u64>>, Vec<SkippedLine>)> {
    let rows: &mut AnyRows<'_> = &mut offsets::rows(input)?;
    let mut list = List { ranges: Vec::new(), stepped: 0 };
    let mut is_mapfile = None;
    rows.next(|value| match *is_mapfile.get_or_insert_with(|| is_status_line(value)) {
        true => Ok(()),
        false => list.take(value),
    })?;
    if is_mapfile == Some(true) {
        list.ranges = read_blocks(rows)?;
    } else {
        while rows.next(|value| list.take(value))?.is_some() {}
    }
    Ok((list.ranges, rows.skipped().to_vec()))
}

struct List {
    ranges: Vec<Range<u64>>,
    /// How many offsets the slices with a step have had.
    stepped: u64,
}

impl List {
    fn take(&mut self, value: Value<'_>) -> Result<(), TextFault> {
        value.check_commas()?;
        if !value.text.contains(':') {
            // No input reaches the last offsets, and only a range without an end stops at the very last.
            let start = offset(value)?.min(u64::MAX - 2);
            self.add(start..start + 1);
            return Ok(());
        }
        let refuse = |reason| TextFault::NotASlice { text: excerpt(value.text), reason };
        let mut numbers = value.text.splitn(3, ':');
        let mut number = |default| match numbers.next() {
            None | Some("") => Ok(default),
            Some(text) => listdec_base::support::whole_number(text)
                .map_err(|_| refuse("it needs whole numbers from 0 on, as in 512:752")),
        };
        match (number(0)?, number(u64::MAX)?, number(1)?) {
            (start, end, step) if start >= end || step == 0 => return Err(refuse("it is empty")),
            (start, end, 1) => self.add(start..end),
            (start, end, step) => {
                self.stepped = self.stepped.saturating_add((end - start).div_ceil(step));
                if self.stepped > MAX_STEPPED || end == u64::MAX {
                    return Err(refuse(
                        "those with a step need an end, and have up to 2^22 offsets in all",
                    ));
                }
                (start..end)
                    .step_by(step.try_into().unwrap_or(usize::MAX))
                    .for_each(|at| self.add(at..at + 1));
            }
        }
        Ok(())
    }

    /// Offsets in a row take the memory of one.
    fn add(&mut self, range: Range<u64>) {
        match self.ranges.last_mut() {
            Some(last) if last.end == range.start && range.end < u64::MAX => last.end = range.end,
            _ => self.ranges.push(range),
        }
    }
}

/// Whether this is the first line of a mapfile: a position, what ddrescue was doing, and perhaps its pass.
fn is_status_line(first: Value<'_>) -> bool {
    let is_status = |text: &str| BLOCK_STATES.contains(&text) || matches!(text, "F" | "G");
    let is_position =
        first.text.starts_with(|it: char| it.is_ascii_digit()) && !first.text.contains(':');
    is_position
        && first.line_values().nth(1).is_some_and(is_status)
        && first.line_values().count() <= 3
}

/// The lost blocks of a mapfile. Its format is that of "Mapfile structure" in ddrescue's manual.
fn read_blocks(rows: &mut AnyRows<'_>) -> Result<Vec<Range<u64>>> {
    let refuse = |reason: &str| TextFault::NotAMapBlock { reason: reason.into() };
    let shape = "it needs a position, a size, and one of + ? * / -";
    let (mut lost, mut end, mut ends_lost) = (List { ranges: Vec::new(), stepped: 0 }, None, false);
    loop {
        let (mut numbers, mut state) = (Vec::new(), None);
        let row = rows.next(|value| match (numbers.len(), state) {
            (0 | 1, _) => integer(value).map(|number| numbers.push(number)),
            (_, None) => {
                state = BLOCK_STATES.iter().position(|&it| it == value.text);
                state.map(drop).ok_or_else(|| refuse(shape))
            }
            _ => Err(refuse(shape)),
        })?;
        let (&[start, size], Some(state)) = (&numbers[..], state) else {
            if row.is_some() {
                return Err(rows.error(refuse(shape)));
            }
            break;
        };
        if let Some(end) = end.filter(|&end| end != start) {
            return Err(
                rows.error(refuse(&format!("it must start at {end:#x}, where the last one ends")))
            );
        }
        let range = start..start.saturating_add(size);
        (end, ends_lost) = (Some(range.end), state > 0);
        if ends_lost {
            lost.add(range);
        }
    }
    // An image ends with the last byte that was read.
    lost.ranges.last_mut().filter(|_| ends_lost).into_iter().for_each(|last| last.end = u64::MAX);
    Ok(lost.ranges)
}

/// A number of a mapfile, which is octal if it starts with a zero, as in C.
fn integer(value: Value<'_>) -> Result<u64, TextFault> {
    match value.text.starts_with('0') && value.text.bytes().all(|it| it.is_ascii_digit()) {
        true => u64::from_str_radix(value.text, 8).map_err(|_| value.malformed()),
        false => offset(value),
    }
}
