//! `listdec repair`.

mod remarks;

use std::io::{BufWriter, IsTerminal, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use listdec::Radius;
use listdec::frames::{Frames, Repairer, SoftFormat, Summary, SymbolFormat};
use listdec::plot::Timeline;
use listdec_pipeline::{Progress, Repair, write_behind};

use crate::input::Input;
use crate::options::{Framing, Guidance, Reach, Threads};
use crate::output::{Dispensable, Output, is_closed_pipe};
use crate::{Status, say};

const EXAMPLES: &str = "\
Examples:
  listdec repair --code ccsds --interleave 4 --radius 18 frames.bin -o data.bin
  listdec repair --code ccsds --interleave 4 --marker ccsds --randomizer ccsds pass.cadu -o data.bin
  listdec repair --layout meteor-lrpt pass.cadu -o data.bin
  listdec repair --layout meteor-lrpt --symbols i8 pass.s --cadu -o pass.cadu
  listdec repair --code dvb --checksum crc32 packets.bin -o data.bin
  listdec repair --code reedsolo --erasures lost.txt --report blocks.jsonl stream.bin > data.bin
  listdec repair --code ccsds --interleave 4 --soft i8 --plot pass.svg frames.i8 -o data.bin
  listdec repair --layout page.json nand.bin -o data.bin

Each block becomes its nearest codeword. Under --radius auto, one that has none is tried with its soft
values, its neighbours' errors, and as a burst. If it still fails, or has a tie, its data is passed
through unchanged, and the exit status is 1. A block that decodes and may still be wrong is counted
as unchecked; --strict fails those too. With a checksum the search goes further, and a frame in
which it cannot be made to hold fails.";

/// Mend damaged frames, and write their data
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    #[command(flatten)]
    framing: Framing,
    #[command(flatten)]
    reach: Reach,
    /// The bytes known to be lost: offsets from 0 and slices such as 512:752, or a ddrescue mapfile
    #[arg(long, value_name = "FILE")]
    erasures: Option<PathBuf>,
    /// Write whole repaired frames, not their data alone
    #[arg(long)]
    keep_parity: bool,
    /// Write each frame that did not fail as its marker and its derandomised bytes, as SatDump does
    #[arg(long, conflicts_with = "keep_parity")]
    cadu: bool,
    /// Read a demodulator's symbols of the CCSDS convolutional code: i8, u8, or little-endian f32
    #[arg(long, value_name = "TYPE", conflicts_with = "soft")]
    symbols: Option<SymbolFormat>,
    /// Fail the blocks that are unchecked: those that noise, fill, a shift or an inversion explains too
    #[arg(long)]
    strict: bool,
    /// Without a marker, take it on trust that the frames lie end to end from the first byte, upright
    #[arg(long, conflicts_with = "marker")]
    trust_alignment: bool,
    /// Write a JSON line for each block: outcome, corrected offsets, why it is unchecked
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Draw the input from start to end as SVG: errors a block, and where blocks failed or are unchecked
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Write here, replacing the file only on completion [default: standard output]
    #[arg(long, short, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    input: Input,
    /// Read one value for each bit in place of bytes, positive for 0: i8, or little-endian f32
    #[arg(long, value_name = "TYPE", help_heading = "Guided decoding")]
    soft: Option<SoftFormat>,
    #[command(flatten)]
    guidance: Guidance,
}

impl Args {
    /// So many bytes of the input, as offsets count them: several soft values stand for one byte.
    fn in_offsets(&self, bytes: u64) -> u64 {
        bytes
            / self
                .soft
                .map(SoftFormat::stride)
                .or(self.symbols.map(SymbolFormat::size))
                .unwrap_or(1) as u64
    }
}

pub(crate) fn run(args: Args) -> Result<Status> {
    args.threads.start()?;
    let frames = args.framing.open()?;
    let repairer = frames.repairer(args.reach.options())?;
    let repairer = repairer.keep_parity(args.keep_parity).trust_alignment(args.trust_alignment);
    let repairer = repairer.guided(args.guidance.options(args.reach.max_work))?.soft(args.soft);
    if args.reach.radius != Radius::Auto && (args.guidance.is_given() || args.soft.is_some()) {
        say(
            "Guided decoding runs only under --radius auto, so this repair goes by distance alone.",
        );
    }
    let repairer = repairer.symbols(args.symbols)?.cadu(args.cadu);
    let repairer = repairer.strict(args.strict).erasure_ranges(erasures(&args)?);
    let mut output = Output::create(args.output.as_deref())?;
    let report = args.report.as_deref().map(|path| output.extra("--report", path));
    let mut report = report.transpose()?.map(|file| BufWriter::with_capacity(1 << 18, file));
    let plot = args.plot.as_deref().map(|path| output.extra("--plot", path));
    let timeline = Timeline::new(&frames).symbols(args.symbols.is_some());
    let mut plot = plot.transpose()?.map(|file| (file, timeline));

    let timeline = plot.as_mut().map(|(_, timeline)| timeline);
    let outcome = repair(&repairer, &args, &mut output, &mut report, timeline);
    let Repair { summary, failures, length } = match outcome {
        // A closed pipe ends a run quietly only if no other output is left unfinished.
        Err(error)
            if is_closed_pipe(&error)
                && report.as_ref().is_some_and(|it| !it.get_ref().is_closed()) =>
        {
            bail!("the pipe of the data was closed before the report was complete")
        }
        Err(error) if is_closed_pipe(&error) && plot.is_some() => {
            bail!("the pipe of the data was closed before the plot was complete")
        }
        outcome => outcome?,
    };

    // All is written first: if the disk is full, nothing has been replaced yet.
    let plot = plot.map(|(file, timeline)| draw(&args, &timeline, length, file)).transpose()?;
    report.map(finish_report).transpose()?;
    plot.map(Dispensable::commit).transpose()?;
    let spared =
        loss(&args, &frames, &output, &summary).and_then(|why| Some((why, output.divert()?)));
    output.commit()?;
    failures.iter().for_each(say);
    say(summary);
    if let Some((why, path)) = spared {
        say(format_args!(
            "The output file is unchanged, as {why}. The result is in {}.",
            path.display()
        ));
    }
    remarks::on(&summary, &frames, args.symbols.is_some()).iter().for_each(say);
    Ok(Status::from_failures(summary.failed() + summary.slips()))
}

fn erasures(args: &Args) -> Result<Vec<Range<u64>>> {
    let Some(list) = &args.erasures else { return Ok(Vec::new()) };
    let list = Input::of_option("--erasures", list);
    ensure!(
        list.path().or(args.input.path()).is_some(),
        "the frames and the erasures cannot both come from standard input"
    );
    let read = listdec::text::read_titled_erasures(list.open()?);
    let (offsets, skipped) = read.map_err(|error| list.blame(error))?;
    list.mention(&skipped);
    if offsets.is_empty() {
        say("The list of erasures has no offsets.");
    }
    Ok(offsets)
}

fn finish_report(mut report: BufWriter<Dispensable>) -> Result<()> {
    report.flush().context("cannot write the report")?;
    let (report, _) = report.into_parts();
    if report.is_closed() {
        say("The pipe of the report was closed early. The repair went on without it.");
    }
    report.commit()
}

/// Writes the plot of an input of `length` bytes.
fn draw(
    args: &Args,
    timeline: &Timeline,
    length: u64,
    mut file: Dispensable,
) -> Result<Dispensable> {
    let title = args.input.path().map_or("standard input".into(), Path::to_string_lossy);
    let svg = timeline.to_svg(&title, args.in_offsets(length))?;
    file.write_all(svg.as_bytes()).context("cannot write the plot")?;
    Ok(file)
}

/// Why replacing the output's target would lose something, if it would.
fn loss(args: &Args, frames: &Frames, output: &Output, summary: &Summary) -> Option<&'static str> {
    match args.input.is(output.replaces()?) {
        true if args.symbols.is_some() => Some("it is the input, and holds the symbols"),
        true if summary.failed() > 0 && args.soft.is_some() => {
            Some("it is the input, and holds the soft values of the blocks that failed")
        }
        true if summary.failed() > 0 && !args.keep_parity => {
            Some("it is the input, and holds the parity of the blocks that failed")
        }
        true if summary.slips() + summary.misaligned() > 0
            || (summary.failed() > 0 && frames.get_marker().is_some()) =>
        {
            Some("it is the input, and its frames were not all whole and in place")
        }
        true if summary.skipped_bytes() > 0 => {
            Some("it is the input, and holds bytes that were skipped")
        }
        true if !args.keep_parity && !args.cadu && frames.drops_data() => {
            Some("it is the input, and holds data that the layout's output leaves out")
        }
        true if summary.changed_unchecked() > 0 => {
            Some("it is the input, and blocks were changed that are unchecked")
        }
        true if summary.rejected_frames() > 0 && summary.corrected_bytes() > 0 => {
            Some("it is the input, and frames may have been changed whose checksum does not hold")
        }
        true if summary.has_no_negative_value() => {
            Some("it is the input, and its soft values may have been misread")
        }
        true if summary.looks_randomized() && !args.keep_parity => {
            Some("it is the input, and may have been read with the wrong randomiser")
        }
        false if summary.maybe_cut_short() => Some("the input may have been cut short"),
        _ => None,
    }
}

/// Runs the repair with a progress bar, unless the data goes to the screen.
fn repair(
    repairer: &Repairer,
    args @ Args { input, .. }: &Args,
    output: &mut Output,
    report: &mut Option<BufWriter<Dispensable>>,
    timeline: Option<&mut Timeline>,
) -> Result<Repair> {
    let on_screen = matches!(output, Output::Standard(out) if out.is_terminal());
    let progress = (!on_screen).then(Progress::default);
    let report = report.as_mut().map(|report| report as _);
    let bytes = &mut *input.bytes()?;
    let size = input.size().map(|size| args.in_offsets(size));
    let run = |output: &mut dyn Write| {
        listdec_pipeline::repair(repairer, bytes, size, output, report, timeline, progress)
    };
    let is_alone = rayon::current_num_threads() == 1 || on_screen;
    (if is_alone { run(output) } else { write_behind(output, run) })
        .map_err(|error| input.blame(error))
}
