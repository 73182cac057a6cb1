//! Values on a subspace of N = 2^k elements of a binary field, in O(N log N) multiplications and
//! O(N log² N) additions: the additive FFT of Gao and Mateer, "Additive fast Fourier transforms
//! over finite fields" (2010).
//!
//! With β the first basis vector, f(βx) = g0(x² + x) + x·g1(x² + x), and x² + x maps the scaled
//! subspace two to one onto a smaller one. At depth d the 2^d polynomials are interleaved: one
//! coefficient, or one value, of them all is a *run* of 2^d elements.
//!
//! The first runs are too short for a kernel. So values are kept transposed, in rows that each have
//! one of the polynomials at depth [`SHALLOW_LEVELS`], and the levels above it work on whole rows.

use listdec_gf::{Element, Field};
use once_cell::race::OnceBox;

use crate::slices::{inverse, resized};
use crate::tuning::products::{SHALLOW_LEVELS, STORED_TWISTS};

/// The elements whose index is below N = 2^k, in the order of [`Subspace::place`].
#[derive(Clone, Debug)]
pub(crate) struct Subspace<F: Field> {
    field: F,
    log_len: usize,
    /// Built on first use, since many a subspace is only priced.
    levels: OnceBox<Vec<Level<F::Elem>>>,
}

#[derive(Clone, Debug)]
struct Level<E> {
    /// β.
    scale: E,
    /// The first factors of [`Subspace::twist`].
    twists: Vec<E>,
    /// The span of the other basis vectors, divided by β. A shallow level has one for each butterfly.
    twiddles: Vec<E>,
}

impl<F: Field> Subspace<F> {
    /// The subspace of `2^log_len` elements, if the field is binary and has that many.
    pub(crate) fn new(field: &F, log_len: u32) -> Option<Self> {
        field.element(1u64.checked_shl(log_len)? - 1).filter(|_| field.is_binary())?;
        Some(Self { field: field.clone(), log_len: log_len as usize, levels: OnceBox::new() })
    }

    fn levels(&self) -> &[Level<F::Elem>] {
        self.levels.get_or_init(|| Box::new(self.build_levels()))
    }

    fn build_levels(&self) -> Vec<Level<F::Elem>> {
        let (field, mut basis, mut levels) = (&self.field, Vec::new(), Vec::new());
        for bit in 0..self.log_len {
            basis.push(field.element(1 << bit).expect("the field holds the subspace"));
        }
        let shallow = basis.len().min(SHALLOW_LEVELS);
        let columns = 1 << (basis.len() - shallow);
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
            if depth < shallow {
                let by_row = transposed(&twiddles, columns);
                twiddles = Vec::with_capacity(by_row.len() << depth);
                for row in by_row.chunks(columns) {
                    (0..1 << depth).for_each(|_| twiddles.extend_from_slice(row));
                }
            }
            let twists = twists(field, 1 << depth, scale, STORED_TWISTS);
            levels.push(Level { scale, twists, twiddles });
        }
        levels
    }

    /// The rows and the columns of the values.
    fn shape(&self) -> (usize, usize) {
        let shallow = self.log_len.min(SHALLOW_LEVELS);
        (1 << shallow, 1 << (self.log_len - shallow))
    }

    /// Where the element with this index is among the N.
    pub(crate) fn place(&self, index: usize) -> usize {
        let (rows, columns) = self.shape();
        (index & (rows - 1)) * columns + (index >> rows.ilog2())
    }

    /// The values of a polynomial of any length at the N points; a short one needs fewer levels.
    pub(crate) fn evaluate(&self, coeffs: &[F::Elem]) -> Vec<F::Elem> {
        let (padded, levels) = self.levels_for(coeffs.len());
        let mut data = resized(coeffs, padded);
        for (depth, level) in levels.iter().enumerate() {
            self.twist(&mut data, 1 << depth, level);
            for log in (depth..padded.ilog2() as usize - 1).rev() {
                self.expand::<false>(&mut data, 1 << log);
            }
        }
        let ((rows, columns), constants) = (self.shape(), &data[..1 << levels.len()]);
        let (mut values, mut shallow) = (Vec::with_capacity(rows * columns), SHALLOW_LEVELS);
        if constants.len() > rows {
            let mut runs = constants.repeat(rows * columns / constants.len());
            for depth in (SHALLOW_LEVELS..levels.len()).rev() {
                self.butterflies::<false>(&mut runs, depth);
            }
            values = transposed(&runs, columns);
        } else if let Some(last) = levels.last() {
            // At the last level g0 and g1 are constants, so its products are by constants too.
            let (g0, g1) = constants.split_at(constants.len() / 2);
            for twiddles in last.twiddles.chunks_exact(g0.len() * columns) {
                let start = values.len();
                for (row, &constant) in g0.iter().enumerate() {
                    values.resize(start + (row + 1) * columns, constant);
                    if !g1[row].is_zero() {
                        self.field.axpy(&mut values[start + row * columns..], g1[row], twiddles);
                    }
                }
                values.extend_from_within(start..);
                for (row, &constant) in
                    values[start..].chunks_exact_mut(columns).skip(g0.len()).zip(g1)
                {
                    row.iter_mut().for_each(|value| *value = self.field.add(*value, constant));
                }
            }
            shallow = levels.len() - 1;
        } else {
            return vec![constants[0]; rows * columns];
        }
        (0..shallow).rev().for_each(|depth| self.butterflies::<false>(&mut values, depth));
        values
    }

    /// The transpose of [`Self::evaluate`]: `Σ_j weights[j] · (point j)^i` for `i < count`.
    pub(crate) fn power_sums(&self, weights: &[F::Elem], count: usize) -> Vec<F::Elem> {
        let (padded, levels) = self.levels_for(count);
        let (rows, columns) = self.shape();
        let mut values = resized(weights, rows * columns);
        for depth in 0..levels.len().min(SHALLOW_LEVELS) {
            self.butterflies::<true>(&mut values, depth);
        }
        let mut runs = transposed(&values, rows);
        for depth in SHALLOW_LEVELS..levels.len() {
            self.butterflies::<true>(&mut runs, depth);
        }
        while runs.len() > 1 << levels.len() {
            let half = runs.len() / 2;
            let (lower, upper) = runs.split_at_mut(half);
            self.field.add_pointwise(lower, upper);
            runs.truncate(half);
        }
        let mut data = resized(&runs, padded);
        for (depth, level) in levels.iter().enumerate().rev() {
            for log in depth..padded.ilog2() as usize - 1 {
                self.expand::<true>(&mut data, 1 << log);
            }
            self.twist(&mut data, 1 << depth, level);
        }
        data.truncate(count);
        data
    }

    /// `len` rounded up to a power of two, and the levels after which only constants remain.
    fn levels_for(&self, len: usize) -> (usize, &[Level<F::Elem>]) {
        let padded = len.next_power_of_two();
        (padded, &self.levels()[..self.log_len.min(padded.ilog2() as usize)])
    }

    /// Multiplies run i by β^i.
    fn twist(&self, data: &mut [F::Elem], run: usize, level: &Level<F::Elem>) {
        if data.len() <= level.twists.len() {
            return self.field.mul_pointwise(data, &level.twists);
        }
        self.field.mul_pointwise(data, &twists(&self.field, run, level.scale, data.len()));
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
    fn butterflies<const TRANSPOSED: bool>(&self, values: &mut [F::Elem], depth: usize) {
        let (field, twiddles) = (&self.field, &self.levels()[depth].twiddles);
        let is_shallow = depth < SHALLOW_LEVELS;
        let half = if is_shallow { self.shape().1 << depth } else { 1 << depth };
        for (i, pair) in values.chunks_exact_mut(2 * half).enumerate() {
            let (g0, g1) = pair.split_at_mut(half);
            let add_twiddled = |dst: &mut [F::Elem], src: &[F::Elem]| match is_shallow {
                true => field.mul_add_pointwise(dst, src, &twiddles[i * half..]),
                false => field.axpy(dst, twiddles[i], src),
            };
            if TRANSPOSED {
                field.add_pointwise(g0, g1);
                add_twiddled(g1, g0);
            } else {
                add_twiddled(g0, g1);
                field.add_pointwise(g1, g0);
            }
        }
    }

    /// Inlined, a sum vectorises and costs no call.
    #[inline(always)]
    fn add(&self, dst: &mut [F::Elem], src: &[F::Elem]) {
        for (d, &s) in dst.iter_mut().zip(src) {
            *d = self.field.add(*d, s);
        }
    }
}

/// A run of each of 1, `scale`, `scale²`, …, up to `len` elements. Both lengths are powers of two.
fn twists<F: Field>(field: &F, run: usize, mut scale: F::Elem, len: usize) -> Vec<F::Elem> {
    let mut powers = Vec::with_capacity(len);
    powers.resize(run.min(len), field.one());
    while powers.len() < len {
        let known = powers.len();
        powers.extend_from_within(..);
        field.scale(&mut powers[known..], scale);
        scale = field.mul(scale, scale);
    }
    powers
}

/// The transpose of a matrix with so many rows. Both of its sides are powers of two.
fn transposed<E: Element>(matrix: &[E], rows: usize) -> Vec<E> {
    // A band of rows at a time, so that whole cache lines are written.
    let (columns, band, mut result) = (matrix.len() / rows, rows.min(16), matrix.to_vec());
    for (index, from) in matrix.chunks_exact(band * columns).enumerate() {
        for column in 0..columns {
            for (row, to) in result[column * rows + index * band..][..band].iter_mut().enumerate() {
                *to = from[row * columns + column];
            }
        }
    }
    result
}
