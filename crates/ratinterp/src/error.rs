//! Why a problem was not solved.

use std::time::Duration;

use listdec_poly::PolyError;
use listdec_polymatrix::MatrixError;

use crate::Cost;

/// Why a problem was not solved.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum FitError {
    #[error("{points} points are too many: the limit is {limit}")]
    #[non_exhaustive]
    TooManyPoints { points: usize, limit: usize },
    #[error("{found} values for {expected} points")]
    #[non_exhaustive]
    WrongLength { expected: usize, found: usize },
    #[error("the value at position {position} is neither an element of the field nor infinity")]
    #[non_exhaustive]
    InvalidValue { position: usize },
    #[error("there is no abscissa {index} among {points}")]
    #[non_exhaustive]
    NoSuchAbscissa { index: usize, points: usize },
    #[error("the agreement falls by {discount} points per degree, and can fall by at most 2")]
    #[non_exhaustive]
    InvalidDiscount { discount: usize },
    #[error("{agreement} points do not determine a function whose degrees sum to {degree_sum}")]
    #[non_exhaustive]
    Underdetermined { agreement: usize, degree_sum: i64 },
    #[error("interpolation cannot guarantee an agreement of {agreement} at these degrees")]
    #[non_exhaustive]
    OutOfReach { agreement: usize },
    #[error("the work is estimated at {cost}, which is past the limit")]
    #[non_exhaustive]
    TooMuchWork { cost: Cost },
    #[error("there are more than {limit} solutions, which is all that fit in memory")]
    #[non_exhaustive]
    TooManySolutions { limit: usize },
    #[error("the solver was made for another problem")]
    WrongPlan,
    #[error("cancelled")]
    Cancelled,
    /// The abscissas are not distinct elements of the field.
    #[error(transparent)]
    Points(#[from] PolyError),
    /// The interpolation is larger than its engine accepts.
    #[error(transparent)]
    Matrix(MatrixError),
}

impl From<MatrixError> for FitError {
    fn from(error: MatrixError) -> Self {
        if error == MatrixError::Cancelled { Self::Cancelled } else { Self::Matrix(error) }
    }
}

pub(crate) type Result<T> = std::result::Result<T, FitError>;

pub(crate) fn check_work(cost: Cost, max_work: Duration) -> Result<()> {
    if cost.fits(max_work) { Ok(()) } else { Err(FitError::TooMuchWork { cost }) }
}
