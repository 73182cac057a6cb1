//! [`FrameDecoder`]: the decoders of a frame's blocks, tried from the cheap to the dear.

use std::sync::Arc;

use listdec_base::Result;
use listdec_codes::{DecoderOptions, Plan, Radius, Unmonitored};
use listdec_guided::GuidedOptions;

use super::block::{BlockDecoder, Lane, Wanted, Work};
use super::frame::{Fix, Frame, Part};
use super::guide::{self, Received};
use super::{choose, columns};
use crate::input::{Cut, Reading};
use crate::layout::{Frames, Map, Span};
use crate::verdict::Failure;

/// A caller's test of a frame's data.
pub(crate) type Test = dyn Fn(&[u8]) -> bool + Send + Sync;

type Results = Vec<Result<Fix, Failure>>;

/// For a block that is to be tried by guided decoding, the radius within which it has no codeword.
type Due = fn(&Failure) -> Option<usize>;

fn out_of_reach(failure: &Failure) -> Option<usize> {
    if let &Failure::NoCodeword { radius } = failure { Some(radius) } else { None }
}

#[derive(Clone)]
pub(crate) struct FrameDecoder {
    pub(crate) frames: Frames,
    blocks: Arc<BlockDecoder>,
    pub(crate) plan: Plan,
    /// The offsets of the input's lost bytes, ascending and distinct.
    pub(crate) erasures: Arc<[u64]>,
    pub(crate) test: Option<Arc<Test>>,
}

impl FrameDecoder {
    pub(crate) fn new(frames: &Frames, options: DecoderOptions) -> Result<Self> {
        let guidance = (options == options.radius(Radius::Auto)).then(GuidedOptions::new);
        let blocks = Arc::new(BlockDecoder::new(frames, options, guidance));
        let plan = blocks.decoder(Wanted::Nearest)?.plan().clone();
        Ok(Self { frames: frames.clone(), blocks, plan, erasures: Arc::new([]), test: None })
    }

    pub(crate) fn without_erasures(&self) -> Self {
        Self { erasures: Arc::new([]), ..self.clone() }
    }

    /// Sets the options of guided decoding, if the radius allows it.
    pub(crate) fn guide(&mut self, options: GuidedOptions) -> Result<()> {
        self.frames.code.guided(self.frames.packing.wire(), options)?;
        let guidance = self.blocks.guidance.and(Some(options));
        self.blocks = Arc::new(BlockDecoder::new(&self.frames, self.blocks.options(), guidance));
        Ok(())
    }

    /// The planned time of a block, with any effort beyond the usual.
    pub(crate) fn seconds_per_block(&self) -> f64 {
        let effort = self.blocks.guidance.map_or(0.0, |options| options.get_effort());
        self.plan.cost().seconds() + 0.01 * (effort - 1.0).max(0.0)
    }

    /// Decodes `length` bytes under `reading`, into the memory of `frame`.
    pub(crate) fn decode(
        &self,
        frame: &mut Frame,
        (input, reading, length): (Cut<'_>, Reading, usize),
        work: &mut Work<'_>,
    ) {
        frame.reading = reading;
        let (frames, Frame { bytes, parts, .. }) = (&self.frames, frame);
        let part = |span: &Span, erasures, result| {
            let first = span.word.slices().first().map_or(length, |slice| slice.start);
            Part {
                first,
                erasures,
                result,
                is_fill: false,
                is_constant: false,
                is_left_over: false,
            }
        };
        bytes.clear();
        parts.clear();
        input.read(reading, length, bytes);
        frames.toggle_randomizer(bytes);
        if frames.is_stub(length) {
            let torn = |span| part(span, 0, Err(Failure::Torn { length }));
            return parts.extend(frames.map.spans.iter().map(torn));
        }
        let map = frames.map_of(length);
        let lanes = self.lanes(&map, reading);
        let sureness = input.sureness(reading.start, length);
        let received = Received { map: &map, lanes: &lanes, bytes, sureness };
        let mut results = std::mem::take(&mut work.results);
        match &self.test {
            None => self.find_nearest(received, &mut results, work),
            Some(test) => self.find_by_test(received, &**test, &mut results, work),
        }
        for (lane, result) in lanes.iter().zip(results.drain(..)) {
            result.iter().for_each(|fix| fix.toggle(bytes));
            let is_constant = self.is_constant(lane.span, &|at| bytes[at]);
            let is_fill = frames.randomizer.as_ref().map_or(is_constant, |randomizer| {
                self.is_constant(lane.span, &|at| bytes[at] ^ randomizer.at(at))
            });
            let is_left_over = self.is_left_over(lane.span, bytes);
            parts.push(Part {
                is_fill,
                is_constant,
                is_left_over,
                ..part(lane.span, lane.erased_bytes, result)
            });
        }
        work.results = results;
    }

    /// The repair of the first block of a whole frame, without its randomiser, unless it is fill.
    /// Only that block's bytes are asked for, so this is cheap however deep the frame is.
    pub(crate) fn probe(
        &self,
        byte: &impl Fn(usize) -> u8,
        frame: &mut Vec<u8>,
        work: &mut Work<'_>,
    ) -> Option<Fix> {
        let (frames, span) = (&self.frames, &self.frames.map.spans[0]);
        frame.resize(frames.frame_length(), 0);
        span.word.iter().for_each(|at| frame[at] = byte(at) ^ frames.randomizer_at(at));
        let fix = Lane::new(frames, &self.blocks, span).nearest(frame, work).ok()?;
        fix.toggle(frame);
        let is_fill = self.is_constant(span, &|at| frame[at] ^ frames.randomizer_at(at));
        (!is_fill && !self.is_left_over(span, frame)).then_some(fix)
    }

    /// Whether adding these bytes to a frame leaves its first block a codeword.
    pub(crate) fn absorbs(&self, byte: &dyn Fn(usize) -> u8) -> bool {
        // A mask is added to every frame alike, so it has no part in the difference of two.
        let frames = Frames { mask: None, ..self.frames.clone() };
        let added = Vec::from_iter((0..frames.frame_length()).map(byte));
        let lane = Lane::new(&frames, &self.blocks, &frames.map.spans[0]);
        lane.nearest(&added, &mut Work::new(&Unmonitored)).is_ok_and(|fix| fix.distance == 0)
    }

    fn is_left_over(&self, span: &Span, frame: &[u8]) -> bool {
        let bytes = || span.word.iter().map(|at| (at, frame[at]));
        self.frames
            .randomizer
            .as_ref()
            .is_some_and(|it| span.data.len() > 0 && it.is_left_over(bytes()))
    }

    fn is_constant(&self, span: &Span, byte: &impl Fn(usize) -> u8) -> bool {
        let (word, count) = (&span.word, span.word.len());
        // Most blocks differ in their first two bytes.
        if span.data.len() == 0 || count > 2 && byte(word.get(0)) != byte(word.get(1)) {
            return false;
        }
        // The last byte of a binary block may have unused bits, which hold anything.
        let (first, last) =
            (byte(word.get(0)), self.frames.is_binary().then(|| word.get(count - 1)));
        word.slices().iter().all(|slice| {
            (0..slice.count)
                .map(|index| slice.get(index))
                .all(|at| byte(at) == first || Some(at) == last)
        })
    }

    /// The blocks of the frame under `reading`, with their erasures.
    fn lanes<'a>(&'a self, map: &'a Map, reading: Reading) -> Vec<Lane<'a>> {
        let lane = |span| Lane::new(&self.frames, &self.blocks, span);
        let mut lanes: Vec<_> = map.spans.iter().map(lane).collect();
        if self.erasures.is_empty() {
            return lanes;
        }
        // Off the bytes' boundaries, a lost byte of the input spoils two of the frame.
        let (first, spill) = (reading.start >> 3, i64::from(reading.start & 7 != 0));
        let from = self.erasures.partition_point(|&at| at < first.max(0) as u64);
        let mut next = 0;
        for at in self.erasures[from..].iter().map(|&at| at.min(1 << 60) as i64 - first) {
            if at - spill >= map.length as i64 {
                break;
            }
            for at in (at - spill).max(next) as usize..map.length.min(at as usize + 1) {
                map.owner(at).into_iter().for_each(|block| lanes[block].erase(at));
            }
            next = at + 1;
        }
        lanes
    }

    /// Finds the one best repair of each block.
    fn find_nearest(&self, frame: Received<'_>, results: &mut Results, work: &mut Work<'_>) {
        let nearest = |lane| screen(frame, lane, &mut || lane.nearest(frame.bytes, work));
        results.extend(frame.lanes.iter().map(nearest));
        self.guide_failed(frame, results, out_of_reach, work);
        if columns::outvote(frame.lanes, results) {
            let outvoted = |failure: &Failure| matches!(failure, Failure::Outvoted).then_some(0);
            self.guide_failed(frame, results, outvoted, work);
        }
    }

    fn guide_failed(&self, frame: Received<'_>, results: &mut Results, due: Due, work: &Work<'_>) {
        if self.blocks.guidance.is_some() && results.iter().any(Result::is_err) {
            let known = &mut results.iter().map(|result| result.as_ref().map_err(due));
            for (block, outcome) in guide::guide(frame, known, false, work.monitor) {
                results[block] = outcome.and_then(|mut fixes| match fixes.len() {
                    1 => Ok(fixes.swap_remove(0)),
                    count => Err(Failure::Tie { count, distance: fixes[0].distance }),
                });
            }
        }
    }

    /// Finds the repairs that together pass the caller's test.
    fn find_by_test(
        &self,
        frame: Received<'_>,
        test: &Test,
        results: &mut Results,
        work: &mut Work<'_>,
    ) {
        let mut choose_among = |wanted| {
            let fixes = |lane| screen(frame, lane, &mut || lane.fixes(frame.bytes, wanted, work));
            let mut lists: Vec<_> = frame.lanes.iter().map(fixes).collect();
            if self.blocks.guidance.is_some() && lists.iter().any(Result::is_err) {
                let known =
                    &mut lists.iter().map(|it| it.as_ref().map(|it| &it[0]).map_err(out_of_reach));
                let wants_rivals = matches!(wanted, Wanted::All);
                for (block, outcome) in guide::guide(frame, known, wants_rivals, work.monitor) {
                    lists[block] = outcome;
                }
            }
            choose::by_test(frame.bytes, lists.into_iter().collect::<Result<_, _>>()?, |trial| {
                let mut data = Vec::new();
                frame.map.data.gather(trial, &mut data);
                test(&data)
            })
        };
        // Whole lists cost far more than the nearest codewords, which nearly always pass.
        let chosen = match choose_among(Wanted::Nearest) {
            Err(Failure::Rejected) => choose_among(Wanted::All),
            chosen => chosen,
        };
        match chosen {
            Ok(fixes) => results.extend(fixes.into_iter().map(Ok)),
            Err(failure) => results.resize_with(frame.lanes.len(), || Err(failure.clone())),
        }
    }
}

/// The result of `decode`, unless the block is of a kind that no decoder should be asked about.
fn screen<T>(
    frame: Received<'_>,
    lane: &Lane<'_>,
    decode: &mut dyn FnMut() -> Result<T, Failure>,
) -> Result<T, Failure> {
    let (span, frames) = (lane.span, lane.frames);
    // A value of zero is read as the bit 0, and enough of those are a codeword.
    if !frame.sureness.is_empty() {
        let zeros = |offset: usize| frame.sureness[offset].iter().filter(|&&it| it == 0.0).count();
        let unknown = span.word.iter().map(zeros).sum();
        if unknown > 8 * span.parity.len() {
            return Err(Failure::Unknown { bits: unknown });
        }
    }
    decode().map_err(|failure| {
        let zeros = span.word.iter().map(|offset| frame.bytes[offset].count_zeros() as usize);
        match failure {
            Failure::NoCodeword { radius }
                if frames.mask.is_none()
                    && frames.is_binary()
                    && zeros.sum::<usize>() <= radius =>
            {
                Failure::Erased
            }
            failure => failure,
        }
    })
}
