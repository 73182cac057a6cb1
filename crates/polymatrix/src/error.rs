//! [`MatrixError`], and the checks that every entry point shares.

use listdec_gf::Field;

/// The most entries or coefficients that a few small arguments may ask for.
const MAX_SIZE: usize = 1 << 28;

/// Why a matrix operation gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MatrixError {
    /// The rows differ in length.
    #[error("row {row} has {found} entries, but the first row has {expected}")]
    #[non_exhaustive]
    RaggedRows {
        /// The first row of another length.
        row: usize,
        /// The length of the first row.
        expected: usize,
        /// The length of this row.
        found: usize,
    },
    /// The factors of a product do not fit together.
    #[error("a matrix of {cols} columns cannot be multiplied by one of {rows} rows")]
    #[non_exhaustive]
    ShapeMismatch {
        /// The columns of the left factor.
        cols: usize,
        /// The rows of the right factor.
        rows: usize,
    },
    /// The operation needs a square matrix.
    #[error("the matrix has {rows} rows and {cols} columns, so it is not square")]
    #[non_exhaustive]
    NotSquare {
        /// The number of rows.
        rows: usize,
        /// The number of columns.
        cols: usize,
    },
    /// A shift, a table or a list of lengths has the wrong number of values.
    #[error("the {what} has {found} values, but {expected} are needed")]
    #[non_exhaustive]
    WrongLength {
        /// Which argument.
        what: &'static str,
        /// How many values it needs.
        expected: usize,
        /// How many it has.
        found: usize,
    },
    /// A shift is so large that shifted degrees could overflow.
    #[error("the shift {value} of column {column} exceeds 2^62 in magnitude")]
    #[non_exhaustive]
    ShiftOutOfRange {
        /// The column.
        column: usize,
        /// Its shift.
        value: i64,
    },
    /// A coefficient or a point is not an element of the field.
    #[error("{value} in the {what} is not an element of the field of order {order}")]
    #[non_exhaustive]
    OutsideField {
        /// Where the value stands.
        what: &'static str,
        /// The value, as `Debug` prints it.
        value: String,
        /// The order of the field.
        order: listdec_gf::Order,
    },
    /// The result would not fit in memory.
    #[error("the work needs {size} values at once, and the limit is {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// The number of values, capped at `usize::MAX`.
        size: usize,
        /// The most that are allowed.
        limit: usize,
    },
    /// The [`Monitor`](crate::Monitor) asked to stop.
    #[error("cancelled")]
    Cancelled,
}

pub(crate) type Result<T> = std::result::Result<T, MatrixError>;

pub(crate) fn check_length(what: &'static str, expected: usize, found: usize) -> Result<()> {
    if expected == found { Ok(()) } else { Err(MatrixError::WrongLength { what, expected, found }) }
}

/// Refuses an array with these dimensions if it is too large.
pub(crate) fn check_size(dimensions: &[usize]) -> Result<()> {
    let size = dimensions.iter().fold(1, |size: usize, &extent| size.saturating_mul(extent));
    if size <= MAX_SIZE { Ok(()) } else { Err(MatrixError::TooLarge { size, limit: MAX_SIZE }) }
}

/// Elimination ends only because leading terms cancel, which needs true elements.
pub(crate) fn check_elements<F: Field>(
    f: &F,
    what: &'static str,
    values: &[F::Elem],
) -> Result<()> {
    let Some(at) = f.first_outside(values) else { return Ok(()) };
    Err(MatrixError::OutsideField { what, value: format!("{:?}", values[at]), order: f.order() })
}
