//! [`Scan`]: which splice of a frame's first block lies near a BCH code.
//!
//! Let P(i) be the sum of bit j times β^−j over j < i. A stretch of bits has the syndrome
//! P(end) − P(start), and moving it s places on multiplies that by β^−s. So a block with a head up to
//! `cut` and a tail from `resume` has, but for a shift that changes no count of errors, the syndrome
//!
//! ```text
//! P(cut)·β^−(resume − cut − gap) + P(resume) + P(end).
//! ```
//!
//! After one pass over the bits, each splice costs one product and each of its ends one comparison.
//! For blocks with errors, the same is done at β, β³, β⁵, … and Berlekamp–Massey counts them.

use listdec_base::support::sort_by;
use listdec_gf::Field;

use super::dump::Dump;
use super::geometry::{COMPARED, Geometry};
use super::lanes::{Lanes, Nearness, PAGES, Words, get, pack};
use super::place::Place;
use super::splices::{self, Splice};
use crate::bch::BchField;

/// The cost of a fast transform for each element of the field. A bit of the front at one root costs 1.
const TRANSFORM: usize = 25;

/// So many of the splices that stand out get a second look, at this depth or more.
const MAX_HITS: usize = 32;
const SECOND_DEPTH: usize = 8;

/// The bits of syndrome that must then come out right, unless they do in every page.
const CONVINCING: usize = 48;

pub(super) struct Scan<'a> {
    pages: Vec<&'a [u8]>,
    view: Place,
    splices: Vec<Splice>,
    /// The bits before the first cut.
    from: usize,
    /// The bits of a sector.
    sector: usize,
}

/// The roots to try: the first `depth` odd powers of g^step, for each step.
#[derive(Clone, Copy)]
pub(super) struct Roots<'a> {
    pub(super) field: &'a BchField,
    pub(super) steps: &'a [usize],
    pub(super) depth: usize,
}

impl<'a> Scan<'a> {
    pub(super) fn new(dump: &'a Dump, geometry: &Geometry, likely: bool) -> Option<Self> {
        let mut pages = Some(geometry.sample(dump, COMPARED)).filter(|it| it.len() >= 2)?;
        let splices = splices::all(geometry, &pages, likely);
        pages.truncate(PAGES);
        let from = splices.iter().map(|splice| splice.cut).min()?;
        let (view, sector) = (splices::view(geometry), 8 * geometry.sector);
        Some(Self { pages, view, splices, from, sector })
    }

    /// The work for both bit orders, in units of about a nanosecond.
    pub(super) fn cost(&self, Roots { field, steps, depth }: Roots<'_>) -> u64 {
        let ends: usize = self.splices.iter().map(|splice| splice.ends().len()).sum();
        let front = (steps.len() * depth * self.from).min(TRANSFORM * field.trial.period());
        let sums = depth * (2 * (self.view.len() - self.from) + 25 * self.splices.len());
        let tests = ends * if depth == 1 { 2 } else { 25 * depth * depth };
        2 * (front as u64 + steps.len() as u64 * (sums + tests) as u64)
    }

    /// The place that lies nearest to a code with such roots, if that is hardly an accident.
    pub(super) fn run(&self, roots: Roots<'_>, swapped: bool) -> Option<Place> {
        let (field, m) = (roots.field, roots.field.trial.m as usize);
        // A short sector has room for few roots.
        let limit = |depth: usize| depth.min(self.sector / m / 2).max(1);
        let mut hits = self.hits(Roots { depth: limit(roots.depth), ..roots }, swapped);
        let depth = limit(roots.depth.max(SECOND_DEPTH));
        hits.retain_mut(|(surplus, step, place)| {
            let words = Words::new(&self.pages, place, swapped, (self.sector, depth));
            let Some(best) = best(words.nearness(field, *step, depth)) else { return false };
            *surplus = best.surplus;
            best.surplus * m >= CONVINCING || best.near == PAGES
        });
        hits.into_iter().rev().max_by_key(|hit| hit.0).map(|hit| hit.2)
    }

    /// The places that stand out most, each with its surplus and step.
    fn hits(&self, roots: Roots<'_>, swapped: bool) -> Vec<(usize, usize, Place)> {
        let Roots { field, steps, depth } = roots;
        let words = Words::new(&self.pages, &self.view, swapped, (self.sector, depth));
        let (period, mut hits) = (field.trial.period(), Vec::new());
        let is_quicker = steps.len() * depth * self.from > TRANSFORM * period;
        let spectrum = is_quicker.then(|| words.spectrum(field, self.from));
        let (multiplier, mut sums) = (field.trial.field(), vec![Vec::new(); depth]);
        let (mut joints, mut values) = (vec![[0; 4]; depth], vec![[0; 4]; depth]);
        for &step in steps {
            let exponents = Vec::from_iter(field.odd_multiples(step, depth));
            for (&exponent, sums) in exponents.iter().zip(&mut sums) {
                let front = spectrum.as_ref().map(|at| at(exponent));
                let front = front.unwrap_or_else(|| words.value(field, exponent, self.from));
                words.prefix_sums(field, exponent, (self.from, front), sums);
            }
            for splice in &self.splices {
                let (cut, resume) = (self.index(splice.cut), self.index(splice.resume));
                let shift = (splice.gap + period - (resume - cut) % period) % period;
                for ((joint, sums), exponent) in joints.iter_mut().zip(&sums).zip(&exponents) {
                    let factor = field.power(exponent * shift);
                    let moved = pack(|lane| multiplier.mul(get(&sums[cut], lane), factor));
                    *joint = add(&moved, &sums[resume]);
                }
                for end in splice.ends() {
                    let at = resume + (end - splice.resume);
                    if depth == 1 && !words.agree(&joints[0], &sums[0][at]) {
                        continue;
                    }
                    for ((value, joint), sums) in values.iter_mut().zip(&joints).zip(&sums) {
                        *value = add(joint, &sums[at]);
                    }
                    let patience = if depth == 1 { PAGES } else { 2 };
                    let Some(best) = best(words.judge(field, &values, patience)) else { continue };
                    let place = splice.place(end);
                    hits.extend((place.len() <= period).then_some((best.surplus, step, place)));
                }
                if hits.len() > 8 * MAX_HITS {
                    keep_best(&mut hits);
                }
            }
        }
        keep_best(&mut hits);
        hits
    }

    /// Which of the prefix sums ends at this bit of the frame.
    fn index(&self, bit: usize) -> usize {
        let Place { head, tail, .. } = &self.view;
        bit - self.from - if bit >= tail.start { tail.start - head.end } else { 0 }
    }
}

fn add(a: &Lanes, b: &Lanes) -> Lanes {
    std::array::from_fn(|at| a[at] ^ b[at])
}

/// That of the best mask under which two words are near.
fn best(masks: [Nearness; 3]) -> Option<Nearness> {
    masks.into_iter().filter(|it| it.near >= 2).max_by_key(|it| it.surplus)
}

fn keep_best(hits: &mut Vec<(usize, usize, Place)>) {
    sort_by(hits, &|a, b| b.0.cmp(&a.0));
    hits.truncate(MAX_HITS);
}
