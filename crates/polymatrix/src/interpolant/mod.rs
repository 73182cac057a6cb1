//! Rows of polynomials that meet [`Conditions`]: a basis of them all, or one short one.

mod blocks;
mod by_series;
mod by_values;
mod conditions;
mod koetter;
mod layout;
mod leaf;
mod series;
mod tree;

use listdec_gf::Field;
use listdec_poly::Poly;

pub use conditions::Conditions;

use crate::choice::{Cutoff, Interpolation};
use crate::elimination::{Degrees, Wanted};
use crate::error::{Result, check_length, check_size};
use crate::lists::{indices_where, list, maximum};
use crate::monitor::Progress;
use crate::shift::check_shift;
use crate::tuning::Speeds;
use crate::{Monitor, PolyMatrix};

/// A square basis, in shifted weak Popov form, of all rows that meet the conditions.
///
/// # Errors
///
/// If the shift does not have one value in range per row of the conditions, a value is outside the
/// field, the basis has too many entries, or the monitor cancels.
pub fn interpolant_basis<F: Field>(
    f: &F,
    conditions: &Conditions<F::Elem>,
    shift: &[i64],
    monitor: &dyn Monitor,
) -> Result<PolyMatrix<F::Elem>> {
    basis(f, conditions, shift, Cutoff::Measured, monitor)
}

pub(crate) fn basis<F: Field>(
    f: &F,
    conditions: &Conditions<F::Elem>,
    shift: &[i64],
    cutoff: Cutoff,
    monitor: &dyn Monitor,
) -> Result<PolyMatrix<F::Elem>> {
    check_shift(shift, conditions.rows)?;
    check_size(&[conditions.rows, conditions.rows])?;
    conditions.check_elements(f)?;
    let progress = &mut Progress::begin(monitor)?;
    solve(f, conditions.clone(), &mut Degrees::unbounded(shift), Wanted::Basis, cutoff, progress)
}

/// A non-zero row `p` that meets the conditions with `deg p[j] < lengths[j]`, if there is one.
///
/// There always is when the lengths sum to more than the number of conditions. The row returned
/// has the least degree under the shift `−lengths`. It costs much less than a whole basis.
///
/// # Errors
///
/// If there is not one length per row of the conditions, a value is outside the field, or the
/// monitor cancels.
pub fn bounded_interpolant<F: Field>(
    f: &F,
    conditions: Conditions<F::Elem>,
    lengths: &[usize],
    monitor: &dyn Monitor,
) -> Result<Option<Vec<Poly<F::Elem>>>> {
    bounded(f, conditions, lengths, Cutoff::Measured, monitor)
}

pub(crate) fn bounded<F: Field>(
    f: &F,
    mut conditions: Conditions<F::Elem>,
    lengths: &[usize],
    cutoff: Cutoff,
    monitor: &dyn Monitor,
) -> Result<Option<Vec<Poly<F::Elem>>>> {
    check_length("list of lengths", conditions.rows, lengths.len())?;
    conditions.check_elements(f)?;
    let progress = &mut Progress::begin(monitor)?;
    let spare = spare_length(lengths, conditions.count());
    let kept = indices_where(lengths.len(), &|j| lengths[j] > spare);
    if kept.is_empty() {
        return Ok(None);
    }
    conditions.keep_rows(&kept);
    let values = list(kept.len(), &|k| -((lengths[kept[k]] - spare) as i64));
    let degrees = &mut Degrees { values, ceiling: 0 };
    let least = solve(f, conditions, degrees, Wanted::LeastRow, cutoff, progress)?;
    if least.length() == 0 {
        return Ok(None);
    }
    let (mut row, mut entries) = (list(lengths.len(), &|_| Poly::zero()), least.into_entries());
    for (k, &j) in kept.iter().enumerate() {
        std::mem::swap(&mut row[j], &mut entries[k]);
    }
    Ok(Some(row))
}

fn solve<F: Field>(
    f: &F,
    conditions: Conditions<F::Elem>,
    degrees: &mut Degrees,
    wanted: Wanted,
    cutoff: Cutoff,
    progress: &mut Progress<'_>,
) -> Result<PolyMatrix<F::Elem>> {
    let largest = maximum(&conditions.sizes);
    match cutoff.interpolation(&Speeds::of(f), conditions.rows, conditions.count(), largest) {
        Interpolation::Iterative => koetter::solve(f, &conditions, degrees, wanted, progress),
        Interpolation::Values { leaves } => {
            by_values::solve(f, conditions, degrees, wanted, leaves, progress)
        }
        Interpolation::Series { leaf } => {
            by_series::solve(f, conditions, degrees, wanted, leaf, progress)
        }
    }
}

/// The most that can come off every length while unknowns still outnumber the conditions, or zero.
fn spare_length(lengths: &[usize], conditions: usize) -> usize {
    let suffices = |cut: usize| {
        let unknowns = lengths.iter().map(|length| length.saturating_sub(cut));
        unknowns.fold(0, usize::saturating_add) > conditions
    };
    crate::bisection::last_passing(1, maximum(lengths).saturating_sub(1), &suffices).unwrap_or(0)
}
