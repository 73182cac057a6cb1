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
mod splices;

use std::cell::Cell;

pub(crate) use dump::Dump;

use crate::bch::BchFields;
use crate::{Identification, WORDS};
use blocks::BlockCode;
use geometry::{COMPARED, Geometry};
use layout::Output;
use plan::Planner;
use scan::{Roots, Scan};

/// The [cost](Scan::cost) that one pass may spend on pages of an evident size, and on the others.
const BUDGET: (usize, usize) = (1_500_000_000, 150_000_000);

/// Some kinds of regular data pass the scan at every turn. No more of its answers are followed up.
const MAX_FOLLOWED: usize = 40;

/// A part of the true frame fits up to three quarters of the blocks, so a right answer must fit more.
const ENOUGH: f64 = 0.78;

/// A part of the search. It sees blocks with fewer errors than its depth.
#[derive(Clone, Copy)]
struct Pass {
    has_usual_moduli: bool,
    has_likely_splices: bool,
    depth: usize,
}

impl Pass {
    const CLEAN: Self = Self { has_usual_moduli: true, has_likely_splices: true, depth: 1 };
    const DAMAGED: Self = Self { depth: 6, ..Self::CLEAN };
    const WORN: Self = Self { depth: 20, ..Self::CLEAN };

    const fn other_moduli(self) -> Self {
        Self { has_usual_moduli: false, ..self }
    }

    const fn other_splices(self) -> Self {
        Self { has_likely_splices: false, ..self }
    }
}

/// An answer, with what is needed to look for a better one under the same code.
struct Found {
    identification: Identification,
    geometry: Geometry,
    /// Whether many blocks do not decode.
    is_poor: bool,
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
    pages: Vec<Geometry>,
    /// The bare sectors that divide the input's length.
    bare: Vec<Geometry>,
    followed: Cell<usize>,
}

impl FlashSearch {
    pub(crate) fn new(dump: Dump) -> Self {
        let (pages, bare) = (Geometry::pages(&dump), Geometry::bare(&dump, true));
        Self { dump, fields: BchFields::default(), pages, bare, followed: Cell::new(0) }
    }

    /// The passes that are cheap and likely to succeed, or else the rest.
    pub(crate) fn run(&self, is_first: bool) -> Option<Identification> {
        let (pages, bare, odd) = (&self.pages, &self.bare, &Geometry::bare(&self.dump, false));
        let slight = Pass { depth: 3, ..Pass::CLEAN }.other_moduli();
        let passes: &[_] = match is_first {
            true => &[
                (pages, Pass::CLEAN),
                (bare, Pass::WORN),
                (pages, Pass::CLEAN.other_splices()),
                (pages, Pass::DAMAGED),
                (pages, Pass::CLEAN.other_moduli()),
                (bare, slight),
            ],
            false => &[
                (pages, Pass::DAMAGED.other_splices()),
                (pages, Pass::WORN),
                (odd, Pass::WORN),
                (pages, Pass::CLEAN.other_moduli().other_splices()),
                (pages, slight),
                (odd, slight),
            ],
        };
        let found = passes.iter().find_map(|&(geometries, pass)| self.pass(geometries, pass))?;
        Some(self.best_rival(found).identification)
    }

    fn pass(&self, geometries: &[Geometry], pass: Pass) -> Option<Found> {
        if std::env::var("DBG").is_ok() {
            eprintln!(
                " pass {:?} {} {}",
                std::time::SystemTime::now()
                    .duration_since(std::time::UNIX_EPOCH)
                    .unwrap()
                    .as_millis()
                    % 100000,
                geometries.len(),
                self.followed.get()
            );
        } //DBG
        let (mut for_evident, mut for_others) = BUDGET;
        for alike in geometries.chunk_by(|a, b| a.frame == b.frame) {
            let scan = |it| Some((it, Scan::new(&self.dump, it, pass.has_likely_splices)?));
            let scans = Vec::from_iter(alike.iter().filter_map(scan));
            // Each sector is tried in its smallest field before any is tried in a larger one.
            for (excess, (geometry, scan)) in
                (0..4).flat_map(|j| scans.iter().map(move |it| (j, it)))
            {
                let Some(m) = geometry.degrees.clone().nth(excess) else { continue };
                let field = self.fields.get(m);
                let steps =
                    if pass.has_usual_moduli { &field.usual_steps } else { &field.primitive_steps };
                let roots = Roots { field, steps, depth: pass.depth };
                let budget = if geometry.is_evident { &mut for_evident } else { &mut for_others };
                let cost = if geometry.is_bare() { 0 } else { scan.cost(roots) };
                let Some(rest) = budget.checked_sub(cost) else { continue };
                *budget = rest;
                let follow = |swapped| self.follow(geometry, scan, roots, swapped);
                if let Some(found) = [false, true].into_iter().find_map(follow) {
                    return Some(found);
                }
            }
        }
        None
    }

    /// The best answer under the same code, among frames that are a part or a multiple of its own.
    fn best_rival(&self, mut best: Found) -> Found {
        let (frame, field, steps) = (best.geometry.frame, self.fields.get(best.m), [best.step]);
        let roots = Roots { field, steps: &steps, depth: Pass::DAMAGED.depth };
        let own = best.geometry.clone();
        self.followed.set(0);
        for geometry in
            self.pages.iter().chain(&self.bare).chain(&Geometry::bare(&self.dump, false))
        {
            if (frame.is_multiple_of(geometry.frame) || geometry.frame.is_multiple_of(frame))
                && *geometry != own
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
        let rough = (self.followed.get() < MAX_FOLLOWED).then(|| scan.run(roots, swapped))??;
        self.followed.update(|count| count + 1);
        let code = BlockCode::new(roots.field, &geometry.sample(dump, WORDS), &rough, swapped)?;
        let plan = Planner { dump, geometry, code: &code }.best(&rough)?;
        let (proven, share) = code.prove(dump, frame, &plan)?;
        let pages = dump.frames(frame, 0..geometry.data, COMPARED);
        let output = Output::new(geometry, &plan.places, code.parity, &pages);
        let layout = layout::json(frame, &plan.places, code.parity, &output);
        let (mut guesses, is_poor) = (Vec::from_iter(output.guess), share < ENOUGH);
        guesses.extend(is_poor.then(|| format!("Only {:.0}% of a larger sample of blocks decode. That the others are damaged, and not laid out otherwise, is a guess.", 100.0 * share)));
        guesses.extend((!plan.is_confirmed).then(|| {
            "Some sectors are blank or damaged in the pages examined. Their place is a guess."
                .into()
        }));
        guesses.extend((dump.is_whole(frame) == Some(false)).then(|| {
            format!(
                "The input is not a whole number of frames of {frame} bytes. It may be cut short."
            )
        }));
        let identification = Identification { layout, guesses, ..proven };
        let (geometry, m) = (geometry.clone(), roots.field.trial.m);
        Some(Found { identification, geometry, is_poor, m, step: code.step, swapped })
    }
}
