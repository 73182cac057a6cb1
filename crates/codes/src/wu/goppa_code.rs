//! [`Goppa`]: a binary code as [Algorithm 2](super::goppa) sees it, and its syndromes.

use listdec_gf::Field;
use listdec_poly::{Modulus, zeros};
use once_cell::race::OnceBox;

use crate::bit_matrix::BitMatrix;
use crate::parity_checks::ParityChecks;

/// The words with Σ c_i/(x − α_i) ≡ 0 modulo a polynomial G. Their distance is at least 2t + 1.
pub(crate) struct Goppa<F: Field> {
    /// deg G checks, with weights 1/G(α_i).
    pub(crate) checks: ParityChecks<F>,
    /// G, square-free of degree t. `None` stands for x^(2t), that of a BCH code.
    pub(crate) g: Option<Modulus<F>>,
    pub(crate) t: usize,
    /// t checks: all of them, or for a BCH code those of the odd roots.
    matrix: OnceBox<Option<BitMatrix>>,
}

/// Memory that is kept from word to word.
#[derive(Default)]
pub(crate) struct Buffers<E> {
    pub(super) elements: Vec<E>,
    /// The packed checks of a word, and those of its errors.
    packed: [Vec<u64>; 2],
}

impl<F: Field> Goppa<F> {
    pub(crate) fn new(checks: ParityChecks<F>, g: Option<Modulus<F>>, t: usize) -> Self {
        Self { checks, g, t, matrix: OnceBox::new() }
    }

    /// The checks of the word that has these `ones`.
    pub(crate) fn syndrome(&self, ones: &[usize], buffers: &mut Buffers<F::Elem>) -> Vec<F::Elem> {
        let (field, count) = (self.checks.field(), self.checks.count);
        let Some(matrix) = self.matrix() else { return self.by_transform(ones, buffers) };
        let (packed, mut sums) = (&mut buffers.packed[0], zeros(count));
        matrix.sum(field.backend(), ones, packed);
        let get = |j| field.element(matrix.get(packed, j)).expect("it has m bits");
        // Check j of a BCH code is at root 2t − j, and at an even root it is the square of another.
        for j in (0..count).rev() {
            sums[j] = match (&self.g, j % 2) {
                (Some(_), _) => get(j),
                (None, 1) => get(j / 2),
                (None, _) => field.mul(sums[self.t + j / 2], sums[self.t + j / 2]),
            };
        }
        sums
    }

    /// Whether the word with these `ones` has the `syndrome` that was last computed in `buffers`.
    pub(super) fn has_syndrome(
        &self,
        ones: &[usize],
        syndrome: &[F::Elem],
        buffers: &mut Buffers<F::Elem>,
    ) -> bool {
        let Some(matrix) = self.matrix() else {
            return self.by_transform(ones, buffers) == syndrome;
        };
        matrix.sum(self.checks.field().backend(), ones, &mut buffers.packed[1]);
        buffers.packed[0] == buffers.packed[1]
    }

    pub(super) fn by_transform(
        &self,
        ones: &[usize],
        buffers: &mut Buffers<F::Elem>,
    ) -> Vec<F::Elem> {
        let (places, one) = (ones.iter().chain(&[]).copied(), self.checks.field().one());
        self.checks.of_sparse(places, &|_| one, &mut buffers.elements)
    }

    pub(super) fn matrix(&self) -> Option<&BitMatrix> {
        let build = || {
            let (ParityChecks { points, weights, count, .. }, field) =
                (&self.checks, self.checks.field());
            let mut matrix = BitMatrix::new(points.len(), self.t, field.degree())?;
            let (mut column, step) = (weights.clone(), count / self.t);
            for j in 0..*count {
                if j % step == step - 1 {
                    for (i, &entry) in column.iter().enumerate() {
                        matrix.set(i, j / step, field.index(entry)?);
                    }
                }
                field.mul_pointwise(&mut column, points.points());
            }
            Some(matrix)
        };
        self.matrix.get_or_init(|| Box::new(build())).as_ref()
    }
}
