//! The constants of the cost model, in seconds on one Zen 5 core with AVX2.
//!
//! `cargo xtask bench` prints each estimate beside the measured time; these are fitted to it.

use listdec_gf::Field;

/// Shorter work stays on the calling thread: waking a pool takes tens of microseconds.
pub(crate) const PARALLEL_SECONDS: f64 = 300e-6;

/// With more candidates than this, a hash table finds repeated labels sooner than comparing.
pub(crate) const HASHED_CANDIDATES: usize = 384;

/// Up to this many terms of a series root are found one at a time, before Newton's iteration.
pub(crate) const TERMS_ONE_BY_ONE: usize = 96;

/// The fixed price of one kernel call.
pub(crate) const CALL: f64 = 8e-9;

/// The fixed price of the search's last pivot.
pub(crate) const LEAF: f64 = 50e-9;

/// The price of putting one label through the hash table.
pub(crate) const HASH: f64 = 8e-9;

/// Where the lengths of the Q_j fall to nothing, about this share of the rows is at work.
pub(crate) const BUSY_ROWS: f64 = 0.75;

/// The price of sorting and checking one weighted point, and of laying out its conditions.
pub(crate) const POINT: f64 = 50e-9;

/// The price of hashing a line and counting it.
pub(crate) const COUNT: f64 = 0.8e-9;

/// Prices per element.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rates {
    /// A product by a constant, within a row kernel.
    pub(crate) axpy: f64,
    pub(crate) pointwise: f64,
    /// One coefficient of a product by transforms, for each level.
    transform: f64,
    /// A pointwise quotient.
    pub(crate) divide: f64,
    pub(crate) slope: f64,
    /// How many slopes are computed at once.
    pub(crate) slopes_at_once: f64,
    pub(crate) compare: f64,
    /// A slope in each kind of sieve, and a comparison there. Infinite if there is none.
    pub(crate) slope_across: f64,
    pub(crate) slope_along: f64,
    pub(crate) tally: f64,
    pub(crate) bytes: f64,
}

impl Rates {
    pub(crate) fn of<F: Field>(field: &F) -> Self {
        // A prime with its own roots of unity needs one transform where others need three.
        let top = field.index(field.neg(field.one()));
        let own_roots = top.is_some_and(|top| top.trailing_zeros() >= 12);
        Self::new(field.is_binary(), size_of::<F::Elem>(), field.degree(), own_roots)
    }

    fn new(is_binary: bool, size: usize, degree: u32, own_roots: bool) -> Self {
        let bytes = size as f64;
        let (axpy, pointwise, transform, divide) = match (is_binary, size, degree) {
            (true, 1, _) => (0.022, 0.12, 0.75, 0.3),
            (true, 2, ..=12) => (0.052, 0.27, 1.2, 0.9),
            (true, 2, ..=15) => (0.068, 0.27, 1.2, 1.3),
            (true, 2, _) => (0.068, 0.27, 0.75, 1.8),
            (true, ..=4, _) => (0.7, 1.2, 2.5, 10.0),
            (false, ..=4, 1) => (0.11, 0.45, if own_roots { 0.7 } else { 2.4 }, 4.0),
            (false, ..=4, _) => (3.0, 3.0, 30.0, 8.0),
            _ => [0.025, 0.03, 0.2, 0.2].map(|rate| rate * bytes * bytes).into(),
        };
        let (slope, slopes_at_once, slope_across, slope_along) = match (is_binary, size) {
            (true, 1) => (0.3, 32.0, 0.03, 0.08),
            (true, 2) => (0.8 * divide, 8.0, 0.15, f64::INFINITY),
            _ => (divide + 2.0 * pointwise, 0.0, f64::INFINITY, f64::INFINITY),
        };
        let [axpy, pointwise, transform, divide, slope, slope_across, slope_along] =
            [axpy, pointwise, transform, divide, slope, slope_across, slope_along]
                .map(|ns| ns * 1e-9);
        let (compare, tally) = (0.008e-9 * bytes, 0.005e-9 * bytes);
        Self {
            axpy,
            pointwise,
            transform,
            divide,
            slope,
            slopes_at_once,
            compare,
            slope_across,
            slope_along,
            tally,
            bytes,
        }
    }

    /// The price of a product of polynomials of these lengths, or of one's values at as many points.
    pub(crate) fn product(&self, a: f64, b: f64) -> f64 {
        let transformed = (a + b + 256.0) * (a + b + 2.0).log2() * self.transform;
        (a * b * self.axpy).min(transformed) + 6.0 * CALL
    }

    /// The price of lowering a row by one degree, among `rows` rows with planes of this depth.
    pub(crate) fn reduction_step(&self, rows: f64, depth: f64) -> f64 {
        rows * (rows * (depth + 2.0) * self.axpy + CALL / 2.0) + 5.0 * CALL + 8.0 * self.divide
    }

    /// The price of setting up the conditions, finding about two roots of Q and evaluating them.
    pub(crate) fn roots(&self, points: f64, rows: f64, terms: f64) -> f64 {
        let lifting =
            2.0 * rows * (3.0 * self.product(terms, terms) + terms.log2() * self.product(1.0, 1.0));
        lifting + 4.0 * self.product(points, terms) + points * (rows * 1e-9 + 4.0 * self.divide)
    }
}
