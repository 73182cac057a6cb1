//! Protecting and repairing bytes.

use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use listdec::frames::{Block, Doubt, Frames, Outcome, SoftFormat, SymbolFormat};
use listdec::plot::Timeline;
use listdec::{Layout, Technique};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::code::Code;
use crate::error::{Guidance, Options, OrRaise};
use crate::threads;

/// The fields of `listdec.Block`.
type BlockFields = (
    u64,
    u64,
    u64,
    &'static str,
    Option<String>,
    Option<usize>,
    usize,
    Vec<u64>,
    Option<f64>,
    Option<&'static str>,
    Option<&'static str>,
);

/// The fields of `listdec.Summary`, in three parts, as a tuple has at most twelve.
type SummaryFields = (
    (u64, u64, u64, u64, u64, u64, bool, u64, u64, u64, Option<String>, bool),
    (u64, Vec<(&'static str, u64)>, u64, bool, u64),
    (u64, u64, bool, Option<String>, Vec<String>),
);

/// The interleaving depth, the layout's JSON, the parity mask, the marker, the randomiser and the checksum.
type Framing =
    (usize, Option<String>, Option<String>, Option<String>, Option<String>, Option<String>);

fn open(
    code: &Code,
    (interleave, layout, mask, marker, randomizer, checksum): Framing,
) -> listdec::Result<Frames> {
    let mut frames = match layout {
        None => code.0.frames(interleave)?,
        Some(json) => Layout::from_json(&json)?.frames(Some(&code.0))?,
    };
    // An option that is given replaces what the layout says.
    let unless_none = |text: String| Some(text).filter(|it| !it.eq_ignore_ascii_case("none"));
    if let Some(text) = mask {
        frames = frames.parity_mask(parse(unless_none(text))?)?;
    }
    if let Some(text) = marker {
        frames = frames.marker(parse(unless_none(text))?);
    }
    if let Some(text) = randomizer {
        frames = frames.randomizer(parse(unless_none(text))?);
    }
    match checksum {
        Some(text) => frames.checksum(parse(unless_none(text))?),
        None => Ok(frames),
    }
}

fn parse<T: FromStr<Err = listdec::Error>>(text: Option<String>) -> listdec::Result<Option<T>> {
    text.map(|text| text.parse()).transpose()
}

/// The JSON of the layout that `source` stands for, and that of its code.
#[pyfunction]
pub(crate) fn layout(source: &str) -> PyResult<(String, Option<String>)> {
    let layout = Layout::open(source).or_raise()?;
    Ok((layout.to_json(), layout.code().map(listdec::Code::to_json)))
}

/// Each name of a layout, or pattern of names, and what it is for.
#[pyfunction]
pub(crate) fn layouts() -> Vec<(&'static str, String)> {
    Layout::catalogue().collect()
}

/// The start and the end of each range in a list of erasures, or in a mapfile.
#[pyfunction]
pub(crate) fn read_erasures(text: &[u8]) -> PyResult<Vec<(u64, u64)>> {
    let ranges = listdec::text::read_erasures(text).or_raise()?;
    Ok(ranges.into_iter().map(|range| (range.start, range.end)).collect())
}

fn block_fields(block: &Block) -> BlockFields {
    (
        block.index(),
        block.frame(),
        block.offset(),
        block.outcome().name(),
        block.failure().map(ToString::to_string),
        block.distance(),
        block.erasures(),
        block.corrected().to_vec(),
        block.stray_chance(),
        block.technique().map(Technique::name),
        block.unchecked().map(Doubt::name),
    )
}

#[pyfunction]
pub(crate) fn protect(
    py: Python<'_>,
    code: &Code,
    data: &[u8],
    framing: Framing,
    symbols: Option<String>,
) -> PyResult<Vec<u8>> {
    let (frames, mut output) = (open(code, framing).or_raise()?, Vec::new());
    let symbols = parse(symbols).or_raise()?;
    let protect = |output: &mut Vec<u8>| match symbols {
        None => frames.protect(data, output),
        Some(format) => frames.protect_as_symbols(format, data, output),
    };
    threads::run(py, |_| protect(&mut output))?.or_raise()?;
    Ok(output)
}

/// The output, the summary, the blocks that were not clean or are unchecked, and the plot.
type RepairFields = (Vec<u8>, SummaryFields, Vec<BlockFields>, Option<String>);

#[pyfunction]
#[allow(clippy::too_many_arguments, reason = "they are the keywords of `Code.repair`")]
pub(crate) fn repair(
    py: Python<'_>,
    code: &Code,
    frames: &[u8],
    framing: Framing,
    options: Options,
    guidance: Guidance,
    types: (Option<String>, Option<String>),
    erasures: Vec<(u64, u64)>,
    flags: (bool, bool, bool, bool),
    check: (Option<Py<PyAny>>, u32),
    plot: bool,
) -> PyResult<RepairFields> {
    let ((soft, symbols), (keep_parity, cadu, trust_alignment, strict), (test, test_bits)) =
        (types, flags, check);
    let (framed, soft) = (open(code, framing).or_raise()?, parse(soft).or_raise()?);
    let symbols = parse(symbols).or_raise()?;
    let mut timeline = plot.then(|| Timeline::new(&framed).symbols(symbols.is_some()));
    let repairer = framed.repairer(options.0).or_raise()?;
    let repairer = repairer.guided(guidance.0).or_raise()?.soft(soft);
    let mut repairer = repairer
        .symbols(symbols)
        .or_raise()?
        .cadu(cadu)
        .test_bits(test_bits)
        .erasure_ranges(erasures.into_iter().map(|(start, end)| start..end).collect())
        .keep_parity(keep_parity)
        .trust_alignment(trust_alignment)
        .strict(strict);
    // The first exception from the caller's test ends the repair.
    let raised = Arc::new(OnceLock::<PyErr>::new());
    if let Some(test) = test {
        let raised = raised.clone();
        repairer = repairer.test(move |data| {
            let ask = |py: Python<'_>| test.call1(py, (PyBytes::new(py, data),))?.is_truthy(py);
            raised.get().is_none()
                && Python::attach(ask).map_err(|error| raised.set(error)).unwrap_or(false)
        });
    }
    let reraise = |py: Python<'_>| raised.get().map_or(Ok(()), |error| Err(error.clone_ref(py)));
    let (mut output, mut damaged) = (Vec::new(), Vec::new());
    let report = |block: &Block| {
        let is_notable = block.outcome() != Outcome::Clean || block.unchecked().is_some();
        damaged.extend(is_notable.then(|| block_fields(block)));
        if let Some(timeline) = &mut timeline {
            timeline.add(block);
        }
        Ok(())
    };
    let summary = threads::run_ticking(
        py,
        |monitor| repairer.repair_with(frames, &mut output, report, monitor),
        reraise,
    )?;
    reraise(py)?;
    let summary = summary.or_raise()?;
    let doubts = Doubt::ALL.iter().map(|&doubt| (doubt.name(), summary.unchecked_for(doubt)));
    let trust = (
        summary.unchecked(),
        doubts.filter(|&(_, count)| count > 0).collect(),
        summary.inverted_frames(),
        summary.has_no_negative_value(),
        summary.erased(),
    );
    let counts = (
        summary.blocks(),
        summary.clean(),
        summary.repaired(),
        summary.repaired_past_half(),
        summary.failed(),
        summary.corrected_bytes(),
        summary.maybe_cut_short(),
        summary.misaligned(),
        summary.slips(),
        summary.skipped_bytes(),
        summary.marker_found().map(|marker| marker.to_string()),
        summary.looks_randomized(),
    );
    let checks = (
        summary.checked_frames(),
        summary.rejected_frames(),
        summary.checksum_looks_wrong(),
        summary.checksum_found().map(|checksum| checksum.to_string()),
        summary.pairings().map(|pairing| pairing.to_string()).collect(),
    );
    let size = soft.map(SoftFormat::stride).or(symbols.map(SymbolFormat::size));
    let length = (frames.len() / size.unwrap_or(1)) as u64;
    let svg = timeline.map(|timeline| timeline.to_svg(&code.0.to_string(), length));
    Ok((output, (counts, trust, checks), damaged, svg.transpose().or_raise()?))
}
