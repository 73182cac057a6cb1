//! [`Conditions`]: the statement of an interpolation problem.

use listdec_gf::{Element, Field};

use crate::error::{Result, check_elements, check_length};

/// Linear conditions on a row `p` of polynomials, in blocks.
///
/// The block `(x, size)` asks that `Σ p[j]·T[j] ≡ 0 mod (X − x)^size`, where each `T[j]` is given
/// by its first `size` Taylor coefficients at `x`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conditions<E> {
    pub(super) rows: usize,
    /// The point and the size of each block. No block is empty.
    pub(super) points: Vec<E>,
    pub(super) sizes: Vec<usize>,
    pub(super) table: Vec<E>,
}

impl<E: Element> Conditions<E> {
    /// Conditions on `rows` polynomials.
    ///
    /// Row `j` of `table`, which is row-major, holds the coefficients of `T[j]` for one block after
    /// another. Blocks may come in any order, and many may have the same `x`.
    ///
    /// # Errors
    ///
    /// If the table's length is not `rows` times the sum of the sizes.
    pub fn new(rows: usize, blocks: Vec<(E, usize)>, table: Vec<E>) -> Result<Self> {
        let (mut points, mut sizes) =
            (Vec::with_capacity(blocks.len()), Vec::with_capacity(blocks.len()));
        let mut count = 0usize;
        for &(x, size) in &blocks {
            count = count.saturating_add(size);
            if size > 0 && rows > 0 {
                points.push(x);
                sizes.push(size);
            }
        }
        check_length("table", rows.saturating_mul(count), table.len())?;
        Ok(Self { rows, points, sizes, table })
    }

    /// The number of conditions, N. Without rows the table is empty, and there are none.
    pub(super) fn count(&self) -> usize {
        self.table.len() / self.rows.max(1)
    }

    pub(super) fn row(&self, index: usize) -> &[E] {
        &self.table[index * self.count()..][..self.count()]
    }

    /// Keeps only these rows, which must be in increasing order.
    pub(super) fn keep_rows(&mut self, kept: &[usize]) {
        let count = self.count();
        for (to, &from) in kept.iter().enumerate() {
            if to != from {
                self.table.copy_within(from * count..(from + 1) * count, to * count);
            }
        }
        self.rows = kept.len();
        self.table.truncate(self.rows * count);
    }

    pub(super) fn check_elements<F: Field<Elem = E>>(&self, f: &F) -> Result<()> {
        check_elements(f, "table", &self.table)?;
        check_elements(f, "points", &self.points)
    }
}
