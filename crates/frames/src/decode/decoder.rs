//! [`FrameDecoder`]: the decoders of a frame's blocks, tried from the cheap to the dear.

use std::sync::Arc;

use listdec_base::Result;
use listdec_codes::{DecoderOptions, Plan, Radius, Unmonitored};
use listdec_guided::GuidedOptions;
use listdec_guided::support::EFFORT_SECONDS;

use super::abreast::Columns;
use super::block::{BlockDecoder, Lane, Work};
use super::checks::{Checks, Test};
use super::choose::Chooser;
use super::columns;
use super::frame::{Check, Fix, Frame, Part, Testimony};
use super::guide::{self, Received};
use super::rivals::Reach;
use crate::input::{Cut, Erasures, Reading};
use crate::layout::{Frames, Map, Span};
use crate::verdict::{Failure, VOUCHING_BITS};

type Results = Vec<Result<Fix, Failure>>;

/// For a block that is to be tried by guided decoding, the radius within which it has no codeword.
type Due = fn(&Failure) -> Option<usize>;

fn out_of_reach(failure: &Failure) -> Option<usize> {
    if let &Failure::NoCodeword { radius } = failure { Some(radius) } else { None }
}

#[derive(Clone)]
pub(crate) struct FrameDecoder {
    pub(crate) frames: Frames,
    pub(super) blocks: Arc<BlockDecoder>,
    pub(super) columns: Option<Arc<Columns>>,
    pub(crate) plan: Plan,
    pub(crate) erasures: Erasures,
    /// They bound the work on combinations of candidates too, under any radius.
    options: GuidedOptions,
    pub(crate) test: Test,
    /// Those of a whole frame, if it has any.
    checks: Option<Arc<Checks>>,
}

impl FrameDecoder {
    pub(crate) fn new(frames: &Frames, options: DecoderOptions) -> Result<Self> {
        let guidance = (options == options.radius(Radius::Auto)).then(GuidedOptions::new);
        let blocks = Arc::new(BlockDecoder::new(frames, options, guidance));
        let plan = blocks.nearest()?.plan().clone();
        let (erasures, options, test, checks) = Default::default();
        let columns = Columns::new(frames).map(Arc::new);
        let mut decoder =
            Self { frames: frames.clone(), blocks, columns, plan, erasures, options, test, checks };
        decoder.set_test(Test::default());
        Ok(decoder)
    }

    pub(crate) fn set_test(&mut self, test: Test) {
        let Frames { map, seals, .. } = &self.frames;
        let has_checks = !seals.is_empty() || test.passes.is_some();
        self.checks = has_checks.then(|| Arc::new(Checks::new(map, seals, &test)));
        self.test = test;
    }

    /// Whether a checksum or a test can vouch for a frame's reading.
    pub(crate) fn can_vouch(&self) -> bool {
        let groups = self.checks.iter().flat_map(|checks| &checks.groups);
        groups.map(|group| group.bits).sum::<f32>() >= VOUCHING_BITS
    }

    pub(crate) fn without_erasures(&self) -> Self {
        Self { erasures: Erasures::default(), ..self.clone() }
    }

    /// Sets the options of guided decoding, if the radius allows it.
    pub(crate) fn guide(&mut self, options: GuidedOptions) -> Result<()> {
        self.frames.code.guided(self.frames.packing.wire(), options)?;
        self.options = options;
        let guidance = self.blocks.guidance.and(Some(options));
        self.blocks = Arc::new(BlockDecoder::new(&self.frames, self.blocks.options(), guidance));
        Ok(())
    }

    /// The planned time of a block, with any effort beyond the usual.
    pub(crate) fn seconds_per_block(&self) -> f64 {
        let effort = self.blocks.guidance.map_or(0.0, |options| options.get_effort());
        self.plan.cost().seconds() + EFFORT_SECONDS * (effort - 1.0).max(0.0)
    }

    /// The options of guided decoding, if the radius allows it.
    pub(crate) fn guidance(&self) -> Option<GuidedOptions> {
        self.blocks.guidance
    }

    /// Whether the blocks of this frame have no erasures and no soft values.
    pub(crate) fn has_only_bytes(&self, input: Cut<'_>, frame: &Frame) -> bool {
        let (start, length) = (frame.reading.start, frame.bytes.len());
        input.sureness(start, length).is_empty()
            && self.erasures.within(start >> 3, length + 1).next().is_none()
    }

    pub(crate) fn has_checks(&self) -> bool {
        self.checks.is_some()
    }

    /// Decodes `length` bytes under `reading`, into the memory of `frame`.
    pub(crate) fn decode(
        &self,
        frame: &mut Frame,
        place: (Cut<'_>, Reading, usize),
        work: &mut Work<'_>,
    ) {
        self.fetch(frame, place, work);
        self.mend(frame, place.0, &mut [], work);
    }

    /// The first half of that: it reads the bytes, and takes out the randomiser.
    pub(crate) fn fetch(
        &self,
        frame: &mut Frame,
        (input, reading, length): (Cut<'_>, Reading, usize),
        work: &mut Work<'_>,
    ) {
        let Frame { bytes, parts, testimony, .. } = frame;
        frame.reading = reading;
        while let Some(part) = parts.pop() {
            if let Ok(Fix { changes, .. }) = part.result
                && changes.capacity() > 0
                && work.spare.len() < work.spare.capacity()
            {
                work.spare.push(changes);
            }
        }
        testimony.blocks.clear();
        (testimony.bits, testimony.vouches, testimony.has_objection) = (0.0, false, false);
        bytes.clear();
        input.read(reading, length, bytes);
        self.frames.toggle_randomizer(bytes);
    }

    /// The second half. It takes the repairs of the blocks that are `known` from there.
    pub(crate) fn mend(
        &self,
        frame: &mut Frame,
        input: Cut<'_>,
        known: &mut [Option<Fix>],
        work: &mut Work<'_>,
    ) {
        let (frames, &mut Frame { reading, ref mut bytes, ref mut parts, ref mut testimony }) =
            (&self.frames, frame);
        let length = bytes.len();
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
        if frames.is_stub(length) {
            let torn = |span| part(span, 0, Err(Failure::Torn { length }));
            return parts.extend(frames.map.spans.iter().map(torn));
        }
        let map = frames.map_of(length);
        let lanes = self.lanes(&map, reading, std::mem::take(&mut work.lanes));
        let sureness = input.sureness(reading.start, length);
        let received = Received { map: &map, lanes: &lanes, bytes, sureness };
        let mut results = std::mem::take(&mut work.results);
        for (block, lane) in lanes.iter().enumerate() {
            let known = known.get_mut(block).and_then(Option::take);
            results.push(known.map_or_else(|| nearest(received, lane, work), Ok));
        }
        match &self.checks {
            None => self.guide_and_outvote(received, &mut results, work),
            Some(_) if length < frames.frame_length() => {
                self.check_short(received, &mut results, testimony, work)
            }
            Some(checks) => self.check((received, checks), &mut results, testimony, work),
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
        // The standard library collects this in place, which keeps the memory.
        work.lanes = lanes.into_iter().take(0).map(|_| unreachable!("none is taken")).collect();
    }

    /// The repair of one `block` of a whole frame, without its randomiser, unless it is fill.
    /// Only that block's bytes are asked for, so this is cheap however deep the frame is.
    pub(crate) fn probe(
        &self,
        (block, byte): (usize, &impl Fn(usize) -> u8),
        frame: &mut Vec<u8>,
        work: &mut Work<'_>,
    ) -> Option<Fix> {
        let (frames, span) = (&self.frames, &self.frames.map.spans[block]);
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
        // The last byte of a binary block may have unused bits, which hold anything.
        let last = || self.frames.is_binary().then(|| word.get(count - 1));
        if word.is_woven() {
            let (mut ones, mut zeros, last) = (0, 0, last());
            return word.masked().filter(|it| Some(it.0) != last).all(|(at, mask)| {
                (ones, zeros) = (ones | byte(at) & mask, zeros | !byte(at) & mask);
                ones & zeros == 0
            });
        }
        // Most blocks differ in their first two bytes.
        if span.data.len() == 0 || count > 2 && byte(word.get(0)) != byte(word.get(1)) {
            return false;
        }
        let (first, last) = (byte(word.get(0)), last());
        word.slices().iter().all(|slice| {
            (0..slice.count)
                .map(|index| slice.get(index))
                .all(|at| byte(at) == first || Some(at) == last)
        })
    }

    /// Fills `lanes` with the blocks of the frame under `reading`, and their erasures.
    pub(crate) fn lanes<'a>(
        &'a self,
        map: &'a Map,
        reading: Reading,
        mut lanes: Vec<Lane<'a>>,
    ) -> Vec<Lane<'a>> {
        lanes.extend(map.spans.iter().map(|span| Lane::new(&self.frames, &self.blocks, span)));
        // Off the bytes' boundaries, a lost byte of the input spoils two of the frame.
        let (spill, mut lost) = (usize::from(reading.start & 7 != 0), Vec::new());
        for range in self.erasures.within(reading.start >> 3, map.length + spill) {
            lost.resize(map.length, 0);
            lost[range.start.saturating_sub(spill)..range.end.min(map.length)].fill(0xff);
        }
        if !lost.is_empty() {
            lanes.iter_mut().for_each(|lane| lane.erase(&lost));
        }
        lanes
    }

    fn guide_and_outvote(&self, frame: Received<'_>, results: &mut Results, work: &Work<'_>) {
        self.guide_failed(frame, results, out_of_reach, work);
        if columns::outvote(frame.lanes, results) {
            let outvoted = |failure: &Failure| matches!(failure, Failure::Outvoted).then_some(0);
            self.guide_failed(frame, results, outvoted, work);
        }
    }

    fn guide_failed(&self, frame: Received<'_>, results: &mut Results, due: Due, work: &Work<'_>) {
        if self.blocks.guidance.is_some() && results.iter().any(Result::is_err) {
            let known = &mut results.iter().map(|result| result.as_ref().map_err(due));
            for (block, outcome) in guide::guide(frame, known, None, work.monitor) {
                results[block] = outcome.and_then(|mut fixes| match fixes.len() {
                    1 => Ok(fixes.swap_remove(0)),
                    count => Err(Failure::Tie { count, distance: fixes[0].distance }),
                });
            }
        }
    }

    /// [`FrameDecoder::check`] for the input's last frame, whose checksums lie elsewhere as it is short.
    #[cold]
    fn check_short(
        &self,
        frame: Received<'_>,
        results: &mut Results,
        testimony: &mut Testimony,
        work: &mut Work<'_>,
    ) {
        if let Ok(seals) = self.frames.seals_of(frame.map) {
            return self.check(
                (frame, &Checks::new(frame.map, &seals, &self.test)),
                results,
                testimony,
                work,
            );
        }
        // The frame is too short to have its checksums.
        self.guide_and_outvote(frame, results, work);
        let checksum = self.frames.seals[0].checksum;
        let fails = |it: &Result<_, _>| {
            Check::Fails(Box::new(Failure::Checksum { checksum, decodes: it.is_ok() }))
        };
        testimony.blocks.extend(results.iter().map(fails));
        testimony.has_objection = true;
    }

    /// Makes the frame's checks hold, by the cheapest means that does.
    fn check(
        &self,
        (frame, checks): (Received<'_>, &Checks),
        results: &mut Results,
        testimony: &mut Testimony,
        work: &mut Work<'_>,
    ) {
        let (is_guided, options) = (self.blocks.guidance.is_some(), self.blocks.options());
        let steps = match is_guided {
            true if self.options.get_effort() > 0.0 => {
                [Reach::QuickLists, Reach::Guided, Reach::Lists].map(Some)
            }
            false if options != options.radius(Radius::Unique) => [None, None, Some(Reach::Lists)],
            _ => [None; 3],
        };
        let mut tally = work.tally.take().unwrap_or_default();
        let mut chooser = Chooser::new((frame, checks), (self.options, is_guided), &mut tally);
        if !chooser.settle(results, steps[0], work) {
            self.guide_and_outvote(frame, results, work);
            if !chooser.settle(results, steps[1], work) && steps[2].is_some() {
                chooser.settle(results, steps[2], work);
            }
        }
        chooser.testify(results, testimony);
        work.tally = Some(tally);
    }
}

/// The repair to the nearest codeword, unless the block is of a kind that no decoder should be asked about.
fn nearest(frame: Received<'_>, lane: &Lane<'_>, work: &mut Work<'_>) -> Result<Fix, Failure> {
    let span = lane.span;
    // A value of zero is read as the bit 0, and enough of those are a codeword.
    if !frame.sureness.is_empty() {
        let zeros = |offset: usize| frame.sureness[offset].iter().filter(|&&it| it == 0.0).count();
        let unknown = span.word.iter().map(zeros).sum();
        if unknown > 8 * span.parity.size() {
            return Err(Failure::Unknown { bits: unknown });
        }
    }
    lane.erased(frame.bytes, work).map_or_else(|| lane.nearest(frame.bytes, work), Ok)
}
