//! Lists of erased offsets.

use std::io::Read;

use super::TextFault;
use super::lines::Buffered;
use super::rows::{AnyRows, Rows, Value};
use super::titles::{Expected, SkippedLine};
use crate::Result;
use listdec_base::support::whole_number;

/// Reads a list of byte offsets, laid out in any way, as
/// `Repairer::erasures` takes them.
///
/// # Errors
/// If reading fails, or a value is not a whole number from 0 on.
pub fn read_offsets(input: impl Read) -> Result<Vec<u64>> {
    read_titled_offsets(input).map(|(offsets, _)| offsets)
}

/// As [`read_offsets`], and also returns the titles that were skipped above the list.
///
/// # Errors
/// As [`read_offsets`].
#[doc(hidden)]
pub fn read_titled_offsets(input: impl Read) -> Result<(Vec<u64>, Vec<SkippedLine>)> {
    let (rows, mut offsets): (&mut AnyRows<'_>, _) = (&mut rows(input)?, Vec::new());
    let mut take = |value: Value<'_>| {
        value.check_commas()?;
        offset(value).map(|it| offsets.push(it))
    };
    while rows.next(&mut take)?.is_some() {}
    Ok((offsets, rows.skipped().to_vec()))
}

/// Rows of any length.
pub(super) fn rows<R: Read>(input: R) -> Result<Rows<Buffered<R>>> {
    Rows::new(input, usize::MAX, Expected { values: 1, spare: 0, width: None, hex: false })
}

pub(super) fn offset(value: Value<'_>) -> Result<u64, TextFault> {
    let fault = |cause| value.fault(cause, |text| TextFault::NotAnOffset { text });
    whole_number(value.text).map_err(fault)
}
