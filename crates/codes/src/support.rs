//! What the sibling crates need of this one. It is no part of the promised interface.

use std::sync::Arc;

use listdec_gf::Field;
use listdec_poly::PointSet;

pub use crate::batch::{Abreast, Settled, each};
pub use crate::bit_matrix::push_ones;
use crate::parity_checks::ParityChecks;

/// A code as the words over an alphabet with `Σ c[i]·weights[i]·points[i]^j = 0` for j < count.
#[allow(missing_docs, missing_debug_implementations)]
pub struct Supercode<F: Field> {
    pub points: Arc<PointSet<F>>,
    pub weights: Vec<F::Elem>,
    pub count: usize,
    /// The element of each symbol. It is empty if the symbols are the field's own elements.
    pub alphabet: Vec<F::Elem>,
    /// Whether the code is only those of these words that have an even number of ones. The last
    /// weight is then zero: an overall parity bit fits the checks of narrow-sense codes alone.
    pub needs_even_weight: bool,
}

impl<F: Field> Supercode<F> {
    pub(crate) fn new(checks: &ParityChecks<F>, alphabet: &[F::Elem]) -> Self {
        let ParityChecks { points, weights, count, .. } = checks;
        Self {
            points: points.clone(),
            weights: weights.clone(),
            count: *count,
            alphabet: alphabet.to_vec(),
            needs_even_weight: false,
        }
    }
}
