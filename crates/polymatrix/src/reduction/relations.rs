//! Quasi-linear reduction of a triangular matrix, in any field.
//!
//! Like the method of Giorgi, Jeannerod and Villard, this describes the module by a fraction and
//! recovers a reduced denominator as an approximant basis. Their fraction comes from lifting at a
//! point where the matrix is invertible, which a small field may lack; ours is the Hermite form.
//!
//! Write that form as `[[H, 0], [C, I]]`. A row `p = (p₀, p₁)` is in the module just when
//! `q·H + p₁·C − p₀ = 0` for some q, and then deg q < deg p. An approximant `(q, p)` of low degree
//! solves this exactly. The cost is that of O(log d) products of matrices as large as the input.

use listdec_gf::Field;
use listdec_poly::Poly;

use super::triangle::Triangle;
use crate::choice::Cutoff;
use crate::elimination::Degrees;
use crate::error::Result;
use crate::lists::{largest, list, maximum, ranking};
use crate::monitor::Progress;
use crate::tuning::Speeds;
use crate::{PolyMatrix, approximant};

/// The least value of `shift` is zero.
pub(super) fn reduce<F: Field>(
    f: &F,
    matrix: &PolyMatrix<F::Elem>,
    triangle: &Triangle,
    shift: &[usize],
    cutoff: Cutoff,
    progress: &mut Progress<'_>,
) -> Result<PolyMatrix<F::Elem>> {
    let hermite = progress.stage(0.0, 0.5, |progress| triangle.hermite(f, matrix, progress))?;
    let (size, extra) = (shift.len(), triangle.proper.len());
    let degree = maximum(&triangle.degrees);
    let system = system(f, &hermite, triangle, degree);
    let columns = list(system.len(), &|at| system[at].coeffs());
    // With q first and at the least shift, no exact solution has its pivot there.
    let shifts = list(extra + size, &|j| if j < extra { 0 } else { shift[j - extra] as i64 });

    let mut bound = usual_degree(shift, triangle.determinant_degree);
    loop {
        bound += bound / 8 + 2;
        let (order, degrees) = (degree + bound + 1, &mut Degrees::unbounded(&shifts));
        let leaf = cutoff.order(&Speeds::of(f), extra + size, extra, order);
        let basis = progress.stage(0.5, 1.0, |progress| {
            approximant::pm_basis(f, &columns, order, degrees, leaf, progress)
        })?;
        let solutions = &basis.slices()[extra * (extra + size)..];
        if largest(solutions.len(), &|at| solutions[at].len()) <= bound + 1 {
            return Ok(PolyMatrix::from_fn(size, size, &|i, j| {
                basis.at(extra + i, extra + j).clone()
            }));
        }
        bound *= 2;
    }
}

/// The equations for `(q, p)`, one column after another. Each is raised by a power of X to
/// `degree`, so that one order suits them all.
fn system<F: Field>(
    f: &F,
    hermite: &[Vec<Poly<F::Elem>>],
    Triangle { proper, cols, degrees, .. }: &Triangle,
    degree: usize,
) -> Vec<Poly<F::Elem>> {
    let (extra, height) = (proper.len(), proper.len() + cols.len());
    let mut system = list(extra * height, &|_| Poly::zero());
    for c in 0..extra {
        let (column, lift) = (&mut system[c * height..], degree - degrees[proper[c]]);
        for i in 0..cols.len() {
            column[unknown(proper, cols, i)] = hermite[i][c].shift_up(lift);
        }
        column[extra + cols[proper[c]]] = Poly::monomial(f.neg(f.one()), lift);
    }
    system
}

/// The place in `(q, p)` of the unknown that multiplies row `i` of the Hermite form.
fn unknown(proper: &[usize], cols: &[usize], i: usize) -> usize {
    proper.binary_search(&i).unwrap_or(proper.len() + cols[i])
}

/// The degree of a reduced basis whose rows are as even as the shift allows.
fn usual_degree(shift: &[usize], determinant_degree: usize) -> usize {
    let mut total = determinant_degree;
    let level = |(earlier, j): (usize, usize)| {
        total += shift[j];
        total.div_ceil(earlier + 1)
    };
    let levels = ranking(shift.len(), &|j| shift[j] as i64).into_iter().enumerate().map(level);
    levels.min().expect("a matrix without columns takes the plain method")
}
