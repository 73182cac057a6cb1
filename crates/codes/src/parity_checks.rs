//! [`ParityChecks`]: the equations Σ c_i·v̂_i·α_i^j = 0, for j below some count, that define a code.

use std::sync::Arc;

use listdec_gf::{Element, Field};
use listdec_poly::{PointSet, zeros};
use once_cell::race::OnceBox;

use crate::errata::Places;

/// Up to this many bytes, the matrix of the checks is kept. Beyond, a transform may be faster.
const MOST_MATRIX_BYTES: usize = 128 << 10;

/// Rows of the matrix are padded to a multiple of this many bytes, for the kernels.
const ROW_BYTES: usize = 32;
const CACHE_LINE: usize = 64;

pub(crate) struct ParityChecks<F: Field> {
    /// The α_i.
    pub(crate) points: Arc<PointSet<F>>,
    /// The v̂_i, none of them zero.
    pub(crate) weights: Vec<F::Elem>,
    pub(crate) count: usize,
    /// Row i has the v̂_i·α_i^j. The first starts at the index given, which is on a cache line.
    matrix: OnceBox<(Vec<F::Elem>, usize)>,
}

/// Each `of_` method gives the left-hand sides for a word, and may overwrite its buffer.
impl<F: Field> ParityChecks<F> {
    pub(crate) fn new(points: Arc<PointSet<F>>, weights: Vec<F::Elem>, count: usize) -> Self {
        Self { points, weights, count, matrix: OnceBox::new() }
    }

    pub(crate) fn field(&self) -> &F {
        self.points.field()
    }

    /// The matrix and the length of its rows, unless it is too large.
    #[inline]
    fn matrix(&self) -> Option<(&[F::Elem], usize)> {
        let size = size_of::<F::Elem>().max(1);
        let width = self.count.max(1).next_multiple_of(ROW_BYTES.div_ceil(size));
        if self.weights.len().saturating_mul(width * size) > MOST_MATRIX_BYTES {
            return None;
        }
        let (matrix, start) = self.matrix.get_or_init(|| Box::new(self.build_matrix(width)));
        Some((&matrix[*start..], width))
    }

    fn build_matrix(&self, width: usize) -> (Vec<F::Elem>, usize) {
        let mut column = self.weights.clone();
        let mut matrix = vec![self.field().zero(); column.len() * width + CACHE_LINE];
        let start = matrix.as_ptr().align_offset(CACHE_LINE).min(CACHE_LINE);
        for j in 0..self.count {
            for (i, &entry) in column.iter().enumerate() {
                matrix[start + i * width + j] = entry;
            }
            self.field().mul_pointwise(&mut column, self.points.points());
        }
        (matrix, start)
    }

    pub(crate) fn of_word(&self, word: &[F::Elem], buffer: &mut Vec<F::Elem>) -> Vec<F::Elem> {
        let Some((matrix, width)) = self.matrix() else {
            buffer.clear();
            buffer.extend_from_slice(word);
            self.field().mul_pointwise(buffer, &self.weights);
            return self.points.power_sums(buffer, self.count);
        };
        let mut sums = zeros(width);
        self.field().combine_rows(&mut sums, word, matrix, width);
        sums.truncate(self.count);
        sums
    }

    /// The same, or `None` for a codeword. With a matrix, that answer allocates nothing.
    pub(crate) fn of_wrong_word(
        &self,
        word: &[F::Elem],
        buffer: &mut Vec<F::Elem>,
    ) -> Option<Vec<F::Elem>> {
        let Some((matrix, width)) = self.matrix() else {
            return Some(self.of_word(word, buffer)).filter(|sums| !are_zero(sums));
        };
        buffer.clear();
        buffer.resize(width, self.field().zero());
        self.field().combine_rows(buffer, word, matrix, width);
        let sums = &buffer[..self.count];
        (!are_zero(sums)).then(|| sums.to_vec())
    }

    /// For the word that has `value(j)` at place number j, and is zero elsewhere.
    pub(crate) fn of_sparse(
        &self,
        places: Places<'_>,
        value: &dyn Fn(usize) -> F::Elem,
        buffer: &mut Vec<F::Elem>,
    ) -> Vec<F::Elem> {
        let field = self.field();
        let Some((matrix, width)) = self.matrix() else {
            buffer.clear();
            buffer.resize(self.weights.len(), field.zero());
            for (j, i) in places.enumerate() {
                buffer[i] = field.mul(value(j), self.weights[i]);
            }
            return self.points.power_sums(buffer, self.count);
        };
        let mut sums = zeros(width);
        for (j, i) in places.enumerate() {
            field.axpy(&mut sums, value(j), &matrix[i * width..]);
        }
        sums.truncate(self.count);
        sums
    }
}

/// Whether these are the checks of a codeword. With no early exit, the loop vectorises.
pub(crate) fn are_zero<E: Element>(checks: &[E]) -> bool {
    checks.iter().fold(true, |all, check| all & check.is_zero())
}
