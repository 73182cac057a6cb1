//! Running the trials. The levels take turns, so that a run cut short has a whole curve.
//!
//! A turn decodes a batch in parallel and then counts it in order, up to the trial at which the
//! level ends. So the clock and the threads decide the size of a batch, but never a count.
//! A batch is made of groups: trials that are decoded together, or on a link the frames of one stream.

use std::ops::{ControlFlow, Range};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use listdec_base::support::Stopwatch;
#[cfg(feature = "rayon")]
use rayon::prelude::*;

use super::curves::expect_same;
use super::{Curves, Point, Simulation};
use crate::{CodeError, Monitor, Result, Unmonitored};

/// A batch doubles until it takes this long, which hides the wait for its slowest word.
const TURN: Duration = Duration::from_millis(100);
const MAX_BATCH: usize = 1 << 16;

impl Simulation {
    /// Counts these trials at every level, on the current thread pool with the feature `rayon`.
    ///
    /// # Errors
    /// If a soft decoder's budget is past the limit on work.
    pub fn run(&self, trials: Range<u64>) -> Result<Curves> {
        let mut curves = self.start(trials.start);
        self.resume(&mut curves, trials.end, |_| {}, &Unmonitored)?;
        Ok(curves)
    }

    /// Continues `curves`, from [`Simulation::start`] or an earlier run, up to but not including
    /// `end_trial`. `report` sees them after each batch. `monitor` hears how far the slowest level
    /// is, and may cancel, also within a word.
    ///
    /// # Errors
    /// As for [`Simulation::run`]; if `curves` are not of this simulation; or if `monitor` cancels.
    /// They then hold what was counted, and can be resumed again.
    pub fn resume(
        &self,
        curves: &mut Curves,
        end_trial: u64,
        mut report: impl FnMut(&Curves),
        monitor: &dyn Monitor,
    ) -> Result<()> {
        self.check(curves)?;
        let width = self.contenders.len();
        let mut batches = vec![1; self.levels.len()];
        loop {
            let open = curves.points.chunks(width).filter_map(|it| self.progress(it, end_trial));
            let Some(done) = open.reduce(f64::min) else { return Ok(()) };
            for (level, batch) in batches.iter_mut().enumerate() {
                let points = &mut curves.points[level * width..][..width];
                if self.progress(points, end_trial).is_none() {
                    continue;
                }
                let began = Stopwatch::start();
                self.turn(points, *batch, end_trial, &|_| monitor.report(done))?;
                if began.elapsed() < TURN || *batch < least_batch() {
                    *batch = (2 * *batch).min(MAX_BATCH);
                }
                report(curves);
            }
        }
    }

    fn check(&self, curves: &Curves) -> Result<()> {
        let own = self.start(0);
        own.subject.expect(&curves.subject)?;
        expect_same("number of points", own.points.len(), curves.points.len())?;
        for (at, (own, point)) in own.points.iter().zip(&curves.points).enumerate() {
            expect_same("level", own.level, point.level)?;
            expect_same("decoder", own.contender, point.contender)?;
            let first_of_level = &curves.points[at - at % self.contenders.len()];
            expect_same("next trial", first_of_level.span.end, point.span.end)?;
        }
        Ok(())
    }

    /// How near the points of one level are to their end, unless they have reached it.
    fn progress(&self, points: &[Point], end_trial: u64) -> Option<f64> {
        let Range { start, end } = points[0].span;
        let fewest = points.iter().map(|point| point.counts.frame_errors()).min()?;
        let failures = self.failures.unwrap_or(u64::MAX);
        (end < end_trial && fewest < failures).then(|| {
            ((end - start) as f64 / (end_trial - start) as f64).max(fewest as f64 / failures as f64)
        })
    }

    fn turn(
        &self,
        points: &mut [Point],
        batch: usize,
        end_trial: u64,
        monitor: &dyn Monitor,
    ) -> Result<()> {
        let (level, first) = (points[0].level, points[0].span.end);
        // A monitor need say so only once for every thread to stop.
        let cancelled = AtomicBool::new(false);
        let monitor = |done: f64| {
            if cancelled.load(Ordering::Relaxed) || monitor.report(done).is_break() {
                cancelled.store(true, Ordering::Relaxed);
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        };
        let size = self.group_size();
        let first_group = first / size;
        let offsets = 0..(end_trial.div_ceil(size) - first_group).min(batch as u64) as usize;
        #[cfg(feature = "rayon")]
        let offsets = offsets.into_par_iter();
        let judge = |group| self.decoders.judge(&self.source, level, group, &monitor);
        let judged: Vec<_> = offsets.map(|offset| judge(first_group + offset as u64)).collect();
        for group in judged {
            if self.progress(points, end_trial).is_none() {
                break;
            }
            // A range of trials may start and end inside a group.
            let passed = (points[0].span.end % size) as usize;
            for verdicts in group?.chunks(points.len()).skip(passed) {
                for (point, &verdict) in points.iter_mut().zip(verdicts) {
                    point.counts.count(verdict);
                    point.span.end += 1;
                }
                if self.progress(points, end_trial).is_none() {
                    break;
                }
            }
        }
        if cancelled.into_inner() { Err(CodeError::Cancelled.into()) } else { Ok(()) }
    }
}

/// Enough to keep every thread busy, however slow a word is.
fn least_batch() -> usize {
    #[cfg(feature = "rayon")]
    return 4 * rayon::current_num_threads();
    #[cfg(not(feature = "rayon"))]
    1
}
