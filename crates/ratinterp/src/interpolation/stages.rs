//! The modules that [binary exponentiation](super::binary) goes through, and what they cost.

use super::parameters::Parameters;
use super::short_row;
use crate::Cost;
use crate::prices::Prices;
use crate::tuning::{BUSY_ROWS, CALL, Rates};

/// The halves that a module is the product of.
fn halves(whole: Parameters) -> [Parameters; 2] {
    let multiplicity = whole.multiplicity / 2;
    let list_size = whole.list_size * multiplicity / whole.multiplicity;
    let rest = Parameters {
        multiplicity: whole.multiplicity - multiplicity,
        list_size: whole.list_size - list_size,
    };
    [Parameters { multiplicity, list_size }, rest]
}

/// The forms y and z, with no condition on them.
pub(super) const LINEAR_FORMS: Parameters = Parameters { multiplicity: 0, list_size: 1 };

/// A module, and the two whose product it is taken as. Without them it is built from nothing.
pub(super) type Stage = (Parameters, Option<[Parameters; 2]>);

/// Every module that is needed, each once and after its factors.
pub(super) fn stages(whole: Parameters, order: &mut Vec<Stage>) {
    let is_known = |wanted: Parameters| order.iter().any(|stage| stage.0 == wanted);
    if is_known(whole) {
        return;
    }
    let shorter = Parameters { list_size: whole.list_size.saturating_sub(1), ..whole };
    let factors = if is_known(shorter) {
        Some([LINEAR_FORMS, shorter])
    } else {
        (whole.multiplicity > 1).then(|| halves(whole))
    };
    factors.into_iter().flatten().for_each(|factor| stages(factor, order));
    order.push((whole, factors));
}

/// For a word in general position: the depth of a stage's products, and their excess of degree.
pub(super) fn expected(
    points: usize,
    slope: i64,
    stage: Parameters,
    factors: [Parameters; 2],
) -> (f64, f64) {
    let degree = |it: Parameters| {
        let mean_shift = it.list_size as f64 * slope.abs() as f64 / 2.0;
        it.conditions(points) as f64 / (it.list_size + 1) as f64 + mean_shift
    };
    let depth = factors.map(degree).iter().sum::<f64>() + 1.0;
    (depth, (depth - degree(stage)) * (stage.list_size + 1) as f64)
}

/// The seconds that a whole basis takes.
fn merge_seconds(rates: &Rates, factors: [Parameters; 2], (depth, excess): (f64, f64)) -> f64 {
    let rows = (factors[0].list_size + factors[1].list_size + 1) as f64;
    let short = if factors[0] == LINEAR_FORMS { 1.0 } else { depth / 2.0 };
    let plane = rates.product(short, depth - short + 32.0)
        + 2.0 * rows * (depth + 32.0) * rates.axpy
        + 8.0 * CALL;
    excess * rates.reduction_step(rows, depth) + rows * (rows + 1.0) * plane
}

/// How Q is to be found.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Products {
    pub(crate) whole: Parameters,
    /// The further generators of the last module, if only a short row is sought there.
    pub(super) extras: Option<usize>,
}

/// The cheapest way to the lowest `terms` terms of Q, and its price. `None` if the method does not apply.
pub(crate) fn plan(
    prices: &dyn Prices,
    points: usize,
    whole: Parameters,
    slope: i64,
    terms: usize,
) -> Option<(Products, Cost)> {
    if !(2..=whole.list_size).contains(&whole.multiplicity)
        || prices.elements() <= whole.list_size as f64
    {
        return None;
    }
    let (rates, mut order, mut total) = (prices.rates(), Vec::new(), Cost::default());
    stages(whole, &mut order);
    let mut extras = None;
    for (stage, factors) in order {
        let rows = stage.list_size as f64 + 1.0;
        let Some(factors) = factors else {
            let busy = if slope == 0 { rows } else { BUSY_ROWS * rows };
            let conditions = stage.conditions(points) as f64;
            total = total + prices.interpolant(busy, conditions, 1.0).times(1.3);
            continue;
        };
        let size @ (depth, _) = expected(points, slope, stage, factors);
        let mut seconds = merge_seconds(&rates, factors, size);
        if stage == whole
            && let (count, shorter) = short_row::plan(&rates, factors, size, terms as f64)
            && shorter < seconds
        {
            (extras, seconds) = (Some(count), shorter);
        }
        total = total + Cost::new(seconds, 5.0 * rows * rows * depth * rates.bytes);
    }
    Some((Products { whole, extras }, total))
}
