//! What `repair` does with one block: it counts it, names it if it failed, reports on it and plots it.

use std::cell::RefCell;
use std::io::{self, Read, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use listdec::Technique;
use listdec::frames::{Block, Doubt, Repairer, Summary};
use listdec::plot::Timeline;

use crate::progress::Progress;

/// How many failed blocks are named on standard error.
const FAILURES_NAMED: usize = 5;

/// How a repair went.
#[derive(Debug)]
pub struct Repair {
    /// The counts.
    pub summary: Summary,
    /// A line on each of the first failures.
    pub failures: Vec<String>,
    /// The bytes that were read.
    pub length: u64,
}

/// Repairs `input`, which has `size` bytes if that is known. `report` gets a JSON line a block,
/// and `timeline` the block.
pub fn repair(
    repairer: &Repairer,
    input: &mut dyn Read,
    size: Option<u64>,
    output: &mut dyn Write,
    report: Option<&mut dyn Write>,
    mut timeline: Option<&mut Timeline>,
    progress: Option<Progress>,
) -> listdec::Result<Repair> {
    let (index, offset) = (AtomicU64::new(0), AtomicU64::new(0));
    let monitor = |_| {
        if let Some(progress) = &progress {
            let done = size.map(|size| offset.load(Relaxed) as f64 / size as f64);
            progress.show(done, &|| format!("block {}", index.load(Relaxed)));
        }
        ControlFlow::Continue(())
    };
    let (mut failures, mut lines) = (Vec::new(), Lines::default());
    let report = report.map(RefCell::new);
    let on_block = |block: &Block| {
        index.store(block.index() + 1, Relaxed);
        offset.store(block.offset(), Relaxed);
        match (block.failure(), failures.len()) {
            (Some(why), ..FAILURES_NAMED) => {
                failures.push(format!(
                    "block {}, at offset {}: {why}",
                    block.index(),
                    block.offset()
                ));
            }
            (Some(_), FAILURES_NAMED) => failures.push("and more; --report lists them all".into()),
            _ => {}
        }
        if let Some(timeline) = &mut timeline {
            timeline.add(block);
        }
        let Some(report) = &report else { return Ok(()) };
        report.borrow_mut().write_all(lines.of(block)?)
    };
    let mut inlet = Inlet { input, report: report.as_ref(), length: 0, fault: None };
    let summary = repairer.repair_with(&mut inlet, output, on_block, &monitor);
    match inlet.fault {
        Some(fault) => Err(listdec::Error::Write(fault)),
        None => Ok(Repair { summary: summary?, failures, length: inlet.length }),
    }
}

/// Counts the input, and passes the report on before each read, as that may take long.
struct Inlet<'a, 'w> {
    input: &'a mut dyn Read,
    report: Option<&'a RefCell<&'w mut dyn Write>>,
    length: u64,
    /// Why the report could not be passed on.
    fault: Option<io::Error>,
}

impl Read for Inlet<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fault = self.report.and_then(|report| report.borrow_mut().flush().err());
        if self.fault.is_some() {
            return Err(io::ErrorKind::Other.into());
        }
        self.input.read(buffer).inspect(|&count| self.length += count as u64)
    }
}

/// The lines of a report. A serializer would take longer over one than a repair does over its block.
#[derive(Default)]
struct Lines {
    line: Vec<u8>,
    /// By distance, the last stray chance and its text.
    chances: Vec<(Option<f64>, String)>,
}

impl Lines {
    fn text(&mut self, text: &str) -> &mut Self {
        self.line.extend_from_slice(text.as_bytes());
        self
    }

    fn number(&mut self, number: u64) -> &mut Self {
        self.text(itoa::Buffer::new().format(number))
    }

    /// A name has nothing that JSON would escape.
    fn name(&mut self, name: Option<&str>) -> &mut Self {
        match name {
            Some(name) => self.text("\"").text(name).text("\""),
            None => self.text("null"),
        }
    }

    fn of(&mut self, block: &Block) -> io::Result<&[u8]> {
        self.line.clear();
        self.text(r#"{"block":"#).number(block.index()).text(r#","frame":"#).number(block.frame());
        self.text(r#","offset":"#).number(block.offset());
        self.text(r#","outcome":"#).name(Some(block.outcome().name())).text(r#","distance":"#);
        match block.distance() {
            Some(distance) => self.number(distance as u64),
            None => self.text("null"),
        };
        self.text(r#","erasures":"#).number(block.erasures() as u64).text(r#","corrected":["#);
        for (at, &offset) in block.corrected().iter().enumerate() {
            self.line.extend((at > 0).then_some(b','));
            self.number(offset);
        }
        self.text(r#"],"stray_chance":"#);
        let (slot, chance) = (block.distance().unwrap_or(0), block.stray_chance());
        self.chances.resize_with(self.chances.len().max(slot + 1), || (None, "null".into()));
        if self.chances[slot].0 != chance {
            self.chances[slot] = (chance, serde_json::to_string(&chance)?);
        }
        self.line.extend_from_slice(self.chances[slot].1.as_bytes());
        self.text(r#","method":"#).name(block.technique().map(Technique::name));
        self.text(r#","unchecked":"#).name(block.unchecked().map(Doubt::name));
        if let Some(failure) = block.failure() {
            self.text(r#","error":"#).text(&serde_json::to_string(&failure.to_string())?);
        }
        Ok(&self.text("}\n").line)
    }
}
