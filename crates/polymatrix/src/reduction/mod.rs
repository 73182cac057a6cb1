//! Row reduction to shifted weak Popov form: the choice among four methods.

mod alekhnovich;
mod mulders_storjohann;
mod relations;
mod triangle;

use listdec_gf::{Element, Field};

use crate::choice::{self, Cutoff, Reduction};
use crate::error::Result;
use crate::lists::{list, maximum};
use crate::monitor::Progress;
use crate::shift::check_shift;
use crate::tuning::{self, Speeds};
use crate::{Monitor, PolyMatrix};
use triangle::Triangle;

impl<E: Element> PolyMatrix<E> {
    /// A basis of the module of the rows, in shifted weak Popov form.
    ///
    /// It has as many rows as the matrix has rank, in the order of their pivots. The time is
    /// quasi-linear in the degree, unless the shift's values lie much further apart than the
    /// degree times the number of columns. Triangular matrices, in any order of rows and columns,
    /// take the fastest way.
    ///
    /// # Errors
    ///
    /// If the shift does not have one value in range per column, a coefficient is outside the
    /// field, or the monitor cancels.
    pub fn weak_popov<F: Field<Elem = E>>(
        &self,
        f: &F,
        shift: &[i64],
        monitor: &dyn Monitor,
    ) -> Result<Self> {
        reduce(f, self, shift, None, Cutoff::Measured, monitor)
    }
}

/// Reduces by `method` where it applies, and otherwise by the cheapest.
pub(crate) fn reduce<F: Field>(
    f: &F,
    matrix: &PolyMatrix<F::Elem>,
    shift: &[i64],
    method: Option<Reduction>,
    cutoff: Cutoff,
    monitor: &dyn Monitor,
) -> Result<PolyMatrix<F::Elem>> {
    check_shift(shift, matrix.cols())?;
    matrix.check_elements(f)?;
    let progress = &mut Progress::begin(monitor)?;
    let (rows, cols, length) = (matrix.rows(), matrix.cols(), matrix.length());
    let Some(offsets) = &offsets(shift, length).filter(|_| method != Some(Reduction::Plain)) else {
        return mulders_storjohann::plain(f, matrix, shift, progress);
    };
    let degree = |i, j| matrix.at(i, j).degree();
    let triangle = if rows == cols { Triangle::find(rows, &degree) } else { None };
    let best = cheapest(&Speeds::of(f), rows.max(cols), length, offsets, triangle.as_ref());
    match (method.unwrap_or(best), &triangle) {
        (Reduction::Alekhnovich, _) => {
            alekhnovich::reduce(f, matrix, offsets, cutoff.rounds(), progress)
        }
        (Reduction::Relations, Some(triangle)) => {
            relations::reduce(f, matrix, triangle, offsets, cutoff, progress)
        }
        (_, Some(triangle)) => {
            mulders_storjohann::flat(f, matrix, &triangle.rows, offsets, progress)
        }
        (_, None) => mulders_storjohann::flat(f, matrix, &list(rows, &|i| i), offsets, progress),
    }
}

/// The shift less its least value, unless it is too uneven to be stored as runs of zeros.
fn offsets(shift: &[i64], length: usize) -> Option<Vec<usize>> {
    let (least, limit) = (*shift.iter().min()?, tuning::widest_shift(shift.len(), length));
    let offset = |value: &i64| usize::try_from(value.abs_diff(least)).ok().filter(|&o| o <= limit);
    shift.iter().map(offset).collect()
}

fn cheapest(
    speeds: &Speeds,
    size: usize,
    length: usize,
    offsets: &[usize],
    triangle: Option<&Triangle>,
) -> Reduction {
    let (size, degree) = (size as f64, length as f64);
    let Some(Triangle { determinant_degree, proper, .. }) = triangle else {
        return choice::general_reduction(speeds, size, degree + maximum(offsets) as f64);
    };
    choice::triangular_reduction(
        speeds,
        size,
        degree,
        *determinant_degree as f64,
        proper.len() as f64,
    )
    .0
}
