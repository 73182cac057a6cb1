//! [`Run`]: one repair, which takes each frame through the stages from the input to the report.
//!
//! A frame is written as soon as it is placed, so that a pipe need not wait. It is reported a few
//! frames later, as those may still show that it was misplaced.

use std::cell::RefCell;
use std::future::poll_fn;
use std::io::{self, Read, Write};
use std::task::{Poll, ready};

use listdec_base::{Error, Result};
use listdec_codes::{CodeError, Monitor};

use crate::batch::{self, Errand};
use crate::decode::{Frame, FrameDecoder};
use crate::find::{Bits, Finder, Journal};
use crate::input::{Erasures, Form, SoftFormat, Tape, soft, symbols};
use crate::judge::Judge;
use crate::layout::Frames;
use crate::link::Link;
use crate::report::{self, Block, Summary};

/// How much of the input's start is kept, to look for a marker in if blocks fail.
const OPENING_BYTES: u64 = 1 << 17;

/// It hears of each block, with the bytes of its frame.
pub(crate) type Report<'a> = dyn FnMut(&Block, &[u8]) -> io::Result<()> + 'a;

/// What a repair does beside decoding.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Policy {
    pub(crate) soft: Option<SoftFormat>,
    pub(crate) keep_parity: bool,
    pub(crate) trust_alignment: bool,
    pub(crate) strict: bool,
    pub(crate) cadu: bool,
    /// Whether a read that would block suspends the run. Otherwise that is an error.
    pub(crate) is_pushed: bool,
}

/// Output that is passed on before any wait for input.
struct Outlet<'a> {
    output: &'a mut dyn Write,
    unflushed: Vec<u8>,
    opening: Vec<u8>,
}

impl Outlet<'_> {
    fn pause(&mut self, tape: &Tape<'_>, monitor: &dyn Monitor) -> Result<()> {
        let kept = self.opening.len() as u64;
        if kept < OPENING_BYTES {
            self.opening.extend_from_slice(tape.bytes(kept..OPENING_BYTES));
        }
        if monitor.report(1.0).is_break() {
            return Err(CodeError::Cancelled.into());
        } else if self.unflushed.is_empty() {
            return Ok(());
        }
        let written = self.output.write_all(&self.unflushed).and_then(|()| self.output.flush());
        self.unflushed.clear();
        written.map_err(Error::Write)
    }

    fn write(&mut self, frames: &Frames, frame: &Frame, policy: Policy) {
        let out = &mut self.unflushed;
        if policy.cadu {
            if frame.is_decoded() && !frame.testimony.has_objection {
                out.extend_from_slice(frames.marker_bytes());
                out.extend_from_slice(&frame.bytes);
            }
        } else if policy.keep_parity {
            out.extend_from_slice(frames.marker_bytes());
            let start = out.len();
            out.extend_from_slice(&frame.bytes);
            frames.toggle_randomizer(&mut out[start..]);
        } else {
            frames.append_data(&frame.bytes, out);
        }
    }
}

struct Run<'a, 'o> {
    frames: &'a Frames,
    policy: Policy,
    link: Option<&'a Link>,
    source: Bits<'a>,
    finder: Finder<Frame>,
    /// Only a run that can be suspended has one.
    journal: Option<Journal<Frame>>,
    judge: Judge<'a>,
    outlet: &'a RefCell<Outlet<'o>>,
    summary: Summary,
    /// The report on a block, whose memory is used again.
    block: Block,
    /// How many frames have been reported.
    reported: u64,
    /// Up to this bit, the input is in frames or counted as skipped.
    accounted: i64,
    /// The offset and the length of a last frame that is too short to hold any data.
    stub: Option<(u64, usize)>,
}

/// Repairs the frames of `input`. The second of the `decoders` is a classical one.
///
/// It is pending only under [`Policy::is_pushed`].
pub(crate) async fn repair(
    decoders @ [decoder, classical]: [&FrameDecoder; 2],
    (policy, link): (Policy, Option<&Link>),
    (input, output): (&mut dyn Read, &mut dyn Write),
    report: &mut Report<'_>,
    monitor: &dyn Monitor,
) -> Result<Summary> {
    let outlet = RefCell::new(Outlet { output, unflushed: Vec::new(), opening: Vec::new() });
    let pause = |tape: &Tape<'_>| outlet.borrow_mut().pause(tape, monitor);
    let form = match (policy.soft, link) {
        (Some(_), Some(_)) => {
            return Err(symbols::refusal("cannot be soft values of bits too".into()));
        }
        (Some(format), None) => Form::Soft(format),
        (None, Some(link)) => Form::Symbols(link.format),
        (None, None) => Form::Bytes,
    };
    let (frames, source) =
        (&decoder.frames, Bits::new(Tape::new(input, form), (decoders, link), monitor, &pause));
    // Without parity, any bytes are a frame.
    let is_trusting = policy.trust_alignment || frames.parity_length() == 0;
    let mut run = Run {
        frames,
        policy,
        link,
        finder: Finder::new(&source, is_trusting),
        journal: policy.is_pushed.then(Journal::default),
        source,
        judge: Judge::new(classical, is_trusting, policy.strict),
        outlet: &outlet,
        summary: Summary::default(),
        block: Block::blank(),
        reported: 0,
        accounted: 0,
        stub: None,
    };
    let ending = poll_fn(|_| run.follow(report)).await;
    // Whatever ended the run, the frames that were passed on are good.
    pause(&run.source.tape)?;
    ending?;
    report::advise_on_checksum(frames, run.judge.sample(), &mut run.summary);
    run.summary.looks_randomized |= run.judge.looks_randomized();
    if link.is_none() {
        report::advise(classical, &outlet.borrow().opening, &mut run.summary);
    }
    run.finish(link.map_or(&decoder.erasures, |link| &link.erasures))
}

impl<'a> Run<'a, '_> {
    fn follow(&mut self, report: &mut Report<'_>) -> Poll<Result<()>> {
        batch::with_helpers(|send| {
            let ending = self.follow_with(report, send);
            self.source.call_off();
            ending
        })
    }

    fn follow_with(
        &mut self,
        report: &mut Report<'_>,
        send: &dyn Fn(Errand<'a>),
    ) -> Poll<Result<()>> {
        loop {
            let goes_on = match &mut self.journal {
                None => self.finder.advance(&mut self.source),
                Some(journal) => ready!(journal.advance(&mut self.finder, &mut self.source)),
            };
            self.source.errand.take().into_iter().for_each(send);
            if goes_on.is_err() {
                self.finder.give_up();
            }
            self.pass_on(report)?;
            if !goes_on? {
                return Poll::Ready(Ok(()));
            }
            self.source.tape.release(self.finder.needed());
        }
    }

    /// Writes the frames that have been placed, and reports those that have been released.
    fn pass_on(&mut self, report: &mut Report<'_>) -> Result<()> {
        let (frames, policy) = (self.frames, self.policy);
        // What is written may depend on the last verdict.
        let waits = policy.strict || policy.cadu;
        // What is left of a layout's frame may hold data, and so may what follows a marker.
        let is_stub = |frame: &Frame| {
            frames.is_stub(frame.bytes.len())
                && frames.map.is_interleaved()
                && frames.marker.is_none()
        };
        while let Some(placed) = self.finder.show() {
            let frame = &mut placed.seen.frame;
            if is_stub(frame) {
                continue;
            }
            let skipped =
                frame.reading.start - 8 * frames.marker_bytes().len() as i64 - self.accounted;
            self.summary.skipped_bits += skipped.max(0) as u64;
            self.accounted = frame.end();
            self.judge.screen(frame, &placed.standing);
            if !waits {
                self.outlet.borrow_mut().write(frames, frame, policy);
            }
        }
        while let Some(mut placed) = self.finder.release() {
            let frame = &mut placed.seen.frame;
            if is_stub(frame) {
                self.stub = Some((frame.reading.start as u64 / 8, frame.bytes.len()));
                continue;
            }
            self.judge.conclude(frame, &placed.standing);
            if waits {
                self.outlet.borrow_mut().write(frames, frame, policy);
            }
            self.summary.maybe_cut_short =
                frame.bytes.len() < frames.frame_length() && !frame.is_decoded();
            self.summary.inverted_frames += u64::from(frame.reading.inverted);
            self.summary.count_checks(frame);
            if self.link.is_some() && frame.is_decoded() {
                self.summary.pairings |= frame.reading.pairing.as_set();
            }
            for (block, &doubt) in self.judge.doubts.iter().enumerate() {
                self.block.describe(
                    (self.summary.blocks(), self.reported),
                    frame,
                    block,
                    (doubt, self.link.is_some()),
                );
                self.summary.count(&self.block);
                report(&self.block, &frame.bytes).map_err(Error::Write)?;
            }
            self.reported += 1;
            self.judge.learn(frame);
            self.source.recycle(placed.seen);
        }
        Ok(())
    }

    /// The summary, unless the input as a whole is not what it was taken for.
    fn finish(mut self, erasures: &Erasures) -> Result<Summary> {
        let (tape, summary) = (&self.source.tape, &mut self.summary);
        let size = self.link.map_or(1, |link| link.format.size() as u64);
        let (bits, length) = (tape.end(), tape.length() / size);
        // A file fills up its last byte.
        summary.skipped_bits += (bits - self.accounted).max(0) as u64 / 8 * 8;
        (summary.slips, summary.has_no_negative_value) = (self.finder.slips, tape.is_unsigned());
        // A few bits left over are to be expected of frames that are not where they were read.
        let is_in_place =
            summary.misaligned() + summary.slips == 0 && summary.marker_found.is_none();
        match (self.frames.marker, self.stub) {
            (Some(marker), _)
                if let Some(link) = self.link
                    && summary.blocks() == 0
                    && tape.length() > 0 =>
            {
                return Err(symbols::refusal(format!(
                    "has no frame after the marker {marker} in its {length} values. Likely causes are another format \
                     of value than {}, bytes in place of symbols, or a punctured code. The frames may also \
                     have another depth or length",
                    link.format
                )));
            }
            (Some(_), _) if summary.blocks() == 0 && tape.is_unsigned() => {
                let reason = "has no negative value, and no marker: it must be positive for 0 and negative for 1";
                return Err(soft::refusal(reason.into()));
            }
            (Some(marker), _) if summary.blocks() == 0 && bits > 0 => {
                return Err(Error::NoMarker { marker: marker.to_string(), length });
            }
            (None, _) if is_in_place && bits % 8 != 0 => {
                let stride = self.policy.soft.map_or(8, SoftFormat::stride);
                let left = bits as usize % 8 * stride / 8;
                let reason =
                    format!("ends in {left} bytes, and the 8 values of a byte take {stride}");
                return Err(soft::refusal(reason));
            }
            (None, Some((offset, length))) if is_in_place => {
                return Err(Error::CutShort {
                    offset,
                    length,
                    parity: self.frames.parity_length(),
                });
            }
            _ => {}
        }
        match erasures.first_outside(length) {
            Some(offset) => Err(Error::ErasureOutOfRange { offset, length }),
            None => Ok(self.summary),
        }
    }
}
