//! Protecting and repairing bytes.

use std::sync::{Arc, OnceLock};

use listdec::frames::{Block, Frames, Outcome};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::code::Code;
use crate::error::{Options, OrRaise};
use crate::threads;

/// The fields of `listdec.Block`.
type BlockFields =
    (u64, u64, u64, &'static str, Option<String>, Option<usize>, usize, Vec<u64>, Option<f64>);

/// The fields of `listdec.Summary`.
type SummaryFields = (u64, u64, u64, u64, u64, u64, bool, u64, u64, u64, Option<String>, bool);

/// The interleaving depth, the marker and the randomiser.
type Framing = (usize, Option<String>, Option<String>);

fn open(code: &Code, (interleave, marker, randomizer): Framing) -> listdec::Result<Frames> {
    let frames = code.0.frames(interleave)?.marker(marker.map(|text| text.parse()).transpose()?);
    Ok(frames.randomizer(randomizer.map(|text| text.parse()).transpose()?))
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
    )
}

#[pyfunction]
pub(crate) fn protect(
    py: Python<'_>,
    code: &Code,
    data: &[u8],
    framing: Framing,
) -> PyResult<Vec<u8>> {
    let (frames, mut output) = (open(code, framing).or_raise()?, Vec::new());
    threads::run(py, |_| frames.protect(data, &mut output))?.or_raise()?;
    Ok(output)
}

/// The output, the summary, and the blocks that were not clean.
#[pyfunction]
#[allow(clippy::too_many_arguments, reason = "they are the keywords of `Code.repair`")]
pub(crate) fn repair(
    py: Python<'_>,
    code: &Code,
    frames: &[u8],
    framing: Framing,
    options: Options,
    erasures: Vec<u64>,
    keep_parity: bool,
    trust_alignment: bool,
    test: Option<Py<PyAny>>,
) -> PyResult<(Vec<u8>, SummaryFields, Vec<BlockFields>)> {
    let repairer = open(code, framing).and_then(|frames| frames.repairer(options.0)).or_raise()?;
    let mut repairer =
        repairer.erasures(erasures).keep_parity(keep_parity).trust_alignment(trust_alignment);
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
        damaged.extend((block.outcome() != Outcome::Clean).then(|| block_fields(block)));
        Ok(())
    };
    let summary = threads::run_ticking(
        py,
        |monitor| repairer.repair_with(frames, &mut output, report, monitor),
        reraise,
    )?;
    reraise(py)?;
    let summary = summary.or_raise()?;
    let summary = (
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
    Ok((output, summary, damaged))
}
