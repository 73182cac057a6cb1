//! M-Basis: approximants one coefficient at a time, in about m·N² operations for m rows and
//! N = cols·order conditions.

use listdec_gf::Field;

use crate::PolyMatrix;
use crate::aligned::AlignedRows;
use crate::elimination::{Degrees, Elimination, PivotRow, Wanted};
use crate::error::Result;
use crate::lists::scatter;
use crate::monitor::Progress;

/// The basis for the matrix with these columns.
pub(super) fn m_basis<F: Field>(
    f: &F,
    columns: &[&[F::Elem]],
    order: usize,
    degrees: &mut Degrees,
    progress: &mut Progress<'_>,
) -> Result<PolyMatrix<F::Elem>> {
    let rows = degrees.values.len();
    let cols = columns.len() / rows.max(1);
    let count = cols * order;
    // With the columns interleaved, a product by X moves a row up by `cols`.
    let mut table = AlignedRows::new(rows, count);
    for (at, entry) in columns.iter().enumerate() {
        scatter(&mut table.row_mut(at % rows)[..count], at / rows, cols, entry);
    }
    let mut elimination = Elimination::new(degrees, table, count);
    progress.stage(0.0, 0.5, |progress| {
        for column in 0..count {
            if let Some(PivotRow { row, old, .. }) = elimination.koetter_step(f, column, f.zero()) {
                let vacated = cols.min(count - column);
                row[column..][..vacated].fill(f.zero());
                row[column + vacated..count].copy_from_slice(&old[column..count - vacated]);
            }
            elimination.count(column, progress)?;
        }
        Ok(())
    })?;
    progress.stage(0.5, 1.0, |progress| elimination.replay(f, Wanted::Basis, progress))
}
