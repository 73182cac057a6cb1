//! Values on a multiplicative subgroup of order N = 2^k, by Stockham's FFT in O(N log N).

use listdec_gf::Field;

use crate::slices::{head, powers};
use crate::tuning::products::SHORTEST_SCALED_RUN;

/// The powers of an element ω of order N = 2^k; point i is ω^i.
#[derive(Clone, Debug)]
pub(crate) struct Subgroup<F: Field> {
    field: F,
    /// ω^i for i < N/2.
    powers: Vec<F::Elem>,
}

impl<F: Field> Subgroup<F> {
    /// The subgroup of order `2^log_len`, if the field has one and that order is above 1.
    pub(crate) fn new(field: &F, log_len: u32) -> Option<Self> {
        let (group, len) = (field.order().to_u64()? - 1, 1u64.checked_shl(log_len)?);
        if len < 2 || !group.is_multiple_of(len) {
            return None;
        }
        let root = field.pow(listdec_gf::primitive_element(field)?, group / len);
        let powers = powers(field, root, len as usize / 2);
        Some(Self { field: field.clone(), powers })
    }

    /// The values of a polynomial of any length at the N points.
    pub(crate) fn evaluate(&self, coeffs: &[F::Elem]) -> Vec<F::Elem> {
        let (field, half) = (&self.field, self.powers.len());
        let mut values = vec![field.zero(); 2 * half];
        for chunk in coeffs.chunks(2 * half) {
            field.add_pointwise(&mut values, chunk);
        }
        let (mut next, mut differences) = (values.clone(), vec![field.zero(); half]);
        let mut twiddles = self.powers.clone();
        // `run` transforms of length N/run are interleaved, so that short runs share kernel calls.
        for level in 0..half.ilog2() + 1 {
            let run: usize = 1 << level;
            let (sums, upper) = values.split_at_mut(half);
            differences.copy_from_slice(sums);
            field.sub_pointwise(&mut differences, upper);
            field.add_pointwise(sums, upper);
            if run < SHORTEST_SCALED_RUN {
                field.mul_pointwise(&mut differences, &twiddles);
            } else {
                for i in 0..half / run {
                    field.scale(&mut differences[i * run..][..run], self.powers[i * run]);
                }
            }
            with_short_runs!(run, {
                let pairs = sums.chunks_exact(run).zip(differences.chunks_exact(run));
                for (next, (sums, differences)) in next.chunks_exact_mut(2 * run).zip(pairs) {
                    next[..run].copy_from_slice(sums);
                    next[run..].copy_from_slice(differences);
                }
                if 2 * run < SHORTEST_SCALED_RUN {
                    for two in twiddles.chunks_exact_mut(2 * run) {
                        let (first, second) = two.split_at_mut(run);
                        second.copy_from_slice(first);
                    }
                }
            });
            std::mem::swap(&mut values, &mut next);
        }
        values
    }

    /// The transpose of [`Self::evaluate`]: `Σ_j weights[j] · (ω^j)^i` for `i < count`.
    pub(crate) fn power_sums(&self, weights: &[F::Elem], count: usize) -> Vec<F::Elem> {
        let (period, mut sums) = (self.evaluate(weights), Vec::with_capacity(count));
        while sums.len() < count {
            sums.extend_from_slice(head(&period, count - sums.len()));
        }
        sums
    }
}
