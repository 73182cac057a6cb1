//! Guided decoding of the blocks of a frame that no radius reached.
//!
//! A block is tried with its soft values, then next to the errors of the blocks that were repaired,
//! then together with the others, and then as a burst. Each one that falls tells more of its
//! neighbours. Every attempt is another chance for noise to pass, so their number is fixed
//! beforehand, and they share one limit.

use std::cmp::Reverse;

use listdec_codes::{CodeError, Monitor};
use listdec_guided::support::Share;
use listdec_guided::{Answer, Evidence, GuidedError, Technique, forecast};

use super::block::Lane;
use super::columns;
use super::frame::Fix;
use crate::layout::Map;
use crate::verdict::Failure;

/// The most forecasts for one block.
const FORECASTS: usize = 3;

/// The parts of the effort. They leave a little for the list decoder that went before.
const SOFT_WORK: f64 = 0.4;
const OTHER_WORK: f64 = 0.12;

/// A rival with a stray chance below this is probably right, so the other blocks are guided by it.
const LIKELY: f64 = 1.0;

/// What a known byte tells of those one and two places away. A forecast is made once a block's
/// bytes have a weight of 1 on average.
const WEIGHTS: [usize; 2] = [3, 1];

/// A frame, less its randomiser, as it was received.
#[derive(Clone, Copy)]
pub(super) struct Received<'a> {
    pub(super) map: &'a Map,
    pub(super) lanes: &'a [Lane<'a>],
    pub(super) bytes: &'a [u8],
    /// How sure each bit is; empty without soft input.
    pub(super) sureness: &'a [[f32; 8]],
}

/// What became of a block that was tried: its repairs, the best first.
pub(super) type Outcome = (usize, Result<Vec<Fix>, Failure>);

#[derive(Clone, Copy, Default)]
struct Progress {
    /// The radius within which it has no codeword, while it is still to be repaired.
    failed_at: Option<usize>,
    /// How much is known around it now, and was at its last forecast.
    weight: usize,
    weight_tried: usize,
    forecasts: usize,
}

struct Guide<'a> {
    frame: Received<'a>,
    rivals: Option<f64>,
    monitor: &'a dyn Monitor,
    /// For each byte of a repaired block, its wrong bits.
    errors: Vec<Option<u8>>,
    progress: Vec<Progress>,
    outcomes: Vec<Outcome>,
}

/// Tries each block whose result so far is a radius within which it has no codeword.
///
/// With a limit for `rivals`, it gives every likely repair up to that stray chance, for a check to
/// choose among. A block may then have several outcomes.
pub(super) fn guide(
    frame: Received<'_>,
    results: &mut dyn Iterator<Item = Result<&Fix, Option<usize>>>,
    rivals: Option<f64>,
    monitor: &dyn Monitor,
) -> Vec<Outcome> {
    let (errors, progress) =
        (vec![None; frame.bytes.len()], vec![Progress::default(); frame.lanes.len()]);
    let mut guide = Guide { frame, rivals, monitor, errors, progress, outcomes: Vec::new() };
    for (block, result) in results.enumerate() {
        match result {
            Ok(fix) => guide.learn(block, fix),
            Err(radius) => guide.progress[block].failed_at = radius,
        }
    }
    let blocks = 0..frame.lanes.len();
    if !frame.sureness.is_empty() {
        blocks.clone().for_each(|block| guide.attempt(block, Technique::Trials));
    }
    guide.follow_neighbours();
    guide.attempt_jointly();
    let mut bursts = blocks;
    loop {
        guide.follow_neighbours();
        let Some(block) = bursts.find(|&it| guide.progress[it].failed_at.is_some()) else {
            return guide.outcomes;
        };
        guide.attempt(block, Technique::Burst);
    }
}

impl Guide<'_> {
    fn forecasts(&self) -> usize {
        FORECASTS.min(self.frame.lanes.len() - 1)
    }

    fn follow_neighbours(&mut self) {
        while let Some(block) = self.best_foretold() {
            let progress = &mut self.progress[block];
            (progress.weight_tried, progress.forecasts) = (progress.weight, progress.forecasts + 1);
            self.attempt(block, Technique::Neighbours);
        }
    }

    /// Blocks of one length are tried together as they are, and then with the columns erased in
    /// which the repaired ones were wrong.
    fn attempt_jointly(&mut self) {
        let lanes = self.frame.lanes;
        for blocks in columns::by_length(lanes) {
            let failed = |guide: &Self| -> Vec<_> {
                blocks
                    .iter()
                    .copied()
                    .filter(|&it| guide.progress[it].failed_at.is_some())
                    .collect()
            };
            if failed(self).is_empty() {
                continue;
            }
            let known = columns::bad(lanes, &blocks, &self.errors);
            if failed(self).len() > 1 {
                self.try_together(&failed(self), &[]);
            }
            if !known.is_empty() && !failed(self).is_empty() {
                self.try_together(&failed(self), &known);
            }
        }
    }

    fn try_together(&mut self, blocks: &[usize], erased: &[usize]) {
        /// The two tries share the chance of one attempt.
        const TRIES: f64 = 2.0;
        let lanes = Vec::from_iter(blocks.iter().map(|&block| &self.frame.lanes[block]));
        let Some((joint, max_stray)) = lanes[0].decoder.and_then(|it| it.joint()) else { return };
        let fixes = match columns::decode(joint, &lanes, self.frame.bytes, erased, self.monitor) {
            Ok(fixes) => fixes,
            // Blocks are words of their code, so only the monitor can refuse.
            Err(cancelled) => return self.cancel(blocks[0], cancelled),
        };
        for (&block, fix) in blocks.iter().zip(fixes) {
            let Some(fix) = fix else { continue };
            let stray_chance = self.share(block, 0.0).total(TRIES * fix.stray_chance);
            if stray_chance <= max_stray {
                self.accept(block, vec![Fix { stray_chance, ..fix }]);
            }
        }
    }

    /// The part that one attempt has in the limit of a failed block.
    fn share(&self, block: usize, work: f64) -> Share {
        let (lane, erased) = (&self.frame.lanes[block], self.frame.lanes[block].erasures.len());
        let listed =
            lane.decoder.zip(self.progress[block].failed_at).and_then(|(decoder, radius)| {
                let reached =
                    (0..=radius).rfind(|&distance| decoder.is_trusted(distance, erased))?;
                decoder.is_past_half(reached, erased).then(|| decoder.stray_chance(reached, erased))
            });
        let (soft, joint) = (!self.frame.sureness.is_empty(), self.frame.lanes.len() > 1);
        Share {
            spent: listed.unwrap_or(0.0),
            models: 1 + self.forecasts() + usize::from(soft) + usize::from(joint),
            work,
            rivals: self.rivals,
        }
    }

    /// Takes the repairs of a block, the best first.
    fn accept(&mut self, block: usize, fixes: Vec<Fix>) {
        if let Some(best) = fixes.first() {
            if self.rivals.is_none() || best.stray_chance < LIKELY {
                self.progress[block].failed_at = None;
                self.learn(block, best);
            }
            self.outcomes.push((block, Ok(fixes)));
        }
    }

    fn cancel(&mut self, block: usize, cancelled: CodeError) {
        self.progress.iter_mut().for_each(|progress| progress.failed_at = None);
        self.outcomes.push((block, Err(Failure::NotTried(Box::new(cancelled)))));
    }

    fn learn(&mut self, block: usize, fix: &Fix) {
        for offset in self.frame.lanes[block].span.word.iter() {
            self.errors[offset] = Some(0);
            for (gap, weight) in (1..).zip(WEIGHTS) {
                let near = [offset.wrapping_sub(gap), offset + gap].into_iter();
                let owners = near
                    .filter(|&at| at < self.errors.len())
                    .filter_map(|at| self.frame.map.owner(at));
                owners.for_each(|owner| self.progress[owner].weight += weight);
            }
        }
        fix.changes.iter().for_each(|&(offset, bits)| self.errors[offset] = Some(bits));
    }

    /// The failed block around which most has been learnt, if it is due a forecast.
    fn best_foretold(&self) -> Option<usize> {
        let is_due = |&block: &usize| {
            let Progress { failed_at, weight, weight_tried, forecasts } = self.progress[block];
            failed_at.is_some()
                && forecasts < self.forecasts()
                && weight >= weight_tried + self.frame.lanes[block].span.word.len()
        };
        (0..self.progress.len())
            .filter(is_due)
            .min_by_key(|&block| Reverse(self.progress[block].weight))
    }

    /// `Trials` stands for all that soft values allow.
    fn attempt(&mut self, block: usize, technique: Technique) {
        let lane = &self.frame.lanes[block];
        let Some(guided) = self.progress[block].failed_at.and_then(|_| lane.guided()) else {
            return;
        };
        let packing = &lane.frames.packing;
        let mut buffer = Vec::new();
        let bytes = lane.bytes(self.frame.bytes, &mut buffer);
        let word = lane.symbols(self.frame.bytes);
        let erasures = packing.wire().positions(&lane.erasures, lane.length);
        let (values, work) = match technique {
            Technique::Trials => (self.bit_llrs(lane, bytes), SOFT_WORK),
            Technique::Neighbours => (self.error_chances(lane), OTHER_WORK),
            _ => (Vec::new(), OTHER_WORK),
        };
        let evidence = match technique {
            Technique::Trials => Evidence::bit_llrs(&values),
            Technique::Neighbours => Evidence::error_chances(&word, &values),
            _ => Evidence::burst(&word),
        };
        let share = self.share(block, work);
        let answers = match guided.answers(&evidence.erasures(&erasures), Some(share), self.monitor)
        {
            Ok(answers) => answers,
            Err(GuidedError::Code(cancelled)) => return self.cancel(block, cancelled),
            Err(other) => unreachable!("a block is a word of its code: {other}"),
        };
        let fix = |answer: &Answer| match (lane.fix_to(&word, answer)?, technique) {
            (fix, Technique::Trials) => Some(fix),
            (fix, technique) => Some(Fix { technique, ..fix }),
        };
        self.accept(block, answers.iter().filter_map(fix).collect());
    }

    fn bit_llrs(&self, lane: &Lane<'_>, bytes: &[u8]) -> Vec<f64> {
        let packing = &lane.frames.packing;
        let bits = (0..lane.length)
            .flat_map(|at| (0..8 / packing.per_byte()).rev().map(move |bit| (at, bit)));
        let llr = |(position, bit): (usize, usize)| {
            let (index, mask) = packing.place(position, 1 << bit);
            let of = |(at, bit): (usize, u8)| self.frame.sureness[at][bit.leading_zeros() as usize];
            let sureness = f64::from(lane.span.word.place(index, mask).map_or(f32::INFINITY, of));
            if bytes[index] & mask == 0 { sureness } else { -sureness }
        };
        bits.map(llr).collect()
    }

    /// About half the bits of a wrong byte are wrong.
    fn error_chances(&self, lane: &Lane<'_>) -> Vec<f64> {
        let packing = &lane.frames.packing;
        let share = if packing.per_byte() == 1 { 1.0 } else { 0.5 };
        let chance = |position| {
            let (index, mask) = packing.place(position, 1);
            lane.span.word.place(index, mask).map_or(0.0, |it| share * forecast(&self.errors, it.0))
        };
        (0..lane.length).map(chance).collect()
    }
}
