//! Values on a subspace of N = 2^k elements of a binary field, in O(N log N) multiplications and
//! O(N log² N) additions: the additive FFT of Gao and Mateer, "Additive fast Fourier transforms
//! over finite fields" (2010).
//!
//! With β the first basis vector, f(βx) = g0(x² + x) + x·g1(x² + x), and x² + x maps the scaled
//! subspace two to one onto a smaller one. At depth d the 2^d polynomials are interleaved: one
//! coefficient, or one value, of them all is a *run* of 2^d elements.

use listdec_gf::Field;

use crate::slices::{inverse, resized};
use crate::tuning::products::SHORTEST_KERNEL_RUN;

/// The elements whose index is below N = 2^k; point i has index i.
#[derive(Clone, Debug)]
pub(crate) struct Subspace<F: Field> {
    field: F,
    levels: Vec<Level<F::Elem>>,
}

#[derive(Clone, Debug)]
struct Level<E> {
    /// β.
    scale: E,
    /// The span of the other basis vectors, divided by β.
    twiddles: Vec<E>,
}

impl<F: Field> Subspace<F> {
    /// The subspace of `2^log_len` elements, if the field is binary and has that many.
    pub(crate) fn new(field: &F, log_len: u32) -> Option<Self> {
        if !field.is_binary() {
            return None;
        }
        let (mut basis, mut levels) = (Vec::new(), Vec::new());
        for bit in 0..log_len {
            basis.push(field.element(1u64.checked_shl(bit)?)?);
        }
        for depth in 0..basis.len() {
            let (scale, basis) = (basis[depth], &mut basis[depth + 1..]);
            field.scale(basis, inverse(field, scale));
            let mut twiddles = vec![field.zero(); 1];
            for vector in basis {
                let known = twiddles.len();
                twiddles.extend_from_within(..);
                for t in &mut twiddles[known..] {
                    *t = field.add(*t, *vector);
                }
                *vector = field.add(field.mul(*vector, *vector), *vector);
            }
            levels.push(Level { scale, twiddles });
        }
        Some(Self { field: field.clone(), levels })
    }

    /// The values of a polynomial of any length at the N points; a short one needs fewer levels.
    pub(crate) fn evaluate(&self, coeffs: &[F::Elem]) -> Vec<F::Elem> {
        let (padded, levels) = self.levels_for(coeffs.len());
        let mut data = resized(coeffs, padded);
        for (depth, level) in levels.iter().enumerate() {
            self.twist(&mut data, 1 << depth, level.scale);
            for log in (depth..padded.ilog2() as usize - 1).rev() {
                self.expand::<false>(&mut data, 1 << log);
            }
        }
        let mut values = data[..1 << levels.len()].repeat(1 << (self.levels.len() - levels.len()));
        for (depth, level) in levels.iter().enumerate().rev() {
            self.butterflies::<false>(&mut values, 1 << depth, &level.twiddles);
        }
        values
    }

    /// The transpose of [`Self::evaluate`]: `Σ_j weights[j] · (point j)^i` for `i < count`.
    pub(crate) fn power_sums(&self, weights: &[F::Elem], count: usize) -> Vec<F::Elem> {
        let (padded, levels) = self.levels_for(count);
        let mut values = resized(weights, 1 << self.levels.len());
        for (depth, level) in levels.iter().enumerate() {
            self.butterflies::<true>(&mut values, 1 << depth, &level.twiddles);
        }
        let mut data = vec![self.field.zero(); padded];
        for run in values.chunks(1 << levels.len()) {
            self.field.add_pointwise(&mut data, run);
        }
        for (depth, level) in levels.iter().enumerate().rev() {
            for log in depth..padded.ilog2() as usize - 1 {
                self.expand::<true>(&mut data, 1 << log);
            }
            self.twist(&mut data, 1 << depth, level.scale);
        }
        data.truncate(count);
        data
    }

    /// `len` rounded up to a power of two, and the levels after which only constants remain.
    fn levels_for(&self, len: usize) -> (usize, &[Level<F::Elem>]) {
        let padded = len.next_power_of_two();
        (padded, &self.levels[..self.levels.len().min(padded.ilog2() as usize)])
    }

    /// Multiplies run i by `scale^i`.
    fn twist(&self, data: &mut [F::Elem], run: usize, mut scale: F::Elem) {
        let mut powers = Vec::with_capacity(data.len());
        powers.resize(run, self.field.one());
        while powers.len() < data.len() {
            let known = powers.len();
            powers.extend_from_within(..);
            self.field.scale(&mut powers[known..], scale);
            scale = self.field.mul(scale, scale);
        }
        self.field.mul_pointwise(data, &powers);
    }

    /// One step of the expansion in x² + x: a division in each block of four quarters.
    fn expand<const TRANSPOSED: bool>(&self, data: &mut [F::Elem], quarter: usize) {
        with_short_runs!(
            quarter,
            for block in data.chunks_exact_mut(4 * quarter) {
                let (second, upper) = block[quarter..].split_at_mut(quarter);
                let (third, fourth) = upper.split_at_mut(quarter);
                if TRANSPOSED {
                    self.add(third, second);
                    self.add(fourth, third);
                } else {
                    self.add(third, fourth);
                    self.add(second, third);
                }
            }
        );
    }

    /// From the values of g0 and g1 at a point to those of f at the two points above it.
    fn butterflies<const TRANSPOSED: bool>(
        &self,
        values: &mut [F::Elem],
        run: usize,
        twiddles: &[F::Elem],
    ) {
        with_short_runs!(
            run,
            for (pair, &twiddle) in values.chunks_exact_mut(2 * run).zip(twiddles) {
                let (g0, g1) = pair.split_at_mut(run);
                if TRANSPOSED {
                    self.add(g0, g1);
                    self.axpy(g1, twiddle, g0);
                } else {
                    self.axpy(g0, twiddle, g1);
                    self.add(g1, g0);
                }
            }
        );
    }

    /// Inlined, a sum vectorises and costs no call.
    #[inline(always)]
    fn add(&self, dst: &mut [F::Elem], src: &[F::Elem]) {
        for (d, &s) in dst.iter_mut().zip(src) {
            *d = self.field.add(*d, s);
        }
    }

    #[inline(always)]
    fn axpy(&self, dst: &mut [F::Elem], factor: F::Elem, src: &[F::Elem]) {
        let field = &self.field;
        if dst.len() < SHORTEST_KERNEL_RUN {
            for (d, &s) in dst.iter_mut().zip(src) {
                *d = field.add(*d, field.mul(factor, s));
            }
        } else {
            field.axpy(dst, factor, src);
        }
    }
}
