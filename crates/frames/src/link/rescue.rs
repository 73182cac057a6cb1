//! [`Rescue`]: guided decoding of a frame's open blocks, by what the trellis knows of them.
//!
//! Once one block falls, its pins make the others easy. So the blocks are tried surest first, all of
//! them briefly and then two at length, and the first answer ends the attempt.
//!
//! Each set of pins gives a block new costs, and so is another chance for noise. A longer search
//! under the same costs is not. Only open blocks are weighed, so none has its own pins for evidence.

use listdec_codes::CodeError;
use listdec_convolutional::reliability;
use listdec_guided::support::Share;
use listdec_guided::{Evidence, GuidedError, GuidedOptions};

use super::Window;
use super::evidence::{Paths, Places};
use super::iterate::MAX_PASSES;
use crate::decode::{Fix, Lane, Work};

/// The most sets of pins under which a block is tried.
const MAX_MODELS: usize = 8;

/// So many blocks are weighed at a time, which bounds the work on a frame of very many.
const GROUP: usize = 8;

/// The effort of a brief search, and those of the long searches of the surest blocks. A less sure
/// one seldom falls where these have not.
const BRIEF: f64 = 0.2;
const LONG: [f64; 2] = [1.2, 0.5];

/// A block is left alone if its entropy is this part of what its parity can remove. At 1 not even
/// the likeliest codeword would be right, and searches seldom succeed above 0.6.
const HOPELESS: f64 = 0.75;

pub(super) struct Rescue<'a> {
    lanes: &'a [Lane<'a>],
    options: GuidedOptions,
    /// For each block, how often it has been weighed.
    models: Vec<usize>,
}

type Outcome = Result<Option<(usize, Fix)>, CodeError>;

impl<'a> Rescue<'a> {
    pub(super) fn new(lanes: &'a [Lane<'a>], options: GuidedOptions) -> Self {
        Self { lanes, options, models: vec![0; lanes.len()] }
    }

    /// Tries the `open` blocks until one falls. `frame` is the latest decoding of the window without
    /// its randomiser, and the repair is one of that.
    pub(super) fn attempt(
        &mut self,
        window: &mut Window,
        frame: &[u8],
        open: &[usize],
        work: &Work<'_>,
    ) -> Outcome {
        if self.options.get_effort() == 0.0 || self.lanes[0].frames.is_binary() {
            return Ok(None);
        }
        let mut due = open.to_vec();
        due.retain(|&it| self.models[it] < self.most_models() && self.lanes[it].guided().is_some());
        due.sort_by_key(|&block| self.models[block]);
        let reliability = reliability(window.coding(), &window.pairs, &window.bytes);
        for group in due.chunks(GROUP) {
            group.iter().for_each(|&block| self.models[block] += 1);
            if let Some(fallen) = self.try_group(window, reliability, frame, group, work)? {
                return Ok(Some(fallen));
            }
        }
        Ok(None)
    }

    fn try_group(
        &self,
        window: &mut Window,
        reliability: f32,
        frame: &[u8],
        group: &[usize],
        work: &Work<'_>,
    ) -> Outcome {
        let mut interleaved = Vec::new();
        for &block in group {
            let places = Places::new(&self.lanes[block], window, frame);
            let Some(run) = places.run() else {
                interleaved.push((block, places));
                continue;
            };
            // Pins help only where blocks touch, so such a block is as easy now as it will ever be.
            let paths = Paths::new(&places, run, window, reliability);
            if paths.load < HOPELESS
                && let evidence = Evidence::model(&paths.word(), &paths)
                && let Some(fallen) = self.search(block, &evidence, LONG[0], frame, work)?
            {
                return Ok(Some(fallen));
            }
        }
        if interleaved.is_empty() {
            return Ok(None);
        }

        let posteriors =
            window.trellis.bcjr(window.coding(), &window.pairs, &window.pins, reliability);
        let posteriors = posteriors.expect("each byte has its pairs and its pin");
        let weighed = interleaved
            .iter()
            .map(|(block, places)| (places.load(&posteriors), *block, places, None));
        let mut blocks = Vec::from_iter(weighed.filter(|it| it.0 < HOPELESS));
        blocks.sort_by(|a, b| a.0.total_cmp(&b.0));
        for efforts in [&[BRIEF; GROUP][..], &LONG] {
            for (&effort, (_, block, places, listed)) in efforts.iter().zip(&mut blocks) {
                let listed = listed.get_or_insert_with(|| places.alternatives(&posteriors));
                let evidence = Evidence::alternatives(listed);
                if let Some(fallen) = self.search(*block, &evidence, effort, frame, work)? {
                    return Ok(Some(fallen));
                }
            }
        }
        Ok(None)
    }

    fn search(
        &self,
        block: usize,
        evidence: &Evidence<'_>,
        effort: f64,
        frame: &[u8],
        work: &Work<'_>,
    ) -> Outcome {
        let lane = &self.lanes[block];
        let Some(guided) = lane.guided() else { return Ok(None) };
        let share = Share {
            spent: self.spent(lane),
            models: self.most_models(),
            work: effort,
            rivals: None,
        };
        match guided.answers(evidence, Some(share), work.monitor).as_deref() {
            Ok([answer]) => Ok(lane.fix_to(&lane.symbols(frame), answer).map(|fix| (block, fix))),
            Ok(_) => Ok(None),
            Err(GuidedError::Code(cancelled)) => Err(cancelled.clone()),
            Err(other) => unreachable!("a block is a word of its code: {other}"),
        }
    }

    /// The pins change only when another block falls.
    fn most_models(&self) -> usize {
        self.lanes.len().min(MAX_MODELS)
    }

    /// The chance that noise passes a classical decoding: the first, or one after pinning.
    fn spent(&self, lane: &Lane<'_>) -> f64 {
        let within = |tries: usize| {
            let chances = lane.classical_chances().map(|chance| chance * tries as f64);
            chances.filter(|&chance| chance <= self.options.get_max_stray()).fold(0.0, f64::max)
        };
        within(1) + if self.lanes.len() > 1 { within(MAX_PASSES) } else { 0.0 }
    }
}
