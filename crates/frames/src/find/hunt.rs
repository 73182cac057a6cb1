//! [`Hunter`]: looking for a frame at every bit, by its marker or by decoding one block.

use std::ops::Range;

use listdec_codes::Unmonitored;

use super::evidence::Scales;
use super::tuning::{CONVINCING, SOME, WRONG_BIT};
use crate::decode::{Frame, FrameDecoder, Work};
use crate::input::{Cut, Reading};
use crate::layout::Frames;

/// A block that noise would give more often than this is no find.
const MAX_STRAY: f64 = 1e-4;

/// Without a marker a hunt decodes thousands of blocks. It may spend this many planned seconds in
/// vain, and then this share of the time of the frames that pass.
const CREDIT: f64 = 0.1;
const SHARE: f64 = 0.25;

/// One hunt ends after this many planned seconds.
const LONGEST: f64 = 0.5;

/// Junk may be decoded by all means so many times for each frame's length, and so often in a row.
const TRIES_PER_FRAME: i64 = 2;
const TRIES_IN_A_ROW: i64 = 16;

/// How many short markers in step are added up.
pub(super) const MARKERS_IN_STEP: i64 = 4;

/// The first reading in `starts` whose marker is nearly right. The input has all of those markers.
pub(super) fn scan(frames: &Frames, input: Cut<'_>, starts: Range<i64>) -> Option<Reading> {
    // The last bytes of the marker stand for it, and the caller checks the rest.
    let (marker, last) = (frames.marker_bytes(), frames.marker_bytes().len().min(7));
    let pattern =
        marker[marker.len() - last..].iter().fold(0, |bits, &it| bits << 8 | u64::from(it));
    let (size, first) = (8 * last as u32, starts.start.max(8 * marker.len() as i64));
    let (mask, most) = (u64::MAX >> (64 - size), ((size as f32 - SOME) / WRONG_BIT) as u32);
    if first >= starts.end {
        return None;
    }
    let before = (1..=last as i64).rev().map(|back| input.byte(first - 8 * back));
    let mut window = before.fold(0u64, |bits, byte| bits << 8 | u64::from(byte));
    for start in (first..starts.end).step_by(8) {
        window = window << 8 | u64::from(input.byte(start));
        for bit in 0..8 {
            let wrong = ((window >> (8 - bit) ^ pattern) & mask).count_ones();
            if (wrong <= most || wrong >= size - most) && start + bit < starts.end {
                return Some(Reading { inverted: wrong > most, ..Reading::at(start + bit) });
            }
        }
    }
    None
}

pub(super) struct Hunter<'a> {
    classical: &'a FrameDecoder,
    work: Work<'static>,
    scratch: Frame,
    /// In planned seconds, so that no result depends on a clock.
    credit: f64,
    /// What each frame adds to it.
    wage: f64,
    /// Up to this bit, the input has paid for decodings by all means.
    paid: i64,
}

impl<'a> Hunter<'a> {
    pub(super) fn new(classical: &'a FrameDecoder) -> Self {
        let wage = SHARE * classical.frames.depth as f64 * classical.seconds_per_block();
        Self {
            classical,
            wage,
            paid: i64::MIN,
            work: Work::new(&Unmonitored),
            scratch: Frame::default(),
            credit: CREDIT,
        }
    }

    /// Counts a frame that has passed.
    pub(super) fn earn(&mut self) {
        self.credit = CREDIT.min(self.credit + self.wage);
    }

    /// Whether the input up to the bit `start` pays for one more decoding by all means.
    pub(super) fn affords_a_try(&mut self, start: i64) -> bool {
        let price = 8 * self.classical.frames.stride() as i64 / TRIES_PER_FRAME;
        let paid = self.paid.max(start - TRIES_IN_A_ROW * price) + price;
        self.paid = if paid <= start { paid } else { self.paid };
        paid <= start
    }

    /// The errors of the first block under `reading`, if it decodes and noise hardly would.
    fn errors(&mut self, input: Cut<'_>, reading: Reading) -> Option<usize> {
        let (frames, polarity) = (&self.classical.frames, if reading.inverted { 0xff } else { 0 });
        let length = input.available(reading.start, frames.frame_length());
        let fix = if length == frames.frame_length() {
            let byte = |at: usize| input.byte(reading.start + 8 * at as i64) ^ polarity;
            self.classical.probe((0, &byte), &mut self.scratch.bytes, &mut self.work)
        } else {
            self.classical.decode(&mut self.scratch, (input, reading, length), &mut self.work);
            let first = self.scratch.parts.swap_remove(0);
            first.result.ok().filter(|_| !first.is_fill && !first.is_left_over)
        };
        fix.filter(|it| it.stray_chance <= MAX_STRAY).map(|it| it.distance)
    }

    /// How many bits past a reading [`Hunter::confirms`] may look, after the frame itself.
    pub(super) fn lookahead(frames: &Frames) -> i64 {
        MARKERS_IN_STEP * 8 * frames.stride() as i64
    }

    /// Whether a block bears out the marker before `reading`.
    pub(super) fn decodes(&mut self, input: Cut<'_>, reading: Reading) -> bool {
        self.errors(input, reading).is_some()
    }

    /// Whether the markers from `reading` on are convincing by themselves.
    pub(super) fn confirms(&self, scales: &Scales<'_>, input: Cut<'_>, reading: Reading) -> bool {
        let stride = 8 * self.classical.frames.stride() as i64;
        let in_step =
            (0..MARKERS_IN_STEP).map(|at| scales.whole_marker(input, reading.moved(at * stride)));
        in_step.take_while(|&bits| bits >= SOME).sum::<f32>() >= CONVINCING
            && !scales.is_idle(input, reading)
    }

    /// The reading in `starts` whose first block has the fewest errors. Whole bytes from the
    /// range's end are tried before other bits.
    pub(super) fn search(&mut self, input: Cut<'_>, starts: Range<i64>) -> Option<Reading> {
        let (frames, before) = (&self.classical.frames, self.credit);
        // Read less than the depth too late, the first block is merely another one.
        let is_woven = frames.map.is_interleaved() && frames.randomizer.is_none();
        let step = 8 * if is_woven { frames.depth } else { 1 };
        let (seconds, depth) = (self.classical.seconds_per_block(), frames.depth as f64);
        let whole = input.end - 8 * frames.frame_length() as i64;
        for bit in (0..8).take_while(|_| before > 0.0) {
            let mut best = None;
            for start in (starts.start.max(0)..=starts.end - 8 + bit).rev().step_by(step) {
                self.credit -= if start > whole { depth * seconds } else { seconds };
                if self.credit < before - LONGEST {
                    break;
                }
                let reading = Reading::at(start);
                best = self
                    .errors(input, reading)
                    .map(|it| (it, reading))
                    .into_iter()
                    .chain(best)
                    .min();
            }
            if let Some((_, reading)) = best {
                self.credit = before;
                return Some(reading);
            }
        }
        None
    }
}

/// Whether the data of a frame holds the marker, as it would stand in the input.
pub(super) fn imitates_marker(frames: &Frames, frame: &Frame) -> bool {
    let mut bytes = frame.bytes.clone();
    frames.toggle_randomizer(&mut bytes);
    frames.marker.is_some_and(|it| (0..bytes.len()).any(|at| it.nearly_starts(&bytes[at..])))
}
