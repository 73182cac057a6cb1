//! Alekhnovich's reduction, for any matrix: Mulders–Storjohann's steps by divide and conquer
//! ("Linear Diophantine equations over polynomials and soft decoding of Reed–Solomon codes", 2005).
//!
//! Each row has a *bound* on its shifted degree, and a *leading vector* of the coefficients there.
//! A round cancels leading vectors against those of lower rows until the pivots differ, and lowers
//! by one the bound of each row whose vector vanishes. So k rounds depend only on the top k
//! coefficients, and their transformation comes from two of k/2 rounds, as in a half-gcd.
//!
//! A row is held from the top down, as a series in Z = 1/X that starts at its bound. The
//! transformation of k rounds is then `T / Z^k` with T a polynomial matrix of degree at most k.
//! Up to m·d rounds reduce m rows of degree d, for a cost of O(m⁴·d·log d + m³·d·log² d).

use std::mem::take;

use listdec_gf::{Element, Field};
use listdec_poly::Poly;

use crate::PolyMatrix;
use crate::error::Result;
use crate::lists::{gather, indices_where, list, maximum, ranking, scatter};
use crate::monitor::Progress;
use crate::shift::leading_term;

/// The least value of `shift` is zero. Up to `leaf` rounds are done one by one.
pub(super) fn reduce<F: Field>(
    f: &F,
    matrix: &PolyMatrix<F::Elem>,
    shift: &[usize],
    leaf: usize,
    progress: &mut Progress<'_>,
) -> Result<PolyMatrix<F::Elem>> {
    let signed = list(shift.len(), &|j| shift[j] as i64);
    let lengths = list(matrix.rows(), &|i| {
        leading_term(matrix.row_at(i), &signed).map_or(0, |(degree, _)| degree as usize + 1)
    });
    let mut series = reversed(matrix, &lengths, shift);
    let total = lengths.iter().sum();
    let mut state = Rounds { f, lengths, total, leaf, finished: false };
    while !state.finished {
        let length = maximum(&state.lengths).max(1);
        let (transformation, done) = state.run(&series, length, progress)?;
        series = transformation.partial_product(f, &series, done..done + length);
    }
    let rows = reversed(&series, &state.lengths, shift);
    let pivot = |i| leading_term(rows.row_at(i), &signed).map_or(-1, |(_, pivot)| pivot as i64);
    let order = ranking(rows.rows(), &pivot);
    let order = &order[indices_where(rows.rows(), &|i| pivot(i) < 0).len()..];
    Ok(PolyMatrix::from_fn(order.len(), rows.cols(), &|i, j| rows.at(order[i], j).clone()))
}

/// From polynomials to series in Z, or back.
fn reversed<E: Element>(
    matrix: &PolyMatrix<E>,
    lengths: &[usize],
    shift: &[usize],
) -> PolyMatrix<E> {
    let entry = |i, j| matrix.at(i, j).reversed(lengths[i].saturating_sub(shift[j]));
    PolyMatrix::from_fn(matrix.rows(), matrix.cols(), &entry)
}

struct Rounds<'a, F> {
    f: &'a F,
    /// One more than each row's bound, so zero for a row that is known to be zero.
    lengths: Vec<usize>,
    /// The sum of the lengths at the start.
    total: usize,
    leaf: usize,
    /// Whether a round has lowered no bound, which leaves the matrix in weak Popov form.
    finished: bool,
}

impl<F: Field> Rounds<'_, F> {
    /// Runs at most `rounds` rounds, and returns their transformation and number.
    fn run(
        &mut self,
        series: &PolyMatrix<F::Elem>,
        rounds: usize,
        progress: &mut Progress<'_>,
    ) -> Result<(PolyMatrix<F::Elem>, usize)> {
        if rounds <= self.leaf {
            return self.one_by_one(series, rounds, progress);
        }
        let (first, early) = self.run(series, crate::tuning::split(rounds, self.leaf), progress)?;
        if self.finished {
            return Ok((first, early));
        }
        let rest = first.partial_product(self.f, series, early..rounds);
        let (second, late) = self.run(&rest, rounds - early, progress)?;
        Ok((second.times(self.f, &first), early + late))
    }

    fn one_by_one(
        &mut self,
        series: &PolyMatrix<F::Elem>,
        rounds: usize,
        progress: &mut Progress<'_>,
    ) -> Result<(PolyMatrix<F::Elem>, usize)> {
        let (f, size, cols) = (self.f, series.rows(), series.cols());
        // A row's entries are interleaved, and so are those of its row of T / Z^done, which is
        // held from Z^0 down. Dividing by Z drops a vector from one and prepends one to the other.
        let mut all_terms = list(size, &|_| vec![f.zero(); rounds * cols]);
        let mut all_factors = list(size, &|_| vec![f.zero(); size]);
        for i in 0..size {
            all_factors[i][i] = f.one();
            for j in 0..cols {
                scatter(&mut all_terms[i], j, cols, series.at(i, j).coeffs());
            }
        }
        let mut done = 0;
        while done < rounds && !self.finished {
            // The row that holds each pivot, or `size` while none does.
            let mut by_pivot = vec![size; cols];
            self.finished = true;
            for &i in &ranking(size, &|i| self.lengths[i] as i64) {
                if self.lengths[i] == 0 {
                    continue;
                }
                let (mut terms, mut factors) = (take(&mut all_terms[i]), take(&mut all_factors[i]));
                terms.truncate((rounds - done) * cols);
                factors.resize((done + 1) * size, f.zero());
                loop {
                    let Some(pivot) = terms[..cols].iter().rposition(|term| !term.is_zero()) else {
                        terms.copy_within(cols..(rounds - done) * cols, 0);
                        terms.truncate(terms.len() - cols);
                        factors.resize((done + 2) * size, f.zero());
                        factors.copy_within(0..(done + 1) * size, size);
                        factors[..size].fill(f.zero());
                        self.lengths[i] -= 1;
                        self.finished = false;
                        break;
                    };
                    let holder = by_pivot[pivot];
                    if holder == size {
                        by_pivot[pivot] = i;
                        break;
                    }
                    let ratio = f.div(terms[pivot], all_terms[holder][pivot]);
                    let factor = f.neg(ratio.expect("a pivot is not zero"));
                    f.axpy(&mut terms, factor, &all_terms[holder]);
                    f.axpy(&mut factors, factor, &all_factors[holder]);
                }
                (all_terms[i], all_factors[i]) = (terms, factors);
            }
            done += 1;
            progress.count(size * (size + cols) * (rounds + 64), || {
                1.0 - self.lengths.iter().sum::<usize>() as f64 / self.total.max(1) as f64
            })?;
        }
        let entry = |i: usize, j| Poly::new(gather(&all_factors[i], j, size)).reversed(done + 1);
        Ok((PolyMatrix::from_fn(size, size, &entry), done))
    }
}
