//! [`ParityChecks`]: the equations Σ c_i·v̂_i·α_i^j = 0, for j below some count, that define a code.

use std::sync::Arc;

use listdec_gf::{Element, Field};
use listdec_poly::PointSet;

use crate::errata::Places;

pub(crate) struct ParityChecks<F: Field> {
    /// The α_i.
    pub(crate) points: Arc<PointSet<F>>,
    /// The v̂_i, none of them zero.
    pub(crate) weights: Vec<F::Elem>,
    pub(crate) count: usize,
}

/// Each `of_` method gives the left-hand sides for a word, and overwrites its buffer.
impl<F: Field> ParityChecks<F> {
    pub(crate) fn field(&self) -> &F {
        self.points.field()
    }

    pub(crate) fn of_word(&self, word: &[F::Elem], buffer: &mut Vec<F::Elem>) -> Vec<F::Elem> {
        buffer.clear();
        buffer.extend_from_slice(word);
        self.field().mul_pointwise(buffer, &self.weights);
        self.points.power_sums(buffer, self.count)
    }

    pub(crate) fn of_bits(&self, word: &[u8], buffer: &mut Vec<F::Elem>) -> Vec<F::Elem> {
        buffer.clear();
        buffer.extend(word.iter().zip(&self.weights).map(|(&bit, &weight)| {
            std::hint::select_unpredictable(bit == 1, weight, F::Elem::default())
        }));
        self.points.power_sums(buffer, self.count)
    }

    /// For the word that has `value(j)` at place number j, and is zero elsewhere.
    pub(crate) fn of_sparse(
        &self,
        places: Places<'_>,
        value: &dyn Fn(usize) -> F::Elem,
        buffer: &mut Vec<F::Elem>,
    ) -> Vec<F::Elem> {
        buffer.clear();
        buffer.resize(self.weights.len(), self.field().zero());
        for (j, i) in places.enumerate() {
            buffer[i] = self.field().mul(value(j), self.weights[i]);
        }
        self.points.power_sums(buffer, self.count)
    }
}

/// Whether these are the checks of a codeword. With no early exit, the loop vectorises.
pub(crate) fn are_zero<E: Element>(checks: &[E]) -> bool {
    checks.iter().fold(true, |all, check| all & check.is_zero())
}
