//! One short row of a product of modules, from the top coefficients of its generators.
//!
//! Say m generators are D degrees above a reduced basis in all. With r more, the multipliers of a
//! short row have degree about D/r, so only the top D/r + D/m coefficients decide them. Those are
//! reduced in *rounds*, in which each row outside the basis takes one step. A round uses up one
//! coefficient. The steps are logged, and replaying them last to first gives the multipliers.
//!
//! That is about (1 + r/m)²·m²·D²/2r operations, where whole rows of degree d would take m²·D·d.

use listdec_gf::{Element, Field};
use listdec_poly::zeros;

use super::generators::Generators;
use super::parameters::Parameters;
use super::rows::{Loose, Rows};
use crate::Monitor;
use crate::error::{FitError, Result};
use crate::tuning::{CALL, Rates};

/// Rounds past those that a word in general position needs.
const SPARE_ROUNDS: usize = 3;

/// The best number r of further generators, and the seconds that it takes to get so many terms.
pub(super) fn plan(
    rates: &Rates,
    factors: [Parameters; 2],
    (depth, excess): (f64, f64),
    terms: f64,
) -> (usize, f64) {
    let [a, b] = factors.map(|factor| factor.list_size as f64 + 1.0);
    let m = a + b - 1.0;
    let products = if factors[0] == factors[1] { a * (a + 1.0) / 2.0 } else { a * b };
    let seconds = |r: f64| {
        let (len, rounds) = (excess / r, excess / r + excess / m);
        let (kept, half) = (rounds.min(depth), depth / 2.0);
        let tops = (m + r)
            * m
            * (rates.product(kept.min(half), (kept / 2.0).min(half) + 32.0) + 4.0 * CALL);
        let step = rates.reduction_step(m, kept * (1.0 - 0.4 * kept / rounds.max(1.0)));
        let replay = m * (rounds / 2.0 + 16.0) * rates.axpy + 4.0 * CALL;
        // Simple roots need only the lowest terms of the sum.
        let (len, half) = (len.min(terms), half.min(terms));
        let sum = (m + r) * rates.product(len, m * (half + len))
            + m * a * (rates.product(half, half + len) + 8.0 * CALL);
        tops + r * rounds * (step + replay) + sum
    };
    // Products of two bases often depend on one another, so only half of them are counted on.
    let most = ((products - m) / 2.0).ceil().clamp(1.0, m + 1.0);
    let choices = std::iter::successors(Some(most), |&r| (r > 1.0).then(|| (0.8 * r).floor()));
    let priced = choices.map(|r| (r as usize, seconds(r)));
    priced.min_by(|x, y| x.1.total_cmp(&y.1)).expect("one generator is a choice")
}

/// One step of the reduction.
struct Step {
    round: usize,
    /// The generator that the loose row began as.
    row: usize,
    /// The slot that it was given.
    slot: usize,
}

/// A row, as the multiplier of each generator.
pub(super) struct ShortRow<E> {
    pub(super) degree: usize,
    /// Each has `len` coefficients, highest first.
    pub(super) multipliers: Vec<E>,
    pub(super) len: usize,
}

/// A non-zero row below `bound`, unless these generators are too few.
pub(super) fn short_row<F: Field>(
    generators: &mut Generators<'_, F>,
    extras: usize,
    bound: usize,
    monitor: &dyn Monitor,
) -> Result<Option<ShortRow<F::Elem>>> {
    // Where two roots both pass through many points, one product is often short already.
    if let Some((index, degree)) = generators.degrees().enumerate().find(|it| it.1 < bound) {
        let mut multipliers = zeros(index + 1);
        multipliers[index] = generators.field.one();
        return Ok(Some(ShortRow { degree, multipliers, len: 1 }));
    }
    let (field, columns, depth) = (generators.field, generators.columns(), generators.depth());
    let (count, total) =
        (columns + extras, generators.degrees().sum::<usize>() + extras * (depth - 1));
    let rounds = (total + count).saturating_sub(count * bound) / extras + SPARE_ROUNDS;

    // The relations among the top terms are the same at the nodes as in powers of y.
    let mut rows = Rows::new(field, columns, rounds.min(depth));
    let (mut loose, mut degrees) = (Vec::new(), Vec::new());
    for index in 0..count {
        let mut planes = rows.blank();
        degrees.push(generators.values(index, (&mut planes, rows.depth())));
        loose.push(Some(Loose::new(planes, degrees[index])));
        check(monitor, 0.0)?;
    }
    let (mut steps, mut relations) = (Vec::new(), Vec::new());
    for round in 0..rounds {
        check(monitor, round as f64 / rounds as f64)?;
        // Cutting costs a few steps, so it waits until the spent coefficients have cost as much.
        let spent = rows.depth().saturating_sub(rounds - round);
        if spent * spent * extras >= 4 * (rows.depth() + 200) {
            rows.cut(rounds - round, &mut loose);
        }
        for (index, place) in loose.iter_mut().enumerate() {
            let Some(row) = place else { continue };
            if row.degree < bound && rows.has_top(row) {
                let shares = replay(field, &steps, &relations, (columns + 1, count), index);
                return Ok(Some(multipliers(&shares, &degrees, row.degree)));
            }
            steps.push(Step { round, row: index, slot: rows.free() });
            if !rows.step(field, row) {
                *place = None;
            }
            relations.extend_from_slice(rows.relation());
        }
    }
    Ok(None)
}

fn check(monitor: &dyn Monitor, done: f64) -> Result<()> {
    if monitor.report(done).is_break() { Err(FitError::Cancelled) } else { Ok(()) }
}

/// Each generator's share in the loose row `wanted`. Entry i + 1 of a share is the multiple of the
/// generator that has been moved up by i places, and entry 0 is zero.
fn replay<F: Field>(
    field: &F,
    steps: &[Step],
    relations: &[F::Elem],
    (slots, count): (usize, usize),
    wanted: usize,
) -> Vec<Vec<F::Elem>> {
    let last = steps.last().map_or(0, |step| step.round);
    let width = |round: usize| (last - round + 2).next_multiple_of(field.lanes().min(32));
    let stride = width(0);
    let (mut held, mut loose) = (zeros(slots * stride), vec![zeros(stride + 1); count]);
    loose[wanted][1] = field.one();
    for (step, relation) in steps.iter().zip(relations.chunks(slots)).rev() {
        let (width, share) = (width(step.round), &mut loose[step.row]);
        // Read from its leading zero on, the share has moved one place further.
        field.axpy_rows(&mut held, stride, relation, &share[..width]);
        let slot = &mut held[step.slot * stride..][..width];
        share[1..=width].copy_from_slice(slot);
        slot.fill(field.zero());
    }
    loose
}

/// The shares in a row of this degree as polynomials in x, given the degrees of the generators.
fn multipliers<E: Element>(shares: &[Vec<E>], degrees: &[usize], degree: usize) -> ShortRow<E> {
    // x^i times a generator has its top `own + i − degree` places above that of the sum.
    let shares = Vec::from_iter(shares.iter().zip(degrees).map(|(share, &own)| {
        let end = share.iter().rposition(|term| !term.is_zero()).unwrap_or(0);
        (&share[own.saturating_sub(degree).min(end) + 1..end + 1], degree.saturating_sub(own))
    }));
    let len = shares.iter().fold(1, |most, (terms, lowest)| most.max(lowest + terms.len()));
    let mut multipliers = zeros(shares.len() * len);
    for (multiplier, (terms, lowest)) in multipliers.chunks_mut(len).zip(shares) {
        multiplier[lowest..][..terms.len()].copy_from_slice(terms);
        multiplier.reverse();
    }
    ShortRow { degree, multipliers, len }
}
