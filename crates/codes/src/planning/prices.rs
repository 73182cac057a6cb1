//! The crate's share of the cost model, in seconds on one Zen 5 core with AVX2.
//!
//! `cargo xtask bench` prints each estimate beside the measured time; these are fitted to it.

use listdec_gf::Field;
use listdec_ratinterp::{Bounds, Cost, Engine, FitError, GuruswamiSudan, Solver};

use super::shape::Shape;
use super::strays::stray_chance;

/// All that planning needs of a field.
pub(crate) trait Prices {
    fn product(&self, left: usize, right: usize) -> Cost;
    /// The solver with this engine, or else with the cheapest.
    fn solver(
        &self,
        points: usize,
        bounds: Bounds,
        engine: Option<Engine>,
    ) -> Result<Solver, FitError>;
    fn guruswami_sudan(&self, algorithm: &GuruswamiSudan, n: usize, multiplicity: usize) -> Cost;
}

impl<F: Field> Prices for F {
    fn product(&self, left: usize, right: usize) -> Cost {
        Cost::of_product(self, left, right)
    }

    fn solver(
        &self,
        points: usize,
        bounds: Bounds,
        engine: Option<Engine>,
    ) -> Result<Solver, FitError> {
        match engine {
            Some(engine) => Solver::new(self, points, bounds, engine),
            None => Solver::cheapest(self, points, bounds),
        }
    }

    fn guruswami_sudan(&self, algorithm: &GuruswamiSudan, n: usize, multiplicity: usize) -> Cost {
        algorithm.cost(self, n, multiplicity)
    }
}

/// The price of `checks` syndromes, the key equation, and finding and verifying one codeword.
/// A binary code has one check for each error that it corrects.
pub(super) fn classical_cost(
    prices: &dyn Prices,
    n: usize,
    checks: usize,
    is_binary: bool,
) -> Cost {
    // A step of the Euclidean algorithm takes as long as if its rows had 400 more elements.
    let steps = |len: usize| prices.product(len + 400, 16).seconds() / 16.0 * checks as f64;
    let halved = prices.product(checks, checks).seconds() * 0.7 * (checks as f64 + 2.0).log2();
    let euclid = steps(checks).min(halved + steps(0));
    // A word of symbols takes syndromes, roots and Forney's formula. One of bits takes little but
    // roots, and more work on its key equation.
    let (passes, equations) = if is_binary { (0.65, 4.0) } else { (2.7, 1.0) };
    // Each pass also costs about as much as twelve more checks.
    prices.product(n, checks + 12).times(passes) + Cost::new(0.3e-6 + equations * euclid, 0.0)
}

/// A yardstick for the size of a code: the multiplications of a classical decoding, by a fixed
/// count. Unlike [`classical_cost`], it does not fall when a transform gets faster.
pub(super) fn scale(prices: &dyn Prices, n: usize, checks: usize) -> Cost {
    let product = |a: f64, b: f64| (a * b).min(30.0 * (a + b) * (a + b + 2.0).log2());
    let (n, checks) = (n as f64, checks as f64);
    let count = 3.0 * product(n, checks) + (checks + 2.0).log2() * product(checks, checks);
    // So short a factor goes by the schoolbook method in every field.
    let multiplication = prices.product(1 << 16, 4).seconds() / f64::from(4 << 16);
    Cost::new(count * multiplication + 15e-9 * checks, 0.0)
}

/// The price of a binary code's interpolation points: two locators' values, and their square roots.
pub(super) fn binary_points_cost(prices: &dyn Prices, n: usize, t: usize) -> Cost {
    prices.product(n, t) + Cost::new(8e-9 * n as f64, 0.0)
}

/// What one guess costs beside its interpolation, and so the least that it costs.
pub(super) fn guess_cost(prices: &dyn Prices, n: usize, checks: usize) -> Cost {
    classical_cost(prices, n, checks, false) + Cost::new(7e-6, 0.0)
}

/// What it costs to build, verify and hold the codewords that are expected by chance.
pub(super) fn list_cost(code: &Shape, radius: usize, erasures: usize) -> Cost {
    let strays = stray_chance(code, radius, erasures);
    let symbol_bytes = ((code.alphabet.to_f64().log2() / 8.0).ceil() as usize).next_power_of_two();
    let seconds = 2e-6 + (code.n * radius * symbol_bytes) as f64 * 0.2e-9;
    Cost::new(strays * seconds, (strays + 1.0) * candidate_bytes(symbol_bytes, code.n, radius))
}

pub(crate) fn candidate_bytes(symbol_bytes: usize, n: usize, radius: usize) -> f64 {
    ((n + radius) * symbol_bytes + 16 * radius + 300) as f64
}

/// The price of reducing a binary matrix, held as 64-bit words.
pub(crate) fn binary_reduction_cost(rows: usize, n: usize) -> Cost {
    let words = rows as f64 * n.div_ceil(64) as f64;
    Cost::new(words * (rows.min(n) as f64 / 2.0 + 200.0) * 0.4e-9, 8.0 * words)
}

/// The price of reducing a matrix over the field.
pub(crate) fn reduction_cost(
    prices: &dyn Prices,
    rows: usize,
    n: usize,
    element_bytes: usize,
) -> Cost {
    let seconds = prices.product(n, 32).seconds() / 32.0 * rows as f64 * rows.min(n) as f64;
    Cost::new(seconds, rows as f64 * (n * element_bytes) as f64)
}
