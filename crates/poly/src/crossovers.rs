//! Measures what `tuning.rs` records. Unstable: it exists for the crossover benchmark.

use std::hint::black_box;
use std::time::{Duration, Instant};

use listdec_gf::Field;
use rand::SeedableRng;
use rand::rngs::Xoshiro256PlusPlus;

use crate::points::algorithm::{Algorithm, Direction::Evaluate};
use crate::reducer::Reducer;
use crate::tuning::Tuning;
use crate::{PointSet, Poly, PolyError, calculus, division, euclid};

/// A cut-off as it is set, and as this machine would have it.
#[derive(Clone, Debug)]
pub struct Crossover {
    /// Its name in the source.
    pub name: &'static str,
    /// The value in use.
    pub current: usize,
    /// The power of two at which the method for long inputs first wins, or the best base case.
    pub measured: Option<usize>,
}

/// One way for a [`PointSet`] to evaluate.
#[derive(Clone, Debug)]
pub struct AlgorithmTime {
    /// Its name in the source.
    pub name: String,
    /// Whether the cost model picks it.
    pub chosen: bool,
    /// The model's nanoseconds.
    pub estimated: f64,
    /// Measured nanoseconds for an evaluation.
    pub evaluate: f64,
    /// Measured nanoseconds for the power sums.
    pub power_sums: f64,
}

/// The fastest of the runs that fit in a few milliseconds, after one that fills the caches.
fn nanoseconds<T>(mut work: impl FnMut() -> T) -> f64 {
    black_box(work());
    let (began, mut best) = (Instant::now(), Duration::MAX);
    while began.elapsed() < Duration::from_millis(4) {
        let start = Instant::now();
        black_box(work());
        best = best.min(start.elapsed());
    }
    best.as_secs_f64() * 1e9
}

fn monic<F: Field>(field: &F, degree: usize) -> Poly<F::Elem> {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(degree as u64);
    Poly::random(field, degree, rng).add(field, &Poly::monomial(field.one(), degree))
}

/// Picks one cut-off out of a [`Tuning`].
type Knob = fn(&mut Tuning) -> &mut usize;

/// Times one operation of the given size under a [`Tuning`].
type Work<'a> = &'a dyn Fn(usize, &Tuning) -> f64;

/// Every cut-off of `field`, in a few seconds.
pub fn cutoffs<F: Field>(field: &F) -> Vec<Crossover> {
    let divide = |size, tuning: &Tuning| {
        let (a, b) = (monic(field, 2 * size - 1), monic(field, size));
        nanoseconds(|| division::divide(field, a.coeffs(), b.coeffs(), tuning))
    };
    let invert = |size, tuning: &Tuning| {
        let series = monic(field, size).reversed(size + 1);
        nanoseconds(|| division::inverse_series(field, series.coeffs(), size, tuning))
    };
    let halve = |size, tuning: &Tuning| {
        let (a, b) = (monic(field, 2 * size), monic(field, 2 * size - 1));
        nanoseconds(|| euclid::rows_around(field, &a, &b, size, tuning))
    };
    let reduce = |size, tuning: &Tuning| {
        let (reducer, a) =
            (Reducer::new(field, monic(field, size), tuning), monic(field, 2 * size - 1));
        nanoseconds(|| reducer.reduce(field, a.clone()))
    };
    let shift = |size, tuning: &Tuning| {
        let p = monic(field, size - 1);
        nanoseconds(|| calculus::shift(field, p.coeffs(), p.coeff(0), tuning))
    };
    let descend = |size: usize, tuning: &Tuning| {
        let points = (0..size as u64).map_while(|i| field.element(i)).collect();
        PointSet::tuned(field, points, tuning).map_or(f64::NAN, |set| {
            let p = monic(field, set.len() - 1);
            nanoseconds(|| set.evaluate_by(Algorithm::Tree, p.coeffs()))
        })
    };

    let own = *Tuning::of(field);
    let set = |knob: Knob, value| {
        let mut tuning = own;
        *knob(&mut tuning) = value;
        tuning
    };
    let sizes = |largest: usize| (3..=largest.ilog2()).map(|log| 1 << log);
    let report =
        |name, knob: Knob, measured| Crossover { name, current: *knob(&mut { own }), measured };
    let threshold = |name, knob, work: Work, largest| {
        let wins =
            |&size: &usize| work(size, &set(knob, size - 1)) < work(size, &set(knob, size + 1));
        report(name, knob, sizes(largest).find(|size| wins(size) && wins(&(2 * size))))
    };
    let base = |name, knob, work: Work, size| {
        let times = sizes(size).skip(1).map(|value| (work(size, &set(knob, value)), value));
        report(name, knob, times.min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1))
    };
    let mut all = vec![
        threshold("newton_division", |t| &mut t.newton_division, &divide, 4096),
        threshold("newton_series", |t| &mut t.newton_series, &invert, 4096),
        threshold("half_gcd", |t| &mut t.half_gcd, &halve, 16384),
        base("half_gcd_base", |t| &mut t.half_gcd_base, &halve, 4096),
        threshold("reduction_table", |t| &mut t.reduction_table, &reduce, 1024),
        base("tree_leaf", |t| &mut t.tree_leaf, &descend, 1024),
    ];
    if !field.is_binary() {
        all.push(threshold("horner_shift", |t| &mut t.horner_shift, &shift, 1024));
    }
    all
}

/// Times each algorithm for `len` coefficients that the model puts within a factor 20 of the best.
///
/// # Errors
///
/// Those of [`PointSet::new`].
pub fn algorithms<F: Field>(
    field: &F,
    points: Vec<F::Elem>,
    len: usize,
) -> Result<Vec<AlgorithmTime>, PolyError> {
    let set = PointSet::new(field, points)?;
    if len == 0 || set.is_empty() {
        return Ok(Vec::new());
    }
    let (coeffs, chosen) = (monic(field, len - 1), set.cheapest_algorithm(len, Evaluate));
    let weights = crate::slices::resized(monic(field, set.len()).coeffs(), set.len());
    let time = |algorithm| {
        let limit = 20.0 * set.cost(chosen, len, Evaluate)?;
        Some(AlgorithmTime {
            name: format!("{algorithm:?}"),
            chosen: algorithm == chosen,
            estimated: set.cost(algorithm, len, Evaluate).filter(|&cost| cost <= limit)?,
            evaluate: nanoseconds(|| set.evaluate_by(algorithm, coeffs.coeffs())),
            power_sums: nanoseconds(|| set.power_sums_by(algorithm, &weights, len)),
        })
    };
    Ok(Algorithm::ALL.into_iter().filter_map(time).collect())
}
