//! The BCH code and the layout of a dump of flash memory: NAND pages, or bare sectors end to end.
//!
//! 1. [`geometry`] ranks the sizes of page and sector.
//! 2. [`scan`] learns which bits of a page the first block covers, among the [`splices`].
//! 3. [`blocks`] reads the modulus and t from those bits.
//! 4. [`plan`] places the other blocks, and tests each place on pages from all over the dump.
//! 5. [`blocks`] decodes a few blocks to bound the chance, and [`layout`] writes the answer.

mod blocks;
mod dump;
mod geometry;
mod lanes;
mod layout;
mod place;
mod plan;
mod scan;
pub(crate) mod schedule;
mod splices;

use std::cell::Cell;

use listdec_base::support::sort_by;

pub(crate) use dump::Dump;

use crate::bch::BchFields;
use crate::{Identification, WORDS};
use blocks::BlockCode;
use geometry::{COMPARED, Geometry, Kind};
use layout::Output;
use plan::Planner;
use scan::{Roots, Scan};
use schedule::{Pass, Round};

/// A part of the true frame fits up to three quarters of the blocks, so a right answer must fit more.
const ENOUGH: f64 = 0.78;

/// An answer, with what is needed to look for a better one under the same code.
struct Found {
    identification: Identification,
    geometry: Geometry,
    /// Whether many blocks do not decode.
    is_poor: bool,
    /// Whether some blocks were never seen written, so that a part of the frame would fit as well.
    is_open: bool,
    m: u32,
    step: usize,
    swapped: bool,
}

impl Found {
    /// Less is better. Two blocks in a row are a codeword too, so the shorter sector always wins.
    fn rank(&self) -> (u32, bool, usize, usize) {
        (
            self.geometry.sector.ilog2(),
            self.is_poor,
            self.identification.guesses.len(),
            self.geometry.frame,
        )
    }
}

pub(crate) struct FlashSearch {
    dump: Dump,
    fields: BchFields,
    geometries: Vec<Geometry>,
    /// The work that may still be done.
    left: Cell<u64>,
}

impl FlashSearch {
    pub(crate) fn new(dump: Dump) -> Self {
        let geometries = Geometry::all(&dump);
        Self { dump, fields: BchFields::default(), geometries, left: Cell::new(schedule::TOTAL) }
    }

    pub(crate) fn run(&self, passes: Round) -> Option<Identification> {
        let found = passes.iter().find_map(|&(kind, pass)| self.pass(kind, pass))?;
        Some(self.best_rival(found).identification)
    }

    fn pass(&self, kind: Kind, pass: Pass) -> Option<Found> {
        let mut budget = schedule::budget(kind);
        let geometries = Vec::from_iter(self.geometries.iter().filter(|it| it.kind == kind));
        for alike in geometries.chunk_by(|a, b| a.frame == b.frame) {
            let scan = |it| Some((it, Scan::new(&self.dump, it, pass.has_likely_splices)?));
            let scans = Vec::from_iter(alike.iter().copied().filter_map(scan));
            let mut trials = Vec::from_iter(
                scans.iter().flat_map(|(it, scan)| it.degrees.clone().map(move |m| (*it, scan, m))),
            );
            sort_by(&mut trials, &|a, b| a.0.rarity(a.2).cmp(&b.0.rarity(b.2)));
            for (geometry, scan, m) in trials {
                let field = self.fields.get(m);
                let steps =
                    if pass.has_usual_moduli { &field.usual_steps } else { &field.primitive_steps };
                let roots = Roots { field, steps, depth: pass.depth };
                let is_likely = geometry.frame == geometries[0].frame && geometry.rarity(m) < 3;
                let weight =
                    if is_likely || kind != Kind::Evident { 1 } else { schedule::UNLIKELY };
                let cost = scan.cost(roots);
                let rest = budget.checked_sub(weight * cost);
                let Some(rest) = rest.filter(|_| kind == Kind::CutShort || self.spend(cost)) else {
                    continue;
                };
                budget = rest;
                let follow = |swapped| self.follow(geometry, scan, roots, swapped);
                if let Some(found) = [false, true].into_iter().find_map(follow) {
                    return Some(found);
                }
            }
        }
        None
    }

    /// Takes `cost` from the work that is left, if there is so much.
    fn spend(&self, cost: u64) -> bool {
        self.left.get().checked_sub(cost).map(|rest| self.left.set(rest)).is_some()
    }

    /// The best answer under the same code, among frames that are a part or a multiple of its own,
    /// or that alone divide the input.
    fn best_rival(&self, mut best: Found) -> Found {
        let (frame, field, steps) = (best.geometry.frame, self.fields.get(best.m), [best.step]);
        let roots = Roots { field, steps: &steps, depth: schedule::DAMAGED.depth };
        let own = best.geometry.clone();
        self.left.set(schedule::RIVALS);
        for geometry in &self.geometries {
            let (other, is_whole) = (geometry.frame, |frame| self.dump.is_whole(frame));
            // Pages that are mostly blank can fit a frame that only shares a factor with theirs.
            let fits_better = (is_whole(frame), is_whole(other)) == (Some(false), Some(true));
            let is_part =
                geometry.sector == own.sector && best.geometry.frame.is_multiple_of(other);
            if (frame.is_multiple_of(other)
                || other.is_multiple_of(frame)
                || fits_better && !geometry.is_bare())
                && *geometry != own
                && !(best.is_open && is_part)
                && 8 * geometry.sector < field.trial.period()
                && (geometry.sector.ilog2(), false, 0, geometry.frame) < best.rank()
                && let Some(scan) = Scan::new(&self.dump, geometry, true)
                && let Some(rival) = self.follow(geometry, &scan, roots, best.swapped)
                && rival.rank() < best.rank()
            {
                best = rival;
            }
        }
        best
    }

    fn follow(
        &self,
        geometry: &Geometry,
        scan: &Scan<'_>,
        roots: Roots<'_>,
        swapped: bool,
    ) -> Option<Found> {
        let (dump, frame) = (&self.dump, geometry.frame);
        // Some kinds of regular data pass the scan at every turn.
        let cost = schedule::FOLLOWING * roots.field.trial.period() as u64;
        let rough = scan.run(roots, swapped).filter(|_| self.spend(cost))?;
        let code = BlockCode::new(roots.field, &geometry.sample(dump, WORDS), &rough, swapped)?;
        let written = geometry.sample(dump, lanes::PAGES);
        let plan = Planner { dump, geometry, code: &code, written }.best(&rough)?;
        let (proven, share) = code.prove(dump, frame, &plan)?;
        let pages = dump.frames(frame, 0..geometry.data, COMPARED);
        let output = Output::new(geometry, &plan, code.parity, &pages);
        let layout = layout::json(frame, &plan.places, code.parity, &output);
        let (mut guesses, is_poor) = (Vec::from_iter(output.guess), share < ENOUGH);
        guesses.extend(is_poor.then(|| format!("Only {:.0}% of a larger sample of blocks decode. That the others are damaged, and not laid out otherwise, is a guess.", 100.0 * share)));
        guesses.extend((!plan.is_confirmed || plan.has_blanks).then(|| {
            "Some sectors are blank or damaged in the pages examined. Their place is a guess."
                .into()
        }));
        guesses.extend((dump.is_whole(frame) == Some(false)).then(|| {
            format!(
                "The input is not a whole number of frames of {frame} bytes. It may be cut short."
            )
        }));
        let is_open = !plan.is_confirmed && !is_poor;
        let identification = Identification { layout, guesses, ..proven };
        let (geometry, m) = (geometry.clone(), roots.field.trial.m);
        Some(Found { identification, geometry, is_poor, is_open, m, step: code.step, swapped })
    }
}
