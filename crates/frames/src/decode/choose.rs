//! [`Chooser`]: letting a frame's checks pick among the repairs of its blocks, without ever guessing.
//!
//! A wrong combination of repairs passes a check of c bits once in 2^c times. So a frame's stray
//! chance is the number of wrong combinations that were tried, over 2^c. They are tried likeliest
//! first, and under guidance only until that chance reaches its limit.

use listdec_base::support::sort_by;
use listdec_codes::CodeError;
use listdec_guided::{DEFAULT_MAX_STRAY, GuidedOptions};

use super::block::Work;
use super::checks::{Checks, Group};
use super::combine::{Combinations, Item};
use super::frame::{Check, Fix, Testimony};
use super::guide::Received;
use super::rivals::{Reach, Rivals};
use crate::verdict::{Failure, MAX_STRAY, VOUCHING_BITS};

/// At effort 1, so many combinations are put together from each half of the blocks, and so many are
/// given to a caller's test.
const CHOICES: f64 = (1 << 16) as f64;

/// The most combinations that are held at once, which bounds the memory at any effort.
const MAX_HELD: usize = 1 << 21;

/// So many are always looked at, since a short check may still afford those that noise seldom gives.
const FEW: f64 = 256.0;

/// A cost is the logarithm of a stray chance, in steps of one over this.
const COST_STEPS: f64 = 1024.0;

type Results = [Result<Fix, Failure>];

/// How the search for one group stands.
#[derive(Clone, Default)]
struct Progress {
    holds: bool,
    /// How many wrong combinations have had their chance.
    tried: f64,
    /// Why it does not hold, if that is not just that nothing passed.
    failure: Option<Box<Failure>>,
}

/// The memory of a chooser, which is used again from frame to frame.
#[derive(Default)]
pub(super) struct Tally {
    groups: Vec<Progress>,
    /// The frame with some repairs made.
    trial: Vec<u8>,
    buffer: Vec<u8>,
}

pub(super) struct Chooser<'a> {
    frame: Received<'a>,
    checks: &'a Checks,
    options: GuidedOptions,
    /// If not, the caller gave a radius. Its lists are then searched, however long they are.
    is_guided: bool,
    rivals: Option<Box<Rivals<'a>>>,
    tally: &'a mut Tally,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(
        (frame, checks): (Received<'a>, &'a Checks),
        (options, is_guided): (GuidedOptions, bool),
        tally: &'a mut Tally,
    ) -> Self {
        tally.groups.clear();
        tally.groups.resize_with(checks.groups.len(), Progress::default);
        Self { frame, checks, options, is_guided, rivals: None, tally }
    }

    /// Makes each group hold that can be made to within `reach`. It tells whether the frame is done.
    pub(super) fn settle(
        &mut self,
        results: &mut Results,
        reach: Option<Reach>,
        work: &mut Work<'_>,
    ) -> bool {
        self.frame.bytes.clone_into(&mut self.tally.trial);
        results.iter().flatten().for_each(|fix| fix.toggle(&mut self.tally.trial));
        for (number, group) in self.checks.groups.iter().enumerate() {
            let Tally { groups, trial, buffer } = &mut *self.tally;
            groups[number].holds = group.blocks.iter().all(|&block| results[block].is_ok())
                && (is_erased(group, results) || group.holds(self.frame.map, trial, buffer));
            if let Some(reach) = reach.filter(|_| !groups[number].holds)
                && let Err(error) = self.search(number, results, reach, work)
            {
                results[group.blocks[0]] = Err(Failure::NotTried(Box::new(error)));
                return true;
            }
        }
        self.tally.groups.iter().all(|it| it.holds) && results.iter().all(Result::is_ok)
    }

    /// The blocks of a group for which other repairs are worth trying.
    fn open_blocks(&self, group: &Group, results: &Results, reach: Reach) -> Vec<usize> {
        let failures = || group.blocks.iter().filter_map(|&block| results[block].as_ref().err());
        let has_hope = |failure: &Failure| match failure {
            Failure::NoCodeword { .. } => self.is_guided,
            other => matches!(other, Failure::Tie { .. } | Failure::Outvoted),
        };
        // A repair is suspected last, and a fairly sure one only if nothing else can be to blame.
        let sure = match reach {
            _ if !self.is_guided => -1.0,
            Reach::Lists if failures().next().is_none() => DEFAULT_MAX_STRAY,
            Reach::Lists => MAX_STRAY,
            _ => f64::INFINITY,
        };
        let is_open =
            |&block: &usize| !results[block].as_ref().is_ok_and(|it| it.stray_chance <= sure);
        let open = group.blocks.iter().copied().filter(is_open);
        if failures().all(has_hope) { open.collect() } else { Vec::new() }
    }

    #[cold]
    fn search(
        &mut self,
        number: usize,
        results: &mut Results,
        reach: Reach,
        work: &mut Work<'_>,
    ) -> Result<(), CodeError> {
        let (group, frame) = (&self.checks.groups[number], self.frame);
        let open = self.open_blocks(group, results, reach);
        // Each step but the last leaves half of what is left to those after it.
        let left = self.options.get_max_stray() / group.escape - self.tally.groups[number].tried;
        let allowance = match reach {
            _ if !self.is_guided => f64::INFINITY,
            Reach::Lists => left,
            _ => left / 2.0,
        };
        if open.is_empty() || allowance <= 0.0 {
            return Ok(());
        }
        let rivals = self.rivals.get_or_insert_with(|| Box::new(Rivals::new(frame, results)));
        match self.is_guided {
            true => rivals.widen(results, (&open, reach, allowance), work)?,
            false => rivals.list(&open, work)?,
        }
        let mut list = |&block: &usize| {
            let (lane, own) = (&frame.lanes[block], results[block].as_ref().ok().cloned());
            let renewed = self.is_guided.then(|| lane.with_new_parity(frame.bytes, work)).flatten();
            let mut fixes = rivals.of(block, own.into_iter().chain(renewed));
            fixes.retain(|fix| self.checks.unseen((block, lane), fix) <= allowance * group.escape);
            fixes
        };
        let lists = Vec::from_iter(open.iter().map(&mut list));
        if lists.iter().all(|list| !list.is_empty()) {
            let own = || open.iter().filter_map(|&block| results[block].as_ref().ok());
            own().for_each(|fix| fix.toggle(&mut self.tally.trial));
            if let Some(fixes) = self.pick(number, lists, allowance) {
                open.iter().zip(fixes).for_each(|(&block, fix)| results[block] = Ok(fix));
            }
            let own = open.iter().filter_map(|&block| results[block].as_ref().ok());
            own.for_each(|fix| fix.toggle(&mut self.tally.trial));
        }
        Ok(())
    }

    /// Sorts a block's repairs, likeliest first, and gives each its cost and its change of the syndrome.
    fn items(&mut self, group: &Group, base: u128, fixes: &mut [Fix]) -> Vec<Item> {
        let (is_guided, Tally { trial, buffer, .. }) = (self.is_guided, &mut *self.tally);
        let cost = |fix: &Fix| match is_guided {
            true => (COST_STEPS * libm::log(fix.stray_chance.clamp(1e-100, 1e100))) as i64,
            false => fix.distance as i64,
        };
        sort_by(fixes, &|a, b| (cost(a), &a.changes).cmp(&(cost(b), &b.changes)));
        let item = |fix: &Fix| {
            fix.toggle(trial);
            let syndrome = group.syndrome(trial, buffer) ^ base;
            fix.toggle(trial);
            Item { cost: cost(fix).abs_diff(cost(&fixes[0])), syndrome }
        };
        fixes.iter().map(item).collect()
    }

    /// One repair from each list: the likeliest combination for which the group holds, if it is among
    /// the first `allowance` and no other ties with it.
    fn pick(
        &mut self,
        number: usize,
        mut lists: Vec<Vec<Fix>>,
        allowance: f64,
    ) -> Option<Vec<Fix>> {
        let (group, map) = (&self.checks.groups[number], self.frame.map);
        let base = group.syndrome(&self.tally.trial, &mut self.tally.buffer);
        let items = Vec::from_iter(lists.iter_mut().map(|fixes| self.items(group, base, fixes)));
        let effort = self.options.get_effort().max(if self.is_guided { 0.0 } else { 1.0 });
        let limit = (CHOICES * effort).min(allowance).max(FEW) as usize;
        let long_lists = items.iter().filter(|list| list.len() > 1).count();
        let keep =
            limit.min(MAX_HELD / items.len()).min(limit.saturating_mul(16) / long_lists.max(1));
        let mut combinations = Combinations::new(&items, base, keep.max(1));
        let chosen =
            |picks: &[usize]| Vec::from_iter(lists.iter().zip(picks).map(|(list, &at)| &list[at]));

        let Tally { groups, trial, buffer } = &mut *self.tally;
        let (progress, mut passing, mut is_cut) = (&mut groups[number], Vec::new(), false);
        for (asked, (cost, picks)) in combinations.by_ref().enumerate() {
            is_cut = asked >= limit;
            if is_cut || passing.first().is_some_and(|&(least, _)| cost > least) {
                break;
            }
            let fixes = chosen(&picks);
            fixes.iter().for_each(|fix| fix.toggle(trial));
            // Fill that a check passes is no less likely to be a stray for it.
            if group.holds(map, trial, buffer) && !(self.is_guided && group.is_idle(map, trial)) {
                passing.push((cost, picks));
            }
            fixes.iter().for_each(|fix| fix.toggle(trial));
        }

        let least = passing.first().map_or(u64::MAX, |it| it.0);
        if !self.is_guided && (is_cut || combinations.horizon <= least.min(u64::MAX - 1)) {
            progress.failure = Some(Box::new(Failure::TooManyChoices { limit }));
            return None;
        }
        let fixes = passing.first().map(|it| chosen(&it.1));
        // While noise seldom has such repairs at all, their stray chances say more than their number.
        let strays = fixes.iter().flatten().map(|fix| libm::log1p(fix.stray_chance)).sum::<f64>();
        let strays = Some(libm::expm1(strays)).filter(|&it| fixes.is_some() && it < 1.0);
        let tried =
            combinations.rank(least).min(strays.map_or(f64::MAX, |it| it * lists.len() as f64));
        progress.tried += tried.min(allowance);
        let fixes = fixes.filter(|_| tried <= allowance)?;
        if passing.len() > 1 {
            let distance = fixes.iter().map(|fix| fix.distance).sum();
            progress.failure = Some(Box::new(Failure::Tie { count: passing.len(), distance }));
            return None;
        }
        progress.holds = true;
        Some(fixes.into_iter().cloned().collect())
    }

    /// Says what the checks make of each block.
    pub(super) fn testify(&mut self, results: &Results, testimony: &mut Testimony) {
        let (Tally { groups, trial, buffer }, frame) = (&mut *self.tally, self.frame);
        testimony.blocks.resize_with(results.len(), || Check::Silent);
        testimony.vouches = groups.iter().all(|it| it.holds);
        for (group, progress) in self.checks.groups.iter().zip(&*groups).filter(|it| it.1.holds) {
            let tried = if is_erased(group, results) || group.is_idle(frame.map, trial) {
                f64::INFINITY
            } else {
                progress.tried.max(1.0)
            };
            let escape = (tried * group.escape).min(1.0);
            let spent = if tried > 1.0 { libm::log2f(tried as f32) } else { 0.0 };
            testimony.bits += (group.bits - spent).max(0.0);
            testimony.vouches &= group.bits - spent >= VOUCHING_BITS && !group.is_loose(trial);
            for (block, fix) in
                group.blocks.iter().filter_map(|&it| Some((it, results[it].as_ref().ok()?)))
            {
                let unseen = self.checks.unseen((block, &frame.lanes[block]), fix);
                let stray_chance = match escape < 1.0 {
                    true => (fix.stray_chance.min(1.0) * escape + unseen).min(fix.stray_chance),
                    false => fix.stray_chance,
                };
                let is_vouched = escape <= MAX_STRAY && self.checks.covers_all_of(block);
                testimony.blocks[block] = Check::Holds { stray_chance, is_vouched };
            }
        }
        for (group, progress) in self.checks.groups.iter().zip(&*groups).filter(|it| !it.1.holds) {
            let objection = group.objection(trial, buffer);
            let failure = |block: usize| {
                Check::Fails(
                    progress
                        .failure
                        .clone()
                        .unwrap_or_else(|| objection(results[block].is_ok()).into()),
                )
            };
            let mut blocks = group.blocks.clone();
            // Nothing speaks for a block that no check covers, once one of them fails.
            if !testimony.has_objection {
                blocks.extend(
                    (0..results.len()).filter(|&it| matches!(testimony.on(it), Check::Silent)),
                );
            }
            blocks.into_iter().for_each(|block| testimony.blocks[block] = failure(block));
            testimony.has_objection = true;
        }
    }
}

/// Whether all that a group checks is erased flash memory, in which no checksum was ever stored.
fn is_erased(group: &Group, results: &Results) -> bool {
    group.blocks.iter().all(|&block| results[block].as_ref().is_ok_and(Fix::is_erased))
}
