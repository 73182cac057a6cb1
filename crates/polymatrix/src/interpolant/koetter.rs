//! Kötter's algorithm: one step for each of N conditions, about m·N²/2 operations for m rows.

use listdec_gf::Field;

use super::Conditions;
use super::layout::Layout;
use crate::PolyMatrix;
use crate::aligned::AlignedRows;
use crate::elimination::{Degrees, Elimination, Wanted, share_before_replay};
use crate::error::Result;
use crate::monitor::Progress;

pub(super) fn solve<F: Field>(
    f: &F,
    conditions: &Conditions<F::Elem>,
    degrees: &mut Degrees,
    wanted: Wanted,
    progress: &mut Progress<'_>,
) -> Result<PolyMatrix<F::Elem>> {
    let (rows, count) = (conditions.rows, conditions.count());
    let layout = Layout::new(conditions);
    let mut table = AlignedRows::new(rows, count);
    for k in 0..rows {
        layout.arrange(&mut table.row_mut(k)[..count], conditions.row(k));
    }
    let mut elimination = Elimination::new(degrees, table, count);
    let share = share_before_replay(wanted, rows);
    progress.stage(0.0, share, |progress| {
        for (column, &x) in layout.points[..count].iter().enumerate() {
            if let Some(pivot) = elimination.koetter_step(f, column, x) {
                layout.multiply(f, pivot, x);
            }
            elimination.count(column, progress)?;
        }
        Ok(())
    })?;
    progress.stage(share, 1.0, |progress| elimination.replay(f, wanted, progress))
}
