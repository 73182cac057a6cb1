//! [`Shelf`]: the frames that the finder has in hand, so that none is decoded twice.

use std::collections::{BTreeMap, VecDeque};

use listdec_base::Result;

use super::placing::Standing;
use super::source::{Seen, Sight, Source};
use super::tuning::{CUT, SCAR};
use crate::input::Reading;

/// A doubt on so many frames in a row is one on their track.
pub(super) const DOUBTFUL_ROW: usize = 4;

/// A frame that has its place in the output.
#[derive(Clone, Debug)]
pub(crate) struct Placed<F> {
    pub(crate) seen: Box<Seen<F>>,
    pub(crate) standing: Standing,
}

#[derive(Clone)]
pub(super) struct Shelf<F> {
    /// The last frames that were placed, in order. A later weighing may still go against them.
    pub(super) held: VecDeque<Placed<F>>,
    /// The others, and whether each was decoded by all means.
    loose: BTreeMap<Reading, (Box<Seen<F>>, bool)>,
    /// The errors in recent frames, ends aside, and those of them that came right after another.
    errors: [f32; 2],
}

impl<F> Shelf<F> {
    pub(super) fn new() -> Self {
        Self { held: VecDeque::new(), loose: BTreeMap::new(), errors: [0.0; 2] }
    }

    pub(super) fn get(&self, reading: Reading) -> Option<&Seen<F>> {
        let held = || self.held.iter().rev().map(|it| &*it.seen).find(|it| it.reading == reading);
        self.loose.get(&reading).map(|it| &*it.0).or_else(held)
    }

    /// The held frames that are not lost, latest first.
    pub(super) fn decoded(&self) -> impl Iterator<Item = &Seen<F>> {
        self.held.iter().rev().map(|it| &*it.seen).filter(|it| !it.sight.is_lost())
    }

    /// Takes the frame under `reading`, decoded by all means.
    pub(super) fn take(
        &mut self,
        source: &mut impl Source<Frame = F>,
        reading: Reading,
    ) -> Result<Option<Box<Seen<F>>>> {
        match self.loose.remove(&reading) {
            Some((seen, true)) => Ok(Some(seen)),
            _ => source.decode(reading),
        }
    }

    /// Keeps a frame that was decoded by all means.
    pub(super) fn put(&mut self, seen: Box<Seen<F>>) {
        self.loose.insert(seen.reading, (seen, true));
    }

    /// The sight of a frame that is not placed yet, decoded by all means.
    pub(super) fn study(
        &mut self,
        source: &mut impl Source<Frame = F>,
        reading: Reading,
    ) -> Result<Option<Sight>> {
        let Some(seen) = self.take(source, reading)? else { return Ok(None) };
        let sight = seen.sight;
        self.put(seen);
        Ok(Some(sight))
    }

    /// The sight of any frame, with just the effort that a comparison with its rival takes.
    pub(super) fn glance(
        &mut self,
        source: &mut impl Source<Frame = F>,
        reading: Reading,
    ) -> Result<Option<Sight>> {
        if let Some(seen) = self.get(reading) {
            return Ok(Some(seen.sight));
        }
        let half = source.geometry().stride / 2;
        let near = reading.moved(-half)..reading.moved(half);
        let studied = self.loose.range(near.clone()).filter(|it| it.1.1).map(|it| &*it.1.0);
        let held = self.held.iter().map(|it| &*it.seen).filter(|it| near.contains(&it.reading));
        let Some(seen) = source.glance(reading, studied.chain(held).next())? else {
            return Ok(None);
        };
        let sight = seen.sight;
        self.loose.insert(reading, (seen, false));
        Ok(Some(sight))
    }

    /// Whether several held frames in a row, from the one at `first` on, are in doubt.
    pub(super) fn is_in_doubt(&self, first: usize) -> bool {
        let has_doubt =
            |at| self.held.get(at).is_some_and(|it: &Placed<F>| it.standing.doubt.is_some());
        (first..first + DOUBTFUL_ROW).all(has_doubt)
    }

    pub(super) fn is_lately_in_doubt(&self) -> bool {
        self.is_in_doubt(self.held.len().saturating_sub(DOUBTFUL_ROW))
    }

    /// Drops the loose frames that start before `start`.
    pub(super) fn forget(&mut self, start: i64) {
        while let Some(first) = self.loose.first_entry().filter(|it| it.key().start < start) {
            first.remove();
        }
    }

    pub(super) fn hold(&mut self, placed: Placed<F>) {
        /// How much of its weight an error keeps from one damaged frame to the next.
        const MEMORY: f32 = 0.97;
        let Sight { errors, adjacent_errors, .. } = placed.seen.sight;
        if errors > 0 {
            let [all, adjacent] = self.errors.map(|count| count * MEMORY);
            self.errors = [all + errors as f32, adjacent + adjacent_errors as f32];
        }
        self.held.push_back(placed);
    }

    /// How unlikely the runs of errors at a frame's ends are, in bits, under the stream's noise.
    ///
    /// That is taken as a Markov chain: errors are as common as in this frame, and come in runs as
    /// often as they have lately.
    pub(super) fn surprise(&self, sight: &Sight) -> f32 {
        if !sight.has_wrong_end() {
            return 0.0;
        }
        let wrong = sight.errors + sight.runs[0] + sight.runs[1];
        let rate = ((wrong + 1) as f32 / (sight.length / 8 + 1) as f32).min(0.5);
        let [all, adjacent] = self.errors;
        let bursts = (adjacent + sight.adjacent_errors as f32) / (all + sight.errors as f32 + 2.0);
        let [first, further] = [rate, bursts.max(rate)].map(|chance| -libm::log2f(chance));
        let runs = sight.runs.into_iter().filter(|&run| run > 0);
        runs.map(|run| first + (run - 1) as f32 * further).sum()
    }

    /// How much of a change of track beside a frame its errors explain.
    pub(super) fn damage(&self, sight: &Sight) -> f32 {
        match self.surprise(sight) {
            surprise if surprise >= CUT => CUT,
            surprise if sight.is_decoded => surprise.min(SCAR),
            _ => SCAR,
        }
    }
}
