//! [`Splice`]: where the head of a frame's first block may stop, and its tail resume and end.
//!
//! The test is the same for any splice. This module only bounds their number, mostly by which bytes
//! are constant from page to page: parity never is, and unused bytes are.

use std::ops::Range;

use listdec_base::support::sort_by;

use super::dump::is_constant;
use super::geometry::Geometry;
use super::place::Place;

/// The most bytes that a block covers and the device does not store.
const MAX_GAP: usize = 64;

/// The most bytes by which the first block is longer than its share of the page.
const MAX_LEAD: usize = 40;

/// The most uncovered bytes between a sector and the parity that follows it.
const MAX_BETWEEN: usize = 16;

/// The most constant bytes that are taken for a hole in a block, or for the start of its tail.
const MAX_LANDMARKS: usize = 6;

/// Blocks from a frame's first bit to `cut`, over a gap, and from `resume` to any of the ends.
pub(super) struct Splice {
    pub(super) cut: usize,
    pub(super) gap: usize,
    pub(super) resume: usize,
    ends: Range<usize>,
    spacing: usize,
}

impl Splice {
    /// From offsets in bytes. The tail has two bytes or more.
    fn new(cut: usize, gap: usize, resume: usize, ends: Range<usize>) -> Self {
        let ends = 8 * ends.start.max(resume + 2)..(8 * ends.end).saturating_sub(7);
        Self { cut: 8 * cut, gap: 8 * gap, resume: 8 * resume, ends, spacing: 8 }
    }

    /// The same with an end at any bit.
    fn at_any_bit(self) -> Self {
        Self { ends: self.ends.start - 7..self.ends.end, spacing: 1, ..self }
    }

    pub(super) fn ends(&self) -> impl ExactSizeIterator<Item = usize> + use<> {
        self.ends.clone().step_by(self.spacing)
    }

    pub(super) fn place(&self, end: usize) -> Place {
        let is_whole = self.cut == self.resume && self.gap == 0;
        let (cut, resume) = if is_whole { (0, 0) } else { (self.cut, self.resume) };
        Place { head: 0..cut, gap: self.gap, fill: false, tail: resume..end }
    }
}

/// The bits that any splice may cover: the first sector with what follows it, and the spare area.
pub(super) fn view(geometry: &Geometry) -> Place {
    let reach = (geometry.frame / geometry.count() + MAX_LEAD).min(geometry.frame);
    let tail = 8 * geometry.data.max(reach)..8 * geometry.frame;
    Place { head: 0..8 * reach, gap: 0, fill: false, tail }
}

/// The few likely splices of these pages, or else the many others.
pub(super) fn all(geometry: &Geometry, pages: &[&[u8]], likely: bool) -> Vec<Splice> {
    if geometry.is_bare() {
        // Constant bytes after the parity cancel in the sum of two sectors.
        let end = 8 * geometry.frame;
        let whole = Splice { cut: end, gap: 0, resume: end, ends: end..end + 1, spacing: 1 };
        return Vec::from_iter(likely.then_some(whole));
    }

    let mut splices = beside_the_data(geometry, pages, likely);
    if geometry.count() > 1 {
        splices.extend(in_the_spare_area(geometry, pages, likely));
    }
    splices.retain(|splice| splice.ends().len() > 0);
    splices
}

/// Each sector's parity comes before the next sector.
fn beside_the_data(geometry: &Geometry, pages: &[&[u8]], likely: bool) -> Vec<Splice> {
    let &Geometry { frame, data, sector, .. } = geometry;
    let share = frame / geometry.count();
    let splice = |cut, gap, resume| Splice::new(cut, gap, resume, sector + 2..share + 1);
    // The first spare byte marks bad blocks, so a controller may skip that offset in each sector.
    let marks = Vec::from_iter((sector + 2..=share).map(|stride| data % stride));
    // A hole among the constant bytes that open a page would fit whether it is there or not.
    let opening = (0..sector).take_while(|&at| is_constant(pages, at)).count();
    let holes = |at: &usize| [1, 2].map(|width| splice(*at, 0, at + width));
    if likely {
        let mut constants =
            Vec::from_iter((opening + 1..share - 2).filter(|&at| is_constant(pages, at)));
        let rank = |&at: &usize| {
            (is_constant(pages, at - 1) || is_constant(pages, at + 2), !marks.contains(&at))
        };
        sort_by(&mut constants, &|a, b| rank(a).cmp(&rank(b)));
        let whole = Splice::new(sector, 0, sector, 0..view(geometry).head.end / 8 + 1);
        let holed = constants.iter().take(MAX_LANDMARKS).flat_map(holes);
        return [whole.at_any_bit()].into_iter().chain(holed).collect();
    }
    let mut splices = Vec::from_iter(marks.iter().filter(|&&at| at > opening).flat_map(holes));
    splices.extend((1..=MAX_GAP).map(|gap| splice(sector, gap, sector)));
    // Spare bytes may stand between data and parity, with none or some of them covered.
    for spare in (1..=MAX_BETWEEN).filter(|spare| sector + spare < share) {
        let covered = 0..if spare == MAX_BETWEEN / 2 { spare } else { 1 };
        splices.extend(covered.map(|covered| splice(sector + covered, 0, sector + spare)));
    }
    splices
}

/// The sectors lie end to end, and their tails are evenly spaced after them all.
fn in_the_spare_area(geometry: &Geometry, pages: &[&[u8]], likely: bool) -> Vec<Splice> {
    let (&Geometry { frame, data, sector, .. }, count) = (geometry, geometry.count());
    let varies = |at: &usize| !is_constant(pages, *at);
    let rises = (data + 1..frame).filter(|at| varies(at) && !varies(&(at - 1)));
    let starts = Vec::from_iter([data].into_iter().chain(rises.take(MAX_LANDMARKS / 2)));
    let used = (data..frame).rfind(varies).map_or(data, |last| last + 1);
    // The last parity may end in bytes that are padding, or alike by accident. If its sector is
    // all but constant then it may be too, and nothing shows where it ends.
    let last_varies = (data - sector..data).filter(varies).count() > sector / 32;
    let reach = if last_varies { frame.min(used + 4) } else { frame };
    let from = |start: usize| (start, start..start + (reach - start) / count + 1);
    let mut tails = Vec::from_iter(starts.iter().copied().map(from));
    // The tails may also be packed against the end of the bytes in use.
    for length in 2..=(used - data) / count {
        let start = used - count * length;
        tails.push((start, start + length..start + length + 1));
    }
    let splice = |gap, (start, ends)| Splice::new(sector, gap, start, ends);
    let gaps = if likely { 0..=0 } else { 1..=MAX_GAP };
    let mut splices = Vec::new();
    // Constant bytes that open a tail are just a longer gap.
    tails.retain(|(start, _)| likely || varies(start));
    for gap in gaps {
        splices.extend(tails.iter().map(|tail| splice(gap, tail.clone())));
    }
    if !likely {
        splices.extend(starts.iter().map(|&start| splice(0, from(start)).at_any_bit()));
        splices.extend((data..used).filter(varies).map(|start| splice(0, from(start))));
    }
    splices
}
