//! [`Plan`]: the places of all blocks of a frame, from a rough place of the first.
//!
//! The scan cannot tell constant bytes from unstored ones or from none, and takes a few missing bits
//! for errors. So the places near its answer are compared, and then the ways to repeat the best ones.

use listdec_base::support::sort_by;

use super::blocks::BlockCode;
use super::dump::Dump;
use super::geometry::Geometry;
use super::lanes::{MAX_DEPTH, Mask, Nearness, PAGES, Words};
use super::place::Place;

/// The most bytes by which the scan may have gone past the parity's end, or stopped before it.
const OVERSHOOT: usize = 32;
const UNDERSHOOT: usize = 6;

/// So many places of the first block are repeated over the frame.
const MAX_FIRSTS: usize = 6;

/// A mask that must be learnt can hide a wrong guess at constant bytes, so its score counts less.
const LEARNT_MASK: f64 = 0.9;

/// Stored bytes that fit as well as a gap are likelier, though a flipped bit in them is an error.
const GAP: f64 = 0.95;

pub(super) struct Plan {
    pub(super) places: Vec<Place>,
    pub(super) mask: Mask,
    /// Whether blocks were seen to fit in each of the places.
    pub(super) is_confirmed: bool,
    /// Whether the data of some place is blank in every page examined.
    pub(super) has_blanks: bool,
    /// The mean surplus of a word, summed over the places.
    score: f64,
}

pub(super) struct Planner<'a> {
    pub(super) dump: &'a Dump,
    pub(super) geometry: &'a Geometry,
    pub(super) code: &'a BlockCode<'a>,
    /// A few frames whose first sectors are written.
    pub(super) written: Vec<&'a [u8]>,
}

impl Planner<'_> {
    /// The plan that fits best. Of those that fit alike, the shortest and plainest wins.
    pub(super) fn best(&self, rough: &Place) -> Option<Plan> {
        let mut firsts = Vec::from_iter(self.firsts(rough).filter_map(|it| self.test(vec![it])));
        sort_by(&mut firsts, &|a, b| b.score.total_cmp(&a.score));
        let all = firsts.iter().map(|it| self.repetitions(&it.places[0], it.mask));
        let all = all.filter(|ways| !ways.is_empty()).take(MAX_FIRSTS).flatten();
        all.filter_map(|places| self.test(places)).reduce(better)
    }

    /// The places near `rough` whose data is whole bytes.
    fn firsts(&self, rough: &Place) -> impl Iterator<Item = Place> {
        let (parity, Place { head, gap, tail, .. }) = (self.code.parity, rough.clone());
        let ends = tail.end.saturating_sub(8 * OVERSHOOT).max(tail.start + 1)
            ..=(tail.end + 8 * UNDERSHOOT).min(8 * self.geometry.frame);
        // Blank data fits as a gap too, and better if it has flipped bits, but it is the user's.
        let allows_gap = head.len() >= 8 * self.geometry.sector;
        ends.filter(move |end| end % 8 == parity % 8).flat_map(move |end| {
            // The bits between head and parity may all be stored, or none of them.
            let starts = [tail.start.checked_sub(gap), Some(tail.start), end.checked_sub(parity)];
            let mut places = Vec::new();
            for start in starts.into_iter().flatten().filter(|&start| start >= head.end) {
                let Some(gap) = (gap + start).checked_sub(tail.start) else { continue };
                for fill in [false, gap > 0] {
                    let place = Place { head: head.clone(), gap, fill, tail: start..end };
                    let is_sound = place.len() > parity
                        && (gap == 0 || allows_gap && place.tail.len() >= parity);
                    if is_sound && !places.contains(&place) {
                        places.push(place);
                    }
                }
            }
            places
        })
    }

    /// The ways to fill a frame with evenly spaced blocks like `first`.
    fn repetitions(&self, first: &Place, mask: Mask) -> Vec<Vec<Place>> {
        let (&Geometry { frame, data, sector, .. }, count) = (self.geometry, self.geometry.count());
        let is_apart = count > 1 && first.tail.start >= 8 * data;
        // The first block may have more than a sector, in bytes before it.
        let lead = (first.len() - first.gap).saturating_sub(self.code.parity + 8 * sector);
        let mut pairs = vec![(first.clone(), first.clone())];
        if let Some(short) = first.without(lead).filter(|_| lead > 0 && !is_apart) {
            // Erased bytes after the last block could pass for a part of it, so the shorter comes first.
            pairs.insert(0, (first.clone(), short.clone()));
            // Uncovered bytes that were taken for covered ones look like a mask.
            pairs.extend((mask == Mask::Any).then(|| (short.clone(), short)));
        }
        let mut all = Vec::new();
        for (first, model) in pairs {
            let least = model.tail.end - if is_apart { model.tail.start } else { model.start() };
            let most = (8 * frame - model.tail.end).checked_div(count - 1).unwrap_or(least);
            for stride in (least..=most).filter(|&stride| stride == least || stride % 8 == 0) {
                let step = if is_apart { 8 * sector } else { stride };
                let repeated = |first: &Place, model: &Place| {
                    let later = (1..count).map(|index| model.moved(index * step, index * stride));
                    Vec::from_iter([first.clone()].into_iter().chain(later))
                };
                // Among constant data a hole fits anywhere. Its likely place is the bad-block mark's.
                let (mark, width) = (8 * data % stride, first.tail.start - first.head.end);
                if !is_apart && (1..=16).contains(&width) && (1..least - width).contains(&mark) {
                    let tail = mark + width..first.tail.end;
                    let moved = Place { head: 0..mark, tail, ..first.clone() };
                    all.push(repeated(&moved, &moved));
                }
                all.push(repeated(&first, &model));
            }
        }
        all
    }

    /// The plan under its best mask, unless the blocks in one of the places speak against each mask.
    fn test(&self, places: Vec<Place>) -> Option<Plan> {
        let (code, depth) = (self.code, self.code.t.min(MAX_DEPTH));
        let mut masks = Vec::from(Mask::ALL.map(|mask| (mask, Vec::<Nearness>::new())));
        // The mask of erased pages flips stored bits only. The lanes flip all, so a gap must start as ones.
        let has_gap = places[0].gap > 0;
        masks.retain(|it| it.0 != Mask::Erased || !has_gap || places[0].fill);
        let mut has_blanks = false;
        // The last place is the first to show a wrong spacing.
        for place in places.iter().rev() {
            let mut frames = self.dump.frames(self.geometry.frame, place.front(), PAGES);
            // A blank sector of a written page may have a parity, which speaks for its place. It
            // may also be erased, so it never speaks against one.
            let is_blank = frames.is_empty();
            if is_blank {
                let start = place.tail.start.div_ceil(8);
                let tail = start..(place.tail.end / 8).max(start);
                frames = self.dump.frames(self.geometry.frame, tail, 2);
                frames.extend(self.written.iter().take(PAGES - frames.len()));
            }
            has_blanks |= is_blank;
            let words = Words::new(&frames, place, code.swapped, (usize::MAX, depth));
            let nearness = words.nearness(code.field, code.step, depth);
            masks.retain_mut(|(mask, seen)| {
                let own = nearness[*mask as usize];
                seen.push(own);
                own.near > 0 || own.tested < 2 || is_blank
            });
            masks.first()?;
        }
        let plan = |(mask, seen): (Mask, Vec<Nearness>)| {
            let mean = |it: &Nearness| it.surplus as f64 / it.tested.max(1) as f64;
            let weight = if mask == Mask::Any { LEARNT_MASK } else { 1.0 };
            let score =
                weight * if has_gap { GAP } else { 1.0 } * seen.iter().map(mean).sum::<f64>();
            let is_confirmed = seen.iter().all(|it| it.near > 0);
            Plan { places: places.clone(), mask, is_confirmed, has_blanks, score }
        };
        masks.into_iter().map(plan).reduce(better).filter(|plan| plan.score > 0.0)
    }
}

fn better(earlier: Plan, later: Plan) -> Plan {
    if later.score > earlier.score { later } else { earlier }
}
