//! [`Bits`]: the [`Source`] whose frames stand in a row of bits, or of pairs of symbols. It decodes
//! ahead on every core.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use listdec_base::Result;
use listdec_codes::{CodeError, Monitor};

use super::ahead::{Batch, Frames, Stock};
use super::evidence::Scales;
use super::hunt::{self, Hunter};
use super::reader::{Desk, Reader};
use super::source::{Geometry, Head, Seen, Source};
use super::tuning::{CONVINCING, SOME};
use crate::batch::{self, BATCH_BLOCKS, Errand, GROUP_BLOCKS, Queue};
use crate::decode::{Frame, FrameDecoder};
use crate::input::{Reading, Tape};
use crate::link::{Link, WHOLE_MARKER};

/// The most planned work that a thread takes at a time, unless one frame needs more. It takes a
/// few times as much to fill the lanes of a vector, as most blocks need far less than is planned.
const GROUP_SECONDS: f64 = 0.25;
const ABREAST_SECONDS: f64 = 2.0;

/// The most frames of symbols that a thread takes at a time. Any of them may be slow.
const GROUP_OF_SYMBOLS: usize = 4;

/// Frames whose markers are destroyed keep their places across a gap of up to this many bytes, or
/// pairs of symbols.
const BRIDGED: usize = 1 << 21;

pub(crate) struct Bits<'a> {
    pub(crate) tape: Tape<'a>,
    geometry: Geometry,
    reader: Arc<Reader<'a>>,
    hunter: Hunter<'a>,
    desk: Desk<'a>,
    stock: Arc<Mutex<Stock<'a>>>,
    /// How many frames are decoded in lockstep.
    abreast: usize,
    monitor: &'a dyn Monitor,
    /// It is told what has arrived before anything that may take long, so that output is passed on.
    pause: &'a dyn Fn(&Tape<'_>) -> Result<()>,
    /// Frames that were decoded before they were asked for, in order.
    ahead: VecDeque<Box<Seen<Frame>>>,
    /// Those after them, on which other threads work meanwhile, once the run has sent them the errand.
    next: Option<Arc<Batch<'a>>>,
    pub(crate) errand: Option<Errand<'a>>,
    /// How many to decode at once. A jump wastes them, so this then starts again at one.
    batch: usize,
    /// Frames whose memory is used again.
    spare: Frames,
    /// Whether this data gives parity of zeros, as codewords of the same code do. It has no echo.
    is_hollow: bool,
}

impl<'a> Bits<'a> {
    pub(crate) fn new(
        tape: Tape<'a>,
        ([decoder, classical], link): ([&'a FrameDecoder; 2], Option<&'a Link>),
        monitor: &'a dyn Monitor,
        pause: &'a dyn Fn(&Tape<'_>) -> Result<()>,
    ) -> Self {
        let lanes = decoder.frames_abreast();
        let affords_lanes =
            (lanes * decoder.frames.depth) as f64 * decoder.seconds_per_block() <= ABREAST_SECONDS;
        let is_choosy = decoder.plan.radius() < classical.plan.radius();
        Self {
            tape,
            geometry: geometry([decoder, classical], link.is_some()),
            reader: Arc::new(Reader {
                decoder,
                classical,
                link,
                scales: Scales::new(
                    (&decoder.frames, link),
                    &decoder.erasures,
                    decoder.plan.radius().max(classical.plan.radius()),
                ),
                is_choosy,
            }),
            hunter: Hunter::new(classical),
            desk: Desk::new(monitor),
            stock: Arc::default(),
            next: None,
            errand: None,
            abreast: if affords_lanes && link.is_none() { lanes } else { 1 },
            monitor,
            pause,
            ahead: VecDeque::new(),
            batch: batch::threads(),
            spare: Vec::new(),
            is_hollow: false,
        }
    }

    pub(crate) fn recycle(&mut self, frame: Box<Seen<Frame>>) {
        if self.spare.len() < 2 * self.batch.max(self.geometry.patience) {
            self.spare.push(frame);
        }
    }

    fn wait_for(&mut self, end: i64) -> Result<()> {
        if self.tape.lacks(end) {
            (self.pause)(&self.tape)?;
            self.tape.wait_for(end)?;
        }
        Ok(())
    }

    /// Waits for the frame at `reading`, and tells whether the input has a byte of it.
    fn has_frame(&mut self, reading: Reading) -> Result<bool> {
        self.wait_for(reading.start + 8 * self.reader.decoder.frames.frame_length() as i64)?;
        Ok(reading.start + 8 <= self.tape.end())
    }

    /// `first`, and the frames after it that have arrived and will probably be asked for.
    fn forecast(&self, first: Reading, count: usize) -> Vec<Reading> {
        let (Geometry { stride, marker, whole_marker, .. }, input) =
            (self.geometry, self.tape.cut());
        let (reader, scales) = (&self.reader, &self.reader.scales);
        let last = input.end - (stride - marker);
        let next = |reading: &Reading| {
            let in_step = Some(reading.moved(stride)).filter(|it| it.start <= last)?;
            let is_marked = |reading| scales.whole_marker(input, reading) >= SOME;
            if marker == 0 || is_marked(in_step) || is_marked(in_step.moved(stride)) {
                return Some(in_step);
            }
            let starts = in_step.start - marker..last.min(in_step.start + 4 * stride);
            let hits = std::iter::successors(reader.scan(input, starts.clone()), |hit| {
                reader.scan(input, hit.start + 1..starts.end)
            });
            hits.take(8)
                .find(|&hit| scales.whole_marker(input, hit) >= CONVINCING.min(whole_marker))
        };
        std::iter::successors(Some(first), next).take(count).collect()
    }

    fn batch_of(&mut self, readings: Vec<Reading>) -> Batch<'a> {
        let Reader { decoder, link, .. } = *self.reader;
        let affordable = (GROUP_SECONDS / decoder.seconds_per_block()) as usize;
        // Each thread gets a part of even a short batch, whose frames may all be slow.
        let group = affordable.clamp(1, GROUP_BLOCKS).div_ceil(decoder.frames.weight());
        let group = if link.is_some() { group.min(GROUP_OF_SYMBOLS) } else { group };
        let group = group.max(self.abreast).min(readings.len().div_ceil(batch::threads()));
        let lanes = if readings.len() >= self.abreast { self.abreast } else { 1 };
        self.stock.lock().expect("nothing panics while it is held").frames.append(&mut self.spare);
        Batch {
            reader: self.reader.clone(),
            monitor: self.monitor,
            stock: self.stock.clone(),
            abreast: self.abreast,
            queue: Queue::new(readings.len(), group.next_multiple_of(lanes)),
            readings,
        }
    }

    /// Gives up the frames on which other threads work.
    pub(crate) fn call_off(&mut self) {
        self.errand = None;
        self.next.take().inspect(|batch| batch.queue.close());
    }

    fn decode_ahead(&mut self, first: Reading) -> Result<()> {
        (self.pause)(&self.tape)?;
        let (wanted, groups) = match self.next.take_if(|it| it.readings[0] == first) {
            Some(batch) => {
                batch.serve(self.tape.cut());
                (batch.readings.len(), batch.queue.results())
            }
            None => {
                self.call_off();
                let batch = self.batch_of(self.forecast(first, self.batch));
                let input = self.tape.cut();
                (batch.readings.len(), batch::share(&batch.queue, &|| batch.serve(input)))
            }
        };
        if groups.iter().flatten().any(|seen| seen.frame.was_cancelled()) {
            return Err(CodeError::Cancelled.into());
        }
        groups.into_iter().for_each(|group| self.ahead.extend(group));
        let most = batch::most_blocks().div_ceil(self.reader.decoder.frames.weight());
        let most = most.next_multiple_of(batch::threads() * self.abreast);
        // Placing and writing quick frames takes about as long as decoding them, so the two overlap.
        if self.batch == most && self.ahead.len() == wanted && batch::threads() > 1 {
            self.start_next();
        }
        self.batch = (4 * self.batch).min(most);
        Ok(())
    }

    /// Makes an errand of the frames after those that are decoded, as far as they have arrived.
    fn start_next(&mut self) {
        let Some(last) = self.ahead.back().filter(|_| self.reader.link.is_none()) else { return };
        let readings = self.forecast(last.reading, 1 + self.batch).split_off(1);
        if let Some(input) = self.tape.snapshot().filter(|_| !readings.is_empty()) {
            let batch = Arc::new(self.batch_of(readings));
            self.next = Some(batch.clone());
            self.errand = Some(Arc::new(move || batch.serve(input.cut())));
        }
    }

    fn read_now(&mut self, decoder: &FrameDecoder, reading: Reading) -> Result<Box<Seen<Frame>>> {
        let (mut seen, input) = (self.spare.pop().unwrap_or_default(), self.tape.cut());
        self.reader.read(decoder, &mut seen, (input, reading), &mut self.desk);
        if seen.frame.was_cancelled() { Err(CodeError::Cancelled.into()) } else { Ok(seen) }
    }

    /// Whether a classical decoder bears out the marker before `hit`.
    fn decodes(&mut self, hit: Reading) -> Result<bool> {
        match self.reader.link {
            None => Ok(self.hunter.decodes(self.tape.cut(), hit)),
            Some(_) => Ok(self.read_now(self.reader.classical, hit)?.sight.evidence >= 2.0 * SOME),
        }
    }

    /// Whether the frame after a weak marker decodes by all means.
    ///
    /// That is slow, so it is tried only after a whole marker that is the last of its row. A single
    /// byte is common in noise, and must be in phase with the `last` frame too.
    fn is_won(&mut self, hit: Reading, last: Option<&Frame>) -> Result<bool> {
        let Geometry { marker, whole_marker, has_hard_frames, .. } = self.geometry;
        let phase = |it: Reading| (it.start % 8, it.inverted);
        let is_in_phase = phase(hit) == phase(last.map(|it| it.reading).unwrap_or_default());
        let is_worth_it = has_hard_frames
            && (marker > 8 || is_in_phase)
            && (whole_marker..CONVINCING).contains(&self.marker(hit)?)
            && !self.reader.scales.is_idle(self.tape.cut(), hit);
        if !is_worth_it || !self.hunter.affords_a_try(hit.start) {
            return Ok(false);
        }
        Ok(!self.read_now(self.reader.decoder, hit)?.sight.is_lost())
    }

    /// The first reading in `starts` whose marker a block, or the markers after it, bear out.
    fn hunt_marker(
        &mut self,
        mut starts: Range<i64>,
        last: Option<&Frame>,
    ) -> Result<Option<Reading>> {
        let (frames, mut is_imitated) = (&self.reader.decoder.frames, None);
        loop {
            self.wait_for(starts.start)?;
            let arrived = starts.start..starts.end.min(self.tape.end() + 1);
            if arrived.is_empty() {
                return Ok(None);
            }
            let Some(hit) = self.reader.scan(self.tape.cut(), arrived.clone()) else {
                starts.start = arrived.end;
                continue;
            };
            starts.start = hit.start + 1;
            if self.marker(hit)? < SOME || !self.has_frame(hit)? {
                continue;
            } else if self.decodes(hit)? {
                return Ok(Some(hit));
            }
            let imitates = || last.is_some_and(|frame| hunt::imitates_marker(frames, frame));
            if self.marker(hit)? < CONVINCING {
                self.wait_for(hit.start + Hunter::lookahead(frames))?;
            }
            if self.hunter.confirms(&self.reader.scales, self.tape.cut(), hit)
                && !(frames.marker_bytes().len() > 2 && *is_imitated.get_or_insert_with(imitates))
                || self.is_won(hit, last)?
            {
                return Ok(Some(hit));
            }
        }
    }
}

impl Source for Bits<'_> {
    type Frame = Frame;

    fn geometry(&self) -> Geometry {
        self.geometry
    }

    fn decode(&mut self, reading: Reading) -> Result<Option<Box<Seen<Frame>>>> {
        if self.ahead.front().is_none_or(|it| it.reading != reading) {
            if !self.has_frame(reading)? {
                return Ok(None);
            }
            while self.ahead.pop_front_if(|it| it.reading < reading).is_some() {}
            match self.ahead.front().map(|it| it.reading) {
                Some(front) if front == reading => {}
                Some(front) if front.start - reading.start >= self.geometry.stride => {
                    return self.read_now(self.reader.decoder, reading).map(Some);
                }
                front => {
                    self.batch = if front.is_some() { 1 } else { self.batch };
                    self.ahead.clear();
                    self.decode_ahead(reading)?;
                }
            }
        }
        let seen = self.ahead.pop_front().expect("it was just decoded");
        self.hunter.earn();
        if reading.start == 0 && seen.sight.errors == 0 {
            let echo = self.reader.scales.echo(&seen.frame, None);
            self.is_hollow = echo >= self.geometry.parity as f32 && !seen.sight.has_wrong_end();
        }
        Ok(Some(seen))
    }

    fn glance(
        &mut self,
        reading: Reading,
        rival: Option<&Seen<Frame>>,
    ) -> Result<Option<Box<Seen<Frame>>>> {
        if !self.has_frame(reading)? {
            return Ok(None);
        }
        // Only where the rival has errors at its ends can this reading have fewer. Among symbols the
        // markers settle it.
        let is_hard = |it: &&Seen<Frame>| {
            it.sight.has_wrong_end() && it.frame.fixes().any(|fix| fix.is_past_half)
        };
        let Some(rival) = rival.filter(|it| self.reader.link.is_none() && is_hard(it)) else {
            return self.read_now(self.reader.classical, reading).map(Some);
        };
        let mut seen = self.read_now(self.reader.decoder, reading)?;
        if seen.sight.evidence > 0.0 {
            let gain =
                self.reader.scales.slack(&seen.frame) - self.reader.scales.slack(&rival.frame);
            seen.sight.evidence = (rival.sight.evidence + gain).max(1.0);
            seen.sight.weight = rival.sight.weight + gain - (-reading.start).max(0) as f32;
        }
        Ok(Some(seen))
    }

    fn marker(&mut self, reading: Reading) -> Result<f32> {
        self.wait_for(reading.start + self.reader.scales.marker_reach())?;
        Ok(self.reader.scales.whole_marker(self.tape.cut(), reading))
    }

    fn head(&self, reading: Reading) -> Head {
        let (input, frames) = (self.tape.cut(), &self.reader.decoder.frames);
        let byte = |at: usize| input.byte(reading.start + 8 * at as i64) ^ frames.randomizer_at(at);
        Head(std::array::from_fn(|at| byte(frames.map.data.get(0) + at)))
    }

    fn echo(&self, frame: &Frame, earlier: Option<&Frame>) -> f32 {
        if self.is_hollow { 0.0 } else { self.reader.scales.echo(frame, earlier) }
    }

    fn hunt(&mut self, starts: Range<i64>, last: Option<&Frame>) -> Result<Option<Reading>> {
        (self.pause)(&self.tape)?;
        if self.geometry.has_marker() {
            return self.hunt_marker(starts, last);
        }
        self.has_frame(Reading::at(starts.end))?;
        Ok(self.hunter.search(self.tape.cut(), starts))
    }

    fn end_before(&mut self, bits: i64) -> Result<Option<i64>> {
        self.wait_for(bits)?;
        Ok(Some(self.tape.end()).filter(|&end| end < bits))
    }
}

fn geometry([decoder, classical]: [&FrameDecoder; 2], is_link: bool) -> Geometry {
    let frames = &decoder.frames;
    let (marker, most) = (frames.marker_bytes().len(), BATCH_BLOCKS / frames.weight());
    // A shift by one bit can give as little as one bit of evidence in each frame.
    let patience = if frames.is_binary() && marker == 0 { 48 } else { 16 };
    // A receiver's frames should not wait long, and a marker is never doubted from far ahead.
    let (patience, bridged) = if is_link { (6, BRIDGED / 8) } else { (patience, BRIDGED) };
    Geometry {
        marker: 8 * marker as i64,
        stride: 8 * frames.stride() as i64,
        symbol: 8 / frames.packing.per_byte() as i64,
        parity: 8 * frames.parity_length() as i64,
        whole_marker: if is_link { WHOLE_MARKER } else { 8.0 * marker as f32 },
        is_slippery: is_link
            && classical.absorbs(&|at| frames.randomizer_at(at) ^ frames.randomizer_at(at + 1)),
        has_twins: is_link && !decoder.can_vouch() && classical.absorbs(&|_| 0xff),
        has_checksum: decoder.can_vouch(),
        has_hard_frames: is_link || decoder.can_vouch(),
        patience: most.clamp(6, patience),
        reach: match marker {
            0 => most.clamp(2, 256),
            _ => (bridged / frames.stride()).clamp(3, 1 << 12),
        },
    }
}
