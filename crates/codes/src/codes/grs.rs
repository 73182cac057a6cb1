//! [`GrsCode`]: a code given by its points and multipliers.

use std::sync::Arc;

use listdec_gf::Field;

use crate::CodeError;
use crate::code::impl_code;
use crate::grs::Grs;
use crate::soft::impl_soft;

/// A generalised Reed–Solomon code: symbol i is `multipliers[i] · f(points[i])`.
///
/// The message is the k coefficients of f, lowest degree first. Zero may be a point.
#[derive(Clone)]
pub struct GrsCode<F: Field> {
    family: Arc<Grs<F>>,
}

impl<F: Field> GrsCode<F> {
    /// The code of dimension `k` on these points, with all multipliers 1.
    ///
    /// # Errors
    /// If the points are not distinct elements, or `k` is not between 1 and their number.
    pub fn new(field: F, k: usize, points: Vec<F::Elem>) -> Result<Self, CodeError> {
        let ones = vec![field.one(); points.len()];
        Self::with_multipliers(field, k, points, ones)
    }

    /// The code with one multiplier per point.
    ///
    /// # Errors
    /// As for [`GrsCode::new`], and if the multipliers are not one non-zero element per point.
    pub fn with_multipliers(
        field: F,
        k: usize,
        points: Vec<F::Elem>,
        multipliers: Vec<F::Elem>,
    ) -> Result<Self, CodeError> {
        Ok(Self { family: Arc::new(Grs::from_multipliers(&field, k, points, multipliers)?) })
    }

    /// The field of the symbols.
    pub fn field(&self) -> &F {
        self.family.field()
    }

    /// The evaluation points.
    pub fn points(&self) -> &[F::Elem] {
        self.family.checks.points.points()
    }

    /// The column multipliers.
    pub fn multipliers(&self) -> &[F::Elem] {
        self.family.multipliers()
    }
}

impl_code!(GrsCode, F::Elem);
impl_soft!(GrsCode);
