//! [`Scales`]: what a decoded frame, and the marker before it, say of their reading.

use std::ops::Range;

use listdec_guided::Technique;

use super::source::{Head, Sight};
use super::tuning::{NO_MARKER, SOME, WRONG_BIT};
use crate::decode::{Fix, Frame};
use crate::input::{Cut, Erasures, Reading};
use crate::layout::{Frames, Offsets};
use crate::link::Link;

/// The price of a marker that is right on one side of some bit, as one that a fault cut through is.
const BROKEN_MARKER: f32 = 8.0;

/// A header has fields that change, so an echo ends only at so many bytes that differ.
const TAIL: usize = 3;

/// The most bytes of a counter.
const COUNTER_BYTES: usize = 4;

pub(super) struct Scales<'a> {
    frames: &'a Frames,
    link: Option<&'a Link>,
    erasures: &'a Erasures,
    /// The rows of bytes at whose ends a shift shows: the frame, or else each block.
    rims: Vec<&'a Offsets>,
    /// The shifts, with or without an inversion, under which the marker nearly matches itself.
    near_markers: Vec<(i64, bool)>,
    /// By a block's number of errors, the bits of its parity that they leave unspent.
    unspent: Vec<f32>,
    /// The evidence of a block with one error more than the radius. One that fails may have that.
    near_miss: f32,
    /// Whether a shift by a byte makes a block at one end fail, and leaves the others decodable.
    has_fragile_ends: bool,
}

impl<'a> Scales<'a> {
    pub(super) fn new(
        (frames, link): (&'a Frames, Option<&'a Link>),
        erasures: &'a Erasures,
        radius: usize,
    ) -> Self {
        let (n, per_byte) = (frames.code.length(), frames.packing.per_byte());
        let (values, parity) =
            (if per_byte == 1 { 255.0 } else { 1.0 }, n - frames.code.dimension());
        // The patterns of e errors number C(n, e) times the values of each.
        let spend = |bits: &mut f32, errors: usize| {
            let more = values * (n - errors) as f32 / (errors + 1) as f32;
            Some(std::mem::replace(bits, *bits - libm::log2f(more)))
        };
        let unspent = (0..n).scan((8 / per_byte * parity) as f32, spend);
        let unspent = Vec::from_iter(unspent.take_while(|&bits| bits > 0.0));
        let is_cyclic =
            !frames.is_binary() && frames.code.full_length() == n && frames.mask.is_none();
        let rims = match frames.map.is_interleaved() {
            true => vec![&frames.map.whole],
            false => frames.map.spans.iter().map(|span| &span.word).collect(),
        };
        Self {
            frames,
            link,
            erasures,
            near_markers: near_markers(if link.is_some() { &[] } else { frames.marker_bytes() }),
            rims,
            near_miss: unspent.get(radius + 1).copied().unwrap_or(0.0),
            unspent,
            has_fragile_ends: frames.depth > 1 && frames.map.is_interleaved() && !is_cyclic,
        }
    }

    fn unspent(&self, errors: usize) -> f32 {
        self.unspent.get(errors).copied().unwrap_or(0.0)
    }

    /// The evidence of the whole marker before `reading`, or zero if frames have none.
    pub(super) fn whole_marker(&self, input: Cut<'_>, reading: Reading) -> f32 {
        let (own, size) = (self.matches(input, reading), 8 * self.frames.marker_bytes().len());
        // A marker with a long preamble nearly matches beside itself, which a good match outdoes.
        let is_better = |&(shift, inverts): &(i64, bool)| {
            let other = Reading { inverted: reading.inverted ^ inverts, ..reading.moved(shift) };
            self.matches(input, other) > own.max(size as f32 - 3.0 * WRONG_BIT)
        };
        let is_outdone =
            (0.0..size as f32).contains(&own) && self.near_markers.iter().any(is_better);
        if is_outdone { -NO_MARKER } else { own }
    }

    /// How many bits after a marker can bear on its evidence.
    pub(super) fn marker_reach(&self) -> i64 {
        self.near_markers.last().map_or(0, |near| near.0)
    }

    fn matches(&self, input: Cut<'_>, reading: Reading) -> f32 {
        let marker = self.frames.marker_bytes();
        let wrong = || self.wrong_marker_bits(input, reading).map(u8::count_ones).sum::<u32>();
        match (8 * marker.len() as i64..=input.end).contains(&reading.start) {
            _ if marker.is_empty() => 0.0,
            true if let Some(link) = self.link => {
                link.marker(input, reading).clamp(-NO_MARKER, 8.0 * marker.len() as f32)
            }
            true if !reading.inverted && input.has_before(reading.start, marker) => {
                8.0 * marker.len() as f32
            }
            true => (8.0 * marker.len() as f32 - WRONG_BIT * wrong() as f32).max(-NO_MARKER),
            false => -NO_MARKER,
        }
    }

    /// The same, or that of the marker's first or last bits if those say more.
    pub(super) fn marker(&self, input: Cut<'_>, reading: Reading) -> f32 {
        let size = self.frames.marker_bytes().len();
        let whole = if size == 0 { return 0.0 } else { self.whole_marker(input, reading) };
        if whole >= 8.0 * size as f32
            || self.link.is_some()
            || !(8 * size as i64..=input.end).contains(&reading.start)
        {
            return whole;
        }
        let wrong = || self.wrong_marker_bits(input, reading).enumerate().filter(|it| it.1 != 0);
        let first = wrong().next().map(|(at, bits)| 8 * at as u32 + bits.leading_zeros());
        let last =
            wrong().last().map(|(at, bits)| 8 * (size - 1 - at) as u32 + bits.trailing_zeros());
        let right = first.max(last).unwrap_or(0);
        // The polarity changed inside it if its first bits are inverted, and all the others right.
        let inverted = self.wrong_marker_bits(input, reading).map(u8::count_ones).sum::<u32>();
        if last.is_some_and(|last| last > 0 && last + inverted == 8 * size as u32) {
            return whole.max(8.0 * size as f32 - libm::log2f(8.0 * size as f32));
        }
        // Part of a preamble matches in too many places to say anything.
        if right >= 8 && self.near_markers.is_empty() {
            whole.max(right as f32 - BROKEN_MARKER)
        } else {
            whole
        }
    }

    /// Whether a marker stands where the frame should. Of several in a row, as idle transmitters
    /// send, only the last one counts.
    pub(super) fn is_idle(&self, input: Cut<'_>, reading: Reading) -> bool {
        let size = 8 * self.frames.marker_bytes().len() as i64;
        size > 0 && self.whole_marker(input, reading.moved(size)) == size as f32
    }

    fn wrong_marker_bits(&self, input: Cut<'_>, reading: Reading) -> impl Iterator<Item = u8> {
        let (marker, polarity) =
            (self.frames.marker_bytes(), if reading.inverted { 0xff } else { 0 });
        let starts = (reading.start - 8 * marker.len() as i64..).step_by(8);
        marker.iter().zip(starts).map(move |(byte, start)| byte ^ polarity ^ input.byte(start))
    }

    pub(super) fn sight(&self, input: Cut<'_>, frame: &Frame) -> Sight {
        let (frames, Frame { reading, bytes, parts, testimony }) = (self.frames, frame);
        let mut sight = Sight {
            length: 8 * bytes.len() as i64,
            marker: self.marker(input, *reading),
            evidence: testimony.bits,
            weight: testimony.bits,
            is_decoded: frame.is_decoded(),
            is_vouched: testimony.vouches,
            is_refuted: frame.is_refuted(),
            is_fill: parts.iter().all(|part| part.is_fill),
            is_cut: reading.start < 0 || frame.end() > input.end,
            head: Head::of(frames, bytes),
            ..Sight::default()
        };
        // Bits that the input lacks were read as zeros, and are no errors of the frame.
        let known =
            (7 - reading.start.min(0)) as usize / 8..input.available(reading.start, bytes.len());
        let is_missing = |change: &&(usize, u8)| !known.contains(&change.0);
        let symbols = |&(_, bits): &(usize, u8)| frames.packing.symbols_in(bits);
        for (part, fix) in parts.iter().filter_map(|part| Some((part, part.telling()?))) {
            let missing = || fix.changes.iter().filter(is_missing).map(symbols).sum::<usize>();
            let errors = fix.distance.saturating_sub(if sight.is_cut { missing() } else { 0 });
            let unspent = self.unspent(errors) - 8.0 * part.erasures as f32;
            let evidence = match fix.technique {
                Technique::Classical | Technique::List => unspent.max(0.0),
                _ => unspent.max(-libm::log2(fix.stray_chance.max(1e-30)) as f32).max(0.0),
            };
            sight.evidence += evidence;
            sight.weight += (evidence - self.near_miss).max(evidence.min(1.0));
            sight.errors += fix.changes.len() as u32;
        }
        // Noise can make a marker's neighbour match better, but not the frame after that decode.
        if sight.evidence > 0.0 && !self.near_markers.is_empty() {
            sight.marker = sight.marker.max(self.matches(input, *reading));
        }
        if sight.is_cut {
            sight.weight -= (reading.start.min(0).abs() + (frame.end() - input.end).max(0)) as f32;
        }
        if self.has_fragile_ends && sight.evidence > 0.0 {
            sight.has_failed_end =
                parts[0].result.is_err() || parts[parts.len() - 1].result.is_err();
        }
        if sight.errors > 0 {
            self.count_runs(frame, &known, &mut sight);
        }
        if (sight.is_lost() || sight.runs[0] > 0) && self.is_idle(input, *reading) {
            sight.marker = 0.0;
        }
        sight
    }

    fn count_runs(&self, frame: &Frame, known: &Range<usize>, sight: &mut Sight) {
        let map = &self.frames.map;
        let is_wrong = |at: usize| {
            let fix = frame.parts[map.owner(at)?].telling().filter(|_| known.contains(&at))?;
            // A byte that is known to be lost needs no shift to explain it.
            let mut lost = self.erasures.within((frame.reading.start >> 3) + at as i64, 1);
            lost.next().is_none().then(|| fix.change_at(at) != 0)
        };
        // Errors are few, so most frames plainly have none near an end.
        let is_near_end = |fix: &Fix| {
            let (reach, ends) =
                (TAIL * frame.parts.len(), fix.changes.first().zip(fix.changes.last()));
            ends.is_some_and(|(first, last)| {
                first.0 < known.start + reach || last.0 + reach >= known.end
            })
        };
        let may_have_runs = !map.is_interleaved() || frame.fixes().any(is_near_end);
        // Where data and parity lie apart, a shift shows between them too.
        let apart = map.spans.iter().filter(|_| !map.is_interleaved()).map(|span| &span.data);
        for rim in self.rims.iter().copied().chain(apart).filter(|_| may_have_runs) {
            let count = if map.is_interleaved() { frame.bytes.len() } else { rim.len() };
            let ends = [
                run(count, |at| is_wrong(rim.get(at))),
                run(count, |at| is_wrong(rim.get(count - 1 - at))),
            ];
            sight.runs = [0, 1].map(|end| sight.runs[end].max(ends[end]));
        }
        // The first block stands for them all, as this must cost little beside decoding.
        let (mut sampled, mut adjacent) = (0, 0);
        let inside = sight.runs[0] as usize..frame.bytes.len() - 1 - sight.runs[1] as usize;
        if let Some(fix) = frame.parts.iter().find_map(|part| part.telling()) {
            let mut changes =
                fix.changes.iter().map(|it| it.0).filter(|at| inside.contains(at)).peekable();
            while let Some(at) = changes.next() {
                sampled += 1;
                adjacent += u32::from(match frame.parts.len() {
                    1 => changes.peek() == Some(&(at + 1)),
                    _ => is_wrong(at + 1) == Some(true),
                });
            }
        }
        sight.errors = sight.errors.saturating_sub(sight.runs[0] + sight.runs[1]);
        sight.adjacent_errors =
            (u64::from(sight.errors) * u64::from(adjacent) / sampled.max(1)) as u32;
    }

    /// The parity that a frame's errors leave unspent if each takes the bits of its value alone.
    /// Unlike the evidence, this still falls with each error past the reach of any radius.
    pub(super) fn slack(&self, frame: &Frame) -> f32 {
        let parity = self.unspent(0);
        let per_error = parity / self.frames.code.designed_distance() as f32;
        let fixes = frame.parts.iter().filter_map(|part| part.telling());
        fixes.map(|fix| (parity - per_error * fix.distance as f32).max(0.0)).sum::<f32>()
            + frame.testimony.bits
    }

    /// See [`super::source::Source::echo`].
    pub(super) fn echo(&self, frame: &Frame, earlier: Option<&Frame>) -> f32 {
        let length = self.frames.frame_length();
        if frame.bytes.len() < length {
            return 0.0;
        }
        let earlier = earlier.filter(|it| it.bytes.len() == length);
        let of_rim = |rim: usize| {
            let byte = |frame: &Frame, inwards| {
                self.rims[rim].byte(&frame.bytes, self.index_of_parity(rim, inwards))
            };
            let repeats = |inwards| {
                let own = byte(frame, inwards);
                own == 0 || earlier.is_some_and(|it| byte(it, inwards) == own)
            };
            // Nearly every frame ends here, which keeps this cheap beside decoding.
            if !(0..TAIL).any(repeats) {
                let (zeros, is_all) = self.frames.packing.alike_at_end(byte(frame, 0), true);
                if !is_all {
                    let tells = zeros > 0 && self.is_fresh(frame, None, (rim, 0));
                    return if tells { zeros as i32 } else { 0 };
                }
            }
            let of_earlier = earlier.map_or(0, |it| self.repeats(rim, frame, earlier, Some(it)));
            // Single bits repeat too often to count. A binary code is shifted only over zeros anyway.
            self.repeats(rim, frame, earlier, None).max(of_earlier / 8 * 8)
        };
        let bits = (0..self.rims.len()).map(of_rim).max().unwrap_or(0);
        // Frames that differ in a counter alone can truly share a few bits of their parity.
        let is_copy = |other: &Frame| {
            let (data, first) = (&self.frames.map.data.slices()[0], self.frames.map.data.get(0));
            let own = &frame.bytes[first..if data.step == 1 { first + data.count } else { length }];
            own.iter()
                .zip(&other.bytes[first..])
                .filter(|(a, b)| a != b)
                .nth(COUNTER_BYTES)
                .is_none()
        };
        if (1..8).contains(&bits) && earlier.is_some_and(is_copy) { 0.0 } else { bits as f32 }
    }

    /// The bits at the end of the parity that are those of `model`, or else zero, less those among
    /// them that are not. Blocks that `earlier` had too are left out.
    fn repeats(
        &self,
        rim: usize,
        frame: &Frame,
        earlier: Option<&Frame>,
        model: Option<&Frame>,
    ) -> i32 {
        let frames = self.frames;
        let blocks = if frames.map.is_interleaved() { frames.depth } else { 1 };
        let (mut sum, mut best, mut is_unbroken) = (0, 0, true);
        for inwards in 0..blocks * frames.size.parity {
            let byte =
                |it: &Frame| self.rims[rim].byte(&it.bytes, self.index_of_parity(rim, inwards));
            let (alike, is_all) =
                frames.packing.alike_at_end(byte(frame) ^ model.map_or(0, byte), inwards < blocks);
            if alike > 0 && !self.is_fresh(frame, earlier, (rim, inwards)) {
                continue;
            }
            // Past a byte that differs, a few equal bits are chance.
            best = best.max(sum + if is_all || is_unbroken { alike as i32 } else { 0 });
            sum += if is_all { alike as i32 } else { -8 };
            is_unbroken &= is_all;
            if sum <= best - 8 * TAIL as i32 {
                break;
            }
        }
        best
    }

    /// The index of a byte of a rim, counted from the end at which its parity lies.
    fn index_of_parity(&self, rim: usize, inwards: usize) -> usize {
        let last = self.rims[rim].size() - 1;
        if self.frames.size.parity_first { inwards.min(last) } else { last.saturating_sub(inwards) }
    }

    /// Whether the block of a byte of a rim decoded, and to something new. A block that comes again
    /// has the same parity wherever it is read.
    fn is_fresh(
        &self,
        frame: &Frame,
        earlier: Option<&Frame>,
        (rim, inwards): (usize, usize),
    ) -> bool {
        let block = match self.frames.map.is_interleaved() {
            true => self.index_of_parity(rim, inwards) % self.frames.depth,
            false => rim,
        };
        let differs = |other: &Frame| {
            let word = self.frames.map.spans[block].word.masked();
            // A block that failed has its errors still, and may be this one again but for those.
            let errors =
                if other.parts[block].result.is_ok() { 0 } else { self.frames.size.parity };
            word.filter(|&(at, mask)| (frame.bytes[at] ^ other.bytes[at]) & mask != 0)
                .nth(errors)
                .is_some()
        };
        let part = &frame.parts[block];
        // A pattern whose period divides the code's length is a codeword, and is its own parity.
        let word = &self.frames.map.spans[block].word;
        let has_period = |period: usize| {
            let later = word.iter().skip(period);
            word.len() > period
                && word.iter().zip(later).all(|(a, b)| frame.bytes[a] == frame.bytes[b])
        };
        part.telling().is_some()
            && !part.is_constant
            && earlier.is_none_or(differs)
            && (self.frames.is_binary() || ![15, 51, 85].into_iter().any(has_period))
    }
}

/// See [`Scales::near_markers`]. The bits around the marker are taken to be wrong one time in four.
fn near_markers(marker: &[u8]) -> Vec<(i64, bool)> {
    let (size, bit) =
        (8 * marker.len() as i64, |at: i64| marker[at as usize / 8] << (at % 8) >= 0x80);
    let is_near = |&(shift, inverts): &(i64, bool)| {
        let shared = shift.max(0)..size + shift.min(0);
        let wrong = shared.filter(|&at| bit(at) ^ bit(at - shift) ^ inverts).count();
        shift != 0 && size as f32 - WRONG_BIT * (wrong as f32 + shift.abs() as f32 / 4.0) >= SOME
    };
    (-size..size).flat_map(|shift| [(shift, false), (shift, true)]).filter(is_near).collect()
}

/// How many of `count` bytes are wrong from the first on. One may be right by accident, and those
/// of which nothing is known are passed over.
fn run(count: usize, is_wrong: impl Fn(usize) -> Option<bool>) -> u32 {
    let (mut sum, mut wrong, mut best) = (0, 0, (0, 0));
    for is_wrong in (0..count / 2).filter_map(is_wrong) {
        (sum, wrong) = if is_wrong { (sum + 1, wrong + 1) } else { (sum - 1, wrong) };
        if sum > best.0 {
            best = (sum, wrong);
        } else if sum < best.0 - 1 {
            break;
        }
    }
    best.1
}
